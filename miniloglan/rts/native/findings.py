"""What a native run writes down for a post-mortem. `remains.c` has the other end."""

import struct
from collections.abc import Mapping
from typing import Any

from miniloglan.ir import layout
from miniloglan.ir.code import Code
from miniloglan.ir.layout import DIMENSION, Kind
from miniloglan.rts.machine.inspection import Inspector
from miniloglan.rts.machine.state import DLS, FIRST_ELEMENT, ID, Record
from miniloglan.rts.native.entries import FOUND_ACTIVATION, FOUND_ARRAY, FOUND_CHAIN, FOUND_RECORD, entries
from miniloglan.rts.remains import Chain, Remains

_WORD = struct.Struct("q")
_ROUTINE_BITS = 0x7FFFF  # as in `runtime.h`


def remains(data: bytes, sites: Mapping[int, int], code: Code) -> Remains:
    """`sites` has the code's site for each number in the C."""
    memory, chains = _Memory(data, Inspector(code)), list[Chain]()
    for kind, words in entries(data, FOUND_CHAIN, FOUND_ACTIVATION):
        if kind == FOUND_CHAIN:
            chains.append(Chain(memory.at(words[0]), memory.at(words[1]), words[2], []))
        else:
            chains[-1].frames.append((memory.at(words[1]), sites[words[0]]))
    return Remains(chains, lambda record: memory.processes.get(id(record), 0))


class _Array(list[Any]):
    """It has only its first elements, but knows its length."""

    length = 0

    def __len__(self) -> int:
        return FIRST_ELEMENT + self.length


class _Memory:
    """The objects that the run has left, in the machine's form. Any other address is none."""

    def __init__(self, data: bytes, inspector: Inspector) -> None:
        self._inspector, self._dialect = inspector, inspector.code.dialect
        self._none: Record = [0, None, 0, None]
        found = sorted(entries(data, FOUND_ARRAY, FOUND_RECORD), key=lambda entry: len(entry[1]))
        fullest = {words[0]: (kind, words[1:]) for kind, words in found}
        self._objects = {at: _Array() if kind == FOUND_ARRAY else [] for at, (kind, _) in fullest.items()}
        self.processes: dict[int, int] = {}
        for address, (kind, words) in fullest.items():
            (self._fill_array if kind == FOUND_ARRAY else self._fill_record)(self._objects[address], *words)

    def at(self, address: int) -> Record:
        return self._objects.get(address, self._none)

    def _fill_array(self, array: Any, number: int, type: int, lower: int, length: int, *words: int) -> None:
        kind = layout.kind_of_type(self._inspector.type_of(type - DIMENSION))
        array += [lower - FIRST_ELEMENT, None, number, type, *[self._value(word, kind) for word in words]]
        array.length = length

    def _fill_record(self, record: Record, number: int, link: int, process: int, *words: int) -> None:
        shape = self._inspector.code.shapes.get(number)
        record += [None] * (shape.layout.size if shape else len(layout.LINKAGE))
        record[ID], record[DLS], self.processes[id(record)] = number, self.at(link), process
        cells = [
            each
            for layer in (shape.module.chain if shape else ())
            for each in self._inspector.addresses(layer).items()
        ]
        for (variable, address), word in zip(cells, words, strict=False):
            record[address] = self._value(word, layout.kind_of_type(variable.type))
            if layout.kind_of_variable(variable, self._dialect) == "address":
                record[address] = [record[address]], 0

    def _value(self, word: int, kind: Kind) -> Any:
        if kind == "reference":
            return self.at(word)
        if kind == "closure":
            return word & _ROUTINE_BITS, self._none
        letter = "?" if kind == "boolean" else self._dialect.packing(is_real=kind == "real")
        return struct.unpack_from(letter, _WORD.pack(word))[0]
