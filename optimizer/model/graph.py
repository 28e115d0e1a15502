"""Ordering by dependency. Nothing here recurses, since chains may be thousands deep."""

from collections import defaultdict, deque
from collections.abc import Iterable

Edge = tuple[int, int]


def topological_order(edges: Iterable[Edge]) -> list[int]:
    """The nodes of `edges`, each after its predecessors. Nodes on or behind a cycle are missing."""
    successors: dict[int, list[int]] = defaultdict(list)
    waiting: dict[int, int] = defaultdict(int)
    for before, after in edges:
        successors[before].append(after)
        waiting[after] += 1
    ready = deque(node for node in successors if node not in waiting)
    order = []
    while ready:
        node = ready.popleft()
        order.append(node)
        for after in successors[node]:
            waiting[after] -= 1
            if not waiting[after]:
                ready.append(after)
    return order


def cycles(edges: list[Edge]) -> list[list[int]]:
    """Disjoint cycles, each listed from a node to its predecessor; empty only if there is none."""
    seen = set(topological_order(edges))
    predecessor = {after: before for before, after in edges if before not in seen and after not in seen}
    found = []
    for node in predecessor:
        path = []
        while node not in seen:
            seen.add(node)
            path.append(node)
            node = predecessor[node]
        if node in path:
            found.append(path[path.index(node) :])
    return found
