"""Goes on after syntax errors: finds the cheapest repairs with which all the tokens fit the grammar.

Several readings of the text advance side by side, a token at a time. Where the best of them cannot take a
token, each way to repair it starts a new one: a habit from another language (`habits`), a slip of one token
or a stretch to skip (`slips`), a closer too few or too many (`closers`). A repair costs something, and so
does going against the indentation. A reading that falls far behind is dropped, and the cheapest at the end
wins. So a repair is judged by all that follows it, and one that would cause a cascade loses.
"""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress

from attrs import evolve

from miniloglan.base import limits
from miniloglan.base.diagnostics import Diagnostic, Refused
from miniloglan.base.dialect import Dialect
from miniloglan.base.source import Span
from miniloglan.syntax import automaton
from miniloglan.syntax.damage import Damage, joined
from miniloglan.syntax.recovery import closers, habits, slips
from miniloglan.syntax.recovery.reading import SLIP, Reading, Repair
from miniloglan.syntax.recovery.text import Text
from miniloglan.syntax.tokens import MODULE_WORDS, Token

# How much more than the cheapest a reading may cost, to be kept; and to be repaired, while another goes on.
_KEPT, _REPAIRED = 3 * SLIP // 2, SLIP // 3
_MOST_READINGS, _MOST_REPAIRED = 30, 6


def recover(tokens: list[Token], dialect: Dialect, rule: str, damage: Damage) -> list[Token]:
    """Tokens that fit the rule. It adds to `damage`, and raises Refused after too many errors."""
    text = Text(tokens, dialect)
    best = _cheapest(Reading(text, 0, automaton.start(dialect, rule)))
    _report(text, best.repairs, damage)
    if not best.state.is_final:
        message = f"there are more errors than the limit of {limits.SYNTAX_ERRORS}; the rest is not read"
        raise Refused(*damage.errors, Diagnostic(message, tokens[best.place].span))
    mended, done = [], 0
    for repair in best.repairs:
        mended += [*tokens[done : repair.start], *repair.tokens]
        done = repair.stop
    return mended + tokens[done:]


def errors_in(tokens: list[Token], dialect: Dialect, rule: str) -> list[Diagnostic]:
    with suppress(Refused):
        recover(tokens, dialect, rule, damage := Damage())
    return damage.errors


def _cheapest(first: Reading) -> Reading:
    waiting: dict[int, list[Reading]] = defaultdict(list, {0: [first]})
    ended: list[Reading] = []
    while waiting:
        place = min(waiting)
        ahead = [each.cost for readings in waiting.values() for each in readings]
        limit = min(ahead) + _KEPT
        readings = _few(waiting.pop(place), min([limit, *[each.cost - 1 for each in ended]]))
        if readings and readings[0].mistakes > limits.SYNTAX_ERRORS:
            return min([*ended, readings[0]], key=_cost)
        if len(readings) == 1 and not waiting:
            readings = [_up_to_doubt(readings[0])]
        for reading in _advanced(readings):
            if reading.state.is_final:
                ended.append(evolve(reading, cost=reading.cost + closers.cost_of_ending(reading)))
            else:
                waiting[reading.place].append(reading)
    return min(ended, key=_cost)


def _few(readings: list[Reading], limit: int) -> list[Reading]:
    """Of those with the same future, only the cheapest."""
    kept: dict[object, Reading] = {}
    for reading in sorted(readings, key=_cost):
        if reading.cost <= limit:
            kept.setdefault((reading.state, reading.excuse is None), reading)
    return list(kept.values())[:_MOST_READINGS]


def _cost(reading: Reading) -> int:
    return reading.cost


def _up_to_doubt(reading: Reading) -> Reading:
    """One that has no rival need not wait for any."""
    while (moved := reading.step()) and not moved.state.is_final and not any(closers.suspected(reading)):
        reading = moved
    return reading


def _advanced(readings: list[Reading]) -> Iterator[Reading]:
    """Past the token at which they all stand, or with a closer before it."""
    stuck, cheapest = [], None
    for reading in readings:
        if moved := reading.step():
            cheapest = moved.cost if cheapest is None else cheapest
            yield moved
        else:
            stuck.append(reading)
        yield from _repaired(reading, closers.suspected(reading), reading.place)
    for reading in stuck[:_MOST_REPAIRED]:
        if cheapest is None or reading.cost <= cheapest + _REPAIRED:
            yield from _repaired(reading, closers.repairs(reading), reading.place)
            for source in habits, slips:
                yield from _repaired(reading, source.repairs(reading), reading.place + 1)


def _repaired(reading: Reading, repairs: Iterator[Repair], goal: int) -> Iterator[Reading]:
    for repair in repairs:
        mended = reading.back_at(repair.start).with_repair(repair)
        while mended and mended.place < goal and not mended.state.is_final:
            mended = mended.step()
        if mended:
            yield mended


def _report(text: Text, repairs: tuple[Repair, ...], damage: Damage) -> None:
    """One error for each mistake. A repair that follows from another only adds to its fix."""
    errors: dict[Repair, Diagnostic] = {}
    structure = {*MODULE_WORDS[text.dialect], "end", "handlers", "<parsed>"}
    guess: Span | None = None
    for repair in repairs:
        error = repair.diagnose()
        if repair.follows:
            if first := errors.get(repair.follows):
                errors[repair.follows] = joined(first, error)
        elif repair.is_known or not (guess and _adjoins(text, guess, repair)):
            errors[repair] = error
        if not error.fix:
            damage.guesses.append(guess := text.around(repair.start, repair.stop))
            changed = (*text.tokens[repair.start : repair.stop], *repair.tokens)
            damage.is_grave |= not structure.isdisjoint(token.type for token in changed)
    damage.errors += errors.values()


def _adjoins(text: Text, guess: Span, repair: Repair) -> bool:
    """Whether a repair comes so soon after a guess that it is likely of the same mistake."""
    before = text.tokens[max(repair.start - 1, 0)]
    line = text.tokens[repair.start].span.line
    return before.end <= guess.end or guess.source.position(guess.end)[0] == line
