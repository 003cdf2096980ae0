"""Boxes and arrows, written as DOT. The legend lists whatever has been drawn."""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise

import graphviz

from miniloglan.diagrams import labels, style
from miniloglan.diagrams.labels import Line
from miniloglan.diagrams.rendering import Diagram
from miniloglan.diagrams.style import Arrow, Look

# In points, to the right and upward.
Point = tuple[float, float]

_INCH = 72
# Between a box's text and its frame.
SIDE_MARGIN, TOP_MARGIN = 8, 4
_HEAD_LENGTH, _CORNER = 8, 7


def size_of(lines: Sequence[Line], align: str = "CENTER") -> tuple[float, float]:
    """Of a box with these lines."""
    return labels.width_of(lines, align) + 2 * SIDE_MARGIN, sum(
        line.height for line in lines
    ) + 2 * TOP_MARGIN


def free_lane(lanes: list[list[tuple[float, float]]], low: float, high: float) -> int:
    """Takes this stretch of the first lane where it is free, which may be a new one."""
    for number, taken in enumerate(lanes):
        if all(high + _CORNER < start or end + _CORNER < low for start, end in taken):
            taken.append((low, high))
            return number
    lanes.append([(low, high)])
    return len(lanes) - 1


class Canvas:
    """With a `direction`, as Graphviz's `rankdir`, Graphviz places the boxes. Without, each has its place."""

    def __init__(self, direction: str | None = None, **attributes: str) -> None:
        layout = {"rankdir": direction} if direction else {"layout": "nop2", "splines": "line"}
        self._graph = graphviz.Digraph(
            "loglan",
            graph_attr={"fontname": style.FACE, "labelloc": "t", "pad": "0.2", **layout, **attributes},
            node_attr={
                "fontname": style.FACE,
                "margin": f"{SIDE_MARGIN / _INCH:.3f},{TOP_MARGIN / _INCH:.3f}",
                "width": "0.1",
                "height": "0.1",
            },
            edge_attr={"arrowsize": "0.8"},
        )
        self._legend: dict[str, Arrow | Look] = {}
        self._boxes = 0

    def box(
        self,
        lines: Sequence[Line],
        look: Look,
        *,
        name: str = "",
        centre: Point | None = None,
        width: float = 0,
        align: str = "CENTER",
    ) -> str:
        """Gives the box's id. `name` is shown to a pointer that rests on it."""
        self._boxes += 1
        self._legend.setdefault(look.meaning, look)
        attributes = {
            "class": look.role,
            "shape": look.shape,
            "style": "filled,rounded" if look.rounded else "filled",
            "fillcolor": look.fill,
            "color": look.colour,
            "penwidth": str(look.width),
        }
        if name:
            attributes["tooltip"] = graphviz.escape(name)
        if centre:
            attributes["pos"] = _written([centre])
        if look.shape == "circle":
            attributes |= {"fixedsize": "shape", "width": "0.42"}
        label = labels.table(lines, align, max(0, width - 2 * SIDE_MARGIN))
        self._graph.node(node := f"n{self._boxes}", label, **attributes)
        return node

    def arrow(
        self,
        tail: str,
        head: str,
        kind: Arrow,
        route: Sequence[Point] = (),
        joins: bool = False,
        **attributes: str,
    ) -> None:
        """`route` has the ends and the corners. An arrow that `joins` another ends without a head."""
        self._legend.setdefault(kind.meaning, kind)
        attributes |= {
            "class": kind.role,
            "color": f"{kind.colour}:white:{kind.colour}" if kind.double else kind.colour,
            "style": kind.style,
            "penwidth": str(kind.width),
        }
        if kind.double or joins:
            attributes["dir"] = "none"
        if route:
            attributes["pos"] = _spline(route, headed=not joins)
        self._graph.edge(tail, head, **attributes)

    def rows(self, rows: Iterable[tuple[str, Iterable[str]]]) -> None:
        """Each row has a heading and boxes. Arrows lead from later rows to earlier ones."""
        headings = []
        for heading, boxes in rows:
            headings.append(self.box([Line(heading, style.FAINT)], style.WORDS))
            with self._graph.subgraph(graph_attr={"rank": "same"}) as row:
                for node in headings[-1], *boxes:
                    row.node(node)
        for upper, lower in pairwise(headings):
            self._graph.edge(lower, upper, style="invis", weight="100")

    def first_rank(self, boxes: Iterable[str]) -> None:
        """These stand before all others."""
        with self._graph.subgraph(graph_attr={"rank": "source"}) as rank:
            for node in boxes:
                rank.node(node)

    def finish(self, title: str, notes: Sequence[str] = (), warnings: Sequence[str] = ()) -> Diagram:
        if not self._boxes:  # an empty graph is drawn without its label
            self.box([Line("")], style.WORDS, centre=(0, 0))
        legend = [entry for meaning, entry in self._legend.items() if meaning]
        legend.sort(key=lambda entry: isinstance(entry, Look))
        self._graph.attr(label=labels.caption(title, [*notes, *warnings], legend))
        return Diagram(self._graph.source, title, tuple(warnings))


def _spline(route: Sequence[Point], headed: bool) -> str:
    """Straight lines with round corners, as the cubic curves that Graphviz takes."""
    points = [route[0]]
    for before, corner, after in zip(route, route[1:], route[2:], strict=False):
        bend = _toward(corner, before, _CORNER)
        points += [points[-1], bend, bend, corner, corner, _toward(corner, after, _CORNER)]
    end = _toward(route[-1], route[-2], _HEAD_LENGTH * headed)
    points += [points[-1], end, end]
    return f"e,{_written(route[-1:])} " * headed + _written(points)


def _toward(start: Point, goal: Point, distance: float) -> Point:
    share = distance / math.dist(start, goal)
    return start[0] + (goal[0] - start[0]) * share, start[1] + (goal[1] - start[1]) * share


def _written(points: Iterable[Point]) -> str:
    return " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
