"""Read a scheduling problem from JSON or from a CSV table."""

import re
from typing import Any

from reductions import InputError, Job, Law, Objective, Problem, Real
from reductions.errors import located, quote
from reductions.job import PARAMETERS
from reductions.rationals import Number
from reductions.scheduling import check_job_count
from verifier.files import json_values
from verifier.files.keys import checked_table
from verifier.files.problem_table import JOB_KEYS, JOB_WORDS, table_rows
from verifier.files.text import FilePath, name_of, read_text

_DATE = re.compile(
    r"[0-9]{4}([-/])[0-9]{1,2}\1[0-9]{1,2}|[0-9]{1,2}([-/])[0-9]{1,2}\2(19|20)[0-9]{2}"
)
_KEYS = ("objective", "law", "base", "threshold", "jobs")


def read_problem(
    path: FilePath,
    *,
    objective: Objective | str | None = None,
    law: Law | str | None = None,
    base: Real | Number | None = None,
    threshold: Real | Number | None = None,
    comma: str | None = None,
    encoding: str | None = None,
) -> Problem:
    """The problem in a file. The first four keywords add to what it says, or replace that."""
    settings = {"objective": objective, "law": law, "base": base, "threshold": threshold}
    return read_with_notes(path, settings, comma, encoding)[0]


def read_with_notes(
    path: FilePath, settings: dict[str, Any], comma: str | None, encoding: str | None
) -> tuple[Problem, list[str]]:
    with located(name_of(path)):
        content, notes = read_text(path, encoding)
        if content.startswith(("{", "["), json_values.skip_gap(content)):
            top, rows = _from_json(json_values.only_value(content))
        else:
            lines, table_notes = table_rows(content, comma)
            top, rows = {}, [(f"line {number}", row) for number, row in lines]
            notes += tuple(table_notes)
        top = {key: value for key, value in [*top.items(), *settings.items()] if value is not None}
        for key, choices in (("objective", Objective), ("law", Law)):
            if key not in top:
                raise InputError(f"the {key} is not given. Add --{key} {'|'.join(choices)}.")
        jobs = [_job(place, row, number) for number, (place, row) in enumerate(rows, 1)]
        return Problem(jobs, **top), list(notes)


def _from_json(value: Any) -> tuple[dict[str, Any], list[tuple[str, Any]]]:
    top = {"jobs": value} if isinstance(value, list) else checked_table(value, _KEYS, ("jobs",))
    jobs = top.pop("jobs")
    if not isinstance(jobs, list):
        raise InputError(f'jobs is {quote(jobs)}. Give a list, such as [{{"a": 4}}].')
    check_job_count(len(jobs))
    return top, [(f"jobs entry {number}", job) for number, job in enumerate(jobs, 1)]


def _job(place: str, row: Any, number: int) -> Job:
    with located(place):
        values = checked_table(row, JOB_KEYS, ("a",), JOB_WORDS)
        for key in PARAMETERS:
            if isinstance(values.get(key), str) and _DATE.fullmatch(values[key]):
                raise InputError(
                    f"{key} is {quote(values[key])}, which looks like a date. "
                    "Give a number, or put spaces around the operators if it is a formula."
                )
        return Job(**{"name": str(number), **values})
