"""A problem as this search sees it: what holds of its times, and what is interchangeable."""

from dataclasses import dataclass
from fractions import Fraction
from functools import reduce
from typing import Any, NamedTuple

from reductions.numbers.formulas import Apply
from reductions.numbers.reals import ZERO, Real, maximum, size_in_bits
from reductions.scheduling.job import Job, Varying
from reductions.scheduling.laws import Facts
from reductions.scheduling.problem import Problem
from reductions.support.effort import paced, spend
from verifier.solvers.scheduling.plain_numbers import Value, later, plain, real, rounded

_MOST_REMEMBERED_ENDS = 200_000
_MOST_BITS = 16_384
_IRRATIONAL = ("ln", "log2", "exp", "sqrt", "^")


@dataclass(frozen=True, slots=True, eq=False)
class Operation:
    """One step. `machine` is an index into `Model.machines`, or None for any."""

    job: Job
    step: int
    machine: int | None
    fixed: Value | None
    # A rational that is at most its time wherever it runs.
    least: int | Fraction
    never_shortens: bool


class Task(NamedTuple):
    """A job, with its numbers in plain form. `twin` is the last equal job before it."""

    job: Job
    r: Value
    d: Value | None
    w: Value
    deadline: Value | None
    operations: tuple[Operation, ...]
    twin: int | None


class Model:
    def __init__(self, problem: Problem, twins: list[int | None], *, may_prune: bool) -> None:
        self.problem, self.measure = problem, problem.measure
        steps = [*paced((job, k + 1) for job in problem.jobs for k in range(len(job.steps)))]
        self.step_count = len(steps)
        # The machines that some step names come first. The others are interchangeable, and no
        # more of them can be used than there are steps.
        named = sorted({x.pinned for job in problem.jobs for x in job.steps if x.pinned})
        spare = sorted(set(range(1, min(problem.machines, len(named) + len(steps)) + 1)) - {*named})
        self.machines, self.named_count = named + spare, len(named)

        facts = dict(
            zip(((job.name, k) for job, k in paced(steps)), self._facts(steps), strict=True)
        )
        self.uses_position = any(problem.timing(*step).uses_position for step in paced(steps))
        # Pruning could pass over a time that is negative or undefined, which has to be reported.
        self.may_prune = may_prune and all(each.least is not None for each in facts.values())
        # Then being free sooner never harms. With waiting, a step can always start later.
        self.sooner_is_better = self.may_prune and (
            problem.waiting or all(each.keeps_order for each in facts.values())
        )
        # Then moving a step into a gap, or to another machine, harms no other step.
        self.may_fill_gaps = self.sooner_is_better and not self.uses_position

        given = [
            x for job in problem.jobs for x in (job.r, job.d, job.w, job.deadline) if x is not None
        ]
        given += [each.least for each in facts.values() if each.least is not None]
        self.bits = min(_MOST_BITS, 2 * max(map(size_in_bits, paced(given))) + 96)
        self.is_rational = all(x.as_fraction() is not None for x in paced(given)) and all(
            self._has_rational_times(job) for job in problem.jobs
        )
        places = {number: index for index, number in enumerate(self.machines)}
        self.tasks = [
            self._task(job, twin, places, facts)
            for job, twin in zip(paced(problem.jobs), twins, strict=True)
        ]
        self._ends: dict[tuple[Operation, Value, int], Value] = {}

    def _facts(self, steps: list[tuple[Job, int]]) -> list[Facts]:
        """No step starts after the last release plus the greatest times of all the others."""
        timings = [self.problem.timing(*step) for step in paced(steps)]
        spend(len(steps))
        # Steps with one formula share a timing, whose facts can take long to find.
        facts = {timing: timing.facts(len(steps), None) for timing in paced(dict.fromkeys(timings))}
        unbounded = [facts[timing] for timing in timings]
        greatest = [each.greatest for each in unbounded if each.greatest is not None]
        if self.problem.waiting or len(greatest) < len(steps):
            return unbounded
        horizon = reduce(maximum, (job.r for job in self.problem.jobs))
        horizon += sum((maximum(time, ZERO) for time in paced(greatest)), ZERO)
        for timing, own in dict(zip(timings, greatest, strict=True)).items():
            spend(0)
            facts[timing] = timing.facts(len(steps), horizon - maximum(own, ZERO))
        return [facts[timing] for timing in timings]

    def _has_rational_times(self, job: Job) -> bool:
        parts = [
            part
            for _, p in job.route or job.steps[:1]
            if isinstance(p, Varying)
            for part in p.steps
        ]
        return (job.a is None or self.problem.timing(job).is_fixed) and not any(
            (isinstance(part, Apply) and part.name in _IRRATIONAL)
            or (isinstance(part, Real) and part.as_fraction() is None)
            for part in parts
        )

    def _task(
        self,
        job: Job,
        twin: int | None,
        places: dict[int, int],
        facts: dict[tuple[str, int], Facts],
    ) -> Task:
        operations = []
        for number, step in enumerate(paced(job.steps), 1):
            timing, known = self.problem.timing(job, number), facts[job.name, number]
            fixed = plain(timing.at(ZERO)) if timing.is_fixed else None
            least = 0 if known.least is None else self.below(plain(known.least))
            machine = None if step.pinned is None else places[step.pinned]
            operations.append(Operation(job, number, machine, fixed, least, known.never_shortens))
        d, deadline = (None if x is None else plain(x) for x in (job.d, job.deadline))
        return Task(job, plain(job.r), d, plain(job.w), deadline, tuple(operations), twin)

    def below(self, time: Value) -> Any:
        """A rational from 0 up to a value that is not negative."""
        return max(0, rounded(time, self.bits) or 0) if isinstance(time, Real) else time

    def end(self, operation: Operation, ready: Value, position: int) -> Value:
        if operation.fixed is not None:
            return ready + operation.fixed
        # An irrational number is slow to hash.
        key = None if isinstance(ready, Real) else (operation, ready, position * self.uses_position)
        if key in self._ends:
            return self._ends[key]
        spend(3)
        end = plain(self.problem.run_step(operation.job, operation.step, real(ready), position)[1])
        if key is not None and len(self._ends) < _MOST_REMEMBERED_ENDS:
            self._ends[key] = end
        return end

    def term(self, task: Task, end: Value) -> Value:
        numbers: Any = task
        return self.measure.term(numbers, end)

    def add(self, cost: Value | None, term: Value) -> Value:
        if cost is None:
            return term
        return cost + term if self.measure.is_sum else later(cost, term)
