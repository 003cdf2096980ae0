"""Which checks a loop's fast version loses, and which it has to keep."""

import pytest
from optimizer.listings import optimized
from running import ALL_ENGINES, full, run

from miniloglan.ir import code
from miniloglan.ir.traversal import name_of, walk

DECLARATIONS = """var a, b: arrayof integer, m: arrayof arrayof integer, i, j, n, count: integer;
    unit counts: procedure; begin count := count + 1 end;
    unit skips: procedure; begin i := i + 1 end;
    unit replaces: procedure; begin b := a end;
    unit kills: procedure; begin kill(a) end;"""


def checks_left(loop, handlers=""):
    """Of indices, in the first copy of the loop."""
    body = optimized(full(f"read(n, j); {loop}", DECLARATIONS + handlers)).main.body
    first = next(each for each in walk(body) if isinstance(each, code.Block) and each.repeats)
    tests = [name_of(each.condition) for each in walk(first.body) if isinstance(each, code.If)]
    return tests.count("is outside") + tests.count("is beyond")


@pytest.mark.parametrize(
    ("body", "left"),
    [
        ("a(i) := b(i + 1) + b(n - i) + b(j * i + 2) + b(j)", 0),
        ("if a(i) > 0 then m(j, i) := m(j - 1, i - 1) else a(i) := m(i, j) fi", 0),
        ("a(b(i)) := 1", 1),
        ("a(i * i) := b(i)", 1),
        ("if i > 1 then a(i - 1) := 0 fi; b(i) := 0", 1),
        ("if i = n then exit fi; a(i + 1) := 0", 1),
        ("a(i) := b(i); b := a", 1),
        ("a(i) := b(i); call counts", 0),
        ("a(i) := b(i); call replaces", 1),
        ("a(i) := b(i); call skips", 2),
        ("a(i) := b(i); call kills", 2),
        ("a(i) := b(i); detach", 2),
    ],
)
def test_a_for_loop(body, left):
    assert checks_left(f"for i := 1 to n do {body} od") == left


@pytest.mark.parametrize(
    "loop", ["while i < n do a(i) := 0; i := i + j od", "while i >= 1 do a(i) := 0; i := i - 1 od"]
)
def test_a_while_loop_that_counts(loop):
    assert checks_left(loop) == 0


def test_a_handler_matters_only_to_a_loop_that_can_still_call_it():
    handler = "handlers others a := b; wind end handlers;"
    assert checks_left("for i := 1 to n do a(i) := b(i) od", handler) == 0
    assert checks_left("for i := 1 to n do a(i) := b(b(i)) od", handler) == 2


@pytest.mark.parametrize("engine", ALL_ENGINES)
def test_a_trial_is_not_fooled_by_an_index_that_wraps(engine):
    statements = """array a dim (0:20); read(n, j);
        for i := 0 to n do a(i * j) := i + 1; write(i:2) od"""
    outcome = run(full(statements, DECLARATIONS), engine, "16 268435456")
    assert (outcome.text, "index 268435456 is outside" in outcome.error) == (" 0", True)
