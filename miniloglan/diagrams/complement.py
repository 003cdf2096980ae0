"""Paved diagrams and complement chains (the report's 2.1): prefixes run to the right and nesting upward.

A module stands once for each time that a way passes it. Each stone is a rectangle: it stands on one prefix
arrow, leans on one nesting arrow at its right, and divides its other two sides among the steps that replace
these. Where that leaves no step for its top, both upper corners are the same module.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import islice, pairwise

from attrs import frozen

from miniloglan.base.diagnostics import UsageError
from miniloglan.complement.paving import Stone, first_steps, first_way, stones
from miniloglan.diagrams import style
from miniloglan.diagrams.canvas import Canvas, size_of
from miniloglan.diagrams.insides import in_library
from miniloglan.diagrams.labels import Line
from miniloglan.diagrams.rendering import Diagram
from miniloglan.diagrams.subjects import called, file_of, heading_of, look_of
from miniloglan.program import Program
from miniloglan.semantics.modules import Module

# The number of stones can grow exponentially with the program.
MOST_STONES = 99
_STONES_TOLD = 12
_ROW, _GAP = 88, 70
_CHAINS_WIDTH = 1100
# The chains together grow with the square of the nesting.
MOST_CHAIN_BOXES = 500
_CHAINS_NOTE = (
    "On the left is a module with all that is around it, and on the right its prefix likewise. Each module "
    "on the right is played by the one beside it, so the two share a display register D."
)


@frozen
class _Corner:
    module: Module
    x: Fraction
    y: Fraction


class _Pavement:
    """`way` leads from M to M'' by the steps that no stone has replaced yet."""

    def __init__(self, module: Module, prefix: Module, outer: Module) -> None:
        self.stones = list(islice(stones(module, prefix, outer), MOST_STONES + 1))
        if len(self.stones) > MOST_STONES:
            raise UsageError(
                f"this paving has more than {MOST_STONES} stones, too many to draw: "
                "take a nearer prefix or a nearer module around it"
            )
        across = first_steps(module, prefix, outer).count("pref")
        self.way = [
            _Corner(each, Fraction(min(at, across)), Fraction(max(0, at - across)))
            for at, each in enumerate(first_way(module, prefix, outer))
        ]
        self.steps = dict.fromkeys(pairwise(self.way))
        self.diagonals: list[tuple[_Corner, _Corner]] = []
        unlaid = iter(self.stones)
        while (at := self._last_bend()) is not None:
            self._fill(at, unlaid)

    def _last_bend(self) -> int | None:
        way = self.way
        bends = (at for at in range(len(way) - 3, -1, -1) if way[at].y == way[at + 1].y != way[at + 2].y)
        return next(bends, None)

    def _fill(self, at: int, unlaid: Iterator[Stone]) -> None:
        start, middle, end = self.way[at : at + 3]
        if start.module is middle.module:  # no stone: what is around the one is around the other
            minmod = end.module
        else:
            minmod = next(unlaid).minmod
            self.diagonals.append((start, end))
        upward = start.module.surroundings[minmod.level - 1 : -1][::-1]
        along = minmod.chain[len(end.module.chain) : -1][::-1]
        left = [
            _Corner(each, start.x, start.y + (end.y - start.y) * count / len(upward))
            for count, each in enumerate(upward, 1)
        ]
        top = [
            _Corner(each, start.x + (end.x - start.x) * count / (len(along) + 1), end.y)
            for count, each in enumerate(along, 1)
        ]
        self.way[at + 1 : at + 2] = left + top
        self.steps |= dict.fromkeys(pairwise([start, *left, *top, end]))


def paving_diagram(module: Module, prefix: Module, outer: Module) -> Diagram:
    pavement = _Pavement(module, prefix, outer)
    *nearer, answer = [corner for corner in pavement.way if corner.x == 0]
    passed = [corner for corner in nearer if corner.module.has_layer(outer)]

    corners = dict.fromkeys([answer, *[corner for step in pavement.steps for corner in step]])
    texts = {corner: heading_of(corner.module) for corner in corners}
    texts[answer].append(Line("complement", style.REMARK))
    width = max(size_of(lines)[0] for lines in texts.values())
    xs = {x: at * (width + _GAP) for at, x in enumerate(sorted({corner.x for corner in corners}))}
    ys = {y: float(at * _ROW) for at, y in enumerate(sorted({corner.y for corner in corners}))}

    canvas, boxes = Canvas(), {}
    for corner, lines in texts.items():
        look = look_of(corner.module)
        look = style.marked(look, "the complement") if corner == answer else look
        centre = xs[corner.x], ys[corner.y]
        boxes[corner] = canvas.box(lines, look, name=corner.module.path, centre=centre, width=width)
    for tail, head in pavement.steps:
        kind = style.NESTING if tail.x == head.x else _sideways(tail.module, head.module)
        canvas.arrow(boxes[tail], boxes[head], kind)
    for number, (start, end) in enumerate(pavement.diagonals, 1):
        centre = (xs[start.x] + xs[end.x]) / 2, (ys[start.y] + ys[end.y]) / 2
        canvas.box([Line(str(number), style.NAME)], style.STONE, centre=centre)
    for corner in passed:
        lines = [Line(outer.title, style.NAME), Line(f"another {outer.title}", style.FAINT)]
        aside = -(size_of(lines)[0] + width) / 2 - _GAP, ys[corner.y]
        other = canvas.box(lines, look_of(outer), name=outer.path, centre=aside)
        canvas.arrow(boxes[corner], other, style.PASSED_PREFIX)

    notes = [
        f"The text of {called(prefix)} has {called(outer)} around it. Which module plays that role when the "
        f"text runs as a part of {called(module)}? The lowest row and the right column are given. Paving "
        "fills in the rest, and ends at the upper left.",
        *_stone_notes(pavement.stones),
        *[
            f"{called(corner.module)} is nearer and has the prefix {outer.title}, but the stones lead past "
            f"it: its {outer.title} is not the one around this {prefix.title}."
            for corner in passed[:_STONES_TOLD]
        ],
    ]
    return canvas.finish(
        f"compl({module.title}, {prefix.title}, {outer.title}) = {answer.module.title}", notes
    )


def _stone_notes(laid: Sequence[Stone]) -> Iterator[str]:
    for number, stone in enumerate(laid[:_STONES_TOLD], 1):
        how = "which" if stone.minmod is stone.declarer else f"whose prefix {stone.declarer.title}"
        yield (
            f"Stone {number}: {called(stone.start)} finds its prefix {stone.prefix.title} in "
            f"{called(stone.minmod)}, {how} declares it."
        )
    if not laid:
        yield "No stone is needed: the way has no prefix step before a nesting step."
    elif len(laid) > _STONES_TOLD:
        yield f"`loglan explain --compl` tells of all {len(laid)} stones."


def _sideways(module: Module, other: Module) -> style.Arrow:
    return style.SAME if module is other else style.PREFIX


def chains_diagram(program: Program, focus: Module | None, library: bool) -> Diagram:
    pairs = [
        (module, module.prefix)
        for module in program.analysis.modules.values()
        if module.prefix and module.prefix.level != module.level and (not focus or focus in module.outward())
        if library or not in_library(module)
    ]
    canvas, notes = Canvas(), [_CHAINS_NOTE if pairs else _no_chains_note(focus)]
    left = top = depth = 0.0
    room = MOST_CHAIN_BOXES
    for count, (module, prefix) in enumerate(pairs):
        if room <= 0:
            notes.append(f"These are the first {count} of {len(pairs)} chains; --focus chooses others.")
            break
        if left > _CHAINS_WIDTH:
            left, top, depth = 0, top - depth, 0
        left += _draw_chain(canvas, program, module, prefix, left, top) + _GAP
        depth = max(depth, (module.level + 0.8) * _ROW)
        room -= module.level + prefix.level
    return canvas.finish(f"The complement chains of {file_of(program)}", notes)


def _no_chains_note(focus: Module | None) -> str:
    return (
        f"No module{f' in {focus.path}' if focus else ''} has a prefix on another level. So each complement "
        "chain has a module for every level. --compl M,M1,M2 paves the way to one complement."
    )


def _draw_chain(
    canvas: Canvas, program: Program, module: Module, prefix: Module, left: float, top: float
) -> float:
    """Gives the width that it takes."""
    chain = program.complements.chain(module, prefix)

    def lines(each: Module, user: Module) -> list[Line]:
        register = program.numbers[user][each.level - 1]
        return [Line(each.title, style.NAME), Line(f"level {each.level}, D[{register}]", style.FAINT)]

    width = max(size_of(lines(each, user))[0] for user in (module, prefix) for each in user.outward())

    def column(user: Module, beside: Sequence[Module], x: float) -> list[str]:
        boxes = []
        for each, neighbour in zip(user.surroundings, beside, strict=True):
            look = look_of(each)
            if user is module and each in chain:
                look = style.marked(look, "in the complement chain")
            centre = x + width / 2, top - (neighbour.level - 0.4) * _ROW
            boxes.append(canvas.box(lines(each, user), look, name=each.path, centre=centre, width=width))
        for outer, inner in pairwise(boxes):
            canvas.arrow(inner, outer, style.NESTING)
        return boxes

    own, other = column(module, module.surroundings, left), column(prefix, chain, left + width + _GAP * 0.7)
    for player, played, box in zip(chain, prefix.surroundings, other, strict=True):
        canvas.arrow(own[player.level - 1], box, _sideways(player, played))
    whole = 2 * width + _GAP * 0.7
    heading = [Line(f"{called(module)}, with prefix {prefix.title}", style.STRONG)]
    canvas.box(heading, style.WORDS, centre=(left + whole / 2, top - 10))
    return whole
