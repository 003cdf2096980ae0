"""Habits in comments, strings and expressions."""

from miniloglan.base.dialect import LOGLAN82, MINI
from miniloglan.syntax.recovery.habits.habit import EXPRESSION, MAKE_ARRAY, Habit

_COMMENT = r"`\g<at>` begins no comment", "a comment is written `(* so *)`"
_QUOTES = r"`\g<at>` is a typographic quote", "a word processor puts these in; type a plain \" or ' instead"
_STRING = 'a string has double quotes: "so"'
_NO_OPERATOR = r"`\g<at>` is no operator"
_THIS = "an attribute is named alone; the object itself is `this` with its class's name, as in `this Point`"


def _operator(pattern: str, cure: str, help: str) -> Habit:
    return Habit(f"(?P<at>{pattern})", cure, _NO_OPERATOR, help)


def _word(pattern: str, word: str, help: str = "") -> list[Habit]:
    """A word needs blanks around it."""
    doubt, word = "?" * word.startswith("?"), word.removeprefix("?")
    return [
        Habit(f"{before}(?P<at>{pattern})_", f"{doubt}{blank}{word} ", _NO_OPERATOR, f"write `{word}`{help}")
        for before, blank in ((r"(?<=\s)", ""), (r"(?<!\s)", " "))
    ]


COMMENTS = (
    Habit(r"(?P<at>//+|#+(?!include)|--+)(?!.*\*\))_(.*?)_$", r"(* \2 *)", *_COMMENT, unless="<operator>"),
    Habit(r"(?P<at>#+)(?!.*\*\))_(.*?)_$", r"(* \2 *)", *_COMMENT),
    Habit(r"(?P<at>//+|--+)(?!_[\d(]).*", "?", *_COMMENT),
    Habit(r"(?P<at>/\*)((?s:(?!\*\)).)*?)\*/", r"(*\2*)", *_COMMENT),
    Habit(r"(?P<at>\{)((?:(?!\*\)|\w\(|\b(?:call|return|exit)\b)[^{};=])*)\}", r"(*\2*)", *_COMMENT),
    Habit(r"(?P<at>\{)[^{};\n]*\}", "?", *_COMMENT),
    Habit(r"(?P<at>!|comment\b)_([^;=*]*?);", r"(* \2 *)", *_COMMENT, unless=EXPRESSION),
    Habit(r'(?P<at>""")(?s:.*?)"""', "?", *_COMMENT),
    Habit(
        r"(?s:(?!\(\*).)*?(?P<at>\*\))",
        "?",
        "this `*)` closes no comment",
        "comments do not nest: the first `*)` ends one",
    ),
    Habit(r"(?P<at>\(\*).*", "?", "this comment is never closed", "a comment ends with `*)`", excuses=True),
)
STRINGS = (
    Habit(r"""'((?:[^'"\n]{2,})?)'(?!')""", r'"\1"', "only a char stands between apostrophes", _STRING),
    Habit(r"""'(?:[^'\n]|''){2,}'""", '?""', "only a char stands between apostrophes", _STRING),
    Habit(r"""'([^'"\n])'""", r'"\1"', "Mini-LOGLAN has no chars", _STRING, MINI),
    Habit(
        r"'\\\w'(?=.?)",
        "?'x'",
        "a char has no escapes",
        "`chr(10)` is a line break, and `writeln` writes one",
    ),
    Habit(r"(?P<at>[‘’])([^\n])[‘’]", r"'\2'", *_QUOTES, LOGLAN82),
    Habit(r'(?P<at>QUOTE)([^"\n]*?)(?:QUOTE|")', r'"\2"', *_QUOTES),
    Habit(r'"([^"\n]*?)(?P<at>QUOTE)', r'"\1"', "this string is closed by a typographic quote", _QUOTES[1]),
    Habit(
        r'(?P<at>")[^"\n]*?(?=\)?_(?:;_|\b(?:fi|od|end)\b_)*$)',
        '?""',
        "this string is never closed",
        'end it with `"` on the same line',
    ),
    Habit(
        r'"[^"\n]*(?P<at>\\")(?:\\"|[^"\n])*"', '?""', "a string has no escapes", 'it ends at the next `"`'
    ),
    Habit(
        r'(?P<at>f)"[^"\n]*"', '?""', "a string has no fields", "write its parts, with commas between them"
    ),
)
OPERATORS = (
    _operator("===?", "=", "equality is `=`"),
    _operator(r"!==?|/=|~=|≠|is\s+not\b", "=/=", "inequality is `=/=` or `<>`"),
    _operator("=<|≤", "<=", "write `<=`"),
    _operator("=>|≥", ">=", "write `>=`"),
    _operator("[–−]", "-", "a word processor puts these in; type a plain `-` instead"),
    *_word(r"&&|and\s+then\b", "andif", ", or `and`"),
    *_word(r"\|\||or\s+else\b", "orif", ", or `or`"),
    *_word("&&?", "and"),
    *_word(r"\|\|?", "or"),
    *_word("%", "mod"),
    *_word(r"//(?=_[\d(])", "div"),
    *_word("//", "?div", f" to divide; {_COMMENT[1]}"),
    *_word(r"instanceof\b", "in"),
    # `not` binds less tightly than `!`.
    Habit(r"(?P<at>!)_(?!VARIABLE_[-+*/<>=!])", "not ", _NO_OPERATOR, "write `not`", where=EXPRESSION),
    _operator("!", "?not", "write `not`"),
    _operator(r"\*\*|\^(?!_\.)", "?*", "write `x * x`, or `exp(y * ln(x))` for any power"),
    _operator(r"->|\^\.", ".", "an attribute is reached with a dot: `p.next`"),
    Habit(r"(?P<at>\?)[^:;\n]*:", "?and", _NO_OPERATOR, "choose with an `if` statement"),
)
OPERANDS = (
    Habit(r"\[", "(", "there are no square brackets", "an array's element is written `a(i)`", excuses=True),
    Habit(
        r"\(_\)",
        "",
        "`()` is not written",
        "where there are no arguments, there are no parentheses",
        after=("<name>", "procedure", "proc", "function", "class", "coroutine", "writeln", "readln"),
    ),
    Habit(r"(?P<at>this)(?:\.|->)", "?", "`this` needs the name of a class", _THIS, LOGLAN82),
    Habit(
        r"this\b(?!_(?!fi|od|then|else|end)NAME)", "?x", "`this` needs the name of a class", _THIS, LOGLAN82
    ),
    Habit(r"new\s+(?:array|arrayof|TYPED|NAME(?=_\[))REST", "?x", "`new` makes no array", MAKE_ARRAY),
    Habit(
        r"(?P<at>[\[{])[^\]}\n]*[\]}]", "?x", "there are no lists of values", MAKE_ARRAY, after=(":=", "=")
    ),
    Habit(r"(\d+)(?P<at>,)(\d+)(?=LAST)", r"\1.\3", "a real has no decimal comma", r"write `\1.\3`"),
    Habit(r"(\d+)(?P<at>\.)(?![.\w])", r"\1.0", "a real needs digits after its point", r"write `\1.0`"),
    Habit(r"(?P<at>\.)(\d+)", r"0.\2", "a real needs digits before its point", r"write `0.\2`", MINI),
)
HABITS = (*COMMENTS, *STRINGS, *OPERATORS, *OPERANDS)
