"""Lifts checks out of an innermost counting loop.

Before the loop, one trial is made of each check that comes out the same in every round, and of each index
that moves with the counter, at both ends. If all pass, a copy of the loop runs without them. If not, the loop
runs as it is, and fails in the round in which it has to.

    do                                            if covers(a, i, n, 0) then
      if i > n then goto L1                         do if i > n then goto L1; sum := sum + a(i); i := i + 1 od
      if is outside(a, i) then error(index)  =>   else
      sum := sum + a(i); i := i + 1                 the loop as it was
    od L1:                                        fi
"""

from collections import Counter

from attrs import evolve, frozen

from miniloglan.ir import code
from miniloglan.ir.builder import Builder
from miniloglan.ir.code import FALSE, TRUE, Apply, Assign, Code, Const, Expression, Statement, Temp
from miniloglan.ir.traversal import falls_through, name_of, rewritten, targets, walk, with_bodies

# A longer body is not worth a copy, and a loop of fewer rounds gains nothing by a trial.
_LONGEST, _FEW_ROUNDS = 150, 10
# These have a value whatever their arguments, so they can be worked out early.
_TOTAL = {"+", "-", "*", "offset", "is outside", "is none", "not", "within", "id", "lower", "upper"}
_CHANGING = {"destroy", "bury", "unlink_file", "get_record"}


@frozen
class _Counting:
    """A loop that steps its counter toward `last`, after the `rounds` of statements."""

    counter: code.Place
    last: Expression
    step: Expression
    downward: bool
    rounds: list[Statement]


def lift_checks(program: Code) -> Code:
    def sequence(statements: list[Statement]) -> list[Statement]:
        pairs = zip([None, *statements], statements, strict=False)
        return [new for before, each in pairs for new in _versions(program, before, each) or [each]]

    def marking_rows(statements: list[Statement]) -> list[Statement]:
        """What is known of the rows of arrays holds only until one of them is replaced."""
        out = Builder(program.dialect)
        for statement in statements:
            out.emit(statement)
            if any(
                isinstance(each, code.Element | code.Addressed) and each.kind == "reference"
                for each in targets(statement)
            ):
                out.do("rows change")
        return out.statements

    lifted = with_bodies(program, lambda routine: rewritten(routine.body, sequence))
    if any(
        name_of(each) == "model_row" for routine in lifted.routines.values() for each in walk(routine.body)
    ):
        return with_bodies(lifted, lambda routine: rewritten(routine.body, marking_rows))
    return lifted


def _counting(loop: code.Block) -> _Counting | None:
    match loop.body:
        case [code.If(Apply(test, (counter, last)), [code.Leave(label)], []), *rest, Assign(target, value)]:
            if isinstance(stepping := value, Temp) and rest and targets(rest[-1]) == (value,):
                *rest, stepping = rest  # type: ignore[assignment]
            steps = (test.name, name_of(stepping)) in ((">", "+"), ("<", "-")) and label is loop.label
            if steps and isinstance(stepping, Apply | code.Do) and target == counter == stepping.arguments[0]:
                return _Counting(target, last, stepping.arguments[1], test.name == "<", rest)
    return None


def _versions(program: Code, before: Statement | None, loop: Statement) -> list[Statement] | None:
    if not (isinstance(loop, code.Block) and loop.repeats and (counting := _counting(loop))):
        return None
    counter, last, step, largest = (
        counting.counter,
        counting.last,
        counting.step,
        program.dialect.largest_integer,
    )
    inside = list(walk(counting.rounds))
    if any(counter in targets(each) for each in inside):
        return None
    out = Builder(program.dialect)
    advance = Assign(counter, out.apply("minus" if counting.downward else "plus", counter, step))
    is_bounded = (
        isinstance(last, Const) and isinstance(step, Const) and 0 <= step.value <= largest - abs(last.value)
    )
    if isinstance(counter, Temp) and is_bounded:
        loop = code.Block(loop.label, [loop.body[0], *counting.rounds, advance], repeats=True)
    first = before.value if isinstance(before, Assign) and before.target == counter else None
    few = isinstance(first, Const) and isinstance(last, Const) and abs(last.value - first.value) < _FEW_ROUNDS
    if few or len(inside) > _LONGEST or isinstance(counter, code.Addressed) or any(map(_hinders, inside)):
        return [loop]
    changed = Counter(_key_of(target) for each in inside for target in targets(each))
    is_done = out.variable("is_done", FALSE)
    with out.block() as too_risky:
        trial = _Trial(out, too_risky, counting, changed)
        if changed[_key_of(counter)] or not (trial.is_fixed(last) and trial.is_fixed(step)):
            return [loop]
        rest = [statement for statement in counting.rounds if not trial.lift(statement)]
        trial.require(out.apply(">=", step, code.ZERO))
        if counting.downward:
            trial.require(out.apply(">=", last, out.apply("plus", Const(-largest), step)))
        else:
            trial.require(out.apply("<=", last, out.apply("minus", Const(largest), step)))
        out.emit(*_relabelled([code.Block(loop.label, [loop.body[0], *rest, advance], repeats=True)]))
        out.assign(is_done, TRUE)
    out.emit(code.If(out.negated(is_done), [loop]))
    return out.statements if trial.lifted_checks else [loop]


def _hinders(statement: Statement) -> bool:
    """Whether it is a loop, or can change what it does not name."""
    match statement:
        case (
            code.Call()
            | code.Transfer()
            | code.Suspend()
            | Assign(code.Addressed())
            | code.Block(repeats=True)
        ):
            return True
    return name_of(statement) in _CHANGING


def _key_of(place: Expression) -> object:
    """What all places have in common that may be the same."""
    return (
        place.cell
        if isinstance(place, code.Field)
        else place.kind
        if isinstance(place, code.Element)
        else place
    )


class _Trial:
    def __init__(
        self, out: Builder, too_risky: code.Label, counting: _Counting, changed: Counter[object]
    ) -> None:
        self.out, self.too_risky, self.counter, self.changed = out, too_risky, counting.counter, changed
        self.ends = (counting.last, self.counter) if counting.downward else (self.counter, counting.last)
        self.lifted_checks = 0
        # The temporaries that are the counter plus something fixed, and the offsets that come of those.
        self.shifts: dict[Expression, Expression] = {self.counter: Const(0)}
        self.offsets: dict[Expression, Expression] = {}
        # The rows that the counter picks from a fixed array; and for an offset into one, a row like them all.
        self.rows: dict[Expression, Expression] = {}
        self.models: dict[Expression, Expression] = {}

    def require(self, condition: Expression) -> None:
        self.out.leave_if(self.out.negated(condition), self.too_risky)

    def lift(self, statement: Statement) -> bool:
        match statement:
            case code.If(condition, failure, [], True) if not falls_through(failure):
                if passing := self._passing(condition):
                    self.require(passing)
                    self.lifted_checks += 1
                return bool(passing)
            case Assign(Temp(variable=False) as target, value) if self.changed[target] == 1:
                return self._lift_value(target, value, statement)
            case code.Do(primitive, Temp() as target, arguments) if primitive.name in _TOTAL:
                self.out.used.add(self.too_risky)
                overflow = evolve(statement, failure=[code.Leave(self.too_risky)])
                return self._lift_value(target, Apply(primitive, arguments), overflow)
        return False

    def _lift_value(self, target: Temp, value: Expression, statement: Statement) -> bool:
        if self.is_fixed(value):
            self.out.emit(statement)
            del self.changed[target]
            return True
        if isinstance(value, Apply) and name_of(value) == "offset":
            array, index = value.arguments
            # A walk down a column would read the bounds of each row, and so touch twice the memory.
            if array in self.rows and self.is_fixed(index) and not self.changed["reference"]:
                self.models[target] = self.out.do("model_row", self.rows[array], *self.ends)
                offset = self.out.apply("offset", self.models[target], index)
                return self._lift_value(target, offset, Assign(target, offset))
            if shift := self._shift(index):
                self.offsets[target] = shift
        elif isinstance(value, code.Element) and value.offset in self.offsets and self.is_fixed(value.array):
            self.rows[target] = value.array
        elif shift := self._shift(value):
            self.shifts[target] = shift
        return False

    def _passing(self, wrong: Expression) -> Expression | None:
        if self.is_fixed(wrong):
            return self.out.negated(wrong)
        if isinstance(wrong, Apply) and name_of(wrong) == "is outside":
            array, offset = wrong.arguments
            if offset in self.models and array in self.rows:
                return self._passing(evolve(wrong, arguments=(self.models[offset], offset)))
            if self.is_fixed(array) and offset in self.offsets:
                return self.out.apply("covers", array, *self.ends, self.offsets[offset])
        return None

    def _shift(self, value: Expression) -> Expression | None:
        if not isinstance(value, Apply):
            return self.shifts.get(value)
        name, operands = name_of(value), value.arguments
        if name == "-" and isinstance(operands[1], Const) and operands[1].value >= 0:
            name, operands = "+", (operands[0], Const(-operands[1].value))
        for moving, fixed in (operands, operands[::-1]) if name == "+" else ():
            if self.shifts.get(moving) == Const(0) and self.is_fixed(fixed):
                return fixed
        return None

    def is_fixed(self, value: Expression) -> bool:
        """A load comes after its check, so if the load is fixed, the check has been lifted before it."""
        if self.changed[_key_of(value)] or _key_of(value) == _key_of(self.counter):
            return False
        match value:
            case code.Field(record):
                return self.is_fixed(record)
            case code.Element(array, offset):
                return self.is_fixed(array) and self.is_fixed(offset)
            case Apply(primitive, arguments):
                return primitive.name in _TOTAL and all(map(self.is_fixed, arguments))
        return isinstance(value, Const | Temp | code.Known | code.Register)


def _relabelled(statements: list[Statement]) -> list[Statement]:
    """A copy with labels of its own."""
    labels = {each.label: code.Label() for each in walk(statements) if isinstance(each, code.Block)}

    def renamed(each: Statement) -> Statement:
        return (
            evolve(each, label=labels.get(each.label, each.label))
            if isinstance(each, code.Block | code.Leave)
            else each
        )

    return rewritten(statements, lambda sequence: list(map(renamed, sequence)))
