"""The help under an error of names or types. A second value is what is surely meant."""

from collections.abc import Collection

from miniloglan.base.diagnostics import suggestion
from miniloglan.base.dialect import Dialect
from miniloglan.semantics import standard
from miniloglan.semantics.binding import total_identifier_list
from miniloglan.semantics.modules import Declaration, Module
from miniloglan.semantics.types import (
    BOOLEAN,
    CHAR,
    INTEGER,
    NUMBERS,
    REAL,
    STRING,
    Array,
    Formal,
    Type,
    kind_of,
)
from miniloglan.syntax import tree
from miniloglan.syntax.foreign_names import ADVICE, SAME
from miniloglan.syntax.foreign_names import SIZE as SIZE

UNPACK = "`unpack(s)` makes an array of a string's chars"
BOX = 'a number goes in an object: `#include "collections"` has `new IntegerBox(n)` and `new RealBox(x)`'
# Names of the library that are unlikely to be a slip for one of the program's, with their files.
_INCLUDES = {
    **{name: name for name in ("simset", "simulation", "statistics")},
    **dict.fromkeys("read_line read_word write_text to_integer integer_text split_words".split(), "strings"),
    **dict.fromkeys("vector priorityqueue text_map integerbox each_item each_entry".split(), "collections"),
    **dict.fromkeys(("negexp", "randint", "poisson"), "drawing"),
    "argument_count": "system",
}
_CONVERSIONS: dict[tuple[Type, Type], str] = {
    (REAL, INTEGER): "`entier` or `round` makes an integer of a real",
    (INTEGER, BOOLEAN): "a number is no condition: compare it, as in `n =/= 0`",
    (STRING, CHAR): "a char has single quotes: 'a'",
    (CHAR, STRING): 'a string has double quotes: "a"',
    (CHAR, INTEGER): "`ord(c)` is a char's code",
    (INTEGER, CHAR): "`chr(n)` is the char of a code",
    (STRING, standard.TEXT): UNPACK,
}


def for_name(
    name: tree.Name, user: Module, dialect: Dialect, modules: Collection[Module]
) -> tuple[str, str | None]:
    """Of one that is not declared. `modules` are those that may be searched."""
    if name.key == "result":
        return "only a function has a `result`", None
    if dialect.has_objects and (file := _INCLUDES.get(name.key)):
        return f'the library has it: put `#include "{file}"` among the declarations', None
    is_called = name.span.source.text.startswith("(", name.span.end)
    if (same := SAME[dialect.language].get(name.key)) and not is_called:
        is_type = name.span.source.text[: name.span.start][-20:].lower().rstrip().endswith((":", "arrayof"))
        return f"write `{same}`", same if is_type or same == "none" else None
    for module in modules:
        if name.key in module.declarations:
            return (
                f"`{module.title}` declares it, but is neither around this place nor a prefix of what is",
                None,
            )
    foreign = ADVICE[dialect.language].get(name.key, "")
    if not modules or (foreign and is_called):
        return foreign, None
    known = [declaration.name.text for declaration in total_identifier_list(user)]
    types = ["integer", "real", "boolean", "string", "true", "false"]
    near = suggestion(name.text, [*types, *[form.name for form in standard.FORMS[dialect.language]], *known])
    return foreign or near or "declare it before `begin`", None


def after_dot(name: tree.Name, holder: Module) -> str:
    for extension in holder.extensions:
        if extension.is_class and name.key in extension.declarations:
            return f"`{extension.title}` has it: write `qua {extension.title}` before the dot"
    return suggestion(
        name.text, [each.name.text for layer in holder.chain for each in layer.declarations.values()]
    )


def for_target(node: tree.Expression, declaration: Declaration, user: Module) -> tuple[str, str | None]:
    """Of what is no variable, and is given a value."""
    if kind_of(declaration) != "function":
        return "", None
    function = next((module for module in user.outward() if module.result), None)
    is_own = function is declaration and isinstance(node, tree.Name)
    return "a function sets its `result`", "result" if is_own else None


def for_class(declaration: Declaration) -> str:
    return f"`new` runs a class: write `new {declaration.name.text}`" * isinstance(declaration, Module)


def for_type(found: Type, wanted: Type) -> str:
    if isinstance(wanted, Formal) and found in (*NUMBERS, STRING):
        return UNPACK if found == STRING else BOX
    return _CONVERSIONS.get((found, wanted), "")


def for_writing(type: Type) -> str:
    if type == standard.TEXT:
        return '`#include "strings"` has `call write_text(t)`'
    return "write its elements in a loop" if isinstance(type, Array) else ""


def for_operator(symbol: str, left: Type, right: Type) -> str:
    if symbol in ("div", "mod") and REAL in (left, right):
        return "`/` divides reals"
    if symbol == "+" and STRING in (left, right):
        return "strings are not joined by `+`: write them one after the other, with commas between them"
    if standard.TEXT in (left, right):
        return f'`#include "strings"` has `{"join" if symbol == "+" else "compare"}(a, b)`, and {UNPACK}'
    if {left, right} == {CHAR, STRING}:
        return _CONVERSIONS[STRING, CHAR]
    if CHAR in (left, right):
        return _CONVERSIONS[CHAR, INTEGER]
    if left == right == STRING:
        return '`#include "strings"` has texts that can be compared' * (symbol != "-")
    return _CONVERSIONS[INTEGER, BOOLEAN] * (
        symbol in ("and", "or") and (left in NUMBERS or right in NUMBERS)
    )
