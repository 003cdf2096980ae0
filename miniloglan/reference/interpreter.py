"""The reference interpreter: it rewrites the program as control arrives (the report's 1.4 to 1.6).

To run a block, a `call` or a `new`, it takes the module's text, pastes its prefixes into it, and gives every
name that the result declares a fresh one. A formal's fresh name stands for its argument. The statements that
then run hold only fresh names, and one flat table says what each stands for.

Under static scoping the renaming goes through the whole text at once, so nothing can capture a name that is
pasted later. Under the other two it waits outside each nested module until that has had its prefixes pasted,
and so takes hold of their free names too: by declaration if the source was distinguished, else by spelling.
"""

import io
from collections.abc import Callable
from typing import Any, BinaryIO, NamedTuple

from attrs import define

from miniloglan.base import values
from miniloglan.base.dialect import MINI
from miniloglan.base.faults import Activation, Failed, Fault, RunError
from miniloglan.base.host import UNLIMITED, collector_paused, deep_recursion
from miniloglan.base.options import Options
from miniloglan.base.source import NOWHERE, Span
from miniloglan.reference.declarations import RESULT, Meaning, Scope, declared_in, formals, modules_in
from miniloglan.reference.kinds import Kinds, Misfit, constant, name_and_arguments, shape_of, type_text
from miniloglan.reference.pasting import paste, prefixes_of
from miniloglan.reference.renaming import DeepRenamer, Renamer, Renaming, Text, title
from miniloglan.reference.rewriting import Expressions, Statements
from miniloglan.reference.storage import Array, Cell, Heap
from miniloglan.syntax import tree

# What an activation takes of `--stack`, for Python's frames and each name and statement of the copied text.
# About four times the true size, so that a runaway recursion ends within seconds.
_ACTIVATION_BYTES = 8192
_NODE_BYTES = 1024


class Instance(NamedTuple):
    """One activation of a module. They are numbered in the order in which they begin."""

    module: str
    span: Span
    number: int


class Declared(NamedTuple):
    """The text of a module, and the renaming that waits outside it."""

    module: tree.Module
    waiting: Renaming


@define(eq=False)
class Local(Meaning):
    """A fresh name. Its value is a Cell, a Declared or a constant's value."""

    instance: Instance | None = None


# Is told of each use of a name, and of what it reached: nothing, if it is free or standard.
Observer = Callable[[tree.Name, Meaning | None], None]


@deep_recursion()
def interpret(
    program: tree.Program,
    options: Options,
    stdin: io.BufferedReader,
    stdout: BinaryIO,
    observer: Observer | None = None,
) -> None:
    """Runs a checked Mini-LOGLAN program under `options.scope`. Raises RunError."""
    interpreter = _Interpreter(Text(program, options.scope), options, stdin, stdout, observer)
    # Python's own calls take no C stack, so `--stack` alone bounds the recursion. The collector would walk
    # all those frames again and again, and find nothing.
    with deep_recursion(UNLIMITED), collector_paused():
        error = interpreter.run()
    if error:
        raise error


class _Stop(Exception):
    def __init__(self, span: Span, fault: Fault, *numbers: int, detail: str = "") -> None:
        self.span = span
        self.message = fault.template(MINI).format(*numbers) + detail


class _Interpreter:
    def __init__(
        self,
        text: Text,
        options: Options,
        stdin: io.BufferedReader,
        stdout: BinaryIO,
        observer: Observer | None,
    ) -> None:
        self.text, self.stdin, self.stdout, self.observer = text, stdin, stdout, observer
        self.scoping = options.scope
        self.names: Scope = {}
        self.kinds = Kinds(self.names)
        self.waiting: Renaming = {}
        # Where each running activation was entered.
        self.entries: list[Span] = []
        self.activations = 0
        self.line = 1  # of the input
        self.steps_left = -1 if options.max_steps is None else options.max_steps
        self.stack_left = options.stack
        self.heap = Heap(options.heap)

    def run(self) -> RunError | None:
        main = self.text.main
        try:
            self.activate(Declared(main, {}), [], main.span)
        except (_Stop, Misfit) as stop:
            cause = "under dynamic scoping, " if isinstance(stop, Misfit) else ""
            return RunError(cause + stop.message, stop.span, self.chain(stop.span))
        except MemoryError:
            self.names.clear()
            return RunError(Fault.STACK.template(MINI), self.entries[-1])
        finally:
            self.names.clear()
        return None

    def chain(self, place: Span) -> list[Activation]:
        modules = list(modules_in(self.text.main))[::-1]
        spans = [place, *[span for span in self.entries[:0:-1] if span is not NOWHERE]]
        lines = {span: Activation(title(_around(span, modules)), span) for span in set(spans)}
        return [lines[span] for span in spans]

    # Rewriting

    def activate(self, declared: Declared, arguments: list[Any], place: Span) -> Any:
        """Runs a module, and gives a function's result."""
        module, renaming, size = self.rewrite(declared)
        cost = _ACTIVATION_BYTES + _NODE_BYTES * size
        if cost > self.stack_left:
            raise _Stop(place, Fault.STACK)
        outer, self.waiting = self.waiting, {} if self.scoping == "static" else renaming
        keys, result = self.declare(module, renaming, arguments)
        self.stack_left -= cost
        self.entries.append(place)
        try:
            self.statements(module.body)
        except BaseException as error:
            error.__traceback__ = None  # it would keep every frame of a deep recursion
            raise
        self.entries.pop()
        self.stack_left += cost
        self.waiting = outer
        for key in keys:
            self.names.pop(key, None)
        return result and result.value

    def rewrite(self, declared: Declared) -> tuple[tree.Module, Renaming, int]:
        """The module without prefixes and with fresh names, the renaming that made it, and its size."""
        module, waiting = declared

        def find(name: tree.Name) -> Meaning | None:
            return self.meaning(tree.Name(waiting.get(name.key, name.text), span=name.span))

        for prefix in prefixes_of(declared.module, find):
            module = paste(prefix, module, self.text)
        renaming = {**waiting, **self.text.fresh_names(module)}
        renamer = DeepRenamer(renaming, self.text) if self.scoping == "static" else Renamer(renaming)
        return renamer.within(module), renaming, renamer.size + len(waiting) // 4

    def declare(
        self, module: tree.Module, renaming: Renaming, arguments: list[Any]
    ) -> tuple[list[str], Cell | None]:
        """Enters a module's names in the table. Gives their keys, and the cell of a function's result."""
        self.activations += 1
        instance = Instance(title(module), module.span, self.activations)
        given, keys, result = iter(arguments), [], None
        for name, node in declared_in(module):
            value: Any = None
            if isinstance(node, tree.Module):
                name = tree.Name(renaming.get(name.key, name.text), span=name.span)
                value = Declared(node, self.waiting)
            elif isinstance(node, tree.Group):
                is_formal = node.mode != RESULT and node in module.parameters
                value = next(given) if is_formal else Cell(type_text(node.type))
                result = value if node.mode == RESULT else result
            self.names[name.key] = Local(name, node, self.names, value, instance)
            keys.append(name.key)
        return keys, result

    def call(self, declared: Declared, nodes: Expressions, place: Span) -> Any:
        arguments = []
        for formal, node in zip(formals(declared.module), nodes, strict=True):
            arguments.append(self.argument(formal, node))
        return self.activate(declared, arguments, place)

    def argument(self, formal: tree.Group, node: tree.Expression) -> Cell | Declared:
        if isinstance(formal.type, tree.Header):
            routine = self.declared(node)
            if shape_of(routine.module) != shape_of(formal.type):
                raise _Stop(node.span, Fault.WRONG_HEADER)
            return routine
        if formal.mode == "output":
            return self.cell(node)
        copy = Cell(type_text(formal.type))
        copy.assign(self.value(node))
        return copy

    # Names

    def meaning(self, name: tree.Name) -> Meaning | None:
        found = self.names.get(name.key)
        if self.observer:
            self.observer(name, found)
        return found

    def declared(self, name: tree.Expression) -> Declared:
        assert isinstance(name, tree.Name)
        meaning = self.meaning(name)
        assert meaning and isinstance(meaning.value, Declared)
        return meaning.value

    def cell(self, node: tree.Expression) -> Cell:
        name, indices = name_and_arguments(node)
        meaning = self.meaning(name)
        assert meaning
        return self.element(meaning.value, indices, node)

    def element(self, cell: Cell, indices: Expressions, node: tree.Node) -> Cell:
        for index in indices:
            array, position = cell.value, self.value(index)
            if array is None:
                raise _Stop(node.span, Fault.NO_ARRAY)
            cell = _at(node.span, array.element, position)
        return cell

    # Statements

    def statements(self, nodes: Statements) -> None:
        for node in nodes:
            self.step(node)
            if self.scoping == "dynamic":
                self.check(node)
            self.statement(node)

    def step(self, node: tree.Statement) -> None:
        if node.span is not NOWHERE:
            if self.steps_left == 0:
                raise _Stop(node.span, Fault.STEPS)
            self.steps_left -= 1

    def check(self, node: tree.Statement) -> None:
        try:
            self.kinds.check(node)
        except Misfit:
            for name in _own_names(node):  # an observer wants to know what they reached
                self.meaning(name)
            raise

    def statement(self, node: tree.Statement) -> None:
        match node:
            case tree.Assignment():
                self.cell(node.targets[0]).assign(self.value(node.value))
            case tree.If():
                self.statements(node.then if self.value(node.condition) else node.otherwise)
            case tree.Command():
                self.command(node)
            case tree.Call():
                self.call(self.declared(node.target), node.arguments, node.span)
            case tree.Module():
                self.activate(Declared(node, self.waiting), [], node.span)
            case tree.NewStatement():
                self.activate(self.declared(node.new.name), [], node.span)
            case tree.While(condition=condition) if condition:
                while self.value(condition):
                    self.statements(node.body)
                    self.step(node)
            case tree.For():
                self.count(node)
            case tree.Dim():
                cell, lower, upper = self.cell(node.target), self.value(node.lower), self.value(node.upper)
                cell.value = _at(node.span, Array, cell.type, lower, upper, self.heap)

    def count(self, node: tree.For) -> None:
        cell, first, last = self.cell(node.variable), self.value(node.first), self.value(node.last)
        cell.value = first
        while cell.value >= last if node.downward else cell.value <= last:
            self.statements(node.body)
            self.step(node)
            cell.value = _at(node.variable.span, values.fit, cell.value + (-1 if node.downward else 1))

    def command(self, node: tree.Command) -> None:
        if node.word == "print":
            items = [values.show(self.value(item)) for item in node.arguments]
            self.stdout.write(" ".join(items).encode("utf-8", "surrogateescape") + b"\n")
        elif node.word == "read":
            for target in node.arguments:
                cell, word = self.cell(target), self.word()
                cell.value = _at(
                    target.span, values.number_from, word, cell.type == "real", lambda: self.line
                )
        elif node.word == "error":
            raise _Stop(node.span, Fault.ERROR_STATEMENT)

    def word(self) -> bytes:
        self.stdout.flush()  # a prompt
        found = bytearray()
        while (byte := self.stdin.peek(1)[:1]) and not (found and byte.isspace()):
            found += self.stdin.read(1).strip()
            self.line += byte == b"\n"
        return bytes(found)

    # Expressions

    def value(self, node: tree.Expression) -> Any:
        match node:
            case tree.Name():
                return self.named(node, (), node)
            case tree.Literal():
                return node.value
            case tree.Operation():
                return self.operation(node)
            case tree.Apply(target=tree.Name() as name):
                return self.named(name, node.arguments, node)
            case tree.Unary():
                return _at(node.span, values.unary, node.operator, self.value(node.operand))
        assert isinstance(node, tree.Parenthesized)
        return self.value(node.inner)

    def named(self, name: tree.Name, arguments: Expressions, node: tree.Node) -> Any:
        meaning = self.meaning(name)
        if meaning is None:
            return _at(node.span, _standard, name.key, self.value(arguments[0]))
        if isinstance(meaning.value, Cell):
            return self.element(meaning.value, arguments, node).value
        if isinstance(meaning.value, Declared):
            return self.call(meaning.value, arguments, node.span)
        return constant(meaning)

    def operation(self, node: tree.Operation) -> Any:
        value = self.value(node.operands[0])
        for symbol, operand in zip(node.operators, node.operands[1:], strict=True):
            if (symbol == "and" and not value) or (symbol == "or" and value):
                break
            try:
                value = values.binary(symbol, value, self.value(operand))
            except Failed as failure:
                raise _Stop(node.operands[0].span.to(operand.span), failure.fault) from None
        return value


def _at(place: Span, operation: Callable[..., Any], *operands: Any) -> Any:
    """Gives a failure of the operation its place."""
    try:
        return operation(*operands)
    except Failed as failure:
        raise _Stop(place, failure.fault, *failure.values, detail=failure.detail) from None


def _standard(function: str, argument: Any) -> Any:
    if function not in ("lower", "upper"):
        return values.standard(function, argument)
    if argument is None:
        raise Failed(Fault.NO_ARRAY)
    return argument.lower if function == "lower" else argument.upper


def _own_names(node: tree.Statement) -> list[tree.Name]:
    nested = tree.statements_in(node)
    parts = [node.new] if isinstance(node, tree.NewStatement) else tree.children(node)
    found = [each for part in parts if part not in nested for each in tree.walk(part)]
    return [name for name in found if isinstance(name, tree.Name)]


def _around(span: Span, innermost_first: list[tree.Module]) -> tree.Module:
    """The module in whose source text a place lies."""
    for module in innermost_first:
        if module.span.source is span.source and module.span.start < span.start < module.span.end:
            return module
    return innermost_first[-1]
