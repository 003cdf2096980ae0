"""Who runs next: calls, signals and coroutines.

Each of these changes a stack, or which coroutine runs, and then yields until its own turn comes again.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

from miniloglan.base.faults import Failed, Fault, unhandled
from miniloglan.base.source import Span
from miniloglan.reference.loglan82.objects import Array, Closure, Coroutine, Instance, Referent, living
from miniloglan.reference.loglan82.state import (
    Evaluation,
    Faulted,
    Here,
    Place,
    Run,
    Stopped,
    at,
    fault_at,
    is_of_type,
)
from miniloglan.reference.loglan82.units import Type, Unit
from miniloglan.syntax import tree

# What an activation takes of `--stack`: more than its true size, so that a runaway recursion ends in seconds.
_ACTIVATION_BYTES = 4096
# Activations beyond the limit, for the handler of `memerror` and what it calls.
_RESERVE = 100


class Argument(NamedTuple):
    """The value that is copied in, and the place that the parameter is copied out to. Either may be None."""

    value: Any
    place: Place | None
    span: Span


class Ended(Exception):
    """The running activation has learnt that `wind` or `terminate` has ended it."""


# Calls


def call(here: Here, closure: Closure, arguments: Sequence[Argument], span: Span) -> Evaluation:
    """Runs a module. Gives the object of a class, and the result of a function."""
    if closure.around.is_cut:
        raise fault_at(span, Fault.CHAIN_CUT)
    run, unit = here.run, closure.unit
    callee = run.instance_of(closure)
    if unit.is_class:
        at(span, run.heap.check)
    copy_in(run, callee, [argument._replace(span=span) for argument in arguments])
    try:
        yield from activate(here, callee, span)
        _copy_out(run, callee, arguments)
        return Place(run, callee, unit.result, span).get() if unit.result else callee
    finally:
        if not unit.is_class:
            callee.die()


def copy_in(run: Run, callee: Instance, arguments: Sequence[Argument]) -> None:
    """The formal types come first, since the values are checked against them."""
    pairs = list(zip(callee.unit.parameters, arguments, strict=True))
    callee.cells = {parameter: given.value for parameter, given in pairs if parameter.kind != "variable"}
    for parameter, given in pairs:
        if parameter.kind == "variable" and parameter.mode != "output":
            Place(run, callee, parameter, given.span).set(given.value)


def _copy_out(run: Run, callee: Instance, arguments: Sequence[Argument]) -> None:
    for parameter, given in zip(callee.unit.parameters[::-1], arguments[::-1], strict=True):
        if given.place:
            given.place.set(Place(run, callee, parameter, given.span).get())


def activate(here: Here, callee: Instance, span: Span) -> Evaluation:
    run = here.run
    stack, limit = run.running.stack, max(1, run.options.stack // _ACTIVATION_BYTES)
    if len(stack) == limit and callee.unit.kind != "handler":
        raise fault_at(span, Fault.STACK)
    if len(stack) > limit + _RESERVE:
        raise Stopped(fault_at(span, Fault.STACK))
    callee.depth = len(stack)
    begin(run, callee)
    stack.append(callee)
    yield from pause(here.instance, span)


def begin(run: Run, instance: Instance) -> None:
    """The text of the first prefix is the first to run."""
    instance.agenda = [(instance.unit.layers[0], None)]
    instance.work = run.execute(run, instance)


def pause(instance: Instance, span: Span) -> Evaluation:
    """Lets others run. They may end this activation, or cut its static chain."""
    instance.place = span
    yield
    if instance.is_doomed:
        raise Ended
    if instance.is_cut:
        raise fault_at(span, Fault.CHAIN_CUT)


# Signals


def raise_signal(here: Here, signal: Closure, arguments: Sequence[Argument], span: Span) -> Evaluation:
    """The parameters are the handler's if it sees them, and otherwise the signal's own."""
    parameters = here.run.instance_of(signal)
    copy_in(here.run, parameters, arguments)
    handler = _handler(here.run, signal.unit)
    if handler is None:
        assert isinstance(signal.unit.node, tree.Signal)
        raise Stopped(fault_at(span, unhandled(signal.unit.node.name.key, span)))
    if handler.unit.prefix:
        names = dict(zip(signal.unit.parameters, handler.unit.parameters, strict=True))
        handler.cells = {names[parameter]: value for parameter, value in parameters.cells.items()}
        parameters = handler
    handler.may_return = bool(handler.unit.module.signals)
    try:
        yield from activate(here, handler, span)
        _copy_out(here.run, parameters, arguments)
    finally:
        handler.die()


def raise_fault(here: Here, fault: Faulted) -> Evaluation:
    """Comes back only after a `wind` whose owner is the activation at fault."""
    word = fault.failure.fault.signal
    handler = _handler(here.run, word) if word else None
    if handler is None:
        raise Stopped(fault)
    try:
        yield from activate(here, handler, fault.span)
    finally:
        handler.die()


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


def attach(here: Here, target: Any, span: Span) -> Evaluation:
    if target is not here.run.process.head and not (living(target) and is_of_type(target, Type("coroutine"))):
        raise fault_at(span, Fault.ILLEGAL_ATTACH)
    if target.coroutine is not here.run.running:
        resumed = _resumable(target, span)
        resumed.attacher, here.run.process.running = here.run.running.stack[0], resumed
        yield from pause(here.instance, span)


def detach(here: Here, span: Span) -> Evaluation:
    here.run.process.running = attacher(here.run, span)
    yield from pause(here.instance, span)


def exchange(here: Here, head: Any, span: Span) -> Evaluation:
    """The library's: goes to a coroutine's attacher, and makes the running one its attacher."""
    if not living(head):
        raise fault_at(span, Fault.NO_OBJECT)
    if not living(head.coroutine.attacher):
        raise fault_at(span, Fault.ILLEGAL_DETACH)
    resumed = _resumable(head.coroutine.attacher, span)
    head.coroutine.attacher, here.run.process.running = here.run.running.stack[0], resumed
    yield from pause(here.instance, span)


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
            instance.die()
    victim.die()


def copy(run: Run, original: Referent) -> Referent:
    made: Referent
    if isinstance(original, Array):
        made = Array(original.element, original.lower, original.upper, run.heap)
    elif isinstance(original, Instance) and not original.unit.is_process and _is_at_rest(run, original):
        assert original.link
        made = run.instance_of(Closure(original.unit, original.link))
        run.heap.check()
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
