"""Which routines cannot keep their activation on the C stack."""

from miniloglan.rts import code, graph


def stackless_routines(program: code.Code) -> set[int]:
    """Those that switch coroutines, those that call one, and those that one call may run in its stead."""
    switching = []
    edges: dict[int | tuple[int, ...], list[int | tuple[int, ...]]] = {}
    for number, routine in program.routines.items():
        for statement in code.walk(routine.body):
            if isinstance(statement, code.Suspend | code.Transfer):
                switching.append(number)
            elif isinstance(statement, code.Call):
                edges.setdefault(number, []).append(candidates := statement.candidates)
                if candidates not in edges:
                    edges[candidates] = [*candidates]
                    for candidate in candidates:
                        edges.setdefault(candidate, []).append(candidates)
    return {node for node in graph.reaching(switching, edges) if isinstance(node, int)}
