"""Making processes, calling them, and their masks.

A process lets others run by leaving the state "running" and pausing, just as an activation does for a call.
"""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from miniloglan.base.faults import Failed, Fault
from miniloglan.base.source import Span
from miniloglan.reference.loglan82 import control
from miniloglan.reference.loglan82.control import Argument
from miniloglan.reference.loglan82.crossing import crossed, empty_copy, surroundings
from miniloglan.reference.loglan82.designators import declaration_of
from miniloglan.reference.loglan82.objects import Closure, Instance, Referent, living, zero_of
from miniloglan.reference.loglan82.scheduling import AlienCall, Process, State
from miniloglan.reference.loglan82.state import Evaluation, Faulted, Here, Run, at, fault_at
from miniloglan.reference.loglan82.streams import NoInputYet
from miniloglan.reference.loglan82.units import Unit
from miniloglan.syntax import tree

# A `write` statement lengthens its turn by up to so many statements. A function that takes more is waiting.
_LONGEST_WRITE = 100_000


def call(here: Here, closure: Closure, arguments: Sequence[Argument], span: Span) -> Evaluation:
    """Runs a module in the process that it belongs to."""
    if here.run.is_foreign(closure.around):
        return _call_alien(here, closure, arguments, span)
    return (_generate if closure.unit.is_process else control.call)(here, closure, arguments, span)


def _wait(here: Here, state: State, span: Span) -> Evaluation:
    here.run.process.state = state
    return control.pause(here.instance, span)


# The caller's side


def _generate(here: Here, closure: Closure, arguments: Sequence[Argument], span: Span) -> Evaluation:
    run, unit = here.run, closure.unit
    if closure.around.is_cut:
        raise fault_at(span, Fault.CHAIN_CUT)
    if (node := arguments[unit.node_position].value) < 0:
        raise fault_at(span, Fault.BAD_NODE, node)
    head = run.instance_of(Closure(unit, empty_copy(run, closure.around)))
    at(span, run.heap.check)
    _send(run, head, arguments, span)
    control.begin(run, head)
    made = run.scheduler.add(head)
    made.served[head] = AlienCall(run.process, made, head)
    yield from _await(here, made.served[head], arguments, span)
    return head


def _call_alien(here: Here, closure: Closure, arguments: Sequence[Argument], span: Span) -> Evaluation:
    run, server = here.run, closure.around.process
    if closure.unit.is_class:
        raise fault_at(span, Fault.FOREIGN_VARIABLE)
    if server.state == "ended":
        raise fault_at(span, Fault.PROCESS_ENDED)
    posted = AlienCall(run.process, server, run.instance_of(closure))
    _send(run, posted.callee, arguments, span)
    server.waiting.append(posted)
    server.wants_input = False
    if server.state == "accepting":
        run.scheduler.wake(server)
    return (yield from _await(here, posted, arguments, span))


def _send(run: Run, callee: Instance, arguments: Sequence[Argument], span: Span) -> None:
    head = callee if callee.unit.is_process else callee.link
    assert head
    values = at(span, crossed, run, [argument.value for argument in arguments], surroundings(head))
    control.copy_in(run, callee, [Argument(value, None, span) for value in values])


def _await(here: Here, posted: AlienCall, arguments: Sequence[Argument], span: Span) -> Evaluation:
    posted.caller.call, unit = posted, posted.callee.unit
    yield from _wait(here, "calling", span)
    if isinstance(posted.answer, Failed):
        raise Faulted(span, posted.answer)
    for parameter, given in zip(unit.parameters[::-1], arguments[::-1], strict=True):
        if given.place:
            given.place.set(posted.answer[parameter])
    return posted.answer.get(unit.result)


# The server's side


def between_statements(here: Here, span: Span) -> Evaluation:
    """Here enabled calls interrupt the process, and its turn may end."""
    scheduler, process = here.run.scheduler, here.run.process
    scheduler.turn -= 1
    if process.writes and scheduler.turn > -_LONGEST_WRITE:
        return
    if scheduler.turn < 0 and not process.writes:
        yield from _pass_turn(here, span)
    yield from _serve_enabled(here, span)
    if scheduler.turn <= -_LONGEST_WRITE:
        yield from _pass_turn(here, span)


def give_way(here: Here, span: Span) -> Evaluation:
    """For the library, while it waits for the screen."""
    yield from _pass_turn(here, span)
    yield from _serve_enabled(here, span)


def _pass_turn(here: Here, span: Span) -> Evaluation:
    here.run.scheduler.wake(here.run.process)
    return control.pause(here.instance, span)


def _serve_enabled(here: Here, span: Span) -> Evaluation:
    process = here.run.process
    while taken := process.take(process.mask):
        yield from _serve(here, taken, span)


def accept(here: Here, node: tree.Command) -> Evaluation:
    process = here.run.process
    wanted = process.mask | _routines(here, node.arguments)
    while not (taken := process.take(wanted)):
        yield from _wait(here, "accepting", node.span)
    yield from _serve(here, taken, node.span)


def _serve(here: Here, taken: AlienCall, span: Span) -> Evaluation:
    """The routine runs on top of the interrupted code, so that is where its signals go."""
    process, ending = here.run.process, None
    taken.mask, process.mask = process.mask, set()
    process.served[taken.callee] = taken
    try:
        yield from control.activate(here, taken.callee, span)
    except (control.Ended, Faulted) as reason:
        ending = reason
    process.mask = taken.mask
    _answer(here.run, taken)
    taken.callee.die()
    if ending:
        raise ending


def _answer(run: Run, served: AlienCall) -> None:
    callee, caller = served.callee, served.caller
    outputs = [each for each in callee.unit.parameters if each.mode != "input"]
    outputs += filter(None, [callee.unit.result])
    values = [callee.cells.get(each, zero_of(each.type)) for each in outputs]
    # The main program has no copies, but the calling text may lie inside the records that were copied.
    calling, copied = caller.running.stack[-1], surroundings(served.server.head)
    own = surroundings(calling) | {calling.unit: calling}
    around = {unit: own[unit] for unit in copied if unit in own} | surroundings(caller.head)
    try:
        served.answer = dict(zip(outputs, crossed(run, values, around), strict=True))
    except Failed as failure:
        served.answer = failure
    del served.server.served[callee]
    _release(run, served)


def _release(run: Run, answered: AlienCall) -> None:
    answered.caller.call = None
    run.scheduler.wake(answered.caller)


def change_mask(
    here: Here, enabled: Iterable[tree.Expression], disabled: Iterable[tree.Expression], returns: bool = False
) -> None:
    """As an alien call `returns`, the change is to the mask that comes back."""
    process = here.run.process
    served = process.served.get(here.instance) if returns and here.instance is not process.head else None
    mask = served.mask if served else process.mask
    mask |= _routines(here, enabled)
    mask -= _routines(here, disabled)


def _routines(here: Here, names: Iterable[tree.Expression]) -> set[Unit]:
    own, found = here.run.process.head.unit, set()
    for name in names:
        routine = declaration_of(name, here.text)
        assert routine
        is_own_virtual = routine.is_virtual and routine.layer in own.layers
        found.add((own.last_redeclaration(routine) if is_own_virtual else routine).unit)
    return found


def with_input(here: Here, span: Span, operation: Callable[..., Any], *operands: Any) -> Evaluation:
    """Until standard input has come, the others run, and enabled calls are served."""
    process = here.run.process
    while True:
        try:
            return at(span, operation, *operands)
        except NoInputYet:
            process.wants_input = True
        yield from _pass_turn(here, span)
        process.wants_input = False
        yield from _serve_enabled(here, span)


# Stopping and ending


def stop(here: Here, span: Span) -> Evaluation:
    return _wait(here, "stopped", span)


def hand_over(here: Here, span: Span) -> Evaluation:
    """The first `return` of a process's body. Later ones do nothing."""
    if generation := here.run.process.served.get(here.instance):
        _answer(here.run, generation)
        yield from stop(here, span)


def resume(run: Run, target: Referent | None) -> None:
    if target is None or not living(target) or not target.process or target.process.state != "stopped":
        raise Failed(Fault.ILLEGAL_RESUME)
    run.scheduler.wake(target.process)


def kill(here: Here, victim: Referent) -> None:
    if not victim.process:
        control.kill(here, victim)
    elif victim.process.state == "stopped":
        _end(here.run, victim.process)
        victim.die()
    else:
        raise Failed(Fault.ILLEGAL_KILL)


def leave(run: Run) -> None:
    """The body of the running process has ended."""
    if generation := run.process.served.get(run.process.head):
        _answer(run, generation)
    _end(run, run.process)


def _end(run: Run, process: Process) -> None:
    process.state = "ended"
    del run.scheduler.living[process]
    for unanswered in [*process.served.values(), *process.waiting]:
        unanswered.answer = Failed(Fault.PROCESS_ENDED)
        _release(run, unanswered)
    process.served.clear()
    process.waiting.clear()
