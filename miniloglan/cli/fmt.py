"""Lays programs out in place.

Comments, the encoding and the line ends stay. A file with an error of syntax is left as it is.
In a folder, logs and OCaml files are told from ours by their first words, and left alone.
"""

import os
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from contextlib import suppress

from miniloglan.base import limits
from miniloglan.base.diagnostics import Diagnostic, Refused, UsageError, visible
from miniloglan.base.dialect import LANGUAGES, LOGLAN82, MINI
from miniloglan.base.source import whole_file
from miniloglan.cli import common
from miniloglan.syntax import decoding
from miniloglan.syntax.formatter import reformat_bytes, reformat_file
from miniloglan.syntax.recognition import is_our_file, language_of

EXAMPLE = "loglan fmt --check samples"
_INPUT = "<stdin>"


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("paths", metavar="PATH", nargs="+", help="a file, a folder, or - for standard input and output")
    add("--encoding", metavar="NAME", help="the sources' encoding, such as cp852 or cp1250")
    add("--language", choices=LANGUAGES, help="that of standard input (default: as its words tell)")
    text = "change nothing: list the files that would change, and exit with 1 if there are any"
    add("--check", action="store_true", help=text)


def run(arguments: Namespace) -> int:
    if arguments.language and "-" not in arguments.paths:
        raise UsageError("--language is for standard input, `-`; a file's suffix gives its language")
    status = 0
    errors: list[Diagnostic] = []
    for path in _files(arguments.paths, arguments.encoding, errors):
        try:
            if _lay_out(path, arguments) and arguments.check:
                common.write(f"{visible(path)}\n")
                status = 1
        except Refused as refusal:
            errors += refusal.diagnostics
        except UsageError as error:
            errors.append(Diagnostic(str(error), whole_file(path)))
    common.report(errors)
    return 2 if errors else status


def _files(paths: list[str], encoding: str | None, errors: list[Diagnostic]) -> Iterator[str]:
    for path in dict.fromkeys(paths):
        yield from _files_in(path, encoding, errors) if path != "-" and os.path.isdir(path) else [path]


def _files_in(top: str, encoding: str | None, errors: list[Diagnostic]) -> Iterator[str]:
    """No link is followed, since it may lead out of the folder."""

    def unreadable(error: OSError) -> None:
        path = error.filename or top
        errors.append(Diagnostic(f"cannot read `{path}`: {str(error.strerror).lower()}", whole_file(path)))

    for folder, folders, names in os.walk(top, onerror=unreadable):
        folders[:] = _visible(folders)
        for path in [os.path.join(folder, name) for name in _visible(names)]:
            try:
                if os.path.isfile(path) and not os.path.islink(path) and is_our_file(path, encoding):
                    yield path
            except OSError as error:
                unreadable(error)


def _visible(names: list[str]) -> list[str]:
    return sorted(name for name in names if not name.startswith("."))


def _lay_out(path: str, arguments: Namespace) -> bool:
    """Whether the layout changes it."""
    if path != "-":
        return reformat_file(path, arguments.encoding, write=not arguments.check)
    old = sys.stdin.buffer.read(limits.SOURCE_BYTES + 1)
    decoding.check_size(len(old), whole_file(_INPUT))
    new = _reformat_input(old, arguments.language, arguments.encoding)
    if not arguments.check:
        sys.stdout.buffer.write(new)
    return new != old


def _reformat_input(old: bytes, requested: str | None, encoding: str | None) -> bytes:
    """Its words are only a guess at its language, so the other one is tried too."""
    text = decoding.decode(old, _INPUT, encoding).text
    first = LANGUAGES[requested] if requested else language_of(text) or LOGLAN82
    other = MINI if first is LOGLAN82 else LOGLAN82
    try:
        return reformat_bytes(old, _INPUT + first.suffix, encoding)
    except Refused as refusal:
        failure = refusal
    with suppress(Refused):
        new = reformat_bytes(old, _INPUT + other.suffix, encoding)
        if not requested:
            return new
        if language_of(text) is other:
            raise UsageError(f"standard input is {other.name}, but --language makes it {first.name}")
    raise failure
