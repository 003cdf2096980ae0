"""Tells when a syntax error is a missing `end`, `fi`, `od`, `esac` or `)`, and finds its opener."""

from collections.abc import Iterator

from miniloglan.base.diagnostics import Diagnostic, Label
from miniloglan.base.dialect import Dialect
from miniloglan.base.source import Span
from miniloglan.syntax.tokens import CLOSERS, MODULE_WORDS, Token

END_OF_FILE = "the end of the file"
# Where one of these stands in the place of a closer, the closer has been left out.
_BEYOND = (*CLOSERS.values(), "else", "when", "otherwise", ";", "<end>")


def missing_closer(
    tokens: list[Token], position: int, expected: list[str], dialect: Dialect
) -> Diagnostic | None:
    """`expected` is what the grammar would have taken in the place of the token at `position`."""
    openers, pairs = _nest(tokens[:position], dialect)
    if not openers:
        return None
    opener, found = openers[-1], tokens[position]
    closer = _closer(opener)
    is_lacking = _lack(closer, tokens, dialect) > 0
    if closer in expected and not is_lacking and _lack(found.type, tokens, dialect) < 0:
        return Diagnostic(f"this `{found.word}` closes nothing", found.span)
    if not (closer in expected and found.type in _BEYOND):
        if not is_lacking:
            return None
        if closer != ")" and found.type not in (".", "begin"):  # the indentation tells if it is lacking here
            if found.span.line == opener.span.line or _indentation(found) > _indentation(opener):
                return None
            while tokens[position - 1].span.line == found.span.line:
                position -= 1
    hint = ""
    for inner, taken in pairs:
        is_inside = taken.type == closer != ")" and inner.span.start > opener.span.start
        if is_inside and _indentation(taken) < _indentation(inner):  # it took the closer of one around it
            opener, hint = inner, f"going by the indentation, it belongs before line {taken.span.line}"
            break
    place, shown = found_at(tokens, position)
    label = Label(opener.span, f"this `{opener.word}` is not closed")
    return Diagnostic(f"`{closer}` is missing before {shown}", place, f"expected `{closer}`", (label,), hint)


def found_at(tokens: list[Token], position: int) -> tuple[Span, str]:
    """A token's place, and its name in a message. The end of the file is shown right after the last token."""
    found = tokens[position]
    if found.type != "<end>":
        return found.span, f"`{found.span.text[:40]}`"
    end = tokens[position - 1].span.end
    return Span(found.span.source, end, end), END_OF_FILE


def _closer(bracket: Token) -> str:
    """Of a closer, itself."""
    if bracket.type in CLOSERS.values():
        return bracket.type
    return "od" if bracket.type in ("while", "for") else CLOSERS.get(bracket.type, "end")


def _brackets(tokens: list[Token], dialect: Dialect) -> Iterator[tuple[Token, bool]]:
    """Each opener with True, and each closer with False. A loop opens with its first word."""
    parentheses, loop = 0, None
    for token in tokens:
        kind = token.type
        parentheses += (kind == "(") - (kind == ")")
        if kind in ("while", "for"):
            loop = token
        elif kind == "do":
            yield loop or token, True
            loop = None
        elif kind in CLOSERS.values():
            yield token, False
        elif kind in CLOSERS or (kind in MODULE_WORDS[dialect] and not parentheses):
            yield token, True


def _lack(closer: str, tokens: list[Token], dialect: Dialect) -> int:
    """How many of a closer the whole file has too few; 0 if it cannot be read to its end."""
    roles = [opens for token, opens in _brackets(tokens, dialect) if _closer(token) == closer]
    return roles.count(True) - roles.count(False) if tokens[-1].type == "<end>" else 0


def _nest(tokens: list[Token], dialect: Dialect) -> tuple[list[Token], list[tuple[Token, Token]]]:
    """Of tokens that parse so far: the openers that are still open, and the others with their closers."""
    openers: list[Token] = []
    pairs = []
    for token, opens in _brackets(tokens, dialect):
        if opens:
            openers.append(token)
        elif openers:
            pairs.append((openers.pop(), token))
    return openers, pairs


def _indentation(token: Token) -> int:
    """Of the token's line."""
    line = token.span.source.lines[token.span.line - 1]
    return len(line[: len(line) - len(line.lstrip())].expandtabs())
