"""Repairs of what another language would have: tries each `Habit` of the tables around the place."""

from collections.abc import Iterator
from difflib import SequenceMatcher
from functools import partial
from re import Match

from miniloglan.base.diagnostics import Diagnostic, Edit
from miniloglan.base.source import Source, Span
from miniloglan.syntax.recovery.habits import declarations, expressions, statements
from miniloglan.syntax.recovery.habits.habit import Habit, filled
from miniloglan.syntax.recovery.reading import SLIP, Reading, Repair
from miniloglan.syntax.recovery.text import removal
from miniloglan.syntax.tokens import Token, scan

HABITS = (*expressions.HABITS, *statements.HABITS, *declarations.HABITS)
# How far a pattern may look. None is about more than a statement or a comment.
_MOST_CHARACTERS = 2000


def repairs(stuck: Reading) -> Iterator[Repair]:
    text = stuck.text
    habits = [habit for habit in HABITS if habit.only in (None, text.dialect)]
    for reading in stuck.recent():
        start, kind = reading.token.start, text.kind_before(reading.place)
        for habit in habits:
            if (
                (not habit.after or kind in habit.after)
                and (found := habit.pattern.match(text.source.text, start, start + _MOST_CHARACTERS))
                and reading.state.after_all(habit.where.split())
                and not reading.state.after(habit.unless)
            ):
                for rank, cure in enumerate(habit.cures):
                    yield _repair(reading, habit, found, cure, rank)


def _repair(reading: Reading, habit: Habit, found: Match[str], cure: str, rank: int) -> Repair:
    """The longer the text that a habit explains, the likelier it is."""
    tokens, start = reading.text.tokens, reading.place
    stop = next(place for place in range(start, len(tokens)) if tokens[place].start >= found.end())
    old, written = tokens[start:stop], filled(cure.removeprefix("?"), found)
    rest = found.string[found.end() : old[-1].end] if old else ""  # of a token that the pattern cuts in two
    new = _aligned(old, scan(Source("", written + rest), reading.text.dialect)[0], reading.token)
    cost = SLIP // 2 + rank + 2 * cure.startswith("?") - min(len(old), 5)
    diagnose = partial(_diagnosis, habit, found, None if cure.startswith("?") else written, reading.token)
    return Repair(start, stop, new, cost, diagnose, is_known=True, excuses=habit.excuses)


def _aligned(old: list[Token], new: list[Token], first: Token) -> tuple[Token, ...]:
    """The new tokens with places in the source: the old ones where they stay, and else between those."""
    new = new if new[-1].type == "<stray>" else new[:-1]
    before, after = ([(token.type, token.word) for token in tokens] for tokens in (old, new))
    made: list[Token] = []
    for tag, start, stop, new_start, new_stop in SequenceMatcher(
        None, before, after, autojunk=False
    ).get_opcodes():
        offset = old[start].start if start < len(old) else old[-1].end if old else first.start
        fresh = [
            Token(each.type, each.word, first.source, offset, offset) for each in new[new_start:new_stop]
        ]
        made += old[start:stop] if tag == "equal" else fresh
    return tuple(made)


def _diagnosis(habit: Habit, found: Match[str], written: str | None, first: Token) -> Diagnostic:
    whole = Span(first.source, *found.span())
    marked = Span(first.source, *found.span("at")) if "at" in found.re.groupindex else whole
    message, hint = (" ".join(filled(each, found).split())[:200] for each in (habit.message, habit.help))
    fix = () if written is None else (Edit(whole, written) if written else removal(whole),)
    return Diagnostic(message, marked if marked.end > marked.start else first.span, help=hint, fix=fix)
