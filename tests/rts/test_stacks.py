"""Coroutines keep what they have on their stacks, also where there are too many for a stack each."""

import pytest
from running import ENGINES, full, run

DIVER = """unit Box: class(n: integer); end;
    unit Diver: coroutine(depth: integer);
      var sum: integer;
      unit dive: procedure(left: integer);
        var kept: Box, here: integer;
        handlers when deep: sum := sum + here; return end handlers;
      begin
        kept := new Box(left); here := 1;
        if left > 0 then call dive(left - 1) else detach; raise deep fi;
        detach; sum := sum + kept.n
      end;
    begin return; call dive(depth) end;
    signal deep;
    var all: arrayof Diver, i, turn, total: integer;"""


@pytest.mark.parametrize(("way", "count"), [("native", 3000), ("sanitized", 12), ("machine", 12)])
def test_many_coroutines_suspended_inside_calls(way, count):
    statements = f"""array all dim (1:{count});
        for i := 1 to {count} do all(i) := new Diver(i mod 4) od;
        for turn := 0 to 5 do
          for i := 1 to {count} do
            if turn = 1 and i mod 3 = 0 then kill(all(i)) fi;
            if all(i) =/= none and turn < i mod 4 + 3 then attach(all(i)) fi
          od
        od;
        for i := 1 to {count} do if all(i) =/= none then total := total + all(i).sum fi od;
        write(total:1)"""
    expected = sum(1 + sum(range(i % 4 + 1)) for i in range(1, count + 1) if i % 3)
    outcome = run(full(statements, DIVER), way)
    assert (outcome.text, outcome.error) == (str(expected), "")


@pytest.mark.parametrize("engine", ENGINES)
def test_a_coroutine_has_the_whole_stack_and_no_more(engine):
    deep = """unit G: coroutine(n: integer);
        unit f: function(k: integer): integer;
        begin if k = n then detach else result := f(k + 1) mod 7 + 1 fi end;
        begin return; write(f(0)) end; var c: G, n: integer;"""
    program = full("read(n); c := new G(n); attach(c); attach(c)", deep)
    assert run(program, engine, "200000").text == "     3"
    assert "MEMORY OVERFLOW" in run(program, engine, "-1", stack=8 << 20).error
