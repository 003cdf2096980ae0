"""Turns a rewritten tree back into source that a person can read and a compiler accepts.

The first name of each spelling keeps it, and the others become `x_2`, `x_3` and so on.
"""

from collections import defaultdict
from itertools import count

from attrs import evolve

from miniloglan.base.dialect import MINI
from miniloglan.reference.declarations import declared_in, modules_in, result_of, variable
from miniloglan.reference.pasting import SPENT_INNER
from miniloglan.reference.renaming import spelling
from miniloglan.reference.rewriting import Rewriter, Statements
from miniloglan.syntax import tree
from miniloglan.syntax.printer import to_text

_RESULT = tree.Name("result")


def source_of(main: tree.Module) -> str:
    uses = _Uses()
    uses.module(main)
    return to_text(tree.Program(_Speller(main, uses).module(main), MINI))


class _Uses(Rewriter):
    """Finds the names that were never renamed, and those used in a function whose result they are not."""

    def __init__(self) -> None:
        self.plain = {_RESULT.key}
        self.foreign: set[str] = set()
        self.result: tree.Name | None = None

    def name(self, node: tree.Name) -> tree.Name:
        if "#" not in node.key:
            self.plain.add(node.key)
        if self.result and node.key != self.result.key:
            self.foreign.add(node.key)
        return node

    def module(self, node: tree.Module) -> tree.Module:
        outer, self.result = self.result, result_of(node) or self.result
        super().module(node)
        self.result = outer
        return node


class _Speller(Rewriter):
    def __init__(self, main: tree.Module, uses: _Uses) -> None:
        modules = list(modules_in(main))
        results = {result.key for module in modules if (result := result_of(module))}
        # A result that a nested function's own would hide needs a variable.
        self.spellings = dict.fromkeys(results - uses.foreign, _RESULT.text)
        names = {name.key: name for module in modules for name, _ in declared_in(module) if "#" in name.key}
        taken = set(uses.plain)
        for key, name in names.items():
            if key not in self.spellings and (wanted := tree.key_of(spelling(name))) not in taken:
                taken.add(wanted)
                self.spellings[key] = spelling(name)
        numbers: dict[str, count[int]] = defaultdict(lambda: count(2))
        for key, name in names.items():
            while key not in self.spellings:
                text = f"{spelling(name)}_{next(numbers[spelling(name)])}"
                if tree.key_of(text) not in taken:
                    taken.add(tree.key_of(text))
                    self.spellings[key] = text

    def name(self, node: tree.Name) -> tree.Name:
        return tree.Name(self.spellings.get(node.key, node.text))

    def statement(self, node: tree.Statement) -> Statements:
        return () if isinstance(node, tree.Command) and node.word == SPENT_INNER else super().statement(node)

    def module(self, node: tree.Module) -> tree.Module:
        copy = super().module(node)
        if not (result := result_of(copy)):
            return copy
        copy = evolve(copy, parameters=copy.parameters[1:])
        if result.key == _RESULT.key:
            return copy
        return evolve(
            copy,
            declarations=(variable(result, copy.result), *copy.declarations),
            body=(*copy.body, tree.Assignment((_RESULT,), result)),
        )
