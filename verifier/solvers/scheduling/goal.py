"""What a scheduling search is after, and the best that it has found."""

import math
from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property
from itertools import chain
from operator import attrgetter
from types import ModuleType

from reductions.numbers.reals import Real, formula, is_tower, maximum, minimum
from reductions.scheduling.features import LAWS, WIDER_MODEL
from reductions.scheduling.job import KEYS
from reductions.scheduling.problem import Problem
from reductions.scheduling.progress import Progress, advance
from reductions.scheduling.schedule import Schedule
from reductions.scheduling.sequences import Placement
from reductions.support.effort import paced, spend
from reductions.support.errors import UndecidedError
from reductions.support.limits import PRECISION_BITS
from verifier.solvers.scheduling.fillers import Fillers, find_fillers

_plain_keys = attrgetter(*(key for key in KEYS if key not in ("route", "uses", "kind")))


class Goal:
    """With a threshold: any schedule that meets it. Without: one better than the best so far."""

    def __init__(self, problem: Problem, threshold: Real | None = None) -> None:
        self.problem = problem
        self.threshold = threshold
        self.best: Schedule | None = None
        # The least value that could not be told apart from `bound`.
        self.unsettled: Real | None = None
        # No schedule that would suit the goal has a lower value.
        self.floor: Real | None = None
        self._route: tuple[Sequence[int], Sequence[Progress]] = (), ()

    @cached_property
    def twins(self) -> list[int | None]:
        """For each job, the last one before it with the same parameters. Twins keep their order."""
        last_seen: dict[object, int] = {}
        twins, has_kinds = [], "set-ups" in self.problem.features
        successors = defaultdict(list)
        for job in self.problem.jobs:
            for name in job.after or ():
                successors[name].append(job.name)
        for index, job in enumerate(self.problem.jobs):
            spend(0)
            values = (*_plain_keys(job), *chain(*job.route or (), *job.uses or ()))
            values += has_kinds and (job.seen_as,), tuple(successors.get(job.name, ()))
            key = tuple(formula(x) or (index,) if isinstance(x, Real) else x for x in values)
            twins.append(last_seen.get(key))
            last_seen[key] = index
        return twins

    @cached_property
    def fillers(self) -> Fillers | None:
        return find_fillers(self.problem)

    @cached_property
    def _has_whole_values(self) -> bool:
        """Whether a best schedule's value is whole."""
        problem = self.problem
        # Steps that take turns, or that wait on purpose, may do so at any moment.
        others = LAWS | {"formulas", "machine times", "set-ups", "cost", "preemptive"}
        if not problem.features <= WIDER_MODEL - others:
            return False
        numbers = (
            x
            for job in problem.jobs
            for x in (job.a, job.p, job.r, job.d, job.w, *(p for _, p in job.route or ()))
        )
        fractions = (x.as_fraction() for x in paced(numbers) if isinstance(x, Real))
        return all(x is not None and x.denominator == 1 for x in fractions)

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
        """Whether nothing at or above this bound is worth a look."""
        verdict = self.admits(lower_bound)
        if verdict is None and is_tower(lower_bound):
            # Nothing beyond it could be compared either.
            self._leave_open(lower_bound)
            return True
        return verdict is False

    def _leave_open(self, value: Real) -> None:
        self.unsettled = value if self.unsettled is None else minimum(self.unsettled, value)

    def raise_floor(self, floor: Real) -> None:
        if self._has_whole_values and floor.as_fraction() is not None:
            floor = Real(math.ceil(floor))
        self.floor = floor if self.floor is None else maximum(self.floor, floor)

    def require_settled(self) -> None:
        """After a complete search: refuse to conclude if a close call was left open."""
        if (
            not self.is_reached
            and self.unsettled is not None
            and self.admits(self.unsettled) is not False
        ):
            self.raise_floor(self.unsettled)
            other = "the best one found" if self.threshold is None else "the threshold"
            raise UndecidedError(
                f"a schedule's value could not be told apart from {other} "
                f"at {PRECISION_BITS:,} bits"
            )

    def offer(self, order: Sequence[int]) -> None:
        """Run the jobs at these positions on the one machine, and keep that if it will do."""
        jobs = self.problem.jobs
        if sorted(order) != list(range(len(jobs))):
            raise RuntimeError("a search offered an order that lacks or repeats a job")
        schedule = self.problem.run(Placement(jobs[index], 1, 1) for index in order)
        self.offer_schedule(schedule)
        if self.best is schedule:
            steps = map(Progress, schedule.completions, schedule._costs)
            self._route = order, (Progress(), *steps)

    def offer_schedule(self, schedule: Schedule) -> None:
        """Keep a schedule that `Problem.run` has evaluated, if it will do."""
        verdict = not schedule.missed and self.admits(schedule.value)
        if verdict:
            self.best = schedule
        elif verdict is None:
            self._leave_open(schedule.value)

    def advance(self, progress: Progress, depth: int, job: int) -> Progress:
        """Add a job after `depth` others.

        Along the best schedule this returns the very same numbers, which tie with it at no cost.
        """
        order, steps = self._route
        if depth < len(order) and order[depth] == job and (depth == 0 or steps[depth] is progress):
            return steps[depth + 1]
        return advance(self.problem, progress, self.problem.jobs[job])


def applies(method: ModuleType, goal: Goal) -> bool:
    """Whether the method supports every feature of the problem, and is worth a try on it."""
    return bool(goal.problem.features <= method.SUPPORTS and method.suits(goal))
