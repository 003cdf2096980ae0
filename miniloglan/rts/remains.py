"""What is kept of a failed run for its post-mortem, in one form for both engines.

There is the chain of the running coroutine, that of its attacher, that of its process's own body, and that
of each of the first processes. The records are in the machine's form.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

# So many elements of an array are kept; and so many records around an activation, and processes.
ELEMENTS_LEFT, MOST_AROUND, MOST_PROCESSES_LEFT = 60, 12, 8
# From an activation: its array, the objects in that, and the kinds of what they refer to.
DEPTH_LEFT = 3


class Chain(NamedTuple):
    """A `coroutine` may be a main record. `process` is the object of its process, or none.

    Of `length` activations, `frames` has the record and the site of those that a report shows, and of the
    first that it folds away.
    """

    coroutine: list[Any]
    process: list[Any]
    length: int
    frames: list[tuple[list[Any], int]]


class Remains(NamedTuple):
    """`process_number` gives 0 for a record that is no process."""

    chains: list[Chain]
    process_number: Callable[[list[Any]], int]
