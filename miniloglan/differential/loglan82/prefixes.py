"""Prefixes from other levels, as in the report's pi1: that is what parts static from quasi-static scoping."""

from miniloglan.differential.loglan82.modules import finish, fresh, interlude
from miniloglan.differential.loglan82.phrases import fill
from miniloglan.differential.loglan82.scope import Scope

_KINDS = ("block", "block", "procedure", "function", "class")


def many_levels(scope: Scope) -> str:
    """One class prefixes two nested modules. A class between them uses its names, and prefixes a third."""
    draft = scope.draft
    home = scope.home()
    shared = home.module("class")
    x = shared.declare("integer")
    reader = shared.module("function")
    finish(reader, f"result := {x} + [1..9]")
    shared.offer("integer", reader.name)
    finish(shared, f"beat := beat + 5; {x} := beat[|; inner|; inner; [show]]")
    home.prefixes.append(shared)

    outer = scope.module(draft.pick(_KINDS), shared)
    opening = fresh(outer)
    between = outer.module("class")
    if draft.chance(0.3):
        between.take("integer", draft.pick(("", "inout", "output")))
    use = f"writeln([tag], [{x}|{x}|{reader.name}]); [|{x} := {x} + [integer]; ]"
    finish(between, f"{use}[statement][|; inner; {use}[show]|; if [boolean] then inner fi]")
    outer.prefixes.append(between)

    middle = outer.module("block") if draft.chance(0.25) else outer
    extension = shared
    if draft.chance(0.25):
        extension = middle.module("class", shared)
        finish(extension, fresh(extension))
    inner = middle.module(draft.pick(_KINDS), extension)
    last = inner.module(draft.pick(_KINDS), between)
    run = finish(last, f"{fresh(last)}; writeln([tag], {x});\n{interlude(last)}")
    run = finish(inner, f"[|new {between.use()}; ]{run};\n[statement]; writeln([tag], {x})")
    if middle is not outer:
        run = finish(middle, f"{fresh(middle)}; {run}")
    return fill(scope, finish(outer, f"{opening}; {run};\n[statement]; writeln([tag], {x})"))
