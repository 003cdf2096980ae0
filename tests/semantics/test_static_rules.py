"""Each file in `programs/` says in its comments all that the checker finds in it, in one run.

    (* error [TEXT] MESSAGE *)    an error on this line, with TEXT underlined; `warning` likewise
    (* help: HELP *)              after one of those: its help
    (* see [TEXT] LABEL *)        a second label of some diagnostic, on this line

MESSAGE, HELP and LABEL may be any part of the real one. A line without a comment must draw nothing.
"""

import json
import re
from pathlib import Path

import pytest
from syntax.front_end import ROOT, loglan, text_of

import miniloglan

PROGRAMS = sorted((Path(__file__).parent / "programs").iterdir())
NOTE = re.compile(r"\(\* (error|warning|see) \[(.*?)\] (.*?) \*\)(?:\s+\(\* help: (.*?) \*\))?")


@pytest.mark.parametrize("path", PROGRAMS, ids=lambda path: path.name)
def test_program(path):
    text = text_of(path)
    notes = [(text.count("\n", 0, note.start()) + 1, *note.groups("")) for note in NOTE.finditer(text)]
    expected = [note for note in notes if note[1] != "see"]
    found = miniloglan.check(path)
    assert expected
    assert [(each.span.line, each.severity, each.span.text) for each in found] == [
        note[:3] for note in expected
    ]
    for diagnostic, (*_, message, help) in zip(found, expected, strict=True):
        assert message in diagnostic.message
        assert help in diagnostic.help
    labels = [label for each in found for label in each.related]
    for line, _, underlined, said, _ in (note for note in notes if note[1] == "see"):
        here = [label.text for label in labels if (label.span.line, label.span.text) == (line, underlined)]
        assert any(said in label for label in here), (line, here)


@pytest.mark.parametrize(
    ("name", "underlined"),
    [
        ("bad_expression", ";"),
        ("missing_fi", "end"),
        ("prefix_cycle", "B"),
        ("prefix_not_a_class", "p"),
        ("two_inners", "inner"),
        ("unknown_name", "totl"),
    ],
)
def test_the_faulty_programs(name, underlined):
    (error,) = miniloglan.check(ROOT / f"tests/programs/errors/{name}.ml")
    assert error.span.text == underlined


FAULTY = "block\n  var total: integer;\nbegin\n  totl := 1;\n  total := 2.5\nend\n"


def test_what_the_user_reads(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("a.ml").write_text(FAULTY)
    assert loglan(capsys, "check", "a.ml") == (
        2,
        "",
        """\
error: `totl` is not declared
 --> a.ml:4:3
  |
4 |   totl := 1;
  |   ^^^^
  = help: did you mean `total`?

error: expected integer, found real
 --> a.ml:5:12
  |
5 |   total := 2.5
  |            ^^^ this is real
  |
5 |   total := 2.5
  |   ----- this is integer
  = help: `entier` or `round` makes an integer of a real
""",
    )


def test_what_a_tool_reads(tmp_path, capsys):
    (path := tmp_path / "a.ml").write_text(FAULTY)
    status, output, error = loglan(capsys, "check", "--json", path)
    lines = FAULTY.splitlines()
    underlined = [
        lines[each["line"] - 1][each["column"] - 1 : each["end_column"] - 1] for each in json.loads(output)
    ]
    assert (status, underlined, error) == (2, ["totl", "2.5"], "")


def test_a_warning_does_not_refuse(tmp_path, capsys):
    (path := tmp_path / "a.ml").write_text("block var x: real, x: boolean; begin x := true end")
    status, _, error = loglan(capsys, "check", path)
    assert (status, error.partition("\n")[0]) == (0, "warning: `x` is declared twice in `block@1:1`")


def test_colour_only_on_a_terminal(tmp_path, capsys, monkeypatch):
    (path := tmp_path / "a.ml").write_text(FAULTY)
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.delenv("NO_COLOR", raising=False)
    assert "\x1b" not in loglan(capsys, "check", path)[2]
    monkeypatch.setattr("sys.stderr.isatty", lambda: True)
    assert "\x1b[1;31merror\x1b[0m" in loglan(capsys, "check", path)[2]
    monkeypatch.setenv("NO_COLOR", "1")
    assert "\x1b" not in loglan(capsys, "check", path)[2]


def test_an_error_in_an_included_file_is_shown_there(tmp_path):
    (tmp_path / "part.ml").write_text("\nvar x: boolean;")
    (path := tmp_path / "a.ml").write_text('block var x: real; include "part.ml"; begin end')
    (warning,) = miniloglan.check(path)
    assert f"--> {tmp_path}/part.ml:2:5" in warning.render()
    assert f"::: {path}:1:11" in warning.render()
