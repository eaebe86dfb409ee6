"""Which readings the shape of bare numbers leaves open, and how far it supports each."""

from collections.abc import Iterator
from contextlib import suppress

from reductions.sources import Source
from reductions.support.errors import InputError
from verifier.files.grids.sheets import Cell, are_row_numbers
from verifier.files.items.frames import frame_readings, is_immaterial
from verifier.files.items.given import Expected, implies_target
from verifier.files.items.grid import Grid
from verifier.files.items.numbers import Rows, cells_of, number_in, number_or_none, repeated
from verifier.files.readings import MOST_LISTED, Reading, ReadingChoices, Support, offered

_MOST_LEADING_LINES = 3


def open_readings(
    grid: Grid, rows: Rows, expected: Expected, choices: ReadingChoices
) -> list[Reading]:
    """The readings to try. There are none if the numbers can only be a list."""
    shaped = _shaped_readings(grid, rows, expected.source, choices)
    known = [each.options for each in shaped]
    framed = [each for each in frame_readings(grid, rows, expected) if each.options not in known]
    if not framed:
        return shaped
    plain = {"layout": "list"}
    layouts = [each.options["layout"] for each in framed]
    if not shaped and all(is_immaterial(layout, grid, rows, expected) for layout in layouts):
        note = f"Every number was read as an item. --layout {layouts[0]} has the same answer."
        return [Reading(plain, note=note)]
    # A frame that fits leaves the plain list as a reading to ask about.
    readings = [*(each for each in shaped if each.options != plain), *framed, offered(**plain)]
    return sorted(readings, key=lambda each: each.support is not Support.CONFIRMED)


def _shaped_readings(
    grid: Grid, rows: Rows, source: type[Source], choices: ReadingChoices
) -> list[Reading]:
    if len(rows) == 1 or (grid.is_called_list and grid.header):
        return []
    widths = [len(row) for row in rows]
    lead = _leading_lines(widths)
    readings = list(_counted_readings(rows, widths, lead))
    note = "The first number was read as an item, not as a count." if readings else ""
    # A label such as "sizes", and "--comma separator", say that all the numbers are items.
    is_said = grid.is_called_list or choices.comma == "separator"
    if set(widths[lead:]) == {2} and (lead or not (is_said or _is_within_bounds(rows, source))):
        readings += _pair_readings(rows, lead, source)
    if len(set(widths)) == 1 and widths[0] > 2:
        readings += _numbered_readings(rows)
    if not implies_target(source):
        return _without_a_total(readings, widths, _has_head(rows, lead), is_said)
    if _has_head(rows, lead) or _has_capacity(rows, source):
        return [*readings, offered(layout="list")]
    return [*readings, Reading({"layout": "list"}, note=note)] if readings else []


def _without_a_total(
    readings: list[Reading], widths: list[int], has_head: bool, is_said: bool
) -> list[Reading]:
    """Any numbers fit a free target, so only a count that the lines set apart is taken unasked."""
    is_set_apart = widths[0] not in widths[2:] and widths[-1] != 2 and len(set(widths)) > 1
    readings = [
        each if each.support is Support.CONFIRMED and is_set_apart else offered(**each.options)
        for each in readings
    ]
    if set(widths) == {2} and not is_said:
        readings += [offered(column=number) for number in "12"]
    may_end_with_target = widths[-1] == 1 < max(widths)
    is_open = readings or has_head or may_end_with_target
    return [*readings, offered(layout="list")] if is_open else []


def _leading_lines(widths: list[int]) -> int:
    """How many lines stand above equal rows, of which the last may fall short."""
    for lead in range(min(_MOST_LEADING_LINES, len(widths) - 2) + 1):
        *full, last = widths[lead:]
        if len(set(full)) == 1 and (last == full[0] or (last < full[0] and len(full) > 1)):
            return lead
    *above, last = widths
    is_single_row = last > 2 * max(above) or widths == [1, 1, 2]
    return len(above) if is_single_row and len(above) <= _MOST_LEADING_LINES else 0


def _has_head(rows: Rows, lead: int) -> bool:
    """Whether the leading lines are shorter than the rows below, or count them."""
    counts_rows = any(number_or_none(cell) == len(rows) - lead for cell in cells_of(rows[:lead]))
    return counts_rows or len(rows[0]) < len(rows[lead])


def _has_capacity(rows: Rows, source: type[Source]) -> bool:
    """Whether the numbers look like a count, a capacity and items that fit in it."""
    if len(rows[0]) > 2 or number_or_none(rows[0][0]) != sum(map(len, rows)) - 2:
        return False
    _, capacity, *items = cells_of(rows)
    room = number_in(capacity)
    largest = max(map(number_in, {cell.text: cell for cell in items}.values()))
    # Three items a group rule out one of the two readings, and a short list may look so by chance.
    is_chance = source.items_per_m > 1 and (len(items) < 12 or room == largest)
    return room >= largest and not is_chance


def _is_within_bounds(rows: Rows, source: type[Source]) -> bool:
    """Sizes and counts together would hardly all lie between H/4 and H/2."""
    with suppress(InputError):
        numbers = map(number_in, cells_of(rows))
        return source.items_per_m > 1 and bool(source.from_numbers(list(numbers)))
    return False


def _counted_readings(rows: Rows, widths: list[int], lead: int) -> Iterator[Reading]:
    """Readings in which the first number counts the items, or the rows."""
    first, inner = number_or_none(rows[0][0]), set(widths[1:-1] or widths[1:])
    counts_rows = first == len(rows) - lead and set(widths[:lead]) == {1}
    if widths[0] == 1 and first == sum(widths) - 1:
        yield Reading({"layout": "count"}, Support.PLAUSIBLE if 1 in inner else Support.CONFIRMED)
    elif (
        (widths[0] <= 2 and first == sum(widths) - 2)
        or (set(widths) == {2} and first == len(rows) - 1)
        or (counts_rows and lead == 2)
    ):
        # A count and a capacity that both match the items are no accident.
        yield Reading({"layout": "bpplib"}, Support.CONFIRMED)
    elif counts_rows and lead == 1:
        yield Reading({"layout": "count"})


def _pair_readings(rows: Rows, lead: int, source: type[Source]) -> Iterator[Reading]:
    """Rows of a size and its count, in either order."""
    left, right = ([row[k] for row in rows[lead:]] for k in (0, 1))
    # A count and a target above the rows confirm a reading. Without them, a size seldom repeats.
    fallback = Support.CONFIRMED if lead == 2 else Support.POSSIBLE
    if lead or _are_distinct(left):
        is_likely = lead < 2 and _meets_preconditions(left, right, source)
        yield Reading({"layout": "pairs"}, Support.PLAUSIBLE if is_likely else fallback)
    # Both orders give the same total, so the counts come first only if they are the smaller.
    if (lead or _are_distinct(right)) and _are_smaller(left, right):
        yield Reading({"layout": "pairs", "column": "2"}, fallback)


def _are_distinct(cells: list[Cell]) -> bool:
    return len({cell.text for cell in cells}) == len(cells)


def _are_smaller(counts: list[Cell], sizes: list[Cell]) -> bool:
    with suppress(InputError):
        return all(number_in(a) <= number_in(b) for a, b in zip(counts, sizes, strict=True))
    return False


def _meets_preconditions(sizes: list[Cell], counts: list[Cell], source: type[Source]) -> bool:
    with suppress(InputError):
        return bool(source.from_numbers(repeated(sizes, counts)))
    return False


def _numbered_readings(rows: Rows) -> Iterator[Reading]:
    """Equal rows, among which a row or the first column runs 1, 2, 3."""
    # Among three or more triples, 1 2 3 is most likely a triple too.
    could_be_index = rows[:2] if len(rows) == 2 or len(rows[0]) > 3 else []
    if any(are_row_numbers([cell.text for cell in row]) for row in could_be_index):
        yield Reading({"layout": "transposed"})
    if len(rows) > 2 and are_row_numbers([row[0].text for row in rows]):
        yield offered(layout="pairs", column="2")
        for number in range(2, min(len(rows[0]), MOST_LISTED) + 1):
            yield offered(column=str(number))
