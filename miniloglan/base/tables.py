"""Rows of text in columns, for a terminal."""

from collections.abc import Iterable

from miniloglan.base.diagnostics import visible


def aligned(rows: Iterable[Iterable[object]]) -> list[str]:
    cells = [[visible(str(cell)) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in cells]
