"""A whole routine: its record, the texts of its prefix chain joined at each `inner`, and its end.

These are the report's schemes I and IV to VII. All layers share one record and one display, so nothing is
loaded while control passes from one to the next.
"""

from miniloglan.base.faults import Fault
from miniloglan.base.source import Span
from miniloglan.ir import code, layout
from miniloglan.ir.code import FALSE, LINK, NO_OBJECT, OWN, TRUE, ZERO, Const, Expression, Field, Temp, empty
from miniloglan.ir.layout import Kind
from miniloglan.ir.traversal import falls_through
from miniloglan.lowering import coroutines, errands, faults, places, processes, records, statements, transput
from miniloglan.lowering.context import Context, Tables, TextOf
from miniloglan.lowering.faults import NEAREST_OWNER, RUNNING, UNWINDING, UNWOUND_TO
from miniloglan.semantics.modules import Module


def program(tables: Tables) -> code.Routine:
    """Scheme I."""
    at = tables.start(tables.plan.main, OWN)
    _open(at)
    if at.plan.layouts[at.module].prefix:
        at.out.assign(RUNNING, OWN)
        at.out.assign(Field(OWN, layout.STATE), Const(layout.READY))
    with at.out.block() as ended:
        if at.plan.has_processes:  # it runs on one node only
            at.out.leave_if(at.out.negated(at.out.do("start_processes")), ended)
        if at.analysis.draws:
            at.out.do("open_screen")
        _run(at)
        transput.flush_files(at, at.module.name.span)
    if at.plan.has_processes:
        errands.end_process(at)
    return _finish(at, ())


def procedure(tables: Tables, module: Module) -> code.Routine:
    """Scheme VI. Every other module has a routine of the same form."""
    at = tables.start(module, OWN)
    parameters = _open(at)
    if module.kind in ("handler", "last_will"):
        parameters += (may_return := Temp("boolean", "may_return"),)
        at = at._replace(may_return=may_return)
    if module.is_process:
        at.out.do("adopt", OWN)
    if module.kind != "handler":
        _guard_parameters(at)
    _run(at)
    if module.is_coroutine:
        coroutines.end_coroutine(at, module.name.span)
    return _finish(at, parameters)


def text_alone(tables: Tables, subject: TextOf) -> code.Routine:
    """Its link is the object. In Loglan'82 it tells whether it came to a `return`."""
    at = tables.start(subject.layer, LINK)
    at.out.emit(code.Open({}, []))
    with at.out.block() as unwound:
        _text(at._replace(unwound=unwound), subject.layer)
    kinds, name = _text_results(at), f"text of {at.module.title}"
    at.out.emit(code.Finish((FALSE,) * len(kinds)))
    number, loads = tables.routine(subject), records.loads(at)
    return code.Routine(number, name, at.module, None, False, (), kinds, loads, at.out.statements)


# Entry and end


def _open(at: Context) -> tuple[Temp, ...]:
    copies = at.analysis.dialect.copies_parameters
    cells = [at.plan.cells[each] for each in at.module.parameters if not (each.mode == "output" and copies)]
    given = tuple([Temp(cell.kind, cell.name, variable=True) for cell in cells])
    with at.out.into([]) as failure:
        if at.module in at.plan.on_heap:
            with at.out.block() as unwound:
                faults.fail(at._replace(object=NO_OBJECT, is_owner=False, unwound=unwound), Fault.HEAP, None)
            if falls_through(failure):
                at.out.emit(code.Finish(tuple([empty(each.kind) for each in _results(at)])))
    at.out.emit(code.Open(dict(zip(cells, given, strict=True)), failure))
    return given


def _run(at: Context) -> None:
    out, has_handlers = at.out, at.is_owner and at.module.kind != "last_will"
    if has_handlers:
        out.assign(Field(OWN, layout.OUTER_OWNER), NEAREST_OWNER)
        out.assign(NEAREST_OWNER, OWN)
    with out.block() as done:
        with out.block() as unwound:
            at = at._replace(done=done, unwound=unwound)
            if at.module.kind == "handler":  # `raise` cannot go back for it, so it fails in its own name
                _guard_parameters(at)
            if at.module.node.name and at.module is not at.plan.main and not at.module.is_process:
                with out.block() as abandoned:
                    processes.give_way(at._replace(abandoned=abandoned), at.module.name.span)
            _layers(at, 0, None)
            if at.module.kind == "handler":
                faults.start_unwinding(at, layout.TERMINATE)
            elif unwound in out.used:
                out.leave(done)
        if unwound in out.used:
            _last_wills(at)
    if has_handlers:
        coroutines.stop_owning(at)


def _finish(at: Context, parameters: tuple[Temp, ...]) -> code.Routine:
    module, plan, results = at.module, at.plan, _results(at)
    at.out.emit(code.Finish(results, plan.fate(module)))
    number, kinds = at.tables.routine(module), tuple([result.kind for result in results])
    record, on_heap, loads = plan.layouts[module], module in plan.on_heap, records.loads(at)
    return code.Routine(
        number, module.title, module, record, on_heap, parameters, kinds, loads, at.out.statements
    )


def _results(at: Context) -> tuple[Expression, ...]:
    """A last will tells whether it came to a `return`."""
    module, dialect = at.module, at.analysis.dialect
    if module.kind == "last_will":
        return (FALSE,)
    outputs = [each for each in module.parameters if each.mode != "input" and dialect.copies_parameters]
    values = [Field(OWN, at.plan.cells[each]) for each in (*filter(None, [module.result]), *outputs)]
    return (OWN, *values) if module.is_class and dialect.has_objects else tuple(values)


def _guard_parameters(at: Context) -> None:
    """Only the routine that runs knows these types. The fault is its caller's, so it goes back to have it
    raised.
    """
    for parameter in at.plan.guarded_parameters(at.module):
        target = places.variable(at, parameter, OWN, None)
        value = at.out.simple(target.locate())
        with at.out.when(
            at.out.negated(places.fits(at, value, parameter.type, target.type_number)), check=True
        ):
            if "typerror" in at.plan.handled and at.module.kind != "handler":
                at.out.assign(faults.REFUSED, TRUE)
                at.out.emit(code.Finish(_results(at), at.plan.fate(at.module)))
            else:
                faults.fail(at, Fault.WRONG_TYPE, None)


def _last_wills(at: Context) -> None:
    """The unwinding rests while a will runs."""
    out, wills = at.out, list(filter(None, map(at.plan.last_will, reversed(at.module.chain))))
    with out.block() as left:
        for will in wills:
            if cut := records.own_chain_is_cut(at):
                out.leave_if(cut, left)
            how, whither = out.copy(UNWINDING), out.copy(UNWOUND_TO)
            faults.end_unwinding(at)
            may_return = coroutines.has_state(at, OWN, layout.GENERATING) if at.module.is_coroutine else TRUE
            [returned] = at.call(will, OWN, [may_return], ["boolean"], will.node.keyword)
            _resume_unwinding(at, how, whither)
            if will is not wills[-1]:
                out.leave_if(returned, left)
    if at.is_owner:
        with out.when(out.apply("is", UNWOUND_TO, OWN)):
            faults.end_unwinding(at)


def _resume_unwinding(at: Context, how: Expression, whither: Expression) -> None:
    """What has been ended stays ended: a will's own unwinding holds only if it reaches further."""
    out = at.out
    owner = out.variable("owner", UNWOUND_TO)
    with out.block(repeats=True) as found:
        out.leave_if(
            out.apply("or", out.apply("is", owner, whither), out.apply("is", owner, NO_OBJECT)), found
        )
        out.assign(owner, Field(owner, layout.OUTER_OWNER))
    is_nearer = out.apply(
        "and", out.apply("is", owner, whither), out.negated(out.apply("is", UNWOUND_TO, whither))
    )
    is_weaker = out.apply("and", out.apply("is", UNWOUND_TO, whither), out.apply("<", UNWINDING, how))
    with out.when(out.apply("or", out.apply("=", UNWINDING, ZERO), out.apply("or", is_nearer, is_weaker))):
        out.assign(UNWINDING, how)
        out.assign(UNWOUND_TO, whither)


def leave_module(at: Context, span: Span) -> None:
    """`return` leaves all layers at once."""
    if at.object is LINK:
        at.out.emit(code.Finish((TRUE,)))
    elif at.module.is_coroutine:
        coroutines.end_generation(at, _results(at), span)
    elif at.module.is_process:
        processes.end_generation(at, _results(at), span)
    elif at.module.kind == "last_will":
        with at.out.when(at.may_return):
            at.out.emit(code.Finish((TRUE,), at.plan.fate(at.module)))
    else:
        if at.module.kind == "handler":
            faults.check(at, at.out.negated(at.may_return), Fault.ILLEGAL_RETURN, span)
        at.out.leave(at.done)


# Layers


def _layers(at: Context, depth: int, span: Span | None) -> None:
    """Scheme VII: a prefixed module starts with the text of its outermost prefix. Or from `depth` on."""
    for layer in at.module.chain[depth : depth + 1]:
        if layer in at.plan.apart:
            _after_text(at, at.call(TextOf(layer), OWN, (), _text_results(at), None, "inner"), span)
        else:
            _text(at, layer)


def _text(at: Context, layer: Module) -> None:
    """Scheme IV: the statements of one layer. A class that has no `inner` has one at its end."""
    at = at._replace(text=layer)
    at.out.emit(code.Mark(f"Start of {layer.title}"))
    with at.out.block() as end:
        statements.sequence(at._replace(loops=((end, end),)), layer.node.body)
    if layer.is_class and layer not in at.analysis.inners:
        inner(at, layer.name.span)
    at.out.emit(code.Mark(f"End of {layer.title}"))


def inner(at: Context, span: Span) -> None:
    """Scheme V: the text of a prefixed class runs at its prefix's `inner`, and goes back there."""
    layer, record = records.beyond_blocks(at)
    if record is OWN:
        _layers(at, len(layer.chain), span)
    else:
        _call_next_text(at, layer, at.out.simple(record), span)
    at.out.emit(code.Mark(f"After inner of {layer.title}"))


def _call_next_text(at: Context, layer: Module, record: Expression, span: Span) -> None:
    """Only the record knows which layer comes next, if any."""
    texts = {
        at.plan.numbers[module]: at.tables.routine(TextOf(module.chain[len(layer.chain)]))
        for module in at.plan.survey.instances(layer)
        if module is not layer
    }
    if texts:
        number = at.out.copy(code.lookup(texts, at.out.apply("id", record), at.plan.span(layer)))
        with at.out.when(at.out.apply("=/=", number, ZERO)):
            results, site = (
                tuple(map(Temp, _text_results(at))),
                code.HIDDEN if layer is at.text else at.site(span),
            )
            at.out.emit(
                code.Call(number, tuple(dict.fromkeys(texts.values())), record, (), results, site, "inner")
            )
            _after_text(at, results, span)


def _text_results(at: Context) -> tuple[Kind, ...]:
    return ("boolean",) if at.analysis.dialect.has_objects else ()


def _after_text(at: Context, results: tuple[Temp, ...], span: Span | None) -> None:
    faults.pass_unwinding_on(at)
    for returned in results:
        with at.out.when(returned):
            leave_module(at, span or at.module.name.span)
