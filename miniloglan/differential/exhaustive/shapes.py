"""Every proper way to nest and prefix some modules, as classes and blocks.

Modules are numbered level by level, and 0 is the program. Of the shapes that differ only in the order of
siblings there is one: that with the least nesting, then the least kinds, and then the least prefixes.
"""

from collections.abc import Callable, Iterable, Iterator
from itertools import combinations_with_replacement, permutations, product

from attrs import frozen

# Something of each module. As a prefix, 0 is none.
Column = tuple[int, ...]
# For each new number, the old one.
Order = tuple[int, ...]


@frozen
class Shape:
    enclosing: Column
    is_class: Column
    prefixes: Column

    def layers(self, module: int) -> Iterator[int]:
        """A module that has not been given its prefix yet has none."""
        yield module
        while module := self.prefixes[module] if module < len(self.prefixes) else 0:
            yield module

    def inside(self, module: int) -> list[int]:
        return [each for each, outer in enumerate(self.enclosing) if each and outer == module]

    def recurs(self, module: int) -> bool:
        """Whether running `module`, and all that its layers declare, leads to `module` again."""
        reached, pending = set[int](), [module]
        while pending:
            started = {each for layer in self.layers(pending.pop()) for each in self.inside(layer)}
            pending += started - reached
            reached |= started
        return module in reached

    def seen_from(self, module: int) -> list[int]:
        """The modules whose declarations the text of `module` can name."""
        outer = self.seen_from(self.enclosing[module]) if module else []
        return sorted({*self.layers(module), *outer})

    def classes_seen_from(self, module: int) -> list[int]:
        seen = self.seen_from(module)
        return [each for each, outer in enumerate(self.enclosing) if self.is_class[each] and outer in seen]


def shapes(size: int) -> Iterator[Shape]:
    """Those of exactly `size` modules."""
    orders = [(0, *rest) for rest in permutations(range(1, size))]
    trees = [(0, *rest) for rest in combinations_with_replacement(range(size), size - 1)]
    trees = [tree for tree in trees if all(tree[module] < module for module in range(1, size))]
    kinds = [(0, *rest) for rest in product((0, 1), repeat=size - 1)]
    for tree, same_tree in _least(trees, orders, _renumbered):
        for is_class, same_kinds in _least(kinds, same_tree, _reordered):
            for prefixes, _ in _least(_prefixings(Shape(tree, is_class, (0,))), same_kinds, _renumbered):
                yield Shape(tree, is_class, prefixes)


def _prefixings(shape: Shape) -> Iterator[Column]:
    """What a module can see around it depends only on the prefixes of lower levels."""
    module = len(shape.prefixes)
    if module == len(shape.enclosing):
        yield shape.prefixes
        return
    for prefix in 0, *shape.classes_seen_from(shape.enclosing[module]):
        if module not in shape.layers(prefix):
            yield from _prefixings(Shape(shape.enclosing, shape.is_class, (*shape.prefixes, prefix)))


def _least(
    columns: Iterable[Column], orders: list[Order], changed: Callable[[Column, Order], Column]
) -> Iterator[tuple[Column, list[Order]]]:
    """Each column that no order makes less, with the orders that leave it as it is."""
    for column in columns:
        if all(changed(column, order) >= column for order in orders):
            yield column, [order for order in orders if changed(column, order) == column]


def _reordered(column: Column, order: Order) -> Column:
    return tuple([column[old] for old in order])


def _renumbered(modules: Column, order: Order) -> Column:
    return tuple([order.index(modules[old]) for old in order])
