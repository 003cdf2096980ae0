"""Nesting and prefixes of a large program, on a grid where no arrow runs along another or through a box.

There is a row to each level and a column to each innermost module. A prefix arrow leaves its box sideways,
runs in a *lane* between two columns to a *track* below its prefix's row, and along that to the prefix.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import accumulate, pairwise

from attrs import frozen

from miniloglan.diagrams import style
from miniloglan.diagrams.canvas import Canvas, free_lane, size_of
from miniloglan.diagrams.labels import Line
from miniloglan.diagrams.subjects import by_level
from miniloglan.semantics.modules import Module

_NARROWEST, _GAP, _LANE, _TRACK, _CLEARANCE = 76, 26, 10, 11, 20


@frozen
class Node:
    """A module's box, and the kinds of its two arrows."""

    lines: Sequence[Line]
    look: style.Look
    nesting: style.Arrow
    prefix: style.Arrow


@frozen
class _Bundle:
    """Arrows of one kind share a track if they come to one prefix from one `side`: -1 is the left."""

    prefix: Module
    side: int
    kind: style.Arrow


def on_tracks(nodes: dict[Module, Node]) -> Canvas:
    """Each of the `nodes` is followed by all that are inside it."""
    return _Grid(nodes).canvas


class _Grid:
    def __init__(self, nodes: dict[Module, Node]) -> None:
        self.nodes, self.rows = nodes, by_level(nodes)
        self.columns = self._columns()
        self.heights = {module: size_of(node.lines)[1] for module, node in nodes.items()}
        neighbours = {frozenset(pair) for row in self.rows.values() for pair in pairwise(row)}
        self.straight: list[tuple[Module, Module]] = []
        self.bundles: dict[_Bundle, list[Module]] = defaultdict(list)
        for module, node in nodes.items():
            if module.prefix and frozenset((module, module.prefix)) in neighbours:
                self.straight.append((module, module.prefix))
            elif module.prefix:
                side = -1 if self.columns[module] < self.columns[module.prefix] else 1
                self.bundles[_Bundle(module.prefix, side, node.prefix)].append(module)
        self._place_columns()
        self._place_rows()
        self.canvas = Canvas()
        self._draw()

    def _columns(self) -> dict[Module, int]:
        leaves = [each for each in self.nodes if self.nodes.keys().isdisjoint(each.children)]
        columns = {leaf: column for column, leaf in enumerate(leaves)}
        for module in reversed(self.nodes):
            if inside := [columns[child] for child in module.children if child in self.nodes]:
                columns[module] = inside[(len(inside) - 1) // 2]
        return columns

    def _place_columns(self) -> None:
        """Each arrow has a lane of its own: toward its prefix, or at the right if that is straight above."""
        widths = [float(_NARROWEST)] * (max(self.columns.values()) + 1)
        for module, column in self.columns.items():
            widths[column] = max(widths[column], size_of(self.nodes[module].lines)[0])
        taken: Counter[tuple[int, int]] = Counter()
        exits = {}
        for bundle, modules in self.bundles.items():
            for module in modules:
                column = self.columns[module]
                facing = 1 if column <= self.columns[bundle.prefix] else -1
                taken[column, facing] += 1
                exits[module] = facing, taken[column, facing]
        spans = [width + _GAP + _LANE * (taken[at, -1] + taken[at, 1]) for at, width in enumerate(widths)]
        lefts = [0, *accumulate(spans)]
        self.widths = {module: widths[column] for module, column in self.columns.items()}
        self.xs = {
            module: lefts[column] + _LANE * taken[column, -1] + widths[column] / 2
            for module, column in self.columns.items()
        }
        self.lanes = {
            module: self.xs[module] + facing * (self.widths[module] / 2 + _LANE * lane + 4)
            for module, (facing, lane) in exits.items()
        }

    def _place_rows(self) -> None:
        taken: dict[int, list[list[tuple[float, float]]]] = defaultdict(list)
        numbers = {}
        for bundle in sorted(self.bundles, key=self._reach):
            ends = self._arrival(bundle), self._arrival(bundle) + bundle.side * self._reach(bundle)
            numbers[bundle] = free_lane(taken[bundle.prefix.level], min(ends), max(ends))
        self.ys: dict[int, float] = {}
        self.tops: dict[int, float] = {}
        floors, y = {}, 0.0
        for level, row in self.rows.items():
            height = max(self.heights[module] for module in row)
            self.tops[level], self.ys[level], floors[level] = y, y - height / 2, y - height - _CLEARANCE
            y = floors[level] - _TRACK * len(taken[level]) - _CLEARANCE * 1.5
        self.tracks = {each: floors[each.prefix.level] - _TRACK * number for each, number in numbers.items()}

    def _arrival(self, bundle: _Bundle) -> float:
        return self.xs[bundle.prefix] + bundle.side * (12 if bundle.kind is style.PREFIX else 24)

    def _reach(self, bundle: _Bundle) -> float:
        return max(abs(self.lanes[module] - self._arrival(bundle)) for module in self.bundles[bundle])

    def _edge(self, module: Module, toward: float) -> float:
        return self.xs[module] + self.widths[module] / 2 * (1 if toward > self.xs[module] else -1)

    def _bottom(self, module: Module) -> float:
        return self.ys[module.level] - self.heights[module] / 2

    def _draw(self) -> None:
        canvas, xs, ys, boxes = self.canvas, self.xs, self.ys, {}
        for level, y in ys.items():
            canvas.box([Line(f"level {level}", style.FAINT)], style.WORDS, centre=(-45, y))
        for module, node in self.nodes.items():
            centre, width = (xs[module], ys[module.level]), self.widths[module]
            boxes[module] = canvas.box(node.lines, node.look, name=module.path, centre=centre, width=width)
        for module, node in sorted(self.nodes.items(), key=lambda each: each[1].nesting.width):
            if outer := module.enclosing:
                bus, top = self.tops[module.level] + _CLEARANCE, self._bottom(module) + self.heights[module]
                corners = [(xs[module], bus), (xs[outer], bus)] * (xs[module] != xs[outer])
                route = [(xs[module], top), *corners, (xs[outer], self._bottom(outer))]
                canvas.arrow(boxes[module], boxes[outer], node.nesting, route)
        for module, prefix in self.straight:
            y = ys[module.level] + 6
            route = [(self._edge(module, xs[prefix]), y), (self._edge(prefix, xs[module]), y)]
            canvas.arrow(boxes[module], boxes[prefix], self.nodes[module].prefix, route)
        for bundle, modules in self.bundles.items():
            track, x, reach = self.tracks[bundle], self._arrival(bundle), self._reach(bundle)
            for module in modules:
                lane, y = self.lanes[module], ys[module.level] - 8
                joins = abs(lane - x) < reach
                arrival = [(x, track), (x, self._bottom(bundle.prefix))]
                onward = [(lane - bundle.side * 8, track)] if joins else arrival
                route = [(self._edge(module, lane), y), (lane, y), (lane, track), *onward]
                canvas.arrow(boxes[module], boxes[bundle.prefix], bundle.kind, route, joins)
