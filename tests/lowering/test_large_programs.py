"""Programs whose size or depth takes the engines off their usual way."""

import random
import struct

import pytest
from running import ENGINES, full, mini, run

import miniloglan
from miniloglan.ir.code import Mode
from miniloglan.lowering import lower, plan
from miniloglan.optimizer import optimize, parts

DEPTH = 210


def nested(opening, core, closing):
    return "".join(opening.format(n=n) for n in range(DEPTH)) + core + closing * DEPTH


@pytest.mark.parametrize("way", ENGINES)
@pytest.mark.parametrize(
    "statement",
    [
        nested("if x >= 0 then x := f(x); ", "", " else error fi"),
        nested("for i := 1 to 1 do x := x + 1; ", "", " od"),
        nested("while x = {n} do x := f(x); ", "", " od"),
        nested("block var y{n}: integer; begin y{n} := 1; x := x + y0; ", "", " end"),
        nested("A block begin ", "", " end"),
        "x := " + nested("1 + (", "0", ")"),
        "x := " + nested("f(", "0", ")"),
    ],
    ids=["if", "for", "while", "block", "prefixed", "parentheses", "calls"],
)
def test_deep_nesting(statement, way):
    declarations = """var x, i: integer; A: class begin x := x + 1 end;
        f: function(n: integer): integer; begin if n < 0 then result := f(0) else result := n + 1 fi end;"""
    outcome = run(mini(f"{statement}; print(x)", declarations), way)
    assert outcome.text == f"{DEPTH}\n", outcome.error


@pytest.mark.parametrize("way", ENGINES)
def test_an_expression_of_ten_thousand_terms(way):
    assert (
        run(full(f"read(x); write({' + '.join(['x'] * 10000)})", "var x: integer;"), way, "3").text
        == " 30000"
    )


@pytest.mark.parametrize("way", ENGINES)
def test_a_long_prefix_chain_runs_its_texts_apart(way):
    classes = "unit A0: class(stop: integer); var sum: integer; end;" + "".join(
        f"unit A{n}: A{n - 1} class; begin if stop = {n} then return fi;"
        "sum := sum + 1; inner; sum := sum + 1000 end;"
        for n in range(1, 101)
    )
    program = full("write(new A100(0).sum:7, new A50(0).sum:7, new A100(70).sum:7)", classes)
    assert plan.Plan(program, Mode()).apart
    assert run(program, way).text == " 100100  50050     69"


def test_a_large_prefix_is_not_copied_for_each_module():
    def size(count):
        routines = "".join(f"p{n}: A proc; begin a := {n} end;" for n in range(count))
        calls = ";".join(f"call p{n}" for n in range(count))
        return len(
            miniloglan.emit(
                mini(calls, f"A: class var a: integer; begin {'a := a + 1;' * count} end; {routines}"), "c"
            )
        )

    assert size(400) < 5 * size(100)


@pytest.mark.parametrize("way", ["machine", "sanitized"])
@pytest.mark.parametrize("cut", ["parts", "texts"])
def test_cutting_texts_changes_nothing(cut, way, monkeypatch, tmp_path):
    """The corpus's own programs are too short for either, so the thresholds are lowered."""
    from test_programs import CORPUS, comments

    monkeypatch.chdir(tmp_path)
    paths = [
        path
        for path in CORPUS
        if path.parent.name in ("signals", "coroutines", "classes", "statements", "scope")
    ]
    changed = 0
    for path in paths if way == "machine" else paths[::6]:
        program, input = (
            miniloglan.load(path),
            "".join(each[1] + "\n" for each in comments("input", path.read_text())),
        )
        whole, routines = run(program, "machine", input), len(optimize(lower(program, Mode())).routines)
        with monkeypatch.context() as patch:
            if cut == "parts":
                patch.setattr(parts, "LONG_ROUTINE", 0)
                patch.setattr(parts, "_SHORTEST_PART", 1)
                patch.setattr(parts, "_LONGEST_PART", 30)
            else:
                patch.setattr(plan, "_LONGEST_JOINED", 1)
            assert run(program, way, input) == whole, path
            changed += len(optimize(lower(program, Mode())).routines) > routines
    assert changed


def test_reals_print_as_python_prints_them():
    generator = random.Random(1)
    numbers = [struct.unpack("d", generator.randbytes(8))[0] for _ in range(3000)]
    numbers += (
        [2.0**n for n in range(-1074, 1024)]
        + [float(f"1e{n}") for n in range(-20, 25)]
        + [0.0, -0.0, 0.1, 123456.789]
    )
    text = "".join(f"{number!r}\n" for number in numbers if number == number)
    program = mini(f"for i := 1 to {text.count(chr(10))} do read(x); print(x) od", "var i: integer, x: real;")
    assert run(program, "native", text).text == text
