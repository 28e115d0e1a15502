"""Sharing out whole cents."""

from collections.abc import Sequence
from itertools import accumulate, pairwise


def apportioned(cents: int, weights: Sequence[int]) -> list[int]:
    """In proportion to `weights`, each part within a cent of its share, and with no cent lost."""
    total = sum(weights)
    running = [cents * so_far // total for so_far in accumulate(weights, initial=0)]
    return [after - before for before, after in pairwise(running)]
