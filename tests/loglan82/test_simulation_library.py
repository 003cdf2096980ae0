"""SIMULATION against models in Python. tests/programs/library/ has each operation by itself."""

import math
import random
import statistics

import pytest
from running import ALL_ENGINES, full, run

INCLUDE = '\n#include "simulation"\n'
PROCESSES = 40

# The queue is only rearranged: no process is due before the main one, so none runs until the end.
REARRANGES = f"""pref SIMULATION block
  unit Named: simprocess class(name: integer); begin write(name:3) end Named;
  var all: arrayof simprocess, each: simprocess, operation, subject, other: integer;
begin
  array all dim (1:{PROCESSES});
  for subject := 1 to {PROCESSES} do all(subject) := new Named(subject) od;
  while not eof do
    readln(operation, subject, other);
    case operation
      when 0: call reactivate_at(all(subject), other)
      when 1: call reactivate_prior(all(subject), other)
      when 2: call reactivate_before(all(subject), all(other))
      when 3: call reactivate_after(all(subject), all(other))
      when 4: call cancel(all(subject))
    esac;
    each := current.nextev;
    while each =/= none do write(each qua Named.name:3); each := each.nextev od;
    writeln
  od;
  call run
end"""


def rearranged(queue, operation, subject, other):
    """A queue is a list of times and names."""
    if operation in (2, 3) and subject == other:
        return queue
    queue = [event for event in queue if event[1] != subject]
    names = [name for _, name in queue]
    if operation < 2:
        place = sum(time < other or (time == other and operation == 0) for time, _ in queue)
        queue.insert(place, (other, subject))
    elif operation < 4 and other in names:
        place = names.index(other)
        queue.insert(place + (operation == 3), (queue[place][0], subject))
    return queue


@pytest.mark.parametrize("engine", ALL_ENGINES)
def test_the_queue_keeps_the_order_of_a_list(engine):
    chance, queue, commands, expected = random.Random(8410), [], "", []
    for _ in range(400):
        operation, subject = chance.randrange(5), chance.randint(1, PROCESSES)
        other = chance.randint(1, 6 if operation < 2 else PROCESSES)
        commands += f"{operation} {subject} {other}\n"
        queue = rearranged(queue, operation, subject, other)
        expected.append("".join(f"{name:3}" for _, name in queue))
    assert run(full(REARRANGES, INCLUDE), engine, commands).text.splitlines() == [*expected, expected[-1]]


@pytest.mark.parametrize("moment", ["i", "count - i", "1"], ids=["rising", "falling", "tied"])
def test_an_event_costs_a_logarithm(moment):
    """A list would take count * count / 2 steps for one of these orders."""
    count = 2000
    statements = f"""pref SIMULATION block var i: integer; begin
        for i := 1 to count do call activate_at(new simprocess, {moment}) od; call run; write("done") end"""
    program = full(statements, f"{INCLUDE} const count = {count};")
    assert run(program, "machine", max_steps=int(30 * count * math.log2(count))).text == "done"


DRAWINGS = {
    # the mean, the variance, the least and the most
    "uniform(2, 8, seed)": (5, 3, 2, 8),
    "randint(-1, 4, seed)": (1.5, 35 / 12, -1, 4),
    "randint(0, 1499999999, seed) / 1e9": (0.75, 1.5**2 / 12, 0, 1.5),
    "negexp(0.5, seed)": (2, 4, 0, math.inf),
    "normal(10, 3, seed)": (10, 9, -math.inf, math.inf),
    "poisson(3, seed)": (3, 3, 0, math.inf),
    "histd(weights, seed)": (2.5, 0.75, 1, 3),
    "one_if(draw(0.2, seed))": (0.2, 0.16, 0, 1),
}


def test_random_drawing():
    count = 4000
    declarations = """
        #include "drawing"
        var seed, i: integer, weights: arrayof real;
        unit one_if: function(b: boolean): integer; begin if b then result := 1 fi end one_if;"""
    rows = [f"for i := 1 to {count} do write({drawing} + 0.0) od; writeln" for drawing in DRAWINGS]
    weights = "array weights dim (0:4); weights(1) := 1; weights(3) := 3;"
    program = full(weights + ";".join(rows), declarations)
    outcome = run(program, "machine")
    for line, (drawing, wanted) in zip(outcome.text.splitlines(), DRAWINGS.items(), strict=True):
        drawn, (mean, variance, least, most) = list(map(float, line.split())), wanted
        assert statistics.fmean(drawn) == pytest.approx(mean, abs=4 * math.sqrt(variance / count)), drawing
        assert statistics.variance(drawn) == pytest.approx(variance, rel=0.15), drawing
        assert least <= min(drawn) and max(drawn) <= most, drawing
    assert run(program, "native") == outcome
