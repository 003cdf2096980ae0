import os
import subprocess
import sys
from functools import cache
from hashlib import sha256

import miniloglan
from miniloglan.differential.comparison import at_limit, parts
from miniloglan.semantics.types import Header
from miniloglan.syntax import tree

SEEDS = range(1, 151)


@cache
def programs() -> list[miniloglan.Program]:
    return [miniloglan.loads(miniloglan.generate(seed)) for seed in SEEDS]


@cache
def outcomes(scope: str) -> list[miniloglan.Outcome]:
    return [miniloglan.run(each, engine="reference", scope=scope, max_steps=200_000) for each in programs()]


def test_programs_are_proper_and_end():
    assert not any(program.warnings for program in programs())
    assert not any(map(at_limit, outcomes("static") + outcomes("quasi-static")))


def test_a_fifth_of_the_programs_part_static_from_quasi_static_scoping():
    assert sum(map(parts, outcomes("static"), outcomes("quasi-static"))) >= len(SEEDS) / 5


def test_a_seed_gives_one_program_in_every_process():
    command = [sys.executable, "-c", "import miniloglan; print(*map(miniloglan.generate, range(20)), end='')"]
    printed = subprocess.run(
        command, capture_output=True, text=True, env=os.environ | {"PYTHONHASHSEED": "7"}
    )
    assert printed.stdout == " ".join(map(miniloglan.generate, range(20)))


def features(program: miniloglan.Program) -> dict[str, bool]:
    modules = list(program.analysis.modules.values())
    prefixed = [module for module in modules if module.prefix]
    parameters = [variable for module in modules for variable in module.parameters]
    nodes = list(tree.walk(program.syntax.main))
    inners = program.analysis.inners
    in_loops = {each for node in nodes if isinstance(node, tree.For | tree.While) for each in node.body}
    keys = [key for module in modules for key in module.declarations]
    return {
        "deep nesting": any(module.level >= 7 for module in modules),
        "a prefix from another level": any(module.level > module.prefix.level + 1 for module in prefixed),
        "a long prefix chain": any(len(module.chain) >= 3 for module in modules),
        "a prefixed procedure": any(module.kind == "procedure" for module in prefixed),
        "a prefixed function": any(module.kind == "function" for module in prefixed),
        "recursive prefixing": any(
            each.kind == "block" and each.prefix in each.outward() for each in prefixed
        ),
        "a reused spelling": len(set(keys)) < len(keys),
        "inner in a loop": any(inner in in_loops for inner, _ in inners.values()),
        "inner in a block": any(holder is not owner for owner, (_, holder) in inners.items()),
        "a formal": any(isinstance(variable.type, Header) for variable in parameters),
        "an output parameter": any(variable.mode == "output" for variable in parameters),
        "an array": any(isinstance(node, tree.Dim) for node in nodes),
        "a constant": any(isinstance(node, tree.Definition) for node in nodes),
    }


def test_each_feature_is_common():
    found = [features(program) for program in programs()]
    assert [name for name in found[0] if sum(each[name] for each in found) < 5] == []
    assert len({outcome.error.partition("\n")[0] for outcome in outcomes("static") if outcome.status}) >= 3


def test_a_seed_gives_the_program_that_it_always_gave():
    digest = sha256("".join(map(miniloglan.generate, range(100))).encode()).hexdigest()
    assert digest == "d6a9169479094bfb6cc68c0e4e42f19d6f411cfd8d150a4114e3aefa8203a7f3"
