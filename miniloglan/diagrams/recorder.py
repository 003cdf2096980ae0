"""Runs a program on the machine, and writes its history down.

Records and arrays tell the recorder when they are assigned to, so a step costs only as much as it changes.
"""

import io
from collections.abc import Callable
from itertools import count
from typing import Any, BinaryIO

from miniloglan.base.diagnostics import UsageError
from miniloglan.base.faults import Quit, RunError
from miniloglan.base.options import Options
from miniloglan.base.source import Span
from miniloglan.diagrams import wording
from miniloglan.diagrams.conversation import Conversation
from miniloglan.diagrams.history import (
    ALIVE,
    CALLER,
    DEAD,
    ELEMENTS_SHOWN,
    STATUS,
    Ending,
    Event,
    History,
    Message,
    Moment,
    Thing,
    Value,
    Walk,
)
from miniloglan.ir import layout
from miniloglan.ir.code import HIDDEN, Code, Mode
from miniloglan.lowering import lower
from miniloglan.optimizer import optimize
from miniloglan.program import Program
from miniloglan.rts import machine
from miniloglan.rts.machine.kernel import Process, Request
from miniloglan.rts.machine.state import DLD, DLS, FIRST_ELEMENT, ID, TYPE, Ended, Record, State
from miniloglan.rts.machine.watch import Watched
from miniloglan.semantics import types
from miniloglan.semantics.modules import Module, Variable

MAX_STEPS = 10_000
# One statement can write any amount, and one DLSP can walk the whole stack.
OUTPUT_KEPT = 1 << 20
_PATH_KEPT = 8

Input = str | bytes | BinaryIO


def record(
    program: Program,
    input: Input,
    max_steps: int,
    clock: int | None,
    schedule: int | None,
    skip: int = 0,
    until: Callable[[Moment], bool] = lambda moment: False,
) -> History:
    """Keeps nothing of the first `skip` steps. Stops `max_steps` later, or where `until` says."""
    if max_steps < 0:
        raise UsageError("the number of steps cannot be negative")
    if isinstance(input, str):
        input = input.encode("utf-8", "surrogateescape")
    stream: Any = io.BytesIO(input) if isinstance(input, bytes) else input
    code, options = (
        optimize(lower(program, Mode(observed=True, counts_steps=True))),
        Options(clock=clock, schedule=schedule or 0),
    )
    recorder, notice, report = _Recorder(program, options, code, range(skip, skip + max_steps), until), "", ""
    try:
        machine.execute(code, options, io.BufferedReader(_Borrowed(stream)), recorder.output, recorder)
    except RunError as error:
        recorder.close("error", error.diagnostic.span)
        notice = f"The run ended in a run-time error at {error.diagnostic.span}: {error.diagnostic.message}."
        report = error.render()
    except Quit as ending:
        notice, report = (
            f"The program ended with the status {ending.status}.",
            ending.message.decode(errors="replace"),
        )
    if not recorder.ending:
        recorder.close("end", None)
    if recorder.ending == "limit":
        notice = f"The run was stopped after {skip + max_steps:,} steps; --max-steps raises the limit."
    assert recorder.ending
    output = recorder.output.getvalue()
    return History(code, recorder.moments, output, recorder.ending, notice, report, recorder.messages)


class _Borrowed(io.RawIOBase):
    """The caller's stream, which stays open, and is read only when the program reads."""

    def __init__(self, stream: BinaryIO) -> None:
        self._read = getattr(stream, "read1", stream.read)

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        data = self._read(len(buffer))
        buffer[: len(data)] = data
        return len(data)


class _Output(io.BytesIO):
    def write(self, data: Any) -> int:
        super().write(data[: OUTPUT_KEPT - self.tell()])
        return len(data)


class _Tracked(Watched):
    """A record or an array. Once it has a `thing`, it enters itself in `changed` at each assignment."""

    thing: Thing | None = None
    changed: "dict[Thing, Record]"
    # Of a record: its latest statement.
    site = HIDDEN

    def __setitem__(self, index: Any, value: Any) -> None:
        super().__setitem__(index, value)
        if self.thing:
            self.changed[self.thing] = self


class _Recorder(machine.Watch):
    record_class = _Tracked

    def __init__(
        self,
        program: Program,
        options: Options,
        code: Code,
        steps: range,
        until: Callable[[Moment], bool],
    ) -> None:
        super().__init__(program, options)
        self.code, self.steps, self.until = code, steps, until
        self._done = 0
        self._numbers = count()
        self.output = _Output()
        self.moments: list[Moment] = []
        self.ending: Ending | None = None
        self._top: Record | None = None
        self._events: list[Event | Walk | str] = []
        self.messages: list[tuple[int, Message]] = []
        self._changed: dict[Thing, Record] = {}
        self._files: dict[int, tuple[Thing, Record]] = {}
        self._cells: dict[Module, tuple[dict[int, Variable], tuple[str, ...]]] = {}

    def start(self, state: State) -> Record:
        self._conversation = Conversation(state, self.program.analysis.main)
        return super().start(state)

    def names(self) -> dict[str, Any]:
        def tracking(make: Callable[..., Record]) -> Callable[..., Record]:
            def tracked(*arguments: Any) -> Record:
                made = make(*arguments)
                return _Tracked(made) if 0 < made[ID] <= layout.REFERENCE_ARRAY else made

            return tracked

        makers = {name: tracking(getattr(self.state, name)) for name in ("make_array", "unpack", "duplicate")}
        return super().names() | makers

    # Listening

    def entered(self, record: Watched) -> None:
        caller = self._record(self._caller(record))
        thing = self._adopt(record, str(record))
        thing.routine, thing.link, thing.address = record.routine, self._record(record[DLS]), record.address
        thing.depth = caller.depth + 1 if caller else 1
        thing.initial = self._cells_of(record.module)[1] if thing.layers else ()
        self._top = record
        self._events.append(Event("enter", thing))

    def enter(self, record: Watched) -> None:
        super().enter(record)
        if self._top is record and (thing := self._thing(record)).layers:
            registers = self.program.numbers[record.module][:-1]
            thing.around = tuple([self._thing(self.display[register]) for register in registers])

    def copied(self, twin: Any) -> Record:
        thing = self._adopt(twin, "")
        made = super().copied(twin)
        thing.title, thing.routine, thing.depth = str(twin), twin.routine, 1
        thing.initial = self._cells_of(twin.module)[1]
        return made

    def crossed(self, twin: Record) -> Record:
        return _Tracked(twin) if twin[ID] <= layout.REFERENCE_ARRAY else super().crossed(twin)

    def linked(self, record: Any) -> None:
        super().linked(record)
        thing = self._thing(record)
        thing.link, thing.around = (
            self._record(record[DLS]),
            tuple(map(self._thing, self.links_of(record)[:-1])),
        )

    def leave(self, record: Watched) -> None:
        super().leave(record)
        self._top = self._caller(record)

    def left(self, record: Watched) -> None:
        thing = self._thing(record)
        thing.depth = 1  # a coroutine goes on at the bottom of a stack of its own
        self._events.append(Event("exit", thing))

    def resumed(self, record: Watched) -> None:
        assert isinstance(self._top, _Tracked)
        self._send(self._conversation.switch(record, self.code.sites[self._top.site].span.text))
        self._top = record
        self._events.append(Event("resume", self._thing(record)))

    def requested(self, request: Request) -> None:
        super().requested(request)
        self._send(self._conversation.request(request))

    def answered(self, request: Request) -> None:
        super().answered(request)
        self._send(self._conversation.answer(request))

    def ordered(self, sender: Process, receiver: Process, word: str) -> None:
        super().ordered(sender, receiver, word)
        self._send(self._conversation.order(sender, receiver, word))

    def _send(self, message: Message) -> None:
        if self._done > self.steps.start:
            self.messages.append((self._done, message))

    def told(self, news: str) -> None:
        self._events.append(news)

    def loaded(self, register: int, record: Watched) -> None:
        self._events.append(Event("load", self._thing(record), register))

    def dlsp(self, record: Record, layer: int) -> Record:
        self._path: list[Record] = []
        found = super().dlsp(record, layer)
        if self._path and (start := self._record(record)):
            kept = self._path[: _PATH_KEPT - 1] + self._path[_PATH_KEPT - 1 :][-1:]
            path = tuple(filter(None, map(self._record, kept)))
            self._events.append(Walk(start, self.code.shapes[layer].module, path, len(self._path)))
        return found

    def followed(self, link: Record) -> None:
        self._path.append(link)

    def step(self, record: Record, site: int) -> None:
        assert isinstance(record, _Tracked)
        self._top, record.site = record, site
        self._note(self.code.sites[site].span, site)
        if self._done < self.steps.start:
            self.moments.clear()
        elif self.until(self.moments[-1]):
            self.ending = "stop"
        elif self._done == self.steps.stop:
            self.ending = "limit"
        if self.ending:
            raise Ended
        self._done += 1

    def close(self, ending: Ending, span: Span | None) -> None:
        self.ending = ending
        if ending == "end":
            self._top = None
        self._note(span, HIDDEN)

    # Writing down

    def _note(self, span: Span | None, site: int) -> None:
        self._changed.update(self._files.values())
        while self._changed:
            self._compare(*self._changed.popitem())
        top = owner = self._record(self._top)
        if top and not top.layers:
            owner = top.link
        in_use = len(owner.around) + 1 if owner else 1
        display = tuple([self._thing(self.display[register]) for register in range(1, in_use + 1)])
        depth, events = top.depth if top else 0, tuple(self._events)
        self.moments.append(
            Moment(self._done + 1, span, site, top, depth, display, self.output.tell(), events)
        )
        self._events.clear()

    def _compare(self, thing: Thing, cells: Record) -> None:
        now: dict[int, Value] = {STATUS: ALIVE if cells[ID] else DEAD}
        if thing.routine:
            now[CALLER] = self._record(self._caller(cells)) or ""
        if cells[ID] and thing.layers:
            module = thing.layers[-1]
            for slot, (address, variable) in enumerate(self._cells_of(module)[0].items()):
                now[slot] = self._value(cells[address], variable.type)
            if module.is_coroutine and cells[layout.STATE.address] == layout.TERMINATED:
                now[STATUS] = "terminated"
        elif cells[ID] and thing.length:
            type = wording.element_type(cells[TYPE])
            for slot in range(len(thing.initial)):
                now[slot] = self._value(cells[FIRST_ELEMENT + slot], type)
        elif not cells[ID]:
            self._files.pop(id(cells), None)
        moment = len(self.moments)
        for slot, value in now.items():
            if value != thing.at(slot, moment):
                earlier = thing.slots.setdefault(slot, [])
                if earlier and earlier[-1][0] == moment:  # from a step that was skipped
                    earlier.pop()
                earlier.append((moment, value))

    def _value(self, value: Any, type: types.Type) -> Value:
        if isinstance(value, list):
            return self._thing(value) if value[ID] or isinstance(value, _Tracked) else "none"
        if not isinstance(value, tuple):
            return wording.worded(value, type, self.code)
        if isinstance(type, types.Header):
            number, link = value
            routine = self.code.routines.get(number)
            return (f"{routine.name} in", self._thing(link)) if routine and self._record(link) else "none"
        holder, address = value
        if (thing := self._thing(holder)).layers:
            return f"address of {self._cells_of(thing.layers[-1])[0][address].name.text} in", thing
        return f"address of element {holder[0] + address} of", thing

    def _cells_of(self, module: Module) -> tuple[dict[int, Variable], tuple[str, ...]]:
        """The variables of a record by their addresses, and what they start as."""
        if module not in self._cells:
            variables = {
                cell.address: variable
                for layer in module.chain
                for cell, variable in zip(
                    self.code.shapes[self.layers[layer]].layout.cells, layer.variables, strict=True
                )
            }
            initial = [wording.worded(0, each.type, self.code) for each in variables.values()]
            self._cells[module] = variables, tuple(initial)
        return self._cells[module]

    def _caller(self, record: Record) -> Record | None:
        caller: Record | None = record[DLD]
        while caller and self.is_errand(caller):
            caller = caller[DLD]
        return caller

    def _record(self, record: Record | None) -> Thing | None:
        """None for what the machine has at the end of a chain."""
        return record.thing if isinstance(record, _Tracked) else None

    def _thing(self, cells: Record) -> Thing:
        """Arrays and files are followed from when they are first seen."""
        if thing := self._record(cells):
            return thing
        if isinstance(cells, _Tracked):
            first, length = cells[0] + FIRST_ELEMENT, len(cells) - FIRST_ELEMENT
            thing = self._adopt(cells, f"array({first}:{first + length - 1})" if cells[ID] else "an array")
            empty = wording.worded(0, wording.element_type(cells[TYPE]), self.code)
            thing.length, thing.initial = length, (empty,) * min(length, ELEMENTS_SHOWN)
            return thing
        if id(cells) not in self._files:  # a file cannot tell of its death, so it is asked at each step
            self._files[id(cells)] = Thing(next(self._numbers), "a file"), cells
        return self._files[id(cells)][0]

    def _adopt(self, cells: Record, title: str) -> Thing:
        assert isinstance(cells, _Tracked)
        thing = Thing(next(self._numbers), title)
        cells.thing, cells.changed = thing, self._changed
        self._changed[thing] = cells
        return thing
