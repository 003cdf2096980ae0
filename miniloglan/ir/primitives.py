"""Every operation of the lowered code, once, as each engine writes it.

`{0}`, `{1}` ... are the arguments. A pure primitive is an expression. Any other is a statement that leaves
its value in `{t}`, and perhaps a condition that tells afterwards whether it has failed. On the machine,
`{record}` is the running record, and `{depth}` the bytes on its stack.

A signature, as in "oi->x", has a letter of `_KINDS` for each argument, and one for the result or "-" for
none.
"""

from functools import cache, cached_property
from typing import Any

from attrs import evolve, frozen

from miniloglan.base.dialect import Dialect
from miniloglan.base.orders import MOST_NUMBERS
from miniloglan.ir.layout import Kind

# Python compares numbers of one 30-bit digit much faster than larger ones.
_DIGIT = 2**30 - 1
_KINDS: dict[str, Kind] = {
    "i": "integer",
    "r": "real",
    "b": "boolean",
    "o": "reference",
    "c": "closure",
    "x": "offset",
    "a": "address",
}


@frozen(eq=False)
class Primitive:
    """`takes` has None for an argument of any kind. Integers after the last argument are notes for a pass."""

    name: str
    result: Kind | None
    takes: tuple[Kind | None, ...]
    c: str
    python: str
    pure: bool = True
    c_fails: str = ""
    python_fails: str = ""
    stops: bool = False

    @cached_property
    def repeated(self) -> tuple[int, ...]:
        """The arguments that an engine writes more than once."""
        texts = self.c + self.c_fails, self.python + self.python_fails
        return tuple(
            at for at in range(len(self.takes)) if any(text.count(f"{{{at}}}") > 1 for text in texts)
        )


def _pure(name: str, signature: str, c: str, python: str = "") -> Primitive:
    result, *takes = map(_KINDS.get, signature[-1] + signature.partition("->")[0])
    return Primitive(name, result, tuple(takes), c, python or c)


def _effect(name: str, signature: str, c: str, python: str = "", **more: Any) -> Primitive:
    return evolve(_pure(name, signature, c, python), pure=False, **more)


def _routine(name: str, signature: str) -> Primitive:
    """A routine of both run-time libraries. It fails by setting `trouble` to the number of a fault."""
    arguments = ", ".join(f"{{{index}}}" for index in range(signature.index("->")))
    text = "{t} = " * (signature[-1] != "-") + f"{name}({arguments})"
    return _effect(name, signature, text, c_fails="trouble", python_fails="state.trouble")


def _checked(name: str, signature: str, c_fails: str, python: str, c: str = "") -> Primitive:
    fails = f"({{t}} > {_DIGIT} or {{t}} < -{_DIGIT}) and not -2**63 <= {{t}} < 2**63"
    return _effect(name, signature, c, f"{{t}} = {python}", c_fails=c_fails, python_fails=fails)


def _wrapped(name: str, signature: str, c: str, python: str) -> Primitive:
    return _pure(name, signature, c, f"(w if (w := {python}) < {_DIGIT} and w > -{_DIGIT} else wrap(w))")


def _single(name: str, signature: str, c: str, python: str) -> Primitive:
    """Storing into an array of the program's reals is Python's fastest way to round."""
    return _effect(name, signature, f"{{t}} = {c}", f"F[0] = {python}; {{t}} = F[0]")


_RELATIONS = {"=": "==", "=/=": "!=", "<": "<", "<=": "<=", ">": ">", ">=": ">="}
_REAL_FUNCTIONS = {"sqrt": "__builtin_sqrt"} | {
    name: f"real_{name}" for name in "sin cos tan atan exp ln".split()
}
_QUOTIENT = "({0} // {1} if {0} >= 0 and {1} > 0 else quotient({0}, {1}))"
_SIGNS = {"+": "add", "-": "sub", "*": "mul"}

_SHARED = [
    *[_pure(name, "**->b", f"({{0}} {sign} {{1}})") for name, sign in _RELATIONS.items()],
    _pure("and", "bb->b", "({0} && {1})", "({0} and {1})"),
    _pure("or", "bb->b", "({0} || {1})", "({0} or {1})"),
    _pure("not", "b->b", "!{0}", "(not {0})"),
    _pure(
        "mod", "ii->i", "residue({0}, {1})", "({0} % {1} if {0} >= 0 and {1} > 0 else remainder({0}, {1}))"
    ),
    _pure("negate real", "r->r", "(-{0})"),
    _pure("abs real", "r->r", "(real)__builtin_fabs({0})", "abs({0})"),
    _pure("within", "iii->b", "WITHIN({0}, {1}, {2})", "({1} <= {0} <= {2})"),
    _pure("is among the first", "ii->b", "({0} < {1})"),  # of the branches of a `case`
    # Arithmetic that is known to stay in range.
    _pure("plus", "ii->i", "({0} + {1})"),
    _pure("minus", "ii->i", "({0} - {1})"),
    # Records
    _pure("id", "o->i", "{0}->id", "{0}[2]"),
    # `is none` and `same` may note the class that their references are of.
    _pure("is none", "o->b", "!{0}->id", "(not {0}[2])"),
    _pure("is", "oo->b", "({0} == {1})", "({0} is {1})"),
    _pure("same", "oo->b", "same({0}, {1})", "({0} is {1} or not ({0}[2] or {1}[2]))"),
    _pure("is active", "o->b", "{0}->active", "({0}[1] is not None)"),
    _pure("DLS", "o->o", "LINK({0})", "{0}[3]"),
    _pure("DLSP", "oi->o", "dlsp({0}, {1})"),
    _pure("nearest", "oi->o", "nearest({0}, {1})"),
    # These three note the layers that their last record may have. For `is cut above` that record is alive.
    _pure("is cut", "o->b", "is_cut({0})"),
    _pure("is cut above", "o->b", "is_cut({0})"),
    _pure("is around", "oo->b", "is_around({0}, {1})"),
    _pure("conforms", "oi->b", "conforms({0}, {1})"),
    _pure("closure", "io->c", "CLOSURE({0}, {1})", "({0}, {1})"),
    _pure("first", "c->i", "ROUTINE_OF({0})", "{0}[0]"),
    _pure("second", "c->o", "LINK_OF({0})", "{0}[1]"),
    _effect("bury", "o->-", "{0}->id = 0", "{0}[2] = 0; del {0}[4:]"),
    _routine("destroy", "o->-"),
    _pure("is copyable", "o->b", "is_copyable({0})"),
    _routine("duplicate", "o->o"),
    # Arrays
    _routine("make_array", "iii->o"),
    _pure("offset", "oi->x", "OFFSET({0}, {1})", "({1} - {0}[0])"),
    _pure("is outside", "ox->b", "({1} >= ARRAY({0})->length)", "({1} < 4 or {1} >= len({0}))"),
    # Whether the array has the index `{3} * i + {4}` for each i from {1} to {2}; and the offsets of those
    # indices.
    _pure("covers", "oiiii->b", "covers({0}, {1}, {2}, {3}, {4})", "covers({0}, {1}, {2}, {3}, {4})"),
    _pure("moved", "xi->x", "({0} + (offset){1})", "({0} + {1})"),
    _pure("end", "o->x", "ARRAY({0})->length", "len({0})"),
    _pure("is beyond", "xx->b", "({0} >= {1})", "({0} < 4 or {0} >= {1})"),
    _pure("strided", "xii->x", "({0} + (offset){1} * (offset){2})", "({0} + {1} * {2})"),
    _routine("model_row", "oii->o"),
    _effect("rows change", "->-", "row_changes++", "state.surveyed.clear()"),
    _pure("lower", "o->i", "(integer)ARRAY({0})->lower", "({0}[0] + 4)"),
    _pure("upper", "o->i", "UPPER({0})", "({0}[0] + len({0}) - 1)"),
    _pure("array type", "o->i", "ARRAY({0})->type", "{0}[3]"),
    # Limits and failure
    _pure("stack is full", "->b", "STACK_IS_FULL", "({depth} > state.stack_limit)"),
    _routine("open_reserve", "->-"),
    _routine("close_reserve", "->-"),
    _pure("trouble", "->i", "trouble", "state.trouble"),
    _effect("step", "i->-", "STEP({0})", "step({record}, {0})"),
    _effect("tell use", "io->-", "", "watch.used({record}, {0}, {1})"),
    _effect("tell way", "ia->-", "", "watch.went_through({0}, {1})"),
    _effect(
        "fail", "iiii->-", "fail(trail, {0}, {1}, {2}, {3})", "fail({record}, {0}, {1}, {2}, {3})", stops=True
    ),
    _effect(
        "fail index",
        "ioi->-",
        "fail_index(trail, {0}, {1}, {2})",
        "fail_index({record}, {0}, {1}, {2})",
        stops=True,
    ),
    _effect("endrun", "->-", "end_run()", stops=True),
    # The first argument of these is a file, or none for standard input and output.
    _routine("write_integer", "oii->-"),
    _routine("write_char", "oi->-"),
    _routine("write_string", "oii->-"),
]

_MINI = [
    *[
        _checked(s, "ii->i", f"__builtin_{name}_overflow({{0}}, {{1}}, &{{t}})", f"{{0}} {s} {{1}}")
        for s, name in _SIGNS.items()
    ],
    _checked("div", "ii->i", "{1} == -1 && {0} == LEAST", _QUOTIENT, "{t} = quotient({0}, {1})"),
    _checked("negate", "i->i", "__builtin_sub_overflow((integer)0, {0}, &{t})", "-{0}"),
    _checked("abs", "i->i", "{0} == LEAST", "abs({0})", "{t} = absolute({0})"),
    *[_pure(f"{sign} real", "rr->r", f"({{0}} {sign} {{1}})") for sign in "+-*/"],
    *[
        _pure(name, "r->r", f"{c}({{0}})", f"real_function({name!r}, {{0}})")
        for name, c in _REAL_FUNCTIONS.items()
    ],
    _pure("real", "i->r", "(real){0}", "float({0})"),
    _pure("fits", "r->b", "({0} >= -0x1p63 && {0} < 0x1p63)", "(-2.0**63 <= {0} < 2.0**63)"),
    _pure("entier", "r->i", "floor_of({0})", "floor({0})"),
    _routine("print_real", "r->-"),
    _routine("scan_integer", "->i"),
    _routine("scan_real", "->r"),
]

_LOGLAN82 = [
    *[
        _wrapped(s, "ii->i", f"{name.upper()}({{0}}, {{1}})", f"{{0}} {s} {{1}}")
        for s, name in _SIGNS.items()
    ],
    _pure(
        "div",
        "ii->i",
        "quotient({0}, {1})",
        _QUOTIENT.replace("quotient({0}, {1})", "wrap(quotient({0}, {1}))"),
    ),
    _wrapped("negate", "i->i", "SUB(0, {0})", "-{0}"),
    _wrapped("abs", "i->i", "absolute({0})", "abs({0})"),
    *[_single(f"{sign} real", "rr->r", f"{{0}} {sign} {{1}}", f"{{0}} {sign} {{1}}") for sign in "+-*/"],
    *[
        _single(name, "r->r", f"(real){c}({{0}})", f"real_function({name!r}, {{0}})")
        for name, c in _REAL_FUNCTIONS.items()
    ],
    _single("real", "i->r", "(real){0}", "{0}"),
    _pure("cut", "r->i", "cut({0})"),
    _pure("entier", "r->i", "floor_of({0})", "(floor({0}) if LEAST <= {0} < -LEAST else LEAST)"),
    _pure(
        "round",
        "r->i",
        "floor_of({0} + 0.5)",
        "(floor({0} + 0.5) if LEAST <= {0} < -LEAST else LEAST)",
    ),
    *[_pure(name, "*->i", "(({0} > 0) - ({0} < 0))") for name in ("sign", "sign real")],
    _pure("imin", "ii->i", "({0} < {1} ? {0} : {1})", "({0} if {0} < {1} else {1})"),
    _pure("imax", "ii->i", "({0} > {1} ? {0} : {1})", "({0} if {0} > {1} else {1})"),
    _pure("inot", "i->i", "(~{0})"),
    *[_pure(name, "ii->i", f"({{0}} {s} {{1}})") for name, s in (("iand", "&"), ("ior", "|"), ("xor", "^"))],
    _pure("ishft", "ii->i", "shift({0}, {1})"),
    _routine("unpack", "i->o"),
    _routine("next_random", "->r"),
    _routine("seed_random", "->-"),
    _routine("clock_time", "->i"),
    _routine("memory_left", "->i"),
    _routine("run_command", "o->i"),
    _routine("give_reason", "i->-"),
    _routine("arguments_given", "->i"),
    _routine("argument_byte", "ii->i"),
    _routine("end_with", "io->-"),
    _routine("write_real", "orii->-"),
    _routine("read_integer", "o->i"),
    _routine("read_real", "o->r"),
    _routine("read_char", "o->i"),
    _routine("skip_line", "o->-"),
    _routine("at_end", "o->b"),
    _routine("at_line_end", "o->b"),
    _routine("open_file", "io->o"),
    _routine("flush_files", "->-"),
    _routine("reset_file", "o->-"),
    _routine("rewrite_file", "o->-"),
    _routine("unlink_file", "o->-"),
    _routine("seek_file", "oii->-"),
    _routine("file_position", "o->i"),
    _routine("put_integer", "oii->-"),
    _routine("put_real", "or->-"),
    _routine("get_integer", "oi->i"),
    _routine("get_real", "o->r"),
    _routine("put_record", "ooi->i"),
    _routine("get_record", "ooi->i"),
    _routine("open_screen", "->-"),
    _routine("tell_screen", "ioi" + "i" * MOST_NUMBERS + "->-"),
    _routine("screen_answer", "->i"),
]

# The kernel's: see `lowering/processes.py`.
_CROSSING = {"integer": "i", "real": "r", "boolean": "b", "reference": "o"}
_KERNEL = """start_processes:->b choose_process:->o give_record:o->- queue_up:->- stop_process:->-
    end_process:->- note_wait:ii->- input_is_ready:i->b others_can_run:->b begin_write:->- end_write:b->-
    adopt:o->- birth:->a begin_request:oi->- begin_birth:iio->- send_request:->b open_answer:o->-
    open_request:a->o begin_answer:ai->- send_answer:a->- change_mask:ib->- plan_change:ib->-
    make_planned_changes:->- accept_also:i->- accept_request:->a enabled_request:->a"""
_PROCESSES = [
    *[_routine(*each.split(":")) for each in _KERNEL.split()],
    *[_routine(f"pack_{kind}", f"{letter}->-") for kind, letter in _CROSSING.items()],
    *[_routine(f"unpack_{kind}", f"->{letter}") for kind, letter in _CROSSING.items()],
    _effect(
        "spend",
        "i->-",
        "fuel -= {0}",
        "kernel.fuel -= {0}",
        c_fails="fuel < 0",
        python_fails="kernel.fuel < 0",
    ),
    _pure("is process", "o->b", "is_process({0})"),
    _pure("is foreign", "o->b", "is_foreign({0})"),
    _pure("is being made", "->b", "!!running_process->birth", "bool(kernel.running.birth)"),
    _pure("has callers", "->b", "!!running_process->waiting", "bool(kernel.running.waiting)"),
    _pure("is a request", "a->b", "!!{0}", "bool({0})"),
    _pure("service of", "a->i", "*(int *){0}", "{0}.service"),
    # How far a counter at {0} gets towards {1} if it may move by {2}; and in how many steps of {2}.
    _pure(
        "stretch end",
        "iii->i",
        "stretch_end({0}, {1}, {2})",
        "(min if {2} > 0 else max)({0} + {2}, {1})",
    ),
    _pure("rounds between", "iii->i", "(absolute({1} - {0}) / {2} + 1)", "(abs({1} - {0}) // {2} + 1)"),
]


@cache
def primitives(dialect: Dialect) -> dict[str, Primitive]:
    own = _LOGLAN82 + _PROCESSES if dialect.unchecked_arithmetic else _MINI
    return {primitive.name: primitive for primitive in _SHARED + own}
