"""Each way that a run can fail, where no handler takes it. The machine and native code give one report."""

import re

import pytest
from attrs import Factory, frozen
from running import full, mini, run

from miniloglan.base.faults import Fault


@frozen
class Case:
    """In the text, the place of the error is between « and »; it may be absent where a limit decides it."""

    fault: Fault
    statements: str
    declarations: str = ""
    values: tuple = ()
    input: str = ""
    output: str = ""
    options: dict = Factory(dict)


LEAST = "i := -9223372036854775807 - 1; j := -1;"
MOST = "i := 9223372036854775807; j := 2;"
MINI_VARIABLES = "var i, j: integer, x: real, a: arrayof integer, m: arrayof arrayof integer;"
MINI = [
    Case(Fault.ERROR_STATEMENT, "print(1); «error»", output="1\n"),
    Case(Fault.OVERFLOW, MOST + "print(1, «i + j»)"),
    Case(Fault.OVERFLOW, MOST + "print(«i * j»)"),
    Case(Fault.OVERFLOW, MOST + "for «j» := i to i do print(1) od", output="1\n"),
    Case(Fault.OVERFLOW, LEAST + "print(«i - 1»)"),
    Case(Fault.OVERFLOW, LEAST + "print(«-i»)"),
    Case(Fault.OVERFLOW, LEAST + "print(«abs(i)»)"),
    Case(Fault.OVERFLOW, LEAST + "print(«i div j»)"),
    Case(Fault.NO_INTEGER, MOST + "x := i; print(«entier(x)»)"),
    Case(Fault.NO_INTEGER, "x := exp(1000); print(«round(x - x)»)"),
    Case(Fault.SQRT_DOMAIN, "x := -5e-324; print(«sqrt(x)»)"),
    Case(Fault.LN_DOMAIN, "print(«ln(x)»)"),
    Case(Fault.DIVISION_BY_ZERO, "print(«1 mod i»)"),
    Case(Fault.DIVISION_BY_ZERO, "print(«x / x»)"),
    Case(Fault.NO_ARRAY, "array m dim (1:1); print(«m(1, 1)»)"),
    Case(Fault.NO_ARRAY, "print(«lower(a)»)"),
    Case(Fault.INDEX, "array a dim (-2:2); «a(-3)» := 1 div i", values=(-3, -2, 2)),
    Case(
        Fault.INDEX,
        "array a dim (1:2); call p(«a(3)»)",
        "p: proc(output n: integer); begin error end;",
        (3, 1, 2),
    ),
    Case(Fault.BOUNDS, "«array a dim (1:i)»", values=(1, 0)),
    Case(
        Fault.WRONG_HEADER,
        "call passes(wants)",
        """passes: proc(q: proc(proc)); begin call q(«passes») end;
        wants: proc(r: proc(real)); begin call r(1) end;""",
    ),
    Case(Fault.HEAP, MOST + "«array a dim (-i:i)»"),
    Case(Fault.STACK, "call p", "p: proc; begin «call p»; print(1) end;", options={"stack": 100_000}),
    Case(Fault.STEPS, "while true do od", options={"max_steps": 50}),
    Case(Fault.END_OF_INPUT, "read(i, «x»)", input="1 \n"),
    Case(Fault.BAD_INTEGER, "read(«i»)", input="1.5"),
    Case(Fault.BAD_INTEGER, "read(«i»)", input="9223372036854775808"),
    Case(Fault.BAD_REAL, "read(«x»)", input="1.5x"),
]

FULL_VARIABLES = "var i, j: integer, x: real, c: char, row: arrayof integer, f: file, any: coroutine;"
CLASSES = "unit A: class; var v: integer; end; unit B: A class; var w: integer; end; var o: A, u: B;"
WORKER = """var w: Worker; unit Worker: process(node: integer); unit job: procedure(f: file); end;
begin return; accept job end;"""
FULL = [
    Case(Fault.DIVISION_BY_ZERO, "write(1, «1 / x»)", output="     1"),
    Case(Fault.NO_ARRAY, "array row dim (1:1); kill(row); write(«upper(row)»)"),
    Case(Fault.NO_OBJECT, "«o.v» := 1", CLASSES),
    Case(Fault.IMPROPER_QUA, "o := new A; write(«o qua B».w)", CLASSES),
    Case(Fault.INDEX, "array row dim (-2:2); write(«row(3)»)", values=(3, -2, 2)),
    Case(
        Fault.INDEX,
        "array row dim (1:20); read(j); for i := 1 step j to 20 do «row(i)» := 1 od",
        values=(-2147483648, 1, 20),
        input="2147483647",
    ),
    Case(Fault.BOUNDS, "«array row dim (1:i)»", values=(1, 0)),
    Case(Fault.NEGATIVE_STEP, "j := -1; for i := 3 step «j» to 1 do write(i) od", values=(-1,)),
    Case(Fault.WRONG_TYPE, "u := o; o := new A; «u» := o", CLASSES),
    Case(
        Fault.WRONG_TYPE,
        "o := new A; «u» := new Box(A, o).item",
        CLASSES + "unit Box: class(type T; item: T); end;",
    ),
    Case(
        Fault.WRONG_TYPE,
        "o := new B; o := o.same(o); write(1); o := o.same(new A)",
        """unit A: class; unit virtual same: function(given: A): A; end; end; var o: A;
        unit B: A class; unit virtual same: function(given: B): B; begin result := given end; end;""",
        output="     1",
    ),
    Case(
        Fault.WRONG_HEADER,
        "call passes(wants)",
        """unit passes: procedure(procedure q(procedure r)); begin call q(«whole») end;
        unit whole: procedure(n: integer); end;
        unit wants: procedure(procedure r(n: real)); begin call r(1) end;""",
    ),
    Case(Fault.STACK, "new A", "unit A: class; begin «new A» end;", options={"stack": 100_000}),
    Case(
        Fault.HEAP,
        "for i := 1 to 100000 do o := new Node(o) od; o := o.next",
        "unit Node: class(next: Node); end; var o: Node;",
        options={"heap": 200_000},
    ),
    Case(
        Fault.CHAIN_CUT,
        "o := make; write(o.v); «call o.p»",
        """unit A: class; var v: integer; unit virtual p: procedure; end; end; var o: A;
        unit make: function: A; unit Local: A class; end; begin result := new Local end;""",
        output="     0",
    ),
    Case(
        Fault.TYPE_MISSING,
        """o := new Box(A);
        pref Box(A) block var p: Cell; begin p := o.new Cell; kill(o); «p.item» := new A end""",
        """unit A: class; end; var o: Box;
        unit Box: class(type T); unit Cell: class; var item: T; end; end;""",
    ),
    Case(Fault.REJECTED, "write(«negexp(0, i)»)", '#include "drawing"'),
    Case(
        Fault.SIMULATION_DEADLOCK, "pref SIMULATION block begin «call passivate» end", '#include "simulation"'
    ),
    Case(Fault.NOT_SCHEDULED, "write(«new SIMULATION.new simprocess.evtime»)", '#include "simulation"'),
    Case(Fault.ILLEGAL_ATTACH, "attach(main); «attach(any)»"),
    Case(Fault.ILLEGAL_DETACH, "«detach»"),
    Case(
        Fault.ILLEGAL_DETACH,
        "any := new Caller; attach(any)",
        """unit «Callee»: coroutine; begin return; kill(any) end;
        unit Caller: coroutine; begin return; attach(new Callee) end;""",
    ),
    Case(
        Fault.TERMINATED,
        "any := new G; attach(any); «attach(any)»",
        "unit G: coroutine; begin return; write(1); return; write(2) end;",
        output="     1     2",
    ),
    Case(Fault.TERMINATED, "«attach(new G)»", "unit G: coroutine; end;"),
    Case(Fault.GENERATING, "new G", "unit G: coroutine; begin «attach(this G)»; return end;"),
    Case(
        Fault.ILLEGAL_KILL, "call new A.p", "unit A: class; unit p: procedure; begin «kill(this A)» end; end;"
    ),
    Case(Fault.ILLEGAL_COPY, "new A", "unit A: class; var o: A; begin o := «copy(this A)» end;"),
    Case(Fault.ILLEGAL_COPY, "open(f, text); f := «copy(f)»"),
    Case(Fault.EXEC_REFUSED, 'i := «exec(unpack("echo no"))»'),
    Case(Fault.END_OF_INPUT, "read(i, «j»)", input="1 and no more"),
    Case(Fault.BAD_REAL, "read(«x»)", input="abc"),
    Case(Fault.CANNOT_OPEN, 'open(f, text, unpack("absent")); «call reset(f)»'),
    Case(Fault.INPUT_OUTPUT, "open(f, char); call rewrite(f); put(f, 'a'); call reset(f); get(f, c, «c»)"),
    Case(Fault.FILE_STATE, "open(f, text); writeln(f, «1»)"),
    Case(
        Fault.NO_HANDLER,
        "attach(new G)",
        """signal s; unit G: coroutine; begin return; «raise s»; last_will: write("no") end;
        handlers when s: return end handlers;""",
    ),
    Case(Fault.NO_HANDLER, "«raise s»", "signal s;"),
    Case(
        Fault.ILLEGAL_RETURN,
        "i := 1 div j",
        "handlers when numerror: write(1); «return» end handlers;",
        output="     1",
    ),
    Case(Fault.ILLEGAL_RETURN, "raise s", "signal s; handlers others «return» end handlers;"),
    Case(Fault.ILLEGAL_RESUME, "w := new Worker(0); resume(w); «resume(w)»", WORKER),
    Case(Fault.NO_VIDEO_CARD, "pref IIUWGRAPH block begin i := nocard end"),
    Case(Fault.BAD_NODE, "w := «new Worker(-3)»", WORKER, (-3,)),
    Case(Fault.PROCESS_ENDED, "w := new Worker(0); resume(w); call w.job(none); «call w.job(none)»", WORKER),
    Case(Fault.FOREIGN_VARIABLE, "w := new Worker(0); i := «w.node»", WORKER),
    Case(Fault.CANNOT_CROSS, "w := new Worker(0); open(f, text); «call w.job(f)»", WORKER),
    Case(Fault.DEADLOCK, "w := new Worker(0); «call w.job(none)»", WORKER),
]
CASES = [(mini, MINI_VARIABLES, case) for case in MINI] + [(full, FULL_VARIABLES, case) for case in FULL]


def underlined(report):
    line, marks = report.splitlines()[3:5]
    return line[marks.index("^") : marks.rindex("^") + 1]


@pytest.mark.parametrize(
    ("language", "variables", "case"),
    CASES,
    ids=[f"{language.__name__}-{case.fault.name}" for language, _, case in CASES],
)
def test_fault(language, variables, case, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    statements, declarations = (re.sub("[«»]", "", text) for text in (case.statements, case.declarations))
    program = language(f"\n{statements}\n", f"{variables}\n{declarations}\n")
    for way in "reference", "machine":
        outcome = run(program, way, case.input, **case.options)
        assert (outcome.status, outcome.text) == (1, case.output), outcome.error
        assert case.fault.template(program.dialect).format(*case.values) in outcome.error
        if place := re.search("«(.*)»", case.statements + case.declarations):
            assert underlined(outcome.error) == place[1]
    if case.fault is Fault.STEPS:  # only the machine counts steps
        return
    native = run(program, "native", case.input, **case.options)
    if case.fault is Fault.STACK:  # the depth differs
        assert (native.status, native.error.splitlines()[:5]) == (1, outcome.error.splitlines()[:5])
    else:
        assert native == outcome


def test_no_fault_is_left_out():
    assert {case.fault for case in MINI + FULL} == set(Fault)
