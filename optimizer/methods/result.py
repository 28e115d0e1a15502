"""What an optimization returns."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from optimizer.evaluation import Evaluation
from optimizer.messages import Text
from optimizer.methods.settings import Method, Stop

ROUNDING = 1e-9
"""A value and its bound are summed in different orders. Within this share they count as equal."""


@dataclass(frozen=True, kw_only=True)
class Result:
    method: Method
    schedule: tuple[int | None, ...]
    evaluation: Evaluation
    bound: float | None
    """No valid schedule is worth more. None for a greedy method, which cannot tell."""
    stopped_by: Stop
    seconds: float
    warnings: tuple[str, ...] = ()
    prices: Mapping[str, Sequence[float]] = field(default_factory=dict)
    """By budget row and year: an estimate of the value that one more unit of money would add."""
    baselines: Mapping[str, float] = field(default_factory=dict)
    """The values of the methods `ranked` and `ratio`. Only `best` gives them, unless it was stopped first."""
    statements: tuple[Text, ...] = field(default=(), compare=False, repr=False)
    """What `warnings` are the English of. Not part of the public API."""

    @property
    def value(self) -> float:
        return self.evaluation.value

    @property
    def gap(self) -> float | None:
        return None if self.bound is None else relative_gap(self.value, self.bound)


def relative_gap(value: float, bound: float) -> float:
    """How far, at most, `value` lies below the best possible, as a share of the bound or of a larger loss."""
    if value >= bound:
        return 0.0
    return 1 - value / bound if bound > abs(value) else (bound - value) / abs(value)
