"""From a row of operands and operators to a tree, by the precedence in `tree.PRECEDENCE`."""

from miniloglan.base import limits
from miniloglan.base.diagnostics import Diagnostic, Refused
from miniloglan.base.dialect import MINI, Dialect
from miniloglan.syntax import tree
from miniloglan.syntax.tokens import Token, too_deep
from miniloglan.syntax.tree import PRECEDENCE


class Row:
    def __init__(self, parts: list[Token | tree.Expression], dialect: Dialect) -> None:
        self._rest = parts[::-1]
        self._dialect = dialect
        self._open_prefixes = 0

    def expression(self, weakest: int = 0) -> tree.Expression:
        """The longest expression ahead whose operators bind at least as tightly as `weakest`."""
        left = self._operand(weakest)
        ahead = self._level_ahead()
        while (level := ahead) and level >= weakest:
            operands = [left]
            operators: list[str] = []
            while ahead == level:
                operator = self._rest.pop()
                assert isinstance(operator, Token)
                if operators and level == PRECEDENCE["="]:
                    hint = "join two comparisons with `and`, or put one in parentheses"
                    raise Refused(Diagnostic("relations do not chain", operator.span, help=hint))
                operators.append(operator.word)
                operands.append(self.expression(level + 1))
                ahead = self._level_ahead()
            left = tree.Operation(tuple(operands), tuple(operators), span=left.span.to(operands[-1].span))
        return left

    def _level_ahead(self) -> int:
        ahead = self._rest[-1] if self._rest else None
        return PRECEDENCE[ahead.word] if isinstance(ahead, Token) else 0

    def _operand(self, weakest: int) -> tree.Expression:
        first = self._rest.pop()
        if not isinstance(first, Token):
            return first
        if PRECEDENCE[first.word] < weakest and self._dialect is MINI:
            hint = f"put `{first.word}` and its operand in parentheses"
            raise Refused(Diagnostic(f"`{first.word}` cannot follow this operator", first.span, help=hint))
        self._open_prefixes += 1
        if self._open_prefixes > limits.NESTING:
            raise too_deep(first.span)
        operand = self.expression(max(weakest, tree.operand_level(first.word, self._dialect)))
        self._open_prefixes -= 1
        return tree.Unary(first.word, operand, span=first.span.to(operand.span))
