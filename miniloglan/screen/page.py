"""The live page. It is sent the picture as PNG, and nothing else of the program; it sends back events."""

import io
import logging
import os
import secrets
import sys
import threading
import time
import webbrowser
from collections import deque
from contextlib import suppress
from http import HTTPStatus
from pathlib import Path

from websockets.exceptions import ConnectionClosed
from websockets.http11 import Request, Response
from websockets.sync.server import ServerConnection, serve

from miniloglan.screen.canvas import Canvas
from miniloglan.screen.events import Event, Wait, events_of

_HOST = "127.0.0.1"
# In seconds: between two pictures, and for a page that is reloaded to come back.
_FRAME, _RELOAD = 0.04, 1.5
_LONGEST_MESSAGE = 100


class Page:
    """Its threads read the canvas, and add each event to `arrivals` with its moment."""

    def __init__(self, canvas: Canvas, arrivals: deque[tuple[float, Event]]) -> None:
        self._canvas, self._arrivals = canvas, arrivals
        self._arrived = threading.Event()
        self._viewers: set[ServerConnection] = set()
        self._last_left = float("inf")
        self._has_ended = False
        silent = logging.Logger("page", logging.CRITICAL)
        self._server = serve(
            self._attend,
            _HOST,
            0,
            process_request=self._admit,
            max_size=_LONGEST_MESSAGE,
            compression=None,
            close_timeout=1,
            logger=silent,
        )
        self._host, self._path = (
            f"{_HOST}:{self._server.socket.getsockname()[1]}",
            f"/{secrets.token_urlsafe(24)}",
        )
        self.address = f"http://{self._host}{self._path}"
        threading.Thread(target=self._server.serve_forever, daemon=True).start()

    def open_browser(self) -> None:
        """Without a desktop, Python would start a text browser on the program's terminal."""
        is_desktop = sys.platform in ("darwin", "win32")
        if is_desktop or any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "BROWSER"))):
            threading.Thread(target=webbrowser.open, args=[self.address], daemon=True).start()

    @property
    def is_closed(self) -> bool:
        return not self._viewers and time.monotonic() > self._last_left + _RELOAD

    def wait_for_event(self, seconds: float) -> None:
        self._arrived.wait(seconds)
        self._arrived.clear()

    def stay(self) -> None:
        """Shows the last picture until the page is closed."""
        self._has_ended = True
        while not self.is_closed:
            time.sleep(0.1)

    def close(self) -> None:
        self._server.shutdown()
        for viewer in list(self._viewers):
            viewer.close()

    def _admit(self, connection: ServerConnection, request: Request) -> Response | None:
        """The host keeps out a foreign name that leads here, and the origin the scripts of other pages."""
        origins, is_socket = request.headers.get_all("Origin"), "Upgrade" in request.headers
        if request.headers.get_all("Host") != [self._host] or (
            (origins or is_socket) and origins != [f"http://{self._host}"]
        ):
            return connection.respond(HTTPStatus.FORBIDDEN, "Forbidden\n")
        if not secrets.compare_digest(request.path.encode(errors="replace"), self._path.encode()):
            return connection.respond(HTTPStatus.NOT_FOUND, "Not found\n")
        if is_socket:
            return None
        response = connection.respond(HTTPStatus.OK, _html())
        del response.headers["Content-Type"]
        response.headers.update(
            {
                "Content-Type": "text/html; charset=utf-8",
                "Content-Security-Policy": "default-src 'none'; script-src 'unsafe-inline'; img-src data:; "
                f"style-src 'unsafe-inline'; connect-src ws://{self._host}; frame-ancestors 'none'",
                "Cache-Control": "no-store",
                "Referrer-Policy": "no-referrer",
            }
        )
        return response

    def _attend(self, viewer: ServerConnection) -> None:
        self._viewers.add(viewer)
        strokes, knows_end = -1, False
        try:
            with suppress(ConnectionClosed):
                while True:
                    if strokes != self._canvas.strokes:
                        strokes, picture = self._canvas.strokes, io.BytesIO()
                        self._canvas.image.copy().save(picture, "PNG", compress_level=1)
                        viewer.send(picture.getvalue())
                    elif self._has_ended and not knows_end:
                        knows_end = True
                        viewer.send("ended")
                    self._listen(viewer, time.monotonic() + _FRAME)
        finally:
            self._last_left = time.monotonic()
            self._viewers.remove(viewer)

    def _listen(self, viewer: ServerConnection, until: float) -> None:
        with suppress(TimeoutError):
            while (left := until - time.monotonic()) > 0:
                line = viewer.recv(left)
                events = events_of(line) if isinstance(line, str) else None
                self._arrivals.extend(
                    (time.monotonic(), each) for each in events or [] if not isinstance(each, Wait)
                )
                self._arrived.set()


def _html() -> str:
    page, controls = (
        Path(__file__).with_name(name).read_text("utf-8") for name in ("page.html", "controls.js")
    )
    return page.replace("/* controls.js */", controls)
