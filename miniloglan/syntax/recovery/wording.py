"""What to say of a slip: what the grammar expected, and the likeliest cure."""

from attrs import evolve

from miniloglan.base.diagnostics import Diagnostic, Edit, Label
from miniloglan.base.dialect import MINI
from miniloglan.base.source import Span
from miniloglan.syntax.foreign_names import ADVICE
from miniloglan.syntax.recovery.reading import Reading
from miniloglan.syntax.recovery.text import Text
from miniloglan.syntax.tokens import KEYWORDS, Token, stray

END_OF_FILE = "the end of the file"
# Where the first of these may come, all may, and one phrase says so.
_PHRASES = (
    (
        "an expression",
        "<literal> <name> <number> <string> <char> <sign> <function> not ( new this coroutine process",
    ),
    (
        "a statement",
        "while <name> <number> call if for print read readln write writeln inner error array new block this "
        "pref do exit repeat return case raise enable disable accept #include",
    ),
    ("a declaration", "var <name> const include #include unit signal close hidden taken ; handlers <parsed>"),
    ("a type", "arrayof <name> integer real boolean string char file coroutine process"),
    ("an operator", "<operator> <sign> = ( . qua"),
)
_WORDS = {
    "<name>": "a name",
    "<number>": "a number",
    "<string>": "a string",
    "<operator>": "an operator",
    "<handlers>": "`handlers`",
    "<end>": END_OF_FILE,
}
# Where the grammar is stuck at the very place of one of these, there is no doubt that it is missing.
_SURELY_MISSING = {
    ";": "write `;` between two statements, and after each declaration",
    "then": "write `if … then … fi`",
    "do": "write `do … od` around the statements of a loop",
}
_WORTH_A_GUESS = ("", *"( ) , ; := if while for call var unit function".split())
_DECLARES = ("var", "const", "unit", "class", "proc", "function", "include", "#include", "<parsed>")


def found_at(text: Text, place: int) -> tuple[Span, str]:
    """A token's place, and its name in a message. The end of the file is shown right after the last token."""
    found = text.tokens[place]
    if found.type == "<end>":
        end = text.gap(place).start if place else found.start
        return Span(text.source, end, end), END_OF_FILE
    return found.word_span, f"`{found.word_span.text[:40].partition(chr(10))[0]}`"


def unexpected(stuck: Reading) -> Diagnostic:
    text, found, expected = stuck.text, stuck.token, stuck.state.expected
    if found.type == "<stray>":
        return stray(found, text.dialect)
    place, shown = found_at(text, stuck.place)
    if len(text.tokens) == 1:
        return Diagnostic(
            "the file has no program in it", place, help="a program is at least `block begin end`"
        )
    wanted, hint = _describe(expected), _hint(stuck, expected)
    if wanted == "an expression" and stuck.place:
        previous = text.tokens[stuck.place - 1]
        place = previous.span if text.starts_line[stuck.place] else place
        return Diagnostic(
            f"an expression is missing after `{previous.word}`", place, f"found {shown}", help=hint
        )
    return Diagnostic(f"expected {wanted}, found {shown}", place, help=hint)


def slip(reading: Reading, stuck: Reading, kind: str, replaces: bool) -> Diagnostic:
    """`kind` goes before the next token of `reading`, or `replaces` it, so that `stuck` can go on."""
    text, place, plain = reading.text, reading.place, unexpected(stuck)
    (span, shown), wanted = found_at(text, place), _WORDS.get(kind, f"`{kind}`")
    if not replaces and kind in _SURELY_MISSING and (kind != ";" or text.starts_line[place]):
        end = text.gap(place).start
        span, written = Span(text.source, end, end), kind if kind == ";" else f" {kind}"
        message = f"`{kind}` is missing after {found_at(text, place - 1)[1]}"
        fix = (Edit(span, written),) if stuck.place - place <= 1 and not reading.state.after("while") else ()
        if kind == ";" or fix:
            return Diagnostic(message, span, f"expected `{kind}`", help=_SURELY_MISSING[kind], fix=fix)
    if kind == "begin" and not replaces and reading.token.type != "<stray>":
        hint = "write `begin` between a module's declarations and its statements"
        span = text.point(place)
        return Diagnostic(f"`begin` is missing before {shown}", span, help=hint)
    if not replaces:
        span, cure = text.point(place), f"{wanted} may be missing before {shown}"
    else:
        cure = (
            f"{wanted} may be meant in the place of {shown}" if kind else f"{shown} may be one word too many"
        )
    if span.line == plain.span.line or stuck.token.type == "<stray>":
        is_news = reading is not stuck and stuck.token.type != "<stray>" and kind in _WORTH_A_GUESS
        return evolve(plain, help=plain.help or cure * is_news)
    if reading is stuck and plain.help:
        return plain
    return Diagnostic(cure, span, "", (Label(plain.span, plain.message),))


def misspelt(name: Token, keyword: str) -> Diagnostic:
    hint = f"did you mean `{keyword}`?"
    return Diagnostic(f"`{name.word}` is no keyword", name.span, help=hint, fix=(Edit(name.span, keyword),))


def _describe(expected: list[str]) -> str:
    if (
        ":=" in expected and ";" in expected
    ):  # the grammar takes a name alone, but only to say that it is wrong
        return "`:=`"
    phrases = []
    for phrase, members in _PHRASES:
        if members.split()[0] in expected:
            phrases.append(phrase)
            expected = [kind for kind in expected if kind not in members.split()]
    if phrases == ["an expression", "a type"]:
        del phrases[1]
    *some, last = phrases + [_WORDS.get(kind, f"`{kind}`") for kind in expected if kind != "<function>"]
    return f"{', '.join(some)} or {last}" if some else last


def _hint(stuck: Reading, expected: list[str]) -> str:
    text, found = stuck.text, stuck.token
    if "<name>" in expected and found.word in KEYWORDS[text.dialect]:
        after = text.tokens[stuck.place + 1].type
        if after in (":", ",", ":=", "=") or (after in (";", ")") and found.word not in ("fi", "od", "end")):
            return f"`{found.word}` is a reserved word, so it cannot be a name"
    if found.type in _DECLARES and "block" in expected and stuck.place < 4 and "while" not in expected:
        return "a program is one block; a file of declarations is checked with the program that includes it"
    if found.type in _DECLARES and ("while" in expected or ("block" in expected and text.dialect is MINI)):
        return "declarations come before `begin`"
    before = text.tokens[stuck.place - 1].word.lower()
    return ADVICE[text.dialect].get(before, "") if ":=" in expected else ""
