"""Text as Graphviz's HTML-like labels. All of a user's text goes through `_text`, and so stays text.

Graphviz makes room for Helvetica, but a browser that lacks it takes a wider font. So each label is given the
width that it has in DejaVu Sans, which is as wide as Verdana, and the widest that browsers fall back on.
"""

import html
import textwrap
from collections.abc import Iterable, Sequence

from attrs import frozen

from miniloglan.base.diagnostics import visible
from miniloglan.diagrams.style import GREY, STRONG, TEXT, TITLE, Arrow, Font, Look

_LONGEST_LINE = 100
_CAPTION_WIDTH = 84
_LEGEND_COLUMNS, _SAMPLE_WIDTH = 2, 44
_LEGEND = Font(10)
# Upper bounds, in ems. Any other character of ASCII takes 0.64, and one beyond it 1.1.
_WIDTHS = {
    letter: width
    for letters, width in {
        "'ijlIJ ,.": 0.32,
        "/:;\\|f-()[]t!r": 0.42,
        '"*_`sz?cL': 0.56,
        "ABCKRVXZ": 0.7,
        "DGHNOQUw&#+<=>^~": 0.84,
        "MWm%@": 1.0,
    }.items()
    for letter in letters
}
_BOLDER = 1.14
_TABLE = '<TABLE BORDER="0" CELLSPACING="0" CELLPADDING="0">'
# The lengths of ink and of the gap after it, and how often they repeat.
_PATTERNS = {"solid": (27, 0, 1), "dashed": (6, 3, 3), "dotted": (1, 3, 7)}


@frozen
class Line:
    """One row of a box. `heading` stands in a column before it, and an arrow can leave at its `port`."""

    text: str
    font: Font = TEXT
    heading: str = ""
    ruled: bool = False
    port: str = ""

    @property
    def height(self) -> int:
        return self.font.size + (9 if self.ruled else 6)


def table(lines: Sequence[Line], align: str, width: float = 0) -> str:
    """The lines before the first heading take both columns."""
    width = max(width, width_of(lines, align))
    headings, first = _headings_width(lines), _first_heading(lines)

    def row(at: int, line: Line) -> str:
        cell = f'<TD HEIGHT="{line.height}" ALIGN="{align}"'
        cell += f' BORDER="1" SIDES="T" COLOR="{GREY}"' * line.ruled
        text = _text(line.text, line.font)
        port = f' PORT="{line.port}"' * bool(line.port)
        if at < first:
            return f'{cell}{port} WIDTH="{width:.0f}"' + ' COLSPAN="2"' * bool(headings) + f">{text}</TD>"
        return (
            f'{cell} WIDTH="{headings:.0f}">{_text(line.heading, STRONG)}</TD>'
            f'{cell}{port} WIDTH="{max(0, width - headings):.0f}">{text}</TD>'
        )

    return f"<{_rows(row(*each) for each in enumerate(lines))}>"


def width_of(lines: Sequence[Line], align: str = "LEFT") -> float:
    """No less than the table takes, in points."""
    headings, first = _headings_width(lines), _first_heading(lines)
    width = max(_width(line.text, line.font) + headings * (at >= first) for at, line in enumerate(lines))
    # A centred text begins where it would in Helvetica, so all that a wider font adds is at its right.
    return width if align == "LEFT" else max(width, 1.25 * width - 10)


def caption(title: str, notes: Sequence[str], legend: Sequence[Arrow | Look]) -> str:
    lines = [Line(part, TITLE) for part in _evenly_wrapped(title, _CAPTION_WIDTH * 2 // 3)]
    lines += [Line(part) for note in notes for part in textwrap.wrap(note, _CAPTION_WIDTH)]
    rows = [f'<TD ALIGN="LEFT" HEIGHT="{line.height}">{_text(line.text, line.font)}</TD>' for line in lines]
    # Or else the spare width would come between a sample and its meaning.
    width = max(0, width_of(lines) * 0.9 / max(1, min(len(legend), _LEGEND_COLUMNS)) - _SAMPLE_WIDTH)
    entries = [
        f'{_sample(each)}<TD ALIGN="LEFT" WIDTH="{max(width, _width(each.meaning, _LEGEND) + 10):.0f}" '
        f'HEIGHT="19" CELLPADDING="3">{_text(each.meaning, _LEGEND)}</TD>'
        for each in legend
    ]
    if entries:
        pairs = (
            "".join(entries[at : at + _LEGEND_COLUMNS]) for at in range(0, len(entries), _LEGEND_COLUMNS)
        )
        rows += [
            '<TD HEIGHT="6"></TD>',
            f'<TD BORDER="1" COLOR="#bbbbbb" CELLPADDING="3">{_rows(pairs)}</TD>',
        ]
    rows.append(f'<TD HEIGHT="14" WIDTH="{width_of(lines):.0f}"></TD>')
    return f"<{_rows(rows)}>"


def _evenly_wrapped(text: str, width: int) -> list[str]:
    """In as few lines as fit, but with no lone word on the last."""
    lines = textwrap.wrap(text, width)
    if len(lines) > 1 and " " not in lines[-1] and " " in lines[-2]:
        lines[-2], _, word = lines[-2].rpartition(" ")
        lines[-1] = f"{word} {lines[-1]}"
    return lines


def packed(words: Iterable[str], width: int) -> list[str]:
    """A list with commas, in lines of about this many characters. No item is split."""
    lines: list[str] = []
    for word in words:
        if lines and len(lines[-1]) + len(word) + 2 <= width:
            lines[-1] += f",  {word}"
        else:
            lines.append(word)
    return lines


def clipped(text: str, length: int) -> str:
    return text if len(text) <= length else text[: length - 1] + "…"


def _text(text: str, font: Font) -> str:
    """Graphviz reads `\\N` and the like even here."""
    safe = html.escape(clipped(visible(text), _LONGEST_LINE), quote=False).replace("\\", "\\\\")
    if not safe.strip():
        return ""
    safe = f"<B>{safe}</B>" if font.bold else safe
    return f'<FONT POINT-SIZE="{font.size}" COLOR="{font.colour}">{safe}</FONT>'


def _rows(rows: Iterable[str]) -> str:
    return _TABLE + "".join(f"<TR>{row}</TR>" for row in rows) + "</TABLE>"


def _sample(entry: Arrow | Look) -> str:
    """Made of small tables, because a label cannot hold an edge, and a cell takes the height of its row."""

    def piece(width: int, height: int, attributes: str = 'BORDER="0"', cells: str = "<TD></TD>") -> str:
        size = f'FIXEDSIZE="TRUE" WIDTH="{width}" HEIGHT="{height}" CELLSPACING="0" CELLPADDING="0"'
        return f'<TD><TABLE {size} CELLBORDER="0" {attributes}><TR>{cells}</TR></TABLE></TD>'

    if isinstance(entry, Look):
        frame = f'BORDER="{entry.width}" COLOR="{entry.colour}" BGCOLOR="{entry.fill}"'
        rounded = ' STYLE="ROUNDED"' * (entry.rounded or entry.shape == "circle")
        return piece(14 if entry.shape == "circle" else 28, 14, frame + rounded)
    if entry.double:
        return piece(32, 4, f'BORDER="1" SIDES="TB" COLOR="{entry.colour}"')
    ink = f'BORDER="0" BGCOLOR="{entry.colour}"'
    dash, gap, count = _PATTERNS[entry.style]
    shaft = (piece(dash, entry.width, ink) + piece(gap, 1) * bool(gap)) * count
    head = "".join(piece(1, height, ink) for height in range(7, 0, -1))
    return piece((dash + gap) * count + 7, 7, cells=shaft + head)


def _first_heading(lines: Sequence[Line]) -> int:
    return next((at for at, line in enumerate(lines) if line.heading), len(lines))


def _headings_width(lines: Sequence[Line]) -> float:
    return max([_width(line.heading, STRONG) + 12 for line in lines if line.heading], default=0)


def _width(text: str, font: Font) -> float:
    letters = clipped(visible(text), _LONGEST_LINE)
    ems = sum(_WIDTHS.get(letter, 0.64 if letter.isascii() else 1.1) for letter in letters)
    return ems * font.size * (_BOLDER if font.bold else 1)
