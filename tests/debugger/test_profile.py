import re

import pytest
from running import ENGINES, loglan, need_compiler, run

import miniloglan

PROGRAM = """program p; #include "strings"
  var rounds, seed: integer, t: arrayof char;
  unit mixer: class;
    unit stir: procedure(times: integer); var i: integer; begin
      for i := 1 to times do
        seed := (seed * 31 + i) mod (1009 + i)
      od
    end stir;
  end mixer;
  unit busy: coroutine; var m: mixer; begin m := new mixer; return; do call m.stir(900); detach od end busy;
  unit spell: procedure; var i: integer; begin
    for i := 1 to 3 do
      t := join(t, unpack("")) od
  end spell;
  var b: busy, r: integer;
begin
  read(rounds); b := new busy; array t dim (1:60);
  for r := 1 to rounds do attach(b); call spell od;
  writeln("done");
  writeln(1 div (seed - seed))
end"""


def tables(report):
    units = re.findall(r"(?m)^ +([\d.]+)% +([\d.]+)%  (\S+) +(.*)$", report)
    lines = re.findall(r"(?m)^ +([\d.]+)%  (\S+):(\d+) ", report)
    return (
        {name: (float(own), float(total), home) for own, total, name, home in units},
        {(path, int(line)): float(share) for share, path, line in lines},
    )


@pytest.mark.parametrize("engine", ENGINES)
def test_the_time_goes_to_the_busy_line_and_the_librarys_to_its_caller(engine):
    rounds = "30000" if engine == "native" else "60"
    outcome = run(miniloglan.loads(PROGRAM, "p.log"), engine, rounds, profile=True)
    assert (outcome.status, outcome.text) == (1, "done\n")
    assert outcome.error.index("division by zero") < outcome.error.index("\nprofile: ")
    units, lines = tables(outcome.error)
    assert next(iter(units)) == "mixer.stir" and units["mixer.stir"][2] == "p.log:4"
    assert units["busy"][0] < 20 < units["mixer.stir"][0] <= units["busy"][1]
    assert units["join"][2] == "in the library" and units["join"][0] <= units["spell"][1]
    assert {path for path, _ in lines} == {"p.log"}
    assert lines["p.log", 6] > 20 and lines["p.log", 13] >= units["join"][0]
    assert sum(own for own, _, _ in units.values()) == pytest.approx(100, abs=1)


def test_without_a_compiler_the_machine_counts_steps_and_says_so(tmp_path):
    (path := tmp_path / "p.ml").write_text(
        "M: block var i: integer; begin\nfor i := 1 to 4 do\nprint(i)\nod end"
    )
    done = loglan("run", path.name, "--profile", cwd=tmp_path, CC="no-such-compiler")
    assert (done.returncode, done.stdout) == (0, b"1\n2\n3\n4\n")
    assert b"profile: 9 steps on the machine; the shares are of steps, not of time" in done.stderr
    assert tables(done.stderr.decode()) == (
        {"M": (100, 100, "p.ml:1")},
        {("p.ml", 2): 55.6, ("p.ml", 3): 44.4},
    )


def test_a_second_profile_does_not_read_the_program_and_a_vectorized_loop_is_one_line(tmp_path):
    need_compiler()
    (tmp_path / "p.log").write_text(
        """program p; var a: arrayof integer, i, pass, sum: integer;
        begin array a dim (1:1000);
          for pass := 1 to 200000 do
            for i := 1 to 1000 do
              a(i) := a(i) + i;
              sum := xor(sum, a(i))
            od
          od;
          writeln(a(1)); writeln(1 div (sum - sum))
        end"""
    )
    runs = [loglan("run", "p.log", "--profile", cwd=tmp_path, PYTHONPROFILEIMPORTTIME=1) for _ in range(2)]
    assert [b"parsimonious" in each.stderr or b"attrs" in each.stderr for each in runs] == [True, False]
    for done in runs:
        units, lines = tables(done.stderr.decode())
        assert (done.returncode, done.stdout, units) == (1, b"200000\n", {"p": (100, 100, "p.log:1")})
        assert next(iter(lines)) == ("p.log", 4) and ("p.log", 5) not in lines
