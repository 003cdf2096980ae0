"""Colours for Pygments, from the compiler's own tokens."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from pygments import token as colour
from pygments.lexer import Lexer

from miniloglan.base.diagnostics import Refused
from miniloglan.base.dialect import LOGLAN82, Dialect
from miniloglan.base.source import Source
from miniloglan.semantics.standard import DECLARED, FORMS, forms_of
from miniloglan.syntax.recognition import language_of
from miniloglan.syntax.tokens import COMMANDS, KEYWORDS, RESERVED, SYNONYMS, scan, token_pattern
from miniloglan.syntax.tree import PRECEDENCE

_GROUPS = {
    "comment": colour.Comment.Multiline,
    "string": colour.String.Double,
    "char": colour.String.Char,
    "include": colour.Comment.Preproc,
    "stray": colour.Error,
}
_KEYWORDS = {
    **dict.fromkeys("integer real boolean string char file arrayof".split(), colour.Keyword.Type),
    **dict.fromkeys(("true", "false", "none"), colour.Keyword.Constant),
    **dict.fromkeys(PRECEDENCE, colour.Operator.Word),
}


class LoglanLexer(Lexer):
    """Mini-LOGLAN and Loglan'82. It claims no file names: `*.ml` is OCaml's, and `*.log` is anybody's."""

    name = "LOGLAN"
    aliases = ["loglan"]  # noqa: RUF012
    mimetypes = ["text/x-loglan"]  # noqa: RUF012

    def get_tokens_unprocessed(self, text: str) -> Iterator[tuple[int, Any, str]]:
        dialect = language_of(text) or LOGLAN82
        keywords = _unreserved_keywords(text, dialect)
        for match in token_pattern(dialect).finditer(text):
            group = match.lastgroup or "end"
            start = match.start(group)
            if start > match.start():
                yield match.start(), colour.Whitespace, text[match.start() : start]
            if match[group] == "(*":  # never closed
                yield start, colour.Comment.Multiline, text[start:]
                return
            if start in keywords:
                yield start, colour.Keyword, match[group]
            elif group != "end":
                yield start, _colour_of(group, match[group].lower(), dialect), match[group]


def word_colours(dialect: Dialect) -> dict[str, Any]:
    """Each word that is no plain name, for the highlighters that cannot call on this one."""
    words = {*KEYWORDS[dialect], *SYNONYMS[dialect], *COMMANDS, *DECLARED[dialect.bits], "result", "text"}
    words |= {form.name for form in FORMS[dialect]}
    found = {word: _colour_of("name", word, dialect) for word in sorted(words) if word.isidentifier()}
    found |= dict.fromkeys(KEYWORDS[dialect] - RESERVED[dialect], colour.Keyword)
    return {word: each for word, each in found.items() if each is not colour.Name}


def _unreserved_keywords(text: str, dialect: Dialect) -> set[int]:
    """Where `program` and `lastwill` are no names."""
    with suppress(Refused):
        tokens, _ = scan(Source("", text), dialect)
        return {token.span.start for token in tokens if token.type in ("program", "last_will")}
    return set()


def _colour_of(group: str, word: str, dialect: Dialect) -> Any:
    word = SYNONYMS[dialect].get(word, word)
    if group == "number":
        return colour.Number.Integer if word.isdigit() else colour.Number.Float
    if group == "symbol":
        return colour.Operator if word in PRECEDENCE or word == ":=" else colour.Punctuation
    if group != "name":
        return _GROUPS[group]
    if word in RESERVED[dialect]:
        return _KEYWORDS.get(word, colour.Keyword)
    predeclared = dialect is LOGLAN82 and word in (*COMMANDS, *DECLARED[dialect.bits], "text")
    return colour.Name.Builtin if predeclared or word == "result" or forms_of(word, dialect) else colour.Name
