"""The readings of an instance's grid: a list, numbers below a count, a table, or pairs."""

from collections import Counter
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import groupby

from reductions.numbers.rationals import brief
from reductions.sources.source import Source, check_item_count
from reductions.support.errors import InputError, counted, shorten
from verifier.files.grids.sheets import Cell, Sheet, are_row_numbers
from verifier.files.items.columns import ColumnKinds, pick_columns
from verifier.files.items.frames import split_frame
from verifier.files.items.given import Expected, Instance, has_values, implies_target
from verifier.files.items.grid import Grid, instance_grid, may_run_across
from verifier.files.items.numbers import (
    Rows,
    check_tallies,
    number_in,
    number_rows,
    repeated,
    stated_numbers,
)
from verifier.files.items.shapes import open_readings
from verifier.files.items.valued import read_valued
from verifier.files.readings import FRAMES, Doubt, Reading, ReadingChoices, Support, settle

_SHOWN_ITEMS = 6


@dataclass(frozen=True)
class _Found:
    items: tuple[Fraction, ...]
    targets: tuple[Cell, ...] = ()
    notes: tuple[str, ...] = ()


@dataclass(frozen=True)
class _Outcome:
    """Two readings that find the same numbers are one."""

    instance: Instance
    notes: tuple[str, ...] = field(compare=False)


def read_instance(sheet: Sheet, expected: Expected, choices: ReadingChoices) -> Instance:
    source = expected.source
    # Splitting is the slow part, so the layouts that split a sheet alike share one grid.
    grids: dict[str | None, Grid] = {}

    def grid(tried: ReadingChoices) -> Grid:
        if tried.layout == "transposed" or may_run_across(sheet, None):
            return instance_grid(sheet, source, tried)
        if tried.comma not in grids:
            grids[tried.comma] = instance_grid(sheet, source, tried)
        return grids[tried.comma]

    def read(tried: ReadingChoices) -> _Outcome:
        if has_values(source):
            found = read_valued(sheet, expected, tried)
        else:
            found = _read(grid(tried), expected, tried)
        return _Outcome(replace(expected.completed(found), notes=()), found.notes)

    outcome, notes = settle(read, choices, lambda each: _describe(each.instance, source))
    return replace(outcome.instance, notes=(*outcome.notes, *notes))


def _describe(instance: Instance, source: type[Source]) -> str:
    text = f"{counted(len(instance.items), 'item')}: {_first_of(instance.items)}"
    if instance.values:
        text += f"; values {_first_of(instance.values)}"
    if instance.target and not implies_target(source):
        text += f"; target {brief(instance.target)}"
    return text


def _first_of(numbers: tuple[Fraction, ...]) -> str:
    return ", ".join([*map(brief, numbers[:_SHOWN_ITEMS]), "..."][: len(numbers)])


def _read(grid: Grid, expected: Expected, choices: ReadingChoices) -> Instance:
    layout, source = choices.layout, expected.source
    if layout in ("count", "bpplib"):
        found = _below_count(number_rows(grid), has_capacity=layout == "bpplib")
    elif layout in FRAMES:
        found = _within_frame(number_rows(grid), layout)
    elif layout == "list" or (grid.is_set and not layout):
        found = _as_list(number_rows(grid), grid.is_set)
    elif layout == "pairs":
        found = _as_pairs(grid, choices)
    elif ((table := ColumnKinds(grid)).is_evident() and not grid.outside) or choices.column:
        found = _as_table(table, choices)
    elif layout == "transposed" and len(table.used) > 1:
        options = [{"column": str(k + 1)} for k in table.numeric[:10]]
        readings = [Reading(option, Support.POSSIBLE) for option in options]
        raise Doubt("it is not clear which row has the sizes.", readings)
    else:
        rows = number_rows(grid)
        if not layout and (readings := open_readings(grid, rows, expected, choices)):
            raise Doubt(f"{_shape(rows)}, which may be more than a list of items.", readings)
        found = _as_list(rows)
    return _checked(found, grid, source)


def _shape(rows: Rows) -> str:
    runs = [(width, len(list(run))) for width, run in groupby(map(len, rows))]
    told = [f"{counted(lines, 'line')} of {counted(width, 'number')}" for width, lines in runs]
    return f"the file has {', then '.join(told[:3])}{' and so on' if told[3:] else ''}"


def _as_list(rows: Rows, is_set: bool = False) -> _Found:
    items = tuple(number_in(cell) for row in rows for cell in row)
    if len(rows) == 1 or (len(rows) == len(items) and not is_set):
        return _Found(items)
    return _Found(items, notes=(f"All lines were read as one instance: {_shape(rows)}.",))


def _within_frame(rows: Rows, layout: str) -> _Found:
    items, stated = split_frame([cell for row in rows for cell in row], layout)
    if "count" in stated and (count := number_in(stated["count"])) != len(items):
        raise InputError(
            f"line {stated['count'].line} announces {brief(count)} items, but the file has "
            f"{counted(len(items), 'item')}. Restore the file, or correct that number."
        )
    notes = (f"The number {shorten(c.text)} was read as the {role}." for role, c in stated.items())
    return _Found(tuple(map(number_in, items)), (stated["target"],), tuple(notes))


def _below_count(rows: Rows, *, has_capacity: bool) -> _Found:
    """A count and perhaps a capacity, and then that many sizes, or that many rows of two."""
    cells = [cell for row in rows for cell in row]
    lead = 1 + has_capacity
    count, rest = number_in(cells[0]), cells[lead:]
    note = "The first number was read as the count of the "
    is_paired = set(Counter(cell.line for cell in rest).values()) == {2} and len(rest) == 2 * count
    if count == len(rest):
        items, note = tuple(map(number_in, rest)), f"{note}items"
    elif is_paired and len(rest) > 4 and are_row_numbers([cell.text for cell in rest[::2]]):
        items, note = tuple(map(number_in, rest[1::2])), f"{note}numbered rows"
    elif is_paired and has_capacity:
        items = repeated(rest[::2], rest[1::2])
        note += "rows, each a size and how often it occurs"
    else:
        raise InputError(
            f"the first number announces {brief(count)} items, but the file has "
            f"{counted(len(rest), 'item')}. Restore the file, or correct that number."
        )
    if not has_capacity:
        return _Found(items, notes=(f"{note}.",))
    return _Found(items, (cells[1],), (f"{note}, and the second as the target.",))


def _as_pairs(grid: Grid, choices: ReadingChoices) -> _Found:
    """Sizes and counts, perhaps below lone numbers: how many rows or items, and the target."""
    rows = grid.rows if grid.header or ColumnKinds(grid).is_labelled else number_rows(grid)
    lead = next((k for k, row in enumerate(rows[:3]) if len(row) > 1), 0)
    found = _as_table(ColumnKinds(replace(grid, rows=rows[lead:])), choices)
    stated = [number_in(row[0]) for row in rows[:lead]]
    notes = []
    if stated and stated[0] in (len(rows) - lead, len(found.items)):
        notes.append(f"The first number, {brief(stated.pop(0))}, was read as a count.")
    elif len(stated) == 2:
        raise InputError(
            f"the first number announces {brief(stated[0])} rows, but the file has "
            f"{len(rows) - lead:,}. Restore the file, or correct that number."
        )
    notes += [f"The number {brief(target)} was read as the target." for target in stated]
    targets = (*found.targets, *(row[0] for row in rows[lead - len(stated) : lead]))
    return _Found(found.items, targets, (*notes, *found.notes))


def _as_table(table: ColumnKinds, choices: ReadingChoices) -> _Found:
    columns = pick_columns(table, choices)
    sizes, counts = columns.sizes, columns.counts
    return _Found(
        tuple(map(number_in, sizes)) if counts is None else repeated(sizes, counts),
        tuple(columns.targets),
        tuple(columns.notes),
    )


def _checked(found: _Found, grid: Grid, source: type[Source]) -> Instance:
    """Test a reading against all else that the file says."""
    check_item_count(len(found.items))
    numbers = stated_numbers([*grid.fields.items(), *(("target", c) for c in found.targets)])
    check_tallies(numbers, source, found.items)
    notes = (*grid.notes, *found.notes)
    return Instance(found.items, numbers.get("target"), notes, goal=numbers.get("goal"))
