"""Diagnostics, and finding one's way in a program."""

from urllib.parse import unquote, urlparse

from editor.editing import Client, Tab
from lsprotocol import types as lsp
from syntax.front_end import EVERY_RULE, ROOT, text_of

from miniloglan.base import limits

PI1 = text_of(ROOT / "samples/pi1.ml")
SHAPES = text_of(EVERY_RULE[1])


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
    assert (tab.hover("true"), tab.definition("true"), tab.format()) == (None,) * 3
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
    assert other.definition("x :=").uri == other.name.uri
    other.type("A: class var x: real; begin print(x) end;")
    assert not tab.receive().diagnostics
    other.close()
    assert len(tab.receive().diagnostics) == 1
    part.write_text(other.text)
    tab.client.tell(tab.client.text_document_did_save, lsp.DidSaveTextDocumentParams(tab.name))
    assert not tab.receive().diagnostics


def test_an_included_file_that_was_never_saved(open_tab):
    tab = open_tab('program p; var n: integer; begin\n#include "steps.inc"\nwriteln(n) end', "p.log")
    assert "cannot read" in tab.diagnostics[0].message
    steps = open_tab("n := 1; m := 2", "steps.inc")
    assert [each.range for each in steps.diagnostics] == [steps.range("m")]
    assert steps.definition("n :=") == lsp.Location(tab.name.uri, tab.range("n: integer"))
    assert "n" in steps.offers("n := 1; n := |")
    steps.type("n := 1")
    while tab.receive().diagnostics:
        pass


def test_untitled_buffers(open_tab):
    told = open_tab("block var x: real; begin x := 1; write(x) end", "untitled:Untitled-1", "loglan82")
    assert (told.diagnostics, told.definition("x :=").uri) == ([], "untitled:Untitled-1")
    assert told.format()[0].new_text.startswith("block\n  var x: real;")
    assert open_tab(told.text, "untitled:Untitled-2", "miniloglan").diagnostics
    assert not open_tab("program p; begin writeln(1) end", "untitled:Untitled-3", "plaintext").diagnostics
    assert not open_tab("M: block begin print(1) end", "untitled:Untitled-4", "plaintext").diagnostics


def test_a_text_with_errors_is_still_served(open_tab):
    tab = open_tab(PI1.replace("x := 3", "x := 3 +; if x").replace("C: B class", "C: B class var : ;"))
    assert {each.severity.name for each in tab.diagnostics} == {"Error"}
    assert tab.definition("x := y").range == tab.range("x: real;\n  begin")
    assert "- display register 4" in tab.hover("x; print(y)")
    assert names(tab.outline()) == [("M", ["x", ("A", ["x"]), ("1", ["y", "B", ("3", ["y", "C"])])])]


def test_warnings_have_their_names(open_tab):
    (warning,) = open_tab("block var x: real; begin end").diagnostics
    assert (warning.code, list(warning.tags)) == ("unused", [lsp.DiagnosticTag.Unnecessary])


def test_fixes(open_tab):
    text = "program p; var n: integer;\r\nbegin\r\n  n = 1;\r\n  if n != 2 then\r\n    writeln(n)\r\nend"
    tab = open_tab(text, "a.log")
    one, every = tab.fixes("n = 1")
    assert (one.title, one.kind, one.diagnostics[0].range) == ("Write `:=`", "quickfix", tab.range("= 1"))
    assert tab.after(one.edit) == text.replace("n = 1", "n := 1")
    assert tab.after(every.edit).endswith("n := 1;\r\n  if n =/= 2 then\r\n    writeln(n)\r\n  fi\r\nend")
    assert not tab.fixes("program")
    assert [each.edit for each in tab.fixes("program", ["source.fixAll"])] == [every.edit]


def test_semantic_tokens(open_tab, client):
    text = """program p; (* two
    żółte lines *) const c = 'a'; unit A: class(type T; n: real); end A; signal s;
    begin if abs(1) > intsize then kill(new A(A, c)) ? end"""
    tab, legend = open_tab(text, "a.log"), client.offers.semantic_tokens_provider.legend
    data = tab.ask(lsp.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL, lsp.SemanticTokensParams(tab.name)).data
    line, column, found = 0, 0, []
    for down, right, length, type, marks in zip(*[iter(data)] * 5, strict=True):
        line, column = line + down, right + column * (not down)
        marked = [name for bit, name in enumerate(legend.token_modifiers) if marks >> bit & 1]
        word = text.split("\n")[line][column : column + length]
        found.append(" ".join([word, legend.token_types[type], *marked]))
    assert [each for each in found if "keyword" not in each] == [
        *("(* two comment", "    żółte lines *) comment", "c variable declaration readonly", "'a' string"),
        *("A class declaration", "T typeParameter declaration", "n parameter declaration", "A class"),
        *("s event declaration", "abs function defaultLibrary", "1 number"),
        *("intsize variable readonly defaultLibrary", "A class", "A class", "c variable readonly"),
    ]
    assert {"program keyword", "kill keyword"} <= set(found)


def test_the_hierarchy_of_prefixes(open_tab):
    def around(tab, item):
        up = tab.ask(lsp.TYPE_HIERARCHY_SUPERTYPES, lsp.TypeHierarchySupertypesParams(item))
        return list(up), list(tab.ask(lsp.TYPE_HIERARCHY_SUBTYPES, lsp.TypeHierarchySubtypesParams(item)))

    def item_at(tab, text):
        request = lsp.TypeHierarchyPrepareParams(tab.name, tab.at(text))
        return tab.ask(lsp.TEXT_DOCUMENT_PREPARE_TYPE_HIERARCHY, request)[0]

    tab = open_tab(PI1)
    assert [[each.name for each in side] for side in around(tab, item_at(tab, "A: class"))] == [
        [],
        ["1", "3"],
    ]
    (prefix,), below = around(tab, item_at(tab, "C: B"))
    assert (prefix.selection_range, below) == (tab.range("B: class"), [])
    tab = open_tab('block #include "simulation" begin pref Simulation block begin end end', "a.log")
    (simset,), (block,) = around(tab, item_at(tab, "Simulation block"))
    assert (simset.name.lower(), block.uri) == ("simset", tab.name.uri)
    assert [each.name.lower() for each in around(tab, simset)[1]] == ["simulation"]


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
