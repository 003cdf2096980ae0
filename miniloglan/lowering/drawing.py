"""The library's orders to the screen. No call comes between an order and its answer, so no other process
does.
"""

from collections.abc import Sequence

from miniloglan.base.orders import MOST_NUMBERS, order_number
from miniloglan.ir.code import NO_OBJECT, ZERO, Const, Expression
from miniloglan.lowering import expressions
from miniloglan.lowering.context import Context
from miniloglan.lowering.survey import parts_of_call
from miniloglan.semantics.standard import ANY_ARRAY, Standard
from miniloglan.syntax import tree


def give_order(at: Context, node: tree.Node, form: Standard) -> Expression:
    name, *given = parts_of_call(node)[1]
    assert isinstance(name, tree.Literal)
    numbers = expressions.values(at, given, form.parameters[1:])
    array = numbers.pop() if form.parameters[-1] == ANY_ARRAY else NO_OBJECT
    tell(at, str(name.value), numbers, array)
    return at.out.do("screen_answer") if form.result else NO_OBJECT


def tell(at: Context, name: str, numbers: Sequence[Expression] = (), array: Expression = NO_OBJECT) -> None:
    unused = [ZERO] * (MOST_NUMBERS - len(numbers))
    at.out.do("tell_screen", Const(order_number(name)), array, Const(len(numbers)), *numbers, *unused)
