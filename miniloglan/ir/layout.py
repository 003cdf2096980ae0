"""Activation records (the report's 2.3): the linkage, and then the cells of each layer in turn.

A prefix's cells are at the same relative addresses in every record that it is a layer of.
"""

from typing import Literal

from attrs import Factory, define, frozen

from miniloglan.base.dialect import Dialect
from miniloglan.semantics import types
from miniloglan.semantics.modules import Variable

# A char is its code, a string its number among the literals, and a formal type its number: integers all.
# A closure is a routine's number with a static link. An offset is an index less the lower bound.
Kind = Literal["integer", "real", "boolean", "reference", "closure", "address", "offset"]

# Return address, dynamic link, module number, static link, and length.
LINKAGE = ("RA", "DLD", "ID", "DLS", "LG")

# The numbers of types. As the ID of a reference, 0 is none or dead, and arrays have one of two.
BASIC_NUMBERS = {
    type: number
    for number, type in enumerate(
        (
            types.INTEGER,
            types.REAL,
            types.BOOLEAN,
            types.STRING,
            types.CHAR,
            types.FILE,
            types.COROUTINE,
            types.PROCESS,
        ),
        1,
    )
}
VALUE_ARRAY, REFERENCE_ARRAY = 1, 2
FIRST_MODULE = 9
# Each `arrayof` adds this to a type's number. Number 0 stands for any reference.
DIMENSION = 1 << 20

# The rows of an array are compared only for a loop over at least one in so many of them.
SURVEYED_SHARE = 4

# `memavail` collects the first so many times that it is asked, and then at each power of two.
EXACT_ANSWERS = 64

# So many bytes past either limit of memory are kept for a handler of MEMORY OVERFLOW.
RESERVE = 1 << 20


@frozen(eq=False)
class Cell:
    """The source names a `shared` one in another text than its own, which need not be one that runs."""

    layer: "Layout"
    name: str
    kind: Kind
    address: int
    shared: bool


@define(eq=False, repr=False)
class Layout:
    """One layer. `size` counts the cells up to its end, with the linkage."""

    name: str
    prefix: "Layout | None"
    cells: list[Cell] = Factory(list)
    size: int = Factory(lambda self: self.prefix.size if self.prefix else len(LINKAGE), takes_self=True)

    def add(self, name: str, kind: Kind, shared: bool = True) -> Cell:
        self.cells.append(Cell(self, name, kind, self.size, shared))
        self.size += 1
        return self.cells[-1]

    @property
    def all_cells(self) -> list[Cell]:
        return [*(self.prefix.all_cells if self.prefix else ()), *self.cells]


# Hidden layers, before the first of a chain that may have handlers, or be a coroutine or a process.
OWNER = Layout("Owner", None)
OUTER_OWNER = OWNER.add("outer_owner", "reference")

COROUTINE = Layout("Coroutine", OWNER)
TOP = COROUTINE.add("top", "reference")
ATTACHER = COROUTINE.add("attacher", "reference")
SAVED_OWNER = COROUTINE.add("saved_owner", "reference")
STATE = COROUTINE.add("state", "integer")
GENERATING, READY, TERMINATED = range(3)

# The cell has what the kernel knows of the process, and is empty in any other object.
PROCESS = Layout("ProcessLayer", COROUTINE)
IDENTITY = PROCESS.add("identity", "address")
# Requests that the kernel answers itself.
RESUME, KILL = -1, -2
# The primitives that may have to wait for standard input. The first so many skip blanks.
READERS = ("read_integer", "read_real", "read_char", "skip_line", "at_end", "at_line_end")
NUMBER_READERS = 2

# The main program's hidden layer, where it has coroutines, processes or handlers.
PROGRAM = Layout("Control", COROUTINE)
RUNNING = PROGRAM.add("running", "reference")
NEAREST_OWNER = PROGRAM.add("nearest_owner", "reference")
UNWOUND_TO = PROGRAM.add("unwound_to", "reference")
UNWINDING = PROGRAM.add("unwinding", "integer")
# Set by a routine that has gone back at once, because an argument was not of its parameter's type.
REFUSED = PROGRAM.add("refused", "boolean")
WIND, TERMINATE = 1, 2

HIDDEN_LAYERS = (OWNER, COROUTINE, PROCESS, PROGRAM)


def kind_of_type(type: types.Type) -> Kind:
    if isinstance(type, types.Header):
        return "closure"
    if types.is_reference(type):
        return "reference"
    return "real" if type == types.REAL else "boolean" if type == types.BOOLEAN else "integer"


def kind_of_variable(variable: Variable, dialect: Dialect) -> Kind:
    by_address = variable.mode != "input" and not dialect.copies_parameters
    return "address" if by_address else kind_of_type(variable.type)
