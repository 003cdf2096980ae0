"""Habits in declarations."""

from miniloglan.base.dialect import LOGLAN82, MINI
from miniloglan.syntax.recovery.habits.habit import DECLARATION, MAKE_ARRAY, PARAMETER, STATEMENT, TYPE, Habit

_NO_HEADING = "this is not how a module begins"
_TYPE_FIRST = "a type comes after the names"
_CONSTANT = "write `const n = 10`"
_DEFINITION = "= <number> ; var"
_AGAIN = "after a `;`, write `{}` again; or join the declarations with a comma"


def _heading(pattern: str, kind: str, cure: str = "HEADING") -> list[Habit]:
    """The pattern has the groups `name` and `prefix`. A `cure` that has more also excuses the closer."""
    forms = {
        LOGLAN82: rf"unit \g<name>: \g<prefix>{kind}",
        MINI: rf"\g<name>: \g<prefix>{kind.replace('procedure', 'proc')}",
    }
    return [
        Habit(
            pattern,
            cure.replace("HEADING", form),
            _NO_HEADING,
            f"write `{form}`",
            dialect,
            where=DECLARATION,
            excuses=cure != "HEADING",
        )
        for dialect, form in forms.items()
    ]


HEADINGS = (
    *[
        habit
        for kind in ("procedure", "function", "class", "coroutine")
        for habit in (
            *_heading(rf"(?:unit\s+)?(?P<at>{kind})\s+(?P<name>NAME)(?P<prefix>)", kind),
            *_heading(rf"(?:unit\s+)?(?P<name>NAME)_[:=]?_(?P<at>{kind})\b(?P<prefix>)", kind),
        )
    ],
    *_heading(r"(?P<prefix>NAME )(?P<at>class)\s+(?P<name>NAME)", "class"),
    *_heading(r"(?P<at>class)\s+(?P<name>NAME)\s+(?:extends|inherits)\s+(?P<prefix>NAME)", " class"),
    *_heading(r"(?:unit\s+)?(?P<name>NAME)_:_(?P<at>class_\((?P<prefix>NAME)\))", " class", "?HEADING"),
    *_heading(r"(?P<at>unit)\s+(?P<name>NAME)_:_(?P<prefix>)proc\b", "procedure"),
    *_heading(
        r"(?:type\s+)?(?P<name>NAME)_=_(?P<at>record)\b(?P<prefix>)(?s:.*?)\bend\b",
        "class",
        "?HEADING; begin end",
    ),
    *_heading(r"(?P<at>def|void)\s+(?P<name>NAME)(?P<prefix>)[^{\n]*\{?", "procedure", "?HEADING;"),
    *_heading(r"(?P<at>def|void)\s+(?P<name>NAME)(?P<prefix>)[^{\n]*\{?", "procedure", "?HEADING; begin"),
    Habit(
        r"(?P<kind>class|coroutine)(?P<list>_\([^()]*\))?\s*(?P<at>extends|inherits)\s+(?P<prefix>NAME)",
        r"\g<prefix> \g<kind>\g<list>",
        r"there is no `\g<at>`",
        r"a prefix stands before `class`: write `\g<prefix> class`",
    ),
    Habit(
        r"(?P<at>TYPED)\s+(?:procedure\s+(NAME)|(NAME)(?=_\())_(?:\([^()\n]*\))?",
        (r"?unit \2\3: function: TYPE", r"?\2\3: function: TYPE"),
        _NO_HEADING,
        r"what gives a value is a function: write `unit \2\3: function(…): TYPE`",
        where=DECLARATION,
    ),
    Habit(r"procedure\b", "proc", "Mini-LOGLAN has no `procedure`", "write `name: proc`", MINI),
    Habit(r"proc\b", "procedure", "Loglan'82 has no `proc`", "write `unit name: procedure`", LOGLAN82),
    Habit(
        r"(?P<at>program)\s+(NAME)_;",
        r"\2: block",
        "Mini-LOGLAN has no `program`",
        r"write `\2: block`",
        MINI,
    ),
    Habit(r"virtual\s+unit\b", "unit virtual", "`virtual` comes after `unit`", "write `unit virtual`"),
    Habit(r"\(input(?:,_output)?\)", "", "a program has no parameters", "leave them out", where=DECLARATION),
    Habit(
        r"(?:->|returns\b)", ":", r"`\g<0>` gives no type", "write `function(…): integer`", where=": arrayof"
    ),
    Habit(
        ";",
        "?: integer;",
        "a function needs the type of its result",
        "write `function(…): integer`, or `procedure`",
        after=(")", "function"),
        where=": integer ; begin",
    ),
    Habit(
        r"var\b",
        ("inout", "output"),
        "`var` makes no parameter",
        "write `inout`, or in Mini-LOGLAN `output`",
        where=PARAMETER,
    ),
    Habit(
        r"\)",
        "?: integer)",
        "a parameter needs its type",
        "write `(n: integer)`",
        after=("<name>",),
        where=": integer )",
    ),
)
VARIABLES = (
    Habit(
        r"(?=NAMES_:(?!=))", "var ", "this declaration has no `var`", _AGAIN.format("var"), where=DECLARATION
    ),
    Habit(
        r"(?=NAME_=)",
        "const ",
        "this declaration has no `const`",
        _AGAIN.format("const"),
        after=(";",),
        where=DECLARATION,
    ),
    Habit(
        r"(?:var\s+)?(?P<at>TYPED)\s+(NAMES)(?=_;)",
        r"var \2: TYPE",
        _TYPE_FIRST,
        r"write `var \2: TYPE`",
        where=DECLARATION,
    ),
    Habit(
        r"(?!(?:var|uses|import|using)\b)(?P<at>NAME)[ \t]+(NAMES)(?=_;)",
        r"?var \2: \1",
        _TYPE_FIRST,
        r"write `var \2: \1`",
        where=DECLARATION,
    ),
    Habit(
        r"(?P<at>ref_\((NAME)\))_(NAMES)(?=_;)",
        r"var \3: \2",
        _TYPE_FIRST,
        r"write `var \3: \2`",
        where=DECLARATION,
    ),
    Habit(
        r"(?P<at>TYPED)\s+(NAME)_=[^;\n]*",
        r"?var \2: TYPE",
        _TYPE_FIRST,
        r"write `var \2: TYPE`, and set it after `begin`",
        where=DECLARATION,
    ),
    Habit(
        r"(?P<at>TYPED)(?:(?:_\[_\]|\s+array)\s+|\s+(?=NAME\[))(NAME)[^;\n]*",
        r"?var \2: arrayof TYPE",
        _TYPE_FIRST,
        rf"write `var \2: arrayof TYPE`; {MAKE_ARRAY}",
        where=DECLARATION,
    ),
    Habit(
        r"(?P<at>TYPED)\s+(NAME)(?=_[,;)])",
        r"\2: TYPE",
        _TYPE_FIRST,
        r"write `\2: TYPE`",
        where="<name> : integer )",
    ),
    Habit(
        r"(?P<at>:=|=)[^;,\n]*",
        "?",
        "a variable gets no value where it is declared",
        "set it after `begin`; it starts as 0, `false` or `none`",
        where="; var",
        unless="<operator>",
    ),
    Habit(r"(?P<at>:_TYPED)_(?==)", " ", "a constant has no written type", _CONSTANT, where=_DEFINITION),
    Habit(":=", "=", "a constant is defined with `=`", _CONSTANT, where=_DEFINITION),
    Habit(
        r"(?P<at>var|const|TYPED)\s+NAME[^;\n]*",
        "?",
        "a declaration cannot stand among the statements",
        "declarations come before `begin`, as in `var n: integer;`",
        where=STATEMENT,
    ),
)
TYPES = (
    Habit("(?P<at>TYPED)", "TYPE", r"there is no type `\g<at>`", "write `TYPE`", MINI, where=TYPE),
    Habit(r"array\s+of\b", "arrayof", "`array of` is one word", "write `arrayof`", where=TYPE),
    Habit(
        r"(?P<at>array_[\[(][^\])\n]*[\])])_of\b",
        "?arrayof",
        "a type has no bounds",
        f"write `arrayof`; {MAKE_ARRAY}",
        where=TYPE,
    ),
    Habit(
        r"(?P<at>NAME)_\[[^\]\n]*\]",
        "?arrayof TYPE",
        "this is no type of an array",
        f"write `arrayof TYPE`; {MAKE_ARRAY}",
        where=TYPE,
        unless="not",
    ),
    Habit(
        r"(?:(?P<at>\^)|ref_\()_(NAME)(?(at)|\))",
        r"\2",
        "a class's name is a reference already",
        r"write `\2`",
        where=TYPE,
        unless="not",
    ),
    Habit(
        r"(?P<at>type)\s+NAME_=[^;]*",
        "?",
        "types are not declared",
        "use the type itself, or declare a class",
        where=DECLARATION,
    ),
)
OTHERS = (
    Habit(
        r"(?P<at>public|private|protected|static|final|override|abstract)\b_:?",
        "?",
        r"there is no `\1`",
        "leave it out; `virtual`, `hidden` and `close` do such work",
    ),
    Habit(
        r"(?P<at>uses|import|using|from|#include(?=_<))[^;\n]*",
        "?",
        "this brings in no library",
        'the standard names are always there; `#include "strings"` brings in a file',
    ),
)
HABITS = (*HEADINGS, *VARIABLES, *TYPES, *OTHERS)
