"""The machine in slow motion: a real display, loaded as each of the report's three run-time systems does it.

Code that is lowered to be observed reads `D[n]`, and tells a Watch of each entry, exit and step. A subclass
can listen to `entered`, `left`, `loaded`, `followed` and `step`.

- `dlsp` (the report's 2.5): a record has one static link, and DLSP finds each level from the one before.
- `reload` (2.5): one static link too, but the display of every record on the pseudo static chain is rebuilt.
- `long` (2.3): a record keeps the link of every level.
"""

from collections import Counter
from typing import TYPE_CHECKING, Any, TextIO

from miniloglan.base.diagnostics import visible
from miniloglan.base.options import Options
from miniloglan.ir.code import Routine
from miniloglan.ir.layout import LINKAGE
from miniloglan.program import Program
from miniloglan.rts.machine.state import DLD, DLS, ID, Record, State
from miniloglan.semantics.modules import Module

if TYPE_CHECKING:
    from miniloglan.rts.machine.kernel import Process, Request


class Watched(list[Any]):
    """A record with what a reader wants to know of it. `serial` counts records from 1, in order of entry.

    It takes the cells from `address` up to `end`: these are MDL and FSL while it is on top of its stack.
    """

    __slots__ = ("address", "end", "links", "routine", "serial")
    routine: Routine
    serial: int
    address: int
    end: int
    links: "list[Watched]"

    @property
    def module(self) -> Module:
        assert self.routine.module
        return self.routine.module

    def __str__(self) -> str:
        return visible(f"{self.routine.name}#{self.serial}")


class Watch:
    def __init__(self, program: Program, options: Options, log: TextIO | None = None) -> None:
        self.program = program
        self.options = options
        self.log = log if options.trace else None
        self.display: dict[int, Watched] = {}
        self.totals: Counter[str] = Counter()
        self._levels: dict[tuple[Module, Module], tuple[int, ...]] = {}

    def start(self, state: State) -> Record:
        """Gives the main record."""
        self.state = state
        self.layers = {shape.module: number for number, shape in state.code.shapes.items()}
        return Watched()

    def names(self) -> dict[str, Any]:
        return {"watch": self, "D": self.display, "Watched": Watched, "dlsp": self.dlsp}

    # What the code calls

    def enter(self, record: Watched) -> None:
        caller, routine = record[DLD], self.state.code.routines[record[ID]]
        self.totals["records"] += 1
        record.routine, record.serial = routine, self.totals["records"]
        record.address = getattr(caller, "end", 0)
        cells = routine.layout.size if routine.layout else len(LINKAGE)
        if self.options.linkage == "long" and routine.layout:
            record.links = [*self._seen_by(record, getattr(record[DLS], "links", [])), record]
            cells += record.module.level - 1
        record.end = record.address + cells
        self.totals["cells"] += cells
        self.totals["most cells on a stack"] = max(self.totals["most cells on a stack"], record.end)
        self.entered(record)
        if routine.layout and self._is_simple(record, caller):
            self._set(self.program.numbers[record.module][-1], record)
        else:
            self._load(record)

    def leave(self, record: Watched) -> None:
        self.left(record)
        if isinstance(record[DLD], Watched):
            self._load(record[DLD])

    def resume(self, record: Watched) -> Watched:
        self._trace(f"resume {record}")
        self._load(record)
        return record

    def dlsp(self, record: Record, layer: int) -> Record:
        """Every walk starts here, so a subclass can tell which one a link is `followed` for."""
        return self.state.dlsp(record, layer)

    def copied(self, twin: Any) -> Record:
        self.totals["records"] += 1
        twin.serial = self.totals["records"]
        if self.options.linkage == "long":
            twin.links = [*twin.links[:-1], twin]
        made: Record = twin
        return made

    def made_empty(self, cells: Record) -> Record:
        """A new process's own copy of a record around it."""
        record = Watched(cells)
        record.routine, record.address, record.end = self.state.code.routines[record[ID]], 0, 0
        if self.options.linkage == "long":
            record.links = [*self._seen_by(record, record[DLS].links), record]
        return self.copied(record)

    def switched(self, process: "Process") -> None:
        """This process runs from now on."""
        assert isinstance(process.main, Watched)
        self.display[1 if self.options.scope == "static" else self.layers[process.main.module]] = process.main

    # What a subclass can listen to

    def requested(self, request: "Request") -> None:
        """Its sender begins to wait: for an alien call, or for the making of its receiver."""

    def serving(self, request: "Request") -> None:
        """Its receiver is about to run it."""

    def answered(self, request: "Request") -> None:
        """Its sender can go on."""

    def entered(self, record: Watched) -> None:
        if self.log:
            link = f", static link {record[DLS]}" if isinstance(record[DLS], Watched) else ""
            self._trace(f"enter {record}: MDL {record.address}, FSL {record.end}{link}")

    def left(self, record: Watched) -> None:
        if self.log:
            self._trace(f"exit {record}")

    def loaded(self, register: int, record: Watched) -> None:
        if self.log:
            self._trace(f"  D[{register}] := {record}")

    def followed(self, link: Record) -> None:
        """DLSP has gone along one static link, and come to this record."""
        self.totals["DLSP steps"] += 1

    def step(self, record: Record, site: int) -> None:
        """The statement at `site` is about to run."""

    def report(self) -> str:
        names = "records", "cells", "most cells on a stack", "display loads", "DLSP steps"
        return "".join(f"{name}: {self.totals[name]}\n" for name in names)

    def _trace(self, line: str) -> None:
        if self.log:
            self.log.write(line + "\n")

    # Loading the display

    def _is_simple(self, record: Watched, caller: Record) -> bool:
        """Whether the caller's display already holds all that is around this record (Appendix G)."""
        module, numbers = record.module, self.program.numbers
        if self.options.scope != "static" or not (isinstance(caller, Watched) and caller.routine.layout):
            return False
        outer = numbers[module][:-1]
        return (
            module.enclosing in caller.module.surroundings
            and numbers[caller.module][: len(outer)] == outer
            and self.display[outer[-1]] is record[DLS]
        )

    def _set(self, register: int, record: Watched) -> None:
        self.display[register] = record
        self.totals["display loads"] += 1
        self.loaded(register, record)

    def _load(self, record: Watched) -> None:
        """A text that runs apart gets the display of its object."""
        if not record.routine.module:
            return
        record = record if record.routine.layout else record[DLS]
        if self.options.scope != "static":
            for outer in reversed(self._pseudo_chain(record)):
                for layer in outer.module.chain:
                    self._set(self.layers[layer], outer)
        elif self.options.linkage == "reload":
            links: list[Watched] = []
            for outer in reversed(self._pseudo_chain(record)):
                self._set_all(links := [*self._seen_by(outer, links), outer])
        else:
            self._set_all(record.links if self.options.linkage == "long" else self._walk(record))

    def _set_all(self, links: list[Watched]) -> None:
        """Register 1 holds the main record from the start, and never changes."""
        numbers = self.program.numbers[links[-1].module]
        for link, register in zip(reversed(links), reversed(numbers), strict=False):
            if register > 1 or not self.display:
                self._set(register, link)

    def _walk(self, record: Watched) -> list[Watched]:
        links = [record]
        for layer in list(record.module.outward())[:-2]:
            if isinstance(found := self.dlsp(links[-1], self.layers[layer]), Watched):
                links.append(found)
        return links[::-1]

    def _pseudo_chain(self, record: Watched) -> list[Watched]:
        chain = [record]
        while isinstance(link := chain[-1][DLS], Watched):
            chain.append(link)
        return chain

    def _seen_by(self, record: Watched, links: list[Watched]) -> list[Watched]:
        """Of the links of a record's static predecessor, those that stand for the modules around it."""
        if not record.module.enclosing:
            return []
        pair = links[-1].module, record.module.enclosing
        if pair not in self._levels:
            self._levels[pair] = self.program.complements.levels(*pair)
        return [links[level - 1] for level in self._levels[pair]]
