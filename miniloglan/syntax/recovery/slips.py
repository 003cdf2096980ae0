"""Repairs that know nothing of the cause: a token put in, left out or changed, or a stretch skipped."""

from collections.abc import Iterator
from functools import partial

from miniloglan.base.diagnostics import nearest
from miniloglan.syntax.recovery import wording
from miniloglan.syntax.recovery.reading import SLIP, Reading, Repair
from miniloglan.syntax.tokens import CLOSERS, KEYWORDS, MODULE_WORDS

# A name stands for all operands. The others would make the parser read a file, or look for a unit.
_NEVER_MADE_UP = frozenset(
    "<end> <parsed> <function> <handlers> <number> <string> <char> <literal> <sign> include #include".split()
)
_LIKELY = {";": 2, "then": 3, "do": 3, "<name>": 1, ")": 1, ",": 1, ":=": 1, "begin": 2}
_RESUMES = frozenset(
    [*CLOSERS.values(), *"; then do else begin when otherwise unit var <parsed> <end>".split()]
)
_MOST_SKIPS = 4


def repairs(stuck: Reading) -> Iterator[Repair]:
    for reading in stuck.recent():
        yield from _of_one_token(reading, stuck)
    yield from _skips(stuck)


def _of_one_token(reading: Reading, stuck: Reading) -> Iterator[Repair]:
    """The earlier in the text, the less likely."""
    text, place, token = reading.text, reading.place, reading.token
    base = SLIP + min(stuck.place - place, 3)
    ahead = [each.type for each in text.tokens[place : stuck.place + 1]]
    is_closer = token.type in CLOSERS.values()
    can_go = token.type not in ("<end>", "<parsed>")
    if can_go and not (is_closer and reading is stuck) and reading.state.after_all(ahead[1:]):
        is_doubled = token.word in [each.word for each in (text.tokens[place - 1], text.tokens[place + 1])]
        cost = (
            base
            - 6 * (is_doubled and not is_closer)
            - 4 * (token.type == "<stray>")
            + _weight(token.type, reading)
        )
        yield Repair(place, place + 1, (), cost, partial(wording.slip, reading, stuck, "", True))
    expected = [kind for kind in reading.state.expected if kind not in _NEVER_MADE_UP]
    meant = token.type == "<name>" and nearest(token.word, KEYWORDS[text.dialect].intersection(expected), 0.7)
    for kind in expected:
        state = reading.state.after(kind)
        assert state
        for replaces in (False, True)[: 1 + can_go]:
            if kind in CLOSERS.values() and reading is stuck and not replaces:
                continue  # `closers` has these
            if state.after_all(ahead[replaces:]):
                ends_line = (
                    kind == ";" and text.starts_line[place + replaces] and not (replaces and is_closer)
                )
                cost = base + 2 * replaces - _LIKELY.get(kind, 0) - 8 * ends_line + _weight(kind, reading)
                diagnose = partial(wording.slip, reading, stuck, kind, replaces)
                if is_misspelt := replaces and kind == meant:
                    cost, diagnose = SLIP // 2, partial(wording.misspelt, token, kind)
                tokens = text.made_up([kind], place, replaces)
                excuses = kind in ("then", "do") and not replaces and not reading.state.after("while")
                yield Repair(place, place + replaces, tokens, cost, diagnose, is_misspelt, excuses)


def _weight(kind: str, reading: Reading) -> int:
    """A bracket that comes or goes has far-reaching effects, so it takes more to believe in it."""
    opens = kind in (*CLOSERS, "while", "for", *MODULE_WORDS[reading.text.dialect])
    return 5 * (opens and (kind != "do" or bool(reading.state.after("while"))))


def _skips(stuck: Reading) -> Iterator[Repair]:
    """Up to one of the next places where reading may resume. What is open is finished in the shortest way."""
    text, found = stuck.text, 0
    for stop in range(stuck.place, len(text.tokens)):
        kind = text.tokens[stop].type
        if kind not in _RESUMES and not text.starts_line[stop]:
            continue
        for words in _bridges(stuck, kind):
            if stop > stuck.place or words:
                closed = sum(word in CLOSERS.values() and word != ")" for word in words)
                cost = 3 * SLIP // 2 + min(stop - stuck.place + len(words), 20) // 2 + SLIP * closed
                cost += SLIP * sum(text.starts_line[stuck.place + 1 : stop])
                tokens = text.made_up(words, stuck.place, replacing=stop > stuck.place)
                yield Repair(stuck.place, stop, tokens, cost, partial(wording.unexpected, stuck))
                found += kind != ")"
        if found >= _MOST_SKIPS:
            break


def _bridges(stuck: Reading, kind: str) -> Iterator[list[str]]:
    direct = stuck.state.bridge_to(kind)
    if direct is not None:
        yield [word for word in direct if word != "<end>"]
    if kind not in _RESUMES and (words := stuck.state.bridge_to(";")) is not None:
        yield [*words, ";"]
