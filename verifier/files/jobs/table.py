"""The readings of a table of jobs: a column for each parameter, or a row for each."""

import re
from dataclasses import replace

from reductions.numbers.rationals import is_number
from reductions.scheduling.problem import check_job_count
from reductions.support.errors import InputError, located
from verifier.files.grids import commas
from verifier.files.grids.sheets import (
    Line,
    Sheet,
    cell_rows,
    heading_notes,
    is_summary,
    refuse_blank_cell,
    split_cells,
    transposed,
)
from verifier.files.jobs.given import Context, Found, Row
from verifier.files.jobs.keys import column_keys, head_key, is_value, varies
from verifier.files.jobs.orientation import (
    MOST_TITLES,
    Orientation,
    gives_times,
    last_delimiter,
    names_machines,
    orientation_of,
)
from verifier.files.jobs.relations import RELATIONS, with_relations
from verifier.files.jobs.routes import lists_machines, with_routes
from verifier.files.jobs.totals import without_totals
from verifier.files.readings import ReadingChoices
from verifier.files.text import FULL_WIDTH

_WRITTEN_NUMBER = re.compile(r"[+-]?[0-9][0-9.,]*+(?:[eE][+-]?[0-9]++)?")


def names_jobs(text: str) -> bool:
    """Whether a worksheet has a head for the processing times, and numbers to go with it."""
    lines = [Line(0, line) for line in text.split("\n") if line.strip()][:MOST_TITLES]
    cells = [cell for line in lines for cell in split_cells(line, "\t")]
    return any(map(gives_times, cells)) and any(map(is_value, cells))


def job_table(sheet: Sheet, choices: ReadingChoices, context: Context) -> Found | None:
    """None if the sheet has no heads, but at most titles and captions."""
    sheet = replace(sheet, lines=[_without_borders(line) for line in sheet.lines])
    if (way := orientation_of(sheet, choices.format, context.needed)) is None:
        return None
    try:
        upright = _turned(sheet, way.start) if way.is_across else sheet
        rows, keys, notes = _read(upright, way, choices.comma, context)
    except InputError as error:
        if way.is_across or way.counts_machines:
            raise
        if _is_caption(sheet, way.start):
            return None
        if names_machines(sheet, way.start):
            raise InputError(
                f"{error} If each column is a machine, add --format jobs-in-rows."
            ) from None
        raise
    jobs, route_notes = with_routes(rows, keys, context.is_open)
    with_relations(jobs, context)
    return Found(jobs, [*filter(None, [way.note]), *notes, *route_notes])


def _is_caption(sheet: Sheet, start: int) -> bool:
    """Whether a line with words stands above bare numbers, and does not name their columns."""
    text, below = sheet.lines[start].text, sheet.lines[start + 1 : start + MOST_TITLES]
    heads, *rows = (list(filter(None, sheet.cells(line))) for line in (sheet.lines[start], *below))
    if not any(all(map(is_number, row)) for row in rows):
        return False
    if re.search("jobs", text, re.IGNORECASE) and re.search("machines", text, re.IGNORECASE):
        return True
    has_heads = 2 * sum(bool(head_key(head)) for head in heads) > len(heads) > 1
    is_counted = len(rows[0]) == 1 < len(rows[-1])
    return is_counted or not (has_heads or {len(row) for row in rows} == {len(heads)})


def _without_borders(line: Line) -> Line:
    has_borders = line.text.lstrip().startswith("|")
    return Line(line.number, line.text.strip().strip("|")) if has_borders else line


def _turned(sheet: Sheet, start: int) -> Sheet:
    delimiter, lines = last_delimiter(sheet), sheet.lines[start:]
    rows = cell_rows(lines, delimiter)
    width = max(k for row in rows for k, cell in enumerate(row, 1) if cell)
    for line, row in zip(lines, rows, strict=True):
        if len(row) < width and head_key(row[0]):
            raise InputError(
                f"line {line.number}: the row has {len(row)} cells, but the longest has {width}. "
                "Give each row a head, and a cell for every job."
            )
        if delimiter == " ":
            refuse_blank_cell(lines[0], rows[0], line, row)
    return transposed(sheet, start, len(sheet.lines), delimiter)


def _read(
    sheet: Sheet, way: Orientation, comma: str | None, context: Context
) -> tuple[list[Row], list[str], list[str]]:
    """The filled cells of each row by their keys, the keys of the columns, and notes."""
    start = way.start
    header, body = sheet.lines[start], sheet.lines[start + 1 :]
    check_job_count(len(body))
    delimiter = sheet.delimiter_in(header)
    heads = written = split_cells(header, delimiter)
    if way.counts_machines:
        heads = ["job", *(head and _machine_head(head, k) for k, head in enumerate(heads) if k)]
    table = [_row(line, delimiter, len(heads)) for line in body]
    with located(f"line {header.number}"):
        keys, notes = column_keys(heads, table, context)
    rows: list[Row] = []
    labels = []
    for line, cells in zip(body, table, strict=True):
        place = f"line {line.number}"
        is_total = is_summary(cells[0])
        if delimiter == " " and not is_total:
            refuse_blank_cell(header, written, line, cells)
        with located(place):
            row = _by_key(cells + [""] * len(heads) if is_total else cells, heads, keys)
        if is_total:
            row.pop(keys[0], None)
        rows.append((place, row))
        labels.append(cells[0] if is_total else row.get("name", ""))
    longer = [x.number for x, cells in zip(body, table, strict=True) if len(cells) > len(heads)]
    if delimiter == "," and 0 < len(longer) < len(body):
        notes.append(f"Line {longer[0]} has more cells than heads. Quote any that has a comma.")
    notes += _settle_commas(rows, delimiter, comma)
    rows, more = without_totals(rows, labels)
    return rows, keys, [*sheet.notes, *heading_notes(sheet.lines[:start]), *notes, *more]


def _machine_head(head: str, position: int) -> str:
    return f"Machine {head if head.isdigit() else position}"


def _row(line: Line, delimiter: str, width: int) -> list[str]:
    if delimiter != " ":
        return split_cells(line, delimiter)
    if width == 1 and varies(line.text):
        return [line.text.strip().strip('"')]
    # Where spaces part the cells, a formula with spaces stands in quotes.
    return [cell.strip('"') for cell in re.findall(r'"[^"]*+"(?!\S)|\S++', line.text)]


def _by_key(cells: list[str], heads: list[str], keys: list[str]) -> dict[str, str]:
    # A job that has no predecessor or agent is often typed without the empty cell.
    needed = max(index for index, key in enumerate(keys) if key and key not in RELATIONS) + 1
    strays = [cell for k, cell in enumerate(cells) if cell and k and not any(heads[k : k + 1])]
    if len(cells) < needed or strays:
        raise InputError(
            f"the row has {len(cells)} cells, which do not line up with the "
            f"{sum(map(bool, heads))} columns. Give one for each, and quote any that has a comma."
        )
    return {key: _narrow(cell) for key, cell in zip(keys, cells, strict=False) if key and cell}


def _narrow(cell: str) -> str:
    """A number that was typed in full-width digits, in plain ones."""
    return cell if cell.isascii() or not is_number(plain := cell.translate(FULL_WIDTH)) else plain


def _settle_commas(rows: list[Row], delimiter: str, comma: str | None) -> list[str]:
    """Rewrite numbers that have decimal commas or thousands marks."""
    numbers = []
    for place, row in rows:
        for key in sorted(row.keys() - {"name", "after", "agent"}):
            if key == "on" and lists_machines(row[key]):
                continue
            row[key] = commas.ungroup(row[key])
            if _WRITTEN_NUMBER.fullmatch(row[key]):
                numbers.append((place, row, key))
    texts = [f"{row[key]}{delimiter}" for _, row, key in numbers]
    meanings, example = ([comma], "") if comma else commas.meanings(texts, enclosed=True)
    if len(meanings) > 1:
        place = next(place for place, row, key in numbers if example in row[key])
        raise commas.doubt(place, example, meanings)
    for _, row, key in numbers:
        row[key] = commas.plain(row[key], meanings[0])
    return [commas.note(example, meanings[0])] if example else []
