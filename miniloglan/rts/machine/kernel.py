"""The machine's processes: who runs, who waits for what, and the requests between them.

Each public method is a primitive of `lowering/processes.py`. `processes.c` does the same natively.
"""

import sys
from collections import deque
from random import Random
from typing import Any, NoReturn

from attrs import Factory, define

from miniloglan.base.faults import MOST_WAITING_SHOWN, Fault, RunError
from miniloglan.ir import layout
from miniloglan.ir.code import HIDDEN
from miniloglan.rts.machine.activations import running_record
from miniloglan.rts.machine.crossing import Parcel, empty_record
from miniloglan.rts.machine.state import DLS, FIRST_ELEMENT, ID, Record, State
from miniloglan.rts.machine.transput import Transput
from miniloglan.semantics.modules import Module

# A turn, in rounds of loops and calls; and the most that one lasts under a schedule that hunts races.
_TURN, _HUNTING_TURN = 2000, 40


@define(eq=False)
class Request:
    """An alien call, the making of a process, or an order. While it is served it holds the mask that comes
    back.
    """

    sender: "Process"
    receiver: "Process"
    service: int
    parcel: Parcel
    mask: set[int] = Factory(set)
    outer: "Request | None" = None


@define(eq=False)
class Process:
    """It is ready, calling, accepting, reading, stopped or ended. `held` is the start of a `write`."""

    number: int
    name: str
    main: Record
    record: Record
    state: str = "ready"
    waiting: deque[Request] = Factory(deque)
    mask: set[int] = Factory(set)
    accepted: set[int] = Factory(set)
    planned: list[tuple[int, bool]] = Factory(list)
    birth: Request | None = None
    sent: Request | None = None
    served: Request | None = None
    wait: tuple[int, int] = (0, 0)
    held: bytearray = Factory(bytearray)
    open_writes: int = 0


def callee_of(state: State, service: int) -> Module:
    return state.shapes[service - 2 * len(state.shapes)].module


class Kernel:
    def __init__(self, state: State, transput: Transput, names: dict[str, Any]) -> None:
        self.state, self.transput, self.names = state, transput, names
        self.running = self.first = Process(0, "the main program", state.main, state.none)
        self.alive = {self.first: None}
        self.made = 0
        self.ready: deque[Process] = deque()
        self.reading: list[Process] = []
        self.random = Random(state.options.schedule) if state.options.schedule else None
        self.values: list[Any] = []
        self.parcel = Parcel(state)
        state.kernel = self
        self._refuel()
        names |= {name: getattr(self, name) for name in vars(Kernel) if not name.startswith("_")} | {
            "kernel": self
        }

    def is_foreign(self, reference: Record) -> bool:
        return reference is not self.running.record and self.state.is_process(reference)

    def roots(self) -> list[Record]:
        return [process.main for process in self.alive]

    # Turns

    def start_processes(self) -> bool:
        return True

    def _refuel(self) -> None:
        self.fuel = self.random.randrange(_HUNTING_TURN) if self.random else _TURN

    def _wake(self, process: Process) -> None:
        process.state = "ready"
        jumps_queue = self.random and not self.random.randrange(4)
        (self.ready.appendleft if jumps_queue else self.ready.append)(process)

    def queue_up(self) -> None:
        self._refuel()
        self.ready.append(self.running)

    def others_can_run(self) -> bool:
        return bool(self.ready)

    def choose_process(self) -> Record:
        if self.reading and self.transput.has_input(0 if self.ready else None):
            for process in self.reading:
                self._wake(process)
            self.reading = []
        if not self.ready:
            self._end()
        if self.ready[0].main is self.state.none:
            return self.state.none
        self.running = self.ready.popleft()
        self.state.main = self.names["MAIN"] = self.running.main
        if self.state.watch:
            self.state.watch.switched(self.running)
        return self.running.main

    def give_record(self, main: Record) -> None:
        self.ready[0].main = main

    def note_wait(self, site: int, how: int) -> None:
        self.running.wait = site, how

    def stop_process(self) -> None:
        self.running.state = "stopped"

    def end_process(self, process: Process | None = None) -> None:
        process = process or self.running
        self._release(process)
        process.state, process.main = "ended", self.state.none
        del self.alive[process]
        # It may be killed, or leave a coroutine behind, in the middle of its making or of a call.
        if process.birth:
            self._answer(process.birth, Fault.PROCESS_ENDED.number)
        while request := process.served:
            process.served = request.outer
            self._answer(request, Fault.PROCESS_ENDED.number)
        while process.waiting:
            self._answer(process.waiting.popleft(), Fault.PROCESS_ENDED.number)

    def _end(self) -> NoReturn:
        if self.first.state == "ended" and all(each.state != "calling" for each in self.alive):
            self.state.end_run()
        self.state.last_place = running_record(sys._getframe()), HIDDEN
        code, lines = self.state.code, []
        for each in list(self.alive)[:MOST_WAITING_SHOWN]:
            other = f" {each.sent.receiver.name}" if each.state == "calling" and each.sent else ""
            site, how = each.wait
            lines.append(f"{each.name} {code.strings[how].decode()}{other} at {code.sites[site].span}")
        more = len(self.alive) - len(lines)
        place = code.sites[next(iter(self.alive)).wait[0]].span
        raise RunError(
            Fault.DEADLOCK.template(code.dialect), place, notes=lines + [f"... and {more} more"] * bool(more)
        )

    def input_is_ready(self, reader: int) -> bool:
        self._release(self.running)
        if not (is_ready := self.transput.can_read(reader < layout.NUMBER_READERS)):
            self.running.state = "reading"
            self.reading.append(self.running)
        return is_ready

    # Sending

    def _begin(self, receiver: Process, service: int) -> None:
        self.parcel = Parcel(self.state)
        self.running.sent = Request(self.running, receiver, service, self.parcel)

    def begin_request(self, record: Record, service: int) -> None:
        self._begin(record[layout.IDENTITY.address], service)

    def begin_birth(self, node: int, service: int, link: Record) -> None:
        self.made += 1
        name = f"{callee_of(self.state, service).title}#{self.made}"
        self._begin(made := Process(self.made, name, self.state.none, self.state.none), service)
        made.birth, numbers = self.running.sent, []
        while link is not self.state.main:
            numbers.append(link[ID])
            link = link[DLS]
        self.pack_integer(numbers)

    def pack_integer(self, value: Any) -> None:
        self.parcel.values.append(value)

    pack_real = pack_boolean = pack_integer

    def pack_reference(self, reference: Record) -> None:
        self.parcel.add_reference(reference)

    def send_request(self) -> bool:
        """Tells whether the sender has to wait."""
        request = self.running.sent
        assert request
        receiver, parcel = request.receiver, request.parcel
        if parcel.trouble:
            return False
        if request.service in (layout.RESUME, layout.KILL):
            parcel.trouble = self._obey(receiver, request.service)
            return False
        if receiver.state == "ended":
            parcel.trouble = Fault.PROCESS_ENDED.number
            return False
        self.running.state = "calling"
        if self.state.watch:
            self.state.watch.requested(request)
        if receiver.birth is request:
            self.alive[receiver] = None
            self._wake(receiver)
            return True
        receiver.waiting.append(request)
        if receiver.state in ("accepting", "reading") and self._is_wanted(request):
            self.reading = [each for each in self.reading if each is not receiver]
            self._wake(receiver)
        return True

    def _obey(self, process: Process, order: int) -> int:
        if process.state != "stopped":
            return (Fault.ILLEGAL_RESUME if order == layout.RESUME else Fault.ILLEGAL_KILL).number
        if self.state.watch:
            self.state.watch.ordered(self.running, process, "resume" if order == layout.RESUME else "kill")
        if order == layout.RESUME:
            self._wake(process)
        else:
            self.end_process(process)
            process.record[ID] = 0
            del process.record[FIRST_ELEMENT:]
        return 0

    def open_answer(self, around: Record) -> None:
        assert self.running.sent
        parcel = self.running.sent.parcel
        self.values = parcel.opened(around)
        self.state.trouble = parcel.trouble

    def unpack_integer(self) -> Any:
        return self.values.pop()

    unpack_real = unpack_boolean = unpack_reference = unpack_integer

    # Serving

    def _is_wanted(self, request: Request) -> bool:
        return request.service in request.receiver.mask or request.service in request.receiver.accepted

    def change_mask(self, service: int, enables: bool) -> None:
        (self.running.mask.add if enables else self.running.mask.discard)(service)

    def plan_change(self, service: int, enables: bool) -> None:
        self.running.planned.append((service, enables))

    def make_planned_changes(self) -> None:
        for change in self.running.planned:
            self.change_mask(*change)
        self.running.planned.clear()

    def accept_also(self, service: int) -> None:
        self.running.accepted.add(service)

    def enabled_request(self) -> Request | None:
        process = self.running
        if request := next(filter(self._is_wanted, process.waiting), None):
            process.waiting.remove(request)
            request.mask, process.mask, process.accepted = process.mask, set(), set()
            request.outer, process.served = process.served, request
        return request

    def accept_request(self) -> Request | None:
        if not (request := self.enabled_request()):
            self.running.state = "accepting"
        return request

    def birth(self) -> Request | None:
        return self.running.birth

    def adopt(self, record: Record) -> None:
        self.running.record, record[layout.IDENTITY.address] = record, self.running

    def open_request(self, request: Request) -> Record:
        """Gives the static link of what is to run."""
        link = self.running.record
        if request is self.running.birth:
            link = self.state.main
            for number in reversed(request.parcel.values.pop(0)):
                link = empty_record(self.state, number, link)
        self.values = request.parcel.opened(link)
        if self.state.watch:
            self.state.watch.serving(request)
        if trouble := request.parcel.trouble:
            self.begin_answer(request, trouble)
            self.send_answer(request)
        self.state.trouble = trouble
        return link

    def begin_answer(self, request: Request, trouble: int) -> None:
        self.parcel = request.parcel = Parcel(self.state)
        self.parcel.trouble = trouble

    def send_answer(self, request: Request) -> None:
        process = self.running
        if request is process.birth:
            process.birth = None
        else:
            process.mask, process.served = request.mask, request.outer
            self.make_planned_changes()
        self._answer(request, request.parcel.trouble)

    def _answer(self, request: Request, trouble: int) -> None:
        request.parcel.trouble = trouble
        if self.state.watch:
            self.state.watch.answered(request)
        self._wake(request.sender)

    # A `write` that calls something

    def begin_write(self) -> None:
        self.running.open_writes += 1

    def end_write(self, ends_all: bool) -> None:
        process = self.running
        process.open_writes = 0 if ends_all else max(0, process.open_writes - 1)
        if not process.open_writes:
            self._release(process)

    def holds_output(self, data: bytes) -> bool:
        """What a caller has begun to write comes before what is written for it."""
        process, callers = self.running, []
        while served := process.served or process.birth:
            callers.append(process := served.sender)
        for caller in reversed(callers):
            self._release(caller)
        if self.running.open_writes:
            self.running.held += data
        return bool(self.running.open_writes)

    def _release(self, process: Process) -> None:
        if process.held:
            self.transput.write_out(bytes(process.held))
            process.held.clear()

    def release_all_output(self) -> None:
        for process in self.alive:
            self._release(process)
