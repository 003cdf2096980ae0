"""Lifts checks out of an innermost `for` loop.

Before the loop, one trial is made of each check that comes out the same in every round, and of each index
that moves with the counter, at both ends. If all pass, a copy of the loop runs without them. If not, the loop
runs as it is, and fails in the round in which it has to.
"""

from collections import Counter

from attrs import evolve, frozen

from miniloglan.ir import code
from miniloglan.ir.code import Apply, Assign, Const, Expression, Label, Statement, Temp
from miniloglan.lowering.builder import FALSE, TRUE, Builder

# A longer body is not worth a copy.
_LONGEST = 150
# These have a value whatever their arguments, so they can be worked out early.
_TOTAL = {"+", "-", "*", "offset", "is outside", "is none", "not", "within", "id", "lower", "upper"}
_KILLING = {"destroy", "bury", "unlink_file"}


@frozen
class Counting:
    """The counter stays between `low` and `high`."""

    counter: code.Place
    low: Expression
    high: Expression


def changes(body: list[Statement]) -> Counter[object] | None:
    """How often a body assigns to each temporary, cell, and kind of element; None if that cannot be told."""
    changed: Counter[object] = Counter()
    for statement in code.walk(body):
        match statement:
            case code.Call() | code.Transfer() | code.Suspend() | Assign(code.Addressed()):
                return None
            case code.Do(primitive) if primitive.name in _KILLING or primitive.name == "get_record":
                return None
            case Assign(target) | code.Do(_, target):
                changed[key_of(target)] += 1
    return changed


def key_of(place: Expression | None) -> object:
    return (
        place.cell
        if isinstance(place, code.Field)
        else place.kind
        if isinstance(place, code.Element)
        else place
    )


class Lifting:
    def __init__(self, builder: Builder, counting: Counting, changed: Counter[object]) -> None:
        self.builder = builder
        self.counting = counting
        self.changed = changed
        self.passes = Temp("boolean", "passes", variable=True)
        self.trial: list[Statement] = [Assign(self.passes, TRUE)]
        self.lifted_checks = 0
        # The temporaries that are the counter plus something fixed, and the offsets that come of those.
        self.shifts: dict[Expression, Expression] = {counting.counter: Const(0)}
        self.offsets: dict[Expression, Expression] = {}
        # The rows that the counter picks from a fixed array; and for an offset into one, a row like them all.
        self.rows: dict[Expression, Expression] = {}
        self.models: dict[Expression, Temp] = {}

    def rest_of(self, body: list[Statement]) -> list[Statement] | None:
        """The body without what the trial has taken over; None if that is not worth it."""
        inside = list(code.walk(body))
        if len(inside) > _LONGEST or any(isinstance(each, code.Block) and each.repeats for each in inside):
            return None
        rest = [statement for statement in body if not self._lift(statement)]
        return rest if self.lifted_checks else None

    def require(self, condition: Expression) -> None:
        self._try(Assign(self.passes, condition))

    def _try(self, statement: Statement) -> None:
        self.trial.append(code.If(self.passes, [statement]))

    def _lift(self, statement: Statement) -> bool:
        match statement:
            case code.If(condition, failure, []) if not code.falls_through(failure):
                passing = self._passing(condition)
                if passing:
                    self.require(passing)
                    self.lifted_checks += 1
                return bool(passing)
            case Assign(Temp(variable=False) as target, value) if self.changed[target] == 1:
                return self._lift_value(target, value, statement)
            case code.Do(primitive, Temp() as target, arguments) if primitive.name in _TOTAL:
                overflow = evolve(statement, failure=[Assign(self.passes, FALSE)])
                return self._lift_value(target, Apply(primitive, arguments), overflow)
        return False

    def _lift_value(self, target: Temp, value: Expression, statement: Statement) -> bool:
        if self._is_fixed(value):
            self._try(statement)
            del self.changed[target]
            return True
        if (
            isinstance(value, Apply)
            and value.primitive.name == "offset"
            and self._is_column(*value.arguments)
        ):
            row, index = value.arguments
            model = self.models[target] = Temp("reference")
            arguments = self.rows[row], self.counting.low, self.counting.high
            self._try(code.Do(self.builder.primitives["model_row"], model, arguments))
            offset = evolve(value, arguments=(model, index))
            return self._lift_value(target, offset, Assign(target, offset))
        if isinstance(value, code.Element) and value.offset in self.offsets and self._is_fixed(value.array):
            self.rows[target] = value.array
        elif shift := self._shift(value):
            self.shifts[target] = shift
        elif (
            isinstance(value, Apply)
            and value.primitive.name == "offset"
            and (shift := self._shift(value.arguments[1]))
        ):
            self.offsets[target] = shift
        return False

    def _is_column(self, row: Expression, index: Expression) -> bool:
        """A walk down a column would read the bounds of each row, and so touch twice the memory."""
        return row in self.rows and self._is_fixed(index) and not self.changed["reference"]

    def _passing(self, wrong: Expression) -> Expression | None:
        if self._is_fixed(wrong):
            return Apply(self.builder.primitives["not"], (wrong,))
        if isinstance(wrong, Apply) and wrong.primitive.name == "is outside":
            array, offset = wrong.arguments
            if offset in self.models and array in self.rows:
                return self._passing(evolve(wrong, arguments=(self.models[offset], offset)))
            if self._is_fixed(array) and offset in self.offsets:
                arguments = array, self.counting.low, self.counting.high, self.offsets[offset]
                return Apply(self.builder.primitives["covers"], arguments)
        return None

    def _shift(self, value: Expression) -> Expression | None:
        if not isinstance(value, Apply):
            return self.shifts.get(value)
        name, operands = value.primitive.name, value.arguments
        if name == "-" and isinstance(operands[1], Const) and operands[1].value >= 0:
            name, operands = "+", (operands[0], Const(-operands[1].value))
        for moving, fixed in (operands, operands[::-1]) if name == "+" else ():
            if self.shifts.get(moving) == Const(0) and self._is_fixed(fixed):
                return fixed
        return None

    def _is_fixed(self, value: Expression) -> bool:
        """A load comes after its check, so if the load is fixed, the check has been lifted before it."""
        if self.changed[key_of(value)] or key_of(value) == key_of(self.counting.counter):
            return False
        match value:
            case code.Field(record):
                return self._is_fixed(record)
            case code.Element(array, offset):
                return self._is_fixed(array) and self._is_fixed(offset)
            case Apply(primitive, arguments):
                return primitive.name in _TOTAL and all(map(self._is_fixed, arguments))
        return isinstance(value, Const | Temp | code.Known | code.Register)


def relabelled(statements: list[Statement], labels: dict[Label, Label]) -> list[Statement]:
    """A copy with labels of its own."""
    copies: list[Statement] = []
    for statement in statements:
        match statement:
            case code.Block(label, body, repeats):
                labels[label] = Label(label.used)
                statement = code.Block(labels[label], relabelled(body, labels), repeats)
            case code.Leave(label):
                statement = code.Leave(labels.get(label, label))
            case code.If(condition, then, otherwise):
                statement = code.If(condition, relabelled(then, labels), relabelled(otherwise, labels))
        copies.append(statement)
    return copies
