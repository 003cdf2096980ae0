"""The words of both languages. The grammars read tokens, which keeps comments and blanks out of them."""

import re
import unicodedata
from functools import cache

from attrs import define

from miniloglan.base import limits
from miniloglan.base.diagnostics import Diagnostic, Refused
from miniloglan.base.dialect import LOGLAN82, MINI, Dialect
from miniloglan.base.source import Source, Span
from miniloglan.syntax.decoding import ENCODING_HELP

_SHARED_WORDS = """and array arrayof begin block boolean call class const dim div do downto else end false
    fi for function if inner input integer mod new not od or output read real string then to true var while"""
KEYWORDS = {
    MINI: frozenset(f"{_SHARED_WORDS} error include print proc".split()),
    LOGLAN82: frozenset(
        f"""{_SHARED_WORDS} accept andif case char close coroutine disable enable esac exit file handlers
        hidden in inout is last_will none orif others otherwise pref procedure process program qua raise
        readln repeat return signal step taken this type unit virtual when write writeln""".split()
    ),
}
# `program` counts only as the first word, and `lastwill` only where it cannot be a variable.
RESERVED = {dialect: words - {"program"} for dialect, words in KEYWORDS.items()}
# These begin a statement of Loglan'82, but are not reserved: no other statement is a name without `:=`.
COMMANDS = tuple("attach detach kill wind terminate break resume stop open put get putrec getrec".split())
_AFTER_VARIABLE = (":=", ",", "(", ".", "qua")
SYNONYMS = {
    MINI: {"<>": "=/="},
    LOGLAN82: {
        "<>": "=/=",
        "array_of": "arrayof",
        "or_if": "orif",
        "and_if": "andif",
        "character": "char",
        "bool": "boolean",
    },
}
# Tokens that the grammars need not tell apart share a type, which spares the parser as many attempts.
_TYPES = {
    **dict.fromkeys("= =/= < <= > >= is in * / div mod and or andif orif".split(), "<operator>"),
    "=": "=",
    "+": "<sign>",
    "-": "<sign>",
    "true": "<literal>",
    "false": "<literal>",
    "none": "<literal>",
}
# Loglan'82 lets these stand before their argument without parentheses.
_BARE_FUNCTIONS = ("abs", "sign", "lower", "upper")
# Outside parentheses, these begin a module.
MODULE_WORDS = {MINI: ("block", "class", "proc", "function"), LOGLAN82: ("block", "unit", "program")}
CLOSERS = {"(": ")", "if": "fi", "do": "od", "case": "esac", "handlers": "end"}
# These nest what comes after them, or before them, without a closer.
_LINKS = (".", "qua", "arrayof", "<function>")
_PREFIXES = ("not", "<sign>")
# The commonest of the tokens that nest nothing.
_FLAT = frozenset("<name> <number> <operator> <string> = := , ; : then else begin var call integer".split())
_MOST_STRAYS = 100 * limits.SYNTAX_ERRORS
_NAME = r"[^\W\d_](?:\w|[\u0300-\u036f\u0900-\u0dff\u0e31-\u0e4e])*"
_OWN_PATTERNS = {
    MINI: r"""(?P<number>[0-9]+(?:\.[0-9]+)?(?:[eE][+-]?[0-9]+)?)
        | (?P<string>"(?:[^"\n]|"")*+")""",
    LOGLAN82: r"""(?P<number>(?:[0-9]+(?:\.[0-9]+)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)
        | (?P<string>"[^"]*"DOUBT) | (?P<char>'[^\n]') | (?P<include>\#(?i:include))""",
}
# A string may run over lines. But if that leaves a quote over in its last line, it was meant to end sooner.
_QUOTES_PAIR_UP = r"""(?=(?:[^"\n]*+"[^"\n]*+")*+[^"\n]*+(?!"))|"[^"\n]*\""""
TYPOGRAPHIC_QUOTES = "“”„‟«»‘’‚‛´`"


@define(eq=False)
class Token:
    """`type` is what the grammars match: a keyword or symbol itself, or a class such as `<name>`.

    `word` is the one spelling of a keyword or symbol, and the text of any other token.
    """

    type: str
    word: str
    source: Source
    start: int
    end: int

    @property
    def span(self) -> Span:
        return Span(self.source, self.start, self.end)

    @property
    def word_span(self) -> Span:
        """Of a unit that is `<parsed>` already, only its first word."""
        return (
            Span(self.source, self.start, self.start + len(self.word))
            if self.type == "<parsed>"
            else self.span
        )


@cache
def token_pattern(dialect: Dialect, is_damaged: bool = False) -> re.Pattern[str]:
    """White space and one token or comment, in a group that names its kind."""
    return re.compile(
        rf"""[\s\u200b\ufeff]*+ (?: (?P<name>{_NAME}) | (?P<comment>\(\*(?s:.*?)\*\))
        | {_OWN_PATTERNS[dialect].replace("DOUBT", _QUOTES_PAIR_UP * is_damaged)}
        | (?P<symbol>:=|=/=|<>|<=|>=|\((?!\*)|[-+*/=<>),;:.]) | (?P<end>\Z) | (?P<stray>\(\*|(?s:.)) )""",
        re.VERBOSE,
    )


def scan(source: Source, dialect: Dialect, is_damaged: bool = False) -> tuple[list[Token], list[Span]]:
    """The tokens and the comments. The last token is `<end>`, or `<stray>` where no token begins.

    A text that is known to be damaged is read past strays, unless they are too many.
    """
    tokens: list[Token] = []
    comments: list[Span] = []
    doubtful: list[int] = []
    meanings: dict[str, tuple[str, str, bool]] = {}
    checkpoint, strays = 4 * limits.NESTING, 0
    for match in token_pattern(dialect, is_damaged).finditer(source.text):
        group = match.lastgroup or "end"
        text, end = match[group], match.end()
        if text not in meanings:
            if group == "comment":
                comments.append(Span(source, end - len(text), end))
                continue
            if group in ("stray", "end"):
                tokens.append(Token(f"<{group}>", text, source, end - len(text), end))
                strays += _MOST_STRAYS // 10 if text == "(*" else 1  # its end was sought to the last line
                if group == "end" or not is_damaged or strays > _MOST_STRAYS:
                    break
                continue
            meanings[text] = _meaning(text, group, dialect)
        kind, word, is_doubtful = meanings[text]
        if is_doubtful:
            doubtful.append(len(tokens))
        tokens.append(Token(kind, word, source, end - len(text), end))
        if len(tokens) >= checkpoint:  # so that a huge nest is refused before its end is read
            _decide(tokens, [place for place in doubtful if place + 1 < checkpoint])
            check_nesting(tokens[:-1], dialect)
            checkpoint *= 4
    if is_damaged and tokens[-1].type != "<end>":
        tokens.append(Token("<end>", "", source, len(source.text), len(source.text)))
    _decide(tokens, doubtful)
    return tokens, comments


def tokens_of(source: Source, dialect: Dialect, is_damaged: bool = False) -> tuple[list[Token], list[Span]]:
    """Of a whole file."""
    tokens, comments = scan(source, dialect, is_damaged)
    if tokens[0].type == "program" and tokens[1].word.isidentifier():  # its name may be a keyword
        tokens[1].type, tokens[1].word = "<name>", tokens[1].span.text
    return tokens, comments


def _meaning(text: str, group: str, dialect: Dialect) -> tuple[str, str, bool]:
    """A token's type and word, and whether its neighbours may give it another type."""
    lowered = SYNONYMS[dialect].get(text.lower(), text.lower())
    is_doubtful = dialect is LOGLAN82 and lowered in ("program", "lastwill", "handlers", *_BARE_FUNCTIONS)
    if group in ("symbol", "include") or (group == "name" and lowered in RESERVED[dialect]):
        return _TYPES.get(lowered, lowered), lowered, is_doubtful
    return f"<{group}>", text, is_doubtful


def _decide(tokens: list[Token], places: list[int]) -> None:
    """Gives their types to the words that only their neighbours explain. `<handlers>` is the closing one."""
    parentheses = counted = 0
    for place in places:
        token, word = tokens[place], tokens[place].word.lower()
        before, after = tokens[place - 1].type if place else "", tokens[place + 1].type
        if word in _BARE_FUNCTIONS:
            names_program = place == 1 and tokens[0].word.lower() == "program"
            if after in ("<name>", "<number>", "new", "this") and not names_program:
                token.type = "<function>"
        elif word == "handlers":
            if before == "end" and after not in ("when", "others"):
                token.type = "<handlers>"
        elif after in _AFTER_VARIABLE and not (word == "program" and after == "qua"):
            continue
        elif word == "program" and not place:
            token.type = token.word = word
        elif word == "lastwill" and before in (";", "begin"):
            parentheses += sum((each.type == "(") - (each.type == ")") for each in tokens[counted:place])
            counted = place
            if not parentheses:  # or else it is a parameter
                token.type, token.word = "last_will", word


def check_nesting(tokens: list[Token], dialect: Dialect) -> None:
    """Refuse what would take the parser too deep, before it starts."""
    depths_of_includes(tokens, dialect, 0)


def depths_of_includes(tokens: list[Token], dialect: Dialect, depth: int) -> dict[int, int]:
    """How deep each `include` stands, by its offset, in tokens that begin at `depth`. Raises Refused."""
    modules = MODULE_WORDS[dialect]
    includes = {}
    # At each level of parentheses, the length so far of a chain such as `a.b(1)(2)` or `not not`.
    chains = [0]
    previous = ""
    for token in tokens:
        kind = token.type
        if kind in _FLAT:
            if kind != "<name>":
                chains[-1] = 0
            previous = kind
            continue
        if kind in _LINKS or (previous, kind) == (")", "(") or (previous in _PREFIXES and kind in _PREFIXES):
            chains[-1] += 1
        elif kind not in ("<name>", "new", "(", ")"):
            chains[-1] = 0
        if kind in ("(", "if", "do", "case", "handlers") or (kind in modules and len(chains) == 1):
            depth += 1
        elif kind in (")", "fi", "od", "esac", "end"):
            depth -= 1
        elif kind in ("include", "#include"):
            includes[token.start] = depth
        if depth > limits.NESTING or chains[-1] > limits.NESTING:
            raise too_deep(token.span)
        if kind == "(":
            chains.append(0)
        elif kind == ")" and len(chains) > 1:
            chains.pop()
        previous = kind
    return includes


def too_deep(span: Span) -> Refused:
    message = f"modules, statements and parentheses nest deeper than the limit of {limits.NESTING}"
    return Refused(Diagnostic(message, span))


def stray(token: Token, dialect: Dialect) -> Diagnostic:
    """Why no token begins here."""
    word, span = token.word, token.span
    if word == "(*":
        return Diagnostic("this comment is never closed", span, help="a comment ends with `*)`")
    if word == '"':
        return Diagnostic("this string is never closed", span, help='end it with `"` on the same line')
    if word == "'":
        hint = "a char is one character, as in 'a'" if dialect is LOGLAN82 else 'a string is written "so"'
        return Diagnostic("this apostrophe begins no token", span, help=hint)
    if word in TYPOGRAPHIC_QUOTES:
        hint = "a word processor puts these in; type a plain \" or ' instead"
        return Diagnostic(f"`{word}` is a typographic quote", span, help=hint)
    if undecoded(word):
        return not_text(span)
    if word == "\0":
        return Diagnostic("a NUL byte: this is a binary file, or text in UTF-16", span, help=ENCODING_HELP)
    name = unicodedata.name(word, f"U+{ord(word):04X}").lower()
    return Diagnostic(f"the character `{word}` ({name}) is no part of {dialect.name}", span)


def undecoded(text: str) -> bool:
    return not text.isascii() and any("\ud800" <= character <= "\udfff" for character in text)


def not_text(span: Span) -> Diagnostic:
    return Diagnostic("a byte here is not UTF-8, so its meaning is ambiguous", span, help=ENCODING_HELP)
