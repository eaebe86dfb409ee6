"""A text or a workbook as sheets, a sheet as lines, and a line as cells."""

import csv
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise, zip_longest
from typing import NamedTuple

from reductions.numbers.rationals import is_number
from reductions.support.errors import InputError, counted, quote
from verifier.files.grids.heads import spaced_heads
from verifier.files.grids.workbook import Worksheet, is_workbook, worksheets
from verifier.files.readings import ReadingChoices, position_of
from verifier.files.text import FilePath, Text, decode, read_bytes

_COMMENT = re.compile(r'("[^"]*+")|(?:#|//).*')
_SPREADSHEET_ERROR = re.compile(r"#(?:N/A|DIV/0!|VALUE!|REF!|NAME\?|NUM!|NULL!)")
_FILLER = re.compile(r"""[\s,;"'(){}\[\]|]*+|[\s|:+]*+[-=]{2}[-=\s|:+]*+""")
_DECLARED_DELIMITER = re.compile(r'"?sep=(.)"?\s*', re.IGNORECASE)
_NUMBER_SIGN_HEAD = re.compile(r"#[,;\t]\D++")
_NUMBERED_ROW = re.compile(r"^#\w++[,;\t].*+", re.MULTILINE)
_QUOTED_CELL = re.compile(r'(?<![^,;\t\n]) ?"(?:[^"]|"")*+"(?= *+(?:[,;\t\n]|$))')
_SUMMARY = re.compile(
    r"(grand |sub|sub-|column |row )?(totals?|sums?)( [^\W\d]++){0,3}|summe|somme|suma|soma|somma|"
    r"totale|totaal|gesamt(summe)?|insgesamt|razem|итого|всего|合计|总计|合計|overall|"
    r"[\N{GREEK SMALL LETTER SIGMA}\N{N-ARY SUMMATION}]|average|mean|avg"
)
_NEEDS_QUOTES = re.compile(r'["#;\t]|//')
_WORD_GAP = re.compile(r"""[\s,;:=|"'(){}\[\]]++""")


# A line's number or, in a transposed table, text such as "1 to 3, column 2".
Position = int | str


class Line(NamedTuple):
    number: Position
    text: str


class Cell(NamedTuple):
    line: Position
    text: str


@dataclass(frozen=True)
class Sheet:
    """The lines that hold anything, and what splits them into cells, if that is known."""

    lines: Sequence[Line]
    delimiter: str | None = None
    notes: tuple[str, ...] = ()

    def delimiter_in(self, line: Line) -> str:
        return self.delimiter or delimiter_of(line.text)

    def cells(self, line: Line) -> list[str]:
        return split_cells(line, self.delimiter_in(line))


class Page(NamedTuple):
    """A text file, or a worksheet written as text with tabs between its cells."""

    text: Text
    name: str = ""
    delimiter: str | None = None

    @property
    def place(self) -> str:
        return self.name and f"sheet {quote(self.name)}"

    def sheet(self, *, trailing_comments: bool = True) -> Sheet:
        lines = _content_lines(self.text.content, trailing_comments)
        return Sheet(lines, self.delimiter, tuple(_comment_notes(self.text.content)))


def read_pages(path: FilePath, choices: ReadingChoices) -> list[Page]:
    """The text of a file, or the chosen worksheet, or else each visible one that holds anything."""
    data = read_bytes(path)
    if not is_workbook(data):
        return [Page(decode(data, choices.encoding))]
    filled = [each for each in worksheets(data) if each.fault or any(map(any, each.rows))]
    if filled and choices.sheet is not None:
        return [_page(filled[position_of([each.name for each in filled], choices.sheet, "sheet")])]
    if all(each.is_hidden for each in filled):
        raise InputError("the visible sheets of the workbook are empty. Fill one in.")
    return [_page(each) for each in filled if not each.is_hidden]


def _page(worksheet: Worksheet) -> Page:
    if worksheet.fault:
        raise InputError(f"sheet {quote(worksheet.name)}, {worksheet.fault}")
    used = sorted({k for row in worksheet.rows for k, cell in enumerate(row) if cell})
    rows = ([row[k] if k < len(row) else "" for k in used] if row else [] for row in worksheet.rows)
    return Page(Text("\n".join(_joined(row, "\t") for row in rows)), worksheet.name, "\t")


def _joined(cells: Sequence[str], delimiter: str) -> str:
    return delimiter.join(
        '"{}"'.format(cell.replace('"', '""')) if _NEEDS_QUOTES.search(cell) else cell
        for cell in cells
    )


def transposed(sheet: Sheet, start: int, end: int, delimiter: str) -> Sheet:
    """The sheet with a block of its lines turned into columns."""
    block = sheet.lines[start:end]
    columns = zip_longest(*(split_cells(line, delimiter) for line in block), fillvalue="")
    # A semicolon hints at what commas and points mean, so it stays.
    mark = ";" if delimiter == ";" else "\t"
    span = " to ".join(dict.fromkeys(str(line.number) for line in (block[0], block[-1])))
    turned = [
        Line(f"{span}, column {number}", _joined(cells, mark))
        for number, cells in enumerate(columns, 1)
        if any(cells)
    ]
    return replace(
        sheet,
        lines=[*sheet.lines[:start], *turned, *sheet.lines[end:]],
        delimiter=mark,
        notes=(*sheet.notes, "The table runs across, so each of its rows was read as a column."),
    )


def cell_rows(lines: Sequence[Line], delimiter: str) -> list[list[str]]:
    """The cells of each line, without the empty margin to the left of the table."""
    rows = [split_cells(line, delimiter) for line in lines]
    indents = [next((k for k, cell in enumerate(row) if cell), 0) for row in rows]
    wide = [k for k, row in zip(indents, rows, strict=True) if sum(map(bool, row)) > 1]
    margin = min(wide, default=0)
    return [row[min(margin, indent) :] for indent, row in zip(indents, rows, strict=True)]


def delimiter_of(text: str) -> str:
    """A mark in quotes counts only if nothing else parts the line."""
    bare = without_quoted(text)
    marks = (text if bare.strip() == "_" else bare).strip(" ")
    return next((mark for mark in ";\t|," if mark in marks), " ")


def without_quoted(text: str) -> str:
    """With _ for each cell that stands in quotes."""
    return re.sub(r'(?<![^\s,;|])"(?:[^"]|"")*+"(?![^\s,;|])', "_", text) if '"' in text else text


def refuse_blank_cell(ruler: Line, heads: list[str], line: Line, cells: list[str]) -> None:
    """Where spaces line up the cells under their heads, a blank would shift those behind it."""
    spans = _spans(line, cells) if len(cells) < len(heads) else []
    gaps = zip(pairwise(spans), _spans(ruler, heads)[1:], heads[1:], strict=False)
    for ((_, gap_start), (gap_end, _)), (start, end), head in gaps:
        if gap_start < start and end < gap_end:
            raise InputError(
                f"line {line.number}: the row seems to be blank under {quote(head)}, which spaces "
                "cannot say for sure. Part the cells with commas or tabs."
            )


def _spans(line: Line, cells: list[str]) -> list[tuple[int, int]]:
    spans, end = [], 0
    for cell in cells:
        starts = []
        for word in cell.split() or ['"']:
            starts.append(line.text.find(word, end))
            end = starts[-1] + len(word)
        spans.append((starts[0], end))
    return spans


def records(text: str) -> Iterator[Line]:
    """The numbered lines. One that breaks inside a quoted cell runs on, as in CSV."""
    number = 1
    for record in _QUOTED_CELL.sub(lambda cell: cell[0].replace("\n", "\0"), text).split("\n"):
        yield Line(number, record.replace("\0", " "))
        number += 1 + record.count("\0")


def holds_anything(line: str) -> bool:
    """Unlike an empty row, a rule between rows, or Excel's line "sep=;"."""
    return not (_FILLER.fullmatch(line) or _DECLARED_DELIMITER.fullmatch(line))


def _content_lines(text: str, trailing_comments: bool) -> list[Line]:
    """The lines that hold anything, without their comments."""
    lines: list[Line] = []
    for number, line in records(text):
        if not lines and _NUMBER_SIGN_HEAD.fullmatch(line):
            line = f"no{line[1:]}"
        if "#" in line or "//" in line:
            if failure := _SPREADSHEET_ERROR.search(line):
                raise InputError(
                    f"line {number}: {quote(failure[0])} is a spreadsheet's error, not a number. "
                    "Correct that cell."
                )
            if trailing_comments or line.lstrip().startswith(("#", "//")):
                line = _COMMENT.sub(lambda match: match[1] or "", line)
        if holds_anything(line):
            lines.append(Line(number, line.replace("\N{MINUS SIGN}", "-")))
    return lines


def _comment_notes(text: str) -> list[str]:
    """A row whose label starts with # is a comment, which its writer may not have meant."""
    rows = [row for row in _NUMBERED_ROW.findall(text) if has_number(row)]
    if not rows:
        return []
    return [
        f"{counted(len(rows), 'line')} like {quote(rows[0])} went unread, as # starts a comment. "
        "To keep such a row, put its label in double quotes."
    ]


def heading_notes(lines: Sequence[Line]) -> list[str]:
    return [f"Line {n}, {quote(text.strip())}, was taken as a heading." for n, text in lines[:5]]


def words(text: str) -> list[str]:
    """The text split at every separator and bracket."""
    return [word for word in _WORD_GAP.split(text) if word]


def is_summary(label: str) -> bool:
    """Whether a row with this label is a spreadsheet's footer."""
    return _SUMMARY.fullmatch(label.partition("(")[0].strip(" :.*").lower()) is not None


def has_number(text: str) -> bool:
    return any(map(is_number, words(text)))


def are_row_numbers(texts: Sequence[str]) -> bool:
    return any(
        all(text.rstrip(".)") == str(k) for k, text in enumerate(texts, start)) for start in (0, 1)
    )


def split_cells(line: Line, delimiter: str) -> list[str]:
    if delimiter == " ":
        return spaced_heads(line.text)
    if '"' not in line.text:
        return [cell.strip() for cell in line.text.split(delimiter)]
    try:
        row = next(csv.reader([line.text], delimiter=delimiter, skipinitialspace=True))
    except csv.Error as error:
        raise InputError(f"line {line.number}: {error}. Shorten the cell.") from None
    return [cell.strip() for cell in row]
