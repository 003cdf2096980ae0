"""Tells a loop that counts by its form, whether it was written with `for` or with `while`."""

from attrs import frozen

from miniloglan.ir import code
from miniloglan.ir.code import Apply, Assign, Const, Expression, Statement
from miniloglan.ir.traversal import name_of, targets

# For each test that ends a loop: whether the counter goes down, and whether it reaches the bound itself.
_ENDINGS = {
    (True, ">"): (False, True),
    (True, "<"): (True, True),
    (False, "<="): (False, True),
    (False, ">="): (True, True),
    (False, "<"): (False, False),
    (False, ">"): (True, False),
}


@frozen
class Counting:
    """A loop that tests its counter, runs its `rounds`, and steps the counter. They may change any of this
    too.
    """

    counter: code.Place
    bound: Expression
    step: Expression
    downward: bool
    reaches_bound: bool
    rounds: list[Statement]

    def known_rounds(self, before: Statement | None) -> int | None:
        first = before.value if isinstance(before, Assign) and before.target == self.counter else None
        match first, self.bound, self.step:
            case Const(start), Const(end), Const(step) if step > 0:
                return max(0, int((start - end if self.downward else end - start) // step) + 1)
        return None


def counting(loop: code.Block) -> Counting | None:
    match loop.body:
        case [code.If(Apply() as test, [code.Leave(label)], []), *rounds, Assign(counter, value)] if (
            label is loop.label
        ):
            pass
        case _:
            return None
    stepping: Expression | Statement = value
    if rounds and isinstance(rounds[-1], code.Do) and targets(rounds[-1]) == (value,):  # it may overflow
        *rounds, stepping = rounds
    ends_if = name_of(test) != "not"
    relation = test if ends_if else test.arguments[0]
    ending = _ENDINGS.get((ends_if, name_of(relation)))
    if not (ending and isinstance(relation, Apply) and isinstance(stepping, Apply | code.Do)):
        return None
    steps_on = name_of(stepping) in (("-", "minus") if ending[0] else ("+", "plus"))
    if steps_on and counter == relation.arguments[0] == stepping.arguments[0]:
        return Counting(counter, relation.arguments[1], stepping.arguments[1], *ending, rounds)
    return None
