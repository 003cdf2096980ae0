"""Prints the code in the report's notation, or as C.

`passes` has the listing after each pass that changes it; $LOGLAN_SKIP leaves passes out.
The C is one whole file, with the run-time library.
"""

from argparse import ArgumentParser, Namespace

import miniloglan
from miniloglan.cli import common

EXAMPLE = "loglan compile samples/pi1.ml --emit listing"


def add_arguments(parser: ArgumentParser) -> None:
    common.add_source(parser)
    common.add_bits(parser)
    parser.add_argument(
        "--emit", choices=("listing", "passes", "c"), default="listing", help="the form (default: listing)"
    )


def run(arguments: Namespace) -> int:
    common.write(
        miniloglan.emit(common.load(arguments.file, arguments.encoding, arguments.bits), arguments.emit)
    )
    return 0
