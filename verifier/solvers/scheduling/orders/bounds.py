"""Lower bounds on the value of any schedule that continues a partial one and suits the goal.

None of them assumes that finishing earlier is better: a job that remains is only assumed to start
no sooner than now and no later than the goal allows.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

from reductions.numbers.reals import (
    ZERO,
    Real,
    at_most,
    is_zero,
    maximum,
    rational_bounds,
    size_in_bits,
)
from reductions.scheduling.progress import Progress, start_of
from reductions.support.effort import spend
from verifier.solvers.scheduling.goal import Goal

_MAX_BITS = 16_384
# Each round moves the latest start closer to its limit by a factor of about a*b*ln(base).
_LATEST_START_ROUNDS = 4


class Bounds:
    """Jobs are named by their positions in the problem."""

    def __init__(self, goal: Goal) -> None:
        self._goal = goal
        problem = goal.problem
        self._jobs = problem.jobs
        self._measure = problem.measure
        self._timings = [problem.timing(job) for job in self._jobs]
        self._dues = [problem.measure.due_date(job) for job in self._jobs]
        self._least: dict[int, Real] = {}
        self._least_is_for: Real | None = None

    @cached_property
    def _bits(self) -> int:
        """Precision for rounding. It decides only how sharp the bounds are."""
        values = [value for job in self._jobs for value in (job.normal, job.r)] + self._dues
        return min(_MAX_BITS, 2 * max(map(size_in_bits, values)) + 96)

    def below(self, value: Real) -> Real:
        """A rational from 0 up to a value that is not negative. Rationals are far quicker."""
        lower, _ = rational_bounds(value, self._bits)
        return ZERO if lower is None or lower < ZERO else lower

    def above(self, value: Real) -> Real:
        _, upper = rational_bounds(value, self._bits)
        return value if upper is None else upper

    def rank(self, bound: Real) -> Real:
        """A rational stand-in for a bound, to choose what to explore first."""
        lower, _ = rational_bounds(bound, 2 * self._bits)
        return ZERO if lower is None else lower

    @cached_property
    def _turning_points(self) -> dict[int, Real]:
        points = (timing.turning_point() for timing in self._timings)
        return {index: self.above(point) for index, point in enumerate(points) if point is not None}

    def earlier_is_better(self, time: Real, left: Iterable[int]) -> bool:
        """Whether, from this time on, no job that is left would end sooner by starting later."""
        points = self._turning_points
        return not points or all(at_most(points[index], time) for index in left if index in points)

    def shortest(self, index: int, time: Real) -> Real:
        """A lower bound on the job's processing time if it starts at `time` or later."""
        job, timing = self._jobs[index], self._timings[index]
        if timing.never_shortens:
            is_normal = timing.is_fixed or at_most(time, job.r)
            return job.normal if is_normal else self.below(timing.at(start_of(job, time)))
        if self._least_is_for is not self._goal.bound:
            self._least, self._least_is_for = {}, self._goal.bound
        if index not in self._least:
            self._least[index] = self._time_at_latest_start(index)
        return self._least[index]

    @cached_property
    def _horizon(self) -> Real:
        """No job ends later under a law that only shortens."""
        last_release, work = ZERO, ZERO
        for job in self._jobs:
            last_release = maximum(last_release, self.above(job.r))
            work += self.above(job.normal)
        return last_release + work

    def _time_at_latest_start(self, index: int) -> Real:
        job, bound = self._jobs[index], self._goal.bound
        deadline = self._horizon
        if bound is not None and self._measure.is_lateness:
            due = self.above(bound) + self.above(self._dues[index])
            deadline = due if at_most(due, deadline) else deadline
        least = ZERO
        spend(4 * _LATEST_START_ROUNDS)
        for _ in range(_LATEST_START_ROUNDS):
            least = self.below(self._timings[index].at(start_of(job, deadline - least)))
        return least

    def strongest(self, bounds: Iterable[Real]) -> Real | None:
        """The largest of some lower bounds, or None as soon as one rules the goal out."""
        best = None
        for bound in bounds:
            if best is None or not at_most(bound, best):
                if self._goal.rules_out(bound):
                    return None
                best = bound
        return best

    def of(self, progress: Progress, left: Sequence[int]) -> Iterator[Real]:
        """Lower bounds for a partial schedule, given the jobs that are left."""
        cost = progress.cost
        if cost is not None:
            yield cost
        if not left:
            return
        spend(3 * len(left))
        time = self.below(progress.time)
        shortest = {index: self.shortest(index, time) for index in left}
        measure = self._measure
        if measure.is_linear:
            yield measure.add(cost, self._by_ratio(progress.time, shortest))
        elif measure.is_lateness:
            yield (lateness := self.by_due_date(progress.time, shortest))
            yield from self._by_release(time, shortest)
            # A power is dear, and adds nothing for a job that is early enough at its full length.
            room = self.rank(lateness) - time
            shortest = {k: x for k, x in shortest.items() if not self._ends_within(k, room)}
        # This holds for any objective: no job ends sooner than if it came next.
        for index, length in shortest.items():
            term = measure.term(self._jobs[index], self._earliest_end(index, time, length))
            cost = measure.add(cost, term) if measure.is_sum else term
            if not measure.is_sum or index == left[-1]:
                yield cost

    def _ends_within(self, index: int, room: Real) -> bool:
        excess = self._excesses[index]
        return excess is not None and at_most(excess, room)

    @cached_property
    def _excesses(self) -> list[Real | None]:
        """How far past its due date each job ends at most, if it may start at 0 and shortens."""
        return [
            None if timing.never_shortens or not is_zero(job.r) else job.normal - due
            for job, timing, due in zip(self._jobs, self._timings, self._dues, strict=True)
        ]

    def _earliest_end(self, index: int, time: Real, shortest: Real) -> Real:
        start, timing = start_of(self._jobs[index], time), self._timings[index]
        if timing.never_shortens or not self.earlier_is_better(start, [index]):
            return start + shortest
        return start + self.below(timing.at(start))

    @cached_property
    def _due_ranks(self) -> tuple[list[Real], dict[int, int]]:
        dues = [self.above(due) for due in self._dues]
        return dues, _ranks(dues)

    def by_due_date(self, time: Real, shortest: dict[int, Real], due: Real | None = None) -> Real:
        """Jackson's bound: of any jobs, the last ends after all their work, and is due by their
        latest due date. With `due`, one more job is counted that ends at `time` and is due then.
        """
        dues, ranks = self._due_ranks
        work = ZERO
        excess = None if due is None else -due
        for index in sorted(shortest, key=ranks.__getitem__):
            work += shortest[index]
            late = work - (dues[index] if due is None else maximum(dues[index], due))
            excess = late if excess is None else maximum(excess, late)
        assert excess is not None
        return time + excess

    @cached_property
    def _release_ranks(self) -> tuple[list[Real], dict[int, int]]:
        releases = [self.below(job.r) for job in self._jobs]
        return releases, _ranks(releases)

    def first_release(self, left: Iterable[int]) -> Real:
        """No job that is left is released before this."""
        releases, ranks = self._release_ranks
        return releases[min(left, key=ranks.__getitem__)]

    def _by_release(self, time: Real, shortest: dict[int, Real]) -> Iterator[Real]:
        """The jobs released at some moment or later all run after it."""
        releases, ranks = self._release_ranks
        work, due = ZERO, None
        for index in sorted(shortest, key=ranks.__getitem__, reverse=True):
            if at_most(releases[index], time):
                return
            work += shortest[index]
            due = self._dues[index] if due is None else maximum(due, self._dues[index])
            yield releases[index] + work - due

    def _by_ratio(self, time: Real, shortest: dict[int, Real]) -> Real:
        # Smith's rule is optimal for fixed times. It needs an exact order, hence the rationals.
        pairs = [
            (self.below(length), self.below(self._jobs[index].w))
            for index, length in shortest.items()
        ]
        pairs = [pair for pair in pairs if not is_zero(pair[1])]
        work, total, weights = ZERO, ZERO, ZERO
        for length, weight in sorted(pairs, key=lambda pair: pair[0] / pair[1]):
            work += length
            total += weight * work
            weights += weight
        return time * weights + total


def _ranks(values: Sequence[Real]) -> dict[int, int]:
    order = sorted(range(len(values)), key=values.__getitem__)
    return {index: rank for rank, index in enumerate(order)}
