"""No label of an SVG is clipped in Chromium, in the widest font that a browser falls back on."""

import pytest
from browsers import chromium
from pictures import measured, sample
from running import ROOT

import miniloglan
from miniloglan.diagrams.interface import KINDS

WIDE = """WWWWMMMM_mmmmwwww: block var rrrrrrrrrrrrrrrrrrrrtttttfff: real;
  ЖШЮЖШЮжшюжшю_długość: class var iiiiiiilllllll: integer; begin inner end;
begin a_very_long_name_of_a_block_0123456789_abcdefgh: ЖШЮЖШЮжшюжшю_długość block begin print(2) end end"""


@pytest.fixture(scope="module")
def clipped():
    with chromium() as browser:
        page = browser.new_page(offline=True)
        yield lambda svg: measured(page, "clipped", svg.replace("Helvetica,", "DejaVu Sans,Verdana,"))


def test_the_gallery_has_every_kind_and_fits(clipped):
    manual = (ROOT / "docs/diagrams.md").read_text("utf-8")
    assert all(f"--kind {kind} " in manual for kind in KINDS)
    for path in (ROOT / "docs/pictures").glob("*.svg"):
        assert clipped(path.read_text("utf-8")) == [], path.name


@pytest.mark.parametrize("kind", ["modules", "prefix", "classes", "stack", "execution"])
def test_long_and_wide_names_fit(clipped, kind):
    assert clipped(miniloglan.diagram(miniloglan.loads(WIDE), kind).render().decode()) == []


def test_the_measure_notices_a_label_that_is_too_wide(clipped):
    svg = miniloglan.diagram(sample("pi1.ml")).render().decode()
    assert clipped(svg.replace(">M<", ">MMMMMMMM<")) == ["MMMMMMMM"]
