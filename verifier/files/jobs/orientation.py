"""Whether a table has its jobs in rows or in columns.

Jobs may be named A, P or M1, as heads are. So each side of the table is ranked by how much its
words look like heads, and a close call is a question.
"""

import re
from collections.abc import Set
from enum import IntEnum
from itertools import takewhile
from typing import NamedTuple

from reductions.numbers.rationals import is_number
from verifier.files.grids.sheets import (
    Sheet,
    are_row_numbers,
    cell_rows,
    delimiter_of,
    is_summary,
    without_quoted,
    words,
)
from verifier.files.jobs.keys import head_key, is_machine_time, is_time, is_value
from verifier.files.jobs.relations import RELATIONS
from verifier.files.readings import JOBS_IN_COLUMNS, JOBS_IN_ROWS, Doubt, Reading, Support

MOST_TITLES = 100
_SAYS_SIDES = re.compile(r"jobs? *+[/\\] *+machines?", re.IGNORECASE)
_JOB_NAME = re.compile(r"(?:j|job|t|task)[\W_]?[0-9]++", re.IGNORECASE)


class Rank(IntEnum):
    UNLIKELY = -1
    ALPHABET = 0  # A, B, C
    NUMBERED = 1  # P1, P2, or 1, 2
    CAPITALS = 2  # P, D
    SYMBOLS = 3  # p, d, or p1, p2
    WORDS = 4  # time, p_j, M1


class Orientation(NamedTuple):
    """`start` is the table's first line. `counts_machines`: each of its heads is a machine."""

    start: int
    is_across: bool = False
    counts_machines: bool = False
    rank: Rank = Rank.UNLIKELY
    is_sure: bool = True
    note: str = ""


def orientation_of(sheet: Sheet, chosen: str | None, needed: Set[str]) -> Orientation | None:
    """None if the sheet has no heads. `needed` has the keys that the options call for."""
    if not any(re.search(r"[^\W\d]|^[,;\t]", line.text) for line in sheet.lines[:MOST_TITLES]):
        return None
    across = _across(sheet)
    upright = _upright(sheet, across)
    has_named_machines = upright is not None and names_machines(sheet, upright.start)
    if chosen == JOBS_IN_ROWS and upright and has_named_machines:
        return upright._replace(counts_machines=True)
    if chosen:
        return upright if chosen == JOBS_IN_ROWS else across
    if across is None or across.rank is Rank.UNLIKELY:
        if upright and upright.counts_machines and upright.rank is Rank.UNLIKELY:
            return upright._replace(counts_machines=False)
        if upright is None or upright.is_sure:
            return upright
        raise _doubt((JOBS_IN_ROWS, Support.POSSIBLE))
    if _are_parameters(_first_heads(sheet, across), across, upright, needed):
        return across._replace(note="The first column was read as the heads, the others as jobs.")
    if upright is None or upright.rank is Rank.UNLIKELY:
        if across.is_sure:
            return across
        if has_named_machines and across.rank < Rank.CAPITALS:
            return upright
        support = Support.POSSIBLE if has_named_machines else Support.CONFIRMED
        rows = [(JOBS_IN_ROWS, support)] if upright and not upright.counts_machines else []
        raise _doubt(*rows, (JOBS_IN_COLUMNS, Support.POSSIBLE))
    rank = across.rank
    if upright.rank is Rank.WORDS and head_key(sheet.cells(sheet.lines[upright.start])[0]) == "on":
        return upright
    if _first_heads(sheet, across) in (["a"], ["a", "b"]) and upright.rank is not Rank.NUMBERED:
        rank = Rank.ALPHABET
    # Most tables are upright, so the other side has to be well ahead.
    if across.is_sure and rank - upright.rank > 1:
        raise _doubt((JOBS_IN_COLUMNS, Support.CONFIRMED), (JOBS_IN_ROWS, Support.POSSIBLE))
    support = Support.CONFIRMED if upright.rank > rank else Support.PLAUSIBLE
    raise _doubt(
        (JOBS_IN_ROWS, support if upright.is_sure else Support.POSSIBLE),
        (JOBS_IN_COLUMNS, Support.POSSIBLE),
    )


def _are_parameters(
    heads: list[str], across: Orientation, upright: Orientation | None, needed: Set[str]
) -> bool:
    """Whether capitals such as P and D in the first column are plainly heads, and not jobs."""
    keys = [head_key(head) for head in heads]
    if across.counts_machines or across.rank > Rank.CAPITALS or not all(keys):
        return False
    is_numbered = upright is not None and upright.counts_machines and not upright.is_sure
    if upright and upright.rank is not Rank.UNLIKELY and not is_numbered:
        return False
    # Jobs that are lettered from P go on with Q, which is no head.
    return (bool(needed) and needed <= {*keys}) or (heads[0] == "P" and is_numbered)


def names_machines(sheet: Sheet, start: int) -> bool:
    """Whether a line may be a corner and the names of machines, such as Lathe and Mill."""
    corner, *heads = sheet.cells(sheet.lines[start]) or [""]
    heads = list(filter(None, heads))
    is_known = any(head_key(head) or is_value(head) or is_summary(head) for head in heads)
    return len(heads) > 1 and not is_known and head_key(corner) in ("", "name")


def _doubt(*readings: tuple[str, Support]) -> Doubt:
    return Doubt(
        "both the first row and the first column could name the jobs.",
        [Reading({"format": name}, support) for name, support in readings],
    )


def gives_times(head: str) -> bool:
    return is_time(key := head_key(head)) or is_machine_time(key)


def last_delimiter(sheet: Sheet) -> str:
    """That of the rows, as titles stand above them. A cell may list jobs with semicolons."""
    if (own := sheet.delimiter_in(sheet.lines[-1])) != ";":
        return own
    texts = [without_quoted(line.text) for line in reversed(sheet.lines[-MOST_TITLES:])]

    def equal_rows(mark: str) -> int:
        counts = [text.count(mark) for text in texts]
        return len([*takewhile(lambda count: count == counts[0] > 0, counts)])

    return max(";\t|,", key=equal_rows)


def _first_heads(sheet: Sheet, across: Orientation) -> list[str]:
    return _heads([row[0] for row in cell_rows(sheet.lines, last_delimiter(sheet))[across.start :]])


def _heads(cells: list[str]) -> list[str]:
    return [cell for cell in cells if cell and head_key(cell) != "name"]


def _rank(heads: list[str]) -> Rank:
    if not any(map(gives_times, heads)):
        return Rank.UNLIKELY
    if _are_lettered([head.upper() for head in heads]) and (heads[0] == "A" or len(heads) > 2):
        return Rank.ALPHABET
    forms = {"P[0-9]+": Rank.NUMBERED, "[A-Z]": Rank.CAPITALS, "[a-z]|p[0-9]+": Rank.SYMBOLS}
    return max(
        next((rank for form, rank in forms.items() if re.fullmatch(form, head)), Rank.WORDS)
        for head in heads
        if head_key(head)
    )


def _are_lettered(names: list[str]) -> bool:
    return len(names) > 1 and all(name == chr(code) for code, name in enumerate(names, ord("A")))


def _are_counting(cells: list[str]) -> bool:
    return len(cells) > 1 and (are_row_numbers(cells) or (len(cells) > 2 and _are_lettered(cells)))


def _counted_machines(start: int, corner: str, names: list[str], *, is_across: bool) -> Orientation:
    """Heads that only count may be machines, or the jobs themselves."""
    sides = re.findall("job|machine", corner.lower())
    is_said = sides == (["machine", "job"] if is_across else ["job", "machine"])
    if is_said or all(map(_JOB_NAME.fullmatch, names)):
        return Orientation(start, is_across, True, Rank.WORDS)
    has_heads = any(head_key(name) and not re.fullmatch("[A-Z]", name) for name in names)
    is_unlikely = has_heads or len(sides) == 2 or (is_across and not _are_counting(names))
    return Orientation(
        start, is_across, True, Rank.UNLIKELY if is_unlikely else Rank.NUMBERED, False
    )


def _upright(sheet: Sheet, across: Orientation | None) -> Orientation | None:
    start = _header_position(sheet)
    cells = [] if start is None else list(filter(None, sheet.cells(sheet.lines[start])))
    is_row = len(cells) > 1 and all(map(is_value, cells[1:]))
    is_title = False
    if across and start is not None and start < across.start:
        above, top = cell_rows(
            [sheet.lines[start], sheet.lines[across.start]], last_delimiter(sheet)
        )
        is_title = len(above) != len(top) or sum(map(bool, above)) < 2
    # In the corner, "machine" may stand above the heads M1 and M2.
    heads = cells[1:] if cells[1:] and head_key(cells[0]) == "on" else cells
    rank = Rank.UNLIKELY if is_row or is_title else _rank(_heads(heads))
    if rank <= Rank.ALPHABET and sheet.lines:
        rows = cell_rows(sheet.lines[:MOST_TITLES], last_delimiter(sheet))
        for position, (corner, *heads) in enumerate(rows[:-1]):
            filled = list(filter(None, heads))
            if filled and (is_value(corner) or gives_times(corner) or _JOB_NAME.fullmatch(corner)):
                break
            if _are_counting(filled) or (len(filled) > 1 and _SAYS_SIDES.fullmatch(corner)):
                names = [row[0] for row in rows[position + 1 :]]
                return _counted_machines(position, corner, names, is_across=False)
            # Below a row of values, 1, 2, 3 are values too.
            if len(filled) > 1 and all(map(is_value, filled)):
                break
    return None if start is None else Orientation(start, rank=rank)


def _header_position(sheet: Sheet) -> int | None:
    """The first line that is mostly heads. Titles may stand above it, but no jobs."""
    fallback = None
    for position, line in enumerate(sheet.lines[:MOST_TITLES]):
        names = words(line.text)
        if 2 * sum(name[0].isdigit() for name in names) > len(names):
            break
        cells = list(filter(None, sheet.cells(line)))
        if cells[2:] and gives_times(cells[0]) and all(map(is_value, cells[1:])):
            break
        keys = [head_key(cell) for cell in cells]
        has_times = any(map(is_time, keys)) or sum(map(is_machine_time, keys)) > 1
        if has_times and (len(keys) > 1 or len(names) < 4) and _is_header(sheet, position, cells):
            return position
        if fallback is None and 2 * sum(map(bool, keys)) > len(keys):
            fallback = position
    if fallback is not None or not sheet.lines:
        return fallback
    has_words = not any(word[0].isdigit() for word in words(sheet.lines[0].text))
    corner, *heads = sheet.cells(sheet.lines[0]) or [""]
    return (
        0 if has_words or (head_key(corner) == "name" and not any(map(is_value, heads))) else None
    )


def _is_header(sheet: Sheet, position: int, cells: list[str]) -> bool:
    """A title may have the word "a" or "time" in it too, but it has no values below it."""
    below = [cell for line in sheet.lines[position + 1 :][:1] for cell in sheet.cells(line)]
    is_sentence = sheet.delimiter is None and delimiter_of(sheet.lines[position].text) == " "
    heads = [cell for cell in cells if head_key(cell) or cell.lower() in RELATIONS]
    if is_sentence and 2 * len(heads) <= len(cells) and len(cells) != len(below):
        return False
    return not any(map(gives_times, below)) or any(map(is_value, below))


def _across(sheet: Sheet) -> Orientation | None:
    """A table that has its heads in the first column, if there may be one."""
    if not 0 < len(sheet.lines) <= MOST_TITLES:
        return None
    rows = cell_rows(sheet.lines, last_delimiter(sheet))
    has_times = [gives_times(row[0]) and any(map(is_value, row[1:])) for row in rows]
    first = next((k for k, row in enumerate(rows) if k and row[0] in ("0", "1", "A")), 0)
    corner, *names = rows[first - 1]
    if (
        first
        and any(names)
        and not is_value(corner)
        and _are_counting([r[0] for r in rows[first:]])
    ):
        return _counted_machines(first - 1, corner, list(filter(None, names)), is_across=True)
    if not any(has_times):
        return None
    start = has_times.index(True)
    # Above bare numbers, "A 10 x 10 instance" is a caption.
    if any(len(row) > 1 and all(map(is_number, row)) for row in rows[start:]):
        return None
    jobs = sum(map(bool, rows[start][1:]))
    while start and _belongs(
        rows[start - 1], jobs, is_top=head_key(rows[start][0] or "name") == "name"
    ):
        start -= 1
    rank = _rank(_heads([row[0] for row in rows[start:]]))
    # Under Cutting and Sewing, A and D are jobs. Under J1 and J2, they are heads.
    names = list(filter(None, rows[start][1:]))
    is_sure = rank >= Rank.SYMBOLS or all(is_value(n) or _JOB_NAME.fullmatch(n) for n in names)
    return Orientation(start, True, rank=rank, is_sure=is_sure)


def _belongs(row: list[str], jobs: int, *, is_top: bool) -> bool:
    """Whether a row above the processing times belongs to the table, and is no title."""
    filled = [cell for cell in row[1:] if cell]
    if filled and (all(map(is_value, filled)) and (len(filled) > 1 or head_key(row[0]))):
        return True
    return len(filled) == jobs and not is_top
