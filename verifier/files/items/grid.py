"""Split the sheet of an instance into a grid of cells, with plain numbers in them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from reductions.numbers.rationals import is_number
from reductions.sources.source import Source, check_item_count
from reductions.support.errors import InputError, quote
from reductions.support.limits import MAX_ITEMS
from verifier.files.grids import commas
from verifier.files.grids.heads import means, names_sizes
from verifier.files.grids.sheets import (
    Cell,
    Line,
    Sheet,
    are_row_numbers,
    cell_rows,
    delimiter_of,
    heading_notes,
    split_cells,
    transposed,
    words,
)
from verifier.files.items.given import has_values
from verifier.files.items.margins import Parts, sort_lines
from verifier.files.readings import Doubt, ReadingChoices, offered

# Titles, counts and labelled values take a few lines beside the items.
_SPARE_LINES = 100
_BRACKETED = re.compile(r"([^(\[{]*+)[(\[{].*[)\]}]([^)\]}]*+)")
_SPACED_THOUSANDS = re.compile(r"[1-9][0-9]?(?: [0-9]{3})++")
_BRACKETS = (("(", ")"), ("[", "]"), ("{", "}"))


@dataclass(frozen=True)
class Grid:
    """`fields` has the labelled values by role.

    `is_exact`: no cell holds several numbers. `outside`: if brackets enclose a list, how many
    numbers stand before it and after it.
    """

    header: list[str] | None
    rows: list[list[Cell]]
    fields: dict[str, Cell]
    delimiter: str
    comma: str
    is_exact: bool
    outside: tuple[int, int] | None
    is_called_list: bool
    notes: tuple[str, ...]

    @property
    def is_set(self) -> bool:
        return self.outside == (0, 0)


def instance_grid(sheet: Sheet, source: type[Source], choices: ReadingChoices) -> Grid:
    _refuse_oversized(sheet.lines)
    _refuse_unclosed(sheet.lines)
    sheet = replace(sheet, lines=[Line(n, commas.ungroup(text)) for n, text in sheet.lines])
    telling = ("size", "likely size", *(("load", "profit") if has_values(source) else ()))
    sheet = _upright(sheet, choices.layout, telling)
    parts = sort_lines(sheet.lines, source)
    check_item_count(min(len(parts.body), 1))
    delimiter, enclosed = (sheet.delimiter, True) if sheet.delimiter else _delimiter(parts)
    meaning, notes = (
        (choices.comma, []) if choices.comma else _comma(parts, delimiter, enclosed, choices)
    )
    if delimiter == "," and meaning != "separator" and not commas.quoted_numbers(parts.body):
        delimiter = " "
    if not choices.layout:
        _doubt_spaced_thousands(parts, delimiter)
    rows = [
        [Cell(line.number, text) for text in _row(line, delimiter, meaning)] for line in parts.body
    ]
    return Grid(
        _header(parts, delimiter, max(map(len, rows)), telling),
        rows,
        parts.plain_fields(meaning),
        delimiter,
        meaning,
        sheet.delimiter is not None,
        _outside(parts.body),
        parts.is_called_list,
        (*sheet.notes, *heading_notes(parts.head), *parts.notes, *notes),
    )


def _outside(body: Sequence[Line]) -> tuple[int, int] | None:
    text = " ".join(line.text for line in body)
    if not (match := _BRACKETED.fullmatch(text)):
        return None
    before, after = words(match[1]), words(match[2])
    is_one_list = len(re.findall(r"[(\[{]", text)) == 1 and all(map(is_number, words(text)))
    return (len(before), len(after)) if is_one_list or not (before or after) else None


def may_run_across(sheet: Sheet, layout: str | None) -> bool:
    """Whether the sheet has few enough lines, and a word to head one of them."""
    is_open = layout in (None, "pairs") and len(sheet.lines) <= _SPARE_LINES
    return is_open and any(re.search(r"[^\W\d]", line.text) for line in sheet.lines)


def _upright(sheet: Sheet, layout: str | None, telling: Sequence[str]) -> Sheet:
    """Transpose a table that runs across, if the option or a `telling` head of a row says so."""
    if not (sheet.lines and (layout == "transposed" or may_run_across(sheet, layout))):
        return sheet
    longest = max(sheet.lines, key=lambda line: len(re.findall("[0-9]+", line.text)))
    for delimiter in [sheet.delimiter] if sheet.delimiter else [delimiter_of(longest.text), " "]:
        rows = cell_rows(sheet.lines, delimiter)
        lengths = [sum(map(bool, row[1:])) for row in rows]
        most = max(lengths)
        # Titles and values such as the target are shorter than the rows of the table.
        block = [k for k, n in enumerate(lengths) if n > 1 and (n == most or _is_data(rows[k]))]
        start, end = (block[0], block[-1] + 1) if block else (0, len(rows))
        if layout == "transposed" or (block and _runs_across(rows[start:end], telling)):
            turned = transposed(sheet, start, end, delimiter)
            # What stood beside the table may be titles and labelled values, but no more items.
            beside = [*sheet.lines[:start], *sheet.lines[end:]]
            stray = [line for line in beside if _is_data(_row(line, delimiter, "separator"))]
            if not stray:
                return turned
            if layout == "transposed":
                raise InputError(
                    f"line {stray[0].number} is shorter than the rows of the table. "
                    "Complete it, or remove it."
                )
    return sheet


def _is_data(cells: list[str]) -> bool:
    filled = [cell for cell in cells if cell]
    numbers = sum(map(is_number, filled))
    return numbers == len(filled) or (numbers > 1 and numbers == len(filled) - 1)


def _runs_across(rows: list[list[str]], telling: Sequence[str]) -> bool:
    heads = [row[0] for row in rows]
    if len(set(heads)) < len(heads) or any(re.search(r"[0-9=]", head) for head in heads):
        return False
    # Rows labelled a, b, c and so on come to h as well.
    is_header = any(means(cell, "item", *telling) for cell in rows[0][1:])
    if is_header or {"g", "h"} <= set(map(str.lower, heads)):
        return False
    if len(rows) == 1 and not all(map(is_number, filter(None, rows[0][1:]))):
        return False
    numeric = [row for row in rows if all(re.match(r"\W?[0-9]", cell) for cell in row[1:3])]
    return any(
        means(row[0], *telling) or (len(rows) > 1 and len(row) > 3 and _numbers_the_items(row))
        for row in numeric
    )


def _numbers_the_items(row: list[str]) -> bool:
    return (not row[0] or means(row[0], "label", "item")) and are_row_numbers(row[1:])


def _refuse_oversized(lines: Sequence[Line]) -> None:
    if len(lines) > MAX_ITEMS + _SPARE_LINES:
        check_item_count(len(lines))
    for line in lines:
        if len(line.text) > 2 * MAX_ITEMS:
            pieces = re.split(r"[\s;]++|,(?![0-9]{3}\b)", line.text, maxsplit=4 * MAX_ITEMS)
            check_item_count(max(1, len(pieces) // 3))


def _refuse_unclosed(lines: Sequence[Line]) -> None:
    """A list that opens with a bracket and never closes it was probably cut short."""
    for left, right in _BRACKETS:
        opened = [line.number for line in lines if left in line.text]
        if sum(line.text.count(left) - line.text.count(right) for line in lines) > 0:
            raise InputError(
                f"line {opened[-1]}: a {left!r} is never closed, so the file may be cut short. "
                f"Restore it, or add {right!r}."
            )


def _delimiter(parts: Parts) -> tuple[str, bool]:
    """What separates the cells, and whether that leaves any other comma inside a number."""
    texts = [line.text for line in parts.body]
    header = parts.head[-1].text.strip() if parts.head else ""
    for delimiter in ";\t|":
        if any(delimiter in text.strip(" ") for text in texts):
            is_padding = delimiter == "\t" and not any("\t" in text.strip() for text in texts)
            if not is_padding:
                return delimiter, delimiter in header or commas.is_only_separator(delimiter, texts)
    if commas.quoted_numbers(parts.body):
        return ",", True
    is_one_column = names_sizes(header) and len(texts) > 1
    return ("," if any("," in text for text in texts) else " "), is_one_column


def _comma(
    parts: Parts, delimiter: str, enclosed: bool, choices: ReadingChoices
) -> tuple[str, list[str]]:
    """What a comma between digits means, and a note if it could have meant something else."""
    meanings, example = _comma_meanings(parts, delimiter, enclosed)
    if len(meanings) == 1:
        return meanings[0], [commas.note(example, meanings[0])] if example else []
    line = next(line.number for line in parts.body if example in line.text)
    pairs = offered(comma="separator", layout="pairs")
    is_open = (
        "separator" in meanings and len(parts.body) > 1 and not (choices.layout or choices.column)
    )
    raise commas.doubt(f"line {line}", example, meanings, *([pairs] if is_open else []))


def _comma_meanings(parts: Parts, delimiter: str, enclosed: bool) -> tuple[list[str], str]:
    texts = [line.text for line in parts.body]
    if delimiter == "," and commas.quoted_numbers(parts.body):
        texts = [cell for line in parts.body for cell in split_cells(line, ",")]
    elif delimiter == "," and not enclosed and _commas_make_a_table(parts):
        return ["separator"], ""
    elif delimiter == "," and not enclosed and _commas_follow_row_numbers(texts):
        return ["separator"], texts[0].strip()
    return commas.meanings(texts, enclosed=enclosed)


def _commas_make_a_table(parts: Parts) -> bool:
    widths = {line.text.count(",") for line in parts.body}
    firsts = [line.text.partition(",")[0].strip() for line in parts.body]
    header = parts.head[-1].text if parts.head else ""
    has_labels = not any(re.search(r"(?<![\w.])[0-9][0-9.]*+$", first) for first in firsts)
    return len(widths) == 1 and (header.count(",") in widths or has_labels)


def _commas_follow_row_numbers(texts: list[str]) -> bool:
    """A few decimals such as 1,5 and 2,5 may count up by chance, but hardly five."""
    firsts = [text.partition(",")[0].strip() for text in texts]
    return len(firsts) >= 5 and are_row_numbers(firsts)


def _row(line: Line, delimiter: str, meaning: str) -> list[str]:
    if delimiter != " ":
        cells = split_cells(line, delimiter)
        return [commas.plain(cell, meaning).removeprefix("'") for cell in cells]
    cells = []
    for word in re.split(r"[\s:=]++", commas.plain(line.text, meaning).strip()):
        # A label of several words is one cell.
        if cells and word[:1].isalpha() and cells[-1][:1].isalpha():
            cells[-1] += f" {word}"
        else:
            cells.append(word.strip('"'))
    return cells


def _header(parts: Parts, delimiter: str, width: int, telling: Sequence[str]) -> list[str] | None:
    """The last line above the numbers, if it names the columns and is not just a title."""
    if not parts.head:
        return None
    line = parts.head[-1]
    heads = split_cells(line, delimiter)
    if delimiter == " " and len(heads) != width:
        heads = line.text.split()
    is_known = any(means(head, "item", "count", *telling) for head in heads)
    is_named = is_known and (len(heads) == width or delimiter != " ")
    if is_named and (len(heads) > 1 or width == 1):
        return heads
    return heads if delimiter != " " and len(heads) == width and all(heads[1:]) else None


def _doubt_spaced_thousands(parts: Parts, delimiter: str) -> None:
    """Where something else separates the numbers, 1 200 is probably one number."""
    if delimiter == " " and not (parts.head and names_sizes(parts.head[-1].text)):
        return
    for line in parts.body:
        for cell in [line.text.strip()] if delimiter == " " else split_cells(line, delimiter):
            if not _SPACED_THOUSANDS.fullmatch(cell):
                continue
            if any(char.isalpha() for char in line.text):
                raise InputError(
                    f"line {line.number}: {quote(cell)} is not one number. Write it without spaces."
                )
            raise Doubt(
                f"line {line.number}: {quote(cell)} could be several numbers, or one, which "
                "is written without spaces.",
                [offered(layout="list"), offered(layout="pairs")],
            )
