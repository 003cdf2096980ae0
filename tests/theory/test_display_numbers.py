"""The report's claims about complements and display numbers, on its own programs and on generated ones."""

import io
from functools import cache

import pytest
from running import ROOT

import miniloglan
from miniloglan.base.faults import RunError
from miniloglan.base.options import Options
from miniloglan.complement.paving import first_way, stones
from miniloglan.ir import code
from miniloglan.ir.code import Mode
from miniloglan.ir.traversal import walk
from miniloglan.lowering import lower
from miniloglan.rts import machine


def sample(name):
    return miniloglan.load(ROOT / "samples" / f"{name}.ml")


@cache
def programs():
    return [
        *map(sample, ("pi1", "pi2", "pi3", "pi4")),
        *(miniloglan.loads(miniloglan.generate(n)) for n in range(40)),
    ]


def modules():
    return [(program, module) for program in programs() for module in program.analysis.modules.values()]


def paved(module, prefix, outer):
    """One stone at a time, as the report defines it; the compiler lays whole rows."""
    laid = list(stones(module, prefix, outer))
    if not laid:
        return module if outer is prefix else first_way(module, prefix, outer)[-1]
    return laid[-1].way[laid[-1].steps.count("env")]


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("pi1", {"M": "1", "A": "12", "1": "12", "B": "123", "3": "132", "C": "1243"}),
        ("pi3", {"M": "1", "A": "12", "B": "123", "N": "132", "C": "1423"}),
        ("pi4", {"M": "1", "A": "12", "B": "123", "C": "1234", "D": "1342", "E": "12354", "1": "12"}),
    ],
)
def test_the_reports_display_numbers(name, expected):
    found = miniloglan.explain(sample(name))["modules"]
    assert {each["path"].split(".")[-1]: "".join(map(str, each["display"])) for each in found} == expected


def test_the_two_uses_of_x_in_pi1():
    uses = [use for use in miniloglan.explain(sample("pi1"))["uses"] if use["name"] == "x"]
    found = {(use["used_in"], use["declared_in"], use["minmod"], use["register"]) for use in uses}
    assert {("M.1.B", "M.A", "M.1", 2), ("M.1.3.C", "M.A", "M.1.3", 4)} <= found


def test_the_complement_in_pi4_is_not_the_nearest():
    assert miniloglan.explain(sample("pi4"), compl="E,C,A")["compl"]["complement"] == "M.A"


def test_rows_give_what_single_stones_give():
    for program, module in modules():
        for prefix in module.chain:
            by_stones = [paved(module, prefix, outer) for outer in prefix.surroundings]
            assert program.complements.chain(module, prefix) == by_stones
            assert all(
                found.has_layer(outer) for found, outer in zip(by_stones, prefix.surroundings, strict=True)
            )


def test_lemma_4():
    """The complement level list is the prefix's display numbers, read back through the module's."""
    crossing = 0
    for program, module in modules():
        for prefix in module.chain:
            levels = [paved(module, prefix, outer).level for outer in prefix.surroundings]
            assert [program.numbers[module].index(number) + 1 for number in program.numbers[prefix]] == levels
            crossing += levels != list(range(1, prefix.level + 1))
    assert crossing > 100


def test_no_module_needs_more_registers_than_its_level():
    for program, module in modules():
        assert sorted(program.numbers[module]) == list(range(1, module.level + 1))
        assert program.numbers[module][0] == 1


def test_all_layers_are_one_routine_that_loads_at_its_start():
    [routine] = [each for each in lower(sample("pi1"), Mode()).routines.values() if each.name == "C"]
    marks = [each.text for each in walk(routine.body) if isinstance(each, code.Mark)]
    assert marks[:2] == ["Start of B", "Start of C"]
    assert not any(isinstance(each, code.Call) for each in walk(routine.body))
    assert routine.loads.keys() >= {2, 4}


class Passages(machine.Watch):
    """Notes the loads between two steps of one record in the texts of two of its layers."""

    def __init__(self, program, options):
        super().__init__(program, options)
        self.last, self.loads, self.between = None, 0, []

    def entered(self, record):
        self.last = None

    def left(self, record):
        self.last = None

    def loaded(self, register, record):
        self.loads += 1

    def step(self, record, site):
        text = self.state.code.sites[site].module
        if self.last and self.last != text:
            self.between.append(self.loads)
        self.last, self.loads = text, 0


@pytest.mark.parametrize("linkage", ["dlsp", "reload", "long"])
def test_no_register_is_loaded_along_a_prefix_chain(linkage):
    between = []
    for program in programs()[4:]:
        watch = Passages(program, options := Options(linkage=linkage))
        try:
            machine.execute(
                lower(program, Mode(True, True)),
                options,
                io.BufferedReader(io.BytesIO()),
                io.BytesIO(),
                watch,
            )
        except RunError:
            continue
        between += watch.between
    assert len(between) > 100
    assert not any(between)
