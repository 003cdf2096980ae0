"""The part that compares the screen with a Python script that calls Pillow itself."""

import os
import shlex
import sys

from benchmarks.programs import HERE, built, written
from benchmarks.timing import LOGLAN, Bench, Command, heading

STROKES = HERE / "screen" / "strokes.log"


def screen(bench: Bench) -> None:
    """An executable finds its screen on the PATH, so this checkout's `loglan` is put there."""
    written(bench, "loglan", f'#!/bin/sh\nexec {shlex.join(LOGLAN)} "$@"\n').chmod(0o700)
    path = f"PATH={bench.folder}{os.pathsep}{os.environ['PATH']}"
    script = Command([sys.executable, STROKES.with_suffix(".py")])
    heading("1,000,000 points and 100,000 lines, with the screen's time, over a script", "ours", "script")
    bench.compare("built", Command(["env", path, *built(bench, STROKES).words]), script)
    bench.compare("loglan run", Command([*LOGLAN, "run", STROKES, "--engine", "native"]), script)
