"""What to say when the tokens do not fit the grammar."""

import re
from collections.abc import Callable
from typing import Any

from miniloglan.diagnostics import Diagnostic, Label, suggestion
from miniloglan.dialect import LOGLAN82, MINI, Dialect
from miniloglan.source import Span
from miniloglan.syntax.tokens import CLOSERS, KEYWORDS, TYPOGRAPHIC_QUOTES, Token, stray

# Where the first of these may come, all may, and one phrase says so.
_PHRASES = (
    ("an expression", "<literal> <name> <number> <string> <char> <sign> <function> not ( new this"),
    (
        "a statement",
        "while <name> <number> call if for print read readln write writeln inner error array new block this "
        "pref do exit repeat return case raise enable disable accept #include",
    ),
    ("a declaration", "var <name> const include #include unit signal close hidden taken ; handlers"),
    ("a type", "arrayof <name> integer real boolean string char file coroutine process"),
    ("an operator", "<operator> <sign> = ( . qua"),
)
_WORDS = {"<name>": "a name", "<number>": "a number", "<string>": "a string", "<end>": "the end of the file"}
_FOREIGN = {
    "==": "equality is `=`",
    "!=": "inequality is `=/=` or `<>`",
    "elif": "write `else if`, with one `fi` for each `if`",
    "procedure": "Mini-LOGLAN declares a procedure as `name: proc`",
}


class _Watcher:
    """Stands for the tokens in a parse, and notes what the grammar asks of the furthest that it reaches."""

    def __init__(self, tokens: list[Token]) -> None:
        self.tokens = tokens
        self.position = self.furthest = 0
        self.expected: list[str] = []

    def __len__(self) -> int:
        return len(self.tokens)

    def __getitem__(self, position: int) -> "_Watcher":
        self.position = position
        return self

    @property
    def type(self) -> "_Watcher":
        return self

    def __eq__(self, wanted: object) -> bool:
        if self.position > self.furthest:
            self.furthest, self.expected = self.position, []
        if self.position == self.furthest and wanted not in self.expected:
            self.expected.append(str(wanted))
        return self.tokens[self.position].type == wanted


def syntax_error(tokens: list[Token], dialect: Dialect, parse: Callable[[Any], object]) -> Diagnostic:
    """`parse` runs the grammar's rule that has just failed."""
    watcher = _Watcher(tokens)
    parse(watcher)
    position, expected = watcher.furthest, watcher.expected
    found = tokens[position]
    if found.type == "<stray>":
        return _quotes(tokens[:position]) or stray(found, dialect)
    if len(tokens) == 1:
        hint = "a program is at least `block begin end`"
        return Diagnostic("the file has no program in it", found.span, help=hint)
    previous = tokens[max(position - 1, 0)]
    place = found.span
    if found.type == "<end>":
        place = Span(place.source, previous.span.end, previous.span.end)
    shown = _WORDS["<end>"] if found.type == "<end>" else f"`{found.span.text[:40]}`"
    opener = _unclosed(tokens[:position])
    closer = CLOSERS[opener.type] if opener else None
    if opener and closer in expected and found.type in (*CLOSERS.values(), "<end>", ";", "else"):
        label = Label(opener.span, f"this `{opener.word}` is not closed")
        return Diagnostic(f"`{closer}` is missing before {shown}", place, f"expected `{closer}`", (label,))
    wanted = _describe(expected)
    if wanted == "an expression" and position:
        return Diagnostic(f"an expression is missing after `{previous.word}`", place, f"found {shown}")
    hint = _hint(tokens, position, expected, dialect)
    return _quotes(tokens[:position]) or Diagnostic(f"expected {wanted}, found {shown}", place, help=hint)


def looks_like_ocaml(text: str) -> bool:
    """OCaml has the suffix `.ml` too, and the same comments."""
    code = re.sub(r"\(\*.*?(\*\)|\Z)", "", text, flags=re.DOTALL)
    return bool(
        re.match(r"\s*(let\s|open\s+[A-Z]|module\s+(type\s+)?[A-Z]|type\s+['a-z(]|exception\s|\[@)", code)
    )


def _describe(expected: list[str]) -> str:
    phrases = []
    for phrase, members in _PHRASES:
        if members.split()[0] in expected:
            phrases.append(phrase)
            expected = [kind for kind in expected if kind not in members.split()]
    if phrases == ["an expression", "a type"]:
        del phrases[1]
    *some, last = phrases + [_WORDS.get(kind, f"`{kind}`") for kind in expected if kind != "<function>"]
    return f"{', '.join(some)} or {last}" if some else last


def _unclosed(tokens: list[Token]) -> Token | None:
    openers: list[Token] = []
    previous = ""
    for token in tokens:
        if token.type in CLOSERS and (previous, token.type) != ("end", "handlers"):
            openers.append(token)
        elif openers and token.type == CLOSERS[openers[-1].type]:
            openers.pop()
        previous = token.type
    return openers[-1] if openers else None


def _quotes(tokens: list[Token]) -> Diagnostic | None:
    """A string that runs on past a typographic closing quote is the real cause of what follows."""
    for token in tokens[-3:]:
        if token.type == "<string>" and "\n" in token.word:
            line = token.word.partition("\n")[0]
            if any(quote in line for quote in TYPOGRAPHIC_QUOTES):
                return Diagnostic("this string is closed by a typographic quote", token.span, help='type "')
    return None


def _hint(tokens: list[Token], position: int, expected: list[str], dialect: Dialect) -> str:
    found, previous = tokens[position], tokens[max(position - 1, 0)]
    if found.type == "=" and ":=" in expected:
        return "assignment is `:=`"
    if (
        "<name>" in expected
        and found.word in KEYWORDS[dialect]
        and tokens[position + 1].type in (":", ",", ":=")
    ):
        return f"`{found.word}` is a reserved word, so it cannot be a name"
    if hint := _FOREIGN.get(previous.word.lower()) or _FOREIGN.get(previous.word + found.word):
        return hint
    words = [kind for kind in expected if kind.isalpha()]
    if found.type == "<name>" and (hint := suggestion(found.word, words)):
        return hint
    if (
        previous.type == "<name>"
        and len(previous.word) > 2
        and (hint := suggestion(previous.word, KEYWORDS[dialect]))
    ):
        return f"`{previous.word}` is no keyword; {hint}"
    if ";" in expected and found.span.line > previous.span.line:
        return f"a `;` may be missing at the end of line {previous.span.line}"
    if dialect is MINI and previous.type == "<name>" and ":=" in expected:
        return "a procedure is called with `call`, and a variable is set with `:=`"
    if dialect is LOGLAN82 and found.type == "<name>" and "var" in expected:
        return "after a `;` a declaration begins with its word again, such as `var`"
    return ""
