"""Reports errors and warnings without running."""

import json
from argparse import ArgumentParser, Namespace

import miniloglan
from miniloglan.cli import common

EXAMPLE = "loglan check samples/pi1.ml samples/pi2.ml"


def add_arguments(parser: ArgumentParser) -> None:
    common.add_source(parser, many=True)
    common.add_bits(parser)
    parser.add_argument("--json", action="store_true", help="print a list of diagnostics, for tools")


def run(arguments: Namespace) -> int:
    found = [
        each
        for path in arguments.files
        for each in miniloglan.check(path, arguments.encoding, bits=arguments.bits)
    ]
    if arguments.json:
        common.write(json.dumps([diagnostic.as_json() for diagnostic in found], indent=2) + "\n")
    else:
        common.report(found)
    return 2 if any(diagnostic.severity == "error" for diagnostic in found) else 0
