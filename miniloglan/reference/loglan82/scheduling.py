"""The processes of a run, and whose turn it is. A turn is a number of statements, so it needs no clock."""

from collections import deque
from random import Random
from typing import Any, Literal

from miniloglan.base.faults import Failed
from miniloglan.base.source import Span
from miniloglan.reference.loglan82.objects import Coroutine, Instance
from miniloglan.reference.loglan82.units import Unit

State = Literal["running", "ready", "stopped", "accepting", "calling", "ended"]

# The statements of a turn under schedule 0. Under any other, turns are drawn up to one of these lengths.
_TURN, _LONGEST_TURNS = 100, (1, 4, 16, 256)
# The share of its turns that a process then leaves to the next. Many races show only if one lags far behind.
_SLOTHS = (0, 0, 0.5, 0.95)


class AlienCall:
    """`callee` is made in the memory of `server`: the activation of a routine, or a new process's object."""

    def __init__(self, caller: "Process", server: "Process", callee: Instance) -> None:
        self.caller, self.server, self.callee = caller, server, callee
        # While it is served: the mask that is to come back.
        self.mask: set[Unit] = set()
        # What is passed back, already in the caller's memory; or why nothing is.
        self.answer: dict[Any, Any] | Failed = {}


class Process:
    """The main program is one too. `head` is its object, and `running` the coroutine that it is in."""

    def __init__(self, head: Instance, number: int) -> None:
        self.head, self.number, self.running = head, number, Coroutine(head)
        self.state: State = "stopped"
        self.mask: set[Unit] = set()
        # The calls that others wait in: those not yet taken, in the order of arrival, and those being served.
        self.waiting: deque[AlienCall] = deque()
        self.served: dict[Instance, AlienCall] = {}
        # The call that it waits in itself.
        self.call: AlienCall | None = None
        # How many `write` statements it is in, and whether it has found no input to read.
        self.writes = 0
        self.wants_input = False
        self.sloth = 0.0

    @property
    def title(self) -> str:
        return f"{self.head.unit.title}#{self.number}" if self.number else "the main program"

    @property
    def place(self) -> Span:
        return self.running.stack[-1].place

    def has_enabled_call(self) -> bool:
        return any(each.callee.unit in self.mask for each in self.waiting)

    def take(self, mask: set[Unit]) -> AlienCall | None:
        """The earliest call that the mask lets in."""
        call = next((each for each in self.waiting if each.callee.unit in mask), None) if mask else None
        if call:
            self.waiting.remove(call)
        return call


class Scheduler:
    """`living` has the processes that have not ended, the oldest first. `turn` is what is left of a turn."""

    def __init__(self, main: Process, seed: int) -> None:
        self.main = self.current = main
        self.living = {main: None}
        self.made = self.turn = 0
        self._ready: deque[Process] = deque()
        self._random = Random(seed) if seed else None
        self.wake(main)

    def add(self, head: Instance) -> Process:
        self.made += 1
        process = head.process = Process(head, self.made)
        process.sloth = self._random.choice(_SLOTHS) if self._random else 0
        self.living[process] = None
        self.wake(process)
        return process

    def wake(self, process: Process) -> None:
        """A drawn schedule lets it jump the queue now and then."""
        process.state = "ready"
        if self._random and self._random.random() < 0.3:
            self._ready.appendleft(process)
        else:
            self._ready.append(process)

    def begin_turn(self) -> bool:
        """False if no process can run."""
        if not self._ready:
            return False
        while self._random and self._random.random() < self._ready[0].sloth:
            self._ready.rotate(-1)
        self.current = self._ready.popleft()
        self.current.state = "running"
        self.turn = self._random.randint(1, self._random.choice(_LONGEST_TURNS)) if self._random else _TURN
        return True

    def others_have_work(self) -> bool:
        return any(not process.wants_input for process in self._ready)
