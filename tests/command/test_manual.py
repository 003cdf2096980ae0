"""The manual's commands run, and print what it shows."""

import doctest
import os
import re
import shlex
import shutil
import subprocess

import pytest
from running import LOGLAN, ROOT, need_compiler

import miniloglan
from miniloglan.cli.commands import COMMANDS

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def examples(page):
    """Each command of a `console` block, with its output. A line `...` there stands for any lines."""
    blocks = re.findall(r"^```console\n(.*?)^```", page.read_text("utf-8"), re.DOTALL | re.MULTILINE)
    return [part.partition("\n")[::2] for block in blocks for part in re.split(r"(?m)^\$ ", block)[1:]]


def pattern(shown):
    return "".join(
        "(?:.*\n)*?" if line == "..." else re.escape(line.rstrip()) + " *\n" for line in shown.splitlines()
    )


@pytest.mark.parametrize("page", [page for page in PAGES if examples(page)], ids=lambda page: page.name)
def test_the_commands_print_what_is_shown(page, tmp_path):
    need_compiler()
    shutil.copytree(ROOT / "samples", tmp_path / "samples")
    (tmp_path / "tests").symlink_to(ROOT / "tests")
    for command, shown in examples(page):
        done = subprocess.run(
            ["bash", "-c", f'loglan() {{ {shlex.join(LOGLAN)} "$@"; }}; {command}'],
            cwd=tmp_path,
            env=os.environ | {"PYTHONPATH": str(ROOT)},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
        )
        assert re.fullmatch(pattern(shown), done.stdout.decode()), f"{command}\n{done.stdout.decode()}"


def test_the_python_example(monkeypatch):
    monkeypatch.chdir(ROOT)
    failed, tried = doctest.testfile(str(ROOT / "docs/python.md"), module_relative=False, encoding="utf-8")
    assert (failed, tried > 0) == (0, True)


def test_all_that_is_public_is_listed():
    listed = re.findall(r"(?m)^\| `(\w+)", (ROOT / "docs/python.md").read_text("utf-8"))
    assert sorted(listed) == sorted(miniloglan.__all__)
    assert all(getattr(miniloglan, name).__doc__ for name in listed)
    table = (ROOT / "docs/command.md").read_text("utf-8").partition("| Exit status")[0]
    assert all(f"`{command}" in table for command in COMMANDS)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!http)([^)#\s]*)#?([^)\s]*)\)", page.read_text("utf-8")):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", target.read_text("utf-8"))
            assert anchor in [re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings]
