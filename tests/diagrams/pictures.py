"""Reads a diagram back as Graphviz has understood it and laid it out."""

import json
import subprocess
from dataclasses import dataclass
from functools import cache
from itertools import combinations, pairwise
from pathlib import Path

from running import ROOT

import miniloglan
from miniloglan.diagrams.rendering import renderer


@cache
def sample(name):
    """A program of this folder's `programs`, or else one of the samples."""
    own = Path(__file__).parent / "programs" / name
    return miniloglan.load(own if own.exists() else ROOT / "samples" / name)


def measured(page, check, *arguments):
    """What a check of measuring.js finds wrong."""
    checks = (Path(__file__).parent / "measuring.js").read_text("utf-8")
    return page.evaluate(f"(given) => (\n{checks}).{check}(...given)", list(arguments))


@dataclass(eq=False)
class Box:
    name: str
    roles: list
    texts: list
    x: float
    y: float
    width: float
    height: float

    def holds(self, x, y, margin=0):
        return abs(x - self.x) < self.width / 2 - margin and abs(y - self.y) < self.height / 2 - margin


class Picture:
    def __init__(self, diagram):
        done = subprocess.run([renderer("svg"), "-Tjson"], input=diagram.dot.encode(), capture_output=True)
        complaints = [line for line in done.stderr.decode().splitlines() if line and "non-ASCII" not in line]
        assert not (done.returncode or complaints), complaints
        graph = json.loads(done.stdout)
        self.caption = " ".join(_texts(graph))
        self.frame = _numbers(graph["bb"])
        boxes = {each["_gvid"]: _box(each) for each in graph["objects"] if "pos" in each}
        self.boxes = list(boxes.values())
        self.edges = [
            (boxes[each["tail"]], boxes[each["head"]], each)
            for each in graph.get("edges", ())
            if "class" in each
        ]

    def having(self, role):
        return [box for box in self.boxes if role in box.roles]

    def box(self, name):
        (found,) = [box for box in self.boxes if box.name == name]
        return found

    def arrows(self, role):
        return sorted(
            (tail.name, head.name) for tail, head, edge in self.edges if role in edge["class"].split()
        )

    def collisions(self):
        """Boxes that overlap or leave the picture, and straight stretches of arrows through a box."""
        left, bottom, right, top = self.frame
        found = [
            (one.texts, other.texts)
            for one, other in combinations(self.boxes, 2)
            if abs(one.x - other.x) * 2 < one.width + other.width
            and abs(one.y - other.y) * 2 < one.height + other.height
        ]
        found += [
            box.texts
            for box in self.boxes
            if not (left - 1 <= box.x - box.width / 2 and box.x + box.width / 2 <= right + 1)
            or not (bottom - 1 <= box.y - box.height / 2 and box.y + box.height / 2 <= top + 1)
        ]
        for tail, head, edge in self.edges:
            points = [_numbers(each) for each in edge["pos"].split() if each[0] not in "es"][::3]
            for (x, y), (far_x, far_y) in pairwise(points):
                found += [
                    (tail.texts, head.texts, box.texts)
                    for box in self.boxes
                    if (x == far_x or y == far_y)
                    and box.holds(_nearest(box.x, x, far_x), _nearest(box.y, y, far_y), margin=3)
                ]
        return found


def _nearest(number, one, other):
    return sorted([number, one, other])[1]


def _numbers(text):
    return [float(each) for each in text.split(",")]


def _texts(item):
    return [each["text"] for each in item.get("_ldraw_", ()) if each["op"] == "T"]


def _box(node):
    size = 72 * float(node["width"]), 72 * float(node["height"])
    return Box(node.get("tooltip", ""), node["class"].split(), _texts(node), *_numbers(node["pos"]), *size)
