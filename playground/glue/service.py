"""The worker's ways in. Requests and answers are JSON."""

import json
import os
import signal
import sys
import tempfile
from collections.abc import Iterator
from contextlib import chdir, contextmanager, suppress
from pathlib import Path
from typing import Any

from miniloglan.base.diagnostics import Refused, UsageError
from miniloglan.base.host import collector_paused, deep_recursion
from playground.glue.jobs import JOBS, Answer
from playground.glue.line import Host, Line, Stopped
from playground.glue.request import Request


def start(libraries: str) -> None:
    """A program can write files, and may be a stranger's: it must not write one that Python would import."""
    sys.path[:] = [each for each in sys.path if each.startswith(libraries)]
    for folder, _, files in os.walk(libraries):
        for name in ".", *files:
            os.chmod(os.path.join(folder, name), 0o555)
    _set_clock(lambda *_: None)


def _set_clock(handler: Any) -> None:
    signal.signal(signal.SIGINT, handler)


@collector_paused()
def check(message: str) -> str:
    """It may be called while a job listens."""
    try:
        found = Request(**json.loads(message)).program().findings
    except Refused as refusal:
        found = list(refusal.diagnostics)
    return json.dumps([each.as_json() for each in found])


@deep_recursion()
def work(message: str, host: Host) -> str:
    """The job's answer; or else why it was `stopped`, or the text of a `refusal`."""
    request, line = Request(**json.loads(message)), Line(host)
    answer: Answer
    try:
        with _folder_of(request):
            try:
                _set_clock(line.tick)
                answer = JOBS[request.job](request, line)
            finally:
                line.hang_up()
    except Stopped as stop:
        answer = {"stopped": str(stop)}
    except Refused as refusal:
        answer = {"refusal": str(refusal)}
    except UsageError as error:
        answer = {"refusal": f"error: {error}"}
    except MemoryError:
        answer = {"refusal": "error: there is not enough memory for this"}
    _set_clock(lambda *_: None)
    return json.dumps(answer)


@contextmanager
def _folder_of(request: Request) -> Iterator[None]:
    """A new one for each job. It has the program, so that there is a file to read."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder, chdir(folder):
        with suppress(OSError):
            Path(request.name).write_text(request.text, "utf-8", "replace")
        yield
