"""Each limit on a source, at the limit and one past it."""

import re
import sys
import tracemalloc

import pytest
from syntax.front_end import diagnostics_of, loglan

import miniloglan
from miniloglan.base import host, limits
from miniloglan.syntax import tokens
from miniloglan.syntax.printer import to_text

MINI = "block var x: integer, b: boolean, a: arrayof integer; begin {} end"
OBJECTS = "block unit A: class; var o: A; end; var o: A, x: integer; begin {} end"


def nest(opening, core, closing, frame="{}", around=0):
    """A function from a depth to a program. The frame has `around` levels of its own."""
    return lambda depth: frame.format(opening * (depth - around) + core + closing * (depth - around))


def expression(opening, core, closing, target="x"):
    return nest(opening, core, closing, MINI.format(target + " := {}"), 1)


NESTS = {
    "blocks.ml": nest("block begin ", "", " end"),
    "classes.ml": nest("A: class ", "", " begin end;", "block {} begin end", 1),
    "procedures.ml": nest("p: proc; ", "", " begin call p end;", "block {} begin end", 1),
    "ifs.ml": nest("if b then ", "x := 1", " fi", MINI, 1),
    "loops.ml": nest("for x := 1 to 1 do ", "", " od", MINI, 1),
    "parentheses.ml": expression("(", "1", ")"),
    "every_precedence.ml": expression("b or b and not b = (", "b", ")", "b"),
    "indices.ml": expression("a(", "1", ")"),
    "dimensions.ml": nest("arrayof ", "real", "", "block var a: {}; begin end", 1),
    "nots.ml": nest("not ", "b", "", MINI.format("b := {}")),
    "units.log": nest("unit A: class; ", "", " end;", "program p; {} end", 1),
    "handlers.log": nest("block handlers others wind end handlers; begin ", "", " end", around=1),
    "short_handlers.log": nest("block handlers others wind end begin ", "", " end", around=1),
    "cases.log": nest("case x when 1: ", "", " esac", OBJECTS, 1),
    "dots.log": nest("", "o", ".o", OBJECTS.format("o := {}"), 1),
    "bare_functions.log": nest("abs ", "x", "", OBJECTS.format("x := {}"), 1),
    "headers.log": nest("(procedure q", "", ")", "block unit p: procedure{}; end; begin end", 2),
}


def test_the_limits_are_at_least_what_was_promised():
    assert min(limits.NESTING, limits.PREFIX_CHAIN) >= 200


@pytest.mark.parametrize("path", NESTS)
def test_nesting(path):
    text = NESTS[path](limits.NESTING)
    program = miniloglan.loads(text, path)
    assert max(map(len, program.numbers.values())) <= limits.NESTING
    assert "".join(miniloglan.reformat(text, path).split()) == "".join(text.split())
    assert to_text(program.syntax).count("end") == text.count("end")
    (error,) = diagnostics_of(NESTS[path](limits.NESTING + 1), path)
    assert f"nest deeper than the limit of {limits.NESTING}" in error.message


@pytest.mark.parametrize("path", NESTS)
def test_a_huge_nest_is_refused_before_it_is_read(path, monkeypatch):
    made = []
    monkeypatch.setattr(tokens, "Token", lambda *parts, make=tokens.Token: made.append(0) or make(*parts))
    (error,) = diagnostics_of(NESTS[path](50_000), path)
    assert "nest deeper" in error.message
    assert len(made) < 20 * limits.NESTING


@pytest.mark.parametrize("path", ["a.ml", "a.log"])
def test_an_expression_of_ten_thousand_terms_is_ordinary(path):
    text = f"block const c = {' + '.join(['1', '2 * 1'] * 5000)}; begin end"
    assert list(miniloglan.loads(text, path).analysis.constants.values()) == [15_000]


def test_a_long_row_of_short_chains_is_no_nest():
    assert (
        diagnostics_of(OBJECTS.format("x := " + "abs x + " * 1500 + "1;" + "o.o := o.o;" * 600), "a.log")
        == []
    )


def test_constants_may_need_one_another_without_limit(monkeypatch):
    """With less room for recursion, so that a short chain shows that none is used."""
    monkeypatch.setattr(host._recursion, "_write", lambda _: None)
    text = f"block const {', '.join(f'c{n} = c{n + 1} + 1' for n in range(1000))}, c1000 = 0; begin end"
    before = sys.getrecursionlimit()
    sys.setrecursionlimit(500)
    try:
        assert max(miniloglan.loads(text).analysis.constants.values()) == 1000
    finally:
        sys.setrecursionlimit(before)


def chain(length):
    classes = "".join(f"C{number}: C{number - 1} class begin end;" for number in range(2, length))
    return f"block C1: class begin end; {classes} begin C{length - 1} block begin end end"


def test_prefix_chain():
    modules = miniloglan.loads(chain(limits.PREFIX_CHAIN)).analysis.modules.values()
    assert max(len(module.chain) for module in modules) == limits.PREFIX_CHAIN
    (error,) = diagnostics_of(chain(limits.PREFIX_CHAIN + 1), "a.ml")
    assert f"longer than the limit of {limits.PREFIX_CHAIN}" in error.message
    assert error.span.text == f"C{limits.PREFIX_CHAIN}"


@pytest.fixture(params=[".ml", ".log"])
def files(request, tmp_path):
    """Checks a program that includes the first of some files. In those, `@N` includes the Nth, from 0."""
    word = "include" if request.param == ".ml" else "#include"

    def check(*texts):
        for name, text in [(f"main{request.param}", "block @0 begin end"), *enumerate(texts)]:
            (tmp_path / str(name)).write_text(re.sub(r"@(\d+)", rf'{word} "\1";', text))
        return [error.message for error in miniloglan.check(tmp_path / f"main{request.param}")]

    return check


def test_include_depth(files):
    assert files(*[f"@{number}" for number in range(1, limits.INCLUDE_DEPTH)], "") == []
    assert files(*[f"@{number}" for number in range(1, limits.INCLUDE_DEPTH + 1)], "") == [
        f"includes nest deeper than the limit of {limits.INCLUDE_DEPTH}"
    ]


def test_include_cycles(files):
    assert files("@1 @1", "") == []
    assert files("@0") == files("@1", "@2", "@0") == ["`0` includes itself: the includes form a cycle"]


def test_includes_that_double_at_each_level_end(files):
    (message,) = files(*[f"@{number} @{number}" for number in range(1, 40)], "")
    assert "larger than the limit" in message


def test_the_size_counts_all_included_files(files):
    half = f"(*{' ' * (limits.SOURCE_BYTES // 2)}*)"
    assert files("@1", half) == []
    assert "larger than the limit" in files("@1 @1", half)[0]


def test_nesting_goes_on_across_includes(tmp_path):
    def check(depth):
        (tmp_path / "part").write_text(nest("A: class ", "", " begin end;")(depth - 601))
        text = nest("A: class ", 'include "part";', " begin end;", "block {} begin end")(600)
        return diagnostics_of(text, str(tmp_path / "a.ml"))

    assert check(limits.NESTING) == []
    assert "nest deeper" in check(limits.NESTING + 1)[0].message


@pytest.mark.parametrize("name", ["a.ml", "a.log"])
def test_source_size(tmp_path, capsys, name):
    path = tmp_path / name
    path.write_text("block begin end".ljust(limits.SOURCE_BYTES))
    assert miniloglan.check(path) == []
    path.write_text("block begin end".ljust(limits.SOURCE_BYTES + 1))
    for command in ("check", "fmt"):
        status, _, error = loglan(capsys, command, path)
        assert (status, "larger than the limit of 4 MiB" in error) == (2, True)
    assert "larger than the limit" in diagnostics_of(path.read_text(), name)[0].message


def test_fmt_does_not_push_a_file_past_the_limit(tmp_path, capsys):
    text = "block var x:real;begin end(*".ljust(limits.SOURCE_BYTES - 2) + "*)"
    (path := tmp_path / "a.ml").write_text(text)
    status, _, error = loglan(capsys, "fmt", path)
    assert (status, "would pass the limit" in error, path.read_text() == text) == (2, True, True)


def test_a_gigabyte_is_not_read(tmp_path):
    with (path := tmp_path / "a.ml").open("wb") as file:
        file.truncate(1 << 30)
    tracemalloc.start()
    try:
        (error,) = miniloglan.check(path)
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert "larger than the limit" in error.message
    assert peak < 4 * limits.SOURCE_BYTES
