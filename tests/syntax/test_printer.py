"""`to_text`: the text of a tree parses to that tree."""

import math

import pytest
from syntax.front_end import PROGRAMS, sentences, shape, text_of

import miniloglan
from miniloglan.base.dialect import LOGLAN82, MINI
from miniloglan.syntax import tree
from miniloglan.syntax.parser import parse
from miniloglan.syntax.printer import to_text


def assert_round_trip(text, path):
    first = parse(text, path, keep_includes=True)
    printed = to_text(first)
    second = parse(printed, path, keep_includes=True)
    assert shape(second) == shape(first), text
    assert to_text(second) == printed


@pytest.mark.parametrize("path", PROGRAMS, ids=lambda path: path.name)
def test_programs_come_back(path):
    assert_round_trip(text_of(path), str(path))


@pytest.mark.parametrize("path", ["a.ml", "a.log"])
def test_sentences_of_the_grammar_come_back(path):
    for words in sentences(path, 100):
        assert_round_trip(" ".join(words), path)


@pytest.mark.parametrize("name", ["begin", "if", "end", "program", "abs"])
def test_a_program_may_be_named_by_a_keyword(name):
    assert_round_trip(f"program {name}; var i: integer; begin i := 1 end", "a.log")


def constant_program(value, dialect):
    constants = tree.Constants((tree.Definition(tree.Name("c"), value),))
    return tree.Program(tree.Module("block", declarations=(constants,)), dialect)


def number(value):
    return tree.Literal("integer" if isinstance(value, int) else "real", value)


def operation(left, operator, right):
    return tree.Operation((left, right), (operator,))


ONE, TWO = number(1), number(2)
SUM = operation(ONE, "+", TWO)


@pytest.mark.parametrize(
    ("expression", "text"),
    [
        (operation(SUM, "*", TWO), "(1 + 2) * 2"),
        (operation(ONE, "-", SUM), "1 - (1 + 2)"),
        (operation(SUM, "-", ONE), "1 + 2 - 1"),
        (operation(ONE, "*", number(-2)), "1 * (-2)"),
        (tree.Unary("-", SUM), "-(1 + 2)"),
        (tree.Unary("-", number(-1)), "-(-1)"),
        (operation(operation(ONE, "<", TWO), "=", tree.Literal("boolean", True)), "(1 < 2) = true"),
        (tree.Unary("not", operation(ONE, "<", TWO)), "not 1 < 2"),
    ],
)
def test_a_made_up_tree_gets_the_parentheses_that_it_needs(expression, text):
    assert to_text(constant_program(expression, MINI)) == f"block\n  const c = {text};\nbegin\nend\n"


@pytest.mark.parametrize(("dialect", "text"), [(MINI, "-1 * 2"), (LOGLAN82, "-(1 * 2)")])
def test_a_minus_reaches_as_far_as_its_language_says(dialect, text):
    negated = tree.Unary("-", operation(ONE, "*", TWO))
    printed = to_text(constant_program(negated, dialect))
    assert f"= {text};" in printed
    assert isinstance(
        parse(printed, "a" + dialect.suffix).main.declarations[0].definitions[0].value, tree.Unary
    )


@pytest.mark.parametrize(
    ("dialect", "kind", "value"),
    [
        *[(MINI, "real", value) for value in (0.1, -0.0, 1e22, 5e-324, math.inf, -math.inf, math.nan)],
        *[(LOGLAN82, "real", value) for value in (0.10000000149011612, math.inf, math.nan)],
        *[(MINI, "integer", value) for value in (2**63 - 1, -(2**63))],
        (LOGLAN82, "integer", -(2**31)),
        (MINI, "string", 'a "b" (* żółć'),
        (LOGLAN82, "char", ord("'")),
        (LOGLAN82, "char", 200),
    ],
)
def test_a_value_without_a_literal_keeps_its_value(dialect, kind, value):
    text = to_text(constant_program(tree.Literal(kind, value), dialect))
    (found,) = miniloglan.loads(text, "a" + dialect.suffix).analysis.constants.values()
    assert repr(found) == repr(value)


@pytest.mark.parametrize(("dialect", "value"), [(MINI, "a\nb"), (MINI, "a\rb"), (LOGLAN82, 'a"b')])
def test_a_string_that_the_language_cannot_spell_is_refused(dialect, value):
    with pytest.raises(miniloglan.Refused, match="cannot be written"):
        to_text(constant_program(tree.Literal("string", value), dialect))
