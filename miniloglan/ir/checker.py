"""Tests what every pass and engine may assume of lowered code.

Kinds agree, a temporary is set before it is read, a label is in scope, a register is loaded, and no routine
runs past its end.
"""

from collections.abc import Container, Iterable, Sequence

from miniloglan.ir import code
from miniloglan.ir.code import Code, Expression, Routine, Statement
from miniloglan.ir.layout import Kind
from miniloglan.ir.liveness import Liveness
from miniloglan.ir.traversal import branches, falls_through, operands, within


class Malformed(Exception):
    """A fault of the compiler itself."""


def check(program: Code, stage: str, before: Code | None = None) -> None:
    """It spares the routines that are as they were `before`."""
    for number, routine in program.routines.items():
        if before and before.routines.get(number) is routine:
            continue
        try:
            _routine(program, routine)
        except Malformed as fault:
            raise Malformed(f"after {stage}, in {routine.name}: {fault}") from None


def _require(holds: object, otherwise: str) -> None:
    if not holds:
        raise Malformed(otherwise)


def _routine(program: Code, routine: Routine) -> None:
    loaded: set[int] = set()
    for number, load in routine.loads.items():
        _values([load], loaded)
        loaded.add(number)
    _statements(program, routine, routine.body, frozenset())
    _require(not _reaches_end(routine.body), "it runs past its end")
    unset = set(Liveness(routine.body).before(routine.body[0])).difference(routine.parameters)
    _require(not unset, f"a temporary is read before it is set: {unset}")


def _reaches_end(statements: list[Statement]) -> bool:
    last = statements[-1] if statements else None
    return any(map(_reaches_end, branches(last))) if isinstance(last, code.If) else falls_through(statements)


def _statements(
    program: Code, routine: Routine, statements: list[Statement], labels: frozenset[code.Label]
) -> None:
    for statement in statements:
        _values(operands(statement), routine.loads)
        match statement:
            case code.Assign(target, value):
                _agree([value], (target.kind,), "an assignment")
            case code.Do(primitive, target, arguments):
                _require(not primitive.pure, f"`{primitive.name}` is no statement")
                _agree(arguments, primitive.takes, primitive.name)
                _require(
                    (target and target.kind) == primitive.result, f"`{primitive.name}` has another result"
                )
            case code.If(condition):
                _agree([condition], ("boolean",), "a condition")
            case code.Block(label):
                _require(label not in labels, "a label stands inside itself")
            case code.Leave(label):
                _require(label in labels, "a label is out of scope")
            case code.Call():
                _agree([statement.callee, statement.link], ["integer", "reference"], "a call")
                for number in statement.candidates:
                    _require(callee := program.routines.get(number), f"there is no routine {number}")
                    assert callee
                    _agree(
                        statement.arguments,
                        [each.kind for each in callee.parameters],
                        f"a call of {callee.name}",
                    )
                    _agree(statement.results, callee.results, f"the results of {callee.name}")
            case code.Open(values):
                _require(
                    set(values) <= set(routine.layout.all_cells if routine.layout else ()), "a foreign cell"
                )
                _agree(values.values(), [cell.kind for cell in values], "a new record")
            case code.Finish(results) | code.Suspend(results):
                _agree(results, routine.results, "its results")
        inside = labels | {statement.label} if isinstance(statement, code.Block) else labels
        for branch in branches(statement):
            _statements(program, routine, branch, inside)


def _values(values: Iterable[Expression], loaded: Container[int]) -> None:
    for value in within(values):
        if type(value) is code.Apply:
            primitive = value.primitive
            _agree(value.arguments[: len(primitive.takes)], primitive.takes, primitive.name)
            if not primitive.pure:
                raise Malformed(f"`{primitive.name}` is no expression")
        elif type(value) is code.Register and value.number not in loaded:
            raise Malformed(f"register {value.number} is not loaded")
        elif type(value) is code.Field:
            _agree([value.record], ("reference",), "a cell")
        elif type(value) is code.Element:
            _agree([value.array, value.offset], ("reference", "offset"), "an element")


def _agree(values: Iterable[Expression], wanted: Sequence[Kind | None], what: str) -> None:
    found = tuple([value.kind for value in values])
    if found != wanted and not (len(found) == len(wanted) and all(map(_suits, found, wanted))):
        raise Malformed(f"{what} has {list(found)} for {list(wanted)}")


def _suits(found: Kind, wanted: Kind | None) -> bool:
    return wanted is None or wanted == found
