"""What happens when a program polls: the picture is shown, a core is spared, and a hopeless wait is ended."""

from collections.abc import Callable
from time import monotonic
from typing import Protocol

from miniloglan.screen.canvas import Canvas
from miniloglan.screen.film import Film

# A program only polls if it writes nothing, and has one picture at both ends of so many polls. It is a prime,
# so that an animation seldom comes round in step with it. Other processes may be at work, and get more time.
PATIENCE, _PATIENCE_FACTOR = 4999, 10
# Before a page, a poller runs for so many seconds and then rests; for less while other processes can run.
_RUN, _REST, _SHARED_REST = 0.001, 0.02, 0.004


class Viewer(Protocol):
    """Whatever shows the picture while it is drawn, and adds keys and clicks to the screen's `arrivals`."""

    @property
    def is_closed(self) -> bool: ...

    def wait_for_event(self, seconds: float) -> None: ...


class Vigil:
    """`ending` says why the run was ended, if it was. `flush` sends standard output on its way."""

    def __init__(self, canvas: Canvas, film: Film | None, page: Viewer | None) -> None:
        self._canvas, self._film, self._page = canvas, film, page
        self.ending = ""
        self.flush: Callable[[], object] = lambda: None
        self._idleness = 0
        self._picture = b""
        self._rested = 0.0

    def show(self) -> None:
        if self._film:
            self._film.note(self._canvas)
        if self._page:
            self.flush()

    def note_progress(self) -> None:
        self._idleness, self._picture = 0, b""

    def goes_on(self, is_shared: bool, is_stuck: bool = False) -> bool:
        """After a poll that found nothing. A process that `is_stuck` can do nothing but poll again."""
        if self._page:
            if monotonic() > self._rested + _RUN:
                self._page.wait_for_event(_SHARED_REST if is_shared else _REST)
                self._rested = monotonic()
            if self._page.is_closed:
                self.ending = "the page was closed"
        elif (is_stuck and not is_shared) or self._only_polls(is_shared):
            self.ending = "there are no more events"
        return not self.ending

    def _only_polls(self, is_shared: bool) -> bool:
        self._idleness += 1 if is_shared else _PATIENCE_FACTOR
        if self._idleness < PATIENCE * _PATIENCE_FACTOR:
            return False
        before, self._picture, self._idleness = self._picture, self._canvas.image.tobytes(), 0
        return before == self._picture
