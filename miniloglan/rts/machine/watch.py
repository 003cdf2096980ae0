"""The machine in slow motion: a real display, loaded as each of the report's three run-time systems does it.

Code that is lowered to be observed reads `D[n]`, and tells a Watch of each entry, exit and step. A subclass
can listen to `entered`, `left`, `resumed`, `loaded`, `followed`, `told` and `step`. The routines that only
run processes are no part of the program, so it hears nothing of them.

- `dlsp` (the report's 2.5): a record has one static link, and DLSP finds each level from the one before.
- `reload` (2.5): one static link too, but the display of every record on the pseudo static chain is rebuilt.
- `long` (2.3): a record keeps the link of every level.
"""

from collections import Counter, deque
from collections.abc import Iterator
from typing import Any, TextIO

from miniloglan.base.diagnostics import visible
from miniloglan.base.options import Options
from miniloglan.ir.code import Call, Routine
from miniloglan.ir.layout import FIRST_MODULE, LINKAGE
from miniloglan.ir.traversal import walk
from miniloglan.program import Program
from miniloglan.rts.machine.kernel import Process, Request, callee_of
from miniloglan.rts.machine.state import DLD, DLS, ID, Record, State
from miniloglan.semantics.modules import Module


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
    record_class = Watched

    def __init__(self, program: Program, options: Options, log: TextIO | None = None) -> None:
        self.program = program
        self.options = options
        self.log = log if options.trace else None
        self.display: dict[int, Watched] = {}
        self.totals: Counter[str] = Counter()
        self._levels: dict[tuple[Module, Module], tuple[int, ...]] = {}
        # The number of the running process, and the record whose display is loaded.
        self._process = 0
        self._displayed: Watched | None = None

    def start(self, state: State) -> Record:
        """Gives the main record."""
        self.state = state
        self.layers = {shape.module: number for number, shape in state.code.shapes.items()}
        routines = state.code.routines.values() if state.code.has_processes else ()
        calls = [each for routine in routines for each in walk(routine.body) if isinstance(each, Call)]
        self._errands = {
            number for call in calls if call.subroutine == "process" for number in call.candidates
        }
        return self.record_class()

    def is_errand(self, record: Record) -> bool:
        return record[ID] in self._errands

    def _is_new_main(self, record: Record) -> bool:
        """A process's own main record is entered and left once, by the errand that makes it."""
        return record[ID] == self.state.code.main.number and isinstance(record[DLD], Watched)

    def names(self) -> dict[str, Any]:
        return {"watch": self, "D": self.display, "Watched": self.record_class, "dlsp": self.dlsp}

    # What the code calls

    def enter(self, record: Watched) -> None:
        caller, routine = record[DLD], self.state.code.routines[record[ID]]
        if self.is_errand(record):
            record.routine = routine
            record.address = record.end = getattr(caller, "end", 0)
            return
        if self._is_new_main(record):
            record.routine, record.address = routine, 0
            record.end = routine.layout.size if routine.layout else 0
            self.copied(record)
            return
        self._displayed = record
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
        is_shown = not (self.is_errand(record) or self._is_new_main(record))
        if is_shown:
            self.left(record)
        if isinstance(record[DLD], Watched) and (is_shown or record[DLD] is not self._displayed):
            self._load(record[DLD])

    def resume(self, record: Watched) -> Watched:
        if self._displayed is not None:  # or else it is another process that goes on, in an errand
            self.resumed(record)
            self._load(record)
        return record

    def dlsp(self, record: Record, layer: int) -> Record:
        """Every walk starts here, so a subclass can tell which one a link is `followed` for."""
        return self.state.dlsp(record, layer)

    # Records that are made without running

    def copied(self, twin: Any) -> Record:
        self.totals["records"] += 1
        twin.serial = self.totals["records"]
        self.linked(twin)
        made: Record = twin
        return made

    def crossed(self, twin: Record) -> Record:
        """An object or an array has been copied for another process."""
        return self.copied(twin) if twin[ID] >= FIRST_MODULE else twin

    def made_empty(self, cells: Record) -> Record:
        """A new process's own copy of a record around it."""
        record = self.record_class(cells)
        record.routine, record.address, record.end = self.state.code.routines[record[ID]], 0, 0
        return self.copied(record)

    def linked(self, record: Any) -> None:
        """It has its static link; one that has crossed gets another on arrival."""
        if self.options.linkage == "long":
            record.links = self.links_of(record)

    # What the kernel tells

    def switched(self, process: Process) -> None:
        """This process runs from now on."""
        main = process.main
        assert isinstance(main, Watched)
        if process.number != self._process:
            self._process, self._displayed = process.number, None
            self.told(f"switch to {process.name}")
            self._set(1 if self.options.scope == "static" else self.layers[main.module], main)

    def requested(self, request: Request) -> None:
        """Its sender begins to wait: for an alien call, or for the making of its receiver."""
        sender, receiver, callee = request.sender, request.receiver, callee_of(self.state, request.service)
        what = "makes" if callee.is_process else f"calls {callee.title} in"
        self.told(f"{sender.name} {what} {receiver.name}")

    def serving(self, request: Request) -> None:
        if not (callee := callee_of(self.state, request.service)).is_process:
            self.told(f"{request.receiver.name} serves {callee.title} for {request.sender.name}")

    def answered(self, request: Request) -> None:
        self.told(f"{request.receiver.name} answers {request.sender.name}")

    def ordered(self, sender: Process, receiver: Process, word: str) -> None:
        """`word` is `resume` or `kill`."""
        self.told(f"{sender.name} {word}s {receiver.name}")

    # What a subclass can listen to

    def told(self, news: str) -> None:
        self._trace(visible(news))

    def resumed(self, record: Watched) -> None:
        """Another coroutine of the running process goes on, in this record."""
        self._trace(f"resume {record}")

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
        self._displayed = record
        record = record if record.routine.layout else record[DLS]
        if self.options.scope != "static":
            self.load_modules(record)
        elif self.options.linkage == "reload":
            for links in self._displays(record):
                self._set_all(links)
        else:
            self._set_all(record.links if self.options.linkage == "long" else self._walk(record))

    def load_modules(self, record: Watched) -> None:
        """Quasi-static scoping: each module's register gets the nearest record that has it as a layer."""
        for outer in reversed(self._pseudo_chain(record)):
            for layer in outer.module.chain:
                self._set(self.layers[layer], outer)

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

    def _displays(self, record: Watched) -> Iterator[list[Watched]]:
        """The links of each record on the pseudo static chain, from the outermost on."""
        links: list[Watched] = []
        for outer in reversed(self._pseudo_chain(record)):
            yield (links := [*self._seen_by(outer, links), outer])

    def links_of(self, record: Watched) -> list[Watched]:
        """The record of each level, up to this one."""
        return deque(self._displays(record), 1).pop()

    def _seen_by(self, record: Watched, links: list[Watched]) -> list[Watched]:
        """Of the links of a record's static predecessor, those that stand for the modules around it."""
        if not record.module.enclosing:
            return []
        pair = links[-1].module, record.module.enclosing
        if pair not in self._levels:
            self._levels[pair] = self.program.complements.levels(*pair)
        return [links[level - 1] for level in self._levels[pair]]
