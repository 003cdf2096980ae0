"""Coroutines, and `kill`. The main program counts as a coroutine that is always ready."""

from miniloglan.base.faults import Fault
from miniloglan.base.source import Span
from miniloglan.ir import code, layout
from miniloglan.ir.code import MAIN, NO_OBJECT, OWN, Const, Expression, Field
from miniloglan.ir.layout import ATTACHER, GENERATING, READY, SAVED_OWNER, STATE, TERMINATED
from miniloglan.lowering.calls import Calls
from miniloglan.lowering.control import NEAREST_OWNER, RUNNING
from miniloglan.semantics import types
from miniloglan.semantics.statements import is_main
from miniloglan.syntax import tree


class Coroutines(Calls):
    def attach(self, node: tree.Expression, span: Span) -> None:
        target: Expression = MAIN
        if not is_main(self.analysis, node, self.text):
            target, type = self.pinned(self.value(node)), self.analysis.types[node]
            wrong = self.apply("is none", target)
            if not types.surely_fits(type, types.COROUTINE):
                wrong = self.apply("or", wrong, self.misfits(target, types.COROUTINE, None))
            self.check(wrong, Fault.ILLEGAL_ATTACH, span)
            with self.when(self.apply("=/=", Field(target, STATE), Const(READY))):
                self.check(self._is(target, GENERATING), Fault.GENERATING, span)
                self.fail(Fault.TERMINATED, span)
        with self.when(self.negated(self.apply("is", target, RUNNING))):
            self.assign(Field(target, ATTACHER), RUNNING)
            self._transfer(target)
            self.check_own_chain(span)

    def detach(self, span: Span) -> None:
        target = self.copy(Field(RUNNING, ATTACHER))
        self.check(self.apply("is none", target), Fault.ILLEGAL_DETACH, span)
        self.check(self._is(target, TERMINATED), Fault.TERMINATED, span)
        self._transfer(target)
        self.check_own_chain(span)

    def end_generation(self, results: tuple[Expression, ...], span: Span) -> None:
        """A coroutine's `return`. Only the first does anything."""
        with self.when(self._is(OWN, GENERATING)):
            self.assign(Field(OWN, STATE), Const(READY))
            if self.is_owner:
                self.assign(Field(OWN, SAVED_OWNER), OWN)
                self.stop_owning()
            self.emit(code.Suspend(results))
            self.check_own_chain(span)

    def end_coroutine(self, span: Span) -> None:
        """Its handlers are gone by now, and no other's are in reach."""
        generating = self.copy(self._is(OWN, GENERATING))
        self.assign(Field(OWN, STATE), Const(TERMINATED))
        with self.when(self.negated(generating)):
            target = self.copy(Field(OWN, ATTACHER))
            with self.when(self.apply("is none", target)):
                self.stop(Fault.ILLEGAL_DETACH, span)
            with self.when(self._is(target, TERMINATED)):
                self.stop(Fault.TERMINATED, span)
            self._transfer(target)

    def stop_owning(self) -> None:
        self.assign(NEAREST_OWNER, Field(OWN, layout.OUTER_OWNER))
        self.assign(Field(OWN, layout.OUTER_OWNER), NO_OBJECT)

    def _is(self, coroutine: Expression, state: int) -> Expression:
        return self.apply("=", Field(coroutine, STATE), Const(state))

    def _transfer(self, target: Expression) -> None:
        source = self.copy(RUNNING)
        self.assign(RUNNING, target)
        if self.plan.handlers:
            self.assign(Field(source, SAVED_OWNER), NEAREST_OWNER)
            self.assign(NEAREST_OWNER, Field(target, SAVED_OWNER))
        self.emit(code.Transfer(source, target))

    def is_in_use(self, reference: Expression) -> Expression:
        """Whether an object's own body is running, or waits for a call that it has made."""
        active = self.apply("is active", reference)
        return (
            self.apply("or", active, self.apply("is", reference, RUNNING))
            if self.plan.survey.switches
            else active
        )

    def kill(self, node: tree.Expression, span: Span) -> None:
        """The object stays where it is, marked as dead, until the collector has made each reference none."""
        victim, type = self.simple(self.value(node)), self.analysis.types[node]
        if not isinstance(type, types.Array) and type != types.FILE:
            needed = self.is_in_use(victim)
            if self.is_fragile:
                needed = self.apply("or", needed, self.apply("is around", victim, self.object))
            self.check(needed, Fault.ILLEGAL_KILL, span)
        plain = isinstance(type, types.Instance) and not any(
            each.is_coroutine for each in type.module.extensions
        )
        if type == types.FILE or types.varies(type):  # closing a file writes what is left
            self.attempt("destroy", "syserror", span, victim)
        else:
            self.do("bury" if plain else "destroy", victim)
        if isinstance(victim, code.Temp) and victim.variable:  # the collector cannot rewrite a C variable
            self.assign(victim, NO_OBJECT)
