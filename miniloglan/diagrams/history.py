"""A recorded run: its moments, and what each record and array held at each of them.

Only changes are kept, so a recording grows with what the program does and not with the depth of its stack.
"""

from bisect import bisect_right
from collections.abc import Iterator
from typing import Literal, NamedTuple

from attrs import Factory, define, frozen

from miniloglan.base.source import Span
from miniloglan.ir.code import Code, Routine
from miniloglan.semantics.modules import Module, Variable

# Beside a slot for each variable or element, counted from 0, there are these. TOP is the newest record of
# the stack that stands on a coroutine, a process or the main program. HELD is for the library's insides.
CALLER, STATUS, TOP, HELD = -1, -2, -3, -4
ALIVE, DEAD, TERMINATED = "", "dead", "terminated"
# Only so many elements of an array are followed, and so many objects that the library holds for one record.
ELEMENTS_KEPT, HELD_KEPT = 60, 12
# Where an array has no box of its own.
_ELEMENTS_IN_LINE = 8

# The program came to its end, to the moment that was wanted, to the step limit, or to a run-time error.
Ending = Literal["end", "stop", "limit", "error"]


@define(eq=False)
class Thing:
    """A record, an array or a file. `slots` has each slot's changes, as moments with the new values.

    A slot starts as its entry in `initial`. `around` has the record of each outer level, as DLSP found them.
    `base` is the record that its stack stands on. An array of characters is a `text`, with one slot.
    """

    number: int
    title: str
    kind: str = ""
    initial: "tuple[str, ...]" = ()
    variables: tuple[Variable, ...] = ()
    routine: Routine | None = None
    link: "Thing | None" = None
    address: int = 0
    depth: int = 0
    base: "Thing | None" = None
    indices: range = range(0)
    around: "tuple[Thing, ...]" = ()
    slots: "dict[int, list[tuple[int, Value]]]" = Factory(dict)

    @property
    def layers(self) -> tuple[Module, ...]:
        """Empty for a text that runs apart, and for the search for a handler."""
        routine = self.routine
        return routine.module.chain if routine and routine.module and routine.layout else ()

    def change(self, slot: int, moment: int, value: "Value") -> None:
        if value != self.at(slot, moment):
            earlier = self.slots.setdefault(slot, [])
            if earlier and earlier[-1][0] == moment:  # from a step that was skipped
                earlier.pop()
            earlier.append((moment, value))

    def at(self, slot: int, moment: int) -> "Value":
        changes = self.slots.get(slot, [])
        count = bisect_right(changes, moment, key=lambda change: change[0])
        return changes[count - 1][1] if count else self.initial[slot] if slot >= 0 else ""

    def callers(self, moment: int) -> "Iterator[Thing]":
        """The dynamic chain, beginning with this record."""
        record: Value = self
        while isinstance(record, Thing):
            yield record
            record = record.at(CALLER, moment)


@frozen
class Held:
    """The first objects that a record keeps in the library's insides."""

    things: tuple[Thing, ...]
    has_more: bool


# A text, a reference, or words about a record, as in ("x of", record).
Value = str | Thing | tuple[str, Thing] | Held


class Use(NamedTuple):
    """The name at `span`, in the statement of this `moment`, was found in `holder`."""

    span: Span
    holder: Thing | None
    moment: int


@frozen
class Walk:
    """One call of DLSP. `path` has the first records that it came to, and the last of all `length`."""

    start: Thing
    layer: Module
    path: tuple[Thing, ...]
    length: int


@frozen
class Event:
    kind: Literal["enter", "exit", "resume", "load"]
    record: Thing
    register: int = 0


@frozen(eq=False)
class Party:
    """What has a life line: the main program, a process or a coroutine. `number` gives their order."""

    number: int
    title: str
    kind: str
    module: Module


@frozen
class Message:
    """An `order` makes, resumes or kills a process, and a `switch` is between coroutines."""

    kind: Literal["order", "call", "answer", "switch"]
    source: Party
    target: Party
    words: str


@frozen
class Moment:
    """Just before `step`, the statement at `span`, runs in `top`. `events` came after the moment before;
    one that is a text tells of processes.

    `display` has the registers that are in use, and `written` counts the bytes of output. `followed` has the
    slots whose references are followed before the next moment.
    """

    step: int
    span: Span | None
    site: int
    top: Thing | None
    depth: int
    display: dict[int, Thing]
    written: int
    events: tuple[Event | Walk | str, ...]
    followed: dict[tuple[Thing, int], None] = Factory(dict)


@frozen
class History:
    """The last moment is where the run ended or was stopped.

    `notice` says in a line why it did not end well, and `report` is that of a run-time error. Each of the
    `messages` has the step in which it was sent. `bases` has the main program, and then each process.
    """

    code: Code
    moments: list[Moment]
    output: bytes
    ending: Ending
    notice: str
    report: str
    messages: list[tuple[int, Message]]
    bases: list[Thing]
    uses: list[Use]


def shown(value: Value, moment: int, nested: bool = False) -> str:
    """A value as a reader sees it at that moment."""
    if isinstance(value, str):
        return value
    if isinstance(value, tuple):
        return f"{value[0]} {value[1].title}"
    if isinstance(value, Held):
        return ", ".join([each.title for each in value.things] + ["…"] * value.has_more)
    if value.at(STATUS, moment) == DEAD:
        return f"none (was {value.title})"
    if nested or not value.indices:
        return value.title
    slots = range(len(value.initial))
    elements = [shown(value.at(slot, moment), moment, True) for slot in slots[:_ELEMENTS_IN_LINE]]
    return f"{value.title} [{', '.join(elements + ['…'] * (len(slots) > len(elements)))}]"
