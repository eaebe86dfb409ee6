"""What a scheduling search is after, and the best that it has found."""

from collections.abc import Iterable

from reductions.reals import Real, minimum
from reductions.scheduling import Problem, Schedule, schedule_of


class Goal:
    """With a threshold: any schedule that meets it. Without: one better than the best so far."""

    def __init__(self, problem: Problem, threshold: Real | None = None) -> None:
        self.problem = problem
        self.threshold = threshold
        self.best: Schedule | None = None
        # The least value that could not be told apart from `bound`.
        self.unsettled: Real | None = None

    @property
    def bound(self) -> Real | None:
        """No schedule with a higher value is of interest."""
        if self.threshold is not None or self.best is None:
            return self.threshold
        return self.best.value

    @property
    def is_reached(self) -> bool:
        return self.threshold is not None and self.best is not None

    def admits(self, value: Real) -> bool | None:
        """Whether a schedule of this value would do; None if that cannot be settled."""
        bound = self.bound
        sign = -1 if bound is None else value.compare(bound)
        if sign is None:
            return None
        return sign < 0 or (sign == 0 and self.threshold is not None)

    def rules_out(self, lower_bound: Real) -> bool:
        return self.admits(lower_bound) is False

    def offer(self, order: Iterable[int]) -> None:
        """Evaluate the jobs at these positions afresh, and keep the schedule if it will do."""
        schedule = schedule_of(self.problem, (self.problem.jobs[index] for index in order))
        verdict = self.admits(schedule.value)
        if verdict:
            self.best = schedule
        elif verdict is None:
            known = schedule.value if self.unsettled is None else self.unsettled
            self.unsettled = minimum(known, schedule.value)
