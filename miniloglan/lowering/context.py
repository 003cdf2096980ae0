"""The place that is being lowered, and the tables that the routines of a program share."""

from collections.abc import Sequence
from enum import Enum
from typing import NamedTuple

from attrs import frozen

from miniloglan.base.faults import Activation
from miniloglan.base.numbering import stable_number
from miniloglan.base.source import NOWHERE, Span
from miniloglan.ir import code
from miniloglan.ir.builder import Builder
from miniloglan.ir.code import Const, Expression, Label, Temp
from miniloglan.ir.layout import FIRST_MODULE, Kind
from miniloglan.lowering.plan import Plan
from miniloglan.semantics.analysis import Analysis
from miniloglan.semantics.modules import Module, Signal
from miniloglan.syntax import tree


@frozen
class TextOf:
    layer: Module


@frozen
class Service:
    """Runs its `callee` for another process."""

    callee: Module


class Errand(Enum):
    """What a process does besides running its own text."""

    START = "start of a process"
    SWITCH = "switch of processes"
    SERVE = "serving"
    GIVE_WAY = "giving way"
    SLEEP = "waiting"
    ACCEPT = "accepting"


# What a routine runs: all layers of a module, one text on its own, the search for a handler, or the above.
Subject = Module | TextOf | Signal | Service | Errand


class Tables:
    """`wanted` grows as the routines call one another."""

    def __init__(self, plan: Plan, strings: dict[int, bytes] | None = None) -> None:
        self.plan = plan
        self.wanted: list[Subject] = []
        self.sites = {Activation("", NOWHERE): code.HIDDEN}
        self.texts: dict[int, Module] = {}
        self.strings = strings or {0: b""}
        self._string_numbers = {data: number for number, data in self.strings.items()}
        self.service_offset = 2 * len(plan.numbers)
        self._others = 0
        self._numbers: dict[Subject, int] = {}

    def routine(self, subject: Subject) -> int:
        if subject not in self._numbers:
            modules = len(self.plan.numbers)
            if isinstance(subject, Signal | Errand):
                self._numbers[subject] = FIRST_MODULE + 3 * modules + self._others
                self._others += 1
            elif isinstance(subject, Service):
                self._numbers[subject] = self.plan.numbers[subject.callee] + self.service_offset
            elif isinstance(subject, TextOf):
                self._numbers[subject] = self.plan.numbers[subject.layer] + modules
            else:
                self._numbers[subject] = self.plan.numbers[subject]
            self.wanted.append(subject)
        return self._numbers[subject]

    def string(self, text: str) -> Const:
        data = text.encode("utf-8", "surrogateescape")
        if data not in self._string_numbers:
            number = self._string_numbers[data] = stable_number(data, self.strings)
            self.strings[number] = data
        return Const(self._string_numbers[data])

    def start(self, module: Module, object: Expression) -> "Context":
        """The context at the start of a routine."""
        plan, builder = self.plan, Builder(self.plan.program.dialect)
        return Context(
            builder, self, plan, plan.analysis, module, object, plan.may_own(module, object), {}, module
        )


class Context(NamedTuple):
    out: Builder
    tables: Tables
    plan: Plan
    analysis: Analysis
    # The routine runs `module` on the record `object`, which is none until it is made, and may have handlers.
    module: Module
    object: Expression
    is_owner: bool
    # The registers that it has used, each with the module that declares what it was used for.
    registers: dict[int, Module]
    # The layer whose text this is.
    text: Module
    # Where control goes at `return`, when the routine is unwound, and when a `wind` abandons the statement.
    done: Label = Label()
    unwound: Label = Label()
    abandoned: Label = Label()
    # Where `exit` and `repeat` go, the innermost loop last. First comes the end of the text's body.
    loops: tuple[tuple[Label, Label], ...] = ()
    # Whether `return` is allowed: a parameter of handlers and last wills.
    may_return: Expression = code.TRUE

    def site(self, span: Span | None) -> int:
        if span is None:
            return code.HIDDEN
        site = self.tables.sites.setdefault(Activation(self.text.name.text, span), len(self.tables.sites))
        self.tables.texts[site] = self.text
        return site

    def number(self, module: Module) -> Const:
        return Const(self.plan.numbers[module])

    def module_named(self, name: tree.Expression) -> Module:
        meant = self.analysis.meaning(name)
        assert isinstance(meant, Module)
        return meant

    def call(
        self,
        subject: Subject,
        link: Expression,
        arguments: Sequence[Expression] = (),
        kinds: Sequence[Kind] = (),
        span: Span | None = None,
        subroutine: str = "non-formal procedure",
    ) -> tuple[Temp, ...]:
        """A bare call of a known routine."""
        number, results = self.tables.routine(subject), tuple(map(Temp, kinds))
        self.out.emit(
            code.Call(Const(number), (number,), link, tuple(arguments), results, self.site(span), subroutine)
        )
        return results
