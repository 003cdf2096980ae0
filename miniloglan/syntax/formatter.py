"""Lays a source out anew. Only the white space between its tokens and the case of its keywords change."""

import os

from miniloglan.base import limits
from miniloglan.base.diagnostics import Diagnostic, Refused
from miniloglan.base.dialect import LOGLAN82
from miniloglan.base.files import replace_file
from miniloglan.base.source import Source, whole_file
from miniloglan.syntax import decoding, tree
from miniloglan.syntax.layout import lay_out
from miniloglan.syntax.parser import Parser, is_part
from miniloglan.syntax.tokens import Token, tokens_of


def reformat(text: str, path: str = "<program>") -> str:
    """A program, or a file of declarations, in the standard layout. `path` gives its language.

    Raises Refused for an error of syntax; other errors do not matter.
    """
    decoding.check_size(len(text), whole_file(path))
    return _laid_out(decoding.clean(text, path))


def reformat_file(path: str, encoding: str | None = None, *, write: bool = True) -> bool:
    """Whether the layout changes the file. Raises Refused, and UsageError if it cannot be written."""
    if os.path.exists(path) and not os.path.isfile(path):
        raise _refusal(path, "it is no ordinary file")
    old = decoding.read_bytes(path)
    new = reformat_bytes(old, path, encoding)
    if write and new != old:
        replace_file(path, new)
    return new != old


def reformat_bytes(old: bytes, path: str, encoding: str | None = None) -> bytes:
    """In the encoding and with the line ends that they have. Raises Refused."""
    text = _laid_out(decoding.decode(old, path, encoding))
    try:
        new = decoding.encode_like(text, old, encoding)
    except UnicodeError:
        raise _refusal(path, f"it has bytes that are not {decoding.encoding_of(old, encoding)}") from None
    if len(new) > limits.SOURCE_BYTES:
        raise _refusal(path, "it would pass the limit on the size of a source")
    return new


def _refusal(path: str, reason: str) -> Refused:
    return Refused(Diagnostic(f"cannot lay out `{path}`: {reason}", whole_file(path)))


def _laid_out(source: Source) -> str:
    program = Parser(keep_includes=True).program_or_part(source)
    tokens, comments = tokens_of(source, program.dialect)
    if program.dialect is not LOGLAN82 or is_part(program):
        return lay_out(tokens[:-1], comments) + "\n"
    # Loglan'82 ignores what follows the program, so that need not be tokens, and stays as it is.
    tokens = tokens[: _length(program.main, tokens)]
    for token in tokens[-2:]:
        if token.word.lower() == "program":  # after the last `end` it is written as a keyword
            token.type = token.word = "program"
    end = tokens[-1].span.end
    rest = source.text[end:].rstrip(" \t\n")
    return lay_out(tokens, [comment for comment in comments if comment.start < end]) + rest + "\n"


def _length(main: tree.Module, tokens: list[Token]) -> int:
    """How many of the tokens are the program, with the name and the stop that usually follow its `end`."""
    length = sum(token.span.start < main.span.end for token in tokens)
    closer = tokens[length]
    named = closer.type == "<name>" and main.name and main.name.key == tree.key_of(closer.word)
    length += bool(named) or closer.word.lower() == "program"
    return length + (tokens[length].type in (";", "."))
