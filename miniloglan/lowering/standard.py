"""The standard functions and procedures."""

from functools import reduce

from miniloglan.base.faults import Fault
from miniloglan.base.source import Span
from miniloglan.ir.code import NO_OBJECT, Const, Expression
from miniloglan.lowering.survey import parts_of_call
from miniloglan.lowering.transput import Transput
from miniloglan.semantics import standard, types
from miniloglan.syntax import tree

_ON_FILES = {
    "eof": "at_end",
    "eoln": "at_line_end",
    "position": "file_position",
    **{name: f"{name}_file" for name in ("reset", "rewrite", "unlink", "seek")},
}
_UNFAILING = {"random": "next_random", "time": "clock_time", "memavail": "memory_left", "endrun": "endrun"}
_REAL_ZERO = Const(0.0, "real")


class Standard(Transput):
    def called(self, node: tree.Node) -> Expression:
        if isinstance(node, tree.New):
            return self.new(node)
        form = self.analysis.calls[node]
        if isinstance(form, types.Header):
            return self.routine_call(node, form)
        nodes = parts_of_call(node)[1]
        arguments = self.values(nodes, form.parameters)
        if form.name in _ON_FILES:
            file = self.copy(arguments[0]) if arguments else NO_OBJECT
            return self.on_file(_ON_FILES[form.name], node.span, file, *arguments[1:])
        if form.name == "endrun":
            self.flush_files(node.span)
        if form.name in _UNFAILING:
            return self.do(_UNFAILING[form.name])
        return self._computed(form, arguments, node.span)

    def _computed(self, form: standard.Standard, arguments: list[Expression], span: Span) -> Expression:
        name, first = form.name, arguments[0]
        if name in ("lower", "upper", "exec"):
            self.check(self.apply("is none", first), Fault.NO_ARRAY, span)
        match name:
            case "ord" | "chr":
                return first
            case "abs" | "sign" if first.kind == "real":
                return self.apply(f"{name} real", first)
            case "imin3" | "imax3":
                return reduce(lambda one, other: self.apply(name[:4], one, other), arguments)
            case "ranset":  # the original too takes no notice of the argument
                return self.do("seed_random")
            case "unpack":
                return self.attempt("unpack", "memerror", span, first)
            case "exec":
                return self.attempt("run_command", "logerror", span, first)
            case "copy":
                refused = self.negated(self.apply("is copyable", first))
                self.check(self.apply("or", self.is_in_use(first), refused), Fault.ILLEGAL_COPY, span)
                return self.attempt("duplicate", "memerror", span, first)
        if not self.dialect.unchecked_arithmetic:
            return self._within_domain(name, first, span)
        return self.checked(name, span, *arguments)

    def _within_domain(self, name: str, argument: Expression, span: Span) -> Expression:
        if name == "round":
            name, argument = "entier", self.copy(self.apply("+ real", argument, Const(0.5, "real")))
        if name == "entier":
            self.check(self.negated(self.apply("fits", argument)), Fault.NO_INTEGER, span)
        elif name == "sqrt":
            self.check(self.apply("<", argument, _REAL_ZERO), Fault.SQRT_DOMAIN, span)
        elif name == "ln":
            self.check(self.apply("<=", argument, _REAL_ZERO), Fault.LN_DOMAIN, span)
        return self.checked(name, span, argument)
