"""What each record and array holds, from moment to moment.

Records and arrays tell the ledger when they are assigned to, so a step costs only as much as it changes.
"""

from itertools import count, islice
from typing import Any, NamedTuple

from miniloglan.base.diagnostics import visible
from miniloglan.diagrams import insides
from miniloglan.diagrams.history import (
    CALLER,
    DEAD,
    ELEMENTS_KEPT,
    HELD,
    HELD_KEPT,
    STATUS,
    TERMINATED,
    TOP,
    Held,
    Thing,
    Value,
)
from miniloglan.ir import layout
from miniloglan.ir.code import HIDDEN, Code
from miniloglan.rts.machine.inspection import Inspector
from miniloglan.rts.machine.state import DLD, DLS, FIRST_ELEMENT, ID, Record
from miniloglan.rts.machine.watch import Watch, Watched
from miniloglan.semantics import types
from miniloglan.semantics.modules import Module, Variable

_UNSEEN = object()


class Tracked(Watched):
    """A record or an array. At each assignment it enters its `thing` in `changed`, and its `holders` too.

    `seen` has the machine's value of each slot, as it was last written down.
    """

    thing: Thing | None = None
    changed: "dict[Thing, Tracked]"
    holders: "dict[Thing, Tracked] | None" = None
    seen: list[Any]
    # Of a record: its latest statement and that one's moment.
    # Under quasi-static scoping, also the nearest record of each module.
    site, moment = HIDDEN, 0
    nearest: "dict[int, Watched] | None" = None

    def __setitem__(self, index: Any, value: Any) -> None:
        super().__setitem__(index, value)
        if self.thing:
            self.changed[self.thing] = self
        if self.holders:
            self.changed.update(self.holders)


class _Form(NamedTuple):
    """Of a module's records: the variables that are shown, where they lie, and what they start as."""

    variables: tuple[Variable, ...]
    addresses: tuple[int, ...]
    initial: tuple[str, ...]
    has_insides: bool


class Ledger:
    """Without `library`, the library's records are nobody's callers, and its insides have no slots."""

    def __init__(self, code: Code, watch: Watch, library: bool) -> None:
        self.inspector, self._watch, self._library = Inspector(code), watch, library
        self._numbers = count()
        self._changed: dict[Thing, Tracked] = {}
        self._told: dict[tuple[Thing, int], Value] = {}
        self._files: dict[int, tuple[Thing, Record]] = {}
        self._forms: dict[Module, _Form] = {}

    def is_hidden(self, record: Watched) -> bool:
        module = record.routine.module
        return bool(module and not self._library and insides.in_library(module))

    def shown_from(self, record: Record | None) -> Tracked | None:
        """The first record of this dynamic chain that a reader is to see."""
        while isinstance(record, Tracked) and (self._watch.is_errand(record) or self.is_hidden(record)):
            record = record[DLD]
        return record if isinstance(record, Tracked) else None

    def record(self, record: Record | None) -> Thing | None:
        """None for what the machine has at the end of a chain."""
        return self.thing(record) if isinstance(record, Tracked) else None

    def thing(self, cells: Record) -> Thing:
        """Each is followed from when it is first seen."""
        if isinstance(cells, Tracked):
            return cells.thing or (self._record(cells) if hasattr(cells, "routine") else self._array(cells))
        if id(cells) not in self._files:  # a file cannot tell of its death, so it is asked at each step
            self._files[id(cells)] = Thing(next(self._numbers), "a file", "file"), cells
        return self._files[id(cells)][0]

    def slot(self, cells: Record, address: int) -> tuple[Thing, int] | None:
        """The one that lies at an address, if it is kept."""
        thing = self.thing(cells)
        if not thing.layers:
            return (thing, address - FIRST_ELEMENT) if address - FIRST_ELEMENT < len(thing.initial) else None
        addresses = self.form(thing.layers[-1]).addresses
        return (thing, addresses.index(address)) if address in addresses else None

    def form(self, module: Module) -> _Form:
        if module not in self._forms:
            cells = [pair for layer in module.chain for pair in self.inspector.addresses(layer).items()]
            shown = {each: at for each, at in cells if self._library or insides.is_shown(each, module)}
            initial = tuple([self.inspector.worded(0, each.type) for each in shown])
            self._forms[module] = _Form(tuple(shown), tuple(shown.values()), initial, len(shown) < len(cells))
        return self._forms[module]

    def tell(self, thing: Thing, slot: int, value: Value) -> None:
        """For what no cell of the machine's says."""
        self._told[thing, slot] = value

    def write_down(self, moment: int) -> None:
        """All that has changed since the last time."""
        for (thing, slot), value in self._told.items():
            thing.change(slot, moment, value)
        self._told.clear()
        while self._changed:
            thing, cells = self._changed.popitem()
            for slot, value in self._slots(thing, cells).items():
                thing.change(slot, moment, value)
        for key, (thing, file) in list(self._files.items()):
            if not file[ID]:
                thing.change(STATUS, moment, DEAD)
                del self._files[key]

    def _record(self, record: Tracked) -> Thing:
        thing = self._adopt(record, str(record))
        thing.routine, thing.address = record.routine, record.address
        thing.link = self.record(record[DLS])
        if thing.layers:
            module = thing.layers[-1]
            thing.variables, _, thing.initial, _ = self.form(module)
            thing.kind = (
                "process" if module.is_process else "coroutine" if module.is_coroutine else module.kind
            )
        return thing

    def _array(self, cells: Tracked) -> Thing:
        indices, type = self.inspector.indices(cells), self.inspector.element_type(cells)
        thing = self._adopt(cells, f"array({indices[0]}:{indices[-1]})" if cells[ID] else "an array")
        thing.kind, thing.indices = "text" if type == types.CHAR else "array", indices
        count = 1 if thing.kind == "text" else len(indices[:ELEMENTS_KEPT])
        thing.initial = (self.inspector.worded(0, type),) * count
        return thing

    def _adopt(self, cells: Tracked, title: str) -> Thing:
        thing = Thing(next(self._numbers), title)
        cells.thing, cells.changed, cells.seen = thing, self._changed, []
        self._changed[thing] = cells
        return thing

    def _slots(self, thing: Thing, cells: Tracked) -> dict[int, Value]:
        """Those that may have changed."""
        now: dict[int, Value] = {}
        if thing.routine:
            now[CALLER] = self.record(self.shown_from(cells[DLD])) or ""
        if not cells[ID]:
            return now | {STATUS: DEAD, TOP: ""}
        if thing.kind == "text":
            return {0: _quoted(cells[FIRST_ELEMENT : FIRST_ELEMENT + ELEMENTS_KEPT + 1])}
        if thing.layers:
            form = self.form(thing.layers[-1])
            values, kinds = [cells[at] for at in form.addresses], [each.type for each in form.variables]
            if form.has_insides:
                now[HELD] = self._held(thing, cells)
            if thing.kind == "coroutine" and cells[layout.STATE.address] == layout.TERMINATED:
                now[STATUS] = TERMINATED
        else:
            values = cells[FIRST_ELEMENT : FIRST_ELEMENT + len(thing.initial)]
            kinds = [self.inspector.element_type(cells)] * len(values) if values else []
        for slot, (value, before) in enumerate(
            zip(values, cells.seen or [_UNSEEN] * len(values), strict=True)
        ):
            if value is not before:
                now[slot] = self._value(value, kinds[slot])
        cells.seen = values
        return now

    def _held(self, thing: Thing, record: Tracked) -> Value:
        def watch(cells: Record) -> None:
            if isinstance(cells, Tracked):
                cells.changed, cells.holders = self._changed, cells.holders or {}
                cells.holders[thing] = record

        found = list(islice(insides.Holdings(self.inspector, record, watch), HELD_KEPT + 1))
        return Held(tuple(map(self.thing, found[:HELD_KEPT])), len(found) > HELD_KEPT) if found else ""

    def _value(self, value: Any, type: types.Type) -> Value:
        if isinstance(value, list):
            return self.thing(value) if value[ID] or isinstance(value, Tracked) else "none"
        if not isinstance(value, tuple):
            return self.inspector.worded(value, type)
        if isinstance(type, types.Header):
            number, link = value
            routine, around = self.inspector.code.routines.get(number), self.record(link)
            return (f"{routine.name} in", around) if routine and around else "none"
        holder, address = value
        if (thing := self.thing(holder)).layers:
            slot = self.form(thing.layers[-1]).addresses.index(address)
            return f"address of {thing.variables[slot].name.text} in", thing
        return f"address of element {holder[0] + address} of", thing


def _quoted(codes: list[int]) -> str:
    """A character that has not been set is a dot."""
    text = bytes(codes[:ELEMENTS_KEPT]).decode(errors="replace").replace("\0", "·").replace("\n", "↵")
    return '"' + visible(text).replace('"', '""') + '"' + "…" * (len(codes) > ELEMENTS_KEPT)
