"""Choose and schedule projects so that the most risk is controlled soonest.

The names in `__all__` are the public API. Every submodule is internal.
"""

from optimizer.analysis import (
    CALM,
    Concern,
    Remedy,
    account,
    concerns,
    council_table,
    displacement,
    from_ranks,
    papers_model,
    practical,
    standings,
    with_cut,
)
from optimizer.evaluation import Evaluation, evaluate, unlimited
from optimizer.methods import Progress, Result, Settings, baselines_of, solve
from optimizer.model import Criterion, Dependency, Problem, ProblemError, Project, Share
from optimizer.rules import Breach

__all__ = [
    "CALM",
    "Breach",
    "Concern",
    "Criterion",
    "Dependency",
    "Evaluation",
    "Problem",
    "ProblemError",
    "Progress",
    "Project",
    "Remedy",
    "Result",
    "Settings",
    "Share",
    "account",
    "baselines_of",
    "concerns",
    "council_table",
    "displacement",
    "evaluate",
    "from_ranks",
    "papers_model",
    "practical",
    "solve",
    "standings",
    "unlimited",
    "with_cut",
]
