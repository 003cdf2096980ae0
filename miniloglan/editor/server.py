"""The language server: each request of the protocol, answered from a `Document`."""

import asyncio
import sys
from contextlib import suppress

from lsprotocol import types as lsp
from pygls.lsp.server import LanguageServer

from miniloglan import __version__
from miniloglan.base.diagnostics import Diagnostic, Refused, visible
from miniloglan.base.source import NOWHERE
from miniloglan.editor import outline
from miniloglan.editor.document import Document, Occurrence
from miniloglan.editor.hover import hover
from miniloglan.editor.positions import Positions
from miniloglan.syntax.decoding import saved_like
from miniloglan.syntax.formatter import reformat
from miniloglan.syntax.parser import is_part

# A text is checked once typing has paused for this many seconds.
_PAUSE = 0.15


class Server(LanguageServer):
    def __init__(self) -> None:
        # Whole texts, because pygls applies a partial change on the wrong line after a form feed.
        super().__init__("loglan", __version__, lsp.TextDocumentSyncKind.Full)
        self.documents: dict[str, Document] = {}
        self.was_shut_down = False

    def read(self, uri: str) -> tuple[Document, Positions]:
        """The text as it is now. One that the client has not opened is taken for empty."""
        opened = self.workspace.get_text_document(uri)
        text = opened.source if opened.version is not None else ""
        if uri not in self.documents or self.documents[uri].text != text:
            self.documents[uri] = Document(text, opened.path)
        return self.documents[uri], Positions(uri, self.documents[uri], self.workspace.position_codec)

    def name_at(self, uri: str, position: lsp.Position) -> tuple[Occurrence | None, Document, Positions]:
        document, positions = self.read(uri)
        return document.name_at(positions.offset(position)), document, positions

    def version_of(self, uri: str) -> int | None:
        return self.workspace.get_text_document(uri).version

    def publish(self, uri: str) -> None:
        document, positions = self.read(uri)
        found = [_diagnostic(diagnostic, positions) for diagnostic in document.diagnostics]
        self.text_document_publish_diagnostics(lsp.PublishDiagnosticsParams(uri, found, self.version_of(uri)))


def _diagnostic(diagnostic: Diagnostic, positions: Positions) -> lsp.Diagnostic:
    lines = (diagnostic.message, diagnostic.label, diagnostic.help and f"help: {diagnostic.help}")
    return lsp.Diagnostic(
        range=positions.range(diagnostic.span),
        message="\n".join(visible(line) for line in lines if line),
        severity=lsp.DiagnosticSeverity[diagnostic.severity.capitalize()],
        source="loglan",
        related_information=[
            lsp.DiagnosticRelatedInformation(positions.location(label.span), visible(label.text))
            for label in diagnostic.related
            if label.span is not NOWHERE
        ],
    )


def _opened(server: Server, request: lsp.DidOpenTextDocumentParams) -> None:
    server.publish(request.text_document.uri)


async def _changed(server: Server, request: lsp.DidChangeTextDocumentParams) -> None:
    await asyncio.sleep(_PAUSE)
    if server.version_of(request.text_document.uri) == request.text_document.version:
        server.publish(request.text_document.uri)


def _saved(server: Server, request: lsp.DidSaveTextDocumentParams) -> None:
    """Included files are read from the disk, so any of them may have changed."""
    for uri, document in list(server.documents.items()):
        if document.includes_files:
            del server.documents[uri]
            server.publish(uri)


def _closed(server: Server, request: lsp.DidCloseTextDocumentParams) -> None:
    server.documents.pop(request.text_document.uri, None)
    server.text_document_publish_diagnostics(lsp.PublishDiagnosticsParams(request.text_document.uri, []))


def _definition(server: Server, request: lsp.DefinitionParams) -> lsp.Location | None:
    found, _, positions = server.name_at(request.text_document.uri, request.position)
    if found is None or found.declaration.name.span is NOWHERE:
        return None
    return positions.location(found.declaration.name.span)


def _references(server: Server, request: lsp.ReferenceParams) -> list[lsp.Location]:
    found, document, positions = server.name_at(request.text_document.uri, request.position)
    return [
        positions.location(each.name.span)
        for each in (document.references(found.declaration) if found else ())
        if request.context.include_declaration or not each.declares
    ]


def _hover(server: Server, request: lsp.HoverParams) -> lsp.Hover | None:
    found, document, positions = server.name_at(request.text_document.uri, request.position)
    if found is None or document.program is None:
        return None
    text = "\n".join(map(visible, hover(found, document.program).split("\n")))
    return lsp.Hover(lsp.MarkupContent(lsp.MarkupKind.Markdown, text), positions.range(found.name.span))


def _outline(server: Server, request: lsp.DocumentSymbolParams) -> list[lsp.DocumentSymbol] | None:
    document, positions = server.read(request.text_document.uri)
    if (program := document.program) is None:
        return None
    listed = outline.symbols if is_part(program.syntax) else outline.symbols_of
    return listed(program.analysis.main, document.source, program.dialect, positions)


def _formatting(server: Server, request: lsp.DocumentFormattingParams) -> list[lsp.TextEdit] | None:
    document, _ = server.read(request.text_document.uri)
    with suppress(Refused):  # the diagnostics say why
        text = saved_like(reformat(document.text, document.source.path), document.text)
        everything = lsp.Range(lsp.Position(0, 0), lsp.Position(len(document.source.lines), 0))
        return [] if text == document.text else [lsp.TextEdit(everything, text)]
    return None


def _shut_down(server: Server, request: None) -> None:
    server.was_shut_down = True


def serve() -> int:
    """Runs until the client leaves. The protocol asks for status 1 if it did so without `shutdown`."""
    server = Server()
    server.feature(lsp.TEXT_DOCUMENT_DID_OPEN)(_opened)
    server.feature(lsp.TEXT_DOCUMENT_DID_CHANGE)(_changed)
    server.feature(lsp.TEXT_DOCUMENT_DID_SAVE)(_saved)
    server.feature(lsp.TEXT_DOCUMENT_DID_CLOSE)(_closed)
    server.feature(lsp.TEXT_DOCUMENT_DEFINITION)(_definition)
    server.feature(lsp.TEXT_DOCUMENT_REFERENCES)(_references)
    server.feature(lsp.TEXT_DOCUMENT_HOVER)(_hover)
    server.feature(lsp.TEXT_DOCUMENT_DOCUMENT_SYMBOL)(_outline)
    server.feature(lsp.TEXT_DOCUMENT_FORMATTING)(_formatting)
    server.feature(lsp.SHUTDOWN)(_shut_down)
    # pygls closes its output at the end, and standard output has to outlive that.
    with open(sys.stdout.fileno(), "wb", closefd=False) as output:
        server.start_io(stdout=output)
    return 0 if server.was_shut_down else 1
