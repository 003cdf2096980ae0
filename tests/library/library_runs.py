"""A native compile is dear, so each test here puts many cases into one program."""

import subprocess

import pytest
from running import full, need_compiler, run

import miniloglan


def including(files, statements, declarations="", bits=None):
    includes = "".join(f'\n#include "{name}"' for name in files.split())
    return full(statements, f"{includes}\n{declarations}", bits)


def branches(statements):
    return "".join(f"\nwhen {number}: {each}" for number, each in enumerate(statements))


def lines_of(program, way, input="", **options):
    outcome = run(program, way, input, **options)
    assert outcome.status == 0, outcome.error
    return outcome.text.split("\n")[:-1]


def assert_rejected(folder, files, cases, declarations="", setting="", prefix=""):
    """Each statement of `cases` is an error with those words, shown on its own line. All engines agree."""
    statements = f"{prefix} block begin {setting}; read(chosen); case chosen {branches(cases)}\nesac end"
    program = including(files, statements, f"var chosen: integer; {declarations}")
    need_compiler()
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("LOGLAN_CFLAGS", "-O0")  # nothing here runs for long
        miniloglan.build(program, folder / "cases")
    for number, (statement, words) in enumerate(cases.items()):
        outcome = run(program, "machine", str(number))
        report = outcome.error.splitlines()
        assert outcome.status == 1 and words in report[0], (statement, outcome.error)
        assert "test.log" in report[1] and statement in report[3] and ".inc:" in report[5]
        assert run(program, "reference", str(number)).error.splitlines()[:5] == report[:5]
        native = subprocess.run([folder / "cases"], input=str(number), capture_output=True, text=True)
        assert (native.returncode, native.stderr) == (1, outcome.error)
