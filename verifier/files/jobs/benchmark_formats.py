"""The formats in which the field publishes its instances: numbers without heads.

Each function reads one instance from a cursor, or raises `Misfit`. To add a format, write one and
list it in `FORMATS`.
"""

import re
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from itertools import accumulate
from typing import NamedTuple

from reductions import Objective
from reductions.numbers.rationals import to_fraction
from reductions.support.errors import counted
from verifier.files.grids.sheets import are_row_numbers
from verifier.files.jobs.given import Found, Row
from verifier.files.jobs.keys import head_key
from verifier.files.jobs.number_lines import Cursor, Misfit, NumberLine, whole
from verifier.files.jobs.routes import FROM_ZERO_NOTE
from verifier.files.readings import JOBS_IN_COLUMNS, JOBS_IN_ROWS, Support

_TARDINESS = Objective("weighted-tardiness")
_PERMUTATION_NOTE = "Published bounds keep one order of jobs on all machines; here it may change."


# An instance, and how far the file speaks for the format, beyond fitting it.
Benchmark = tuple[Found, Support]


class Format(NamedTuple):
    meaning: str
    read: Callable[[Cursor], Benchmark]
    objective: Objective = Objective("makespan")


def _support(is_sure: bool) -> Support:
    return Support.CONFIRMED if is_sure else Support.POSSIBLE


def _shop(
    rows: list[NumberLine], orders: Sequence[list[int]], times: Iterable[Sequence[str]], count: int
) -> Found:
    """Jobs from their machines and times. A file counts machines from 0 if it has that number."""
    shift = int(any(0 in order for order in orders))
    for row, order in zip(rows, orders, strict=True):
        if max(order) + shift > count:
            have = counted(count, "machine")
            raise Misfit(f"of {have}, none is number {max(order)}. Correct it.", row.number)
    jobs = [
        (row.place, {"route": [(on + shift, p) for on, p in zip(order, ps, strict=True)]})
        for row, order, ps in zip(rows, orders, times, strict=True)
    ]
    return Found(jobs, [FROM_ZERO_NOTE] if shift else [], {"machines": count})


def _job_shop(cursor: Cursor) -> Benchmark:
    count, machines, head = _uncounted_pairs(cursor) or cursor.sizes()
    steps, orders = [], []
    for row in cursor.next_rows(count):
        cells = row.cells[:-2] if row.cells[2:][-2:] == ["-1", "-1"] else row.cells
        if len(cells) % 2:
            raise Misfit("each step needs a machine and a time. Complete the row.", row.number)
        steps.append(cells[1::2])
        orders.append([whole(cell, row) for cell in cells[::2]])
    rows = cursor.rows(count)
    # A flexible job shop has a third number in its head, and longer rows.
    is_sure = len(head.cells) == 2 and 1 < max(map(len, orders)) <= machines
    shop = _shop(rows, orders, steps, machines)
    short = [row.place for row, order in zip(rows, orders, strict=True) if len(order) < machines]
    notes = [f"Not every job visits every machine: see {place}." for place in short[:1]]
    return shop._replace(notes=[*shop.notes, *notes]), _support(is_sure)


def _uncounted_pairs(cursor: Cursor) -> tuple[int, int, NumberLine] | None:
    """The sizes of a file without counts, in which every row has every machine once."""
    lines, machines = cursor.lines, len(cursor.lines[0].cells) // 2
    if cursor.position or machines < 2:
        return None
    visited = {tuple(sorted(line.cells[::2], key=lambda on: (len(on), on))) for line in lines}
    is_shop = len(visited) == 1 and are_row_numbers([*visited.pop()])
    return (len(lines), machines, lines[0]) if is_shop else None


def _uncounted_blocks(cursor: Cursor) -> tuple[int, int, NumberLine] | None:
    """The sizes of a file that is just two blocks, under "Times" and "Machines"."""
    lines = cursor.lines
    count, odd = divmod(len(lines), 2)
    if cursor.position or odd or len({len(line.cells) for line in lines}) > 1:
        return None
    has_captions = "time" in lines[0].caption.lower() and "machine" in lines[count].caption.lower()
    return (count, len(lines[0].cells), lines[0]) if has_captions else None


def _taillard_routes(cursor: Cursor, *, is_open: bool) -> Benchmark:
    count, machines, head = _uncounted_blocks(cursor) or cursor.sizes()
    times, routes = cursor.rows(count, machines), cursor.rows(count, machines)
    if re.search("machine(?!.*time)", times[0].caption[:200].lower()) and "time" in (
        routes[0].caption.lower()
    ):
        times, routes = routes, times
    orders = [[whole(cell, row) for cell in row.cells] for row in routes]
    shop = _shop(routes, orders, (row.cells for row in times), machines)
    # Taillard's open shops differ from his job shops only in the wording of these captions.
    caption = head.caption.lower()
    may_be_open = "number of jobs" in caption and "processing times" in times[0].caption.lower()
    is_said = may_be_open and "machine seed" in caption if is_open else not may_be_open
    has_routes = bool(routes[0].caption) or all(len(set(order)) == machines for order in orders)
    settings = {"machines": machines, "open": is_open}
    return shop._replace(settings=settings), _support(has_routes and is_said)


def _flow_shop(rows: list[NumberLine], *, is_turned: bool) -> Found:
    columns = enumerate(zip(*(row.cells for row in rows), strict=True), 1)
    places: list[tuple[str, Sequence[str]]] = (
        [(f"{rows[0].place} onward, column {k}", column) for k, column in columns]
        if is_turned
        else [(row.place, row.cells) for row in rows]
    )
    jobs: list[Row] = [(place, {"route": list(enumerate(times, 1))}) for place, times in places]
    return Found(jobs, settings={"machines": len(places[0][1])})


def _taillard_flow_shop(cursor: Cursor) -> Benchmark:
    count, machines, head = cursor.sizes()
    is_sure = len(head.cells) == 5 and ("seed" in head.caption.lower() or len(head.cells[2]) > 4)
    if len(head.cells) != 5:
        raise Misfit("two counts, a seed and two bounds belong here. Add them.", head.number)
    shop = _flow_shop(cursor.rows(machines, count), is_turned=True)
    return shop._replace(notes=[_PERMUTATION_NOTE]), _support(is_sure)


def _matrix(cursor: Cursor, *, is_turned: bool) -> Benchmark:
    lines = cursor.lines
    if cursor.position == 0 and len(widths := {len(line.cells) for line in lines}) == 1:
        is_counted = sorted(lines[0].cells) == sorted([str(len(lines) - 1), "2"])
        is_one_block = not any(line.caption for line in lines[1:])
        if is_one_block and not is_counted and min(len(lines), *widths) > 1:
            return _flow_shop(cursor.rows(len(lines)), is_turned=is_turned), Support.POSSIBLE
    first, *below = cursor.next_rows(2)
    # A square may have a single count.
    if below and len(below[0].cells) > 1 and first.cells == [str(len(below[0].cells))]:
        size = whole(first.cells[0], cursor.rows(1)[0])
        return _flow_shop(cursor.rows(size, size), is_turned=is_turned), Support.PLAUSIBLE
    count, machines, head = cursor.sizes()
    height, width = (machines, count) if is_turned else (count, machines)
    support = Support.CONFIRMED if len(head.cells) == 2 else Support.PLAUSIBLE
    # Some files count the machines first.
    if height != width and any(len(row.cells) == height for row in cursor.next_rows(1)):
        height, width, support = width, height, Support.POSSIBLE
    if width == 2 and head.number > lines[0].number and not head.name:
        raise Misfit("this may be a row of times. Remove it, or name its instance.", head.number)
    rows = cursor.rows(height, width)
    return _flow_shop(rows, is_turned=is_turned), Support.POSSIBLE if _are_numbered(
        rows
    ) else support


def _are_numbered(rows: list[NumberLine]) -> bool:
    """Whether the first column runs 1, 2, 3, 4, which times hardly do."""
    return len(rows) > 3 and are_row_numbers([row.cells[0] for row in rows])


def _parallel(cursor: Cursor) -> Benchmark:
    first, second, head = cursor.sizes()
    rows = cursor.rows(len(cursor.lines) - cursor.position)
    widths = {len(row.cells) for row in rows}
    if widths == {2} and len(rows) in (first, second) and _are_numbered(rows):
        rows = [row._replace(cells=row.cells[1:]) for row in rows]
    times = [(row.place, cell) for row in rows for cell in row.cells]
    times = [(head.place, cell) for cell in head.cells[2:]] + times
    if len(times) not in (first, second):
        found = counted(len(times), "time")
        raise Misfit(f"neither number counts the {found} that follow. Correct it.", head.number)
    machines = first + second - len(times)
    may_be_matrix = len(rows) > 1 and widths == {machines}
    is_sure = 1 < machines < len(times) and len(head.cells) == 2 and not may_be_matrix
    return Found([(at, {"p": p}) for at, p in times], (), {"machines": machines}), _support(is_sure)


def _times(cursor: Cursor) -> Benchmark:
    """One row or one column of times. A count may stand alone above a row."""
    lines = cursor.lines
    if len(lines) == 2 and lines[0].cells == [str(len(lines[1].cells))] != ["1"]:
        cursor.rows(1)
    left = len(lines) - cursor.position
    rows = cursor.rows(left, 1 if left > 1 else None)
    jobs: list[Row] = [(row.place, {"p": cell}) for row in rows for cell in row.cells]
    return Found(jobs), Support.POSSIBLE


def _tardiness_rows(cursor: Cursor) -> Benchmark:
    (first,) = cursor.next_rows(1)
    is_counted = len(first.cells) == 1
    count = whole(first.cells[0], cursor.rows(1)[0], least=1) if is_counted else len(cursor.lines)
    rows = cursor.rows(count, 3)
    caption = (rows[0].caption or first.caption).rpartition("\n")[2]
    heads = [key for word in re.findall(r"\w++", caption) if (key := head_key(word))]
    keys = heads if sorted(heads) == ["d", "p", "w"] else ["p", "w", "d"]
    jobs: list[Row] = [(row.place, dict(zip(keys, row.cells, strict=True))) for row in rows]
    # Other collections have p d w, or r p q, and three rows may be three lists.
    weights, dates = ([to_fraction(job[key]) for _, job in jobs] for key in "wd")
    is_usual = keys is heads or (max(weights) <= 20 and sum(weights) < sum(dates) and count != 3)
    note = f"The columns were read as {', '.join(keys)}."
    return Found(jobs, [note]), _support(is_counted and is_usual and "r" not in heads)


def _tardiness_lists(count: int, cursor: Cursor) -> Benchmark:
    if count > 1 and cursor.next_rows(1)[0].cells == [str(count)] and _has_count(cursor.lines):
        cursor.rows(1)
    numbers = cursor.numbers(3 * count)
    lists = [numbers[start : start + count] for start in range(0, 3 * count, count)]
    jobs: list[Row] = [
        (at, {"p": p, "w": w, "d": d}) for (at, p), (_, w), (_, d) in zip(*lists, strict=True)
    ]
    is_sure = count >= 20 and all(_is_light(job["w"]) for _, job in jobs)
    is_sure = is_sure and not all(_is_light(job["p"]) for _, job in jobs)
    return Found(jobs), Support.CONFIRMED if is_sure else Support.PLAUSIBLE


def _is_light(weight: str) -> bool:
    """OR-Library draws its weights from 1 to 10."""
    return re.fullmatch("[1-9]|10", weight) is not None


def _has_count(lines: list[NumberLine]) -> bool:
    return len(lines[0].cells) == 1 and any(len(line.cells) > 1 for line in lines[1:2])


def tardiness_names(lines: list[NumberLine]) -> list[str]:
    """The formats wt40, wt50, ... that the lines allow, as such a file does not count its jobs."""
    stated = lines[0].cells if _has_count(lines) else []
    lines = lines[len(stated) :]
    cells = [cell for line in lines for cell in line.cells]
    widths = [len(line.cells) for line in lines]
    if len(cells) % 3 or widths[0] < max(2, *widths):
        return []
    ends, third = set(accumulate(widths)), len(cells) // 3
    counts = [n for n in range(2, third + 1) if third % n == 0 and stated in ([], [str(n)])]
    if stated and set(widths) == {3}:
        counts = [n for n in counts if n == 3]
    aligned = [n for n in counts if all(end in ends for end in range(n, len(cells), n))]
    light = [
        n
        for n in counts
        if all(_is_light(cell) for k, cell in enumerate(cells) if k // n % 3 == 1)
        and (n in aligned or n >= 10)
    ]
    likely = [n for n in light if n in aligned] or light or aligned
    # Each one that is offered has to be read, and --format takes the others too.
    return [f"wt{n}" for n in dict.fromkeys([*likely[:2], *likely[-1:]])]


FORMATS = {
    "job-shop": Format("for each job, a row with the machine and the time of each step", _job_shop),
    "taillard-job-shop": Format(
        "a block of times and one of machines, each with a row for each job",
        partial(_taillard_routes, is_open=False),
    ),
    "taillard-open-shop": Format(
        "a block of times and one of machines, with a job's steps in any order",
        partial(_taillard_routes, is_open=True),
    ),
    "taillard-flow-shop": Format("a row of times for each machine", _taillard_flow_shop),
    JOBS_IN_ROWS: Format("a row of times for each job", partial(_matrix, is_turned=False)),
    JOBS_IN_COLUMNS: Format("a row of times for each machine", partial(_matrix, is_turned=True)),
    "parallel": Format("the counts of machines and of jobs, then a time for each job", _parallel),
    "times": Format("a time for each job, and nothing else", _times),
    "tardiness-rows": Format("a row of three numbers for each job", _tardiness_rows, _TARDINESS),
}


def format_named(name: str) -> Format | None:
    if match := re.fullmatch(r"wt([1-9][0-9]{0,6})", name):
        return Format(
            f"{match[1]} times, then as many weights, then as many due dates",
            partial(_tardiness_lists, int(match[1])),
            _TARDINESS,
        )
    return FORMATS.get(name)
