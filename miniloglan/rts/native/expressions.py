"""Lowered expressions as C."""

import math

from miniloglan.base.numbering import stable_number
from miniloglan.ir import code
from miniloglan.ir.code import Expression
from miniloglan.ir.layout import Layout
from miniloglan.rts.native.names import field_name, hint, structure_names

_KNOWN = {"own": "own", "link": "outer", "main": "MAIN", "none": "NONE"}


class Unit:
    """What the functions of a program share. `switching` has the routines inside which a coroutine can be
    left.

    `sites` has the program's site for each number by which the C knows one.
    """

    def __init__(self, program: code.Code, switching: set[int]) -> None:
        self.code, self.switching = program, switching
        self.structures = structure_names(program)
        self.sites = {code.HIDDEN: code.HIDDEN}


class Expressions:
    """Writes those of one routine, and notes the structures and tables that they need.

    Nothing in the text tells where the routine stands in the source, so an edit elsewhere does not change it.
    """

    def __init__(self, routine: code.Routine, unit: Unit) -> None:
        self.routine, self.unit = routine, unit
        self.temps: dict[code.Temp, str] = {}
        self.layers: dict[Layout, None] = {}
        self.tables: dict[tuple[int, ...], str] = {}
        self._sites = {code.HIDDEN: code.HIDDEN}

    def site(self, site: int) -> int:
        if site not in self._sites:
            number = self._sites[site] = stable_number(
                b"%d %d" % (self.routine.number, len(self._sites)), self.unit.sites
            )
            self.unit.sites[number] = site
        return self._sites[site]

    def structure(self, layer: Layout) -> str:
        self.layers[layer] = None
        return self.unit.structures[layer]

    def text(self, value: Expression) -> str:
        if type(value) is code.Temp:
            return self.temps.get(value) or self.temps.setdefault(
                value, f"t{len(self.temps)}{hint(value.name)}"
            )
        if type(value) is code.Const:
            return _constant(value.value)
        if type(value) is code.Apply:
            return value.primitive.c.format(*map(self.text, value.arguments))
        match value:
            case code.Field(record, cell):
                return f"(({self.structure(cell.layer)} *){self.text(record)})->{field_name(cell)}"
            case code.Element(array, offset, kind):
                return f"(({kind}_array *){self.text(array)})->items[{self.text(offset)}]"
            case code.Known(name):
                return _KNOWN[name]
            case code.Register(number):
                load = self.routine.loads[number]
                return self.text(load) if isinstance(load, code.Known) else f"display{number}"
            case code.Addressed(address, kind):
                return f"(*({kind} *){self.text(address)})"
            case code.AddressOf(place):
                return f"&{self.text(place)}"
        assert isinstance(value, code.Lookup)
        table = self.tables.setdefault(value.table, f"table{self.routine.number}_{len(self.tables)}")
        return f"{table}[{self.text(value.index)} - {value.first}]"


def _constant(number: int | float) -> str:
    if isinstance(number, int):
        return str(int(number)) if number >= 0 else "LEAST" if number == -(2**63) else f"((integer){number})"
    if math.isfinite(number):
        return f"((real){number!r})"
    return (
        '((real)__builtin_nan(""))' if math.isnan(number) else f"((real){'-' * (number < 0)}__builtin_inf())"
    )
