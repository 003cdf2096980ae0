"""Histories as the JSON that assets/history.js reads. Modules, routines and things are known by number."""

import os
from collections.abc import Sequence
from typing import Any

from miniloglan.base.source import LIBRARY
from miniloglan.diagrams.history import Event, Held, History, Moment, Thing, Value, Walk
from miniloglan.diagrams.insides import file_name, in_library
from miniloglan.diagrams.markup import Markup
from miniloglan.diagrams.parting import Parting
from miniloglan.diagrams.streams import OUTPUT_KEPT
from miniloglan.display.numbers import register_of
from miniloglan.ir.code import HIDDEN, Code, Routine
from miniloglan.ir.listing import listing
from miniloglan.program import Program
from miniloglan.semantics.binding import Binding
from miniloglan.semantics.modules import Declaration, Module, Variable, declaring_module
from miniloglan.semantics.types import is_reference, kind_of

Data = dict[str, Any]


def exported(program: Program, markup: Markup, histories: Sequence[History], parting: Parting | None) -> Data:
    text = _Text(program, markup, histories[0].code)
    holders = parting.holders if parting and parting.holders else [None] * len(histories)
    return {
        "modules": list(map(text.module, text.modules)),
        "names": [list(map(text.name, meanings)) for meanings in markup.names],
        "runs": [
            _Run(text, history).data(holder) for history, holder in zip(histories, holders, strict=True)
        ],
        "parting": parting and text.parting(parting),
        "hasObjects": program.dialect.has_objects,
        "hasHeap": program.dialect.has_objects or any(is_reference(each.type) for each in text.variables),
        "outputKept": OUTPUT_KEPT,
    }


class _Text:
    """What all runs of a program share."""

    def __init__(self, program: Program, markup: Markup, code: Code) -> None:
        self.program, self.markup = program, markup
        self.modules = {module: number for number, module in enumerate(program.analysis.modules.values())}
        self.own_registers = {shape.module: number for number, shape in code.shapes.items()}
        variables = [variable for module in self.modules for variable in module.variables]
        self.variables = {variable: number for number, variable in enumerate(variables)}

    def module(self, module: Module) -> Data:
        """Its `register` is that of quasi-static scoping."""
        return {
            "title": module.title,
            "kind": module.kind,
            "prefix": self._optional(module.prefix),
            "numbers": self.program.numbers[module],
            "register": self.own_registers[module],
            "isClass": module.is_class,
            "inLibrary": in_library(module),
        }

    def name(self, meaning: Binding | Declaration) -> Data:
        declaration = meaning.declaration if isinstance(meaning, Binding) else meaning
        span = declaration.name.span
        found = {
            "text": span.text or declaration.name.text,
            "kind": kind_of(declaration),
            "declarer": self._optional(declaring_module(declaration)),
            "place": self.markup.place(span),
        }
        if in_library(declaration):
            found["where"] = f"line {span.line} of {file_name(span.source)}"
        if isinstance(declaration, Variable):
            found |= {"text": declaration.name.text, "type": str(declaration.type)}
            found["variable"] = self.variables[declaration]
        if isinstance(meaning, Binding):
            found |= {
                "user": self.modules[meaning.user],
                "minmod": self._optional(meaning.minmod),
                "register": register_of(meaning, self.program.numbers),
            }
        return found

    def parting(self, parting: Parting) -> Data:
        uses = self.program.analysis.bindings.items()
        meant = next((use.declaration for name, use in uses if name.span == parting.span), None)
        variable = self.variables[meant] if isinstance(meant, Variable) else None
        return {"moment": parting.moment, "place": self.markup.place(parting.span), "variable": variable}

    def _optional(self, module: Module | None) -> int | None:
        return self.modules[module] if module else None


class _Run:
    def __init__(self, text: _Text, history: History) -> None:
        self.text, self.history = text, history
        self.numbers: dict[Thing, int] = {}
        self.things: list[Thing] = []
        self.forms: dict[int, list[tuple[str, str, int, int]]] = {}

    def data(self, holder: Thing | None) -> Data:
        """`holder` is where the name was found at which the runs part."""
        history = self.history
        found = {
            "scope": "quasi-static" if history.code.mode.quasi_static else "static",
            "moments": list(map(self._moment, history.moments)),
            "bases": list(map(self._number, history.bases)),
            "holder": holder and self._number(holder),
            "things": [self._thing(thing) for thing in self.things],  # which grows meanwhile
        }
        ran = {
            each.top.routine.number: each.top.routine
            for each in history.moments
            if each.top and each.top.routine
        }
        ran[history.code.main.number] = history.code.main
        return found | {
            "forms": self.forms,
            "listings": {number: _listing(history.code, routine) for number, routine in ran.items()},
            "output": history.output.decode("latin-1"),
            "ending": history.ending,
            "report": history.report.replace(LIBRARY + os.sep, "library/"),
        }

    def _moment(self, moment: Moment) -> list[object]:
        return [
            self.text.markup.place(moment.span),
            moment.site,
            moment.top and self._number(moment.top),
            [(register, self._number(record)) for register, record in moment.display.items()],
            moment.written,
            [(self._number(thing), slot) for thing, slot in moment.followed],
            list(map(self._event, moment.events)),
        ]

    def _number(self, thing: Thing) -> int:
        if thing not in self.numbers:
            self.numbers[thing] = len(self.things)
            self.things.append(thing)
        return self.numbers[thing]

    def _value(self, value: Value) -> object:
        if isinstance(value, tuple):
            return value[0], self._number(value[1])
        if isinstance(value, Held):
            return {"things": list(map(self._number, value.things)), "hasMore": value.has_more}
        return value if isinstance(value, str) else self._number(value)

    def _event(self, event: Event | Walk | str) -> list[object]:
        if isinstance(event, str):
            return ["news", event]
        if isinstance(event, Walk):
            path = list(map(self._number, event.path))
            return ["walk", self._number(event.start), self.text.modules[event.layer], path, event.length]
        return [event.kind, self._number(event.record), event.register]

    def _thing(self, thing: Thing) -> Data:
        slots = {
            slot: [(moment, self._value(value)) for moment, value in changes]
            for slot, changes in thing.slots.items()
        }
        found: Data = {"title": thing.title, "kind": thing.kind, "slots": slots}
        if not thing.routine:
            return found | {
                "first": thing.indices.start,
                "length": len(thing.indices),
                "initial": thing.initial,
            }
        module = self.text.modules[thing.layers[-1]] if thing.layers else None
        if module is not None and module not in self.forms:
            self.forms[module] = [
                (each.name.text, initial, self.text.modules[each.module], self.text.variables[each])
                for each, initial in zip(thing.variables, thing.initial, strict=True)
            ]
        return found | {
            "routine": thing.routine.number,
            "module": module,
            "link": thing.link and self._number(thing.link),
            "address": thing.address,
        }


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
