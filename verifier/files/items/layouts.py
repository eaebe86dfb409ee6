"""The readings of an instance's grid: a list, numbers below a count, a table, or pairs."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import groupby

from reductions.numbers.rationals import brief
from reductions.sources.source import Source
from reductions.support.errors import InputError, counted, shorten
from verifier.files.grids.sheets import Sheet, are_row_numbers
from verifier.files.items.columns import Columns, sizes_in
from verifier.files.items.frames import split_frame
from verifier.files.items.given import Expected, Instance, has_values, implies_target
from verifier.files.items.grid import Grid, instance_grid, may_run_across
from verifier.files.items.numbers import (
    Found,
    Rows,
    cells_of,
    miscount,
    number_in,
    number_rows,
    repeated,
)
from verifier.files.items.shapes import open_readings
from verifier.files.items.valued import read_valued
from verifier.files.readings import FRAMES, MOST_LISTED, Doubt, ReadingChoices, offered, settle

_SHOWN_ITEMS = 6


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

    def read(tried: ReadingChoices) -> tuple[Instance, Sequence[str]]:
        if has_values(source):
            found = read_valued(sheet, expected, tried)
        else:
            cells = grid(tried)
            found = _from_grid(cells, expected, tried).below(cells.fields.items(), cells.notes)
        return expected.completed(found.instance(source)), found.notes

    instance, notes = settle(read, choices, lambda each: _describe(each, source))
    return replace(instance, notes=notes)


def _describe(instance: Instance, source: type[Source]) -> str:
    text = f"{counted(len(instance.items), 'item')}: {_first_of(instance.items)}"
    if instance.values:
        text += f"; values {_first_of(instance.values)}"
    if instance.target and not implies_target(source):
        text += f"; target {brief(instance.target)}"
    return text


def _first_of(numbers: tuple[Fraction, ...]) -> str:
    return ", ".join([*map(brief, numbers[:_SHOWN_ITEMS]), "..."][: len(numbers)])


def _from_grid(grid: Grid, expected: Expected, choices: ReadingChoices) -> Found:
    layout = choices.layout
    if layout in ("count", "bpplib"):
        return _below_count(number_rows(grid), has_capacity=layout == "bpplib")
    if layout in FRAMES:
        return _within_frame(number_rows(grid), layout)
    if layout == "list" or (grid.is_set and not layout):
        return _as_list(number_rows(grid), grid.is_set)
    if layout == "pairs":
        return _as_pairs(grid, choices)
    if ((table := Columns(grid)).is_evident() and not grid.outside) or choices.column:
        return sizes_in(table, choices)
    if layout == "transposed" and len(table.used) > 1:
        readings = [offered(column=str(k + 1)) for k in table.numeric[:MOST_LISTED]]
        raise Doubt("it is not clear which row has the sizes.", readings)
    rows = number_rows(grid)
    if not layout and (readings := open_readings(grid, rows, expected, choices)):
        raise Doubt(f"{_shape(rows)}, which may be more than a list of items.", readings)
    return _as_list(rows)


def _shape(rows: Rows) -> str:
    runs = [(width, len(list(run))) for width, run in groupby(map(len, rows))]
    told = [f"{counted(lines, 'line')} of {counted(width, 'number')}" for width, lines in runs]
    return f"the file has {', then '.join(told[:3])}{' and so on' if told[3:] else ''}"


def _as_list(rows: Rows, is_set: bool = False) -> Found:
    items = tuple(map(number_in, cells_of(rows)))
    if len(rows) == 1 or (len(rows) == len(items) and not is_set):
        return Found(items)
    return Found(items, notes=(f"All lines were read as one instance: {_shape(rows)}.",))


def _within_frame(rows: Rows, layout: str) -> Found:
    items, stated = split_frame(cells_of(rows), layout)
    if not items:
        raise InputError(f"--layout {layout} leaves no items. Add them, or leave it out.")
    if "count" in stated and (count := number_in(stated["count"])) != len(items):
        place = f"line {stated['count'].line}"
        raise miscount(place, f"{brief(count)} items", counted(len(items), "item"))
    notes = [f"The number {shorten(c.text)} was read as the {role}." for role, c in stated.items()]
    return Found(tuple(map(number_in, items)), [("target", stated["target"])], notes)


def _below_count(rows: Rows, *, has_capacity: bool) -> Found:
    """A count and perhaps a capacity, and then that many sizes, or that many rows of two."""
    cells = cells_of(rows)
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
        raise miscount("the first number", f"{brief(count)} items", counted(len(rest), "item"))
    if not has_capacity:
        return Found(items, notes=(f"{note}.",))
    return Found(items, [("target", cells[1])], (f"{note}, and the second as the target.",))


def _as_pairs(grid: Grid, choices: ReadingChoices) -> Found:
    """Sizes and counts, perhaps below lone numbers: how many rows or items, and the target."""
    rows = grid.rows if grid.header or Columns(grid).is_labelled else number_rows(grid)
    lead = next((k for k, row in enumerate(rows[:3]) if len(row) > 1), 0)
    found = sizes_in(Columns(replace(grid, rows=rows[lead:])), choices)
    stated = [number_in(row[0]) for row in rows[:lead]]
    notes = []
    if stated and stated[0] in (len(rows) - lead, len(found.items)):
        notes.append(f"The first number, {brief(stated.pop(0))}, was read as a count.")
    elif len(stated) == 2:
        raise miscount("the first number", f"{brief(stated[0])} rows", f"{len(rows) - lead:,}")
    notes += [f"The number {brief(target)} was read as the target." for target in stated]
    return found.below([("target", row[0]) for row in rows[lead - len(stated) : lead]], notes)
