"""Which language a text is in, where its file's name does not tell, or tells wrong."""

import re
from contextlib import suppress
from itertools import islice

from miniloglan.base.diagnostics import Diagnostic, Refused
from miniloglan.base.dialect import LOGLAN82, MINI, Dialect, dialect_of
from miniloglan.base.source import Source
from miniloglan.syntax.matching import match
from miniloglan.syntax.recognition import language_of
from miniloglan.syntax.tokens import Token, check_nesting, scan, token_pattern, tokens_of

# A longer text is not scanned again in the other language, if this much of it is plainly in its own.
_LONG = 4000


def language_of_file(source: Source) -> Dialect:
    """Where its suffix says nothing, its words decide."""
    dialect = dialect_of(source.path)
    return dialect if source.path.lower().endswith(dialect.suffix) else language_of(source.text) or MINI


def dialect_of_part(source: Source, dialect: Dialect | None = None) -> Dialect | None:
    """None unless the file begins with a declaration."""
    dialect = dialect or language_of_file(source)
    words = (found for found in token_pattern(dialect).finditer(source.text) if not found["comment"])
    opening = Source(source.path, source.text[: list(islice(words, 4))[-1].end()])
    first = [token.type for token in scan(opening, dialect)[0]]
    begins_module = first[1:2] == [":"] and not {"class", "proc", "function"}.isdisjoint(first)
    begins_other = first[0] in ("var", "const", "include", "#include", "unit", "signal", "hidden")
    return dialect if begins_module or begins_other else None


def wrong_language(source: Source, dialect: Dialect, error: Diagnostic) -> Refused | None:
    """The real cause, where the file is in another language than its suffix says."""
    place = error.span
    if place.source is not source or "limit" in error.message:
        return None
    if looks_like_ocaml(source.text):
        hint = "OCaml shares the suffix `.ml` with Mini-LOGLAN, whose programs begin with `block`"
        return Refused(Diagnostic(f"this looks like OCaml, not {dialect.name}", place, help=hint))
    if len(source.text) > _LONG and language_of(source.text[:_LONG]) is dialect:
        return None
    other = LOGLAN82 if dialect is MINI else MINI
    with suppress(Refused):
        tokens, _ = tokens_of(source, other)
        check_nesting(tokens, other)
        if (found := match(tokens, other, "program")) and _has_words_of(tokens[: found.end], other):
            message = f"this is {other.name}, but the file's name makes it {dialect.name}"
            return Refused(Diagnostic(message, place, help=f"rename it to end in `{other.suffix}`"))
    return None


def _has_words_of(tokens: list[Token], dialect: Dialect) -> bool:
    """A slip in one language can be right in the other; only its own words show which was meant."""
    own = (
        ("program", "unit", "pref", "write", "writeln") if dialect is LOGLAN82 else ("print", "proc", "class")
    )
    labelled = dialect is MINI and tokens[1].type == ":"
    return labelled or any(token.type in own for token in tokens)


def looks_like_ocaml(text: str) -> bool:
    """OCaml has the suffix `.ml` too, and the same comments."""
    code = re.sub(r"\(\*.*?(\*\)|\Z)", "", text, flags=re.DOTALL)
    return bool(
        re.match(r"\s*(let\s|open\s+[A-Z]|module\s+(type\s+)?[A-Z]|type\s+['a-z(]|exception\s|\[@)", code)
    )
