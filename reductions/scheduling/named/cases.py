"""Times that depend on the machine or on the step before, in each case that can arise."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from reductions.numbers.reals import ONE, Real
from reductions.scheduling.job import NO_KIND, ByCase, Job, Kind, Step, Varying
from reductions.scheduling.problem import Problem
from reductions.support.effort import paced, spend
from reductions.support.errors import InputError, UndecidedError, quote


class Case(NamedTuple):
    machine: int
    last: Kind
    time: Real | Varying


def lap_of(job: Job) -> Sequence[Step]:
    return job.route or [Step(job.on, job.p if job.a is None else job.a)]


class Cases:
    def __init__(self, problem: Problem) -> None:
        self._problem = problem

    def of(self, job: Job, step: Step) -> Iterator[Case]:
        """What its time does not mention has one case."""
        if not isinstance(step.p, ByCase):
            assert step.p is not None
            yield Case(0, NO_KIND, step.p)
            return
        for machine in step.machines(self._problem.machines):
            for last in self._lasts(job, machine) if "last" in step.p.names else [NO_KIND]:
                spend(5)
                try:
                    time = step.p.at(machine, last)
                except InputError:
                    # Precedence or deadlines may keep every schedule from this case.
                    raise _unknown(step.p) from None
                yield Case(machine, last, time)

    def varies(self, job: Job, name: str) -> bool:
        """Whether some time of the job changes with `machine`, or with `last`, alone."""
        for step in lap_of(job):
            if isinstance(step.p, ByCase) and name in step.p.names:
                seen: dict[Kind, Real | Varying] = {}
                for machine, last, time in self.of(job, step):
                    other = seen.setdefault(last if name == "machine" else machine, time)
                    if other != time:
                        if not (isinstance(other, Real) and isinstance(time, Real)):
                            raise _unknown(step.p)
                        return True
        return False

    def without_speeds(self, *, equal_work: bool) -> Job | None:
        """A job whose times are not its work over its machine's speed, whatever the speeds."""
        rows = [
            (job, self._by_machine(job, step))
            for job in paced(self._problem.jobs)
            for step in lap_of(job)
        ]
        paces: dict[int, Real] = {}
        if equal_work:
            return next((j for j, row in rows if not _agrees(row, paces, ONE)), None)
        while rows:
            spend(len(rows))
            # Speeds are passed on from machine to machine. One that none reaches may be any.
            is_linked = [not paces.keys().isdisjoint(row) for _, row in rows]
            is_linked[0] |= not any(is_linked)
            for job, row in (each for each, x in zip(rows, is_linked, strict=True) if x):
                work = next((row[x] / paces[x] for x in row if x in paces), max(row.values()))
                if not _agrees(row, paces, work):
                    return job
            rows = [each for each, x in zip(rows, is_linked, strict=True) if not x]
        return None

    def _by_machine(self, job: Job, step: Step) -> dict[int, Real]:
        row: dict[int, Real] = {}
        for machine, last, time in self.of(job, step):
            if not isinstance(time, Real) or last != NO_KIND or job.b:
                raise _unknown(step.p)
            row |= dict.fromkeys([machine] if machine else self._machines(step), time)
        return row

    def _machines(self, step: Step) -> Sequence[int]:
        machines = step.machines(self._problem.machines)
        spend(len(machines) // 10)
        return machines

    def _lasts(self, job: Job, machine: int) -> list[Kind]:
        kinds = self._kinds.get(0, Counter()) + self._kinds.get(machine, Counter())
        return [NO_KIND, *(kind for kind, count in kinds.items() if count > (kind == job.seen_as))]

    @cached_property
    def _kinds(self) -> dict[int, Counter[Kind]]:
        """How many steps of each kind may use each machine, or under 0 any."""
        kinds: dict[int, Counter[Kind]] = {}
        for job in paced(self._problem.jobs):
            for step in lap_of(job):
                for machine in [0] if step.on is None else self._machines(step):
                    kinds.setdefault(machine, Counter())[job.seen_as] += job.repeat
        return kinds


def _agrees(row: dict[int, Real], paces: dict[int, Real], work: Real) -> bool:
    """It records the pace of each machine that had none."""
    if not work or not all(row.values()):
        return not work and not any(row.values())
    return all(paces.setdefault(x, time / work) == time / work for x, time in row.items())


def _unknown(time: object) -> UndecidedError:
    return UndecidedError(f"the time {quote(str(time))} is beyond analysis")
