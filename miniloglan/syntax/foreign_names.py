"""Names from other languages, and what ours have for them. They count only where they are undeclared."""

import re

from miniloglan.base.diagnostics import Diagnostic, Edit, nearest
from miniloglan.base.dialect import LOGLAN82, MINI, Dialect
from miniloglan.base.source import Span
from miniloglan.syntax.tokens import COMMANDS, KEYWORDS

SIZE = "an array has `lower(a)` and `upper(a)`; its length is `upper(a) - lower(a) + 1`"
_PRINTING = (
    "print println printf puts outtext outint outreal outfix outimage outchar system console write writeln"
)


def _each(rows: dict[str, str]) -> dict[str, str]:
    return {name: value for names, value in rows.items() for name in names.split()}


_TYPES = {"float double": "real", "int long longint short byte word": "integer", "str": "string"}
# These can simply be put in their place.
SAME = {
    MINI: _each(_TYPES | {"bool": "boolean", "text": "string"}),
    LOGLAN82: _each(_TYPES | {"null nil nullptr": "none"}),
}
_ADVICE = {
    "length len size sizeof high low": SIZE,
    "int trunc floor": "`entier(x)` is the whole part of a real, and `round(x)` the nearest integer",
    "float double": "an integer becomes a real by itself",
    "pow power sqr": "write `x * x`, or `exp(y * ln(x))` for any power",
    "log": "write `ln`",
    "arctan": "write `atan`",
    "pi": "declare it: `const pi = 3.14159265`",
    "inc dec": "write `n := n + 1`, or `n := n - 1`",
    "scanf inint inreal": "write `read(x)`",
    "pass": "leave it out: no statement is needed",
    "super": "a prefix's text runs by itself, and its names are in scope",
    "goto": "there are no jumps: use `if` and loops",
    "inspect with": "name the object before each attribute, as in `p.x`",
    "void": "a routine without a value is a procedure",
}
ADVICE = {
    MINI: _each(
        {
            **_ADVICE,
            _PRINTING: "Mini-LOGLAN writes a line with `print(...)`",
            "break exit continue return": "Mini-LOGLAN has no jumps; use the condition of `while` or `if`",
            "case switch": "Mini-LOGLAN chooses with `if`",
            "null nil none self this": "Mini-LOGLAN has no references to objects; Loglan'82 has",
        }
    ),
    LOGLAN82: _each(
        {
            **_ADVICE,
            _PRINTING: "write `writeln(...)`, or `write(...)` to stay in the line",
            "continue": "write `repeat`",
            "try catch except throw": "a module has `handlers` before its `begin`; `raise` gives a signal",
            "halt": "write `call endrun`",
            "dispose free delete del": "write `kill(x)`, or leave it to the collector",
            "self": "an attribute is named alone, and the object itself is `this` with the name of its class",
            "max min": "write `imax` or `imin`",
            "rand": "write `random`, which is a real from 0 to 1",
            "maxint": "the largest integer is 2147483647",
        }
    ),
}


def no_statement(span: Span, dialect: Dialect) -> Diagnostic:
    """Of a name that stands alone, or with arguments."""
    head = re.sub(r"\([^()]*\)", "", span.text).partition("(")[0].strip()
    first, last = head.partition(".")[0].lower(), head.rpartition(".")[2]
    name, text = re.escape(last), span.source.text
    if re.search(rf"\b{name}\s*:\s*(?:\w+\s+)?proc(?:edure)?\b|\bprocedure\s+{name}\b", text, re.IGNORECASE):
        hint, fix = f"write `call {head[:40]}`", (Edit(Span(span.source, span.start, span.start), "call "),)
        return Diagnostic("this is no statement: a procedure needs `call`", span, help=hint, fix=fix)
    words = (*KEYWORDS[dialect.language], *COMMANDS * dialect.has_objects)
    meant = nearest(head, words, 0.8)
    hint = ADVICE[dialect.language].get(first) or (f"did you mean `{meant}`?" if meant else "")
    hint = hint or "a procedure is called with `call`, and a variable is set with `:=`"
    return Diagnostic("this is no statement", span, help=hint)
