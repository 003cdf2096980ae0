"""The keys and the mouse. Each public method is an order of the library, and none blocks for long.

A poll takes the next event, of the script or the page. Keys queue. A click is lost unless a `getpress` waits
for it. `is_shared` says that other processes can run meanwhile.
"""

import time
from collections import deque

from miniloglan.screen.events import Click, Event, Key, Wait
from miniloglan.screen.vigil import Vigil

# Answers that the library knows too. After OVER it ends the run.
NOTHING_YET, NO_CLICK, OVER = 0, -1, -1000
# A process may be killed while it waits, so its claim to the next click lasts only so many polls of others.
_CLAIM = 1000
# A program that is between two waits for this long, in seconds, misses no click on the page.
_BETWEEN_WAITS = 0.5
# `status` takes no event from the other routines, until the program has asked so often for nothing else.
_GLANCES = 100


class Devices:
    def __init__(self, script: list[Event], arrivals: deque[tuple[float, Event]], vigil: Vigil) -> None:
        self._events, self._arrivals, self._vigil = deque(script), arrivals, vigil
        self._keys: deque[int] = deque()
        self._pointer = 0, 0
        self._claim = self._glances = 0
        self._last_wait = -_BETWEEN_WAITS

    def inkey(self, is_shared: int) -> int:
        self._poll()
        self._claim, self._glances = max(0, self._claim - 1), 0
        while not self._keys:
            is_claimed = self._claim and self._events and isinstance(self._events[0], Click)
            if is_claimed or not isinstance(self._take(), Key | Click):
                return NOTHING_YET if self._vigil.goes_on(bool(is_shared)) else OVER
        return self._keys.popleft()

    def claim_click(self) -> None:
        self._take_arrivals()
        self._claim, self._last_wait = _CLAIM, time.monotonic()

    def click(self, is_shared: int) -> int:
        """The click as one number. A key ends the wait too, so that a program can take both."""
        self._poll()
        self._claim = self._glances = 0
        event = self._take()
        if isinstance(event, Click):
            return (event.y * 1024 + event.x) * 4 + event.button
        if not isinstance(event, Key) and not self._vigil.goes_on(bool(is_shared), is_stuck=not event):
            return OVER
        return NO_CLICK if event else NOTHING_YET

    def status(self, is_shared: int) -> int:
        self._poll()
        self._glances += 1
        if self._glances > _GLANCES and isinstance(self._take(), Click):
            self._glances = 0
        return NOTHING_YET if self._vigil.goes_on(bool(is_shared)) else OVER

    def pause(self) -> None:
        """The engines give this order before a `read` of standard input."""
        self._vigil.show()
        self._vigil.note_progress()

    def pointer(self, axis: int) -> int:
        return self._pointer[axis]

    def setposition(self, x: int, y: int) -> None:
        self._pointer = x, y

    def _poll(self) -> None:
        self._vigil.show()
        self._take_arrivals()

    def _take_arrivals(self) -> None:
        while self._arrivals:
            moment, event = self._arrivals.popleft()
            if isinstance(event, Click) and not self._claim and moment > self._last_wait + _BETWEEN_WAITS:
                self._pointer = event.x, event.y
            else:
                self._events.append(event)

    def _take(self) -> Event | None:
        if not self._events:
            return None
        self._vigil.note_progress()
        match event := self._events.popleft():
            case Key(code):
                self._keys.append(code)
            case Click(x, y):
                self._pointer = x, y
            case Wait(polls) if polls > 1:
                self._events.appendleft(Wait(polls - 1))
        return event
