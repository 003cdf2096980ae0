"""Fills the holes of a template. They are in square brackets, which Loglan'82 does not have.

`[a|b]` is one of the two, and `[1..9]` a number. Any other hole names a kind of phrase, as `[integer]` and
`[statement]` do. It is filled from the tables here, or with what the modules around have offered.
"""

import re
from collections.abc import Callable

from miniloglan.differential.loglan82.scope import Scope

SPEND_LAP = "laps := laps - 1; if laps < 0 then exit fi"

_LITERALS = {
    "integer": "[1..9]",
    "real": "[0.5|1.5|2.0|4.0|2.5]",
    "boolean": "[true|false]",
    "char": "['a'|'k'|'Z'|'7']",
    "string": '["one"|"three"|""]',
}
# An operation is in parentheses unless it is a whole expression.
_OPERATIONS = {
    "integer": (
        *["([integer] [+|+|-|*] [integer])"] * 5,
        "([integer] * [2..7] + [integer])",
        "([integer] [div|mod] [2..9])",
        "[[standard]|(-[integer variable])]",
    ),
    "real": (
        *["([real] [+|-|*] [real])"] * 2,
        "([integer] / [2|4|3])",
        "([integer] mod 50 + [real])",
        "[[sin|cos|atan]([real])|sqrt(abs([real]) + 1)|[exp|tan]([integer] mod 3)|ln(abs([real]) + 2)]",
    ),
    "boolean": (
        *["([integer variable] [<|<=|>|>=|=|=/=] [integer])", "([integer variable] mod [2|3] = 0)"] * 3,
        "([boolean] [and|or] [boolean])",
        "(not [boolean])",
        "[([real] [<|>=] [real])|([char] [=|=/=] [char])]",
    ),
    "char": ("chr(97 + iand([integer], 15))",),
    "string": ("[string variable]",),
}
_PHRASES = {
    "standard": (
        "[abs|inot]([integer])",
        "(sign([integer]))",
        "[imin|imax|iand|ior|xor]([integer], [integer])",
        "[imin3|imax3]([integer], [integer], [integer])",
        "ishft([integer], [-4..4])",
        "[entier|round]([integer] mod 99 / 4)",
        "[ord([char])|ord([char])|intsize]",
    ),
    "change": ("[integer variable] := [integer]",),
    "simple": (
        *["[place] := [integer]"] * 6,
        *["[show]"] * 2,
        "[integer variable], [integer variable] := [integer]",
        "[[real variable] := [real]|[real variable], [integer variable] := [real]]",
        "[[boolean variable] := [boolean]|[char variable] := [char]|[string variable] := [string]]",
        "writeln([[integer]:[-4..9]|[real][|:9|:8:2]|[char]|[string][|:2]], [tag])",
    ),
    "compound": (
        *["if [boolean] then [statement] fi"] * 2,
        "if [boolean] then [statement] else [statement] fi",
        "if [boolean] [andif|orif] [boolean] then [statement] fi",
        "case [integer variable] mod 4 when 0: [statement] when 1, 3: [statement] "
        "[|otherwise [statement] ]esac",
        "case [char] when 'a', 'b', 'c': [statement] when 'k': [statement] otherwise [statement] esac",
        "case [integer] when 2, 9: [statement] when [14|150]: [statement] otherwise break esac",
        *["[loop]"] * 4,
    ),
    "risk": (
        *["[integer variable] := [integer] [div|mod] ([integer variable] mod 2)"] * 2,
        "[real variable] := [real] / ([integer variable] mod 2)",
        "block var t: arrayof integer; begin array t dim (1:[integer variable] mod 4); write(t([1..3])) end",
        "block var t: arrayof real; begin t(1) := [real] end",
        "block var j: integer; begin for j := 1 step [integer variable] mod 2 * 2 - 1 to 2 do [show] od end",
    ),
}
# The original refuses these, or gives another result.
_DEPARTURES = {
    "standard": ("entier(random * 9)", "time", "ishft([integer], [integer])", "[entier|round]([real] * 1e9)"),
    "compound": ("case [integer] when -1, 2 + 1: [statement] when 5000: [statement] otherwise [show] esac",),
    "risk": ('[integer variable] := exec(unpack("true"))',),
    "simple": (
        "call ranset([real])",
        "writeln([boolean] [andif|orif] [boolean], [boolean variable] = [boolean])",
        "[integer variable] := [2147483647|(-2147483647 - 1)] [+|-|*|div|mod] [(-1)|[1..3]]",
    ),
}
_BRACKETS = re.compile(r"[\[\]|]")


def fill(scope: Scope, template: str, depth: int = 0) -> str:
    """`depth` counts the phrases around this one; the deeper it is, the simpler."""
    text = ""
    while (start := template.find("[")) >= 0:
        choices, end = _choices(template, start)
        chosen = scope.draft.pick(choices)
        text += template[:start] + (fill if len(choices) > 1 else _phrase)(scope, chosen, depth)
        template = template[end:]
    return text + template


def _choices(template: str, start: int) -> tuple[list[str], int]:
    """The alternatives of the hole that opens at `start`, and its end."""
    choices, level = [], 0
    for mark in _BRACKETS.finditer(template, start):
        level += {"[": 1, "]": -1, "|": 0}[mark[0]]
        if level == (mark[0] == "|"):
            choices.append(template[start + 1 : mark.start()])
            start = mark.start()
        if level == 0:
            break
    return choices, start + 1


def _phrase(scope: Scope, hole: str, depth: int) -> str:
    draft = scope.draft
    if ".." in hole:
        return str(draft.number(*map(int, hole.split(".."))))
    if hole in _WRITERS:
        return _WRITERS[hole](scope, depth)
    if hole in _PHRASES:
        return fill(scope, draft.pick(_PHRASES[hole] + _DEPARTURES.get(hole, ()) * draft.departs), depth)
    if hole in _LITERALS:
        return _value(scope, hole, depth)
    if hole.endswith(" variable"):
        return _variable(scope, hole.removesuffix(" variable"))
    return fill(scope, draft.pick(scope.offered(hole)).template, depth + 1)


def _taken_up(scope: Scope, hole: str, depth: int, probability: float) -> str:
    """One of the offers, or nothing."""
    offers = [] if scope.calm or not scope.draft.chance(probability) else scope.offered(hole)
    if not offers:
        return ""
    offer = scope.draft.pick(offers)
    scope.spend(offer.cost)
    return fill(scope, offer.template, depth + 1)


def _variable(scope: Scope, type: str) -> str:
    offers = scope.offered(f"{type} variable")
    if not offers:
        return scope.home().declare(type)
    return scope.draft.pick(offers[:4] if scope.draft.chance(0.6) else offers).template


def _value(scope: Scope, type: str, depth: int) -> str:
    draft = scope.draft
    if depth < 3 and (offered := _taken_up(scope, type, depth, 0.25)):
        return offered
    if depth < 3 and draft.chance(0.85 if type == "boolean" else 0.45 / (1 + depth)):
        return fill(scope, draft.pick(_OPERATIONS[type]), depth + 1)
    known = scope.offered(f"{type} counter")[:2] + scope.offered(f"{type} variable")[:6]
    return draft.pick(known).template if known and draft.chance(0.7) else fill(scope, _LITERALS[type])


def _place(scope: Scope, depth: int) -> str:
    return _taken_up(scope, "place", depth, 0.3) or _variable(scope, "integer")


def _statement(scope: Scope, depth: int) -> str:
    draft = scope.draft
    scope.spend(1)
    if offered := _taken_up(scope, "statement", depth, 0.45):
        return offered
    if not scope.calm and draft.chance(0.02):
        return fill(scope, "[risk]", depth + 1)
    if depth < 2 and draft.chance(0.3 / (1 + depth)):
        return fill(scope, "[compound]", depth + 1)
    return fill(scope, "[simple]", depth)


def _rationed(scope: Scope, depth: int) -> str:
    """Any statement, even in a calm text."""
    with scope.calmly(False):
        return fill(scope, rationed("[statement]"), depth + 1)


def rationed(statements: str) -> str:
    return f"if fuel > 0 then fuel := fuel - 1; {statements} fi"


def _loop(scope: Scope, depth: int) -> str:
    if scope.rounds > 12:
        return fill(scope, "[simple]", depth)
    i = scope.home().declare("integer", "counter")
    heads = (
        f"for {i} := [[0|1] [|step 2 ]to [2|3|[integer variable] mod 4]|[3|4] [|step 2 ]downto 1] do",
        f"{i} := 0; [while {i} < 3 do {i} := {i} + 1;|do {i} := {i} + 1; if {i} > 3 then exit fi;]",
        f"for [integer variable] := 1 to 3 do {SPEND_LAP};",
    )
    head = fill(scope, scope.draft.pick(heads + heads[:1]), depth)
    with scope.looping(3):
        return head + fill(scope, " [|[jump]; ][statement][|; [statement]] od", depth)


def _jump(scope: Scope, depth: int) -> str:
    jumps = ["exit", "repeat"] * 2 + ["exit exit", "exit repeat"] * 2 * (scope.loops > 1)
    jumps = jumps if scope.loops else []
    if scope.kind not in ("program", "handler", "coroutine"):
        jumps += ["return", "exit " * scope.loops + "exit"]
    return fill(scope, f"if [boolean] then {scope.draft.pick(jumps or ['[show]'])} fi", depth + 1)


def _showing(most: int) -> Callable[[Scope, int], str]:
    def show(scope: Scope, _: int) -> str:
        holes = {"integer counter": most // 3, "integer variable": most}
        holes |= {"real variable": 1, "char variable": 1} if most > 3 else {}
        names = [offer.template for hole, count in holes.items() for offer in scope.offered(hole)[:count]]
        # The initial value of a character is no text.
        items = [f"ord({name})" if name.startswith("c") else name for name in dict.fromkeys(names)]
        return fill(scope, f"writeln([tag], {', '.join(items)})")

    return show


_WRITERS: dict[str, Callable[[Scope, int], str]] = {
    "place": _place,
    "statement": _statement,
    "rationed": _rationed,
    "loop": _loop,
    "jump": _jump,
    "show": _showing(3),
    "state": _showing(6),
    "tag": lambda scope, _: f'"{scope.draft.name("t")}"',
}
