"""The checker refuses each kind of malformed code, and liveness goes round loops."""

import pytest
from attrs import evolve
from running import mini

from miniloglan.ir import code
from miniloglan.ir.checker import Malformed, check
from miniloglan.ir.code import TRUE, ZERO, Assign, Temp
from miniloglan.ir.liveness import Liveness
from miniloglan.ir.primitives import primitives
from miniloglan.lowering import lower

PLAIN = lower(mini(""), code.Mode())
PRIMITIVES, END = primitives(PLAIN.dialect), code.Finish(())
X, Y = Temp("integer", "x", True), Temp("integer", "y", True)


@pytest.mark.parametrize(
    ("body", "complaint"),
    [
        ([Assign(X, TRUE), END], "an assignment has"),
        ([Assign(X, code.Apply(PRIMITIVES["plus"], (ZERO, TRUE))), END], "plus has"),
        ([Assign(X, code.Apply(PRIMITIVES["+"], (ZERO, ZERO))), END], "no expression"),
        ([code.If(TRUE, [Assign(X, ZERO)]), Assign(Y, X), END], "read before it is set"),
        ([code.Leave(code.Label())], "out of scope"),
        ([Assign(Temp("reference"), code.Register(2)), END], "register 2 is not loaded"),
        ([code.Call(ZERO, (99,), code.MAIN, (), (), 0, ""), END], "no routine 99"),
        ([code.Finish((ZERO,))], "its results"),
        ([], "past its end"),
    ],
)
def test_malformed_code_is_refused(body, complaint):
    routine = evolve(PLAIN.main, body=[code.Open({}, []), *body])
    with pytest.raises(Malformed, match=f"after a pass, in M: .*{complaint}"):
        check(evolve(PLAIN, routines={routine.number: routine}), "a pass")


def test_what_the_next_round_reads_is_live():
    end, wait, last = code.Label(), code.Transfer(code.MAIN, code.MAIN), code.Transfer(code.MAIN, code.MAIN)
    loop = code.Block(end, [Assign(Y, X), code.If(TRUE, [code.Leave(end)]), wait], repeats=True)
    liveness = Liveness([Assign(X, ZERO), loop, last, code.Finish((Y,))])
    assert (liveness.across(wait), liveness.across(last), liveness.before(loop)) == ([X], [Y], [X])
