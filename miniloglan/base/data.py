"""Text that a program reads, from the form in which people save it to UTF-8 with `\\n` for every line end.

`input.c` does the same natively.
"""

import codecs
import io
import re
import select
from typing import Any

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_MARKS = {
    "\ufeff".encode(name): name for name in ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be", "utf-8")
}
_UNMARKED = {"utf-16-le": re.compile(rb"([\t-~]\0){1,2}"), "utf-16-be": re.compile(rb"(\0[\t-~]){1,2}")}
_TELLING_BYTES = 4


def plain_text(stream: io.BufferedIOBase) -> io.BufferedReader:
    """It waits for no byte that the reader has not asked for, so it serves a dialogue too."""
    return io.BufferedReader(_Plain(stream))


def would_wait(stream: io.BufferedReader, seconds: float | None = 0) -> bool:
    """Of a stream from `plain_text` that is read only by `read1`: whether nothing comes in that time."""
    return isinstance(stream.raw, _Plain) and stream.raw.would_wait(seconds)


class _Plain(io.RawIOBase):
    def __init__(self, stream: io.BufferedIOBase) -> None:
        self._stream = stream
        self._decoder: codecs.IncrementalDecoder | None = None
        self._has_begun = self._follows_return = False
        self._ready = b""

    def readable(self) -> bool:
        return True

    def would_wait(self, seconds: float | None) -> bool:
        if ask := getattr(getattr(self._stream, "raw", None), "would_wait", None):  # a debugger's console
            return not self._ready and ask(seconds)
        try:
            return not self._ready and not select.select([self._stream], [], [], seconds)[0]
        except (OSError, ValueError):  # it is in memory, or the system cannot tell
            return False

    def readinto(self, buffer: Any) -> int:
        while not self._ready:
            saved = self._stream.read1(io.DEFAULT_BUFFER_SIZE)
            has_ended = not saved
            if saved and not self._has_begun:
                saved = self._without_mark(saved)
            if self._decoder:
                saved = self._decoder.decode(saved, has_ended).encode()
            self._ready = self._with_plain_line_ends(saved)
            if has_ended:
                break
        count = min(len(buffer), len(self._ready))
        buffer[:count], self._ready = self._ready[:count], self._ready[count:]
        return count

    def _without_mark(self, start: bytes) -> bytes:
        self._has_begun = True
        while len(start) < _TELLING_BYTES and _may_be_encoded(start) and (more := self._stream.read1(1)):
            start += more
        mark = next(filter(start.startswith, _MARKS), b"")
        unmarked = (name for name, form in _UNMARKED.items() if form.fullmatch(start[:_TELLING_BYTES]))
        encoding = _MARKS.get(mark) or next(unmarked, "utf-8")
        if encoding != "utf-8":  # any other bytes pass as they are, whatever their code page
            self._decoder = codecs.getincrementaldecoder(encoding)("replace")
        return start[len(mark) :]

    def _with_plain_line_ends(self, text: bytes) -> bytes:
        plain = text.removeprefix(b"\n" * self._follows_return).replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        self._follows_return = text.endswith(b"\r") if text else self._follows_return
        return plain


def _may_be_encoded(start: bytes) -> bool:
    return 0 in start or any(mark.startswith(start) for mark in _MARKS)
