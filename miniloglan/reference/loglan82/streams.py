"""Text that a program reads, and its files."""

import codecs
import io
import os
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import BinaryIO

from miniloglan.base import values
from miniloglan.base.faults import LONGEST_NAME_SHOWN, Failed, Fault, shown
from miniloglan.reference.loglan82.objects import Heap, Referent

# Of the input, on either side of a bad number.
_BYTES_QUOTED = 40
_INTEGER = re.compile(rb"(-?)([0-9]+)")
# As much as could begin a real is taken, whether or not it is one.
_REAL = re.compile(rb"[+-]?(?:([0-9]+\.?[0-9]*|\.[0-9]+)(?:([eE][+-]?[0-9]+)|[eE][+-]?)?|\.?)")
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_UNMARKED = (rb"[\t-~]\0([\t-~]\0|\Z)", "utf-16-le"), (rb"\0[\t-~](\0[\t-~]|\Z)", "utf-16-be")


class NoInputYet(Exception):
    """To read on would hold up other processes. Whatever raised this can be tried again."""


class Text:
    """Read a line at a time, so that nobody waits for input that is not needed yet.

    `prompt` is called before each read of the stream.
    """

    def __init__(
        self, stream: io.BufferedIOBase, title: str, prompt: Callable[[], object] = lambda: None
    ) -> None:
        self._ahead = bytearray()
        self._stream, self._title, self._prompt = stream, title, prompt
        self._earlier, self._line, self._position, self._line_number = b"", b"", 0, 1

    def peek(self) -> bytes:
        """The next byte, or nothing at the end."""
        if self._position == len(self._line):
            line = self._next_line()
            self._earlier = self._before()
            self._line_number += self._line.endswith(b"\n")
            self._line, self._position = line, 0
        return self._line[self._position : self._position + 1]

    def _next_line(self) -> bytes:
        searched = 0
        while not (end := self._ahead.find(b"\n", searched) + 1):
            self._prompt()
            searched = len(self._ahead)
            self._ahead += self._stream.read1(io.DEFAULT_BUFFER_SIZE)
            if len(self._ahead) == searched:
                end = searched
                break
        line = bytes(self._ahead[:end])
        del self._ahead[:end]
        return line

    def _before(self) -> bytes:
        near = self._line[max(0, self._position - _BYTES_QUOTED) : self._position]
        return (self._earlier + near)[-_BYTES_QUOTED:]

    def byte(self) -> bytes:
        found = self.peek()
        self._position += len(found)
        return found

    def skip_line(self) -> None:
        self.peek()
        self._position = len(self._line)

    def integer(self, bits: int) -> int:
        """Only its low `bits` are right."""
        only_blanks = True
        while self.peek():
            if found := _INTEGER.search(self._line, self._position):
                self._position = found.end()
                return int(found[1] + found[2][-bits:])
            only_blanks &= self._line[self._position :].isspace()
            self.skip_line()
        last = self._before()
        detail = "" if only_blanks or last.isspace() else values.skipped(last, self._line_number, self._title)
        raise Failed(Fault.END_OF_INPUT, detail=detail)

    def real(self) -> float:
        while self.peek().isspace():
            self.byte()
        if not self.peek():
            raise Failed(Fault.END_OF_INPUT)
        before, after = self._before(), self._line[self._position : self._position + _BYTES_QUOTED]
        found = _REAL.match(self._line, self._position)
        assert found
        self._position = found.end()
        if not found[1]:
            raise Failed(Fault.BAD_REAL, detail=values.quoted(before, after, self._line_number, self._title))
        return float(found[1] + (found[2] or b"")) * (-1 if found[0].startswith(b"-") else 1)


def _plain(data: bytes) -> bytes:
    """A text file as people save it, in UTF-8 and with one kind of line break."""
    encodings = [name for mark, name in _MARKS if data.startswith(mark)]
    encodings += [name for start, name in _UNMARKED if re.match(start, data)]
    data = data.decode(encodings[0], "replace").encode() if encodings else data.removeprefix(codecs.BOM_UTF8)
    return data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")


class File(Referent):
    """One without a name is kept in memory. Nothing that is written waits in a buffer."""

    def __init__(self, kind: str, name: bytes | None, heap: Heap) -> None:
        super().__init__(heap)
        self.kind, self._name = kind, name
        self._stream: BinaryIO = io.BytesIO()
        self._text = Text(io.BytesIO(), "")
        self._state = "idle"

    def start(self, state: str) -> None:
        """For "reading" it is `reset`, and for "writing" `rewrite`."""
        self._state = "idle"
        title = shown((self._name or b"")[:LONGEST_NAME_SHOWN])
        if self._name is None:
            self._stream.seek(0)
            if state == "writing":
                self._stream.truncate()
        else:
            self._stream.close()
            modes = ("r+b", "w+b") if self.kind == "direct" else ("rb", "wb")
            try:
                self._stream = io.FileIO(self._name, modes[state == "writing"])
            except OSError as error:
                raise Failed(Fault.CANNOT_OPEN, detail=f": `{title}`: {error.strerror}") from None
        if self.kind == "text" and state == "reading":
            with _transfer():
                content = _plain(self._stream.read())
            self._text = Text(io.BytesIO(content), "a temporary file" if self._name is None else f"`{title}`")
        self._state = state

    def _need(self, kind: str, state: str) -> None:
        """A direct file can be read and written once it is started."""
        if self.kind != kind or self._state == "idle" or (self._state != state and kind != "direct"):
            raise Failed(Fault.FILE_STATE)

    def text(self) -> Text:
        self._need("text", "reading")
        return self._text

    def read(self, kind: str, count: int) -> bytes:
        self._need(kind, "reading")
        with _transfer():
            return self._stream.read(count)

    def write(self, kind: str, data: bytes) -> None:
        self._need(kind, "writing")
        with _transfer():
            while data:
                data = data[self._stream.write(data) :]

    def has_ended(self) -> bool:
        if self.kind == "text":
            return not self.text().peek()
        ahead = self.read(self.kind, 1)
        with _transfer():
            self._stream.seek(-len(ahead), os.SEEK_CUR)
        return not ahead

    def position(self) -> int:
        self._need("direct", "reading")
        with _transfer():
            return self._stream.tell()

    def seek(self, offset: int, base: int) -> None:
        position = self.position()
        with _transfer():
            end = self._stream.seek(0, os.SEEK_END)
            start = {0: 0, 1: position, 2: end}.get(base)
            fits = start is not None and start + offset >= 0
            self._stream.seek((start or 0) + offset if fits else position)
        if not fits:
            raise Failed(Fault.INPUT_OUTPUT)

    def unlink(self) -> None:
        self.die()
        if self._name is not None:
            with suppress(OSError):
                os.unlink(self._name)

    def die(self) -> None:
        super().die()
        self._stream.close()

    def __del__(self) -> None:
        self.die()


@contextmanager
def _transfer() -> Iterator[None]:
    try:
        yield
    except OSError:
        raise Failed(Fault.INPUT_OUTPUT) from None
