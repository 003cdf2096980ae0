"""Between spans and the protocol's places, which count from 0 and in the units that the client chose.

pygls has conversions of its own, but they take a form feed for a line end, and old sources have form feeds.
"""

import os
from collections.abc import Callable, Iterable
from functools import cache
from pathlib import Path

from lsprotocol import types as lsp

from miniloglan.base.diagnostics import Edit
from miniloglan.base.source import Source, Span
from miniloglan.editor.workspace import Buffer, Workspace
from miniloglan.syntax.decoding import saved_like


class Positions:
    """For one request, which is about the buffer `home`. `units` measures a text."""

    def __init__(self, home: Buffer, workspace: Workspace, units: Callable[[str], int]) -> None:
        self.units = units
        buffers = {each.real_path: each for each in workspace.buffers.values()}
        self._buffer = cache(lambda path: home if path == home.path else buffers.get(os.path.realpath(path)))

    def offset(self, source: Source, position: lsp.Position) -> int:
        """A place beyond the end of its line, or of the text, means that end."""
        start = source.offset(position.line + 1, 1)
        if start is None:
            return len(source.text)
        line = source.lines[position.line]
        units = self._mark(source) if position.line == 0 else 0
        for column, character in enumerate(line):
            if units >= position.character:
                return start + column
            units += self.units(character)
        return start + len(line)

    def position(self, source: Source, offset: int) -> tuple[int, int]:
        line, column = source.position(offset)
        before = source.lines[line - 1][: column - 1]
        mark = self._mark(source) if line == 1 else 0
        return line - 1, mark + (len(before) if before.isascii() else self.units(before))

    def range(self, span: Span) -> lsp.Range:
        return lsp.Range(*[lsp.Position(*self.position(span.source, at)) for at in (span.start, span.end)])

    def uri(self, source: Source) -> str:
        buffer = self._buffer(source.path)
        return buffer.uri if buffer else Path(source.path).resolve().as_uri()

    def location(self, span: Span) -> lsp.Location:
        return lsp.Location(self.uri(span.source), self.range(span))

    def changes(self, edits: Iterable[Edit]) -> lsp.WorkspaceEdit:
        by_file: dict[str, list[lsp.TextEdit]] = {}
        for edit in edits:
            buffer = self._buffer(edit.span.source.path)
            text = saved_like(edit.text, buffer.text).removeprefix("\ufeff") if buffer else edit.text
            change = lsp.TextEdit(self.range(edit.span), text)
            by_file.setdefault(self.uri(edit.span.source), []).append(change)
        return lsp.WorkspaceEdit(by_file)

    def _mark(self, source: Source) -> int:
        """The source has lost the byte-order mark, which some clients send and count."""
        buffer = self._buffer(source.path)
        return self.units("\ufeff") if buffer and buffer.text.startswith("\ufeff") else 0
