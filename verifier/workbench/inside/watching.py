"""Progress and Stop without threads or signals: the work itself looks up now and then."""

import time
from collections.abc import Callable

from reductions.support.effort import Effort

_SECONDS = 0.2


class WatchedEffort(Effort):
    """`look_up` is told the activity and the share that is done, and says whether to stop."""

    def __init__(self, look_up: Callable[[str, float | None], bool]) -> None:
        super().__init__()
        self.was_stopped: bool = False
        self._look_up, self._next_look = look_up, 0.0

    @property
    def interrupted(self) -> bool:
        """Every long loop asks for this, through `spend`."""
        if not self.was_stopped and (now := time.monotonic()) >= self._next_look:
            self._next_look = now + _SECONDS
            self.was_stopped = self._look_up(self.activity, self.share_done)
        return self.was_stopped

    @interrupted.setter
    def interrupted(self, value: bool) -> None:
        self.was_stopped = value
