"""What a statement can change, with all that it calls.

Places are told apart by their keys: a cell stands for itself in every record, and a kind for all elements of
it.
"""

from miniloglan.base import graph
from miniloglan.ir import code
from miniloglan.ir.code import Code, Expression, Statement
from miniloglan.ir.traversal import callees, name_of, targets, walk

# Whether objects and arrays are alive; and all that there is.
LIFE, ANYTHING = "life", "anything"
_OF_PRIMITIVES = {"destroy": LIFE, "bury": LIFE, "unlink_file": LIFE, "get_record": ANYTHING}
# Past so many keys, telling them apart would take time that grows with the square of the program.
_MOST_KEYS = 200


def key_of(place: Expression) -> object:
    if type(place) is code.Addressed:
        return ANYTHING
    return place.cell if type(place) is code.Field else place.kind if type(place) is code.Element else place


class Effects:
    def __init__(self, program: Code) -> None:
        self.program = program
        self._of_routines: dict[int, set[object]] = {}

    def of(self, statement: Statement) -> list[object]:
        """Not counting the statements inside it."""
        keys = _own(statement)
        if type(statement) is code.Call:
            keys += [key for number in statement.candidates for key in self._of_routine(number)]
        return keys

    def _of_routine(self, number: int) -> set[object]:
        """It looks only at those that are asked for, and at what they call."""
        if number not in self._of_routines:
            edges: dict[int, list[int]] = {}

            def unknown_callees(caller: int) -> list[int]:
                edges[caller] = callees(self.program.routines[caller].body)
                return [each for each in edges[caller] if each not in self._of_routines]

            graph.reachable([number], unknown_callees)
            for members in graph.groups(edges)[::-1]:
                if members[0] not in self._of_routines:
                    self._of_routines |= dict.fromkeys(members, self._of_group(members, edges))
        return self._of_routines[number]

    def _of_group(self, members: list[int], edges: dict[int, list[int]]) -> set[object]:
        keys: set[object] = set()
        for routine in map(self.program.routines.__getitem__, members):
            keys.update(
                key for each in walk(routine.body) for key in _own(each) if type(key) is not code.Temp
            )
            keys.update(*[self._of_routines.get(callee, ()) for callee in edges[routine.number]])
        return {ANYTHING} if ANYTHING in keys or len(keys) > _MOST_KEYS else keys


def _own(statement: Statement) -> list[object]:
    keys = [key_of(target) for target in targets(statement)]
    if type(statement) is code.Transfer or type(statement) is code.Suspend:
        return [ANYTHING]
    if type(statement) is code.Finish and statement.fate == "dies":
        return [LIFE]
    return [*keys, _OF_PRIMITIVES[name]] if (name := name_of(statement)) in _OF_PRIMITIVES else keys
