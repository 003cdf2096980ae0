"""Repairs of an `end`, `fi`, `od`, `esac` or `)` that is missing, spare or of the wrong kind.

The grammar often takes such a mistake in, and balks much later. So these are also tried wherever the
indentation suspects one.
"""

import re
from collections.abc import Iterator
from functools import partial
from itertools import islice

from miniloglan.base.diagnostics import Diagnostic, Edit, Label
from miniloglan.base.source import Span
from miniloglan.syntax.recovery.reading import SLIP, Bracket, Reading, Repair
from miniloglan.syntax.recovery.text import BEFORE_STATEMENT, removal
from miniloglan.syntax.recovery.wording import found_at
from miniloglan.syntax.tokens import CLOSERS, Token

_EXCUSED = SLIP // 10
_FOREIGN_CLOSERS = ("end", "}", "]")
_SIGNS_OF_CODE = (":=", "end", "begin", "unit", "(")


def suspected(reading: Reading) -> Iterator[Repair]:
    if not (bracket := reading.bracket):
        return
    if not bracket.is_left and reading.is_outside() and _was_inside(reading, bracket):
        yield from _missing(reading, bracket, by_layout=True)
    if reading.token.type == bracket.closer and (reading.is_too_deep() or reading.has_wrong_name()):
        yield _spare(reading, bracket)


def repairs(reading: Reading) -> Iterator[Repair]:
    """Where the next token does not fit."""
    bracket, token = reading.bracket, reading.token
    is_closer = token.type in CLOSERS.values() or (reading.excuse and token.word in _FOREIGN_CLOSERS)
    if is_closer:
        yield _spare(reading, bracket)
    if bracket and reading.state.after(bracket.closer):
        yield from _missing(reading, bracket, by_layout=False)
        if is_closer:
            yield from _wrong(reading, bracket)


def cost_of_ending(reading: Reading) -> int:
    """Loglan'82 ignores what follows the program, but that must not make it cheap to end too soon."""
    text = reading.text
    left = len(text.tokens) - 1 - reading.place
    if left <= 0:
        return 0
    if not reading.before:
        return 2 * SLIP * left  # an `end` that was made up answers for all that it drops
    if text.indentation(reading.before.token) <= text.indentation(text.tokens[0]):
        return 0
    code = (token for token in text.tokens[reading.place :] if token.type in _SIGNS_OF_CODE)
    return 2 * SLIP * len(list(islice(code, 20)))


def _last(reading: Reading) -> Token:
    """The token before, but for a `;`."""
    return reading.text.tokens[reading.place - 1 - (reading.text.kind_before(reading.place) == ";")]


def _was_inside(reading: Reading, bracket: Bracket) -> bool:
    """Whether the line before is laid out as a part of the bracket."""
    last = _last(reading)
    is_one_line = last.span.line == bracket.opener.span.line and last.type not in BEFORE_STATEMENT
    has_parts = bracket.closer == "end" or last.type in ("else", "fi", "od")
    return is_one_line or reading.text.indentation(last) > bracket.indentation - has_parts


def _is_inline(reading: Reading, bracket: Bracket) -> bool:
    """Whether its closer belongs in the line before: that has its opener, or the `fi` of an `else if`."""
    last = _last(reading)
    is_chain = last.type == bracket.closer == "fi" and reading.text.indentation(last) == bracket.indentation
    return is_chain or last.span.line == bracket.opener.span.line


def _endings(reading: Reading, closer: str, place: int) -> Iterator[list[str]]:
    """The closer, with a `;` if the token at `place` needs one before it."""
    kind = reading.text.tokens[place].type
    if state := reading.state.after(closer):
        has_own_line = reading.text.starts_line[place] and kind == "<name>"  # so it is not the module's name
        needs_more = (has_own_line or not state.after(kind)) and state.after_all([";", kind])
        needs_more = needs_more or (kind in ("unit", "<parsed>") and state.after(";"))
        yield [closer, ";"] if needs_more else [closer]


def _missing(reading: Reading, bracket: Bracket, by_layout: bool) -> Iterator[Repair]:
    text, place, closer = reading.text, reading.place, bracket.closer

    def diagnose(words: list[str]) -> Diagnostic:
        span, shown = found_at(text, place)
        is_inline = _is_inline(reading, bracket)
        if closer == ")" or (is_inline and text.starts_line[place]):
            span = Span(text.source, text.gap(place).start, text.gap(place).start)
        elif (empty := text.empty_line(place)) and reading.token.type != "<end>":
            span = Span(text.source, empty, empty)
        is_certain = closer != ")" and (by_layout or is_inline or bool(bracket.excuse))
        opener = bracket.opener
        hint = f"each `{opener.word}` needs its own `{closer}`" if closer != ")" else ""
        if by_layout and not is_inline and reading.token.type != "<end>":
            hint += f"; going by the indentation, it belongs before line {reading.token.span.line}"
        label = Label(opener.span, f"this `{opener.word}` is not closed")
        fix = (_insertion(reading, bracket, words),) if is_certain else ()
        message = f"`{closer}` is missing before {shown}"
        return Diagnostic(message, span, f"expected `{closer}`", (label,), hint, fix=fix)

    for words in _endings(reading, closer, place):
        cost = _EXCUSED if bracket.excuse else SLIP - 2 - by_layout
        tokens = text.made_up(words, place)
        yield Repair(place, place, tokens, cost, partial(diagnose, words), by_layout, follows=bracket.excuse)


def _insertion(reading: Reading, bracket: Bracket, words: list[str]) -> Edit:
    """In the line of a bracket that takes only one, and else in a new line under the opener."""
    text, gap, line = reading.text, reading.text.gap(reading.place), bracket.opener.span.line
    if _is_inline(reading, bracket) or not text.starts_line[reading.place]:
        end = gap.start if bracket.closer == "end" else _last(reading).end
        return Edit(
            Span(text.source, end, end), " " + ("".join(words) if end == gap.start else bracket.closer)
        )
    margin = re.match(r"\s*", text.source.lines[line - 1])
    comment = re.match(r"(?:[ \t]*\(\*(?s:.*?)\*\))*[ \t]*", gap.text)
    assert margin and comment
    offset = gap.start + comment.end()
    return Edit(Span(text.source, offset, offset), f"\n{margin[0]}{''.join(words)}")


def _spare(reading: Reading, bracket: Bracket | None) -> Repair:
    text, token, place = reading.text, reading.token, reading.place
    is_named = (
        token.type == "end" and text.tokens[place + 1].type == "<name>" and not text.starts_line[place + 1]
    )
    stop = place + 1 + (is_named and text.tokens[place + 2].type == ";")

    def diagnose() -> Diagnostic:
        whole = text.around(place, stop)
        inside = bracket and token.type != ")" and text.indentation(token) != bracket.indentation
        twice = text.kind_before(place) == token.type != ")"
        label = (
            [Label(bracket.opener.span, f"what is open here is this `{bracket.opener.word}`")]
            if bracket
            else []
        )
        hint = "remove it" if inside or twice else "remove it, or write what it is to close"
        fix = (removal(whole),) if twice or excuse or (inside and is_certain) else ()
        return Diagnostic(f"this `{token.word}` closes nothing", token.span, "", tuple(label), hint, fix=fix)

    # After text that is indented further, its opener may be what is missing.
    is_certain = not text.starts_line[place] or text.indentation(text.tokens[place - 1]) <= text.indentation(
        token
    )
    excuse = reading.excuse if token.word in ("end", "}") else None
    return Repair(place, stop, (), _EXCUSED + 1 if excuse else SLIP - 4, diagnose, follows=excuse)


def _wrong(reading: Reading, bracket: Bracket) -> Iterator[Repair]:
    text, token, closer, opener = reading.text, reading.token, bracket.closer, bracket.opener

    def diagnose(words: list[str]) -> Diagnostic:
        is_aligned = text.indentation(token) == bracket.indentation and ")" not in (closer, token.type)
        fix = (Edit(token.span, "".join(words)),) if is_aligned or bracket.excuse else ()
        message = f"`{opener.word}` is closed by `{closer}`, not by `{token.word}`"
        label = Label(opener.span, f"this `{opener.word}` is open")
        return Diagnostic(message, token.span, "", (label,), f"write `{closer}`", fix=fix)

    for words in _endings(reading, closer, reading.place + 1):
        if len(words) == 1 or bracket.excuse:
            tokens = text.made_up(words, reading.place, replacing=True)
            cost = _EXCUSED if bracket.excuse else SLIP - 3
            place = reading.place
            yield Repair(place, place + 1, tokens, cost, partial(diagnose, words), follows=bracket.excuse)
