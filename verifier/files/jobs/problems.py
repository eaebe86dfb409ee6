"""Read a scheduling problem from JSON, a table in a text or a workbook, or a benchmark file."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from reductions import InputError, Job, Law, Objective, Problem, Real
from reductions.numbers.formulas import to_real
from reductions.numbers.rationals import Number, to_fraction
from reductions.numbers.reals import is_zero
from reductions.scheduling.job import PARAMETERS, amounts_of
from reductions.scheduling.problem import check_job_count, checked_flag
from reductions.scheduling.relations import agents_of
from reductions.scheduling.zero_steps import without_zero_steps
from reductions.support.errors import counted, located, quote, shorten
from reductions.support.keys import scheduling_table
from verifier.files import json_values
from verifier.files.grids.sheets import Page, has_number, read_pages
from verifier.files.jobs.benchmarks import checked_format, read_benchmark
from verifier.files.jobs.keys import JOB_KEYS, head_key, job_key, varies
from verifier.files.jobs.relations import Context, with_relations
from verifier.files.jobs.routes import Row, machine_number, with_routes
from verifier.files.jobs.shop_sheets import shop_on_two_sheets
from verifier.files.jobs.table import job_table, names_jobs
from verifier.files.readings import (
    JOBS_IN_COLUMNS,
    JOBS_IN_ROWS,
    Doubt,
    Reading,
    ReadingChoices,
    Support,
    position_of,
    settle,
)
from verifier.files.text import FilePath, name_of

_DATE = re.compile(
    r"[0-9]{4}([-/])[0-9]{1,2}\1[0-9]{1,2}|[0-9]{1,2}([-/])[0-9]{1,2}\2(19|20)[0-9]{2}"
)
# What a file may say beside its jobs, and an option may replace.
_FLAGS = ("open", "waiting", "skip_zero_steps", "no_wait", "preemptive")
# These are replaced name by name.
_MAPS = ("resources", "agents")
SETTINGS = ("objective", "law", "base", "threshold", "machines", *_FLAGS, *_MAPS)


class _Numeral(str):
    """A number of JSON, which only a kind tells from text."""


@dataclass(frozen=True)
class _Outcome:
    """Two readings that give the same problem are one."""

    problem: Problem
    notes: list[str] = field(compare=False)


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
) -> tuple[Problem, list[str]]:
    with located(name_of(path)):
        if choices.format is not None:
            checked_format(choices.format)
        pages = read_pages(path, choices)
        outcome, more = settle(partial(_read, pages, settings), choices, _describe, "format")
        return outcome.problem, [*outcome.notes, *more]


def _describe(outcome: _Outcome) -> str:
    """Enough of a problem to tell one format's reading from another's."""
    problem = outcome.problem
    job = problem.jobs[0]
    times = ", ".join(shorten(str(step.p or job.a or 0)) for step in job.steps[:3])
    more = ", ..." if len(job.steps) > 3 else ""
    first = f"job {shorten(job.name)} takes {times}{more}"
    return f"{problem.outline.notation}, {counted(len(problem.jobs), 'job')}; {first}"


def _read(pages: list[Page], settings: dict[str, Any], choices: ReadingChoices) -> _Outcome:
    if len(pages) > 1 and choices.sheet is None and (shop := shop_on_two_sheets(pages)):
        return _problem({}, *shop, settings)
    page = _page_of_jobs(pages, choices.sheet)
    content, encoding_notes = page.text
    notes = [f"The jobs were read from {page.place}."] if len(pages) > 1 else []
    notes += encoding_notes
    context = _context(settings)
    with located(page.place):
        if content.startswith(("{", "["), json_values.skip_gap(content)):
            if choices.format:
                raise InputError("JSON has no other format. Leave out --format.")
            top, rows = _from_json(json_values.only_value(content, json_values.decoder(_Numeral)))
            top["machines"] = 1 if top.get("machines") is None else top["machines"]
        elif choices.format in (None, JOBS_IN_ROWS, JOBS_IN_COLUMNS) and (
            table := job_table(
                page.sheet(trailing_comments=False), choices, _needed(settings), context
            )
        ):
            rows, route_notes = with_routes(table.rows, table.keys, bool(settings.get("open")))
            with_relations(rows, context)
            top, notes = {}, [*notes, *table.notes, *route_notes]
        else:
            found = read_benchmark(content, settings, choices)
            return _problem(found.settings, found.jobs, [*notes, *found.notes], settings)
        if choices.instance not in (None, "1"):
            raise InputError("there is only one instance. Leave out --instance.")
        return _problem(top, rows, notes, settings)


def _needed(settings: dict[str, Any]) -> set[str]:
    """The keys that a table should have, to judge by the options."""
    reads = Objective(settings.get("objective") or "makespan").measure.reads
    keys = {"d"} & {*reads} or {"w"} & {*reads}
    return keys | {"b"} if settings.get("law") else keys


def _context(settings: dict[str, Any]) -> Context:
    with located("resources"):
        resources = dict(amounts_of(settings.get("resources") or {}))
    agents = agents_of(settings.get("agents") or {}, to_real)
    objectives = [
        Objective(settings.get("objective") or "makespan"),
        *(x.objective for _, x in agents),
    ]
    return Context(resources, bool(agents), any("cost" in x.measure.reads for x in objectives))


def _problem(
    own: dict[str, Any], rows: list[Row], notes: list[str], settings: dict[str, Any]
) -> _Outcome:
    top = {key: value for key, value in [*own.items(), *settings.items()] if value is not None}
    for key in _MAPS:
        if isinstance(own.get(key), dict) and settings.get(key):
            top[key] = own[key] | dict(settings[key])
    if "objective" not in top:
        raise InputError(f"the objective is not given. Add --objective {'|'.join(Objective)}.")
    check_job_count(len(rows))
    jobs = [_job(place, row, number) for number, (place, row) in enumerate(rows, 1)]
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
    return _Outcome(Problem(jobs, **top), notes)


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
    # A sheet with a slip in it may be the one that was meant, so none is taken unasked.
    raise Doubt(
        f"sheets {', '.join(quote(page.name) for page in tables[:10])} each have a table of jobs.",
        [Reading({"sheet": page.name}, Support.POSSIBLE) for page in tables],
    )


def _from_json(value: Any) -> tuple[dict[str, Any], list[Row]]:
    top = (
        {"jobs": value}
        if isinstance(value, list)
        else scheduling_table(value, (*SETTINGS, "jobs"), ("jobs",))
    )
    jobs = top.pop("jobs")
    if not isinstance(jobs, list):
        raise InputError(f'jobs is {quote(jobs)}. Give a list, such as [{{"a": 4}}].')
    check_job_count(len(jobs))
    return top, [(f"jobs entry {number}", job) for number, job in enumerate(jobs, 1)]


def _job(place: str, row: Any, number: int) -> Job:
    with located(place):
        keys = {key.strip().lower(): job_key(key) for key in row} if isinstance(row, dict) else {}
        values = scheduling_table(row, JOB_KEYS, (), keys)
        # The paper calls a fixed time a, and only that can have a rate.
        if "p" in values and not values.keys() & {"a", "route"} and not varies(values["p"]):
            values["a"] = values.pop("p")
        for key in (*PARAMETERS, "deadline"):
            if isinstance(values.get(key), str) and _DATE.fullmatch(values[key]):
                raise InputError(
                    f"{key} is {quote(values[key])}, which looks like a date. "
                    "Give a number, or put spaces around the operators if it is a formula."
                )
        values["on"] = _machines(values.get("on"))
        if isinstance(values.get("kind"), _Numeral):
            values["kind"] = to_fraction(str(values["kind"]))
        if isinstance(values.get("name"), str):
            values["name"] = str(values["name"])
        if isinstance(values.get("route"), list):
            values["route"] = [_step(step, k) for k, step in enumerate(values["route"], 1)]
        return Job(**{"name": str(number), **values})


def _step(step: Any, number: int) -> Any:
    if not isinstance(step, dict):
        return step
    with located(f"route, step {number}"):
        words = {key.strip().lower(): head_key(key) for key in step if head_key(key) in ("on", "p")}
        values = scheduling_table(step, ("on", "p"), ("p",), words)
        return _machines(values.get("on")), values["p"]


def _machines(on: Any) -> Any:
    if isinstance(on, list):
        return list(map(machine_number, on))
    return on if on is None or str(on).lstrip().startswith(("{", "[")) else machine_number(on)
