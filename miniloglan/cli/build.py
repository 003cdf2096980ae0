"""Writes an executable that needs no Python.

The executable takes --stack, --heap, --clock, --schedule, --allow-exec, --screen and --events, as `loglan
run` does. One that draws needs `loglan` on the PATH, as its screen. The program's own arguments follow the
options, or `--`.
"""

import os
from argparse import ArgumentParser, Namespace

import miniloglan
from miniloglan.cli import common

EXAMPLE = "loglan build samples/pi1.ml -o pi1"


def add_arguments(parser: ArgumentParser) -> None:
    common.add_source(parser)
    common.add_bits(parser)
    parser.add_argument(
        "-o", "--output", metavar="EXE", help="where to write it (default: FILE less its suffix)"
    )
    parser.add_argument("--mpi", action="store_true", help="for `mpiexec`, with a node on each rank")


def run(arguments: Namespace) -> int:
    program = common.load(arguments.file, arguments.encoding, arguments.bits)
    output = arguments.output or os.path.splitext(arguments.file)[0]
    common.spare_sources(output, program)
    with common.working(f"compiling {arguments.file}"):
        miniloglan.build(program, output, arguments.mpi)
    return 0
