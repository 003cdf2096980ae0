"""The arithmetic of values, for constants, the reference interpreter and the machine's slow paths."""

import math
import operator
import re
from array import array
from collections.abc import Callable
from typing import Any

from miniloglan.base.dialect import MINI, Dialect
from miniloglan.base.faults import Failed, Fault, shown

Value = int | float | bool | str

# `write` shows no more digits after the point: past these, every 32-bit real has only zeros.
MOST_DIGITS = 200
# A message quotes no more bytes of the input, on either side of a place.
LONGEST_QUOTED = 40

_INTEGER = re.compile(rb"[+-]?[0-9]+")
_REAL = re.compile(rb"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?")
_OPERATORS: dict[str, Callable[[Any, Any], Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "=": operator.eq,
    "=/=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "and": operator.and_,
    "andif": operator.and_,
    "or": operator.or_,
    "orif": operator.or_,
}


def quotient(dividend: int, divisor: int) -> int:
    """Cuts toward zero, where Python's `//` rounds down."""
    return dividend // divisor if (dividend < 0) == (divisor < 0) else -(-dividend // divisor)


def remainder(dividend: int, divisor: int) -> int:
    return dividend - divisor * quotient(dividend, divisor)


def wrap(number: int, bits: int = 32) -> int:
    """The integer of that width with the same low bits."""
    sign = 1 << bits - 1
    return (number + sign & 2 * sign - 1) - sign


def single(number: float) -> float:
    """The nearest 32-bit real."""
    return array("f", [number])[0]


def shortest_single(number: float) -> float:
    """With no more digits than tell this 32-bit real from its neighbours."""
    roundings = (float(f"{number:.{digits}e}") for digits in range(9))
    return next((short for short in roundings if single(short) == number), number)


def cut(number: float, bits: int = 32) -> int:
    """Loglan'82's conversion: toward zero, and the least integer where the result does not fit."""
    least = -1 << bits - 1
    return int(number) if least <= number < -least else least


def shift(number: int, count: int, bits: int = 32) -> int:
    """Loglan'82's `ishft`: to the left, or with a negative count to the right, and zeros come in."""
    if abs(count) >= bits:
        return 0
    return wrap(number << count if count >= 0 else number % (1 << bits) >> -count, bits)


def real_function(name: str, number: float) -> float:
    """A function of C's mathematical library, which answers where Python's raises."""
    try:
        function: Callable[[float], float] = getattr(math, "log" if name == "ln" else name)
        return function(number)
    except OverflowError:
        return math.inf
    except ValueError:
        return -math.inf if name == "ln" and number == 0 else math.nan


def fit(value: Value, dialect: Dialect = MINI) -> Value:
    """An exact result, as the dialect's integers or reals hold it."""
    if type(value) is float and dialect.bits == 32:
        return single(value)
    if type(value) is int and not -dialect.largest_integer - 1 <= value <= dialect.largest_integer:
        if dialect.unchecked_arithmetic:
            return wrap(value, dialect.bits)
        raise Failed(Fault.OVERFLOW)
    return value


def binary(symbol: str, left: Any, right: Any, dialect: Dialect = MINI) -> Value:
    """An operator on two values of types that it takes. `<>` is spelt `=/=`."""
    if symbol in ("/", "div", "mod") and right == 0:
        raise Failed(Fault.DIVISION_BY_ZERO)
    if symbol in ("div", "mod"):
        return fit((quotient if symbol == "div" else remainder)(left, right), dialect)
    if symbol == "/" or type(left) is float or type(right) is float:
        left, right = fit(float(left), dialect), fit(float(right), dialect)
    return fit(_OPERATORS[symbol](left, right), dialect)


def unary(symbol: str, operand: Any, dialect: Dialect = MINI) -> Value:
    return fit(not operand if symbol == "not" else -operand if symbol == "-" else operand, dialect)


def standard(name: str, number: int | float) -> Value:
    """One of Mini-LOGLAN's standard functions of a number."""
    if name == "abs":
        return fit(abs(number))
    number = float(number)
    if name in ("entier", "round"):
        number += 0.5 if name == "round" else 0
        if not -(2.0**63) <= number < 2.0**63:
            raise Failed(Fault.NO_INTEGER)
        return math.floor(number)
    if name == "sqrt" and number < 0:
        raise Failed(Fault.SQRT_DOMAIN)
    if name == "ln" and number <= 0:
        raise Failed(Fault.LN_DOMAIN)
    return real_function(name, number)


def show(value: Value) -> str:
    """A value as `print` writes it."""
    return str(value).lower() if type(value) is bool else str(value)


def number_from(word: bytes, real: bool, line: Callable[[], int]) -> int | float:
    """What Mini-LOGLAN's `read` makes of one blank-separated word; an empty one is the end of input."""
    if not word:
        raise Failed(Fault.END_OF_INPUT)
    if real and _REAL.fullmatch(word) and math.isfinite(number := float(word)):
        return number
    if not real and _INTEGER.fullmatch(word) and len(digits := word.lstrip(b"+-0")) < 20:
        integer = int(digits or 0) * (-1 if word.startswith(b"-") else 1)
        if -(2**63) <= integer < 2**63:
            return integer
    detail = quoted(b"", word, line(), "standard input")
    raise Failed(Fault.BAD_REAL if real else Fault.BAD_INTEGER, detail=detail)


def quoted(before: bytes, after: bytes, line: int, where: str, opening: str = ": ") -> str:
    """For the message about a number that cannot be read: the word of the input around a place."""
    word = re.split(rb"\s", before[-LONGEST_QUOTED:])[-1] + re.split(rb"\s", after[:LONGEST_QUOTED])[0]
    comma = "; a decimal comma may be the cause, where a point is needed"
    return f"{opening}`{shown(word)}` in line {line} of {where}" + comma * bool(re.search(rb"\d,\d", word))


def skipped(before: bytes, line: int, where: str) -> str:
    """For the message about the end of input: its last word."""
    before = before[-LONGEST_QUOTED:]
    text = before.rstrip()
    return quoted(text, b"", line - before.count(b"\n", len(text)), where, "; it skipped ") if text else ""
