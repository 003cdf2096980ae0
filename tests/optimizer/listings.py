"""What the tests of the passes share."""

from miniloglan import optimizer
from miniloglan.ir.code import Mode
from miniloglan.ir.listing import listing
from miniloglan.lowering import lower


def optimized(program, skip=""):
    with optimizer.testing(skip):
        return optimizer.optimize(lower(program, Mode()))


def text_of(program, name="p", skip=""):
    """The listing of the routines of a name."""
    code = optimized(program, skip)
    routines = [each for each in code.routines.values() if each.name == name]
    return "\n".join(line.text for routine in routines for line in listing(code, routine))


def counts(program, text, name, pass_name):
    """How often a text stands in a routine's listing: without a pass, and with it."""
    return tuple(text_of(program, name, skip).count(text) for skip in (pass_name, ""))
