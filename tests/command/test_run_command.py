"""`loglan` as a process: its options, its streams and its signals."""

import json
import os
import pty
import shlex
import signal
import subprocess
import time

import pytest
from running import ENGINES, LOGLAN, ROOT, loglan, need_compiler

import miniloglan
from miniloglan.cli import common, main
from miniloglan.cli.commands import COMMANDS
from miniloglan.rts.native.compiler import find_compilers

PI1, PI1_OUTPUT = str(ROOT / "samples/pi1.ml"), b"2.0\n2.0\n3.0\n"


def started(tmp_path, statements, engine, **streams):
    if engine == "native":
        need_compiler()
    (path := tmp_path / "p.ml").write_text(f"block var i: integer; begin {statements} end")
    streams = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE) | streams
    return subprocess.Popen(
        [*LOGLAN, "run", path, "--engine", engine],
        cwd=ROOT,
        **streams,
    )


@pytest.mark.parametrize("engine", ENGINES)
def test_ctrl_c_ends_a_run_quietly_and_keeps_its_output(tmp_path, engine):
    lines = 20000  # more than any buffer holds, so the run has begun when the first byte comes
    with started(
        tmp_path, f"for i := 1 to {lines} do print(100000 + i) od; while true do od", engine
    ) as process:
        output = process.stdout.read(7 * 18000)
        time.sleep(1)
        process.send_signal(signal.SIGINT)
        output += process.stdout.read()
        assert (process.wait(), process.stderr.read()) == (-signal.SIGINT, b"")
    assert output.split() == [b"%d" % (100001 + n) for n in range(lines)]


@pytest.mark.parametrize("engine", ENGINES)
def test_a_closed_pipe_ends_a_run_quietly(tmp_path, engine):
    with started(tmp_path, "while true do print(1) od", engine) as process:
        assert process.stdout.readline() == b"1\n"
        process.stdout.close()
        assert (process.wait(), process.stderr.read()) == (141, b"")


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="this needs a device that is always full")
@pytest.mark.parametrize("engine", ENGINES)
def test_output_that_cannot_be_written_is_an_error(tmp_path, engine):
    with open("/dev/full", "wb") as full, started(tmp_path, "print(1)", engine, stdout=full) as process:
        assert (process.wait(), process.stderr.read()) == (2, b"error: No space left on device\n")


@pytest.mark.parametrize("engine", ENGINES)
def test_colour_is_only_for_a_terminal(tmp_path, engine, monkeypatch):
    monkeypatch.delenv("NO_COLOR", raising=False)
    monkeypatch.setenv("TERM", "xterm")
    with started(tmp_path, "error", engine) as process:
        assert process.stderr.read().startswith(b"run-time error: ")
    screen, terminal = pty.openpty()
    with started(tmp_path, "error", engine, stderr=terminal) as process:
        assert process.wait() == 1
    assert b"\x1b[1;31mrun-time error\x1b[0m: " in os.read(screen, 9999)


def test_slow_work_shows_on_a_terminal(monkeypatch):
    screen, terminal = pty.openpty()
    with open(terminal, "w") as stream:
        monkeypatch.setattr("sys.stderr", stream)
        with common.working("compiling p.ml"):
            assert os.read(screen, 99) == b"\rcompiling p.ml ... 1 s"
        assert os.read(screen, 999).endswith(b" \r")


def test_trace_and_stats_go_to_standard_error():
    done = loglan("run", PI1, "--trace", "--stats")
    assert done.stdout == PI1_OUTPUT
    lines = done.stderr.decode().splitlines()
    at = next(index for index, line in enumerate(lines) if line.startswith("enter C#5"))
    assert lines[at + 1 : at + 5] == ["  D[3] := C#5", "  D[4] := 3#4", "  D[2] := 1#2", "exit C#5"]
    assert {"records: 5", "cells: 30"} <= set(lines)


def test_the_linkages_differ_in_cells_and_steps(capsys):
    totals = {}
    for linkage in "dlsp", "reload", "long":
        miniloglan.run(miniloglan.load(PI1), stats=True, linkage=linkage)
        totals[linkage] = {
            name: int(n) for name, n in (line.split(": ") for line in capsys.readouterr().err.splitlines())
        }
    assert totals["long"]["cells"] > totals["dlsp"]["cells"] == totals["reload"]["cells"]
    assert totals["reload"]["display loads"] > totals["dlsp"]["display loads"]
    assert totals["dlsp"]["DLSP steps"] > totals["long"]["DLSP steps"] == 0


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ([PI1, "--engine", "native", "--trace"], "native engine does not take --trace"),
        ([PI1, "--engine", "machine", "--scope", "dynamic"], "machine engine does not take --scope dynamic"),
        ([PI1, "--scope", "dynamic", "--linkage", "long"], "does not go with"),
        ([str(ROOT / "samples/bank.log"), "--scope", "dynamic"], "--scope dynamic for a Loglan'82 program"),
        (["no such.ml"], "no such.ml"),
    ],
)
def test_a_wrong_command_line(words, message):
    done = loglan("run", *words)
    assert (done.returncode, done.stdout) == (2, b"")
    assert message in done.stderr.decode()


@pytest.mark.parametrize("command", COMMANDS)
def test_each_help_has_an_example(command, capsys):
    with pytest.raises(SystemExit) as ended:
        main([command, "--help"])
    assert ended.value.code == 0
    assert f"example:\n  loglan {command}" in capsys.readouterr().out


def test_the_version():
    assert loglan("--version").stdout.decode() == f"loglan {miniloglan.__version__}\n"


def test_build_writes_an_executable_that_needs_nothing(tmp_path):
    need_compiler()
    path = tmp_path / "ä b; $c"
    assert loglan("build", ROOT / "samples/pi3.ml", "-o", path).returncode == 0
    done = subprocess.run([path, "--stack", "64K"], env={}, capture_output=True)
    assert (done.returncode, b"`--stack`" in done.stderr) == (1, True)
    assert subprocess.run([path, "--stack", "64X"], capture_output=True).stderr.startswith(b"usage: ")


def test_build_spares_the_source(tmp_path):
    (path := tmp_path / "program").write_text(text := "block begin end")
    assert loglan("build", path).returncode == 2
    assert path.read_text() == text


def test_the_c_is_one_whole_file(tmp_path):
    need_compiler()
    (tmp_path / "p.c").write_bytes(loglan("compile", PI1, "--emit", "c").stdout)
    subprocess.run([*find_compilers()[0], "p.c", "-o", "p", "-lm"], cwd=tmp_path, check=True)
    assert subprocess.run([tmp_path / "p"], capture_output=True).stdout == PI1_OUTPUT


def test_the_listing_has_the_reports_registers():
    listing = miniloglan.emit(miniloglan.load(PI1))
    assert "M[D[2]+5] := M[D[2]+6]" in listing
    assert "M[D[4]+6] := M[D[4]+5]" in listing


def test_every_program_can_be_listed_and_explained():
    from test_programs import CORPUS

    for path in CORPUS:
        program = miniloglan.load(path)
        assert "Start of" in miniloglan.emit(program)
        assert json.dumps(miniloglan.explain(program)).startswith('{"registers": ')


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"at": (25, 1)}, "that line has `y` at 25:9"),
        ({"at": (999, 1)}, "no declared name"),
        ({"compl": "C,B"}, "not three modules"),
        ({"compl": "C,A,M"}, "not in the prefix chain"),
        ({"compl": "C,B,3"}, "is not around"),
        ({"compl": "C,B,Z"}, "no module `Z`"),
    ],
)
def test_explain_says_what_is_wrong(options, message):
    with pytest.raises(miniloglan.UsageError, match=message):
        miniloglan.explain(miniloglan.load(PI1), **options)


@pytest.mark.parametrize(
    ("line", "status", "said"),
    [
        ("check samples/pi2.ml >&-", 0, b""),
        ("explain samples/pi1.ml >&-", 2, b"error: Bad file descriptor\n"),
        ("run samples/pi1.ml --engine machine >&-", 2, b"error: Bad file descriptor\n"),
        ("run samples/pi1.ml --engine native >&-", 2, b"error: Bad file descriptor\n"),
        ("run samples/pi1.ml --engine machine <&-", 0, b""),
        ("run tests/programs/errors/missing_fi.ml 2>&-", 2, b""),
    ],
)
def test_a_closed_stream(line, status, said):
    need_compiler()
    done = subprocess.run(f"{shlex.join(LOGLAN)} {line}", shell=True, cwd=ROOT, capture_output=True)
    assert (done.returncode, done.stderr) == (status, said)
