"""The diagram of nesting and prefixes, and of the search for one name along both (the report's 1.3)."""

from collections import Counter, defaultdict

from miniloglan.diagrams import style, subjects
from miniloglan.diagrams.canvas import Canvas
from miniloglan.diagrams.labels import Line
from miniloglan.diagrams.rendering import Diagram
from miniloglan.diagrams.subjects import called
from miniloglan.diagrams.tracks import Node, on_tracks
from miniloglan.display.numbers import register_of
from miniloglan.program import Program
from miniloglan.semantics.binding import Binding
from miniloglan.semantics.modules import Module, declaring_module
from miniloglan.semantics.types import kind_of
from miniloglan.syntax import tree

# Rows of more modules than this are too wide to read.
_WIDEST_ROW = 10
# With more prefixes than these along one row, or in all, Graphviz's curves run into each other.
_CURVES_TO_A_ROW, _MOST_CURVES = 3, 10


def prefix_diagram(program: Program, focus: Module | None, name: tree.Name | None, library: bool) -> Diagram:
    use = program.analysis.bindings[name] if name else None
    outward, along = _search(use) if use else ([], [])
    remarks = _remarks(use) if use else {}
    modules = subjects.in_focus(program, focus, library, [*remarks, *(focus.extensions if focus else ())])
    left_out = _bystanders(modules, [*remarks, focus or program.analysis.main])
    nodes = {}
    for module in (each for each in modules if each not in left_out):
        lines = [*subjects.heading_of(module), Line(subjects.numbers_of(program, module))]
        if count := sum(child in left_out for child in module.children):
            lines.append(Line(f"+ {count} inside", style.FAINT))
        nodes[module] = Node(
            lines + [Line(remark, style.REMARK) for remark in remarks.get(module, ())],
            subjects.look_of(module, focus),
            style.SEARCH_OUTWARD if module in outward else style.NESTING,
            style.SEARCH_ALONG if module in along else style.PREFIX,
        )
    canvas = on_tracks(nodes) if _is_crowded(list(nodes)) else _with_curves(nodes)

    notes = [subjects.NUMBERS_NOTE, *subjects.focus_notes(focus), *subjects.library_notes(program, library)]
    if left_out:
        notes.append(f"Modules that take no part in prefixing are left out: {len(left_out)} in all.")
    if name and use:
        return canvas.finish(f"What {name.text} means at {name.span}", [_story(program, use), *notes])
    return canvas.finish(f"Nesting and prefixes in {subjects.file_of(program)}", notes)


def _bystanders(modules: list[Module], wanted: list[Module]) -> set[Module]:
    """What a wide diagram can do without."""
    if max(map(len, subjects.by_level(modules).values())) <= _WIDEST_ROW:
        return set()
    return set(modules) - subjects.with_context(wanted + [each for each in modules if each.prefix])


def _is_crowded(modules: list[Module]) -> bool:
    levels = [(each.level, each.prefix.level) for each in modules if each.prefix]
    sideways = Counter(level for level, other in levels if level == other)
    return len(levels) > _MOST_CURVES or max(sideways.values(), default=0) > _CURVES_TO_A_ROW


def _with_curves(nodes: dict[Module, Node]) -> Canvas:
    canvas = Canvas("BT", nodesep="0.45", ranksep="0.55")
    boxes = {module: canvas.box(node.lines, node.look, name=module.path) for module, node in nodes.items()}
    rows = subjects.by_level(nodes)
    canvas.rows((f"level {level}", [boxes[each] for each in row]) for level, row in rows.items())
    for module, node in nodes.items():
        if module.enclosing:
            canvas.arrow(boxes[module], boxes[module.enclosing], node.nesting, weight="4")
        if module.prefix:
            canvas.arrow(boxes[module], boxes[module.prefix], node.prefix)
    return canvas


# One name


def _search(use: Binding) -> tuple[list[Module], list[Module]]:
    """The modules that the search leaves outward, up to the minmod, and then those it leaves by prefixes."""
    declarer = declaring_module(use.declaration)
    if not (use.minmod and declarer):
        return [], []
    return use.user.surroundings[use.minmod.level :], list(use.minmod.chain[len(declarer.chain) :])


def _remarks(use: Binding) -> dict[Module, list[str]]:
    name, remarks = use.declaration.name.text, defaultdict(list)
    for module, remark in (
        (use.user, f"uses {name}"),
        (use.minmod, "minmod"),
        (declaring_module(use.declaration), f"declares {name}"),
    ):
        if module:
            remarks[module].append(remark)
    return remarks


def _story(program: Program, use: Binding) -> str:
    declarer = declaring_module(use.declaration)
    if not declarer:
        return "It is a system signal, which no module declares."
    line = subjects.line_of(program, use.declaration.name.span)
    what = f"It is the {kind_of(use.declaration)} that {called(declarer)} declares on {line}."
    if not use.minmod:
        return f"{what} It follows a dot, so it is found in that object and needs no register."
    user, through = called(use.user), " (through a prefix)" * (declarer is not use.minmod)
    return (
        f"{what} Going outward from {user}, the first module that has it{through} is {called(use.minmod)}: "
        f"its minmod. That is on level {use.minmod.level}, for which {user} has register "
        f"{register_of(use, program.numbers)}."
    )
