"""What to say when the tokens do not fit the grammar."""

import re
from collections.abc import Callable
from typing import Any

from attrs import evolve

from miniloglan.base.diagnostics import Diagnostic, suggestion
from miniloglan.base.dialect import LOGLAN82, MINI, Dialect
from miniloglan.base.source import Span
from miniloglan.syntax.closers import END_OF_FILE, found_at, missing_closer
from miniloglan.syntax.tokens import KEYWORDS, TYPOGRAPHIC_QUOTES, Token, stray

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
    "<handlers>": "`handlers`",
    "<end>": END_OF_FILE,
}
# Habits from other languages, by how they begin.
_FOREIGN = {
    "==": "equality is `=`",
    "!=": "inequality is `=/=` or `<>`",
    "elif": "write `else if`, with one `fi` for each `if`",
    "[": "an array's element is written `a(i)`",
    **dict.fromkeys(("//", "/*", "{", "#"), "a comment is written `(* so *)`"),
    "..": "bounds are written `(1:10)`",
    "*)": "comments do not nest: the first `*)` ends one",
}
_NO_ARGUMENTS = "where there are no arguments, there are no parentheses"
_HOW_TO_DECLARE = {
    MINI: "Mini-LOGLAN declares a procedure as `name: proc`",
    LOGLAN82: "Loglan'82 declares a module as `unit name: procedure`",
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
    foreign = _foreign(tokens, position)
    if typographic := _quotes(tokens[: position + 1]):
        return typographic
    if found.type == "<stray>":
        diagnostic = stray(found, dialect)
        return evolve(diagnostic, help=diagnostic.help or foreign)
    if len(tokens) == 1:
        hint = "a program is at least `block begin end`"
        return Diagnostic("the file has no program in it", found.span, help=hint)
    previous = tokens[max(position - 1, 0)]
    place, shown = found_at(tokens, position)
    if missing := missing_closer(tokens, position, expected, dialect):
        return missing
    wanted = _describe(expected)
    if wanted == "an expression" and position:
        message = f"an expression is missing after `{previous.word}`"
        empty = previous.type == "(" and found.type == ")"
        return Diagnostic(message, place, f"found {shown}", help=foreign or _NO_ARGUMENTS * empty)
    hint = foreign or _hint(tokens, position, expected, dialect)
    return Diagnostic(f"expected {wanted}, found {shown}", place, help=hint)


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


def _quotes(tokens: list[Token]) -> Diagnostic | None:
    """A string that runs on past a typographic closing quote is the real cause of what follows."""
    for token in tokens[-4:]:
        if token.word == '"' or (token.type == "<string>" and "\n" in token.word):
            source, start = token.span.source, token.span.start
            line = source.text[start:].partition("\n")[0]
            if quote := re.search(f"[{TYPOGRAPHIC_QUOTES}]", line):
                place = Span(source, start + quote.start(), start + quote.end())
                hint = 'a word processor puts these in; type a plain " instead'
                return Diagnostic("this string is closed by a typographic quote", place, help=hint)
    return None


def _foreign(tokens: list[Token], position: int) -> str:
    for token in tokens[max(position - 1, 0) : position + 1]:
        ahead = (
            token.word.lower() if token.type == "<name>" else token.span.source.text[token.span.start :][:2]
        )
        if hint := _FOREIGN.get(ahead) or (token.type == "<stray>" and _FOREIGN.get(token.word)):
            return hint
    return ""


def _hint(tokens: list[Token], position: int, expected: list[str], dialect: Dialect) -> str:
    found, previous = tokens[position], tokens[max(position - 1, 0)]
    on_new_line = found.span.line > previous.span.line
    if found.type == "=" and ":=" in expected:
        return "assignment is `:=`"
    if (
        "<name>" in expected
        and found.word in KEYWORDS[dialect]
        and tokens[position + 1].type in (":", ",", ":=")
    ):
        return f"`{found.word}` is a reserved word, so it cannot be a name"
    declares = found.type in ("var", "const", "unit", "class", "proc", "function", "include", "#include")
    if declares and "block" in expected and position < 4 and "while" not in expected:
        return "a program is one block; a file of declarations is checked with the program that includes it"
    if declares and ("while" in expected or ("block" in expected and dialect is MINI)):
        return "declarations come before `begin`"
    if (found.type in ("procedure", "function", "class") and "var" in expected) or (
        previous.word.lower() == "procedure" and dialect is MINI
    ):
        return _HOW_TO_DECLARE[dialect]
    if previous.type == "<string>" and "\n" in previous.word:
        return f'the string that begins in line {previous.span.line} may lack its closing `"`'
    line = [token.word.lower() for token in tokens[:position][-50:] if token.span.line == previous.span.line]
    if dialect is MINI and ":=" in expected and {"write", "writeln"}.intersection(line):
        return "Mini-LOGLAN writes a line with `print(...)`"
    words = [kind for kind in expected if kind.isalpha()]
    if found.type == "<name>" and (hint := suggestion(found.word, words)):
        return hint
    may_be_keyword = previous.type == "<name>" and len(previous.word) > 2 and not on_new_line
    if may_be_keyword and (hint := suggestion(previous.word, KEYWORDS[dialect])):
        return f"`{previous.word}` is no keyword; {hint}"
    if ";" in expected and on_new_line:
        return f"a `;` may be missing at the end of line {previous.span.line}"
    if dialect is MINI and previous.type in ("<name>", ")") and ":=" in expected:
        return "a procedure is called with `call`, and a variable is set with `:=`"
    if (found.type == "<name>" and "var" in expected) or (previous.type == ":" and "class" in expected):
        return "after a `;` a declaration begins with its word again, such as `var`"
    return ""
