"""What the tests of the rewritings share."""

from functools import cache
from pathlib import Path

from attrs import fields
from running import ROOT, output_of

import miniloglan
from miniloglan import Outcome, Program
from miniloglan.semantics.modules import Variable
from miniloglan.syntax import tree

PROGRAMS = Path(__file__).parent.parent / "programs"
# Those that end, each with its output.
CASES = [ROOT / "samples/pi1.ml", ROOT / "samples/pi2.ml", *sorted((PROGRAMS / "scope").glob("*.ml"))]
CASES = [path for path in CASES if output_of(path).exists()]


def report_program(name: str) -> Program:
    return miniloglan.load(ROOT / "samples" / f"{name}.ml")


def expected(case: Path, scope: str = "static") -> str:
    special = output_of(case, scope)
    return (special if special.exists() else output_of(case)).read_text()


@cache
def generated(seed: int) -> Program:
    return miniloglan.loads(miniloglan.generate(seed))


def interpreted(program: Program | str, input: str = "", **options) -> Outcome:
    loaded = miniloglan.loads(program) if isinstance(program, str) else program
    return miniloglan.run(loaded, input, engine="reference", **options)


def shown(outcome: Outcome) -> str:
    """As a case's `.out` file has it."""
    return outcome.text + "(run-time error)\n" * outcome.status


def message(outcome: Outcome) -> str:
    return outcome.error.partition("\n")[0].removeprefix("run-time error: ")


def underlined(outcome: Outcome) -> str:
    line, marks = outcome.error.splitlines()[3:5]
    return line[marks.index("^") : marks.rindex("^") + 1]


def canonical(source: str, variables_anywhere: bool = False) -> object:
    """Equal for two programs that differ only in names and layout. The checker resolves the names."""
    analysis = miniloglan.loads(source).analysis
    numbers: dict[tree.Name, int] = {}

    def form(node: object) -> object:
        if isinstance(node, tree.Name):
            declaration = analysis.bindings[node].declaration if node in analysis.bindings else None
            number = numbers.setdefault(declaration.name if declaration else node, len(numbers))
            return number, str(declaration.type) if isinstance(declaration, Variable) else ""
        if isinstance(node, tuple):
            return [
                form(each) for each in node if not (variables_anywhere and isinstance(each, tree.Variables))
            ]
        if isinstance(node, tree.Node):
            names = [field.name for field in fields(type(node)) if field.name not in ("span", "keyword")]
            return type(node).__name__, [form(getattr(node, name)) for name in names]
        return node

    return form(analysis.syntax.main)
