"""The row or column in which a spreadsheet sums up a table of jobs."""

import re
from fractions import Fraction

from reductions.numbers.rationals import is_number, to_fraction
from reductions.support.errors import InputError, quote
from verifier.files.grids.sheets import is_summary
from verifier.files.jobs.given import Row
from verifier.files.jobs.keys import TOTAL, is_machine_time

_RESULT = re.compile(r"(number of )?(machines|jobs)|makespan|c_?max|optimum|threshold")


def without_totals(rows: list[Row], labels: list[str]) -> tuple[list[Row], list[str]]:
    """The rows that are jobs, and notes. A row is left out only if its numbers bear that out."""
    jobs = [row for row, label in zip(rows, labels, strict=True) if not is_summary(label)]
    notes = []
    for (place, row), label in zip(rows, labels, strict=True):
        _check_row_total(place, row)
        if not is_summary(label):
            continue
        if not _sums_up(row, jobs, is_mean=label.lower().startswith(("av", "mean"))):
            raise InputError(
                f"{place}: this row sums up the others, to judge by {quote(label)}, but its "
                "numbers do not show that. Remove it or, if it is a job, rename it."
            )
        notes.append(f"The totals on {place} were checked, and are no job.")
    place, last = rows[-1]
    if jobs == rows and _is_odd_one(labels, last) and _sums_up(last, rows[:-1], is_mean=False):
        raise InputError(
            f"{place}: this row sums up the others. Remove it or, if it is a job, move it up."
        )
    _refuse_footer(place, last, rows[:-1])
    return jobs, notes


def _refuse_footer(place: str, row: dict[str, str], jobs: list[Row]) -> None:
    """A last row may have a setting, a result, or each column's extreme. Max is a name too."""
    name = row.get("name", "").strip(" :.").lower()
    extreme = {"max": max, "maximum": max, "min": min, "minimum": min}.get(name)
    is_extreme = extreme and all(
        (column := _column(jobs, key)) and to_fraction(cell) == extreme(column)
        for key, cell in row.items()
        if key != "name" and is_number(cell)
    )
    if len(jobs) > 1 and (is_extreme or _RESULT.fullmatch(name)):
        raise InputError(
            f"{place}: {quote(row['name'])} seems to be no job. Remove the row or, if it is a "
            "job, rename it."
        )


def _column(jobs: list[Row], key: str) -> list[Fraction]:
    return [to_fraction(job[key]) for _, job in jobs if is_number(job.get(key, ""))]


def _check_row_total(place: str, row: dict[str, str]) -> None:
    stated = row.pop(TOTAL, "")
    times = [
        to_fraction(cell) for key, cell in row.items() if is_machine_time(key) and is_number(cell)
    ]
    if is_number(stated) and to_fraction(stated) != sum(times):
        raise InputError(
            f"{place}: the total {quote(stated)} is not the sum of the times. Correct it, or "
            "remove its column."
        )


def _sums_up(row: dict[str, str], jobs: list[Row], *, is_mean: bool) -> bool:
    cells = {key: cell for key, cell in row.items() if key != "name"}
    if len(jobs) < 2 or not cells or not all(map(is_number, cells.values())):
        return False
    for key, cell in cells.items():
        column = _column(jobs, key)
        gap = abs(to_fraction(cell) - sum(column, Fraction()) / max(1, len(column)))
        # A mean is shown rounded.
        is_near = gap * 10 ** len(cell.partition(".")[2]) < 1
        if not (is_near if is_mean else to_fraction(cell) == sum(column)):
            return False
    return True


def _is_odd_one(labels: list[str], last: dict[str, str]) -> bool:
    """Whether a last row that equals the sum of the others would hardly do so as a job."""
    *others, own = (re.sub(r"^[^\W\d]$", "A", re.sub("[0-9]+", "1", label)) for label in labels)
    if len(set(others)) == 1 and others[0]:
        return own != others[0]
    is_unlikely = len(others) > 2 and len({cell for key, cell in last.items() if key != "name"}) > 1
    return is_unlikely or (all(others) and not own)
