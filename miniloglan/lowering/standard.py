"""The standard functions and procedures."""

from functools import reduce

from miniloglan.base.faults import Fault
from miniloglan.base.source import Span
from miniloglan.ir.code import FALSE, NO_OBJECT, Const, Expression, empty
from miniloglan.lowering import coroutines, drawing, expressions, processes, transput
from miniloglan.lowering.context import Context
from miniloglan.lowering.faults import attempt, check, check_present, checked, fail
from miniloglan.lowering.survey import parts_of_call
from miniloglan.semantics.standard import Standard
from miniloglan.syntax import tree

_ON_FILES = {
    "eof": "at_end",
    "eoln": "at_line_end",
    "position": "file_position",
    **{name: f"{name}_file" for name in ("reset", "rewrite", "unlink", "seek")},
}
# None of these takes an argument. The original too takes no notice of that of `ranset`.
_UNFAILING = {
    "random": "next_random",
    "ranset": "seed_random",
    "time": "clock_time",
    "memavail": "memory_left",
    "endrun": "endrun",
}


def call(at: Context, node: tree.Node, form: Standard) -> Expression:
    if form.name in ("screen_tell", "screen_ask"):
        return drawing.give_order(at, node, form)
    if form.name == "no_video_card":
        fail(at, Fault.NO_VIDEO_CARD, node.span)
        return NO_OBJECT
    arguments = expressions.values(at, parts_of_call(node)[1], form.parameters)
    if form.name in _ON_FILES:
        file = at.out.copy(arguments[0]) if arguments else NO_OBJECT
        return transput.on_file(at, _ON_FILES[form.name], node.span, file, *arguments[1:])
    if form.name == "pass_turn":
        processes.pass_turn(at, node.span)
        return NO_OBJECT
    if form.name == "others_can_run":
        return at.out.do(form.name) if at.plan.has_processes else FALSE
    if form.name in ("endrun", "end_with"):
        transput.flush_files(at, node.span)
    if form.name in ("arguments_given", "argument_byte", "end_with"):
        return at.out.do(form.name, *arguments)
    if form.name in _UNFAILING:
        return at.out.do(_UNFAILING[form.name])
    return _computed(at, form.name, arguments, node.span)


def _computed(at: Context, name: str, arguments: list[Expression], span: Span) -> Expression:
    first, out = arguments[0], at.out
    if name in ("lower", "upper", "exec"):
        check_present(at, first, span, Fault.NO_ARRAY)
    match name:
        case "ord" | "chr":
            return first
        case "abs" | "sign" if first.kind == "real":
            return out.apply(f"{name} real", first)
        case "imin3" | "imax3":
            return reduce(lambda one, other: out.apply(name[:4], one, other), arguments)
        case "unpack":
            return attempt(at, "unpack", "memerror", span, first)
        case "exec":
            return attempt(at, "run_command", "logerror", span, first)
        case "reject":
            out.do("give_reason", first)
            fail(at, Fault.REJECTED, span)
            return NO_OBJECT
        case "exchange":
            coroutines.exchange(at, out.pinned(first), span)
            return NO_OBJECT
        case "copy":
            refused = out.negated(out.apply("is copyable", first))
            check(at, out.apply("or", coroutines.is_in_use(at, first), refused), Fault.ILLEGAL_COPY, span)
            return attempt(at, "duplicate", "memerror", span, first)
    if not at.analysis.dialect.unchecked_arithmetic:
        return _within_domain(at, name, first, span)
    return checked(at, name, span, *arguments)


def _within_domain(at: Context, name: str, argument: Expression, span: Span) -> Expression:
    out = at.out
    if name == "round":
        name, argument = "entier", out.copy(out.apply("+ real", argument, Const(0.5, "real")))
    if name == "entier":
        check(at, out.negated(out.apply("fits", argument)), Fault.NO_INTEGER, span)
    elif name == "sqrt":
        check(at, out.apply("<", argument, empty("real")), Fault.SQRT_DOMAIN, span)
    elif name == "ln":
        check(at, out.apply("<=", argument, empty("real")), Fault.LN_DOMAIN, span)
    return checked(at, name, span, argument)
