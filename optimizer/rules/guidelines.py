"""Limits on moves give way to mandatory work, pins, freezes and deadlines, and to all that those depend on."""

from dataclasses import replace

import numpy as np

from optimizer.model import OUT, Bools, Ints, Problem
from optimizer.rules.contradictions import settle
from optimizer.rules.remaining_starts import RemainingStarts
from optimizer.rules.shapes import Constraints, Rank, Window


def with_guidelines_lifted(problem: Problem, stated: Constraints) -> Constraints:
    """Each guideline without the required projects that cannot keep it. If all can be kept at once, none is lifted."""
    if all(window.rank != Rank.GUIDELINE for window in stated.windows):
        return stated
    firm = [window for window in stated.windows if window.rank != Rank.GUIDELINE and window.lifts_guidelines]
    settled = settle(problem, replace(stated, windows=firm))
    remaining = RemainingStarts(settled.allowed, settled.links)

    families = [window.members for window in firm if window.needs_one]

    def kept(window: Window) -> Window:
        jobs, holds = settled.job_of[window.members], np.ones(len(window.members), dtype=bool)
        would_narrow = (settled.allowed[jobs] & ~window.allowed).any(axis=1)
        for place in np.flatnonzero(would_narrow & ~settled.allowed[jobs, OUT]):
            holds[place] = remaining.narrow(int(jobs[place]), window.allowed[place])
        if families:
            place_of = dict(zip(window.members.tolist(), range(len(jobs)), strict=True))
            for family in families:
                places = [place_of[index] for index in family.tolist() if index in place_of]
                if len(places) == len(family) and not _one_can_keep(remaining, jobs[places], window.allowed[places]):
                    holds[places] = False
        return replace(window, members=window.members[holds], allowed=window.allowed[holds])

    windows = [kept(window) if window.rank == Rank.GUIDELINE else window for window in stated.windows]
    return replace(stated, windows=windows)


def _one_can_keep(remaining: RemainingStarts, jobs: Ints, allowed: Bools) -> bool:
    """Whether any of the ways to do a required thing is left a start. If so, all are narrowed."""
    if not (remaining.allowed[jobs] & allowed)[:, 1:].any():
        return False
    optional = remaining.allowed[jobs, OUT]
    remaining.allowed[jobs[optional]] &= allowed[optional]
    return True
