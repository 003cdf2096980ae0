"""The trial before a loop's fast version: see `lifting`.

A value is *fixed* if it is the same in every round, and *moving* if it is `factor * counter + shift` with
both of those fixed. The trial has no effect, so it may also make a check that a round makes only under some
condition.
"""

from collections import Counter
from typing import NamedTuple

from attrs import evolve

from miniloglan.ir import code
from miniloglan.ir.builder import Builder
from miniloglan.ir.code import ZERO, Apply, Assign, Const, Expression, Statement, Temp
from miniloglan.ir.loops import Counting
from miniloglan.ir.traversal import branches, falls_through, name_of, rewritten, walk, with_branches, within
from miniloglan.optimizer.effects import LIFE, key_of

# These have a value whatever their arguments, so they can be worked out early; the last while nothing dies.
_TOTAL = frozenset(
    "+ - * negate = =/= < <= > >= and or not within is offset lower upper imin imax ishft iand".split()
)
_OF_THE_LIVING = frozenset(("is outside", "is none", "id"))
_ONE = Const(1)


class _Moving(NamedTuple):
    factor: Expression
    shift: Expression


def outside_failures(statements: list[Statement]) -> list[Statement]:
    """All that runs while no check fails."""
    found = list(statements)
    for each in found:
        if type(each) is code.Block:
            found += each.body
        elif type(each) is code.If:
            found += each.otherwise if each.check else each.then + each.otherwise
    return found


class Trial:
    """Writes itself to `out`. `changed` counts how often a round may assign to each key."""

    def __init__(self, out: Builder, too_risky: code.Label, loop: Counting, changed: Counter[object]) -> None:
        self.out, self.too_risky, self.loop, self.changed = out, too_risky, loop, changed
        self.gains = 0
        # How each temporary that stays in the loop is worked out.
        self.meanings: dict[Expression, Expression] = {}
        # The offsets whose arrays cover all that they move over, and the references and offsets that stay
        # checked.
        self.covered: set[Expression] = set()
        self.doubted: set[Expression] = set()
        # How offsets are worked out without loading bounds.
        self.moved: dict[Expression, Expression] = {}
        self.required: set[Expression] = set()

    def fast_version(self, largest: int) -> list[Statement] | None:
        """None if it would gain nothing."""
        out, loop = self.out, self.loop
        if not (self._is_fixed(loop.bound) and self._is_fixed(loop.step)):
            return None
        if not (isinstance(loop.step, Const) and loop.step.value >= 0):
            self._require(out.apply(">=", loop.step, ZERO))
        last = out.simple(loop.bound)
        if loop.downward:
            self._require(out.apply(">=", last, out.apply("plus", Const(-largest), loop.step)))
        else:
            self._require(out.apply("<=", last, out.apply("minus", Const(largest), loop.step)))
        self._require(
            out.apply((">" if loop.downward else "<") + "=" * loop.reaches_bound, loop.counter, last)
        )
        last = (
            last
            if loop.reaches_bound
            else out.copy(out.apply("plus" if loop.downward else "minus", last, _ONE))
        )
        self.ends = (last, loop.counter) if loop.downward else (loop.counter, last)
        rest = self._sequence(loop.rounds, frozenset())
        return rewritten(rest, lambda each: list(map(self._stepping, each))) if self.gains else None

    def _stepping(self, statement: Statement) -> Statement:
        if type(statement) is Assign and statement.target in self.moved:
            return Assign(statement.target, self.moved[statement.target])
        return statement

    def _require(self, condition: Expression) -> None:
        if condition not in self.required:
            self.required.add(condition)
            with self.out.when(self.out.negated(condition), check=True):
                self.out.leave(self.too_risky)

    def _sequence(self, statements: list[Statement], guarded: frozenset[Expression]) -> list[Statement]:
        """The conditions around these statements compare the `guarded` variables, perhaps to keep a check
        from failing.
        """
        rest: list[Statement] = []
        for each in statements:
            if type(each) is code.If and each.check:
                if not self._lift_check(each.condition, guarded):
                    self.doubted.update(part for part in within([each.condition]) if _is_pointer(part))
                    rest.append(self._with_early_bounds(each))
                else:
                    rest += self._sequence(each.otherwise, guarded)
            elif type(each) is code.If or type(each) is code.Block:
                inner = guarded | self._variables(each.condition) if type(each) is code.If else guarded
                rest.append(with_branches(each, [self._sequence(part, inner) for part in branches(each)]))
                guarded = guarded if all(map(falls_through, branches(each))) else inner
            elif kept := self._lift_value(each):
                rest.append(kept)
        return rest

    def _variables(self, value: Expression) -> frozenset[Expression]:
        """Those that a value is worked out from, short of looking into an array or an object."""
        value = self.meanings.get(value, value)
        if type(value) is Apply:
            return frozenset().union(*map(self._variables, value.arguments))
        return frozenset([value] if isinstance(value, Temp | code.Field) else [])

    # Checks

    def _lift_check(self, wrong: Expression, guarded: frozenset[Expression]) -> bool:
        if not guarded.isdisjoint(self._variables(wrong)):
            return False
        if self._is_fixed(wrong):
            self._require(self.out.negated(wrong))
        elif not (
            isinstance(wrong, Apply) and name_of(wrong) == "is outside" and self._covers(*wrong.arguments)
        ):
            return False
        self.gains += 1
        return True

    def _covers(self, array: Expression, offset: Expression) -> bool:
        found = self.meanings.get(offset)
        if self.changed[LIFE] or not (isinstance(found, Apply) and name_of(found) == "offset"):
            return False
        model = array if self._is_fixed(array) else self._model_of(array)
        if not (model and (index := self._moving(found.arguments[1]))):
            return False
        self._require(self.out.apply("covers", model, *self.ends, *index))
        start = self.out.copy(self.out.apply("offset", model, index.shift))
        is_simple = index.factor == _ONE
        moved = (
            self.out.apply("moved", start, self.loop.counter)
            if is_simple
            else self.out.apply("strided", start, self.loop.counter, index.factor)
        )
        self.covered.add(offset)
        self.moved[offset] = start if index.factor == ZERO else moved
        return True

    def _with_early_bounds(self, check: code.If) -> code.If:
        """A check that has to stay need not load the bounds of a fixed array in each round."""
        wrong = check.condition
        if self.changed[LIFE] or not (isinstance(wrong, Apply) and name_of(wrong) == "is outside"):
            return check
        (array, offset), out = wrong.arguments, self.out
        found = self.meanings.get(offset)
        if not (self._is_fixed(array) and isinstance(found, Apply) and self.changed[offset]):
            return check
        self.gains += any(type(each) is code.Call for each in walk(check.then))  # else the C compiler sees it
        self.moved[offset] = out.apply(
            "moved", out.copy(out.apply("offset", array, ZERO)), found.arguments[1]
        )
        return evolve(check, condition=out.apply("is beyond", offset, out.copy(out.apply("end", array))))

    def _model_of(self, row: Expression) -> Expression | None:
        """A row like all those that the counter picks. A walk down a column would read the bounds of each."""
        found = self.meanings.get(row)
        if not (
            isinstance(found, code.Element) and found.offset in self.covered and self._is_fixed(found.array)
        ):
            return None
        return None if self.changed["reference"] else self.out.do("model_row", found.array, *self.ends)

    # Values

    def _lift_value(self, statement: Statement) -> Statement | None:
        """Gives the statement back if it stays in the loop."""
        match statement:
            case Assign(Temp(variable=False) as target, value):
                early: Statement = statement
            case code.Do(primitive, Temp() as target, arguments) if primitive.name in _TOTAL:
                value, early = Apply(primitive, arguments), self._cautious(statement)
            case _:
                return statement
        if self.changed[target] != 1:
            return statement
        self.meanings[target] = value
        if not self._is_fixed(value):
            return statement
        self.out.emit(early)
        del self.changed[target]
        return None

    def _cautious(self, statement: code.Do) -> code.Do:
        self.out.used.add(self.too_risky)
        return evolve(statement, failure=[code.Leave(self.too_risky)])

    def _is_fixed(self, value: Expression) -> bool:
        """A load is safe to make early unless a check before it has stayed in the loop."""
        if self.changed[key_of(value)] or key_of(value) == key_of(self.loop.counter):
            return False
        if type(value) is Apply:
            name = value.primitive.name
            is_total = name in _TOTAL or (name in _OF_THE_LIVING and not self.changed[LIFE])
            return is_total and all(map(self._is_fixed, value.arguments))
        if type(value) is code.Field or type(value) is code.Element:
            parts = (value.record,) if isinstance(value, code.Field) else (value.array, value.offset)
            return self._is_fixed(parts[0]) and self._is_fixed(parts[-1]) and parts[-1] not in self.doubted
        return isinstance(value, Const | Temp | code.Known | code.Register)

    def _moving(self, value: Expression) -> _Moving | None:
        """Where integers wrap, so may the factor and the shift: an index that fits comes out the same."""
        if value == self.loop.counter:
            return _Moving(_ONE, ZERO)
        if self._is_fixed(value):
            return _Moving(ZERO, self.out.simple(value))
        if value in self.meanings:
            return self._moving(self.meanings[value])
        if not (isinstance(value, Apply) and (name := name_of(value)) in ("+", "-", "*")):
            return None
        one, other = map(self._moving, value.arguments)
        if not (one and other):
            return None
        if name != "*":
            return _Moving(*map(self._worked_out, (name, name), one, other))
        if ZERO not in (one.factor, other.factor):
            return None
        moving, times = (one, other.shift) if other.factor == ZERO else (other, one.shift)
        return _Moving(*[self._worked_out("*", each, times) for each in moving])

    def _worked_out(self, name: str, left: Expression, right: Expression) -> Expression:
        neutral = _ONE if name == "*" else ZERO
        if right == neutral or (name == "*" and left == ZERO):
            return left
        if left == neutral and name != "-":
            return right
        if left == ZERO and isinstance(right, Const) and right.value > 0:
            return Const(-right.value)
        if (primitive := self.out.primitives[name]).pure:
            return self.out.copy(self.out.apply(name, left, right))
        self.out.emit(self._cautious(code.Do(primitive, result := Temp("integer"), (left, right))))
        return result


def _is_pointer(value: Expression) -> bool:
    return value.kind in ("reference", "offset")
