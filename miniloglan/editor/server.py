"""The language server: it keeps the open texts, sends their diagnostics, and hands requests to `Answers`."""

import asyncio
import gc
import logging
import os
import sys
from collections.abc import Callable
from typing import Any
from urllib.parse import unquote, urlsplit

from lsprotocol import types as lsp
from pygls.exceptions import JsonRpcException
from pygls.lsp.server import LanguageServer
from pygls.uris import to_fs_path

from miniloglan import __version__
from miniloglan.base.host import collector_paused, deep_recursion
from miniloglan.editor import colours
from miniloglan.editor.abilities import Abilities
from miniloglan.editor.answers import APPLY, Answers
from miniloglan.editor.document import Document
from miniloglan.editor.lifecycle import Lifecycle
from miniloglan.editor.positions import Positions
from miniloglan.editor.rename import CannotRename
from miniloglan.editor.workspace import Buffer, Workspace

# Seconds. What has come in meanwhile goes first: more keys, or a request for completion.
_PAUSE = 0.004
# Each check leaves the one before as garbage. It goes once the keys rest, or else after many checks.
_REST, _OBJECTS = 0.25, 2_000_000
# The method that answers each request, and the options with which it is offered.
_REQUESTS: dict[str, tuple[Callable[[Answers, Any], Any], object]] = {
    lsp.TEXT_DOCUMENT_DEFINITION: (Answers.definition, None),
    lsp.TEXT_DOCUMENT_REFERENCES: (Answers.references, None),
    lsp.TEXT_DOCUMENT_HOVER: (Answers.hover, None),
    lsp.TEXT_DOCUMENT_DOCUMENT_SYMBOL: (Answers.outline, None),
    lsp.TEXT_DOCUMENT_FORMATTING: (Answers.formatting, None),
    lsp.TEXT_DOCUMENT_COMPLETION: (Answers.completion, lsp.CompletionOptions(["."])),
    lsp.TEXT_DOCUMENT_SIGNATURE_HELP: (Answers.signature_help, lsp.SignatureHelpOptions(["(", ","])),
    lsp.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL: (
        Answers.semantic_tokens,
        lsp.SemanticTokensLegend(colours.TYPES, colours.MODIFIERS),
    ),
    lsp.TEXT_DOCUMENT_CODE_ACTION: (Answers.fixes, None),
    lsp.TEXT_DOCUMENT_PREPARE_RENAME: (Answers.prepare_rename, None),
    lsp.TEXT_DOCUMENT_RENAME: (Answers.rename, None),
    lsp.TEXT_DOCUMENT_PREPARE_TYPE_HIERARCHY: (Answers.hierarchy, None),
    lsp.TYPE_HIERARCHY_SUPERTYPES: (Answers.prefixes, None),
    lsp.TYPE_HIERARCHY_SUBTYPES: (Answers.prefixed, None),
}


class Server(LanguageServer):
    def __init__(self) -> None:
        # Whole texts, because pygls applies a partial change on the wrong line after a form feed.
        super().__init__("loglan", __version__, lsp.TextDocumentSyncKind.Full, protocol_cls=Lifecycle)
        self.texts = Workspace()
        self.check: asyncio.TimerHandle | None = None
        self._published: dict[str, tuple[int | None, Document, Document]] = {}

    def answers(self, uri: str) -> Answers:
        buffer = self.texts.buffers[uri]
        positions = Positions(buffer, self.texts, self.workspace.position_codec.client_num_units)
        return Answers(self.texts, buffer, positions, Abilities(self.client_capabilities))

    def publish(self, first: str) -> None:
        """For each open text whose diagnostics may have changed, as by an edit in a file that it includes."""
        self._published = {uri: state for uri, state in self._published.items() if uri in self.texts.buffers}
        for uri in sorted(self.texts.buffers, key=lambda each: each != first):
            own, version = self.texts.document(uri), self.texts.buffers[uri].version
            state = version, own, own if own.is_part else self.texts.view(uri).document
            if self._published.get(uri) != state:
                found = lsp.PublishDiagnosticsParams(uri, self.answers(uri).diagnostics(), version)
                self.text_document_publish_diagnostics(found)
                self._published[uri] = state

    def check_after_edit(self, uri: str) -> None:
        self.publish(uri)
        self.check = asyncio.get_running_loop().call_later(_REST, gc.collect)

    def cancel_check(self) -> None:
        if self.check:
            self.check.cancel()

    def report_server_error(self, error: Exception, source: Any) -> None:
        """The answer to a request says all, so only a fault of ours is shown as well."""
        if not isinstance(error, JsonRpcException) or error.code == lsp.ErrorCodes.InternalError:
            super().report_server_error(error, source)


def _opened(server: Server, request: lsp.DidOpenTextDocumentParams) -> None:
    """A text that is in no file looks for its includes in the project's folder."""
    item = request.text_document
    file = to_fs_path(item.uri) if item.uri.startswith("file:") else None
    name = os.path.basename(unquote(urlsplit(item.uri).path))
    path = file or os.path.join(server.workspace.root_path or "", name)
    server.texts.open(Buffer(item.uri, path, bool(file), item.language_id, item.text, item.version))
    server.publish(item.uri)


def _changed(server: Server, request: lsp.DidChangeTextDocumentParams) -> None:
    uri, version = request.text_document.uri, request.text_document.version
    for change in request.content_changes:
        server.texts.change(uri, change.text, version)
    server.cancel_check()
    server.check = asyncio.get_running_loop().call_later(_PAUSE, server.check_after_edit, uri)


def _saved(server: Server, request: lsp.DidSaveTextDocumentParams) -> None:
    server.publish(request.text_document.uri)


def _closed(server: Server, request: lsp.DidCloseTextDocumentParams) -> None:
    server.texts.close(uri := request.text_document.uri)
    server.text_document_publish_diagnostics(lsp.PublishDiagnosticsParams(uri, []))
    server.publish(uri)


def _handler(answer: Callable[[Answers, Any], Any]) -> Callable[[Server, Any], Any]:
    def handle(server: Server, request: Any) -> Any:
        """Nothing is known of a text that the client has not opened."""
        item = getattr(request, "item", None)
        uri = (item.data or {}).get("uri") if item else request.text_document.uri
        if uri not in server.texts.buffers:
            return None
        try:
            with deep_recursion():
                return answer(server.answers(uri), request)
        except CannotRename as refusal:
            raise JsonRpcException(str(refusal), lsp.LSPErrorCodes.RequestFailed) from None

    return handle


def _apply(server: Server, edit: lsp.WorkspaceEdit) -> None:
    """For a client that takes a fix only as a command."""
    server.workspace_apply_edit(lsp.ApplyWorkspaceEditParams(edit))


def serve() -> int:
    """Runs until the client leaves. The protocol asks for status 1 if it did so without `shutdown`."""
    logging.getLogger("pygls").setLevel(logging.CRITICAL)  # it logs a traceback for each refusal
    server = Server()
    server.feature(lsp.TEXT_DOCUMENT_DID_OPEN)(_opened)
    server.feature(lsp.TEXT_DOCUMENT_DID_CHANGE)(_changed)
    server.feature(lsp.TEXT_DOCUMENT_DID_SAVE)(_saved)
    server.feature(lsp.TEXT_DOCUMENT_DID_CLOSE)(_closed)
    server.feature(lsp.SHUTDOWN)(lambda request: server.cancel_check())
    for method, (answer, options) in _REQUESTS.items():
        server.feature(method, options)(_handler(answer))
    server.command(APPLY)(_apply)
    gc.freeze()
    # pygls closes its output at the end, and standard output has to outlive that.
    with open(sys.stdout.fileno(), "wb", closefd=False) as output, collector_paused(_OBJECTS):
        server.start_io(stdout=output)
    assert isinstance(server.protocol, Lifecycle)
    return 0 if server.protocol.was_shut_down else 1
