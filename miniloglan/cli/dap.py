"""Debugs a program for an editor, by the Debug Adapter Protocol on standard input and output."""

import os
from argparse import ArgumentParser, Namespace

EXAMPLE = "loglan dap"


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--stdio", action="store_true", help="changes nothing; some editors pass it")


def run(arguments: Namespace) -> int:
    from miniloglan.debugger.adapter import Adapter

    # Neither `exec` nor a browser may inherit the protocol's streams.
    requests, responses = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    Adapter(responses).serve(requests)
    return 0
