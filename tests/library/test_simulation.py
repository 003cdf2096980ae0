"""SIMULATION against models in Python. tests/programs/library/ has each operation by itself."""

import math
import random

import pytest
from library_runs import assert_rejected, including, lines_of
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
    for _ in range(100 if engine == "reference" else 400):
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


CLOCK = """pref STATISTICS block
  unit Named: simprocess class(name: char); begin write(name) end Named;
  var watch: Stopwatch, i: integer, a: Named;
begin
  call activate_delay(new Named('a'), 0.3); call hold(0.1); call hold(0.2); write('b');
  call activate_at(new Named('c'), 1); call hold(1 - time); writeln('d');

  call hold(100000 - time);
  for i := 1 to 256 do call hold(1 / 1024) od;
  writeln(time - 100000:0:2);

  call hold(1e9);
  watch := new Stopwatch;
  for i := 1 to 100 do call hold(0.01) od;
  writeln(watch.elapsed:0:3);

  call activate_delay(new Named('c'), 0.5); call activate_delay(new Named('b'), 0.25);
  call activate_at(new Named('a'), time); call activate_prior(new Named('<'), time);
  call hold(0.3); write('|'); call hold(1); writeln;

  a := new Named('a'); call activate_delay(a, 1000.5);
  call activate_at(new Named('b'), a.evtime); call activate_prior(new Named('<'), a.evtime);
  call activate_before(new Named('-'), a); call activate_after(new Named('+'), a);
  call watch.restart; call run; writeln(watch.elapsed:7:1);

  call hold(exp(1000)); call hold(1); writeln(time:0:0)
end"""

COROUTINES = """pref SIMULATION block
  unit Helper: coroutine(name: char; depth: integer);
  begin
    return;
    if depth > 0 then attach(new Helper(name, depth - 1)) fi;
    call hold(2); write(name, depth:1, "@", time:0:0, " ");
    detach;
    call passivate; write(name, "!@", time:0:0, " ")
  end Helper;
  unit Worker: simprocess class(name: char; depth: integer);
    var own: Helper;
  begin
    own := new Helper(name, depth);
    attach(own); call hold(1); attach(own); write(name, ".@", time:0:0, " ")
  end Worker;
  unit outer_hold: procedure; begin call hold(3); write("o@", time:0:0, " ") end outer_hold;
  unit Host: simprocess class;
  begin
    pref SIMULATION block
      unit Guest: simprocess class;
      begin call hold(50); call outer_hold; write("g@", time:0:0, " ") end Guest;
    begin call activate(new Guest); call run end
  end Host;
  var a, b, doomed: Worker;
begin
  a := new Worker('a', 0); b := new Worker('b', 1); doomed := new Worker('d', 0);
  call activate(a); call activate_delay(b, 1); call activate(doomed); kill(doomed);
  attach(new Helper('m', 0));
  call hold(8); call activate(b); call activate(a); writeln(a.terminated);
  call activate(new Host); call hold(1); write("m@", time:0:0, " "); call run; writeln
end"""


@pytest.mark.parametrize("way", [*ALL_ENGINES, "sanitized"])
def test_the_clock_is_exact_and_a_coroutine_waits_with_its_process(way):
    assert lines_of(including("statistics", f"{CLOCK}; {COROUTINES}"), way) == [
        *["abcd", "0.25", "1.000", "<ab|c", "<-a+b 1000.5", "inf"],
        "a0@2 m0@2 b0@3 b1@5 b!@10 b.@10 a!@10 a.@10 true",
        "m@11 o@13 g@50 ",
    ]


def test_what_a_simulation_cannot_do(tmp_path):
    cases = {
        "call passivate": "deadlock: every process",
        "call wait(new head)": "deadlock: every process",
        "call hold(sqrt(-1))": "this delay is not a number",
        "call activate_at(new simprocess, sqrt(-1))": "this time is not a number",
        "call activate_prior(new simprocess, sqrt(-1))": "this time is not a number",
        "write(new simprocess.evtime)": "an idle process has no `evtime`",
        "call new Resource(1).release": "no unit of this resource is in use",
        "new Resource(0)": "a capacity of 1 or more",
    }
    assert_rejected(tmp_path, "statistics", cases, prefix="pref STATISTICS")


def test_a_coroutine_that_waits_for_its_turn_cannot_be_attached():
    statements = """pref SIMULATION block
        var helper: Holder;
        unit Holder: coroutine; begin return; call hold(1) end Holder;
        unit Waiter: simprocess class; begin helper := new Holder; attach(helper) end Waiter;
      begin call activate(new Waiter); attach(helper) end"""
    assert "attached while it waited" in run(including("simulation", statements), "machine").error
