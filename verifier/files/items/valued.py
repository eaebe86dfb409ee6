"""The readings of items that have a size and a value: two labelled lists, or two columns."""

import re
from dataclasses import replace

from reductions.numbers.rationals import brief, is_number
from reductions.sources import Source
from reductions.support.errors import InputError, quote
from verifier.files.grids import commas
from verifier.files.grids.sheets import Cell, Line, Sheet, heading_notes, words
from verifier.files.items.columns import Columns, sizes_and_values_in
from verifier.files.items.given import Expected
from verifier.files.items.grid import Grid, instance_grid
from verifier.files.items.labels import list_role
from verifier.files.items.margins import take_fields
from verifier.files.items.numbers import Found, Rows, cells_of, number_in, number_rows
from verifier.files.readings import FRAMES, Doubt, Reading, ReadingChoices, Support, offered

_LIST_LABEL = re.compile(r"\s*+([^\W\d][\w ]{0,30}+)(?:[=:](.*)|\s*+)")


def read_valued(sheet: Sheet, expected: Expected, choices: ReadingChoices) -> Found:
    source = expected.source
    parts = take_fields([Line(n, commas.ungroup(text)) for n, text in sheet.lines], source)
    sheet = replace(sheet, lines=parts.body)
    if listed := _from_lists(sheet, source, choices):
        found, comma = listed
    else:
        grid = instance_grid(sheet, source, choices)
        found, comma = _from_grid(grid, expected, choices), grid.comma
    found = replace(found, notes=[*found.notes, *parts.notes])
    return found.below(parts.plain_fields(comma).items(), ())


def _from_lists(
    sheet: Sheet, source: type[Source], choices: ReadingChoices
) -> tuple[Found, str] | None:
    """Lines such as "sizes: 3 4 5" and "values = [4, 5, 7]", each of which may run on.

    With what a comma means in them.
    """
    titles: list[Line] = []
    lists: dict[str, list[Line]] = {}
    for line in sheet.lines:
        match = _LIST_LABEL.fullmatch(line.text)
        role = list_role(match[1].strip(), source) if match else None
        if match and role and role not in lists and _are_numbers(match[2] or ""):
            lists[role] = [Line(line.number, match[2] or "")]
        elif lists and _are_numbers(line.text):
            lists[next(reversed(lists))].append(line)
        elif not lists and sum(map(is_number, words(line.text))) < min(2, len(words(line.text))):
            titles.append(line)
        else:
            return None
    if len(lists) < 2:
        return None
    grids = [
        instance_grid(Sheet(lists[role], sheet.delimiter), source, choices)
        for role in ("items", "values")
    ]
    items, values = (tuple(map(number_in, cells_of(number_rows(grid)))) for grid in grids)
    notes = (*sheet.notes, *heading_notes(titles), *dict.fromkeys(grids[0].notes + grids[1].notes))
    comma = next((grid.comma for grid in grids if grid.comma != "separator"), "separator")
    return Found(items, notes=notes, values=values), comma


def _are_numbers(text: str) -> bool:
    return not any(word[0].isalpha() for word in words(text))


def _from_grid(grid: Grid, expected: Expected, choices: ReadingChoices) -> Found:
    if choices.layout == "list":
        raise InputError("one list cannot hold both sizes and values. Leave out --layout list.")
    if choices.layout in FRAMES and choices.layout not in ("count", "bpplib"):
        raise InputError(f"--layout {choices.layout} has no place for values. Leave it out.")
    stated, notes = list(grid.fields.items()), list(grid.notes)
    if not grid.header and all(_are_numbers(cell.text) for row in grid.rows for cell in row):
        rows = number_rows(grid)
        if not choices.layout:
            _doubt_the_shape(rows, expected)
        if choices.layout in ("count", "bpplib"):
            rows, capacities, more = _below_count(rows)
            stated, notes = stated + [("target", cell) for cell in capacities], notes + more
        _refuse_ragged(rows)
        grid = replace(grid, rows=rows)
    return sizes_and_values_in(Columns(grid), expected.source, choices.column).below(stated, notes)


def _doubt_the_shape(rows: Rows, expected: Expected) -> None:
    plain = offered(layout="pairs")
    if _counted_rows(rows):
        counted = Reading({"layout": "bpplib"}, Support.CONFIRMED)
        raise Doubt("the file seems to start with a count, and names no columns.", [counted, plain])
    if len(rows) < len(rows[0]) and len(rows) in (2, 3):
        across = offered(layout="transposed")
        raise Doubt("it is not clear which row or column has the sizes.", [across, plain])
    if len(rows[0]) == 2 and expected.target in [number_in(cell) for cell in rows[0]]:
        raise Doubt(
            "the first line has the capacity, but no count that fits the rows. If it is no item, "
            "remove it.",
            [plain],
        )


def _counted_rows(rows: Rows) -> tuple[Cell, Rows] | None:
    """A count in the first lines, and the rows of items that it counts."""
    for lead in (2, 1) if list(map(len, rows[:2])) == [1, 1] else (1,):
        head, rest = cells_of(rows[:lead]), rows[lead:]
        for count in head if len(head) <= 2 else ():
            if rest and len(rest[-1]) == 1 == len(head):
                body = rest[:-1]
            else:
                body = rest[:-1] if rest and _is_selection(rest[-1], len(rest) - 1) else rest
            if body and count.text == str(len(body)) and len(body[0]) > 1:
                return count, body
            if len(body) == 2 and all(count.text == str(len(row)) for row in body):
                return count, [list(pair) for pair in zip(*body, strict=True)]
    return None


def _is_selection(row: list[Cell], items: int) -> bool:
    """Benchmark files may end with a best choice of items, as zeros and ones."""
    return len(row) == items > 3 and {cell.text for cell in row} <= {"0", "1"}


def _below_count(rows: Rows) -> tuple[Rows, list[Cell], list[str]]:
    """The rows of items, the capacity if there is one, and notes."""
    if (counted := _counted_rows(rows)) is None:
        raise InputError(
            f"the first number announces {quote(rows[0][0].text)} items, but the lines below it "
            "do not give that many. Restore the file, or correct that number."
        )
    count, body = counted
    lines = {cell.line for row in body for cell in row}
    beside = [row for row in rows if row[0].line not in lines]
    capacities = [cell for row in beside if len(row) <= 2 for cell in row if cell is not count]
    notes = [f"The number {count.text} on line {count.line} was read as the count of the items."]
    notes += [f"The number {brief(number_in(c))} was read as the capacity." for c in capacities]
    notes += [f"Line {r[0].line}, of zeros and ones, was not used." for r in beside if len(r) > 2]
    return body, capacities, notes


def _refuse_ragged(rows: Rows) -> None:
    for row in rows:
        if len(row) != len(rows[-1]):
            raise InputError(
                f"lines {row[0].line} and {rows[-1][0].line} differ in length. Give each item a "
                "row with its size and its value, and write other numbers as in 'capacity = 10'."
            )
