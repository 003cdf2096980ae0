"""The judge is shown to work: each test makes the compiler wrong in one way, and the fuzzer has to notice."""

import pytest
from attrs import evolve

import miniloglan
from miniloglan import program
from miniloglan.complement.levels import Complements
from miniloglan.ir.code import LINK
from miniloglan.lowering import calls
from miniloglan.semantics.types import Header


def nearest_module_for_paving(monkeypatch):
    """Only where that gives each level a module of its own: otherwise the compiler would simply crash."""
    paved = Complements.levels

    def levels(self, module, prefix):
        around = list(module.outward())
        found = [
            next(each.level for each in around if each.has_layer(outer)) for outer in prefix.surroundings
        ]
        return tuple(found) if len(set(found)) == len(found) else paved(self, module, prefix)

    def distances(self, module):
        return tuple(module.level - (0, *levels(self, module, layer))[-2] for layer in module.chain)

    monkeypatch.setattr(Complements, "levels", levels)
    monkeypatch.setattr(Complements, "distances", distances)


def levels_for_display_numbers(monkeypatch):
    def numbers(modules, _):
        return {module: tuple(range(1, module.level + 1)) for module in modules}

    monkeypatch.setattr(program, "display_numbers", numbers)


def dlsp_without_its_loop(monkeypatch):
    """The loop runs one round fewer than the distance, in the machine, in C and where it is unrolled."""
    monkeypatch.setattr(Complements, "distances", lambda _, module: (1,) * len(module.chain))


def callers_static_link_for_a_formal(monkeypatch):
    right = calls._enter

    def enter(at, entry, *rest):
        return right(at, evolve(entry, link=LINK) if isinstance(entry.callee, Header) else entry, *rest)

    monkeypatch.setattr(calls, "_enter", enter)


@pytest.mark.parametrize(
    "plant",
    [
        nearest_module_for_paving,
        levels_for_display_numbers,
        dlsp_without_its_loop,
        callers_static_link_for_a_formal,
    ],
)
def test_the_fuzzer_finds_and_shrinks(plant, monkeypatch):
    plant(monkeypatch)
    findings = miniloglan.fuzz(seed=1, count=200, native=0, jobs=1)
    found = next((finding for finding in findings if finding.disagreement), None)
    assert found
    lines = len(found.shrunk.splitlines())
    print(
        f"seed {found.seed}: {len(found.source.splitlines())} lines shrunk to {lines}; {found.disagreement}"
    )
    assert lines <= 40
    assert not miniloglan.compare(miniloglan.loads(found.shrunk), max_steps=100_000).agreed
    monkeypatch.undo()
    assert miniloglan.compare(miniloglan.loads(found.shrunk)).agreed
