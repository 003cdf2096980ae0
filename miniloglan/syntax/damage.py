"""What the parser has got past, to give a tree in spite of errors."""

from attrs import Factory, define, evolve

from miniloglan.base.diagnostics import Diagnostic
from miniloglan.base.source import Source, Span


@define(eq=False)
class Damage:
    """`guesses` are where the tree may not have what was meant.

    It `is_grave` where even the modules, or what they declare, are in doubt.
    """

    errors: list[Diagnostic] = Factory(list)
    guesses: list[Span] = Factory(list)
    is_grave: bool = False

    def guessed_lines(self) -> set[tuple[Source, int]]:
        return {line for guess in self.guesses for line in guess.lines()}

    def add(self, later: list[Diagnostic]) -> None:
        """The builder's errors, unless they come of a guess. One at the very place of a repair joins it."""
        guessed = self.guessed_lines()
        starts = {(error.span.source, error.span.start): at for at, error in enumerate(self.errors)}
        for error in later:
            self.guesses += [] if error.fix else [error.span]
            if not guessed.isdisjoint(error.span.lines()):
                continue
            if (at := starts.get((error.span.source, error.span.end))) is None or not error.fix:
                self.errors.append(error)
            else:
                self.errors[at] = evolve(
                    joined(error, self.errors[at]), help=f"{error.help}; {self.errors[at].help}"
                )


def joined(first: Diagnostic, second: Diagnostic) -> Diagnostic:
    """Half a fix is none."""
    return evolve(first, fix=first.fix + second.fix if first.fix and second.fix else ())
