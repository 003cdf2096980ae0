"""Programs that draw, and ways to look at their pictures."""

import os
import shlex
import subprocess
from contextlib import contextmanager

from running import LOGLAN, ROOT, run

import miniloglan
from miniloglan.screen.colours import number_of

WHITE = 15


def source(statements, declarations=""):
    """It has a few variables, and `pressed` for a whole call of `getpress`."""
    return f"""program p;
      var i, k, x, y, b: integer, map: arrayof integer, line: arrayof char; {declarations}
    begin pref IIUWGRAPH block begin pref MOUSE block
      unit pressed: function: boolean; begin result := getpress(x, y, k, k, k, b) end;
    begin {statements} end end end"""


def drawn(statements, declarations="", way="machine", **options):
    return run(miniloglan.loads(source(statements, declarations), "p.log"), way, **options)


def colours(picture, *places):
    return [number_of(picture.convert("RGB").getpixel(place)) for place in places]


def written(folder, statements, declarations=""):
    (path := folder / "p.log").write_text(source(statements, declarations))
    return path


def environment(folder):
    """With this checkout's `loglan` on the PATH, and a browser that only notes its address in `opened`."""
    for name, line in (
        ("loglan", f'exec {shlex.join(LOGLAN)} "$@"'),
        ("browser", f'echo "$1" > {folder}/opened'),
    ):
        (folder / name).write_text(f"#!/bin/sh\n{line}\n")
        (folder / name).chmod(0o700)
    path = f"{folder}{os.pathsep}{os.environ['PATH']}"
    return os.environ | {"PYTHONPATH": str(ROOT), "PATH": path, "BROWSER": str(folder / "browser")}


@contextmanager
def started(folder, *words, **streams):
    """In a process group of its own, as a shell starts a job."""
    streams = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE) | streams
    options = {"env": environment(folder), "cwd": folder, "text": True, "process_group": 0}
    with subprocess.Popen(list(map(str, words)), **options, **streams) as process:
        try:
            yield process
        finally:
            process.kill()
