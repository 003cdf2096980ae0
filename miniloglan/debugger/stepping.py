"""Decides, before each statement of an observed run, whether to stop there.

A step goes by lines, passes over the library's text, and stays in its thread. Only a step *in* follows
`attach`, `detach` and an alien call. A block is no call, so a step *over* goes into its own text.
"""

import os
import sys
from collections import deque
from collections.abc import Sequence
from functools import cache
from itertools import takewhile
from typing import Any, Literal, Protocol

from attrs import frozen

from miniloglan.base.faults import RunError
from miniloglan.base.source import Source
from miniloglan.debugger.breakpoints import EMBEDDED, Breakpoint, condition_flaw
from miniloglan.debugger.console import Output
from miniloglan.debugger.evaluation import Evaluator
from miniloglan.debugger.launching import Launch
from miniloglan.debugger.threads import Threads
from miniloglan.debugger.wire import Refusal
from miniloglan.debugger.wording import Wording
from miniloglan.ir.code import HIDDEN, Const, Mode
from miniloglan.ir.traversal import name_of, operands, walk
from miniloglan.lowering import lower
from miniloglan.optimizer import optimize
from miniloglan.rts.machine.activations import Frame, frames, running_coroutine, running_record
from miniloglan.rts.machine.inspection import Inspector, Named
from miniloglan.rts.machine.kernel import Process
from miniloglan.rts.machine.state import DLD, ID, Record, site_of
from miniloglan.rts.machine.watch import Watched

Way = Literal["in", "over", "out"]
# A pause waits for so many of the library's statements, so as to stop in the program's own text.
_PATIENCE = 20_000


class Host(Protocol):
    """Whoever serves the editor."""

    inbox: deque[Any]
    output: Output

    def attend(self, seconds: float | None) -> None: ...
    def stop(self, reason: str, thread: int, **details: Any) -> None: ...
    def say(self, text: str) -> None: ...


@frozen
class _Step:
    """It began in `record`, on `line`, when `records` had been made."""

    way: Way
    thread: Record
    process: Process | None
    record: Record | None
    line: tuple[Source, int] | None
    records: int


class Stepper(Threads):
    """`wish` is the reason for a stop at the next chance. `returned` has the result after a step out."""

    def __init__(self, launch: Launch, host: Host) -> None:
        super().__init__(launch.program, launch.options)
        self.host = host
        self.code = optimize(lower(launch.program, Mode(observed=True, counts_steps=True)))
        self.inspector = Inspector(self.code)
        self.evaluator, self.wording = (
            Evaluator(launch.program, self.inspector),
            Wording(self.inspector, self.name_of),
        )
        self.wish = "entry" * launch.stops_on_entry
        self.returned: Named | None = None
        self.error: RunError | None = None
        self._step: _Step | None = None
        self._waited = 0
        self._lines = [(site.span.source, site.span.line) for site in self.code.sites]
        self._armed: dict[int, list[Breakpoint]] = {}
        statements = [each for routine in self.code.routines.values() for each in walk(routine.body)]
        self._steps = {operands(each)[0] for each in statements if name_of(each) == "step"}

    # What the editor asks for

    def arm(self, breakpoints: Sequence[Breakpoint]) -> None:
        by_line: dict[tuple[str, int], list[Breakpoint]] = {}
        real_path = cache(os.path.realpath)
        for each in breakpoints:
            if not each.flaw:
                by_line.setdefault((real_path(each.path), each.line), []).append(each)
        lines = [(real_path(source.path), line) for source, line in self._lines]
        self._armed = {
            site: by_line[line]
            for site, line in enumerate(lines)
            if line in by_line and Const(site) in self._steps
        }

    def go_on(self) -> None:
        self._step = self.returned = None

    def begin_step(self, way: Way, thread: Record) -> None:
        top, self.returned = next(self.frames_of(thread), None), None
        record, line = (top.record, self._lines[top.site]) if top else (None, None)
        self._step = _Step(way, thread, self.process_of(thread), record, line, self.totals["records"])

    def evaluate(self, expression: str, frame: Frame | None) -> Named:
        """Without a frame, in the text of the main program. Raises Refusal."""
        text = self.code.texts[frame.site] if frame else self.program.analysis.main
        probe = self.evaluator.probe(expression, text)
        return Named(
            expression, probe.type, probe.value(self.state, frame.record if frame else self.state.main)
        )

    # What the code calls

    def step(self, record: Any, site: int) -> None:
        last, record.site, host = record.site, site, self.host
        if host.inbox:
            host.attend(0)
        if host.output.gathered:
            host.output.flush_if_due()
        hits = self._hits(record, site, last) if site in self._armed else None
        if self.wish and self._grants_wish(site):
            self.stop(record, site, self.wish)
        elif hits:
            self.stop(record, site, "breakpoint", hitBreakpointIds=hits)
        elif self._step and self._ends(self._step, record, site):
            self.stop(record, site, "step")

    def _grants_wish(self, site: int) -> bool:
        self._waited += self.wish == "pause"
        return self._waited > _PATIENCE or not self._lines[site][0].in_library

    def leave(self, record: Watched) -> None:
        """A step out ends in the caller, which has yet to use the result."""
        super().leave(record)
        step, caller = self._step, record[DLD]
        if step and step.way == "out" and record is step.record and isinstance(caller, Watched):
            site = site_of(caller)
            if site != HIDDEN and self._is_shown(step, site):
                if result := record.module.result:
                    value = record[self.inspector.addresses(result.module)[result]]
                    self.returned = Named(record.module.title, result.type, value)
                self.stop(caller, site, "step")

    def stop(self, record: Any, site: int, reason: str, **details: Any) -> None:
        self.place, self.wish, self._waited, record.has_stopped = (record, site), "", 0, True
        thread = self.running
        if not next(self.frames_of(thread), None):  # its process has ended, and the others wait
            thread = next((running_coroutine(self.state, main) for main in self.processes().values()), thread)
        self.host.stop(reason, thread.serial, **details)

    def stop_in_waiting(self) -> None:
        """The program is inside a statement that reads."""
        record = running_record(sys._getframe())
        self.stop(record, getattr(record, "site", HIDDEN), "pause")

    def fail(self, error: RunError) -> None:
        assert self.state.last_place
        self.error = error
        self.stop(
            *self.state.last_place,
            "exception",
            description="Paused on a run-time error",
            text=error.diagnostic.message,
        )

    # Breakpoints

    def _hits(self, record: Any, site: int, last: int) -> list[int]:
        """A line stops a record once each time that it comes to it, and once in each round of a loop."""
        span, before = self.code.sites[site].span, self.code.sites[last].span
        ends_round = before.source is span.source and span.start <= before.start < span.end
        if ends_round or self._lines[last] != self._lines[site]:
            record.has_stopped = False
        if record.has_stopped or (ends_round and self._has_body_on_its_line(site)):
            return []
        frame = next(frames(self.code, record, site))
        holding = [each for each in self._armed[site] if self._holds(each, frame)]
        record.has_stopped = bool(holding)
        counted = [each for each in holding if each.counts()]
        for each in counted:
            if each.message:
                self.host.say(EMBEDDED.sub(lambda found: self._shown(found[1], frame), each.message))
        return [each.id for each in counted if not each.message]

    def _has_body_on_its_line(self, loop: int) -> bool:
        """Then that stands for the round, with the counter as the round has it."""
        span, line = self.code.sites[loop].span, self._lines[loop]
        others = [self.code.sites[site].span for site in self._armed if self._lines[site] == line]
        return any(span.start < other.start < span.end for other in others)

    def _holds(self, breakpoint: Breakpoint, frame: Frame) -> bool:
        """A condition that fails stops the run, so that the user learns of it."""
        if not breakpoint.condition:
            return True
        if condition_flaw(self.evaluator, breakpoint.condition, self.code.texts[frame.site]):
            return False  # it is meant for another text on this line
        try:
            return bool(self.evaluate(breakpoint.condition, frame).value)
        except Refusal as refusal:
            self.host.say(f"The condition `{breakpoint.condition}` has failed: {refusal}")
            return True

    def _shown(self, expression: str, frame: Frame) -> str:
        try:
            found = self.evaluate(expression, frame)
        except Refusal as refusal:
            return f"<{refusal}>"
        return self.wording.value(found.value, found.type)

    # Steps

    def _is_shown(self, step: _Step, site: int) -> bool:
        return not self._lines[site][0].in_library or bool(step.line and step.line[0].in_library)

    def _ends(self, step: _Step, record: Record, site: int) -> bool:
        if not self._is_shown(step, site):
            return False
        top = next(frames(self.code, record, site))
        if top.record is step.record and (step.way == "out" or self._lines[site] == step.line):
            return False
        if step.way == "in" or self.running is not step.thread:
            return (step.way == "in" or not self.is_alive(step.thread)) and self._works_for(step.process)
        if _is_new(top, step) and (step.way == "out" or self.code.texts[site].kind != "block"):
            return False
        new = takewhile(lambda frame: _is_new(frame, step), frames(self.code, record, site))
        return all(self.code.shapes[frame.record[ID]].module.kind == "block" for frame in new)

    def _works_for(self, process: Process | None) -> bool:
        """Whether that process runs, or one that it waits for; any will do once it has ended."""
        if not (process and self.state.kernel) or process.state == "ended":
            return True
        working = self.state.kernel.running
        while working is not process and (request := working.served or working.birth):
            working = request.sender
        return working is process


def _is_new(frame: Frame, step: _Step) -> bool:
    assert isinstance(frame.record, Watched)
    return frame.record.serial > step.records
