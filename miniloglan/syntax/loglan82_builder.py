"""The rules that Loglan'82's grammar adds, or has in another form."""

from typing import Any

from attrs import evolve

from miniloglan.base.source import Span
from miniloglan.syntax import tree
from miniloglan.syntax.builder import Builder, Parts, every, first, has, nodes
from miniloglan.syntax.tokens import COMMANDS, Token


class Loglan82Builder(Builder):
    # Modules and declarations

    def on_program(self, parts: Parts, span: Span) -> tree.Module:
        if isinstance(parts[0], tree.Module):
            return self.on_block(parts, span)
        main: tree.Module = evolve(parts[-1], name=parts[1], span=span, keyword=parts[0].span)
        return main

    def on_block(self, parts: Parts, span: Span) -> tree.Module:
        head, body = every(tree.Module, parts)
        return evolve(body, prefix=head.prefix, arguments=head.arguments, keyword=head.keyword, span=span)

    def on_block_head(self, parts: Parts, span: Span) -> tree.Module:
        keyword = next(token for token in every(Token, parts) if token.type == "block")
        prefix, arguments = first(tree.Name, parts), first(tuple, parts) or ()
        return tree.Module("block", prefix=prefix, arguments=arguments, keyword=keyword.span)

    def on_body(self, parts: Parts, span: Span) -> tree.Module:
        declarations, *body = every(tuple, parts)
        modules = every(tree.Module, parts)
        return tree.Module(
            "block",
            declarations=declarations,
            body=body[0] if body else (),
            handlers=tuple(module for module in modules if module.kind == "handler"),
            last_will=next((module for module in modules if module.kind == "last_will"), None),
        )

    def on_handler(self, parts: Parts, span: Span) -> tree.Module:
        signals = every(tree.Name, parts)
        return tree.Module("handler", body=parts[-1], signals=signals, span=span, keyword=parts[0].span)

    on_others = on_handler

    def on_last_will(self, parts: Parts, span: Span) -> tree.Module:
        return tree.Module("last_will", body=parts[-1], span=span, keyword=parts[0].span)

    on_unit = Builder.on_routine

    def on_signals(self, parts: Parts, span: Span) -> tree.Signals:
        return tree.Signals(nodes(parts), span=span)

    def on_signal(self, parts: Parts, span: Span) -> tree.Signal:
        return tree.Signal(parts[0], first(tuple, parts) or (), span=span)

    def on_protection(self, parts: Parts, span: Span) -> tree.Protection:
        word: Any = "hidden close" if len(every(Token, parts[:2])) == 2 else parts[0].word
        return tree.Protection(word, every(tree.Name, parts), span=span)

    def on_parameters(self, parts: Parts, span: Span) -> tuple[Any, ...]:
        return tuple(group for section in nodes(parts) for group in section)

    on_specs = on_parameters

    def on_section(self, parts: Parts, span: Span) -> tuple[tree.Group, ...]:
        """A mode lasts up to the next `;`."""
        mode: Any = parts[0].word if isinstance(parts[0], Token) else "input"
        return tuple(
            tree.Group(each.names, each.type, mode, span=each.span) for each in every(tree.Group, parts)
        )

    def on_formal(self, parts: Parts, span: Span) -> tree.Group:
        header = super().on_formal(parts, span)
        parameters = tuple(_bare_if_silent(group) for group in header.parameters)
        return tree.Group((parts[1],), evolve(header, parameters=parameters), span=span)

    def on_formal_types(self, parts: Parts, span: Span) -> tree.Group:
        return tree.Group(every(tree.Name, parts), None, span=span)

    # Statements

    def on_simple(self, parts: Parts, span: Span) -> tree.Statement:
        if len(parts) > 1:
            return self.on_assignment(parts, span)
        match parts[0]:
            case tree.New():
                return tree.NewStatement(parts[0], span=span)
            case tree.Name(key=word) if word in COMMANDS:
                return tree.Command(word, span=span)
            case tree.Apply(target=tree.Name(key=word), arguments=arguments) if word in COMMANDS:
                return tree.Command(word, arguments, span=span)
        return self.on_bare(parts, span)

    def on_exit(self, parts: Parts, span: Span) -> tree.Exit:
        repeat = has("repeat", parts)
        return tree.Exit(len(parts) - repeat, repeat, span=span)

    def on_case(self, parts: Parts, span: Span) -> tree.Case:
        return tree.Case(parts[1], every(tree.When, parts), first(tuple, parts) or (), span=span)

    def on_when(self, parts: Parts, span: Span) -> tree.When:
        return tree.When(nodes(parts[:-1]), parts[-1], span=span)

    def on_raise(self, parts: Parts, span: Span) -> tree.Raise:
        return tree.Raise(parts[1], first(tuple, parts) or (), span=span)

    def on_write(self, parts: Parts, span: Span) -> tree.Write:
        return tree.Write(nodes(parts), has("writeln", parts), span=span)

    def on_item(self, parts: Parts, span: Span) -> tree.Item:
        return tree.Item(parts[0], nodes(parts[1:]), span=span)

    def on_mask(self, parts: Parts, span: Span) -> tree.Command:
        return tree.Command(parts[0].word, every(tree.Name, parts), span=span)

    on_accept = on_mask

    def on_return(self, parts: Parts, span: Span) -> tree.Command | tree.MaskedReturn:
        """Of two words for one name, the later holds."""
        last = {name.key: (mask.word, name) for mask in parts[1:] for name in mask.arguments}.values()
        enabled = tuple(name for word, name in last if word == "enable")
        disabled = tuple(name for word, name in last if word == "disable")
        return tree.MaskedReturn(enabled, disabled, span=span) if last else tree.Command("return", span=span)

    # Expressions

    def on_designator(self, parts: Parts, span: Span) -> Any:
        made = parts[0]
        for part in parts[1:]:
            whole = span.to(part.span)
            if isinstance(part, tree.Apply):
                made = tree.Apply(made, part.arguments, span=whole)
            elif isinstance(part, tree.Qua):
                made = evolve(part, operand=made, span=whole)
            elif isinstance(part, tree.New):
                made = evolve(part, owner=made, span=whole)
            elif isinstance(part, tree.Name):
                made = tree.Attribute(made, part, span=whole)
        return made

    def on_subscript(self, parts: Parts, span: Span) -> tree.Apply:
        return tree.Apply(_HOLE, nodes(parts), span=span)

    def on_argument(self, parts: Parts, span: Span) -> Any:
        """Parentheses change nothing here: `(v)` is still a variable, `(p)` a routine and `(A)` a type."""
        argument = parts[0]
        while isinstance(argument, tree.Parenthesized):
            argument = argument.inner
        return argument

    def on_type_argument(self, parts: Parts, span: Span) -> tree.TypeName:
        if not isinstance(parts[-1], Token | tree.Name | tree.Attribute):
            self.error("the name of a type is needed here", parts[-1].span)
        return self.on_type(parts, span)

    on_class_kind = Builder.on_type

    def on_qua(self, parts: Parts, span: Span) -> tree.Qua:
        return tree.Qua(_HOLE, parts[1], span=span)

    def on_new(self, parts: Parts, span: Span) -> tree.New:
        return tree.New(parts[1], first(tuple, parts) or (), span=span)

    def on_this(self, parts: Parts, span: Span) -> tree.This:
        return tree.This(parts[1], span=span)

    def on_bare_call(self, parts: Parts, span: Span) -> Any:
        made = parts[-1]
        for function in reversed(parts[:-1]):
            made = tree.Apply(
                tree.Name(function.word, span=function.span), (made,), span=function.span.to(span)
            )
        return made

    def on_literal(self, parts: Parts, span: Span) -> tree.Literal:
        token: Token = parts[0]
        if token.word == "none":
            return tree.Literal("none", 0, span=span)
        if token.type != "<char>":
            return super().on_literal(parts, span)
        code, *more = token.word[1].encode("utf-8", "surrogateescape")
        if more:
            hint = f'write it as a string: "{token.word[1]}"'
            self.error("a char is one byte, and this letter takes more", span, help=hint)
        return tree.Literal("char", code, span=span)

    def string(self, token: Token) -> str:
        return token.word[1:-1].replace("\n", " ")


# Stands for the left side of a suffix until `on_designator` knows it.
_HOLE = tree.Name("")


def _bare_if_silent(group: tree.Group) -> tree.Group:
    """Inside a formal's header, a procedure or function that lists nothing stands for any."""
    if isinstance(group.type, tree.Header) and not group.type.parameters:
        return evolve(group, type=evolve(group.type, bare=True))
    return group
