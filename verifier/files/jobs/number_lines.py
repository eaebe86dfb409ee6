"""A benchmark file as lines of numbers, each with the words that stand above it."""

import re
from typing import NamedTuple

from reductions.numbers.rationals import is_number
from reductions.support.errors import InputError, PastLimit, counted, quote
from reductions.support.limits import MAX_STEPS

_MOST_NUMBERS = 3 * MAX_STEPS
_COMMENT = re.compile(r"#|//|%")
_GAP = re.compile(r'[\s;|"]++')
_INSTANCE_NAME = re.compile(r"^[^\w\n]*+instance +(\w[\w.-]*+) *+$", re.IGNORECASE | re.MULTILINE)


class Misfit(InputError):
    """Where a file departs from a format. The format that gets furthest is the nearest."""

    def __init__(self, message: str, line: int = 0) -> None:
        super().__init__(f"line {line}: {message}" if line else message)
        self.line = line


class NumberLine(NamedTuple):
    number: int
    cells: list[str]
    caption: str

    @property
    def place(self) -> str:
        return f"line {self.number}"

    @property
    def name(self) -> str:
        """The name of an instance that starts here, if a line above gives one."""
        names: list[str] = _INSTANCE_NAME.findall(self.caption)
        return names[-1] if names else ""


def number_lines(text: str) -> list[NumberLine]:
    if len(text.replace(",", " ").replace(";", " ").split(maxsplit=_MOST_NUMBERS)) > _MOST_NUMBERS:
        raise PastLimit(f"the file passes the limit of {_MOST_NUMBERS:,} numbers. Split it.")
    # OR-Library's files begin with pages of references, in which a line may be mostly numbers.
    named = _INSTANCE_NAME.search(text)
    preface = text.count("\n", 0, named.start()) if named else 0
    lines, caption = [], list[str]()
    for number, line in enumerate(text.replace("\N{MINUS SIGN}", "-").split("\n"), 1):
        cells = _cells(_COMMENT.split(line, maxsplit=1)[0])
        words = [cell for cell in cells if not is_number(cell)]
        if cells and not words:
            lines.append(NumberLine(number, cells, "\n".join(caption)))
            caption = []
        elif number > preface and _is_damaged(cells, words, is_first=not lines):
            raise Misfit(
                f"{quote(words[0])} is not a number, such as 12 or 1.5. Correct it.", number
            )
        elif re.search(r"\w", line):
            caption.append(line.strip())
    return lines


def _cells(line: str) -> list[str]:
    """A comma parts numbers, unless something else does: then it may be a decimal mark."""
    if not re.search(r"[0-9](?: ++| *+[;\t|] *+)[0-9]", line):
        line = line.replace(",", " ")
    return [cell for piece in _GAP.split(line) if (cell := piece.strip(","))]


def _is_damaged(cells: list[str], words: list[str], *, is_first: bool) -> bool:
    numeric = sum(re.fullmatch(r"[0-9][\w.,]?[0-9.,]*+\w?", cell) is not None for cell in cells)
    starts_with_digit = bool(cells) and cells[0][0].isdigit() and not is_first
    return bool(words) and (2 * numeric > len(cells) or (starts_with_digit and len(cells) < 3))


class Cursor:
    """The lines that a format has yet to read."""

    def __init__(self, lines: list[NumberLine]) -> None:
        self.lines, self.position = lines, 0
        self._taken = 0  # How many numbers of the next line were read.

    def next_rows(self, count: int) -> list[NumberLine]:
        return self.lines[self.position : self.position + count]

    def numbers(self, count: int) -> list[tuple[str, str]]:
        """So many numbers with their places, wherever the lines break."""
        found: list[tuple[str, str]] = []
        while len(found) < count:
            if self.position == len(self.lines):
                raise Misfit(
                    f"the file ends after {len(found):,} of an instance's {count:,} numbers. "
                    "Restore it, or correct the count.",
                    self.lines[-1].number,
                )
            line = self.lines[self.position]
            cells = line.cells[self._taken : self._taken + count - len(found)]
            found += [(line.place, cell) for cell in cells]
            self._taken = (self._taken + len(cells)) % len(line.cells)
            self.position += self._taken == 0
        return found

    def rows(self, count: int, width: int | None = None) -> list[NumberLine]:
        rows = self.next_rows(count)
        for row in rows:
            if width not in (None, len(row.cells)):
                found = counted(len(row.cells), "number")
                raise Misfit(f"the row has {found}, not {width}. Correct it.", row.number)
        if len(rows) < count:
            raise Misfit(
                f"the file ends after {len(rows):,} of {counted(count, 'row')}. Restore it, or "
                "correct the count.",
                self.lines[-1].number,
            )
        self.position += count
        return rows

    def sizes(self) -> tuple[int, int, NumberLine]:
        """The counts of jobs and of machines, on one line or on two, and their line."""
        (head,) = self.rows(1)
        if len(head.cells) == 1:
            head = head._replace(cells=head.cells + self.rows(1, 1)[0].cells)
        jobs, machines = (whole(cell, head, least=1) for cell in head.cells[:2])
        if re.fullmatch(r"\D*machines\D*jobs\D*", head.caption.rpartition("\n")[2][:200].lower()):
            jobs, machines = machines, jobs
        return jobs, machines, head


def whole(cell: str, line: NumberLine, least: int = 0) -> int:
    if not (match := re.fullmatch(r"([0-9]{1,9})(?:\.0*+)?", cell)) or int(match[1]) < least:
        raise Misfit(f"{quote(cell)} is no whole number from {least} up. Correct it.", line.number)
    return int(match[1])
