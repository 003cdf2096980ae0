"""Walks of a directed graph. None recurses: a call graph can be as deep as its program is long."""

from collections.abc import Callable, Iterable, Mapping
from typing import TypeVar

Node = TypeVar("Node")


def reachable(starts: Iterable[Node], successors: Callable[[Node], Iterable[Node]]) -> set[Node]:
    found = set(starts)
    pending = list(found)
    while pending:
        for node in successors(pending.pop()):
            if node not in found:
                found.add(node)
                pending.append(node)
    return found


def reaching(ends: Iterable[Node], edges: Mapping[Node, Iterable[Node]]) -> set[Node]:
    """The nodes from which some way leads to one of `ends`."""
    backward = _reversed(edges)
    return reachable(ends, lambda node: backward.get(node, ()))


def post_order(edges: Mapping[Node, Iterable[Node]]) -> list[Node]:
    """Each node after its successors, as far as cycles allow."""
    order: list[Node] = []
    seen: set[Node] = set()
    for root in edges:
        path = [] if root in seen else [(root, iter(edges[root]))]
        seen.add(root)
        while path:
            for node in path[-1][1]:
                if node not in seen:
                    seen.add(node)
                    path.append((node, iter(edges.get(node, ()))))
                    break
            else:
                order.append(path.pop()[0])
    return order


def components(edges: Mapping[Node, Iterable[Node]]) -> dict[Node, Node]:
    """One leader for all the nodes that reach each other (Kosaraju's way)."""
    backward = _reversed(edges)
    leaders: dict[Node, Node] = {}
    for leader in reversed(post_order(edges)):
        if leader not in leaders:
            members = reachable(
                [leader], lambda node: [n for n in backward.get(node, ()) if n not in leaders]
            )
            leaders.update(dict.fromkeys(members, leader))
    return leaders


def groups(edges: Mapping[Node, Iterable[Node]]) -> list[list[Node]]:
    """The nodes that reach each other, each group before those that it leads to."""
    found: dict[Node, list[Node]] = {}
    for node, leader in components(edges).items():
        found.setdefault(leader, []).append(node)
    return list(found.values())


def _reversed(edges: Mapping[Node, Iterable[Node]]) -> dict[Node, list[Node]]:
    backward: dict[Node, list[Node]] = {}
    for start, ends in edges.items():
        for end in ends:
            backward.setdefault(end, []).append(start)
    return backward
