"""The outline of a text, for `layout`: its words cut into phrases, and the phrases nested.

A phrase is what normally has a line to itself: `x := 1;`, `if x > 0 then`, `else`, `end A;`. Keywords bracket
every construct of both languages, so the tokens alone show the outline, and none of them is lost as it would
be in a syntax tree.
"""

from attrs import Factory, define, frozen

from miniloglan.base.source import Span
from miniloglan.syntax.tokens import CLOSERS, Token

COMMENT = "<comment>"
ARMS = ("when", "others", "otherwise")
_KEEP_CASE = (COMMENT, "<name>", "<function>", "<number>", "<string>", "<char>")
_ENDS = frozenset(CLOSERS.values()) - {")"}
_MIDDLES = ("begin", "else", "handlers", "last_will")
_FIRST_WORDS = frozenset((*ARMS, *_ENDS, *_MIDDLES))
_LAST_WORDS = frozenset("; then do begin else otherwise others handlers last_will block".split())
# These may follow the `end` of a unit without a `;`.
_DECLARERS = frozenset("var const unit signal close hidden taken #include".split())
_OPENERS = frozenset("if do case program unit block class proc function".split())


@frozen
class Word:
    """A token or a comment. `gap` is the white space before it, and `depth` counts parentheses around it."""

    type: str
    text: str
    gap: str
    depth: int


@define
class Phrase:
    """`words` has the comments on the lines above, and those that follow on the same line, too.

    `outer` has the types of the tokens outside parentheses. `body` is what stands indented below.
    """

    words: list[Word]
    outer: list[str] = Factory(list)
    body: list["Construct"] = Factory(list)

    @property
    def first(self) -> str:
        return self.outer[0] if self.outer else COMMENT

    @property
    def opens(self) -> bool:
        return not _OPENERS.isdisjoint(self.outer)

    @property
    def closes(self) -> bool:
        return self.first in _ENDS and "<handlers>" not in self.outer


# The phrases that stand under one another, as `if`, `else` and `fi` do. A simple statement has only one.
Construct = list[Phrase]


def outline(tokens: list[Token], comments: list[Span]) -> list[Construct]:
    """Of a text that parses."""
    return _body(_phrases(_words(tokens, comments))[::-1], in_arm=False)


def _words(tokens: list[Token], comments: list[Span]) -> list[Word]:
    places = [(token.type, token.span) for token in tokens] + [(COMMENT, span) for span in comments]
    words = []
    end = depth = 0
    for kind, span in sorted(places, key=lambda place: place[1].start):
        depth -= kind == ")"
        text = span.text if kind in _KEEP_CASE else span.text.lower()
        words.append(Word(kind, text, span.source.text[end : span.start], depth))
        depth += kind == "("
        end = span.end
    return words


def _phrases(words: list[Word]) -> list[Phrase]:
    phrases: list[Phrase] = []
    # Comments below the last token's line, which go with the next token.
    waiting: list[Word] = []
    for word in words:
        if word.type == COMMENT:
            (waiting if waiting or not phrases or "\n" in word.gap else phrases[-1].words).append(word)
            continue
        if not phrases or (not word.depth and _ends_before(phrases[-1].outer, word.type)):
            phrases.append(Phrase([]))
        phrases[-1].words += [*waiting, word]
        waiting = []
        if not word.depth:
            phrases[-1].outer.append(word.type)
    return [*phrases, Phrase(waiting)] if waiting else phrases


def _ends_before(phrase: list[str], following: str) -> bool:
    first, last = phrase[0], phrase[-1]
    if following in (";", ":", "<handlers>"):
        return False
    return (
        following in _FIRST_WORDS
        or last in _LAST_WORDS
        or (first == "end" and following in _DECLARERS)
        or (last == ":" and first in (*ARMS, "last_will"))
        or (last == "class" and first != "unit")
        or (first in ("program", "#include") and len(phrase) > 1)
    )


def _body(rest: list[Phrase], in_arm: bool) -> list[Construct]:
    """Takes constructs off the end of `rest`, up to a phrase that belongs to an enclosing one."""
    body = []
    while rest and (rest[-1].first not in _FIRST_WORDS or (rest[-1].first in ARMS and not in_arm)):
        construct = [phrase := rest.pop()]
        if phrase.first in ARMS:
            phrase.body = _body(rest, in_arm=True)
        elif phrase.opens:
            while not phrase.closes or construct[-2].first == "handlers":
                phrase.body = _body(rest, in_arm=False)
                construct.append(phrase := rest.pop())
        body.append(construct)
    return body
