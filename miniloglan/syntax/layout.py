"""The one layout of both languages: where the blanks and line breaks go between tokens and comments.

Of the text's own white space only two things count: a blank line before a phrase, and a line break next to a
comment. The layout keeps both and adds neither inside a phrase, so laying out its result changes nothing.
"""

from itertools import pairwise

from miniloglan.base.host import deep_recursion
from miniloglan.base.source import Span
from miniloglan.syntax.phrases import COMMENT, Construct, Phrase, Word, outline
from miniloglan.syntax.tokens import SYNONYMS, Token
from miniloglan.syntax.tree import PRECEDENCE

# The Warsaw compiler cuts lines at 84 columns.
WIDTH = 80
_INDENT = 2
_CONTINUATION = 4
# Deep lines may pass WIDTH to have this much room.
_LEAST_ROOM = 40
# Indenting further would make the text grow with the square of its nesting.
_DEEPEST_MARGIN = 80

_OPERAND_ENDS = ("<name>", "<number>", "<string>", "<char>", "<literal>", ")")
_TAKE_PARENTHESES = frozenset(
    "<name> ) print read readln write writeln proc procedure function class coroutine process".split()
)
_SPELLINGS = {spelling: word for synonyms in SYNONYMS.values() for spelling, word in synonyms.items()}
# How unwilling a line is to break at a place. Operators come between, by their precedence.
_AFTER_GROUP, _AFTER_COMMA, _BEFORE_BOUND, _AFTER_OPENING, _IN_PARENTHESES = -2, -1, 0, 9, 10


@deep_recursion()
def lay_out(tokens: list[Token], comments: list[Span]) -> str:
    """The text of tokens that parse, and of the comments among them, without a final line break."""
    lines: list[str] = []
    _add_body(outline(tokens, comments), 0, lines)
    return "\n".join(lines)


def _add_body(body: list[Construct], margin: int, lines: list[str]) -> None:
    for construct in body:
        if joined := _on_one_line(construct, margin):
            _add_phrase(joined, margin, lines)
            continue
        for phrase in construct:
            _add_phrase(phrase, margin, lines)
            _add_body(phrase.body, min(margin + _INDENT, _DEEPEST_MARGIN), lines)


def _on_one_line(construct: Construct, margin: int) -> Phrase | None:
    """As one phrase, if it fits and each part is at most one simple statement, with no comment between."""
    head = construct[0]
    if _is_simple(construct) or head.first in ("program", "case"):
        return None
    words: list[Word] = []
    for phrase in construct:
        words += phrase.words
        if phrase.body:
            declares = phrase is head and construct[-1].first == "end"
            if declares or len(phrase.body) > 1 or not _is_simple(phrase.body[0]):
                return None
            words += phrase.body[0][0].words
    start, end = _code_range(words)
    code = words[start:end]
    if any(word.type in (COMMENT, "#include", "handlers", "last_will") for word in code):
        return None
    fits = sum(map(len, _spaced(code))) <= _room(margin)
    return Phrase(words, head.outer) if fits else None


def _is_simple(construct: Construct) -> bool:
    return len(construct) == 1 and not construct[0].body


def _code_range(words: list[Word]) -> tuple[int, int]:
    """Where the words are that remain without the comments before and after."""
    places = [place for place, word in enumerate(words) if word.type != COMMENT]
    return (places[0], places[-1] + 1) if places else (len(words), len(words))


def _room(margin: int) -> int:
    return max(WIDTH - margin, _LEAST_ROOM)


def _add_phrase(phrase: Phrase, margin: int, lines: list[str]) -> None:
    words, texts = phrase.words, _spaced(phrase.words)
    code_start, _ = _code_range(words)
    breaks = [
        place
        for place, (before, word) in enumerate(pairwise(words), 1)
        if "\n" in word.gap and COMMENT in (before.type, word.type)
    ]
    for start, end in pairwise([0, *breaks, len(words)]):
        if start <= code_start and lines and words[start].gap.count("\n") > 1:
            lines.append("")
        indent = margin + _CONTINUATION if start > code_start else margin
        if end <= code_start and phrase.closes:  # a comment on the end of the body above
            indent += _INDENT
        while start < end:
            stop = _line_end(words, texts, start, end, _room(indent))
            lines.append(_indentation(words[start], indent) + "".join(texts[start:stop]).lstrip(" "))
            start, indent = stop, margin + _CONTINUATION


def _indentation(first: Word, columns: int) -> str:
    """A comment of several lines stays put, since its later lines cannot move with the first."""
    if first.type == COMMENT and "\n" in first.text:
        return first.gap.rpartition("\n")[2]
    return " " * columns


def _spaced(words: list[Word]) -> list[str]:
    """The text of each word, after the blank that parts it from the word before."""
    texts = []
    before, last_token = "(", ""
    has_ranges = False
    for word in words:
        kind = word.type
        tight = (
            before in ("(", ".", "<prefix>")
            or kind in (")", ",", ";", ":", ".")
            or (kind == "(" and before in _TAKE_PARENTHESES)
            or (before == ":" and has_ranges and word.depth > 0)
        )
        texts.append(word.text if tight else f" {word.text}")
        before = "<prefix>" if kind == "<sign>" and last_token not in _OPERAND_ENDS else kind
        last_token = last_token if kind == COMMENT else kind
        has_ranges = has_ranges or kind in ("write", "writeln", "dim")
    return texts


def _line_end(words: list[Word], texts: list[str], start: int, end: int, room: int) -> int:
    """Where the line from `start` stops: at the weakest joint that leaves it neither too long nor short."""
    column = len(words[start].text)
    joints: list[tuple[bool, int, int]] = []
    for place in range(start + 1, end):
        if (cost := _break_cost(words, place)) is not None:
            joints.append((column < room // 4, cost, -place))
        column += len(texts[place])
        if column > room and joints and words[place].type != COMMENT:
            return -min(joints)[2]
    return end


def _break_cost(words: list[Word], place: int) -> int | None:
    """None where a line never breaks before the word at `place`."""
    before, word = words[place - 1], words[place]
    if COMMENT in (before.type, word.type) or word.type in (",", ";"):
        return None
    if before.type == ";" or (before.type == "," and words[place - 3].type in (":", "arrayof")):
        cost = _AFTER_GROUP
    elif before.type == ",":
        cost = _AFTER_COMMA
    elif word.type in ("to", "downto", "step", "dim"):
        cost = _BEFORE_BOUND
    elif word.type in ("<operator>", "<sign>", "=") and before.type in _OPERAND_ENDS:
        cost = PRECEDENCE[_SPELLINGS.get(word.text, word.text)]
    elif before.type in (":=", "(") or word.type in (".", "qua"):
        cost = _AFTER_OPENING
    else:
        return None
    return cost + _IN_PARENTHESES * word.depth
