"""The diagram of the records at one moment of a run (the report's 2.3 and 2.5).

The records stand in one column, the newest lowest. Registers are at their left, and links run in lanes at
their right.
"""

import textwrap
from collections import defaultdict
from collections.abc import Sequence
from itertools import groupby, pairwise

from attrs import frozen

from miniloglan.diagrams import style
from miniloglan.diagrams.canvas import TOP_MARGIN, Canvas, free_lane, size_of
from miniloglan.diagrams.history import DEAD, STATUS, History, Thing, shown
from miniloglan.diagrams.labels import Line, packed
from miniloglan.diagrams.moments import Chosen, Wish, choose
from miniloglan.diagrams.recorder import Run
from miniloglan.diagrams.rendering import Diagram
from miniloglan.diagrams.subjects import emptiness
from miniloglan.program import Program
from miniloglan.semantics.modules import Module

# A deeper stack is folded, but for its two ends and the records in the display.
OLDEST_SHOWN, NEWEST_SHOWN = 3, 5
_VALUES_WIDTH, _LINES_TO_A_LAYER = 48, 10
_GAP, _LANE, _NARROWEST = 28, 16, 200


def stack_diagram(program: Program, run: Run, wish: Wish) -> Diagram:
    def deepest(history: History, moments: list[int]) -> int:
        return max(moments, key=lambda at: (history.moments[at].depth, at))

    chosen = choose(program, run, wish, deepest, "where the stack is deepest")
    note = "A record has a layer for each module of its prefix chain; #n counts the records."
    return chosen.finish(_Picture(chosen).drawn(), "stack", [note])


@frozen
class _Link:
    """It leaves `tail` beside its line number `line`."""

    tail: Thing
    line: int
    head: Thing
    kind: style.Arrow


@frozen(eq=False)
class _Box:
    id: str
    lines: Sequence[Line]
    top: float
    bottom: float

    def beside(self, line: int) -> float:
        return (
            self.top
            - TOP_MARGIN
            - sum(each.height for each in self.lines[:line])
            - self.lines[line].height / 2
        )


class _Picture:
    def __init__(self, chosen: Chosen) -> None:
        self.program, self.at, self.moment = chosen.program, chosen.at, chosen.moment
        assert self.moment.top
        self.stack = list(self.moment.top.callers(self.at))[::-1]
        self.canvas = Canvas()
        self.links: list[_Link] = []
        self.boxes: dict[Thing, _Box] = {}
        self.floor = 0.0

    def drawn(self) -> Canvas:
        kept = {*self.stack[:OLDEST_SHOWN], *self.stack[-NEWEST_SHOWN:], *self.moment.display.values()}
        if len(self.stack) <= OLDEST_SHOWN + NEWEST_SHOWN + 1:
            kept.update(self.stack)
        linked = {*kept, *filter(None, [each.link for each in kept])}
        absent = sorted(linked - set(self.stack), key=lambda each: each.number)
        texts = {
            each: self._lines(each, each in absent)
            for each in [*absent, *filter(kept.__contains__, self.stack)]
        }
        self.width = max(_NARROWEST, *[size_of(lines, "LEFT")[0] for lines in texts.values()])

        for each in absent:
            self.boxes[each] = self._place(texts[each], style.ABSENT_RECORD, each.title)
        column = []
        for is_kept, records in groupby(self.stack, kept.__contains__):
            run = list(records)
            if is_kept:
                self.boxes |= {each: self._place(texts[each], style.RECORD, each.title) for each in run}
                column += [self.boxes[each] for each in run]
            else:
                folded = f"{len(run):,} more records" if run[1:] else run[0].title
                column.append(self._place([Line(f"… {folded} …")], style.FOLD, ""))
                self.boxes |= dict.fromkeys(run, column[-1])
        for caller, callee in pairwise(column):
            route = [(self.width / 2, callee.top), (self.width / 2, caller.bottom)]
            self.canvas.arrow(callee.id, caller.id, style.DYNAMIC_LINK, route)
        self._draw_registers()
        self._draw_links()
        return self.canvas

    def _place(self, lines: Sequence[Line], look: style.Look, name: str) -> _Box:
        top, height = self.floor, size_of(lines)[1]
        centre, align = (self.width / 2, top - height / 2), "LEFT" if name else "CENTER"
        box = self.canvas.box(lines, look, name=name, centre=centre, width=self.width, align=align)
        self.floor -= height + _GAP
        return _Box(box, lines, top, top - height)

    def _lines(self, record: Thing, absent: bool) -> list[Line]:
        """Also notes the record's links."""
        status = record.at(STATUS, self.at)
        facts = [record.kind, str(status)]
        facts += [f"at address {record.address}"] * (not absent)
        if record.link:
            facts.append(f"static link {record.link.title}")
            self.links.append(_Link(record, 1, record.link, style.STATIC_LINK))
        lines = [
            Line(record.title + "  (running)" * (record is self.moment.top), style.NAME),
            Line(", ".join(filter(None, facts)), style.FAINT),
        ]
        for layer in record.layers if status != DEAD else ():
            values = [
                f"{each.name.text} = {shown(record.at(slot, self.at), self.at)}"
                for slot, each in enumerate(record.variables)
                if each.module is layer
            ]
            texts = packed(values, _VALUES_WIDTH)
            rows = [(part, style.TEXT) for text in texts for part in textwrap.wrap(text, _VALUES_WIDTH + 12)]
            if len(rows) > _LINES_TO_A_LAYER:
                rows[_LINES_TO_A_LAYER - 1 :] = [(f"… {len(values)} variables in all", style.FAINT)]
            if (outer := self._around(record, layer)) and outer is not record.link:
                self.links.append(_Link(record, len(lines) + len(rows), outer, style.REBUILT_LINK))
                rows.append((f"DLSP gives {outer.title}", style.REBUILT_TEXT))
            for at, (text, font) in enumerate(rows or [(emptiness(layer), style.FAINT)]):
                lines.append(Line(text, font, layer.title * (not at), ruled=not at))
        return lines if lines[2:] else [*lines, Line("no variables", style.FAINT, ruled=True)]

    def _around(self, record: Thing, layer: Module) -> Thing | None:
        """DLSP(record, layer)"""
        if not layer.enclosing or not record.around:
            return None
        distance = self.program.complements.distances(record.layers[-1])[len(layer.chain) - 1]
        return record.around[-distance]

    def _draw_registers(self) -> None:
        top = self.moment.top
        assert top
        owner = top if top.layers else top.link
        numbers = self.program.numbers[owner.layers[-1]] if owner else (1,)
        for level, register in enumerate(numbers, 1):
            box = self.boxes[self.moment.display[register]]
            lines = [Line(f"D[{register}]", style.NAME), Line(f"level {level}", style.FAINT)]
            width, height = size_of(lines)
            y = box.top - height / 2
            tag = self.canvas.box(
                lines, style.REGISTER_TAG, name=f"D[{register}]", centre=(-36 - width / 2, y), width=width
            )
            self.canvas.arrow(tag, box.id, style.REGISTER, [(-36, y), (-4, y)])

    def _draw_links(self) -> None:
        """Links of one kind that come to a record from one side share a lane. Short lanes lie innermost."""
        bundles = defaultdict(list)
        for link in self.links:
            if head := self.boxes.get(link.head):
                start = self.boxes[link.tail].beside(link.line)
                end = head.bottom + (6 if link.kind is style.REBUILT_LINK else 16)
                bundles[end, start > end].append((start, link))
        lanes: list[list[tuple[float, float]]] = []

        def reach(key: tuple[float, bool]) -> float:
            return max(abs(start - key[0]) for start, _ in bundles[key])

        for key in sorted(bundles, key=reach):
            end, downward = key
            low, high = (end, end + reach(key)) if downward else (end - reach(key), end)
            x = self.width + _LANE * (free_lane(lanes, low, high) + 1.5)
            for start, link in bundles[key]:
                joins = abs(start - end) < reach(key)
                onward = [(x, start + (-8 if downward else 8))] if joins else [(x, end), (self.width, end)]
                route = [(self.width, start), (x, start), *onward]
                self.canvas.arrow(self.boxes[link.tail].id, self.boxes[link.head].id, link.kind, route, joins)
