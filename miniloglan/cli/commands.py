"""Reads the command line, and turns refusals into messages and exit statuses.

Each command is a module of this package. Its docstring is its help, and it has `EXAMPLE`,
`add_arguments(parser)` and `run(arguments)`. Only the one that is called for is imported.
"""

import argparse
import sys
from importlib import import_module

from miniloglan import __version__
from miniloglan.base.diagnostics import Refused, UsageError, visible
from miniloglan.base.host import deep_recursion
from miniloglan.cli.common import report

COMMANDS = (
    "run",
    "check",
    "explain",
    "compile",
    "build",
    "eliminate",
    "transform",
    "diff",
    "fuzz",
    "diagram",
    "view",
    "fmt",
    "lsp",
    "dap",
    "screen",
)


@deep_recursion()
def dispatch(words: list[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="loglan",
        description="LOGLAN with static scope: runs and explains Mini-LOGLAN (.ml) and Loglan'82 (.log).",
        epilog="example:\n  loglan run samples/pi1.ml",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"loglan {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name in words[:1] if words and words[0] in COMMANDS else COMMANDS:
        module = import_module(f"miniloglan.cli.{name}")
        command = commands.add_parser(
            name,
            help=(module.__doc__ or "").partition("\n")[0],
            description=module.__doc__,
            epilog=f"example:\n  {module.EXAMPLE}",
            formatter_class=argparse.RawDescriptionHelpFormatter,
            allow_abbrev=False,
        )
        module.add_arguments(command)
        command.set_defaults(run=module.run, words=words)
    arguments = _parsed(parser, words)
    try:
        status: int = arguments.run(arguments)
    except Refused as refusal:
        report(refusal.diagnostics)
        return 2
    except UsageError as error:
        print(f"error: {visible(str(error))}", file=sys.stderr)
        return 2
    return status


def _parsed(parser: argparse.ArgumentParser, words: list[str]) -> argparse.Namespace:
    """Where a program runs, what follows the file and `--` is its own. The file may follow a `--` too."""
    if not words or words[0] not in ("run", "view", "diagram"):
        return parser.parse_args(words)
    if "--" not in words:
        arguments, rest = parser.parse_known_args(words)
        if rest:
            advice = "" if rest[0].startswith("-") else "; a program's arguments go after `--`"
            parser.error(f"unrecognized arguments: {visible(' '.join(rest))}{advice}")
        return arguments
    end = words.index("--")
    if parser.parse_known_args([*words[:end], "--", ""])[0].file:
        arguments, rest = parser.parse_args(words[:end]), words[end + 1 :]
    else:
        arguments, rest = parser.parse_args(words[: end + 2]), words[end + 2 :]
        rest = rest[rest[:1] == ["--"] :]
    if rest:
        arguments.arguments = rest
    return arguments
