"""Ways to run a program, for the tests."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

import miniloglan
from miniloglan.rts.native.compiler import find_compilers

ROOT = Path(__file__).parent.parent
LOGLAN = [sys.executable, "-m", "miniloglan"]
CLOCK = 1_000_000_000
SANITIZERS = "-O1 -fsanitize=address,undefined -fno-sanitize-recover=all -DLOGLAN_COLLECT_ALWAYS"

WAYS = {
    "reference": {"engine": "reference"},
    "machine": {"engine": "machine"},
    "plain": {"engine": "machine"},
    "watched": {"engine": "machine", "stats": True},
    "reload": {"linkage": "reload"},
    "long": {"linkage": "long"},
    "native": {"engine": "native"},
    "sanitized": {"engine": "native"},
}
ENGINES = ["machine", "native"]
ALL_ENGINES = [*ENGINES, "reference"]


def need(present, what):
    """In CI nothing is skipped."""
    if not present:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"this needs {what}")


def need_compiler():
    need(find_compilers(), "a C compiler")


def run(program, way, input="", **options):
    """`plain` has no passes. `sanitized` has AddressSanitizer and UBSan, and collects at every allocation."""
    if WAYS[way].get("engine") == "native":
        need_compiler()
    with pytest.MonkeyPatch.context() as patch:
        if way == "plain":
            patch.setenv("LOGLAN_SKIP", "all")
        if way == "sanitized":
            patch.setenv("LOGLAN_CFLAGS", SANITIZERS)
        try:
            return miniloglan.run(program, input, **{"clock": CLOCK} | WAYS[way] | options)
        except miniloglan.UsageError as error:
            need(way != "sanitized" or "san" not in str(error), "the sanitizers' libraries")
            raise


def output_of(path, scope=None):
    """The file that has a program's output, if any has."""
    folder = ROOT / "tests/programs/report" if path.parent.name == "samples" else path.parent
    return folder / (f"{path.stem}.{scope}.out" if scope else f"{path.stem}.out")


def mini(statements, declarations=""):
    return miniloglan.loads(f"M: block {declarations} begin {statements} end M", "test.ml")


def full(statements, declarations="", bits=None):
    return miniloglan.loads(f"program p; {declarations} begin {statements} end", "test.log", bits=bits)


def loglan(*words, input=b"", cwd=ROOT, **variables):
    """The command, in a process of its own."""
    environment = (
        os.environ | {"PYTHONPATH": str(ROOT)} | {name: str(each) for name, each in variables.items()}
    )
    command = [*LOGLAN, *map(str, words)]
    return subprocess.run(command, input=input, capture_output=True, cwd=cwd, env=environment, timeout=300)
