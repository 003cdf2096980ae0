"""What the report claims of complements (2.1) and display numbers (2.2), tried on one program.

The paving here is done in every order and from the definition, where the compiler lays whole rows in one.
"""

from collections.abc import Iterator
from functools import cache
from itertools import pairwise

from miniloglan.program import Program
from miniloglan.semantics.modules import Module

# The modules from M to M'', each but the first with the step that leads to it: "pref" or "env".
Way = tuple[tuple[str, Module], ...]


def broken_claims(program: Program) -> Iterator[str]:
    modules = program.analysis.modules.values()
    same_level = all(module.prefix.level == module.level for module in modules if module.prefix)
    for module in modules:
        numbers, levels = list(program.numbers[module]), list(range(1, module.level + 1))
        if sorted(numbers) != levels:
            yield f"the display numbers of {module.title} are no permutation of its levels"
        if same_level and numbers != levels:
            yield f"with same-level prefixing, the display numbers of {module.title} are not its levels"
        for prefix in module.chain:
            for claim in _broken_between(program, module, prefix):
                yield f"for {module.title} and its layer {prefix.title}, {claim}"


def _broken_between(program: Program, module: Module, prefix: Module) -> Iterator[str]:
    chain = []
    for outer in prefix.surroundings:
        way, *others = _paved((("", module), *_along(module, prefix), *_outward(prefix, outer)))
        if others:
            yield f"the paving to {outer.title} depends on its order (Main Lemma)"
        chain.append([each for step, each in way if step != "pref"][-1])
    levels = [each.level for each in chain]
    numbers = program.numbers
    claims = {
        "the compiler's complements are not those of paving": program.complements.chain(module, prefix)
        == chain,
        "a complement lacks the layer that it stands for": all(
            found.has_layer(outer) for found, outer in zip(chain, prefix.surroundings, strict=True)
        ),
        "the complement level list does not rise from 1 to the module's level": (
            (levels[0], levels[-1]) == (1, module.level) and all(low < high for low, high in pairwise(levels))
        ),
        "the display numbers differ along the complement level list (Lemma 4)": (
            tuple([numbers[module][level - 1] for level in levels]) == numbers[prefix]
        ),
    }
    yield from [claim for claim, holds in claims.items() if not holds]


def _paved(first: Way) -> frozenset[Way]:
    """Each way that is left once no `pref env` can be replaced any more."""

    @cache
    def ends(way: Way) -> frozenset[Way]:
        found: set[Way] = set()
        for at in range(len(way) - 2):
            (_, start), (one, _), (other, declarer) = way[at : at + 3]
            if (one, other) == ("pref", "env"):
                minmod = next(each for each in list(start.outward())[1:] if each.has_layer(declarer))
                found |= ends(
                    (*way[: at + 1], *_outward(start, minmod), *_along(minmod, declarer), *way[at + 3 :])
                )
        return frozenset(found or [way])

    return ends(first)


def _along(module: Module, prefix: Module) -> Way:
    return tuple([("pref", each) for each in reversed(module.chain[len(prefix.chain) - 1 : -1])])


def _outward(module: Module, outer: Module) -> Way:
    return tuple([("env", each) for each in reversed(module.surroundings[outer.level - 1 : -1])])
