"""Read a scheduling problem from JSON, a table in a text or a workbook, or a benchmark file."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from reductions import InputError, Job, Law, Objective, Problem, Real
from reductions.numbers.rationals import Number
from reductions.numbers.reals import is_zero
from reductions.scheduling.problem import check_job_count, checked_flag
from reductions.scheduling.zero_steps import without_zero_steps
from reductions.support.errors import counted, located, quote, shorten
from verifier.files import json_values
from verifier.files.grids.sheets import Page, has_number, read_pages
from verifier.files.jobs.benchmarks import checked_format, read_benchmark
from verifier.files.jobs.given import BY_NAME, SETTINGS, Context, Found, context_of
from verifier.files.jobs.json_form import job_in, jobs_in_json
from verifier.files.jobs.kinds import notes_on_kinds
from verifier.files.jobs.shop_sheets import shop_on_two_sheets
from verifier.files.jobs.table import job_table, names_jobs
from verifier.files.readings import (
    JOBS_IN_COLUMNS,
    JOBS_IN_ROWS,
    MOST_LISTED,
    Doubt,
    ReadingChoices,
    offered,
    position_of,
    settle,
)
from verifier.files.text import FilePath, name_of


def read_problem(
    path: FilePath,
    *,
    objective: Objective | str | None = None,
    law: Law | str | None = None,
    base: Real | Number | None = None,
    threshold: Real | Number | None = None,
    machines: int | None = None,
    open: bool | None = None,
    waiting: bool | None = None,
    skip_zero_steps: bool | None = None,
    no_wait: bool | None = None,
    preemptive: bool | None = None,
    resources: Mapping[str, Real | Number] | None = None,
    agents: Mapping[str, Mapping[str, Any]] | None = None,
    comma: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    format: str | None = None,
    instance: str | int | None = None,
) -> Problem:
    """The problem in a file. The keywords before `comma` add to it, or replace its own.

    The others settle how the file is read, as the options of the same names do.
    """
    values = objective, law, base, threshold, machines, open, waiting, skip_zero_steps
    settings = dict(zip(SETTINGS, (*values, no_wait, preemptive, resources, agents), strict=True))
    chosen = None if instance is None else str(instance)
    choices = ReadingChoices(
        comma=comma, encoding=encoding, sheet=sheet, format=format, instance=chosen
    )
    return read_with_notes(path, settings, choices)[0]


def read_with_notes(
    path: FilePath, settings: dict[str, Any], choices: ReadingChoices
) -> tuple[Problem, tuple[str, ...]]:
    with located(name_of(path)):
        if choices.format is not None:
            checked_format(choices.format)
        pages = read_pages(path, choices)
        return settle(partial(_read, pages, settings), choices, _describe, "format")


def _describe(problem: Problem) -> str:
    """Enough of a problem to tell one format's reading from another's."""
    job = problem.jobs[0]
    times = ", ".join(shorten(str(step.p or job.a or 0)) for step in job.steps[:3])
    more = ", ..." if len(job.steps) > 3 else ""
    first = f"job {shorten(job.name)} takes {times}{more}"
    return f"{problem.outline.notation}, {counted(len(problem.jobs), 'job')}; {first}"


def _read(
    pages: list[Page], settings: dict[str, Any], choices: ReadingChoices
) -> tuple[Problem, list[str]]:
    if len(pages) > 1 and choices.sheet is None and (shop := shop_on_two_sheets(pages)):
        return _problem(shop, settings)
    page, context = _page_of_jobs(pages, choices.sheet), context_of(settings)
    with located(page.place):
        problem, notes = _problem(_found_on(page, context, settings, choices), settings)
    chosen = [f"The jobs were read from {page.place}."] if len(pages) > 1 else []
    return problem, [*chosen, *page.text.notes, *notes]


def _found_on(
    page: Page, context: Context, settings: dict[str, Any], choices: ReadingChoices
) -> Found:
    content, found = page.text.content, None
    if content.startswith(("{", "["), json_values.skip_gap(content)):
        if choices.format:
            raise InputError("JSON has no other format. Leave out --format.")
        found = jobs_in_json(content)
    elif choices.format in (None, JOBS_IN_ROWS, JOBS_IN_COLUMNS):
        found = job_table(page.sheet(trailing_comments=False), choices, context)
    if found is None:
        return read_benchmark(content, settings, choices)
    if choices.instance not in (None, "1"):
        raise InputError("there is only one instance. Leave out --instance.")
    return found


def _problem(found: Found, settings: dict[str, Any]) -> tuple[Problem, list[str]]:
    rows, notes, own = found.jobs, [*found.notes], found.settings
    top = {key: value for key, value in [*own.items(), *settings.items()] if value is not None}
    for key in BY_NAME:
        if isinstance(own.get(key), dict) and settings.get(key):
            top[key] = own[key] | dict(settings[key])
    if "objective" not in top:
        raise InputError(f"the objective is not given. Add --objective {'|'.join(Objective)}.")
    check_job_count(len(rows))
    jobs = [job_in(place, row, number) for number, (place, row) in enumerate(rows, 1)]
    if "law" not in top and (rated := next((job for job in jobs if not is_zero(job.b)), None)):
        raise InputError(
            f"job {quote(rated.name)} has a rate, but the law is not given. "
            f"Add --law {'|'.join(Law)}."
        )
    _check_due_dates([job for job in jobs if not job.agent], Objective(top["objective"]))
    if not own:
        _check_options(jobs, top)
    if "machines" not in top and (last := _last_machine(jobs)):
        top["machines"] = last
        notes.append(
            f"The problem was given {counted(last, 'machine')}, as the table names none "
            "higher. --machines sets another count."
        )
    if checked_flag("skip_zero_steps", top.pop("skip_zero_steps", False)):
        jobs = [*without_zero_steps(jobs)]
        notes.append("Steps of length 0 were left out, as they need no machine.")
    return Problem(jobs, **top), notes + notes_on_kinds(jobs)


def _check_due_dates(jobs: list[Job], objective: Objective) -> None:
    has_deadlines = any(job.deadline is not None for job in jobs)
    if "d" in objective.measure.reads and has_deadlines and all(job.d is None for job in jobs):
        raise InputError(
            f"{objective} needs due dates, but there is only 'deadline', which a job has to meet. "
            "If a job may be late, rename it to d. If not, add d, or use --objective makespan."
        )


def _check_options(jobs: list[Job], top: dict[str, Any]) -> None:
    """A table cannot hold a bound or a size, so here the remedy is an option."""
    for job in jobs:
        if job.agent and "agents" not in top:
            raise InputError(
                f"job {quote(job.name)}: agent {quote(job.agent)} has no bound. "
                "Add --agent NAME OBJECTIVE BOUND."
            )
        if job.uses and "resources" not in top:
            raise InputError(
                f"job {quote(job.name)} uses {quote(job.uses[0][0])}, which has no size. "
                "Add --resource NAME SIZE."
            )


def _last_machine(jobs: list[Job]) -> int:
    named = (on for job in jobs for on, _ in job.route or [(job.on, None)] if on)
    return max((on if isinstance(on, int) else max(on) for on in named), default=0)


def _page_of_jobs(pages: list[Page], choice: str | None) -> Page:
    if len(pages) == 1:
        return pages[0]
    if choice is not None:
        return pages[position_of([page.name for page in pages], choice, "sheet")]
    tables = [page for page in pages if names_jobs(page.text.content)]
    tables = tables or [page for page in pages if has_number(page.text.content)] or pages[:1]
    if len(tables) == 1:
        return tables[0]
    names = ", ".join(quote(page.name) for page in tables[:MOST_LISTED])
    # A sheet with a slip in it may be the one that was meant, so none is taken unasked.
    raise Doubt(
        f"sheets {names} each have a table of jobs.",
        [offered(sheet=page.name) for page in tables],
    )
