"""Cuts a program's C into pieces along its units, so that an edit changes one piece and the others are
reused.

A piece has its functions and the declarations that they need, and nothing else of the program.
"""

from functools import cached_property
from random import Random

from attrs import frozen

from miniloglan.base import graph
from miniloglan.ir import code
from miniloglan.ir.code import Code
from miniloglan.ir.layout import HIDDEN_LAYERS, Layout
from miniloglan.ir.traversal import callees, walk
from miniloglan.rts.native.effort import Effort, efforts
from miniloglan.rts.native.expressions import Unit
from miniloglan.rts.native.frames import Resumable
from miniloglan.rts.native.functions import Function
from miniloglan.rts.native.names import array, entry_name, structure
from miniloglan.rts.native.notes import with_notes

# In lines of C. A program up to the first length is one piece. A longer one has pieces of about the second.
WHOLE, _PIECE = 2500, 1000
_MOST_ROUTINES = 64
# A routine up to the first length is offered for inlining, and up to the second also in other pieces.
_SHORT, _LENT = 80, 150
# One that is longer than this, though it has been cut into parts, is compiled without tuning.
_TOO_LONG = 4000


@frozen
class Piece:
    text: str
    effort: Effort


class Functions:
    """The C of each routine of a program."""

    def __init__(self, program: Code) -> None:
        self._unnoted, program = program, with_notes(program)
        kinds = {number: set(map(type, walk(routine.body))) for number, routine in program.routines.items()}
        leaving = [number for number in kinds if code.Transfer in kinds[number]]
        calls = {number: callees(routine.body) for number, routine in program.routines.items() if leaving}
        self.unit = Unit(program, graph.reaching(leaving, calls))
        self.all = {
            number: (Resumable if code.Suspend in kinds[number] else Function)(routine, self.unit)
            for number, routine in program.routines.items()
        }

    def whole(self) -> str:
        return self._text(list(self.all.values()), [], "static ")

    def pieces(self) -> list[Piece]:
        """Empty for a program that is short enough to be compiled whole."""
        lines = {number: len(function.lines) for number, function in self.all.items()}
        if sum(lines.values()) <= WHOLE:
            return []
        chosen = efforts(self._unnoted, lines)
        groups: dict[tuple[Effort, str], list[list[Function]]] = {}
        for number, function in sorted(self.all.items()):
            module = function.routine.module
            effort = chosen[number] if lines[number] < _TOO_LONG else Effort.NONE
            group = groups.setdefault((effort, module.name.span.source.path if module else ""), [[]])
            group[-1].append(function)
            # Whether a piece ends here depends on this routine alone, and hardly on its length.
            is_drawn = Random(number).randrange(_PIECE) < 1 << lines[number].bit_length() - 1
            if is_drawn or number % _MOST_ROUTINES == 0:
                group.append([])
        return [
            Piece(self._text(own, self._borrowed(own) if effort is Effort.MOST else [], ""), effort)
            for (effort, _), group in groups.items()
            for own in group
            if own
        ]

    @cached_property
    def _recursive(self) -> set[Function]:
        """gcc can inline a borrowed one into itself without end."""
        calls = {each: [self.all[number] for number in each.called] for each in self.all.values()}
        leaders = graph.components(calls)
        return {each for each in calls if leaders[each] in map(leaders.get, calls[each])}

    def _borrowed(self, own: list[Function]) -> list[Function]:
        """The short routines that these call, so that a call between pieces can be inlined like any other."""
        found = dict.fromkeys(own)
        for function in (callers := [*own]):
            for callee in map(self.all.__getitem__, function.called):
                is_short = type(callee) is Function and callee.routine.layout and len(callee.lines) <= _LENT
                if (
                    callee not in found
                    and is_short
                    and callee not in self._recursive
                    and sum(len(each.lines) for each in callers[len(own) :]) < _PIECE
                ):
                    found[callee] = None
                    callers.append(callee)
        return callers[len(own) :]

    def _text(self, own: list[Function], borrowed: list[Function], storage: str) -> str:
        written = own + borrowed
        storages = {each: storage + _treatment(each, storage) for each in own} | dict.fromkeys(
            borrowed, "BORROWED "
        )
        declared = dict.fromkeys(
            [*written, *[self.all[number] for each in written for number in each.called]]
        )
        by_number = sorted({number for each in written for number in each.called_by_number})
        entries = [
            f"[{number}] = (void (*)(void)){entry_name(self.all[number].routine)}" for number in by_number
        ]
        program = self.unit.code
        used = (
            [shape.layout for shape in program.shapes.values()]
            if storage
            else [layer for each in written for layer in each.layers]
        )
        assert program.main.layout
        lines = [
            *[structure(layer, self.unit.structures) for layer in _with_prefixes(used)],
            f"extern {self.unit.structures[program.main.layout]} main_record;",
            *[
                f"{storages.get(each) or _treatment(each, '') * each.routine.is_rare}{each.heading};"
                for each in declared
            ],
            *[
                f"static const int {name}[] = {{{', '.join(map(str, table))}}};"
                for each in written
                for table, name in each.tables.items()
            ],
            array("void (*const entries[])(void)", entries) if entries else "",
            *[each.definition(storages[each]) + "\n" for each in written],
        ]
        return "\n".join(lines) + "\n"


def _treatment(function: Function, storage: str) -> str:
    if function.routine.is_rare:
        return "RARE "
    if not function.routine.layout:  # it serves processes, or was taken out of another to keep that one short
        return "APART "
    return ("inline " if storage else "INLINE ") * (len(function.lines) <= _SHORT)


def _with_prefixes(layers: list[Layout]) -> list[Layout]:
    found = dict.fromkeys(HIDDEN_LAYERS)
    for layer in layers:
        missing: list[Layout | None] = [layer]
        while missing[-1] and missing[-1] not in found:
            missing.append(missing[-1].prefix)
        found |= dict.fromkeys(filter(None, missing[-2::-1]))
    return list(found)[len(HIDDEN_LAYERS) :]
