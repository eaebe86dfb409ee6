"""A job shop on two sheets of a workbook: the times of each job's steps, and their machines."""

import re
from typing import NamedTuple

from reductions.numbers.rationals import is_number
from reductions.support.errors import InputError, quote
from verifier.files.grids.sheets import Page, are_row_numbers, cell_rows
from verifier.files.jobs.given import Found, Row
from verifier.files.jobs.keys import head_key, machine_of
from verifier.files.jobs.routes import from_one, machine_number

_SAYS_MACHINES = re.compile(r"(?!.*time).*(machine|rout|sequence|order)", re.IGNORECASE)
_MACHINE = re.compile(r"(?:m|machine)?[\s_-]*+([0-9]{1,9})", re.IGNORECASE)


class _Matrix(NamedTuple):
    page: Page
    heads: list[str]
    names: list[str]
    rows: list[list[str]]

    @property
    def has_routes(self) -> bool:
        cells = [_MACHINE.fullmatch(cell) for row in self.rows for cell in row if cell]
        numbers = [int(cell[1]) for cell in cells if cell]
        if len(numbers) < len(cells) or not cells:
            return False
        if _SAYS_MACHINES.match(self.page.name):
            return max(numbers) <= len(numbers)
        width = len(self.rows[0])
        return len(set(numbers)) == width and all(len(set(row)) == width for row in self.rows)


def shop_on_two_sheets(pages: list[Page]) -> Found | None:
    """None unless two sheets are such a pair."""
    matrices = [matrix for page in pages if (matrix := _matrix(page))]
    if len(matrices) != 2:
        return None
    first, second = (each.rows[0] for each in matrices)
    # A data frame numbers its columns alike on both sheets, even if it leaves out the index.
    is_bare = all(each.rows[1:] and not (each.heads or each.names) for each in matrices)
    if is_bare and first == second and first[0] == "0" and _count_up(first):
        matrices = [each._replace(heads=first, rows=each.rows[1:]) for each in matrices]
    routes = [each for each in matrices if each.has_routes]
    if len(routes) == 2:
        routes = [each for each in routes if _SAYS_MACHINES.match(each.page.name)]
    if len(routes) != 1:
        return None
    (machines,) = routes
    (times,) = (each for each in matrices if each is not machines)
    is_named = _SAYS_MACHINES.match(machines.page.name) and len(machines.rows[0]) > 1
    if not is_named and len(times.rows) != len(machines.rows):
        return None
    rows = _jobs(times, machines)
    notes = from_one([step for _, job in rows for step in job["route"]])
    pair = f"The times were read from {times.page.place}, the machines from {machines.page.place}."
    return Found(rows, [pair, *notes])


def _matrix(page: Page) -> _Matrix | None:
    """The numbers of a sheet without their heads and labels, unless heads name parameters."""
    rows = cell_rows(page.sheet(trailing_comments=False).lines, "\t")
    rows = [row for row in rows if sum(map(bool, row)) > 1]
    if not rows:
        return None
    has_heads = not any(map(is_number, rows[0])) and not all(map(_MACHINE.fullmatch, rows[0][1:]))
    has_heads |= not is_number(rows[0][0]) and _count_up(rows[0][1:]) and _is_corner(rows[0][0])
    heads = rows.pop(0) if has_heads else []
    if not rows or any(head_key(h) not in ("", "name") and not _machine_head(h) for h in heads[1:]):
        return None
    has_names = (heads and _is_corner(heads[0])) or not _MACHINE.fullmatch(rows[0][0].split(".")[0])
    names = [row[0] for row in rows] if has_names else []
    skip = int(bool(has_names))
    return _Matrix(page, heads[skip:], names, [row[skip:] for row in rows])


def _is_corner(cell: str) -> bool:
    return not cell or head_key(cell) == "name" or re.search(r"[/\\]", cell) is not None


def _count_up(cells: list[str]) -> bool:
    return are_row_numbers([re.sub(r"^\D++", "", cell) for cell in cells if cell])


def _machine_head(head: str) -> int | None:
    return machine_of(head_key(head)) if "m" in head.lower() else None


def _jobs(times: _Matrix, machines: _Matrix) -> list[Row]:
    both = f"{times.page.place} and {machines.page.place}"
    if any(map(_machine_head, machines.heads)):
        raise InputError(
            f"{machines.page.place} has machines for heads, so its numbers could be machines or "
            "places in a route. Give each step's machine, under the heads O1, O2, ..."
        )
    for each in (times, machines):
        numbers = [int(digits) for head in each.heads for digits in re.findall("[0-9]{1,9}", head)]
        if numbers != sorted(numbers) and not any(map(_machine_head, each.heads)):
            raise InputError(f"{each.page.place} has its steps out of order. Sort the columns.")
    is_alike = times.names == machines.names or not (times.names and machines.names)
    if len(times.rows) != len(machines.rows) or not is_alike:
        raise InputError(f"{both} differ in their jobs. List the same ones in the same order.")
    by_machine = list(map(_machine_head, times.heads))
    names = times.names or machines.names
    jobs: list[Row] = []
    for k, (cells, route) in enumerate(zip(times.rows, machines.rows, strict=True)):
        name = names[k] if names else str(k + 1)
        order = [machine_number(cell, least=0) for cell in route if cell]
        steps = [cell for cell in cells if cell]
        if by_machine and None not in by_machine:
            own = {on: cell for on, cell in zip(by_machine, cells, strict=False) if cell}
            steps = [own[on] for on in order] if own.keys() == set(order) else []
        if len(steps) != len(order):
            raise InputError(
                f"{both} differ in the steps of job {quote(name)}. Give each step a time and a "
                "machine."
            )
        route_steps = [{"on": on, "p": p} for on, p in zip(order, steps, strict=True)]
        jobs.append((times.page.place, {"name": name, "route": route_steps}))
    return jobs
