"""The diagrams of a program's text, against `explain`'s data."""

from collections import Counter
from itertools import pairwise

import pytest
from pictures import Picture, sample
from running import mini

import miniloglan
from miniloglan import UsageError, diagram, explain
from miniloglan.diagrams.complement import MOST_CHAIN_BOXES, MOST_STONES
from miniloglan.diagrams.execution import MOST_NODES

PROGRAMS = ["pi1.ml", "pi2.ml", "pi3.ml", "pi4.ml", "crowded.ml", "machinery.log", "parts.ml"]


def outer(path):
    return path.rpartition(".")[0]


def title(path):
    return path.rpartition(".")[2]


def numbers(module):
    return "d = " + " ".join(map(str, module["display"]))


def nesting(modules):
    return sorted((each["path"], outer(each["path"])) for each in modules if each["level"] > 1)


def names(picture):
    return sorted(box.name for box in picture.having("module"))


@pytest.mark.parametrize("name", PROGRAMS)
def test_modules_has_every_module_with_its_facts(name):
    modules, picture = explain(sample(name))["modules"], Picture(diagram(sample(name), "modules"))
    assert names(picture) == sorted(each["path"] for each in modules)
    assert picture.arrows("nesting") == nesting(modules)
    for module in modules:
        heading, facts, *declarations = picture.box(module["path"]).texts
        assert heading == title(module["path"])
        assert facts.startswith(module["kind"])
        assert facts.endswith(f"level {module['level']}, {numbers(module)}")
        words = " ".join(declarations).replace(",", " ").replace(":", " ").split()
        assert {cell["name"] for cell in module["cells"] if cell["layer"] == heading} <= set(words)
    assert picture.collisions() == []


def test_modules_tells_types_and_modes():
    program = mini("", "const k = 1; p: proc(output a: real; f: proc); var b, c: arrayof real; begin end;")
    picture = Picture(diagram(program, "modules"))
    assert picture.box("M").texts[2:] == ["k: constant"]
    assert picture.box("M.p").texts[2:] == ["a: real (output)", "f: procedure (input)", "b,  c: arrayof real"]


@pytest.mark.parametrize("name", PROGRAMS)
def test_prefix_has_both_kinds_of_arrow_and_a_row_to_each_level(name):
    modules, picture = explain(sample(name))["modules"], Picture(diagram(sample(name), "prefix"))
    assert names(picture) == sorted(each["path"] for each in modules)
    assert picture.arrows("nesting") == nesting(modules)
    assert picture.arrows("prefix") == sorted(
        (each["path"], each["prefix"]) for each in modules if each["prefix"]
    )
    assert {(edge["class"], edge["style"]) for *_, edge in picture.edges} <= {
        ("nesting", "solid"),
        ("prefix", "dashed"),
    }
    rows = {box.texts[0]: box.y for box in picture.having("words")}
    assert sorted(rows, key=rows.get, reverse=True) == sorted({f"level {each['level']}" for each in modules})
    for module in modules:
        box = picture.box(module["path"])
        assert box.texts == [title(module["path"]), module["kind"], numbers(module)]
        assert box.y == pytest.approx(rows[f"level {module['level']}"], abs=0.1)
    assert picture.collisions() == []


@pytest.mark.parametrize(
    ("name", "at"),
    [
        ("pi1.ml", (25, 14)),
        ("pi1.ml", (15, 7)),
        ("pi1.ml", (19, 5)),
        ("pi4.ml", (17, 11)),
        ("crowded.ml", (15, 34)),
    ],
)
def test_at_marks_the_search_that_explain_tells(name, at):
    use, picture = explain(sample(name), at)["at"], Picture(diagram(sample(name), "prefix", at=at))
    marked = {
        role: set(picture.arrows(role)) & set(picture.arrows("search")) for role in ("nesting", "prefix")
    }
    asked = [each["module"] for each in use["search"]]
    layers = use["search"][-1]["layers"]
    assert set(pairwise(asked)) <= marked["nesting"]
    assert set(pairwise(layers)) <= {tuple(map(title, each)) for each in marked["prefix"]}
    assert len(picture.arrows("search")) == len(asked) + len(layers) - 2
    assert f"uses {use['name']}" in picture.box(use["used_in"]).texts
    assert "minmod" in picture.box(use["minmod"]).texts
    assert f"declares {use['name']}" in picture.box(use["declared_in"]).texts
    assert f"has register {use['register']}." in picture.caption
    assert picture.collisions() == []


def test_a_name_after_a_dot_has_no_search():
    picture = Picture(diagram(sample("machinery.log"), "prefix", at=(31, 49)))
    assert "It follows a dot" in picture.caption
    assert picture.arrows("search") == []


def test_a_wide_prefix_diagram_counts_what_it_leaves_out():
    procedures = "".join(f"p{n}: proc; begin end;" for n in range(12))
    picture = Picture(diagram(mini("", f"A: class begin end; B: A class begin end; {procedures}"), "prefix"))
    assert names(picture) == ["M", "M.A", "M.B"]
    assert "+ 12 inside" in picture.box("M").texts
    assert "left out: 12 in all" in picture.caption


def test_focus_keeps_what_is_inside_and_what_that_depends_on():
    program = sample("crowded.ml")
    needed = ["M", "M.Shop", "M.Shop.Crate", "M.Store", "M.Store.Box", "M.Store.Item"]
    assert names(Picture(diagram(program, "modules", focus="Crate"))) == needed
    assert names(Picture(diagram(program, "prefix", focus="Box"))) == needed
    chains = Picture(diagram(sample("pi1.ml"), "complement", focus="C"))
    assert [box.texts for box in chains.having("words")] == [["C, with prefix B"]]


@pytest.mark.parametrize(
    ("name", "compl"),
    [
        ("pi4.ml", "E,C,A"),
        ("pi4.ml", "E,E,E"),
        ("pi4.ml", "E,C,C"),
        ("pi1.ml", "C,B,M"),
        ("pi2.ml", "Z,B.X,M"),
        ("crowded.ml", "Step,Point,M"),
        ("crowded.ml", "Half,Point,Shape"),
    ],
)
def test_the_paving_has_every_way_and_stone(name, compl):
    paving = explain(sample(name), compl=compl)["compl"]
    picture = Picture(diagram(sample(name), "complement", compl=compl))
    drawn = {("env", *each) for each in picture.arrows("nesting")}
    drawn |= {("pref", *each) for each in set(picture.arrows("prefix")) - set(picture.arrows("passed"))}
    assert drawn == {
        (step, tail, head)
        for way in [paving, *paving["stones"]]
        for step, tail, head in zip(way["steps"], way["way"], way["way"][1:], strict=False)
    }
    assert all(tail == head for tail, head in picture.arrows("same"))
    assert [box.name for box in picture.having("marked")] == [paving["complement"]]
    for number, (disc, stone) in enumerate(zip(picture.having("stone"), paving["stones"], strict=True), 1):
        assert disc.texts == [str(number)]
        below = [
            (tail, head) for tail, head, _ in picture.edges if tail.x < disc.x < head.x and tail.y < disc.y
        ]
        tail, head = max(below, key=lambda edge: edge[0].y)
        assert (tail.name, head.name) == (stone["start"], stone["prefix"])
    assert picture.collisions() == []


def test_the_paving_of_pi4_shows_why_the_answer_is_not_d():
    picture = Picture(diagram(sample("pi4.ml"), "complement", compl="E,C,A"))
    assert picture.arrows("passed") == [("M.A.B.D", "M.A")]
    assert "compl(E, C, A) = A" in picture.caption
    assert "E finds its prefix C in B" in picture.caption
    assert "D is nearer and has the prefix A" in picture.caption


def test_a_paving_is_drawn_up_to_its_limit():
    classes = "".join(f"C{n + 1}: C{n} class begin end;" for n in range(MOST_STONES + 1))
    program = mini("", f"C0: class begin end; {classes}")
    assert (
        diagram(program, "complement", compl=f"C{MOST_STONES},C0,M").dot.count("class=stone") == MOST_STONES
    )
    with pytest.raises(UsageError, match="too many to draw"):
        diagram(program, "complement", compl=f"C{MOST_STONES + 1},C0,M")


@pytest.mark.parametrize("name", ["pi1.ml", "pi3.ml", "pi4.ml", "crowded.ml"])
def test_chains_pair_each_level_of_a_prefix_with_its_complement(name):
    modules = {each["path"]: each for each in explain(sample(name))["modules"]}
    expected = []
    for path, module in modules.items():
        if module["prefix"] and modules[module["prefix"]]["level"] != module["level"]:
            for level, complement in enumerate(module["complement_levels"], 1):
                player, played = path.split(".")[:complement], module["prefix"].split(".")[:level]
                expected.append(
                    (".".join(player), ".".join(played), f"D[{module['display'][complement - 1]}]")
                )
    picture = Picture(diagram(sample(name), "complement"))
    across = [(tail, head) for tail, head, edge in picture.edges if edge["class"] != "nesting"]
    assert sorted((tail.name, head.name, tail.texts[1].split()[-1]) for tail, head in across) == sorted(
        expected
    )
    assert all(tail.texts[1].split()[-1] == head.texts[1].split()[-1] for tail, head in across)
    assert picture.collisions() == []


def test_chains_beyond_the_limit_are_counted():
    program = mini("A block begin " * 40 + "end " * 40, "A: class begin end;")
    dot = diagram(program, "complement").dot
    assert "These are the first 28 of 39 chains" in dot
    assert MOST_CHAIN_BOXES <= dot.count("tooltip=") < MOST_CHAIN_BOXES + 40


def test_without_a_prefix_on_another_level_the_picture_says_so():
    assert "No module has a prefix on another level" in Picture(diagram(mini(""), "complement")).caption


@pytest.mark.parametrize(("name", "depth"), [("pi1.ml", 6), ("pi3.ml", 4), ("pi4.ml", 3), ("pi1.ml", 0)])
def test_execution_is_the_formal_execution_tree(name, depth):
    nodes = list(miniloglan.execution_tree(sample(name), depth).walk())
    picture = Picture(diagram(sample(name), "execution", depth=depth))
    assert Counter(picture.arrows("step")) == Counter(
        (f"{node.rule} {node.name}", f"{child.rule} {child.name}")
        for node in nodes
        for child in node.children
    )
    assert len(picture.having("program")) == len(nodes)
    assert len(picture.arrows("more")) == sum(node.cut_off for node in nodes)
    assert picture.collisions() == []


def test_execution_under_focus_keeps_the_way_to_the_module():
    picture = Picture(diagram(sample("pi1.ml"), "execution", focus="C"))
    assert [box.name for box in picture.boxes] == ["program M", "prefix A", "prefix A", "new C", "prefix B"]


def test_an_execution_tree_that_explodes_is_cut_and_says_so():
    program = mini("call p", "p: proc; begin call p; call p; call p end;")
    picture = Picture(diagram(program, "execution", depth=40))
    assert MOST_NODES - 3 < len(picture.having("program")) <= MOST_NODES
    assert f"more than {MOST_NODES} programs" in picture.caption


def test_the_legend_explains_what_is_drawn_and_nothing_else():
    plain, searched = (Picture(diagram(sample("pi1.ml"), "prefix", at=at)).caption for at in (None, (25, 14)))
    assert "is nested in" in plain
    assert "is prefixed by" in plain
    assert "the search goes outward" in searched
    assert "the search" not in plain
