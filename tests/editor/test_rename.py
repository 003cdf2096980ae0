"""A rename changes every use, or is refused with the name that would change its meaning."""

import pytest
from lsprotocol import types as lsp
from pygls.exceptions import JsonRpcException
from syntax.front_end import ROOT, text_of

PI1 = text_of(ROOT / "samples/pi1.ml")
ZOO = """program zoo;
  #include "strings"
  signal fed(portion: integer);
  var count: integer, pet: Animal, label: text;
  unit Animal: class;
    hidden age;
    var age, legs: integer;
    unit virtual speak: procedure; begin age := count end speak;
    unit virtual sleep: procedure; end;
  end Animal;
  unit Dog: Animal class;
    var tail: real;
    unit virtual Speak: procedure; begin tail := sqrt(legs) end SPEAK;
    unit virtual fetch: procedure; end;
  end Dog;
  unit Cat: Animal class; unit virtual speak: procedure; end; end;
  unit twice: function(n: integer): integer; begin result := 2 * n + count end;
  handlers when fed: count := portion end handlers;
begin
  pet := new Dog; (* pet *)
  call pet.speak;
  writeln(twice(pet qua Dog.legs), "pet", length(unpack(label)))
end zoo"""


@pytest.mark.parametrize(
    ("place", "old", "count"),
    [
        ("pet :=", "pet", 4),
        ("age;", "age", 3),
        ("Dog;", "dog", 4),
        ("SPEAK", "speak", 6),
        ("portion e", "portion", 2),
    ],
)
def test_every_use_changes(open_tab, place, old, count):
    tab = open_tab(ZOO, "zoo.log")
    text = tab.after(tab.rename(place, "Żubr_2"))
    assert (text.count("Żubr_2"), text.replace("Żubr_2", old).lower()) == (count, ZOO.lower())
    tab.type(text)
    assert all(each.severity.name == "Warning" for each in tab.receive().diagnostics)


@pytest.mark.parametrize(
    ("place", "word", "reason"),
    [
        ("count:", "n", "`n` at zoo.log:17 would then mean the parameter that is declared at zoo.log:17"),
        ("n: integer): int", "count", "`count` at zoo.log:17 would then mean the parameter"),
        ("tail:", "legs", "`legs` at zoo.log:13 would then mean the variable that is declared at zoo.log:12"),
        ("tail:", "sqrt", "`sqrt` at zoo.log:13 would then mean the variable"),
        ("twice:", "length", "`length` at zoo.log:22 would then mean the function"),
        ("Cat:", "text", "`text` at zoo.log:4 would then mean the class"),
        ("fetch", "sleep", "`sleep` at zoo.log:14 would then replace the procedure"),
        ("speak;", "fetch", "`Dog` has a `fetch` already, at zoo.log:14"),
        ("count:", "PET", "`zoo` has a `pet` already"),
        ("n: integer): int", "result", "`twice` has a `result` already"),
        ("count:", "While", "`While` is a keyword"),
        ("count:", "two words", "`two words` is no name"),
        ("count:", "", "is no name"),
        ("result", "r", "`result` has its name from the language"),
        ("length", "size", "`length` has its name from the library"),
        ("begin", "b", "there is no declared name here"),
    ],
)
def test_refusals(open_tab, place, word, reason):
    with pytest.raises(JsonRpcException) as refusal:
        open_tab(ZOO, "zoo.log").rename(place, word)
    assert reason in refusal.value.message


def test_hiding_is_allowed_where_no_use_is_caught(open_tab):
    tab = open_tab(ZOO, "zoo.log")
    assert tab.after(tab.rename("tail:", "count")) == ZOO.replace("tail", "count")
    assert tab.after(tab.rename("tail:", "TAIL")) == ZOO.replace("tail", "TAIL")


def test_capture_through_a_prefix_from_another_level(open_tab):
    tab = open_tab(PI1)
    with pytest.raises(JsonRpcException, match="would then mean"):
        tab.rename("x := 3", "y")
    assert tab.after(tab.rename("x := 3", "z")).count("z") == PI1.count("z") + 5
    request = lsp.PrepareRenameParams(tab.name, tab.at("x := 3"))
    assert tab.ask(lsp.TEXT_DOCUMENT_PREPARE_RENAME, request) == tab.range("x := 3")


def test_errors_stop_it_only_where_they_hide_the_name(open_tab):
    tab = open_tab(ZOO.replace("call pet.speak", "count := 1 +; call nobody.speak"), "zoo.log")
    assert tab.after(tab.rename("count:", "k")) == tab.text.replace("count", "k")
    with pytest.raises(JsonRpcException, match=r"an error hides what `speak` means at zoo\.log:21"):
        tab.rename("speak:", "bark")


def test_all_open_programs_that_include_the_declaration(open_tab):
    part = open_tab("unit f: function: real; begin result := 1 end f;", "part.inc")
    one = open_tab('program a; #include "part.inc" begin write(f) end', "a.log")
    other = open_tab('program b; #include "part.inc" begin block var g: real; begin g := f end end', "b.log")
    edit = part.rename("f:", "h")
    assert [each.after(edit).count("h") for each in (part, one, other)] == [2, 1, 1]
    assert one.rename("f)", "h") == edit
    with pytest.raises(JsonRpcException, match=r"`g` at b\.log:1"):
        one.rename("f)", "g")
