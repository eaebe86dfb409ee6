"""Whether a partial schedule may still suit the goal. All is rounded to the safe side."""

import math
from collections import defaultdict
from collections.abc import Iterable
from fractions import Fraction
from typing import Any, NamedTuple

from reductions.scheduling.floor import Floor
from reductions.scheduling.usage import Usage
from reductions.support.effort import spend, unless_undecidable
from verifier.solvers.scheduling.plain_numbers import Value, later, plain
from verifier.solvers.scheduling.steps.bounds import Work, fit
from verifier.solvers.scheduling.wider.model import Model, Task, above, below
from verifier.solvers.scheduling.wider.segments import least_from, ratio, segments_of


class Outlook(NamedTuple):
    """No job ends before its entry in `ends`. `value` is at most the objective, if it is known."""

    ends: dict[Task, Value]
    value: Value | None


def latest_ends(model: Model, *, on_grid: bool) -> dict[Task, Any]:
    """A rational by which each job has to end, or None. `on_grid`: all ends are on the unit."""
    limits: dict[Task, Any] = {}
    unit = model.unit if on_grid else None
    for task in model.tasks:
        ends = [] if task.job.deadline is None else [above(task.job.deadline)]
        if task.measure.is_lateness and (bound := model.bound_of(task)) is not None:
            end = above(bound + task.measure.due_date(task.job))
            is_strict = task.job.agent is None and model.goal.threshold is None
            ends.append(unit * (math.ceil(end / unit) - 1) if is_strict and unit and end else end)
        limits[task] = min((end for end in ends if end is not None), default=None)
    for task in reversed(model.tasks):
        if limits[task] is not None:
            limits[task] = ratio(limits[task] // unit * unit, 1) if unit else limits[task]
            start = limits[task] - sum(step.least for step in task.steps)
            for other in task.before:
                limits[other] = start if limits[other] is None else min(limits[other], start)
    return limits


class Bounds:
    """Unless `are_final`, the steps that have been placed may still be put off."""

    def __init__(self, model: Model, *, are_final: bool, on_grid: bool) -> None:
        self._model, self._are_final, self._on_grid = model, are_final, on_grid
        self._has_segments = dict.fromkeys(model.tasks, False)
        for task in model.tasks:
            with unless_undecidable():
                self._has_segments[task] = task.may_fall and segments_of(task) is not None
        self._limits: dict[Task, Any] = {}
        self._limits_for: object = self

    def of(self, floor: Floor, done: int, now: Any, least_end: Any = 0) -> Outlook | None:
        """None if no way is left. No other step starts before `now`, or ends before `least_end`."""
        model, problem = self._model, self._model.problem
        if self._limits_for is not model.goal.best:
            self._limits_for = model.goal.best
            self._limits = latest_ends(model, on_grid=self._on_grid)
        free = {x: 0 if problem.preemptive else below(floor.free[x - 1]) for x in model.classes}
        free = {machine: max(time, now) for machine, time in free.items()}
        spend(2 + len(model.steps) * (2 + len(free)) // 6)
        ends: dict[Task, Value] = {}
        works: dict[int | None, list[Work]] = defaultdict(list)
        uses: dict[Any, list[tuple[Work, Any]]] = defaultdict(list)
        queues: dict[str | None, list[tuple[Task, Any, Any]]] = defaultdict(list)
        for task in model.tasks:
            limit, job = self._limits[task], task.job
            if left := [step for step in task.steps if not done >> step.index & 1]:
                ready = max(now, below(floor.ready(job)), *(below(ends[x]) for x in task.before))
                tail = total = sum(step.least for step in left)
                end = ready + total if problem.open else ready
                for step in left:
                    own, tail = ready if problem.open else end, tail - step.least
                    places = [(max(own, free[x]), p) for x, p in step.least_on.items() if x in free]
                    end = max(end, min(start + p for start, p in places))
                    end = end if model.plain_ends >> step.index & 1 else max(end, least_end)
                    if limit is not None:
                        work = Work(
                            limit - (0 if problem.open else tail), min(places)[0], step.least
                        )
                        machine = step.machines[0] if len(step.machines) == 1 else None
                        if problem.preemptive:
                            uses[machine].append((work, 1))
                        else:
                            works[machine].append(work)
                        for name, amount in job.uses or () if self._are_final else ():
                            uses[name].append((work, below(amount)))
                if task.measure.is_linear:
                    queues[job.agent].append((task, ready, total))
            else:
                end = plain(floor.ends[job.name])
            if limit is not None and below(end) > limit:
                return None
            ends[task] = end
        if not fit(works, free) or not all(
            _has_room(floor.usages.get(name), own) for name, own in uses.items()
        ):
            return None
        return self._outlook(ends, done, queues, free)

    def _outlook(
        self, ends: dict[Task, Value], done: int, queues: dict[Any, Any], free: dict[int, Any]
    ) -> Outlook | None:
        values: dict[str | None, Value | None] = {}
        for task, end in ends.items():
            agent, term = task.job.agent, None
            if not task.may_fall or (self._are_final and done & task.mask == task.mask):
                term = task.term(end)
            elif self._has_segments[task] and (term := least_from(task, end)) is None:
                return None
            values[agent] = add(task, values[agent], term) if agent in values else term
        values.setdefault(None, 0)
        for agent, queue in queues.items():
            if values[agent] is not None:
                alone = sum(task.term(ends[task]) for task, _, _ in queue)
                values[agent] += later(0, _in_turn(queue, free) - alone)
        for agent, value in values.items():
            if value is not None and self._model.rules_out(agent, value):
                return None
        return Outlook(ends, values[None])


def add(task: Task, value: Value | None, term: Value | None) -> Value | None:
    """None is for what has no known bound. That spoils a sum, but not a maximum."""
    if value is None or term is None:
        return None if task.measure.is_sum else term if value is None else value
    return value + term if task.measure.is_sum else later(value, term)


def _in_turn(queue: Iterable[tuple[Task, Any, Any]], free: dict[int, Any]) -> Any:
    """A bound on the sum of w*C. Pour the work over all machines, in Smith's order.

    A job ends at least half its length after the mean moment at which it is worked on.
    """
    time = max(min(free.values()), min(ready for _, ready, _ in queue))
    jobs = [(below(task.job.w), length) for task, _, length in queue]
    total, poured, count = 0, 0, len(free)
    for weight, length in sorted(jobs, key=lambda x: -Fraction(x[0], x[1]) if x[1] else 0):
        if length:
            total += weight * (2 * count * time + 2 * poured + length * (count + 1))
            poured += length
    return Fraction(total, 2 * count)


def _has_room(usage: Usage | None, works: list[tuple[Work, Any]]) -> bool:
    """Whether the work inside each window is no more than what is unused there."""
    size = 1 if usage is None else above(usage.size)
    moments = [] if usage is None else [plain(moment) for moment in usage.moments]
    if size is None or not all(isinstance(moment, int | Fraction) for moment in moments):
        return True
    levels = [] if usage is None else map(below, usage.levels)
    taken = [x for x in zip(moments, moments[1:], levels, strict=False) if x[2]]
    works.sort()
    for first in {work.head for work, _ in works}:
        spend(1 + len(works) * (1 + len(taken)) // 30)
        total = 0
        for place, ((due, head, length), amount) in enumerate(works, 1):
            total += length * amount if head >= first else 0
            if total and (place == len(works) or works[place][0].due > due):
                used = sum(level * max(0, min(y, due) - max(x, first)) for x, y, level in taken)
                if total + used > size * (due - first):
                    return False
    return True
