"""Completion and signature help, in lines that are half typed. A `|` is the cursor."""

import pytest
from lsprotocol import types as lsp

SHAPES = """program p;
  const size = 3;
  signal full(level: integer; output reply: integer);
  var s: Shape, all: arrayof Square, n: integer;
  unit Shape: class(x, y: real);
    close secret;
    const sides = 0;
    var next: Shape, secret: integer;
    unit Corner: class(angle: real); end Corner;
    unit virtual area: function: real; end area;
    unit move: procedure(dx, dy: real);
      var moved: boolean;
    begin
      MOVE
    end move;
  end Shape;
  unit Square: Shape class(side: real);
    var n: real;
  begin
    SQUARE
  end Square;
  unit apply: procedure(function f(t: real): real);
    DECLARE
  begin
    APPLY
  end apply;
begin
  pref Square(1, 2, 3) block begin
    BLOCK
  end;
  MAIN
end p"""
HOLES = ("MOVE", "SQUARE", "DECLARE", "APPLY", "BLOCK", "MAIN")
OF_SHAPE = ["x", "y", "next", "Corner", "area", "move"]


def filled(hole="", text=""):
    source = SHAPES
    for each in HOLES:
        source = source.replace(each, text * (each == hole))
    return source


@pytest.fixture(params=["just typed", "checked since"])
def typing(request, open_tab):
    """The server may answer from the text before the edit, or from the repaired one."""

    def typing(hole, text):
        after = filled(hole, text)
        return open_tab(filled() if request.param == "just typed" else after.replace("|", ""), "a.log"), after

    return typing


@pytest.mark.parametrize(
    ("hole", "text", "wanted"),
    [
        ("MAIN", "s.|", OF_SHAPE),
        ("MAIN", "n := 1 + s.next.ne|xt", OF_SHAPE),
        ("MAIN", "if all(n + 1).|", ["side", "n", *OF_SHAPE]),
        ("MAIN", "writeln(s qua Square.|", ["side", "n", *OF_SHAPE]),
        ("MAIN", "n := 1\n  S . |", OF_SHAPE),
        ("MAIN", "call s.|", OF_SHAPE),
        ("MAIN", "s.new |", ["Corner"]),
        ("MAIN", "while new Shape(1, 2).| do od", OF_SHAPE),
        ("MOVE", "next.|", ["x", "y", "next", "secret", *OF_SHAPE[3:]]),
        ("MAIN", "n.|", []),
        ("MAIN", "n := 1.|", []),
        ("MAIN", "nothing.|", []),
        ("MAIN", "(* s.| *)", []),
        ("MAIN", 'writeln("s.|")', []),
        ("MAIN", "raise |", ["full"]),
        ("MAIN", "s := new |", ["Shape", "Square", "IIUWGRAPH", "MOUSE"]),
        ("DECLARE", "var |", []),
    ],
)
def test_all_that_is_offered(typing, hole, text, wanted):
    tab, after = typing(hole, text)
    assert list(tab.offers(after)) == wanted


@pytest.mark.parametrize(
    ("hole", "text", "present", "absent"),
    [
        ("MOVE", "x := |", "dx dy moved x secret s sqrt if", "side"),
        ("SQUARE", "si|", "side n x sides size", "moved dx"),
        ("BLOCK", "if x > 0 then |", "side x size", "moved"),
        ("MAIN", "|", "size s Shape apply numerror attach", "x side f"),
        ("MAIN", "call |", "s all apply endrun", "n size Shape sqrt if"),
        ("DECLARE", "var k: |", "Shape Square integer arrayof", "s apply if"),
        ("APPLY", "for n := 1 to |", "f n", "t"),
    ],
)
def test_what_scope_shows_the_nearest_first(typing, hole, text, present, absent):
    tab, after = typing(hole, text)
    offered = list(tab.offers(after))
    assert set(present.split()) <= set(offered)
    assert offered.index(present.split()[0]) < offered.index(present.split()[-1])
    assert not set(absent.split()) & set(offered)


def test_a_name_has_the_kind_and_type_of_its_static_meaning(open_tab):
    tab = open_tab(filled(), "a.log")
    assert tab.offers(filled("MAIN", "|"))["n"].detail == "integer"
    offers = tab.offers(filled("SQUARE", "|"))
    assert (offers["n"].detail, offers["move"].detail) == ("real", "procedure(real; real)")
    assert (offers["size"].kind, offers["Corner"].kind) == (lsp.CompletionItemKind.Constant, 7)


def test_a_declaration_that_was_just_typed_counts(open_tab):
    text = filled("APPLY", "fresh.|").replace("(t: real): real);\n", "(t: real): real);\n var fresh: Shape;")
    assert list(open_tab(filled(), "a.log").offers(text)) == OF_SHAPE


def test_a_program_that_has_no_end_yet(open_tab):
    text = "program p; var a: real;\n unit q: procedure(b: real);\n begin\n  if a > 0 then\n   a := |"
    assert list(open_tab("", "a.log").offers(text))[:3] == ["b", "a", "q"]
    assert list(open_tab("", "b.ml").offers("block var a: real; begin print(|"))[:2] == ["a", "abs"]


def test_the_library_offers_only_its_public_names(open_tab):
    offers = open_tab("", "a.log").offers('program p; #include "strings" begin | end')
    assert "read_line" in offers
    assert all(word.isidentifier() for word in offers)


@pytest.mark.parametrize(
    ("hole", "text", "label", "active"),
    [
        ("MAIN", "call s.move(|", "move(dx: real; dy: real)", "dx: real"),
        ("MAIN", "call all(1).move(sqrt(2), all(|)", "move(dx: real; dy: real)", "dy: real"),
        ("MAIN", "s := new Square(1, (2 + 3), |);", "Square(x: real; y: real; side: real)", "side: real"),
        ("MAIN", "pref Shape(1, |", "Shape(x: real; y: real)", "y: real"),
        ("MAIN", "s.new Corner(|", "Corner(angle: real)", "angle: real"),
        ("MAIN", "raise full(1, |", "full(level: integer; output reply: integer)", "output reply: integer"),
        ("MAIN", "call apply(|", "apply(function f(t: real): real)", "function f(t: real): real"),
        ("APPLY", "writeln(1, f(|", "f(t: real): real", "t: real"),
        ("MAIN", 'n := imax("a,b", |', "imax(integer; integer): integer", "integer"),
    ],
)
def test_signature_help(typing, hole, text, label, active):
    tab, after = typing(hole, text)
    found = tab.signature(after)
    (form,) = found.signatures
    assert (form.label, form.label[slice(*form.parameters[found.active_parameter].label)]) == (label, active)


def test_no_signature_outside_a_call(open_tab):
    tab = open_tab(filled(), "a.log")
    for text in "call s.move(1, 2)|", "call s.move(1; n := (|", "all(|":
        assert tab.signature(filled("MAIN", text)) is None
