"""What the tests of the front end share: the programs at hand, made-up ones, and ways to look at results."""

from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path
from random import Random

import attrs
from parsimonious import expressions

import miniloglan
from miniloglan.base.diagnostics import Diagnostic, Refused
from miniloglan.base.dialect import dialect_of
from miniloglan.cli import main
from miniloglan.syntax import tree
from miniloglan.syntax.matching import grammar
from miniloglan.syntax.parser import parse

HERE = Path(__file__).parent
ROOT = HERE.parent.parent
EVERY_RULE = [HERE / "every_rule.ml", HERE / "every_rule.log"]
SAMPLES = sorted(path for path in (ROOT / "samples").rglob("*") if path.suffix in (".ml", ".log"))
SPELLINGS = [ROOT / "tests/programs/expressions" / name for name in ("other_spellings.log", "free_words.log")]
PROGRAMS = [*EVERY_RULE, *SPELLINGS, *SAMPLES, *sorted((ROOT / "tests/programs/scope").glob("*.ml"))]


def loglan(capture, *words) -> tuple[int, str, str]:
    """Runs the command in this process. `capture` is pytest's `capsys`."""
    status = main([str(word) for word in words])
    return status, *capture.readouterr()


def text_of(path: Path) -> str:
    return path.read_text(encoding="utf-8")


def shape(node: object) -> object:
    """A tree without its places, as plain values that compare."""
    if isinstance(node, tree.Program):
        return shape(node.main)
    if isinstance(node, tree.Parenthesized) and isinstance(node.inner, tree.Unary):
        return shape(node.inner)  # `2 * -3` is printed as the Warsaw compiler needs it, `2 * (-3)`
    if isinstance(node, tree.Name):
        return node.key
    if isinstance(node, tree.Node):
        names = [field.name for field in attrs.fields(type(node)) if field.name not in ("span", "keyword")]
        return [type(node).__name__, *[shape(getattr(node, name)) for name in names]]
    return [shape(item) for item in node] if isinstance(node, tuple) else repr(node)


def diagnostics_of(text: str, path: str) -> list[Diagnostic]:
    try:
        return miniloglan.loads(text, path).warnings
    except Refused as refusal:
        return list(refusal.diagnostics)


def errors_of(text: str, path: str) -> list[Diagnostic]:
    return [each for each in diagnostics_of(text, path) if each.severity == "error"]


_SPELLINGS = {
    "<name>": ["a", "A"],
    "<number>": ["1", "007", "23", "2.5", "1e3"],
    "<string>": ['""', '"(* no comment"', '"a string that takes up a good part of a line"'],
    "<char>": ["'a'", "'''", "'\"'"],
    "<literal>": ["true", "FALSE"],
    "<operator>": ["*", "/", "div", "MOD", "and", "or", "and", "or", "<>", "<="],
    "<sign>": ["+", "-"],
    "<function>": ["abs", "upper"],
    "<handlers>": ["handlers"],
    "<end>": [""],
    "<parsed>": ["const a = 1"],
}


@cache
def sentences(path: str, count: int) -> list[list[str]]:
    """The words of programs that parse, drawn from the grammar itself. They need not mean anything."""
    random = Random(path)
    found = []
    while len(found) < count:
        words = list(_derive(grammar(dialect_of(path))["program"], random, 0))
        with suppress(Refused):  # such as `a < a < a`, or the wrong name after `end`
            if len(words) > 20 and parse(" ".join(words), path, keep_includes=True):
                found.append(words)
    return found


def _derive(rule: expressions.Expression, random: Random, depth: int) -> Iterator[str]:
    members = list(getattr(rule, "members", ()))
    if isinstance(rule, expressions.TokenMatcher):
        yield random.choice(_SPELLINGS.get(rule.literal, [rule.literal, rule.literal.upper()]))
    elif isinstance(rule, expressions.OneOf):
        members = [members[0] if depth > 30 else random.choice(members)]
    elif isinstance(rule, expressions.Quantifier):
        more = sum(random.random() < 3 / (depth + 3) for _ in range(2))
        members *= int(min(rule.max, rule.min + more))
    elif isinstance(rule, expressions.Lookahead):
        members = []
    for member in members:
        yield from _derive(member, random, depth + 1)
