"""What the machine's code calls on: DLSP, arrays, the limits, and the report of a failure.

An array is `[lower bound - 4, None, ID, type, elements...]`. A dead record or array has ID 0 and no cells.
"""

import copy
import gc
import math
import sys
from array import array
from functools import partial
from typing import TYPE_CHECKING, Any, NoReturn

from miniloglan.base import values
from miniloglan.base.faults import Ending, Fault, RunError
from miniloglan.base.options import Options
from miniloglan.ir import layout
from miniloglan.ir.code import HIDDEN, Code
from miniloglan.ir.layout import BASIC_NUMBERS, DIMENSION, FIRST_MODULE, REFERENCE_ARRAY, VALUE_ARRAY
from miniloglan.semantics import types

if TYPE_CHECKING:
    from miniloglan.rts.machine.kernel import Kernel
    from miniloglan.rts.machine.watch import Watch

Record = list[Any]
RA, DLD, ID, DLS, LG = range(len(layout.LINKAGE))
# In an array or a file, the cells that follow ID.
TYPE, FIRST_ELEMENT = 3, 4
FILE = BASIC_NUMBERS[types.FILE]

# The heap is measured again after this many bytes, or as many as were reached the last time.
_BETWEEN_MEASURES = 64 << 20
_MOST_SURVEYED = 4
_EMPTY = {BASIC_NUMBERS[types.REAL]: 0.0, BASIC_NUMBERS[types.BOOLEAN]: False}


def bytes_of(cells: int) -> int:
    """About what Python spends on a record."""
    return 8 * cells + 128


class Ended(Exception):
    """The program has come to its end."""


class State:
    def __init__(self, code: Code, options: Options, watch: "Watch | None") -> None:
        self.code = code
        self.options = options
        self.watch = watch
        self.shapes = code.shapes
        self.none: Record = [0, None, 0, None]
        self.none[DLS] = self.none
        self.root: Record = [self.end_run, None, 0, self.none, 0]
        self.main: Record = watch.start(self) if watch else []
        self.kernel: Kernel | None = None
        self.trouble = 0
        # What the last fault of input or of a file adds to its message.
        self.detail = ""
        self.steps_left = math.inf if options.max_steps is None else options.max_steps
        self.stack_limit = options.stack
        self.room = min(options.heap, _BETWEEN_MEASURES)
        # What is left of the heap beyond `room`, and how often `memavail` has been asked.
        self.beyond_room, self.asked = options.heap - self.room, 0
        self.reserve = 0
        self.surveyed: dict[int, tuple[Record, Record]] = {}
        # The running record and its site, once the run has failed.
        self.last_place: tuple[Record, int] | None = None

    def names(self) -> dict[str, Any]:
        """The globals of the program's code."""
        own = "dlsp nearest is_cut is_around conforms destroy is_copyable duplicate make_array unpack"
        own += (
            " is_process covers model_row memory_left open_reserve close_reserve step fail fail_index end_run"
        )
        names = {name: getattr(self, name) for name in own.split()}
        names |= {name: getattr(values, name) for name in ("quotient", "remainder", "real_function")}
        dialect = self.code.dialect
        for function in values.wrap, values.cut, values.shift:
            names[function.__name__] = (
                function if dialect.bits == 32 else partial(function, bits=dialect.bits)
            )
        names |= {
            "state": self,
            "MAIN": self.main,
            "NONE": self.none,
            "F": array(dialect.packing(is_real=True), [0]),
            "LEAST": -dialect.largest_integer - 1,
            "floor": math.floor,
        }
        return names | (self.watch.names() if self.watch else {})

    # Static chains

    def dlsp(self, record: Record, layer: int) -> Record:
        """The static predecessor of a record, as its layer sees it. `pending` stands for the recursion."""
        pending = [(layer, 1)]
        while pending and record[ID]:
            layer, count = pending.pop()
            if count > 1:
                pending.append((self.shapes[layer].enclosing, count - 1))
            shape = self.shapes[record[ID]]
            if (further := shape.distances[self.shapes[layer].depth] - 1) > 0:
                pending.append((shape.enclosing, further))
            record = record[DLS]
            if self.watch:
                self.watch.followed(record)
        return record

    def nearest(self, record: Record, layer: int) -> Record:
        """Quasi-static scoping: the first record on the pseudo static chain that has this layer."""
        while record[ID] and not layer <= record[ID] <= self.shapes[layer].last_extension:
            record = record[DLS]
        return record

    def is_cut(self, record: Record) -> bool:
        while record[ID] and record is not self.main:
            record = record[DLS]
        return record is not self.main

    def is_around(self, outer: Record, record: Record) -> bool:
        while record[ID] and record is not outer:
            record = record[DLS]
        return bool(record[ID])

    # Objects and arrays

    def conforms(self, reference: Record, wanted: int) -> bool:
        number = reference[ID]
        if not number or not wanted:
            return True
        if wanted >= DIMENSION:
            found = reference[TYPE] if number <= REFERENCE_ARRAY else 0
            return bool(found == wanted if wanted % DIMENSION else found >= wanted + FILE)
        if wanted >= FIRST_MODULE:
            return bool(wanted <= number <= self.shapes[wanted].last_extension)
        if wanted == BASIC_NUMBERS[types.PROCESS]:
            return self.is_process(reference)
        return bool(number == FILE) if wanted == FILE else self._is_coroutine(reference)

    def is_process(self, reference: Record) -> bool:
        is_of_one = reference[ID] >= FIRST_MODULE and self.shapes[reference[ID]].module.is_process
        return bool(is_of_one and reference[layout.IDENTITY.address])

    def _is_coroutine(self, reference: Record) -> bool:
        return bool(reference[ID] >= FIRST_MODULE and self.shapes[reference[ID]].is_coroutine)

    def destroy(self, victim: Record) -> None:
        """A coroutine takes the calls in which it is suspended with it."""
        self.trouble = Fault.INPUT_OUTPUT.number if victim[ID] == FILE and not victim[TYPE].close() else 0
        record = victim[layout.TOP.address] if self._is_coroutine(victim) else self.none
        while record is not victim:
            record[ID], caller = 0, record[DLD]
            record[DLD], record = None, caller or victim
        victim[ID] = 0
        self.surveyed.clear()
        del victim[FIRST_ELEMENT:]

    def is_copyable(self, original: Record) -> bool:
        if self._is_coroutine(original) and original[layout.STATE.address] != layout.TERMINATED:
            return original[layout.TOP.address] is original
        return original[ID] != FILE and not self.is_process(original)

    def duplicate(self, original: Record) -> Record:
        if not original[ID] or self._lacks(bytes_of(len(original))):
            return self.none
        twin = copy.copy(original)
        if self._is_coroutine(original):
            for cell in layout.TOP, layout.SAVED_OWNER:
                if twin[cell.address] is original:
                    twin[cell.address] = twin
        return self.watch.copied(twin) if self.watch and original[ID] >= FIRST_MODULE else twin

    def make_array(self, type: int, lower: int, upper: int) -> Record:
        element, length = type - DIMENSION, upper - lower + 1
        if self._lacks(bytes_of(length)):
            return self.none
        holds_references = not 0 < element < FILE
        try:
            made: Record = [self.none if holds_references else _EMPTY.get(element, 0)] * (
                FIRST_ELEMENT + length
            )
        except MemoryError:
            self.trouble = Fault.HEAP.number
            return self.none
        made[:FIRST_ELEMENT] = (
            lower - FIRST_ELEMENT,
            None,
            REFERENCE_ARRAY if holds_references else VALUE_ARRAY,
            type,
        )
        return made

    def covers(self, array: Record, low: int, high: int, factor: int, shift: int) -> bool:
        start, end = array[0] + FIRST_ELEMENT, array[0] + len(array)
        return bool(start <= factor * low + shift < end and start <= factor * high + shift < end)

    def model_row(self, rows: Record, low: int, high: int) -> Record:
        """A row whose bounds all the rows of an array have, or none. For a loop over few it does not look."""
        if id(rows) not in self.surveyed:
            if high - low < (len(rows) - FIRST_ELEMENT) // layout.SURVEYED_SHARE or not rows[ID]:
                return self.none
            alike = len({(row[0], len(row)) for row in rows[FIRST_ELEMENT:]}) == 1
            if len(self.surveyed) > _MOST_SURVEYED:
                self.surveyed.clear()
            self.surveyed[id(rows)] = rows, rows[FIRST_ELEMENT] if alike else self.none
        return self.surveyed[id(rows)][1]

    def unpack(self, string: int) -> Record:
        text, self.trouble = self.code.strings[string], 0
        made = self.make_array(DIMENSION + BASIC_NUMBERS[types.CHAR], 1, len(text)) if text else self.none
        if made[ID]:
            made[FIRST_ELEMENT:] = text
        return made

    # Limits

    def _lacks(self, size: int) -> bool:
        self.room -= size
        self.trouble = Fault.HEAP.number if self.room < 0 and self.heap_is_full(size) else 0
        return bool(self.trouble)

    def heap_is_full(self, size: int) -> bool:
        """Python frees what is dropped; the limit is on what can still be reached."""
        on_heap, reached = self._measure()
        left = self.options.heap + self.reserve - on_heap - size
        self.room = max(0, min(left, max(reached, _BETWEEN_MEASURES)))
        self.beyond_room = max(0, left) - self.room
        return left < 0

    def memory_left(self) -> int:
        self.asked += 1
        if self.asked <= layout.EXACT_ANSWERS or self.asked.bit_count() == 1:
            self.heap_is_full(0)
        return min(max(0, self.beyond_room + self.room) // 4, self.code.dialect.largest_integer)

    def _measure(self) -> tuple[int, int]:
        if self.code.dialect.has_objects:
            gc.collect()
        pending: list[Any] = [self.main, *(self.kernel.roots() if self.kernel else ())]
        frame = sys._getframe()
        while frame.f_back:
            frame = frame.f_back
            if frame.f_code.co_filename == "<loglan>":
                pending += frame.f_locals.values()
        seen, on_heap, reached = set(), 0, 0
        while pending:
            if isinstance(item := pending.pop(), tuple):
                pending += item
            elif isinstance(item, list) and id(item) not in seen and item[ID]:
                seen.add(id(item))
                reached += (size := bytes_of(len(item)))
                if item[ID] < FIRST_MODULE or self.code.routines[item[ID]].on_heap:
                    on_heap += size
                if item[ID] != VALUE_ARRAY:
                    pending += item
        return on_heap, reached

    def open_reserve(self) -> None:
        self.trouble = Fault.HEAP.number if self.reserve else 0
        self.reserve = layout.RESERVE
        self.stack_limit = self.options.stack + self.reserve

    def close_reserve(self) -> None:
        self.reserve, self.stack_limit = 0, self.options.stack

    def step(self, record: Record, site: int) -> None:
        self.steps_left -= 1
        if self.steps_left < 0:
            self.fail(record, site, Fault.STEPS.number, 0, 0)
        if self.watch:
            self.watch.step(record, site)

    # Ends

    def end_run(self, _: Record | None = None) -> NoReturn:
        raise Ended

    def fail(self, record: Record, site: int, fault: int, *numbers: int) -> NoReturn:
        message = list(Fault)[fault - 1].template(self.code.dialect).format(*numbers)
        message += self.detail * (Fault.END_OF_INPUT.number <= fault <= Fault.CANNOT_OPEN.number)
        raise self.error_at(record, site, message, "run-time error")

    def error_at(self, record: Record, site: int, message: str, severity: Ending) -> RunError:
        self.last_place, sites = (record, site), [site]
        while record := record[DLD]:
            sites.append(site_of(record))
        chain = [self.code.sites[each] for each in sites if each != HIDDEN]
        place = chain[0].span if chain else self.shapes[self.code.main.number].module.name.span
        process = self.kernel and self.kernel.running
        notes = [f"in process {process.name}"] if self.kernel and process and process.number else []
        return RunError(message, place, chain, notes, severity)

    def fail_index(self, record: Record, site: int, indexed: Record, index: int) -> NoReturn:
        fault = Fault.INDEX if indexed[ID] else Fault.NO_ARRAY
        self.fail(
            record, site, fault.number, index, indexed[0] + FIRST_ELEMENT, indexed[0] + len(indexed) - 1
        )


def site_of(caller: Record) -> int:
    """Where a record waits, as for its call: RA is that site itself, or the piece that follows it."""
    address = caller[RA]
    return address if isinstance(address, int) else getattr(address, "site", HIDDEN)
