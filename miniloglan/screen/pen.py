"""The orders that draw, and the state that they share. Each public method is an order of the library."""

import codecs
import operator

from miniloglan.screen.canvas import Canvas
from miniloglan.screen.colours import BLACK, WHITE
from miniloglan.screen.font import CELL_HEIGHT, CELL_WIDTH, decoded
from miniloglan.screen.geometry import HEIGHT, WIDTH, box_between
from miniloglan.screen.maps import Maps

_SOLID = 1
_STYLES = {0: "----", 2: "###-", 3: "##--", 4: "#-#-", 5: "#---"}
_FACES = ("bold", "italic", "normal")
_MOST_PUSHED = 16
# The cell of `hascii` and `outstring`, and what they take for "as it is now".
_WIDE_CELL, _CURRENT = 8, -1
_COLUMNS, _ROWS = 100, 50


class Pen:
    def __init__(self, canvas: Canvas) -> None:
        self._canvas, self._maps = canvas, Maps(canvas)
        self._x = self._y = 0
        self._colour, self._background, self._style, self._face = BLACK, WHITE, _SOLID, "normal"
        self._pushed: list[tuple[int, int, int, int, int]] = []
        self._buffer: list[int] = []
        self._column = self._row = 0
        self._is_console = False
        self._output = codecs.getincrementaldecoder("utf-8")("replace")

    # The state

    def move(self, x: int, y: int) -> None:
        self._x, self._y = x, y

    def inxpos(self) -> int:
        return self._x

    def inypos(self) -> int:
        return self._y

    def color(self, colour: int) -> None:
        self._colour = colour

    def border(self, colour: int) -> None:
        self._background = colour

    def style(self, style: int) -> None:
        self._style = style

    def face(self, number: int) -> None:
        self._face = _FACES[number]

    def pushxy(self) -> None:
        if len(self._pushed) < _MOST_PUSHED:
            self._pushed.append((self._x, self._y, self._colour, self._background, self._style))

    def popxy(self) -> None:
        if self._pushed:
            self._x, self._y, self._colour, self._background, self._style = self._pushed.pop()

    # Figures

    def cls(self) -> None:
        self._canvas.block((0, 0, WIDTH, HEIGHT), WHITE)
        self._x = self._y = self._column = self._row = 0

    def point(self, x: int, y: int) -> None:
        self._x, self._y = x, y
        self._canvas.point(x, y, self._colour)

    def inpix(self, x: int, y: int) -> int:
        self._x, self._y = x, y
        return self._canvas.colour_at(x, y)

    def draw(self, x: int, y: int) -> None:
        self._stroke(x, y)
        self._x, self._y = x, y

    def hfill(self, x: int) -> None:
        self._stroke(x, self._y)

    def vfill(self, y: int) -> None:
        self._stroke(self._x, y)

    def _stroke(self, x: int, y: int) -> None:
        if dashes := _STYLES.get(self._style):
            period = [self._colour if dash == "#" else self._background for dash in dashes]
            self._canvas.dashed_line(self._x, self._y, x, y, period)
        else:
            self._canvas.line(self._x, self._y, x, y, self._colour)

    def line(self, x1: int, y1: int, x2: int, y2: int, colour: int) -> None:
        self._canvas.line(x1, y1, x2, y2, colour)

    def patern(self, x1: int, y1: int, x2: int, y2: int, colour: int, fill: int) -> None:
        (self._canvas.block if fill > 0 else self._canvas.frame)(box_between(x1, y1, x2, y2), colour)

    def wipe(self, x: int, y: int, width: int, height: int) -> None:
        self.patern(x, y, x + width, y + height, WHITE, 1)

    def cirb(
        self, x: int, y: int, width: int, height: int, start: int, end: int, colour: int, fill: int
    ) -> None:
        extent = 360 if abs(end - start) >= 360 else (end - start) % 360
        self._canvas.arc(box_between(x, y, x + width, y + height), start % 360, extent, colour, fill > 0)

    def intens(self, colour: int, fill: int, *pairs: int) -> None:
        self._canvas.polygon(list(zip(pairs[::2], pairs[1::2], strict=True)), colour, fill != 0)

    def image(self, x: int, y: int, *path: int) -> None:
        self._canvas.paste_file(x, y, bytes(code & 255 for code in path))

    # Maps

    def getmap(self, x: int, y: int) -> int:
        return self._maps.take(box_between(self._x, self._y, x, y))

    def putmap(self, handle: int) -> None:
        self._maps.put(handle, self._x, self._y)

    def ormap(self, handle: int) -> None:
        self._maps.put(handle, self._x, self._y, operator.or_)

    def xormap(self, handle: int) -> None:
        self._maps.put(handle, self._x, self._y, operator.xor)

    def freemap(self, handle: int) -> None:
        self._maps.free(handle)

    # Text

    def _write(
        self, x: int, y: int, text: str, colour: int, background: int | None, cell: int = CELL_WIDTH
    ) -> None:
        self._canvas.text(x, y, text, colour, background, cell, self._face)

    def text(self, x: int, y: int, colour: int, background: int, *codes: int) -> None:
        self._write(x, y, decoded(codes), colour, background)

    def numbers(self, x: int, y: int, colour: int, background: int, *numbers: int) -> None:
        self._write(x, y, ".".join(map(str, numbers)), colour, background)

    def track(self, x: int, y: int, colour: int, number: int) -> None:
        self._write(x, y, str(number), colour, None)

    def hascii(self, code: int) -> None:
        self._write(self._x, self._y, decoded((code,)), self._colour, self._background, _WIDE_CELL)
        self._x += _WIDE_CELL * (code != 0)

    def outstring(self, x: int, y: int, colour: int, background: int, *codes: int) -> None:
        given, now = (x, y, colour, background), (self._x, self._y, self._colour, self._background)
        left, top, ink, paper = (old if new == _CURRENT else new for new, old in zip(given, now, strict=True))
        self._write(left, top, text := decoded(codes), ink, paper, _WIDE_CELL)
        if x == y == _CURRENT:
            self._x += _WIDE_CELL * len(text)

    def empty_buffer(self) -> None:
        self._buffer.clear()

    def extend_buffer(self, code: int) -> None:
        self._buffer += [code] * (code != 0)

    def show_buffer(self, x: int, y: int, colour: int, background: int) -> None:
        self.text(x, y, colour, background, *self._buffer)

    # The screen as a console

    def console(self) -> None:
        self._is_console = True

    def cursor(self, column: int, row: int) -> None:
        self._column, self._row = column, row

    def echo(self, *codes: int) -> None:
        """The engines give this order, with all that goes to standard output."""
        for letter in self._output.decode(bytes(codes)) if self._is_console else "":
            if letter != "\n":
                x, y = self._column * CELL_WIDTH, self._row * CELL_HEIGHT
                self._write(x, y, letter, self._colour, self._background)
                self._column += 1
            if letter == "\n" or self._column > _COLUMNS:
                self._column, self._row = 0, self._row + 1
                if self._row > _ROWS:
                    self.cls()
