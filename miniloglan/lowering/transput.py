"""Input, output and files."""

from collections.abc import Sequence

from miniloglan.base.faults import Fault
from miniloglan.base.source import Span
from miniloglan.ir.code import NO_OBJECT, Const, Expression, Statement
from miniloglan.lowering.coroutines import Coroutines
from miniloglan.semantics import standard, types
from miniloglan.semantics.statements import file_kind
from miniloglan.semantics.types import BOOLEAN, CHAR, FILE, INTEGER, REAL, STRING
from miniloglan.syntax import tree

# Standard input and output.
_CONSOLE = NO_OBJECT
_WHOLE, _NEW_LINE, _BLANK = Const(-1), Const(ord("\n")), Const(ord(" "))
_READERS: dict[types.Type, str] = {INTEGER: "read_integer", REAL: "read_real", CHAR: "read_char"}


class Transput(Coroutines):
    def file(self, node: tree.Expression) -> Expression:
        return self.pinned(self.value(node))

    def on_file(self, name: str, span: Span, file: Expression, *arguments: Expression) -> Expression:
        if file is _CONSOLE and name.startswith("write"):
            return self.do(name, file, *arguments)
        if file is not _CONSOLE:
            self.check(self.apply("is none", file), Fault.NO_OBJECT, span)
        return self.attempt(name, "syserror", span, file, *arguments)

    def _split(self, nodes: Sequence[tree.Expression]) -> tuple[Expression, int]:
        """The file that a list may begin with, and how many of the nodes that takes."""
        return (self.file(nodes[0]), 1) if nodes and self.analysis.types[nodes[0]] == FILE else (_CONSOLE, 0)

    def print(self, nodes: Sequence[tree.Expression]) -> None:
        found = [self.analysis.types[node] for node in nodes]
        for node, type, value in zip(nodes, found, self.values(nodes, found), strict=True):
            if type == REAL:
                self.do("print_real", value)
            else:
                self._write(_CONSOLE, value, type, [Const(0) if type == INTEGER else _WHOLE], node.span)
            self.do("write_char", _CONSOLE, _NEW_LINE if node is nodes[-1] else _BLANK)

    def write(self, node: tree.Write) -> None:
        file, taken = self._split([item.value for item in node.items])
        for item in node.items[taken:]:
            type = self.analysis.types[item.value]
            value, *formats = self.values([item.value, *item.formats], [type, *[INTEGER] * len(item.formats)])
            self._write(file, value, type, formats, item.span)
        if node.line:
            self.on_file("write_char", node.span, file, _NEW_LINE)

    def _write(
        self, file: Expression, value: Expression, type: types.Type, formats: list[Expression], span: Span
    ) -> None:
        if type == INTEGER:
            self.on_file("write_integer", span, file, value, *formats or [Const(6)])
        elif type == REAL:
            width, digits = [*formats, Const(5)][:2] if formats else (Const(12), Const(4))
            self.on_file("write_real", span, file, value, width, digits)
        elif type == CHAR:
            self.on_file("write_char", span, file, value)
        elif type == STRING:
            self.on_file("write_string", span, file, value, *formats or [_WHOLE])
        else:
            assert type == BOOLEAN
            with self.when(value) as choice:
                self._write(file, self.string("true"), STRING, [], span)
            with self.into(choice.otherwise):
                self._write(file, self.string("false"), STRING, [], span)

    def read(self, node: tree.Command) -> None:
        file, taken = self._split(node.arguments)
        for argument in node.arguments[taken:]:
            target = self.target(argument)
            place = target.locate()
            if self.dialect.has_objects:
                self.assign(place, self.on_file(_READERS[target.type], argument.span, file))
            else:
                self.assign(place, self.attempt(f"scan_{target.type}", "", argument.span))
        if node.word == "readln":
            self.on_file("skip_line", node.span, file)

    def open(self, node: tree.Command) -> None:
        """The name is a string's index or an array; a file without one is temporary."""
        target = self.target(node.arguments[0], pin=True)
        kind = Const(standard.FILE_KINDS.index(file_kind(node.arguments[1]) or ""))
        name: Expression = NO_OBJECT
        if len(node.arguments) > 2:
            name = self.value(given := node.arguments[2])
            if self.analysis.types[given] == STRING:
                name = self.attempt("unpack", "memerror", given.span, name)
            name = self.simple(self.converted(name, self.analysis.types[given], standard.TEXT, given.span))
            self.check(self.apply("is none", name), Fault.NO_ARRAY, given.span)
        self.store(target, self.attempt("open_file", "syserror", node.span, kind, name), FILE)

    def flush_files(self, span: Span) -> None:
        """Before the run ends. It is too late for a handler, but not to tell that something was lost."""
        if self.plan.survey.opens_files:
            with self.into(failure := list[Statement]()):
                self.stop(Fault.INPUT_OUTPUT, span)
            self.do("flush_files", failure=failure)

    def transfer_values(self, node: tree.Command) -> None:
        """`put` and `get`. A char goes as an integer, to a file of its own kind."""
        file = self.file(node.arguments[0])
        for argument in node.arguments[1:]:
            type = self.analysis.types[argument]
            kind = [] if type == REAL else [Const(standard.FILE_KINDS.index(str(type)))]
            name = f"{node.word}_{'real' if type == REAL else 'integer'}"
            if node.word == "put":
                self.on_file(name, argument.span, file, self.simple(self.value(argument)), *kind)
            else:
                place = self.target(argument).locate()
                self.assign(place, self.on_file(name, argument.span, file, *kind))

    def transfer_record(self, node: tree.Command) -> None:
        """`putrec` and `getrec`. A count that is a variable gets the number of bytes that were moved."""
        count_node = node.arguments[2]
        found = [FILE, self.analysis.types[node.arguments[1]], INTEGER]
        file, array, count = self.values(node.arguments, found)
        self.check(self.apply("is none", array), Fault.NO_ARRAY, node.arguments[1].span)
        moved = self.on_file(f"{node.word[:3]}_record", node.span, file, array, count)
        meant = self.analysis.meaning(count_node)
        if isinstance(count_node, tree.Name) and meant and types.kind_of(meant) in ("variable", "parameter"):
            self.store(self.target(count_node), moved, INTEGER)
