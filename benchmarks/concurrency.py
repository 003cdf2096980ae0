"""The part that measures processes: against goroutines, against plain code, on two nodes, and in numbers."""

import shutil

from attrs import evolve

from benchmarks.programs import HERE, beside, built, input_of, written
from benchmarks.timing import LOGLAN, Bench, Command, heading, row
from miniloglan.rts.native.nodes import launcher

_FOLDER = HERE / "processes"
_CALLS = 1_000_000


def processes(bench: Bench) -> None:
    heading("Processes", "ours", "other")
    ring = built(bench, path := _FOLDER / "ring.log", input_of(path))
    if shutil.which("go"):
        bench.run(Command(["go", "build", "-o", twin := bench.folder / "ring_go", _FOLDER / "ring.go"]))
        bench.compare("ring / Go", ring, Command([twin], ring.input), beside(path, ".out"))
    else:
        row("ring / Go", "needs `go`")
    many, few = (evolve(ring, input=b"%d 60" % members) for members in (100_000, 10_000))
    bench.compare("100,000 / 10,000", many, few, alike=False)
    text = (path := _FOLDER / "loop.log").read_text()
    plain = written(bench, "plain.log", text.replace("Work: process", "Work: class"))
    bench.compare("loop / no process", *[built(bench, each, b"5000 30000") for each in (path, plain)])
    bench.compare("fanout, 2 nodes / 1", *_on_two_and_one(bench, "fanout", b"2 8 40000000"), wall=True)
    _cost_of_a_call(bench)


def _on_two_and_one(bench: Bench, name: str, input: bytes) -> tuple[Command, Command]:
    source, executable = _FOLDER / f"{name}.log", bench.folder / f"{name}_mpi"
    bench.run(Command([*LOGLAN, "build", "--mpi", source, "-o", executable]))
    return Command([*launcher(2), executable], input), built(bench, source, input)


def _cost_of_a_call(bench: Bench) -> None:
    """A run without calls is taken off, since MPI is slow to start."""
    print("\nAn alien call that carries no work, in microseconds of wall time")
    commands = _on_two_and_one(bench, "calls", b"%d" % _CALLS)
    for name, command in zip(("between ranks", "on one node"), commands, strict=True):
        full, empty = (
            min(bench.run(each).wall_seconds for _ in range(bench.rounds))
            for each in (command, evolve(command, input=b"0"))
        )
        row(name, f"{(full - empty) / _CALLS * 1e6:.2f}", f"start: {empty:.2f} s")
