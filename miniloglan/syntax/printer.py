"""Tree to text, for trees that a tool has made or rewritten.

This module chooses the words, and the parentheses that the tree's shape needs; `layout` places them.
"""

import math
from collections.abc import Iterable

from miniloglan.base.diagnostics import Diagnostic, Refused
from miniloglan.base.dialect import MINI, Dialect
from miniloglan.base.host import deep_recursion
from miniloglan.base.source import NOWHERE, Source
from miniloglan.base.values import shortest_single
from miniloglan.syntax import tree
from miniloglan.syntax.layout import lay_out
from miniloglan.syntax.tokens import KEYWORDS, stray, tokens_of
from miniloglan.syntax.tree import PRECEDENCE

_TIGHTEST = max(PRECEDENCE.values()) + 1


@deep_recursion()
def to_text(program: tree.Program) -> str:
    """A text that parses to the program, without its comments. Raises Refused if the language has none."""
    dialect = program.dialect
    source = Source("<generated>", _Printer(dialect).main(program.main))
    (*tokens, last), _ = tokens_of(source, dialect)
    if last.type == "<stray>":
        raise Refused(stray(last, dialect))
    return lay_out(tokens, []) + "\n"


def one_line(node: tree.Node, dialect: Dialect) -> str:
    """A declaration or a group of parameters; of a module, only the heading."""
    printer = _Printer(dialect)
    if isinstance(node, tree.Module):
        return printer.heading(node)
    return printer.group(node) if isinstance(node, tree.Group) else printer.text(node)


class _Printer:
    """Each method gives the words of a node, on one line."""

    def __init__(self, dialect: Dialect) -> None:
        self.dialect = dialect
        self.mini = dialect is MINI

    def text(self, node: tree.Node | None) -> str:
        if node is None:
            return ""
        if isinstance(node, tree.Expression):
            return self.expression(node)
        if isinstance(node, tree.Module):
            return self.module(node)
        return self.declaration(node) if isinstance(node, tree.Declaration) else self.statement(node)

    def listed(self, nodes: Iterable[tree.Node], separator: str = ", ") -> str:
        return separator.join([self.text(node) for node in nodes])

    def arguments(self, nodes: tuple[tree.Node, ...]) -> str:
        return f"({self.listed(nodes)})" if nodes else ""

    def part(self, word: str, statements: tuple[tree.Statement, ...]) -> str:
        """A part that may be left out."""
        return f"{word} {self.listed(statements, '; ')}" if statements else ""

    # Modules and declarations

    def main(self, module: tree.Module) -> str:
        if self.mini or module.prefix or not module.name:
            return self.module(module)
        closer = "" if module.name.key in KEYWORDS[self.dialect.language] else module.name.text
        return f"program {module.name.text}; {self.body(module)} {closer}"

    def module(self, module: tree.Module) -> str:
        if module.kind == "handler":
            head = f"when {self.listed(module.signals)}:" if module.signals else "others"
            return f"{head} {self.listed(module.body, '; ')}"
        if module.kind == "last_will":
            return f"last_will: {self.listed(module.body, '; ')}"
        if module.kind == "block" and not self.mini:
            head = f"pref {module.prefix.text}{self.arguments(module.arguments)}" if module.prefix else ""
            return f"{head} block {self.body(module)}"
        end = "" if self.mini and module.kind in ("block", "class") else ";"
        return f"{self.heading(module)}{end} {self.body(module)} {self.text(module.name)}"

    def heading(self, module: tree.Module) -> str:
        words = [
            "" if self.mini else "unit virtual" if module.virtual else "unit",
            f"{module.name.text}:" if module.name else "",
            self.text(module.prefix),
            self.kind(module) + self.signature(module),
        ]
        return " ".join(filter(None, words))

    def kind(self, node: tree.Module | tree.Header) -> str:
        return "proc" if self.mini and node.kind == "procedure" else node.kind

    def signature(self, node: tree.Module | tree.Header) -> str:
        return self.parameters(node.parameters) + (f": {self.text(node.result)}" if node.result else "")

    def body(self, module: tree.Module) -> str:
        words = [f"{text};" for node in module.declarations if (text := self.text(node))]
        if module.handlers:
            words.append(f"handlers {self.listed(module.handlers, ' ')} end handlers;")
        if self.mini or module.body or module.last_will:
            will = [module.last_will] if module.last_will else []  # the original wants a `;` before it
            words.append(f"begin {self.listed([*module.body, *will], '; ')}")
        return " ".join([*words, "end"])

    def declaration(self, node: tree.Node) -> str:
        """Empty for a list that a tool has emptied."""
        match node:
            case tree.Variables(groups=groups) if named := [self.group(one) for one in groups if one.names]:
                return f"var {', '.join(named)}"
            case tree.Constants(definitions=definitions) if definitions:
                pairs = [f"{one.name.text} = {self.text(one.value)}" for one in definitions]
                return f"const {', '.join(pairs)}"
            case tree.Signals(signals=signals) if signals:
                heads = [one.name.text + self.parameters(one.parameters) for one in signals]
                return f"signal {', '.join(heads)}"
            case tree.Protection() if node.names or node.word == "taken":
                return f"{node.word} {self.listed(node.names)}"
            case tree.Include():
                return f"{'include' if self.mini else '#include'} {self.string(node.path)}"
        return ""

    def parameters(self, groups: tuple[tree.Group, ...]) -> str:
        return f"({'; '.join([self.group(group) for group in groups])})" if groups else ""

    def group(self, group: tree.Group) -> str:
        names = self.listed(group.names)
        if group.type is None:
            return f"type {names}"
        if isinstance(group.type, tree.TypeName):
            mode, kind = "" if group.mode == "input" else f"{group.mode} ", self.text(group.type)
            return f"{mode}{names}: {kind}" if names else mode + kind
        kind, signature = self.kind(group.type), self.signature(group.type)
        if self.mini:
            return f"{names}: {kind}{signature}" if names else kind
        return "; ".join([f"{kind} {name.text}{signature}" for name in group.names])

    # Statements

    def statement(self, node: tree.Node) -> str:
        text = self.text
        match node:
            case tree.Assignment():
                return f"{self.listed(node.targets)} := {text(node.value)}"
            case tree.Call():
                return f"call {text(node.target)}{self.arguments(node.arguments)}"
            case tree.NewStatement():
                return f"{node.label.text}: {text(node.new)}" if node.label else text(node.new)
            case tree.If():
                otherwise = self.part("else", node.otherwise)
                return f"if {text(node.condition)} then {self.listed(node.then, '; ')} {otherwise} fi"
            case tree.While():
                head = f"while {text(node.condition)}" if node.condition else ""
                return f"{head} do {self.listed(node.body, '; ')} od"
            case tree.For():
                step = f"step {text(node.step)}" if node.step else ""
                bounds = f"{text(node.first)} {step} {'downto' if node.downward else 'to'} {text(node.last)}"
                return f"for {node.variable.text} := {bounds} do {self.listed(node.body, '; ')} od"
            case tree.Case():
                otherwise = self.part("otherwise", node.otherwise)
                return f"case {text(node.selector)} {self.listed(node.branches, ' ')} {otherwise} esac"
            case tree.When():
                return f"when {self.listed(node.labels)}: {self.listed(node.body, '; ')}"
            case tree.Exit():
                return " ".join(["exit"] * node.count + ["repeat"] * node.repeat)
            case tree.Dim():
                return f"array {text(node.target)} dim ({text(node.lower)}:{text(node.upper)})"
            case tree.Write():
                return ("writeln" if node.line else "write") + self.arguments(node.items)
            case tree.Item():
                return self.listed((node.value, *node.formats), ":")
            case tree.Raise():
                return f"raise {node.signal.text}{self.arguments(node.arguments)}"
            case tree.MaskedReturn():
                masks = ("enable", node.enabled), ("disable", node.disabled)
                return " ".join(
                    ["return", *[f"{word} {self.listed(names)}" for word, names in masks if names]]
                )
            case tree.Command(word) if word in tree.MASK_WORDS:
                return f"{word} {self.listed(node.arguments)}"
        assert isinstance(node, tree.Command)
        return node.word + self.arguments(node.arguments)

    # Expressions

    def expression(self, node: tree.Expression, weakest: int = 0) -> str:
        """In parentheses if it binds less tightly than `weakest`."""
        if isinstance(node, tree.Literal):
            text, level = self.literal(node)
        elif isinstance(node, tree.Unary):
            level = PRECEDENCE[node.operator]
            inner = self.expression(node.operand, tree.operand_level(node.operator, self.dialect))
            text = f"{node.operator} {inner}"
        elif isinstance(node, tree.Operation):
            if not node.operators:
                return self.expression(node.operands[0], weakest)
            level = PRECEDENCE[node.operators[0]]
            words = [self.expression(node.operands[0], level + (level == PRECEDENCE["="]))]
            for operator, operand in zip(node.operators, node.operands[1:], strict=True):
                words += [operator, self.expression(operand, level + 1)]
            text = " ".join(words)
        else:
            return self.operand(node)
        return f"({text})" if level < weakest else text

    def operand(self, node: tree.Expression) -> str:
        match node:
            case tree.Name():
                return node.text
            case tree.Parenthesized():
                return f"({self.expression(node.inner)})"
            case tree.Apply(target=tree.Apply() as row) if self.mini:  # it has no `a(i)(j)`
                return self.operand(tree.Apply(row.target, row.arguments + node.arguments))
            case tree.Apply():
                return self.operand(node.target) + self.arguments(node.arguments)
            case tree.Attribute():
                return f"{self.operand(node.owner)}.{node.name.text}"
            case tree.Qua():
                return f"{self.operand(node.operand)} qua {node.name.text}"
            case tree.This():
                return f"this {node.name.text}"
            case tree.New():
                owner = f"{self.operand(node.owner)}." if node.owner else ""
                return f"{owner}new {node.name.text}{self.arguments(node.arguments)}"
            case tree.TypeName(base=base):
                return "arrayof " * node.dimensions + (base if isinstance(base, str) else self.operand(base))
        return self.expression(node, _TIGHTEST)

    def literal(self, node: tree.Literal) -> tuple[str, int]:
        """The text and how tightly it binds: a value that no token spells takes an expression."""
        value = node.value
        if isinstance(value, str):
            return self.string(value), _TIGHTEST
        if node.kind == "none":
            return "none", _TIGHTEST
        if node.kind == "boolean":
            return "true" if value else "false", _TIGHTEST
        if node.kind == "char":
            return _char(int(value)), _TIGHTEST
        if math.isnan(value):
            return f"{self.real(math.inf)} * 0.0", PRECEDENCE["*"]
        if node.kind == "integer" and value == -self.dialect.largest_integer - 1:
            return f"{value + 1} - 1", PRECEDENCE["-"]
        digits = self.real(abs(float(value))) if node.kind == "real" else str(abs(value))
        return (f"-{digits}", PRECEDENCE["-"]) if math.copysign(1, value) < 0 else (digits, _TIGHTEST)

    def real(self, number: float) -> str:
        if math.isinf(number):
            return "(1e308 * 10.0)" if self.mini else "1e39"
        return repr(shortest_single(number) if self.dialect.bits == 32 else number)

    def string(self, value: str) -> str:
        if "\n" in value or "\r" in value or ('"' in value and not self.mini):
            raise Refused(
                Diagnostic(f"the string {value!r} cannot be written in {self.dialect.name}", NOWHERE)
            )
        return '"' + value.replace('"', '""') + '"'


def _char(code: int) -> str:
    if not 0 < code < 256 or chr(code) in "\r\n":
        return f"chr({code})"
    return f"'{bytes([code]).decode('utf-8', 'surrogateescape')}'"
