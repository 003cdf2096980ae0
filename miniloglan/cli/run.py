"""Runs a program.

The words after `--` are the program's arguments. Standard output carries the program's output and nothing
else.
"""

import io
import os
import subprocess
import sys
import tempfile
from argparse import ArgumentParser, Namespace
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from miniloglan import engines
from miniloglan.base import limits
from miniloglan.base.cache import Cache, digest
from miniloglan.base.diagnostics import visible
from miniloglan.base.faults import Interrupted, Quit, RunError
from miniloglan.base.host import collector_paused
from miniloglan.base.options import ENGINES, LINKAGES, SCOPES, Options
from miniloglan.cli import child, common, shortcut
from miniloglan.cli.screen import add_arguments as add_screen_arguments
from miniloglan.cli.screen import screen_for
from miniloglan.program import Program

if TYPE_CHECKING:
    from miniloglan.debugger.shares import Places
    from miniloglan.screen.session import Screen

EXAMPLE = "loglan run samples/pi1.ml --scope quasi-static"


def add_arguments(parser: ArgumentParser) -> None:
    common.add_source(parser)
    common.add_bits(parser)
    add = parser.add_argument
    add("--engine", choices=ENGINES, default="auto", help="auto is native where it can be, else machine")
    add("--scope", choices=SCOPES, default="static", help="what a prefix's free names mean (default: static)")
    add("--linkage", choices=LINKAGES, default="dlsp", help="the report's run-time system (default: dlsp)")
    add("--trace", action="store_true", help="show each entry, exit and display load on standard error")
    add("--stats", action="store_true", help="show the totals of records, cells, loads and DLSP steps")
    add(
        "--post-mortem",
        action="store_true",
        help="after an error or Ctrl-C, show each activation's variables",
    )
    add("--profile", action="store_true", help="show the units and lines that took the time")
    add("--max-steps", type=common.count, metavar="N", help="stop with an error after N statements")
    for name, default in ("stack", limits.STACK_BYTES), ("heap", limits.HEAP_BYTES):
        text = f"the most bytes on the {name}, with an optional K, M or G (default: {default >> 20}M)"
        add(f"--{name}", type=common.size, metavar="SIZE", default=default, help=text)
    add("--clock", type=common.count, metavar="N", help="fix `time`, and with it the seed of `random`")
    add("--schedule", type=common.count, metavar="SEED", default=0, help="pick another order of processes")
    add("--nodes", type=common.count, metavar="N", help="spread the processes over N ranks of MPI")
    add("--allow-exec", action="store_true", help="let `exec` run shell commands")
    add_screen_arguments(parser)
    parser.set_defaults(arguments=())


def run(arguments: Namespace) -> int:
    with ExitStack() as running:
        return _run(arguments, running)


def _run(arguments: Namespace, running: ExitStack) -> int:
    options = Options(**{name: getattr(arguments, name) for name in vars(Options())})
    findings: list[str] = []
    running.callback(lambda: sys.stderr.write("".join(findings)))
    with ExitStack() as compiling:
        compiling.enter_context(collector_paused())
        program = common.load(arguments.file, arguments.encoding, arguments.bits)
        screen = running.enter_context(screen_for(program, arguments))
        progress = compiling.enter_context(common.working(f"compiling {arguments.file}"))
        launch, advise = partial(_launch, compiling, program, arguments, screen), partial(_advise, compiling)
        remember, on_terminal = partial(_remember, program, arguments, screen), sys.stderr.isatty()
        status = engines.try_natively(
            program, options, launch, advise, progress, findings.append, remember, on_terminal
        )
    if status is not None:
        return status
    stdin = sys.stdin.buffer
    assert isinstance(stdin, io.BufferedReader)
    try:
        engines.interpret(program, options, stdin, sys.stdout.buffer, sys.stderr, screen, findings.append)
    except Interrupted as interrupt:
        sys.stdout.flush()
        sys.stderr.write("\n" * sys.stderr.isatty() + interrupt.report.render(common.wants_colour()))
        raise
    except RunError as error:
        sys.stdout.flush()
        sys.stderr.write(error.render(common.wants_colour()))
        return 1
    except Quit as ending:
        sys.stdout.flush()
        sys.stderr.flush()
        sys.stderr.buffer.write(ending.message)
        return ending.status
    return 0


def _launch(
    compiling: ExitStack,
    program: Program,
    arguments: Namespace,
    screen: "Screen | None",
    command: list[str],
    key: str | None,
) -> int:
    """The program takes this process over, unless that is its screen, or has something to do afterwards."""
    compiling.close()
    sys.stderr.flush()
    if key and not screen:
        _remember(program, arguments, screen, key, command[1:])
        os.execv(command[0], command)
    if screen or arguments.nodes:
        status = (screen.run(command) if screen else subprocess.run(command)).returncode
    else:
        status = child.waited_for(command)
    status = child.exit_status(status)
    if arguments.nodes and status not in (0, 1, 2) and not program.analysis.may_quit:
        print(
            f"error: a node has died, and `mpiexec` has ended the run with status {status}", file=sys.stderr
        )
        return 1
    return status


def _remember(
    program: Program,
    arguments: Namespace,
    screen: "Screen | None",
    key: str,
    words: list[str],
    places: "Places | None" = None,
) -> None:
    if not (screen or program.warnings or arguments.screen):
        shortcut.remember(arguments.words, program.files, key, words, places)


def _advise(compiling: ExitStack, advice: str, is_urgent: bool) -> None:
    compiling.close()
    if is_urgent or _is_new(advice):
        print(f"{'warning' if is_urgent else 'note'}: {visible(advice)}", file=sys.stderr)


def _is_new(advice: str) -> bool:
    """An empty file notes that it has been given: in the cache, or failing that among the temporary files."""
    cache = Cache()
    try:
        folder = cache.folder if cache.usable else tempfile.gettempdir()
        Path(folder, f"loglan-told-{digest(advice)}").touch(0o600, exist_ok=False)
    except OSError as error:
        return not isinstance(error, FileExistsError)
    return True
