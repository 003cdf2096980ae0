"""Coroutines that detach from deep calls, attach each other, and are dropped, killed or copied meanwhile."""

from miniloglan.differential.loglan82.modules import aside, attempt, finish, guard, interlude, some_prefix
from miniloglan.differential.loglan82.phrases import fill, rationed
from miniloglan.differential.loglan82.scope import Scope


def generators(scope: Scope) -> str:
    draft, home = scope.draft, scope.home()
    coroutine = home.module("coroutine", some_prefix(home, 0.2))
    x, done = coroutine.take("integer"), coroutine.declare("boolean", "flag")
    one, other = home.declare(coroutine.name), home.declare(coroutine.name)
    shared = home.declare("integer")

    def resume(name: str) -> str:
        # The original tells the ended coroutine that it has ended, and not its attacher.
        checked = f"if {name} =/= none andif not {name}.{done} then attach({name}) fi"
        return f"[{checked}|attach({name})]" if draft.departs else checked

    opening = fill(coroutine, "[|[simple]; ]return")
    pauses = [f"{x} := {x} + {shared}; detach"]
    if draft.chance(0.7):
        pauses = [_descent(draft.pick((coroutine, home)), shared)] * 3 + pauses
    if draft.chance(0.5):
        pauses.append(f"{rationed(resume(other))}; write([tag]); [detach|detach|attach(main)]")
    coroutine.offer("statement", "detach")
    i = coroutine.declare("integer", "counter")
    with coroutine.looping(3):
        steps = f"{shared} := {shared} + {i}; {draft.pick(pauses)};\n[statement]; [show][|; {pauses[-1]}]"
        loop = fill(coroutine, f"for {i} := 1 to [2..4] do {steps} od")
    body = f"{opening};\n{loop};\n{interlude(coroutine)}; {done} := true"
    guard(coroutine, f"{done} := true; ")
    if draft.chance(0.3):
        coroutine.last_will = aside(coroutine, "[show]")
    new = finish(coroutine, body)
    scope.spend(3 * coroutine.cost)

    steps = fill(scope, f"{one} := {new}; {other} := {new}; {resume(one)}")
    scope.offer("statement", resume(one), 5)
    scope.offer("place", f"[{one}|{other}].{x}")
    if draft.chance(0.4):
        general = scope.declare("coroutine")
        steps += f"; {general} := {other}; if not {other}.{done} then attach({general}) fi"
    upsets = (
        f"{one} := {new}",
        f"kill([{one}|{other}])[|; {other} := {new}]",
        attempt(scope, f"{other} := copy({one})"),
        f"{shared} := [integer]",
    )
    j = scope.declare("integer", "counter")
    with scope.looping(4):
        upset = f"if {j} = [1..3] then {draft.pick(upsets)} fi"
        turn = f"{resume(one)}; write([tag], {shared});\n{upset};\n{resume(other)}[|; [statement]]"
        return steps + fill(scope, f";\nfor {j} := 1 to [3..5] do {turn} od")


def _descent(home: Scope, shared: str) -> str:
    """A call that detaches from the depth of a recursion, with values waiting at each level."""
    routine = home.module(home.draft.pick(("procedure", "function")))
    n, kept = home.draft.name("n"), routine.declare("integer")
    routine.parameters.append(f"{n}: integer")
    routine.arguments.append("[0..3]")
    deeper = routine.use(f"{n} - 1")
    again = f"call {deeper}" if routine.kind == "procedure" else f"result := {shared} + {deeper} + {kept}"
    if home.draft.chance(0.3):
        routine.last_will = aside(routine, "[show]")
    body = (
        f"{kept} := {shared} + {n}; if {n} > 0 then {again} else [||[risk]; ]detach fi;\n"
        f"{shared} := {shared} + {kept}[||; detach]"
    )
    return finish(routine, body)
