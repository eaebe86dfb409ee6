"""The numbers in the cells of an instance, and what a reading makes of them."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from reductions.numbers.rationals import brief, is_number
from reductions.sources.source import Source, check_item_count, positive_number
from reductions.support.errors import InputError, quote
from reductions.support.limits import MAX_DIGITS, MAX_ITEMS
from verifier.files.grids.sheets import Cell
from verifier.files.items.given import TARGET_DIGITS, Instance, check_count, implies_target
from verifier.files.items.grid import Grid

_LIST_GAP = re.compile(r"""[\s,;|"(){}\[\]]++""")

# The numbers on each line.
Rows = list[list[Cell]]


@dataclass(frozen=True)
class Found:
    """What one reading finds. `stated` has the other numbers, such as the target, by role."""

    items: tuple[Fraction, ...]
    stated: Sequence[tuple[str, Cell]] = ()
    notes: Sequence[str] = ()
    values: tuple[Fraction, ...] | None = None

    def below(self, stated: Iterable[tuple[str, Cell]], notes: Iterable[str]) -> "Found":
        """With what stood around these items."""
        return replace(self, stated=[*stated, *self.stated], notes=[*notes, *self.notes])

    def instance(self, source: type[Source]) -> Instance:
        """Refuses a reading that contradicts anything else that the file says."""
        check_item_count(len(self.items))
        numbers: dict[str, Fraction] = {}
        for role, cell in self.stated:
            number = number_in(cell, TARGET_DIGITS)
            if numbers.setdefault(role, number) != number:
                low, high = sorted((numbers[role], number))
                raise InputError(f"the {role}s {brief(low)} and {brief(high)} differ. Keep one.")
        for key in ("m", "n"):
            if key in numbers:
                check_count(key, numbers[key], source, len(self.items))
        if "total" in numbers and numbers["total"] != sum(self.items):
            hint = "" if implies_target(source) else " If it is the target, call it that."
            raise InputError(
                f"the total is given as {brief(numbers['total'])}, but the items add up to "
                f"{brief(sum(self.items))}. Correct the total, or remove it.{hint}"
            )
        target, goal = numbers.get("target"), numbers.get("goal")
        return Instance(self.items, target, values=self.values, goal=goal)


def miscount(place: str, announced: str, found: str) -> InputError:
    return InputError(
        f"{place} announces {announced}, but the file has {found}. "
        "Restore the file, or correct that number."
    )


def cells_of(rows: Rows) -> list[Cell]:
    return [cell for row in rows for cell in row]


def repeated(sizes: list[Cell], counts: list[Cell], noun: str = "size") -> tuple[Fraction, ...]:
    times = list(map(_count, counts))
    if sum(times) > MAX_ITEMS:
        raise InputError(
            f"the counts add up to {brief(sum(times))}, which is more than {MAX_ITEMS:,} items, "
            "the limit. Use fewer."
        )
    return tuple(
        n for size, k in zip(sizes, times, strict=True) for n in [number_in(size, noun=noun)] * k
    )


def _count(cell: Cell) -> int:
    if re.fullmatch(r"0(\.0*+)?", cell.text):
        return 0
    if not is_number(cell.text) or (count := number_in(cell)).denominator != 1:
        raise InputError(
            f"line {cell.line}: the count is {quote(cell.text)}. Give a whole number from 0 up."
        )
    return count.numerator


def number_rows(grid: Grid) -> Rows:
    """Every number, line by line, whatever separates them."""
    if grid.delimiter in ",;" or grid.is_exact:
        _refuse_holes(grid.rows)
    rows = [[piece for cell in row for piece in _pieces(cell, grid)] for row in grid.rows]
    check_item_count(min(sum(map(len, rows)), 1))
    check_item_count(max(1, sum(map(len, rows)) // 2 - 1))
    return [row for row in rows if row]


def _refuse_holes(rows: list[list[Cell]]) -> None:
    """An empty cell between two numbers has lost its value, unless its whole column is empty."""
    used = {index for row in rows for index, cell in enumerate(row) if cell.text}
    for row in rows:
        filled = [index for index, cell in enumerate(row) if cell.text] or [0]
        for index in range(filled[0], filled[-1]):
            if not row[index].text and (index in used or len(rows) == 1):
                raise InputError(
                    f"line {row[0].line}: cell {index + 1} is empty. Fill or remove it."
                )


def _pieces(cell: Cell, grid: Grid) -> list[Cell]:
    if is_number(cell.text) or (grid.is_exact and cell.text):
        return [cell]
    return [Cell(cell.line, piece) for piece in _LIST_GAP.split(cell.text) if piece]


def number_in(cell: Cell, max_digits: int = MAX_DIGITS, noun: str = "size") -> Fraction:
    try:
        if not cell.text:
            raise InputError(f"the {noun} is missing. Fill it in, or remove the row.")
        if re.match(r"0[0-9]{2}$", cell.text):
            raise InputError(
                f"{quote(cell.text)} looks like the end of a longer number. "
                "Write numbers without thousands marks or leading zeros."
            )
        return positive_number(cell.text, max_digits)
    except InputError as error:
        raise InputError(f"line {cell.line}: {error}") from None


def number_or_none(cell: Cell) -> Fraction | None:
    try:
        return number_in(cell, TARGET_DIGITS)
    except InputError:
        return None
