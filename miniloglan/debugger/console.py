"""The standard streams of a program that is being debugged: the editor's console stands for a terminal."""

import codecs
import io
import time
from collections.abc import Callable
from typing import Any

from miniloglan.debugger.wire import Client

# Output is gathered for so many seconds or bytes, so that a loop of short lines does not flood the editor.
_SECONDS_GATHERED, _BYTES_GATHERED = 0.05, 1 << 16
END_OF_INPUT = "^D"


class Output(io.RawIOBase):
    def __init__(self, client: Client, category: str = "stdout") -> None:
        self._client, self._category = client, category
        self._decoder = codecs.getincrementaldecoder("utf-8")("replace")
        self.gathered, self._due = bytearray(), 0.0

    def write(self, data: Any) -> int:
        if not self.gathered:
            self._due = time.monotonic() + _SECONDS_GATHERED
        self.gathered += data
        if len(self.gathered) > _BYTES_GATHERED:
            self.flush()
        return len(data)

    def flush_if_due(self) -> None:
        if time.monotonic() > self._due:
            self.flush()

    def flush(self) -> None:
        text = self._decoder.decode(self.gathered)
        self.gathered.clear()
        if text:
            self._client.output(text, self._category)

    def close(self) -> None:
        """Python calls this as it frees the stream, when the client may have gone."""


class Keyboard(io.RawIOBase):
    """The lines that the user types. `attend` serves the editor, for at most so many seconds."""

    def __init__(self, client: Client, attend: Callable[[float | None], None]) -> None:
        self._client, self._attend = client, attend
        self._typed = bytearray()
        self._has_ended = self._has_explained = False

    def type(self, line: str) -> None:
        if line == END_OF_INPUT:
            self._has_ended = True
        elif not self._has_ended:
            self._typed += line.encode(errors="replace") + b"\n"

    def readable(self) -> bool:
        return True

    def would_wait(self, seconds: float | None) -> bool:
        while not (self._typed or self._has_ended):
            if not self._has_explained:
                self._has_explained = True
                self._client.output(
                    f"The program reads: type each line in this console, and {END_OF_INPUT} for the end.\n"
                )
            self._attend(seconds)
            if seconds is not None:
                break
        return not (self._typed or self._has_ended)

    def readinto(self, buffer: Any) -> int:
        self.would_wait(None)
        count = min(len(buffer), len(self._typed))
        buffer[:count] = self._typed[:count]
        del self._typed[:count]
        return count
