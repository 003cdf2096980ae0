"""Programs whose output does not depend on the schedule, on every engine.

Each `.txt` file here has many. One begins with `== NAME`, lacks its `program` line, and ends in such lines:

    < TEXT    a line of its input
    > TEXT    a line of its output
    ! WORDS   it ends in a run-time error with these words
    ? WORDS   it is refused with these words
"""

import re
import subprocess
from pathlib import Path

import pytest
from running import SANITIZERS, need_compiler, run

import miniloglan
from miniloglan import engines
from miniloglan.base.options import Options

CASES = {
    name: text
    for path in sorted(Path(__file__).parent.glob("*.txt"))
    for name, text in re.findall(r"^== (\w+)\n(.*?)(?=^==|\Z)", path.read_text(), re.DOTALL | re.MULTILINE)
}
REFUSED = [name for name, text in CASES.items() if "\n? " in text]
RUNNING = [name for name in CASES if name not in REFUSED]
# Too much for a collection at each allocation.
LARGE = ("many_processes", "a_long_list_crosses")
SCHEDULES = (0, 1, 2, 3, 4)
STACK = 1 << 20


def marked(mark, name):
    return [line[2:] for line in CASES[name].splitlines(keepends=True) if line.startswith(f"{mark} ")]


def loaded(name, is_slow=False):
    """Where a run is slow its turns are short, so a shorter loop still outlasts many."""
    source = "program p;\n" + re.sub(r"(?m)^[<>!?] .*\n", "", CASES[name])
    return miniloglan.loads(
        re.sub(r"to (20|100)000 do", "to 2000 do", source) if is_slow else source, "test.log"
    )


def assert_ends_as_told(name, outcome):
    errors = marked("!", name)
    assert (outcome.text, outcome.status) == ("".join(marked(">", name)), len(errors)), outcome.error
    assert all(words.strip() in outcome.error.splitlines()[0] for words in errors)


def input_of(name):
    return "".join(marked("<", name))


@pytest.mark.parametrize("name", RUNNING)
def test_on_the_reference(name):
    program = loaded(name, is_slow=True)
    for schedule in SCHEDULES:
        assert_ends_as_told(name, run(program, "reference", input_of(name), schedule=schedule, stack=STACK))


@pytest.mark.parametrize("name", RUNNING)
def test_on_the_machine(name, monkeypatch):
    program = loaded(name)
    compiled = engines.native_code(program, Options())  # once for all schedules
    monkeypatch.setattr(engines, "lower", lambda *_: compiled)
    monkeypatch.setattr(engines, "optimize", lambda code: code)
    for schedule in SCHEDULES:
        assert_ends_as_told(name, run(program, "machine", input_of(name), schedule=schedule, stack=STACK))


@pytest.mark.parametrize("name", RUNNING)
def test_with_a_display(name):
    """A process has a display of its own, and an object that crosses gets new links."""
    program, way = loaded(name, is_slow=True), ("long", "long", "reload")[len(name) % 3]
    assert_ends_as_told(name, run(program, way, input_of(name), schedule=1, stack=STACK))


@pytest.mark.parametrize(
    ("name", "flags"),
    [pytest.param(name, SANITIZERS, id=f"{name}-sanitized") for name in RUNNING if name not in LARGE]
    + [pytest.param(name, "", id=name) for name in RUNNING if name in LARGE or "interrupt" in name],
)
def test_natively(name, flags, tmp_path, monkeypatch):
    need_compiler()
    monkeypatch.setenv("LOGLAN_CFLAGS", flags)
    miniloglan.build(loaded(name), tmp_path / name)
    for schedule in SCHEDULES:
        command = [tmp_path / name, "--schedule", str(schedule), "--stack", str(STACK)]
        done = subprocess.run(command, input=input_of(name).encode(), capture_output=True, timeout=300)
        assert_ends_as_told(name, miniloglan.Outcome(done.stdout, done.returncode, done.stderr.decode()))


@pytest.mark.parametrize("name", REFUSED)
def test_refusal(name):
    with pytest.raises(miniloglan.Refused) as refusal:
        loaded(name)
    (diagnostic,), (words,) = refusal.value.diagnostics, marked("?", name)
    assert words.strip() in diagnostic.message
