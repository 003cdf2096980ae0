"""Loglan'82 ignores what follows the program. Where that is code, a spare `end` may have cut it off."""

from attrs import evolve

from miniloglan.base.diagnostics import Diagnostic, Label, warning
from miniloglan.base.dialect import LOGLAN82
from miniloglan.syntax import automaton
from miniloglan.syntax.tokens import Token

# Prose may begin like a statement, but does not get far.
_ENOUGH_TOKENS = 7


def ignored_code(tokens: list[Token], place: int) -> Diagnostic | None:
    """`place` is that of the first token after the program."""
    end = tokens[place - 1]
    if end.type != "end":
        return None
    is_in_line = tokens[place].span.line == end.span.line and tokens[place].word.isidentifier()
    place += is_in_line and tokens[place + 1].type not in (":=", "(")  # as in `end p` and `end block`
    while tokens[place].type in (";", ".", "fi", "od", "esac", "else"):
        place += 1
    rest = tokens[place : place + 50]
    if not any(_begins(rule, rest) for rule in ("included_statements", "body")):
        return None
    shown = Label(rest[0].word_span, "this is never run")
    hint = "if that is not meant, there is an `end` too many, or this text belongs before the last one"
    message = "the program ends here, and the text after it is ignored"
    return warning("after-end", message, end.span, shown, help=hint)


def placed(ignored: Diagnostic, errors: list[Diagnostic]) -> Diagnostic:
    """`errors` are those that the text would have, if it were all meant as the program."""
    if len(errors) != 1 or errors[0].span.text.lower() != "end":
        return ignored
    (spare,) = errors
    if spare.span == ignored.span:
        return evolve(ignored, fix=spare.fix)
    message = "this `end` is one too many, so the program ends too soon, and the rest is ignored"
    related = Label(ignored.span, "the program ends here"), *ignored.related
    return evolve(ignored, message=message, span=spare.span, related=related, help="remove it", fix=spare.fix)


def _begins(rule: str, tokens: list[Token]) -> bool:
    """Whether they begin with a whole statement or declaration, or with much of one."""
    state: automaton.State | None = automaton.start(LOGLAN82, rule)
    for count, token in enumerate(tokens):
        assert state
        if token.type == "<parsed>" or count >= _ENOUGH_TOKENS:
            return True
        if token.type in (";", "end", "<end>") and state.after(";"):
            return any(each.type not in ("<name>", ".", ",") for each in tokens[:count])
        if not (state := state.after(token.type)) or state.is_final:
            break
    return False
