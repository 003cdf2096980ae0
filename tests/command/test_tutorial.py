"""The tour's programs are the files that it names, and print what it shows."""

import re

import pytest
from running import ROOT, run

import miniloglan

FOLDER = ROOT / "samples/tutorial"
PAGE = (ROOT / "docs/tutorial.md").read_text("utf-8")
STEPS = re.findall(r"(?s)```loglan\n(.*?)```\n\n\[(\S+)\]\S+ prints:\n\n```text\n(.*?)```", PAGE)
LESSONS = {"11_scope.log": ["quasi-static"]}


def test_each_step_has_a_file_and_each_file_a_step():
    names = [name for _, name, _ in STEPS]
    assert names == sorted(path.name for path in FOLDER.iterdir())
    assert [int(name[:2]) for name in names] == [int(each) for each in re.findall(r"(?m)^## (\d+)\.", PAGE)]
    assert len(names) == PAGE.count("```loglan") == PAGE.count("**Try:**")


@pytest.mark.parametrize(("source", "name", "output"), STEPS, ids=[name for _, name, _ in STEPS])
def test_step(source, name, output):
    path = FOLDER / name
    assert path.read_text("utf-8") == source == miniloglan.reformat(source, name)
    warnings, lessons = [each.message for each in miniloglan.check(path)], LESSONS.get(name, [])
    assert len(warnings) == len(lessons), warnings
    assert all(lesson in warning for lesson, warning in zip(lessons, warnings, strict=True))
    program = miniloglan.load(path)
    for engine in ("machine", "reference"):
        outcome = run(program, engine)
        assert (outcome.text, outcome.status) == (output, 0)


def test_the_readme_opens_with_a_step():
    readme = (ROOT / "README.md").read_text("utf-8")
    shown = re.search(r"(?s)```loglan\n(.*?)```", readme)[1]
    (output,) = [output for source, _, output in STEPS if source == shown]
    *first, last = [" ".join(line.split()) for line in output.splitlines()]
    assert f"{', '.join(first)} and {last}." in readme
