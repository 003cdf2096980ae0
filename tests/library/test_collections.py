"""The collections against Python's `list`, `deque`, `heapq`, `dict` and `sorted`."""

import heapq
import random
from collections import deque

import pytest
from library_runs import branches, including, lines_of

import miniloglan

DECLARATIONS = """var v: Vector, q: Queue, h: PriorityQueue, m: Map, operation, a, b, i, which: integer,
    maps: arrayof Map, whole: arrayof integer, fractions: arrayof real;
  unit box: function(n: integer): IntegerBox; begin result := new IntegerBox(n) end box;
  unit show: procedure(item: IntegerBox); begin if item =/= none then write(item.value) fi end show;
  unit less: function(one, other: IntegerBox): boolean; begin result := one.value < other.value end less;
  unit by_tens: function(one, other: IntegerBox): boolean;
  begin result := one.value div 10 < other.value div 10 end by_tens;
  unit greater: function(one, other: integer): boolean; begin result := one > other end greater;
  unit smaller: function(one, other: real): boolean; begin result := one < other end smaller;
  unit poor_hash: function(key: IntegerBox): integer; begin result := key.value mod 3 end poor_hash;
  unit alike: function(one, other: IntegerBox): boolean; begin result := one.value = other.value end alike;
  unit list: procedure(items: Collection);
  begin pref each_item(IntegerBox, items) block begin call show(item) end end list;
  unit with_each_map: class;
  begin
    for which := 1 to 2 do m := maps(which); inner od
  end with_each_map;"""
EACH_MAP = "pref with_each_map block begin {} end"
OPERATIONS = {
    "push": "call v.push(box(a)); call q.push(box(a)); call h.push(box(a))",
    "pop": "call show(v.last); call show(v.pop); call show(q.first); call show(q.pop); call show(h.pop)",
    "insert": "call v.insert(b, box(a)); call show(v.at(b + 1)); call v.remove(v.size + 1 - b)",
    "set": "call v.set(b, box(a))",
    "sort": """call v.sort_by(by_tens);
        array whole dim (-1:v.size - 2); array fractions dim (1:v.size);
        for i := 1 to v.size do whole(i - 2), fractions(i) := q.at(i) qua IntegerBox.value od;
        call sort_integers(whole, greater); call sort_reals(fractions, smaller);
        for i := 1 to v.size do write(whole(i - 2), round(fractions(i))) od""",
    "list": "call list(v); call list(q); write(h.size)",
    "put": EACH_MAP.format("call m.set(box(a), box(b))") + "; call maps(3).set(integer_text(a), box(b))",
    "get": EACH_MAP.format("call show(m.at(box(a))); write(m.has(box(a)))")
    + "; call show(maps(3).at(integer_text(a)))",
    "remove": EACH_MAP.format("call m.remove(box(a))") + "; call maps(3).remove(integer_text(a))",
    "walk": EACH_MAP.format(
        """pref each_entry(IntegerBox, IntegerBox, m) block
        begin call show(key); call show(value);
        if key qua IntegerBox.value = a then call m.remove(key) fi end"""
    )
    + "; call maps(3).remove(integer_text(a)); write(maps(3).size)",
    "clear": "call v.clear; call q.clear; call h.clear; for i := 1 to 3 do call maps(i).clear od",
}
DRIVER = f"""v := new Vector(IntegerBox); q := new Queue(IntegerBox);
  h := new PriorityQueue(IntegerBox, less);
  array maps dim (1:3);
  maps(1) := integer_map(IntegerBox); maps(3) := text_map(IntegerBox);
  maps(2) := new Map(IntegerBox, IntegerBox, poor_hash, alike);
  while not eof do
    readln(operation, a, b);
    case operation {branches(OPERATIONS.values())} esac;
    writeln
  od"""
WEIGHTS = 30, 22, 5, 5, 2, 3, 30, 15, 20, 3, 0.1


def modelled(operation, a, b, vector, queue, heap, table):
    """What the operation writes."""
    match operation:
        case "push":
            vector.append(a), queue.append(a), heapq.heappush(heap, a)
        case "pop":
            return [vector[-1], vector.pop(), queue[0], queue.popleft(), heapq.heappop(heap)]
        case "insert":
            vector.insert(b - 1, a)
            return [vector[b], vector.pop(-b)][:1]
        case "set":
            vector[b - 1] = a
        case "sort":
            vector.sort(key=lambda number: number // 10)
            return [each for pair in zip(sorted(queue)[::-1], sorted(queue), strict=True) for each in pair]
        case "list":
            return [*vector, *queue, len(heap)]
        case "put":
            table[a] = b
        case "get":
            return [table[a], "true", table[a], "true", table[a]] if a in table else ["false", "false"]
        case "remove":
            table.pop(a, None)
        case "walk":
            entries = [each for entry in table.items() for each in entry]
            table.pop(a, None)
            return [*entries, *entries, len(table)]
        case "clear":
            vector.clear(), queue.clear(), heap.clear(), table.clear()
    return []


@pytest.mark.parametrize(("way", "count"), [("reference", 150), ("machine", 1500), ("native", 5000)])
def test_collections_are_as_in_python(way, count):
    chance, models, commands, expected = random.Random(count), ([], deque(), [], {}), "", []
    for number in chance.choices(range(len(OPERATIONS)), WEIGHTS, k=count):
        size = len(models[0])
        number = 0 if not size and 0 < number < 5 else number
        a, b = chance.randrange(count // 15), chance.randint(1, max(size, 1))
        commands += f"{number} {a} {b}\n"
        written = modelled(list(OPERATIONS)[number], a, b, *models)
        expected.append("".join(each if isinstance(each, str) else f"{each:6}" for each in written))
    assert lines_of(including("collections", DRIVER, DECLARATIONS), way, commands) == expected


def test_a_walk_can_be_left():
    statements = """v := new Vector(IntegerBox); for i := 1 to 5 do call v.push(box(10 * i)) od;
        pref each_item(IntegerBox, v) block
        begin if item_number = 2 then exit fi; if item_number = 4 then return fi; call show(item) end;
        writeln"""
    assert lines_of(including("collections", statements, DECLARATIONS), "machine") == ["    10    30"]


def test_a_walk_leaves_the_program_its_own_names():
    statements = """items := new Vector(IntegerBox); entries := text_map(IntegerBox);
        row := new Vector(IntegerBox); call row.push(none);
        table := text_map(IntegerBox); call table.set(none, none);
        pref each_item(IntegerBox, row) block begin t := 1; writeln(t, items.size) end;
        pref each_entry(arrayof char, IntegerBox, table) block
        begin k, v := 2; writeln(k, v, entries.size) end"""
    declarations = "var items, row: Vector, entries, table: Map, t, k, v: integer;"
    lines = lines_of(including("collections", statements, declarations), "machine")
    assert [line.split() for line in lines] == [["1", "0"], ["2", "2", "0"]]


@pytest.mark.parametrize("prefix", ["Vector", "Queue", "PriorityQueue"])
def test_a_subclass_cannot_set_the_insides_by_mistake(prefix):
    with pytest.raises(miniloglan.Refused, match="hidden"):
        including("collections", "", f"var used: integer; unit Own: {prefix} class; begin used := 9 end;")
