"""An ordinary host is no obstacle, and finds its interpreter as it left it."""

import gc
import os
import shlex
import subprocess
import sys
import tomllib
from concurrent.futures import ThreadPoolExecutor

import pytest
from packaging.requirements import Requirement
from running import ENGINES, LOGLAN, ROOT, full, loglan, mini, need, need_compiler, run

import miniloglan
from miniloglan.rts.native import building, compiler

PI1 = b"2.0\n2.0\n3.0\n"


def script(path, text):
    path.parent.mkdir(exist_ok=True)
    path.write_text(f"#!/bin/sh\n{text}\n")
    path.chmod(0o755)


@pytest.mark.parametrize(("flag", "cause"), [("-m32", "64-bit pointers"), ("-ffast-math", "infinities")])
def test_a_target_that_does_not_fit_is_left_to_the_machine(flag, cause):
    need_compiler()
    need(flag != "-m32" or os.uname().machine == "x86_64", "a compiler that has -m32")
    done = loglan("run", "samples/pi1.ml", LOGLAN_CFLAGS=flag)
    assert (done.returncode, done.stdout, cause in done.stderr.decode()) == (0, PI1, True)


def test_a_failing_compiler_is_reported_by_its_first_error(tmp_path):
    script(
        tmp_path / "cc",
        "printf 'In a.c:\\na.c: fatal error: no errno.h\\ncompilation terminated.\\n' >&2; exit 1",
    )
    assert (
        b"failed: a.c: fatal error: no errno.h;" in loglan("run", "samples/pi1.ml", CC=tmp_path / "cc").stderr
    )


def test_a_broken_compiler_does_not_hide_the_next(tmp_path, monkeypatch):
    need_compiler()
    real = shlex.quote(compiler.find_compilers()[0][0])
    script(tmp_path / "bin" / "cc", "exit 1")
    script(
        tmp_path / "ziglang" / "zig", f'shift; PATH={shlex.quote(os.environ["PATH"])} exec {real} -O0 "$@"'
    )
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setenv("PATH", str(tmp_path / "bin"))
    monkeypatch.delenv("CC", raising=False)
    assert run(mini("print(7)"), "native").text == "7\n"
    monkeypatch.setenv("CC", "cc")
    with pytest.raises(miniloglan.UsageError, match="status 1"):
        run(mini("print(7)"), "native")


def test_the_interpreter_is_left_as_it_was_also_by_several_threads():
    deep = f"block begin print({'(' * 900}1{')' * 900}) end"

    def work(engine):
        program = miniloglan.loads(deep)
        miniloglan.emit(program), miniloglan.explain(program), miniloglan.reformat(deep)
        assert miniloglan.execution_tree(program, 1).reduced and not program.scope_warnings
        return miniloglan.run(program, engine=engine).text

    before = sys.getrecursionlimit(), gc.get_threshold(), gc.isenabled()
    assert before[0] < 5000
    with ThreadPoolExecutor(4) as pool:
        assert set(pool.map(work, ["machine", "reference"] * 4)) == {"1\n"}
    assert (sys.getrecursionlimit(), gc.get_threshold(), gc.isenabled()) == before


@pytest.mark.skipif(sys.platform != "linux", reason="this needs a limit on address space that holds")
@pytest.mark.parametrize("command", ["check", "fmt"])
def test_too_little_memory_is_a_message(tmp_path, command):
    (path := tmp_path / "dense.ml").write_text(f"block var a: integer; begin a := {'a+' * 1_000_000}1 end")
    done = subprocess.run(
        ["bash", "-c", f"ulimit -v 150000; exec {shlex.join([*LOGLAN, command, str(path)])}"],
        cwd=ROOT,
        capture_output=True,
    )
    assert (done.returncode, done.stderr.startswith(b"error: there is not enough memory")) == (2, True)


def test_auto_takes_the_machine_for_quasi_static_scope():
    program = mini(
        "call p(100000); print(1)", "p: proc(n: integer); begin if n > 0 then call p(n - 1) fi end;"
    )
    assert miniloglan.run(program, scope="quasi-static").text == "1\n"


@pytest.mark.parametrize("engine", ENGINES)
def test_a_command_finds_files_flushed_and_pipes_as_usual(engine, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    statements = """open(f, text, unpack("note")); call rewrite(f); writeln(f, "written");
        writeln(exec(unpack("cat note; (yes; echo $? > status) | true; cat status")))"""
    assert run(full(statements, "var f: file;"), engine, allow_exec=True).text == "written\n141\n     0\n"


def test_a_cache_that_others_can_write_to_is_told_of_once(tmp_path):
    need_compiler()
    (folder := tmp_path / "cache").mkdir()
    folder.chmod(0o777)
    variables = {"LOGLAN_CACHE": folder, "TMPDIR": tmp_path, "LOGLAN_CFLAGS": "-O0"}
    first, second = (loglan("run", "samples/pi1.ml", **variables) for _ in range(2))
    assert (first.stdout, b"chmod go-w" in first.stderr, second.stdout, second.stderr) == (
        PI1,
        True,
        PI1,
        b"",
    )


def test_a_cache_that_lets_nothing_run_is_told_of_once(tmp_path, monkeypatch):
    """Without the right to execute them, its files act as they do on a noexec mount."""
    need_compiler()
    monkeypatch.setenv("LOGLAN_CACHE", str(tmp_path))
    monkeypatch.setenv("LOGLAN_CFLAGS", "-O0")
    monkeypatch.chdir(ROOT)
    program = miniloglan.load("samples/pi1.ml")
    run(program, "native")
    for path in tmp_path.iterdir():
        path.chmod(0o600)
    assert run(program, "native").output == PI1
    first, second = (loglan("run", "samples/pi1.ml") for _ in range(2))
    assert (first.stdout, b"noexec" in first.stderr, second.stdout, second.stderr) == (PI1, True, PI1, b"")


def test_without_posix_no_compiler_is_advised(monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(os, "name", "nt")
        found, advice = compiler.find_compilers(), str(building.NoCompiler())
    assert (found, "POSIX" in advice, "install" in advice) == ([], True, False)


@pytest.mark.parametrize(
    ("system", "processor", "wanted"),
    [
        ("linux", "x86_64", True),
        ("darwin", "arm64", True),
        ("win32", "AMD64", True),
        ("linux", "armv7l", False),
        ("linux", "riscv64", False),
        ("freebsd14", "amd64", False),
    ],
)
def test_the_bundled_graphviz_is_asked_for_only_where_it_has_a_wheel(system, processor, wanted):
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["dependencies"]
    [marker] = [each.marker for each in map(Requirement, listed) if each.name == "graphviz-pure"]
    assert marker.evaluate({"sys_platform": system, "platform_machine": processor}) == wanted
