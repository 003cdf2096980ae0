"""What crosses from one process to another crosses as a copy. `crossing.c` does the same natively."""

import copy
from typing import Any

from miniloglan.base.faults import Failed, Fault
from miniloglan.ir import layout
from miniloglan.ir.layout import FIRST_MODULE, REFERENCE_ARRAY
from miniloglan.rts.machine.state import DLD, DLS, FILE, FIRST_ELEMENT, ID, RA, Record, State, bytes_of

_EMPTY = {"real": 0.0, "boolean": False}


class Parcel:
    """The values of a request or an answer. Its objects keep their sharing and their cycles."""

    def __init__(self, state: State) -> None:
        self.state = state
        self.values: list[Any] = []
        self.trouble = 0
        self._twins: dict[int, Record] = {}
        # The copies whose static link is to be the receiver's record of some module.
        self._unlinked: list[tuple[Record, int]] = []

    def add_reference(self, reference: Record) -> None:
        pending: list[Record] = []
        try:
            self.values.append(self._twin(reference, pending))
            while pending:
                self._fill(pending.pop(), pending)
        except Failed as failure:
            self.trouble = failure.fault.number

    def _twin(self, original: Record, pending: list[Record]) -> Record:
        state, number = self.state, original[ID]
        if not number or state.is_process(original):
            return original
        if id(original) not in self._twins:
            shape = state.shapes.get(number)
            if number == FILE or (shape and (shape.is_coroutine or not shape.module.is_class)):
                raise Failed(Fault.CANNOT_CROSS)
            state.room -= bytes_of(len(original))
            twin = copy.copy(original)
            twin = self._twins[id(original)] = state.watch.crossed(twin) if state.watch else twin
            pending.append(twin)
        return self._twins[id(original)]

    def _fill(self, twin: Record, pending: list[Record]) -> None:
        if twin[ID] == REFERENCE_ARRAY:
            twin[FIRST_ELEMENT:] = [self._twin(each, pending) for each in twin[FIRST_ELEMENT:]]
        if twin[ID] < FIRST_MODULE:
            return
        record, link = self.state.shapes[twin[ID]].layout, twin[DLS]
        twin[RA] = twin[DLD] = None
        del twin[record.size :]
        for cell in record.all_cells:
            if cell.kind == "closure" or (
                cell.kind == "reference" and cell.layer not in layout.HIDDEN_LAYERS
            ):
                if cell.kind == "closure":
                    raise Failed(Fault.CANNOT_CROSS)
                twin[cell.address] = self._twin(twin[cell.address], pending)
        if self.state.is_process(link):
            raise Failed(Fault.CANNOT_CROSS)
        if link[ID] and self.state.shapes[link[ID]].surrounds_process:
            self._unlinked.append((twin, link[ID]))
        else:
            twin[DLS] = self._twin(link, pending)

    def opened(self, around: Record) -> list[Any]:
        """The values, the last first, for a receiver that has this record and those around it."""
        for twin, number in self._unlinked:
            twin[DLS] = around
            while twin[DLS][ID] not in (0, number):
                twin[DLS] = twin[DLS][DLS]
            self.trouble = self.trouble or Fault.CANNOT_CROSS.number * (not twin[DLS][ID])
        if self.state.watch and not self.trouble:
            for twin in self._twins.values():
                if twin[ID] >= FIRST_MODULE:
                    self.state.watch.linked(twin)
        return self.values[::-1]


def empty_record(state: State, number: int, link: Record) -> Record:
    """A process's own copy of a record around it."""
    shape = state.shapes[number]
    empty = {"reference": state.none, "closure": (0, state.none)} | _EMPTY
    made = [None, None, number, link, 0, *[empty.get(cell.kind, 0) for cell in shape.layout.all_cells]]
    return state.watch.made_empty(made) if state.watch else made
