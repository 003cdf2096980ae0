"""Lays programs out in place.

Comments, the encoding and the line ends stay. A file with an error of syntax is left as it is.
"""

from argparse import ArgumentParser, Namespace

from miniloglan.base.diagnostics import Diagnostic, Refused, UsageError, visible
from miniloglan.base.source import whole_file
from miniloglan.cli import common
from miniloglan.syntax.formatter import reformat_file

EXAMPLE = "loglan fmt --check samples/pi1.ml samples/pi2.ml"


def add_arguments(parser: ArgumentParser) -> None:
    common.add_source(parser, many=True)
    text = "change nothing: list the files that would change, and exit with 1 if there are any"
    parser.add_argument("--check", action="store_true", help=text)


def run(arguments: Namespace) -> int:
    status = 0
    errors: list[Diagnostic] = []
    for path in arguments.files:
        try:
            if reformat_file(path, arguments.encoding, write=not arguments.check) and arguments.check:
                common.write(f"{visible(path)}\n")
                status = 1
        except Refused as refusal:
            errors += refusal.diagnostics
        except UsageError as error:
            errors.append(Diagnostic(str(error), whole_file(path)))
    common.report(errors)
    return 2 if errors else status
