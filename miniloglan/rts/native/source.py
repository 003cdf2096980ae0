"""The C texts: of a program, of the run-time library, and of both as one file."""

from pathlib import Path

from attrs import frozen

from miniloglan.base import faults, limits, values
from miniloglan.base.faults import Fault
from miniloglan.base.host import collector_paused
from miniloglan.base.orders import order_number
from miniloglan.ir import code, layout
from miniloglan.ir.code import Code, Mode
from miniloglan.ir.layout import HIDDEN_LAYERS
from miniloglan.rts import remains
from miniloglan.rts.native import entries, tables
from miniloglan.rts.native.effort import Effort
from miniloglan.rts.native.names import (
    structure,
    structure_names,
)
from miniloglan.rts.native.pieces import Functions, Piece
from miniloglan.semantics.standard import FILE_KINDS

_LIBRARY = Path(__file__).with_name("library")
_PARTS = "library.h heap.c stacks.c objects.c output.c input.c files.c system.c report.c".split()
_FROM_LAYOUT = """VALUE_ARRAY REFERENCE_ARRAY FIRST_MODULE DIMENSION RESERVE TERMINATED EXACT_ANSWERS
    SURVEYED_SHARE RESUME KILL NUMBER_READERS""".split()
_FROM_REMAINS = "ELEMENTS_LEFT MOST_AROUND MOST_PROCESSES_LEFT DEPTH_LEFT".split()
_FROM_TABLES = "IS_REFERENCE IS_ADDRESS".split()
_FROM_ENTRIES = "FOUND_SAMPLE FOUND_CHAIN FOUND_ACTIVATION FOUND_RECORD FOUND_ARRAY".split()
_TYPES = {
    32: "typedef int integer; typedef unsigned natural; typedef float real;",
    64: "typedef wide integer; typedef offset natural; typedef double real;",
}


@frozen
class Sources:
    """The `pieces` are compiled one by one, and then linked with `last`, which for a short program is all.

    `sites` has the code's site for each number by which the C knows one.
    """

    library: str
    pieces: list[Piece]
    last: Piece
    sites: dict[int, int]


@collector_paused()
def sources(program: Code) -> Sources:
    functions, heading = Functions(program), _heading(program)
    pieces = [Piece(heading + each.text, each.effort) for each in functions.pieces()]
    last = (
        heading + ("" if pieces else functions.whole()) + tables.tables(functions.unit, is_whole=not pieces)
    )
    return Sources(
        _shared(program.mode) + _library(program),
        pieces,
        Piece(last, Effort.NONE if pieces else Effort.MOST),
        functions.unit.sites,
    )


def whole_source(program: Code) -> str:
    advice = "/* Made by `loglan compile`. Build it with: cc -O2 -ffp-contract=off -pthread FILE.c -lm */\n\n"
    functions = Functions(program)
    return (
        advice
        + _heading(program)
        + functions.whole()
        + tables.tables(functions.unit, is_whole=True)
        + _library(program)
    )


def _heading(program: Code) -> str:
    bits = program.dialect.bits
    main = "current_main" if program.has_processes else "((reference)&main_record)"
    definitions = f"#define LEAST (-__INT{bits}_MAX__ - 1)\n#define MAIN {main}\n"
    return f"{_shared(program.mode)}{_TYPES[bits]}\n{definitions}{_read('program.h')}"


def _read(name: str) -> str:
    return (_LIBRARY / name).read_text("utf-8") + "\n"


def _library(program: Code) -> str:
    processes = ["processes.h", "crossing.c", "processes.c"] if program.has_processes else ["no_processes.c"]
    nodes = "nodes.c" if program.mode.on_nodes else "one_node.c"
    watching = [*["remains.c"] * program.mode.keeps_records, "interrupt.c"]
    return "".join(map(_read, [*_PARTS, *processes, nodes, *watching, "control.c", "screen.c"]))


def _shared(mode: Mode) -> str:
    """The numbers that both engines use are written once, in Python."""
    numbers = {
        **{f"FAULT_{fault.name}": fault.number for fault in Fault},
        **{f"TYPE_{type.name.upper()}": number for type, number in layout.BASIC_NUMBERS.items()},
        **{f"KIND_{kind.upper()}": number for number, kind in enumerate(FILE_KINDS)},
        **{name: getattr(layout, name) for name in _FROM_LAYOUT},
        **{name: getattr(remains, name) for name in _FROM_REMAINS},
        **{name: getattr(tables, name) for name in _FROM_TABLES},
        **{name: getattr(entries, name) for name in _FROM_ENTRIES},
        "KEEPS_RECORDS": int(mode.keeps_records),
        "ORDER_ECHO": order_number("echo"),
        "MOST_WAITING_SHOWN": faults.MOST_WAITING_SHOWN,
        "HIDDEN": code.HIDDEN,
        "INNERMOST_SHOWN": faults.INNERMOST_SHOWN,
        "OUTERMOST_SHOWN": faults.OUTERMOST_SHOWN,
        "LONGEST_NAME_SHOWN": faults.LONGEST_NAME_SHOWN,
        "LONGEST_QUOTED": values.LONGEST_QUOTED,
        "MOST_DIGITS": values.MOST_DIGITS,
        "DEFAULT_STACK": limits.STACK_BYTES,
        "DEFAULT_HEAP": limits.HEAP_BYTES,
    }
    definitions = "".join(f"#define {name} {number}\n" for name, number in numbers.items())
    hidden = "".join(structure(layer, structure_names()) + "\n" for layer in HIDDEN_LAYERS)
    return f"{definitions}\n{_read('runtime.h')}{hidden}\n{_read('switching.h')}{_read('kernel.h')}\n"
