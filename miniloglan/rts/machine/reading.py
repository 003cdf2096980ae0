"""The machine's reading of text, from standard input or a file. `input.c` does the same natively."""

import io
import re

from miniloglan.base import values
from miniloglan.base.data import plain_text, would_wait
from miniloglan.base.faults import Failed, Fault

_BLANKS, _WORD, _LINE = re.compile(rb"\s*"), re.compile(rb"\S*"), re.compile(rb"[^\n]*")
_DIGITS, _NOT_DIGITS = re.compile(rb"[0-9]*"), re.compile(rb"[^0-9]*")


class Reader:
    """`text` has what is yet to be read from `at` on, and before that enough to quote a word."""

    def __init__(self, stream: io.BufferedIOBase, where: str) -> None:
        self.stream, self.where = plain_text(stream), where
        self.text, self.at = b"", 0
        self.lines_dropped = 0

    def _read_more(self) -> bool:
        dropped = max(0, self.at - values.LONGEST_QUOTED)
        self.lines_dropped += self.text.count(b"\n", 0, dropped)
        more = self.stream.read1()
        self.text, self.at = self.text[dropped:] + more, self.at - dropped
        return bool(more)

    def has_more(self, seconds: float | None) -> bool:
        return self.at < len(self.text) or not would_wait(self.stream, seconds)

    def peek(self) -> int:
        """The next byte, or -1 at the end."""
        return self.text[self.at] if self.at < len(self.text) or self._read_more() else -1

    def byte(self) -> int:
        byte = self.peek()
        self.at += byte >= 0
        return byte

    def _run(self, kind: re.Pattern[bytes]) -> bytes:
        """The next bytes, for as long as they are of one kind."""
        parts = []
        while True:
            found = kind.match(self.text, self.at)
            assert found
            parts.append(found[0])
            self.at = found.end()
            if self.at < len(self.text) or not self._read_more():
                return b"".join(parts)

    def _one_of(self, wanted: bytes) -> bytes:
        return bytes([self.byte()]) if self.peek() >= 0 and self.peek() in wanted else b""

    def skip_line(self) -> None:
        self._run(_LINE)
        self.byte()

    @property
    def _line(self) -> int:
        return 1 + self.lines_dropped + self.text.count(b"\n", 0, self.at)

    @property
    def _behind(self) -> bytes:
        return self.text[max(0, self.at - values.LONGEST_QUOTED) : self.at]

    def whole_word(self, real: bool) -> int | float:
        """Mini-LOGLAN wants a whole word to be the number."""
        self._run(_BLANKS)
        return values.number_from(self._run(_WORD), real, lambda: self._line)

    def integer(self, bits: int) -> int:
        skipped, number = self._run(_NOT_DIGITS), 0
        if not (digits := self._run(_DIGITS)):
            detail = values.skipped(self._behind, self._line, self.where) if skipped.strip() else ""
            raise Failed(Fault.END_OF_INPUT, detail=detail)
        for digit in digits:
            number = values.wrap(10 * number + digit - ord("0"), bits)
        return values.wrap(-number, bits) if skipped.endswith(b"-") else number

    def real(self) -> float:
        self._run(_BLANKS)
        if self.peek() < 0:
            raise Failed(Fault.END_OF_INPUT)
        text = self._one_of(b"+-") + self._run(_DIGITS) + self._one_of(b".") + self._run(_DIGITS)
        if not text.strip(b"+-."):
            raise Failed(Fault.BAD_REAL, detail=self._quoted())
        if self._one_of(b"eE"):
            text += b"e" + self._one_of(b"+-") + b"0" + self._run(_DIGITS)
        return float(text)

    def _quoted(self) -> str:
        """It looks ahead to the end of the word, and takes nothing: a handler may go on reading."""
        while len(ahead := self.text[self.at :]) < values.LONGEST_QUOTED and _WORD.fullmatch(ahead):
            if not self._read_more():
                break
        return values.quoted(self._behind, ahead, self._line, self.where)
