"""Each operation on an object or a coroutine in each state. One program writes a table, a cell a line."""

import pytest
from running import ENGINES, full, run

WAYS = [*ENGINES, "sanitized", "reference"]

# A handler cannot tell one fault of a signal from another; test_every_fault.py does.
OPERATIONS = {
    "kill": "kill(o); write(o = none)",
    "copy": "twin := copy(o); if twin = none then write(0:1) else write(twin.v:1, twin = o) fi",
    "read": "write(o.v:1)",
    "assign": "o.v := 8; write(o.v:1)",
    "call": "write(o.doubled:1)",
    "pass": "write(applied(o.doubled):1)",
    "new": "write(o.new Part.w:1)",
    "qua": "write(o qua Kind.v:1)",
    "wrong qua": "write(o qua Other.v:1)",
    "is": "write(o is Kind)",
    "in": "write(o in Base)",
    "= none": "write(o = none)",
    "= alias": "write(o = alias)",
    "attach": 'attach(o); write("back")',  # the last, since some rows lack it
}
LIVE = {
    "attach": "back",
    "kill": "true",
    "copy": "7false",
    "read": "7",
    "assign": "8",
    "call": "14",
    "pass": "14",
    "new": "7",
    "qua": "7",
    "wrong qua": "accerror",
    "is": "true",
    "in": "true",
    "= none": "false",
    "= alias": "true",
}
NONE = (
    dict.fromkeys(OPERATIONS, "accerror")
    | dict.fromkeys(("kill", "in", "= none", "= alias"), "true")
    | {"attach": "logerror", "copy": "0", "is": "false"}
)
ACTIVE = LIVE | {"kill": "logerror", "copy": "logerror"}
# Its variables are there, but none of its text can run. To attach it ends the run: test_cut_chains.py.
CUT = LIVE | {"is": "false", "call": "logerror", "pass": "logerror", "new": "logerror"}
del CUT["attach"]

# A state is the statements that bring `o` into it and then call `operate`, and what each operation gives.
OBJECTS = {
    "none": ("o, alias := none; call operate", NONE),
    "generating": ("new Kind(in_generation)", ACTIVE),
    "generated": ("new Kind(idle); call operate", LIVE),
    "killed": ("kill(new Kind(idle)); new Other(idle); call operate", NONE),
    "in its own procedure": ("call shields", LIVE | {"kill": "true, then cut"}),
    "of a running block": ("pref Kind(idle) block begin call operate end", ACTIVE | {"is": "false"}),
    "of an ended block": ("pref Kind(idle) block end; call operate", NONE),
    "cut by an end": ("call makes_local; call operate", CUT),
    "cut by a kill": ("kill(new Nest); call operate", CUT),
}
COROUTINES = {
    "none": ("o, alias := none; call operate", NONE),
    "generating": ("new Kind(in_generation)", ACTIVE | {"attach": "logerror"}),
    "generated": ("new Kind(idle); call operate", LIVE | {"attach": "resumed back"}),
    "suspended in its body": ("attach(new Kind(in_body)); call operate", LIVE | {"attach": "resumed back"}),
    "suspended in a call": (
        "attach(new Kind(in_call)); call operate",
        LIVE | {"attach": "resumed back", "copy": "logerror"},
    ),
    "running": ("attach(new Kind(running))", ACTIVE),
    "the attacher": ("attach(new Kind(attaching))", LIVE | {"attach": "resumed"}),
    "terminated": ("attach(new Kind(ending)); call operate", LIVE | {"attach": "logerror"}),
    "killed": ("new Kind(in_call); attach(o); kill(o); new Other(idle); call operate", NONE),
    "cut by an end": ("call makes_local; call operate", CUT),
    "cut by a kill": ("kill(new Nest); call operate", CUT),
}

DECLARATIONS = """
const idle = 0, in_generation = 1, in_body = 2, in_call = 3, running = 4, attaching = 5, ending = 6;
var o, alias, twin: Base, operation: integer;
unit Base: {kind}(plan: integer);
  var v: integer;
  unit doubled: function: integer; begin result := 2 * v end doubled;
  unit calls_back: procedure; begin call operate end calls_back;
  unit Part: class; var w: integer; begin w := v end Part;
end Base;
unit Other: Base class; end Other;
unit Kind: Base class;
  unit pause: procedure; begin detach end pause;
begin
  v := 7; o, alias := this Kind;
  if plan = in_generation then call operate fi;
  {later}
end Kind;
unit Helper: coroutine; begin return; call operate; attach(main) end Helper;
unit Nest: class; unit Local: Kind class; end Local; begin new Local(idle) end Nest;
unit makes_local: procedure; unit Local: Kind class; end Local; begin new Local(idle) end makes_local;
unit shields: procedure;
handlers when logerror: write(", then cut") end handlers;
begin call new Kind(idle).calls_back end shields;
unit applied: function(function f: integer): integer; begin result := f end applied;
unit operate: procedure;
handlers
  when accerror: write("accerror");
  when logerror: write("logerror")
end handlers;
begin
  case operation {operations} esac
end operate;
"""
LATER = """
  return;
  case plan
    when in_body: detach
    when in_call: call pause
    when running: call operate; detach
    when attaching: attach(new Helper); write("resumed"); attach(main)
    when ending: exit
  esac;
  write("resumed "); detach
"""


# By the state of the attacher. `attach` would record a new one, so Leaver is given its turn by a `detach`.
DETACHES = {
    "none": ("call leaves", "logerror"),
    "main": ("attach(new Leaver(false))", ""),
    "main, from a body in generation": ("attach(new Maker)", ""),
    "suspended in its body": ("attach(new Caller(false, false))", "resumed"),
    "suspended in a call": ("attach(new Caller(true, false))", "resumed"),
    "terminated": ("o := new Caller(false, true); attach(o); attach(o); detach", "resumed logerror"),
    "killed": ("o := new Caller(false, true); attach(o); kill(o); detach", "logerror"),
}
DETACHERS = """
var o: Caller;
unit leaves: procedure;
handlers when logerror: write("logerror") end handlers;
begin detach end leaves;
unit Leaver: coroutine(waits: boolean);
begin
  return;
  if waits then attach(main) fi;
  call leaves; attach(main)
end Leaver;
unit Caller: coroutine(in_call, ends: boolean);
  unit pause: procedure; begin attach(new Leaver(false)) end pause;
begin
  return;
  if in_call then call pause else attach(new Leaver(ends)) fi;
  write("resumed"); if ends then write(" ") fi
end Caller;
unit Hasty: coroutine; begin call leaves; write("went on") end Hasty;
unit Maker: coroutine; begin return; new Hasty end Maker;
"""


def check_table(way, states, operations, declarations):
    cases = " ".join(f"when {number}: {OPERATIONS[name]}" for number, name in enumerate(operations))
    expected, statements = {}, []
    for state, (bring_about, row) in states.items():
        names = [name for name in operations if name in row]
        expected |= {(state, name): row[name] for name in names}
        statements.append(f"for operation := 0 to {len(names) - 1} do {bring_about}; writeln od")
    outcome = run(full(";\n".join(statements), declarations.replace("{operations}", cases)), way)
    assert outcome.status == 0, outcome.error
    assert dict(zip(expected, outcome.text.splitlines(), strict=True)) == expected


@pytest.mark.parametrize("way", WAYS)
def test_objects(way):
    declarations = DECLARATIONS.replace("{kind}", "class").replace("{later}", "")
    check_table(way, OBJECTS, [name for name in OPERATIONS if name != "attach"], declarations)


@pytest.mark.parametrize("way", WAYS)
def test_coroutines(way):
    declarations = DECLARATIONS.replace("{kind}", "coroutine").replace("{later}", LATER)
    check_table(way, COROUTINES, list(OPERATIONS), declarations)


@pytest.mark.parametrize("way", WAYS)
def test_detach(way):
    outcome = run(full("".join(f"{text}; writeln;" for text, _ in DETACHES.values()), DETACHERS), way)
    assert outcome.status == 0, outcome.error
    expected = {state: written for state, (_, written) in DETACHES.items()}
    assert dict(zip(DETACHES, outcome.text.splitlines(), strict=True)) == expected
