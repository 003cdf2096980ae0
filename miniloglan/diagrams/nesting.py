"""The diagram of the module tree (the report's 1.2), with a column to each level."""

from collections import defaultdict
from itertools import accumulate

from miniloglan.diagrams import style, subjects
from miniloglan.diagrams.canvas import Canvas, size_of
from miniloglan.diagrams.insides import in_library
from miniloglan.diagrams.labels import Line, packed
from miniloglan.diagrams.rendering import Diagram
from miniloglan.program import Program
from miniloglan.semantics.modules import Module, Variable
from miniloglan.semantics.types import Header, kind_of

_DECLARATIONS_WIDTH = 44
_COLUMN_GAP, _ROW_GAP, _BESIDE_NAME = 44, 10, 16


def modules_diagram(program: Program, focus: Module | None, library: bool) -> Diagram:
    """A module stands beside the first of those inside it."""
    modules = subjects.in_focus(program, focus, library)
    texts = {module: _description(program, module, library) for module in modules}
    widths = [
        max(size_of(texts[each], "LEFT")[0] for each in row) for row in subjects.by_level(texts).values()
    ]
    lefts = [0, *accumulate(width + _COLUMN_GAP for width in widths)]
    canvas, boxes, tops = Canvas(), dict[Module, str](), dict[Module, float]()
    floors, previous = [0.0] * len(widths), None
    for module, lines in texts.items():
        column, outer, height = module.level - 1, module.enclosing, size_of(lines)[1]
        is_first = outer is previous
        top = tops[module] = tops[outer] if outer and is_first else min(floors[column:])
        floors[column], previous = top - height - _ROW_GAP, module
        left, width = lefts[column], widths[column]
        centre, look = (left + width / 2, top - height / 2), subjects.look_of(module, focus)
        boxes[module] = canvas.box(lines, look, name=module.path, centre=centre, width=width, align="LEFT")
        if outer:
            y, end, trunk = top - _BESIDE_NAME, tops[outer] - _BESIDE_NAME, left - _COLUMN_GAP * 0.4
            corners = [] if is_first else [(trunk, y), (trunk, end)]
            route = [(left, y), *corners, (left - _COLUMN_GAP, end)]
            canvas.arrow(boxes[module], boxes[outer], style.NESTING, route)
    notes = [subjects.NUMBERS_NOTE, *subjects.focus_notes(focus), *subjects.library_notes(program, library)]
    return canvas.finish(f"The modules of {subjects.file_of(program)}", notes)


def _description(program: Program, module: Module, library: bool) -> list[Line]:
    prefix = f", prefix {module.prefix.title}" if module.prefix else ""
    facts = f"{module.kind}{prefix}, level {module.level}, {subjects.numbers_of(program, module)}"
    return [
        Line(module.title, style.NAME),
        Line(facts, style.FAINT),
        *[Line(text, ruled=not at) for at, text in enumerate(_declarations(module, library))],
    ]


def _declarations(module: Module, library: bool) -> list[str]:
    """Those that have no box of their own. Variables of one type share an entry."""
    groups: dict[str, list[str]] = defaultdict(list)
    for declaration in module.declarations.values():
        if in_library(declaration) and not library:
            continue
        if isinstance(declaration, Variable):
            type = declaration.type
            what = type.kind if isinstance(type, Header) else str(type)
            role = f" ({declaration.mode})" * (declaration.role == "parameter")
            groups[what + role].append(declaration.name.text)
        elif not isinstance(declaration, Module):
            groups[kind_of(declaration)].append(declaration.name.text)
    return [
        line
        for what, names in groups.items()
        for line in packed([*names[:-1], f"{names[-1]}: {what}"], _DECLARATIONS_WIDTH)
    ]
