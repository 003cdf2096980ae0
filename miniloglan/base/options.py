"""How a program is to be run. Light enough for a cached run to import."""

from os import PathLike

from miniloglan.base import limits

ENGINES = ("auto", "native", "machine", "reference")
SCOPES = ("static", "quasi-static", "dynamic")
LINKAGES = ("dlsp", "reload", "long")


class Options:
    """The options of `loglan run`, under the same names. Sizes are in bytes."""

    # Not an attrs class: importing attrs takes longer than a whole cached run.
    def __init__(
        self,
        *,
        engine: str = "auto",
        scope: str = "static",
        linkage: str = "dlsp",
        trace: bool = False,
        stats: bool = False,
        post_mortem: bool = False,
        profile: bool = False,
        max_steps: int | None = None,
        stack: int = limits.STACK_BYTES,
        heap: int = limits.HEAP_BYTES,
        clock: int | None = None,
        allow_exec: bool = False,
        screen: str | PathLike[str] | None = None,
        events: str | PathLike[str] | None = None,
        arguments: list[str] | tuple[str, ...] = (),
        schedule: int = 0,
        nodes: int | None = None,
    ) -> None:
        self.engine = engine
        self.scope = scope
        self.linkage = linkage
        self.trace = trace
        self.stats = stats
        self.post_mortem = post_mortem
        self.profile = profile
        self.max_steps = max_steps
        self.stack = stack
        self.heap = heap
        self.clock = clock
        self.allow_exec = allow_exec
        self.screen = screen
        self.events = events
        self.arguments = arguments
        self.schedule = schedule
        self.nodes = nodes
