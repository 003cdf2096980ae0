"""How the work grows with the program, counted in lines of the package that Python runs."""

import os
import re
import sys

import pytest

import miniloglan
from miniloglan.semantics.checker import analyse
from miniloglan.syntax.parser import parse

PACKAGE = os.path.dirname(miniloglan.__file__)


def steps(work, most=10_000_000):
    count = 0

    def trace(frame, event, argument):
        nonlocal count
        count += 1
        assert count < most
        return trace if frame.f_code.co_filename.startswith(PACKAGE) else None

    before = sys.gettrace()
    sys.settrace(trace)
    try:
        work()
    finally:
        sys.settrace(before)
    return count


def classes_in_their_prefix(levels):
    """Each class is declared in the last, and prefixed by it."""
    heads = "".join(f"C{level}: C{level - 1} class " for level in range(1, levels))
    return f"block C0: class {heads} {'begin end; ' * levels} begin end"


def blocks_with_classes(levels):
    """Each block is prefixed by the last block's class, and declares a class prefixed by that."""
    heads = "".join(
        f"C{level - 1} block C{level}: C{level - 1} class begin end; begin " for level in range(1, levels)
    )
    return f"block C0: class begin end; begin {heads} {'end ' * levels}"


def classes_from_a_prefix(levels):
    """Each block's prefix is found through the prefix of the block around it."""
    heads = "".join(f"C{level}: {f'C{level - 1}' * (level > 0)} class " for level in range(levels))
    blocks = "".join(f"C{level} block begin " for level in range(levels))
    return f"block {heads} {'begin end; ' * levels} begin {blocks} {'end ' * levels} end"


@pytest.mark.parametrize("make", [classes_in_their_prefix, blocks_with_classes, classes_from_a_prefix])
def test_paving_is_at_most_cubic_on_levels_that_each_prefix_the_last(make):
    small, large = (miniloglan.loads(make(levels)) for levels in (100, 200))
    assert max(len(module.chain) for module in large.analysis.modules.values()) >= 200
    work = steps(lambda: small.numbers)
    assert steps(lambda: large.numbers) <= 8.5 * work
    assert max(map(max, large.numbers.values())) >= 200


# What stands in brackets is repeated, with its number for N and the next for NEXT. LAST is the one after all.
WIDE = {
    "classes.ml": "block [CN: class var x: real; begin x := 1 end;] begin [new CN;] end",
    "variables.ml": "block [var vN: real;] var vLAST: real; begin [vN := vNEXT;] end",
    "calls.ml": "block p: proc(k: real); [var vN: real;] begin end; begin [call p(N);] end",
    "constants.ml": "block [const cN = cNEXT;] const cLAST = 0; begin end",
    "unknown_names.ml": "block [var vN: real;] begin [wN := 1;] end",
    "unknown_attributes.log": "block var o: A; unit A: class; [var vN: real;] end; begin [o.wN := 1;] end",
    "case.log": "block begin case 1 [when N:] esac end",
}


def widened(pattern, count):
    def repeat(part):
        return " ".join(part[1].replace("NEXT", f"{n + 1}").replace("N", f"{n}") for n in range(count))

    return re.sub(r"\[(.*?)\]", repeat, pattern.replace("LAST", f"{count}"))


@pytest.mark.parametrize("path", WIDE)
def test_checking_is_linear(path):
    small, large = (parse(widened(WIDE[path], count), path) for count in (60, 300))
    work = steps(lambda: analyse(small))
    assert steps(lambda: analyse(large)) <= 6 * work
