"""The values that a reference can have. Integers, reals, booleans and strings are Python's own."""

import gc
from collections.abc import Iterator
from typing import Any, NamedTuple
from weakref import WeakSet

from miniloglan.base.faults import Failed, Fault
from miniloglan.base.source import Span
from miniloglan.reference.loglan82.units import Type, Unit

# What things take of `--heap`. An object counts for more than its true size, so that a runaway program ends.
_OBJECT_BYTES, _COROUTINE_BYTES, _ELEMENT_BYTES = 2048, 8192, 8

# Work that may be suspended. It yields whenever another activation is to run: see `interpreter.py`.
Work = Iterator[None]


class Char(int):
    """Told from an integer only by `write` and `put`."""


_ZEROS: dict[Type, Any] = {
    Type("integer"): 0,
    Type("real"): 0.0,
    Type("boolean"): False,
    Type("char"): Char(0),
    Type("string"): "",
}


def zero_of(type: Type) -> Any:
    return _ZEROS.get(type)


class Heap:
    """Counts the bytes of what Python has not yet collected."""

    def __init__(self, size: int) -> None:
        self.free_bytes = size

    def check(self) -> None:
        for generation in range(3):  # the older, the dearer
            if self.free_bytes < 0:
                gc.collect(generation)
        if self.free_bytes < 0:
            raise Failed(Fault.HEAP)


class Referent:
    """An object, an array or a file. Its cells are made when they are first set."""

    # The process whose object this is.
    process: Any = None

    def __init__(self, heap: Heap, size: int = _OBJECT_BYTES) -> None:
        self.cells: dict[Any, Any] = {}
        self.is_dead = False
        self.heap, self.size = heap, size
        heap.free_bytes -= size

    def die(self) -> None:
        self.is_dead = True
        self.cells.clear()
        self.heap.free_bytes += self.size
        self.size = 0

    def __del__(self) -> None:
        self.heap.free_bytes += self.size


def living(reference: Any) -> Any:
    """A reference to what has died is none."""
    return None if reference is None or reference.is_dead else reference


def existing(reference: Any, fault: Fault = Fault.NO_OBJECT) -> Any:
    if living(reference) is None:
        raise Failed(fault)
    return reference


class Array(Referent):
    """No formal type is left in the type of its elements."""

    def __init__(self, element: Type, lower: int, upper: int, heap: Heap) -> None:
        super().__init__(heap, (upper - lower + 1) * _ELEMENT_BYTES)
        self.element, self.lower, self.upper = element, lower, upper
        heap.check()

    def elements(self) -> Iterator[Any]:
        zero = zero_of(self.element)
        return (self.cells.get(index, zero) for index in range(self.lower, self.upper + 1))


class Instance(Referent):
    """The object of a class, or of one run of a routine, block or handler.

    `around` has, for each layer, the object in which that layer's module was found. `link` is that of the
    last layer: the one static link.
    """

    def __init__(self, unit: Unit, link: "Instance | None", number: int, heap: Heap) -> None:
        super().__init__(heap, _COROUTINE_BYTES if unit.is_coroutine or unit.is_process else _OBJECT_BYTES)
        self.unit, self.link, self.number = unit, link, number
        self.around: dict[Unit, Instance | None] = {unit: link}
        self._nearest: dict[Unit, Instance] = {}
        # Whether something on its static chain has died, and the living objects whose link it is.
        self.is_cut = False
        self._inside: WeakSet[Instance] | None = None
        if link:
            self.is_cut = link.is_cut
            link._inside = link._inside or WeakSet()
            link._inside.add(self)
        # While its statements run: what is left of them, the next one last; and its place on its stack.
        self.agenda: list[Any] = []
        self.depth: int | None = None
        self.work: Work = iter(())
        # Where it last let another run.
        self.place: Span = unit.node.span
        # `wind` or `terminate` has ended it, and it is yet to learn that; the last wills that it then owes.
        self.is_doomed = False
        self.wills: list[Unit] | None = None
        # Of a handler.
        self.may_return = False
        # Of the program, and of a coroutine after its first `return`.
        self.coroutine: Coroutine | None = None

    def die(self) -> None:
        super().die()
        pending = [self]
        while pending:
            instance = pending.pop()
            instance.is_cut = True
            pending += instance._inside or ()
            instance._inside = None

    def outward(self, text: Unit, distance: int) -> "Instance":
        """The object of the module that lies `distance` modules around the layer `text`."""
        found = self
        for _ in range(distance):
            around = found.around[text]
            assert around and text.enclosing
            found, text = around, text.enclosing
        return found

    def nearest(self, layer: Unit) -> "Instance":
        """On the static chain. It is remembered, as recursive prefixing makes that as long as the stack."""
        found = self
        while layer not in found.around:
            assert found.link
            found = self._nearest[layer] = found._nearest.get(layer, found.link)
        return found

    def static_chain(self) -> Iterator["Instance"]:
        instance: Instance | None = self
        while instance:
            yield instance
            instance = instance.link


class Coroutine:
    """A chain of calls. Its head is first on the stack, which is empty once the head has ended."""

    def __init__(self, head: Instance) -> None:
        self.stack = [head]
        self.attacher: Instance | None = None
        head.coroutine, head.depth = self, 0


class Closure(NamedTuple):
    """A class or routine, with the object in which it was found."""

    unit: Unit
    around: Instance
