"""The diagram of a run's alien calls and coroutine switches, on life lines."""

from collections.abc import Sequence
from itertools import pairwise
from operator import attrgetter

from miniloglan.diagrams import style
from miniloglan.diagrams.canvas import Canvas, size_of
from miniloglan.diagrams.history import Message, Party
from miniloglan.diagrams.labels import Line, clipped
from miniloglan.diagrams.recorder import Run, record
from miniloglan.diagrams.rendering import Diagram
from miniloglan.diagrams.subjects import file_of
from miniloglan.program import Program
from miniloglan.semantics.modules import Module

MOST_LINES, MOST_ARROWS = 16, 120
_ARROWS = {"order": style.ORDER, "call": style.ALIEN_CALL, "answer": style.ANSWER, "switch": style.SWITCH}
_ROW, _GAP, _LABEL_RISE, _LONGEST_LABEL = 27, 14, 10, 32


def sequence_diagram(program: Program, run: Run, focus: Module | None, step: int) -> Diagram:
    history = record(program, run, skip=step - 1)
    messages = [
        (when, each)
        for when, each in history.messages
        if not focus or each.source.module.has_layer(focus) or each.target.module.has_layer(focus)
    ]
    shown = [message for _, message in messages[: _how_many_fit([message for _, message in messages])]]
    notes = ["Time runs downward."] if shown else ["No alien call is made, and no coroutine is attached."]
    if focus:
        notes.append(f"Cut down to the arrows from and to {focus.title}.")
    if len(shown) < len(messages):
        more = len(messages) - len(shown)
        notes.append(f"{more:,} more arrows follow; --step {messages[len(shown)][0]} draws them.")
    canvas = Canvas()
    _draw(canvas, shown)
    title = f"Alien calls and coroutine switches in {file_of(program)}" + f", from step {step}" * (step > 1)
    return canvas.finish(title, notes, [history.notice] if history.notice else [])


def _how_many_fit(messages: Sequence[Message]) -> int:
    parties: set[Party] = set()
    for count, message in enumerate(messages[:MOST_ARROWS]):
        parties |= {message.source, message.target}
        if len(parties) > MOST_LINES:
            return count
    return min(len(messages), MOST_ARROWS)


def _draw(canvas: Canvas, messages: Sequence[Message]) -> None:
    parties = sorted(
        {party for each in messages for party in (each.source, each.target)}, key=attrgetter("number")
    )
    heads = [[Line(party.title, style.NAME), Line(party.kind, style.FAINT)] for party in parties]
    labels = [[Line(clipped(each.words, _LONGEST_LABEL))] for each in messages]
    # A label stands beside the line that its arrow leaves, so that no line runs through it.
    columns = [(parties.index(each.source), parties.index(each.target)) for each in messages]
    gaps = [(size_of(left)[0] + size_of(right)[0]) / 2 + _GAP for left, right in pairwise(heads)]
    for (source, target), label in zip(columns, labels, strict=True):
        gap = source - (target < source)
        gaps[gap] = max(gaps[gap], size_of(label)[0] + _GAP)
    places = [sum(gaps[:column]) for column in range(len(parties))]
    top, boxes = _ROW * (len(messages) + 1), []
    for party, head, x in zip(parties, heads, places, strict=True):
        look = style.COROUTINE if party.kind == "coroutine" else style.PROCESS
        boxes.append(canvas.box(head, look, name=party.title, centre=(x, top + size_of(head)[1] / 2)))
        canvas.arrow(boxes[-1], boxes[-1], style.LIFE_LINE, [(x, top), (x, 0)], joins=True)
    for row, (message, (source, target), label) in enumerate(zip(messages, columns, labels, strict=True), 1):
        y, side = top - _ROW * row, 1 if target > source else -1
        route = (places[source], y), (places[target], y)
        canvas.arrow(boxes[source], boxes[target], _ARROWS[message.kind], route)
        canvas.box(
            label, style.WORDS, centre=(places[source] + side * size_of(label)[0] / 2, y + _LABEL_RISE)
        )
