"""Whole programs as newcomers write them. The rows of the `.jsonl` files are model-labelled."""

import json
from pathlib import Path

import pytest
from syntax.front_end import SAMPLES

import miniloglan
from miniloglan.base.source import LIBRARY


def rows(name):
    found = [
        json.loads(line) for line in Path(__file__).with_name(f"{name}.jsonl").read_text("utf-8").splitlines()
    ]
    return pytest.mark.parametrize("row", found, ids=lambda row: row["name"])


def checked(row, folder):
    (path := folder / f"a{row['suffix']}").write_text(row["source"], "utf-8")
    return miniloglan.check(path)


@rows("mistakes")
def test_one_mistake_gets_one_message_with_its_cure(row, tmp_path):
    (found,) = checked(row, tmp_path)
    assert found.span.line in row["lines"]
    said = f"{found.message} {found.label} {found.help}".lower()
    assert any(fragment in said for fragment in row["must_say"]), said


@rows("several")
def test_several_mistakes_come_in_one_run(row, tmp_path):
    found = checked(row, tmp_path)
    assert [each.span.line in lines for each, lines in zip(found, row["lines"], strict=True)] == [True] * len(
        found
    )


@rows("warnings")
def test_warnings(row, tmp_path):
    (found,) = checked(row, tmp_path)
    assert (found.severity, found.span.line in row["lines"]) == ("warning", True)


def test_the_samples_warn_only_where_they_show_the_scopings_part():
    warned = {(path.name, each.name) for path in SAMPLES for each in miniloglan.check(path)}
    assert warned == {(name, "quasi-static") for name in ("pi1.ml", "pi4.ml", "11_scope.log")}


@pytest.mark.parametrize("path", sorted(Path(LIBRARY).glob("*.inc")), ids=lambda path: path.name)
def test_the_library_gives_no_warning(path, tmp_path):
    (program := tmp_path / "a.log").write_text(f'program p;\n#include "{path.stem}"\nbegin end')
    assert miniloglan.check(program) == []
