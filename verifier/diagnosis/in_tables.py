"""What a counterexample shows about a table of jobs, in the table's own formulas."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

from reductions import Job, JobFamily, Problem, Real, Reduction, Schedule
from reductions.members import Members
from reductions.numbers.rationals import brief
from reductions.numbers.reals import ZERO
from reductions.sources import Source
from reductions.support.errors import counted, shorten
from verifier.diagnosis.edits import line
from verifier.results import Counterexample, Failure
from verifier.views import text

_DIGITS = 10


def reason(table: Reduction, found: Counterexample) -> str:
    """Every sentence states a fact of the schedule that is shown beside it."""
    assert found.verification is not None
    problem, offending = (
        found.verification.scheduling.problem,
        found.verification.offending_schedule,
    )
    assert problem is not None
    is_lost = found.kind is Failure.YES_BECAME_NO
    if (schedule := (found.best or offending) if is_lost else offending) is None:
        return ""
    case = _Case(table, found.instance, problem, schedule)
    return " ".join(case.why_lost(found.best is not None) if is_lost else case.why_let_in())


def _number(value: Real) -> str:
    return text.number(value, _DIGITS, longest_exact=_DIGITS)


class _Case:
    def __init__(
        self, table: Reduction, instance: Any, problem: Problem, schedule: Schedule
    ) -> None:
        self._table, self._instance, self._problem, self._schedule = (
            table,
            instance,
            problem,
            schedule,
        )
        self._jobs = {job.name: job for job in problem.jobs}
        self._ends = dict(zip(schedule.names, schedule.completions, strict=True))

    @cached_property
    def _families(self) -> dict[str, JobFamily]:
        table, premises = self._table, self._table.premises
        members = Members(table.jobs, premises.scope, premises.evaluator(self._instance))
        return {member.name: table.jobs[member.family] for member in members.all}

    def _stated(self, job: Job, key: str) -> str:
        """Such as r = "H - 1", with its value where that is not plain to see."""
        formula, value = " ".join(getattr(self._families[job.name], key).split()), getattr(job, key)
        return _with_value(key, formula, value)

    @property
    def _threshold(self) -> str:
        return _with_value("threshold", self._table.threshold, self._problem.threshold)

    def _rows(self) -> Iterator[tuple[Job, int, Real, Real]]:
        schedule = self._schedule
        jobs = map(self._jobs.__getitem__, schedule.names)
        return zip(jobs, schedule.machines, schedule.starts, schedule.completions, strict=True)

    def why_lost(self, is_best: bool) -> Iterator[str]:
        schedule, problem = self._schedule, self._problem
        subject = "the best schedule" if is_best else "the schedule that the solution suggests"
        late = [
            x for x in problem.jobs if x.deadline is not None and self._ends[x.name] > x.deadline
        ]
        if late:
            end = _number(self._ends[late[0].name])
            yield (
                f"In {subject}, {_called(late[0])} ends at {end}, after its "
                f"{self._stated(late[0], 'deadline')}."
            )
        elif schedule.exceeded:
            yield f"In {subject}, agent {shorten(schedule.exceeded[0])} passes its threshold."
        else:
            value = f"{problem.measure.symbol} = {_number(schedule.value)}"
            yield f"{subject.capitalize()} has {value}, which is above {self._threshold}."
            yield from self._latest()
        yield from list(self._delays())[:1]

    def _latest(self) -> Iterator[str]:
        if "d" in self._problem.measure.reads:
            dues = [
                (self._ends[x.name] - x.d, x)
                for x in self._problem.jobs
                if x.d is not None and not x.agent
            ]
            lateness, job = max(dues, key=lambda pair: pair[0])
            if lateness > 0:
                end = _number(self._ends[job.name])
                yield f"There {_called(job)} ends at {end}, after its {self._stated(job, 'd')}."
                if "w" in self._problem.measure.reads and "w" not in self._families[job.name].given:
                    yield "No w is given, so its weight is 1."

    def _delays(self) -> Iterator[str]:
        """Where time is lost: to a release, or to a law."""
        free: dict[int, Real] = {}
        for job, machine, start, end in () if self._problem.preemptive else self._rows():
            idle = start - free.get(machine, ZERO)
            if job.r and start == job.r and idle > 0:
                yield (
                    f"{self._stated(job, 'r')} holds {_called(job)} back, so its machine stands "
                    f"idle for {_number(idle)}."
                )
            if job.b and job.a is not None and (length := end - start) != job.a:
                yield (
                    f"With {self._stated(job, 'b')}, {_called(job)} takes {_number(length)} when "
                    f"it starts at {_number(start)}."
                )
            free[machine] = end

    def why_let_in(self) -> Iterator[str]:
        schedule, problem = self._schedule, self._problem
        pieces = zip(schedule.names, schedule.pieces, strict=False)
        if cut := next((name for name, own in pieces if own[1:]), None):
            yield (
                f"preemptive = true lets {_called(self._jobs[cut])} run in pieces, around another "
                "job."
            )
        elif isinstance(self._instance, Source) and "uses" not in problem.features:
            yield from list(self._misplaced(self._instance))[:1]
        else:
            yield from self._by_families()
        yield from self._latest()
        assert problem.threshold is not None
        value, spare = (
            f"{problem.measure.symbol} = {_number(schedule.value)}",
            problem.threshold - schedule.value,
        )
        room = f"{_number(spare)} below" if spare.compare(0) == 1 else "just within"
        yield f"The schedule still has {value}, which is {room} {self._threshold}."

    def _misplaced(self, instance: Source) -> Iterator[str]:
        """An enforcer with a load in front of it that no solution has, or else uneven machines."""
        of_items = [name for name, family in self._families.items() if family.each == "item"]
        if len(of_items) != len(instance.items) or instance.combine(2, 3) != 5:
            return
        sizes, target = dict(zip(of_items, instance.items, strict=True)), instance.target
        loads = dict.fromkeys(range(1, self._problem.machines + 1), 0)
        seen: dict[int, int] = {}
        free, idle = dict.fromkeys(loads, ZERO), dict.fromkeys(loads, ZERO)
        for job, machine, start, end in self._rows():
            idle[machine] += start - free[machine]
            free[machine] = end
            loads[machine] = load = loads[machine] + sizes.get(job.name, 0)
            if job.name not in sizes and (self._problem.machines == 1 or job.on):
                seen[machine] = rank = seen.get(machine, 0) + 1
                if load != rank * target and rank * target <= sum(instance.items):
                    wanted = f"{'' if rank == 1 else f'{rank}*'}H = {brief(rank * target)}"
                    cause = self._may_start(job, start)
                    if load > rank * target:
                        cause = self._may_end(job, end)
                    elif start >= rank * target and idle[machine] > 0:
                        cause = (
                            f"The machine can afford to stand idle for {_number(idle[machine])} "
                            f"before {_called(job)}"
                        )
                    yield (
                        f"{cause}, so the items in front of it add up to {brief(load)}, and not to "
                        f"{wanted}."
                    )
        if len(loads) > 1 and len(self._schedule.names) == len(self._jobs):
            listed = text.listed(map(brief, loads.values()), len(loads), ", ", 60)
            yield (
                f"The items on the machines add up to {listed}, and not each to H = "
                f"{brief(target)}."
            )
        elif (
            self._problem.measure.is_last_end and len(loads) == 1 and len(sizes) == len(self._jobs)
        ):
            yield "No job other than the items' own divides them into groups."

    def _may_start(self, job: Job, start: Real) -> str:
        if "r" in self._families[job.name].given:
            return f"{self._stated(job, 'r')} lets {_called(job)} start at {_number(start)}"
        if job.b:
            rate = self._stated(job, "b")
            return f"With {rate}, {_called(job)} can afford to start at {_number(start)}"
        return (
            f"Job {shorten(job.name)} has no release time, and can afford to start at "
            f"{_number(start)}"
        )

    def _may_end(self, job: Job, end: Real) -> str:
        reads = self._problem.measure_of(job).reads
        if job.deadline is not None:
            return f"{self._stated(job, 'deadline')} lets {_called(job)} end at {_number(end)}"
        if job.d is not None and "d" in reads:
            return (
                f"With {self._stated(job, 'd')}, {_called(job)} can afford to end at {_number(end)}"
            )
        if job.b:
            return (
                f"With {self._stated(job, 'b')}, {_called(job)} can afford to end at {_number(end)}"
            )
        return f"Job {shorten(job.name)} has no deadline, and can afford to end at {_number(end)}"

    def _by_families(self) -> Iterator[str]:
        """How many of each family are on time, and how little they had to wait for."""
        measure, said = self._problem.measure, []
        for family in self._table.jobs if "d" in measure.reads else ():
            jobs = [self._jobs[name] for name, own in self._families.items() if own is family]
            timely = [x for x in jobs if x.d is not None and self._ends[x.name] <= x.d]
            if family.after and timely:
                awaited = {name for job in timely for name in job.after or ()}
                said.append(
                    f"{line('after', ' '.join(family.after.split()))} lets "
                    f"{counted(len(timely), 'job')} be on time behind only "
                    f"{text.listed(sorted(awaited), len(awaited), ', ', 80) or 'no other'}."
                )
        yield from said[:1]


def _called(job: Job) -> str:
    return f"job {shorten(job.name)}"


def _with_value(key: str, formula: str, value: object) -> str:
    shown = _number(value) if isinstance(value, Real) else formula
    return line(key, shorten(formula, 120)) + (
        "" if shown == formula.strip() else f" (here {shown})"
    )
