"""Generates a program of processes whose output does not depend on the schedule.

Teams of processes work in the background, in silence, and their results are the same in any order. Meanwhile
actors play the episodes of the other themes, one actor at a time, while a heckler keeps interrupting them.
"""

from typing import NamedTuple

from miniloglan.differential.loglan82 import draft_of
from miniloglan.differential.loglan82.modules import episode, finish, laid_out, text_of
from miniloglan.differential.loglan82.phrases import fill
from miniloglan.differential.loglan82.scope import Scope

# A member of a team does its work in `inner`, and then waits to be asked for the result.
_COMMON = """unit Member: process(node: integer);{
var sum: integer, asked: boolean;
unit report: function: integer; begin asked := true; result := sum end report;}
begin return; inner; while not asked do accept report od end Member;
unit Link: class(v: integer, next: Link); var row: arrayof integer; end Link"""


class _Team(NamedTuple):
    """Templates: its declarations, the statements that start it, and those that wait for it and print."""

    declarations: str
    start: str
    join: str


_COUNTING = _Team(
    """unit Scale: class(unit_: integer);{
unit virtual weight: function(n: integer): integer; begin result := n end weight;
unit add: procedure(n: integer; output twice: integer);
begin twice := 2 * n; total := total + weight(n) * unit_ end add;
var total: integer;}
end Scale;
unit Tally: Scale process(node: integer);{
var over: boolean;
[|unit virtual weight: function(n: integer): integer; begin result := n * n - [1..9] end weight;]
unit finish: function: integer; begin over := true; result := total end finish;}
begin return; [while not over do accept add, finish od|enable add; while not over do accept finish od|
enable add, finish; while not over do [accept|] od] end Tally;
unit Adder: Member process(t: Tally, rounds: integer);{
var i, got: integer;}
begin for i := 1 to rounds do call t.add(i + [0..5], got); sum := sum + got od end Adder;
var tally_: Tally, adders: arrayof Member, a: integer""",
    """tally_ := new Tally([1..3], [0..3]); array adders dim (1:[2..4]);
for a := 1 to upper(adders) do adders(a) := new Adder(a, tally_, [1..4]); resume(adders(a)) od;
resume(tally_)""",
    "for a := upper(adders) downto 1 do write(adders(a).report) od; writeln(tally_.finish)",
)
_LOCKING = _Team(
    """unit Lock: process(node: integer);{
unit seize: procedure; begin return [enable free disable seize|disable seize enable free] end seize;
unit free: procedure; begin return enable seize disable free end free;}
begin [enable seize; return|return; enable seize|return enable seize]; do accept od end Lock;
unit Store: process(node, v: integer);{
unit load: function: integer; begin result := v end load;
unit save: procedure(inout n: integer); begin v := n; n := 0 end save;}
begin return; [do accept load, save od|enable load, save; do accept od] end Store;
unit Rival: Member class(l: Lock, s: Store, by: integer);{
var i, n: integer;}
begin for i := 1 to [1..4] do call l.seize; n := s.load + by; call s.save(n); sum := sum + n + 1;
call l.free od end Rival;
var lock_: Lock, store_: Store, left, right: Rival""",
    """lock_ := new Lock([0..3]); store_ := new Store([0..3], [1..9]);
left := new Rival([0..3], lock_, store_, 10); right := new Rival([0..3], lock_, store_, 100);
[resume(left); resume(lock_); resume(right)|resume(lock_); resume(right); resume(left)]; resume(store_)""",
    "writeln(left.report, right.report, store_.load)",
)
_BUFFERING = _Team(
    """unit Buffer: process(node, size: integer);{
var slots: arrayof Link, first, count: integer;
unit give: procedure(l: Link);
begin slots((first + count) mod size) := l; count := count + 1;
if count = size then return enable take disable give fi; return enable take end give;
unit take: function: Link;
begin result := slots(first); first := (first + 1) mod size; count := count - 1;
if count = 0 then return enable give disable take fi; return enable give end take;}
begin array slots dim (0:size - 1); return; enable give; do accept od end Buffer;
unit Maker: Member process(b: Buffer, count: integer);{
var l: Link, g: Squares, i: integer;
unit Squares: coroutine; var n: integer;
begin return; do n := n + 1; l := new Link(n * n, l);
[|array l.row dim (1:2); l.row(2) := n; ]detach od end Squares;}
begin g := new Squares; for i := 1 to count do attach(g); call b.give(l); l.v := l.v + [0..3] od end Maker;
unit Taker: Member process(b: Buffer, count: integer);{
var l: Link, i: integer;}
begin for i := 1 to count do l := b.take;
while l =/= none do sum := sum * 3 + l.v; if l.row =/= none then sum := sum + l.row(2) fi; l := l.next od od
end Taker;
var buffer_: Buffer, maker_, taker_: Member, items: integer""",
    """items := [2..6]; buffer_ := new Buffer([0..3], [1..3]); maker_ := new Maker([0..3], buffer_, items);
taker_ := new Taker([0..3], buffer_, items); resume(taker_); resume(buffer_); resume(maker_)""",
    "writeln(taker_.report, maker_.report)",
)
_RELAYING = _Team(
    """unit Relay: process(node: integer; next: Relay; output made: integer);{
signal odd_(n: integer);
var seen: integer;
unit pass: function(a, b: Link; inout hops: integer): Link;
begin hops := hops + 1; a.v := a.v * [2..3] + hops; b.row(1) := b.row(1) + a.next.v; result := b;
if a.v mod [2..3] = 1 then raise odd_(a.v) fi;
if next =/= none then result := next.pass([a, b|b, a|a, a], hops) fi; result.v := result.v + seen end pass;
handlers when odd_: seen := seen + n; [return|return|wind] end handlers;}
begin made := node + 1; return; do accept pass od end Relay;
var relay_: Relay, ring, back: Link, hops, k: integer""",
    "for k := 1 to [1..4] do relay_ := new Relay(k, relay_, hops); resume(relay_) od",
    """ring := new Link([1..9], none); ring.next := [ring|new Link([1..9], ring)];
array ring.row dim (1:1); ring.next.row := ring.row;
for k := 1 to [1..3] do back := relay_.pass(ring, ring.next, hops);
writeln(hops, ring.v, back.v, back.next.v, back.row(1),
back.next.next = back, back.row = back.next.row) od""",
)
_SPLITTING = _Team(
    """unit Split: Member process(low, high: integer);{
var one, other: Member;}
begin if low = high then sum := low * [1..9] else
one := new Split(low, low, (low + high) div 2); other := new Split(high, (low + high) div 2 + 1, high);
resume(other); resume(one); sum := one.report * 2 + other.report fi end Split;
var split_: process""",
    "split_ := new Split([0..3], 1, [2..6])",
    # Not earlier, or the number of a process in a report would depend on the schedule.
    "resume(split_);\nwriteln(split_ qua Member.report, split_ is Split, split_ in Member, split_ is Member)",
)
_DOZING = _Team(
    """unit Dozer: Member process; var i: integer;
begin for i := 1 to 3 do sum := sum * 2 + i; if i = [1..3] then stop fi od end Dozer;
unit woken: function(p: process): boolean;
handlers when logerror: result := false; terminate end handlers;
begin resume(p); result := true end woken;
var dozer_: Dozer""",
    "dozer_ := new Dozer([0..3]); resume(dozer_)",
    "while not woken(dozer_) do od; writeln(dozer_.report)",
)
_TEAMS = _COUNTING, _LOCKING, _BUFFERING, _RELAYING, _SPLITTING, _DOZING

_STAGE = """unit Stage: process(node: integer);{
var heckles: integer, over: boolean;
unit heckle: procedure(l: Link); begin heckles := heckles + l.v + l.next.v end heckle;
unit bow: function: integer; begin over := true; result := heckles end bow;}
begin inner; enable heckle; while not over do accept bow od end Stage;
unit Heckler: Member process(s: Stage);
begin for sum := 1 to [3..12] do call s.heckle(new Link(sum, new Link(1, none))) od end Heckler;
var stage_: Stage, heckler_: Member"""

_LAST = """unit Last: process(node: integer);{
var zero: integer;
unit divide: procedure; begin zero := 1 div zero end divide;
unit keep: procedure(c: coroutine); end keep;
unit never: procedure; end never;
unit quit: procedure; begin call endrun end quit;
unit nothing: procedure; end nothing;}
begin return; accept divide, keep, quit, nothing end Last;
unit Idler: coroutine; begin return end Idler;
var last_: Last"""
_ENDINGS = (
    "last_ := new Last([0..3]); [kill(last_); writeln(last_ = none)|call last_.never|writeln(last_.zero)|"
    "resume(last_); [call last_.divide|call last_.keep(new Idler)|call last_.quit|resume(last_)|kill(last_)|"
    "call last_.nothing; call last_.never|last_ := copy(last_)|stop]]"
)


def generate(seed: int) -> str:
    draft = draft_of(seed)
    del draft.themes[2:]
    main = Scope(draft, "program", "generated")
    teams = draft.random.sample(_TEAMS, draft.number(1, 3))
    ending = draft.chance(0.3)
    units = [_COMMON, _STAGE, *[team.declarations for team in teams], *[_LAST] * ending]
    main.declarations += ["var fuel, laps, beat: integer", *[fill(main, each) for each in units]]
    body = ["beat := 1000", *[team.start for team in teams]]
    while draft.themes:
        body.append(_act(main))
    body += [team.join for team in draft.random.sample(teams, len(teams))]
    body += [*[_ENDINGS] * ending, "writeln(fuel, laps, beat)"]
    text = laid_out(text_of(main, fill(main, ";\n".join(body))))
    return text.replace("\n", f" (* from seed {seed} of processes *)\n", 1)


def _act(main: Scope) -> str:
    """An episode in a process: before its first `return`, after it, or in an alien call."""
    draft = main.draft
    actor = main.module("process", main.module("process", name="Stage"), draft.name("Actor"))
    opening = f"fuel := 25; laps := 120; {actor.declare('integer')} := [1..9]"
    cue, when = "", draft.number(0, 3)
    if when == 0:
        play = actor.module("procedure")
        finish(play, f"[|enable heckle; ]{episode(play)}")
        body, cue = f"return; accept {play.name}", f"call stage_ qua {actor.name}.{play.name}; "
    else:
        body = f"{episode(actor)}; return" if when == 1 else f"return; enable heckle;\n{episode(actor)}"
    finish(actor, f"{opening};\n{body}")
    return (
        f"stage_ := new {actor.name}([0..3]); heckler_ := new Heckler([0..3], stage_);\n"
        f"resume(heckler_); resume(stage_); {cue}writeln(heckler_.report + stage_.bow)"
    )
