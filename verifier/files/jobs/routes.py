"""Routes as tables lay them out: a row for each step, or a column for each machine."""

import re
from typing import Any

from reductions.numbers.formulas.parse import words_of
from reductions.numbers.rationals import is_number, to_fraction
from reductions.scheduling.job import to_time, whole_number
from reductions.support.errors import InputError, PastLimit, located, quote
from reductions.support.limits import MAX_MACHINES
from verifier.files.jobs.given import DASHES, Row
from verifier.files.jobs.keys import is_machine_time, is_time, machine_of

FROM_ZERO_NOTE = "The file counts machines from 0, so its machine 0 is machine 1 here, and so on."

_MACHINE = re.compile(r"(?:m|machine)[\s_-]*+([0-9]++)", re.IGNORECASE)
_BETWEEN = re.compile(r"(?<=[0-9])(?:\s*+[,;|]\s*+| or |\s++)")


def with_routes(rows: list[Row], keys: list[str], is_open: bool) -> tuple[list[Row], list[str]]:
    """A row for each job, and notes on how its route was read."""
    if columns := list(filter(is_machine_time, keys)):
        return _from_columns(rows, columns, is_open)
    names = {row.get("name") for _, row in rows}
    shares_names = None in names or len(names) < len(rows)
    has_steps = "step" in keys or ("on" in keys and "name" in keys and shares_names)
    notes = _number_machines([row for _, row in rows if "on" in row]) if has_steps else []
    for place, row in rows:
        if "on" in row:
            with located(place):
                row["on"] = _machines(row["on"])
    notes += from_one([row for _, row in rows if "on" in row])
    if notes:
        _refuse_machine_in_times(rows)
    if has_steps:
        rows, more = _from_steps(rows, "step" in keys, is_open)
        notes += more
    return rows, notes


def _refuse_machine_in_times(rows: list[Row]) -> None:
    """For a table whose machines get other numbers, which its formulas know nothing of."""
    for place, row in rows:
        times = (cell for key, cell in row.items() if is_time(key) or is_machine_time(key))
        if any("machine" in words_of(time) for time in times):
            raise InputError(
                f"{place}: a time depends on machine, which counts from 1, but the table's "
                "machines do not. Number them from 1, there and in the formula."
            )


def _number_machines(steps: list[dict[str, Any]]) -> list[str]:
    """Number machines that all have names, such as Lathe and Mill, as they first appear."""
    names = dict.fromkeys(step["on"].casefold() for step in steps)
    if len(names) < 2 or not all(re.fullmatch(r"[^\W\d][\w ]*+", name) for name in names):
        return []
    if any(map(_MACHINE.fullmatch, names)) or names.keys() & {"any", "all", "none", "nan"}:
        return []
    numbers = {name: str(number) for number, name in enumerate(names, 1)}
    for step in steps:
        step["on"] = numbers[step["on"].casefold()]
    listed = ", ".join(f"{quote(name)} is {numbers[name]}" for name in [*names][:20])
    return [f"The machines were numbered as they first appear: {listed}."]


def from_one(steps: list[dict[str, Any]]) -> list[str]:
    """Renumber the machines of these steps if they count from 0, and say so."""
    if all(0 not in x["on"] if isinstance(x["on"], list) else x["on"] for x in steps):
        return []
    for step in steps:
        step["on"] = [k + 1 for k in step["on"]] if isinstance(step["on"], list) else step["on"] + 1
    return [FROM_ZERO_NOTE]


def lists_machines(cell: str) -> bool:
    """Such as {1, 2}, "M1 M3" or 1,2. But 2,0 and 1,000 are numbers."""
    is_one = re.fullmatch(r"[0-9]++(?:,0++|[, ][0-9]{3})", cell) or _MACHINE.fullmatch(cell)
    return not is_one and (cell.startswith(("{", "[")) or _BETWEEN.search(cell) is not None)


def _machines(cell: str) -> int | list[int]:
    if not lists_machines(cell):
        return machine_number(cell, least=0)
    parts = _BETWEEN.split(cell.strip("{}[] "))
    return [machine_number(part, least=0) for part in parts if part]


def machine_number(text: Any, least: int = 1) -> int:
    match = _MACHINE.fullmatch(text) if isinstance(text, str) else None
    if isinstance(text, str) and not (match or is_number(text)):
        raise InputError(f"the machine is {quote(text)}. Give its number from 1, such as 2 or M2.")
    digits = match[1] if match else text
    if least == 0 and to_fraction(digits) == 0:
        return 0
    number = whole_number(digits, "the machine")
    if number > MAX_MACHINES:
        raise PastLimit(f"machine {quote(text)} is past the limit of {MAX_MACHINES:,}. Use fewer.")
    return number


def _from_columns(rows: list[Row], keys: list[str], is_open: bool) -> tuple[list[Row], list[str]]:
    machines = [machine_of(key) or 0 for key in keys]
    if is_from_zero := 0 in machines:
        machines = [on + 1 for on in machines]
        _refuse_machine_in_times(rows)
    if machines != sorted(machines) and not is_open:
        raise InputError(
            "the machines' columns are out of order, so the route is not clear. Number them in "
            "the order of the route, or add --open."
        )
    notes = [
        "Each machine's column was read as a step, "
        + ("in any order: an open shop." if is_open else "from left to right: a flow shop.")
    ]
    for place, row in rows:
        times = [(on, row.pop(key, "-")) for on, key in zip(machines, keys, strict=True)]
        row["route"] = [(on, time) for on, time in times if time not in DASHES]
        if not row["route"]:
            raise InputError(f"{place}: the route is empty. Give a time on at least one machine.")
        if len(row["route"]) < len(keys) and len(notes) == 1:
            notes.append(f"A job skips a machine for which it has no time, as on {place}.")
    return rows, [*notes, FROM_ZERO_NOTE] if is_from_zero else notes


def _from_steps(rows: list[Row], is_numbered: bool, is_open: bool) -> tuple[list[Row], list[str]]:
    jobs: dict[str, list[Row]] = {}
    for place, row in rows:
        if "name" not in row:
            raise InputError(f"{place}: the job is not named. Name it in the row of each step.")
        jobs.setdefault(row["name"], []).append((place, row))
    order = "in the order of their numbers" if is_numbered else "from top to bottom"
    note = f"The rows of a job were read as its steps, {'in any order' if is_open else order}."
    return [_job(_by_number(steps) if is_numbered else steps) for steps in jobs.values()], [note]


def _by_number(steps: list[Row]) -> list[Row]:
    numbered = {}
    for place, row in steps:
        with located(place):
            if not is_number(text := row.pop("step", "")):
                raise InputError(f"the step is {quote(text)}. Give its number in the route.")
            if (number := to_fraction(text)) in numbered:
                raise InputError(
                    f"job {quote(row['name'])} has step {quote(text)} twice. Renumber one."
                )
        numbered[number] = place, row
    return [numbered[number] for number in sorted(numbered)]


def _job(steps: list[Row]) -> Row:
    """What is not a step's time or machine is the job's, so its rows have to agree on it."""
    if len(steps) == 1:
        return steps[0]
    job: dict[str, Any] = {"route": []}
    for place, row in steps:
        with located(place):
            times = [row.pop(key) for key in list(row) if is_time(key)]
            if len(times) != 1:
                raise InputError(f"the step has {len(times)} times. Give it one.")
            job["route"].append((row.pop("on", None), to_time(times[0])))
            for key, value in row.items():
                if job.setdefault(key, value) != value:
                    raise InputError(
                        f"job {quote(row['name'])} has {key} = {quote(value)} here, and "
                        f"{quote(job[key])} in another row. It is for the whole job, so keep one."
                    )
    return steps[0][0], job
