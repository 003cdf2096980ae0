"""Where a process still spends its turn, and that it comes to its end all the same."""

import pytest
from optimizer.listings import counts, text_of
from running import ENGINES, full, run

IDLE = "unit Idle: process(node: integer); end;"


def test_a_program_without_processes_spends_nothing():
    assert counts(full("do od"), "spend", "p", "turns") == (0, 0)


def test_only_a_call_that_can_recur_spends():
    program = full(
        "write(f(3))",
        IDLE
        + """unit leaf: function: integer; end;
        unit f: function(n: integer): integer; begin if n > 0 then result := f(n - 1) + leaf fi end;""",
    )
    assert counts(program, "spend", "leaf", "turns") == (1, 0)
    assert counts(program, "spend", "f", "turns") == (1, 1)


@pytest.mark.parametrize(
    ("body", "has_stretches"),
    [("n := n + i", True), ("i := i - 1", False), ("call q", False), ("do od", False)],
)
def test_a_plain_counting_loop_runs_in_stretches(body, has_stretches):
    program = full(
        f"read(n); for i := 1 to n do {body} od", IDLE + "var i, n: integer; unit q: procedure; end;"
    )
    assert ("stretch end" in text_of(program)) == has_stretches


@pytest.mark.parametrize("way", ENGINES)
def test_stretches_join_without_a_gap(way):
    program = full(
        """for i := 1 to 4001 do n := n + 1 od; write(n, i);
        for i := 9000 step 3 downto -9000 do n := n + 1 od; write(n, i);
        i := 0; while i < 6000 do n := n + 1; i := i + 2 od; write(n, i);
        for i := -2147483647 step 1000000000 to 999999999 do n := n + 1 od; write(n);
        for i := 1 to 5000 do if i = 2001 then exit fi od; writeln(i)""",
        IDLE + "var i, n: integer;",
    )
    assert run(program, way).text == "  4001  4002 10002 -9003 13002  6000 13006  2001\n"
