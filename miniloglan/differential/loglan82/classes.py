"""Objects: prefixes, virtuals, protection, `kill`, `copy` and static chains that are cut."""

from miniloglan.differential.loglan82.modules import attempt, finish, fresh, interlude
from miniloglan.differential.loglan82.phrases import fill
from miniloglan.differential.loglan82.scope import Scope

_INNERS = (
    "[||; inner|; inner; [show]|; inner; [statement]|; if [boolean] then inner fi"
    "|; if [boolean] then return fi; inner; [show]]"
)


def family(scope: Scope) -> str:
    draft, home = scope.draft, scope.home()
    root = home.module("class")
    x, link = root.declare("integer"), root.declare(root.name)
    virtuals = {"function": draft.name("fn"), "procedure": draft.name("p")}
    f, p = virtuals.values()
    _members(root, virtuals, x, 1)
    root.offer("integer", f"{f}([integer])", 3)
    root.offer("statement", f"call {p}([place])", 3)
    _class_body(root, f"{link} := this {root.name}; beat := beat + 1; {x} := beat")
    classes = [root]
    for _ in range(draft.number(1, 3)):
        prefix = draft.pick([classes[-1], *classes])
        subclass = (scope if prefix.enclosing is scope else draft.pick((home, scope))).module("class", prefix)
        _members(subclass, virtuals, x, 0.6)
        _class_body(subclass, fresh(subclass))
        classes.append(subclass)
    scope.prefixes += classes

    one, other, last = home.declare(root.name), home.declare(root.name), classes[-1]
    narrow, o = scope.declare(last.name), f"[{one}|{other}]"
    new = "[" + "|".join([f"new {each.use()}" for each in classes + classes[1:]]) + "]"
    some = "[" + "|".join([each.name for each in classes]) + "]"
    opening = fill(scope, f"{one} := new {last.use()}; {other} := {new}")
    scope.offer("place", f"{o}.{x}")
    scope.offer("integer", f"{o}[||.{link}| qua {root.name}].[{x}|{f}([integer])]", 3)
    scope.offer("boolean", f"({o} [is {some}|in {some}|= {o}|=/= none])")
    scope.offer("statement", f"call {o}.{p}([place])", 3)
    scope.offer("statement", f"{o}[|.{link}] := [{new}|{o}|copy({o})]", last.cost)
    shown = f"writeln({one}.{f}([1..9]), {other}.{f}([1..9]), {one}.{x}, {other}.{x})"
    dead = f"if {o}[|.{link}] = none then write([tag]) fi"
    dangers = (
        f"{narrow} := {o}; writeln({narrow}.{f}(1))",
        f"writeln({o} qua {some}.{f}(2))",
        f"{one}.{link} := {other}; kill({other}); [|{other} := {new}; ]{dead}; writeln({one}.{link}.{x})",
        f"{other} := {one}; kill({one}); {dead}; {one} := {new}; call {other}.{p}([place])",
        f"{other} := copy({one}); {other}.{x} := [integer]; {shown}; kill({other}.{link}); {dead}",
    )
    steps = [opening, shown, "[statement]; [statement]", interlude(scope)]
    if draft.chance(0.3):
        block = scope.module("block", draft.pick(classes))
        _members(block, virtuals, x, 0.7)
        active = f"[||; kill(this {root.name})|; {one} := copy(this {root.name})]"
        steps.append(finish(block, f"{other} := this {root.name}; {shown}{active}") + f"; {other} := {new}")
    return ";\n".join([*steps, *[attempt(scope, draft.pick(dangers)) for _ in range(draft.number(1, 2))]])


def _members(owner: Scope, virtuals: dict[str, str], x: str, probability: float) -> None:
    for kind, name in virtuals.items():
        if owner.draft.chance(probability):
            member = owner.module(kind, name=name)
            member.virtual, member.calm = not owner.prefix or owner.draft.chance(0.85), True
            n = member.take("integer", "inout" * (kind == "procedure"))
            target = "result" if kind == "function" else f"[{n}|{x}]"
            finish(member, f"{target} := {n} + {x} * [2..9] + [10..99][|||; [rationed]]")


def _class_body(module: Scope, opening: str) -> None:
    if module.draft.chance(0.4):
        module.take("integer", module.draft.pick(("", "", "", "output", "inout")))
    finish(module, f"{opening}[|; [statement]]{_INNERS}")


def protection(scope: Scope) -> str:
    """A chain of classes, each of which may redeclare, hide, close or not take one virtual."""
    draft, home = scope.draft, scope.home()
    f = draft.name("fn")
    chain: list[Scope] = []
    reachable, inherited, closed = [], False, False
    for _ in range(draft.number(3, 5)):
        layer = home.module("class", chain[-1] if chain else None)
        if takes := bool(chain) and draft.chance(0.3):
            inherited = inherited and draft.chance(0.4)
            layer.declarations.append(f"taken {f}" if inherited else "taken")
        if not inherited or draft.chance(0.7):
            virtual = "virtual " * draft.chance(0.85)
            value = draft.number(10, 99)
            layer.declarations.append(f"unit {virtual}{f}: function: integer; begin result := {value} end")
        word = draft.pick(("", "", "", "hidden", "close", "hidden close"))
        if word:
            layer.declarations.insert(len(layer.declarations) * draft.departs + takes, f"{word} {f}")
        inherited, closed = "hidden" not in word, closed or "close" in word
        reachable += [layer] * (inherited and not closed)
        finish(layer, f"write({f})")
        chain.append(layer)
    o = scope.declare(chain[0].name)
    remote = "".join([f", {o} qua {each.name}.{f}" for each in reachable])
    return f"new {draft.pick(chain[1:]).name}; {o} := new {chain[-1].name}; writeln([tag]{remote})"


def narrowing(scope: Scope) -> str:
    """A redeclared virtual takes or yields a subclass, which is checked at the call."""
    draft, home = scope.draft, scope.home()
    base = home.module("class")
    x, f = base.take("integer"), draft.name("fn")
    sub = home.module(draft.pick(("class", "coroutine")), base)
    mode = draft.pick(("", "inout"))
    for owner, types in (base, (base, base)), (sub, draft.pick(((sub, base), (base, sub), (sub, sub)))):
        member = owner.module("function", name=f, result=types[1].name)
        member.virtual = True
        given = member.take(types[0].name, mode)
        finish(member, f"{x} := {x} + {given}.{x}; result := [{given}|this {owner.name}]")
    finish(base, "")
    finish(sub, "return; [show]" * (sub.kind == "coroutine"))
    wide, other, narrow = home.declare(base.name), home.declare(base.name), home.declare(sub.name)
    new, some = f"new [{base.name}|{sub.name}|{sub.name}]([1..9])", f"[{wide}|{other}|{narrow}]"
    steps = [f"{wide} := {new}; {other} := {new}; {narrow} := new {sub.use()}"]
    steps += [
        attempt(scope, f"{some} := {some}.{f}({some}); writeln({wide}.{x}, {narrow}.{x})") for _ in "ab"
    ]
    if draft.departs:
        steps.append(f"writeln({some} [is|in] [coroutine|process])")
    if sub.kind == "coroutine":
        steps.append(attempt(scope, f"attach({some})"))
    return ";\n".join(steps)


def cut_chains(scope: Scope) -> str:
    """An object outlives the one that it was declared in."""
    draft, home = scope.draft, scope.home()
    base = home.module("class")
    x, f = base.declare("integer"), base.module("function")
    f.virtual = True
    finish(f, f"result := {x}")
    finish(base, f"{x} := [1..9]")
    kept = home.declare(base.name)
    maker = home.module(draft.pick(("class", "class", "procedure")))
    y = maker.declare("integer")
    nested = maker.module("class", base)
    override = nested.module("function", name=f.name)
    override.virtual = True
    finish(override, f"{y} := {y} + 1; result := {x} + {y}")
    finish(nested, f"{x} := {x} + {y}")
    use = f"writeln({kept}.{x}); writeln({kept}.{f.name})"
    run = finish(maker, f"{y} := [10..99]; {kept} := new {nested.name}; {use}")
    if maker.kind == "class":
        owner = home.declare(maker.name)
        again = f"{kept} := [{owner}.new {nested.name}|copy({kept})]"
        run = f"{owner} := {run}; {again}; {use};\n[kill({owner})|kill({owner})|{owner} := none]"
        use = f"[|{again}; ]{use}"
    return f"{run};{attempt(scope, use)}"
