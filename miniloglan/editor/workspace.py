"""The open texts, and the document of each. One is made anew when it is asked for after a change."""

import os
from functools import cached_property

from attrs import evolve, frozen

from miniloglan.base.diagnostics import Diagnostic
from miniloglan.base.dialect import LOGLAN82, MINI, Dialect
from miniloglan.base.source import Source
from miniloglan.editor.document import Document

_LANGUAGES = {"loglan82": LOGLAN82, "miniloglan": MINI}


@frozen(slots=False)
class Buffer:
    """One that `is_file` hides the file at its `path`. Any other has a path only for its includes."""

    uri: str
    path: str
    is_file: bool
    language_id: str
    text: str
    version: int | None = None

    @property
    def language(self) -> Dialect | None:
        """A suffix of ours decides, as it does for `loglan run`."""
        suffix = os.path.splitext(self.path)[1].lower()
        by_suffix = [each for each in _LANGUAGES.values() if each.suffix == suffix]
        return by_suffix[0] if by_suffix else _LANGUAGES.get(self.language_id)

    @cached_property
    def real_path(self) -> str:
        return os.path.realpath(self.path) if self.is_file and "\0" not in self.path else ""


@frozen
class View:
    """A buffer's text, as the `source` that it is in a document."""

    document: Document
    source: Source


class Workspace:
    def __init__(self) -> None:
        self.buffers: dict[str, Buffer] = {}
        self._documents: dict[str, Document] = {}

    def open(self, buffer: Buffer) -> None:
        self.close(buffer.uri)
        self.buffers[buffer.uri] = buffer

    def change(self, uri: str, text: str, version: int) -> None:
        if uri in self.buffers:
            self.buffers[uri] = evolve(self.buffers[uri], text=text, version=version)

    def close(self, uri: str) -> None:
        self.buffers.pop(uri, None)
        self._documents.pop(uri, None)

    @property
    def unsaved(self) -> dict[str, str]:
        return {buffer.real_path: buffer.text for buffer in self.buffers.values() if buffer.real_path}

    def document(self, uri: str) -> Document:
        buffer, earlier = self.buffers[uri], self._documents.get(uri)
        if not earlier or earlier.text != buffer.text or earlier.has_stale_includes(self.unsaved):
            self._documents[uri] = Document(buffer.text, buffer.path, buffer.language, self.unsaved, earlier)
        return self._documents[uri]

    def view(self, uri: str, may_lag: bool = False) -> View:
        """A file that an open program includes is seen as a part of that program."""

        def document_of(uri: str) -> Document:
            return (may_lag and self._documents.get(uri)) or self.document(uri)

        for other in map(document_of, [each for each in self.buffers if each != uri]):
            if not other.is_part and (source := other.included.get(self.buffers[uri].real_path)):
                return View(other, source)
        return View(own := document_of(uri), own.source)

    def diagnostics(self, uri: str) -> list[Diagnostic]:
        """A file of statements makes sense only in the program that includes it."""
        document = self.document(uri)
        if document.is_part or (view := self.view(uri)).document is document:
            return document.diagnostics
        return [each for each in view.document.findings if each.span.source is view.source]
