"""Runs one program in every way there is, and says where an outcome disagrees with the reference's."""

import re
from collections.abc import Iterator
from itertools import zip_longest
from typing import Any

from attrs import evolve, frozen

from miniloglan import optimizer
from miniloglan.base.diagnostics import Refused, UsageError
from miniloglan.base.dialect import MINI
from miniloglan.base.faults import Fault
from miniloglan.base.options import LINKAGES
from miniloglan.engines import Outcome, run
from miniloglan.program import Program, loads
from miniloglan.reference.interface import transform
from miniloglan.rts.native.building import CannotCompile
from miniloglan.syntax import tree

# The status of a run that ended in a fault of the implementation itself.
CRASHED = -1
_STACK, _HEAP, _STEPS = [fault.template(MINI) for fault in (Fault.STACK, Fault.HEAP, Fault.STEPS)]
# Once the judge has overrun the stack, only the machine and the native engine go as deep again. The `reload`
# linkage gets least: under recursive prefixing its time grows with the square of the depth.
_SHORT_STACK, _SHORTEST_STACK = 8 << 20, 32 << 10
# How many are tried in search of a race: always, and before a difference is called a disagreement.
_SCHEDULES, _MANY_SCHEDULES = 10, 20


@frozen
class Way:
    """A way to run a program. A `transformed` one is first turned into procedures, and a `plain` one not
    optimized.
    """

    engine: str
    linkage: str = "dlsp"
    scope: str = "static"
    transformed: bool = False
    max_steps: int | None = None
    plain: bool = False
    schedule: int = 0

    def __str__(self) -> str:
        if self.transformed:
            return "transformed"
        details = [self.linkage] if self.engine == "machine" and self.scope == "static" else []
        details += [self.scope] * (self.scope != "static") + ["counting steps"] * bool(self.max_steps)
        schedule = [f"schedule {self.schedule}"] * bool(self.schedule)
        return ", ".join([self.engine, *details, *["without passes"] * self.plain, *schedule])


MACHINE, NATIVE = Way("machine"), Way("native")
_MACHINES = tuple([Way("machine", linkage) for linkage in LINKAGES])
_QUASI_STATIC = Way("machine", scope="quasi-static")
MINI_WAYS = (*_MACHINES, NATIVE, Way("reference", transformed=True), _QUASI_STATIC)
LOGLAN82_WAYS = (*_MACHINES, NATIVE, _QUASI_STATIC)


@frozen
class Verdict:
    """`disagreement` is empty where there is none. A way that is not to be had has no outcome, and a note.

    A difference is no disagreement where `race` shows that the schedule changes the outcome.
    """

    way: Way
    outcome: Outcome | None
    disagreement: str = ""
    note: str = ""
    race: Way | None = None


class Trial:
    """The runs of one program on one input. `options` are those of `run`, and hold for all of them."""

    def __init__(self, program: Program, input: bytes = b"", **options: Any) -> None:
        self.program, self.input, self.options = program, input, options
        self.is_mini = program.dialect is MINI
        self.has_processes = any(module.is_process for module in program.analysis.modules.values())
        self._outcomes: dict[Way, Outcome] = {}

    @property
    def ways(self) -> tuple[Way, ...]:
        return MINI_WAYS if self.is_mini else LOGLAN82_WAYS

    def judge(self, scope: str = "static") -> Way:
        return Way("reference", scope=scope)

    def outcome(self, way: Way) -> Outcome:
        """Raises UsageError where the way is not to be had."""
        if way not in self._outcomes:
            self._outcomes[way] = self._run(way)
        return self._outcomes[way]

    def _run(self, way: Way) -> Outcome:
        options = self.options | {"engine": way.engine, "linkage": way.linkage, "scope": way.scope}
        options["schedule"] = way.schedule
        if way.max_steps:
            options["max_steps"] = way.max_steps
        if way not in (self.judge(), MACHINE, NATIVE) and self._judge_overran():
            short = _SHORTEST_STACK if way.linkage == "reload" else _SHORT_STACK
            options["stack"] = min(options.get("stack", short), short)
        try:
            program = loads(transform(self.program), "<transformed>") if way.transformed else self.program
            # Native code is made from the same lowered code as the machine's, which has been checked.
            with optimizer.testing("all" if way.plain else None, checks=way.engine == "machine"):
                outcome = run(program, self.input, **options)
        except CannotCompile as error:
            return Outcome(b"", CRASHED, f"does not compile: {error}")
        except UsageError:
            raise
        except Refused as refusal:
            if "the limit of" in (reason := refusal.diagnostics[0].message):  # transforming makes it deeper
                raise UsageError(reason) from None
            return Outcome(b"", CRASHED, f"is refused: {reason}")
        except Exception as error:
            return Outcome(b"", CRASHED, f"crashes: {type(error).__name__}: {error}")
        if outcome.status < 0 or (outcome.status > 1 and not self.program.analysis.may_quit):
            return Outcome(outcome.output, CRASHED, f"crashes with status {outcome.status}")
        return outcome

    def is_repeatable(self) -> bool:
        """A program that opens files by name may read what its last run has written."""
        nodes = tree.walk(self.program.syntax.main)
        opens = any(
            isinstance(node, tree.Command) and node.word == "open" and node.arguments[2:] for node in nodes
        )
        return not opens or self.outcome(self.judge()) == self._run(self.judge())

    def _judge_overran(self) -> bool:
        judged = self._outcomes.get(self.judge())
        return judged is not None and message_of(judged).endswith(_STACK)

    def verdict(self, way: Way, judge: Way | None = None) -> Verdict:
        judge = judge or self.judge(way.scope)
        expected = self.outcome(judge)
        try:
            found = self.outcome(way)
        except UsageError as error:
            return Verdict(way, None, note=str(error))
        if CRASHED in (expected.status, found.status):
            culprit, outcome = ("it", found) if found.status == CRASHED else (str(judge), expected)
            return Verdict(way, found, f"{culprit} {outcome.error}")
        if in_doubt(expected, found):
            if way == NATIVE and judge != MACHINE:  # the machine may have got further than the reference
                return self.verdict(way, MACHINE)
            return Verdict(way, found, note="as far as a limit let both run")
        disagreement = difference(expected, found, judge, places=not way.transformed)
        # The engines run one lowered code, so their reports are the same to the letter.
        if not disagreement and way.engine != "reference" and way.scope == "static":
            plain = self.outcome(MACHINE) if found.status and not way.max_steps else found
            if plain.error != found.error and not at_limit(plain):
                disagreement = f"its report of the error is not that of {MACHINE}"
        return Verdict(way, found, disagreement)

    def verdicts(self) -> Iterator[Verdict]:
        """Each engine has schedules of its own, so a program with a race may do something else on each."""
        for way in self.ways:
            verdict = self.verdict(way)
            is_crash = CRASHED in (
                self.outcome(self.judge(way.scope)).status,
                verdict.outcome and verdict.outcome.status,
            )
            if verdict.disagreement and not is_crash and (racing := self._racing(way)):
                verdict = Verdict(way, verdict.outcome, race=racing)
            yield verdict

    def _racing(self, way: Way) -> Way | None:
        return self.race(self.judge(way.scope), _MANY_SCHEDULES) or self.race(
            way, _MANY_SCHEDULES, exactly=True
        )

    def race(self, way: Way, schedules: int = _SCHEDULES, exactly: bool = False) -> Way | None:
        """The way under a schedule that gives another outcome. `exactly` counts an error's whole report."""
        for schedule in range(1, schedules if self.has_processes else 0):
            other = evolve(way, schedule=schedule)
            first, found = self.outcome(way), self.outcome(other)
            differs = parts(first, found) or (exactly and first != found and not in_doubt(first, found))
            if differs and found.status != CRASHED:
                return other
        return None

    def scoping(self, scope: str, max_steps: int | None = None) -> Outcome:
        return self.outcome(evolve(self.judge(scope), max_steps=max_steps))


def message_of(outcome: Outcome) -> str:
    return outcome.error.partition("\n")[0].removeprefix("run-time error: ")


def place_of(outcome: Outcome) -> str:
    match = re.search(r"^ *--> (.*)$", outcome.error, re.MULTILINE)
    return match[1] if match else ""


def at_limit(outcome: Outcome) -> bool:
    return message_of(outcome).endswith((_STACK, _HEAP, _STEPS))


def in_doubt(one: Outcome, other: Outcome) -> bool:
    """Whether a limit ended one run before the two had parted. Each uses up the limits at its own pace."""
    pairs = (one, other), (other, one)
    return any(at_limit(first) and second.output.startswith(first.output) for first, second in pairs)


def parts(one: Outcome, other: Outcome) -> bool:
    """Whether a user would see two runs of one source differ."""
    return not in_doubt(one, other) and bool(difference(one, other, MACHINE))


def difference(expected: Outcome, found: Outcome, judge: Way, places: bool = True) -> str:
    lines = zip_longest(found.text.splitlines(keepends=True), expected.text.splitlines(keepends=True))
    for number, pair in enumerate(lines, 1):
        if pair[0] != pair[1]:
            own, other = ["nothing" if line is None else f"`{line.removesuffix(chr(10))}`" for line in pair]
            return f"it prints {own} as line {number}, and {judge} prints {other}"
    own, other = [_ending(outcome, places) for outcome in (found, expected)]
    if own != other:
        return f"it ends {own}, and {judge} ends {other}"
    return f"it draws another picture than {judge}" * (
        found.picture != expected.picture and not at_limit(found)
    )


def _ending(outcome: Outcome, with_place: bool) -> str:
    if outcome.status == 0:
        return "normally"
    return f'with "{message_of(outcome)}"' + f" at {place_of(outcome)}" * with_place
