"""The faulty programs of `programs/errors/`, and the report of a run-time error."""

import os
import re
import resource

import pytest
from running import ENGINES, ROOT, full, mini, run

import miniloglan

ERRORS = ROOT / "tests/programs/errors"
SMALL_STACK = 1 << 20


def announced(path):
    """The status and the lines that a program's first line gives."""
    found = re.match(r"\(\* status (\d), line (\d+)(?: or (\d+))?", path.read_text())
    return int(found[1]), {int(line) for line in found.groups()[1:] if line}


@pytest.mark.parametrize("way", [*ENGINES, "sanitized"])
@pytest.mark.parametrize(
    ("name", "output", "words"),
    [
        ("bad_index", "before\n", "index 4 is outside 1:3"),
        ("endless_recursion", "", "`--stack`"),
        ("overflow", "", "integer overflow"),
        ("wrong_formal", "1\n", "header"),
    ],
)
def test_a_run_time_error(name, output, words, way):
    status, [line] = announced(path := ERRORS / f"{name}.ml")
    outcome = run(miniloglan.load(path), way, stack=SMALL_STACK)
    assert (outcome.status, outcome.text) == (status, output)
    assert words in outcome.error.splitlines()[0]
    assert f"{name}.ml:{line}:" in outcome.error.splitlines()[1]
    assert len(outcome.error.splitlines()) < 20


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("bad_expression", ["expression"]),
        ("missing_fi", ["`fi`", "\n5 | "]),
        ("prefix_cycle", ["`A`", "`B`", "cycle"]),
        ("prefix_not_a_class", ["`p` is a procedure", "only a class"]),
        ("two_inners", ["second `inner`", "the first is here"]),
        ("unknown_name", ["`totl`", "did you mean `total`"]),
    ],
)
def test_a_refusal(name, words):
    _, lines = announced(path := ERRORS / f"{name}.ml")
    [error] = miniloglan.check(path)
    assert error.span.line in lines
    assert all(each in error.render() for each in words)


@pytest.mark.parametrize("way", ENGINES)
@pytest.mark.parametrize(("depth", "folded"), [(11, None), (12, 2), (5000, 4990)])
def test_a_long_chain_is_folded(depth, folded, way):
    down = "down: proc(n: integer); begin if n = 0 then error fi; call down(n - 1) end;"
    lines = run(mini(f"call down({depth})", down), way).error.splitlines()[5:]
    assert len(lines) == 13
    assert lines[-1].startswith("  in M at test.ml:1:")
    assert lines[8] == (f"  ... {folded} more activations" if folded else lines[7])


@pytest.mark.parametrize(
    "program",
    [
        lambda: mini('print("żółć \t */ %s %n ??/ \\", 1 div 0)'),
        lambda: mini("new B", "A: class begin block begin inner end end; B: A class begin error end;"),
        lambda: mini("print(" + "1 + " * 200 + "1 div 0)"),
        lambda: full(
            "attach(new G)",
            "var o: G; unit q: procedure; begin o.v := 1 end; unit r: procedure; begin call q; detach end;"
            "unit G: coroutine; var v: integer; begin return; call r end;",
        ),
    ],
)
def test_both_engines_write_the_same_report(program):
    on_machine, native = (run(program(), way) for way in ENGINES)
    assert on_machine.status == 1
    assert on_machine == native


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="this needs a device that is always full")
@pytest.mark.parametrize("way", [*ENGINES, "sanitized"])
@pytest.mark.parametrize(
    "ending", ["kill(f); write(1)", "call reset(f); write(1)", "call endrun", "f := none"]
)
def test_a_write_that_is_lost_is_an_error(ending, way):
    outcome = run(
        full(f'open(f, text, "/dev/full"); call rewrite(f); writeln(f, 1); {ending}', "var f: file;"), way
    )
    assert (outcome.text, "I/O ERROR" in outcome.error) == ("", True)


@pytest.mark.parametrize("way", ENGINES)
def test_a_file_that_cannot_be_opened_is_named(way):
    outcome = run(full('open(f, text, "no such/żółw\t"); call reset(f)', "var f: file;"), way)
    assert outcome.error.splitlines()[0].endswith("opened: `no such/żółw?`: No such file or directory")


@pytest.mark.parametrize("way", ENGINES)
def test_files_that_nothing_refers_to_are_closed(way, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    program = full(
        """for i := 1 to 2000 do
             open(f, text, "t"); call rewrite(f); writeln(f, i);
             open(f, text, "t"); call reset(f); read(f, n); sum := sum + n
           od; write(sum)""",
        "var f: file, i, n, sum: integer;",
    )
    limits = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (200, limits[1]))
    try:
        assert run(program, way).text == "2001000"
    finally:
        resource.setrlimit(resource.RLIMIT_NOFILE, limits)


@pytest.mark.parametrize("option", [{"stack": -1}, {"clock": "now"}, {"heap": None}, {"engine": "jit"}])
def test_a_wrong_option_in_python(option):
    with pytest.raises(miniloglan.UsageError, match=next(iter(option))):
        miniloglan.run(mini(""), **option)


@pytest.mark.parametrize(
    ("make", "statement", "hint"),
    [
        (full, "call q()", "no parentheses"),
        (full, "pref Simulation block begin end", '#include "simulation"'),
        (full, "array a dim (1..10)", "(1:10)"),
        (mini, "array a dim (1..10)", "(1:10)"),
        (mini, "writeln(1)", "`print(...)`"),
    ],
)
def test_a_common_mistake_gets_its_cure(make, statement, hint):
    with pytest.raises(miniloglan.Refused) as refusal:
        make(statement)
    assert hint in str(refusal.value)
