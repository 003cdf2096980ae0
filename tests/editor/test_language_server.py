"""`loglan lsp` as a process, driven by pygls's client over standard input and output.

Places are given by the text at them: `at("x :=")` is where that text first stands.
"""

import asyncio
import subprocess
import sys
from itertools import count
from urllib.parse import unquote, urlparse

import pytest
from lsprotocol import types as lsp
from pygls.lsp.client import LanguageClient
from syntax.front_end import EVERY_RULE, ROOT, text_of

from miniloglan.base import limits

COMMAND = [sys.executable, "-m", "miniloglan", "lsp"]
PI1 = text_of(ROOT / "samples/pi1.ml")
SHAPES = text_of(EVERY_RULE[1])


class Client(LanguageClient):
    def __init__(self, unit="utf-16"):
        super().__init__("test", "1")
        self.unit = unit
        self.loop = asyncio.new_event_loop()
        self.published = asyncio.Queue()
        self.complaints = []
        self.status = None
        self.feature(lsp.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)(lambda note: self.published.put_nowait(note))
        self.feature(lsp.WINDOW_SHOW_MESSAGE)(lambda note: self.complaints.append(note.message))
        self.wait(self.start_io(*COMMAND))
        wishes = lsp.ClientCapabilities(general=lsp.GeneralClientCapabilities(position_encodings=[unit]))
        self.offers = self.wait(self.initialize_async(lsp.InitializeParams(wishes))).capabilities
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

    def __init__(self, client, path, text):
        self.client, self.text, self.versions = client, text, count(2)
        self.name = lsp.TextDocumentIdentifier(path.as_uri())
        item = lsp.TextDocumentItem(self.name.uri, "loglan", 1, text)
        client.tell(client.text_document_did_open, lsp.DidOpenTextDocumentParams(item))
        self.receive()

    def receive(self):
        note = self.client.wait(self.client.published.get())
        assert note.uri == self.name.uri
        self.diagnostics = list(note.diagnostics)
        return note

    def type(self, text):
        self.text = text
        name = lsp.VersionedTextDocumentIdentifier(next(self.versions), self.name.uri)
        note = lsp.DidChangeTextDocumentParams(name, [lsp.TextDocumentContentChangeWholeDocument(text)])
        self.client.tell(self.client.text_document_did_change, note)

    def close(self):
        self.client.tell(self.client.text_document_did_close, lsp.DidCloseTextDocumentParams(self.name))
        self.receive()

    def at(self, text):
        *lines, last = self.text[: self.text.index(text)].split("\n")
        width = {"utf-8": 1, "utf-16": 2, "utf-32": 4}[self.client.unit]
        return lsp.Position(len(lines), len(last.encode(self.client.unit + "-le" * (width > 1))) // width)

    def range(self, text, length=1):
        start = self.at(text)
        return lsp.Range(start, lsp.Position(start.line, start.character + length))

    def definition(self, text):
        request = lsp.DefinitionParams(self.name, self.at(text))
        return self.client.wait(self.client.text_document_definition_async(request))

    def references(self, text, declaration=True):
        request = lsp.ReferenceParams(lsp.ReferenceContext(declaration), self.name, self.at(text))
        found = self.client.wait(self.client.text_document_references_async(request))
        return [location.range.start for location in found]

    def hover(self, text):
        request = lsp.HoverParams(self.name, self.at(text))
        found = self.client.wait(self.client.text_document_hover_async(request))
        return found and found.contents.value.splitlines()

    def outline(self):
        request = lsp.DocumentSymbolParams(self.name)
        return self.client.wait(self.client.text_document_document_symbol_async(request))

    def format(self):
        request = lsp.DocumentFormattingParams(self.name, lsp.FormattingOptions(8, False))
        return self.client.wait(self.client.text_document_formatting_async(request))


@pytest.fixture(scope="module")
def client():
    client = Client()
    yield client
    client.leave()


@pytest.fixture
def open_tab(client, tmp_path):
    tabs = []

    def open_tab(text, name="mój program.ml"):
        tabs.append(Tab(client, tmp_path / name, text))
        return tabs[-1]

    yield open_tab
    for tab in tabs:
        tab.close()
        assert tab.diagnostics == []


def test_what_the_server_offers(client):
    for feature in ("definition", "references", "hover", "document_symbol", "document_formatting"):
        assert getattr(client.offers, f"{feature}_provider")


def test_diagnostics_follow_the_typing(open_tab):
    tab = open_tab("block var total: integer; begin total := 1; print(total) end")
    assert tab.diagnostics == []
    tab.type("block var total: integer; begin totl := 1; total := true end")
    assert tab.receive().version == 2
    unknown, mismatch = tab.diagnostics
    assert unknown.range == tab.range("totl", 4)
    assert unknown.message == "`totl` is not declared\nhelp: did you mean `total`?"
    assert (mismatch.range, mismatch.severity) == (tab.range("true", 4), lsp.DiagnosticSeverity.Error)
    tab.type("block begin if true then end")
    tab.receive()
    assert tab.diagnostics[0].related_information[0].location.range == tab.range("if", 2)
    assert (tab.hover("true"), tab.definition("true"), tab.outline(), tab.format()) == (None,) * 4
    tab.type("block var x, x: real; begin read(x); print(x) end")
    assert [each.severity for each in tab.receive().diagnostics] == [lsp.DiagnosticSeverity.Warning]


def test_the_warning_about_quasi_static_scoping(open_tab):
    tab = open_tab(PI1)
    (warning,) = tab.diagnostics
    assert (warning.range, warning.severity) == (tab.range("B class"), lsp.DiagnosticSeverity.Warning)
    assert "quasi-static" in warning.message


def test_a_request_sees_the_text_that_was_just_typed(open_tab):
    tab = open_tab("")
    tab.type("block var x: real; begin x := 1 end")
    assert tab.definition("x :=").range == tab.range("x: real")
    assert tab.receive().version == 2


def test_definition_goes_through_prefixes(open_tab):
    tab = open_tab(PI1)
    in_a = tab.range("x: real;\n  begin\n    x := 3")
    assert tab.definition("x := y").range == tab.definition("x; print(y)").range == in_a
    assert tab.definition("B class").range == tab.range("B: class")
    assert tab.definition("y; print(x)").range == tab.range("y: real;\n    B")
    assert tab.definition("y := x").range == tab.range("y: real;\n      C")
    assert tab.definition("begin") is None


def test_references(open_tab):
    tab = open_tab(PI1)
    uses = [tab.at(text) for text in ("x := 3", "x := y", "x);", "x; print(y)")]
    assert tab.references("x := y", declaration=False) == uses
    assert tab.references("x := 3") == [tab.at("x: real;\n  begin"), *uses]
    assert tab.references("x: real") == [tab.at("x: real")]


def test_hover_gives_the_declaration_the_minmod_and_the_register(open_tab):
    tab = open_tab(PI1)
    start = ["```loglan", "var x: real", "```", "", "- variable of `M.A`"]
    assert tab.hover("x := y") == [
        *start,
        "- minmod `M.1`, at level 2, through its prefix `A`",
        "- display register 2",
    ]
    assert tab.hover("x; print(y)") == [
        *start,
        "- minmod `M.1.3`, at level 3, through its prefix `A`",
        "- display register 4",
    ]
    assert tab.hover("C: B")[1] == "C: B class"


def test_names_of_loglan82(open_tab):
    tab = open_tab(SHAPES, "SHAPES.LOG")
    assert {each.severity for each in tab.diagnostics} == {lsp.DiagnosticSeverity.Warning}
    assert tab.definition("side + abs").range == tab.range("side: real", 4)
    assert "no minmod" in tab.hover("side + abs")[-1]
    assert tab.references("secret;") == [tab.at("secret,"), tab.at("secret;")]
    assert tab.references("level: integer") == [tab.at("level: integer"), tab.at("level;")]
    assert tab.hover("full(1")[1] == "signal full(level: integer; output reply: integer)"
    assert tab.hover("Square(4")[1] == "unit Square: Shape class(side: real)"
    assert tab.hover("size);")[1] == "const size = 3"
    assert tab.hover("n)\n")[1] == "inout n: integer"
    assert tab.hover("result := side")[1] == "result: real"
    assert tab.hover("numerror") == ["`numerror` is a system signal."]
    assert tab.definition("numerror") is None


def test_a_standard_constant_and_a_type_after_a_dot(open_tab):
    tab = open_tab(
        "program p; unit A: class; unit Node: class; end end unit q: procedure(type T; n: integer); end\n"
        "var o: A; begin call q(arrayof o.Node, intsize) end",
        "a.log",
    )
    assert tab.hover("intsize") == ["`const intsize = 4` is a standard constant."]
    assert tab.definition("intsize") is None
    assert tab.hover("Node,")[1] == "unit Node: class"


def names(symbols):
    return [(each.name, names(each.children)) if each.children else each.name for each in symbols]


def test_outline(open_tab):
    (main,) = open_tab(PI1).outline()
    assert names([main]) == [("M", ["x", ("A", ["x"]), ("1", ["y", "B", ("3", ["y", "C"])])])]
    assert [each.kind.name for each in main.children] == ["Variable", "Class", "Namespace"]
    assert (main.children[1].range.start.line, main.children[1].range.end.line) == (3, 8)


def test_the_deepest_program_has_an_outline(open_tab):
    symbols = open_tab("block begin " * limits.NESTING + "end " * limits.NESTING).outline()
    assert str(names(symbols)).count("block") == limits.NESTING


def test_formatting(open_tab):
    (edit,) = open_tab("BLOCK var x:real;\r\nbegin end").format()
    assert edit.new_text == "block\r\n  var x: real;\r\nbegin\r\nend\r\n"
    assert edit.range == lsp.Range(lsp.Position(0, 0), lsp.Position(2, 0))
    assert not open_tab(edit.new_text, "tidy.ml").format()


def test_included_files(open_tab, tmp_path):
    part = tmp_path / "część.ml"
    part.write_text("A: class var x: real; begin x := outer end;")
    tab = open_tab('block include "część.ml"; begin A block begin x := 2 end end')
    found = tab.definition("x := 2")
    assert (unquote(urlparse(found.uri).path), found.range.start) == (str(part), lsp.Position(0, 13))
    (error,) = tab.diagnostics
    assert error.range.start == tab.at("include")
    assert error.related_information[0].location.range.start == lsp.Position(0, 33)
    other = open_tab(text_of(part), part.name)
    assert (other.diagnostics, names(other.outline())) == ([], [("A", ["x"])])
    part.write_text("A: class var x: real; begin end;")
    tab.client.tell(tab.client.text_document_did_save, lsp.DidSaveTextDocumentParams(other.name))
    assert not tab.receive().diagnostics


def assert_places_are_right(client, path):
    tab = Tab(client, path, "\ufeffblock (* 😀ż *) var x: real;\f\r\nbegin\t(* 😀漢 *) x := y end")
    assert tab.diagnostics[0].range == tab.range("y end")
    assert tab.definition("x :=").range == tab.range("x: real")
    assert tab.references("x: real") == [tab.at("x: real"), tab.at("x :=")]
    tab.close()


def test_places_in_utf16(client, tmp_path):
    assert_places_are_right(client, tmp_path / "a.ml")


def test_places_in_utf8(tmp_path):
    client = Client("utf-8")
    try:
        assert_places_are_right(client, tmp_path / "a.ml")
    finally:
        client.leave()


def test_the_server_ends_with_its_input():
    ended = subprocess.run([*COMMAND, "--stdio"], input=b"", capture_output=True, timeout=120)
    assert (ended.returncode, ended.stdout, ended.stderr) == (1, b"", b"")
