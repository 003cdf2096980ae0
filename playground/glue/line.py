"""The line between a running job and the page.

A worker hears nothing while it computes. So the worker's clock interrupts Python, and `tick` then sends what
is new and listens. Listening needs a browser that can suspend WebAssembly; in any other the job is deaf.
"""

import codecs
import io
import json
from collections import deque
from collections.abc import Awaitable
from time import monotonic
from types import FrameType
from typing import TYPE_CHECKING, Any, Protocol

from pyodide.ffi import run_sync

if TYPE_CHECKING:
    from miniloglan.screen.session import Screen

# More than this would make the page sluggish.
MOST_BYTES, MOST_LINES = 1_000_000, 20_000
_SECONDS_BETWEEN_PICTURES = 0.03


class Host(Protocol):
    """The worker. Messages are JSON."""

    can_listen: bool

    def send(self, message: str) -> None: ...

    def send_picture(self, pixels: bytes) -> None: ...

    def next_messages(self, seconds: float) -> Awaitable[str]:
        """It waits at most so long for the first."""


class Stopped(BaseException):
    """Nothing in miniloglan catches it. The text says why."""


class Line:
    """It is also the viewer of a program's screen."""

    is_closed = False

    def __init__(self, host: Host) -> None:
        self.host = host
        self.screen: Screen | None = None
        self._written: deque[bytes] = deque()
        self._decoder = codecs.getincrementaldecoder("utf-8")("replace")
        self._typed: deque[str] = deque()
        self._strokes, self._shown_at = -1, 0.0
        self._is_busy = False

    def send(self, **message: Any) -> None:
        self.host.send(json.dumps(message))

    def write(self, data: bytes) -> None:
        self._written.append(data)

    def tick(self, _: int, frame: FrameType | None) -> None:
        """A check can run while the job listens, and must not meet a module that is half imported."""
        while frame and not frame.f_code.co_filename.startswith("<frozen importlib"):
            frame = frame.f_back
        if not frame:
            self.wait_for_event(0)

    def wait_for_event(self, seconds: float) -> None:
        """Raises Stopped."""
        if self._is_busy:  # the clock has struck in here
            return
        self._is_busy = True
        try:
            self._show(is_urgent=seconds > _SECONDS_BETWEEN_PICTURES)
            for message in self._listen(seconds) if self.host.can_listen else ():
                self._take(message)
        finally:
            self._is_busy = False

    def hang_up(self) -> None:
        """Sends what is left. From now on the clock does nothing."""
        self._is_busy = True
        self._show(is_urgent=True)

    def _show(self, is_urgent: bool) -> None:
        if self._written:
            self.send(output=self._decoder.decode(b"".join(self._written)))
            self._written.clear()
        is_time = is_urgent or monotonic() > self._shown_at + _SECONDS_BETWEEN_PICTURES
        if is_time and self.screen and self.screen.canvas.strokes != self._strokes:
            self._strokes, self._shown_at = self.screen.canvas.strokes, monotonic()
            self.host.send_picture(self.screen.canvas.image.tobytes())

    def _listen(self, seconds: float) -> Any:
        return json.loads(run_sync(self.host.next_messages(seconds)))

    def _take(self, message: dict[str, Any]) -> None:
        if "stop" in message:
            raise Stopped("Stopped.")
        if "typed" in message:
            self._typed.append(message["typed"])
        elif self.screen:
            from miniloglan.screen.events import events_of

            self.screen.arrivals.extend((monotonic(), each) for each in events_of(message["event"]) or [])

    def ask(self) -> str:
        """A line that the user types, or "" for the end of the input."""
        self.wait_for_event(0)  # a prompt comes first
        self.send(asks=True)
        while not self._typed:
            self.wait_for_event(1)
        return self._typed.popleft()


class Output(io.BytesIO):
    """A program's standard output. Past a limit it ends the run."""

    def __init__(self, line: Line) -> None:
        self._line, self._bytes, self._lines = line, 0, 0

    def write(self, data: Any) -> int:
        room = max(0, MOST_BYTES - self._bytes) * (self._lines < MOST_LINES)
        self._bytes, self._lines = self._bytes + len(data), self._lines + data.count(b"\n")
        if room:
            self._line.write(data[:room])
        if len(data) > room:
            raise Stopped(f"Stopped: the output has passed {MOST_LINES:,} lines or {MOST_BYTES:,} bytes.")
        return len(data)


class Keyboard(io.RawIOBase):
    """A program's standard input, typed while it runs."""

    def __init__(self, line: Line) -> None:
        self._line, self._ready, self._has_ended = line, b"", False

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        if not (self._ready or self._has_ended):
            self._ready = self._line.ask().encode(errors="replace")
            self._has_ended = not self._ready
        count = min(len(buffer), len(self._ready))
        buffer[:count], self._ready = self._ready[:count], self._ready[count:]
        return count
