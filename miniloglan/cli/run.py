"""Runs a program.

Standard output carries the program's output and nothing else.
"""

import io
import os
import subprocess
import sys
from argparse import ArgumentParser, Namespace
from contextlib import ExitStack

from miniloglan import engines, limits
from miniloglan.cli import common, shortcut
from miniloglan.diagnostics import UsageError, visible
from miniloglan.faults import RunError
from miniloglan.options import ENGINES, LINKAGES, SCOPES, Options
from miniloglan.program import Program
from miniloglan.rts.native.building import (
    HOW_TO_GET_ONE,
    CannotCompile,
    NoCompiler,
    arguments_for,
    executable,
)
from miniloglan.rts.native.cache import Cache, digest

EXAMPLE = "loglan run samples/pi1.ml --scope quasi-static"


def add_arguments(parser: ArgumentParser) -> None:
    common.add_source(parser)
    add = parser.add_argument
    add("--engine", choices=ENGINES, default="auto", help="auto is native where it can be, else machine")
    add("--scope", choices=SCOPES, default="static", help="what a prefix's free names mean (default: static)")
    add("--linkage", choices=LINKAGES, default="dlsp", help="the report's run-time system (default: dlsp)")
    add("--trace", action="store_true", help="show each entry, exit and display load on standard error")
    add("--stats", action="store_true", help="show the totals of records, cells, loads and DLSP steps")
    add("--max-steps", type=common.count, metavar="N", help="stop with an error after N statements")
    for name, default in ("stack", limits.STACK_BYTES), ("heap", limits.HEAP_BYTES):
        text = f"the most bytes on the {name}, with an optional K, M or G (default: {default >> 20}M)"
        add(f"--{name}", type=common.size, metavar="SIZE", default=default, help=text)
    add("--clock", type=common.count, metavar="N", help="fix `time`, and with it the seed of `random`")
    add("--allow-exec", action="store_true", help="let `exec` run shell commands")


def run(arguments: Namespace) -> int:
    options = Options(**{name: getattr(arguments, name) for name in vars(Options())})
    program = common.load(arguments.file, arguments.encoding)
    if engines.engine_for(program, options) == "native":
        try:
            return _run_natively(program, options, arguments)
        except (NoCompiler, CannotCompile) as obstacle:
            if options.engine == "native":
                raise
            _tell_of(obstacle)
    stdin = sys.stdin.buffer
    assert isinstance(stdin, io.BufferedReader)
    try:
        engines.interpret(program, options, stdin, sys.stdout.buffer, sys.stderr)
    except RunError as error:
        sys.stdout.flush()
        sys.stderr.write(error.render(common.wants_colour()))
        return 1
    return 0


def _run_natively(program: Program, options: Options, arguments: Namespace) -> int:
    """The program takes this process over, unless there is a folder to clear away after it."""
    with ExitStack() as lasting:
        with common.working(f"compiling {arguments.file}"):
            built = lasting.enter_context(executable(engines.native_code(program, options)))
        command = [built.path, *arguments_for(options)]
        sys.stderr.flush()
        try:
            if not built.key:
                status = subprocess.run(command).returncode
                return status if status >= 0 else 128 - status
            if not program.warnings:
                shortcut.remember(arguments.words, program.files, built.key, command[1:])
            os.execv(built.path, command)
        except OSError as error:
            raise CannotCompile(f"the compiled program does not start: {error.strerror}") from None


def _tell_of(obstacle: UsageError) -> None:
    """Of a missing compiler only once."""
    cache, told = Cache(), digest("no compiler")
    if isinstance(obstacle, CannotCompile):
        print(f"warning: {visible(str(obstacle))}; the slower machine runs the program", file=sys.stderr)
    elif cache.entry(told) is None:
        cache.set_entry(told, b"")
        print(
            f"note: no C compiler was found, so the slower machine runs; for speed, {HOW_TO_GET_ONE}",
            file=sys.stderr,
        )
