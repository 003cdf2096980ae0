"""The trees of units, kept in memory from one version of a text to the next, as an editor sends them.

A unit that an edit has left alone is neither scanned nor parsed again. Its spans are moved into the new text,
so the tree of the version before is spent.
"""

import re
from bisect import bisect_left
from contextlib import suppress

from attrs import Factory, define

from miniloglan.base.diagnostics import Refused
from miniloglan.base.dialect import Dialect
from miniloglan.base.source import NOWHERE, Source, Span
from miniloglan.syntax import tree
from miniloglan.syntax.tokens import Token, tokens_of

_FIRST_WORD, _SEMICOLON = re.compile(r"[^\s:(]+"), re.compile(r"\s*;")


def changed(old: str, new: str) -> tuple[int, int, int]:
    """Where two texts begin to differ, and where they cease to in the old and in the new."""
    most = min(len(old), len(new))
    start = bisect_left(range(1, most + 1), True, key=lambda size: not new.startswith(old[:size]))
    same = bisect_left(range(1, most - start + 1), True, key=lambda size: not new.endswith(old[-size:]))
    return start, len(old) - same, len(new) - same


@define(eq=False)
class Kept:
    """`_spans` has all those in each tree."""

    _files: dict[tuple[str, Dialect], tuple[str, list[tree.Module]]] = Factory(dict)
    _spans: dict[tree.Module, list[Span]] = Factory(dict)
    _earlier: "Kept | None" = None

    def successor(self) -> "Kept":
        """For the next version. What that does not take is let go."""
        self._earlier = None
        return Kept(earlier=self)

    def take(self, source: Source, dialect: Dialect) -> dict[int, tree.Module]:
        """By their offsets. A file that is included twice gets them once, as a node stands in one place."""
        if not self._earlier:
            return {}
        text, units = self._earlier._files.pop((source.path, dialect), ("", []))
        start, old_stop, new_stop = changed(text, source.text)
        taken = {}
        for unit in units:
            shift = 0 if unit.span.end < start else new_stop - old_stop
            is_whole = unit.span.end < start or old_stop < unit.span.start
            if is_whole and _SEMICOLON.match(source.text, unit.span.end + shift):
                self._spans[unit] = self._earlier._spans[unit]
                _move(self._spans[unit], source, shift)
                taken[unit.span.start] = unit
        return taken

    def put(self, source: Source, dialect: Dialect, units: dict[int, tree.Module]) -> None:
        self._files[source.path, dialect] = source.text, [units[start] for start in sorted(units)]
        for unit in units.values() - self._spans.keys():
            nodes = list(tree.walk(unit))
            spans = [node.span for node in nodes] + [n.keyword for n in nodes if isinstance(n, tree.Module)]
            self._spans[unit] = list({id(span): span for span in spans if span is not NOWHERE}.values())


def _move(spans: list[Span], source: Source, shift: int) -> None:
    for span in spans:
        span.source = source
    for span in spans if shift else ():
        span.start += shift
        span.end += shift


def tokens_around(
    units: dict[int, tree.Module], source: Source, dialect: Dialect, is_damaged: bool = False
) -> tuple[list[Token], list[Span]]:
    """As `tokens_of`, but each unit is one `<parsed>` token, and comments are left out.

    Where a comment or a string now runs into one of them, the whole text is scanned after all.
    """
    parts, done = [], 0
    for start, unit in units.items():
        word = _FIRST_WORD.match(source.text, start)
        assert word
        parts += [source.text[done:start], word[0].ljust(unit.span.end - start, "\n")]
        done = unit.span.end
    with suppress(Refused):
        tokens = units and tokens_of(Source("", "".join(parts) + source.text[done:]), dialect, is_damaged)[0]
        if tokens and units.keys() <= {token.start for token in tokens}:
            for token in tokens:
                token.source = source
                if token.start in units:
                    token.type, token.end = "<parsed>", units[token.start].span.end
            return tokens, []
    return tokens_of(source, dialect, is_damaged)
