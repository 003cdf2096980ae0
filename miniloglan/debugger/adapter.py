"""The server of the Debug Adapter Protocol: a method for each request.

One thread only reads requests. The other runs the program, and serves them between its statements, while it
waits for input, and while it is stopped. So nothing is ever looked at while it changes.
"""

import io
import os
import signal
import threading
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from itertools import count
from typing import Any, BinaryIO

from miniloglan import program as programs
from miniloglan.base.diagnostics import Refused, render_all
from miniloglan.debugger import debuggee
from miniloglan.debugger.breakpoints import Breakpoint, Lines
from miniloglan.debugger.console import Keyboard, Output
from miniloglan.debugger.launching import Launch, launch_of
from miniloglan.debugger.plain_run import PlainRun
from miniloglan.debugger.stepping import Stepper, Way
from miniloglan.debugger.threads import MAIN_THREAD
from miniloglan.debugger.views import Views
from miniloglan.debugger.wire import Arguments, Client, Json, Refusal, read_messages
from miniloglan.rts.machine.state import Record

_SUPPORTED = """ConfigurationDoneRequest ConditionalBreakpoints HitConditionalBreakpoints LogPoints
    EvaluateForHovers ExceptionInfoRequest TerminateRequest DelayedStackTraceLoading""".split()
_TERMINATED = 128 + signal.SIGTERM


class _Dismissed(BaseException):
    """Ends the run, from wherever it is."""


class Adapter:
    def __init__(self, stream: BinaryIO) -> None:
        self.client = Client(stream)
        self.inbox: deque[Callable[[], None]] = deque()
        self._arrival = threading.Condition()
        self.output, self._keyboard = Output(self.client), Keyboard(self.client, self._await_input)
        self._launch: Launch | None = None
        self._plain: PlainRun | None = None
        self._stepper: Stepper | None = None
        self._breakpoints: dict[str, list[Breakpoint]] = {}
        self._ids = count(1)
        self._threads: dict[int, Record] = {}
        self._announced = {MAIN_THREAD: "main program"}
        # What is to follow the response to the request that is being served.
        self._afterwards: list[Callable[[], None]] = []
        self._is_initialized = self._is_configured = self._is_running = self._is_stopped = False
        self._has_ended = self._is_dismissed = False

    # Serving

    def serve(self, stream: BinaryIO) -> None:
        """Until the editor disconnects, or closes the stream."""
        threading.Thread(target=self._listen, args=(stream,), daemon=True).start()
        try:
            while not self._is_dismissed:
                if self._launch and self._is_configured and not (self._has_ended or self._plain):
                    self._start(self._launch)
                else:
                    self.attend(None)
        finally:
            if self._plain:
                self._plain.end()

    def _listen(self, stream: BinaryIO) -> None:
        with suppress(OSError):
            for message in read_messages(stream):
                self.post(partial(self._take, message))
        self.post(partial(self._end, is_dismissed=True))

    def post(self, work: Callable[[], None]) -> None:
        with self._arrival:
            self.inbox.append(work)
            self._arrival.notify()

    def attend(self, seconds: float | None) -> None:
        """Serves one request, if it comes within that time."""
        with self._arrival:
            self._arrival.wait_for(lambda: self.inbox, seconds)
        if self.inbox:
            self.inbox.popleft()()

    def _take(self, request: Any) -> None:
        if isinstance(request, dict) and request.get("type") in ("response", "event"):
            return
        if not (isinstance(request, dict) and type(request.get("seq")) is int):
            self.say("The debugger got a message that is no request.")
            return
        command = request["command"] = str(request.get("command", ""))
        try:
            if not (method := getattr(self, f"on_{command}", None)):
                raise Refusal(f"the debugger has no request `{command}`")
            if self._is_initialized == (command == "initialize") and command != "disconnect":
                raise Refusal("`initialize` comes first, and only once")
            self.client.respond(request, method(Arguments(request.get("arguments"))) or {})
        except Refusal as refusal:
            self.client.refuse(request, refusal)
        while self._afterwards:
            self._afterwards.pop(0)()

    def say(self, text: str) -> None:
        self.output.flush()
        self.client.output(text + "\n")

    # The run

    def _start(self, launch: Launch) -> None:
        if not self._stepper:
            self._plain = PlainRun(launch, self.client, self.post, self._finish)
            return
        self._is_running = True
        stdin: Any = self._keyboard if launch.input is None else io.BytesIO(launch.input)
        try:
            status = debuggee.run(launch, self._stepper, self.client, io.BufferedReader(stdin))
        except _Dismissed:
            status = 1 if self._stepper.error else _TERMINATED
        self._is_running = self._is_stopped = False
        self._finish(status)

    def _finish(self, status: int) -> None:
        self._has_ended = True
        if not self._is_dismissed:
            self.client.event("exited", exitCode=status)
            self.client.event("terminated")

    def _end(self, is_dismissed: bool) -> None:
        self._is_dismissed = is_dismissed
        if self._is_running:
            raise _Dismissed
        if self._plain:
            self._plain.end()
        elif not self._has_ended:
            self._finish(_TERMINATED)

    def _await_input(self, seconds: float | None) -> None:
        assert self._stepper
        if self._stepper.wish == "pause":
            self._stepper.stop_in_waiting()
        else:
            self.attend(seconds)

    def stop(self, reason: str, thread: int, **details: Any) -> None:
        """Comes back when the run is to go on."""
        assert self._stepper
        self.output.flush()
        self._threads, self._is_stopped = self._stepper.all(), True
        self._announce(self._stepper.names_of(self._threads))
        self.client.event("stopped", reason=reason, threadId=thread, allThreadsStopped=True, **details)
        while self._is_stopped:
            self.attend(None)
        self._threads = {}
        self._views.forget()

    def _announce(self, names: dict[int, str]) -> None:
        for number in sorted(names.keys() ^ self._announced.keys()):
            self.client.event("thread", reason="started" if number in names else "exited", threadId=number)
        self._announced = names

    def _stopped(self) -> Stepper:
        if not (self._stepper and self._is_stopped):
            raise Refusal("the program is not stopped", "notStopped")
        return self._stepper

    def _thread(self, given: Arguments) -> Record:
        self._stopped()
        if (number := given.required("threadId", int)) not in self._threads:
            raise Refusal(f"there is no thread {number}")
        return self._threads[number]

    # Requests: the session

    def on_initialize(self, given: Arguments) -> Json:
        self.client.introduce(given)
        self._is_initialized = True
        self._afterwards.append(partial(self.client.event, "initialized"))
        return {f"supports{name}": True for name in _SUPPORTED}

    def on_launch(self, given: Arguments) -> None:
        if self._launch or self._has_ended:
            raise Refusal("a session has one launch")
        self._launch = launch = launch_of(given, self.client)
        if launch.is_debugged:
            if launch.program.warnings:
                self.client.output(render_all(launch.program.warnings), "stderr")
            self._stepper = Stepper(launch, self)
            self._views, self._lines = Views(self._stepper, self.client), Lines(launch.program)
        self._afterwards.append(self._place_early_breakpoints)

    def on_attach(self, given: Arguments) -> None:
        raise Refusal("the debugger cannot attach to a run; use `launch`")

    def on_configurationDone(self, given: Arguments) -> None:
        self._is_configured = True

    def on_terminate(self, given: Arguments) -> None:
        self._afterwards.append(partial(self._end, is_dismissed=False))

    def on_disconnect(self, given: Arguments) -> None:
        if self._launch and not self._has_ended:
            self.output.flush()
            self.client.event("terminated")
        self._afterwards.append(partial(self._end, is_dismissed=True))

    # Requests: breakpoints

    def on_setBreakpoints(self, given: Arguments) -> Json:
        path = self.client.path_from(Arguments(given.required("source", dict)).required("path", str))
        wishes = given.optional("breakpoints", list)
        wishes = (
            [{"line": line} for line in given.optional("lines", list) or ()] if wishes is None else wishes
        )
        made = [
            Breakpoint.of(next(self._ids), path, self.client.first_line, Arguments(each)) for each in wishes
        ]
        self._breakpoints[os.path.realpath(path)] = made
        self._place(made)
        return {"breakpoints": list(map(self._described, made))}

    def on_setExceptionBreakpoints(self, given: Arguments) -> None:
        """There is nothing to choose: a run-time error always stops."""

    def _place(self, breakpoints: list[Breakpoint]) -> None:
        """They are those of one file. Before the launch, that is taken for the program if it is one."""
        for each in breakpoints:
            each.flaw = "this run is not debugged" if self._launch else "the program is not launched yet"
        if self._stepper:
            for each in breakpoints:
                self._lines.place(each, self._stepper.evaluator)
            self._stepper.arm([each for listed in self._breakpoints.values() for each in listed])
        elif breakpoints and not self._launch and os.path.isfile(breakpoints[0].path):
            with suppress(Refused):
                lines = Lines(programs.load(breakpoints[0].path))
                for each in breakpoints:
                    lines.place(each, None)

    def _place_early_breakpoints(self) -> None:
        for breakpoints in self._breakpoints.values():
            before = list(map(self._described, breakpoints))
            self._place(breakpoints)
            for now in map(self._described, breakpoints):
                if now not in before:
                    self.client.event("breakpoint", reason="changed", breakpoint=now)

    def _described(self, breakpoint: Breakpoint) -> Json:
        if breakpoint.flaw:
            reason = "failed" if self._launch else "pending"
            return {"id": breakpoint.id, "verified": False, "message": breakpoint.flaw, "reason": reason}
        line, source = breakpoint.line - 1 + self.client.first_line, self.client.source(breakpoint.path)
        return {"id": breakpoint.id, "verified": True, "line": line, "source": source}

    # Requests: going on

    def on_continue(self, given: Arguments) -> Json:
        self._stopped().go_on()
        self._is_stopped = False
        return {"allThreadsContinued": True}

    def _take_step(self, way: Way, given: Arguments) -> None:
        self._stopped().begin_step(way, self._thread(given))
        self._is_stopped = False

    def on_next(self, given: Arguments) -> None:
        self._take_step("over", given)

    def on_stepIn(self, given: Arguments) -> None:
        self._take_step("in", given)

    def on_stepOut(self, given: Arguments) -> None:
        self._take_step("out", given)

    def on_pause(self, given: Arguments) -> None:
        if not self._stepper or self._has_ended:
            raise Refusal("no program is being debugged")
        if not self._is_stopped:
            self._stepper.wish = "pause"

    # Requests: looking

    def on_threads(self, given: Arguments) -> Json:
        """While the program runs, they are those of the last stop."""
        names = {} if self._has_ended else self._announced
        return {"threads": [{"id": number, "name": name} for number, name in names.items()]}

    def on_stackTrace(self, given: Arguments) -> Json:
        thread = self._thread(given)
        return self._views.stack_trace(thread, given)

    def on_scopes(self, given: Arguments) -> Json:
        self._stopped()
        return {"scopes": list(self._views.scopes(self._views.frame(given.required("frameId", int))))}

    def on_variables(self, given: Arguments) -> Json:
        self._stopped()
        return {"variables": self._views.variables(given)}

    def on_evaluate(self, given: Arguments) -> Json:
        """What is typed in the console while the program runs is its input."""
        expression, frame = given.required("expression", str), given.optional("frameId", int)
        is_typed = self._launch and self._launch.input is None and given.optional("context", str) == "repl"
        if is_typed and not (self._is_stopped or self._has_ended):
            (self._plain or self._keyboard).type(expression)
            return {"result": "", "variablesReference": 0}
        found = self._stopped().evaluate(expression, None if frame is None else self._views.frame(frame))
        return self._views.described(found, expression.strip(), "result")

    def on_exceptionInfo(self, given: Arguments) -> Json:
        if not (error := self._stopped().error):
            raise Refusal("the program has not stopped at an error")
        message = error.diagnostic.message
        details = {"message": message, "stackTrace": error.render()}
        return {
            "exceptionId": "run-time error",
            "description": message,
            "breakMode": "unhandled",
            "details": details,
        }
