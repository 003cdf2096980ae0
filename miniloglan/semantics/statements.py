"""The rules for statements."""

from miniloglan.base.diagnostics import Label
from miniloglan.semantics import advice, standard, types
from miniloglan.semantics.analysis import Analysis, last_name
from miniloglan.semantics.expressions import Expressions
from miniloglan.semantics.modules import Module, Signal
from miniloglan.semantics.types import (
    BOOLEAN,
    CHAR,
    FILE,
    INTEGER,
    NUMBERS,
    REAL,
    STRING,
    UNKNOWN,
    Array,
    Type,
)
from miniloglan.syntax import tree

# How many of width and digits an item of `write` may have.
_FORMATS: dict[Type, int] = {INTEGER: 1, REAL: 2, STRING: 1, CHAR: 0, BOOLEAN: 0}
# The least and the most arguments of each command. Those that are not listed take none.
_ARGUMENT_COUNTS = {
    **dict.fromkeys(("print", "read"), (1, None)),
    **dict.fromkeys(("attach", "kill", "resume"), (1, 1)),
    **dict.fromkeys(("put", "get"), (2, None)),
    **dict.fromkeys(("putrec", "getrec"), (3, 3)),
    "readln": (0, None),
    "open": (2, 3),
}


def file_kind(node: tree.Expression) -> str | None:
    """The second argument of `open`."""
    word = node.key if isinstance(node, tree.Name) else None
    if isinstance(node, tree.TypeName) and isinstance(node.base, str) and not node.dimensions:
        word = "text" if node.base == "string" else node.base
    return word if word in standard.FILE_KINDS else None


def is_variable(analysis: Analysis, node: tree.Expression) -> bool:
    """Whether a checked expression could be given a value, as the count of `putrec` and `getrec` then is."""
    if meant := analysis.meaning(node):
        return types.kind_of(meant) in ("variable", "parameter")
    return isinstance(node, tree.Apply) and node not in analysis.calls


def is_main(analysis: Analysis, node: tree.Expression, user: Module) -> bool:
    """`main` is no value, but `attach` takes it."""
    return isinstance(node, tree.Name) and node.key == "main" and not analysis.binder.find(user, node)


class Statements(Expressions):
    """Checks the body of one module. A block in it is a module of its own, and is checked in its turn."""

    def statements(self, nodes: tuple[tree.Statement, ...], loops: int = 0) -> None:
        for node in nodes:
            self._statement(node, loops)
            if isinstance(node, tree.COMPOUND):
                self.statements(tree.statements_in(node), loops + isinstance(node, (tree.While, tree.For)))

    def _statement(self, node: tree.Statement, loops: int) -> None:
        match node:
            case tree.Assignment():
                places = [(self.place(target), target) for target in node.targets]
                type, span = self.value(node.value), node.value.span
                for wanted, target in reversed(places):
                    if type is not wanted:
                        self.expect_type(type, wanted, span, Label(target.span, f"this is {wanted}"))
                    type, span = wanted, target.span
            case tree.Call():
                self._call(node)
            case tree.NewStatement(new):
                self.value(new)
            case tree.If(condition) | tree.While(condition) if condition:
                self.expect(condition, BOOLEAN)
            case tree.For():
                if (type := self.place(node.variable)) not in (INTEGER, UNKNOWN):
                    self.error("`for` counts with an integer variable", node.variable.span, f"this is {type}")
                for bound in filter(None, (node.first, node.step, node.last)):
                    self.expect(bound, INTEGER)
            case tree.Case():
                self._case(node)
            case tree.Exit(count, repeat) if count + 2 * repeat > loops + 1:
                how_many = {0: "is no loop", 1: "is only 1 loop"}.get(loops, f"are only {loops} loops")
                self.error(f"there {how_many} around this place in its module", node.span)
            case tree.Dim(target, lower, upper):
                if not isinstance(type := self.place(target), Array) and type != UNKNOWN:
                    self.error(
                        "`array` needs a variable of an `arrayof` type", target.span, f"this is {type}"
                    )
                self.expect(lower, INTEGER)
                self.expect(upper, INTEGER)
            case tree.Write():
                self._write(node)
            case tree.Raise():
                self._raise(node)
            case tree.Command(word, names) if word in tree.MASK_WORDS:
                self._mask(word, names)
            case tree.MaskedReturn(enabled, disabled):
                self._mask("enable", enabled)
                self._mask("disable", disabled)
            case tree.Command():
                self._command(node)
            case tree.Module():
                block = self.analysis.modules[node]
                self.arguments(block.prefix, types.parameters_of(block), node.arguments, node.keyword)

    def _call(self, node: tree.Call) -> None:
        if self.is_standard(node.target):
            self.standard_call(node, node.target, node.arguments, "procedure")
            return
        name, callee = last_name(node.target), self.declaration(node.target)
        header = types.header_of(callee)
        if callee and header and header.kind == "procedure":
            self.call(node, callee, header, node.arguments)
            return
        if name is None:
            self.error("`call` needs the name of a procedure", node.target.span)
        elif callee:
            hint = "use its value in an expression" if header else advice.for_class(callee)
            self.analysis.wrong_kind(name, callee, "`call` needs a procedure", hint)
        self.skip(node.arguments)

    def _case(self, node: tree.Case) -> None:
        selector = self.value(node.selector)
        wanted = CHAR if selector == CHAR else INTEGER
        self.expect_type(selector, wanted, node.selector.span)
        seen: dict[object, tree.Expression] = {}
        for label in (label for branch in node.branches for label in branch.labels):
            type = self.value(label)
            if UNKNOWN not in (type, selector) and type != wanted:
                self.error(f"expected {wanted}, found {type}", label.span)
            elif type != UNKNOWN and (value := self.evaluate(label)) is not None:
                if value in seen:
                    self.error(
                        "this label comes twice", label.span, "", Label(seen[value].span, "first here")
                    )
                seen[value] = label

    def _write(self, node: tree.Write) -> None:
        for item in node.items:
            type = self.value(item.value)
            if type == FILE and item is node.items[0] and not item.formats:
                continue
            if type not in (*_FORMATS, UNKNOWN):
                self.error(
                    f"a value of type {type} cannot be written",
                    item.value.span,
                    help=advice.for_writing(type),
                )
            elif type != UNKNOWN and len(item.formats) > _FORMATS[type]:
                what = "digits after the point" if _FORMATS[type] else "width"
                self.error(f"a value of type {type} takes no {what}", item.formats[_FORMATS[type]].span)
            for format in item.formats:
                self.expect(format, INTEGER)

    def _raise(self, node: tree.Raise) -> None:
        signal = self.declaration(node.signal)
        if isinstance(signal, Signal) and signal.module:
            self.arguments(signal, signal.parameters, node.arguments, node.span)
            return
        if isinstance(signal, Signal):
            self.error("a system signal can be handled, but not raised", node.signal.span)
        elif signal:
            self.analysis.wrong_kind(node.signal, signal, "`raise` needs a signal")
        self.skip(node.arguments)

    def _mask(self, word: str, names: tuple[tree.Expression, ...]) -> None:
        for name in names:
            assert isinstance(name, tree.Name)
            routine = self.declaration(name)
            if routine and types.kind_of(routine) not in ("procedure", "function"):
                self.analysis.wrong_kind(name, routine, f"`{word}` needs a declared procedure or function")

    def _command(self, node: tree.Command) -> None:
        word, arguments = node.word, node.arguments
        least, most = _ARGUMENT_COUNTS.get(word, (0, 0))
        if len(arguments) < least or (most is not None and len(arguments) > most):
            count = "no" if most == 0 else least if least == most else f"{least} or {most or 'more'}"
            self.error(f"`{word}` takes {count} argument{'s' * (most != 1)}", node.span)
        elif word == "inner":
            self._inner(node)
        elif word in ("wind", "terminate"):
            if self._beyond_blocks().kind != "handler":
                self.error(f"`{word}` can stand only in a handler", node.span)
        elif word == "print":
            self._each_of(arguments, (*NUMBERS, BOOLEAN, STRING), "printed", places=False)
        elif word in ("read", "readln"):
            self._read(arguments)
        elif word == "kill":
            self.expect(arguments[0], types.REFERENCE)
        elif word == "attach" and not is_main(self.analysis, arguments[0], self.module):
            self.expect(arguments[0], types.COROUTINE)
        elif word == "resume":
            self.expect(arguments[0], types.PROCESS)
        elif word == "open":
            self._open(*arguments)
        elif word in ("put", "get"):
            self.expect(arguments[0], FILE)
            self._each_of(arguments[1:], (*NUMBERS, CHAR), "in a binary file", places=word == "get")
        elif word in ("putrec", "getrec"):
            self.expect(arguments[0], FILE)
            arrays = tuple(Array(base, 1) for base in (*NUMBERS, CHAR, BOOLEAN))
            self._each_of(arguments[1:2], arrays, "a record of a file", places=False)
            self.expect(arguments[2], INTEGER)

    def _each_of(
        self, nodes: tuple[tree.Expression, ...], allowed: tuple[Type, ...], use: str, places: bool
    ) -> None:
        for node in nodes:
            if (type := self.place(node) if places else self.value(node)) not in (*allowed, UNKNOWN):
                self.error(f"a value of type {type} cannot be {use}", node.span)

    def _read(self, arguments: tuple[tree.Expression, ...]) -> None:
        if arguments and self.dialect.has_objects:
            before = len(self.analysis.diagnostics)
            if self.value(arguments[0]) == FILE or len(self.analysis.diagnostics) > before:
                arguments = arguments[1:]  # or else it is checked again, as a variable
        self._each_of(arguments, (*NUMBERS, CHAR), "read", places=True)

    def _open(
        self, file: tree.Expression, kind: tree.Expression, name: tree.Expression | None = None
    ) -> None:
        if (type := self.place(file)) not in (FILE, UNKNOWN):
            self.error(f"expected file, found {type}", file.span)
        if not file_kind(kind):
            self.error(f"the kind of a file is one of {', '.join(standard.FILE_KINDS)}", kind.span)
        if name and self.value(name) != STRING:
            self.expect_type(self.analysis.types[name], standard.TEXT, name.span)

    def _beyond_blocks(self) -> Module:
        """The module whose main part this is."""
        return next(
            (module for module in self.module.outward() if module.kind != "block"), self.analysis.main
        )

    def _inner(self, node: tree.Command) -> None:
        owner = self._beyond_blocks() if self.dialect.inner_in_blocks else self.module
        if not owner.is_class:
            where = Label(owner.name.span, f"this is a {owner.kind}")
            self.error("`inner` can stand only in the body of a class", node.span, "", where)
        elif owner in self.analysis.inners:
            first, second = sorted((self.analysis.inners[owner][0], node), key=lambda each: each.span.start)
            message = f"`{owner.title}` has a second `inner`"
            self.error(
                message, second.span, "a class has at most one", Label(first.span, "the first is here")
            )
        else:
            self.analysis.inners[owner] = node, self.module
