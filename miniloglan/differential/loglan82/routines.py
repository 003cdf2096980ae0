"""Procedures and functions: parameters of every mode, formal routines, formal types and recursion."""

from miniloglan.differential.loglan82.modules import aside, attempt, finish, fresh, interlude, some_prefix
from miniloglan.differential.loglan82.phrases import fill, rationed
from miniloglan.differential.loglan82.scope import Scope


def publish(scope: Scope, routine: Scope, body: str) -> str:
    """Finishes a routine, and offers it to the text of `scope`."""
    run = finish(routine, body)
    if routine.kind == "function":
        scope.offer(routine.result, routine.use(), routine.cost)
    else:
        scope.offer("statement", run, routine.cost)
    scope.spend(routine.cost)
    return run


def modes(scope: Scope) -> str:
    """One place is often given for several parameters, so that the order of copying shows."""
    draft, home = scope.draft, scope.home()
    a, i = home.declare("arrayof integer"), home.declare("integer")
    steps = [f"array {a} dim (0:3)"]
    for _ in range(2):
        kind = draft.pick(("procedure", "procedure", "function", "class"))
        routine = home.module(kind, some_prefix(home, 0.3))
        sets, same = [], draft.pick((i, i, f"{a}(iand({i}, 3))"))
        for _ in range(draft.number(2, 4)):
            mode = draft.pick(("", "output", "output", "inout", "inout"))
            type = draft.pick(("integer",) * 6 + ("real", "real", "char", "boolean", "string"))
            number = type in ("integer", "real")
            name = routine.take(type, mode, f"[{same}|{same}|[place]]" * number)
            sets.append(f"{name} := {name} + [integer] + [1..9]" if number else f"{name} := [{type}]")
        if draft.chance(0.3):
            array = routine.take("arrayof integer", draft.pick(("", "inout")), a)
            sets.append(f"[|{array} := copy({array}); ]{array}([0..3]) := [integer]")
        body = "; ".join(sets) + f";\n[|{i} := {i} + 1; ][|[jump]; ][statement]; [show]"
        run = publish(scope, routine, body)
        steps.append(f"{run}; writeln({i}, {a}(0), {a}(1), {a}(2), {a}(3))")
    scope.offer("place", f"{a}([0..3])")
    return ";\n".join([*steps, "[statement]; [statement]"])


def formal_routines(scope: Scope) -> str:
    draft, home = scope.draft, scope.home()
    holder = home.module("class")
    x = holder.take("integer")
    method = holder.module("function")
    finish(method, f"{x} := {x} + {method.take('integer')}; result := {x}")
    finish(holder, "")
    o = home.declare(holder.name)
    plain, action = scope.module("function"), scope.module("procedure")
    finish(plain, f"result := {plain.take('integer')} * 2 + [integer]; [statement]")
    finish(action, f"{action.take('integer', 'inout')} := [integer]; [change]")

    user = home.module(draft.pick(("procedure", "function", "class")))
    f, p = draft.name("fn"), draft.name("p")
    user.parameters += [f"function {f}(n: integer): integer", f"procedure {p}(inout n: integer)"]
    user.arguments += [f"[{plain.name}|{o}.{method.name}]", action.name]
    opening = fresh(user)
    local = user.module("function")
    finish(local, f"result := {f}({local.take('integer')} + 1) + [integer variable]")
    depth = user.declare("integer", "depth")
    again = {"procedure": "call ", "function": "result := ", "class": "new "}[user.kind]
    again += user.use(f"[{local.name}|{local.name}|{f}]", p)
    body = f"{opening}; {depth} := fuel mod 4; call {p}([place]); writeln({f}([integer]));\n"
    run = finish(user, body + f"if {depth} > 0 then {rationed(again)} fi; [show]")
    steps = [f"{o} := new {holder.use()}", f"{run}; {run}; writeln({o}.{x})"]
    if draft.chance(0.5):
        steps.append(_second_order(scope, action))
    if user.kind == "class":
        kept = scope.declare(user.name)
        steps.append(f"{kept} := {run}; [|kill({o}); ]{attempt(scope, f'writeln({kept}.{f}(3))')}")
    return ";\n".join(steps)


def _second_order(scope: Scope, action: Scope) -> str:
    """The header of a formal's own formal is checked only at the call."""
    takes, passes = scope.module("procedure"), scope.module("procedure")
    right = scope.draft.chance(0.6)
    takes.parameters.append("procedure q(inout n: integer)" if right else "procedure q(n: real)")
    finish(takes, "call q([integer variable]); [show]")
    passes.parameters.append("procedure given(procedure q)")
    finish(passes, f"call given({action.name})")
    return attempt(scope, f"call {passes.name}({takes.name})")


def formal_types(scope: Scope) -> str:
    draft, home = scope.draft, scope.home()
    base = home.module("class")
    x = base.take("integer")
    finish(base, "")
    sub = home.module("class", base)
    finish(sub, "")
    box = home.module("class")
    box.parameters.append("type T; first: T")
    box.variables |= {"items": "arrayof T", "spare": "T"}
    box.declarations += [
        "unit store: procedure(n: integer; item: T); begin items(n) := item end",
        "unit fetch: function(n: integer): T; begin result := items(n) end",
        "unit swap: procedure(inout item: T); begin spare := item; item := first; first := spare end",
    ]
    finish(box, "array items dim (1:3); items(1) := first")
    chooser = home.module("function", result="T") if draft.departs else home.module("procedure")
    chooser.parameters.append("type T; one, other: T" + "; output chosen: T" * (not draft.departs))
    chosen = "result" if draft.departs else "chosen"
    finish(chooser, f"if [boolean] then {chosen} := one else {chosen} := other fi")
    b, o, narrow = home.declare(box.name), home.declare(base.name), home.declare(sub.name)
    new, type = f"new [{base.name}|{sub.name}|{sub.name}]([integer])", f"[{base.name}|{base.name}|{sub.name}]"
    row = home.declare("arrayof integer")
    # Where one call gives a type and arguments of that type, the original goes by their declared types.
    given = type if draft.departs else base.name
    choice = f"{chooser.name}({given}, {o}, {new}"
    uses: tuple[str, ...] = (
        f"call {b}.store([1..3], {new}); [{o}|{narrow}] := {b}.fetch([1..2])",
        f"call {b}.swap([{o}|{narrow}])",
        f"{b}.[spare|items(2)] := {new}; {o} := {b}.[spare|first|items(2)]",
        f"[{o}|{narrow}] := {choice})" if draft.departs else f"call {choice}, {o})",
        f"array {row} dim (1:2); {b} := new {box.name}(arrayof integer, {row}); "
        f"[{row}|{row}|{o}] := {b}.fetch(1); writeln(upper({row}))",
    )
    if draft.chance(0.3):
        signal, handling = draft.name("sig"), scope.module("block")
        home.declarations.append(f"signal {signal}(type T; item: T)")
        handling.handlers.append(aside(handling, f"when {signal}: if item =/= none then [show] fi; return;"))
        uses += (finish(handling, f"raise {signal}({given}, {new})"),) * 4
    steps = [f"{o}, {narrow} := new {sub.use()}; {b} := new {box.name}({type}, {narrow})"]
    for use in draft.random.sample(uses, 2):
        steps.append(attempt(scope, f"{use}; writeln({o}.{x}, {narrow}.{x})"))
    return ";\n".join(steps)


def recursion(scope: Scope) -> str:
    """Globals and locals change on the way down and on the way up."""
    draft, home = scope.draft, scope.home()
    total = home.declare("integer")
    routine = home.module("function", some_prefix(home, 0.2))
    n = draft.name("n")
    routine.parameters.append(f"{n}: integer")
    routine.arguments.append("[1..4]")
    routine.offer("integer counter", n)
    with routine.calmly():
        less, least = fill(routine, routine.use(f"{n} - 1")), fill(routine, routine.use(f"{n} - 2"))
    deeper = f"[{less} + {least}|{total} + {less}|{less} * 2 + {total}|{less}]"
    body = (
        f"{total} := {total} + {n}; [|{fresh(routine)}; ]if {n} <= 0 then [statement]; result := [integer]\n"
        f"else result := {deeper}[|; [statement]] fi"
    )
    body = fill(routine, body)
    routine.cost *= 8
    return f"{publish(scope, routine, body)}; [show];\n[statement]; {interlude(scope)}"


def medley(scope: Scope) -> str:
    """Constants, strings, nested loops and their exits, and the standard functions."""
    draft = scope.draft
    name, half, letters = draft.name("n"), draft.name("n"), scope.declare("arrayof char")
    scope.declarations.append(fill(scope, f"const {name} = [2..9] * 3 - 1, {half} = {name} / 2"))
    scope.offer("integer", name)
    scope.offer("real", half)
    type = draft.pick(("real", "boolean", "char", "string"))
    function = scope.home().module("function", result=type)
    function.take(type)
    publish(scope, function, f"[statement]; result := [{type}]")
    i = scope.declare("integer", "counter")
    with scope.looping(3):
        loop = fill(scope, f"for {i} := 1 to 3 do [loop]; [jump]; [compound] od")
    return (
        f"{letters} := unpack([string]); if {letters} =/= none then write({letters}(upper({letters}))) fi;\n"
        f"[{type} variable] := {function.use()}; writeln([standard], [standard], [real], [real]);\n"
        f"{loop};\n[compound];\n{interlude(scope)}"
    )
