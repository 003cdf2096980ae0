"""Writes modules out, and puts each episode into one."""

from textwrap import TextWrapper

from miniloglan.differential.loglan82.phrases import fill
from miniloglan.differential.loglan82.scope import Scope

# Until the text is laid out, lines between these two are deeper than the others.
_DEEPER, _BACK = "{", "}"
# The Warsaw compiler cuts lines at 84 columns.
_WIDTH = 82
_SYSTEM_SIGNALS = "[conerror|conerror|accerror|numerror|typerror|logerror|syserror]"


def finish(module: Scope, body: str) -> str:
    """Declares a unit, or writes a block. Gives a template of the statement that runs it."""
    assert module.enclosing
    text = text_of(module, fill(module, body))
    if module.kind == "block":
        module.enclosing.cost += module.cost
        return f"\n{text}"
    module.enclosing.declarations.append(text)
    forms = {"procedure": "call {}", "function": "[integer variable] := {}"}
    return forms.get(module.kind, "new {}").format(module.use())


def text_of(module: Scope, body: str) -> str:
    """`body` has no holes left."""
    types: dict[str, list[str]] = {}
    for name, type in module.variables.items():
        types.setdefault(type, []).append(name)
    groups = ", ".join([f"{', '.join(names)}: {type}" for type, names in types.items()])
    lines = [f"{each};" for each in [f"var {groups}"] * bool(groups) + module.declarations]
    if module.handlers:
        lines.append(f"handlers {_DEEPER}{chr(10).join(module.handlers)}{_BACK} end handlers;")
    will = f";\nlast_will: {module.last_will}" * bool(module.last_will)
    head, end = _heading(module), "end" + f" {module.name}" * (module.kind != "block")
    if "\n" in body + will or len(body) > 60:
        body = f"{_DEEPER}\n{body}{will}{_BACK}\n"
    return f"{head}{_DEEPER}\n{chr(10).join(lines)}{_BACK}\nbegin {body} {end}"


def _heading(module: Scope) -> str:
    if not module.enclosing:
        return f"program {module.name};"
    if module.kind == "block":
        with module.enclosing.calmly():
            return fill(module.enclosing, f"pref {module.prefix.use()} block") if module.prefix else "block"
    prefix = f"{module.prefix.name} " if module.prefix else ""
    parameters = f"({'; '.join(module.parameters)})" * bool(module.parameters)
    result = f": {module.result}" * bool(module.result)
    return f"unit {'virtual ' * module.virtual}{module.name}: {prefix}{module.kind}{parameters}{result};"


def laid_out(text: str) -> str:
    lines, level = [], 0
    for line in text.splitlines():
        margin = "  " * min(level, 12)
        level += line.count(_DEEPER) - line.count(_BACK)
        words = " ".join(line.replace(_DEEPER, "").replace(_BACK, "").split())
        lines += TextWrapper(_WIDTH, margin, margin + "    ", break_long_words=False).wrap(words)
    return "\n".join(lines) + "\n"


def fresh(module: Scope) -> str:
    """Declares an integer, and sets it so that two objects seldom have the same. It may hide another."""
    outer = [offer.template for offer in module.offered("integer variable")]
    own = [offer.template for offer in module.offers.get("integer variable", ())]
    hides = [name for name in outer if name not in (*own, "result")]
    name = module.draft.pick(hides) if hides and module.draft.chance(0.1) else ""
    return f"beat := beat + 3; {module.declare('integer', name=name)} := beat"


def aside(owner: Scope, template: str) -> str:
    """The text of a handler or a last will. It may run at any time, so it is calm."""
    handler = owner.module("handler")
    handler.calm = True
    return fill(handler, template)


def ending(owner: Scope) -> str:
    """Of a handler of faults. After `wind`, the original carries out the owner's failed operation."""
    return "[wind|wind|terminate]" if owner.draft.departs or owner.calm else "terminate"


def guard(owner: Scope, also: str = "") -> None:
    """Gives a module handlers for every signal, which show the state and do `also`."""
    draft = owner.draft
    if draft.careless:
        return
    if draft.chance(0.3):
        owner.handlers.append(aside(owner, f"when {_SYSTEM_SIGNALS}: [state]; {also}{ending(owner)};"))
    if draft.chance(0.98):
        owner.handlers.insert(
            0 if draft.chance(0.2) else len(owner.handlers),
            aside(owner, f"others [state]; {also}{ending(owner)};"),
        )


def attempt(scope: Scope, template: str) -> str:
    """The statements in a block that a fault does not get out of."""
    block = scope.module("block")
    body = fill(block, template)
    guard(block)
    return finish(block, body)


def some_prefix(scope: Scope, probability: float) -> Scope | None:
    visible = [prefix for each in scope.outward() for prefix in each.prefixes if prefix.cost < 40]
    return scope.draft.pick(visible) if visible and scope.draft.chance(probability) else None


def episode(scope: Scope) -> str:
    """The next theme, in a module of any kind."""
    draft = scope.draft
    theme = draft.themes.pop()
    if not scope.enclosing and not draft.themes and draft.chance(0.3):
        body = fill(scope, theme(scope))
        guard(scope)
        return body
    kind = draft.pick(("block", "block", "procedure", "procedure", "function", "class"))
    host = scope.module(kind, some_prefix(scope, 0.4))
    if kind != "block" and draft.chance(0.4):
        host.take("integer", draft.pick(("", "", "inout")))
    body = fill(host, f"{host.declare('integer')} := [1..9];\n{theme(host)};\n[state]")
    guard(host)
    if kind != "block":
        scope.spend(host.cost)
    with scope.calmly():
        return fill(scope, finish(host, body))


def interlude(scope: Scope) -> str:
    """A statement, or now and then a whole episode."""
    if scope.draft.themes and scope.rounds == 1 and scope.draft.chance(0.3):
        return episode(scope)
    return fill(scope, "[statement]")
