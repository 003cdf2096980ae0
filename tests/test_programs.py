"""One corpus on every engine. A new test of the language is a new file under `programs/`, with no Python.

What a program must do is in comments of its own:

    (* input: 3 4 *)                    its standard input; a line break is added
    (* prints: 7 *)                     one line of its output; there is one such comment for each, in order
    (* fails: DIVISION BY ZERO *)       a run-time error with these words, on the line of this comment

or in `NAME.out` beside it (for the report's programs, in `programs/report/`), and in `NAME.SCOPE.out` for
another scoping. A last line `(run-time error)` there stands for exit status 1. Blanks at the end of a line of
output do not count in comments.
"""

import re
from pathlib import Path

import pytest
from running import ROOT, WAYS, output_of, run

import miniloglan

PROGRAMS = Path(__file__).parent / "programs"
FAILED = "(run-time error)\n"
# pi3 and pi4 never end, and `errors/` are refused: test_limits.py and test_errors.py have them.
CORPUS = [
    path
    for path in sorted(PROGRAMS.rglob("*"))
    if path.suffix in (".ml", ".log") and path.parent.name != "errors"
]
CORPUS += [ROOT / "samples/pi1.ml", ROOT / "samples/pi2.ml"]


def comments(word, text):
    return list(re.finditer(rf"\(\* {word}: ?(.*?) ?\*\)", text))


def name_of(path):
    return f"{path.parent.name}/{path.name}"


def recorded(outcome):
    return outcome.text + FAILED * outcome.status


@pytest.mark.parametrize(
    ("path", "way"),
    [pytest.param(path, way, id=f"{name_of(path)}-{way}") for path in CORPUS for way in WAYS],
)
def test_program(path, way, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = path.read_text("utf-8", "surrogateescape")
    outcome = run(miniloglan.load(path), way, "".join(found[1] + "\n" for found in comments("input", text)))
    if output_of(path).exists():
        assert recorded(outcome) == output_of(path).read_text(), outcome.error
        return
    lines, failures = [found[1].rstrip() for found in comments("prints", text)], comments("fails", text)
    assert lines or failures, "this program expects nothing"
    assert [line.rstrip() for line in outcome.text.splitlines()] == lines, outcome.error
    assert outcome.status == len(failures), outcome.error
    for failure in failures:
        message, place = outcome.error.splitlines()[:2]
        assert failure[1] in message
        assert f"{path.name}:{text.count(chr(10), 0, failure.start()) + 1}:" in place
        if way not in ("machine", "reference"):
            inputs = "".join(found[1] + "\n" for found in comments("input", text))
            assert outcome.error == run(miniloglan.load(path), "machine", inputs).error


@pytest.mark.parametrize(
    "path", [each for each in CORPUS if output_of(each, "quasi-static").exists()], ids=name_of
)
@pytest.mark.parametrize("way", ["machine", "watched"])
def test_quasi_static_scope_on_the_machine(path, way):
    outcome = run(miniloglan.load(path), way, scope="quasi-static")
    assert recorded(outcome) == output_of(path, "quasi-static").read_text()
