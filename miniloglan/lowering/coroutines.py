"""Coroutines, and `kill`. The main program counts as a coroutine that is always ready."""

from miniloglan.base.faults import Fault
from miniloglan.base.source import Span
from miniloglan.ir import code, layout
from miniloglan.ir.code import MAIN, NO_OBJECT, OWN, Const, Expression, Field
from miniloglan.ir.layout import ATTACHER, GENERATING, READY, SAVED_OWNER, STATE, TERMINATED
from miniloglan.lowering import expressions, faults, places, processes
from miniloglan.lowering.context import Context
from miniloglan.lowering.faults import NEAREST_OWNER, RUNNING, check
from miniloglan.semantics import types
from miniloglan.semantics.statements import is_main
from miniloglan.syntax import tree


def attach(at: Context, node: tree.Expression, span: Span) -> None:
    out = at.out
    target: Expression = MAIN
    if not is_main(at.analysis, node, at.text):
        target = out.pinned(expressions.value(at, node))
        wrong = out.apply("is none", target)
        if not types.surely_fits(at.analysis.types[node], types.COROUTINE):
            wrong = out.apply("or", wrong, out.negated(places.fits(at, target, types.COROUTINE)))
        check(at, wrong, Fault.ILLEGAL_ATTACH, span)
        with out.when(out.apply("=/=", Field(target, STATE), Const(READY)), check=True):
            check(at, has_state(at, target, GENERATING), Fault.GENERATING, span)
            faults.fail(at, Fault.TERMINATED, span)
    with out.when(out.negated(out.apply("is", target, RUNNING))):
        out.assign(Field(target, ATTACHER), RUNNING)
        _transfer(at, target, span)
        faults.check_own_chain(at, span)


def detach(at: Context, span: Span) -> None:
    target = at.out.copy(Field(RUNNING, ATTACHER))
    faults.check_present(at, target, span, Fault.ILLEGAL_DETACH)
    check(at, has_state(at, target, TERMINATED), Fault.TERMINATED, span)
    _transfer(at, target, span)
    faults.check_own_chain(at, span)


def exchange(at: Context, coroutine: Expression, span: Span) -> None:
    """The library's: goes to a coroutine's attacher, and makes the running one its attacher."""
    faults.check_present(at, coroutine, span)
    target = at.out.copy(Field(coroutine, ATTACHER))
    faults.check_present(at, target, span, Fault.ILLEGAL_DETACH)
    check(at, has_state(at, target, TERMINATED), Fault.TERMINATED, span)
    with at.out.when(at.out.negated(at.out.apply("is", target, RUNNING))):
        at.out.assign(Field(coroutine, ATTACHER), RUNNING)
        _transfer(at, target, span)
        faults.check_own_chain(at, span)


def end_generation(at: Context, results: tuple[Expression, ...], span: Span) -> None:
    """A coroutine's `return`. Only the first does anything."""
    with at.out.when(has_state(at, OWN, GENERATING)):
        at.out.assign(Field(OWN, STATE), Const(READY))
        if at.is_owner:
            at.out.assign(Field(OWN, SAVED_OWNER), OWN)
            stop_owning(at)
        at.out.emit(code.Suspend(results, at.site(span)))
        faults.check_own_chain(at, span)


def end_coroutine(at: Context, span: Span) -> None:
    """Its handlers are gone by now, and no other's are in reach."""
    out = at.out
    generating = out.copy(has_state(at, OWN, GENERATING))
    out.assign(Field(OWN, STATE), Const(TERMINATED))
    with out.when(out.negated(generating)):
        target = out.copy(Field(OWN, ATTACHER))
        with out.when(out.apply("is none", target), check=True):
            faults.stop(at, Fault.ILLEGAL_DETACH, span)
        with out.when(has_state(at, target, TERMINATED), check=True):
            faults.stop(at, Fault.TERMINATED, span)
        _transfer(at, target, span, is_last=True)


def stop_owning(at: Context) -> None:
    at.out.assign(NEAREST_OWNER, Field(OWN, layout.OUTER_OWNER))
    at.out.assign(Field(OWN, layout.OUTER_OWNER), NO_OBJECT)


def has_state(at: Context, coroutine: Expression, state: int) -> Expression:
    return at.out.apply("=", Field(coroutine, STATE), Const(state))


def _transfer(at: Context, target: Expression, span: Span, is_last: bool = False) -> None:
    source = at.out.copy(RUNNING)
    at.out.assign(RUNNING, target)
    if at.plan.handlers:
        at.out.assign(Field(source, SAVED_OWNER), NEAREST_OWNER)
        at.out.assign(NEAREST_OWNER, Field(target, SAVED_OWNER))
    at.out.emit(code.Transfer(source, target, is_last, at.site(span)))


def is_in_use(at: Context, reference: Expression) -> Expression:
    """Whether an object's own body is running, or waits for a call that it has made."""
    active = at.out.apply("is active", reference)
    return (
        at.out.apply("or", active, at.out.apply("is", reference, RUNNING))
        if at.plan.survey.switches
        else active
    )


def kill(at: Context, node: tree.Expression, span: Span) -> None:
    """The object stays where it is, marked as dead, until the collector has made each reference none."""
    place, type, out = expressions.value(at, node), at.analysis.types[node], at.out
    victim = out.simple(place)
    if at.plan.has_processes and not isinstance(type, types.Array) and type != types.FILE:
        with out.when(out.apply("is process", victim)) as choice:
            processes.kill(at, victim, span)
        with out.into(choice.otherwise):
            _kill_object(at, victim, type, span)
    else:
        _kill_object(at, victim, type, span)
    if isinstance(node, tree.Name) and isinstance(place, Field):  # the collector cannot rewrite a C variable
        out.assign(place, NO_OBJECT)


def _kill_object(at: Context, victim: Expression, type: types.Type, span: Span) -> None:
    out = at.out
    if not isinstance(type, types.Array) and type != types.FILE:
        around = out.apply("is around", victim, at.object, at.number(at.module))
        check(at, out.apply("or", is_in_use(at, victim), around), Fault.ILLEGAL_KILL, span)
    if type == types.FILE or types.varies(type):  # closing a file writes what is left
        faults.attempt(at, "destroy", "syserror", span, victim)
    elif isinstance(type, types.Instance) and not any(each.is_coroutine for each in type.module.extensions):
        out.do("bury", victim)
    else:
        out.do("destroy", victim)
