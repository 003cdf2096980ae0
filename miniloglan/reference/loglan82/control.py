"""Who runs next: calls, signals and coroutines.

Each of these changes a stack, or which coroutine runs, and then yields until its own turn comes again.
"""

from collections.abc import Sequence
from typing import Any

from miniloglan.base.faults import Failed, Fault
from miniloglan.base.source import Span
from miniloglan.reference.loglan82.objects import Array, Closure, Coroutine, Instance, Referent, living
from miniloglan.reference.loglan82.state import Evaluation, Faulted, Here, Place, Run, Stopped, at, fault_at
from miniloglan.reference.loglan82.units import Unit

# What an activation takes of `--stack`: more than its true size, so that a runaway recursion ends in seconds.
_ACTIVATION_BYTES = 4096
# Activations beyond the limit, for the handler of `memerror` and what it calls.
_RESERVE = 100

# For each parameter, the value that is copied in and the place that it is copied out to. Either may be None.
Arguments = Sequence[tuple[Any, Place | None]]


class Ended(Exception):
    """The running activation has learnt that `wind` or `terminate` has ended it."""


# Calls


def call(here: Here, closure: Closure, arguments: Arguments, span: Span) -> Evaluation:
    """Runs a module. Gives the object of a class, and the result of a function."""
    if closure.around.is_cut:
        raise fault_at(span, Fault.CHAIN_CUT)
    return (yield from _activate(here, here.run.instance_of(closure), arguments, span))


def _activate(here: Here, callee: Instance, arguments: Arguments, span: Span) -> Evaluation:
    run, unit = here.run, callee.unit
    is_class = unit.kind in ("class", "coroutine")
    if is_class:
        at(span, run.heap.need, 0)
    parameters = [parameter for layer in reversed(callee.around) for parameter in layer.own_parameters]
    for parameter, (value, _) in zip(parameters, arguments, strict=True):
        if parameter.kind != "variable":
            callee.cells[parameter] = value
    for parameter, (value, _) in zip(parameters, arguments, strict=True):
        if parameter.kind == "variable" and parameter.mode != "output":
            Place(run, callee, parameter, span).set(value)
    _push(run, callee, span)
    try:
        yield from _pause(here.instance, span)
        for parameter, (_, place) in reversed(list(zip(parameters, arguments, strict=True))):
            if place:
                place.set(Place(run, callee, parameter, span).get())
        return callee if is_class else unit.result and Place(run, callee, unit.result, span).get()
    finally:
        if not is_class:
            callee.die()


def _push(run: Run, callee: Instance, span: Span) -> None:
    stack, limit = run.running.stack, max(1, run.options.stack // _ACTIVATION_BYTES)
    if len(stack) == limit and callee.unit.kind != "handler":
        raise fault_at(span, Fault.STACK)
    if len(stack) > limit + _RESERVE:
        raise Stopped(fault_at(span, Fault.STACK))
    callee.depth = len(stack)
    begin(run, callee)
    stack.append(callee)


def begin(run: Run, instance: Instance) -> None:
    """The text of the first prefix is the first to run."""
    instance.agenda = [(instance.unit.layers[0], None)]
    instance.work = run.execute(run, instance)


def _pause(instance: Instance, span: Span) -> Evaluation:
    """Lets others run. They may end this activation, or cut its static chain."""
    instance.place = span
    yield
    if instance.is_doomed:
        raise Ended
    if instance.is_cut:
        raise fault_at(span, Fault.CHAIN_CUT)


# Signals


def raise_signal(here: Here, signal: Closure, arguments: Arguments, span: Span) -> Evaluation:
    handler = _handler(here.run, signal.unit)
    if handler is None:
        raise Stopped(fault_at(span, Fault.NO_HANDLER))
    if not handler.unit.prefix:  # it does not see the parameters, but they are copied all the same
        handler.around[signal.unit] = signal.around
    handler.may_return = bool(handler.unit.module.signals)
    yield from _activate(here, handler, arguments, span)


def raise_fault(here: Here, fault: Faulted) -> Evaluation:
    """Comes back only after a `wind` whose owner is the activation at fault."""
    word = fault.failure.fault.signal
    handler = _handler(here.run, word) if word else None
    if handler is None:
        raise Stopped(fault)
    yield from _activate(here, handler, (), fault.span)


def _handler(run: Run, signal: Unit | str) -> Instance | None:
    stack = run.running.stack
    depth = len(stack) - 1
    while depth >= 0:
        owner = stack[depth]
        if not owner.is_cut and (unit := _handler_in(owner.unit, signal)):
            return run.instance_of(Closure(unit, owner))
        depth = _owners_depth(owner) if owner.unit.kind == "handler" else depth - 1
    return None


def _handler_in(unit: Unit, signal: Unit | str) -> Unit | None:
    handlers = [(layer, each) for layer in reversed(unit.layers) for each in layer.module.handlers]
    for layer, handler in handlers:
        for name in handler.signals:
            binding = layer.binding(name)
            if signal == (binding.declaration.unit if binding else name.key):
                return layer.nested(handler)
    return next((layer.nested(handler) for layer, handler in handlers if not handler.signals), None)


def _owners_depth(handler: Instance) -> int:
    assert handler.link and handler.link.depth is not None
    return handler.link.depth


def unwind(run: Run, inside: Instance, with_owner: bool) -> None:
    """`wind`, or with the owner `terminate`. Each activation that they end learns it when its turn comes."""
    handler = next(each for each in inside.static_chain() if each.unit.kind == "handler")
    for instance in run.running.stack[_owners_depth(handler) + (not with_owner) :]:
        instance.is_doomed = True


# Coroutines


def attach(here: Here, target: Instance | None, span: Span) -> Evaluation:
    if living(target) is None:
        raise fault_at(span, Fault.ILLEGAL_ATTACH)
    assert target
    if target.coroutine is not here.run.running:
        resumed = _resumable(target, span)
        resumed.attacher, here.run.running = here.run.running.stack[0], resumed
        yield from _pause(here.instance, span)


def detach(here: Here, span: Span) -> Evaluation:
    here.run.running = attacher(here.run, span)
    yield from _pause(here.instance, span)


def attacher(run: Run, span: Span) -> Coroutine:
    head = living(run.running.attacher)
    if head is None:
        raise fault_at(span, Fault.ILLEGAL_DETACH)
    return _resumable(head, span)


def _resumable(head: Instance, span: Span) -> Coroutine:
    if head.coroutine and head.coroutine.stack:
        return head.coroutine
    raise fault_at(span, Fault.TERMINATED if head.depth is None else Fault.GENERATING)


def suspend(run: Run, head: Instance) -> None:
    """Makes an object a coroutine, which will go on with its agenda."""
    Coroutine(head)
    head.work = run.execute(run, head)


# `kill` and `copy`


def kill(here: Here, victim: Referent) -> None:
    if isinstance(victim, Instance):
        is_suspended = victim.coroutine and victim.coroutine is not here.run.running
        if (victim.depth is not None and not is_suspended) or victim in here.instance.static_chain():
            raise Failed(Fault.ILLEGAL_KILL)
        for instance in victim.coroutine.stack if victim.coroutine else ():
            instance.depth, instance.work = None, iter(())
            if instance.unit.kind not in ("class", "coroutine"):
                instance.die()
    victim.die()


def copy(run: Run, original: Referent) -> Referent:
    made: Referent
    if isinstance(original, Array):
        made = Array(original.element, original.lower, original.upper, run.heap)
    elif isinstance(original, Instance) and _is_at_rest(run, original):
        assert original.link
        made = run.instance_of(Closure(original.unit, original.link))
        run.heap.need(0)
        if original.coroutine and original.coroutine.stack:
            made.agenda, made.place = list(original.agenda), original.place
            suspend(run, made)
            assert made.coroutine
            made.coroutine.attacher = original.coroutine.attacher
    else:
        raise Failed(Fault.ILLEGAL_COPY)
    made.cells = dict(original.cells)
    return made


def _is_at_rest(run: Run, instance: Instance) -> bool:
    """Its statements have ended, or it is a coroutine that is suspended between two of them."""
    coroutine = instance.coroutine
    if instance.depth is None or coroutine is None:
        return instance.depth is None
    return coroutine is not run.running and len(coroutine.stack) == 1 and instance.wills is None
