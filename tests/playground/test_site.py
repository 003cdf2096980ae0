"""The playground in Chromium. Its scenes are one test, so that they share one Pyodide, also under xdist."""

import base64
import json
import re
import zlib

from running import ROOT
from visiting import SITE, need_site, visit

import miniloglan

SCENES = []
scene = SCENES.append


def program(statements, declarations=""):
    return f"program p; {declarations}\nbegin {statements} end"


def link_to(**fields):
    return "#program=" + base64.urlsafe_b64encode(zlib.compress(json.dumps(fields).encode())).decode().rstrip(
        "="
    )


def loaded(sample):
    return miniloglan.loads((ROOT / "samples" / sample).read_text("utf-8"), sample)


def test_a_visit(subtests):
    with visit(viewport={"width": 1366, "height": 768}) as visitor:
        for each in SCENES:
            with subtests.test(each.__name__):
                each(visitor)
        assert any(address.endswith(".whl") for address in visitor.requests)  # the worker's are seen too
        own = visitor.address, "blob:", "data:"
        assert [address for address in visitor.requests if not address.startswith(own)] == []
        assert visitor.faults == []


@scene
def a_program_is_edited_and_run_by_keyboard(visitor):
    visitor[".cm-content"].press("Control+a")
    visitor.page.keyboard.type('M: block begin print("żółć", 6 * 7) end M (* print *)')
    visitor.page.keyboard.press("Control+Enter")
    visitor.sees("#ending", "The run has ended.")
    assert visitor["#printed"].text_content() == "żółć 42\n"
    assert visitor[".tok-keyword"].all_text_contents() == ["block", "begin", "print", "end"]
    for key in "Escape", "Tab":
        visitor.page.keyboard.press(key)
    visitor.expect(visitor["summary"]).to_be_focused()
    visitor["#output-tab"].press("End")
    visitor.page.keyboard.press("Enter")
    visitor.sees("#listing pre", "żółć")


@scene
def an_error_is_underlined_until_it_is_mended(visitor):
    visitor.writes(program('count := 0; writeln("😀😀", cuont)', "var count: integer;"))
    visitor.expect(visitor[".cm-lintRange-error"]).to_have_text("cuont")
    assert re.search(r"(?s)program\.log:2:.*did you mean `count`\?", visitor.runs()[1])
    visitor["#ending .place"].click()
    visitor.page.keyboard.press("Control+Shift+ArrowRight")
    visitor.page.keyboard.type("count")
    visitor.sees("#problems", "No errors")
    assert visitor.runs()[0] == "😀😀     0\n"


@scene
def a_fix_is_applied_and_a_warning_shown(visitor):
    visitor.writes(text := program('write("😀"); n = 1; if n == 1 then write(n) fi', "var n, idle: integer;"))
    visitor["#problems"].click()
    for count in "2 errors", "1 error":
        visitor.sees("#problems", count)
        visitor[".cm-panel-lint"].get_by_role("button", name="Fix").first.click()
    visitor.expect(visitor[".cm-line"]).to_have_text(
        text.replace("= 1;", ":= 1;").replace("==", "=").split("\n")
    )
    visitor.expect(visitor[".cm-lintRange-warning"]).to_have_text("idle")
    visitor.sees(".cm-panel-lint", "silences this")
    visitor["#problems"].click()


@scene
def a_pasted_program_brings_its_language_and_is_laid_out(visitor):
    visitor.writes(text := "PROGRAM p;\r\nBEGIN writeln(1) END", ".ml")
    visitor.expect(visitor["#language"]).to_have_value(".log")
    visitor["#format"].click()
    visitor.expect(visitor[".cm-line"]).to_have_text(miniloglan.reformat(text, "p.log").split("\n"))


@scene
def an_endless_loop_shows_its_output_and_is_stopped(visitor):
    visitor.writes(program('write("begun"); do od'))
    visitor["#run"].click()
    visitor.sees("#printed", "begun")
    visitor[".cm-content"].press("Control+End")
    visitor.page.keyboard.press("Backspace")
    visitor.sees("#problems", "1 error")
    visitor.sees("#state", "Running")
    workers = visitor.page.workers
    visitor["#stop"].click()
    visitor.sees("#ending", "Stopped.")
    visitor.waits()
    assert visitor.page.workers == workers  # nothing had to be loaded anew


@scene
def endless_output_is_cut_off(visitor):
    visitor.writes(program('do writeln("y") od'))
    printed, ending = visitor.runs()
    assert (printed.count("y\n"), "the output has passed 20,000 lines" in ending) == (20_000, True)


@scene
def input_is_given_or_typed(visitor):
    visitor.writes(program('while not eof do write("? "); readln(n); writeln(n * n:1) od', "var n: integer;"))
    visitor["#run"].click()
    visitor["#line"].fill("12")
    visitor["#line"].press("Enter")
    visitor.sees("#printed", "144")
    visitor["#end-input"].click()
    visitor.sees("#ending", "The run has ended.")
    visitor["summary"].click()
    visitor["#input"].fill("2\n3\n")
    assert visitor.runs()[0] == "? 4\n? 9\n"


@scene
def processes_and_the_library_run_as_at_home(visitor):
    for sample in "philosophers.log", "tutorial/13_library.log":
        visitor.picks(sample)
        assert visitor.runs()[0] == miniloglan.run(loaded(sample), engine="machine").text


@scene
def long_lists_are_freed_during_a_run_and_after_it(visitor):
    # A link that is never read would be optimized away.
    fill = "for i := 1 to 100000 do head := new Cell(head) od; if head.next =/= none then write(1) fi"
    declarations = "unit Cell: class(next: Cell); end Cell; var head: Cell, i: integer;"
    visitor.writes(program(f"{fill}; head := none; {fill}", declarations))
    assert visitor.runs() == ("     1     1", "The run has ended.")
    visitor.picks("pi3.ml")
    assert visitor.runs()[1].startswith("run-time error: the stack limit is reached\n")


@scene
def a_program_cannot_write_over_the_compiler(visitor):
    path = "/lib/python3.12/site-packages/miniloglan/explanation.py"
    statements = f'open(f, text, unpack("{path}")); call reset(f); write("read"); call rewrite(f)'
    visitor.writes(program(statements, "var f: file;"))
    printed, ending = visitor.runs()
    assert (printed, "Permission denied" in ending) == ("read", True)


@scene
def the_scopings_of_pi1_part(visitor):
    visitor.picks("pi1.ml")
    visitor.opens("Scopings")
    rows = [row.locator("td").all_text_contents()[1:] for row in visitor["#scopings tr"].all()[1:]]
    outcomes = miniloglan.compare(loaded("pi1.ml")).scopings.values()
    assert list(zip(*rows, strict=True)) == [tuple(each.text.splitlines()) for each in outcomes]
    visitor.sees("#scopings .answer", "static parts from quasi-static")


@scene
def the_stepper_comes_to_where_they_part(visitor):
    visitor.picks("pi1.ml")
    visitor.opens("Stepper")
    stepper = visitor.page.frame_locator("iframe")
    visitor.expect(stepper.locator("#position")).to_have_text("Before step 1 of 19")
    visitor["#stepping"].select_option("compare")
    visitor.expect(stepper.locator("#story")).to_contain_text("The scopings part at step 14")
    stepper.locator("#back").click()
    visitor.expect(stepper.locator("#position")).to_contain_text("Before step 13")
    stepper.locator("#forward").click()
    visitor.expect(stepper.locator("#part")).to_be_disabled()
    visitor.expect(stepper.locator(".line.current")).to_contain_text("x := y")


@scene
def the_stepper_has_arguments_and_enters_the_library_if_asked(visitor):
    visitor.writes(program("call write_text(argument(1))", '#include "system"'))
    visitor["summary"].click()
    visitor["#arguments"].fill("'two words'")
    visitor.opens("Stepper")
    visitor["#stepping"].select_option("static")
    stepper = visitor.page.frame_locator("iframe")
    visitor.expect(stepper.locator("#position")).to_have_text("Before step 1 of 1")
    stepper.locator("#last").click()
    visitor.expect(stepper.locator(".output")).to_have_text("two words")
    visitor["#stepper-library"].check()
    visitor.expect(stepper.locator("#file")).to_contain_text("library/system.inc")


@scene
def a_diagram_opens(visitor):
    visitor.picks("pi1.ml")
    visitor.opens("Diagrams")
    visitor.expect(visitor["#diagram img"]).not_to_have_js_property("naturalWidth", 0)
    visitor["#kind"].select_option("stack")
    visitor.waits()
    with visitor.page.expect_download() as saving:
        visitor.page.get_by_text("Save as SVG").click()
    assert saving.value.suggested_filename == "pi1-stack.svg"
    assert "DLS" in saving.value.path().read_text("utf-8")


@scene
def a_game_is_played(visitor):
    grey, yellow, red = [97, 97, 97], [255, 255, 0], [255, 0, 0]

    def comes(x, y, colour):
        pixel = f"canvas.getContext('2d').getImageData({x}, {y}, 1, 1).data.slice(0, 3)"
        visitor.page.wait_for_function(f"() => {pixel}.join() === {colour}.join()")

    visitor.picks("lights.log")
    visitor["#run"].click()
    comes(285, 205, red)
    visitor.page.keyboard.press("ArrowLeft")
    comes(213, 205, red)
    was_lit, box = visitor.pixel(176, 96) == yellow, visitor["#canvas"].bounding_box()
    visitor["#canvas"].click(position={"x": 176 * box["width"] / 640, "y": 96 * box["height"] / 480})
    comes(176, 96, grey if was_lit else yellow)
    visitor["#keys"].get_by_text("Esc").click()
    visitor.sees("#ending", "The run has ended.")


@scene
def a_link_carries_the_program_as_text_and_runs_nothing(visitor):
    markup = "</script><img src=x onerror=alert(1)>&amp;"
    text = f'(* {markup} *) M: block var n: integer; begin read(n); print("{markup}", n) end M'
    visitor.writes(text, ".ml")
    visitor["summary"].click()
    visitor["#input"].fill("7")
    visitor["#share"].click()
    link = visitor["#message input"].input_value()
    visitor.picks("bank.log")
    visitor.opens("Listing")
    visitor.follows(link)
    visitor.expect(visitor[".cm-content"]).to_have_text(text)
    visitor.sees("#problems", "No errors")
    assert (visitor["#printed"].text_content(), visitor["#ending"].text_content()[:9]) == ("", "Press Run")
    assert visitor.runs()[0] == f"{markup} 7\n"
    for tab in "Scopings", "Listing":
        visitor.opens(tab)
        visitor.sees(f"#{tab.lower()} .answer", markup)
    assert visitor["img[src=x]"].count() == 0


@scene
def a_bad_link_is_told_and_leaves_the_text(visitor):
    visitor.picks("pi2.ml")
    for link, complaint in (
        (link_to(name="p.log", text="x" * 99)[:-9], "damaged"),
        ("#sample=constructor", "There is no sample"),
        (link_to(name="../p.log", text=""), "damaged"),
        ("#sample=<b>", "There is no sample “<b>”"),
        (link_to(name="p.log", text=" " * (5 << 20)), "too large"),
    ):
        visitor.follows(link)
        visitor.sees("#message", complaint)
    visitor.sees(".cm-content", "Program pi2")


@scene
def a_phone_shows_all_without_scrolling_sideways(visitor):
    visitor.page.set_viewport_size({"width": 360, "height": 700})
    visitor.picks("turtles.log")
    visitor.runs()
    for each in visitor["#actions > *, [role=tab], #canvas, #widen"].all():
        visitor.expect(each).to_be_in_viewport(ratio=0.99)


@scene
def the_tutorial_opens_its_programs(visitor):
    page = visitor.page.context.new_page()
    page.goto(visitor["nav a"].first.evaluate("(link) => link.href"))
    links = page.get_by_role("link", name="Open in the playground").evaluate_all(
        "(all) => all.map((a) => a.href)"
    )
    page.close()
    programs = re.findall(r"(?ms)^```loglan\n(.*?)^```", (ROOT / "docs/tutorial.md").read_text("utf-8"))
    assert len(links) == len(programs) > 0
    visitor.follows(links[0].replace("index.html", ""))
    visitor.sees(".cm-content", programs[0].splitlines()[0])
    assert visitor.runs()[0] == miniloglan.run(miniloglan.loads(programs[0], "p.log"), engine="machine").text


@scene
def a_reload_keeps_the_draft_and_an_older_browser_can_stop_too(visitor):
    def without_suspension(route):
        script = route.fetch()
        route.fulfill(response=script, body="delete WebAssembly.Suspending;" + script.text())

    visitor.writes(program('if eof then writeln("begun") fi; do od'))
    visitor.page.context.route("**/worker.js", without_suspension)
    visitor.page.reload()
    visitor["#run"].click()
    visitor.sees("#printed", "begun")
    visitor["#stop"].click()
    visitor.sees("#ending", "Stopped.")
    visitor.sees("#state", "Loading")


def test_the_links_of_the_manual_stay_within_the_site():
    need_site()
    for page in (SITE / "manual").iterdir():
        text = page.read_text("utf-8") if page.is_file() else ""
        for path in re.findall(r'(?:href|src)="(?!https?:|data:)([^"#]+)', text):
            assert (page.parent / path).is_file(), (page.name, path)


def test_each_program_of_the_manual_opens_as_it_is_written():
    need_site()
    for page in (ROOT / "docs").glob("*.md"):
        blocks = re.findall(r"(?ms)^```(\w*)\n(.*?)^```", page.read_text("utf-8"))
        whole = re.compile(r"\s*(\(\*.*?\*\)\s*)*(program \w|\w+: block\s)", re.DOTALL)
        written = [text for language, text in blocks if language in ("", "loglan") and whole.match(text)]
        html = (SITE / f"manual/{page.stem}.html").read_text("utf-8")
        opened = [
            (ROOT / "samples" / value).read_text("utf-8")
            if key == "sample"
            else json.loads(zlib.decompress(base64.urlsafe_b64decode(f"{value}==")))["text"]
            for key, value in re.findall(r'#(\w+)=([^"]+)">Open in the playground', html)
        ]
        assert opened == written, page.name
