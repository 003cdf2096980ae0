"""Has native code note where it is, so that a signal can find out.

The trail has the site of each call, but nothing says where the trail ends. So the running routine puts its
own site at the end, and `noted_trail` points there. That is done as seldom as the purpose allows:

- For Ctrl-C, around loops and before a wait for input. A round costs nothing, unless it calls a routine
  that makes notes itself. Any other long run recurs, and `interrupt.c` catches it at its test of the stack.
- For a profile, at each new line and after each call; but not within a loop that may be vectorized.
- For a post-mortem, the trail has each activation's record too, and each round looks for Ctrl-C.

Code that nobody will ask has no notes.
"""

from attrs import evolve

from miniloglan.base import graph
from miniloglan.ir import code
from miniloglan.ir.code import HIDDEN, Code, Const, Routine, Statement
from miniloglan.ir.loops import counting
from miniloglan.ir.primitives import Primitive
from miniloglan.ir.traversal import (
    branches,
    callees,
    name_of,
    operands,
    own_site,
    rewritten,
    waits_outside,
    walk,
    with_bodies,
    with_branches,
    within,
)


def _note(name: str, c: str, *arguments: code.Expression) -> code.Do:
    return code.Do(Primitive(name, None, (None,) * len(arguments), c, "", pure=False), None, arguments)


def _site(site: int) -> code.Do:
    return _note("note site", "NOTE_SITE({0})", Const(site))


def _record(record: code.Expression) -> code.Do:
    return _note("note record", "trail->own = {0}", record)


# Beside one of these a note costs little.
_SLOW = frozenset(("div", "mod", "/ real", *"sqrt sin cos tan atan exp ln".split()))
_TRAIL, _NO_TRAIL = _note("note trail", "noted_trail = trail"), _note("note trail", "noted_trail = 0")


def with_notes(program: Code) -> Code:
    if program.mode.marks_lines:
        program = _for_profile(program)
    elif program.mode.tells_place:
        program = _for_interrupt(program)
    return with_bodies(program, _for_post_mortem) if program.mode.keeps_records else program


def _is_loop(statement: Statement) -> bool:
    return type(statement) is code.Block and statement.site != HIDDEN


def _for_interrupt(program: Code) -> Code:
    inside = {number: walk(routine.body) for number, routine in program.routines.items()}
    noting = {
        number for number in inside if any(_is_loop(each) or waits_outside(each) for each in inside[number])
    }
    switching = [number for number in inside if code.Transfer in map(type, inside[number])]
    calls = {number: callees(routine.body) for number, routine in program.routines.items()}
    disturbing = graph.reaching([*noting, *switching], calls)

    def sequence(statements: list[Statement], loop: int) -> list[Statement]:
        kept: list[Statement] = []
        for each in statements:
            if type(each) is code.Assign:
                kept.append(each)
                continue
            if _is_loop(each) or waits_outside(each):
                kept += [_site(own_site(each)), *[_TRAIL] * (not loop)]
            elif isinstance(each, code.Finish | code.Suspend):
                kept.append(_NO_TRAIL)
            inner = own_site(each) if _is_loop(each) else loop
            kept.append(with_branches(each, [part and sequence(part, inner) for part in branches(each)]))
            is_disturbed = type(each) is code.Call and not disturbing.isdisjoint(each.candidates)
            switches = isinstance(each, code.Transfer | code.Suspend)
            if loop and (switches or _is_loop(each) or (type(each) is code.Call and each.site == HIDDEN)):
                kept.append(_site(loop))
            if loop and (switches or is_disturbed):
                kept.append(_TRAIL)
        return kept

    return with_bodies(
        program, lambda each: sequence(each.body, HIDDEN) if each.number in noting else each.body
    )


def _for_profile(program: Code) -> Code:
    lines = [(site.span.source, site.span.line) for site in program.sites]

    def sequence(statements: list[Statement], current: int | None) -> tuple[list[Statement], int | None]:
        """`current` is the site that is surely noted, at the start and at the end."""
        kept: list[Statement] = []

        def note(site: int) -> None:
            nonlocal current
            if current is None or lines[current] != lines[site]:
                kept.append(_site(current := site))

        for each in statements:
            if type(each) is code.Mark and each.site:
                note(each.site)
            elif type(each) is code.Block and each.site:
                marked = [mark.site for mark in walk(each.body) if type(mark) is code.Mark and mark.site]
                # Counting takes next to no time.
                first = marked[0] if marked and counting(each) else each.site
                is_steady = all(lines[site] == lines[first] for site in marked)
                if not is_steady and _may_be_vectorized(each):
                    note(each.site)
                    kept.append(each)
                    continue
                note(first)
                head = [] if is_steady or first != each.site else [code.Mark("", each.site)]
                body, _ = sequence([*head, *each.body], first if is_steady else None)
                kept.append(evolve(each, body=body))
                current = current if is_steady else None
            else:
                parts = [sequence(part, current) for part in branches(each)]
                kept.append(with_branches(each, [part for part, _ in parts]) if parts else each)
                if any(end != current for _, end in parts) or (type(each) is code.Block and _has_marks(each)):
                    current = None
                if type(each) is code.Call and each.site != HIDDEN:
                    kept.append(_TRAIL)
                elif isinstance(each, code.Call | code.Transfer | code.Suspend):
                    kept += [_site(current or own_site(each)), _TRAIL]
        return kept, current

    def body(routine: Routine) -> list[Statement]:
        opening, *rest = routine.body
        first = next((each.site for each in walk(rest) if type(each) is code.Mark and each.site), HIDDEN)
        return [opening, _site(first), _TRAIL, *sequence(rest, first)[0]]

    return with_bodies(program, body)


def _may_be_vectorized(loop: code.Block) -> bool:
    """Notes could make it ten times slower, so its own line takes all its time."""
    if not (counted := counting(loop)):
        return False
    inside = walk(counted.rounds)
    conditional = walk([each for choice in inside for branch in branches(choice) for each in branch])
    values = within(value for each in inside for value in operands(each))
    return (
        all(isinstance(each, code.Assign | code.Mark | code.If) or _is_arithmetic(each) for each in inside)
        and all(type(each.target) is code.Temp for each in conditional if type(each) is code.Assign)
        and _SLOW.isdisjoint(map(name_of, [*inside, *values]))
    )


def _is_arithmetic(statement: Statement) -> bool:
    return type(statement) is code.Do and bool(statement.primitive.result) and not statement.primitive.c_fails


def _has_marks(block: code.Block) -> bool:
    return any(type(each) is code.Mark and each.site for each in walk(block.body))


def _for_post_mortem(routine: Routine) -> list[Statement]:
    own = _record(code.OWN if routine.layout else code.LINK)

    def sequence(statements: list[Statement]) -> list[Statement]:
        kept: list[Statement] = []
        for each in statements:
            if type(each) is code.Open:
                kept += [evolve(each, failure=[_record(code.NO_OBJECT), *each.failure]), own]
            elif type(each) is code.Block and each.site:
                kept.append(
                    evolve(each, body=[_note("note interrupt", "HEED({0})", Const(each.site)), *each.body])
                )
            elif isinstance(each, code.Transfer | code.Suspend):  # a copy may go on, or on another stack
                kept += [_site(each.site), each, own]
            else:
                kept.append(each)
        return kept

    return rewritten(routine.body, sequence)
