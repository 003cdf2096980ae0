"""Finds the first use of a name at which two scopings reach different things.

The reference interpreter runs once under each scoping, and tells what each name reached. Until they part, the
runs use the same names in the same order and number their activations alike.
"""

import io
from collections.abc import Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from attrs import frozen

from miniloglan.base.data import plain_text
from miniloglan.base.faults import Quit, RunError
from miniloglan.base.options import SCOPES, Options
from miniloglan.base.source import Span
from miniloglan.reference.declarations import Meaning
from miniloglan.reference.interpreter import Instance, Local, interpret
from miniloglan.reference.kinds import describe
from miniloglan.reference.loglan82 import interpreter as loglan82
from miniloglan.reference.loglan82 import objects
from miniloglan.reference.loglan82.units import Declaration
from miniloglan.syntax import tree


class Use(NamedTuple):
    """A name at `span` reached a declaration in an activation; or, if it is free, none."""

    span: Span
    declaration: Span | None = None
    instance: Instance | None = None
    kind: str = ""
    differs_by_activation: bool = False

    @property
    def choice(self) -> tuple[Span | None, Instance | None]:
        """Two copies of a class, routine or constant are alike until a name in them tells them apart."""
        return self.declaration, self.instance if self.differs_by_activation else None


@frozen
class Parting:
    """`pairs` are the scopings that part here. `uses` has each scoping that came here by the same way."""

    span: Span
    pairs: tuple[tuple[str, str], ...]
    uses: dict[str, Use]


def scopes_of(program: tree.Program) -> tuple[str, ...]:
    """Only rewriting gives dynamic scoping."""
    return tuple([scope for scope in SCOPES if scope != "dynamic" or not program.dialect.has_objects])


def partings(
    program: tree.Program, input: bytes, pairs: Sequence[tuple[str, str]], **options: Any
) -> list[Parting]:
    """Where each pair of scopings first parts, in the order of the run."""
    scopes = scopes_of(program) if pairs else ()
    runs = {scope: _uses(program, input, Options(scope=scope, **options)) for scope in scopes}
    found: dict[tuple[int, Span], tuple[list[tuple[str, str]], dict[str, Use]]] = {}
    for one, other in pairs:
        if first := _first_parting(runs[one], runs[other]):
            position, use, other_use = first
            here, uses = found.setdefault((position, use.span), ([], {}))
            here.append((one, other))
            way = [each.span for each in runs[one][:position]] + [use.span]
            for scope, run in runs.items():
                if [each.span for each in run[: position + 1]] == way:
                    uses[scope] = run[position]
            uses.update({one: use, other: other_use})
    return [
        Parting(span, tuple(here), {scope: uses[scope] for scope in SCOPES if scope in uses})
        for (_, span), (here, uses) in sorted(found.items(), key=lambda item: item[0][0])
    ]


def _first_parting(run: list[Use], other: list[Use]) -> tuple[int, Use, Use] | None:
    for position, (use, other_use) in enumerate(zip(run, other, strict=False)):
        if use.span != other_use.span:
            # Dynamic scoping has refused a statement, and has told of all its names without running it.
            later = {each.span: each for each in reversed(run[position:])}
            pairs = [(later[each.span], each) for each in other[position:] if each.span in later]
            return next(((position, *pair) for pair in pairs if pair[0].choice != pair[1].choice), None)
        if use.choice != other_use.choice:
            return position, use, other_use
    return None


def _uses(program: tree.Program, input: bytes, options: Options) -> list[Use]:
    uses: list[Use] = []

    def observe(name: tree.Name, meaning: Meaning | None) -> None:
        pending, constants = [(name, meaning)], set()
        while pending:
            name, meaning = pending.pop()
            if not isinstance(meaning, Local):
                uses.append(Use(name.span))
                continue
            is_variable = isinstance(meaning.node, tree.Group)
            uses.append(Use(name.span, meaning.name.span, meaning.instance, describe(meaning), is_variable))
            if isinstance(meaning.node, tree.Definition) and meaning not in constants:
                constants.add(meaning)
                names = [each for each in tree.walk(meaning.node.value) if isinstance(each, tree.Name)]
                pending += [(each, meaning.scope.get(each.key)) for each in reversed(names)]

    def observe_object(
        node: tree.Name | tree.This, declaration: Declaration, holder: objects.Instance
    ) -> None:
        instance = Instance(holder.unit.title, holder.unit.node.span, holder.number)
        if isinstance(node, tree.This):
            kind, varies = "an object of the class", True
        else:
            kind, varies = declaration.description, declaration.kind != "unit" or declaration.is_virtual
        uses.append(Use(node.span, declaration.name.span, instance, kind, varies))

    stdin = plain_text(io.BytesIO(input))
    with suppress(RunError, Quit):
        if program.dialect.has_objects:
            loglan82.interpret(program, options, stdin, io.BytesIO(), observe_object)
        else:
            interpret(program, options, stdin, io.BytesIO(), observe)
    return uses
