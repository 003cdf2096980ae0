"""Is the screen of an executable that draws. The executable starts it.

It takes orders on standard input, and answers on standard output.
"""

import os
import signal
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from pathlib import Path
from typing import TYPE_CHECKING

from miniloglan.base.diagnostics import UsageError, visible

if TYPE_CHECKING:
    from miniloglan.program import Program
    from miniloglan.screen.session import Screen

EXAMPLE = "loglan screen --screen out.png    (what `./program --screen out.png` starts)"
_ENDINGS = (signal.SIGINT, signal.SIGTERM)


def add_arguments(parser: ArgumentParser) -> None:
    where = "where a program draws: web, FILE.png, FILE.gif or none (default: web on a terminal, else none)"
    parser.add_argument("--screen", metavar="WHERE", help=where)
    parser.add_argument("--events", type=Path, metavar="FILE", help="a script of keys and clicks, one a line")


def screen_for(program: "Program", arguments: Namespace) -> "AbstractContextManager[Screen | None]":
    if not program.draws and arguments.screen not in (None, "none"):
        _note("the program does not draw, so `--screen` does nothing")
    return _opened(arguments) if program.draws else nullcontext()


@contextmanager
def _opened(arguments: Namespace) -> "Iterator[Screen]":
    """SIGTERM ends the command only after the picture is saved, as Ctrl-C does."""
    from miniloglan.screen.session import Screen

    place = arguments.screen
    if place is None:
        place = "web" if sys.stderr.isatty() else "none"
    earlier = signal.signal(signal.SIGTERM, _terminate)
    try:
        with Screen(place, arguments.events, _note) as screen:
            if arguments.screen is None and place == "none":
                _note("the program draws unseen; `--screen` takes web, FILE.png or FILE.gif")
            yield screen
    except _Terminated:
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
        signal.raise_signal(signal.SIGTERM)
    finally:
        signal.signal(signal.SIGTERM, earlier)


class _Terminated(BaseException):
    pass


def _terminate(*_: object) -> None:
    raise _Terminated


def _note(text: str) -> None:
    print(f"note: {visible(text)}", file=sys.stderr, flush=True)


def run(arguments: Namespace) -> int:
    """A signal reaches the program too, which then sends its last orders and closes the pipe."""
    from miniloglan.screen.pipe import serve

    if os.isatty(0) or os.isatty(1):
        raise UsageError("only an executable starts `loglan screen`; to see a program, use `loglan run`")
    orders, answers = os.dup(0), os.dup(1)
    for number in 0, 1:  # a browser must not inherit the pipes
        os.dup2(os.open(os.devnull, os.O_RDWR), number)
    with _opened(arguments) as screen:
        earlier = [
            signal.signal(each, lambda *_: setattr(screen, "is_interrupted", True)) for each in _ENDINGS
        ]
        serve(screen.orders, orders, answers)
        for each, handler in zip(_ENDINGS, earlier, strict=True):
            signal.signal(each, handler)
    return 0
