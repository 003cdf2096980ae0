"""The Pygments lexer, found as Pygments finds it: by its entry point."""

import pytest
from pygments import token
from pygments.lexers import get_lexer_by_name, get_lexer_for_filename
from syntax.front_end import PROGRAMS, text_of


@pytest.fixture(scope="module")
def lexer():
    return get_lexer_by_name("loglan")


@pytest.mark.parametrize("path", PROGRAMS, ids=lambda path: path.name)
def test_every_character_gets_a_colour_and_none_is_an_error(lexer, path):
    text = text_of(path)
    tokens = list(lexer.get_tokens_unprocessed(text))
    assert "".join(word for _, _, word in tokens) == text
    assert all(text.startswith(word, start) and kind is not token.Error for start, kind, word in tokens)


@pytest.mark.parametrize(
    ("text", "word", "kind"),
    [
        ("A: CLASS begin end", "CLASS", token.Keyword),
        ("var żółć: arrayof real", "żółć", token.Name),
        ("var x: array_of real", "array_of", token.Keyword.Type),
        ("program p; begin lastwill end", "program", token.Keyword),
        ("program p; begin lastwill end", "lastwill", token.Keyword),
        ("block begin program := lastwill end", "program", token.Name),
        ("block begin lastwill := 1 end", "lastwill", token.Name),
        ("x := intsize", "intsize", token.Name.Builtin),
        ("x := 1 div 2", "div", token.Operator.Word),
        ("x := 1.5e-3", "1.5e-3", token.Number.Float),
        ("x := 15", "15", token.Number.Integer),
        ("x =/= none", "=/=", token.Operator),
        ("x =/= none", "none", token.Keyword.Constant),
        ("x := sqrt(y)", "sqrt", token.Name.Builtin),
        ("attach(main)", "attach", token.Name.Builtin),
        ("x (* a\nb *) y", "(* a\nb *)", token.Comment.Multiline),
        ("x (* never closed", "(* never closed\n", token.Comment.Multiline),
        ('print("a ""b"" (*")', '"a ""b"" (*"', token.String.Double),
        ("write(''')", "'''", token.String.Char),
        ('#include "a"', "#include", token.Comment.Preproc),
        ("x $ y", "$", token.Error),
        # Each language has words that are plain names in the other.
        ("Repeat: class begin end", "Repeat", token.Name),
        ("program p; begin do repeat od end", "repeat", token.Keyword),
        ("unit print: procedure; end", "print", token.Name),
        ("block begin print(1) end", "print", token.Keyword),
    ],
)
def test_colours(lexer, text, word, kind):
    assert (kind, word) in lexer.get_tokens(text)


def test_ocaml_keeps_its_suffix():
    assert get_lexer_for_filename("a.ml").name == "OCaml"
