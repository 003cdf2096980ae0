"""Ctrl-C on a terminal. Each program prints a line when it has come to where it stays."""

import os
import pty
import re
import signal
import subprocess
import time
from contextlib import suppress

import pytest
from running import ENGINES, LOGLAN, ROOT, loglan, need_compiler

PROGRAM = """program p;
  var way, n: integer;
  unit spin: procedure; var k: integer; begin
    for k := 1 to 3 do n := n + k od; writeln(0);
    while n > 0 do k := 5 od
  end spin;
  unit fib: function(k: integer): integer; begin
    if k < 2 then result := k else result := fib(k - 1) + fib(k - 2) fi
  end fib;
  unit turns: coroutine; begin return; call spin end turns;
  unit ask: procedure; begin writeln(0); read(n) end ask;
handlers
  when memerror: writeln("no overflow has happened"); terminate
end handlers
begin
  read(way);
  case way
    when 1: call spin
    when 2: writeln(0); n := fib(60)
    when 3: attach(new turns)
    when 4: call ask
  esac
end
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    (made := tmp_path_factory.mktemp("interrupted")).joinpath("p.log").write_text(PROGRAM)
    return made


def interrupted(folder, engine, way, *options, name="p.log"):
    if engine == "native":
        need_compiler()
    ours, theirs = pty.openpty()
    with subprocess.Popen(
        [*LOGLAN, "run", name, "--engine", engine, *options],
        cwd=folder,
        env=os.environ | {"PYTHONPATH": str(ROOT), "NO_COLOR": "1"},
        stdin=subprocess.PIPE,
        stdout=theirs,
        stderr=theirs,
    ) as process:
        os.close(theirs)
        process.stdin.write(b"%d\n" % way)
        process.stdin.flush()
        seen = b""
        try:
            while not seen.endswith(b"     0\r\n"):
                seen += os.read(ours, 4096)
            time.sleep(0.2)
            process.send_signal(signal.SIGINT)
            seen = b""
            with suppress(OSError):  # as a terminal tells that its other end is closed
                while more := os.read(ours, 4096):
                    seen += more
            assert process.wait(60) == -signal.SIGINT
        finally:
            process.kill()
            os.close(ours)
    return seen.decode().replace("\r\n", "\n")


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize(
    ("way", "chain"),
    [(1, "spin 5, p 18"), (2, "(fib 8, )+p 19"), (3, "spin 5, turns 10"), (4, "ask 11, p 21")],
)
def test_ctrl_c_tells_the_place(folder, engine, way, chain):
    report = interrupted(folder, engine, way)
    assert report.startswith("\ninterrupted: the program was here\n") and "overflow" not in report
    places = re.findall(r"  in (\w+) at p.log:(\d+)", report)
    assert re.fullmatch(chain, ", ".join(map(" ".join, places)))
    assert f"--> p.log:{places[0][1]}:" in report


@pytest.mark.parametrize("engine", ENGINES)
def test_a_post_mortem_and_a_profile_follow_ctrl_c(folder, engine):
    report = interrupted(folder, engine, 1, "--post-mortem", "--profile")
    assert "  spin at p.log:5:5\n    k = 5\n  p at p.log:18:13\n    way = 1\n    n = 6\n\nprofile: " in report
    assert re.search(r"own  line\n.*%  p.log:5 ", report)


def test_only_a_run_on_a_terminal_pays_for_its_place(folder):
    """The same command line has run without one just before."""
    need_compiler()
    assert "noted_trail = trail" not in loglan("compile", "p.log", "--emit", "c", cwd=folder).stdout.decode()
    (folder / "q.log").write_text(PROGRAM)
    assert loglan("run", "q.log", "--engine", "native", cwd=folder, input=b"0\n").returncode == 0
    assert "in spin at q.log:5" in interrupted(folder, "native", 1, name="q.log")
