"""The grammars, as parsimonious matches them with one token of lookahead.

Left alone, parsimonious tries each alternative in turn and notes each attempt in its memo. But the next token
nearly always settles the choice, so `match` runs a copy of the grammar whose rules try only what can begin
with that token, and keep no memo.
"""

import os
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from typing import Any

from parsimonious import ParseError, TokenGrammar
from parsimonious.expressions import Lookahead, OneOf, Quantifier, Sequence, TokenMatcher
from parsimonious.nodes import Node

from miniloglan.base.dialect import LOGLAN82, MINI, Dialect
from miniloglan.syntax.builder import Builder, methods_of
from miniloglan.syntax.loglan82_builder import Loglan82Builder
from miniloglan.syntax.tokens import Token

BUILDERS = {MINI: Builder, LOGLAN82: Loglan82Builder}
_FILES = {MINI: "mini.peg", LOGLAN82: "loglan82.peg"}
# Two rules try this at one place in `new a(...)`. Without the memo, each level of that would double the time.
_REMEMBERED = "argument"
# Each of these is an operand and what may follow it. Where nothing does, the operand stands for the whole.
_CHAINS = ("expression", "designator", "variable")
# Among the tokens that can begin a rule: the rule can match without taking any.
_NOTHING = ""


@cache
def grammar(dialect: Dialect) -> TokenGrammar:
    with open(os.path.join(os.path.dirname(__file__), _FILES[dialect]), encoding="utf-8") as file:
        return TokenGrammar("".join(line for line in file if not line.startswith("#")))


def match(tokens: list[Token], dialect: Dialect, rule: str) -> Node | None:
    with suppress(ParseError):
        found: Node = _quick_rules(dialect)[rule].match(tokens)
        return found
    return None


class _Token(TokenMatcher):
    match_core = vars(TokenMatcher)["_uncached_match"]


class _Sequence(Sequence):
    match_core = vars(Sequence)["_uncached_match"]


class _Repetition(Quantifier):
    first: set[str]
    repeat = vars(Quantifier)["_uncached_match"]

    def match_core(self, tokens: Any, position: int, memo: Any, error: Any) -> Any:
        if tokens[position].type in self.first:
            return self.repeat(tokens, position, memo, error)
        return None if self.min else Node(self, tokens, position, position)


class _Choice(OneOf):
    """One without a name leaves no node of its own."""

    candidates: dict[str, list[Any]]

    def match_core(self, tokens: Any, position: int, memo: Any, error: Any) -> Any:
        for member in self.candidates.get(tokens[position].type, ()):
            if found := member.match_core(tokens, position, memo, error):
                return Node(self, tokens, position, found.end, [found]) if self.name else found
        return None


class _Chain(Sequence):
    members: Any

    def match_core(self, tokens: Any, position: int, memo: Any, error: Any) -> Any:
        operand, rest = self.members
        head = operand.match_core(tokens, position, memo, error)
        if not head or (head.expr.name and tokens[head.end].type not in rest.first):
            return head
        tail = rest.repeat(tokens, head.end, memo, error)
        return Node(self, tokens, position, tail.end, [head, tail])


@cache
def _quick_rules(dialect: Dialect) -> dict[str, Any]:
    """Only a rule that the builder has a method for keeps its name."""
    built = methods_of(BUILDERS[dialect])
    copies: dict[int, Any] = {}

    def copy(rule: Any) -> Any:
        if id(rule) in copies:
            return copies[id(rule)]
        name = rule.name if rule.name in built else ""
        made = copies[id(rule)] = _empty_copy(rule, name)
        if isinstance(made, _Choice):
            made.candidates = {}
            for member in alternatives(rule):
                for kind in _first(member):
                    made.candidates.setdefault(kind, []).append(copy(member))
            assert _NOTHING not in made.candidates
        elif not isinstance(made, _Token):
            made.members = [copy(member) for member in rule.members]
        return made

    def alternatives(choice: Any) -> Iterator[Any]:
        for member in choice.members:
            is_mere_choice = isinstance(member, OneOf) and member.name not in built
            yield from alternatives(member) if is_mere_choice else [member]

    return {name: copy(rule) for name, rule in grammar(dialect).items()}


def _empty_copy(rule: Any, name: str) -> Any:
    match rule:
        case TokenMatcher():
            return _Token(rule.literal, name)
        case Lookahead():
            return Lookahead(rule, name=name)
        case Quantifier():
            repetition = _Repetition(rule, min=rule.min, max=rule.max, name=name)
            repetition.first = _first(rule)
            return repetition
        case OneOf():
            return (OneOf if rule.name == _REMEMBERED else _Choice)(name=name)
    return (_Chain if rule.name in _CHAINS else _Sequence)(name=name)


def _first(rule: Any) -> set[str]:
    """The types of the tokens that a rule can begin with."""
    if isinstance(rule, TokenMatcher):
        return {rule.literal}
    found = {_NOTHING}
    if isinstance(rule, Sequence):
        for member in rule.members:
            if _NOTHING in found:
                found = found - {_NOTHING} | _first(member)
        return found
    is_optional = isinstance(rule, Quantifier) and not rule.min
    return (found if is_optional else set()).union(*map(_first, rule.members))
