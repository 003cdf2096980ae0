"""The machine's plain values, as a program would write them."""

from typing import Any

from miniloglan.base import values
from miniloglan.base.diagnostics import visible
from miniloglan.diagrams.labels import clipped
from miniloglan.ir.code import Code
from miniloglan.ir.layout import BASIC_NUMBERS, DIMENSION
from miniloglan.semantics import types

_LONGEST_STRING = 40
_BASIC_TYPES = {number: type for type, number in BASIC_NUMBERS.items()}


def worded(value: Any, type: types.Type, code: Code) -> str:
    if type == types.STRING:
        text = clipped(code.strings[value][: 8 * _LONGEST_STRING].decode(errors="replace"), _LONGEST_STRING)
        return '"' + visible(text).replace('"', '""') + '"'
    if type == types.CHAR:
        return f"'{chr(value)}'" if 32 <= value < 127 else f"chr({value})"
    if type == types.TYPE:
        dimensions, base = divmod(value, DIMENSION)
        name = code.shapes[base].module.title if base in code.shapes else _BASIC_TYPES.get(base, "?")
        return f"{'arrayof ' * dimensions}{name}"
    if type == types.BOOLEAN:
        return values.show(bool(value))
    if type == types.REAL:
        return values.show(values.shortest_single(value) if code.dialect.bits == 32 else float(value))
    return str(value) if type == types.INTEGER else "none"


def element_type(array_type: int) -> types.Type:
    """Of an array whose type has this number."""
    return _BASIC_TYPES.get(array_type - DIMENSION, types.REFERENCE)
