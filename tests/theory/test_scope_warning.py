import pytest
from running import ROOT, full, loglan, mini, run

import miniloglan


def test_it_points_at_the_prefix_and_names_the_variable():
    [warning] = miniloglan.check(ROOT / "samples/pi1.ml")
    assert (warning.severity, warning.span.text, warning.span.line) == ("warning", "B", 23)
    assert "`x`" in warning.message
    assert [label.span.text for label in warning.related] == ["x", "3"]


def test_check_shows_it_and_run_does_not():
    checked = loglan("check", "samples/pi1.ml")
    assert (checked.returncode, b"quasi-static" in checked.stderr) == (0, True)
    assert loglan("run", "samples/pi1.ml", "--engine", "machine").stderr == b""


@pytest.mark.parametrize("path", ["tests/programs/scope/own_encloser.ml", "samples/pi2.ml"])
def test_it_is_silent_where_the_scopings_cannot_part(path):
    assert miniloglan.check(ROOT / path) == []


def test_it_is_silent_on_prefixes_of_one_level():
    classes = "A: class var x: integer; B: class begin x := 1 end; begin end;"
    classes += "C: A class D: B class begin x := 2 end; begin new D end;"
    assert mini("new C", classes).scope_warnings == []


def test_it_fires_in_loglan82():
    program = full(
        "pref A block unit B: class; begin x := 1 end;"
        "begin pref A block begin pref B block begin end; writeln(x) end end",
        "unit A: class; var x: integer; end;",
    )
    assert run(program, "machine").output != run(program, "machine", scope="quasi-static").output
    assert [warning.span.text for warning in program.scope_warnings] == ["B"]


def test_it_fires_on_every_generated_program_that_parts_the_scopings():
    parting = 0
    for seed in range(80):
        program = miniloglan.loads(miniloglan.generate(seed))
        if run(program, "reference").output != run(program, "reference", scope="quasi-static").output:
            parting += 1
            assert program.scope_warnings, seed
    assert parting > 15
