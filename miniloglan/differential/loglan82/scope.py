"""A module that is being written: what it declares, and what its text may use."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from random import Random
from typing import TypeVar

from attrs import Factory, define, frozen

Item = TypeVar("Item")
# Declares what it needs in a module or around it, and gives a template of the statements.
Theme = Callable[["Scope"], str]

_INITIALS = {"integer": "x", "real": "r", "boolean": "b", "char": "c", "string": "s", "file": "f"}
# About how many statements one use of an offer may run, in all the rounds of the loops around it.
_DEAREST = 150


@define
class Draft:
    """What all the modules of a program share.

    `themes` are those still to be written. A program that `departs` may do what the original refuses or does
    differently, and a `careless` one has no handler for a fault.
    """

    random: Random
    themes: list[Theme]
    departs: bool
    careless: bool
    serial: int = 0

    def name(self, stem: str) -> str:
        self.serial += 1
        return f"{stem}{self.serial}"

    def chance(self, probability: float) -> bool:
        return self.random.random() < probability

    def pick(self, items: Sequence[Item]) -> Item:
        return self.random.choice(items)

    def number(self, least: int, most: int) -> int:
        return self.random.randint(least, most)


@frozen
class Offer:
    template: str
    cost: int


@define(eq=False)
class Scope:
    """`offers` has templates by the hole that they fill, and `arguments` one for each parameter.

    A `calm` text neither calls nor fails. `cost` estimates the statements that the text runs, `loops` counts
    the loops around the place that is being written, and `rounds` is the product of their rounds.
    """

    draft: Draft
    kind: str
    name: str
    enclosing: "Scope | None" = None
    prefix: "Scope | None" = None
    virtual: bool = False
    result: str = ""
    parameters: list[str] = Factory(list)
    arguments: list[str] = Factory(list)
    variables: dict[str, str] = Factory(dict)
    declarations: list[str] = Factory(list)
    handlers: list[str] = Factory(list)
    last_will: str = ""
    offers: dict[str, list[Offer]] = Factory(dict)
    prefixes: "list[Scope]" = Factory(list)
    calm: bool = False
    cost: int = 1
    loops: int = 0
    rounds: int = 1

    def module(self, kind: str, prefix: "Scope | None" = None, name: str = "", result: str = "") -> "Scope":
        """Begins a module inside this one."""
        stem = {"class": "K", "coroutine": "Co", "function": "fn"}.get(kind, "p")
        result = result or "integer" * (kind == "function")
        inner = Scope(self.draft, kind, name or self.draft.name(stem), self, prefix, result=result)
        if prefix:
            inner.arguments, inner.cost = list(prefix.arguments), prefix.cost
        if kind in ("block", "handler"):
            inner.rounds = self.rounds
        if result in _INITIALS:
            inner.offer(f"{result} variable", "result")
        return inner

    def outward(self) -> Iterator["Scope"]:
        yield self
        if self.enclosing:
            yield from self.enclosing.outward()

    def layers(self) -> Iterator["Scope"]:
        yield self
        if self.prefix:
            yield from self.prefix.layers()

    def home(self) -> "Scope":
        """A place for a declaration, which makes it local, global or an attribute."""
        around = [each for each in self.outward() if each.kind != "handler"]
        return self.draft.pick([around[0], around[-1], self.draft.pick(around)])

    def declare(self, type: str, role: str = "variable", name: str = "") -> str:
        """Any statement may set a `variable`. It may only read a `counter`, and knows of no other role."""
        name = name or self.draft.name("i" if role == "counter" else _INITIALS.get(type, "v"))
        self.variables[name] = type
        self.offer(f"{type} {role}", name)
        return name

    def take(self, type: str, mode: str = "", argument: str = "") -> str:
        """Adds a parameter."""
        name = self.draft.name(_INITIALS.get(type, "v"))
        self.parameters.append(f"{mode} {name}: {type}".strip())
        place = "[place]" if type == "integer" else f"[{type} variable]"
        self.arguments.append(argument or (place if mode else f"[{type}]"))
        self.offer(f"{type} variable", name)
        return name

    def use(self, *arguments: str) -> str:
        """The name with its arguments; those that are given are the last."""
        listed = ", ".join([*self.arguments[: len(self.arguments) - len(arguments)], *arguments])
        return f"{self.name}({listed})" if listed else self.name

    def offer(self, hole: str, template: str, cost: int = 0) -> None:
        self.offers.setdefault(hole, []).append(Offer(template, cost))

    def offered(self, hole: str) -> list[Offer]:
        """The nearest first."""
        function = next((each for each in self.outward() if each.kind == "function"), None)
        return [
            offer
            for each in self.outward()
            for layer in each.layers()
            for offer in layer.offers.get(hole, ())
            if offer.cost * self.rounds <= _DEAREST and (offer.template != "result" or layer is function)
        ]

    def spend(self, cost: int) -> None:
        self.cost += cost * self.rounds

    @contextmanager
    def looping(self, rounds: int) -> Iterator[None]:
        self.loops, self.rounds = self.loops + 1, self.rounds * rounds
        yield
        self.loops, self.rounds = self.loops - 1, self.rounds // rounds

    @contextmanager
    def calmly(self, calm: bool = True) -> Iterator[None]:
        outer, self.calm = self.calm, calm
        yield
        self.calm = outer
