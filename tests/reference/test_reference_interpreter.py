import ast
import gc
import sys
from pathlib import Path

import pytest
from rewriting_helpers import (
    CASES,
    PROGRAMS,
    expected,
    interpreted,
    message,
    report_program,
    shown,
    underlined,
)

import miniloglan
from miniloglan.base.options import SCOPES


@pytest.mark.parametrize("scope", SCOPES)
@pytest.mark.parametrize("case", CASES, ids=lambda path: path.stem)
def test_each_case_prints_its_output(case, scope):
    assert shown(interpreted(miniloglan.load(case), scope=scope)) == expected(case, scope)


def test_pi1_prints_three_things():
    outputs = [interpreted(report_program("pi1"), scope=scope).text.split() for scope in SCOPES]
    assert outputs == [["2.0", "2.0", "3.0"], ["2.0", "2.0", "2.0"], ["2.0", "4.0", "4.0"]]


def test_pi2_loses_u_without_renaming():
    outcome = interpreted(report_program("pi2"), scope="dynamic")
    assert message(outcome).startswith("under dynamic scoping, `u` is free")
    assert underlined(outcome) == "u"


def test_the_reference_shares_no_analysis_with_the_engines():
    shared = {
        "data",
        "diagnostics",
        "dialect",
        "faults",
        "limits",
        "host",
        "options",
        "orders",
        "reference",
        "screen",
        "source",
        "syntax",
        "values",
    }
    imported = {}
    for path in (Path(miniloglan.__file__).parent / "reference").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.ImportFrom):
                assert node.level == 0
                names = [f"{node.module}.{alias.name}" for alias in node.names]
            else:
                names = [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
            for name in names:
                package, _, rest = name.replace(".base.", ".").partition(".")
                if package == "miniloglan":
                    imported.setdefault(rest.partition(".")[0], set()).add(path.name)
    assert imported.pop("program") == {"interface.py"}  # for its annotations
    assert {"syntax", "values"} <= imported.keys() <= shared


def captured(declaration: str, statement: str, captor: str) -> str:
    """K's text is pasted where `captor` is declared."""
    return f"""block {declaration}; K: class begin print("before"); {statement} end K;
    begin block {captor}; begin K block begin end end end"""


MISFITS = [
    ("var x: integer", "x := 1", "x: proc; begin end", "`x` is a procedure", "x"),
    ("var x: integer", "x := 1", "const x = 2", "`x` is a constant", "x"),
    ("var x: integer", "print(x)", "x: class begin end", "`x` is a class", "x"),
    ("var x: real", "x := 1.5", "var x: integer", "this is real and not integer", "1.5"),
    ("var x: integer", "print(x div 2)", "var x: real", "`div` gets real and integer", "x div 2"),
    ("var x: integer", "print(-x)", "var x: string", "this is string and not integer or real", "x"),
    ("var x: integer", "print(x)", "var x: arrayof real", "this is arrayof real", "x"),
    ("var x: integer", "read(x)", "var x: boolean", "this is boolean", "x"),
    ("var x: integer", "for x := 1 to 2 do od", "var x: real", "this is real and not integer", "x"),
    ("var x: boolean", "while x do od", "var x: real", "this is real and not boolean", "x"),
    ("var x: arrayof real", "array x dim (1:2)", "var x: real", "this is real and not an array", "x"),
    ("var x: arrayof real", "x(1) := 2", "var x: real", "this is real and not an array", "x"),
    ("var x: arrayof real", "print(upper(x))", "var x: real", "this is real and not an array", "x"),
    ("var x: real", "x := abs(x)", "abs: proc; begin end", "`abs` is a procedure", "abs"),
    ("p: proc; begin end", "call p", "var p: real", "`p` is a variable of type real", "p"),
    ("p: proc; begin end", "call p", "p: proc(n: real); begin end", "`p` takes 1 argument and gets 0", "p"),
    (
        "p: proc(n: real); begin end",
        "call p(1)",
        "p: proc(output n: real); begin end",
        "output parameter",
        "1",
    ),
    ("p: proc(n: real); begin end", "call p(1)", "p: proc(n: proc); begin end", "formal procedure", "1"),
    (
        "p: proc(f: proc); begin end; q: proc; begin end",
        "call p(q)",
        "q: proc(n: real); begin end",
        "header",
        "q",
    ),
    ("L: class begin end", "new L", "var L: real", "a class is needed", "L"),
    ("L: class begin end", "L block begin end", "L: proc; begin end", "a class is needed", "L"),
    ("const c = 1", "block const d = c; begin print(d) end", "var c: integer", "a constant is needed", "c"),
    ("const c = 1", "block const d = 1 / c; begin print(d) end", "const c = 0", "division by zero", "d"),
]


@pytest.mark.parametrize(("declaration", "statement", "captor", "words", "place"), MISFITS)
def test_dynamic_scoping_says_why_a_name_does_not_fit(declaration, statement, captor, words, place):
    source = captured(declaration, statement, captor)
    outcome = interpreted(source, "1", scope="dynamic")
    assert (outcome.text, underlined(outcome)) == ("before\n", place)
    assert words in message(outcome)
    assert "dynamic" not in interpreted(source, "1").error
    eliminated = miniloglan.eliminate(miniloglan.loads(source), "dynamic")
    assert shown(interpreted(eliminated.text, "1")) == shown(outcome)
    assert words in eliminated.warnings[0].message


@pytest.mark.parametrize(
    ("captor", "output"),
    [("var x: real", "1.0"), ("const x = 7", "8"), ("x: function: integer; begin result := 4 end", "5")],
)
def test_dynamic_scoping_takes_a_name_of_another_kind_that_fits(captor, output):
    outcome = interpreted(captured("var x: integer", "print(x + 1)", captor), scope="dynamic")
    assert shown(outcome) == f"before\n{output}\n"


def test_dynamic_scoping_can_make_a_cycle_of_prefixes_or_constants():
    prefixes = """block A: class begin end; B: A class begin end;
    begin block A: B class begin end; begin new A end end"""
    assert "has become a prefix of itself" in message(interpreted(prefixes, scope="dynamic"))
    constants = """block const d = 1; K: class const c = d; begin end;
    begin K block const d = c; begin print(d) end end"""
    assert "depend on itself" in message(interpreted(constants, scope="dynamic"))
    assert (interpreted(prefixes).status, interpreted(constants).text) == (0, "1\n")


@pytest.mark.parametrize("scope", SCOPES)
def test_the_copy_rule_captures_nothing(scope):
    source = """block var x: integer;
      show: proc; begin print(x) end; K: class begin print(x) end;
    begin x := 1; block var x: integer; begin x := 2; call show; new K end end"""
    assert interpreted(source, scope=scope).text == "1\n1\n"


@pytest.mark.parametrize("scope", SCOPES)
def test_a_block_around_inner_captures_nothing(scope):
    source = """block
      A: class var x: integer; begin end;
      K: A class begin x := 1; A block begin x := 2; inner end end;
    begin K block begin print(x) end end"""
    assert interpreted(source, scope=scope).text == "1\n"


@pytest.mark.parametrize(
    ("statement", "words", "place"),
    [
        ("print(1 + 2 div 0 + 3)", "division by zero", "2 div 0"),
        ("print(1 + big + 3)", "integer overflow", "1 + big"),
        ("print(-(-big - 1))", "integer overflow", "-(-big - 1)"),
        ("print(sqrt(-1))", "`sqrt` of a negative", "sqrt(-1)"),
        ("print(upper(a))", "no array", "upper(a)"),
        ("a(1) := 1 div 0", "no array", "a(1)"),
        ("array a dim (1:2); print(a(3))", "index 3 is outside 1:2", "a(3)"),
        ("array a dim (2:1)", "the bounds 2:1", "array a dim (2:1)"),
        ("array a dim (1:big)", "--heap", "array a dim (1:big)"),
        ("for i := big to big do od", "integer overflow", "i"),
        ("read(i)", "the input has ended", "i"),
        ("error", "reached `error`", "error"),
    ],
)
def test_an_error_has_its_place(statement, words, place):
    outcome = interpreted(
        f"block const big = 9223372036854775807; var i: integer, a: arrayof integer;\nbegin {statement} end"
    )
    assert words in message(outcome)
    assert underlined(outcome) == place


def test_a_wrong_header_is_found_at_the_call():
    outcome = interpreted(miniloglan.load(PROGRAMS / "errors" / "wrong_formal.ml"))
    assert (outcome.text, underlined(outcome)) == ("1\n", "nothing")
    assert [line.split()[1] for line in outcome.error.splitlines()[-2:]] == ["apply", "M"]


def test_read_takes_words():
    source = "block var i: integer, r: real; begin read(i, r); print(i, r); read(r); print(r) end"
    assert interpreted(source, "  -12\n\t3 .5e1").text == "-12 3.0\n5.0\n"


def test_a_step_is_a_statement_or_the_end_of_a_round():
    source = """block var i: integer; K: class begin inner end;
    begin for i := 1 to 2 do K block begin print(i) end od end"""
    assert interpreted(source, max_steps=9).status == 0
    outcome = interpreted(source, max_steps=8)
    assert (outcome.text, message(outcome)) == (
        "1\n2\n",
        "the step limit is reached; `--max-steps` raises it",
    )


def test_arrays_give_their_memory_back():
    source = """block var i: integer;
    begin for i := 1 to 9 do block var a: arrayof real; begin array a dim (1:100) end od end"""
    assert interpreted(source, heap=800).status == 0
    assert "--heap" in message(interpreted(source, heap=799))


@pytest.mark.parametrize("scope", SCOPES)
@pytest.mark.parametrize("name", ["pi3", "pi4"])
def test_recursive_prefixing_reaches_the_stack_limit(name, scope):
    outcome = interpreted(report_program(name), scope=scope, stack=8 << 20)
    assert message(outcome) == "the stack limit is reached; `--stack` raises it"
    assert "more activations" in outcome.error


def test_recursion_goes_deeper_than_pythons_own_limit():
    program = miniloglan.loads(
        """block sum: function(n: integer): integer; begin if n > 0 then result := n + sum(n - 1) fi end;
        begin print(sum(15000)) end"""
    )
    before = sys.getrecursionlimit(), gc.isenabled()
    assert interpreted(program).text == "112507500\n"
    assert (sys.getrecursionlimit(), gc.isenabled()) == before
