"""Serves an editor, by the Language Server Protocol on standard input and output."""

import signal
from argparse import ArgumentParser, Namespace

EXAMPLE = "loglan lsp"


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--stdio", action="store_true", help="changes nothing; some editors pass it")


def run(arguments: Namespace) -> int:
    # Imported here, because `loglan --help` imports every command and pygls is slow to load.
    from miniloglan.editor.server import serve

    signal.signal(signal.SIGINT, signal.SIG_DFL)  # pygls would first wait for its thread that reads the input
    return serve()
