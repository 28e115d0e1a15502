"""A result's proof and ending in plain words."""

import math

from optimizer.methods.result import relative_gap

_ENDINGS = {
    "gap": "It stopped there, as close as it was asked to get.",
    "time": "It stopped at the time limit.",
    "stalled": "It stopped early because it had ceased to improve.",
    "asked": "It was stopped by hand, and this is the best plan found until then.",
    "complete": "The method was kCRGH, which gives no bound.",
}


def gap_in_words(value: float, bound: float | None) -> str:
    """A phrase such as "at most 0.02% below the best possible"."""
    if bound is None:
        return "not proven to be near the best possible"
    percent = 100 * relative_gap(value, bound)
    if percent < 1e-7:
        return "proven to be the best possible"
    # Rounded up, so that the claim stays true.
    digits = min(4, max(1, 1 - math.floor(math.log10(percent))))
    rounded = f"{math.ceil(round(percent * 10**digits, 6)) / 10**digits:.{digits}f}".rstrip("0").rstrip(".")
    return f"at most {rounded}% below the best possible"


def stop_in_words(stopped_by: str) -> str:
    return _ENDINGS[stopped_by]
