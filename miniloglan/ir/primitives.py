"""Every operation of the lowered code, once, as each engine writes it.

`{0}`, `{1}` ... are the arguments. A pure primitive is an expression. Any other is a statement that leaves
its value in `{t}`, and perhaps a condition that tells afterwards whether it has failed.
"""

from functools import cache

from attrs import frozen

from miniloglan.base.dialect import Dialect
from miniloglan.ir.layout import Kind

# Python compares numbers of one 30-bit digit much faster than larger ones.
_DIGIT = 2**30 - 1


@frozen(eq=False)
class Primitive:
    name: str
    result: Kind | None
    c: str
    python: str
    pure: bool = True
    c_fails: str = ""
    python_fails: str = ""
    stops: bool = False

    @cache  # noqa: B019 (primitives live for ever)
    def repeats(self, index: int) -> bool:
        """Whether an engine writes this argument more than once."""
        texts = self.c + self.c_fails, self.python + self.python_fails
        return any(text.count(f"{{{index}}}") > 1 for text in texts)


def _pure(name: str, result: Kind, c: str, python: str = "") -> Primitive:
    return Primitive(name, result, c, python or c)


def _routine(name: str, result: Kind | None, count: int) -> Primitive:
    """A routine of both run-time libraries. It fails by setting `trouble` to the number of a fault."""
    arguments = ", ".join(f"{{{index}}}" for index in range(count))
    text = "{t} = " * bool(result) + f"{name}({arguments})"
    return Primitive(name, result, text, text, False, "trouble", "state.trouble")


def _effect(name: str, c: str, python: str = "", stops: bool = False) -> Primitive:
    return Primitive(name, None, c, python or c, pure=False, stops=stops)


def _checked(name: str, c_fails: str, python: str, c: str = "") -> Primitive:
    fails = f"({{t}} > {_DIGIT} or {{t}} < -{_DIGIT}) and not -2**63 <= {{t}} < 2**63"
    return Primitive(name, "integer", c, f"{{t}} = {python}", False, c_fails, fails)


def _wrapped(name: str, c: str, python: str) -> Primitive:
    return _pure(name, "integer", c, f"(w if (w := {python}) < {_DIGIT} and w > -{_DIGIT} else wrap(w))")


def _single(name: str, c: str, python: str) -> Primitive:
    """Storing into an array of 32-bit reals is Python's fastest way to round."""
    return Primitive(name, "real", f"{{t}} = {c}", f"F[0] = {python}; {{t}} = F[0]", pure=False)


_RELATIONS = {"=": "==", "=/=": "!=", "<": "<", "<=": "<=", ">": ">", ">=": ">="}
_REAL_FUNCTIONS = {"sqrt": "__builtin_sqrt"} | {
    name: f"real_{name}" for name in "sin cos tan atan exp ln".split()
}
_QUOTIENT = "({0} // {1} if {0} >= 0 and {1} > 0 else quotient({0}, {1}))"
_SIGNS = {"+": "add", "-": "sub", "*": "mul"}

_SHARED = [
    *[_pure(name, "boolean", f"({{0}} {sign} {{1}})") for name, sign in _RELATIONS.items()],
    _pure("and", "boolean", "({0} && {1})", "({0} and {1})"),
    _pure("or", "boolean", "({0} || {1})", "({0} or {1})"),
    _pure("not", "boolean", "!{0}", "(not {0})"),
    _pure(
        "mod", "integer", "residue({0}, {1})", "({0} % {1} if {0} >= 0 and {1} > 0 else remainder({0}, {1}))"
    ),
    _pure("negate real", "real", "(-{0})"),
    _pure("abs real", "real", "(real)__builtin_fabs({0})", "abs({0})"),
    _pure("within", "boolean", "WITHIN({0}, {1}, {2})", "({1} <= {0} <= {2})"),
    # Arithmetic that is known to stay in range.
    _pure("plus", "integer", "({0} + {1})"),
    _pure("minus", "integer", "({0} - {1})"),
    # Records
    _pure("id", "integer", "{0}->id", "{0}[2]"),
    _pure("is none", "boolean", "!{0}->id", "(not {0}[2])"),
    _pure("is", "boolean", "({0} == {1})", "({0} is {1})"),
    _pure("same", "boolean", "same({0}, {1})", "({0} is {1} or not ({0}[2] or {1}[2]))"),
    _pure("is active", "boolean", "{0}->active", "({0}[1] is not None)"),
    _pure("DLS", "reference", "LINK({0})", "{0}[3]"),
    _pure("DLSP", "reference", "dlsp({0}, {1})"),
    _pure("nearest", "reference", "nearest({0}, {1})"),
    _pure("is cut", "boolean", "is_cut({0})"),
    _pure("is around", "boolean", "is_around({0}, {1})"),
    _pure("conforms", "boolean", "conforms({0}, {1})"),
    _pure("closure", "closure", "CLOSURE({0}, {1})", "({0}, {1})"),
    _pure("first", "integer", "ROUTINE_OF({0})", "{0}[0]"),
    _pure("second", "reference", "LINK_OF({0})", "{0}[1]"),
    _effect("bury", "{0}->id = 0", "{0}[2] = 0; del {0}[4:]"),
    _routine("destroy", None, 1),
    _pure("is copyable", "boolean", "is_copyable({0})"),
    _routine("duplicate", "reference", 1),
    # Arrays
    _routine("make_array", "reference", 3),
    _pure("offset", "offset", "OFFSET({0}, {1})", "({1} - {0}[0])"),
    _pure("is outside", "boolean", "({1} >= ARRAY({0})->length)", "({1} < 4 or {1} >= len({0}))"),
    _pure(
        "covers",
        "boolean",
        "covers({0}, {1}, {2}, {3})",
        "(3 < {1} + {3} - {0}[0] and {2} + {3} - {0}[0] < len({0}))",
    ),
    _routine("model_row", "reference", 3),
    _effect("rows change", "row_changes++", "state.surveyed.clear()"),
    _pure("lower", "integer", "(integer)ARRAY({0})->lower", "({0}[0] + 4)"),
    _pure("upper", "integer", "UPPER({0})", "({0}[0] + len({0}) - 1)"),
    _pure("array type", "integer", "ARRAY({0})->type", "{0}[3]"),
    # Limits and failure
    _pure("stack is full", "boolean", "STACK_IS_FULL", "(R[4] > state.stack_limit)"),
    _routine("open_reserve", None, 0),
    _routine("close_reserve", None, 0),
    _pure("trouble", "integer", "trouble", "state.trouble"),
    _effect("step", "STEP({0})", "step(R, {0})"),
    _effect("fail", "fail(trail, {0}, {1}, {2}, {3})", "fail(R, {0}, {1}, {2}, {3})", stops=True),
    _effect("fail index", "fail_index(trail, {0}, {1}, {2})", "fail_index(R, {0}, {1}, {2})", stops=True),
    _effect("endrun", "end_run()", stops=True),
    # The first argument of these is a file, or none for standard input and output.
    _routine("write_integer", None, 3),
    _routine("write_char", None, 2),
    _routine("write_string", None, 3),
]

_MINI = [
    *[
        _checked(s, f"__builtin_{name}_overflow({{0}}, {{1}}, &{{t}})", f"{{0}} {s} {{1}}")
        for s, name in _SIGNS.items()
    ],
    _checked("div", "{1} == -1 && {0} == LEAST", _QUOTIENT, "{t} = quotient({0}, {1})"),
    _checked("negate", "__builtin_sub_overflow((integer)0, {0}, &{t})", "-{0}"),
    _checked("abs", "{0} == LEAST", "abs({0})", "{t} = absolute({0})"),
    *[_pure(f"{sign} real", "real", f"({{0}} {sign} {{1}})") for sign in "+-*/"],
    *[
        _pure(name, "real", f"{c}({{0}})", f"real_function({name!r}, {{0}})")
        for name, c in _REAL_FUNCTIONS.items()
    ],
    _pure("real", "real", "(real){0}", "float({0})"),
    _pure("fits", "boolean", "({0} >= -0x1p63 && {0} < 0x1p63)", "(-2.0**63 <= {0} < 2.0**63)"),
    _pure("entier", "integer", "floor_of({0})", "floor({0})"),
    _routine("print_real", None, 1),
    _routine("scan_integer", "integer", 0),
    _routine("scan_real", "real", 0),
]

_LOGLAN82 = [
    *[_wrapped(s, f"{name.upper()}({{0}}, {{1}})", f"{{0}} {s} {{1}}") for s, name in _SIGNS.items()],
    _pure(
        "div",
        "integer",
        "quotient({0}, {1})",
        _QUOTIENT.replace("quotient({0}, {1})", "wrap(quotient({0}, {1}))"),
    ),
    _wrapped("negate", "SUB(0, {0})", "-{0}"),
    _wrapped("abs", "absolute({0})", "abs({0})"),
    *[_single(f"{sign} real", f"{{0}} {sign} {{1}}", f"{{0}} {sign} {{1}}") for sign in "+-*/"],
    *[
        _single(name, f"(real){c}({{0}})", f"real_function({name!r}, {{0}})")
        for name, c in _REAL_FUNCTIONS.items()
    ],
    _single("real", "(real){0}", "{0}"),
    _pure("cut", "integer", "cut({0})"),
    _pure("entier", "integer", "floor_of({0})", "(floor({0}) if -2.0**31 <= {0} < 2.0**31 else -0x80000000)"),
    _pure(
        "round",
        "integer",
        "floor_of({0} + 0.5)",
        "(floor({0} + 0.5) if -2.0**31 <= {0} < 2.0**31 else -0x80000000)",
    ),
    *[_pure(name, "integer", "(({0} > 0) - ({0} < 0))") for name in ("sign", "sign real")],
    _pure("imin", "integer", "({0} < {1} ? {0} : {1})", "({0} if {0} < {1} else {1})"),
    _pure("imax", "integer", "({0} > {1} ? {0} : {1})", "({0} if {0} > {1} else {1})"),
    _pure("inot", "integer", "(~{0})"),
    *[
        _pure(name, "integer", f"({{0}} {s} {{1}})")
        for name, s in (("iand", "&"), ("ior", "|"), ("xor", "^"))
    ],
    _pure("ishft", "integer", "shift({0}, {1})"),
    _routine("unpack", "reference", 1),
    _routine("next_random", "real", 0),
    _routine("seed_random", None, 0),
    _routine("clock_time", "integer", 0),
    _routine("memory_left", "integer", 0),
    _routine("run_command", "integer", 1),
    _routine("write_real", None, 4),
    _routine("read_integer", "integer", 1),
    _routine("read_real", "real", 1),
    _routine("read_char", "integer", 1),
    _routine("skip_line", None, 1),
    _routine("at_end", "boolean", 1),
    _routine("at_line_end", "boolean", 1),
    _routine("open_file", "reference", 2),
    _routine("flush_files", None, 0),
    _routine("reset_file", None, 1),
    _routine("rewrite_file", None, 1),
    _routine("unlink_file", None, 1),
    _routine("seek_file", None, 3),
    _routine("file_position", "integer", 1),
    _routine("put_integer", None, 3),
    _routine("put_real", None, 2),
    _routine("get_integer", "integer", 2),
    _routine("get_real", "real", 1),
    _routine("put_record", "integer", 3),
    _routine("get_record", "integer", 3),
]


@cache
def primitives(dialect: Dialect) -> dict[str, Primitive]:
    own = _LOGLAN82 if dialect.unchecked_arithmetic else _MINI
    return {primitive.name: primitive for primitive in _SHARED + own}
