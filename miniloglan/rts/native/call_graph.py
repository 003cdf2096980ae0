"""What the calls between routines decide about their C."""

from collections import Counter
from collections.abc import Iterator

from miniloglan.base import graph
from miniloglan.ir import code
from miniloglan.ir.traversal import branches, callees, walk

# In statements of lowered code.
_LONG_PROGRAM = 3000


def stackless_routines(program: code.Code) -> set[int]:
    """Those that cannot stay on the C stack: they switch, or call one that does, or share a call."""
    switching = []
    edges: dict[int | tuple[int, ...], list[int | tuple[int, ...]]] = {}
    for number, routine in program.routines.items():
        for statement in walk(routine.body):
            if isinstance(statement, code.Suspend | code.Transfer):
                switching.append(number)
            elif isinstance(statement, code.Call):
                edges.setdefault(number, []).append(candidates := statement.candidates)
                if candidates not in edges:
                    edges[candidates] = [*candidates]
                    for candidate in candidates:
                        edges.setdefault(candidate, []).append(candidates)
    return {node for node in graph.reaching(switching, edges) if isinstance(node, int)}


def cold_routines(program: code.Code) -> set[int]:
    """Of a long program, those that have no loop and run at most once: tuning them would only take time."""
    calls: Counter[int] = Counter()
    looping, length = set(), 0
    for number, routine in program.routines.items():
        for statement in walk(routine.body):
            length += 1
            if isinstance(statement, code.Call):
                calls.update(statement.candidates)
            elif isinstance(statement, code.Block) and statement.repeats:
                looping.add(number)
    if length < _LONG_PROGRAM:
        return set()
    repeated = {number for number, count in calls.items() if count > 1}
    repeated.update(each for number in looping for each in _called_in_loops(program.routines[number].body))
    hot = graph.reachable(repeated, lambda number: callees(program.routines[number].body))
    return program.routines.keys() - hot - looping


def _called_in_loops(statements: list[code.Statement]) -> Iterator[int]:
    for statement in statements:
        for branch in branches(statement):
            repeats = isinstance(statement, code.Block) and statement.repeats
            yield from callees(branch) if repeats else _called_in_loops(branch)
