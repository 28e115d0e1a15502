"""A result's proof and ending in plain words."""

import math

from optimizer.messages import Message, Template
from optimizer.methods.result import ROUNDING, relative_gap

_UNPROVEN = Template("proof.none", "not proven to be near the best possible")
_PROVEN = Template("proof.exact", "proven to be the best possible")
_WITHIN = Template("proof.within", "at most {gap:percent} below the best possible")
_ENDINGS = {
    "gap": Template("ending.gap", "The search stopped because the plan was close enough to the best possible."),
    "time": Template("ending.time", "It stopped at the time limit."),
    "stalled": Template("ending.stalled", "It stopped early because it had ceased to improve."),
    "asked": Template("ending.asked", "It was stopped by hand, and this is the best plan found until then."),
    "complete": Template("ending.complete", "The method was kCRGH, which gives no bound."),
}
_LISTS = {
    "ranked": Template("ending.ranked", "It went strictly down the list by score, which gives no bound."),
    "ratio": Template("ending.ratio", "It went down the list by value for money, which gives no bound."),
}


def gap_in_words(value: float, bound: float | None) -> Message:
    """A phrase such as "at most 0.02% below the best possible"."""
    if bound is None:
        return _UNPROVEN()
    percent = 100 * relative_gap(value, bound)
    if percent < 100 * ROUNDING:
        return _PROVEN()
    # Rounded up, so that the claim stays true.
    digits = min(4, max(1, 1 - math.floor(math.log10(percent))))
    return _WITHIN(gap=max(1, math.ceil(round(percent * 10**digits, 6))) / 10**digits / 100)


def stop_in_words(stopped_by: str, method: str = "") -> Message:
    return _LISTS[method]() if stopped_by == "complete" and method in _LISTS else _ENDINGS[stopped_by]()
