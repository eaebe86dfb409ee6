"""Lower bounds on any schedule that continues a partial one and suits the goal.

They use least times, in rationals that are rounded to the safe side, and relax the rest.
"""

import math
from collections import defaultdict
from collections.abc import Collection, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from reductions.numbers.reals import Real
from reductions.support.effort import paced, spend
from verifier.solvers.scheduling.goal import Goal
from verifier.solvers.scheduling.plain_numbers import Value, plain, real, rounded
from verifier.solvers.scheduling.steps.model import Model, Operation, Task

Rational = Any


class Left(NamedTuple):
    """A job that is not finished: its index, when it is free, and the steps that it has left."""

    job: int
    ready: Value
    operations: Sequence[Operation]


class Work(NamedTuple):
    """A step has to take `length` between `head` and `due`."""

    due: Rational
    head: Rational
    length: Rational


class Bounds:
    def __init__(self, model: Model, goal: Goal) -> None:
        self._model, self._goal = model, goal
        self._knows_ends = model.may_fill_gaps and not model.problem.waiting
        lengths = [sum(each.least for each in task.operations) for task in model.tasks]
        ratios = [
            Fraction(model.below(task.w)) / length if length else Fraction(0)
            for task, length in zip(paced(model.tasks), lengths, strict=True)
        ]
        self._lengths, self._ratios = lengths, sorted(set(ratios), reverse=True)
        ranks = {ratio: rank for rank, ratio in enumerate(self._ratios)}
        self.ratio_ranks = [ranks[ratio] for ratio in ratios]
        self._is_whole = all(
            type(value) is int
            for task in model.tasks
            for value in (task.r, task.d or 0, *(each.fixed for each in task.operations))
        )
        self.take_goal()

    def take_goal(self) -> None:
        """Work out when each job has to end. Call this whenever the goal has changed."""
        model, bound = self._model, self._goal.bound
        self._bound = None if bound is None else plain(bound)
        allowed = self._bound if model.measure.is_lateness else None
        if allowed is not None and self._is_whole and self._goal.threshold is None:
            # The best so far need not be whole, as a user's map may state its starts.
            allowed = math.ceil(allowed) - 1
        self.limits: list[Rational | None] = []
        for task in paced(model.tasks):
            due = None if allowed is None else allowed + plain(model.measure.due_date(task.job))
            ends = (rounded(x, model.bits, up=True) for x in (task.deadline, due) if x is not None)
            self.limits.append(min((end for end in ends if end is not None), default=None))

    def rules_out(self, value: Value) -> bool:
        bound = self._bound
        if isinstance(value, Real) or isinstance(bound, Real):
            return self._goal.rules_out(real(value))
        if bound is None:
            return False
        return bool(value > bound or (value == bound and self._goal.threshold is None))

    def of(self, cost: Value | None, left: Sequence[Left], free: dict[int, Value]) -> Value | None:
        """A bound, given when each machine still in use is free. None if no way is left."""
        model = self._model
        # Even a rational time is a Real, once it has too many digits to be kept as a fraction.
        free = {machine: model.below(time) for machine, time in free.items()}
        soonest, ends = min(free.values()), []
        works: dict[int | None, list[Work]] = defaultdict(list)
        for each in left:
            end, limit = self._earliest_end(each, free, soonest, works), self.limits[each.job]
            if limit is not None and end > limit:
                return None
            ends.append(end)
            cost = model.add(cost, model.term(model.tasks[each.job], end))
        spend(2 + sum(len(each.operations) for each in left) // 3 + len(free) // 8)
        if not fit(works, free):
            return None
        if model.measure.is_sum:
            return cost + self._queueing(left, ends, free)
        return cost

    def _earliest_end(
        self,
        left: Left,
        free: dict[int, Rational],
        soonest: Rational,
        works: dict[int | None, list[Work]],
    ) -> Rational:
        """The job's end if no other job were left. Its steps go into `works` if it has a limit."""
        model, limit = self._model, self.limits[left.job]
        ready = end = model.below(left.ready)
        tail = total = sum([each.least for each in left.operations])
        for each in left.operations:
            start = soonest if each.machine is None else free[each.machine]
            length, tail = each.least, tail - each.least
            if model.problem.open:
                start, due = max(start, ready), limit
                end = max(end, start + length, max(ready, soonest) + total)
            else:
                start, due = max(start, end), None if limit is None else limit - tail
                end = start + length
                if each.fixed is None and self._knows_ends and not isinstance(left.ready, Real):
                    end = max(end, model.below(model.end(each, start, 1)))
                    length = end - start if each.never_shortens else length
            if due is not None:
                works[each.machine].append(Work(due, start, length))
        return end

    def _queueing(self, left: Sequence[Left], ends: list[Rational], free: dict[int, Any]) -> Any:
        """What the jobs add to a sum by waiting for each other, beyond their earliest ends.

        Pour the work of the jobs whose terms rise with their weights over all machines, in Smith's
        order. A job ends at least half its length after the mean moment at which it is worked on.
        """
        model, tasks = self._model, self._model.tasks
        sums: dict[int, list[Rational]] = {}
        first = None
        for (job, ready, operations), end in zip(left, ends, strict=True):
            task: Any = tasks[job]
            if len(operations) == len(task.operations) and model.measure.rises_with_weight(
                task, end
            ):
                length, totals = self._lengths[job], sums.setdefault(self.ratio_ranks[job], [0, 0])
                totals[0] += length
                totals[1] += length * (length - 2 * end)
                first = model.below(ready) if first is None else min(first, model.below(ready))
        if first is None:
            return 0
        times = sorted(max(time, first) for time in free.values())
        time, busy, twice = times[0], 1, 0
        for rank in sorted(sums):
            work, moments = sums[rank]
            while work:
                while busy < len(times) and times[busy] <= time:
                    busy += 1
                part = work if busy == len(times) else min(work, (times[busy] - time) * busy)
                span = part if busy == 1 else Fraction(part, busy)
                moments, time, work = moments + part * (2 * time + span), time + span, work - part
            twice += self._ratios[rank] * moments
            # Unlike denominators multiply, and the work of reducing a fraction is quadratic.
            spend((twice.denominator.bit_length() // 2_000) ** 2)
        return max(0, Fraction(twice, 2))

    def of_total_work(self) -> Rational:
        """For a largest lateness: the last job ends no sooner than the mean machine does."""
        model = self._model
        tasks: list[Task] = model.tasks
        first = min(model.below(task.r) for task in tasks)
        end = first + Fraction(sum(self._lengths), len(model.machines))
        return min(model.term(task, end) for task in tasks)


def fit(works: dict[int | None, list[Work]], free: dict[int, Rational]) -> bool:
    """Whether each machine has room for its own steps, and all machines for all steps."""
    every = [work for group in works.values() for work in group]
    if len(free) == 1:
        return _fit_one(every)
    own = (group for machine, group in works.items() if machine is not None)
    return all(map(_fit_one, own)) and (None not in works or _fit_all(every, free.values()))


def _fit_one(works: list[Work]) -> bool:
    """The steps that are due by some moment, and those that come after some moment."""
    total, first = 0, None
    for due, head, length in sorted(works):
        total, first = total + length, head if first is None or head < first else first
        if first + total > due:
            return False
    total, last = 0, None
    for due, head, length in sorted(works, key=lambda work: -work.head):
        total, last = total + length, due if last is None or due > last else last
        if head + total > last:
            return False
    return True


def _fit_all(works: list[Work], free: Collection[Rational]) -> bool:
    works.sort()
    total, first = 0, works[0].head
    for position, (due, head, length) in enumerate(works, 1):
        total, first = total + length, min(first, head)
        if position == len(works) or works[position].due > due:
            spend(len(free) // 20)
            if total > sum(max(0, due - max(time, first)) for time in free):
                return False
    return True
