"""Lines of a text or CSV file, and their cells."""

import csv
import re
from collections.abc import Sequence
from typing import NamedTuple

from reductions.errors import InputError, counted, quote
from reductions.rationals import is_number

_COMMENT = re.compile(r'("[^"]*+")|(?:#|//).*')
_SPREADSHEET_ERROR = re.compile(r"#(?:N/A|DIV/0!|VALUE!|REF!|NAME\?|NUM!|NULL!)")
_FILLER = re.compile(r"""[\s,;"'(){}\[\]|]*+|[\s|:+]*+[-=]{2}[-=\s|:+]*+""")
_DECLARED_DELIMITER = re.compile(r'"?sep=(.)"?\s*', re.IGNORECASE)
_NUMBER_SIGN_HEAD = re.compile(r"#[,;\t]\D++")
_NUMBERED_ROW = re.compile(r"^#\w++[,;\t].*+", re.MULTILINE)
_SUMMARY = re.compile(r"(grand |sub)?total|sum|summe|somme|suma|gesamt|average|mean|avg")
_WORD_GAP = re.compile(r"""[\s,;:=|"'(){}\[\]]++""")


class Line(NamedTuple):
    number: int
    text: str


def content_lines(text: str, *, trailing_comments: bool = True) -> list[Line]:
    """The lines that hold anything, without their comments."""
    lines: list[Line] = []
    for number, line in enumerate(text.split("\n"), 1):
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
        if not _FILLER.fullmatch(line) and not _DECLARED_DELIMITER.fullmatch(line):
            lines.append(Line(number, line.replace("\N{MINUS SIGN}", "-")))
    return lines


def comment_notes(text: str) -> list[str]:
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
    return _SUMMARY.fullmatch(label.strip(" :").lower()) is not None


def has_number(text: str) -> bool:
    return any(map(is_number, words(text)))


def split_cells(line: Line, delimiter: str) -> list[str]:
    if '"' not in line.text:
        return [cell.strip() for cell in line.text.split(delimiter)]
    try:
        row = next(csv.reader([line.text], delimiter=delimiter, skipinitialspace=True))
    except csv.Error as error:
        raise InputError(f"line {line.number}: {error}. Shorten the cell.") from None
    return [cell.strip() for cell in row]
