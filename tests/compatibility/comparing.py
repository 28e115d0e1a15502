"""Whether all that a release said is still said. Later releases may say more."""

import math

ANY = "<any>"
"""Stands for a value that must be there, but that no release promises: a timing, or a choice among equal plans."""

MAY_GROW = ("warnings", "options", "names")
"""Lists to which later releases may add. Any other keeps its length and its order."""

TOLERANCES = {"bound": {"rel_tol": 1e-6}, "gap": {"abs_tol": 1e-6}}
"""A bound may leave room for the solver's rounding. Other figures may differ only by the order of their sums."""
SUMMING = {"rel_tol": 1e-12, "abs_tol": 1e-9}


def differences(frozen, today, path=()):
    where, key = "/".join(map(str, path)), path[-1] if path else None
    if frozen == ANY:
        return
    if isinstance(frozen, dict) and isinstance(today, dict):
        for name, value in frozen.items():
            if name in today:
                yield from differences(value, today[name], (*path, name))
            else:
                yield f"{where}/{name} is gone"
    elif isinstance(frozen, list) and isinstance(today, list):
        if key in MAY_GROW:
            yield from (f"{where} has lost {item!r}" for item in frozen if item not in today)
        elif len(frozen) != len(today):
            yield f"{where} had {len(frozen)} items, and has {len(today)}"
        else:
            for index, pair in enumerate(zip(frozen, today, strict=True)):
                yield from differences(*pair, (*path, index))
    elif not _is_same(frozen, today, TOLERANCES.get(key, SUMMING)):
        yield f"{where} was {frozen!r}, and is {today!r}"


def _is_same(frozen, today, tolerance):
    if type(frozen) is float and type(today) in (float, int):
        return math.isclose(frozen, today, **tolerance)
    return type(frozen) is type(today) and frozen == today
