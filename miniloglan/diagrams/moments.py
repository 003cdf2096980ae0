"""Chooses the moment of a run that a diagram shows, and says which it is."""

from collections.abc import Callable, Sequence

from attrs import frozen

from miniloglan.base.diagnostics import UsageError
from miniloglan.diagrams.canvas import Canvas
from miniloglan.diagrams.history import History, Moment
from miniloglan.diagrams.labels import clipped
from miniloglan.diagrams.recorder import Run, record
from miniloglan.diagrams.rendering import Diagram
from miniloglan.diagrams.subjects import file_of, line_of
from miniloglan.program import Program
from miniloglan.semantics.modules import Module


@frozen
class Wish:
    """The options `--focus`, `--line` and `--step`."""

    focus: Module | None
    line: int | None
    step: int | None

    @property
    def is_exact(self) -> bool:
        return self.line is not None or self.step is not None


@frozen
class Chosen:
    """The moment numbered `at`. `why` is empty where it was asked for."""

    program: Program
    history: History
    at: int
    why: str

    @property
    def moment(self) -> Moment:
        return self.history.moments[self.at]

    def finish(self, canvas: Canvas, subject: str, notes: Sequence[str]) -> Diagram:
        span, history = self.moment.span, self.history
        failed = history.ending == "error" and self.moment is history.moments[-1]
        when = (
            "at its run-time error"
            if failed
            else f"before step {self.moment.step:,}"
            if span
            else "at its end"
        )
        if span:
            statement = clipped(span.text.partition("\n")[0].strip(), 50)
            notes = [f"Control is on {line_of(self.program, span)}{self.why}:  {statement}", *notes]
        if history.ending == "error" and not failed:
            notes = [*notes, f"--step {history.moments[-1].step} shows the {subject} at the error."]
        warnings = [history.notice] if history.notice else []
        return canvas.finish(f"The {subject} of {file_of(self.program)} {when}", notes, warnings)


def choose(
    program: Program,
    run: Run,
    wish: Wish,
    best: Callable[[History, list[int]], int],
    why: str,
    end: bool = False,
) -> Chosen:
    """The first moment that fits an exact wish, or else the `best` that fits. The `end` may count as one."""
    source, first_step = program.syntax.main.span.source, wish.step or 1

    def fits(moment: Moment) -> bool:
        span = moment.span
        return (
            (span is not None or end)
            and (wish.line is None or bool(span and span.source is source and span.line == wish.line))
            and (wish.focus is None or _runs_in(moment, wish.focus))
        )

    history = record(program, run, first_step - 1, lambda moment: wish.is_exact and fits(moment))
    moments = history.moments
    fitting = [at for at, moment in enumerate(moments) if fits(moment) and moment.step >= first_step]
    if not fitting:
        wanted = f" on line {wish.line}" * (wish.line is not None) + (
            f" in {wish.focus.path}" if wish.focus else ""
        )
        wanted += f" from step {wish.step} on" * bool(wish.step)
        ending = history.notice or f"The run ends after step {moments[-1].step - 1:,}."
        raise UsageError(f"no statement runs{wanted}. {ending}")
    if wish.is_exact:
        return Chosen(program, history, fitting[0], "")
    return Chosen(program, history, best(history, fitting), f", {why}")


def _runs_in(moment: Moment, module: Module) -> bool:
    running = moment.top and moment.top.routine and moment.top.routine.module
    return bool(running and any(module in layer.outward() for layer in running.chain))
