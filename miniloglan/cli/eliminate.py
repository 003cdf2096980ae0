"""Prints the program after original prefix elimination.

A step pastes the text of one prefix into the module that it prefixes. The finished program prints under plain
`loglan run` what the original prints under the chosen scoping.
"""

from argparse import ArgumentParser, Namespace

import miniloglan
from miniloglan.base.options import SCOPES
from miniloglan.cli import common

EXAMPLE = "loglan eliminate samples/pi1.ml --scope dynamic --steps 2"


def add_arguments(parser: ArgumentParser) -> None:
    common.add_source(parser)
    add = parser.add_argument
    add("--scope", choices=SCOPES, default="static", help="when names are renamed (default: static)")
    add("--steps", type=common.count, metavar="N", help="stop after N steps")
    add("--each", action="store_true", help="print the program after each step")


def run(arguments: Namespace) -> int:
    program = common.load(arguments.file, arguments.encoding)
    last = miniloglan.eliminate(program, arguments.scope, arguments.steps)
    common.report(last.warnings)
    if not (arguments.each and last.steps):
        common.write(last.text)
        return 0
    for number, step in enumerate(last.steps, 1):
        text = miniloglan.eliminate(program, arguments.scope, number).text
        common.write("\n" * (number > 1) + f"(* step {number}: {step} *)\n{text}")
    return 0
