"""Problem files in JSON. The other readers give each job in this form too."""

import re
from typing import Any

from reductions import InputError, Job
from reductions.numbers.rationals import to_fraction
from reductions.scheduling.job import PARAMETERS
from reductions.scheduling.problem import check_job_count
from reductions.support.errors import located, quote
from reductions.support.keys import scheduling_table
from verifier.files import json_values
from verifier.files.jobs.given import SETTINGS, Found
from verifier.files.jobs.keys import JOB_KEYS, head_key, job_key, varies
from verifier.files.jobs.routes import machine_number

_DATE = re.compile(
    r"[0-9]{4}([-/])[0-9]{1,2}\1[0-9]{1,2}|[0-9]{1,2}([-/])[0-9]{1,2}\2(19|20)[0-9]{2}"
)


class _Numeral(str):
    """A number of JSON, which only a kind tells from text."""


def jobs_in_json(text: str) -> Found:
    value = json_values.only_value(text, json_values.decoder(_Numeral))
    top: dict[str, Any] = (
        {"jobs": value}
        if isinstance(value, list)
        else scheduling_table(value, (*SETTINGS, "jobs"), ("jobs",))
    )
    jobs = top.pop("jobs")
    if not isinstance(jobs, list):
        raise InputError(f'jobs is {quote(jobs)}. Give a list, such as [{{"a": 4}}].')
    check_job_count(len(jobs))
    top["machines"] = 1 if top.get("machines") is None else top["machines"]
    return Found([(f"jobs entry {number}", job) for number, job in enumerate(jobs, 1)], (), top)


def job_in(place: str, row: Any, number: int) -> Job:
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
