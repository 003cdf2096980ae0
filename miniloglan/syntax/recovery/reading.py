"""One way to read the tokens so far: its repairs, its open brackets, and what they have cost."""

from collections.abc import Callable, Iterator

from attrs import define, evolve, frozen

from miniloglan.base.diagnostics import Diagnostic
from miniloglan.syntax.automaton import State
from miniloglan.syntax.recovery.text import Text
from miniloglan.syntax.tokens import CLOSERS, MODULE_WORDS, Token
from miniloglan.syntax.tree import key_of

# The cost of a wrong token, to which all others are fitted.
SLIP = 30
# Indentation only settles ties, since many programs have none to speak of.
_ASTRAY, _WRONG_NAME = SLIP // 4, 2 * SLIP // 3
# These stand under their opener.
_DIVIDERS = frozenset("then else do begin when otherwise handlers others last_will".split())
_CLOSERS = frozenset(CLOSERS.values())
_OPENERS = {**CLOSERS, "while": "od", "for": "od"}
_FURTHEST_BACK = 24


@frozen(eq=False)
class Repair:
    """Puts `tokens` in the place of those from `start` to `stop`.

    One that `is_known` is of a known mistake. One that `excuses` explains what else is wrong
    with the bracket that it stands in, as `then begin` explains an `end` for the `fi`; that repair `follows`
    it.
    """

    start: int
    stop: int
    tokens: tuple[Token, ...]
    cost: int
    diagnose: Callable[[], Diagnostic]
    is_known: bool = False
    excuses: bool = False
    follows: "Repair | None" = None


@frozen(eq=False)
class Bracket:
    """One that is open. A loop opens with its first word. It `is_left` once the indentation has left it."""

    opener: Token
    closer: str
    indentation: int
    outer: "Bracket | None"
    excuse: Repair | None = None
    is_left: bool = False


@define(eq=False)
class Reading:
    """It stands at the token `place`. `before` is how it stood one token earlier, since its last repair."""

    text: Text
    place: int
    state: State
    bracket: Bracket | None = None
    cost: int = 0
    repairs: tuple[Repair, ...] = ()
    before: "Reading | None" = None

    @property
    def token(self) -> Token:
        return self.text.tokens[self.place]

    @property
    def excuse(self) -> Repair | None:
        return self.bracket.excuse if self.bracket else None

    @property
    def mistakes(self) -> int:
        return sum(not repair.follows for repair in self.repairs)

    def step(self) -> "Reading | None":
        """None if the next token does not fit."""
        token, bracket, cost = self.token, self.bracket, self.cost
        if not (state := self.state.after(token.type)):
            return None
        if bracket and self.is_outside() and not bracket.is_left:
            bracket, cost = evolve(bracket, is_left=True), cost + _ASTRAY
        elif bracket and token.type == bracket.closer and self.is_too_deep():
            cost += _ASTRAY
        cost += _WRONG_NAME * self.has_wrong_name()
        bracket = self._brackets_after(token, self.state, bracket)
        return Reading(self.text, self.place + 1, state, bracket, cost, self.repairs, self)

    def is_outside(self) -> bool:
        """Whether the next token, by its indentation, is no longer inside the open bracket."""
        if not (self.bracket and self.text.starts_line[self.place]) or self.bracket.closer == ")":
            return False
        kind = self.token.type
        may_align = kind == self.bracket.closer or kind in _DIVIDERS
        may_align &= self.state.after(kind) is not None
        return self.text.indentation(self.token) < self.bracket.indentation + (not may_align)

    def is_too_deep(self) -> bool:
        """Whether a closer is indented further than its opener."""
        assert self.bracket
        return self.token.type != ")" and self.text.indentation(self.token) > self.bracket.indentation

    def has_wrong_name(self) -> bool:
        """Whether the next token is an `end` with a name that the opener's line does not have."""
        if not self.bracket or self.token.type != "end" or self.text.starts_line[self.place + 1]:
            return False
        name, opener = self.text.tokens[self.place + 1], self.bracket.opener
        line = key_of(self.text.source.lines[opener.span.line - 1])
        return name.type == "<name>" and key_of(name.word) not in line and opener.type != "block"

    def _brackets_after(self, token: Token, state: State, bracket: Bracket | None) -> Bracket | None:
        kind = token.type
        if kind in _CLOSERS:
            return bracket and bracket.outer
        if kind in _OPENERS:
            opens = kind != "do" or bool(state.after("while"))
        else:
            opens = kind in MODULE_WORDS[self.text.dialect] and not (bracket and bracket.closer == ")")
        if not opens:
            return bracket
        return Bracket(token, _OPENERS.get(kind, "end"), self.text.indentation(token), bracket)

    def with_repair(self, repair: Repair) -> "Reading | None":
        """None if its tokens do not fit."""
        state, bracket = self.state, self.bracket
        for token in repair.tokens:
            if not (after := state.after(token.type)):
                return None
            state, bracket = after, self._brackets_after(token, state, bracket)
        if repair.excuses and bracket and bracket.excuse and bracket is self.bracket:
            repair = evolve(repair, follows=bracket.excuse, cost=repair.cost // 4)
        elif repair.excuses and bracket:
            outer = bracket.outer
            if outer and outer is self.bracket and repair.tokens[0].type == "else":  # as for `elif`
                outer = evolve(outer, excuse=outer.excuse or repair)
            bracket = evolve(bracket, excuse=repair, outer=outer)
        cost = self.cost + repair.cost
        return Reading(self.text, repair.stop, state, bracket, cost, (*self.repairs, repair))

    def recent(self) -> Iterator["Reading"]:
        """Itself, and how it stood before, back to the start of the line before."""
        reading: Reading | None = self
        lines = 0
        while reading and lines < 2 and self.place - reading.place <= _FURTHEST_BACK:
            yield reading
            lines += self.text.starts_line[reading.place]
            reading = reading.before

    def back_at(self, place: int) -> "Reading":
        reading = self
        while reading.place > place:
            assert reading.before
            reading = reading.before
        return reading
