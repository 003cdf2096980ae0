"""Turns what the machine tells of processes and coroutines into messages between life lines."""

from collections.abc import Iterable
from itertools import count
from typing import Any

from miniloglan.diagrams.history import Message, Party
from miniloglan.ir import layout
from miniloglan.rts.machine.inspection import Inspector
from miniloglan.rts.machine.kernel import Process, Request, callee_of
from miniloglan.rts.machine.state import DLD, ID, State
from miniloglan.rts.machine.watch import Watched
from miniloglan.semantics.modules import Module, Variable


class Conversation:
    def __init__(self, state: State, main: Module) -> None:
        self._state, self._main, self._numbers = state, main, count()
        self._inspector = Inspector(state.code)
        # By the number of the process: its own line, and that of the coroutine that it is in, with its head.
        self._processes = {0: self._party(main.title, "main program", main)}
        self._attached: dict[int, tuple[Party, Watched]] = {}
        self._coroutines: dict[int, Party] = {}

    def _party(self, title: str, kind: str, module: Module) -> Party:
        return Party(next(self._numbers), title, kind, module)

    def _running_in(self, number: int) -> Party:
        return self._attached[number][0] if number in self._attached else self._processes[number]

    def request(self, request: Request) -> Message:
        callee, receiver, values = (
            callee_of(self._state, request.service),
            request.receiver,
            request.parcel.values,
        )
        given = [each for each in callee.parameters if each.mode != "output"]
        arguments = self._shown(given, values[len(values) - len(given) :])
        words, sender = callee.title + f"({arguments})" * bool(given), self._running_in(request.sender.number)
        if callee.is_process:
            self._processes[receiver.number] = self._party(receiver.name, "process", callee)
            return Message("order", sender, self._processes[receiver.number], f"new {words}")
        return Message("call", sender, self._processes[receiver.number], words)

    def answer(self, request: Request) -> Message:
        callee, parcel = callee_of(self._state, request.service), request.parcel
        words = "return" if callee.is_process else callee.title
        if parcel.trouble:
            words += " fails"
        elif callee.result:
            words += f" = {self._shown([callee.result], parcel.values)}"
        server = self._processes[request.receiver.number]
        return Message("answer", server, self._running_in(request.sender.number), words)

    def order(self, sender: Process, receiver: Process, word: str) -> Message:
        return Message("order", self._running_in(sender.number), self._processes[receiver.number], word)

    def switch(self, top: Watched, word: str) -> Message:
        """By a statement with this `word`, the running process goes on in the coroutine that has `top`."""
        number, head = self._state.kernel.running.number if self._state.kernel else 0, top
        source, left = self._attached.pop(number, (self._processes[number], None))
        while isinstance(head[DLD], Watched):
            head = head[DLD]
        if head.module is not self._main:
            if head.serial not in self._coroutines:
                self._coroutines[head.serial] = self._party(str(head), "coroutine", head.module)
            self._attached[number] = self._coroutines[head.serial], head
        has_ended = left and left[layout.STATE.address] == layout.TERMINATED
        return Message("switch", source, self._running_in(number), "end" if has_ended else word)

    def _shown(self, variables: Iterable[Variable], values: Iterable[Any]) -> str:
        return ", ".join([self._value(*pair) for pair in zip(variables, values, strict=False)])

    def _value(self, variable: Variable, value: Any) -> str:
        if not isinstance(value, list):
            return self._inspector.worded(value, variable.type)
        if self._state.is_process(value):
            return str(value[layout.IDENTITY.address].name)
        shape = self._state.shapes.get(value[ID])
        return shape.module.title if shape else "array" if value[ID] else "none"
