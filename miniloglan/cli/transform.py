"""Prints the program with classes and prefixes turned into procedures.

The result has no class, prefix, `new` or `inner`, and prints the same (the report's Theorem 1).
"""

from argparse import ArgumentParser, Namespace

import miniloglan
from miniloglan.cli import common

EXAMPLE = "loglan transform samples/pi3.ml"


def add_arguments(parser: ArgumentParser) -> None:
    common.add_source(parser)


def run(arguments: Namespace) -> int:
    common.write(miniloglan.transform(common.load(arguments.file, arguments.encoding)))
    return 0
