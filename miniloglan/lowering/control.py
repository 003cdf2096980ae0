"""Checks, faults and unwinding.

A fault that no handler of the program takes ends the run. Any other calls the routine that raises its signal.
A handler that ends in `wind` or `terminate` notes this and its owner in the main record, and returns. Each
caller looks at that note after each call, and runs its last will and returns too, up to the owner.
"""

from collections.abc import Sequence

from miniloglan.base.faults import Fault
from miniloglan.base.source import Span
from miniloglan.ir import code, layout
from miniloglan.ir.code import MAIN, NO_OBJECT, OWN, Const, Expression, Field, Label, Statement, Temp
from miniloglan.ir.layout import Kind
from miniloglan.lowering.builder import Subject, Tables
from miniloglan.lowering.records import Records
from miniloglan.semantics.modules import Module
from miniloglan.semantics.standard import SIGNALS

UNWINDING, UNWOUND_TO = Field(MAIN, layout.UNWINDING), Field(MAIN, layout.UNWOUND_TO)
NEAREST_OWNER, RUNNING = Field(MAIN, layout.NEAREST_OWNER), Field(MAIN, layout.RUNNING)
ZERO = Const(0)


class Control(Records):
    def __init__(self, tables: Tables, module: Module) -> None:
        super().__init__(tables, module)
        # Where the routine goes when it is unwound, and where its statement ends when it is abandoned.
        self.unwound = self.abandoned = Label()

    @property
    def is_owner(self) -> bool:
        modules = [self.module] if self.object is OWN else self.module.extensions
        return bool(self.plan.handlers) and any(
            layer.node.handlers for each in modules for layer in each.chain
        )

    def call(
        self,
        subject: Subject,
        link: Expression,
        arguments: Sequence[Expression] = (),
        kinds: Sequence[Kind] = (),
        span: Span | None = None,
        subroutine: str = "non-formal procedure",
    ) -> list[Temp]:
        """A bare call of a known routine."""
        number, results = self.tables.routine(subject), tuple(map(Temp, kinds))
        self.emit(
            code.Call(Const(number), (number,), link, tuple(arguments), results, self.site(span), subroutine)
        )
        return list(results)

    # Faults

    def stop(self, fault: Fault | Expression, span: Span | None, *values: Expression) -> None:
        """Ends the run. Without a span the place is that of the call."""
        if fault is Fault.INDEX:
            self.do("fail index", Const(self.site(span)), *values)
        else:
            number = Const(fault.number) if isinstance(fault, Fault) else fault
            self.do("fail", Const(self.site(span)), number, *(*values, ZERO, ZERO)[:2])

    def check(self, wrong: Expression, fault: Fault, span: Span | None, *values: Expression) -> None:
        with self.when(wrong):
            self.fail(fault, span, *values)

    def fail(self, fault: Fault, span: Span | None, *values: Expression, goes_on: bool = False) -> None:
        """After `wind` the owner abandons its statement, unless it `goes_on` with the next operation."""
        self._fail(fault, fault.signal, span, values, goes_on)

    def attempt(self, name: str, signal: str, span: Span, *arguments: Expression) -> Expression:
        """A routine of the library, which says itself what its fault is."""
        with self.into(failure := list[Statement]()):
            self._fail(self.copy(self.apply("trouble")), signal, span, (), False)
        return self.do(name, *arguments, failure=failure)

    def checked(self, name: str, span: Span, *arguments: Expression) -> Expression:
        """Arithmetic, which in Mini-LOGLAN can overflow."""
        if not self.primitives[name].c_fails:
            return self.apply(name, *arguments)
        with self.into(failure := list[Statement]()):
            self.fail(Fault.OVERFLOW, span)
        return self.do(name, *arguments, failure=failure)

    def _fail(
        self,
        fault: Fault | Expression,
        signal: str,
        span: Span | None,
        values: Sequence[Expression],
        goes_on: bool,
    ) -> None:
        if signal not in self.plan.handled:
            self.stop(fault, span, *values)
            return
        if signal == "memerror":  # the handler needs some room itself
            with self.into(spent := list[Statement]()):
                self.stop(fault, span, *values)
            self.do("open_reserve", failure=spent)
        [handled] = self.call(SIGNALS[signal], MAIN, (), ["boolean"], span, "raise")
        with self.when(self.negated(handled)):
            self.stop(fault, span, *values)
        if signal == "memerror":
            self.do("close_reserve")
        if self.is_fragile and self.plan.may_disturb(None):
            with self.when(self.own_chain_is_cut()):
                self.leave(self.unwound)
        self._unwind()
        if self.is_owner and not goes_on:
            self.leave(self.abandoned)

    # After a call

    def check_own_chain(self, span: Span | None) -> None:
        """No text goes on once a record that its display holds is dead."""
        if not self.is_fragile:
            return
        with self.when(self.own_chain_is_cut()):
            self.pass_unwinding_on()
            self.fail(Fault.CHAIN_CUT, span)

    def pass_unwinding_on(self) -> None:
        """Where even a `wind` to this very object cannot end."""
        if self.plan.handlers:
            with self.when(self.apply("=/=", UNWINDING, ZERO)):
                self.leave(self.unwound)

    def unwind_if_told(self) -> None:
        if self.plan.handlers:
            with self.when(self.apply("=/=", UNWINDING, ZERO)):
                self._unwind()

    def _unwind(self) -> None:
        if not self.is_owner:
            self.leave(self.unwound)
            return
        arrived = self.apply("is", UNWOUND_TO, self.object)
        with self.when(
            self.negated(self.apply("and", arrived, self.apply("=", UNWINDING, Const(layout.WIND))))
        ):
            self.leave(self.unwound)
        self.end_unwinding()

    def end_unwinding(self) -> None:
        self.assign(UNWINDING, ZERO)
        self.assign(UNWOUND_TO, NO_OBJECT)

    def start_unwinding(self, how: int) -> None:
        """`wind` or `terminate`, in a handler or a block of it."""
        self.assign(UNWOUND_TO, self.linked(self.beyond_blocks()[1], 1))
        self.assign(UNWINDING, Const(how))
        self.leave(self.unwound)
