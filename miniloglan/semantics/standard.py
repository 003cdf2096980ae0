"""The standard functions, procedures, signals and constants. A declaration may hide any of them."""

from functools import cache

from attrs import frozen

from miniloglan.base.dialect import LOGLAN82, MINI, Dialect
from miniloglan.base.faults import SYSTEM_SIGNALS
from miniloglan.base.orders import MOST_NUMBERS
from miniloglan.semantics.modules import Constant, Signal
from miniloglan.semantics.types import (
    BOOLEAN,
    CHAR,
    COROUTINE,
    FILE,
    INTEGER,
    REAL,
    REFERENCE,
    STRING,
    Array,
    Basic,
    Type,
    fits,
)
from miniloglan.syntax.tree import Literal, Name

ANY_ARRAY = Basic("an array")
TEXT = Array(CHAR, 1)


@frozen
class Standard:
    """One form of a standard name. A procedure has no result; a result REFERENCE is its argument's type."""

    name: str
    parameters: tuple[Type, ...]
    result: Type | None

    def takes(self, arguments: tuple[Type, ...], dialect: Dialect) -> bool:
        return len(arguments) == len(self.parameters) and all(
            fits(found, wanted, dialect) or (wanted == ANY_ARRAY and isinstance(found, Array))
            for found, wanted in zip(arguments, self.parameters, strict=True)
        )


def _forms(names: str, *parameters: Type, result: Type | None) -> list[Standard]:
    return [Standard(name, parameters, result) for name in names.split()]


_SHARED = [
    *_forms("abs", INTEGER, result=INTEGER),
    *_forms("abs sqrt sin cos atan exp ln", REAL, result=REAL),
    *_forms("entier round", REAL, result=INTEGER),
    *_forms("lower upper", ANY_ARRAY, result=INTEGER),
]
_LOGLAN82 = [
    *_forms("sign inot", INTEGER, result=INTEGER),
    *_forms("sign", REAL, result=INTEGER),
    *_forms("tan", REAL, result=REAL),
    *_forms("imin imax iand ior xor ishft", INTEGER, INTEGER, result=INTEGER),
    *_forms("imin3 imax3", INTEGER, INTEGER, INTEGER, result=INTEGER),
    *_forms("ord", CHAR, result=INTEGER),
    *_forms("chr", INTEGER, result=CHAR),
    *_forms("unpack", STRING, result=TEXT),
    *_forms("copy", REFERENCE, result=REFERENCE),
    *_forms("eof eoln", result=BOOLEAN),
    *_forms("eof eoln", FILE, result=BOOLEAN),
    *_forms("position", FILE, result=INTEGER),
    *_forms("random", result=REAL),
    *_forms("time memavail", result=INTEGER),
    *_forms("exec", TEXT, result=INTEGER),
    *_forms("endrun", result=None),
    *_forms("ranset", REAL, result=None),
    *_forms("reset rewrite unlink", FILE, result=None),
    *_forms("seek", FILE, INTEGER, INTEGER, result=None),
]
# The library's own. Only its files see them, so they take no name from a program.
_OF_THE_LIBRARY = [
    # An order to the screen: its name, which is a literal, some integers, and perhaps an array of more.
    *[
        Standard(name, (STRING, *[INTEGER] * count, *array), result)
        for name, result in (("screen_tell", None), ("screen_ask", INTEGER))
        for count in range(MOST_NUMBERS + 1)
        for array in ((), (ANY_ARRAY,))
    ],
    *_forms("no_video_card pass_turn", result=None),
    *_forms("others_can_run", result=BOOLEAN),
    *_forms("reject", STRING, result=None),
    *_forms("exchange", COROUTINE, result=None),
    *_forms("arguments_given", result=INTEGER),
    *_forms("argument_byte", INTEGER, INTEGER, result=INTEGER),
    *_forms("end_with", INTEGER, TEXT, result=None),
]
FORMS = {MINI: _SHARED, LOGLAN82: _SHARED + _LOGLAN82}
SIGNALS = {name: Signal(Name(name)) for name in SYSTEM_SIGNALS}
# Loglan'82's names that stand for a declaration, by its bits. The two sizes are in bytes.
DECLARED: dict[int, dict[str, Signal | Constant]] = {
    bits: SIGNALS
    | {name: Constant(Name(name), None, Literal("integer", bits // 8)) for name in ("intsize", "realsize")}
    for bits in (32, 64)
}
FILE_KINDS = ("text", "integer", "real", "char", "direct")
GRAPHICS_CLASSES = ("iiuwgraph", "mouse")


def forms_of(key: str, dialect: Dialect, in_library: bool = False) -> list[Standard]:
    return _by_name(dialect.has_objects, in_library).get(key, [])


@cache
def _by_name(has_objects: bool, in_library: bool) -> dict[str, list[Standard]]:
    found: dict[str, list[Standard]] = {}
    for form in FORMS[LOGLAN82 if has_objects else MINI] + _OF_THE_LIBRARY * in_library:
        found.setdefault(form.name, []).append(form)
    return found
