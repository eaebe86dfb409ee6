"""One layer of the dynamic program over sets of jobs, compiled.

A label stands for one or more orders of a set: it encloses their end time and their cost. For a
sum that is the cost so far. For a maximum it is the last job's lateness, as only labels that are
clearly within the bound go on. A label is dropped only when its enclosure proves that it can be.
One that is too close to call is set aside for exact arithmetic.
"""

import math

import numpy

from verifier.solvers.fast.bounds import look_ahead, tangent_bound
from verifier.solvers.fast.floats import (
    add_down,
    add_up,
    compiled,
    down,
    helper,
    times_down,
    times_up,
)
from verifier.solvers.fast.jobs import (
    DUE,
    RATE,
    RELEASE,
    TURN,
    WEIGHT,
    Floats,
    Wholes,
    end_above,
    end_below,
)

# Columns of a label's sets: the jobs done, and those that may come next (none if set aside).
DONE, NEXT = 0, 1
# Columns of its values: the two ends of its time and of its cost, and a bound on its best value.
TIME, COST, BOUND = 0, 2, 4
# Entries of `goal`: above CEILING is useless, and below CLEAR is certainly good enough.
CLEAR, CEILING, IS_SUM, IS_MAKESPAN = 0, 1, 2, 3
# Entries of `cursor` after one for each job: labels and edges written, and room asked for.
LABELS, EDGES, WANTED = -3, -2, -1

_MERGED_WIDTH = 2.0**-38
_ALIVE, _DROPPED = -1, -2


@helper
def _dominates(
    values: Floats, x: int, y: int, goal: Floats, rest: tuple[float, float, float]
) -> bool:
    """Whether whatever can follow label y does as well after label x."""
    release, turn, weight = rest
    # Two labels that both have to wait for the next release go on from the very same moment.
    both_wait = max(values[x, TIME + 1], values[y, TIME + 1]) <= release
    if max(values[x, TIME], release) < turn and not both_wait:
        return False
    is_no_later = values[x, TIME + 1] <= max(values[y, TIME], release)
    if not goal[IS_SUM]:
        return bool(is_no_later and values[x, COST + 1] < goal[CLEAR])
    if is_no_later:
        return bool(values[x, COST + 1] <= values[y, COST])
    if weight == math.inf or max(values[y, TIME], release) < turn:
        return False
    # No job lengthens, so a delay costs each remaining job at most that delay.
    delay = add_up(values[x, TIME + 1], -values[y, TIME])
    return bool(add_up(values[x, COST + 1], times_up(weight, delay)) <= values[y, COST])


@helper
def _merge(values: Floats, kept: int, new: int, goal: Floats) -> bool:
    """Widen a label to enclose one that floats cannot tell from it."""
    if not goal[IS_SUM] and max(values[kept, COST + 1], values[new, COST + 1]) >= goal[CLEAR]:
        return False
    for column in range(TIME, COST + 1 if goal[IS_SUM] else COST, 2):
        low = min(values[kept, column], values[new, column])
        if not max(values[kept, column + 1], values[new, column + 1]) - low <= low * _MERGED_WIDTH:
            return False
    for column in (TIME, COST):
        values[kept, column] = min(values[kept, column], values[new, column])
        values[kept, column + 1] = max(values[kept, column + 1], values[new, column + 1])
    return True


@helper
def _summarise_rest(jobs: Floats, done: int) -> tuple[float, float, float]:
    """The first release, the last turn and, unless a job lengthens, the weight of the jobs left."""
    release, turn, weight = math.inf, 0.0, 0.0
    for j in range(len(jobs)):
        if not done >> j & 1:
            release, turn = min(release, jobs[j, RELEASE]), max(turn, jobs[j, TURN])
            weight += math.inf if jobs[j, RATE + 1] > 0 else jobs[j, WEIGHT + 1]
    return (0.0 if release == math.inf else release), turn, times_up(weight, 1 + 2.0**-45)


@helper
def _extend(
    jobs: Floats, goal: Floats, old: Floats, parent: int, j: int, new: Floats, at: int
) -> None:
    early, late = old[parent, TIME], old[parent, TIME + 1]
    low, high = end_below(jobs, j, early, late), end_above(jobs, j, early, late)
    new[at, TIME], new[at, TIME + 1], new[at, BOUND] = low, high, old[parent, BOUND]
    if goal[IS_SUM]:
        new[at, COST] = add_down(old[parent, COST], times_down(jobs[j, WEIGHT], low))
        new[at, COST + 1] = add_up(old[parent, COST + 1], times_up(jobs[j, WEIGHT + 1], high))
    else:
        new[at, COST] = add_down(low, -jobs[j, DUE + 1])
        new[at, COST + 1] = add_up(high, -jobs[j, DUE])


@helper
def _judge(
    jobs: Floats, orders: Wholes, goal: Floats, done: int, values: Floats, at: int, scratch: Floats
) -> int:
    """Set a label's bound. Return the jobs that may come next: none if it is a close call."""
    bound, allowed = look_ahead(
        jobs, orders, goal[IS_SUM] > 0, done, values[at, TIME], values[at, TIME + 1], scratch
    )
    if goal[IS_SUM]:
        bound = add_down(values[at, COST], bound)
    elif goal[IS_MAKESPAN] or values[at, COST + 1] >= goal[CLEAR]:
        bound = max(bound, values[at, COST])
        allowed = allowed if values[at, COST + 1] < goal[CLEAR] else 0
    # A bound often turns close just before the job that decides, which is cheaper to check than
    # the bound. If the parent's was close too, this is a plateau that floats would never leave.
    is_plateau = min(bound, values[at, BOUND]) >= goal[CLEAR]
    if not goal[IS_SUM] and allowed:
        # The exact search has no such bound, so this one may drop a label but not set it aside.
        tangent = tangent_bound(jobs, orders, done, values[at, TIME])
        bound = max(bound, tangent if tangent > goal[CEILING] else min(tangent, down(goal[CLEAR])))
    values[at, BOUND] = bound
    return 0 if is_plateau else allowed


@compiled("i8(f8[:,::1], i8[:,::1], f8[::1], f8[:,::1])")
def judge_root(jobs: Floats, orders: Wholes, goal: Floats, values: Floats) -> int:
    return _judge(jobs, orders, goal, 0, values, 0, numpy.empty((2, len(jobs))))


@helper
def _next_set(old_sets: Wholes, cursor: Wholes, count: int) -> int:
    """The least set that an unread label reaches by one more job; -1 if there is none.

    The old labels are sorted by set, so for each job the sets that it leads to are sorted too.
    """
    least = -1
    for j in range(count):
        while cursor[j] < len(old_sets) and not old_sets[cursor[j], NEXT] >> j & 1:
            cursor[j] += 1
        if cursor[j] < len(old_sets) and not 0 <= least < old_sets[cursor[j], DONE] | 1 << j:
            least = old_sets[cursor[j], DONE] | 1 << j
    return least


@helper
def _run_end(old_sets: Wholes, start: int, done: int) -> int:
    while start < len(old_sets) and old_sets[start, DONE] == done:
        start += 1
    return start


@helper
def _sift(
    values: Floats,
    sets: Wholes,
    first: int,
    new: int,
    goal: Floats,
    rest: tuple[float, float, float],
) -> int:
    """Compare a new label with the others of its set. Return what now stands for it, or -1."""
    for other in range(first, new):
        if sets[other, NEXT] != _DROPPED:
            if _dominates(values, other, new, goal, rest):
                return -1
            if _dominates(values, new, other, goal, rest):
                sets[other, NEXT] = _DROPPED
            elif _merge(values, other, new, goal):
                return other
    sets[new, NEXT] = _ALIVE
    return new


@compiled(
    "i8(f8[:,::1], i8[:,::1], f8[::1], i8[:,::1], f8[:,::1], i8[:,::1], f8[:,::1], i4[:,::1], "
    "i8[::1], i8)"
)
def expand(
    jobs: Floats,
    orders: Wholes,
    goal: Floats,
    old_sets: Wholes,
    old_values: Floats,
    sets: Wholes,
    values: Floats,
    edges: Wholes,
    cursor: Wholes,
    budget: int,
) -> int:
    """Write the next layer's labels, sorted by set, and their edges (label, parent, job).

    Returns the work done once that passes `budget` or room runs out, and -1 when finished.
    """
    scratch = numpy.empty((2, len(jobs)))
    work = 0
    while work < budget:
        done = _next_set(old_sets, cursor, len(jobs))
        if done < 0:
            return -1
        wanted = 0
        for j in range(len(jobs)):
            if done >> j & 1:
                wanted += _run_end(old_sets, cursor[j], done ^ 1 << j) - cursor[j]
        first, first_edge = cursor[LABELS], cursor[EDGES]
        if first_edge + wanted > len(edges) or first + wanted > len(sets):
            cursor[WANTED] = wanted
            return work
        rest = _summarise_rest(jobs, done)

        new, edge = first, first_edge
        for j in range(len(jobs)):
            if done >> j & 1:
                start, cursor[j] = cursor[j], _run_end(old_sets, cursor[j], done ^ 1 << j)
                for parent in range(start, cursor[j]):
                    if old_sets[parent, NEXT] >> j & 1:
                        _extend(jobs, goal, old_values, parent, j, values, new)
                        if values[new, COST] > goal[CEILING]:
                            continue
                        # Many labels before the turn would make comparing them all too slow.
                        label = _sift(values, sets, max(first, new - 256), new, goal, rest)
                        work += 1 + min(new - first, 256) // 8
                        if label >= 0:
                            edges[edge, 0], edges[edge, 1], edges[edge, 2] = label, parent, j
                            edge += 1
                            new += label == new

        # Judge the survivors. DONE holds a label's new position until its edges are renumbered.
        kept = first
        for label in range(first, new):
            sets[label, DONE] = -1
            if sets[label, NEXT] != _DROPPED:
                allowed = _judge(jobs, orders, goal, done, values, label, scratch)
                work += len(jobs) // 2
                if values[label, BOUND] <= goal[CEILING]:
                    for column in range(BOUND + 1):
                        values[kept, column] = values[label, column]
                    sets[label, DONE], sets[kept, NEXT] = kept, allowed
                    kept += 1
        for index in range(first_edge, edge):
            label = sets[edges[index, 0], DONE]
            if label >= 0:
                at = cursor[EDGES]
                edges[at, 0], edges[at, 1], edges[at, 2] = label, edges[index, 1], edges[index, 2]
                cursor[EDGES] += 1
        for label in range(first, kept):
            sets[label, DONE] = done
        cursor[LABELS] = kept
        work += 1
    return work
