"""Processes: making them, alien calls, masks, and the points at which one gives way to another.

A process is a private main record, on which its body runs as an ordinary call. So it has its own outer
variables, its own running coroutine and its own handlers, and a switch of processes is a switch of
coroutines. Who waits for what is kept by the engine's kernel, whose primitives never wait: the code here asks
it who is to run, and switches.
"""

from collections.abc import Sequence

from miniloglan.base.faults import Fault
from miniloglan.base.source import Span
from miniloglan.ir import code, layout
from miniloglan.ir.code import FALSE, MAIN, NO_OBJECT, TRUE, ZERO, Const, Expression, Temp
from miniloglan.ir.layout import Kind
from miniloglan.lowering import arguments, expressions, faults, records
from miniloglan.lowering.context import Context, Errand
from miniloglan.lowering.survey import Callee
from miniloglan.semantics.modules import Module
from miniloglan.syntax import tree


def _run(at: Context, errand: Errand, span: Span) -> None:
    """Alien calls may be served meanwhile, and those can do anything."""
    at.call(errand, MAIN, span=span, subroutine="process")
    faults.check_own_chain(at, span)
    faults.unwind_if_told(at)


def _wait(at: Context, how: str, span: Span) -> None:
    """For the report of a deadlock."""
    at.out.do("note_wait", Const(at.site(span)), at.tables.string(how))


def give_way(at: Context, span: Span) -> None:
    """At each round of a loop and each call, a process spends some of its turn."""
    if at.plan.has_processes:
        with at.out.into([]) as spent:
            pass_turn(at, span)
        at.out.do("spend", Const(1), failure=spent)


def pass_turn(at: Context, span: Span) -> None:
    if at.plan.has_processes:
        _run(at, Errand.GIVE_WAY, span)


def await_input(at: Context, reader: str, span: Span) -> None:
    if at.plan.has_processes:
        serve_enabled(at, span)
        with at.out.block(repeats=True) as ready:
            at.out.leave_if(at.out.do("input_is_ready", Const(layout.READERS.index(reader))), ready)
            _run(at, Errand.SLEEP, span)


# Requests


def pack(at: Context, values: Sequence[Expression]) -> None:
    for value in values:
        at.out.do(f"pack_{value.kind}", value)


def unpack(at: Context, kinds: Sequence[Kind]) -> list[Expression]:
    return [at.out.do(f"unpack_{kind}") for kind in kinds]


def _request(
    at: Context, how: str, possible: Sequence[Fault], span: Span, results: Sequence[Temp] = ()
) -> None:
    """Sends the request that has been packed, and waits for its answer."""
    out = at.out
    _wait(at, how, span)
    with out.when(out.do("send_request")):
        at.call(Errand.SWITCH, MAIN, span=span, subroutine="process")
    # An object that comes back is linked to the records around this place.
    around = records.own(at) if any(each.kind == "reference" for each in results) else NO_OBJECT
    with out.into([]) as failure:
        trouble = out.copy(out.apply("trouble"))
        for fault in possible[:-1]:
            faults.check(at, out.apply("=", trouble, Const(fault.number)), fault, span)
        faults.fail(at, possible[-1], span)
    out.do("open_answer", around, failure=failure)
    for result, value in zip(results, unpack(at, [each.kind for each in results]), strict=True):
        out.assign(result, value)


def serve_enabled(at: Context, span: Span) -> None:
    """Where calls may have come during a wait, or have just been enabled."""
    if at.plan.survey.enables:
        with at.out.when(at.out.apply("has callers"), check=True):
            _run(at, Errand.SERVE, span)


def _service(at: Context, routine: Expression) -> Expression:
    return at.out.apply("plus", routine, Const(at.tables.service_offset))


def make(at: Context, process: Module, call: code.Call, span: Span) -> None:
    """Has a new process do what `call` would do in this one."""
    given = [each for each in process.parameters if each.mode != "output"]
    node = call.arguments[given.index(process.node_parameter)]
    faults.check(at, at.out.apply("<", node, ZERO), Fault.BAD_NODE, span, node)
    at.out.do("begin_birth", node, _service(at, call.callee), call.link)
    _send(at, call, "waits in new", span)


def alien_call(at: Context, callee: Callee, call: code.Call, span: Span) -> None:
    """Has the process that is its link do what `call` would do in this one."""
    at.out.do("begin_request", call.link, _service(at, call.callee))
    name = callee.title if isinstance(callee, Module) else "a formal routine"
    _send(at, call, f"waits in a call of {name} in", span)


def _send(at: Context, call: code.Call, how: str, span: Span) -> None:
    if any(each.kind == "closure" for each in call.arguments):
        faults.fail(at, Fault.CANNOT_CROSS, span)
        for result in call.results:
            at.out.assign(result, code.empty(result.kind))
    else:
        pack(at, call.arguments)
        _request(at, how, [Fault.PROCESS_ENDED, Fault.WRONG_TYPE, Fault.CANNOT_CROSS], span, call.results)


def _order(at: Context, process: Expression, order: int, refusal: Fault, span: Span) -> None:
    at.out.do("begin_request", process, Const(order))
    _request(at, "waits for an answer from", [refusal], span)


def resume(at: Context, node: tree.Command) -> None:
    process = at.out.simple(expressions.value(at, node.arguments[0]))
    faults.check(at, at.out.negated(at.out.apply("is process", process)), Fault.ILLEGAL_RESUME, node.span)
    _order(at, process, layout.RESUME, Fault.ILLEGAL_RESUME, node.span)


def kill(at: Context, process: Expression, span: Span) -> None:
    _order(at, process, layout.KILL, Fault.ILLEGAL_KILL, span)


def stop(at: Context, span: Span) -> None:
    _wait(at, "is stopped", span)
    at.out.do("stop_process")
    _run(at, Errand.SLEEP, span)


def answer_maker(at: Context, results: Sequence[Expression]) -> None:
    birth = at.out.do("birth")
    at.out.do("begin_answer", birth, ZERO)
    pack(at, results)
    at.out.do("send_answer", birth)


def end_generation(at: Context, results: Sequence[Expression], span: Span) -> None:
    """A process's `return`. Only the first does anything."""
    with at.out.when(at.out.apply("is being made")):
        answer_maker(at, results)
        stop(at, span)


# Masks


def _services(at: Context, names: Sequence[tree.Expression]) -> list[Expression]:
    """A virtual's name stands for the process's own version."""
    return [
        _service(at, arguments.dispatch(at, at.module_named(name), expressions.holder(at, name)))
        for name in names
    ]


def change_mask(at: Context, node: tree.Command) -> None:
    for service in _services(at, node.arguments):
        at.out.do("change_mask", service, TRUE if node.word == "enable" else FALSE)
    serve_enabled(at, node.span)


def accept(at: Context, node: tree.Command) -> None:
    for service in _services(at, node.arguments):
        at.out.do("accept_also", service)
    _wait(at, "waits in accept", node.span)
    _run(at, Errand.ACCEPT, node.span)


def plan_mask(at: Context, node: tree.MaskedReturn) -> None:
    """Whoever has called a routine makes the changes, since an alien call first gets its old mask back."""
    for names, enables in (node.enabled, TRUE), (node.disabled, FALSE):
        for service in _services(at, names):
            at.out.do("plan_change" if at.plan.returns_mask(at.module) else "change_mask", service, enables)
