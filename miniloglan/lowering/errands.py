"""The routines that run a program's processes: see `processes`. Each is lowered once, and called where
needed.
"""

from miniloglan.base.faults import Fault
from miniloglan.ir import code, layout
from miniloglan.ir.code import FALSE, MAIN, NO_OBJECT, OWN, ZERO, Const, Expression, Field, Temp
from miniloglan.ir.layout import Kind, kind_of_type
from miniloglan.lowering import faults, processes, transput
from miniloglan.lowering.context import Context, Errand, Service, Tables


def errand(tables: Tables, which: Errand) -> code.Routine:
    out = (at := tables.start(tables.plan.main, NO_OBJECT)).out
    with out.into([]) as failure:
        if which is Errand.START:
            faults.stop(at, Fault.HEAP, at.module.name.span)
    out.emit(code.Open({}, failure))
    match which:
        case Errand.START:
            return _start(at)
        case Errand.SWITCH:
            _switch(at)
        case Errand.SERVE:
            _serve(at)
        case Errand.GIVE_WAY:
            out.do("queue_up")
            at.call(Errand.SLEEP, MAIN)
        case Errand.SLEEP:
            at.call(Errand.SWITCH, MAIN)
            _serve(at)
        case Errand.ACCEPT:
            with out.block(repeats=True) as called:
                out.leave_if(out.apply("is a request", request := out.do("accept_request")), called)
                at.call(Errand.SWITCH, MAIN)
            _perform(at, request)
            _serve(at)
    out.emit(code.Finish(()))
    return code.Routine(tables.routine(which), which.value, None, None, False, (), (), {}, out.statements)


def end_process(at: Context, is_last: bool = False) -> None:
    """The main program's stack is never given up, so its switch is not `is_last`."""
    at.out.do("end_process")
    _switch(at, is_last)


def _switch(at: Context, is_last: bool = False) -> None:
    """To the process whose turn it is. The kernel answers none while a new one lacks its main record."""
    out = at.out
    source = out.copy(faults.RUNNING)
    with out.block(repeats=True) as chosen:
        main = out.do("choose_process")
        out.leave_if(out.negated(out.apply("is", main, NO_OBJECT)), chosen)
        out.do("give_record", *at.call(Errand.START, NO_OBJECT, kinds=["reference"]))
    target = out.copy(Field(main, layout.RUNNING))
    with out.when(out.negated(out.apply("is", source, target))):
        out.emit(code.Transfer(source, target, is_last))


def _start(at: Context) -> code.Routine:
    """Makes an empty main record, which goes on to make the process itself when its first turn comes."""
    out, main = at.out, at.plan.main
    out.assign(Field(OWN, layout.RUNNING), OWN)
    out.assign(Field(OWN, layout.STATE), Const(layout.READY))
    out.emit(code.Suspend((OWN,)))
    _perform(at, out.do("birth"))
    transput.flush_files(at, main.name.span)
    end_process(at, is_last=True)
    out.emit(code.Finish((OWN,)))
    number, record = at.tables.routine(Errand.START), at.plan.layouts[main]
    kinds: tuple[Kind, ...] = ("reference",)
    return code.Routine(
        number,
        Errand.START.value,
        main,
        record,
        True,
        (),
        kinds,
        {},
        out.statements,
        id=at.plan.numbers[main],
    )


def _serve(at: Context) -> None:
    """The calls that wait and are enabled, unless one of them has started to unwind what it interrupted."""
    out = at.out
    with out.block(repeats=True) as done:
        if at.plan.handlers:
            out.leave_if(out.apply("=/=", faults.UNWINDING, ZERO), done)
        out.leave_if(out.negated(out.apply("has callers")), done)
        out.leave_if(out.negated(out.apply("is a request", request := out.do("enabled_request"))), done)
        _perform(at, request)


def _perform(at: Context, request: Expression) -> None:
    if services := tuple([at.tables.routine(Service(each)) for each in at.plan.services]):
        number = at.out.copy(at.out.apply("service of", request))
        at.out.emit(code.Call(number, services, MAIN, (request,), (), code.HIDDEN, "process"))


def service(tables: Tables, subject: Service) -> code.Routine:
    """Runs a routine, or a process's body, with the arguments of a request, and answers with its results."""
    callee, out = subject.callee, (at := tables.start(tables.plan.main, NO_OBJECT)).out
    request = Temp("address", "request")
    given = [kind_of_type(each.type) for each in callee.parameters if each.mode != "output"]
    outputs = [*filter(None, [callee.result]), *[each for each in callee.parameters if each.mode != "input"]]
    kinds: list[Kind] = ["reference"] * callee.is_process
    out.emit(code.Open({}, []))
    with out.block() as done:
        out.used.add(done)
        link = out.do("open_request", request, failure=[code.Leave(done)])
        results = at.call(
            callee, link, processes.unpack(at, given), kinds + [kind_of_type(each.type) for each in outputs]
        )
        if callee.is_process:
            out.leave_if(out.negated(out.apply("is being made")), done)
        trouble = out.variable("trouble", ZERO)
        if "typerror" in at.plan.handled:
            with out.when(faults.REFUSED, check=True):
                out.assign(faults.REFUSED, FALSE)
                out.assign(trouble, Const(Fault.WRONG_TYPE.number))
        out.do("begin_answer", request, trouble)
        processes.pack(at, results)
        out.do("send_answer", request)
    out.emit(code.Finish(()))
    name = f"service of {callee.title}"
    return code.Routine(tables.routine(subject), name, None, None, False, (request,), (), {}, out.statements)
