"""Paving, one stone at a time (the report's 2.1).

The way from a module M along prefixes to M', and from there outward to M'', is a string of `pref` and `env`
steps. A stone replaces one `pref env` from a module N by the `env` steps from N to the minmod of N's prefix
name and the `pref` steps from there to the module that declares the name. Once every `env` comes first, they
end at the complement module compl(M, M', M'').
"""

from collections.abc import Iterator

from attrs import frozen

from miniloglan.semantics.modules import Module


@frozen
class Stone:
    """The square `start` -pref-> `prefix` -env-> `declarer` <-pref*- `minmod` <-env+- `start`.

    `way` lists the modules on the way from M to M'' once this stone is laid, with `steps` between them.
    """

    start: Module
    prefix: Module
    declarer: Module
    minmod: Module
    way: tuple[Module, ...]
    steps: tuple[str, ...]


def first_way(module: Module, prefix: Module, outer: Module) -> tuple[Module, ...]:
    """From `module` along prefixes to `prefix`, and then outward to `outer`."""
    return (*_along(module, prefix), *_outward(prefix, outer)[1:])


def first_steps(module: Module, prefix: Module, outer: Module) -> list[str]:
    return ["pref"] * (len(module.chain) - len(prefix.chain)) + ["env"] * (prefix.level - outer.level)


def stones(module: Module, prefix: Module, outer: Module) -> Iterator[Stone]:
    """Each stone in turn, always the last that can be laid."""
    way = list(first_way(module, prefix, outer))
    steps = first_steps(module, prefix, outer)
    while places := [at for at in range(len(steps) - 1) if steps[at : at + 2] == ["pref", "env"]]:
        at = places[-1]
        start, middle, declarer = way[at : at + 3]
        assert start.prefix_minmod
        outward, along = _outward(start, start.prefix_minmod), _along(start.prefix_minmod, declarer)
        way[at : at + 3] = outward + along[1:]
        steps[at : at + 2] = ["env"] * (len(outward) - 1) + ["pref"] * (len(along) - 1)
        yield Stone(start, middle, declarer, start.prefix_minmod, tuple(way), tuple(steps))


def _along(module: Module, prefix: Module) -> list[Module]:
    return list(reversed(module.chain[len(prefix.chain) - 1 :]))


def _outward(module: Module, outer: Module) -> list[Module]:
    return module.surroundings[outer.level - 1 :][::-1]
