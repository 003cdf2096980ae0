"""Where the two languages differ once they are parsed. Everything else is shared."""

from attrs import evolve, frozen


@frozen
class Dialect:
    name: str
    suffix: str
    # Of integers and of reals.
    bits: int
    # Integers wrap and `sqrt(-1)` is NaN; otherwise both are run-time errors.
    unchecked_arithmetic: bool
    # A real may stand for an integer, and is cut toward zero.
    real_to_integer: bool
    # `and` and `or` skip their right side when the left decides.
    stops_early: bool
    # A sign belongs to the first factor after it; otherwise to the whole product.
    signs_first_factor: bool
    # `output` and `inout` parameters are copied; otherwise they are addresses.
    copies_parameters: bool
    # An assignment checks its target before it evaluates its value; otherwise after.
    checks_target_first: bool
    # Objects outlive their maker, references to them and to arrays compare, and faults raise signals.
    has_objects: bool
    compares_strings: bool
    # `inner` may stand in a block nested in the class's body.
    inner_in_blocks: bool
    # A name declared twice in one module is a warning; otherwise an error.
    allows_redeclaration: bool

    @property
    def largest_integer(self) -> int:
        return (1 << (self.bits - 1)) - 1

    @property
    def language(self) -> "Dialect":
        """With its usual bits, as the tables of words and names know it."""
        return LOGLAN82 if self.has_objects else MINI

    def with_bits(self, bits: int | None) -> "Dialect":
        return evolve(self, bits=bits) if bits and bits != self.bits else self

    def packing(self, is_real: bool) -> str:
        """The letter by which `struct` and `array` know its integers or its reals."""
        return {32: "if", 64: "qd"}[self.bits][is_real]


MINI = Dialect(
    name="Mini-LOGLAN",
    suffix=".ml",
    bits=64,
    unchecked_arithmetic=False,
    real_to_integer=False,
    stops_early=True,
    signs_first_factor=False,
    copies_parameters=False,
    checks_target_first=True,
    has_objects=False,
    compares_strings=True,
    inner_in_blocks=True,
    allows_redeclaration=True,
)
LOGLAN82 = Dialect(
    name="Loglan'82",
    suffix=".log",
    bits=32,
    unchecked_arithmetic=True,
    real_to_integer=True,
    stops_early=False,
    signs_first_factor=True,
    copies_parameters=True,
    checks_target_first=False,
    has_objects=True,
    compares_strings=False,
    inner_in_blocks=False,
    allows_redeclaration=False,
)
# By the names that options have for them.
LANGUAGES = {"mini": MINI, "loglan82": LOGLAN82}


def dialect_of(path: str) -> Dialect:
    return LOGLAN82 if path.lower().endswith(LOGLAN82.suffix) else MINI
