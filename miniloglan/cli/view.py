"""Writes one HTML page that steps through a run, and works offline.

The program runs now, on standard input or the file of --input, and the page replays that run.
The words after `--` are the program's arguments.
"""

import io
import os
import sys
from argparse import ArgumentParser, Namespace, _ActionsContainer
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, BinaryIO

from miniloglan.base.diagnostics import UsageError, visible
from miniloglan.base.files import replace_file
from miniloglan.cli import common
from miniloglan.diagrams.page import page_of
from miniloglan.diagrams.parting import SCOPES
from miniloglan.diagrams.recorder import MAX_STEPS, Run

EXAMPLE = "loglan view samples/pi1.ml -o pi1.html"


def add_arguments(parser: ArgumentParser) -> None:
    common.add_source(parser)
    parser.add_argument(
        "-o", "--output", metavar="OUT.html", help="where to write it (default: FILE with the suffix .html)"
    )
    add = parser.add_argument
    add("--scope", choices=SCOPES, default="static", help="what a prefix's free names mean (default: static)")
    add("--compare", action="store_true", help="show both scopings side by side, from where they part")
    add("--library", action="store_true", help="step into the library's code too")
    add_run_options(parser)
    parser.set_defaults(max_steps=MAX_STEPS, arguments=())


def run(arguments: Namespace) -> int:
    program = common.load(arguments.file, arguments.encoding)
    output = arguments.output or os.path.splitext(arguments.file)[0] + ".html"
    common.spare_sources(output, program)
    with program_input(arguments.input) as input:
        options = arguments.clock, arguments.schedule or 0, arguments.library, arguments.scope
        how = Run(input, arguments.max_steps, *options, tuple(arguments.arguments))
        page = page_of(program, how, arguments.compare)
    with common.working(f"writing {output}"):
        replace_file(output, page.html.encode())
    if page.story:
        common.write(f"{visible(page.story)}\n")
    for notice in page.notices:
        warn(notice)
    return 0


# What `diagram` shares


def add_run_options(parser: _ActionsContainer) -> None:
    add = parser.add_argument
    add("--input", metavar="FILE", help="what the program reads (default: standard input)")
    add("--max-steps", type=common.count, metavar="N", help=f"stop after N statements (default: {MAX_STEPS})")
    add("--clock", type=common.count, metavar="N", help="fix `time`, and with it the seed of `random`")
    add("--schedule", type=common.count, metavar="SEED", help="pick another order of processes")


@contextmanager
def program_input(path: str | None) -> Iterator[BinaryIO]:
    if path is None:
        yield _Keyboard() if sys.stdin.isatty() else sys.stdin.buffer
        return
    try:
        file = open(path, "rb")  # noqa: SIM115
    except OSError as error:
        raise UsageError(f"cannot read `{path}`: {(error.strerror or '').lower()}") from None
    with file:
        yield file


def warn(notice: str) -> None:
    print(f"warning: {visible(notice[0].lower() + notice[1:].removesuffix('.'))}", file=sys.stderr)


class _Keyboard(io.BytesIO):
    """The program's own prompts are not shown, so this says what it is waiting for."""

    def read1(self, size: Any = -1) -> bytes:
        print("input for the program (Ctrl-D ends it): ", end="", file=sys.stderr, flush=True)
        return sys.stdin.buffer.readline(size)
