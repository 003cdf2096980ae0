"""A signal or a fault at the end of a chain of calls, with handlers and last wills along it."""

from miniloglan.differential.loglan82.modules import aside, ending, finish, fresh, interlude
from miniloglan.differential.loglan82.phrases import fill
from miniloglan.differential.loglan82.scope import Scope


def unwinding(scope: Scope) -> str:
    draft, home = scope.draft, scope.home()
    plain, rich = draft.name("sig"), draft.name("sig")
    home.declarations.append(f"signal {plain}, {rich}(given: integer; [output|inout] back: integer)")
    home.declarations[-1] = fill(home, home.declarations[-1])
    # The original starts a last will again if a signal ends it.
    will = f"[show][|; [change]|; if [boolean] then return fi; [show]{'|; [rationed]' * 2 * draft.departs}]"
    raising = f"[raise {plain}|raise {rich}([integer], [integer variable])]"

    def handle(owner: Scope, probability: float) -> None:
        rest = "[|[change]; |[rationed]; ][return|wind|wind|terminate|terminate]"
        if draft.chance(probability):
            owner.handlers.append(aside(owner, f"when {plain}: [show]; {rest};"))
        if draft.chance(probability):
            owner.handlers.append(aside(owner, f"when {rich}: back := back + given; [show]; {rest};"))
        if draft.chance(probability) and not draft.careless:
            which = f"[others|others|when numerror{', conerror, accerror' * draft.departs}:]"
            owner.handlers.append(
                aside(owner, f"{which} [show]; {'return' if draft.chance(0.1) else ending(owner)};")
            )

    prefix = None
    if draft.chance(0.4):
        prefix = home.module("class")
        body = fill(prefix, f"{fresh(prefix)}; inner; [show]")
        prefix.last_will = aside(prefix, will)
        handle(prefix, 0.25)
        finish(prefix, body)
    run = f"[{raising}|{raising}|if [boolean] then {raising} fi; {raising}|[risk]; {raising}]"
    depth = draft.number(2, 3)
    for level in range(depth + 1):
        last = level == depth
        kind = draft.pick(("procedure", "procedure", "function", "class"))
        module = home.module(kind, prefix if draft.chance(0.5) else None)
        changes = f"{module.take('integer', draft.pick(('output', 'inout')))} := [10..99]; " * draft.chance(
            0.5
        )
        if level == 0:
            module.offer("statement", raising, 5)
            run = f"{run}; {interlude(module)}"
        module.calm = level > 0 and draft.chance(0.7)
        if level and draft.chance(0.25):
            i = module.declare("integer", "counter")
            run = f"for {i} := 1 to 2 do {run} od"
        body = fill(module, f"{changes}[|[change]; ]{run}; [show]")
        if draft.chance(0.7):
            module.last_will = aside(module, will)
        handle(module, 0.85 if last else 0.15)
        run = finish(module, body)
    scope.spend(30)
    return f"{run}; [show]; {run}"
