"""The page of `loglan view`, in headless Chromium."""

import pytest
from browsers import chromium
from pictures import measured, sample
from running import full, mini

import miniloglan
from miniloglan import view
from miniloglan.diagrams.streams import OUTPUT_KEPT

TROUBLES = "pageerror", "console", "request"
PANELS = "#source", ".display", ".stack", ".events", ".output-panel", ".code"


@pytest.fixture(scope="module")
def tab():
    with chromium() as browser:
        yield browser.new_page(offline=True)


@pytest.fixture
def show(tab, tmp_path):
    """Opens a page from a file, offline. It must raise no error, and ask for nothing else."""
    troubles, file = [], tmp_path / "page.html"

    def note(trouble):
        if not getattr(trouble, "url", "").startswith((file.as_uri(), "about:")):
            troubles.append(trouble)

    def opened(html, step=1, width=1366):
        file.write_text(html, encoding="utf-8")
        tab.goto("about:blank")  # or else only the step would change
        tab.mouse.move(0, 0)
        tab.set_viewport_size({"width": width, "height": 768})
        tab.goto(f"{file.as_uri()}#{step}")
        tab.wait_for_selector(".record")
        return tab

    for event in TROUBLES:
        tab.on(event, note)
    yield opened
    for event in TROUBLES:
        tab.remove_listener(event, note)
    assert troubles == []


def texts(page, selector):
    return page.eval_on_selector_all(selector, "all => all.map(each => each.textContent)")


def state(page):
    return page.evaluate(
        """() => {
          const texts = (query) => [...document.querySelectorAll(query)].map((each) => each.textContent);
          return {
            line: Number(document.querySelector("#source .current")?.dataset.line ?? 0),
            stack: texts(".stack .record:not(.idle) .heading b"),
            display: texts(".display .chip"),
            values: texts(".value"),
            events: texts(".events li"),
            output: texts(".output")[0],
            code: texts(".code .current").map((line) => line.trim()),
          };
        }"""
    )


def meaning(page, selector):
    page.hover(selector)
    return dict(zip(texts(page, "#meaning dt"), texts(page, "#meaning dd"), strict=True))


def test_pi1_steps_to_its_end_and_back(show):
    page = show(view(sample("pi1.ml")))
    forward = [state(page)]
    for _ in range(19):
        page.keyboard.press("ArrowRight")
        forward.append(state(page))
    assert texts(page, "#position") == ["Ended after 19 steps"]
    assert page.is_disabled("#forward")
    assert list(dict.fromkeys(each["output"] for each in forward)) == [
        "",
        "2.0\n",
        "2.0\n2.0\n",
        "2.0\n2.0\n3.0\n",
    ]

    inside_c = [each for each in forward if each["stack"][-1:] == ["C#5"]]
    assert [each["line"] for each in inside_c] == [15, 15, 16, 25, 25, 26]
    assert all(each["display"] == ["M#1", "1#2", "C#5", "3#4"] for each in inside_c)
    assert inside_c[3]["code"] == ["M[D[4]+6] := M[D[4]+5]  (* 3.y, A.x *)"]
    assert [each["values"][-1] for each in inside_c[3:5]] == ["y = 4.0", "y = 3.0"]
    assert "DLSP(3#4, 3) walks 3#4 → 1#2" in inside_c[0]["events"]

    for expected in reversed(forward[:-1]):
        page.keyboard.press("ArrowLeft")
        assert state(page) == expected
    assert page.is_disabled("#back")


def test_slider_buttons_and_line_numbers_move_too(show):
    page = show(view(sample("pi1.ml")))
    page.fill("#slider", "4")
    assert state(page)["line"] == 20
    page.click("#over")
    assert state(page)["line"] == 21
    page.click("#walk")
    assert state(page)["stack"][-1] == "3#4"
    page.click('[data-line="25"]', position={"x": 20, "y": 8})
    assert texts(page, "#position") == ["Before step 17 of 19"]
    page.wait_for_url("**/*#17")


def test_pointing_at_a_name_tells_what_it_means(show):
    page = show(view(sample("pi1.ml")), step=17)
    x_in_b, x_in_c = '[data-line="15"] .name >> nth=0', '[data-line="25"] .name >> nth=1'
    assert meaning(page, x_in_c) == {
        "declaration": "in class A, line 5",
        "minmod": "block 3, on level 3, through its prefix A",
        "register": "D[4]",
        "record": "3#4",
        "value": "3.0",
    }
    assert texts(page, ".record.pointed > :first-child > b") == ["3#4"]
    assert texts(page, '[data-line="5"] .pointed') == ["x"]
    assert meaning(page, x_in_b).items() >= {"register": "D[2]", "record": "1#2", "value": "2.0"}.items()
    assert meaning(page, '[data-line="3"] .name')["record"] == "M#1"
    page.keyboard.press("Home")
    assert meaning(page, x_in_c)["record"] == "none now: class C is not running"


def test_a_walk_shows_every_record_that_it_passes(show):
    page = show(view(sample("far_walk.ml")), step=5)
    assert "DLSP(3#4, A) walks 3#4 → 1#3 → 0#2" in state(page)["events"]
    assert texts(page, ".stop") == ["DLSP ends", "passes", "DLSP starts"]


def test_input_includes_text_apart_and_an_error(show):
    page = show(view(sample("parts.ml"), "5"))
    page.keyboard.press("End")
    assert state(page)["output"] == "105\n"
    assert state(page)["line"] == 18
    assert state(page)["display"] == ["M#1", "user#3"]
    assert texts(page, ".report") == [miniloglan.run(sample("parts.ml"), "5", engine="machine").error]
    assert "division by zero" in page.inner_text("#notice")
    limit = meaning(page, '[data-line="16"] .name >> nth=2')
    assert limit["declaration"].endswith("guard.ml")
    assert (limit["record"], limit["value"]) == ("user#3", "100")


def test_coroutines_signals_and_killed_objects(show):
    page = show(view(sample("machinery.log")))
    seen = []
    while not seen or seen[-1]["line"]:
        page.keyboard.press("ArrowRight")
        seen.append(state(page))
    stacks = [each["stack"] for each in seen]
    assert ["counter#4", "pause#5"] in stacks
    assert ["machinery#1", "risky#6", "raise alarm#8", "handler@28:3#9"] in stacks
    assert any("resume pause#5" in each["events"] for each in seen)
    assert "same = none (was cell#2)" in seen[-1]["values"]
    assert "twin = array(0:9)" in seen[-1]["values"]
    assert texts(page, ".grid .value")[:3] == ["07.0", "10.1", "20.0"]
    assert seen[-1]["output"] == "alarm    42\ndone\n"


def test_a_users_text_stays_text(show):
    awkward = '</script><img src=x><!--"$data":\\n&lt;𝒳'
    literal = '"' + awkward.replace('"', '""') + '"'
    lines = ["block var s: string; begin", f"(* {awkward} *) s := {literal}; print(s)", "end"]
    page = show(view(miniloglan.loads("\n".join(lines), f"{awkward}.ml")), step=2)
    assert page.evaluate("String([...CSS.highlights.get('statement')][0])") == "print(s)"
    page.keyboard.press("End")
    assert texts(page, ".line") == lines
    assert texts(page, "h1") == [f"{awkward}.ml"]
    assert state(page)["output"] == f"{awkward}\n"
    assert state(page)["values"] == [f"s = {literal}"]
    assert page.locator("img").count() == 0


def test_an_endless_run_stops_with_a_notice_and_fits_a_phone(show):
    page = show(view(sample("pi3.ml"), max_steps=1000), step=1001, width=375)
    assert "stopped after 1,000 steps" in page.inner_text("#notice")
    assert texts(page, "#position") == ["Stopped after 1,000 steps"]
    shown = len(state(page)["stack"])
    page.click(".fold")
    assert shown < 20 < len(state(page)["stack"])
    assert page.evaluate("document.documentElement.scrollWidth") == 375
    assert all(page.is_visible(panel) for panel in PANELS)


def test_a_program_without_statements_has_a_page(show):
    assert texts(show(view(mini(""))), "#position") == ["Ended after 0 steps"]


def test_output_beyond_the_limit_is_cut_with_a_word(show):
    page = show(view(full(f"write(1: {OUTPUT_KEPT + 1})")), step=2)
    assert page.evaluate("document.querySelector('.output').textContent.length") == OUTPUT_KEPT
    assert "keeps no more of the output" in page.inner_text(".report")


def test_the_page_steps_to_where_the_scopings_of_pi1_part(show):
    def of_each_run(query):
        return [texts(page, f".run:nth-of-type({number}) {query}") for number in (1, 2)]

    page = show(view(sample("pi1.ml"), compare=True), step="")
    assert texts(page, "#position") == ["Before step 14 of 19"]
    page.keyboard.press("Home")
    for _ in range(13):
        assert texts(page, ".parts") == []
        assert len(set(map(tuple, of_each_run(".value")))) == 1
        page.keyboard.press("ArrowRight")
    assert page.evaluate("String([...CSS.highlights.get('parting')][0])") == "x"
    assert of_each_run(".record.parts .heading b") == [["1#2"], ["3#4"]]
    assert of_each_run(".value.parts") == [["x = 2.0"], ["x = 3.0"]]
    page.keyboard.press("n")
    assert texts(page, "#meaning dd")[-2:] == [
        "register D[2], record 1#2, value 2.0",
        "register D[10], record 3#4, value 3.0",
    ]
    page.keyboard.press("End")
    assert of_each_run(".output") == [["2.0\n2.0\n3.0\n"], ["2.0\n2.0\n2.0\n"]]
    page.press("#part", "Enter")
    page.keyboard.press("ArrowRight")
    assert texts(page, "#position") == ["Before step 15 of 19"]


def test_quasi_static_scoping_has_a_register_for_each_module(show):
    page = show(view(sample("pi1.ml"), scope="quasi-static"), step=14)
    assert "D[10] 3#4 for A" in texts(page, ".register")
    assert meaning(page, '[data-line="15"] .name >> nth=0')["record"] == "3#4"


def arrows(page, kind):
    return page.eval_on_selector_all(
        f".arrow.{kind}",
        """all => all.map(({ dataset }) => [dataset.tail, dataset.head].map(
          (number) => document.querySelector(`[data-record="${number}"] b`).textContent).join(" → "))""",
    )


def run_to(page, line):
    page.fill("#line", str(line))
    page.keyboard.press("Enter")
    assert state(page)["line"] == line
    assert measured(page, "astray") == []


@pytest.mark.parametrize("width", [1366, 375])
def test_the_heap_has_arrows_layers_and_what_is_killed(show, width):
    page = show(view(sample("heap.log")), width=width)
    run_to(page, 23)
    assert sorted(arrows(page, "lit")) == ["Cell#2 → Cell#3", "heap#1 → Cell#2"]
    run_to(page, 25)
    assert arrows(page, "dangling") == ["Cell#2 → Cell#3"]
    assert texts(page, ".killed .heading b") == ["Cell#3"]
    run_to(page, 28)
    assert texts(page, ".killed .heading b") == ["Cell#3", "array(1:2)"]
    assert texts(page, ".heap .layer > b") == ["Shape", "Square"]
    assert "Corner#5 → Square#4" in arrows(page, "link:not(.shy)")
    assert texts(page, ".place:has(.record + .record) .heading b") == ["Walker#6", "rest#7"]
    assert page.evaluate("document.documentElement.scrollWidth") == width


def test_the_library_is_stepped_over_or_shown_under_its_own_name(show):
    page = show(view(sample("heap.log")))
    run_to(page, 29)
    page.keyboard.press("ArrowRight")
    assert (state(page)["line"], state(page)["stack"]) == (16, ["heap#1", "less#10"])
    page.keyboard.press("End")
    assert sorted(arrows(page, "holds")) == ["PriorityQueue#8 → Cell#2", "PriorityQueue#8 → Cell#9"]
    assert page.locator(".file").count() == 1

    page = show(view(sample("heap.log"), library=True))
    run_to(page, 29)
    page.keyboard.press("ArrowRight")
    assert texts(page, "#file :checked") == ["library/collections.inc"]
    assert page.inner_text("#source .current").strip() == "call extend(item);"


def test_a_large_heap_is_cut_and_can_be_fitted(show):
    cell = "unit C: class(next: C); end C; var k: C, i: integer;"
    page = show(view(full("for i := 1 to 500 do k := new C(k) od", cell)), step=9999)
    assert page.locator(".heap .record").count() == 40
    page.press(".fold.objects", "Enter")
    assert page.locator(".heap .record").count() == 90
    assert measured(page, "astray") == []
    height = page.locator(".world").bounding_box()["height"]
    page.keyboard.press("f")
    assert page.locator(".world").bounding_box()["height"] < 768 < height


def test_processes_wait_in_the_heap(show):
    page = show(view(sample("philosophers.log")), step=130)
    assert state(page)["stack"][-1] == "Philosopher#9"
    assert sum("process, waits on line" in each for each in texts(page, ".heap .facts")) == 9
    assert measured(page, "astray") == []


def test_the_page_works_in_a_sandboxed_frame(tab):
    tab.goto("about:blank")
    tab.set_content('<iframe sandbox="allow-scripts" width="1000" height="600"></iframe>')
    tab.eval_on_selector(
        "iframe", "(frame, html) => frame.srcdoc = html", view(sample("pi1.ml"), compare=True)
    )
    frame = tab.frame_locator("iframe")
    frame.locator("#part:disabled").wait_for()
    frame.locator("#forward").click()
    assert frame.locator("#position").inner_text() == "Before step 15 of 19"


BUSY = mini(
    "call p(0.1, 0.2, 0.3, 0.4)",
    "p: proc(a, b, c, d: real); begin call p(sin(a + b), cos(b + c), sin(c + d), cos(d * a + 1) * 1000) end;",
)


@pytest.mark.parametrize("program", [sample("pi3.ml"), sample("pi4.ml"), BUSY], ids=["pi3", "pi4", "busy"])
def test_a_page_of_ten_thousand_steps_is_under_five_megabytes(program):
    page = view(program)
    assert "stopped after 10,000 steps" in page
    assert len(page.encode()) < 5_000_000
