"""An error of syntax underlines the right text, names the cause, and gives help where any is known."""

import pytest
from syntax.front_end import EVERY_RULE, ROOT, diagnostics_of, text_of

from miniloglan import Refused
from miniloglan.base.dialect import dialect_of
from miniloglan.base.source import Source
from miniloglan.syntax import automaton
from miniloglan.syntax.parser import parse
from miniloglan.syntax.recovery.reading import Reading
from miniloglan.syntax.recovery.text import Text
from miniloglan.syntax.tokens import tokens_of


def parsed(text, path):
    """The errors of syntax alone."""
    with pytest.raises(Refused) as refusal:
        parse(text, path)
    return refusal.value.diagnostics


def assert_error(text, path, message, help):
    """`text` has the part to be underlined between ‹ and ›."""
    before, _, rest = text.partition("‹")
    marked, _, after = rest.partition("›")
    (error,) = parsed(before + marked + after, path)
    assert (error.span.text, error.span.source.text[: error.span.start]) == (marked, before)
    assert message in error.message
    assert help in error.help if help else not error.help


BOTH = [
    ("x := 1 + ‹;›", "an expression is missing after `+`", ""),
    ("(* a (* b *) ‹*)›", "closes no comment", "comments do not nest"),
    ("‹(*› a", "this comment is never closed", "`*)`"),
    ('x := ‹"›a', "this string is never closed", "end it with"),
    ("x := ‹“›a”", "`“` is a typographic quote", "word processor"),
    ("x := ‹„›a”", "`„` is a typographic quote", "word processor"),
    ('x := "a‹”›', "closed by a typographic quote", "word processor"),
    ('x := "a‹”›;\ny := "b"', "closed by a typographic quote", "word processor"),
    ("x := 1 ‹\0› + 2", "a NUL byte", "--encoding"),
    ("if 1 < 2 ‹<› 3 then fi", "relations do not chain", "`and`"),
    ("for ‹to› := 1 to 2 do od", "expected a name", "reserved word"),
    ("x := (1)‹)›", "this `)` closes nothing", "remove it"),
    ("x := 1 ‹fi›", "this `fi` closes nothing", "remove it"),
]
MINI = [
    ("block begin x := ‹9223372036854775808› end", "does not fit an integer", "as a real"),
    ("block begin x := ‹1e309› end", "does not fit a real", ""),
    ("block begin x := 2 * ‹-›3 end", "`-` cannot follow this operator", "parentheses"),
    ("block begin x := a = ‹not› b end", "`not` cannot follow this operator", "parentheses"),
    ('block begin x := ‹"›a\nb" end', "never closed", "same line"),
    ("block begin ‹p(1)› end", "this is no statement", "called with `call`"),
    ("block begin ‹1.5›: new A end", "a label is a name or digits", ""),
    ("block begin A: ‹class› begin end end", "found `class`", "declarations come before `begin`"),
    ("block p: proc(output f: ‹proc›); begin end; begin end", "expected a type", ""),
    ("‹A›: class begin end;", "found `A`", "the program that includes it"),
    ("‹var› x: real;", "found `var`", "the program that includes it"),
    ("A: block begin end ‹B›", "`end B` closes `A`", ""),
    ("block begin end ‹B›", "closes a block that has no label", "`;`"),
    ("block begin end; ‹more›", "expected the end of the file", ""),
    ("(* nothing *)‹›", "the file has no program in it", "`block begin end`"),
    ("‹›", "the file has no program in it", "`block begin end`"),
    ("block\nbegin\n  x := 1 ‹y› end", "expected an operator", ""),
    ("block begin‹›\n\n", "`end` is missing before the end of the file", "its own `end`"),
]
LOGLAN82 = [
    ("block begin x := ‹2147483648› end", "does not fit an integer", "--bits 64"),
    ("block begin x := ‹'ż'› end", "a char is one byte", "as a string"),
    ('block begin x := "a"‹"b"› end', 'found `"b"`', ""),
    ('block begin x := ‹"›a;\ny := "b" end', "never closed", "same line"),
    ("program p; begin ‹q(1)› end", "this is no statement", "called with `call`"),
    ("program p; begin ‹atach(c)› end", "this is no statement", "did you mean `attach`?"),
    ("program p; unit q: class; end ‹r›; end", "`end r` closes `q`", ""),
    ("program p; begin case 1 ‹otherwise› esac end", "`when`", ""),
    ("‹unit› A: class; end;", "found `unit`", "the program that includes it"),
    ("program p; begin call q(arrayof ‹a(1)›) end", "the name of a type is needed", ""),
    ("program p; unit q: procedure(a: real;‹)›; end end", "found `)`", "`;` may be one word too many"),
    ("program p; unit A: class; hidden ‹hidden› a; end end", "found `hidden`", ""),
    ("program p; var x: A‹.›B; end", "found `.`", ""),
]


@pytest.mark.parametrize("path", ["a.ml", "a.log"])
@pytest.mark.parametrize(("statements", "message", "help"), BOTH)
def test_both_languages(path, statements, message, help):
    assert_error(f"block begin {statements} end", path, message, help)


@pytest.mark.parametrize(("text", "message", "help"), MINI)
def test_mini_loglan(text, message, help):
    assert_error(text, "a.ml", message, help)


@pytest.mark.parametrize(("text", "message", "help"), LOGLAN82)
def test_loglan82(text, message, help):
    assert_error(text, "a.log", message, help)


@pytest.mark.parametrize(
    ("path", "text", "underlined"),
    [
        ("a.ml", "A: block begin 1.5: new C; x := 1e999 * -2; x := 1 < 2 >= 3 end B", "1.5 1e999 - >= B"),
        (
            "a.log",
            "block unit a: class; end b; begin p(1); q; x := 'ż' + 3000000000 end",
            "b p(1) q 'ż' 3000000000",
        ),
    ],
)
def test_errors_that_leave_the_structure_clear_come_in_one_run(path, text, underlined):
    assert [error.span.text for error in parsed(text, path)] == underlined.split()


@pytest.mark.parametrize(("path", "number"), [("a.ml", "9223372036854775807"), ("a.log", "002147483647")])
def test_the_largest_integer_fits(path, number):
    assert diagnostics_of(f"block const c = {number}; begin end", path) == []


@pytest.mark.parametrize(
    ("path", "text", "closer", "opener"),
    [
        ("a.ml", "block begin if true then error end", "fi", "if"),
        ("a.ml", "block begin if true then while true do error fi end", "od", "while"),
        ("a.ml", "block begin for i := 1 to 2 do error end", "od", "for"),
        ("a.ml", "block begin if (true then fi end", ")", "("),
        ("a.ml", "block A: class begin; begin end", "end", "class"),
        ("a.log", "block begin do case 1 when 1: exit od end", "esac", "case"),
        ("a.log", "program p; unit A: class; end;", "end", "program"),
        ("a.log", "program p; handlers others wind end; begin", "end", "program"),
        ("a.log", "program p;\n  unit A: class; end\nhandlers\n  others wind\nbegin\nend", "end", "handlers"),
        ("a.log", "program p;\nhandlers\n  others wind\nbegin\nend", "end", "handlers"),
    ],
)
def test_a_missing_closer_names_its_opener(path, text, closer, opener):
    (error,) = parsed(text, path)
    assert error.message.startswith(f"`{closer}` is missing")
    assert [label.span.text for label in error.related] == [opener]


def brackets(reading):
    while not reading.state.is_final:
        if reading.bracket and reading.token.type == reading.bracket.closer != ")":
            yield reading.bracket.opener, reading.token
        reading = reading.step()


@pytest.mark.parametrize("path", [*EVERY_RULE, ROOT / "samples/pi1.ml"], ids=lambda path: path.name)
def test_whichever_closer_is_left_out_its_own_opener_is_named(path):
    text, dialect = text_of(path), dialect_of(str(path))
    tokens, _ = tokens_of(Source("", text), dialect)
    pairs = list(brackets(Reading(Text(tokens, dialect), 0, automaton.start(dialect, "program"))))
    assert len(pairs) >= 6
    for opener, closer in pairs:
        following = tokens[tokens.index(closer) + 1]
        end = (following if following.type in ("<name>", "<number>", "<handlers>") else closer).span.end
        rest = text[end:].removeprefix(";" * (closer.type == "end"))
        (error,) = diagnostics_of(text[: closer.span.start] + rest, str(path))
        assert [label.span.start for label in error.related] == [opener.span.start], error.render()
