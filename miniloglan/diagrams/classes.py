"""The diagram of the classes: each below its prefix, with its attributes and virtuals."""

import textwrap
from itertools import groupby

from attrs import evolve

from miniloglan.diagrams import style, subjects
from miniloglan.diagrams.canvas import Canvas
from miniloglan.diagrams.insides import in_library
from miniloglan.diagrams.labels import Line, packed
from miniloglan.diagrams.rendering import Diagram
from miniloglan.program import Program
from miniloglan.semantics.binding import overridden
from miniloglan.semantics.modules import Declaration, Module, Variable
from miniloglan.semantics.types import header_of, kind_of

MOST_CLASSES = 100
_WIDTH, _LINES_TO_A_PART = 44, 20
# Where a class prefixes more than so many, the families grow to the right.
_WIDEST_ROW = 5


def classes_diagram(program: Program, focus: Module | None, library: bool) -> Diagram:
    modules = subjects.in_focus(program, focus, library, focus.extensions if focus else ())
    classes = [module for module in modules if module.is_class]
    kept = {layer for module in classes[:MOST_CLASSES] for layer in module.chain}
    drawn = [module for module in classes if module in kept]
    widest = max([sum(each.prefix is module for each in drawn) for module in drawn], default=0)
    # Mere chains stand in rows, in the order of the text. A family that branches has gaps for the others.
    packing = {"pack": "16", "packmode": "graph" if widest > 1 else f"array_ti{_WIDEST_ROW}"}
    canvas = Canvas("LR" if widest > _WIDEST_ROW else "TB", nodesep="0.3", ranksep="0.45", **packing)
    boxes = {
        module: canvas.box(
            _lines(module, library), subjects.look_of(module, focus), name=module.path, align="LEFT"
        )
        for module in drawn
    }
    for module in drawn:
        if module.prefix:
            canvas.arrow(boxes[module.prefix], boxes[module], style.PREFIX, dir="back")
    notes = [
        "An object also has all that its prefixes declare." if drawn else "The program declares no class."
    ]
    if len(drawn) < len(classes):
        notes.append(f"These are {len(drawn)} of {len(classes):,} classes; --focus chooses others.")
    notes += [*subjects.focus_notes(focus), *subjects.library_notes(program, library)]
    return canvas.finish(f"The classes of {subjects.file_of(program)}", notes)


def _lines(module: Module, library: bool) -> list[Line]:
    assert module.enclosing
    kind = "process" if module.is_process else "coroutine" if module.is_coroutine else "class"
    is_shut = in_library(module) and not library
    lines = [
        Line(module.title, style.NAME),
        Line(kind if is_shut else f"{kind} in {subjects.called(module.enclosing)}", style.FAINT),
    ]
    own = [each for each in module.declarations.values() if library or not in_library(each)]
    users = [each.title for each in module.extensions if each.prefix is module and not each.is_class]
    parts = (
        _attributes(module, [each for each in own if not isinstance(each, Module)]),
        [
            line
            for each in own
            if isinstance(each, Module) and not each.is_class
            for line in _routine(module, each)
        ],
        [Line(text, style.FAINT) for text in textwrap.wrap(f"prefixes {', '.join(users)}", _WIDTH) if users],
    )
    for part in filter(None, parts):
        if len(part) > _LINES_TO_A_PART:
            part[_LINES_TO_A_PART - 1 :] = [
                Line(f"… {len(part) - _LINES_TO_A_PART + 1} more lines", style.FAINT)
            ]
        lines += [evolve(part[0], ruled=True), *part[1:]]
    return lines


def _attributes(module: Module, declarations: list[Declaration]) -> list[Line]:
    """Neighbours that are alike share an entry."""

    def what(declaration: Declaration) -> str:
        if not isinstance(declaration, Variable):
            return kind_of(declaration) + _remarks(module, declaration)
        mode = "parameter" if declaration.mode == "input" else f"{declaration.mode} parameter"
        return str(declaration.type) + _remarks(
            module, declaration, *[mode] * (declaration.role == "parameter")
        )

    lines: list[Line] = []
    for words, group in groupby(declarations, what):
        *first, last = [each.name.text for each in group]
        lines += map(Line, packed([*first, f"{last}: {words}"], _WIDTH))
    return lines


def _routine(module: Module, routine: Module) -> list[Line]:
    header = header_of(routine)
    assert header
    parameters = "; ".join(
        [
            f"{each.mode} " * (each.mode != "input") + f"{each.name.text}: {each.type}"
            for each in routine.parameters
        ]
    )
    replaces = ["overrides"] * bool(overridden(routine))
    text = "virtual " * routine.node.virtual + routine.title + f"({parameters})"
    text += f": {header.result}" * bool(header.result) + _remarks(module, routine, *replaces)
    font = style.VIRTUAL if routine.node.virtual else style.TEXT
    return [Line(part, font) for part in textwrap.wrap(text, _WIDTH + 12, break_long_words=False)]


def _remarks(module: Module, declaration: Declaration, *others: str) -> str:
    words = [word for word in ("hidden", "close") if declaration.name.key in module.protections.get(word, ())]
    return f"  [{', '.join([*others, *words])}]" if words or others else ""
