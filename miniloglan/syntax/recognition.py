"""Whether a text is LOGLAN, and which of the two, where its name does not tell.

`.log` is also the suffix of any log, and `.ml` is OCaml's, so only the first words show that a file is ours.
They need not go on correctly. The rules are patterns over the words, in lower case and each with one blank
after it; comments are left out, and a string is one `"`.

`editors/vscode/src/recognition.js` repeats them for an editor without `loglan`, and one test holds both.
"""

import re
from collections.abc import Iterator
from itertools import islice

from miniloglan.base.dialect import LOGLAN82, MINI, Dialect
from miniloglan.syntax import decoding
from miniloglan.syntax.tokens import token_pattern

INCLUDED_SUFFIX = ".inc"
SUFFIXES = (MINI.suffix, LOGLAN82.suffix, INCLUDED_SUFFIX)
# Enough for an opening with many includes, and little of a log that has gigabytes.
_FIRST_WORDS, _FIRST_BYTES = 200, 1 << 20

_NAME = r"(?:[^\W\d]\S* )"
_UNIT = rf"unit (?:virtual )?{_NAME}: {_NAME}?(?:class|coroutine|process|procedure|function) "
_MODULE = rf"{_NAME}: {_NAME}?(?:proc [(;]|function [(:]|class (?:; )?(?:begin|var|const|include|\S+ :) )"
_HEAD_82 = rf"program {_NAME}|pref {_NAME}(?:\( .*?\) )?block "
_HEAD_MINI = r"\w+ : block "
_BODY = rf"(?:var|const|unit|signal|begin|end|handlers|hidden|close|taken|#?include) |{_MODULE}"
_PROGRAM = re.compile(rf"(?:{_HEAD_82}|{_HEAD_MINI}|block )(?:(?:; )*(?:{_BODY})|; $)")
_DECLARATIONS = re.compile(
    rf'(?:#?include " (?:; )?)*(?:{_UNIT}|{_MODULE}'
    rf"|var {_NAME}[,:]|const {_NAME}=|(?:signal|hidden) {_NAME}(?:, {_NAME})*[;(])"
)
_ANY_MODULE = re.compile(rf" (?:{_UNIT}|{_MODULE})")
# The first of these decides. One language's keyword is the other's name, as in `call print`.
_TELLING = re.compile(
    rf"(?P<loglan82>^ (?:{_HEAD_82})| {_UNIT}| #include | pref {_NAME}block "
    rf"|(?:^| ;) signal {_NAME}|(?<! call) write(?:ln | \())"
    rf'|^ {_HEAD_MINI}| {_MODULE}| include " |(?<! call) print \('
)


def is_ours(text: str) -> bool:
    """Whether it opens as a program does, or as a file of declarations."""
    words = "".join(islice(_words(text), _FIRST_WORDS))
    return bool(_PROGRAM.match(words) or _DECLARATIONS.match(words))


def language_of(text: str) -> Dialect | None:
    """By the first phrase that only one of the two has. None if there is none."""
    found = _TELLING.search(" " + "".join(_words(text)))
    return found and (LOGLAN82 if found["loglan82"] else MINI)


def is_our_file(path: str, encoding: str | None = None) -> bool:
    """By its suffix and its first words. Raises OSError."""
    if not path.lower().endswith(SUFFIXES):
        return False
    with open(path, "rb") as file:
        data = file.read(_FIRST_BYTES)
    text = data.decode(decoding.encoding_of(data, encoding), "replace")
    if not is_ours(text):
        return False
    # Pascal's `.inc` files open with `var` and `const` too.
    return not path.lower().endswith(INCLUDED_SUFFIX) or bool(_ANY_MODULE.search(" " + "".join(_words(text))))


def _words(text: str) -> Iterator[str]:
    """A byte of an unknown code page counts as a letter."""
    for match in token_pattern(LOGLAN82).finditer(text.replace("\ufffd", "x")):
        group = match.lastgroup or "end"
        if group == "end" or match[group] == "(*":
            return
        if group != "comment":
            yield '" ' if group in ("string", "char") else f"{match[group].lower()} "
