"""Parts that several reports share: a schedule, where it breaks, and a proof."""

from collections.abc import Iterator, Sequence

from reductions import Problem, Schedule
from reductions.numbers.reals import at_most
from reductions.support.errors import shorten
from verifier.results import Proof
from verifier.views import steps, text
from verifier.views.charts import schedules
from verifier.views.charts.models import Cast, Gantt
from verifier.views.problems.scheduling import agent_standings
from verifier.views.reports.cells import abridged, number
from verifier.views.reports.document import (
    Block,
    Heading,
    Picture,
    Playground,
    Steps,
    Tabular,
    say,
)
from verifier.views.reports.prose import Verbatim
from verifier.views.words import proof as proof_view

_MOST_STEPS = 32


def schedule_blocks(problem: Problem, schedule: Schedule, cast: Cast) -> Iterator[Block]:
    runs = steps.runs_of(problem, schedule)
    chart = schedules.gantt(problem, runs, cast)
    yield Picture(chart, _caption(chart, problem, runs))
    shown = abridged(
        steps.in_reading_order(problem, runs), _MOST_STEPS if len(runs) > len(problem.jobs) else 20
    )
    head, *rows = steps.job_by_job(problem, shown, number)
    keys = 2 if len(runs) > len(problem.jobs) else 1
    for run, row in zip(shown, rows, strict=True):
        row[:] = (
            Verbatim(x) if y in ("job", "agent") else x for x, y in zip(row, head, strict=True)
        )
        if cast.sizes:
            row.insert(keys, cast.sizes.get(run.job.name, "") if run else "...")
    yield Tabular([*head[:keys], *(["size"] if cast.sizes else []), *head[keys:]], rows, keys)
    for name, standing in agent_standings(problem, schedule, number):
        yield say(Verbatim(f"Agent {name} has "), f"{standing}.")
    if late := steps.late_jobs(problem, runs):
        names = text.listed((shorten(name, 20) for name in late), len(late), ", ")
        ends = "job ends after its due date" if len(late) == 1 else "jobs end after their due dates"
        yield say(f"{len(late):,} {ends}: ", Verbatim(names), ".")


def _caption(chart: Gantt, problem: Problem, runs: Sequence[steps.Run]) -> str:
    has_routes, drawn = len(runs) > len(problem.jobs), len(chart.bars)
    count, extent = len(steps.in_pieces(runs)), "The schedule"
    if drawn < count:
        noun = "pieces" if count > len(runs) else "steps" if has_routes else "jobs"
        extent = f"{drawn} of the {count:,} {noun}, from the start"
    if len(chart.lanes) < problem.machines:
        extent += f", on {len(chart.lanes)} of the {problem.machines:,} machines"
    if drawn == count and any(bar.end > chart.end for bar in chart.bars):
        extent += ", cut off where it runs far on"
    sentences = [f"{extent}.", *chart.remarks]
    if any(bar.size for bar in chart.bars):
        sentences.append("An item's bar shows its size.")
    if any(bar.step and not bar.size for bar in chart.bars):
        sentences.append("A colon in a label stands between the job and its step.")
    if any(bar.tail for bar in chart.bars):
        sentences.append("A narrow bar shows only the end of its job's name.")
    if chart.has_set_ups:
        sentences.append("A set-up is the time beyond the least that any kind before would give.")
    if chart.threshold is not None and problem.agents:
        sentences.append("The threshold is for the jobs that have no agent.")
    if any(200 * (b.end - b.start) < chart.end for b in chart.bars if not b.is_enforcer):
        sentences.append("Some bars are too short to see.")
    return " ".join(sentences)


def first_break(
    problem: Problem, schedule: Schedule, cast: Cast, subject: str = "It"
) -> Iterator[Block]:
    """The first job to end after its deadline, or else too late for a bound or the threshold."""
    runs = steps.runs_of(problem, schedule)
    is_overdue = bool(schedule.missed and steps.past_deadline(runs))
    for run in schedules.in_time(problem, runs, lambda run: run.end):
        limit = run.job.deadline if is_overdue else schedules.latest_end(problem, run.job)
        if limit is None or not run.ends_after(limit):
            continue
        name, miss = shorten(run.job.name), run.end - limit
        name += f" (size {cast.sizes[run.job.name]})" if run.job.name in cast.sizes else ""
        where = f" on machine {run.machine}" if problem.machines > 1 else ""
        duty = "has a deadline of" if is_overdue else "has to end by"
        yield say(
            Verbatim(f"{subject} first breaks at job {name}"),
            f"{where}, which {duty} {number(limit)} and is {number(miss)} too late.",
        )
        if at_most(50 * miss, run.end):
            chart = schedules.close_up(problem, runs, run, limit, cast)
            yield Picture(chart, Verbatim(f"A close-up of job {name} as it passes its limit."))
        return


def playground(problem: Problem, schedule: Schedule, cast: Cast) -> Iterator[Block]:
    if len(schedule.names) <= schedules.MOST_BARS:
        yield Playground(problem, schedule, cast)


def proof_blocks(proof: Proof, *, with_steps: bool = False) -> Iterator[Block]:
    yield Heading("The proof for every size")
    for heading, words in proof_view.argument(proof):
        first, *others = proof_view.parts_of(heading, words)
        yield from map(say, [f"{heading}. {first}", *others])
    if with_steps:
        yield Steps([([f"{x.claim}."], proof_view.how(x)) for x in proof_view.checks(proof)])
