"""The grammar, read a token at a time: what may come next, and where that leads.

A state is the rules that are still to be matched, as a stack, or as several while the tokens so far allow
several. Equal states are one object, so a step is looked up once it has been worked out.
"""

from collections.abc import Iterable, Iterator
from functools import cache
from typing import Any

from attrs import Factory, define
from parsimonious.expressions import Lookahead, OneOf, Quantifier, TokenMatcher

from miniloglan.base.dialect import Dialect
from miniloglan.syntax.matching import grammar

# Each level of `new a(new a(...))` can be read in two ways. The first is the grammar's, so the last can go.
_MOST_STACKS = 8


@define(eq=False)
class _Rule:
    """A token has a `kind`. The members of any other rule follow each other, or are choices."""

    kind: str = ""
    members: tuple["_Rule", ...] = ()
    is_choice: bool = False
    only_looks: bool = False


@define(eq=False)
class _Stack:
    top: _Rule
    below: "_Stack | None"
    above: dict[_Rule, "_Stack"] = Factory(dict)

    def with_rules(self, rules: tuple[_Rule, ...]) -> "_Stack":
        stack = self
        for rule in reversed(rules):
            stack = stack.above.get(rule) or stack.above.setdefault(rule, _Stack(rule, stack))
        return stack

    def __iter__(self) -> Iterator[tuple[_Rule, "_Stack"]]:
        stack = self
        while stack.below:
            yield stack.top, stack.below
            stack = stack.below


@define(eq=False)
class State:
    _stacks: tuple[_Stack, ...]
    _kinds: tuple[str, ...]
    _known: dict[tuple[_Stack, ...], "State"] = Factory(dict)
    _steps: dict[str, "State | None"] = Factory(dict)

    def after(self, kind: str) -> "State | None":
        """None if no token of this type can come next."""
        if kind not in self._steps:
            stacks = tuple(dict.fromkeys(self._stacks_after(kind)))[:_MOST_STACKS]
            if stacks and stacks not in self._known:
                self._known[stacks] = State(stacks, self._kinds, self._known)
            self._steps[kind] = self._known.get(stacks)
        return self._steps[kind]

    def _stacks_after(self, kind: str) -> Iterator[_Stack]:
        for stack in self._stacks:
            for rule, below in stack:
                yield from map(below.with_rules, _rests(rule, kind))
                if not _may_be_empty(rule, kind):
                    break

    def after_all(self, kinds: Iterable[str]) -> "State | None":
        state: State | None = self
        for kind in kinds:
            if not (state := state and state.after(kind)):
                break
        return state

    @property
    def is_final(self) -> bool:
        return self._stacks[0].below is None

    @property
    def expected(self) -> list[str]:
        return [kind for kind in self._kinds if self.after(kind)]

    def bridge_to(self, kind: str) -> list[str] | None:
        """The fewest tokens that finish what is open, until one of this type can come."""
        words: list[str] = []
        for rule, _ in self._stacks[0]:
            if _rests(rule, kind):
                return words
            words += _shortest(rule)
        return words if kind == "<end>" else None


@cache
def start(dialect: Dialect, rule: str) -> State:
    rules, kinds = _rules(dialect)
    return State((_Stack(_NOTHING, None).with_rules((rules[rule],)),), kinds)


_NOTHING = _Rule()


@cache
def _rules(dialect: Dialect) -> tuple[dict[str, _Rule], tuple[str, ...]]:
    """By name, with repetition written as recursion; and the types of all tokens."""
    copies: dict[int, _Rule] = {}

    def copy(given: Any) -> _Rule:
        if id(given) in copies:
            return copies[id(given)]
        rule = copies[id(given)] = _Rule(is_choice=isinstance(given, OneOf))
        if isinstance(given, TokenMatcher):
            rule.kind = given.literal
            return rule
        rule.members, rule.only_looks = tuple(map(copy, given.members)), isinstance(given, Lookahead)
        if isinstance(given, Quantifier):
            (member,), more = rule.members, _Rule(is_choice=True)
            more.members = _Rule(members=(member, more)) if given.max > 1 else member, _NOTHING
            rule.members = (member, more) if given.min else (more,)
        return rule

    rules = {name: copy(rule) for name, rule in grammar(dialect).items()}
    return rules, tuple(sorted({rule.kind for rule in copies.values() if rule.kind}))


@cache
def _rests(rule: _Rule, kind: str) -> list[tuple[_Rule, ...]]:
    """What can be left of a rule once a token of this type has begun it."""
    if rule.kind or rule.only_looks:
        return [()] * (rule.kind == kind and not rule.only_looks)
    if rule.is_choice:
        return [rest for member in rule.members for rest in _rests(member, kind)]
    found = []
    for taken, member in enumerate(rule.members, 1):
        found += [rest + rule.members[taken:] for rest in _rests(member, kind)]
        if not _may_be_empty(member, kind):
            break
    return found


@cache
def _may_be_empty(rule: _Rule, next_kind: str) -> bool:
    if rule.only_looks:
        return bool(_rests(rule.members[0], next_kind))
    members = (_may_be_empty(member, next_kind) for member in rule.members)
    return not rule.kind and (any(members) if rule.is_choice else all(members))


@cache
def _shortest(rule: _Rule) -> tuple[str, ...]:
    """In our grammars, the first choice is always a short one."""
    if rule.kind or _may_be_empty(rule, ""):
        return (rule.kind,) if rule.kind else ()
    members = rule.members[:1] if rule.is_choice else rule.members
    return tuple(kind for member in members for kind in _shortest(member))
