"""The user's names and texts as C. Whatever they hold, they stay names and texts."""

from functools import lru_cache
from string import ascii_letters, digits

from miniloglan.ir.code import Code, Routine
from miniloglan.ir.layout import COROUTINE, HIDDEN_LAYERS, Cell, Layout

_ESCAPES = {byte: f"\\{byte:03o}" for byte in range(256) if not 32 <= byte < 127 or byte in b'"\\?'}


@lru_cache(4096)
def hint(name: str) -> str:
    """The end of an identifier that is unique already, for whoever reads the C."""
    words = "".join([each if each in ascii_letters or each in digits else " " for each in name[:24]]).split()
    return "".join([f"_{word}" for word in words])


def literal(text: str | bytes) -> str:
    data = text.encode() if isinstance(text, str) else text
    return '"' + data.decode("latin-1").translate(_ESCAPES) + '"'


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
    cells += [" Context context;"] * (layer is COROUTINE)
    return (
        f"{names[layer]} {{ {names[layer.prefix] if layer.prefix else 'Record'} prefix;{''.join(cells)} }};"
    )


def array(declaration: str, items: list[str]) -> str:
    return f"static {declaration} = {{\n" + "".join(f"  {item},\n" for item in items) + "};"
