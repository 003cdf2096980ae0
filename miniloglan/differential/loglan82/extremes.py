"""Texts that are too long to be compiled as the others are."""

from miniloglan.differential.loglan82.modules import aside, finish, fresh, guard
from miniloglan.differential.loglan82.phrases import fill
from miniloglan.differential.loglan82.scope import Scope


def long_text(scope: Scope) -> str:
    routine = scope.module(scope.draft.pick(("procedure", "function", "block")))
    row = routine.declare("arrayof integer")
    opening, some = f"{fresh(routine)}; array {row} dim (1:4)", f"{row}([1..4])"
    sums = "; ".join(
        [f"[{some}|[integer variable]] := {some} * 3 - {some} + {some} + [integer variable]"] * 8
    )
    with routine.looping(2):
        i = routine.declare("integer", "counter")
        loop = fill(routine, f"for {i} := 1 to 2 do {sums}; [statement]; [jump]; {sums} od")
    body = fill(routine, f"{opening};\n{sums}; [statement]; [show];\n{loop};\n[risk]; {sums}; [state]")
    guard(routine)
    return finish(routine, body)


def long_chain(scope: Scope) -> str:
    """Most of its classes are empty."""
    draft, home = scope.draft, scope.home()
    layer = None
    for _ in range(42):
        layer = home.module("class", layer)
        if draft.chance(0.85):
            finish(layer, "")
            continue
        body = fill(layer, f"{fresh(layer)}; [statement]; [|||[jump]; ]inner; [show]")
        layer.last_will = aside(layer, "[show]") * draft.chance(0.3)
        finish(layer, body)
    return finish(scope.module(draft.pick(("block", "procedure", "class")), layer), "[state]; [|[risk]]")
