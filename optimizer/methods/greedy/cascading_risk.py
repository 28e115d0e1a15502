"""Cascading risk: a project's own risk plus that of all that depends on it (the paper's equation 10)."""

from collections import Counter, defaultdict

import numpy as np

from optimizer.model import Floats, Problem, topological_order
from optimizer.rules import constraints_of


def cascading_risks(problem: Problem, own: Floats | None = None) -> Floats:
    """Each dependent counts once, however many paths lead to it. `own` may stand in for the projects' risks.

    Equation 10 holds as it stands down to the *joins*, the projects with several predecessors.
    Those are collected as bit sets instead, and added at the end.
    """
    groups = constraints_of(problem).links_under(np.zeros(len(problem.projects), dtype=np.int64))
    edges = sorted({edge for links in groups for edge in zip(links.before.tolist(), links.after.tolist(), strict=True)})
    joins = [project for project, count in Counter(after for _, after in edges).items() if count > 1]
    bit = {project: place for place, project in enumerate(joins)}
    dependents = defaultdict(list)
    for before, after in edges:
        dependents[before].append(after)

    risks = (problem.risks if own is None else own).copy()
    reached: dict[int, int] = defaultdict(int)
    for project in reversed(topological_order(edges)):
        for dependent in dependents[project]:
            reached[project] |= reached[dependent]
            if dependent in bit:
                reached[project] |= 1 << bit[dependent]
            else:
                risks[project] += risks[dependent]

    below_joins = risks[joins]
    for project, bits in reached.items():
        if bits:
            packed = np.frombuffer(bits.to_bytes(len(joins) // 8 + 1, "little"), dtype=np.uint8)
            risks[project] += below_joins[np.unpackbits(packed, count=len(joins), bitorder="little").view(bool)].sum()
    return risks
