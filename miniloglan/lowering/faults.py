"""Checks, faults and unwinding.

A fault that no handler of the program takes ends the run. Any other calls the routine that raises its signal.
A handler that ends in `wind` or `terminate` notes this and its owner in the main record, and returns. Each
caller looks at that note after each call, and runs its last will and returns too, up to the owner.
"""

from miniloglan.base.faults import Fault
from miniloglan.base.source import Span
from miniloglan.ir import layout
from miniloglan.ir.code import LINK, MAIN, NO_OBJECT, TRUE, ZERO, Const, Expression, Field
from miniloglan.lowering.context import Context
from miniloglan.lowering.records import beyond_blocks, linked, own_chain_is_cut
from miniloglan.semantics.modules import Module
from miniloglan.semantics.standard import SIGNALS
from miniloglan.semantics.types import Instance, Type

UNWINDING, UNWOUND_TO = Field(MAIN, layout.UNWINDING), Field(MAIN, layout.UNWOUND_TO)
REFUSED = Field(MAIN, layout.REFUSED)
NEAREST_OWNER, RUNNING = Field(MAIN, layout.NEAREST_OWNER), Field(MAIN, layout.RUNNING)


def stop(at: Context, fault: Fault | Expression, span: Span | None, *values: Expression) -> None:
    """Ends the run. Without a span the place is that of the call."""
    if fault is Fault.INDEX:
        at.out.do("fail index", Const(at.site(span)), *values)
    else:
        number = Const(fault.number) if isinstance(fault, Fault) else fault
        at.out.do("fail", Const(at.site(span)), number, *(*values, ZERO, ZERO)[:2])


def check(at: Context, wrong: Expression, fault: Fault, span: Span | None, *values: Expression) -> None:
    with at.out.when(wrong, check=True):
        fail(at, fault, span, *values)


def note_of(at: Context, type: Type | None) -> list[Const]:
    """Tells the optimizer the class of a reference."""
    return [at.number(type.module)] if isinstance(type, Instance) else []


def check_present(
    at: Context,
    reference: Expression,
    span: Span | None,
    fault: Fault = Fault.NO_OBJECT,
    layer: Module | None = None,
) -> None:
    check(at, at.out.apply("is none", reference, *[at.number(layer)] if layer else []), fault, span)


def fail(at: Context, fault: Fault, span: Span | None, *values: Expression, goes_on: bool = False) -> None:
    """After `wind` the owner abandons its statement, unless it `goes_on` with the next operation."""
    _fail(at, fault, fault.signal, span, values, goes_on)


def attempt(at: Context, name: str, signal: str, span: Span, *arguments: Expression) -> Expression:
    """A routine of the library, which says itself what its fault is."""
    with at.out.into([]) as failure:
        _fail(at, at.out.copy(at.out.apply("trouble")), signal, span, (), False)
    return at.out.do(name, *arguments, failure=failure)


def checked(at: Context, name: str, span: Span, *arguments: Expression) -> Expression:
    """Arithmetic, which in Mini-LOGLAN can overflow."""
    if not at.out.primitives[name].c_fails:
        return at.out.apply(name, *arguments)
    with at.out.into([]) as failure:
        fail(at, Fault.OVERFLOW, span)
    return at.out.do(name, *arguments, failure=failure)


def _fail(
    at: Context,
    fault: Fault | Expression,
    signal: str,
    span: Span | None,
    values: tuple[Expression, ...],
    goes_on: bool,
) -> None:
    out = at.out
    if signal not in at.plan.handled:
        stop(at, fault, span, *values)
        return
    if signal == "memerror":  # the handler needs some room itself
        with out.into([]) as spent:
            stop(at, fault, span, *values)
        out.do("open_reserve", failure=spent)
    [handled] = at.call(SIGNALS[signal], MAIN, (), ["boolean"], span, "raise")
    with out.when(out.negated(handled)):
        stop(at, fault, span, *values)
    if signal == "memerror":
        out.do("close_reserve")
    if cut := own_chain_is_cut(at):
        out.leave_if(cut, at.unwound)
    _unwind(at)
    if at.is_owner and at.plan.survey.winds and not goes_on:
        out.leave(at.abandoned)


# After a call


def check_own_chain(at: Context, span: Span | None) -> None:
    """No text goes on once a record that its display holds is dead."""
    if at.analysis.dialect.has_objects and (cut := own_chain_is_cut(at)):
        with at.out.when(cut, check=True):
            pass_unwinding_on(at)
            fail(at, Fault.CHAIN_CUT, span)


def pass_unwinding_on(at: Context) -> None:
    """Where even a `wind` to this very object cannot end."""
    if at.plan.handlers:
        at.out.leave_if(at.out.apply("=/=", UNWINDING, ZERO), at.unwound)


def unwind_if_told(at: Context) -> None:
    if at.plan.handlers:
        with at.out.when(at.out.apply("=/=", UNWINDING, ZERO), check=True):
            _unwind(at)


def _unwind(at: Context) -> None:
    out = at.out
    if not (at.is_owner and at.plan.survey.winds):
        out.leave(at.unwound)
        return
    owner = LINK if at.module.kind == "last_will" else at.object
    arrived = out.apply(
        "and", out.apply("is", UNWOUND_TO, owner), out.apply("=", UNWINDING, Const(layout.WIND))
    )
    out.leave_if(out.negated(arrived), at.unwound)
    end_unwinding(at)


def end_unwinding(at: Context) -> None:
    at.out.assign(UNWINDING, ZERO)
    at.out.assign(UNWOUND_TO, NO_OBJECT)


def start_unwinding(at: Context, how: int) -> None:
    """`wind` or `terminate`, in a handler or a block of it."""
    if at.plan.has_processes:  # it may abandon a `write`
        at.out.do("end_write", TRUE)
    at.out.assign(UNWOUND_TO, linked(at, beyond_blocks(at)[1], 1))
    at.out.assign(UNWINDING, Const(how))
    at.out.leave(at.unwound)
