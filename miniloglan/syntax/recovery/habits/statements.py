"""Habits in statements."""

from miniloglan.base.dialect import LOGLAN82, MINI
from miniloglan.syntax.recovery.habits.habit import MAKE_ARRAY, STATEMENT, Habit

_NO_ASSIGNMENT = r"`\g<at>` does not assign"
_UPDATE = _NO_ASSIGNMENT, r"write `\1 := \1 \3 …`"
_RETURN = "`return` takes no value", "a function sets its `result`: write `result := …`"
_IF_AND_WHILE = "write `if … then … else … fi`, and `while … do … od`"
_BRACES = (
    "statements are not grouped by braces",
    "write `then … fi`, `do … od`, or for a module `begin … end`",
)
_COLON = "`:` opens no statements", _IF_AND_WHILE
_BEGIN = (
    "statements are not grouped by `begin … end`",
    "leave out `begin`: an `if` ends with `fi`, and a loop with `od`",
)
_COUNT = "write `for i := 1 to 10 do … od`, with `downto` to count down"
_TEST_LAST = "no loop has its test at the end"
_LOOP = _TEST_LAST, "write `while … do … od`, or `do … if done then exit fi od`"
_CASE = "this is not how a `case` is written", "write `case x when 1, 2: … otherwise … esac`", LOGLAN82

ASSIGNMENTS = (
    Habit("(?P<at>=|:-|<-|: =)", ":=", _NO_ASSIGNMENT, "assignment is `:=`", where=":="),
    *[
        Habit(":=", "=", "`:=` does not compare", "equality is `=`", where=each)
        for each in ("then", "do", ")")
    ],
    Habit(r"(VARIABLE)_(?P<at>([-+])\3)(?=LAST)", r"\1 := \1 \3 1", _NO_ASSIGNMENT, r"write `\1 := \1 \3 1`"),
    Habit(r"(?P<at>([-+])\2)(VARIABLE)(?=LAST)", r"\3 := \3 \2 1", _NO_ASSIGNMENT, r"write `\3 := \3 \2 1`"),
    Habit(r"(VARIABLE)_(?P<at>([-+*/])=)_(SIMPLE)", r"\1 := \1 \3 \4", *_UPDATE),
    Habit(r"(VARIABLE)_(?P<at>([-+*/])=)_(?!SIMPLE)(REST)", r"\1 := \1 \3 (\4)", *_UPDATE),
    Habit(r"(VARIABLE)_(?P<at>([-+*/%])=)", r"?\1 :=", *_UPDATE),
    Habit(r"(?P<at>return)\b_(REST)(?=[\s;]*end\b)", r"result := \2", *_RETURN),
    Habit(r"(?P<at>return)\b_(REST)(?![\s;]*end\b)", r"result := \2; return", *_RETURN, LOGLAN82),
    Habit(r"return\b(?!LAST)", "?result :=", *_RETURN),
)
BRACKETS = (
    Habit(
        r"(?:elif|elsif|elseif)\b",
        "else if",
        r"there is no `\g<0>`",
        "write `else if`, with one `fi` for each `if`",
        excuses=True,
    ),
    Habit(r"end[ \t\x5f]*if\b", "fi", r"`\g<0>` closes no `if`", "write `fi`"),
    Habit(
        r"(?:end[ \t\x5f]*(?:while|for|do|loop)|done|wend|next(?: NAME)?)\b",
        "od",
        r"`\g<0>` closes no loop",
        "write `od`",
    ),
    Habit(r"end[ \t\x5f]*(?:case|switch)\b", "esac", r"`\g<0>` closes no `case`", "write `esac`"),
    Habit(
        r"end_(?:procedure|function|class|proc|unit|block)\b",
        "end",
        r"`\g<0>` closes no module",
        "write `end`, alone or with the module's name",
    ),
    Habit(r"do\b", "then", "an `if` has no `do`", "write `then`", where="then"),
    Habit(r"then\b", "do", "a loop has no `then`", "write `do`", where="do", unless=STATEMENT),
    Habit(r"(?P<at>begin)\b_", "", *_BEGIN, after=("then", "else", "do", ":"), excuses=True),
    Habit(
        r"begin\b",
        "?block begin",
        _BEGIN[0],
        "leave out `begin` and its `end`, or write `block begin`",
        after=(";", "begin"),
        where=STATEMENT,
    ),
    Habit(r"(?<=\s)\{", ("then", "do"), *_BRACES, unless=STATEMENT, excuses=True),
    Habit(r"(?<!\s)\{", (" then", " do"), *_BRACES, unless=STATEMENT, excuses=True),
    Habit(r"(?P<at>\{)_", ("", "?; begin", "?begin", "?;"), *_BRACES, excuses=True),
    Habit(r"(?<=\s):(?!=)", ("then", "do"), *_COLON, unless=STATEMENT, excuses=True),
    Habit(r"(?<!\s):(?!=)", (" then", " do"), *_COLON, unless=STATEMENT, excuses=True),
    Habit(":(?!=)", "", *_COLON, after=("else", "then", "do"), excuses=True),
)
LOOPS = (
    Habit(r"(?P<at>for_\()[^;\n]*;[^;\n]*;.*\)", "?while true", "this `for` is C's", _COUNT, excuses=True),
    Habit(
        r"for(?:each)?\s+NAME\s+(?P<at>in)\b.*?(?=_(?::_$|\bdo\b|$))",
        "?while true",
        "`for` does not take `in`",
        _COUNT,
        excuses=True,
    ),
    Habit(r"step_1\s+(?P<at>until)\b", "to", "a `for` has no `until`", _COUNT),
    Habit(r"until\b|\.\.", "?to", r"a `for` has no `\g<0>`", _COUNT, where="to"),
    Habit(
        r"to\b([^;\n]+?)\b(?P<at>step|by)\b[^;\n]+?(?=\bdo\b)",
        r"?to\1",
        "a step does not come last",
        "write `for i := 1 step 2 to 9`",
        LOGLAN82,
    ),
    Habit(
        r"(?P<at>step|by)\b[^;\n]+?(?=\b(?:do|to|downto)\b)",
        "?",
        "Mini-LOGLAN counts by 1",
        "write `while … do … od`",
        MINI,
    ),
    Habit(r"repeat\b(?s:(?=.*\buntil\b))", "?do", *_LOOP, LOGLAN82, excuses=True),
    Habit(r"repeat\b", "?while true do", _TEST_LAST, "write `while … do … od`", MINI, excuses=True),
    Habit(r"(?P<at>until)\bREST", ("?;", "?"), *_LOOP, excuses=True),
    Habit(r"(?:\}_)?(?P<at>while)\bREST", "?od", *_LOOP, LOGLAN82),
)
OTHERS = (
    Habit(r"of\b", "", *_CASE, where="when", excuses=True),
    Habit(r"(?P<at>switch)\b([^{\n]*)\{?", r"?case\2", *_CASE, excuses=True),
    Habit(
        r"(?:case\s+)?(?!default)(?=(?:[-\w']+_,_)*[-\w']+_:(?!=))",
        "when ",
        *_CASE,
        where="when",
        excuses=True,
    ),
    Habit(r"(?:else|default)\b(?:_:)?", "otherwise", *_CASE, where="otherwise", excuses=True),
    Habit(
        r"(?P<at>call)\s+(?=(?:write|writeln|read|readln|print|inner)\b)",
        "",
        "`call` is only for procedures",
        "leave it out",
    ),
    Habit(
        r"(?P<at>write|writeln|read|print)[ \t]+(?!\()(REST)",
        r"\1(\2)",
        r"`\1` needs parentheses",
        r"write `\1(…)`",
    ),
    Habit(r"(?P<at>new)_\((NAME)\)", "?x := x", "`new` takes a class", r"write `\2 := new …`"),
    Habit(
        r"(?P<at>array|dim)\s+(NAME)_\(([^:\n]+:[^:\n]+)\)(?=LAST)",
        r"array \2 dim (\3)",
        "this makes no array",
        MAKE_ARRAY,
    ),
    Habit(r"(?P<at>array|dim)\s+NAME_[(\[]REST", "?", "this makes no array", MAKE_ARRAY, where=STATEMENT),
    Habit(r"\.\.", ":", "`..` is no range", "bounds are written `(1:10)`"),
    Habit(r"\([^:;.\n]+\)(?=LAST)", "?(0:0)", "an array needs both its bounds", MAKE_ARRAY, after=("dim",)),
    Habit(
        r"\([^:;\n]+:[^:;\n]+,REST",
        "?(0:0)",
        "`dim` makes one dimension",
        "make each row as well: `array a(i) dim (1:10)`",
        after=("dim",),
    ),
)
HABITS = (*ASSIGNMENTS, *BRACKETS, *LOOPS, *OTHERS)
