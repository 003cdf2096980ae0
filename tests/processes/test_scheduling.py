"""What the table of programs cannot say: schedules, whole reports, and input that is late."""

import os
import select
import subprocess

import pytest
from running import ALL_ENGINES, LOGLAN, ROOT, full, need_compiler, run

import miniloglan
from miniloglan.differential.comparison import MACHINE
from miniloglan.differential.shrinking import shrink
from miniloglan.syntax.printer import to_text

PATIENCE = 60
WRITERS = """
unit W: process(node: integer; c: char); var i: integer;
  unit slowly: function: char; var j, s: integer;
  begin for j := 1 to 40 do s := s + j od; result := c end slowly;
begin return; for i := 1 to 30 do writeln(c, slowly, slowly, c) od end W;"""


@pytest.mark.parametrize("engine", ALL_ENGINES)
def test_a_seed_gives_one_schedule_and_no_write_is_torn(engine):
    program = full("resume(new W(0, 'a')); resume(new W(0, 'b'))", WRITERS)
    texts = [run(program, engine, schedule=schedule).text for schedule in range(6)]
    assert all(sorted(text.splitlines()) == ["aaaa"] * 30 + ["bbbb"] * 30 for text in texts)
    assert len(set(texts)) > 2
    assert texts[3] == run(program, engine, schedule=3).text


FAULTY = """program p;
unit W: process(node: integer; other: W);
  unit q: procedure; begin node := 1 div node end q;
  unit r: procedure; end r;
begin return;
  if other =/= none then call other.r fi;
  accept q
end W;
unit Slow: process(node: integer); begin
  stop end Slow;
var a, b: W, n: integer;
begin
  read(n); a := new W(0, none); b := new W(0, a); resume(a);
  if n = 1 then call a.q fi;
  resume(b);
  if n = 2 then resume(new Slow(0)) fi
end
"""


@pytest.mark.parametrize("engine", ALL_ENGINES)
def test_reports(engine):
    program = miniloglan.loads(FAULTY, "f.log")
    error, making, calling = [run(program, engine, number).error.splitlines() for number in "123"]
    assert error[5:] == ["  in q at f.log:3:36", "  in W at f.log:7:3", "  in process W#1"]
    assert making[:2] == ["run-time error: deadlock: no process can go on", "  --> f.log:16:24"]
    assert making[5:] == [
        "  the main program waits in new Slow#3 at f.log:16:24",
        "  W#1 waits in accept at f.log:7:3",
        "  W#2 waits in a call of r in W#1 at f.log:6:26",
        "  Slow#3 is stopped at f.log:10:3",
    ]
    assert calling[1].strip() == "--> f.log:7:3"
    assert calling[5:] == making[6:8]


LATE_INPUT = """program p;
unit Reader: process(node: integer); var a, b: integer;
  unit so_far: function: integer; begin result := a end so_far;
begin return; enable so_far; read(a); read(b); writeln(a + b) end Reader;
var r: Reader;
begin r := new Reader(0); resume(r); while r.so_far = 0 do od; writeln("one") end
"""
# The call comes while the reader waits in a call of its own, just before it has to wait for input.
EARLY_CALL = """program p;
unit Slow: process(node: integer); unit yes: function: boolean; begin result := true end yes;
begin return; for node := 1 to 50000 do od; accept yes end Slow;
unit Reader: process(node: integer; s: Slow); var a, b: integer; unit ping: procedure; end ping;
begin return; enable ping; if s.yes then read(a, b) fi; writeln(a + b) end Reader;
var s: Slow, r: Reader;
begin s := new Slow(0); r := new Reader(0, s); resume(r); resume(s);
  s := new Slow(0); call r.ping; writeln("one") end
"""


@pytest.mark.parametrize("engine", ALL_ENGINES)
@pytest.mark.parametrize("source", [LATE_INPUT, EARLY_CALL], ids=["late input", "early call"])
def test_a_process_that_waits_for_input_holds_nobody_up(source, engine, tmp_path):
    need_compiler()
    (path := tmp_path / "late.log").write_text(source)
    command, environment = [*LOGLAN, "run", path, "--engine", engine], os.environ | {"PYTHONPATH": str(ROOT)}
    pipe = subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, env=environment, bufsize=0) as process:
        try:
            process.stdin.write(b"3\n")
            assert select.select([process.stdout], [], [], PATIENCE)[0]
            assert process.stdout.readline() == b"one\n"
            assert (process.communicate(b"4\n", PATIENCE)[0], process.returncode) == (b"     7\n", 0)
        finally:
            process.kill()


def test_a_schedule_is_a_whole_number():
    with pytest.raises(miniloglan.UsageError, match="`schedule` takes a whole number"):
        miniloglan.run(full("stop"), schedule=-1)


# Comparing


def test_a_race_is_no_disagreement():
    comparison = miniloglan.compare(full("resume(new W(0, 'a')); resume(new W(0, 'b'))", WRITERS))
    assert comparison.agreed
    assert "the output depends on the schedule: on the reference, schedule " in comparison.text


def test_an_engine_that_is_wrong_under_every_schedule_disagrees(monkeypatch):
    program = full("resume(new W(0))", "unit W: process(n: integer); begin return; writeln(1) end W;")
    monkeypatch.setattr("miniloglan.differential.comparison.LOGLAN82_WAYS", [MACHINE])
    assert "schedule" not in miniloglan.compare(program).text
    monkeypatch.setattr("miniloglan.reference.loglan82.processes.resume", lambda run, target: None)
    comparison = miniloglan.compare(program)
    assert not comparison.agreed
    assert "schedule" not in comparison.text


def test_generated_programs_find_a_fault_of_crossing(monkeypatch):
    """It is planted in the reference, where objects then cross as references."""
    programs = (miniloglan.loads(miniloglan.generate(seed, "processes"), "a.log") for seed in range(1, 30))
    program = next(each for each in programs if "Relay" in each.syntax.main.span.text)
    right = run(program, "reference")
    assert {run(program, "reference", schedule=seed) for seed in (1, 2)} == {right}
    monkeypatch.setattr("miniloglan.reference.loglan82.processes.crossed", lambda run, values, _: values)
    assert run(program, "reference") != right


def test_the_shrinker_drops_names_from_masks():
    program = full(
        "enable a, b; call a; accept a, b",
        "unit a: procedure; begin return enable a disable b end a; unit b: procedure; end b;",
    )
    text = shrink(program, lambda each: "return enable" in to_text(each.syntax))
    assert " ".join(text.split()) == "program p; unit a: procedure; begin return enable a end a; end p"


# The samples


@pytest.mark.parametrize("engine", ALL_ENGINES)
def test_the_philosophers_eat_and_starve_when_all_reach_left(engine):
    text = (ROOT / "samples/philosophers.log").read_text()
    fair, greedy = [
        miniloglan.loads(each, "p.log") for each in (text, text.replace("right, left)", "left, right)"))
    ]
    eaten = "".join(f"philosopher {seat} ate 3 courses\n" for seat in range(1, 6))
    assert {run(fair, engine, schedule=seed).text for seed in range(3)} == {
        eaten + "the first fork was used 6 times\n"
    }
    assert any("deadlock" in run(greedy, engine, schedule=seed).error for seed in range(40))


@pytest.mark.parametrize("engine", ALL_ENGINES)
def test_the_primes_are_counted(engine):
    program = miniloglan.load(ROOT / "samples/primes_on_nodes.log")
    assert run(program, engine, "500").text == "95 primes up to 500\n"
