"""A file is parsed a unit at a time, so that the match of one is let go before the next, and its tree can be
kept for a later run (`shelf`).

The words that open and close modules show where the units are. Each is parsed alone, and one `<parsed>` token
stands for it in what is left of the file. A unit with an error stays as its tokens, so that only those have
to be searched for a repair.
"""

from miniloglan.base.dialect import MINI, Dialect
from miniloglan.syntax import tree
from miniloglan.syntax.matching import BUILDERS, match
from miniloglan.syntax.shelf import Shelf
from miniloglan.syntax.tokens import MODULE_WORDS, Token

# A longer unit is no piece, but those inside it are. An edit then costs at most this much parsing.
MOST_TOKENS = 4000
Units = dict[int, tree.Module]


def parse_units(
    tokens: list[Token], dialect: Dialect, shelf: Shelf | None, known: Units, is_damaged: bool = False
) -> tuple[list[Token], Units]:
    """What is left of the tokens, and the tree of each `<parsed>` among them, by its offset.

    The `known` trees are not made again. In a damaged text an `end` may be missing or spare, so there a unit
    counts only if its `end` stands under its start.
    """
    left: list[Token] = []
    trees = {token.start: known[token.start] for token in tokens if token.type == "<parsed>"} if known else {}
    done = 0
    for start, stop in units(tokens, dialect.language):
        first, last = tokens[start], tokens[stop - 1]
        whole = Token("<parsed>", first.word, first.source, first.start, last.end)
        if is_damaged and first.source.indentation(first.start) != first.source.indentation(last.start):
            continue
        unit = known.get(whole.start)
        if not unit or unit.span != whole.span:
            unit = shelf.take(whole.span) if shelf else None
        if not unit and (unit := _parsed([*tokens[start:stop], tokens[-1]], dialect)) and shelf:
            shelf.put(unit)
        if unit:
            left += [*tokens[done:start], whole]
            trees[whole.start], done = unit, stop
    return left + tokens[done:], trees


def _parsed(tokens: list[Token], dialect: Dialect) -> tree.Module | None:
    found = match(tokens, dialect.language, "declaration" if dialect is MINI else "unit")
    if not found or found.end != len(tokens) - 1:
        return None
    builder = BUILDERS[dialect.language](tokens, dialect)
    unit: tree.Module = builder.build(found)
    return None if builder.errors else unit


def units(tokens: list[Token], dialect: Dialect) -> list[tuple[int, int]]:
    """Where each outermost unit starts and stops, of those that are short, with no file or piece in them."""
    marks = {*MODULE_WORDS[dialect], "handlers", "end", "(", ")", "include", "#include", "<parsed>"}
    found: list[tuple[int, int]] = []
    starts: list[int] = []  # of the open modules; -1 for one that is no unit
    parentheses, last_include = 0, -1
    for place in [place for place, token in enumerate(tokens) if token.type in marks]:
        kind = tokens[place].type
        if kind in ("(", ")"):
            parentheses += 1 if kind == "(" else -1
        elif kind in ("include", "#include", "<parsed>"):
            last_include = place
        elif kind != "end":
            starts += [] if parentheses else [_start(tokens, place)]
        elif starts:
            start, stop = starts.pop(), place + 1 + (tokens[place + 1].type == "<name>")
            if start > last_include and stop - start <= MOST_TOKENS and tokens[stop].type == ";":
                while found and found[-1][0] > start:
                    found.pop()
                if not found or found[-1][1] <= start:
                    found.append((start, stop))
    return found


def _start(tokens: list[Token], keyword: int) -> int:
    """In Mini-LOGLAN a unit's name, a colon and perhaps a prefix come before its keyword."""
    kind = tokens[keyword].type
    if kind in ("class", "proc", "function"):
        return max(keyword - 2 - (tokens[keyword - 1].type != ":"), -1)
    return keyword if kind == "unit" else -1
