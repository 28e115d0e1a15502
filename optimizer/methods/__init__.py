"""Finding a schedule.

`solve` takes a problem and `Settings`, runs a method from `greedy/` or `best/`, and returns a `Result`.
"""

from optimizer.methods.best import warm_up
from optimizer.methods.proof_in_words import gap_in_words, stop_in_words
from optimizer.methods.result import Result, relative_gap
from optimizer.methods.settings import METHODS, Progress, Settings, ShouldStop
from optimizer.methods.solve import baselines_of, solve

__all__ = [
    "METHODS",
    "Progress",
    "Result",
    "Settings",
    "ShouldStop",
    "baselines_of",
    "gap_in_words",
    "relative_gap",
    "solve",
    "stop_in_words",
    "warm_up",
]
