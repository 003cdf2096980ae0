"""Complement chains and their level lists (the report's 2.1 and 2.2).

The order of paving does not matter (the Main Lemma), so whole rows of stones can be laid once and used again.
The row between a module and its prefix begins with the module's own stone, which leads to the minmod of the
prefix's name; the rest of it is the paving between that minmod and its layer that declares the prefix. The
paving between a module and a farther prefix is these rows side by side. That takes polynomial time.
"""

from collections.abc import Iterable

from miniloglan.semantics.modules import Module


class Complements:
    def __init__(self, modules: Iterable[Module]) -> None:
        self._rows: dict[Module, tuple[int, ...]] = {}
        self._distances: dict[Module, tuple[int, ...]] = {}
        for module in in_inductive_order(modules):
            self._distances[module] = (1,)
            if module.prefix:
                row = self._rows[module] = self._pave_row(module)
                outer_levels = [
                    row[module.prefix.level - away - 1] for away in self._distances[module.prefix]
                ]
                self._distances[module] = (*[module.level - level for level in outer_levels], 1)

    def _pave_row(self, module: Module) -> tuple[int, ...]:
        assert module.prefix and module.prefix.enclosing and module.prefix_minmod
        return (*self.levels(module.prefix_minmod, module.prefix.enclosing), module.level)

    def levels(self, module: Module, prefix: Module) -> tuple[int, ...]:
        """The complement level list: for each level of `prefix`, the level of `module` that stands for it."""
        return tuple([self.level(module, prefix, level) for level in range(1, prefix.level + 1)])

    def level(self, module: Module, prefix: Module, level: int) -> int:
        """One entry of that list."""
        for layer in module.chain[len(prefix.chain) :]:
            level = self._rows[layer][level - 1]
        return level

    def chain(self, module: Module, prefix: Module) -> list[Module]:
        """The complement environmental chain."""
        surroundings = module.surroundings
        return [surroundings[level - 1] for level in self.levels(module, prefix)]

    def complement(self, module: Module, prefix: Module, outer: Module) -> Module:
        """compl(module, prefix, outer)"""
        return self.chain(module, prefix)[outer.level - 1]

    def distances(self, module: Module) -> tuple[int, ...]:
        """DLSP's table: for each layer, how many levels out from `module` its enclosing module is found."""
        return self._distances[module]


def in_inductive_order(modules: Iterable[Module]) -> list[Module]:
    """By level, and then by the length of the prefix chain: each after all that it depends on."""
    return sorted(modules, key=lambda module: (module.level, len(module.chain)))
