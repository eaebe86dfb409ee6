"""A problem of the wider model as its searches see it: the steps, and what holds of their times."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any

from reductions.numbers.reals import ZERO, Real, formula
from reductions.scheduling.job import NO_KIND, ByCase, Job, Kind
from reductions.scheduling.laws import Timing
from reductions.scheduling.objectives import Measure
from reductions.scheduling.relations import in_precedence_order
from reductions.support.effort import paced, require_memory, spend
from reductions.support.errors import InputError, PastLimit
from verifier.solvers.scheduling.goal import Goal
from verifier.solvers.scheduling.plain_numbers import Value, common_unit, plain, real, rounded

_BITS = 256
_BYTES_A_CASE = 300


@dataclass(eq=False)
class Task:
    """A job. `twin` is the last one before it that it could change places with."""

    job: Job
    measure: Measure
    twin: "Task | None"
    before: list["Task"]
    steps: list["Operation"] = field(default_factory=list)
    # A bit for each of its steps.
    mask: int = 0
    terms: dict[Value, Value] = field(default_factory=dict)

    def term(self, end: Value) -> Value:
        if isinstance(end, Real):
            return plain(self.measure.term(self.job, end))
        if end not in self.terms:
            self.terms[end] = plain(self.measure.term(self.job, real(end)))
        return self.terms[end]

    @cached_property
    def needs(self) -> str:
        """The same text only for the same amounts."""
        return str([(name, formula(x) or self.job.name) for name, x in self.job.uses or ()])

    @cached_property
    def may_fall(self) -> bool:
        return self.measure.may_fall(self.job)


@dataclass(eq=False)
class Operation:
    """One step. `cases` has its timing for each machine and each kind that may come before it.

    If no time depends on the kind, NO_KIND stands for all. None is a case without a valid time.
    """

    task: Task
    number: int
    index: int
    machines: list[int]
    cases: dict[tuple[int, Kind], Timing | None] = field(default_factory=dict)
    # For each machine, a rational that is at most its time there.
    least_on: dict[int, Any] = field(default_factory=dict)

    @cached_property
    def least(self) -> Any:
        return min(self.least_on.values())


def below(value: Value) -> Any:
    """A rational from 0 up to a value that is not negative."""
    value = plain(value) if isinstance(value, Real) else value
    return max(0, rounded(value, _BITS) or 0) if isinstance(value, Real) else value


def above(value: Value) -> Any:
    """A rational that is at least the value, or None if it is beyond any."""
    return rounded(plain(value) if isinstance(value, Real) else value, _BITS, up=True)


class Model:
    def __init__(self, goal: Goal) -> None:
        self.goal, self.problem = goal, goal.problem
        problem = goal.problem
        self.has_kinds = "set-ups" in problem.features
        self.tasks, self.steps = list[Task](), list[Operation]()
        # For each agent, or None for the problem's own objective: the jobs that it counts.
        self.groups: dict[str | None, list[Task]] = {}
        self.thresholds: dict[str, Real] = {name: x.threshold for name, x in problem.agents}
        self._read_jobs()
        self.uses_position, self.keeps_order = False, True
        # Pruning could pass over a time that is negative or undefined, which has to be reported.
        self.may_prune = True
        self._read_times()
        self.has_falling_cost = any(task.may_fall for task in self.tasks)

    def _read_jobs(self) -> None:
        """The tasks are in an order of precedence. Twins keep theirs."""
        problem, by_name = self.problem, dict[str, Task]()
        kinds: dict[str, str] = {}
        for job, twin in zip(problem.jobs, self.goal.twins, strict=True):
            kinds[job.name] = job.name if twin is None else kinds[problem.jobs[twin].name]
        latest: dict[str, Task] = {}
        has_order = "after" in problem.features
        for job in paced(in_precedence_order(problem.jobs) if has_order else problem.jobs):
            before = [by_name[name] for name in job.after or ()]
            task = Task(job, problem.measure_of(job), latest.get(kinds[job.name]), before)
            by_name[job.name] = latest[kinds[job.name]] = task
            for number, step in enumerate(job.steps, 1):
                spend(1 + len(machines := step.machines(problem.machines)) // 10)
                require_memory(len(self.steps) * (len(self.steps) // 8 + 40 * len(machines)))
                task.mask |= 1 << len(self.steps)
                task.steps.append(Operation(task, number, len(self.steps), list(machines)))
                self.steps.append(task.steps[-1])
            self.tasks.append(task)
            self.groups.setdefault(job.agent, []).append(task)

    @cached_property
    def _ancestors(self) -> dict[Task, int]:
        """A bit for each step that has to end before the job starts."""
        masks: dict[Task, int] = {}
        for task in self.tasks:
            masks[task] = 0
            for other in task.before:
                masks[task] |= masks[other] | other.mask
        return masks

    @cached_property
    def plain_ends(self) -> int:
        """A bit for each step whose end counts only for the makespan, as nothing waits for it."""
        if self.problem.agents or not self.problem.measure.is_last_end:
            return 0
        awaited = {other for task in self.tasks for other in task.before}
        tasks = (x for x in self.tasks if x not in awaited and x.job.deadline is None)
        return sum(1 << task.steps[-1].index for task in tasks)

    def precedes(self, first: Operation, second: Operation) -> bool:
        if first.task is second.task:
            return not self.problem.open and first.number < second.number
        return bool(self._ancestors[second.task] >> first.index & 1)

    def _lasts(self, step: Operation, machine: int) -> Iterator[Kind]:
        """The kinds that may come right before it, and perhaps some more."""
        if not self.has_kinds:
            yield NO_KIND
            return
        spend(1 + len(self.steps) // 5)
        others = [x for x in self.steps if x is not step and machine in x.machines]
        if not any(len(x.machines) == 1 and self.precedes(x, step) for x in others):
            yield NO_KIND
        yield from (x.task.job.seen_as for x in others if not self.precedes(step, x))

    def _read_times(self) -> None:
        known, count = dict[Timing, Any](), 0
        for step in self.steps:
            job, timing = step.task.job, None
            is_by_case = isinstance(job.steps[step.number - 1].p, ByCase)
            for machine in step.machines:
                leasts = []
                for last in dict.fromkeys(self._lasts(step, machine)):
                    spend(1 + 2 * is_by_case)
                    require_memory((count := count + 1) * _BYTES_A_CASE)
                    if is_by_case or timing is None:
                        timing = self._timing(job, step.number, machine, last)
                    if timing is not None and timing not in known:
                        known[timing] = self._least(timing)
                    step.cases[machine, last] = timing
                    leasts.append(0 if timing is None else known[timing])
                step.least_on[machine] = min(leasts)

    def _timing(self, job: Job, number: int, machine: int, last: Kind) -> Timing | None:
        try:
            return self.problem.timing(job, number, machine, last)
        except PastLimit:
            raise
        except InputError:
            self.may_prune = False
            return None

    def _least(self, timing: Timing) -> Any:
        facts = timing.facts(len(self.steps), None)
        self.uses_position |= timing.uses_position
        self.keeps_order &= facts.keeps_order or not timing.uses_start
        self.may_prune &= facts.least is not None
        return below(facts.least or ZERO)

    @cached_property
    def lengths(self) -> dict[Operation, dict[tuple[int, Kind], Any]] | None:
        """The time of each case, if all are fixed and rational."""
        found = {}
        for step in self.steps:
            times = (x.at(ZERO) if x and x.is_fixed else None for x in step.cases.values())
            exact = [None if time is None else time.as_fraction() for time in times]
            if None in exact:
                return None
            found[step] = dict(zip(step.cases, exact, strict=True))
        return found

    @cached_property
    def unit(self) -> Fraction | None:
        """Each time and each release is a multiple of it. So is each soonest start."""
        releases = [task.job.r.as_fraction() for task in self.tasks]
        if self.lengths is None or None in releases:
            return None
        return common_unit(
            [*releases, *(x for each in self.lengths.values() for x in each.values())]
        )

    @cached_property
    def classes(self) -> dict[int, int]:
        """For each machine in use, the first one that no step can tell from it."""
        traits = defaultdict(list)
        for step in self.steps:
            spend(1 + len(step.cases) // 5)
            for (machine, last), timing in step.cases.items():
                time = timing and timing.is_fixed and formula(timing.at(ZERO))
                traits[machine].append((step.index, last, time or timing or machine))
        firsts: dict[Any, int] = {}
        found = {x: firsts.setdefault(tuple(traits[x]), x) for x in sorted(traits)}
        # No more of a class can be used than there are steps.
        counts, kept = Counter[int](), dict[int, int]()
        for machine, first in found.items():
            counts[first] += 1
            kept |= {machine: first} if counts[first] <= len(self.steps) else {}
        return kept

    def bound_of(self, task: Task) -> Real | None:
        """The most that the objective which counts it may come to."""
        return self.goal.bound if task.job.agent is None else self.thresholds[task.job.agent]

    def rules_out(self, agent: str | None, value: Value) -> bool:
        """Whether that is too much for the objective of this agent, or of none."""
        if agent is None:
            return self.goal.rules_out(real(value))
        return real(value).compare(self.thresholds[agent]) == 1
