"""The part that asks whether hot code is slowed by text that never runs.

Each program of hot/ has comments that mark where such text goes.
"""

from collections.abc import Callable

from benchmarks import generated
from benchmarks.programs import beside, built, chosen, input_of, written
from benchmarks.timing import Bench, heading, summarize

IDLE_LINES = 3000


def cliffs(bench: Bench) -> None:
    alone = {path: built(bench, path, input_of(path)) for path in chosen(bench, "hot/*.log")}
    changes: dict[str, Callable[[str], str]] = {
        "with an `others` handler": _with_handler,
        f"among {IDLE_LINES:,} idle lines": _among_idle_lines,
    }
    for title, change in changes.items():
        heading(f"Hot code {title}, over the same alone", "changed", "alone")
        ratios = {}
        for path, plain in alone.items():
            source = written(bench, f"changed_{path.name}", change(path.read_text()))
            changed = built(bench, source, plain.input)
            ratios[path.stem] = bench.compare(path.stem, changed, plain, beside(path, ".out"))
        summarize(ratios)


def _with_handler(text: str) -> str:
    return _filled(text, "handlers", 'handlers others writeln("failed"); terminate end handlers;')


def _among_idle_lines(text: str) -> str:
    """Only the input keeps them from running, so no compiler can drop them."""
    declarations, calls = generated.loglan82_units(IDLE_LINES)
    text = _filled(text, "idle units", f"var total: integer;\n{declarations}")
    return _filled(text, "idle calls", f"if n < 0 then\n{calls}  writeln(total)\n  fi;")


def _filled(text: str, mark: str, filling: str) -> str:
    before, after = text.split(f"(* {mark} *)")
    return before + filling + after
