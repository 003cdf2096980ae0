"""Runs either engine so that its post-mortem and its profile are told, however the run ends."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager

from miniloglan.base.faults import Interrupted
from miniloglan.base.options import Options
from miniloglan.debugger import profile
from miniloglan.debugger.post_mortem import post_mortem
from miniloglan.ir.code import Code
from miniloglan.rts.machine import endings
from miniloglan.rts.machine.state import State
from miniloglan.rts.machine.watch import Watch
from miniloglan.rts.native import findings
from miniloglan.rts.native.building import workshop
from miniloglan.rts.native.starting import Launcher, Result


def examined(
    launch: Launcher[Result], code: Code, sites: Mapping[int, int], tell: Callable[[str], None]
) -> Launcher[Result]:
    """The launch gets no key, since this process has to outlive the program."""

    def launched(command: list[str], key: str | None) -> Result:
        with workshop() as folder:
            (path := folder / "findings").touch()
            try:
                result = launch([command[0], "--findings", str(path), *command[1:]], None)
            except KeyboardInterrupt:
                report(path.read_bytes())
                raise
            report(path.read_bytes())
            return result

    def report(data: bytes) -> None:
        if code.mode.keeps_records:
            tell(post_mortem(findings.remains(data, sites, code), code))
        if code.mode.marks_lines:
            tell(profile.of_time(findings.samples(data, sites), code))

    return launched


@contextmanager
def examined_machine(
    code: Code, options: Options, watch: Watch | None, tell: Callable[[str], None], tells_place: bool
) -> Iterator[State]:
    state = (profile.Sampled if options.profile else State)(code, options, watch)
    try:
        yield state
    except KeyboardInterrupt as interrupt:
        if (tells_place or options.post_mortem) and (report := endings.interruption(state, interrupt)):
            raise Interrupted(report) from None
        raise
    finally:
        if options.post_mortem:
            tell(post_mortem(endings.remains(state), code))
        if isinstance(state, profile.Sampled):
            tell(profile.of_steps(state))
