"""What `loglan diff` shows of one program: the engines, the scopings side by side, and where those part."""

from itertools import combinations, zip_longest

from attrs import evolve, frozen

from miniloglan.base.diagnostics import UsageError, excerpt, visible
from miniloglan.base.host import deep_recursion
from miniloglan.base.source import Span
from miniloglan.base.tables import aligned
from miniloglan.differential.comparison import Trial, Verdict, Way, difference, message_of, parts, place_of
from miniloglan.differential.parting import Parting, Use, partings, scopes_of
from miniloglan.engines import Outcome
from miniloglan.program import Program

# Of the scopings' output: the lines that are shown, how many of them come before the first that differs, and
# the characters of each.
_LINES_SHOWN, _LINES_BEFORE, _CHARACTERS_SHOWN = 16, 4, 32


@frozen
class Comparison:
    """`agreed` says that no engine disagrees with the judge, and `text` is what `loglan diff` prints.

    `scopings` has the outcome under each scoping that the program's language has.
    """

    agreed: bool
    scopings: dict[str, Outcome]
    text: str


@deep_recursion()
def compare(program: Program, input: str | bytes = b"", **limits: int) -> Comparison:
    """Runs a program on every engine and under every scoping, each time with the same input.

    The keywords are those of `run`: `max_steps`, `stack`, `heap` and `clock`. Runs that a limit ends agree if
    they print the same until then.
    """
    data = input.encode("utf-8", "surrogateescape") if isinstance(input, str) else input
    if unknown := limits.keys() - {"max_steps", "stack", "heap", "clock"}:
        raise UsageError(f"`{min(unknown)}` is no option of a comparison")
    options = {"clock": 0} | limits
    trial = Trial(program, data, **options)
    if not trial.is_repeatable():
        raise UsageError(
            "engines cannot be compared on this program: a second run finds its files changed, and differs"
        )
    verdicts = list(trial.verdicts())
    scopings = {scope: trial.scoping(scope) for scope in scopes_of(program.syntax)}
    pairs = [
        (one, other) for one, other in combinations(scopings, 2) if parts(scopings[one], scopings[other])
    ]
    rows = [[str(trial.judge()), _summary(scopings["static"])], *map(_verdict_row, verdicts)]
    race = next((each.race for each in verdicts if each.race), None) or trial.race(trial.judge())
    sections = [_table(rows), *([_race(trial, race)] if race else [])]
    sections += [_side_by_side(scopings) if pairs else "the scopings agree\n"]
    sections += map(parting_text, partings(program.syntax, data, pairs, **options))
    return Comparison(not any(verdict.disagreement for verdict in verdicts), scopings, "\n".join(sections))


def _race(trial: Trial, way: Way) -> str:
    usual = evolve(way, schedule=0)
    how = difference(trial.outcome(usual), trial.outcome(way), usual) or "its report of the error is another"
    return visible(f"the output depends on the schedule: on the {way}, {how}") + "\n"


def _summary(outcome: Outcome) -> str:
    count = len(outcome.output.splitlines())
    return f"prints {count} line{'s' * (count != 1)}" + f", then {_error(outcome)}" * bool(outcome.status)


def _error(outcome: Outcome) -> str:
    if outcome.status > 0 and not outcome.error.startswith("run-time error"):
        return f"quits with status {outcome.status}"
    return (
        f"stops at {place_of(outcome)}: {message_of(outcome)}" if place_of(outcome) else message_of(outcome)
    )


def _verdict_row(verdict: Verdict) -> list[str]:
    if verdict.race:
        return [str(verdict.way), "differs, as the schedule may"]
    if verdict.disagreement:
        return [str(verdict.way), f"DISAGREES: {verdict.disagreement}"]
    return [str(verdict.way), f"agrees {verdict.note}" if verdict.outcome else f"not run: {verdict.note}"]


def _side_by_side(scopings: dict[str, Outcome]) -> str:
    columns = [
        each.text.splitlines() + ["(run-time error)"] * bool(each.status) for each in scopings.values()
    ]
    lines = list(zip_longest(*columns, fillvalue=""))
    differing = [len(set(line)) > 1 for line in lines]
    if True not in differing and not any(each.status for each in scopings.values()):
        return "the scopings print the same, and draw different pictures\n"
    first = max(0, differing.index(True) - _LINES_BEFORE) if True in differing else 0
    rows = [["line", *scopings]]
    for number, line in list(enumerate(lines))[first : first + _LINES_SHOWN]:
        rows.append([f"{number + 1}{' *' * differing[number]}", *map(_shortened, line)])
    more = len(lines) - first - _LINES_SHOWN
    notes = [f"... and {more} more"] * (more > 0)
    notes += [visible(f"{scope} {_error(outcome)}") for scope, outcome in scopings.items() if outcome.status]
    return _table(rows) + "".join([f"{note}\n" for note in notes])


def _shortened(text: str) -> str:
    return text if len(text) <= _CHARACTERS_SHOWN else text[: _CHARACTERS_SHOWN - 3] + "..."


def parting_text(parting: Parting) -> str:
    span, shown = parting.span, excerpt(parting.span)
    others: dict[str, list[str]] = {}
    for one, other in parting.pairs:
        others.setdefault(one, []).append(other)
    who = ", and ".join([f"{one} parts from {' and '.join(names)}" for one, names in others.items()])
    margin = " " * len(str(span.line))
    return (
        visible(f"{who} at `{span.text}`, {span}")
        + f"\n{span.line} | {shown.text}\n{margin} | {' ' * shown.indent}{'^' * shown.width}\n"
        + _table([[scope, _choice(use)] for scope, use in parting.uses.items()])
    )


def _choice(use: Use) -> str:
    if not (use.declaration and use.instance):
        return "no declaration"
    module, place, number = use.instance
    activation = f"activation {number} (`{module}` at {_near(place, use.span)})"
    return f"{use.kind} declared at {_near(use.declaration, use.span)}, in {activation}"


def _near(span: Span, use: Span) -> str:
    return f"{span.line}:{span.column}" if span.source is use.source else str(span)


def _table(rows: list[list[str]]) -> str:
    return "".join(f"{line}\n" for line in aligned(rows))
