"""d_M: the display register that holds each level's record while the text of M runs (the report's 2.2).

An unprefixed module keeps its enclosing module's numbers and takes the next for itself. A prefixed module
gives each level of its complement level list the number that the prefix has there, and the other levels the
numbers that are left. So all layers of an object agree on every register that they share, and no module needs
more registers than its level.
"""

from collections.abc import Iterable

from miniloglan.complement.levels import Complements, in_inductive_order
from miniloglan.semantics.binding import Binding
from miniloglan.semantics.modules import Module

DisplayNumbers = dict[Module, tuple[int, ...]]


def display_numbers(modules: Iterable[Module], complements: Complements) -> DisplayNumbers:
    """d_M(1) ... d_M(level) for each module M."""
    numbers: DisplayNumbers = {}
    for module in in_inductive_order(modules):
        if module.prefix:
            shared = dict(zip(complements.levels(module, module.prefix), numbers[module.prefix], strict=True))
            spare = iter(range(module.prefix.level + 1, module.level + 1))
            numbers[module] = tuple(
                [shared.get(level) or next(spare) for level in range(1, module.level + 1)]
            )
        else:
            numbers[module] = (*(numbers[module.enclosing] if module.enclosing else ()), module.level)
    return numbers


def register_of(use: Binding, numbers: DisplayNumbers) -> int | None:
    """d_M(level of the minmod), for a name in the text of M."""
    return numbers[use.user][use.minmod.level - 1] if use.minmod else None
