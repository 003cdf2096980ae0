"""Processes on MPI ranks. Every run keeps to 127.0.0.1."""

import subprocess

import pytest
from running import full, loglan, need, need_compiler

import miniloglan
from miniloglan.rts.native import nodes

WORKER = """
unit Link: class(value: integer, next: Link); end;
unit Worker: process(node: integer);
  var kept: Link;
  unit say: procedure(n: integer); begin write(n:2) end;
  unit relay: procedure(other: Worker, n: integer);
  begin write(n:2); call other.say(n + 1); write(n + 2:2) end;
  unit swap: function(given: Link; inout row: arrayof real): Link;
  begin result := kept; kept := given; row(2) := row(1) / 2 end;
  unit ask: function(output c: char): real; var n: integer;
  begin readln(n); read(result, c); result := result + n end;
  unit divide: function(n: integer): integer; begin result := 1 div n end;
  unit me: function: Worker; begin result := this Worker end;
  unit spin: procedure; begin do od end;
  unit quit: procedure; begin write("quit"); call endrun end;
  unit die: procedure; var i: integer; begin i := exec(unpack("kill -9 $PPID")) end;
  unit rest: procedure; begin stop end;
  unit never: procedure; end;
begin return; do accept say, relay, swap, ask, divide, me, spin, quit, die, rest od end;
var one, two, idle: Worker, ring: Link, row: arrayof real, c: char, n: integer;
"""
CASES = """
read(n); one := new Worker(1); two := new Worker(2); resume(one); resume(two);
case n
when 1: for n := 0 to 1 do call one.relay(two, 4 * n); write(4 * n + 3:2) od
when 2:
  ring := new Link(7, none); ring.next := ring; array row dim (1:2); row(1) := 3;
  ring := one.swap(ring, row); ring := one.swap(ring, row);
  write(ring.value, ring.next = ring, row(2):4:1, two.me = two, one.me = two, one in process)
when 3: write(one.ask(c):4:1, c, two.ask(c):4:1, c)
when 4: write("before"); write(two.divide(0))
when 5: call one.never
when 6: idle := new Worker(4); two := idle; kill(idle); write(two = none); resume(one)
when 7: call two.quit; write("no")
when 8: call one.die
esac"""


@pytest.fixture(scope="module")
def program():
    need_compiler()
    try:
        nodes.mpi_tool("mpicc")
    except miniloglan.UsageError:
        need(False, "MPI: pip install '.[mpi]'")
    return full(CASES, WORKER)


@pytest.mark.parametrize("count", [2, 3])
@pytest.mark.parametrize(
    ("input", "output", "error"),
    [
        ("1", " 0 1 2 3 4 5 6 7", ""),
        ("2", "     7true 1.5truefalsetrue", ""),
        ("3\n1\n0.5x 2\n0.25y", " 1.5x 2.2y", ""),
        ("3\n1\n0.5x 2\nhalf", " 1.5x", "`half` in line 4"),
        ("4", "before", "in process Worker#"),
        ("5", "", "the main program waits in a call of never in Worker#1 of node 1"),
        ("6", "true", "ILLEGAL RESUME"),
        ("7", "quit", ""),
    ],
)
def test_a_run_on_nodes_is_as_on_one(program, count, input, output, error):
    outcome = miniloglan.run(program, input, nodes=count)
    assert (outcome.text, outcome.status) == (output, int(bool(error))), outcome.error
    assert error in outcome.error
    alone = miniloglan.run(program, input, engine="machine")
    assert (alone.text, alone.status) == (outcome.text, outcome.status)


def test_a_rank_that_dies_ends_the_run(program, tmp_path):
    (path := tmp_path / "dies.log").write_text(f"program p; {WORKER} begin {CASES} end")
    done = loglan("run", str(path), "--nodes", "2", "--allow-exec", input=b"8")
    assert (done.returncode, b"a node has died" in done.stderr) == (1, True)


def test_any_mpiexec_starts_what_is_built_and_the_main_program_runs_once(program, tmp_path):
    miniloglan.build(full('writeln("once")'), tmp_path / "built", mpi=True)
    done = subprocess.run([*nodes.launcher(3), tmp_path / "built"], input=b"", capture_output=True)
    assert (done.returncode, done.stdout) == (0, b"once\n")


def test_without_mpi_it_says_how_to_get_one(monkeypatch):
    need_compiler()
    monkeypatch.setattr(nodes.shutil, "which", lambda name, path: None)
    with pytest.raises(miniloglan.UsageError, match=r"pip install 'miniloglan\[mpi\]'"):
        miniloglan.run(full(""), nodes=2)


@pytest.mark.parametrize(
    ("options", "words"),
    [({"nodes": 0}, "from 1 to 4096"), ({"nodes": 2, "engine": "machine"}, "does not take --nodes")],
)
def test_what_does_not_go_with_nodes(options, words):
    with pytest.raises(miniloglan.UsageError, match=words):
        miniloglan.run(full(""), **options)
