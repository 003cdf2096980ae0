"""The main program, the processes and the coroutines of an observed run, as a debugger's threads.

A thread is known by its first record: a main record, or a coroutine. The record's serial is its number.
"""

import gc
from collections.abc import Iterator
from itertools import islice
from typing import Any
from weakref import WeakValueDictionary

from miniloglan.base.options import Options
from miniloglan.debugger.wording import title
from miniloglan.ir import layout
from miniloglan.ir.code import HIDDEN
from miniloglan.program import Program
from miniloglan.rts.machine.activations import Frame, frames, running_coroutine, waiting_frames
from miniloglan.rts.machine.kernel import Process
from miniloglan.rts.machine.state import DLS, ID, Record
from miniloglan.rts.machine.watch import Watch, Watched

MAIN_THREAD = 1
# An editor asks for all threads at each stop. Past so many it gets the oldest, and the one that runs.
MOST_THREADS = 1000


class Stepped(Watched):
    """`site` is that of its latest statement. It `has_stopped` on that line since it came to it."""

    __slots__ = ("__weakref__", "has_stopped", "site")
    site: int
    has_stopped: bool


class Threads(Watch):
    """While the run stands still, `place` has the running record and its site."""

    record_class = Stepped

    def __init__(self, program: Program, options: Options) -> None:
        super().__init__(program, options)
        self.place: tuple[Record, int] = [], HIDDEN
        self._coroutines: WeakValueDictionary[int, Watched] = WeakValueDictionary()

    def entered(self, record: Any) -> None:
        record.site, record.has_stopped = HIDDEN, False
        self._note(record)

    def copied(self, twin: Any) -> Record:
        made = super().copied(twin)
        self._note(twin)
        return made

    def _note(self, record: Watched) -> None:
        if record.routine.layout and self.state.shapes[record[ID]].is_coroutine:
            self._coroutines[record.serial] = record

    @property
    def running(self) -> Any:
        return running_coroutine(self.state, self.state.main)

    def processes(self) -> dict[Process, Any]:
        """Each that has begun and not ended, with its main record."""
        alive = self.state.kernel.alive if self.state.kernel else {}
        return {process: process.main for process in alive if process.main[ID]}

    def process_of(self, thread: Record) -> Process | None:
        while thread[DLS][ID]:
            thread = thread[DLS]
        return next((process for process, main in self.processes().items() if main is thread), None)

    def is_alive(self, thread: Record) -> bool:
        if thread[ID] != self.state.code.main.number:
            return bool(thread[ID] and thread[layout.STATE.address] == layout.READY)
        return not self.state.kernel or any(thread is main for main in self.processes().values())

    def all(self) -> dict[int, Any]:
        """By their numbers. A coroutine that nothing refers to is left out."""
        if self._coroutines:
            gc.collect()
        mains = self.processes().values() if self.state.kernel else [self.state.main]
        found = islice([*mains, *filter(self.is_alive, self._coroutines.values())], MOST_THREADS)
        running = [self.running] if next(self.frames_of(self.running), None) else []
        return {thread.serial: thread for thread in (*found, *running)}

    def names_of(self, threads: dict[int, Any]) -> dict[int, str]:
        names = {main.serial: f"process {process.name}" for process, main in self.processes().items()}
        names[MAIN_THREAD] = "main program"
        return {
            number: names.get(number) or f"coroutine {self.name_of(each)}" for number, each in threads.items()
        }

    def name_of(self, record: Any) -> str:
        if self.state.is_process(record):
            return str(record[layout.IDENTITY.address].name)
        return f"{title(record.module)}#{record.serial}"

    def frames_of(self, thread: Record) -> Iterator[Frame]:
        code = self.state.code
        return frames(code, *self.place) if thread is self.running else waiting_frames(code, thread)
