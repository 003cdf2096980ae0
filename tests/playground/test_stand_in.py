"""The stand-in for Pillow paints what Pillow does, when the screen's own code drives both."""

import json
import os
import random
import shutil
import subprocess
import sys
import zlib

import pytest
from PIL import Image, ImageChops, ImageFilter
from running import ROOT

from miniloglan.screen.canvas import Canvas
from miniloglan.screen.geometry import HEIGHT, WIDTH
from miniloglan.screen.pen import Pen

PAINTER = """
import json, sys, zlib, PIL
from miniloglan.screen.session import Screen
from miniloglan.base.orders import order_number
assert PIL.__file__.startswith(sys.argv[1])
for orders in json.load(sys.stdin):
    screen = Screen()
    answers = [screen.orders[order_number(name)](*numbers) for name, *numbers in orders]
    print(json.dumps([answers, zlib.compress(screen.canvas.image.tobytes(), 1).hex()]))
"""


@pytest.fixture
def painted(tmp_path, monkeypatch):
    """For each list of orders: the answers and the picture of the stand-in, and those of Pillow."""
    monkeypatch.syspath_prepend(ROOT)
    from playground.build import font

    shutil.copytree(ROOT / "playground/pillow", tmp_path / "PIL")
    (tmp_path / "PIL/font.json").write_text(font())

    def paint(pictures):
        environment = os.environ | {"PYTHONPATH": f"{tmp_path}{os.pathsep}{ROOT}"}
        command = [sys.executable, "-c", PAINTER, tmp_path]
        lines = subprocess.check_output(command, input=json.dumps(pictures), env=environment, text=True)
        for orders, (answers, packed) in zip(pictures, map(json.loads, lines.splitlines()), strict=True):
            pen = Pen(canvas := Canvas())
            expected = [getattr(pen, name)(*numbers) for name, *numbers in orders]
            picture = Image.frombytes("RGB", (WIDTH, HEIGHT), zlib.decompress(bytes.fromhex(packed)))
            yield (answers, picture), (expected, canvas.image)

    return paint


def place(chance):
    return chance.randint(-60, WIDTH + 60), chance.randint(-60, HEIGHT + 60)


def exact_orders(chance):
    colour, (x, y) = chance.randrange(16), place(chance)
    letters = "".join(chr(chance.randrange(1, 400)) for _ in range(12)).encode()
    mixing = chance.choice(["putmap", "ormap", "xormap"])
    return [
        *[["color", colour], ["style", chance.randrange(6)], ["face", chance.randrange(3)]],
        *[["point", *place(chance)], ["draw", *place(chance)], ["line", *place(chance), x, y, colour]],
        [
            "patern",
            x,
            y,
            x + chance.randint(-90, 90),
            y + chance.randint(-90, 90),
            colour,
            chance.randrange(2),
        ],
        ["intens", colour, 0, *place(chance), *place(chance), *place(chance)],
        ["text", *place(chance), colour, chance.randrange(16), *letters],
        *[["inpix", x, y], ["getmap", x + 50, y + 40], ["move", *place(chance)]],
        [mixing, chance.randint(1, 20)],
    ]


def test_points_lines_blocks_text_and_maps_are_the_same(painted):
    chance = random.Random(1)
    pictures = [[order for _ in range(25) for order in exact_orders(chance)] for _ in range(4)]
    for found, expected in painted(pictures):
        assert found == expected


def figure(chance):
    """An open arc is round: on a narrow ellipse, Pillow cuts its ends at a slant of its own."""
    corner, size = (chance.randint(-20, 300), chance.randint(-20, 200)), chance.choice([6, 30, 300])
    width, height, start, end = *chance.choices(range(3, size), k=2), *chance.choices(range(360), k=2)
    return chance.choice(
        [
            ["cirb", *corner, width, height, 0, 360, 0, chance.randrange(2)],
            ["cirb", *corner, width, height, start, end, 0, 1],
            ["cirb", *corner, width, width, start, end, 0, 0],
            ["intens", 0, 1, *[number for _ in range(chance.randint(3, 7)) for number in place(chance)]],
        ]
    )


def test_ellipses_and_filled_polygons_differ_by_a_pixel_at_most(painted):
    chance = random.Random(2)
    pictures = [[figure(chance)] for _ in range(60)]
    for orders, ((_, found), (_, expected)) in zip(pictures, painted(pictures), strict=True):
        inks = [ImageChops.invert(each.convert("L")) for each in (found, expected)]
        for one, other in inks, inks[::-1]:
            widened = other.filter(ImageFilter.BoxBlur(1)).point(lambda shade: 255 * (shade > 0))
            assert ImageChops.subtract(one, widened).getbbox() is None, orders
