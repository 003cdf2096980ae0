"""The tokens that are being repaired, and how they are laid out in lines."""

import re
from functools import cached_property

from attrs import frozen

from miniloglan.base.diagnostics import Edit
from miniloglan.base.dialect import Dialect
from miniloglan.base.source import Source, Span
from miniloglan.syntax.tokens import Token

# A statement begins after one of these.
BEFORE_STATEMENT = (";", "begin", "then", "else", "do", "otherwise", "others")
# The words of made-up tokens. No program can spell this name.
_WORDS = {
    "<name>": "",
    "<number>": "0",
    "<string>": '""',
    "<operator>": "*",
    "<sign>": "+",
    "<literal>": "true",
}


@frozen(eq=False, slots=False)
class Text:
    tokens: list[Token]
    dialect: Dialect

    @property
    def source(self) -> Source:
        return self.tokens[0].source

    def indentation(self, token: Token) -> int:
        """Of the token's line."""
        return self.source.indentation(token.start)

    def gap(self, place: int) -> Span:
        """What stands between a token and the one before it."""
        return Span(self.source, self.tokens[place - 1].end if place else 0, self.tokens[place].start)

    @cached_property
    def starts_line(self) -> list[bool]:
        find, ends = self.source.text.find, [0, *[token.end for token in self.tokens]]
        return [find("\n", end, each.start) >= 0 for end, each in zip(ends, self.tokens, strict=False)]

    def kind_before(self, place: int) -> str:
        return self.tokens[place - 1].type if place else ""

    def point(self, place: int) -> Span:
        """Where a token that is missing before this one belongs: on an empty line, or with its neighbour."""
        gap = self.gap(place)
        offset = gap.start
        if self.kind_before(place) in ("", *BEFORE_STATEMENT) and self.tokens[place].type != "<end>":
            offset = self.empty_line(place) or gap.end
        return Span(self.source, offset, offset)

    def empty_line(self, place: int) -> int | None:
        """The end of one that stands right before a token's line."""
        gap, found = self.gap(place), None
        offset = gap.start - 1
        for number, line in enumerate(gap.text.split("\n")[:-1]):
            offset += len(line) + 1
            if number and not line.strip():
                found = offset
        return found

    def made_up(self, kinds: list[str], place: int, replacing: bool = False) -> tuple[Token, ...]:
        offset = self.tokens[place].start if replacing else self.point(place).start
        return tuple(Token(kind, _WORDS.get(kind, kind), self.source, offset, offset) for kind in kinds)

    def around(self, start: int, stop: int) -> Span:
        """These tokens or, if there are none, the place between their neighbours."""
        return self.tokens[start].span.to(self.tokens[stop - 1].span) if stop > start else self.point(start)


def removal(span: Span) -> Edit:
    """With the blanks that it would leave over, and with its line if that has no more."""
    text = span.source.text
    before = text[span.start - span.column + 1 : span.start]
    after = re.compile(r"[ \t]*").match(text, span.end)
    assert after
    ends_line = text.startswith("\n", after.end())
    start, end = span.start - len(before) + len(before.rstrip()), span.end
    if not before.strip():
        start, end = (max(start - 1, 0), after.end()) if ends_line else (span.start, after.end())
    elif span.text[-1:].isspace() and not ends_line:
        start = span.start
    return Edit(Span(span.source, start, end), "")
