"""Runs a program.

Standard output carries the program's output and nothing else.
"""

import io
import sys
from argparse import ArgumentParser, Namespace

from miniloglan import engines, limits
from miniloglan.cli import common
from miniloglan.faults import RunError
from miniloglan.options import ENGINES, LINKAGES, SCOPES, Options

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
    stdin = sys.stdin.buffer if sys.stdin else io.BufferedReader(io.BytesIO())
    assert isinstance(stdin, io.BufferedReader)
    try:
        engines.interpret(program, options, stdin, sys.stdout.buffer, sys.stderr)
    except RunError as error:
        sys.stdout.flush()
        sys.stderr.write(error.render(common.wants_colour()))
        return 1
    return 0
