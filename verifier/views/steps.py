"""A schedule step by step, with what every view says of a step."""

from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cmp_to_key, partial, reduce
from typing import NamedTuple

from reductions import InputError, Job, Problem, Real, Schedule
from reductions.numbers.reals import ZERO, maximum, minimum
from reductions.scheduling.job import NO_KIND, ByCase, Kind, step_count
from reductions.support.effort import unless_undecidable
from reductions.support.errors import shorten
from verifier.views import text

# A set-up is found by trying each kind in front of each step.
_MOST_TRIALS = 20_000


def _compare(one: Real, other: Real) -> int:
    return one.compare(other) or 0


by_value = cmp_to_key(_compare)


class Run(NamedTuple):
    """One step as it ran. `is_last`: it completes its job, which in an open shop any step may.

    `last` is the kind before it on its machine. It has `pieces` only if it was interrupted.
    """

    job: Job
    step: int
    machine: int
    position: int
    machine_free: Real
    job_free: Real
    start: Real
    end: Real
    is_last: bool
    last: Kind = NO_KIND
    pieces: tuple[tuple[Real, Real], ...] = ()

    @property
    def label(self) -> str:
        return f"{self.job.name}:{self.step}" if has_steps(self.job) else self.job.name

    @property
    def ready(self) -> Real:
        """When its machine, its job and the job's predecessors would let it start."""
        return maximum(self.machine_free, self.job_free)

    @property
    def has_waited(self) -> bool:
        is_prompt = self.start is self.machine_free or self.start is self.job_free
        return not is_prompt and self.start.compare(self.ready) == 1

    def ends_after(self, moment: Real | None) -> bool:
        return self.is_last and moment is not None and self.end.compare(moment) == 1


def has_steps(job: Job) -> bool:
    return step_count([job]) > 1


def runs_of(problem: Problem, schedule: Schedule) -> list[Run]:
    """In the order of the sequence or, with preemption, of their ends."""
    jobs = {job.name: job for job in problem.jobs}
    order: Sequence[int] = range(len(schedule.names))
    if schedule.pieces:
        order = sorted(order, key=lambda index: by_value(schedule.completions[index]))
    final = {schedule.names[index]: index for index in order}
    machines: dict[int, tuple[int, Real, Kind]] = {}
    ends: dict[str, Real] = {}
    runs = []
    for index in order:
        job, machine = jobs[schedule.names[index]], schedule.machines[index]
        before, free, last = machines.get(machine, (0, ZERO, NO_KIND))
        end, pieces = schedule.completions[index], schedule.pieces[index : index + 1]
        if job.name not in ends:
            ends[job.name] = reduce(maximum, (ends.get(x, ZERO) for x in job.after or ()), job.r)
        place = schedule.steps[index], machine, before + 1
        times = free, ends[job.name], schedule.starts[index], end
        cuts = pieces[0] if pieces and pieces[0][1:] else ()
        runs.append(Run(job, *place, *times, final[job.name] == index, last, cuts))
        machines[machine], ends[job.name] = (before + 1, end, job.seen_as), end
    return list(_freed_between_pieces(runs)) if schedule.pieces else runs


def _freed_between_pieces(runs: Sequence[Run]) -> Iterator[Run]:
    """A machine or a job is free once the last piece before the start has ended."""
    ends: dict[int | str, list[Real]] = {}
    for piece in sorted(in_pieces(runs), key=lambda piece: by_value(piece.end)):
        for holder in (piece.machine, piece.job.name):
            ends.setdefault(holder, [ZERO]).append(piece.end)
    for run in runs:
        machine_free, job_free = (
            own[bisect_right(own, by_value(run.start), key=by_value) - 1]
            for own in (ends[run.machine], ends[run.job.name])
        )
        if run.job_free.compare(run.start) == 1:
            run = run._replace(job_free=maximum(job_free, run.job.r))
        yield run._replace(machine_free=machine_free)


def in_pieces(runs: Sequence[Run]) -> Sequence[Run]:
    """Each piece of an interrupted step as a run of its own, all in the order of time."""
    if not any(run.pieces for run in runs):
        return runs
    pieces = (
        run._replace(
            start=start,
            end=end,
            job_free=start if number > 1 else run.job_free,
            is_last=run.is_last and number >= len(run.pieces),
        )
        for run in runs
        for number, (start, end) in enumerate(run.pieces or [(run.start, run.end)], 1)
    )
    return sorted(pieces, key=lambda piece: by_value(piece.start))


def by_machine(runs: Iterable[Run]) -> dict[int, list[Run]]:
    """The machines that have work, in order."""
    lanes: dict[int, list[Run]] = {}
    for run in sorted(runs, key=lambda run: run.machine):
        lanes.setdefault(run.machine, []).append(run)
    return lanes


def pieces_of(run: Run, write: Callable[[Real], str], room: int) -> str:
    spans = (f"{write(start)} to {write(end)}" for start, end in run.pieces)
    return text.listed(spans, len(run.pieces), ", ", room)


def time_of(problem: Problem, run: Run) -> Real:
    return problem.timing(run.job, run.step, run.machine, run.last).at(run.start, run.position)


def set_ups(problem: Problem, runs: Sequence[Run]) -> dict[tuple[str, int], Real]:
    """By job and step: its time beyond the least that any kind before it would give.

    Empty if no time depends on `last`, or there are too many kinds to try.
    """
    if "set-ups" not in problem.features:
        return {}
    jobs_by_kind: dict[int, dict[Kind, list[str]]] = {run.machine: {} for run in runs}
    for job in problem.jobs:
        for step in job.steps:
            for machine in filter(step.machines(problem.machines).__contains__, jobs_by_kind):
                jobs_by_kind[machine].setdefault(job.seen_as, []).append(job.name)
    if sum(len(jobs_by_kind[run.machine]) for run in runs) > _MOST_TRIALS:
        return {}
    found = {}
    for run in runs:
        least = time = time_of(problem, run)
        if isinstance(run.job.steps[run.step - 1].p, ByCase):
            others = (x for x, own in jobs_by_kind[run.machine].items() if own != [run.job.name])
            for kind in (NO_KIND, *others):
                # A case that has no value cannot occur.
                with suppress(InputError), unless_undecidable():
                    least = minimum(least, time_of(problem, run._replace(last=kind)))
        found[run.job.name, run.step] = ZERO if least is time else time - least
    return found


def due_date(problem: Problem, job: Job) -> Real | None:
    """None also if the objective that counts the job ignores it."""
    return job.d if "d" in problem.measure_of(job).reads else None


def late_jobs(problem: Problem, runs: Iterable[Run]) -> list[str]:
    return [run.job.name for run in runs if run.ends_after(due_date(problem, run.job))]


def past_deadline(runs: Iterable[Run]) -> list[str]:
    return [run.job.name for run in runs if run.ends_after(run.job.deadline)]


def in_reading_order(problem: Problem, runs: Sequence[Run]) -> list[Run]:
    """Job by job if jobs have routes to follow, and else machine by machine."""
    if problem.preemptive:
        runs = sorted(runs, key=lambda run: by_value(run.start))
    if problem.machines > 1 and any(map(has_steps, problem.jobs)):
        places = {job.name: place for place, job in enumerate(problem.jobs)}
        return sorted(runs, key=lambda run: places[run.job.name])
    return sorted(runs, key=lambda run: run.machine)


def job_by_job(
    problem: Problem, shown: Sequence[Run | None], write: Callable[[Real], str]
) -> list[list[str]]:
    """A head, and a row for each step. None stands for a gap."""
    runs = list(filter(None, shown))
    extra = set_ups(problem, runs)

    def deadline(run: Run) -> str:
        return write(run.job.deadline) if run.is_last and run.job.deadline is not None else ""

    def term(name: str, run: Run) -> str:
        measure = problem.measure_of(run.job)
        is_due = run.is_last and measure.term_name == name
        return write(measure.term(run.job, run.end)) if is_due else ""

    has_waits = problem.waiting or any(run.has_waited for run in runs)
    names = (measure.term_name for measure in problem.measures.values())
    columns: list[tuple[str, object, Callable[[Run], str]]] = [
        ("job", True, lambda run: shorten(run.job.name, 20)),
        ("step", any(map(has_steps, problem.jobs)), lambda run: str(run.step)),
        ("agent", problem.agents, lambda run: shorten(run.job.agent or "", 20)),
        ("machine", problem.machines > 1, lambda run: str(run.machine)),
        ("waits", has_waits, lambda run: write(run.start - run.ready)),
        ("start", True, lambda run: write(run.start)),
        ("takes", True, lambda run: write(time_of(problem, run))),
        ("of it set-up", extra, lambda run: write(extra[run.job.name, run.step])),
        ("end", True, lambda run: write(run.end)),
        ("deadline", "deadline" in problem.outline.given, deadline),
        *((name, name, partial(term, name)) for name in names),
        ("in pieces", any(run.pieces for run in runs), partial(pieces_of, write=write, room=30)),
    ]
    cells = {head: cell for head, matters, cell in columns if matters}
    rows = (["..." if run is None else cell(run) for cell in cells.values()] for run in shown)
    return [list(cells), *rows]
