from itertools import permutations, product

import pytest
from running import ROOT

import miniloglan
from miniloglan import program
from miniloglan.cli import main
from miniloglan.complement.levels import Complements
from miniloglan.differential.exhaustive.claims import broken_claims
from miniloglan.differential.exhaustive.shapes import Shape, shapes
from miniloglan.differential.exhaustive.spelling import spelt
from miniloglan.reference import interpreter

PI1 = Shape(enclosing=(0, 0, 0, 2, 2, 4), is_class=(0, 1, 0, 1, 0, 1), prefixes=(0, 0, 1, 0, 1, 3))


def namings(shape):
    """The shape under each naming of its modules."""
    modules = range(1, len(shape.enclosing))
    return frozenset(
        frozenset(
            (name[m], name[shape.enclosing[m]], shape.is_class[m], name[shape.prefixes[m]]) for m in modules
        )
        for name in [(0, *rest) for rest in permutations(modules)]
    )


def skeleton(shape, module=0):
    inside = [each for each in range(1, len(shape.enclosing)) if shape.enclosing[each] == module]
    classes = "".join(f"{skeleton(shape, each)}; " for each in inside if shape.is_class[each])
    blocks = "; ".join(skeleton(shape, each) for each in inside if not shape.is_class[each])
    prefix = f"M{shape.prefixes[module]}" if shape.prefixes[module] else ""
    return (
        f"M{module}: {prefix} {'class' if shape.is_class[module] else 'block'} {classes} begin {blocks} end"
    )


def by_brute_force(size):
    """Gives every module every place, kind and prefix, and lets the checker say which programs are proper."""
    found = set()
    for enclosing in product(*[range(module) for module in range(1, size)]):
        for is_class in product((0, 1), repeat=size - 1):
            classes = [module for module in range(1, size) if is_class[module - 1]]
            for prefixes in product([0, *classes], repeat=size - 1):
                shape = Shape((0, *enclosing), (0, *is_class), (0, *prefixes))
                try:
                    miniloglan.loads(skeleton(shape))
                except miniloglan.Refused:
                    continue
                found.add(namings(shape))
    return found


@pytest.mark.parametrize("size", [1, 2, 3, 4])
def test_each_proper_shape_comes_once(size):
    listed = [namings(shape) for shape in shapes(size)]
    assert len(set(listed)) == len(listed)
    assert set(listed) == by_brute_force(size)


def test_the_counts_of_the_manual():
    assert [len(list(shapes(size))) for size in range(1, 7)] == [1, 2, 11, 94, 1171, 18926]
    assert namings(PI1) in (namings(each) for each in shapes(6) if each.enclosing == (0, 0, 0, 1, 1, 3))


def test_every_module_runs_and_prints_all_that_it_can_see():
    for shape in list(shapes(5))[::25]:
        source = spelt(shape, mini=True)
        marked = source
        for module in range(5):
            marked = marked.replace(f"x{module} := beat;", f'x{module} := beat; print("in", {module});')
        loaded = miniloglan.loads(marked)
        outcome = miniloglan.run(loaded, engine="reference", max_steps=100_000)
        assert outcome.status == 0
        assert {line for line in outcome.text.splitlines() if "in" in line} == {f"in {n}" for n in range(5)}
        for module in loaded.analysis.modules.values():
            seen = {key for outer in module.outward() for layer in outer.chain for key in layer.declarations}
            printed = {item.key for item in module.node.body[3].arguments}
            assert printed == {key for key in seen if key.startswith("x")}


@pytest.mark.parametrize("language", ["mini", "loglan82"])
def test_the_shape_of_pi1_parts_the_scopings(language):
    loaded = miniloglan.loads(spelt(PI1, language == "mini"), "pi1.ml" if language == "mini" else "pi1.log")
    last = [
        miniloglan.run(loaded, scope=scope, engine="machine").text for scope in ("static", "quasi-static")
    ]
    assert last[0] != last[1]
    assert not any(broken_claims(loaded))


@pytest.mark.parametrize("language", ["mini", "loglan82"])
def test_the_command(language, tmp_path, capsys):
    assert main(["fuzz", "--exhaustive", "3", "--language", language, "--out", str(tmp_path)]) == 0
    assert capsys.readouterr().out.splitlines()[::2] == [
        "programs: 14, 0 of them also native",
        "disagreements: 0",
    ]
    assert len({path.read_text() for path in tmp_path.iterdir()}) == 14


def test_wrong_display_numbers_break_lemma_4(monkeypatch, tmp_path, capsys):
    def levels(modules, _):
        return {module: tuple(range(1, module.level + 1)) for module in modules}

    monkeypatch.setattr(program, "display_numbers", levels)
    assert main(["fuzz", "--exhaustive", "4", "--jobs", "1", "--out", str(tmp_path)]) == 1
    assert "(Lemma 4)" in capsys.readouterr().out
    [saved] = tmp_path.glob("disagreement-*.ml")
    assert any(broken_claims(miniloglan.load(saved)))


def test_the_nearest_module_is_not_the_complement(monkeypatch):
    def nearest(_, module, prefix):
        return [
            next(each for each in module.outward() if each.has_layer(outer)) for outer in prefix.surroundings
        ]

    monkeypatch.setattr(Complements, "chain", nearest)
    assert "not those of paving" in next(broken_claims(miniloglan.load(ROOT / "samples" / "pi4.ml")))


def test_a_fault_that_only_a_run_shows(monkeypatch):
    monkeypatch.setattr(interpreter.Cell, "assign", lambda cell, value: None)
    found = next(miniloglan.exhaust(1, jobs=1))
    assert found.disagreement.startswith("machine, dlsp: it prints `1` as line 1, and reference prints `0`")


@pytest.mark.parametrize(("options", "told"), [("0", "one module"), ("3 --seed 2", "does not go with")])
def test_a_wrong_option_is_refused(options, told, capsys):
    assert main(["fuzz", "--exhaustive", *options.split()]) == 2
    assert told in capsys.readouterr().err
