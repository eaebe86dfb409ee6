"""Groups of items with enforcers between them, and what it costs to move an enforcer."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple, cast

from reductions import Job, Problem, Real
from reductions.numbers.reals import minimum
from reductions.scheduling.job import has_fixed_time
from reductions.scheduling.progress import start_of
from reductions.support.effort import attempt
from verifier.explaining.attempts import ATTEMPT_STEPS
from verifier.solvers.numbers.packing import Packer
from verifier.solvers.scheduling.fillers import find_fillers
from verifier.solvers.scheduling.goal import Goal
from verifier.solvers.scheduling.orders.bounds import Bounds
from verifier.solvers.scheduling.runs.bounds import RunBounds

_SHOWN_ENFORCERS = 3
# Trimming a group takes quadratic time.
_LONGEST_TRIMMED = 99

Load = int | Fraction


class Shift(NamedTuple):
    """An enforcer with this load in front, if the items could be cut anywhere."""

    job: Job
    load: str
    is_intended: bool
    start: Real
    takes: Real
    value: Real


class Layout:
    """A problem that has a job for each item, and an enforcer between each two groups."""

    def __init__(self, problem: Problem, sizes: dict[str, int], target: int, groups: int) -> None:
        self._problem, self._target, self._groups = problem, target, groups
        self._sizes = list(sizes.values())
        self._items = [k for k, job in enumerate(problem.jobs) if job.name in sizes]
        self.enforcers = [k for k, job in enumerate(problem.jobs) if job.name not in sizes]

    def is_divisible(self) -> bool:
        """Whether only the load of a run of items matters. If so, prepare to evaluate loads."""
        fillers, jobs = find_fillers(self._problem, least_share=0), self._problem.jobs
        if fillers is None or not set(self._items) <= set(fillers.positions):
            return False
        unit = jobs[self._items[0]].normal / self._sizes[0]
        pairs = zip(self._items, self._sizes, strict=True)
        if any(
            jobs[k].normal.compare(unit * size) != 0 or not has_fixed_time(jobs[k])
            for k, size in pairs
        ):
            return False
        items = replace(fillers, positions=tuple(self._items), sizes=tuple(self._sizes), unit=unit)
        self._runs = RunBounds(self._problem, items, Bounds(Goal(self._problem)))
        return True

    def _run(self, loads: Sequence[int], watched: int) -> tuple[Real, Real]:
        """The watched enforcer's start, and the value, with these loads before the enforcers."""
        stage, start = self._runs.first_stage(()), Real(0)
        for turn, (load, index) in enumerate(zip(loads, self.enforcers, strict=True)):
            if turn == watched:
                start = start_of(
                    self._problem.jobs[index], self._runs.after_run(stage.progress, load).time
                )
            stage = self._runs.next_stage(stage, load, index)
        value = self._runs.after_run(stage.progress, stage.load).cost
        assert value is not None
        return start, value

    def cost_at(self, load: Load) -> Real:
        # The cost of a run is one formula, which holds between whole loads too.
        return self._run([cast(int, load)], 0)[1]

    def shifts(self) -> Iterator[Shift]:
        count = len(self.enforcers)
        for turn, index in enumerate(self.enforcers[:_SHOWN_ENFORCERS]):
            job = self._problem.jobs[index]
            for step in (-1, 0, 1) if turn + 1 < self._groups else (-1, 0):
                loads = [self._target + step * (k == turn) for k in range(count)]
                # The unit comes from the next group or goes to it; or it is left for the very end.
                options = [[load - step * (k == turn + 1) for k, load in enumerate(loads)]]
                options += [loads] if step < 0 else []
                runs = [self._run(option, turn) for option in options]
                start, value = runs[0][0], minimum(runs[0][1], runs[-1][1])
                load = f"{turn + 1 if turn else ''}H{(' - 1', '', ' + 1')[step + 1]}"
                takes = self._problem.timing(job).at(start)
                yield Shift(job, load, step == 0, start, takes, value)

    def offer_near_misses(self, goal: Goal) -> None:
        """Good schedules for an instance that has no solution and is too large to optimise."""
        groups = self._nearly_even_groups()
        by_load = sorted(groups, key=lambda group: sum(self._sizes[k] for k in group))
        trimmed = [[k for k in group if self._fits(group, k)] for group in by_load]
        spilt = sorted(
            {k for group in by_load for k in group} - {k for group in trimmed for k in group}
        )
        for runs in (by_load, [*by_load[1:-1], by_load[0], by_load[-1]], [*trimmed, spilt]):
            order = []
            for turn, run in enumerate(runs):
                order += [self._items[k] for k in run] + self.enforcers[turn : turn + 1]
            if len(order) == len(self._problem.jobs):
                goal.offer(order)

    def _fits(self, group: list[int], member: int) -> bool:
        """Whether the member stays, if a group that is too full loses its smallest items."""
        ranked = sorted(group, key=lambda k: (-self._sizes[k], k))
        return (
            len(group) > _LONGEST_TRIMMED
            or sum(self._sizes[k] for k in ranked[: ranked.index(member) + 1]) <= self._target
        )

    def _nearly_even_groups(self) -> list[list[int]]:
        for miss in (1, 2, 3):
            loads = [self._target - miss, self._target + miss] + [self._target] * (self._groups - 2)
            with attempt(ATTEMPT_STEPS):
                if (
                    min(loads) >= 0
                    and len(loads) == self._groups
                    and (packed := Packer(self._sizes).pack(loads))
                ):
                    return packed
        # Deal the items out from the largest, back and forth.
        groups: list[list[int]] = [[] for _ in range(self._groups)]
        for turn, k in enumerate(sorted(range(len(self._sizes)), key=lambda k: -self._sizes[k])):
            lap, seat = divmod(turn, self._groups)
            groups[-1 - seat if lap % 2 else seat].append(k)
        return groups
