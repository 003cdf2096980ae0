"""Loops that tempt an optimizer: they overrun their arrays, or lose them half way.

What a loop relies on is upset in one round: directly, by a call, by a handler or by a coroutine.
"""

from collections.abc import Callable

from attrs import frozen

from miniloglan.differential.loglan82.modules import aside, ending, finish, guard
from miniloglan.differential.loglan82.phrases import SPEND_LAP, fill, rationed
from miniloglan.differential.loglan82.scope import Scope

_LARGEST = 2147483647


@frozen
class _Sweep:
    """A loop from about `low` to about `high`, with templates of its bounds and of what may upset it."""

    low: int
    high: int
    first: str
    last: str
    body: Callable[[Scope, str], str]
    upsets: str


def vectors(scope: Scope) -> str:
    draft, home = scope.draft, scope.home()
    size = draft.pick((5, 11, 12, 13))
    edges = (_LARGEST - size - draft.pick((0, 0, 2)), draft.pick((0, 2)) - _LARGEST)
    low = draft.pick((0, 1, 1, 1, -4, 7) * 2 + edges * (1 + draft.departs))
    high, half = low + size, low + size // 2
    element = draft.pick(("integer", "integer", "integer", "real"))
    a, b, alias = [home.declare(f"arrayof {element}") for _ in range(3)]
    n, k, total = home.declare("integer", "bound"), home.declare("integer", "bound"), home.declare(element)
    j = scope.declare("integer", "index")

    def body(_: Scope, i: str) -> str:
        moved = f"{i} [+|-] [1|1|2|{k}]|{k} + {i}|{_number(high)} - {i} + {_number(low)}"
        computed = f"2 * {i} - {_number(low)}|{_number(low)} + [{i} mod [3..14]|iand({i}, [7|15])|{i} div 2]"
        index = f"[{i}|{i}|{i}|[{moved}]|[{moved}|{computed}|{n}|{b}({i})]]"
        step = (
            f"[{a}({index}) := [{a}|{b}]({i}) + [{i} mod 9|{total}|1]"
            f"|{total} := {total} * 3 + {a}({index})|{total} := {total} + {a}({index})"
            f"|[{alias}|{b}]({index}) := {total} - {a}({i})]"
        )
        test = f"[{i} [<|<=|>|>=] [{n}|upper({a})|{_number(half)}]|{i} mod [2|3] = 0|{a}({i}) > [1..9]]"
        return f"[{step}|{step}|{step}; {step}|if {test} then {step} [|else {step} ]fi]"

    shorter = f"({_number(low)}:{_number(half)})"
    upsets = (
        f"[kill([{a}|{alias}])|array {a} dim {shorter}|array {a} dim {shorter}"
        f"|{a} := [{b}|{b}|none|copy({b})]|{k} := {k} + [1..6]|{n} := {n} [+|-] 2"
        f"|{alias}({_number(high)}) := [20..40]]"
    )
    first = f"[{_number(low)}|lower({a})|{_number(low + 1)}|{_number(low + 2)}|{_number(low)} + {k}]"
    beyond = _number(min(high + 2, _LARGEST))
    last = f"[{_number(high)}|upper({a})|{n}|{n}|{n} - {k}|{_number(high - 1)}|{n} - 2|{beyond}]"
    sweep = _Sweep(low, high, first, last, body, upsets)
    setup = (
        f"array {a} dim ({_number(low)}:{_number(high)}); {alias} := {a}; {n} := {_number(high)}; "
        f"{k} := [0..2];\narray {b} dim ({_number(low)}:{_number(draft.pick((high, high, half)))});\n"
        f"for {j} := 0 to {size} do {a}({j} + {_number(low)}) := {j} * [2..5] + 1 od; "
        f"{b}({_number(low + 2)}) := [2..9]"
    )
    dump = f"for {j} := 0 to upper({a}) - lower({a}) do write({a}(lower({a}) + {j})) od"
    dump = f"writeln({total}, {n}, {k}); if {a} =/= none then {dump} fi"
    loops = [f"{setup};{_loop(scope, home, sweep)};\n{dump}"]
    if draft.chance(0.5):
        loops.append(f"if {a} = none then {a} := {b} fi;{_loop(scope, home, sweep)};\n{dump}")
    return ";\n".join(loops)


def tables(scope: Scope) -> str:
    """Rows that differ in length, or are missing or shared."""
    draft, home = scope.draft, scope.home()
    size = draft.pick((3, 4, 11))
    m, row = home.declare("arrayof arrayof integer"), home.declare("arrayof integer")
    n, total = home.declare("integer", "bound"), home.declare("integer")
    j = scope.home().declare("integer", "counter")

    def body(_: Scope, i: str) -> str:
        element = f"[{m}({i}, {j})|{m}({i})({j})|{m}({j}, {i})|{m}({j}, {i})|{row}({j})]"
        step = f"[{total} := {total} * 3 + {element}|{element} := {element} + {i}]"
        bounds = f"[[1|1|{i}] to [{n}|{n}|{i}|upper({m}({i}))]|1 to {n}|{n} downto 1]"
        inner = f"for {j} := {bounds} do {step}[||; {upset}] od"
        column = f"{m}({i}, [1|2|{n}])"
        down = f"{total} := {total} * 2 + {column}[|; {column} := {i}]"
        return f"[{inner}|{inner}|{row} := {m}({i}); {inner}|{down}|{down}]"

    some = f"{m}([2..{size}])"
    upsets = f"[kill([{some}|{row}])|{some} := [none|{row}|{m}(1)]|array {some} dim ([1|2]:2)|{n} := {n} - 1]"
    upset = f"if {j} = 2 then {upsets} fi"
    length = f"[{n}|{n}|{n}|{j}|{n} + 1 - {j} mod 2|{n} - {j} div {size}]"
    setup = (
        f"{n} := {size}; array {m} dim (1:{n});\nfor {j} := 1 to {n} do array {m}({j}) dim "
        f"([1|1|1|1 - {j} mod 2]:{length}); {m}({j}, 1) := {j} od; {row} := {some}[|||; {upsets}]"
    )
    loop = _loop(scope, home, _Sweep(1, size, "1", f"[{n}|{size}|upper({m})]", body, upsets))
    scope.spend(size * size)
    dump = f"if {m}({j}) =/= none then write({m}({j}, upper({m}({j})))) fi"
    return f"{setup};{loop};\nwriteln({total}); for {j} := 1 to {size} do {dump} od"


def records(scope: Scope) -> str:
    """Objects with an array and a link."""
    home = scope.home()
    node = home.module("class")
    x, items, link = node.take("integer"), node.declare("arrayof integer"), node.declare(node.name)
    adder = node.module("procedure")
    finish(adder, f"{x} := {x} + {adder.take('integer')}")
    finish(node, f"array {items} dim (1:[11|11|11|8 + iand({x}, 7)])")
    o, alias, other = [home.declare(node.name) for _ in range(3)]
    total, new = home.declare("integer"), f"new {node.name}([1..9])"

    def body(_: Scope, i: str) -> str:
        step = (
            f"[{o}.{x} := {o}.{x} + {i}|{total} := {total} * 2 + {o}[|.{link}].{x}|call {o}.{adder.name}({i})"
            f"|{o}.{items}({i}) := {alias}.{x} + {i}|{total} := {total} + {o}.{items}([{i}|{i} + 1|{o}.{x}])]"
        )
        return f"{step}; {step}[||; {o} := {o}.{link}]"

    upsets = (
        f"[kill([{o}|{alias}|{alias}|{other}|{alias}.{items}])|{o} := [{other}|{new}|copy({o})|none]"
        f"|array {alias}.{items} dim (1:4)|{alias}.{x} := [0..20]|{alias}.{link} := [none|{alias}]"
        f"|kill({alias}); {other} := {new}]"
    )
    setup = f"{o}, {alias} := {new}; {other} := {new}; {o}.{link} := {other}; {other}.{link} := {o}"
    loop = _loop(scope, home, _Sweep(1, 11, "1", f"[11|11|upper({o}.{items})|12]", body, upsets))
    shown = [f"if {each} = none then write([tag]) else write({each}.{x}) fi" for each in (o, alias, other)]
    return f"{setup};{loop};\nwriteln({total}); " + ";\n".join(shown)


def _number(value: int) -> str:
    return f"({value})" if value < 0 else str(value)


def _loop(scope: Scope, home: Scope, sweep: _Sweep) -> str:
    """The loop in a module that handles its faults. `home` has the variables that it uses."""
    draft = scope.draft
    owner = scope.module(draft.pick(("block", "block", "procedure")))
    keeper = draft.pick((owner, owner, home))
    i = keeper.declare("integer", "counter")
    downward = draft.chance(0.25)
    on, back = "-+" if downward else "+-"
    with owner.looping(sweep.high - sweep.low + 1):
        steps = [sweep.body(owner, i)]
        if draft.chance(0.55):
            counts = draft.chance(0.25)
            upset = f"[{i} := {i} {on} [1..3]|{rationed(f'{i} := {i} {back} [1..9]')}]" if counts else ""
            action = _delivered(keeper if counts else home, owner, upset or sweep.upsets)
            moment = _number(draft.number(sweep.low + 1, sweep.high - 1))
            steps.insert(draft.number(0, 1), f"if {i} = {moment} then {action} fi")
        if draft.chance(0.15):
            steps.append("[statement]")
        if max(-sweep.low, sweep.high) > _LARGEST // 2:  # the counter may wrap
            steps.insert(0, SPEND_LAP)
        body = fill(owner, ";\n".join(steps))
    first, last = (sweep.last, sweep.first) if downward else (sweep.first, sweep.last)
    if draft.chance(0.75):
        text = f"for {i} := {first} [||||step [2|3] ]{'downto' if downward else 'to'} {last} do\n{body}\nod"
    else:
        test = f"{i} {'>' if downward else '<'}[=|=|] {last}"
        text = f"{i} := {first};\nwhile {test} do {SPEND_LAP};\n{body};\n{i} := {i} {on} 1 od"
    text = fill(owner, f"{text}; [show]")
    guard(owner)
    run = finish(owner, text)
    return run if owner.kind == "block" else f" {run}"


def _delivered(home: Scope, owner: Scope, upset: str) -> str:
    """A statement of `owner` that brings `upset` about. The names in that are visible in `home`."""
    draft = owner.draft
    ways = ("procedure", "procedure", "function", "signal", "coroutine")
    way = draft.pick(ways + ("directly",) * 12 if draft.careless else (*ways, "fault", *["directly"] * 4))
    if way == "directly":
        return upset
    if way == "signal":
        name = draft.name("sig")
        home.declarations.append(f"signal {name}")
        owner.handlers.append(aside(owner, f"when {name}: {upset}; return;"))
        return f"raise {name}"
    if way == "fault":
        zero, block = owner.declare("integer", "zero"), owner.module("block")
        block.handlers.append(aside(block, f"when numerror: {upset}; {ending(block)}"))
        return finish(block, f"beat := beat + 7 div {zero}")
    unit = home.module(way)
    if way == "coroutine":
        guard(unit)
        return f"attach({finish(unit, f'return; {upset}')})"
    run = finish(unit, upset)
    if draft.chance(0.3):
        run = finish(home.module("procedure"), run)
    return run
