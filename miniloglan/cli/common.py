"""What the commands share: their source files, their output and their kinds of argument."""

import os
import re
import sys
import threading
from argparse import ArgumentParser, ArgumentTypeError
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

from miniloglan import program
from miniloglan.base.diagnostics import Diagnostic, UsageError, render_all, visible


def add_source(parser: ArgumentParser, many: bool = False) -> None:
    """Adds `file`, or `files`, and `encoding`."""
    kinds = "Loglan'82 if its name ends in .log, else Mini-LOGLAN"
    parser.add_argument("files" if many else "file", metavar="FILE", nargs="+" if many else None, help=kinds)
    parser.add_argument("--encoding", metavar="NAME", help="the source's encoding, such as cp852 or cp1250")


def add_bits(parser: ArgumentParser) -> None:
    text = "the width of Loglan'82's integers and reals (default: 32)"
    parser.add_argument("--bits", type=int, choices=(32, 64), help=text)


def load(path: str, encoding: str | None, bits: int | None = None) -> program.Program:
    """Shows the program's warnings."""
    with working(f"checking {path}"):
        loaded = program.load(path, encoding, bits=bits)
    report(loaded.warnings)
    return loaded


def write(text: str) -> None:
    """To standard output, as UTF-8 whatever the locale. A source's stray bytes come out as they went in."""
    sys.stdout.buffer.write(text.encode("utf-8", "surrogateescape"))
    sys.stdout.buffer.flush()


def report(diagnostics: Sequence[Diagnostic]) -> None:
    sys.stderr.write(render_all(diagnostics, wants_colour()))


@contextmanager
def working(activity: str) -> Iterator[Callable[[int, int], None]]:
    """Shows on a terminal what is taking more than a second, and wipes that when it is done.

    It gives a function to tell how many pieces are finished, and of how many.
    """
    done, pieces = threading.Event(), [""]

    def show() -> None:
        seconds = 0
        while not done.wait(1):
            seconds += 1
            print(
                f"\r{visible(activity)[:45]} ... {seconds} s{pieces[-1]}", end="", file=sys.stderr, flush=True
            )
        print(f"\r{' ' * 72}\r" * bool(seconds), end="", file=sys.stderr, flush=True)

    clock = threading.Thread(target=show, daemon=True)
    if sys.stderr.isatty():
        clock.start()
    try:
        yield lambda finished, count: pieces.append(f", {finished} of {count} pieces")
    finally:
        done.set()
        if clock.ident:
            clock.join()


def wants_colour() -> bool:
    return sys.stderr.isatty() and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"


def count(text: str) -> int:
    if not re.fullmatch("[0-9]{1,18}", text):
        raise ArgumentTypeError(f"`{text}` is no whole number of at most 18 digits")
    return int(text)


def size(text: str) -> int:
    if match := re.fullmatch("([0-9]{1,18})([KMG]?)", text.upper()):
        found = int(match[1]) << {"": 0, "K": 10, "M": 20, "G": 30}[match[2]]
        if found < 1 << 62:
            return found
    raise ArgumentTypeError(f"`{text}` is no size: write bytes, with an optional K, M or G, as in 64M")


def place(text: str) -> tuple[int, int]:
    if not (match := re.fullmatch("([0-9]{1,9}):([0-9]{1,9})", text)):
        raise ArgumentTypeError(f"`{text}` is no place: write LINE:COLUMN, as in 25:14")
    return int(match[1]), int(match[2])


def spare_sources(output: str, loaded: program.Program) -> None:
    """Raises UsageError if writing there would destroy a file of the program."""
    for path in loaded.files:
        if os.path.exists(output) and os.path.exists(path) and os.path.samefile(output, path):
            raise UsageError(f"`{output}` is a file of the program itself: name another with -o")
