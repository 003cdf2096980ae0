"""The machine's orders to the screen. `screen.c` does the same natively."""

from typing import TYPE_CHECKING, Any

from miniloglan.base import values
from miniloglan.rts.machine.state import FIRST_ELEMENT, Record, State

if TYPE_CHECKING:
    from miniloglan.screen.session import Screen


class Drawing:
    def __init__(self, state: State, screen: "Screen | None") -> None:
        self.state, self.screen = state, screen
        self.answer: Any = None

    def names(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in ("open_screen", "tell_screen", "screen_answer")}

    def open_screen(self) -> None:
        """A run that was given no screen, as for a diagram, draws unseen."""
        from miniloglan.screen.session import Screen

        self.orders = (self.screen or Screen()).orders

    def tell_screen(self, order: int, array: Record, count: int, *numbers: int) -> None:
        self.answer = self.orders[order](*numbers[:count], *array[FIRST_ELEMENT:])

    def screen_answer(self) -> Any:
        return values.fit(self.answer, self.state.code.dialect)
