"""A problem in whole numbers, with each job at the least time that it takes within its window.

Every rounding is in the jobs' favour. With fixed rational times nothing is lost.
"""

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction

from reductions.numbers.reals import ZERO, Real, maximum, minimum, rational_bounds
from reductions.scheduling.job import Job, has_fixed_time
from reductions.scheduling.problem import Problem
from reductions.support.effort import spend
from reductions.support.errors import UndecidedError
from verifier.solvers.scheduling.windows.fitting import Windows

_MOST_BITS = 16_384
# Numbers that have no common unit are rounded to this many binary places.
_PLACES = 128


class LeastTimes:
    """For the schedules with a value up to `bound`. Raises UndecidedError if it cannot be made."""

    def __init__(self, problem: Problem, bound: Real | None) -> None:
        jobs, measure = problem.jobs, problem.measure
        times = [_least_time(problem, job, bound) for job in jobs]
        dues = [measure.due_date(job) for job in jobs]
        unit = _common_denominator([*times, *dues, *(job.r for job in jobs)])
        self.is_exact = unit is not None and all(map(has_fixed_time, jobs))
        self._unit = unit or 2**_PLACES
        self.lengths = [max(0, self._below(time)) for time in times]
        self._heads = [self._below(job.r) for job in jobs]
        self._dues = [self.above(due) for due in dues]
        self._horizon = max(self._heads) + sum(self.lengths)
        self._deadlines = [
            self._horizon if job.deadline is None else self.at_most(job.deadline) for job in jobs
        ]

    def _below(self, value: Real) -> int:
        return math.floor(self._scaled(value, 0))

    def above(self, value: Real) -> int:
        return math.ceil(self._scaled(value, 1))

    def at_most(self, value: Real) -> int:
        """No higher whole number of units is within this value."""
        return math.floor(self._scaled(value, 1))

    def _scaled(self, value: Real, side: int) -> Fraction:
        spend(0)
        fraction = value.as_fraction()
        if fraction is None:
            end = rational_bounds(value, 2 * _PLACES + self._unit.bit_length())[side]
            fraction = None if end is None else end.as_fraction()
        if fraction is None:
            raise UndecidedError("a number is too large to be rounded")
        return fraction * self._unit

    def real(self, units: int) -> Real:
        return Real(Fraction(units, self._unit))

    @property
    def greatest_lateness(self) -> int:
        return self._horizon - min(self._dues)

    def until_due(self) -> Windows:
        """Without the deadlines."""
        return Windows(self._heads, [-due for due in self._dues])

    def windows(self, lateness: int) -> Windows:
        pairs = zip(self._dues, self._deadlines, strict=True)
        return Windows(self._heads, [-min(due + lateness, deadline) for due, deadline in pairs])

    def lateness(self, order: Sequence[int]) -> int:
        time, terms = 0, []
        for job in order:
            time = max(time, self._heads[job]) + self.lengths[job]
            terms.append(time - self._dues[job])
        return max(terms)


def _least_time(problem: Problem, job: Job, bound: Real | None) -> Real:
    spend(1)
    timing, count = problem.timing(job), len(problem.jobs)
    least = timing.facts(count, None).least
    if least is None:
        raise UndecidedError("a time may be negative")
    limit = job.deadline
    if bound is not None and problem.measure.is_lateness:
        due = bound + problem.measure.due_date(job)
        limit = due if limit is None else minimum(limit, due)
    if limit is None or timing.never_shortens:
        return least
    spend(10)
    last_start = maximum(job.r, limit)
    if timing.sign:
        return timing.least(job.r, last_start)
    within = timing.facts(count, last_start).least
    return ZERO if within is None else within


def _common_denominator(values: Iterable[Real]) -> int | None:
    unit = 1
    for value in values:
        fraction = value.as_fraction()
        if fraction is None:
            return None
        unit = math.lcm(unit, fraction.denominator)
        if unit.bit_length() > _MOST_BITS:
            return None
    return unit
