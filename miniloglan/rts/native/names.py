"""The user's names and texts as C. Whatever they hold, they stay names and texts."""

import re

from miniloglan.ir import layout
from miniloglan.ir.code import Code, Routine
from miniloglan.ir.layout import Cell, Layout

HIDDEN_LAYERS = (layout.OWNER, layout.COROUTINE, layout.PROGRAM)


def hint(name: str) -> str:
    """The end of an identifier that is unique already, for whoever reads the C."""
    return "_" + plain if (plain := re.sub("[^A-Za-z0-9]+", "_", name)[:24].strip("_")) else ""


def literal(text: str | bytes) -> str:
    data = text.encode() if isinstance(text, str) else text
    return '"' + re.sub(rb'[^ -~]|["\\?]', lambda found: b"\\%03o" % found[0][0], data).decode() + '"'


def field_name(cell: Cell) -> str:
    return cell.name if cell.layer in HIDDEN_LAYERS else f"cell{cell.address}{hint(cell.name)}"


def entry_name(routine: Routine) -> str:
    return f"enter{routine.number}{hint(routine.name)}"


def structure_names(code: Code | None = None) -> dict[Layout, str]:
    """Each layer after its prefix."""
    names = {layer: f"struct {layer.name}" for layer in HIDDEN_LAYERS}
    for number, shape in code.shapes.items() if code else ():
        names[shape.layout] = f"struct Module{number}{hint(shape.layout.name)}"
    return names


def structure(layer: Layout, names: dict[Layout, str]) -> str:
    hidden = layer in HIDDEN_LAYERS  # the library reads these, and has no `integer`
    cells = [f" {'int' if hidden and c.kind == 'integer' else c.kind} {field_name(c)};" for c in layer.cells]
    return (
        f"{names[layer]} {{ {names[layer.prefix] if layer.prefix else 'Record'} prefix;{''.join(cells)} }};"
    )
