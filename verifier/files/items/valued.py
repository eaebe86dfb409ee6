"""The readings of items that have a size and a value: two labelled lists, or two columns."""

import re
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from reductions.numbers.rationals import brief, is_number
from reductions.sources import Source
from reductions.support.errors import InputError, quote
from verifier.files.grids import commas
from verifier.files.grids.heads import means
from verifier.files.grids.sheets import Cell, Line, Sheet, are_row_numbers, heading_notes, words
from verifier.files.items.columns import ColumnKinds, refuse_footer, unused_notes
from verifier.files.items.given import Expected, Instance
from verifier.files.items.grid import Grid, instance_grid
from verifier.files.items.labels import list_role
from verifier.files.items.margins import take_fields
from verifier.files.items.numbers import (
    Rows,
    check_tallies,
    number_in,
    number_rows,
    repeated,
    stated_numbers,
)
from verifier.files.readings import (
    FRAMES,
    Doubt,
    Reading,
    ReadingChoices,
    Support,
    name_or_number,
    position_of,
    title,
)

_LIST_LABEL = re.compile(r"\s*+([^\W\d][\w ]{0,30}+)(?:[=:](.*)|\s*+)")
_MOST_TRIED = 10


def read_valued(sheet: Sheet, expected: Expected, choices: ReadingChoices) -> Instance:
    parts = take_fields([Line(n, commas.ungroup(text)) for n, text in sheet.lines], expected.source)
    sheet = replace(sheet, lines=parts.body)
    found, stated, comma = _from_lists(sheet, expected.source, choices) or _from_grid(
        instance_grid(sheet, expected.source, choices), expected, choices
    )
    stated += [(key, Cell(n, commas.plain(text, comma))) for key, (n, text) in parts.fields.items()]
    numbers = stated_numbers(stated)
    check_tallies(numbers, expected.source, found.items)
    notes = (*found.notes, *parts.notes)
    return replace(found, target=numbers.get("target"), goal=numbers.get("goal"), notes=notes)


# The items and their values, other numbers by their roles, and what a comma means.
_Found = tuple[Instance, list[tuple[str, Cell]], str]


def _from_lists(sheet: Sheet, source: type[Source], choices: ReadingChoices) -> _Found | None:
    """Lines such as "sizes: 3 4 5" and "values = [4, 5, 7]", each of which may run on."""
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
    items, values = (tuple(number_in(c) for row in number_rows(g) for c in row) for g in grids)
    notes = (*sheet.notes, *heading_notes(titles), *dict.fromkeys(grids[0].notes + grids[1].notes))
    comma = next((grid.comma for grid in grids if grid.comma != "separator"), "separator")
    return Instance(items, values=values, notes=notes), [], comma


def _are_numbers(text: str) -> bool:
    return not any(word[0].isalpha() for word in words(text))


def _from_grid(grid: Grid, expected: Expected, choices: ReadingChoices) -> _Found:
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
    table = ColumnKinds(grid)
    roles = dict.fromkeys(table.targets, "target") | table.stated_columns(expected.source)
    stated += [(role, cell) for k, role in roles.items() for cell in table.column(k) if cell.text]
    found = _from_table(table, [k for k in table.others if k not in roles], choices.column)
    return replace(found, notes=(*notes, *found.notes)), stated, grid.comma


def _doubt_the_shape(rows: Rows, expected: Expected) -> None:
    plain = Reading({"layout": "pairs"}, Support.POSSIBLE)
    if _counted_rows(rows):
        counted = Reading({"layout": "bpplib"}, Support.CONFIRMED)
        raise Doubt("the file seems to start with a count, and names no columns.", [counted, plain])
    if len(rows) < len(rows[0]) and len(rows) in (2, 3):
        across = Reading({"layout": "transposed"}, Support.POSSIBLE)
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
        head, rest = [cell for row in rows[:lead] for cell in row], rows[lead:]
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


def _from_table(table: ColumnKinds, columns: list[int], choice: str | None) -> Instance:
    sizes, values = _size_and_value(table, columns, choice)
    rest = [k for k in columns if k not in (sizes, values)]
    counts = [k for k in rest if k in table.counts]
    doubtful = [k for k in rest if k in table.numeric and table.may_count(k, sizes)]
    if counts[1:] or (doubtful and not counts):
        raise InputError(
            f"column {title(table.heads, (counts or doubtful)[-1])} may say how often each item "
            "occurs. Give just one column the head 'count', or remove this one."
        )
    labels = [k for k in rest if k not in counts]
    if labels and table.height > 1:
        refuse_footer(table.column(labels[0]))

    def numbers(k: int, noun: str) -> tuple[Fraction, ...]:
        if counts:
            return repeated(table.column(k), table.column(counts[0]), noun)
        return tuple(number_in(cell, noun=noun) for cell in table.column(k))

    note = f"The sizes were read from column {title(table.heads, sizes)}"
    note += f", and the values from column {title(table.heads, values)}."
    notes = [f"Column {title(table.heads, k)} says how often each item occurs." for k in counts]
    notes = [note, *notes, *unused_notes(table, labels)]
    return Instance(numbers(sizes, "size"), values=numbers(values, "value"), notes=(*notes,))


def _size_and_value(table: ColumnKinds, columns: list[int], choice: str | None) -> tuple[int, int]:
    heads = table.heads
    loads, profits = ([k for k in columns if means(heads[k], x)] for x in ("load", "profit"))
    free = [k for k in columns if k in table.numeric and k not in table.counts]
    free = [k for k in free if not means(heads[k], "label", "item")]
    if len(free) > 2:
        free = [k for k in free if k != free[0] or not are_row_numbers(table.texts(k))]
    if choice:
        sizes = position_of(heads, choice, "column")
        values = _other_than(sizes, profits) or _other_than(sizes, free)
        if len(values) == 1:
            return sizes, values[0]
    elif len(loads) == len(profits) == 1:
        return loads[0], profits[0]
    elif len(free) > 1 and len(profits) < 2 and (profits or len(free) == 2):
        tried = (loads or [k for k in free if k not in profits])[:_MOST_TRIED]
        raise Doubt(
            "it is not clear which column has the sizes, and which the values.",
            [Reading({"column": name_or_number(heads, k)}, Support.POSSIBLE) for k in tried],
        )
    raise InputError(
        "each item needs one size and one value. Give one column the head 'size' and one the "
        "head 'value', or write two lines such as 'sizes: 3 4' and 'values: 5 6'."
    )


def _other_than(column: int, columns: Sequence[int]) -> list[int]:
    return [k for k in columns if k != column]
