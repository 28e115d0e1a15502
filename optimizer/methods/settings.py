"""How to search, and how a search reports on itself."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, get_args

from optimizer.model import Fault, ProblemError

Method = Literal["best", "kcrgh"]
METHODS: tuple[Method, ...] = get_args(Method)

Stop = Literal["gap", "time", "stalled", "asked", "complete"]
"""Why a search ended. `complete` is kCRGH reaching the end of its list."""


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
            ("method", self.method in METHODS, f"The method must be {' or '.join(METHODS)}."),
            ("k", self.k >= 1, "k must be 1 or more."),
            ("seed", self.seed >= 0, "The seed must be 0 or more."),
            ("time_limit", 0 < self.time_limit < math.inf, "The time limit must be more than 0 seconds."),
            ("gap", 0 <= self.gap < 1, "The gap must be a fraction from 0 to under 1; 0.0001 is 0.01%."),
            ("calm", self.calm is None or 0 <= self.calm <= 1, "The share to give up must be from 0 to 1."),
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
