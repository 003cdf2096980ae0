"""Statements. An activation takes them one by one from its agenda.

The agenda is plain data, so that `copy` can copy a coroutine that is suspended between two statements. On it
are a layer whose text is to begin, a statement, the end of a loop's round, and the end of a layer's text.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

from miniloglan.base import values
from miniloglan.base.faults import Fault
from miniloglan.base.source import Span
from miniloglan.reference.loglan82 import control, processes, transput
from miniloglan.reference.loglan82.expressions import (
    arguments_of,
    call,
    closure_of,
    integer_of,
    place_of,
    value_of,
)
from miniloglan.reference.loglan82.objects import Array, Closure, Instance, living
from miniloglan.reference.loglan82.state import Evaluation, Faulted, Here, Run, Stopped, at, fault_at
from miniloglan.reference.loglan82.units import Unit
from miniloglan.syntax import tree

_TRANSPUT = {
    "read": transput.read,
    "readln": transput.read,
    "open": transput.open_file,
    "put": transput.put,
    "get": transput.get,
    "putrec": transput.move_record,
    "getrec": transput.move_record,
}


class _RoundEnd(NamedTuple):
    loop: tree.While | tree.For
    step: int = 0
    last: int = 0


class _TextEnd(NamedTuple):
    has_implicit_inner: bool


def execute(run: Run, instance: Instance) -> Evaluation:
    """Runs an activation until it ends, or as a coroutine reaches its first `return`."""
    here = Here(run, instance, instance.unit)
    # A coroutine may begin here on a static chain that was cut while it waited.
    fault = fault_at(instance.place, Fault.CHAIN_CUT) if instance.is_cut else None
    while True:
        try:
            if fault:
                handled, fault = fault, None
                yield from control.raise_fault(here, handled)
            elif instance.agenda:
                if run.scheduler.made:
                    yield from processes.between_statements(here, _next_place(instance))
                text, item = instance.agenda.pop()
                here = here if text is here.text else Here(run, instance, text)
                if (yield from _perform(here, item)):
                    return
            elif instance.wills and not instance.is_cut:
                _begin_will(instance, instance.wills.pop())
            else:
                break
        except Faulted as new_fault:
            fault = new_fault.with_traceback(None)
        except control.Ended:
            instance.is_doomed = False
            instance.agenda.clear()
            if instance.wills is None:
                instance.wills = [layer for layer in instance.unit.layers if layer.module.last_will]
    _leave(run, instance)


def _next_place(instance: Instance) -> Span:
    text, item = instance.agenda[-1]
    node: tree.Node = item.loop if isinstance(item, _RoundEnd) else item
    return node.span if isinstance(node, tree.Node) else (text.module.name or text.module).span


def _leave(run: Run, instance: Instance) -> None:
    if instance.unit.kind == "handler" and instance.wills is None:
        control.unwind(run, instance, with_owner=True)
    ending = run.running
    if instance is run.process.head:
        processes.leave(run)
    elif len(ending.stack) == 1:
        name = instance.unit.module.name
        assert name
        try:
            run.process.running = control.attacher(run, name.span)
        except Faulted as fault:  # its handlers have ended with it
            raise Stopped(fault) from None
    ending.stack.pop()
    instance.depth = None


def _begin_will(instance: Instance, layer: Unit) -> None:
    assert layer.module.last_will
    instance.agenda.append((layer, _TextEnd(False)))
    _plan(instance, layer, layer.module.last_will.body)


def _plan(instance: Instance, text: Unit, statements: Sequence[tree.Statement]) -> None:
    instance.agenda += [(text, statement) for statement in reversed(statements)]


def _inner(here: Here) -> None:
    for layer in here.instance.unit.layers[len(here.text.layers) :][:1]:
        here.instance.agenda.append((layer, None))


def _count_step(run: Run, span: Span) -> None:
    if run.steps_left == 0:
        raise Stopped(fault_at(span, Fault.STEPS))
    run.steps_left -= 1


def _perform(here: Here, item: Any) -> Evaluation:
    """Gives True where the activation has left its stack, to go on as a coroutine."""
    run, instance, text = here
    match item:
        case None:
            instance.agenda.append((text, _TextEnd(not text.has_inner)))
            _plan(instance, text, text.module.body)
        case _TextEnd():
            if item.has_implicit_inner:
                _inner(here)
        case _RoundEnd():
            _count_step(run, item.loop.span)
            yield from _next_round(here, item)
        case _:
            _count_step(run, item.span)
            return (yield from _statement(here, item))
    return False


def _statement(here: Here, node: tree.Statement) -> Evaluation:
    match node:
        case tree.Assignment():
            places = []
            for target in node.targets:
                places.append((yield from place_of(here, target)))
            value = yield from value_of(here, node.value)
            for place in reversed(places):
                value = place.set(value)
        case tree.If():
            condition = yield from value_of(here, node.condition)
            _plan(here.instance, here.text, node.then if condition else node.otherwise)
        case tree.Write():
            yield from transput.write(here, node)
        case tree.Call():
            yield from call(here, node.target, node.arguments, node.span)
        case tree.Command():
            return (yield from _command(here, node))
        case tree.MaskedReturn():
            processes.change_mask(here, node.enabled, node.disabled, returns=True)
            return (yield from _return(here, node.span))
        case tree.NewStatement():
            yield from value_of(here, node.new)
        case tree.Module():
            block = here.text.nested(node)
            arguments = yield from arguments_of(here, block, node.arguments)
            yield from control.call(here, Closure(block, here.instance), arguments, node.span)
        case tree.While():
            yield from _next_round(here, _RoundEnd(node))
        case tree.For():
            yield from _begin_counting(here, node)
        case tree.Exit():
            _exit(here.instance, node)
        case tree.Case():
            branch = yield from _chosen_branch(here, node)
            _plan(here.instance, here.text, branch)
        case tree.Dim():
            yield from _make_array(here, node)
        case tree.Raise():
            signal = yield from closure_of(here, node.signal)
            arguments = yield from arguments_of(here, signal.unit, node.arguments)
            yield from control.raise_signal(here, signal, arguments, node.span)
    return False


def _command(here: Here, node: tree.Command) -> Evaluation:
    match node.word, node.arguments:
        case "inner", []:
            _inner(here)
        case "return", []:
            return (yield from _return(here, node.span))
        case "wind" | "terminate", []:
            control.unwind(here.run, here.instance, with_owner=node.word == "terminate")
            raise control.Ended
        case "attach", [tree.Name(key="main") as name] if not here.text.binding(name):
            yield from control.attach(here, here.run.process.head, node.span)
        case "attach", [target]:
            yield from control.attach(here, (yield from value_of(here, target)), node.span)
        case "detach", []:
            yield from control.detach(here, node.span)
        case "kill", [target]:
            if victim := living((yield from value_of(here, target))):
                at(node.span, processes.kill, here, victim)
        case "resume", [target]:
            at(node.span, processes.resume, here.run, (yield from value_of(here, target)))
        case "stop", []:
            yield from processes.stop(here, node.span)
        case "enable", names:
            processes.change_mask(here, names, ())
        case "disable", names:
            processes.change_mask(here, (), names)
        case "accept", _:
            yield from processes.accept(here, node)
        case "break", []:
            pass
        case _:
            yield from _TRANSPUT[node.word](here, node)
    return False


def _return(here: Here, span: Span) -> Evaluation:
    run, instance, _ = here
    if instance.unit.kind == "handler" and not instance.may_return:
        raise Stopped(fault_at(span, Fault.ILLEGAL_RETURN))
    if instance.process and instance.wills is None:
        yield from processes.hand_over(here, span)
        return False
    if instance.unit.is_coroutine and instance.coroutine:
        return False
    if instance.unit.is_coroutine and instance.wills is None:
        run.running.stack.pop()
        instance.place = span
        control.suspend(run, instance)
        return True
    instance.agenda, instance.wills = [], []
    return False


def _chosen_branch(here: Here, node: tree.Case) -> Evaluation:
    selector = yield from integer_of(here, node.selector)
    for branch in node.branches:
        for label in branch.labels:
            if selector == (yield from integer_of(here, label)):
                return branch.body
    return node.otherwise


def _make_array(here: Here, node: tree.Dim) -> Evaluation:
    place = yield from place_of(here, node.target)
    lower = yield from integer_of(here, node.lower)
    upper = yield from integer_of(here, node.upper)
    place.check()
    if upper < lower:
        raise fault_at(node.span, Fault.BOUNDS, lower, upper)
    element = at(place.span, place.actual_type).element
    place.set(at(node.span, Array, element, lower, upper, here.run.heap))


# Loops


def _begin_counting(here: Here, node: tree.For) -> Evaluation:
    first = yield from integer_of(here, node.first)
    step = (yield from integer_of(here, node.step)) if node.step else 1
    last = yield from integer_of(here, node.last)
    if node.step and step < 0:
        raise fault_at(node.step.span, Fault.NEGATIVE_STEP, step)
    (yield from place_of(here, node.variable)).set(first)
    _count_on(here, _RoundEnd(node, step, last), node, first)


def _next_round(here: Here, end: _RoundEnd) -> Evaluation:
    loop = end.loop
    if isinstance(loop, tree.For):
        counter = yield from place_of(here, loop.variable)
        value = values.binary("-" if loop.downward else "+", counter.get(), end.step, here.run.dialect)
        _count_on(here, end, loop, counter.set(value))
    elif loop.condition is None or (yield from value_of(here, loop.condition)):
        _begin_round(here, end)


def _count_on(here: Here, end: _RoundEnd, loop: tree.For, value: int) -> None:
    if value >= end.last if loop.downward else value <= end.last:
        _begin_round(here, end)


def _begin_round(here: Here, end: _RoundEnd) -> None:
    here.instance.agenda.append((here.text, end))
    _plan(here.instance, here.text, end.loop.body)


def _exit(instance: Instance, node: tree.Exit) -> None:
    """Drops the agenda up to the end of the round that is to be repeated, or of the layer's own text."""
    loops, agenda = node.count + node.repeat, instance.agenda
    while not isinstance(item := agenda[-1][1], _TextEnd):
        loops -= isinstance(item, _RoundEnd)
        if loops == 0 and node.repeat:
            return
        agenda.pop()
        if loops == 0:
            return
