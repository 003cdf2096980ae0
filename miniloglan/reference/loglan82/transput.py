"""The statements of input and output."""

import math
import struct
from itertools import islice
from typing import Any

from miniloglan.base import values
from miniloglan.base.dialect import Dialect
from miniloglan.base.faults import Failed, Fault
from miniloglan.reference.loglan82.designators import is_variable, type_of
from miniloglan.reference.loglan82.drawing import give_order
from miniloglan.reference.loglan82.expressions import integer_of, place_of, value_of
from miniloglan.reference.loglan82.objects import Array, Char, existing, zero_of
from miniloglan.reference.loglan82.processes import with_input
from miniloglan.reference.loglan82.standard import bytes_of, packed
from miniloglan.reference.loglan82.state import Evaluation, Here, at
from miniloglan.reference.loglan82.streams import File
from miniloglan.reference.loglan82.units import CHAR, FILE, INTEGER, REAL, Type
from miniloglan.syntax import tree

# How `struct` lays out a value in a file of its kind. In a direct file all but a real is an integer.
# What C's `printf` takes for a negative number of digits.
_DEFAULT_DIGITS = 6


def write(here: Here, node: tree.Write) -> Evaluation:
    process = here.run.process
    process.writes += 1
    try:
        yield from _write(here, node)
    finally:
        process.writes -= 1


def _write(here: Here, node: tree.Write) -> Evaluation:
    items, file = node.items, None
    has_file = bool(items) and type_of(items[0].value, here.text) == FILE
    if has_file:
        items, file = items[1:], (yield from value_of(here, items[0].value))

    def emit(data: bytes) -> None:
        if has_file:
            existing(file).write("text", data)
        else:
            here.run.output.write(data)

    for item in items:
        value, formats = (yield from value_of(here, item.value)), []
        for each in item.formats:
            formats.append((yield from integer_of(here, each)))
        at(item.span, emit, _shown(value, *formats))
    if node.line:
        at(node.span, emit, b"\n")


def _shown(value: Any, width: int | None = None, digits: int = 5) -> bytes:
    if isinstance(value, str):
        return bytes_of(value)[: None if width is None or width < 0 else width]
    if isinstance(value, Char):
        return bytes([value % 256])
    if isinstance(value, bool):
        return values.show(value).encode()
    if isinstance(value, int):
        text, width = str(value), 6 if width is None else width
    else:
        width, digits = (12, 4) if width is None else (width, digits)
        digits = _DEFAULT_DIGITS if digits < 0 else min(digits, values.MOST_DIGITS)
        text = "-nan" if math.isnan(value) else f"{value:.{digits}f}"
    return (text.rjust(width) if width >= 0 else text.ljust(-width)).encode()


def read(here: Here, node: tree.Command) -> Evaluation:
    run, targets, file = here.run, node.arguments, None
    has_file = bool(targets) and type_of(targets[0], here.text) == FILE
    if has_file:
        targets, file = targets[1:], (yield from value_of(here, targets[0]))
    elif run.screen:
        give_order(run, "pause", [])

    def take(wanted: Type | None) -> Any:
        text = existing(file).text() if has_file else run.input
        if wanted == INTEGER:
            return values.fit(text.integer(run.dialect.bits), run.dialect)
        if wanted == REAL:
            return text.real()
        if wanted != CHAR:
            return text.skip_line()
        if has_file and not text.peek():
            raise Failed(Fault.INPUT_OUTPUT)
        return Char((text.byte() or [-1])[0])

    for target in targets:
        place = yield from place_of(here, target)
        place.check()
        place.set((yield from with_input(here, target.span, take, place.declared_type)))
    if node.word == "readln":
        yield from with_input(here, node.span, take, None)


def open_file(here: Here, node: tree.Command) -> Evaluation:
    target, kind, *named = node.arguments
    place, name = (yield from place_of(here, target)), None
    if named:
        name = at(named[0].span, packed, (yield from value_of(here, named[0])))
    word = kind.key if isinstance(kind, tree.Name) else str(getattr(kind, "base", ""))
    at(node.span, here.run.heap.check)
    place.set(File("text" if word == "string" else word, name, here.run.heap))


def put(here: Here, node: tree.Command) -> Evaluation:
    file = yield from value_of(here, node.arguments[0])
    for item in node.arguments[1:]:
        at(item.span, _put, here.run.dialect, file, (yield from value_of(here, item)))


def _layout(dialect: Dialect, kind: str) -> str:
    return "<B" if kind == "char" else "<" + dialect.packing(kind == "real")


def _put(dialect: Dialect, file: File | None, value: Any) -> None:
    kind = {int: "integer", float: "real", Char: "char"}[type(value)]
    existing(file).write(kind, struct.pack(_layout(dialect, kind), value % 256 if kind == "char" else value))


def get(here: Here, node: tree.Command) -> Evaluation:
    file = yield from value_of(here, node.arguments[0])
    for target in node.arguments[1:]:
        place = yield from place_of(here, target)
        place.check()
        place.set(at(target.span, _get, here.run.dialect, file, place.declared_type.base))


def _get(dialect: Dialect, file: File | None, kind: str) -> Any:
    size = struct.calcsize(_layout(dialect, kind))
    if len(data := existing(file).read(kind, size)) < size:
        raise Failed(Fault.INPUT_OUTPUT)
    (value,) = struct.unpack(_layout(dialect, kind), data)
    return Char(value) if kind == "char" else value


def move_record(here: Here, node: tree.Command) -> Evaluation:
    """`putrec` and `getrec`. If the count is a variable, it is set to the bytes that were moved."""
    file_node, array_node, count_node = node.arguments
    file = yield from value_of(here, file_node)
    array = yield from value_of(here, array_node)
    if is_variable(count_node, here.text):
        place = yield from place_of(here, count_node)
        count = place.get()
    else:
        place, count = None, (yield from value_of(here, count_node))
    at(array_node.span, existing, array, Fault.NO_ARRAY)
    layout = _layout(here.run.dialect, "real" if array.element == REAL else "integer")
    count = max(0, min(here.run.integer(count), (array.upper - array.lower + 1) * struct.calcsize(layout)))
    moved = at(node.span, _put_record if node.word == "putrec" else _get_record, file, array, layout, count)
    if place:
        place.set(moved)


def _record(array: Array, layout: str, count: int) -> bytes:
    """The elements that hold the first `count` bytes."""
    elements = islice(array.elements(), math.ceil(count / struct.calcsize(layout)))
    return b"".join(struct.pack(layout, element) for element in elements)


def _put_record(file: File | None, array: Array, layout: str, count: int) -> int:
    existing(file).write("direct", _record(array, layout, count)[:count])
    return count


def _get_record(file: File | None, array: Array, layout: str, count: int) -> int:
    data = existing(file).read("direct", count)
    whole = data + _record(array, layout, len(data))[len(data) :]
    for index, (element,) in enumerate(struct.iter_unpack(layout, whole), array.lower):
        array.cells[index] = type(zero_of(array.element))(element)
    return len(data)
