"""The diagram of the formal execution tree (the report's 1.6)."""

from collections import Counter

from miniloglan.diagrams import style
from miniloglan.diagrams.canvas import Canvas
from miniloglan.diagrams.labels import Line, clipped
from miniloglan.diagrams.rendering import Diagram
from miniloglan.diagrams.subjects import file_of, line_of
from miniloglan.program import Program
from miniloglan.reference.execution import ExecutionNode
from miniloglan.reference.interface import execution_tree
from miniloglan.semantics.modules import Module

# The tree can grow exponentially with its depth.
MOST_NODES = 200
# A tree that is wider than this grows to the right.
_WIDEST_ROW = 6
_RULES = {
    "program": "the program",
    "call": "its body is copied",
    "new": "the class's text is copied",
    "prefix": "the prefix is pasted in",
}


def execution_diagram(program: Program, focus: Module | None, depth: int) -> Diagram:
    root = execution_tree(program, depth)
    parents: dict[ExecutionNode, ExecutionNode | None] = {root: None}
    unopened, nodes = set[ExecutionNode](), [root]
    for node in nodes:
        if unopened or len(nodes) + len(node.children) > MOST_NODES:
            unopened.add(node)
        else:
            parents |= dict.fromkeys(node.children, node)
            nodes += node.children
    notes = [
        "Each box is a whole program. It comes from the box before it by one step, which replaces a call, a "
        "new or a prefixed block by a generated block. The next steps are taken inside that block."
    ]
    if unopened:
        notes.append(f"The tree has more than {MOST_NODES} programs; those nearest the root are drawn.")
    if focus:
        nodes = _leading_to(focus, parents)
        notes.append(f"Cut down to the steps that copy {focus.title} or are taken in its text.")

    wide = max(Counter(node.depth for node in nodes).values()) > _WIDEST_ROW
    canvas, boxes = Canvas("LR" if wide else "TB", nodesep="0.2", ranksep="0.35"), {}
    for node in nodes:
        boxes[node] = canvas.box(_lines(node, program), style.PROGRAM, name=f"{node.rule} {node.name}")
        if parent := parents[node]:
            canvas.arrow(boxes[parent], boxes[node], style.GENERATING)
        if node.cut_off or (node in unopened and node.children):
            canvas.arrow(boxes[node], canvas.box([Line("…", style.NAME)], style.WORDS), style.GOING_ON)
    return canvas.finish(f"The formal execution tree of {file_of(program)}, to depth {depth}", notes)


def _lines(node: ExecutionNode, program: Program) -> list[Line]:
    if node.rule == "program":
        return [Line(node.name, style.NAME), Line(_RULES[node.rule], style.FAINT)]
    span = node.span
    return [
        Line(f"{node.rule} {node.name}", style.NAME),
        Line(_RULES[node.rule], style.FAINT),
        Line(f"{line_of(program, span)}:  {clipped(span.source.lines[span.line - 1].strip(), 30)}"),
    ]


def _leading_to(focus: Module, parents: dict[ExecutionNode, ExecutionNode | None]) -> list[ExecutionNode]:
    """The steps that concern a module, and the ways to them."""
    text, kept = focus.node.span, set()
    for node, parent in reversed(parents.items()):
        inside = node.span.source is text.source and text.start <= node.span.start < text.end
        if node in kept or inside or node.name == focus.title or not parent:
            kept |= {node, parent}
    return [node for node in parents if node in kept]
