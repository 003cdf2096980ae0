"""Runs a program on the machine, and writes its history down."""

from collections.abc import Callable
from typing import Any

from attrs import frozen

from miniloglan.base.diagnostics import UsageError, visible
from miniloglan.base.faults import Quit, RunError
from miniloglan.base.options import Options
from miniloglan.base.source import Span
from miniloglan.diagrams.conversation import Conversation
from miniloglan.diagrams.history import (
    STATUS,
    TERMINATED,
    TOP,
    Ending,
    Event,
    History,
    Message,
    Moment,
    Thing,
    Use,
    Walk,
)
from miniloglan.diagrams.ledger import Ledger, Tracked
from miniloglan.diagrams.streams import Input, Output, reader
from miniloglan.ir import layout
from miniloglan.ir.code import HIDDEN, Code, Mode
from miniloglan.lowering import lower
from miniloglan.optimizer import optimize
from miniloglan.program import Program
from miniloglan.rts import machine
from miniloglan.rts.machine.kernel import Process, Request
from miniloglan.rts.machine.state import DLD, DLS, ID, Ended, Record, State
from miniloglan.rts.machine.watch import Watched

MAX_STEPS = 10_000
# The library's statements are no steps, but it too can run forever: so many are allowed for each step.
LIBRARY_SHARE = 50
# One DLSP can walk the whole stack.
_PATH_KEPT = 8


@frozen
class Run:
    """How a program is run. With `library`, the library's statements are steps, and its insides are seen."""

    input: Input = b""
    max_steps: int = MAX_STEPS
    clock: int | None = None
    schedule: int = 0
    library: bool = False
    scope: str = "static"
    arguments: tuple[str, ...] = ()
    keeps_uses: bool = False


def record(
    program: Program, run: Run, skip: int = 0, until: Callable[[Moment], bool] = lambda moment: False
) -> History:
    """Keeps nothing of the first `skip` steps. Stops `max_steps` later, or where `until` says."""
    if run.max_steps < 0:
        raise UsageError("the number of steps cannot be negative")
    mode = Mode(observed=True, counts_steps=True, quasi_static=run.scope != "static", tells_uses=True)
    code = optimize(lower(program, mode))
    options = Options(clock=run.clock, schedule=run.schedule, scope=run.scope, arguments=run.arguments)
    recorder = _Recorder(program, options, code, run, range(skip, skip + run.max_steps), until)
    notice = report = ""
    try:
        machine.execute(code, options, reader(run.input), recorder.output, recorder)
    except RunError as error:
        recorder.close("error", error.diagnostic.span)
        notice = f"The run ended in a run-time error at {error.diagnostic.span}: {error.diagnostic.message}."
        report = error.render()
    except Quit as ending:
        notice = f"The program ended with the status {ending.status}."
        report = ending.message.decode(errors="replace")
    if not recorder.ending:
        recorder.close("end", None)
    if recorder.ending == "limit":
        done = f"{recorder.steps.stop:,} steps"
        if recorder.library_steps > recorder.library_limit:
            done = f"{recorder.library_limit:,} statements of the library"
        notice = f"The run was stopped after {done}; --max-steps raises the limit."
    assert recorder.ending
    return History(
        code,
        recorder.moments,
        recorder.output.getvalue(),
        recorder.ending,
        notice,
        report,
        recorder.messages,
        recorder.bases,
        recorder.uses,
    )


class _Recorder(machine.Watch):
    record_class = Tracked

    def __init__(
        self,
        program: Program,
        options: Options,
        code: Code,
        run: Run,
        steps: range,
        until: Callable[[Moment], bool],
    ) -> None:
        super().__init__(program, options)
        self.code, self.run, self.steps, self.until = code, run, steps, until
        self.ledger, self.output = Ledger(code, self, run.library), Output()
        self.library_steps, self.library_limit = 0, LIBRARY_SHARE * max(steps.stop, MAX_STEPS)
        self.moments: list[Moment] = []
        self.messages: list[tuple[int, Message]] = []
        self.bases: list[Thing] = []
        self.uses: list[Use] = []
        self.ending: Ending | None = None
        self._is_step = [run.library or not site.span.source.in_library for site in code.sites]
        self._done = 0
        self._top: Tracked | None = None
        self._events: list[Event | Walk | str] = []
        # The library puts the display back as it found it, so its loads are not told.
        self._is_quiet = False

    def start(self, state: State) -> Record:
        self._conversation = Conversation(state, self.program.analysis.main)
        return super().start(state)

    def names(self) -> dict[str, Any]:
        def tracking(make: Callable[..., Record]) -> Callable[..., Record]:
            def tracked(*arguments: Any) -> Record:
                made = make(*arguments)
                return Tracked(made) if 0 < made[ID] <= layout.REFERENCE_ARRAY else made

            return tracked

        makers = {name: tracking(getattr(self.state, name)) for name in ("make_array", "unpack", "duplicate")}
        return super().names() | makers

    # Records

    def entered(self, record: Any) -> None:
        self._is_quiet = self.ledger.is_hidden(record)
        if self._is_quiet:  # or else the library's calls would use up the small numbers
            self.totals["records"] -= not record.module.is_class
        else:
            thing, caller = self.ledger.thing(record), self.ledger.record(self.ledger.shown_from(record[DLD]))
            thing.depth = caller.depth + 1 if caller else 1
            thing.base = caller.base if caller and thing.kind != "process" else thing
            if thing.kind == "process" or not self.bases:
                self.bases.append(thing)
            if thing.kind == "process" and self.state.kernel:  # as reports name it
                thing.title = visible(self.state.kernel.running.name)
            self._events.append(Event("enter", thing))
        self._go_on_in(record)

    def enter(self, record: Watched) -> None:
        super().enter(record)
        is_shown = self._top is record and not self._is_quiet
        if is_shown and self.run.scope == "static" and (thing := self.ledger.thing(record)).layers:
            registers = self.program.numbers[record.module][:-1]
            thing.around = tuple([self.ledger.thing(self.display[register]) for register in registers])

    def copied(self, twin: Any) -> Record:
        twin.thing = twin.holders = twin.nearest = None
        made = super().copied(twin)
        if (thing := twin.thing) and thing.kind == "coroutine":
            self.ledger.tell(thing, TOP, thing)
        return made

    def crossed(self, twin: Record) -> Record:
        return Tracked(twin) if twin[ID] <= layout.REFERENCE_ARRAY else super().crossed(twin)

    def linked(self, record: Any) -> None:
        super().linked(record)
        thing = self.ledger.thing(record)
        thing.link, thing.depth, thing.base = self.ledger.record(record[DLS]), 1, thing
        thing.around = tuple(map(self.ledger.thing, self.links_of(record)[:-1]))

    def leave(self, record: Watched) -> None:
        self._is_quiet = self.ledger.is_hidden(record)
        super().leave(record)
        self._go_on_in(record[DLD])

    def left(self, record: Watched) -> None:
        if self._is_quiet:
            return
        thing = self.ledger.thing(record)
        self._events.append(Event("exit", thing))
        if thing.kind == "coroutine":  # it goes on at the bottom of a stack of its own
            thing.depth, thing.base = 1, thing
            self.ledger.tell(thing, TOP, thing)
        elif thing.kind == "process":
            self.ledger.tell(thing, STATUS, TERMINATED)

    def resumed(self, record: Watched) -> None:
        self._send(self._conversation.switch(record, self._word_of_switch()))
        self._is_quiet = self.ledger.is_hidden(record)
        self._go_on_in(record)
        if thing := self.ledger.record(self.ledger.shown_from(record)):
            self._events.append(Event("resume", thing))

    def _word_of_switch(self) -> str:
        """The statement's own, or the routine of the library that the program has called."""
        record = self._top
        assert record
        word = self.code.sites[record.site].span.text[: len("attach")].lower()
        word = word if word in ("attach", "detach") else "exchange"
        while isinstance(record, Tracked) and self.ledger.is_hidden(record):
            word, record = record.routine.name, record[DLD]
        return word

    def _go_on_in(self, record: Record | None) -> None:
        while record and self.is_errand(record):
            record = record[DLD]
        self._top = record if isinstance(record, Tracked) else None
        if (
            self._top
            and not self.ledger.is_hidden(self._top)
            and (thing := self.ledger.thing(self._top)).base
        ):
            self.ledger.tell(thing.base, TOP, thing)

    # Processes

    def requested(self, request: Request) -> None:
        super().requested(request)
        self._send(self._conversation.request(request))

    def answered(self, request: Request) -> None:
        super().answered(request)
        self._send(self._conversation.answer(request))

    def ordered(self, sender: Process, receiver: Process, word: str) -> None:
        super().ordered(sender, receiver, word)
        self._send(self._conversation.order(sender, receiver, word))

    def _send(self, message: Message) -> None:
        if self._done > self.steps.start:
            self.messages.append((self._done, message))

    def told(self, news: str) -> None:
        self._events.append(news)

    # The display

    def loaded(self, register: int, record: Watched) -> None:
        if not self._is_quiet:
            self._events.append(Event("load", self.ledger.thing(record), register))

    def dlsp(self, record: Record, layer: int) -> Record:
        self._path: list[Record] = []
        found = super().dlsp(record, layer)
        if self._path and not self._is_quiet and (start := self.ledger.record(record)):
            kept = self._path[: _PATH_KEPT - 1] + self._path[_PATH_KEPT - 1 :][-1:]
            path = tuple(filter(None, map(self.ledger.record, kept)))
            self._events.append(Walk(start, self.code.shapes[layer].module, path, len(self._path)))
        return found

    def followed(self, link: Record) -> None:
        self._path.append(link)

    def load_modules(self, record: Watched) -> None:
        """Each register once: a chain of links can be as long as the stack."""
        for register, nearest in self._nearest(record).items():
            self._set(register, nearest)

    def _nearest(self, record: Any) -> dict[int, Watched]:
        chain = []
        while isinstance(record, Tracked) and not record.nearest:
            chain.append(record)
            record = record[DLS]
        found: dict[int, Watched] = getattr(record, "nearest", {})
        for each in reversed(chain):
            found = each.nearest = found | {self.layers[layer]: each for layer in each.module.chain}
        return found

    def _registers(self, top: Tracked | None) -> dict[int, Thing]:
        """Those in use. Once the run has ended, that is the main program's alone."""
        is_static = self.run.scope == "static"
        if top is None:
            return {1 if is_static else self.layers[self.program.analysis.main]: self.bases[0]}
        owner = top if top.routine.layout else top[DLS]
        if not (top.routine.module and isinstance(owner, Tracked)):
            return self._registers(self.ledger.shown_from(top[DLD]))
        registers = range(1, owner.module.level + 1) if is_static else self._nearest(owner)
        return {register: self.ledger.thing(self.display[register]) for register in registers}

    # Steps

    def used(self, record: Tracked, site: int, holder: Tracked) -> None:
        if self.run.keeps_uses:
            moment = record.moment if self._is_step[record.site] and record.site else len(self.moments) - 1
            self.uses.append(Use(self.code.sites[site].span, self.ledger.record(holder), max(0, moment)))

    def went_through(self, site: int, address: tuple[Record, int]) -> None:
        if self._is_step[site] and self.moments and (slot := self.ledger.slot(*address)):
            self.moments[-1].followed[slot] = None

    def step(self, record: Record, site: int) -> None:
        assert isinstance(record, Tracked)
        self._top, record.site = record, site
        if not self._is_step[site]:
            self.library_steps += 1
            if self.library_steps > self.library_limit:
                self.close("limit", self.moments[-1].span if self.moments else None)
                raise Ended
            return
        record.moment = len(self.moments)
        self._note(record, self.code.sites[site].span, site)
        if self._done < self.steps.start:
            self.moments.clear()
        elif self.until(self.moments[-1]):
            self.ending = "stop"
        elif self._done == self.steps.stop:
            self.ending = "limit"
        if self.ending:
            raise Ended
        self._done += 1

    def close(self, ending: Ending, span: Span | None) -> None:
        self.ending = ending
        top = None if ending == "end" else self.ledger.shown_from(self._top)
        if top and top is not self._top:
            self._is_quiet = True
            self._load(top)
        self._note(top, span, HIDDEN)

    def _note(self, record: Tracked | None, span: Span | None, site: int) -> None:
        top, display = self.ledger.record(record), self._registers(record)
        self.ledger.write_down(len(self.moments))
        depth, events = top.depth if top else 0, tuple(self._events)
        self.moments.append(
            Moment(self._done + 1, span, site, top, depth, display, self.output.tell(), events)
        )
        self._events.clear()
