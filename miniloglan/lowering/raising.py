"""The routine that raises one signal: it finds the handler and calls it.

The active records that have handlers form a list, the nearest first, and each coroutine has its own.
"""

from miniloglan.base.faults import Fault
from miniloglan.ir import code, layout
from miniloglan.ir.code import NO_OBJECT, Const, Expression, Field, Temp, empty
from miniloglan.ir.layout import kind_of_type
from miniloglan.lowering.builder import FALSE, TRUE
from miniloglan.lowering.control import NEAREST_OWNER, ZERO, Control
from miniloglan.semantics.modules import Module, Signal


class Raising(Control):
    def routine(self, signal: Signal) -> code.Routine:
        """Its results are whether there was a handler, and the signal's outputs."""
        values = [(each.mode, Temp(kind_of_type(each.type), variable=True)) for each in signal.parameters]
        inputs = [temp for mode, temp in values if mode != "output"]
        outputs = [temp for mode, temp in values if mode != "input"]
        self.emit(code.Open({}, []))
        for mode, temp in values:
            if mode == "output":
                self.assign(temp, empty(temp.kind))
        self.end_unwinding()
        handlers = self._handlers(signal)
        owner, chosen = self._search(handlers, outputs)
        self.check_stack()
        nearest = self.copy(NEAREST_OWNER)
        self.assign(NEAREST_OWNER, owner)
        for handler in dict.fromkeys(filter(None, handlers.values())):
            with self.when(self.apply("=", chosen, Const(self.plan.numbers[handler]))):
                given, taken = (inputs, outputs) if handler.parameters else ([], [])
                may_return = TRUE if signal.module and handler.node.signals else FALSE
                results = self.call(handler, owner, [*given, may_return], [temp.kind for temp in taken])
                for temp, result in zip(taken, results, strict=True):
                    self.assign(temp, result)
        self.assign(NEAREST_OWNER, nearest)
        self.emit(code.Finish((TRUE, *outputs)))
        kinds = (TRUE.kind, *[temp.kind for temp in outputs])
        name, number = f"raise {signal.name.text}", self.tables.routine(signal)
        return code.Routine(number, name, None, None, False, tuple(inputs), kinds, {}, self.out)

    def check_stack(self) -> None:
        """A handler that raises its own signal recurs without any call in its text."""
        with self.when(self.apply("stack is full")):
            self.stop(Fault.STACK, None)

    def _handlers(self, signal: Signal) -> dict[int, Module | None]:
        """By the number of each possible owner."""
        layers = {handler.enclosing: None for handler in self.plan.handlers}
        owners = [owner for layer in layers if layer for owner in self.plan.survey.instances(layer)]
        return {self.plan.numbers[owner]: self.plan.handler(owner, signal) for owner in owners}

    def _search(
        self, handlers: dict[int, Module | None], outputs: list[Temp]
    ) -> tuple[Expression, Expression]:
        table = {owner: self.plan.numbers[found] if found else 0 for owner, found in handlers.items()}
        owner, chosen = Temp("reference", "owner", True), Temp("integer", "handler", True)
        self.assign(owner, NEAREST_OWNER)
        with self.block(repeats=True) as found_one:
            with self.when(self.apply("is", owner, NO_OBJECT)):
                self.emit(code.Finish((FALSE, *outputs)))
            self.assign(chosen, code.lookup(table, self.apply("id", owner)))
            whole = self.negated(self.apply("is cut", owner))
            with self.when(self.apply("and", self.apply("=/=", chosen, ZERO), whole)):
                self.leave(found_one)
            self.assign(owner, Field(owner, layout.OUTER_OWNER))
        return owner, chosen
