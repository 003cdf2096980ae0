"""Which temporaries are live, that is, hold a value that may yet be read."""

from collections.abc import Iterable

from miniloglan.ir import code
from miniloglan.ir.code import Statement, Temp
from miniloglan.ir.traversal import branches, falls_through, operands, targets, within


class Liveness:
    """Goes backward through a body. A set of temporaries is a number, with a bit for each."""

    def __init__(self, body: list[Statement]) -> None:
        self._bits: dict[Temp, int] = {}
        self._temps: list[Temp] = []
        self._after_label: dict[code.Label, int] = {}
        self._before: dict[Statement, int] = {}
        self._after: dict[Statement, int] = {}
        self._sequence(body, 0, True)

    def before(self, *statements: Statement) -> list[Temp]:
        """Those that are live before any of the statements."""
        return self._listed([self._before[each] for each in statements])

    def across(self, *statements: Statement) -> list[Temp]:
        """Those that are live after any of the statements, and not set by that one itself."""
        return self._listed([self._after[each] & ~self._set_of(targets(each)) for each in statements])

    def _listed(self, sets: list[int]) -> list[Temp]:
        found, live = [], 0
        for each in sets:
            live |= each
        while live:
            found.append(self._temps[bit := live.bit_length() - 1])
            live ^= 1 << bit
        return found[::-1]

    def _set_of(self, values: Iterable[code.Expression]) -> int:
        found = 0
        for value in values:
            if type(value) is Temp:
                if value not in self._bits:
                    self._bits[value] = len(self._temps)
                    self._temps.append(value)
                found |= 1 << self._bits[value]
        return found

    def _sequence(self, statements: list[Statement], live: int, notes: bool) -> int:
        for statement in reversed(statements):
            after, live = live, self._statement(statement, live, notes)
            if notes:  # one statement can stand in two copies of a loop
                self._after[statement] = self._after.get(statement, 0) | after
                self._before[statement] = self._before.get(statement, 0) | live
        return live

    def _statement(self, statement: Statement, live: int, notes: bool) -> int:
        if type(statement) is code.Leave:
            return self._after_label[statement.label]
        if type(statement) is code.Block:
            self._after_label[statement.label] = live
            if statement.repeats:  # going round once more makes nothing else live at its head
                live = self._sequence(statement.body, 0, False)
            return self._sequence(statement.body, live, notes) if notes or not statement.repeats else live
        if type(statement) is code.If:
            live = self._sequence(statement.then, live, notes) | self._sequence(
                statement.otherwise, live, notes
            )
        elif type(statement) is not code.Assign:
            live *= falls_through([statement])
            for failure in branches(statement):
                live |= self._sequence(failure, live, notes)
        return live & ~self._set_of(targets(statement)) | self._set_of(within(operands(statement)))
