"""The state of a run, and a place in it: what a name reaches from there, and what a variable takes."""

import io
from collections.abc import Callable, Generator
from typing import TYPE_CHECKING, Any, BinaryIO, NamedTuple

from miniloglan.base import values
from miniloglan.base.data import would_wait
from miniloglan.base.dialect import Dialect
from miniloglan.base.faults import Failed, Fault
from miniloglan.base.options import Options
from miniloglan.base.source import Span
from miniloglan.reference.loglan82.objects import (
    Array,
    Closure,
    Coroutine,
    Heap,
    Instance,
    Referent,
    living,
    zero_of,
)
from miniloglan.reference.loglan82.scheduling import Process, Scheduler
from miniloglan.reference.loglan82.streams import File, NoInputYet, Text
from miniloglan.reference.loglan82.units import FILE, INTEGER, REAL, Binding, Declaration, Type, Unit
from miniloglan.syntax import tree

if TYPE_CHECKING:
    from miniloglan.screen.session import Screen

# Work that gives a value.
Evaluation = Generator[None, None, Any]
# Is told of each use of a declared name, and of the object that it reached.
Observer = Callable[[tree.Name | tree.This, Declaration, Instance], None]
# A formal type in a process's empty copy of a record.
_ANY = Type("any")


class Faulted(Exception):
    """A fault abandons the statement at hand, and then raises its signal."""

    def __init__(self, span: Span, failure: Failed) -> None:
        self.span, self.failure = span, failure


class Stopped(Exception):
    """The run ends: in an error that no handler takes, or at `endrun`."""

    def __init__(self, error: Faulted | None = None) -> None:
        self.error = error


def fault_at(span: Span, fault: Fault, *numbers: int) -> Faulted:
    return Faulted(span, Failed(fault, *numbers))


def at(span: Span, operation: Callable[..., Any], *operands: Any) -> Any:
    """Gives a failure of the operation its place."""
    try:
        return operation(*operands)
    except Failed as failure:
        raise Faulted(span, failure) from None


class Run:
    """All that changes while a program runs."""

    def __init__(
        self,
        program: tree.Program,
        options: Options,
        stdin: io.BufferedReader,
        stdout: BinaryIO,
        observer: Observer | None,
        execute: Callable[["Run", Instance], Evaluation],
    ) -> None:
        self.dialect: Dialect = program.dialect
        self.options, self.observer, self.execute = options, observer, execute
        self.input, self.output = Text(stdin, "standard input", self._prepare_to_read), stdout
        self._stdin = stdin
        self.heap = Heap(options.heap)
        self.steps_left = -1 if options.max_steps is None else options.max_steps
        self.seeds: list[int] = []
        self.screen: Screen | None = None
        self.instances = 1
        self.main = Instance(Unit(program.main, None), None, 1, self.heap)
        self.scheduler = Scheduler(Process(self.main, 0), options.schedule)

    @property
    def process(self) -> Process:
        return self.scheduler.current

    @property
    def running(self) -> Coroutine:
        return self.scheduler.current.running

    def is_foreign(self, referent: Referent) -> bool:
        """Only the object of a process can be seen from outside its memory."""
        return referent.process is not None and referent.process is not self.process

    def _prepare_to_read(self) -> None:
        self.output.flush()
        is_wanted = self.scheduler.others_have_work() or self.process.has_enabled_call()
        if is_wanted and would_wait(self._stdin):
            raise NoInputYet

    def instance_of(self, closure: Closure) -> Instance:
        """Each prefix is sought from where the module that names it was found."""
        self.instances += 1
        layer, around = closure
        made = Instance(layer, around, self.instances, self.heap)
        while layer.prefix:
            assert layer.enclosing
            around = around.outward(layer.enclosing, layer.prefix.distance)
            layer = layer.prefix.declaration.unit
            made.around[layer] = around
        return made

    def integer(self, number: Any) -> int:
        return values.cut(number, self.dialect.bits) if type(number) is float else int(number)

    def real(self, number: Any) -> float:
        return float(values.fit(float(number), self.dialect))

    def converted(self, value: Any, wanted: Type) -> Any:
        """The value as a variable holds it, whose type is no formal one."""
        if wanted == INTEGER:
            return self.integer(value)
        if wanted == REAL:
            return self.real(value)
        if isinstance(value, Instance | Array | File) and living(value) and not is_of_type(value, wanted):
            raise Failed(Fault.WRONG_TYPE)
        return value


def is_of_type(referent: Instance | Array | File, wanted: Type) -> bool:
    if wanted.base == _ANY.base:
        return not wanted.dimensions or isinstance(referent, Array)
    if isinstance(referent, Array):
        return referent.element == wanted.element
    if isinstance(referent, File):
        return wanted == FILE
    if wanted.dimensions:
        return False
    if wanted.base == "coroutine":
        return not referent.unit.is_process and any(layer.kind == "coroutine" for layer in referent.around)
    return referent.unit.is_process if wanted.base == "process" else wanted.base in referent.around


class Here(NamedTuple):
    """The text of one layer of one object."""

    run: Run
    instance: Instance
    text: Unit

    def holder(self, layer: Unit, distance: int) -> Instance:
        """The object that has `layer`, which was found that far outward. Only here do the scopings differ."""
        if self.run.options.scope == "static":
            return self.instance.outward(self.text, distance)
        return self.instance.nearest(layer)

    def reach(self, name: tree.Name, binding: Binding) -> Instance:
        found = self.holder(binding.declaration.layer, binding.distance)
        if self.run.observer:
            self.run.observer(name, binding.declaration, found)
        return found

    def this(self, node: tree.This) -> Instance:
        binding = self.text.binding(node.name)
        assert binding
        wanted, unit, distance = binding.declaration.unit, self.text, 0
        while wanted not in unit.layers:
            assert unit.enclosing
            unit, distance = unit.enclosing, distance + 1
        found = self.holder(wanted, distance)
        if self.run.observer:
            self.run.observer(node, binding.declaration, found)
        return found

    def actual(self, declared: Type) -> Type:
        """A type of this text, with its argument in the place of a formal type."""
        formal = declared.base
        if not isinstance(formal, Declaration):
            return declared
        binding = self.text.binding(formal.name)
        assert binding
        holder = self.reach(formal.name, binding)
        if holder is not self.instance and self.instance.is_cut:
            raise Failed(Fault.TYPE_MISSING)
        base, dimensions = holder.cells.get(formal, _ANY)
        return Type(base, dimensions + declared.dimensions)


class Place(NamedTuple):
    """A variable of an object, or an element of an array. It is checked anew at each use."""

    run: Run
    holder: Any
    key: Declaration | int
    span: Span

    def check(self) -> None:
        if living(self.holder) is None:
            raise fault_at(self.span, Fault.NO_ARRAY if isinstance(self.key, int) else Fault.NO_OBJECT)
        if self.holder.process and self.run.is_foreign(self.holder):
            raise fault_at(self.span, Fault.FOREIGN_VARIABLE)
        if isinstance(self.key, int) and not self.holder.lower <= self.key <= self.holder.upper:
            raise fault_at(self.span, Fault.INDEX, self.key, self.holder.lower, self.holder.upper)

    @property
    def declared_type(self) -> Type:
        found: Type = self.holder.element if isinstance(self.key, int) else self.key.type
        return found

    def actual_type(self) -> Type:
        if isinstance(self.key, int):
            return self.declared_type
        return Here(self.run, self.holder, self.key.layer).actual(self.key.type)

    def get(self) -> Any:
        self.check()
        cells = self.holder.cells
        return cells[self.key] if self.key in cells else zero_of(self.declared_type)

    def set(self, value: Any) -> Any:
        """Gives the value as it was stored."""
        self.check()
        if value is None or getattr(value, "is_dead", False):
            value = None
        else:
            value = at(self.span, self.run.converted, value, at(self.span, self.actual_type))
        self.holder.cells[self.key] = value
        return value
