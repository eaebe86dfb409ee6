"""The names of a class: one a line, or a roster with a header."""

from reductions.support.errors import InputError, located, quote
from verifier.files.grids.heads import means
from verifier.files.grids.sheets import (
    Line,
    delimiter_of,
    heading_notes,
    holds_anything,
    read_pages,
    records,
    split_cells,
)
from verifier.files.readings import ReadingChoices
from verifier.files.text import FilePath, name_of

_MOST_TITLES = 5
# The columns that make up a name, the best first.
_NAME_COLUMNS = (
    ("first name", "last name"),
    ("student", "last name"),
    ("first name", "student"),
    ("student",),
    ("last name",),
    ("first name",),
    ("account",),
)


def read_roster(path: FilePath) -> tuple[list[str], list[str]]:
    """The names, and notes on how they were read."""
    with located(name_of(path)):
        page, *others = read_pages(path, ReadingChoices())
        notes = [f"The names were read from {page.place}."] if others else []
        if page.text.notes:
            notes.append("The names are not in UTF-8. If they look wrong, save them so.")
        lines = [line for line in records(page.text.content) if holds_anything(line.text)]
        for position, line in enumerate(lines[: _MOST_TITLES + 1]):
            delimiter, heads = _cells(line, page.delimiter)
            # A title such as "Class list" may stand above the header.
            below = [_cells(row, page.delimiter)[1] for row in lines[position + 1 : position + 2]]
            if (columns := _name_columns(heads)) and not any(_outranks(x, heads) for x in below):
                names = [_name(row, delimiter, heads, columns) for row in lines[position + 1 :]]
                return names, notes + heading_notes(lines[: position + 1])
        return [" ".join(filter(None, split_cells(line, "\t"))) for line in lines], notes


def _cells(line: Line, known: str | None) -> tuple[str, list[str]]:
    # A space never splits a name.
    delimiter = known or delimiter_of(line.text).replace(" ", "\t")
    return delimiter, split_cells(line, delimiter)


def _name_columns(heads: list[str]) -> list[int]:
    for wanted in _NAME_COLUMNS:
        found = [next((k for k, h in enumerate(heads) if means(h, each)), -1) for each in wanted]
        if -1 not in found:
            return found
    return []


def _outranks(cells: list[str], heads: list[str]) -> bool:
    """Whether these are heads too, and no fewer. A student's name may be Last."""
    own, others = (sum(bool(_name_columns([cell])) for cell in row) for row in (cells, heads))
    return own >= others


def _name(line: Line, delimiter: str, heads: list[str], columns: list[int]) -> str:
    cells = split_cells(line, delimiter)
    name = " ".join(cells[k] for k in columns if k < len(cells)).strip()
    if not name or any(cells[len(heads) :]):
        raise InputError(
            f"line {line.number}: {quote(line.text)} has no name under "
            f"{quote(heads[columns[0]])}, or more cells than the header. "
            "Fill in the name, and quote it if it has a comma."
        )
    return name
