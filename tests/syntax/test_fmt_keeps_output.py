"""A program does the same after `fmt`, and a second `fmt` changes nothing.

For a longer run, from the root: `PYTHONPATH=tests python tests/syntax/test_fmt_keeps_output.py 1000`.
"""

import sys

import pytest
from syntax.front_end import PROGRAMS, text_of

import miniloglan


def behaviour(text, path):
    """The limit on steps ends pi3 and pi4, and a run-time error is compared without its place."""
    program = miniloglan.loads(text, path)
    outcome = miniloglan.run(program, "3 2 1\n", engine="machine", max_steps=20_000, clock=1)
    return outcome.output, outcome.status, outcome.error.partition("\n")[0]


def assert_unchanged(text, path):
    once = miniloglan.reformat(text, path)
    assert miniloglan.reformat(once, path) == once
    before = behaviour(text, path)
    assert behaviour(once, path) == before
    return once != text and bool(before[0])


@pytest.mark.parametrize("path", PROGRAMS, ids=lambda path: path.name)
def test_samples(path, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)  # for those that write files
    assert_unchanged(text_of(path), str(path))


def telling_programs(count):
    """How many of the generated programs print something and are changed by `fmt`."""
    return sum(assert_unchanged(miniloglan.generate(seed), f"seed {seed}.ml") for seed in range(count))


def test_generated_programs():
    assert telling_programs(24) >= 20


if __name__ == "__main__":
    print(f"all unchanged; {telling_programs(int(sys.argv[1]))} print something and got a new layout")
