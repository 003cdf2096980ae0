"""The limits of a run, and what fits below them."""

import os
import subprocess
import sys

import pytest
from running import ENGINES, LOGLAN, ROOT, full, mini, need_compiler, run

import miniloglan

DOWN = "down: function(n: integer): integer; begin if n > 0 then result := down(n - 1) + 1 fi end;"
# A parameter that nothing reads would get no cell, and so would hold nothing.
CELL = """unit cell: class(next: cell); unit rest: function: cell; begin result := next end; end;
    var c: cell, i, n: integer;"""


def peak_megabytes(tmp_path, name, text, engine):
    """A process of its own reads the peak, since a child starts out with its parent's."""
    if engine == "native":
        need_compiler()
    (tmp_path / name).write_text(text)
    measure = (
        "import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True);"
        "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    command = [sys.executable, "-c", measure, *LOGLAN, "run", tmp_path / name, "--engine", engine]
    output = subprocess.run(
        command, capture_output=True, check=True, env=os.environ | {"PYTHONPATH": str(ROOT)}
    ).stdout
    return int(output.split()[-1]) >> (20 if sys.platform == "darwin" else 10)


@pytest.mark.parametrize("way", ENGINES)
def test_a_million_calls_deep_at_the_default_limits(way):
    assert run(mini("print(down(1000000))", DOWN), way).text == "1000000\n"


@pytest.mark.parametrize("way", ENGINES)
def test_a_million_calls_deep_in_a_coroutine(way):
    dive = "unit dive: procedure(n: integer); begin if n = 0 then detach else call dive(n - 1) fi end;"
    program = full(
        'o := new G; attach(o); write("up")',
        f"{dive} unit G: coroutine; begin return; call dive(1000000) end; var o: G;",
    )
    assert run(program, way).text == "up"
    assert "`--stack`" in run(program, way, stack=1 << 20).error


@pytest.mark.parametrize("name", ["pi3", "pi4"])
@pytest.mark.parametrize(
    ("way", "options"),
    [
        ("native", {}),
        ("machine", {"stack": 1 << 24}),
        *[(way, {"stack": 1 << 14}) for way in ("watched", "reload", "long", "sanitized")],
    ],
)
def test_recursive_prefixing_ends_at_the_stack_limit(name, way, options):
    outcome = run(miniloglan.load(ROOT / f"samples/{name}.ml"), way, **options)
    assert (outcome.status, "`--stack`" in outcome.error) == (1, True)


@pytest.mark.parametrize("way", ["reference", *ENGINES])
def test_steps_are_counted_alike(way):
    program = mini("for i := 1 to 3 do print(i) od", "var i: integer;")
    assert run(program, way, max_steps=7).status == 0
    outcome = run(program, way, max_steps=5)
    assert (outcome.text, "`--max-steps`" in outcome.error) == ("1\n2\n", True)
    assert "`--max-steps`" in run(mini("while true do od"), way, max_steps=1000).error


@pytest.mark.parametrize("way", ENGINES)
def test_the_heap_limit_is_on_what_is_kept(way):
    program = mini(
        "read(kept); array a dim (0:99); for i := 1 to 1000 do array a(i mod kept) dim (1:10000) od",
        "var a: arrayof arrayof integer, i, kept: integer;",
    )
    assert run(program, way, "5", heap=1 << 20).status == 0
    assert "`--heap`" in run(program, way, "50", heap=1 << 20).error
    objects = full(
        "read(n); for i := 1 to 200000 do c := new cell(c); if i mod n = 0 then c := none fi od", CELL
    )
    assert run(objects, way, "1000", heap=1 << 20).status == 0
    assert "MEMORY OVERFLOW" in run(objects, way, "1000000", heap=1 << 20).error


@pytest.mark.parametrize("way", ENGINES)
@pytest.mark.parametrize("bounds", ["1:1000000000000", "-9223372036854775807 - 1:9223372036854775807"])
def test_an_array_beyond_any_memory(bounds, way):
    program = mini(f"array a dim ({bounds})", "var a: arrayof real;")
    assert "`--heap`" in run(program, way).error
    assert (
        "`--heap`"
        in run(mini("array a dim (1:10000000000000000)", "var a: arrayof real;"), way, heap=1 << 61).error
    )


@pytest.mark.parametrize(("engine", "rounds"), [("native", 1250), ("machine", 125)])
def test_dropped_arrays_give_their_memory_back(tmp_path, engine, rounds):
    body = f"for i := 1 to {rounds} do array a dim (1:1000000); a(i) := i od"
    text = f"block var a: arrayof integer, i: integer; begin {body} end"
    assert peak_megabytes(tmp_path, "drop.ml", text, engine) < 200


def test_a_hundred_million_short_lived_objects(tmp_path):
    body = "for i := 1 to 100000000 do c := new cell(c); if i mod 10 = 0 then c := none fi od"
    assert peak_megabytes(tmp_path, "drop.log", f"program p; {CELL} begin {body} end", "native") < 200


def test_ten_million_live_objects():
    body = "for i := 1 to 10000000 do c := new cell(c) od;"
    body += "while c =/= none do n := n + 1; c := c.next od; write(n)"
    assert run(full(body, CELL), "native").text == "10000000"


def test_a_hundred_thousand_live_coroutines():
    declarations = """
        unit pause: procedure; begin detach end;
        unit G: coroutine(k: integer); begin return; do sum := sum + k mod 3; call pause od end;
        var all: arrayof G, i, turn, sum: integer;"""
    body = """array all dim (1:100000); for i := 1 to 100000 do all(i) := new G(i) od;
        for turn := 1 to 3 do for i := 1 to 100000 do attach(all(i)) od od; write(sum)"""
    assert run(full(body, declarations), "native").text == "300000"


@pytest.mark.parametrize("way", ENGINES)
def test_memavail_can_guard_every_allocation(way):
    body = "while memavail > 50000 do c := new cell(c); i := i + 1 od; write(i > 20000, c.rest = none)"
    assert run(full(body, CELL), way, heap=4 << 20).text == "truefalse"
