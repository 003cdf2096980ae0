import pytest
from dap_client import Editor
from running import ROOT


@pytest.fixture
def editor(tmp_path):
    yield (made := Editor(tmp_path))
    made.close()


def test_names_follow_static_scope_through_a_prefix_from_another_level(editor):
    placed = editor.launch(ROOT / "samples/pi1.ml", 14, 25, 99)
    assert [each.get("line") for each in placed] == [15, 25, None]
    assert [each["verified"] for each in placed] == [True, True, False]
    assert editor.stopped("breakpoint") == ("B", 15)
    assert editor.go("continue", "breakpoint") == ("B (prefix of C)", 15)
    assert editor.stop["hitBreakpointIds"] == [placed[0]["id"]]
    assert [each["name"] for each in editor.frames] == ["B (prefix of C)", "3", "1", "M"]
    assert editor.scopes() == [
        ("B in C, level 3", {}),
        ("1, level 2", {"y": "2.0"}),
        ("A in 1, level 2", {"x": "2.0"}),
        ("M, level 1", {"x": "0.0"}),
    ]
    assert [editor.value(each) for each in ("x", "y", "X + y * 2")] == ["2.0", "2.0", "6.0"]
    assert [editor.value("x", frame) for frame in range(4)] == ["2.0", "3.0", "2.0", "0.0"]
    assert editor.go("continue", "breakpoint") == ("C", 25)
    assert [editor.value(each) for each in "xy"] == ["3.0", "4.0"]
    assert [name for name, _ in editor.scopes()][1:3] == ["3, level 3", "A in 3, level 3"]
    assert editor.output() == "2.0\n2.0\n"
    assert (editor.finish(), editor.output()) == (0, "2.0\n2.0\n3.0\n")


STEPS = """M: block
  var i, s: integer;
  add: proc(n: integer; output total: integer);
  begin
    total := total + n;
    total := total + 0
  end add;
  fact: function(n: integer): integer;
  begin
    if n < 2 then result := 1 else
      result := n * fact(n - 1)
    fi
  end fact;
begin
  s := 1; s := 2;
  call add(5, s);
  for i := 1 to 2 do
    call add(i, s)
  od;
  block var t: integer; begin
    t := fact(4)
  end;
  print(s)
end M
"""


def test_steps_go_by_lines_in_over_and_out(editor):
    editor.launch(editor.save("p.ml", STEPS), stopOnEntry=True)
    assert editor.stopped("entry") == ("M", 15)
    assert [editor.go("next"), editor.go("stepIn"), editor.go("next")] == [("M", 16), ("add", 5), ("add", 6)]
    assert editor.scopes()[0] == ("add, level 2", {"n": "5", "total": "7"})
    assert editor.value("total") == editor.value("s") == "7"
    assert editor.go("stepOut") == ("M", 16)
    assert [editor.go("next")[1] for _ in range(7)] == [17, 18, 17, 18, 17, 20, 21]
    assert [editor.go("stepIn")[1] for _ in range(4)] == [10, 11, 10, 11]
    assert (editor.go("stepOut"), editor.value("n")) == (("fact", 11), "4")
    assert editor.scopes()[0][1]["(result of fact)"] == "6"
    assert editor.go("next") == ("M", 23)
    editor.ask("next", threadId=1)
    assert (editor.exit_status(), editor.output()) == (0, "10\n")


def test_conditions_counts_and_messages_also_in_an_included_file(editor):
    part = editor.save(
        "żółw.inc", "unit f: function(k: integer): integer;\nbegin\n\n  result := k * k\nend f;\n"
    )
    text = """program p; #include "żółw.inc"
    var i, s: integer;
    begin
      for i := 1 to 5 do s := s + f(i) od;
      for i := 1 to 3 do s := s + 1; s := s + 1 od;
      writeln(s)
    end"""
    wishes = [{"line": 4, "condition": each} for each in ("i = 4 and s > 0", "j = 1", "i + 1", "i =")]
    placed = editor.launch(editor.save("p.log", text), *wishes, stopOnEntry=True)
    assert [each["verified"] for each in placed] == [True, False, False, False]
    assert "`j` is not declared" in placed[1]["message"] and "boolean" in placed[2]["message"]
    editor.stopped("entry")
    logged, counted = {"line": 1, "logMessage": "k is {k}, {1 div (k - 2)}"}, {"line": 4, "hitCondition": "2"}
    assert [each["line"] for each in editor.set_breakpoints(logged, counted, path=part)] == [4, 4]
    assert (editor.go("continue", "breakpoint"), editor.value("k")) == (("f", 4), "2")
    assert editor.frames[0]["source"]["path"] == part
    assert editor.output("console") == "k is 1, -1\nk is 2, <DIVISION BY ZERO: division by zero>\n"
    assert (editor.go("continue", "breakpoint"), editor.value("s")) == (("p", 4), "14")
    editor.set_breakpoints(5)
    for wanted in "55", "57", "59":  # once in each round
        assert (editor.go("continue", "breakpoint"), editor.value("s")) == (("p", 5), wanted)
    assert editor.finish() == 0


OBJECTS = """program p;
  const limit = 3;
  unit shape: class(size: integer); close secret; var secret, tag: char; end shape;
  unit disc: shape class; var tag: real, next: shape; begin secret := 'x'; tag := 0.1 end disc;
  unit twice: function(n: integer): integer; begin result := 2 * n end twice;
  unit apply: procedure(type T; function f(n: integer): integer; item: T);
  begin
    table(f(501)) := 1
  end apply;
  var s, gone: shape, table: arrayof integer, grid: arrayof arrayof real, name: arrayof char, i: integer;
begin
  s := new disc(7); s qua disc.next := s; gone := new shape(1); kill(gone);
  array table dim (-5:1000); for i := -5 to 1000 do table(i) := i * i od;
  array grid dim (1:2); array grid(2) dim (0:1); name := unpack("Ala");
  call apply(shape, twice, s)
end"""


def test_an_error_stops_with_objects_and_arrays_that_open(editor):
    editor.launch(editor.save("p.log", OBJECTS))
    assert editor.stopped("exception") == ("apply", 8)
    info = editor.ask("exceptionInfo", threadId=1)
    assert info["description"] == "ARRAY INDEX ERROR: index 1002 is outside -5:1000"
    assert info["details"]["stackTrace"] == editor.output("stderr")
    (_, own), (_, outer) = editor.scopes()
    assert (own["T"], own["f"], editor.value("f")) == ("shape", "function twice", "function twice")
    assert outer["gone"] == "none" and outer["name"] == 'array(1:3) "Ala"'
    parts = editor.opened(editor.evaluated("s"))
    assert list(parts) == ["tag", "next", "size", "secret", "tag (shape)"]
    assert [parts[name]["value"] for name in ("tag", "size", "secret")] == ["0.1", "7", "'x'"]
    rows = editor.opened(editor.evaluated("grid"))
    for each in *parts.values(), *editor.opened(parts["next"]).values(), *editor.opened(rows["(2)"]).values():
        assert editor.value(each["evaluateName"]) == each["value"]
    assert (table := editor.evaluated("table"))["indexedVariables"] == 1006
    assert editor.values(table, filter="indexed", start=1004, count=100) == {
        "(999)": "998001",
        "(1000)": "1000000",
    }
    assert editor.values(table, filter="named") == {}
    for expression, wanted in {
        "table(limit) + upper(table)": "1009",
        "s is disc and gone = none orif 1 div 0 = 1": "true",
        "2147483647 + 1": "-2147483648",
        "sqrt(s.size + 2)": "3.0",
        '"a"': '"a"',
    }.items():
        assert editor.value(expression) == wanted
    for expression, reason in {
        "gone.size": "the reference is none",
        "table(2000)": "index 2000 is outside",
        "twice(1)": "could change the run",
        "new shape(1)": "could change the run",
        "random": "could change the run",
        "size": "is not declared",
        "s.next": "qua disc",
        "i := 1": "no expression",
        "": "no expression",
        "(" * 1500: "",
        '"{': "",
    }.items():
        assert reason in editor.cannot_evaluate(expression)
    assert editor.finish() == 1


COROUTINES = """program p;
  unit counter: coroutine(from: integer);
    unit give: procedure; begin
      detach
    end give;
  begin
    return;
    call give;
    from := from + 1
  end counter;
  var a, b: counter;
begin
  a := new counter(10); b := new counter(20); b := new counter(30);
  attach(a);
  attach(b);
  attach(a);
  writeln(a.from)
end"""


def test_coroutines_are_threads(editor):
    editor.launch(editor.save("p.log", COROUTINES), 14)
    editor.stopped("breakpoint")
    assert editor.go("next") == ("p", 15)
    assert editor.threads() == {"main program": 1, "coroutine counter#2": 2, "coroutine counter#4": 4}
    assert (editor.stack(2), editor.stack(4)) == ([("give", 4), ("counter", 8)], [("counter", 7)])
    assert (editor.go("stepIn"), editor.thread, editor.value("from")) == (("counter", 8), 4, "30")
    assert editor.stack(1) == [("p", 15)]
    editor.thread = 2
    assert (editor.go("next"), editor.thread, editor.value("from")) == (("counter", 9), 2, "10")
    assert (editor.go("next"), editor.thread) == (("p", 17), 1)
    assert list(editor.threads().values()) == [1, 4]
    assert [editor.event("thread")["reason"] for _ in range(3)] == ["started", "started", "exited"]


PROCESSES = """program p;
  var private: integer;
  unit server: process(node, id: integer);
    unit ask: function: integer; begin
      result := id + private
    end ask;
  begin
    private := 100 * id; return;
    accept ask;
    stop
  end server;
  var one, two: server;
begin
  one := new server(0, 1); two := new server(0, 2); resume(one); resume(two);
  private := two.ask;
  private := two.ask
end"""


def test_processes_are_threads_with_their_own_memory_also_in_a_deadlock(editor):
    editor.launch(editor.save("p.log", PROCESSES), 15)
    editor.stopped("breakpoint")
    assert editor.value("two.id") == "2"
    while (place := editor.go("stepIn"))[0] != "ask":
        assert editor.value("id") == "2"
    threads = editor.threads()
    assert list(threads) == ["main program", "process server#1", "process server#2"]
    assert (place, editor.thread, editor.value("private")) == (("ask", 5), threads["process server#2"], "200")
    assert editor.go("continue", "exception")
    assert "deadlock" in editor.stop["text"]
    stacks = [editor.stack(each) for each in threads.values()]
    assert stacks == [[("p", 16)], [("server", 9)], [("server", 10)]]
    editor.frames = editor.ask("stackTrace", threadId=1)["stackFrames"]
    assert editor.value("private") == "202"


def test_the_console_gives_input_and_a_run_can_be_paused_and_ended(editor):
    text = 'program p; var n: integer;\nbegin write("n? ");\nread(n);\nwriteln(n * 2);\ndo od end'
    editor.launch(editor.save("p.log", text))
    while "type each line" not in editor.output("console"):
        editor.event("output")
    assert editor.output() == "n? "
    assert editor.refused("stackTrace", threadId=1) == "notStopped"
    editor.ask("pause", threadId=1)
    assert editor.stopped("pause") == ("p", 3)
    editor.ask("continue", threadId=1)
    editor.ask("evaluate", expression="21", context="repl")
    while not editor.output().endswith("42\n"):
        editor.event("output")
    editor.ask("pause", threadId=1)
    assert editor.stopped("pause") == ("p", 5)
    stale = editor.frames[0]["id"]
    editor.ask("continue", threadId=1)
    editor.ask("pause", threadId=1)
    editor.stopped("pause")
    assert "no frame" in editor.refused("scopes", frameId=stale)
    editor.ask("continue", threadId=1)
    editor.ask("terminate")
    assert editor.exit_status() == 143
    editor.ask("disconnect")
    assert editor.process.wait() == 0


def test_a_pause_waits_for_a_short_call_of_the_library(editor):
    text = """program p; #include "strings" var t: arrayof char;
    begin array t dim (1:500); writeln(0);
      do t := upper_case(t) od
    end"""
    editor.launch(editor.save("p.log", text))
    editor.event("output")
    for _ in range(3):
        editor.ask("pause", threadId=1)
        assert editor.stopped("pause") == ("p", 3)
        editor.ask("continue", threadId=1)


def test_a_pause_stops_a_long_call_of_the_library(editor):
    text = """program p; #include "strings" var t: arrayof char;
    begin array t dim (1:5000000); writeln(0);
      t := upper_case(t)
    end"""
    editor.launch(editor.save("p.log", text))
    editor.event("output")
    editor.ask("pause", threadId=1)
    editor.stopped("pause")
    assert len(editor.frames) > 1 and editor.frames[-1]["line"] == 3


ARGUMENTS = """program p; #include "system"
  var n: integer, f: file;
begin
  read(n); open(f, text, unpack("made.txt")); call rewrite(f); writeln(f, n);
  writeln(argument_count + n);
  do od
end"""


@pytest.mark.parametrize("plainly", [False, True])
def test_a_launch_takes_a_folder_arguments_and_input(editor, plainly):
    (folder := editor.folder / "work").mkdir()
    editor.save("work/p.log", ARGUMENTS.replace("do od", 'call quit(7, unpack("bye"))'))
    editor.save("work/data", "\ufeff40\r\n")
    editor.launch(
        "p.log", cwd=str(folder), args=["a", "--b"], inputFile="data", noDebug=plainly, stopOnEntry=True
    )
    if not plainly:
        assert [editor.stopped("entry"), editor.go("stepIn"), editor.go("stepIn")] == [
            ("p", 4),
            ("p", 5),
            ("p", 6),
        ]
        editor.ask("continue", threadId=1)
    assert (editor.exit_status(), editor.output().split()) == (7, ["42"])
    assert "bye" in editor.output("stderr") and (folder / "made.txt").read_text().split() == ["40"]


def test_disconnecting_ends_a_run(editor):
    editor.launch(editor.save("p.ml", "block begin print(1); while true do od end"))
    assert editor.event("output")["output"] == "1\n"
    editor.ask("disconnect")
    assert editor.process.wait() == 0


def test_the_order_of_requests_the_clients_counting_and_bad_messages(editor):
    editor.path = (editor.folder / "a b.ml").as_uri()
    path = editor.save("a b.ml", 'block begin\n(* 😀 *) print("é")\nend')
    assert "initialize" in editor.refused("threads")
    editor.ask("initialize", adapterID="loglan", linesStartAt1=False, columnsStartAt1=False, pathFormat="uri")
    assert editor.event("initialized") and editor.heard[-2]["command"] == "initialize"
    editor.write(b"litter\r\n\r\nContent-Length: 3\r\nContent-Type: x\r\n\r\n{\xff[")
    for message in [], {"seq": "x"}, {"type": "response", "seq": 1}:
        editor.send(message)
    assert "no request `nonsense`" in editor.refused("nonsense")
    assert not editor.request("launch", [1])["success"]
    for wrong, reason in [
        ({}, "`program` is missing"),
        ({"program": 3}, "has to be a string"),
        ({"program": "absent.ml"}, "absent.ml"),
        ({"program": editor.save("bad.ml", "block begin x := 1 end")}, "bad.ml:1:13: `x` is not declared"),
        ({"program": path, "cwd": "nowhere"}, "nowhere"),
        ({"program": path, "args": [1]}, "list of strings"),
        ({"program": path, "bits": 7}, "bits"),
        ({"program": path, "encoding": "klingon"}, "klingon"),
    ]:
        assert reason in editor.refused("launch", **wrong)
    assert "`line` is missing" in editor.refused("setBreakpoints", source={"path": path}, breakpoints=[{}])
    [early] = editor.set_breakpoints(0)
    assert (early["verified"], early["line"]) == (True, 1)
    editor.ask("configurationDone")
    editor.ask("launch", program=editor.path)
    assert editor.stopped("breakpoint") == ("block@1:1", 1)
    assert (editor.frames[0]["column"], editor.frames[0]["source"]["path"]) == (9, editor.path)
    assert "no thread 5" in editor.refused("next", threadId=5)
    assert "no variables" in editor.refused("variables", variablesReference=10**6)
    assert "not stopped at an error" in editor.refused("exceptionInfo", threadId=1)
    assert (editor.finish(), editor.output()) == (0, "é\n")
