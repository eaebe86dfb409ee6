"""A problem on a grid of whole moments: how fine it has to be, and when each job can run."""

import math
from bisect import bisect_right
from fractions import Fraction
from typing import Any

from reductions.numbers.reals import Real
from reductions.support.effort import spend
from reductions.support.errors import UndecidedError
from verifier.solvers.scheduling.plain_numbers import common_unit, plain
from verifier.solvers.scheduling.wider.model import Model, Operation, Task
from verifier.solvers.scheduling.wider.segments import least_from, ratio, segments_of

_FINEST = 10**12


class OffGrid(UndecidedError):
    """Whole moments may miss the best schedule, or some number is not rational."""


def exact(value: Any) -> Any:
    if isinstance(value := plain(value) if isinstance(value, Real) else value, Real):
        raise OffGrid("a number is not rational")
    return value


class Grid:
    """Where no cost falls, each step of a best schedule starts at a release or at another's end.

    With waiting and a sum of piecewise linear costs, settle the order of the steps and the segment
    of each cost. What is left only compares two moments, so a best point lies on the grid too.
    """

    def __init__(self, model: Model) -> None:
        problem, marks = model.problem, [exact(task.job.r) for task in model.tasks]
        if model.unit is None or model.lengths is None:
            raise OffGrid("a time is not fixed and rational")
        if model.has_falling_cost:
            if (
                not problem.waiting
                or not problem.measure.is_sum
                or problem.agents
                or problem.is_open_shop
            ):
                raise OffGrid("a cost may fall")
            ends = ((x.low, x.high) for task in model.tasks for x in segments_of(task))
            marks += (exact(end) for pair in ends for end in pair if end is not None)
        self.model, self.unit = model, common_unit([model.unit, *marks])
        self.lengths = {
            step: {case: self.floor(length) for case, length in cases.items()}
            for step, cases in model.lengths.items()
        }
        self.least = {step: min(cases.values()) for step, cases in self.lengths.items()}
        # After the last mark, a best schedule need never stand still.
        horizon = self.floor(max(marks)) + sum(max(x.values()) for x in self.lengths.values())
        if horizon > _FINEST:
            raise OffGrid("the times are too long")
        self.heads, self.soonest = dict[Task, int](), dict[Task, int]()
        for task in model.tasks:
            self.heads[task] = max(
                [self.floor(exact(task.job.r)), *(self.soonest[x] for x in task.before)]
            )
            self.soonest[task] = self.heads[task] + sum(self.least[step] for step in task.steps)
        self.latest = dict.fromkeys(model.tasks, horizon)
        for task in model.tasks:
            if task.job.deadline is not None:
                self.latest[task] = min(horizon, math.floor(task.job.deadline / self.unit))
        self.narrow()

    def floor(self, time: int | Fraction) -> int:
        return math.floor(time / self.unit)

    def term(self, task: Task, end: int) -> Any:
        return exact(task.term(ratio(end * self.unit, 1)))

    def narrow(self) -> None:
        """Bring each job's latest end forward, as far as the goal and the precedence ask."""
        for tasks in self.model.groups.values():
            leasts = {task: self._least_term(task) for task in tasks}
            total = sum(leasts.values())
            for task in (task for task in tasks if not task.may_fall):
                spend(10)
                others = total - leasts[task] if task.measure.is_sum else 0
                self.latest[task] = self._last_end(task, others)
        for task in reversed(self.model.tasks):
            start = self.latest[task] - self.soonest[task] + self.heads[task]
            for other in task.before:
                self.latest[other] = min(self.latest[other], start)

    def _least_term(self, task: Task) -> Any:
        if not task.may_fall:
            return self.term(task, self.soonest[task])
        return exact(least_from(task, self.soonest[task] * self.unit) or 0)

    def _last_end(self, task: Task, others: Any) -> int:
        ends = range(self.soonest[task], self.latest[task] + 1)
        fitting = bisect_right(
            ends,
            False,
            key=lambda x: self.model.rules_out(task.job.agent, others + self.term(task, x)),
        )
        return self.soonest[task] + fitting - 1

    def window(self, step: Operation) -> tuple[int, int]:
        """Its soonest start and its latest end."""
        task, steps = step.task, () if self.model.problem.open else step.task.steps
        before = sum(self.least[x] for x in steps[: step.number - 1])
        return self.heads[task] + before, self.latest[task] - sum(
            self.least[x] for x in steps[step.number :]
        )

    @property
    def size(self) -> int:
        return sum(
            max(0, self.latest[x] - self.soonest[x]) * len(x.steps) for x in self.model.tasks
        )
