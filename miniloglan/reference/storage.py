"""The reference interpreter's variables and arrays."""

from typing import Any

from attrs import define

from miniloglan.base.faults import Failed, Fault
from miniloglan.reference.kinds import ARRAY, ZEROS

_ELEMENT_BYTES = 8


class Cell:
    """A variable or an element. One of an array type starts as None."""

    __slots__ = ("type", "value")

    def __init__(self, type: str) -> None:
        self.type = type
        self.value: Any = ZEROS.get(type)

    def assign(self, value: Any) -> None:
        self.value = float(value) if self.type == "real" else value


@define
class Heap:
    free_bytes: int


class Array:
    """Its elements are made when they are first used, but count against the heap from the start."""

    __slots__ = ("_bytes", "_cells", "_element_type", "_heap", "lower", "upper")

    def __init__(self, type: str, lower: int, upper: int, heap: Heap) -> None:
        self.lower, self.upper = lower, upper
        self._element_type = type.removeprefix(ARRAY)
        self._cells: dict[int, Cell] = {}
        self._heap, self._bytes = heap, 0
        if upper < lower:
            raise Failed(Fault.BOUNDS, lower, upper)
        if (needed := (upper - lower + 1) * _ELEMENT_BYTES) > heap.free_bytes:
            raise Failed(Fault.HEAP)
        self._bytes = needed
        heap.free_bytes -= needed

    def __del__(self) -> None:
        self._heap.free_bytes += self._bytes

    def element(self, index: int) -> Cell:
        if index not in self._cells:
            if not self.lower <= index <= self.upper:
                raise Failed(Fault.INDEX, index, self.lower, self.upper)
            self._cells[index] = Cell(self._element_type)
        return self._cells[index]
