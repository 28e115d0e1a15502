"""How to search, and how a search reports on itself."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, get_args

from optimizer.messages import Template
from optimizer.model import Fault, ProblemError

Method = Literal["best", "kcrgh", "ranked", "ratio"]
METHODS: tuple[Method, ...] = get_args(Method)

Stop = Literal["gap", "time", "stalled", "asked", "complete"]
"""Why a search ended. `complete` is a greedy method reaching the end of its list."""

_BAD_METHOD = Template("settings.bad_method", "The method must be one of {methods:list}.")
_BAD_K = Template("settings.bad_k", "k must be 1 or more.")
_BAD_SEED = Template("settings.bad_seed", "The seed must be 0 or more.")
_BAD_TIME_LIMIT = Template("settings.bad_time_limit", "The time limit must be more than 0 seconds.")
_BAD_GAP = Template("settings.bad_gap", "The gap must be a fraction from 0 to under 1; 0.0001 is 0.01%.")
_BAD_CALM = Template("settings.bad_calm", "The share to give up must be from 0 to 1.")


@dataclass(frozen=True, kw_only=True)
class Settings:
    method: Method = "best"
    k: int = 5
    """kCRGH draws from this many of the best remaining pairs."""
    seed: int = 0
    time_limit: float = 10.0
    gap: float = 0.0001
    calm: float | None = None
    """Give up at most this share of the value to keep as many current starts as possible."""

    def __post_init__(self) -> None:
        checks = [
            ("method", self.method in METHODS, _BAD_METHOD(methods=METHODS)),
            ("k", self.k >= 1, _BAD_K()),
            ("seed", self.seed >= 0, _BAD_SEED()),
            ("time_limit", 0 < self.time_limit < math.inf, _BAD_TIME_LIMIT()),
            ("gap", 0 <= self.gap < 1, _BAD_GAP()),
            ("calm", self.calm is None or 0 <= self.calm <= 1, _BAD_CALM()),
        ]
        if faults := [Fault(message, name) for name, holds, message in checks if not holds]:
            raise ProblemError(*faults)


@dataclass(frozen=True, slots=True)
class Progress:
    """Where a search stands. `value` and `bound` are None until there is one."""

    seconds: float
    value: float | None = None
    bound: float | None = None
    fraction: float = 0.0
    """Of the work or of the time limit, from 0 to 1."""


OnProgress = Callable[[Progress], None]
ShouldStop = Callable[[], bool]
