"""Decide a threshold, or find the least lateness, by fitting the jobs into their windows.

Where times vary, they are taken at their least. Then "no fit" is still an answer and a bound, but
an order that fits is only a suggestion.
"""

import math
from collections import Counter
from itertools import chain, cycle

from reductions.scheduling.features import ONE_MACHINE
from reductions.scheduling.job import has_fixed_time
from reductions.support.effort import attempt, unless_undecidable
from verifier.solvers.scheduling.goal import Goal
from verifier.solvers.scheduling.windows.fitting import Fitting, Windows
from verifier.solvers.scheduling.windows.least_times import LeastTimes

# A search over sets of jobs can finish whatever the windows are, up to the first of these counts.
# Up to the second it may still do so.
_FEW_JOBS, _SOME_JOBS = 26, 62
_STEPS_A_JOB_AMONG_EQUALS, _STEPS_A_JOB, _STEPS_A_JOB_AMONG_SOME = 30, 1_000, 40_000
SUPPORTS = ONE_MACHINE


def suits(goal: Goal) -> bool:
    problem, jobs = goal.problem, goal.problem.jobs
    if not problem.measure.is_lateness:
        return any(job.deadline is not None for job in jobs)
    # The paper's laws have sharper bounds of their own, which serve while the jobs are few.
    return len(jobs) > _FEW_JOBS or not problem.is_plain or all(map(has_fixed_time, jobs))


def allowance(windows: Windows, lengths: list[int], *, is_exact: bool) -> int | None:
    """The steps that a fitting gets before another method has its turn. None is for no limit."""
    count = len(lengths)
    if windows.are_mostly_equal():
        return _STEPS_A_JOB_AMONG_EQUALS * count
    # Equal jobs make few different sets.
    kinds = Counter(zip(*windows, lengths, strict=True))
    if not is_exact or sum(math.log2(1 + equal) for equal in kinds.values()) <= _FEW_JOBS:
        return _STEPS_A_JOB * count
    return _STEPS_A_JOB_AMONG_SOME * count if count <= _SOME_JOBS else None


def search(goal: Goal) -> bool:
    with unless_undecidable():
        times = LeastTimes(goal.problem, goal.bound)
        highest = _highest(goal, times)
        with attempt(allowance(times.windows(highest), times.lengths, is_exact=times.is_exact)):
            is_optimum = goal.threshold is None and goal.problem.measure.is_lateness
            return (_minimise if is_optimum else _decide)(goal, times, highest)
    return False


def _highest(goal: Goal, times: LeastTimes) -> int:
    """The greatest lateness that is of interest."""
    if goal.bound is None or not goal.problem.measure.is_lateness:
        return times.greatest_lateness
    return times.above(goal.bound) - 1 if goal.threshold is None else times.at_most(goal.bound)


def _decide(goal: Goal, times: LeastTimes, lateness: int) -> bool:
    order = Fitting(times.lengths).order(times.windows(lateness))
    if order is not None:
        goal.offer(order)
    return order is None or goal.is_reached


def _minimise(goal: Goal, times: LeastTimes, high: int) -> bool:
    """Every lateness below `low` is refuted, and those above `high` are beaten."""
    fitting, has_fitted = Fitting(times.lengths), False
    low = fitting.least_excess(times.until_due())
    goal.raise_floor(times.real(low))
    # The first bound is often the optimum, and so is the last order. Halving is for the rest.
    halves = chain((2, 0), cycle((2, 1)))
    while low <= high:
        lateness = low + (high - low) * next(halves) // 2
        order = fitting.order(times.windows(lateness))
        if order is None:
            low = lateness + 1
            goal.raise_floor(times.real(low))
        else:
            has_fitted, high = True, times.lateness(order) - 1
            goal.offer(order)
    return not has_fitted or goal.admits(times.real(low)) is False
