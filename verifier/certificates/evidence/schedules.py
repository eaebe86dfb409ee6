"""A schedule in the form of the checker's rules."""

from contextlib import suppress
from fractions import Fraction

from reductions import Problem, Real, Schedule
from reductions.numbers.reals import ZERO, decimal_bounds, formula
from verifier import checker
from verifier.certificates.failures import Contradiction
from verifier.files.json_values import Json

_NO_THRESHOLD = Fraction(10**3_000)


def written(problem: Problem, schedule: Schedule, rebuilt: checker.Problem) -> tuple[str, object]:
    """A rule, and the schedule in its form. A start is given only where a step waits."""
    names = dict(zip((job.name for job in problem.jobs), rebuilt.jobs, strict=True))
    is_placed = problem.waiting or problem.preemptive or "no_wait" in problem.features
    if problem.resources:
        with suppress(checker.Rejected):
            is_placed |= checker.Floor(rebuilt).may_idle
    if problem.machines == 1 and not is_placed and len(schedule.names) == len(problem.jobs):
        return "sequence", [names[name] for name in schedule.names]

    def text(moment: Real) -> str:
        return formula(moment) or str(decimal_bounds(moment, rebuilt.arithmetic.up.prec)[1])

    rows: list[tuple[Real, Json]] = []
    free, jobs = dict[int, Real](), {job.name: job for job in problem.jobs}
    ends = {job.name: job.r for job in problem.jobs}
    columns = schedule.names, schedule.steps, schedule.machines, schedule.starts
    for k, (name, step, machine, start) in enumerate(zip(*columns, strict=True)):
        row = {"job": names[name], "step": step, "machine": machine}
        if problem.preemptive:
            *pieces, (start, _) = schedule.pieces[k]
            rows += [(x, row | {"start": text(x), "length": text(y - x)}) for x, y in pieces]
        readies = free.get(machine, ZERO), *(ends[x] for x in (name, *(jobs[name].after or ())))
        if problem.preemptive or (is_placed and all(start.compare(x) == 1 for x in readies)):
            row["start"] = text(start)
        rows.append((start, row))
        free[machine] = ends[name] = schedule.completions[k]
    if problem.preemptive:
        rows.sort(key=lambda each: each[0])
    return "schedule", [row for _, row in rows]


def require_miss(
    problem: checker.Problem, threshold: checker.Number | None, rows: list[Json]
) -> None:
    """A relaxation has let this schedule through. If it truly will do, the NO was wrong."""
    most = _NO_THRESHOLD if threshold is None else threshold
    with suppress(checker.Rejected, ArithmeticError):
        checker.check_schedule(problem, most, "schedule", rows)
        raise Contradiction("a schedule that will do")
