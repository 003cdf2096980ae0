"""From parsimonious's parse tree to the syntax tree: the rules that both grammars have, and Mini-LOGLAN's.

The method `on_RULE` gets what its rule matched as one flat list: tokens, and what the methods of the rules
below have made. A rule without a method hands its list upward.
"""

import math
from collections.abc import Callable, Sequence
from functools import cache
from typing import Any, TypeVar, cast

from attrs import evolve, frozen
from parsimonious.nodes import Node

from miniloglan.base.diagnostics import Diagnostic, Label, Refused
from miniloglan.base.dialect import Dialect
from miniloglan.base.source import Span
from miniloglan.base.values import single
from miniloglan.syntax import tree
from miniloglan.syntax.foreign_names import no_statement
from miniloglan.syntax.operators import Row
from miniloglan.syntax.tokens import Token, not_text, undecoded

# No integer has more, and Python refuses to convert thousands.
_MOST_DIGITS = 19
Parts = list[Any]
T = TypeVar("T")
# Gives the nodes that an `include` stands for, read by the grammar's rule of the given name.
Includer = Callable[[tree.Include, str], tuple[Any, ...]]


@frozen
class Tag:
    """The label before a block or `new`."""

    name: tree.Name


def every(kind: type[T], parts: Parts) -> tuple[T, ...]:
    return tuple([part for part in parts if isinstance(part, kind)])


def first(kind: type[T], parts: Parts) -> T | None:
    for part in parts:
        if isinstance(part, kind):
            return part
    return None


def nodes(parts: Parts) -> tuple[Any, ...]:
    return tuple([part for part in parts if not isinstance(part, Token)])


def has(word: str, parts: Parts) -> bool:
    return word in [part.type for part in parts if isinstance(part, Token)]


@cache
def methods_of(builder: type) -> dict[str, Any]:
    """By the names of their rules."""
    return {name[3:]: getattr(builder, name) for name in dir(builder) if name.startswith("on_")}


class Builder:
    """`units` has the tree of each `<parsed>` token, by its offset."""

    def __init__(
        self,
        tokens: list[Token],
        dialect: Dialect,
        include: Includer = lambda node, rule: (node,),
        units: dict[int, tree.Module] | None = None,
    ) -> None:
        self.tokens = tokens
        self.dialect = dialect
        self.include = include
        self.units = units or {}
        # The grammar has matched, so none of these hides another.
        self.errors: list[Diagnostic] = []
        self._methods = methods_of(cast(type, type(self)))

    def build(self, node: Node) -> Any:
        """A tree even where there are `errors`."""
        made: Parts = []
        self._collect([node], made)
        return made[0]

    def error(self, message: str, span: Span, label: str = "", *related: Label, help: str = "") -> None:
        self.errors.append(Diagnostic(message, span, label, related, help))

    def _collect(self, matches: Sequence[Node], made: Parts) -> None:
        tokens, methods = self.tokens, self._methods
        for node in matches:
            name = node.expr.name
            parts = [] if name else made
            if node.children:
                self._collect(node.children, parts)
            elif node.end > node.start:
                parts.append(tokens[node.start])
            if name:
                opening = tokens[node.start]
                closing = tokens[node.end - 1] if parts else opening
                made.append(methods[name](self, parts, Span(opening.source, opening.start, closing.end)))

    # Modules and declarations

    def on_block(self, parts: Parts, span: Span) -> tree.Module:
        tag = first(Tag, parts)
        *head, keyword, body, closer = parts
        block = evolve(body, name=tag and tag.name, prefix=first(tree.Name, head))
        return self.closed(evolve(block, span=span, keyword=keyword.span), closer)

    def on_label(self, parts: Parts, span: Span) -> Tag:
        return Tag(parts[0])

    def on_closing_label(self, parts: Parts, span: Span) -> tree.Name | None:
        return first(tree.Name, parts)

    def on_number(self, parts: Parts, span: Span) -> tree.Name:
        if not parts[0].word.isdigit():
            self.error("a label is a name or digits", span)
        return tree.Name(parts[0].word, span=span)

    def on_body(self, parts: Parts, span: Span) -> tree.Module:
        return tree.Module("block", declarations=parts[0], body=parts[2])

    def on_class(self, parts: Parts, span: Span) -> tree.Module:
        keyword = next(token for token in every(Token, parts) if token.type == "class")
        position = parts.index(keyword)
        head = tree.Module("class", keyword=keyword.span)
        return self.on_routine([*parts[:position], head, *parts[position:]], span)

    def on_routine(self, parts: Parts, span: Span) -> tree.Module:
        head, body = every(tree.Module, parts)
        name, *prefix = every(tree.Name, parts[: parts.index(head)])
        module = tree.Module(
            head.kind,
            name,
            prefix=prefix[0] if prefix else None,
            parameters=head.parameters,
            result=head.result,
            declarations=body.declarations,
            body=body.body,
            virtual=has("virtual", parts),
            handlers=body.handlers,
            last_will=body.last_will,
            span=span,
            keyword=head.keyword,
        )
        return self.closed(module, first(tree.Name, parts[-1:]))

    def on_parsed(self, parts: Parts, span: Span) -> tree.Module:
        return self.units[span.start]

    def closed(self, module: tree.Module, closer: tree.Name | None) -> tree.Module:
        """Checks the name after `end`. A name that a repair has made up is empty."""
        if closer is None or (module.name and module.name.key in (closer.key, "")):
            return module
        if module.name is None:
            hint = "a `;` may be missing before it"
            self.error(f"`{closer.text}` closes a block that has no label", closer.span, help=hint)
        else:
            opener = Label(module.name.span, "this is the module that ends here")
            message = f"`end {closer.text}` closes `{module.name.text}`"
            self.error(message, closer.span, f"expected `{module.name.text}`", opener)
        return module

    def on_procedure_head(self, parts: Parts, span: Span) -> tree.Module:
        kind: Any = "procedure" if parts[0].word == "proc" else parts[0].word
        parameters, result = first(tuple, parts) or (), first(tree.TypeName, parts)
        return tree.Module(kind, parameters=parameters, result=result, keyword=parts[0].span)

    on_function_head = on_procedure_head

    def on_declarations(self, parts: Parts, span: Span) -> tuple[Any, ...]:
        return self.spliced(parts, "included")

    def on_statements(self, parts: Parts, span: Span) -> tuple[Any, ...]:
        return self.spliced(parts, "included_statements")

    def spliced(self, parts: Parts, rule: str) -> tuple[Any, ...]:
        found: Parts = []
        for node in nodes(parts):
            is_followed = isinstance(node, tree.Include) and not (self.errors and undecoded(node.path))
            found += self.include(node, rule) if is_followed else [node]
        return tuple(found)

    def on_include(self, parts: Parts, span: Span) -> tree.Include:
        return tree.Include(self.string(parts[1]), span=span)

    def on_variables(self, parts: Parts, span: Span) -> tree.Variables:
        return tree.Variables(nodes(parts), span=span)

    def on_group(self, parts: Parts, span: Span) -> tree.Group:
        mode: tree.Mode = "output" if has("output", parts) else "input"
        return tree.Group(every(tree.Name, parts), parts[-1], mode, span=span)

    on_typed_names = on_group

    def on_constants(self, parts: Parts, span: Span) -> tree.Constants:
        return tree.Constants(nodes(parts), span=span)

    def on_definition(self, parts: Parts, span: Span) -> tree.Definition:
        return tree.Definition(parts[0], parts[2], span=span)

    def on_type(self, parts: Parts, span: Span) -> tree.TypeName:
        base: Any = parts[-1].word if isinstance(parts[-1], Token) else parts[-1]
        return tree.TypeName(base, len(parts) - 1, span=span)

    def on_parameters(self, parts: Parts, span: Span) -> tuple[Any, ...]:
        return nodes(parts)

    on_specs = on_arguments = on_parameters

    def on_formal(self, parts: Parts, span: Span) -> Any:
        kind: Any = "function" if has("function", parts) else "procedure"
        return tree.Header(kind, first(tuple, parts) or (), first(tree.TypeName, parts), span=span)

    def on_spec(self, parts: Parts, span: Span) -> tree.Group:
        if isinstance(parts[-1], Token):
            parts = [evolve(self.on_formal(parts, span), bare=True)]
        return self.on_group(parts, span)

    # Statements

    def on_assignment(self, parts: Parts, span: Span) -> tree.Assignment:
        *targets, value = nodes(parts)
        return tree.Assignment(tuple(targets), value, span=span)

    def on_call(self, parts: Parts, span: Span) -> tree.Call:
        target = parts[1]
        if isinstance(target, tree.Apply):
            return tree.Call(target.target, target.arguments, span=span)
        return tree.Call(target, span=span)

    def on_bare(self, parts: Parts, span: Span) -> tree.Call:
        self.errors.append(no_statement(span, self.dialect))
        return self.on_call([None, *parts], span)

    def on_if(self, parts: Parts, span: Span) -> tree.If:
        return tree.If(*nodes(parts), span=span)

    def on_while(self, parts: Parts, span: Span) -> tree.While:
        return tree.While(parts[1] if has("while", parts) else None, parts[-2], span=span)

    def on_for(self, parts: Parts, span: Span) -> tree.For:
        variable, start, *step, last, body = nodes(parts)
        return tree.For(variable, start, last, body, has("downto", parts), *step, span=span)

    def on_command(self, parts: Parts, span: Span) -> tree.Command:
        return tree.Command(parts[0].word, first(tuple, parts) or (), span=span)

    def on_dim(self, parts: Parts, span: Span) -> tree.Dim:
        return tree.Dim(*nodes(parts), span=span)

    def on_new_statement(self, parts: Parts, span: Span) -> tree.NewStatement:
        tag = first(Tag, parts)
        new = tree.New(parts[-1], span=parts[-2].span.to(span))
        return tree.NewStatement(new, tag.name if tag else None, span=span)

    # Expressions

    def on_expression(self, parts: Parts, span: Span) -> Any:
        try:
            return parts[0] if len(parts) == 1 else Row(parts, self.dialect).expression()
        except Refused as refusal:
            self.errors += refusal.diagnostics
            return parts[-1]

    def on_variable(self, parts: Parts, span: Span) -> Any:
        return parts[0] if len(parts) == 1 else tree.Apply(parts[0], parts[1], span=span)

    def on_parenthesized(self, parts: Parts, span: Span) -> tree.Parenthesized:
        return tree.Parenthesized(parts[1], span=span)

    def on_name(self, parts: Parts, span: Span) -> tree.Name:
        return tree.Name(parts[0].word, span=span)

    def on_literal(self, parts: Parts, span: Span) -> tree.Literal:
        token: Token = parts[0]
        if token.type == "<string>":
            return tree.Literal("string", self.string(token), span=span)
        if token.type != "<number>":
            return tree.Literal("boolean", token.word == "true", span=span)
        if token.word.isdigit():
            digits = token.word.lstrip("0") or "0"
            if len(digits) > _MOST_DIGITS or int(digits) > self.dialect.largest_integer:
                hint = "`--bits 64` gives wider numbers" if self.dialect.bits == 32 else "write it as a real"
                label = f"more than {self.dialect.largest_integer}"
                self.error("this number does not fit an integer", span, label, help=hint)
                digits = "0"
            return tree.Literal("integer", int(digits), span=span)
        real = float(token.word)
        if math.isinf(real) and not self.dialect.unchecked_arithmetic:
            self.error("this number does not fit a real", span, "more than 1.79e308")
        return tree.Literal("real", single(real) if self.dialect.bits == 32 else real, span=span)

    def string(self, token: Token) -> str:
        if undecoded(token.word):
            self.errors.append(not_text(token.span))
        return token.word[1:-1].replace('""', '"')
