"""Reads the machine's records as a program knows them: as named variables, layer by layer.

It needs code that keeps every variable in its record, as observed code does. A value is as the machine has
it: a record, an array or a file is a list, and is none once its ID is 0. A formal routine is a pair of a
routine's number and a static link, and an output parameter of Mini-LOGLAN a pair of a list and an index.
"""

from typing import Any, NamedTuple

from miniloglan.base import values
from miniloglan.base.diagnostics import visible
from miniloglan.ir.code import Code
from miniloglan.ir.layout import BASIC_NUMBERS, DIMENSION, FIRST_MODULE, REFERENCE_ARRAY
from miniloglan.rts.machine.state import FIRST_ELEMENT, ID, TYPE, Record
from miniloglan.semantics import types
from miniloglan.semantics.modules import Module, Variable

_BASIC_TYPES = {number: type for type, number in BASIC_NUMBERS.items()}


class Named(NamedTuple):
    """A variable or an element, with its value."""

    name: str
    type: types.Type
    value: Any


class Inspector:
    def __init__(self, code: Code) -> None:
        self.code = code
        self.numbers = {shape.module: number for number, shape in code.shapes.items()}
        self._addresses: dict[Module, dict[Variable, int]] = {}

    # Records

    def module_of(self, record: Record) -> Module | None:
        """None for an array, a file, what is dead, and the record of a routine that is no module."""
        shape = self.code.shapes.get(record[ID]) if record[ID] >= FIRST_MODULE else None
        return shape.module if shape else None

    def addresses(self, layer: Module) -> dict[Variable, int]:
        """Of the layer's own variables. They are the same in every record that has the layer."""
        if layer not in self._addresses:
            cells = self.code.shapes[self.numbers[layer]].layout.cells
            self._addresses[layer] = {
                variable: cell.address for variable, cell in zip(layer.variables, cells, strict=True)
            }
        return self._addresses[layer]

    def variables(self, record: Record, layer: Module) -> list[Named]:
        cells = self.addresses(layer).items()
        return [Named(variable.name.text, variable.type, record[address]) for variable, address in cells]

    def layers(self, record: Record) -> dict[Module, list[Named]]:
        """The outermost prefix first."""
        module = self.module_of(record)
        return {layer: self.variables(record, layer) for layer in (module.chain if module else ())}

    # Arrays

    def is_array(self, value: Any) -> bool:
        return isinstance(value, list) and 0 < value[ID] <= REFERENCE_ARRAY

    def indices(self, array: Record) -> range:
        return range(array[0] + FIRST_ELEMENT, array[0] + len(array))

    def element_type(self, array: Record) -> types.Type:
        return self.type_of(array[TYPE] - DIMENSION)

    def elements(self, array: Record, start: int = 0, count: int | None = None) -> list[Named]:
        """`start` counts from 0. Each is named by its index."""
        type, chosen = self.element_type(array), self.indices(array)[start:][:count]
        return [Named(f"({index})", type, array[index - array[0]]) for index in chosen]

    # Plain values

    def type_of(self, number: int) -> types.Type:
        """The type that has this number in an array or a formal type."""
        dimensions, base = divmod(number, DIMENSION)
        if base in self.code.shapes:
            return types.array_of(types.Instance(self.code.shapes[base].module), dimensions)
        return types.array_of(_BASIC_TYPES.get(base, types.REFERENCE), dimensions)

    def worded(self, value: Any, type: types.Type, longest: int = 40) -> str:
        """A value that is no reference, as a program would write it. A longer string is cut."""
        if type == types.STRING:
            text = self.code.strings[value][: 8 * longest].decode(errors="replace")
            text = text if len(text) <= longest else text[: longest - 1] + "…"
            return '"' + visible(text).replace('"', '""') + '"'
        if type == types.CHAR:
            return f"'{chr(value)}'" if 32 <= value < 127 else f"chr({value})"
        if type == types.TYPE:
            return str(self.type_of(value))
        if type == types.BOOLEAN:
            return values.show(bool(value))
        if type == types.REAL:
            return values.show(
                values.shortest_single(value) if self.code.dialect.bits == 32 else float(value)
            )
        return str(value) if type == types.INTEGER else "none"
