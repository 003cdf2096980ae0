"""Source text, and places in it."""

import os
from bisect import bisect_right
from functools import cached_property
from itertools import accumulate

from attrs import define, field, frozen

# The files that come with Loglan'82.
LIBRARY = os.path.join(os.path.dirname(os.path.dirname(__file__)), "library")


@frozen(eq=False, slots=False)
class Source:
    """One file's text, with `\\n` for every line end. `path` is as messages show it."""

    path: str
    text: str = field(repr=False)

    @cached_property
    def in_library(self) -> bool:
        return "\0" not in self.path and os.path.realpath(self.path).startswith(
            os.path.realpath(LIBRARY) + os.sep
        )

    @cached_property
    def lines(self) -> list[str]:
        return self.text.split("\n")

    @cached_property
    def _line_starts(self) -> list[int]:
        return [0, *accumulate(len(line) + 1 for line in self.lines[:-1])]

    def position(self, offset: int) -> tuple[int, int]:
        """The line and column of an offset. Both count from 1, and columns count characters."""
        line = bisect_right(self._line_starts, offset)
        return line, offset - self._line_starts[line - 1] + 1

    def indentation(self, offset: int) -> int:
        """Of the line that an offset is in."""
        line = self.lines[bisect_right(self._line_starts, offset) - 1]
        return len(line[: len(line) - len(line.lstrip())].expandtabs())

    def offset(self, line: int, column: int) -> int | None:
        """The inverse of `position`; None for a place outside the text."""
        if not (1 <= line <= len(self.lines) and 1 <= column <= len(self.lines[line - 1]) + 1):
            return None
        return self._line_starts[line - 1] + column - 1


@define(unsafe_hash=True)
class Span:
    """The characters `start` up to `end` of a source. It never changes, but a frozen one is slow to make."""

    source: Source
    start: int
    end: int

    @property
    def text(self) -> str:
        return self.source.text[self.start : self.end]

    @property
    def line(self) -> int:
        return self.source.position(self.start)[0]

    @property
    def column(self) -> int:
        return self.source.position(self.start)[1]

    def lines(self) -> list[tuple[Source, int]]:
        return [(self.source, line) for line in range(self.line, self.source.position(self.end)[0] + 1)]

    def contains(self, other: "Span") -> bool:
        return other.source is self.source and self.start <= other.start and other.end <= self.end

    def to(self, last: "Span") -> "Span":
        """From the start of this span to the end of `last`."""
        return Span(self.source, self.start, last.end)

    def __str__(self) -> str:
        line, column = self.source.position(self.start)
        return f"{self.source.path}:{line}:{column}"


def whole_file(path: str) -> Span:
    """The place of a message about a file that could not be read as text."""
    return Span(Source(path, ""), 0, 0)


# The span of a node that a tool made up.
NOWHERE = whole_file("<generated>")
