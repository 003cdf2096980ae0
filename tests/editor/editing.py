"""`loglan lsp` as a process, driven by pygls's client over standard input and output.

Places are given by the text at them: `at("x :=")` is where that text first stands.
"""

import asyncio
import sys
from itertools import count
from pathlib import Path

from lsprotocol import types as lsp
from lsprotocol.converters import get_converter
from pygls.lsp.client import LanguageClient

COMMAND = [sys.executable, "-m", "miniloglan", "lsp"]
MODERN = {
    "hover": {"contentFormat": ["markdown", "plaintext"]},
    "publishDiagnostics": {"relatedInformation": True, "tagSupport": {"valueSet": [1]}},
    "documentSymbol": {
        "hierarchicalDocumentSymbolSupport": True,
        "symbolKind": {"valueSet": [*range(1, 27)]},
    },
    "completion": {"completionItemKind": {"valueSet": [*range(1, 26)]}},
    "signatureHelp": {"signatureInformation": {"parameterInformation": {"labelOffsetSupport": True}}},
    "codeAction": {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": ["quickfix", "source"]}}},
    "rename": {"prepareSupport": True},
}


class Client(LanguageClient):
    def __init__(self, unit="utf-16", abilities=MODERN, root=None):
        super().__init__("test", "1")
        self.unit = unit
        self.loop = asyncio.new_event_loop()
        self.published = asyncio.Queue()
        self.unread, self.complaints = [], []
        self.status = None
        self.feature(lsp.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)(lambda note: self.published.put_nowait(note))
        self.feature(lsp.WINDOW_SHOW_MESSAGE)(lambda note: self.complaints.append(note.message))
        self.wait(self.start_io(*COMMAND))
        wishes = {"general": {"positionEncodings": [unit]}, "textDocument": abilities}
        wishes = get_converter().structure(wishes, lsp.ClientCapabilities)
        request = lsp.InitializeParams(wishes, root_uri=root and root.as_uri())
        self.offers = self.wait(self.initialize_async(request)).capabilities
        self.tell(self.initialized, lsp.InitializedParams())

    def wait(self, awaitable):
        return self.loop.run_until_complete(asyncio.wait_for(awaitable, 120))

    def tell(self, method, note):
        async def send():
            method(note)

        self.wait(send())

    async def server_exit(self, server):
        self.status = server.returncode
        self.complaints += (await server.stderr.read()).decode().splitlines()

    def leave(self):
        self.wait(self.shutdown_async(None))
        self.tell(self.exit, None)
        self.wait(self.stop())
        self.loop.close()
        assert (self.status, self.complaints) == (0, []), "\n".join(self.complaints)


class Tab:
    """An open file. `diagnostics` are the last that the server has sent."""

    def __init__(self, client, path, text, language="loglan"):
        self.client, self.text, self.versions = client, text, count(2)
        self.name = lsp.TextDocumentIdentifier(path.as_uri() if isinstance(path, Path) else path)
        item = lsp.TextDocumentItem(self.name.uri, language, 1, text)
        client.tell(client.text_document_did_open, lsp.DidOpenTextDocumentParams(item))
        self.receive()

    def receive(self):
        """The next for this file. Those for others wait their turn."""
        waiting = self.client.unread
        while not any(note.uri == self.name.uri for note in waiting):
            waiting.append(self.client.wait(self.client.published.get()))
        note = waiting.pop([note.uri for note in waiting].index(self.name.uri))
        self.diagnostics = list(note.diagnostics)
        return note

    def type(self, text):
        self.text = text
        name = lsp.VersionedTextDocumentIdentifier(next(self.versions), self.name.uri)
        note = lsp.DidChangeTextDocumentParams(name, [lsp.TextDocumentContentChangeWholeDocument(text)])
        self.client.tell(self.client.text_document_did_change, note)

    def close(self):
        self.client.tell(self.client.text_document_did_close, lsp.DidCloseTextDocumentParams(self.name))
        while self.receive().version is not None:
            pass

    def at(self, text):
        *lines, last = self.text[: self.text.index(text)].split("\n")
        width = {"utf-8": 1, "utf-16": 2, "utf-32": 4}[self.client.unit]
        return lsp.Position(len(lines), len(last.encode(self.client.unit + "-le" * (width > 1))) // width)

    def range(self, text, length=1):
        start = self.at(text)
        return lsp.Range(start, lsp.Position(start.line, start.character + length))

    def definition(self, text):
        request = lsp.DefinitionParams(self.name, self.at(text))
        return self.ask(lsp.TEXT_DOCUMENT_DEFINITION, request)

    def references(self, text, declaration=True):
        request = lsp.ReferenceParams(lsp.ReferenceContext(declaration), self.name, self.at(text))
        found = self.ask(lsp.TEXT_DOCUMENT_REFERENCES, request)
        return [location.range.start for location in found]

    def hover(self, text):
        request = lsp.HoverParams(self.name, self.at(text))
        found = self.ask(lsp.TEXT_DOCUMENT_HOVER, request)
        return found and found.contents.value.splitlines()

    def outline(self):
        request = lsp.DocumentSymbolParams(self.name)
        return self.ask(lsp.TEXT_DOCUMENT_DOCUMENT_SYMBOL, request)

    def format(self):
        request = lsp.DocumentFormattingParams(self.name, lsp.FormattingOptions(8, False))
        return self.ask(lsp.TEXT_DOCUMENT_FORMATTING, request)

    def ask(self, method, request):
        async def send():
            return await self.client.protocol.send_request_async(method, request)

        return self.client.wait(send())

    def type_at_bar(self, text):
        """Types the text without its `|`, and gives the place of that."""
        self.text = text
        cursor = self.at("|")
        self.type(text.replace("|", ""))
        return cursor

    def offers(self, text):
        request = lsp.CompletionParams(self.name, self.type_at_bar(text))
        found = self.ask(lsp.TEXT_DOCUMENT_COMPLETION, request).items
        self.receive()
        return {each.label: each for each in sorted(found, key=lambda each: each.sort_text)}

    def signature(self, text):
        request = lsp.SignatureHelpParams(self.name, self.type_at_bar(text))
        found = self.ask(lsp.TEXT_DOCUMENT_SIGNATURE_HELP, request)
        self.receive()
        return found

    def fixes(self, text, only=None):
        request = lsp.CodeActionParams(self.name, self.range(text), lsp.CodeActionContext([], only))
        return self.ask(lsp.TEXT_DOCUMENT_CODE_ACTION, request)

    def rename(self, text, word):
        return self.ask(lsp.TEXT_DOCUMENT_RENAME, lsp.RenameParams(self.name, self.at(text), word))

    def after(self, edit):
        """Its text with the changes that a `WorkspaceEdit` has for it."""
        lines = self.text.splitlines(keepends=True)

        def offset(place):
            return len("".join(lines[: place.line])) + place.character

        text = self.text
        for each in sorted(edit.changes[self.name.uri], key=lambda each: offset(each.range.start))[::-1]:
            text = text[: offset(each.range.start)] + each.new_text + text[offset(each.range.end) :]
        return text
