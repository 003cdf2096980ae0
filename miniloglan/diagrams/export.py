"""A history as the JSON that assets/history.js reads. Modules, routines and things are known by number."""

from typing import Any

from miniloglan.diagrams.history import Event, History, Thing, Value, Walk
from miniloglan.diagrams.markup import Markup
from miniloglan.diagrams.recorder import OUTPUT_KEPT
from miniloglan.diagrams.wording import worded
from miniloglan.display.numbers import register_of
from miniloglan.ir.code import HIDDEN, Code, Routine
from miniloglan.ir.listing import listing
from miniloglan.program import Program
from miniloglan.semantics.binding import Binding
from miniloglan.semantics.modules import Declaration, Module, Variable, declaring_module
from miniloglan.semantics.types import kind_of

Data = dict[str, Any]


def exported(program: Program, history: History, markup: Markup) -> Data:
    return _Export(program, history, markup).data()


class _Export:
    def __init__(self, program: Program, history: History, markup: Markup) -> None:
        self.program, self.history, self.markup = program, history, markup
        self.modules = {module: number for number, module in enumerate(program.analysis.modules.values())}
        self.slots = {
            variable: slot
            for module in self.modules
            for slot, variable in enumerate(
                module.variables, sum(len(layer.variables) for layer in module.chain[:-1])
            )
        }
        self.numbers: dict[Thing, int] = {}
        self.things: list[Thing] = []

    def data(self) -> Data:
        history, code = self.history, self.history.code
        moments = [
            [
                moment.span and self.markup.place(moment.span),
                moment.site,
                moment.top and self._number(moment.top),
                list(map(self._number, moment.display)),
                moment.written,
                list(map(self._event, moment.events)),
            ]
            for moment in history.moments
        ]
        things = [self._thing(thing) for thing in self.things]  # which grows meanwhile
        ran = {thing.routine.number: thing.routine for thing in self.things if thing.routine}
        return {
            "moments": moments,
            "things": things,
            "modules": list(map(self._module, self.modules)),
            "names": [list(map(self._name, meanings)) for meanings in self.markup.names],
            "listings": {number: _listing(code, routine) for number, routine in ran.items()},
            "output": history.output.decode("latin-1"),
            "outputKept": OUTPUT_KEPT,
            "ending": history.ending,
            "report": history.report,
        }

    def _number(self, thing: Thing) -> int:
        if thing not in self.numbers:
            self.numbers[thing] = len(self.things)
            self.things.append(thing)
        return self.numbers[thing]

    def _value(self, value: Value) -> object:
        if isinstance(value, tuple):
            return value[0], self._number(value[1])
        return value if isinstance(value, str) else self._number(value)

    def _event(self, event: Event | Walk | str) -> list[object]:
        if isinstance(event, str):
            return ["news", event]
        if isinstance(event, Walk):
            path = list(map(self._number, event.path))
            return ["walk", self._number(event.start), self.modules[event.layer], path, event.length]
        return [event.kind, self._number(event.record), event.register]

    def _thing(self, thing: Thing) -> Data:
        slots = {
            slot: [(moment, self._value(value)) for moment, value in changes]
            for slot, changes in thing.slots.items()
        }
        if not thing.routine:
            return {"title": thing.title, "slots": slots, "length": thing.length, "initial": thing.initial}
        return {
            "title": thing.title,
            "slots": slots,
            "kind": thing.kind,
            "routine": thing.routine.number,
            "module": self.modules[thing.layers[-1]] if thing.layers else None,
            "link": thing.link and self._number(thing.link),
            "address": thing.address,
        }

    def _module(self, module: Module) -> Data:
        return {
            "title": module.title,
            "kind": module.kind,
            "prefix": self._optional(module.prefix),
            "numbers": self.program.numbers[module],
            "variables": [
                (each.name.text, worded(0, each.type, self.history.code)) for each in module.variables
            ],
        }

    def _name(self, meaning: Binding | Declaration) -> Data:
        declaration = meaning.declaration if isinstance(meaning, Binding) else meaning
        span = declaration.name.span
        found = {
            "text": declaration.name.text,
            "kind": kind_of(declaration),
            "declarer": self._optional(declaring_module(declaration)),
            "place": self.markup.place(span) if span.source.text else None,
        }
        if isinstance(declaration, Variable):
            found |= {"type": str(declaration.type), "slot": self.slots[declaration]}
        if isinstance(meaning, Binding):
            found |= {
                "user": self.modules[meaning.user],
                "minmod": self._optional(meaning.minmod),
                "register": register_of(meaning, self.program.numbers),
            }
        return found

    def _optional(self, module: Module | None) -> int | None:
        return self.modules[module] if module else None


def _listing(code: Code, routine: Routine) -> list[tuple[str, int]]:
    """With comments close to their code, as a panel is narrow. The end of a text is no statement's."""
    rows, ended = [], HIDDEN
    for line in listing(code, routine):
        text, opening, comment = line.text.rpartition(" (* ")
        if line.text.lstrip().startswith("End of "):
            ended = line.site
        close = f"{text.rstrip()} {opening}{comment}" if comment.endswith(" *)") else line.text
        rows.append((close, HIDDEN if line.site == ended else line.site))
    return rows
