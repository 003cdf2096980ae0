"""Reports errors and warnings without running."""

import json
import sys
from argparse import ArgumentParser, Namespace

from miniloglan.base.diagnostics import Diagnostic, visible
from miniloglan.cli import common
from miniloglan.fixing import fix_file
from miniloglan.program import check

EXAMPLE = "loglan check samples/pi1.ml samples/pi2.ml"


def add_arguments(parser: ArgumentParser) -> None:
    common.add_source(parser, many=True)
    common.add_bits(parser)
    parser.add_argument("--json", action="store_true", help="print a list of diagnostics, for tools")
    parser.add_argument("--fix", action="store_true", help="mend the files where the cure is certain")


def run(arguments: Namespace) -> int:
    found: list[Diagnostic] = []
    for path in arguments.files:
        if not arguments.fix:
            found += check(path, arguments.encoding, bits=arguments.bits)
            continue
        mended, left = fix_file(path, arguments.encoding, bits=arguments.bits)
        found += left
        for each in mended:
            print(visible(f"mended {each.span}: {each.message}"), file=sys.stderr)
    if arguments.json:
        common.write(json.dumps([diagnostic.as_json() for diagnostic in found], indent=2) + "\n")
    else:
        common.report(found)
        if count := sum(bool(diagnostic.fix) for diagnostic in found):
            print(f"\n`loglan check --fix` mends {count} of these.", file=sys.stderr)
    return 2 if any(diagnostic.severity == "error" for diagnostic in found) else 0
