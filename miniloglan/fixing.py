"""Applies the fixes that diagnostics carry."""

import os
from collections import defaultdict
from collections.abc import Iterable

from miniloglan.base.diagnostics import Diagnostic, Edit, UsageError
from miniloglan.base.files import replace_file
from miniloglan.base.source import Source
from miniloglan.program import check
from miniloglan.syntax import decoding

# One fix can uncover the next, as in `return a[i]`.
_MOST_ROUNDS = 10


def fix_file(
    path: str, encoding: str | None = None, *, bits: int | None = None
) -> tuple[list[Diagnostic], list[Diagnostic]]:
    """Mends a program and the files that it includes. Gives what it has mended, and what is left."""
    mended: list[Diagnostic] = []
    left = check(path, encoding, bits=bits)
    for _ in range(_MOST_ROUNDS):
        by_source: dict[Source, list[Diagnostic]] = defaultdict(list)
        for diagnostic in left:
            if diagnostic.fix and not diagnostic.fix[0].span.source.in_library:
                by_source[diagnostic.fix[0].span.source].append(diagnostic)
        if not by_source:
            break
        once = {os.path.realpath(source.path): source for source in by_source}  # one may be included twice
        for source in once.values():
            chosen = compatible(by_source[source])
            _save(source, applied(source, [edit for each in chosen for edit in each.fix]), encoding)
            mended += chosen
        left = check(path, encoding, bits=bits)
    return mended, left


def compatible(diagnostics: Iterable[Diagnostic]) -> list[Diagnostic]:
    """Of those of one source, as many as have fixes that do not overlap."""
    chosen: list[Diagnostic] = []
    taken: list[Edit] = []
    for diagnostic in diagnostics:
        pairs = ((edit.span, other.span) for edit in diagnostic.fix for other in taken)
        if diagnostic.fix and not any(
            one.start < other.end and other.start < one.end for one, other in pairs
        ):
            chosen.append(diagnostic)
            taken += diagnostic.fix
    return chosen


def applied(source: Source, edits: Iterable[Edit]) -> str:
    parts, done = [], 0
    for edit in sorted(edits, key=lambda each: (each.span.start, each.span.end)):
        parts += [source.text[done : edit.span.start], edit.text]
        done = edit.span.end
    return "".join(parts) + source.text[done:]


def _save(source: Source, text: str, encoding: str | None) -> None:
    if not os.path.isfile(source.path):
        raise UsageError(f"cannot mend `{source.path}`: it is no ordinary file")
    try:
        replace_file(source.path, decoding.encode_like(text, decoding.read_bytes(source.path), encoding))
    except UnicodeError:
        raise UsageError(f"cannot mend `{source.path}`: name its encoding with `--encoding`") from None
