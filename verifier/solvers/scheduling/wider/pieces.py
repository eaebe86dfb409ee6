"""Preemption where steps can gain by taking turns: in an open shop, or over a resource.

Settle the order of the events, which are the releases and the ends. Between two of them, all that
matters is how long each set of steps runs together, and a linear program finds that.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from reductions.numbers.reals import ZERO
from reductions.scheduling.sequences import Placement
from reductions.support.effort import require_memory, spend
from reductions.support.errors import UndecidedError
from verifier.solvers.scheduling.goal import Goal
from verifier.solvers.scheduling.plain_numbers import Value, plain, real
from verifier.solvers.scheduling.reach import Shortfall
from verifier.solvers.scheduling.wider.cheapest import cheapest
from verifier.solvers.scheduling.wider.model import Model, Operation
from verifier.solvers.scheduling.wider.simplex import Row

_BYTES_A_SET, _MOST_STEPS = 20_000, 300

# The steps that end at one event: one step, or all those of an open job.
_Stage = tuple[Operation, ...]


class _Period(NamedTuple):
    """The sets that may run up to an event. It ends some steps, or frees the jobs of a release."""

    sets: Sequence[_Stage]
    ended: _Stage
    released: Value


class PieceSearch:
    """The event with the number e, from 1, is the unknown e. Set s runs for (e, s) before it."""

    def __init__(self, goal: Goal) -> None:
        self._goal, self._model = goal, Model(goal)
        problem, steps = goal.problem, self._model.steps
        if len(steps) > _MOST_STEPS:
            raise UndecidedError(
                f"{Shortfall.TURNS.value}, which is tried up to {_MOST_STEPS} steps"
            )
        timings = {step: next(iter(step.cases.values())) for step in steps}
        is_fixed = not self._model.has_kinds and all(x and x.is_fixed for x in timings.values())
        if "no_wait" in problem.features or not is_fixed:
            raise UndecidedError("preemption is defined only for fixed times, and without no_wait")
        self._lengths = {step: plain(x.at(ZERO)) for step, x in timings.items() if x}
        self._releases = sorted({plain(task.job.r) for task in self._model.tasks})
        self._stages: list[_Stage] = [(step,) for step in steps]
        if problem.open:
            self._stages = [tuple(task.steps) for task in self._model.tasks]

    def run(self) -> bool:
        waiting = [[_Period((), (), self._releases[0])]]
        soonest = {task: plain(task.job.r) for task in self._model.tasks}
        while waiting and not self._goal.is_reached:
            periods = waiting.pop()
            if (point := cheapest(self._model, [*self._rows(periods)], soonest)) is None:
                continue
            if events := [*self._next(periods)]:
                waiting += ([*periods, event] for event in reversed(events))
            else:
                timed = self._placements(periods, point.moments)
                self._goal.offer_schedule(self._goal.problem.run(timed))
        return True

    def _next(self, periods: Sequence[_Period]) -> Iterator[_Period]:
        ended, released = {x for period in periods for x in period.ended}, periods[-1].released
        left = [stage for stage in self._stages if stage[0] not in ended]
        precedes = self._model.precedes
        spend(len(left) ** 2 // 10)
        free = [
            stage
            for stage in left
            if plain(stage[0].task.job.r) <= released
            and not any(precedes(other[0], stage[0]) for other in left)
        ]
        sets = [*self._together([x for stage in free for x in stage if self._lengths[x]], ())]
        # Under a makespan, an end that nothing waits for may as well count as the last.
        plain_ends = [x for x in free if self._model.plain_ends >> x[-1].index & 1]
        if left and len(plain_ends) == len(left):
            yield _Period(sets, tuple(x for stage in left for x in stage), released)
        yield from (_Period(sets, stage, released) for stage in free if stage not in plain_ends)
        if later := [moment for moment in self._releases if moment > released]:
            yield _Period(sets, (), later[0])

    def _together(self, steps: Sequence[Operation], chosen: _Stage) -> Iterator[_Stage]:
        """The sets that fit at one moment, and to which no step can be added."""
        spend(1 + len(steps))
        fitting = [x for x in steps if x not in chosen and self._fit((*chosen, x))]
        if chosen and not fitting:
            yield chosen
        for step in fitting:
            if not chosen or step.index > chosen[-1].index:
                yield from self._together(fitting, (*chosen, step))

    def _fit(self, steps: _Stage) -> bool:
        if len({x.machines[0] for x in steps}) + len({x.task for x in steps}) < 2 * len(steps):
            return False
        uses = [dict(step.task.job.uses or ()) for step in steps]
        return all(
            sum((own.get(name, ZERO) for own in uses), ZERO) <= size
            for name, size in self._goal.problem.resources
        )

    def _rows(self, periods: Sequence[_Period]) -> Iterator[Row]:
        runs: dict[Operation, dict[Any, int]] = defaultdict(dict)
        require_memory(_BYTES_A_SET * sum(len(period.sets) for period in periods))
        ended = set()
        for event, (sets, steps, released) in enumerate(periods, 1):
            yield {event: 1}, released
            yield {event: 1, event - 1: -1} | {(event, each): -1 for each in sets}, 0
            for each in sets:
                for step in each:
                    runs[step][event, each] = 1
            for step in steps:
                ended.add(step)
                yield {**runs[step]}, self._lengths[step]
                yield {step.task: 1, event: -1}, 0
        for task in self._model.tasks:
            if left := [step for step in task.steps if step not in ended]:
                done = {name: 1 for step in left for name in runs[step]}
                yield {task: 1, len(periods): -1} | done, sum(self._lengths[x] for x in left)

    def _placements(
        self, periods: Sequence[_Period], moments: Mapping[Any, Value]
    ) -> Iterator[Placement]:
        left, times = {**self._lengths}, defaultdict[Operation, list[Value]](list)
        for event, period in enumerate(periods, 1):
            now = moments[event - 1]
            for each in period.sets:
                for step in each:
                    if length := min(left[step], moments[event, each]):
                        goes_on = times[step][-1:] == [now]
                        times[step][len(times[step]) - goes_on :] = [now, now + length][goes_on:]
                        left[step] -= length
                now += moments[event, each]
            for step in period.ended:
                stated = tuple(map(real, times[step]))
                yield Placement(step.task.job, step.number, step.machines[0], stated)
