"""One run's screen, from its opening to the saving of its picture."""

import io
import os
import subprocess
from collections import deque
from collections.abc import Callable
from types import TracebackType
from typing import Any, Self

from miniloglan.base.diagnostics import UsageError
from miniloglan.base.files import replace_file
from miniloglan.base.orders import order_number
from miniloglan.screen import pipe
from miniloglan.screen.canvas import Canvas
from miniloglan.screen.devices import Devices
from miniloglan.screen.events import Event, read_script
from miniloglan.screen.film import Film
from miniloglan.screen.pen import Pen
from miniloglan.screen.vigil import Viewer, Vigil

# Keys on the page that the program has not come to. Older ones make way.
_MOST_ARRIVALS = 4096


class Screen:
    """`place` and `script` are the options `screen` and `events`. Raises UsageError and Refused.

    `say` takes the notes for the user. `viewer` stands in for the page of `web`.
    """

    def __init__(
        self,
        place: str | os.PathLike[str] = "none",
        script: str | os.PathLike[str] | None = None,
        say: Callable[[str], object] = lambda note: None,
        viewer: Viewer | None = None,
    ) -> None:
        self._place, self._say, self._page = os.fspath(place), say, None
        self._film = Film() if self._place.lower().endswith(".gif") else None
        self._is_saved = self._place not in ("none", "web")
        if self._is_saved:
            _check_file(self._place)
        events = [] if script is None else read_script(script)
        self.arrivals: deque[tuple[float, Event]] = deque(maxlen=_MOST_ARRIVALS)
        self.canvas = Canvas()
        self.is_interrupted = False
        if self._place == "web":
            from miniloglan.screen.page import Page

            self._page = Page(self.canvas, self.arrivals)
            say(f"the screen is at {self._page.address}")
            self._page.open_browser()
        self._vigil, self._pen = Vigil(self.canvas, self._film, self._page or viewer), Pen(self.canvas)
        self.orders: pipe.Orders = {
            order_number(name): getattr(taker, name)
            for taker in (self._pen, Devices(events, self.arrivals, self._vigil))
            for name in vars(type(taker))
            if not name.startswith("_")
        }
        self.orders[order_number("echo")] = self._echo

    def _echo(self, *codes: int) -> None:
        self._vigil.note_progress()
        self._pen.echo(*codes)

    def echoing(self, output: Any) -> Any:
        """Standard output for an engine in this process."""
        self._vigil.flush = output.flush
        return _Echoing(output, self._echo)

    def run(self, command: list[str], input: bytes | None = None) -> subprocess.CompletedProcess[bytes]:
        """An executable. With `input`, what it writes is captured."""
        return pipe.run(self.orders, command, input)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: object, error: BaseException | None, trace: TracebackType | None) -> None:
        """A run that was refused leaves an older picture as it is."""
        if not error:
            self._vigil.flush()
        if self._vigil.ending:
            self._say(f"the run ends here: the program waits for a key or a click, and {self._vigil.ending}")
        if self._is_saved and not isinstance(error, UsageError):
            replace_file(self._place, self._film.gif(self.canvas.image) if self._film else self._png())
        if self._page:
            try:
                if not (error or self.is_interrupted or self._page.is_closed):
                    self._say(
                        "the run has ended; its picture stays until the page is closed, or until Ctrl-C"
                    )
                    self._page.stay()
            finally:
                self._page.close()

    def _png(self) -> bytes:
        self.canvas.image.save(file := io.BytesIO(), "PNG")
        return file.getvalue()


def _check_file(path: str) -> None:
    """Before the run, which may be long."""
    if not path.lower().endswith((".png", ".gif")):
        raise UsageError(f"`{path}` is no screen: take web, none, FILE.png or FILE.gif")
    if not os.path.isdir(os.path.dirname(path) or "."):
        raise UsageError(f"cannot write `{path}`: there is no such folder")


class _Echoing:
    def __init__(self, output: Any, echo: Callable[..., None]) -> None:
        self._output, self._echo = output, echo

    def write(self, data: bytes) -> Any:
        self._echo(*data)
        return self._output.write(data)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._output, name)
