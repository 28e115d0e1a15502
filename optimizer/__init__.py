"""Choose and schedule projects so that the most risk is controlled soonest.

The names in `__all__` are the public API. Every submodule is internal.
"""

from optimizer.evaluation import Evaluation, evaluate
from optimizer.methods import Progress, Result, Settings, solve
from optimizer.model import Criterion, Dependency, Problem, ProblemError, Project
from optimizer.rules import Breach

__all__ = [
    "Breach",
    "Criterion",
    "Dependency",
    "Evaluation",
    "Problem",
    "ProblemError",
    "Progress",
    "Project",
    "Result",
    "Settings",
    "evaluate",
    "solve",
]
