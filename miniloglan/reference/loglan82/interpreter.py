"""Runs a program. Each activation is a generator on its coroutine's stack, so calls do not recurse."""

import io
from typing import TYPE_CHECKING, BinaryIO

from miniloglan.base.faults import Activation, Fault, RunError
from miniloglan.base.options import Options
from miniloglan.base.source import Span
from miniloglan.reference.loglan82 import control
from miniloglan.reference.loglan82.objects import Instance
from miniloglan.reference.loglan82.scheduling import Process
from miniloglan.reference.loglan82.state import Faulted, Observer, Run, Stopped
from miniloglan.reference.loglan82.statements import execute
from miniloglan.syntax import tree

if TYPE_CHECKING:
    from miniloglan.screen.session import Screen


def interpret(
    program: tree.Program,
    options: Options,
    stdin: io.BufferedReader,
    stdout: BinaryIO,
    observer: Observer | None = None,
    screen: "Screen | None" = None,
) -> None:
    """Runs a checked Loglan'82 program under static or quasi-static scoping. Raises RunError."""
    run = Run(program, options, stdin, stdout, observer, execute)
    run.screen = screen
    control.begin(run, run.main)
    try:
        while run.scheduler.begin_turn():
            process = run.process
            while process.state == "running":
                next(process.running.stack[-1].work, None)
        if any(each.call or each is run.scheduler.main for each in run.scheduler.living):
            raise _deadlock(run)
    except Stopped as stop:
        if stop.error:
            raise _report(run, stop.error) from None
    except MemoryError:
        raise RunError(Fault.HEAP.template(run.dialect), run.running.stack[-1].place) from None


def _report(run: Run, error: Faulted) -> RunError:
    failure, (*callers, last) = error.failure, run.running.stack
    chain = [_activation(last, error.span), *[_activation(each, each.place) for each in reversed(callers)]]
    message = failure.fault.template(run.dialect).format(*failure.values) + failure.detail
    return RunError(
        message, error.span, chain, [f"in process {run.process.title}"] * bool(run.process.number)
    )


def _deadlock(run: Run) -> RunError:
    waiting = list(run.scheduler.living)
    lines = [f"{process.title} {_predicament(process)} at {process.place}" for process in waiting]
    return RunError(Fault.DEADLOCK.template(run.dialect), waiting[0].place, notes=lines)


def _predicament(process: Process) -> str:
    if not (call := process.call):
        return "is stopped" if process.state == "stopped" else "waits in accept"
    if call.callee is call.server.head:
        return f"waits in new {call.server.title}"
    return f"waits in a call of {call.callee.unit.title} in {call.server.title}"


def _activation(instance: Instance, place: Span) -> Activation:
    """It is named after the layer in whose text control is."""
    for layer in reversed(instance.unit.layers):
        text = layer.node.span
        if text.source is place.source and text.start <= place.start < text.end:
            return Activation(layer.title, place)
    return Activation(instance.unit.title, place)
