"""A habit from Pascal, C, Java, Python or Simula, or from our other language, as a row of a table.

A row has a pattern, its cures, the message and the help; the last three may use the pattern's groups, and
TYPE for our name of the type in the group `at`. That group is what is underlined. A pattern is tried at each
token near an error, and counts only if the text then goes on to parse, so it may be loose. A cure is a fix,
unless it begins with `?`: then it only lets the parse go on.
"""

import re
from functools import cached_property

from attrs import frozen

from miniloglan.base.dialect import MINI, Dialect
from miniloglan.syntax.foreign_names import SAME
from miniloglan.syntax.tokens import TYPOGRAPHIC_QUOTES

# What a pattern may use, each in terms of those after it.
_PARTS = {
    "NAMES": "NAME(?:_,_NAME)*",
    "VARIABLE": r"(?<!\.)NAME[\w.]*+(?:[(\[][^;\n]*?[)\]][\w.]*+)*?",
    "NAME": r"[^\W\d]\w*+",
    "SIMPLE": r"[\w.]++(?=LAST)",
    "REST": r"""(?>(?:"[^"\n]*+"|[^;\n"])+?(?=LAST))""",  # of a simple statement
    "LAST": r"_(?:;|$|\(\*|\b(?:fi|od|else|end|esac)\b)",
    "TYPED": r"(?:int|long|short|float|double|integer|real|bool|boolean|char|character|string|text)\b",
    "QUOTE": f"[{TYPOGRAPHIC_QUOTES}]",
    "_": r"[ \t]*+",
}
# Tokens that can come only at the start of these.
STATEMENT, DECLARATION, EXPRESSION, TYPE, PARAMETER = "while", "var", "not", "arrayof", "output"
MAKE_ARRAY = "an array is made by a statement: `array a dim (1:10)`"


@frozen(slots=False)
class Habit:
    """It is tried `only` in one language, `after` some tokens, `where` some could come, `unless` one could.

    One that `excuses` also explains the closer of the bracket that it stands in.
    """

    _pattern: str
    _cures: str | tuple[str, ...]
    message: str
    help: str
    only: Dialect | None = None
    after: tuple[str, ...] = ()
    where: str = ""
    unless: str = ""
    excuses: bool = False

    @property
    def cures(self) -> tuple[str, ...]:
        return (self._cures,) if isinstance(self._cures, str) else self._cures

    @cached_property
    def pattern(self) -> re.Pattern[str]:
        text = self._pattern
        for name, part in _PARTS.items():
            text = text.replace(name, part)
        return re.compile(text, re.IGNORECASE | re.MULTILINE)


def filled(template: str, found: re.Match[str]) -> str:
    if "TYPE" in template:
        template = template.replace("TYPE", SAME[MINI].get(found["at"].lower(), r"\g<at>"))
    return found.expand(template)
