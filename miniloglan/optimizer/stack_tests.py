"""Only a call that can lead to itself tests the stack, and an activation does so once: its depth never
changes.

    if stack is full then error(stack)         if stack is full then error(stack)
    t := fib(n - 1)                            t := fib(n - 1)
    if stack is full then error(stack)    =>   u := fib(n - 2)
    u := fib(n - 2)
"""

from miniloglan.base import graph
from miniloglan.ir import code
from miniloglan.ir.code import Code, Routine, Statement
from miniloglan.ir.traversal import branches, name_of, same_or_new, walk, with_bodies, with_branches

Node = int | tuple[int, ...]


def call_graph(program: Code, without: tuple[str, ...] = ()) -> dict[Node, list[Node]]:
    """A routine leads to each of its calls, known by its candidates, and that leads to those."""
    edges: dict[Node, list[Node]] = {}
    for number, routine in program.routines.items():
        calls = [each for each in walk(routine.body) if type(each) is code.Call]
        found = {call.candidates: None for call in calls if call.subroutine not in without}
        edges[number] = [*found]
        edges.update({candidates: [*candidates] for candidates in found if candidates not in edges})
    return edges


def drop_needless(program: Code) -> Code:
    leaders = graph.components(call_graph(program, without=("raise",)))  # `raise` tests the stack itself

    def thinned(routine: Routine, statements: list[Statement], is_tested: bool) -> list[Statement]:
        kept: list[Statement] = []
        for statement, following in zip(statements, [*statements[1:], None], strict=False):
            is_test = type(statement) is code.If and name_of(statement.condition) == "stack is full"
            if is_test and type(following) is code.Call:
                if not is_tested and leaders[routine.number] == leaders[following.candidates]:
                    kept.append(statement)
                    is_tested = True
            elif type(statement) is code.Assign:
                kept.append(statement)
            else:
                inside = [part and thinned(routine, part, is_tested) for part in branches(statement)]
                kept.append(with_branches(statement, inside))
        return same_or_new(statements, kept)

    return with_bodies(program, lambda routine: thinned(routine, routine.body, False))
