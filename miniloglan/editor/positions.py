"""Between spans and the protocol's places, which count from 0 and in the units that the client chose.

pygls has conversions of its own, but they take a form feed for a line end, and old sources have form feeds.
"""

from pathlib import Path

from lsprotocol import types as lsp
from pygls.workspace import PositionCodec

from miniloglan.base.source import Source, Span
from miniloglan.editor.document import Document


class Positions:
    def __init__(self, uri: str, document: Document, codec: PositionCodec) -> None:
        self._uri = uri
        self._source = document.source
        self._units = codec.client_num_units
        # The source has lost the byte-order mark, which some clients send and count.
        self._mark = self._units("\ufeff") * document.text.startswith("\ufeff")

    def offset(self, position: lsp.Position) -> int:
        """A place beyond the end of its line, or of the text, means that end."""
        start = self._source.offset(position.line + 1, 1)
        if start is None:
            return len(self._source.text)
        line = self._source.lines[position.line]
        units = self._mark if position.line == 0 else 0
        for column, character in enumerate(line):
            if units >= position.character:
                return start + column
            units += self._units(character)
        return start + len(line)

    def range(self, span: Span) -> lsp.Range:
        return lsp.Range(self._position(span.source, span.start), self._position(span.source, span.end))

    def location(self, span: Span) -> lsp.Location:
        uri = self._uri if span.source is self._source else Path(span.source.path).resolve().as_uri()
        return lsp.Location(uri, self.range(span))

    def _position(self, source: Source, offset: int) -> lsp.Position:
        line, column = source.position(offset)
        before = source.lines[line - 1][: column - 1]
        mark = self._mark if line == 1 and source is self._source else 0
        return lsp.Position(line - 1, mark + (len(before) if before.isascii() else self._units(before)))
