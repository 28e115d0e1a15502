"""The starts that remain to required jobs as their neighbours' are narrowed."""

import numpy as np

from optimizer.model import OUT, Bools
from optimizer.rules.shapes import Links


class RemainingStarts:
    def __init__(self, allowed: Bools, links: Links) -> None:
        """`allowed` must be settled: each job's first and last start suit its links."""
        self.allowed = allowed.copy()
        binding = ~allowed[links.after, OUT]
        links = Links(rule="", before=links.before[binding], after=links.after[binding], offset=links.offset[binding])
        self.predecessors, self.successors = links.predecessors(), links.successors()

    def narrow(self, job: int, starts: Bools) -> bool:
        """Keep only those of a job's starts, unless that would leave some job none. Returns whether it was done."""
        originals = {job: self.allowed[job].copy()}
        self.allowed[job] &= starts
        pending = [job]
        while pending:
            job = pending.pop()
            left = np.flatnonzero(self.allowed[job])
            if not len(left):
                self.allowed[list(originals)] = list(originals.values())
                return False
            ruled_out = [(after, slice(max(0, left[0] + offset))) for after, offset in self.successors.get(job, ())]
            ruled_out += [
                (before, slice(max(0, left[-1] - offset + 1), None))
                for before, offset in self.predecessors.get(job, ())
            ]
            for neighbour, months in ruled_out:
                if self.allowed[neighbour, months].any():
                    originals.setdefault(neighbour, self.allowed[neighbour].copy())
                    self.allowed[neighbour, months] = False
                    pending.append(neighbour)
        return True
