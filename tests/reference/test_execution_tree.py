import pytest
from rewriting_helpers import (
    CASES,
    canonical,
    expected,
    generated,
    interpreted,
    message,
    report_program,
    shown,
)

import miniloglan
from miniloglan import ExecutionNode, execution_tree
from miniloglan.syntax import tree


def outline(root: ExecutionNode) -> list[str]:
    return [f"{'.' * node.depth}{node.rule} {node.name}{'+' * node.cut_off}" for node in root.walk()]


def test_the_tree_of_pi1_is_finite():
    assert outline(execution_tree(report_program("pi1"), 99)) == [
        "program M",
        ".prefix A",
        "..new B",
        "..prefix A",
        "...new C",
        "....prefix B",
    ]


def test_the_tree_of_pi3_goes_on_below_any_depth():
    root = execution_tree(report_program("pi3"), 3)
    assert outline(root) == [
        "program M",
        ".new A",
        "..new B",
        "..prefix A",
        "...new B",
        "...new C+",
        "...prefix A+",
    ]
    assert root.children[0].span.text == "3: new A"


def test_the_first_step_on_pi3_gives_appendix_e():
    rest = """N: A block var y: real; C: B class begin y := x; inner end C; begin 2: new C end N"""
    members = "var x: real; B: class begin x := y; inner end B;"
    appendix_e = f"""M: block var y: real; A: class {members} begin 1: new B; inner; {rest} end A;
      begin 3: block {members} begin 1: new B; {rest} end 3 end M"""
    (node,) = execution_tree(report_program("pi3"), 1).children
    assert canonical(node.program) == canonical(appendix_e)
    reduced = "M: block var y: real; begin 3: block var x: real; begin error; error end 3 end M"
    assert canonical(node.reduced) == canonical(reduced)


def check_approximations(program: miniloglan.Program, output: str, nodes: list[ExecutionNode]) -> None:
    """Each program of the tree means the same, and its reduced program does the same until it stops."""
    for node in nodes:
        assert shown(interpreted(node.program)) == output
        reduced = miniloglan.loads(node.reduced)
        kinds = {
            (each.kind, each.prefix)
            for each in tree.walk(reduced.syntax.main)
            if isinstance(each, tree.Module)
        }
        assert kinds == {("block", None)}
        assert output.startswith(interpreted(reduced).text)


@pytest.mark.parametrize(
    "case", [case for case in CASES if case.stem != "man_or_boy"], ids=lambda path: path.stem
)
def test_the_trees_of_the_cases(case):
    program = miniloglan.load(case)
    check_approximations(program, expected(case), list(execution_tree(program, 5).walk())[:8])


@pytest.mark.parametrize("seed", range(10))
def test_the_trees_of_generated_programs(seed):
    node = execution_tree(generated(seed), 9)
    while node.children:
        node = node.children[(seed + node.depth) % len(node.children)]
    check_approximations(generated(seed), shown(interpreted(generated(seed))), [node])


@pytest.mark.parametrize(
    ("statement", "output"),
    [
        ("print(x + next + x)", "5"),
        ("print(x > 5 and next > 0, x)", "false 1"),
        ("print(not (x > 5 or -next < 0), x)", "false 2"),
        ("a(x) := next; print(a(1), a(2))", "2 0"),
        ("print(abs(a(next)), x)", "0 2"),
        ("while next < 4 do print(x) od", "2 3"),
        ("for i := x to next do print(i) od", "1 2"),
        ("array a dim (x:next); print(lower(a), upper(a))", "1 2"),
        ("read(x, a(next)); print(a(2))", "8"),
        ("call count(a(x)); print(a(1), a(2), x)", "3 0 3"),
    ],
)
def test_a_leaf_of_a_tree_without_branches_is_the_whole_meaning(statement, output):
    program = miniloglan.loads(f"""block var x, i: integer, a: arrayof integer;
      next: function: integer; begin x := x + 1; result := x end;
      count: proc(output n: integer); begin for n := 1 to 2 do x := x + 1 od end;
    begin x := 1; array a dim (1:2); {statement} end""")
    (leaf,) = execution_tree(program, 5).children
    assert not leaf.children
    for text in program, leaf.reduced:
        assert shown(interpreted(text, "1 8")).split() == output.split()


def test_a_call_with_a_wrong_header_stays_an_error():
    source = """block nothing: proc; begin end; g: proc(h: proc(integer)); begin end;
      apply: proc(f: proc(proc)); begin call f(nothing) end; begin call apply(g) end"""
    root = execution_tree(miniloglan.loads(source), 5)
    assert outline(root) == ["program block", ".call apply"]
    assert "reached `error`" in message(interpreted(root.children[0].reduced))
