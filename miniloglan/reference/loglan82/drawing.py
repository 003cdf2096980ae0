"""The library's orders to the screen, which all the engines share."""

from typing import Any

from miniloglan.base import values
from miniloglan.base.orders import order_number
from miniloglan.reference.loglan82.objects import Array
from miniloglan.reference.loglan82.state import Run


def give_order(run: Run, name: str, arguments: list[Any]) -> Any:
    """An array stands for its elements. A run that was given no screen draws unseen."""
    if run.screen is None:
        from miniloglan.screen.session import Screen

        run.screen = Screen()
    numbers: list[int] = []
    for argument in arguments:
        if argument is not None:
            numbers += map(int, argument.elements() if isinstance(argument, Array) else [argument])
    answer = run.screen.orders[order_number(name)](*numbers)
    return None if answer is None else values.fit(answer, run.dialect)
