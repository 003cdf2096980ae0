"""The diagram of the heap at one moment of a run: what the stacks can reach, nearest first.

assets/heap.js keeps to the same rules.
"""

from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from attrs import evolve

from miniloglan.diagrams import style
from miniloglan.diagrams.canvas import Canvas
from miniloglan.diagrams.history import (
    CALLER,
    DEAD,
    HELD,
    STATUS,
    TOP,
    Event,
    Held,
    History,
    Moment,
    Thing,
    Value,
    shown,
)
from miniloglan.diagrams.insides import in_library
from miniloglan.diagrams.labels import Line, packed
from miniloglan.diagrams.moments import Wish, choose
from miniloglan.diagrams.recorder import Run
from miniloglan.diagrams.rendering import Diagram
from miniloglan.diagrams.subjects import emptiness, library_notes
from miniloglan.program import Program
from miniloglan.semantics.modules import Module

MOST_OBJECTS, _MOST_ROOTS, _MOST_REFERENCES = 60, 12, 16
# The fullest heap is sought among so many moments of the whole run, and so many that follow a `new`.
_MOMENTS_TRIED = 200
_VALUES_WIDTH, _MOST_PLAIN_LINES = 32, 16


def objects_diagram(program: Program, run: Run, wish: Wish) -> Diagram:
    def fullest(history: History, moments: list[int]) -> int:
        births = [at for at in moments if _follows_new(history.moments[at])]
        tried = {at for each in (moments, births) for at in each[:: -(len(each) // _MOMENTS_TRIED + 1)]}
        return max(sorted(tried, reverse=True), key=lambda at: len(_Heap(history, at).objects))

    chosen = choose(program, run, wish, fullest, "where the heap is fullest", end=True)
    heap = _Heap(chosen.history, chosen.at)
    notes = ["At the left are the records of the stack that refer to something."]
    if not heap.objects:
        notes = ["No object or array can be reached."]
    if heap.is_cut:
        notes.append(f"The {MOST_OBJECTS} nearest objects are drawn. A reference to any other has no arrow.")
    if heap.roots_left_out:
        notes.append(f"{heap.roots_left_out:,} more records of the stack are left out.")
    return chosen.finish(heap.drawn(), "heap", notes + library_notes(program, run.library))


def _follows_new(moment: Moment) -> bool:
    records = [each.record for each in moment.events if isinstance(each, Event) and each.kind == "exit"]
    return any(record.layers and record.layers[-1].is_class for record in records)


class _Row(NamedTuple):
    text: str
    target: Thing | None = None
    arrow: style.Arrow = style.REFERENCE
    layer: Module | None = None


class _Heap:
    def __init__(self, history: History, at: int) -> None:
        self.at, self.moment, main = at, history.moments[at], history.bases[0]
        waiting = main.at(TOP, at) if self.moment.top else main
        chains = [top.callers(at) for top in (self.moment.top, waiting) if isinstance(top, Thing)]
        self.stack = stack = dict.fromkeys([record for chain in chains for record in chain])
        # An object that is being made, or a coroutine that runs, is on the stack and in the heap at once.
        self.calls = {each for each in stack if not (each.layers and each.layers[-1].is_class)}
        self.rows: dict[Thing, list[_Row]] = {}
        roots = [each for each in stack if each in self.calls and self._targets(each)]
        self.roots_left_out = max(0, len(roots) - _MOST_ROOTS)
        del roots[_MOST_ROOTS - 3 : -3]
        processes = [each for each in history.bases[1:] if each.at(TOP, at) and not each.at(STATUS, at)]
        unnamed = [each for each in (*stack, *processes) if each not in self.calls]
        found = dict.fromkeys([*roots, *unnamed])
        pending, room = list(found), len(roots) + MOST_OBJECTS
        for thing in pending:
            if len(pending) <= room:
                pending += [each for each in self._targets(thing) if each not in found]
                found |= dict.fromkeys(self._targets(thing))
        self.is_cut, self.roots, self.objects = len(pending) > room, roots[::-1], pending[len(roots) : room]

    def _targets(self, thing: Thing) -> list[Thing]:
        if thing not in self.rows:
            self.rows[thing] = [] if thing.at(STATUS, self.at) == DEAD else list(self._rows(thing))
        return list(dict.fromkeys([row.target for row in self.rows[thing] if row.target]))

    def _rows(self, thing: Thing) -> Iterator[_Row]:
        yield from self._links(thing)
        for layer in thing.layers:
            for slot, variable in enumerate(thing.variables):
                if variable.module is layer:
                    yield self._cell(f"{variable.name.text} = ", thing.at(slot, self.at))._replace(
                        layer=layer
                    )
        refers = thing.initial[:1] == ("none",)
        slots = range(len(thing.initial))[: _MOST_REFERENCES if refers else None]
        for slot, index in zip(slots, thing.indices, strict=False):
            yield self._cell(f"({index}) " * refers, thing.at(slot, self.at))
        if thing.kind == "array" and len(thing.indices) > len(slots):
            yield _Row(f"… {len(thing.indices):,} in all")

    def _links(self, thing: Thing) -> Iterator[_Row]:
        """A process's own copy of the records around it is drawn once it has set a variable there.

        A call's link to the coroutine that it is in goes without saying.
        """
        link, top, caller = thing.link, thing.at(TOP, self.at), thing.at(CALLER, self.at)
        is_blank = link and thing.kind == "process" and max(link.slots, default=-1) < 0
        if link and link not in self.calls and link is not thing.base and not is_blank:
            yield _Row(f"static link {link.title}", link, style.STATIC_LINK)
        if thing not in self.stack and not thing.at(STATUS, self.at):
            if isinstance(top, Thing) and top is not thing:
                yield _Row(f"waits in {top.title}", top, style.WAITING)
            if isinstance(caller, Thing) and thing.base not in (thing, caller):
                yield _Row(f"called by {caller.title}", caller, style.WAITING)
        if isinstance(held := thing.at(HELD, self.at), Held):
            yield from (_Row(f"holds {each.title}", each, style.HOLDING) for each in held.things)
            yield from [_Row("holds more", None, style.HOLDING)] * held.has_more

    def _cell(self, words: str, value: Value) -> _Row:
        target = value[1] if isinstance(value, tuple) and value[1] not in self.calls else value
        text = words + shown(value, self.at, nested=True)
        if not isinstance(target, Thing) or target.kind == "file":
            return _Row(text)
        return _Row(text, target, style.DANGLING if target.at(STATUS, self.at) == DEAD else style.REFERENCE)

    def drawn(self) -> Canvas:
        canvas = Canvas("LR", nodesep="0.22", ranksep="0.5")
        boxes, arrows = {}, []
        for thing in dict.fromkeys([*self.roots, *self.objects]):
            self._targets(thing)
            lines, rows = self._lines(thing)
            boxes[thing] = canvas.box(lines, self._look(thing), name=thing.title, align="LEFT")
            arrows += [(thing, port, row) for port, row in rows.items()]
        canvas.first_rank([boxes[each] for each in self.roots])
        for thing, port, row in arrows:
            if row.target in boxes:
                canvas.arrow(boxes[thing], boxes[row.target], row.arrow, tailport=f"{port}:e")
        return canvas

    def _look(self, thing: Thing) -> style.Look:
        if thing.at(STATUS, self.at) == DEAD:
            return style.KILLED
        if not thing.routine:
            return style.ARRAY
        return style.OBJECT if thing.layers and thing.layers[-1].is_class else style.CALL

    def _lines(self, thing: Thing) -> tuple[list[Line], dict[str, _Row]]:
        """With the row that each port stands for."""
        lines, ports = [Line(thing.title, style.NAME)], dict[str, _Row]()
        if facts := self._facts(thing):
            lines.append(Line(facts, style.FAINT))
        layers = thing.layers if thing.at(STATUS, self.at) != DEAD else ()
        for layer in (None, *layers):
            if (
                layer
                and layer.prefix
                and self._is_blank(thing, layer)
                and self._is_blank(thing, layer.prefix)
            ):
                lines[-1] = evolve(lines[-1], heading=layer.title)  # the last stands for them all
                continue
            rows = _packed([row for row in self.rows[thing] if row.layer is layer])
            if layer and len(layers) > 1:
                rows = rows or [_Row(emptiness(layer), arrow=style.HOLDING)]
            for at, row in enumerate(rows):
                port = f"p{len(lines)}" * bool(row.target)
                font = style.TEXT if row.arrow in (style.REFERENCE, style.DANGLING) else style.FAINT
                heading = layer.title if layer and len(layers) > 1 and not at else ""
                lines.append(Line(row.text, font, heading, not at and bool(layer or not layers), port))
                ports |= {port: row} if port else {}
        return lines, ports

    def _is_blank(self, thing: Thing, layer: Module) -> bool:
        return in_library(layer) and not any(row.layer is layer for row in self.rows[thing])

    def _facts(self, thing: Thing) -> str:
        status = str(thing.at(STATUS, self.at))
        is_object = not thing.layers or thing.layers[-1].is_class
        facts = [
            thing.kind * (thing.kind in ("coroutine", "process") or not is_object),
            ("killed" if is_object else "ended") if status == DEAD else status,
            "running" * (thing is self.moment.top),
        ]
        return ", ".join(filter(None, facts))


def _packed(rows: list[_Row]) -> list[_Row]:
    """Plain values that follow one another share lines."""
    lines: list[_Row] = []
    for is_plain, run in groupby(rows, lambda row: not row.target and row.arrow is style.REFERENCE):
        if not is_plain:
            lines += run
            continue
        texts = packed([row.text for row in run], _VALUES_WIDTH)
        if len(texts) > _MOST_PLAIN_LINES:
            texts[_MOST_PLAIN_LINES - 1 : -1] = ["…"]
        lines += map(_Row, texts)
    return lines
