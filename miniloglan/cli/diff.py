"""Runs every engine and every scoping, and compares.

The engines, and for Mini-LOGLAN the transformed program, are compared with the reference interpreter. Exit
status 1 means that one disagrees. Scopings that differ are a finding, and no failure.
"""

import sys
from argparse import ArgumentParser, Namespace

import miniloglan
from miniloglan.base.diagnostics import visible
from miniloglan.cli import common
from miniloglan.syntax import tree

EXAMPLE = "loglan diff samples/pi1.ml"
_LIMITS = ("max_steps", "stack", "heap", "clock")


def add_arguments(parser: ArgumentParser) -> None:
    common.add_source(parser, many=True)
    common.add_bits(parser)
    add = parser.add_argument
    add("--max-steps", type=common.count, metavar="N", help="stop each run after N statements")
    add("--stack", type=common.size, metavar="SIZE", help="the most bytes on each run's stack")
    add("--heap", type=common.size, metavar="SIZE", help="the most bytes on each run's heap")
    add("--clock", type=common.count, metavar="N", help="what `time` gives in every run (default: 0)")


def run(arguments: Namespace) -> int:
    programs = [common.load(path, arguments.encoding, arguments.bits) for path in arguments.files]
    input = sys.stdin.buffer.read() if any(map(_may_read, programs)) else b""
    limits = {name: value for name in _LIMITS if (value := getattr(arguments, name)) is not None}
    agreed = True
    for number, (path, program) in enumerate(zip(arguments.files, programs, strict=True)):
        if len(programs) > 1:
            common.write("\n" * (number > 0) + f"== {visible(path)}\n")
        comparison = miniloglan.compare(program, input, **limits)
        common.write(comparison.text)
        agreed &= comparison.agreed
    return 0 if agreed else 1


def _may_read(program: miniloglan.Program) -> bool:
    """Nobody should wait at a terminal for input that no program wants."""
    return any(
        (isinstance(node, tree.Command) and node.word in ("read", "readln"))
        or (isinstance(node, tree.Name) and node.key in ("eof", "eoln"))
        for node in tree.walk(program.syntax.main)
    )
