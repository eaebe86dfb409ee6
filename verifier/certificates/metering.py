"""The checker's arithmetic, under the tool's limits."""

from collections.abc import Iterator
from contextlib import contextmanager

from reductions.support.effort import spend
from verifier import checker

_WORK_A_STEP, _WORK_AT_ONCE = 10, 1_000


class Metered(checker.Arithmetic):
    """The checker's work counts against the limits on time and steps that are in force."""

    _reported = 0
    _is_free = False

    def spend(self, work: int) -> None:
        checker.Arithmetic.spend(self, work)
        if self.work - self._reported >= _WORK_AT_ONCE:
            steps, self._reported = (self.work - self._reported) // _WORK_A_STEP, self.work
            spend(0 if self._is_free else steps)

    @contextmanager
    def checking(self) -> Iterator[None]:
        """Evidence that was found within the limit on steps is checked to its end."""
        self._is_free = True
        try:
            yield
        finally:
            self._is_free = False
