"""Runs a program under both scopings, and finds where the two runs part."""

import time
from collections.abc import Sequence

from attrs import evolve, frozen

from miniloglan.base.source import Span
from miniloglan.diagrams.history import History, Moment, Thing, Use
from miniloglan.diagrams.recorder import Run, record
from miniloglan.diagrams.streams import Replay
from miniloglan.diagrams.subjects import line_of
from miniloglan.program import Program

# Dynamic scoping is defined by rewriting, and has no machine to watch.
SCOPES = ("static", "quasi-static")


@frozen
class Parting:
    """At `moment` the name at `span` reaches another of the `holders` in each run. Runs can also part without
    a name, as where a killed object cuts one's static chain; and without a moment they never part.
    """

    story: str
    moment: int | None = None
    span: Span | None = None
    holders: tuple[Thing | None, ...] = ()


def compared(program: Program, run: Run) -> tuple[list[History], Parting]:
    """Both runs get the same input, and the same time of day."""
    clock = int(time.time()) if run.clock is None else run.clock
    run = evolve(run, input=Replay(run.input), clock=clock, keeps_uses=True)
    one, other = (record(program, evolve(run, scope=scope)) for scope in SCOPES)
    return [one, other], _parting(program, one, other)


def _parting(program: Program, one: History, other: History) -> Parting:
    pairs = enumerate(zip(one.moments, other.moments, strict=False))
    unlike = next((at for at, (moment, twin) in pairs if _doing(moment) != _doing(twin)), None)
    if unlike is None and (one.ending, one.output) != (other.ending, other.output):
        unlike = len(one.moments) - 1
    for uses in zip(one.uses, other.uses, strict=False):
        if uses[0].span != uses[1].span or (unlike is not None and uses[0].moment >= unlike):
            break
        if _title(uses[0]) != _title(uses[1]):
            return _at_name(program, uses)
    if unlike is not None:
        step = max(1, unlike)
        story = f"The runs part in step {step:,}, though no name has meant two different variables by then."
        return Parting(story, step - 1)
    same = "every name means the same variable under both."
    if one.ending == "limit":
        return Parting(f"The scopings do not part in the first {len(one.moments) - 1:,} steps: {same}")
    return Parting(f"The scopings never part in this run: {same}")


def _doing(moment: Moment) -> tuple[Span | None, int]:
    return moment.span, moment.written


def _title(use: Use) -> str:
    """Until they part, the runs number their records alike."""
    return use.holder.title if use.holder else "no record"


def _at_name(program: Program, uses: Sequence[Use]) -> Parting:
    span, moment = uses[0].span, uses[0].moment
    static, quasi_static = map(_title, uses)
    name = " ".join(span.text.split())
    story = (
        f"The scopings part at step {moment + 1:,}: `{name}` on {line_of(program, span)} "
        f"is found in {static} under static scoping, and in {quasi_static} under quasi-static."
    )
    return Parting(story, moment, span, tuple([use.holder for use in uses]))
