"""Choose and schedule projects so that the most risk is controlled soonest.

The names in `__all__` are the public API. Every submodule is internal.
"""

from optimizer.constraints import Breach
from optimizer.errors import ProblemError
from optimizer.evaluate import Evaluation, evaluate
from optimizer.problem import Problem
from optimizer.project import Dependency, Project
from optimizer.result import Result
from optimizer.settings import Progress, Settings
from optimizer.solve import solve

__all__ = [
    "Breach",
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
