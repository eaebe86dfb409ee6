"""A target and a count that stand before or after an instance's items, without a label."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import accumulate
from typing import TypeVar

from reductions.sources import Source
from reductions.sources.even_split import EvenSplit
from reductions.support.errors import InputError
from verifier.files.grids.sheets import Cell
from verifier.files.items.given import Expected, implies_target
from verifier.files.items.grid import Grid
from verifier.files.items.numbers import Rows, cells_of, number_in, number_or_none
from verifier.files.readings import FRAMES, Reading, Support

# Among fewer items, a number too often matches their count or their total by chance.
_FEWEST_ITEMS = 3
# The longest list whose subsets are tried, to see whether a doubt matters.
_MOST_TRIED = 14


Number = TypeVar("Number", Cell, Fraction)


def split_frame(numbers: list[Number], layout: str) -> tuple[list[Number], dict[str, Number]]:
    """The items, if any are left, and the other numbers by their roles."""
    before, after = FRAMES[layout]
    end = max(0, len(numbers) - len(after))
    frame = numbers[: len(before)] + numbers[end:]
    return numbers[len(before) : end], dict(zip(before + after, frame, strict=False))


def frame_readings(grid: Grid, rows: Rows, expected: Expected) -> Iterator[Reading]:
    """Each frame that the numbers, the lines or the brackets give a reason to suspect."""
    is_said = grid.is_called_list and (grid.header or len(rows) == 1)
    if is_said and expected.target is None:
        return
    cells = cells_of(rows)
    known = {
        text: number_or_none(cell) for text, cell in {cell.text: cell for cell in cells}.items()
    }
    numbers = [number for cell in cells if (number := known[cell.text])]
    if len(numbers) < len(cells):
        return
    for layout, (before, after) in FRAMES.items():
        items, stated = split_frame(numbers, layout)
        if len(items) < 2 or stated.get("count", len(items)) != len(items):
            continue
        # A head such as "sizes" is overruled only by a count and --target together.
        if is_said and ("count" not in stated or stated.get("target") != expected.target):
            continue
        is_bracketed = grid.outside == (len(before), len(after))
        is_apart = is_bracketed or _is_set_apart(rows, len(before), len(after))
        # A long list is wrapped, so a short last line says less than a short first one.
        is_evident = is_bracketed or (is_apart and bool(before))
        if "target" not in stated:
            support = _count_support(items, expected, is_evident)
        elif issubclass(expected.source, EvenSplit):
            support = _implied_support(items, stated, expected.source, is_evident)
        elif "target" in grid.fields:
            is_repeated = "count" in stated and stated["target"] == number_or_none(
                grid.fields["target"]
            )
            support = Support.POSSIBLE if is_repeated else None
        elif is_evident and ("count" in stated or (is_bracketed and expected.target)):
            support = Support.CONFIRMED
        else:
            support = _free_support(items, stated, expected.target, is_apart)
        if support:
            yield Reading({"layout": layout}, support)


def is_immaterial(layout: str, grid: Grid, rows: Rows, expected: Expected) -> bool:
    """Whether a lone number that only happens to fit a frame leaves the answer as it is."""
    before, after = FRAMES[layout]
    cells = cells_of(rows)
    is_apart = grid.outside or _is_set_apart(rows, len(before), len(after))
    if (
        is_apart
        or len(before + after) > 1
        or len(cells) > _MOST_TRIED
        or implies_target(expected.source)
    ):
        return False
    target = number_or_none(grid.fields["target"]) if "target" in grid.fields else expected.target
    numbers = list(map(number_in, cells))
    items, stated = split_frame(numbers, layout)
    stands_out = "target" in stated and max(items) < max(numbers) and numbers != sorted(numbers)
    if not target or stands_out:
        return False
    return _reaches(items, target, expected.source) == _reaches(numbers, target, expected.source)


def _reaches(items: list[Fraction], target: Fraction, source: type[Source]) -> bool:
    totals: set[Fraction] = set()
    for item in items:
        totals |= {item, *(source.combine(total, item) for total in totals if total <= target)}
    return target in totals


def _is_set_apart(rows: Rows, before: int, after: int) -> bool:
    """Whether the frame has lines of its own, which are shorter than the items' first."""
    starts = [0, *accumulate(map(len, rows))]
    if before not in starts or starts[-1] - after not in starts:
        return False
    first, end = starts.index(before), starts.index(starts[-1] - after)
    return all(len(row) < len(rows[first]) for row in [*rows[:first], *rows[end:]])


def _count_support(items: list[Fraction], expected: Expected, is_apart: bool) -> Support | None:
    """For a first number that counts the rest."""
    if is_apart:
        return Support.CONFIRMED
    if len(items) < _FEWEST_ITEMS:
        return None
    if not issubclass(expected.source, EvenSplit):
        return Support.POSSIBLE
    # A typed list such as 3 4 5 6 is just that, but a far smaller first number is suspect.
    group = expected.source.items_per_m
    median = sorted(items)[(len(items) - 1) // 2]
    is_suspect = len(items) % group == 0 if group > 1 else 2 * len(items) <= median
    return Support.PLAUSIBLE if is_suspect else None


def _implied_support(
    items: list[Fraction], stated: dict[str, Fraction], source: type[EvenSplit], is_apart: bool
) -> Support | None:
    """The items' total tests the target."""
    try:
        source.implied_target(items, stated["target"])
    except InputError:
        return None
    if is_apart and "count" in stated:
        return Support.CONFIRMED
    is_suspect = len(items) > _FEWEST_ITEMS and stated["target"] > max(items)
    return Support.PLAUSIBLE if is_apart or is_suspect or "count" in stated else None


def _free_support(
    items: list[Fraction], stated: dict[str, Fraction], given: Fraction | None, is_apart: bool
) -> Support | None:
    """Any number could be a free target, so a count, the lines or --target has to point at one."""
    is_suspect = is_apart or "count" in stated
    if given is None or given == stated["target"]:
        return Support.POSSIBLE if is_suspect or given else None
    # This reading fails for its other target, which the question then says.
    return Support.CONFIRMED if is_suspect and stated["target"] > max(items) else None
