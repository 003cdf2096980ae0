"""Cuts a long routine into parts, because a C compiler's time and memory grow with the square of a function.

A part is a routine that runs on the record of the whole. Its result says which label it left by, if any.

    M[D[2]+5] := 1                     t := inner(part of p, DLS MDL)
    ... and 100 more statements   =>   if t = 1 then goto L1
    if M[D[2]+6] then goto L1
"""

from itertools import count

from attrs import evolve

from miniloglan.ir import code
from miniloglan.ir.builder import Builder
from miniloglan.ir.code import LINK, OWN, Code, Const, Expression, Routine, Statement, Temp
from miniloglan.ir.liveness import Liveness
from miniloglan.ir.traversal import branches, changed, targets, walk, with_branches, with_values

# In statements, of which a line of the source has about four.
LONG_ROUTINE, _LONGEST_PART, _SHORTEST_PART = 900, 180, 10
# These need the activation of the whole routine.
_ROOTED = (code.Open, code.Finish, code.Suspend, code.Transfer)


def cut_long_routines(program: Code) -> Code:
    routines, numbers = dict(program.routines), count(max(*program.routines, *program.shapes) + 1)
    for whole in program.routines.values():
        if whole.module and len(walk(whole.body)) > LONG_ROUTINE:
            cutter = _Cutter(program, whole, numbers)
            routines[whole.number] = evolve(whole, body=cutter.cut(whole.body))
            routines |= {part.number: part for part in cutter.parts}
    return evolve(program, routines=routines)


class _Cutter:
    def __init__(self, program: Code, whole: Routine, numbers: "count[int]") -> None:
        self.dialect, self.whole, self.numbers = program.dialect, whole, numbers
        self.liveness = Liveness(whole.body)
        self.parts: list[Routine] = []
        self.sizes: dict[Statement, float] = {}

    def size(self, statement: Statement) -> float:
        if statement not in self.sizes:
            inside = sum(self.size(each) for branch in branches(statement) for each in branch)
            self.sizes[statement] = float("inf") if isinstance(statement, _ROOTED) else 1 + inside
        return self.sizes[statement]

    def cut(self, statements: list[Statement]) -> list[Statement]:
        kept: list[Statement] = []
        start = 0
        while start < len(statements):
            if run := self._run_from(statements, start):
                kept += self._called(run)
            else:
                first = statements[start]
                is_large = self.size(first) > _LONGEST_PART
                kept.append(with_branches(first, list(map(self.cut, branches(first)))) if is_large else first)
            start += len(run) or 1
        return kept

    def _run_from(self, statements: list[Statement], start: int) -> list[Statement]:
        """The longest run that can be a part: nothing outside it reads a temporary that it sets."""
        end, size = start, 0.0
        assigned: set[object] = set()
        for index in range(start, len(statements)):
            if size + self.size(statement := statements[index]) > _LONGEST_PART:
                break
            size += self.size(statement)
            inside = walk([statement])
            assigned.update(target for each in inside for target in targets(each) if type(target) is Temp)
            if not assigned.isdisjoint(self.liveness.before(*_outward([statement]))):
                break
            if size >= _SHORTEST_PART and assigned.isdisjoint(
                [*self.liveness.across(statement), *targets(statement)]
            ):
                end = index + 1
        return statements[start:end]

    def _called(self, run: list[Statement]) -> list[Statement]:
        whole, number = self.whole, next(self.numbers)
        given, labels = (
            tuple(self.liveness.before(run[0])),
            list({each.label: None for each in _outward(run)}),
        )
        body = with_values(run, self._from_the_part)
        for way, label in enumerate([*labels, None]):
            ending = code.Finish((Const(way),) * bool(labels))
            body = [code.Block(label, [*body, ending])] if label else [*body, ending]
        loads = {register: changed(load, self._from_the_part) for register, load in whole.loads.items()}
        results = (Temp("integer"),) * bool(labels)
        name, kinds = f"part of {whole.name}", tuple([each.kind for each in results])
        body = [code.Open({}, []), *body]
        self.parts.append(Routine(number, name, whole.module, None, False, given, kinds, loads, body))
        out = Builder(self.dialect)
        out.emit(
            code.Call(
                Const(number), (number,), OWN if whole.layout else LINK, given, results, code.HIDDEN, "inner"
            )
        )
        for way, label in enumerate(labels, 1):
            out.leave_if(out.apply("=", results[0], Const(way)), label)
        return out.statements

    def _from_the_part(self, value: Expression) -> Expression:
        if self.whole.layout and value is LINK:
            return Builder(self.dialect).apply("DLS", LINK)
        return LINK if value is OWN else value


def _outward(statements: list[Statement]) -> list[code.Leave]:
    inside = walk(statements)
    own = {each.label for each in inside if isinstance(each, code.Block)}
    return [each for each in inside if isinstance(each, code.Leave) and each.label not in own]
