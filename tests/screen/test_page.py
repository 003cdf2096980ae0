"""The live page, on 127.0.0.1."""

import io
import os
import pty
import re
import signal
import socket
import time
from contextlib import closing
from http.client import HTTPConnection
from urllib.parse import urlsplit

import pytest
from browsers import chromium
from PIL import Image
from running import LOGLAN, ROOT, need_compiler
from screens import colours, started, written
from websockets.exceptions import InvalidStatus
from websockets.sync.client import connect

import miniloglan
from miniloglan.base.orders import order_number
from miniloglan.screen import page, vigil
from miniloglan.screen.devices import NO_CLICK, OVER
from miniloglan.screen.session import Screen

RED, YELLOW, GREY = [255, 0, 0], [255, 255, 0], [97, 97, 97]


def address_in(line):
    return re.search(r"http://127\.0\.0\.1:\d+/[\w-]{32}", line)[0]


def viewer(address, origin=None):
    parts = urlsplit(address)
    link = socket.create_connection((parts.hostname, parts.port))  # and so past any proxy of the environment
    return connect(address.replace("http", "ws", 1), sock=link, origin=origin or f"http://{parts.netloc}")


def until(find):
    for _ in range(3000):
        if found := find():
            return found
        time.sleep(0.01)
    pytest.fail("it does not come")


def test_a_game_in_chromium(tmp_path):
    def sees(x, y, colour):
        pixel = f"document.querySelector('canvas').getContext('2d').getImageData({x}, {y}, 1, 1).data"
        until(lambda: tab.evaluate(f"[...{pixel}]") == [*colour, 255])

    with (
        started(tmp_path, *LOGLAN, "run", ROOT / "samples/lights.log", "--screen", "web") as game,
        chromium() as browser,
    ):
        tab, troubles = browser.new_page(), []
        tab.on("pageerror", troubles.append)
        tab.goto(address_in(game.stderr.readline()))
        sees(285, 205, RED)
        sees(320, 96, YELLOW)
        for key in "ArrowUp", "ArrowUp":
            tab.keyboard.press(key)
        sees(285, 61, RED)
        tab.keyboard.press("Space")
        sees(320, 96, GREY)
        tab.reload()
        sees(176, 312, YELLOW)
        box = tab.locator("canvas").bounding_box()
        tab.mouse.click(box["x"] + box["width"] * 176 / 640, box["y"] + box["height"] * 312 / 480)
        sees(285, 205, RED)
        assert game.stdout.readline() == "Level 1 took 2 presses.\n"
        tab.close()
        assert (game.wait(60), "the page was closed" in game.stderr.read(), troubles) == (0, True, [])


@pytest.fixture
def live(monkeypatch, tmp_path):
    """A screen with its page's address, and a way to give it orders."""
    monkeypatch.setattr(page.Page, "open_browser", lambda _: None)
    monkeypatch.setattr(page, "_RELOAD", 0)
    notes = []
    with Screen("web", say=notes.append) as screen:
        screen.is_interrupted = True
        yield address_in(notes[0]), lambda name, *numbers: screen.orders[order_number(name)](*numbers)


def test_only_its_own_address_host_and_origin_are_served(live):
    parts = urlsplit(address := live[0])

    def status(path=parts.path, **headers):
        with closing(HTTPConnection(parts.hostname, parts.port)) as connection:
            connection.request("GET", path, headers=headers)
            return connection.getresponse().status

    assert [status(), status("/"), status(parts.path[:-1])] == [200, 404, 404]
    assert [status(Host=f"other.invalid:{parts.port}"), status(Origin="http://other.invalid")] == [403, 403]
    for wrong in (address, "http://127.0.0.1:1"), (address, "null"), (address[:-1], None):
        with pytest.raises(InvalidStatus):
            viewer(*wrong)


def test_keys_queue_and_a_click_that_no_one_waits_for_is_lost(live):
    address, order = live
    with viewer(address) as connection:
        assert connection.recv(60).startswith(b"\x89PNG")
        for message in "click 1 1", "nonsense", b"key 9", "wait 999999", "type ab":
            connection.send(message)
        until(lambda: order("status", 0) or order("pointer", 0))
        order("claim_click")
        assert until(lambda: order("click", 0)) == NO_CLICK
        assert [until(lambda: order("inkey", 0)) for _ in "ab"] == [97, 98]
    assert until(lambda: order("inkey", 0)) == OVER


def test_a_poller_mostly_rests(live, monkeypatch):
    now, rests = [1.0], []
    monkeypatch.setattr(vigil, "monotonic", lambda: now[0])
    monkeypatch.setattr(page.Page, "wait_for_event", lambda _, seconds: rests.append(seconds))
    for _ in range(10_000):
        now[0] += 0.0001
        assert live[1]("inkey", 0) == 0
    assert sum(rests) > 10 * (now[0] - 1)


@pytest.mark.parametrize("ending", ["closed", "interrupted"])
def test_on_a_terminal_the_browser_opens_and_the_last_picture_stays(tmp_path, ending):
    need_compiler()
    miniloglan.build(miniloglan.load(written(tmp_path, "call point(1, 1); readln")), tmp_path / "p")
    ours, terminal = pty.openpty()
    with (
        open(ours) as notes,
        open(terminal, "w") as stderr,
        started(tmp_path, tmp_path / "p", stderr=stderr) as process,
    ):
        address = address_in(notes.readline())
        until(lambda: (tmp_path / "opened").exists() and (tmp_path / "opened").read_text() == f"{address}\n")
        with viewer(address) as connection:
            until(lambda: colours(Image.open(io.BytesIO(connection.recv(60))), (1, 1)) == [0])
            process.stdin.close()
            assert (connection.recv(60), process.poll()) == ("ended", None)
            if ending == "interrupted":
                os.killpg(process.pid, signal.SIGINT)
                assert process.wait(60) == -signal.SIGINT
        assert ending == "interrupted" or process.wait(60) == 0
