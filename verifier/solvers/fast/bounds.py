"""Lower bounds for the compiled search, rounded down. They mirror those of the exact search."""

import math
from collections.abc import Sequence
from fractions import Fraction

import numpy

from verifier.solvers.fast.floats import (
    LN2_ABOVE,
    LN2_BELOW,
    add_down,
    add_up,
    compiled,
    helper,
    times_down,
    times_up,
)
from verifier.solvers.fast.jobs import (
    DUE,
    LEAST,
    OFFSET,
    RATE,
    RELEASE,
    SLOPE,
    TURN,
    WEIGHT,
    A,
    Floats,
    Wholes,
    end_above,
    time_below,
)

# Rows of `orders`: by due date, by falling release time, by a bound's ratio; and each job's twin.
BY_DUE, BY_RELEASE, BY_RATIO, TWIN = 0, 1, 2, 3


@compiled("void(f8[:,::1], f8)")
def fill_least(jobs: Floats, lateness: float) -> None:
    """Bound each time from below: by the normal time, or by the time at the latest start."""
    horizon = 0.0
    for j in range(len(jobs)):
        horizon = max(horizon, jobs[j, RELEASE + 1])
    for j in range(len(jobs)):
        horizon = add_up(horizon, jobs[j, A + 1])
    for j in range(len(jobs)):
        deadline, least = min(horizon, add_up(lateness, jobs[j, DUE + 1])), 0.0
        for _ in range(4):
            least = time_below(jobs, j, 0.0, add_up(deadline, -least))
        jobs[j, LEAST] = least if jobs[j, RATE] < 0 else jobs[j, A]


@compiled("void(f8[:,::1], i8[::1])")
def fill_tangents(jobs: Floats, order: Wholes) -> None:
    """Touch each increasing time at its start in this order, if the offset stays positive."""
    time = 0.0
    for j in order:
        start = max(time, jobs[j, RELEASE + 1])
        length = time_below(jobs, j, start, start)
        share = add_down(1.0, -times_up(times_up(jobs[j, RATE + 1], LN2_ABOVE), start))
        if jobs[j, RATE] < 0:
            jobs[j, OFFSET], jobs[j, SLOPE] = 0.0, 0.0
        elif share > 0:
            jobs[j, OFFSET] = times_down(length, share)
            jobs[j, SLOPE] = times_down(length, times_down(jobs[j, RATE], LN2_BELOW))
        else:
            jobs[j, OFFSET], jobs[j, SLOPE] = jobs[j, A], 0.0
        time = start + length


def ratio_order(pairs: Floats) -> Sequence[int]:
    """The order of rising quotients. A bound is true only if this is exact."""
    with numpy.errstate(all="ignore"):
        rounded = numpy.where(pairs[:, 1] > 0, pairs[:, 0] / pairs[:, 1], math.inf).tolist()

    def key(index: int) -> tuple[float, Fraction | float]:
        # Rounding keeps the order, so only equal floats need a second look.
        above, below = pairs[index]
        if below == 0 or rounded.count(rounded[index]) == 1:
            return rounded[index], math.inf
        return rounded[index], Fraction(above) / Fraction(below)

    return sorted(range(len(pairs)), key=key)


@helper
def _max_bound(jobs: Floats, orders: Wholes, done: int, early: float, scratch: Floats) -> float:
    """Jackson's bound by due dates, and its mirror image by release times."""
    bound, end = -math.inf, early
    for j in orders[BY_DUE]:
        if not done >> j & 1:
            end = add_down(end, scratch[0, j])
            bound = max(bound, add_down(max(end, scratch[1, j]), -jobs[j, DUE + 1]))
    work, due = 0.0, -math.inf
    for j in orders[BY_RELEASE]:
        if jobs[j, RELEASE] <= early:
            break
        if not done >> j & 1:
            work, due = add_down(work, scratch[0, j]), max(due, jobs[j, DUE + 1])
            bound = max(bound, add_down(add_down(jobs[j, RELEASE], work), -due))
    return bound


@helper
def tangent_bound(jobs: Floats, orders: Wholes, done: int, early: float) -> float:
    """The best order for times that are linear in the start is by rising offset over slope."""
    end, due = early, -math.inf
    for j in orders[BY_RATIO]:
        if not done >> j & 1:
            end = min(end + (jobs[j, OFFSET] + jobs[j, SLOPE] * end), 2.0**400)
            due = max(due, jobs[j, DUE + 1])
    # No term is negative, and each has been rounded at most 186 times.
    return add_down(times_down(end, 1 - 2.0**-45), -due)


@helper
def _sum_bound(jobs: Floats, orders: Wholes, done: int, early: float, scratch: Floats) -> float:
    """Smith's rule on the least times, or each job as if it came next."""
    together, alone, end = 0.0, 0.0, early
    for j in orders[BY_RATIO]:
        if not done >> j & 1:
            end += jobs[j, LEAST]
            together += jobs[j, WEIGHT] * end
            alone += jobs[j, WEIGHT] * scratch[1, j]
    # No term is negative, and each has been rounded at most 125 times.
    return times_down(max(together, alone), 1 - 2.0**-45)


@helper
def look_ahead(
    jobs: Floats,
    orders: Wholes,
    is_sum: bool,
    done: int,
    early: float,
    late: float,
    scratch: Floats,
) -> tuple[float, int]:
    """A lower bound on what the remaining jobs cost, and the set of those that may come next."""
    first, first_end, is_monotone = -1, math.inf, True
    for j in range(len(jobs)):
        if not done >> j & 1:
            start = max(early, jobs[j, RELEASE])
            now = time_below(jobs, j, early, early)
            scratch[0, j] = now if jobs[j, RATE] >= 0 else jobs[j, LEAST]
            is_turned = start >= jobs[j, TURN]
            scratch[1, j] = add_down(start, now if is_turned else jobs[j, LEAST])
            is_monotone &= is_turned
            if scratch[1, j] < first_end:
                first, first_end = j, scratch[1, j]
    # Waiting for a job is pointless if another fits into the wait, unless earlier can be worse.
    gap_end = end_above(jobs, first, early, late) if is_monotone and first >= 0 else math.inf
    allowed = 0
    for j in range(len(jobs)):
        is_due = orders[TWIN, j] < 0 or done >> orders[TWIN, j] & 1
        if is_due and not done >> j & 1 and (j == first or jobs[j, RELEASE] < gap_end):
            allowed |= 1 << j
    if is_sum:
        return _sum_bound(jobs, orders, done, early, scratch), allowed
    return _max_bound(jobs, orders, done, early, scratch), allowed
