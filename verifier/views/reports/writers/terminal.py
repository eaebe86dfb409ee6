"""A document as text of at most 80 columns, in ASCII and without colour."""

import re
import textwrap
from collections.abc import Iterator
from functools import partial

from verifier.views import text
from verifier.views.charts.models import (
    DEADLINE,
    DUE,
    RELEASE,
    RESUMES,
    Gantt,
    Resource,
    shown_name,
)
from verifier.views.reports.document import (
    Block,
    Code,
    Definition,
    Document,
    Heading,
    Paragraph,
    Picture,
    Sides,
    Steps,
    Tabular,
    code_lines,
)
from verifier.views.reports.prose import Inline, Line
from verifier.views.text import letters

_COLUMNS = 76
_MARKS = {RELEASE: "^", DUE: "!", DEADLINE: "D"}


def to_text(document: Document) -> str:
    title = _wrap(document.title)
    return text.paragraphs(
        [*title, "=" * len(title[0])], *(list(_lines(block)) for block in document.blocks)
    )


def _plain(part: Inline) -> str:
    return part if isinstance(part, str) else re.sub(r"\s+", " ", part.text)


def _wrap(parts: Line, first: str = "") -> list[str]:
    words = text.printable("".join(map(_plain, parts)))
    return textwrap.wrap(
        words,
        text.WIDTH,
        initial_indent=first,
        subsequent_indent=" " * len(first),
        break_on_hyphens=False,
    )


def _lines(block: Block, indent: str = "") -> Iterator[str]:
    if isinstance(block, Heading):
        lines = _wrap(block.text)
        yield from (*lines, "-" * len(lines[0]))
    elif isinstance(block, Paragraph):
        yield from _wrap(block.parts, indent)
    elif isinstance(block, Definition):
        yield from _wrap(f"{block.term.capitalize()}: {block.meaning}")
    elif isinstance(block, Tabular) and block.is_text:
        for first, *middle, last in ([*map(_plain, row)] for row in block.rows):
            name = "".join([first, *(f" ({cell})" for cell in middle)])
            yield from text.wrapped(f"{name}: {last}", "  ", indent=4).split("\n")
    elif isinstance(block, Tabular):
        yield from _table([list(map(_plain, row)) for row in (block.head, *block.rows)])
    elif isinstance(block, Steps):
        for number, (claim, method) in enumerate(block.steps, 1):
            yield from _wrap(claim, f"{number:2}. ") + _wrap(f"[{method}]", "    ")
    elif isinstance(block, Code):
        for line in block.lines:
            yield from (f"  {part}" for part in code_lines(line, text.WIDTH - 2))
    elif isinstance(block, Sides):
        for number, panel in enumerate(block.panels):
            yield from [""] if number else []
            yield from _wrap(panel.headline)
            for inner in (*panel.blocks[:1], *panel.in_words, *panel.blocks[1:]):
                yield from _lines(inner, "  ")
    elif isinstance(block, Picture) and isinstance(block.chart, Gantt):
        yield from _wrap(block.caption)
        yield from _timeline(block.chart)


def _table(rows: list[list[str]]) -> Iterator[str]:
    """Aligned if that fits, and else a few lines for each row."""
    lines = text.table(rows)
    if max(map(len, lines)) <= text.WIDTH - 2:
        yield from (f"  {line}" for line in lines)
        return
    for row in rows[1:]:
        pairs = (
            f"{head} = {cell}"
            for head, cell in zip(rows[0][1:], row[1:], strict=True)
            if cell not in ("", "-")
        )
        yield from _wrap(f"{row[0]}: {'; '.join(pairs)}", "  ")


def _timeline(chart: Gantt) -> Iterator[str]:
    for begin, end in chart.rows(12):
        used = [shown_name(resource.name) for resource in chart.resources]
        margin = max(letters(name) + bool(name) for name in (*chart.lanes, *used))
        first, last = f"{begin:.4g}", f"{end:.4g}"
        yield f"  {'':{margin}}{first}{last.rjust(_COLUMNS - margin - len(first))}"
        for lane, name in enumerate(chart.lanes):
            cells, signs = _lane(chart, lane, begin, end, _COLUMNS - margin)
            yield f"  {name:{margin}}{cells}"
            if signs.strip() or not name:
                yield f"  {'':{margin}}{signs}".rstrip()
        for name, resource in zip(used, chart.resources, strict=True):
            gap = " " * (margin - letters(name))
            yield f"  {name}{gap}{_use(resource, begin, end, _COLUMNS - margin)}"
    marks = (
        ("# enforcer", any(bar.is_enforcer for bar in chart.bars)),
        ("~ waits", chart.has_waits),
        ("% set-up", chart.has_set_ups),
        ("> interrupted", chart.has_tie(RESUMES)),
        ("= resource in use", chart.resources),
        ("* late", chart.has_late),
        ("^ release", chart.has(RELEASE)),
        ("! due date or threshold", chart.has(DUE) or chart.threshold is not None),
        ("D deadline", chart.has(DEADLINE)),
    )
    yield from _wrap(
        f"({'; '.join([chart.axis, '. idle', *(mark for mark, is_used in marks if is_used)])})",
        "  ",
    )


def _column(begin: float, end: float, columns: int, moment: float) -> int:
    return max(0, min(columns - 1, int((moment - begin) / (end - begin) * columns)))


def _use(resource: Resource, begin: float, end: float, columns: int) -> str:
    cells = ["."] * columns
    for level in resource.levels:
        if level.start < end and level.end > begin:
            left, right = (_column(begin, end, columns, x) for x in (level.start, level.end))
            width = max(1, right - left + (level.end >= end))
            label = next((each for each in resource.labels(level) if len(each) < width), "")
            cells[left : left + width] = f"|{label.center(width - 1, '=')}"
    return "".join(cells)


def _lane(chart: Gantt, lane: int, begin: float, end: float, columns: int) -> tuple[str, str]:
    """A line of bars, and a line of marks to go under it."""

    column = partial(_column, begin, end, columns)
    cut = [tie.first for tie in chart.ties if tie.kind == RESUMES and tie.first.end <= end]
    cells, marks = ["."] * columns, [" "] * columns
    inside = [bar for bar in chart.bars if bar.lane == lane and bar.end >= begin]
    for bar in inside:
        for waiting in range(column(bar.ready), column(bar.start)):
            cells[waiting] = "~"
    # Enforcers go last, as the shortest of them still gets a column.
    for bar in sorted((bar for bar in inside if bar.start < end), key=lambda bar: bar.is_enforcer):
        left = column(bar.start)
        width = max(1, column(bar.end) - left + (bar.end >= end))
        lead = "%" * max(0, min(column(bar.work_start) - left - 1, width - 1))
        tail = ">" if bar in cut and width > 1 else ""
        room = width - 1 - len(lead + tail)
        label = next((each for each in bar.labels() if letters(each) + bar.is_enforcer <= room), "")
        # A wide letter fills two columns.
        shortfall = letters(label) - len(label)
        body = lead + label.center(room - shortfall, "#" if bar.is_enforcer else "-") + tail
        has_edge = bar.start >= begin and (not bar.is_enforcer or (bar.step and width > 2))
        edge = "|" if has_edge else "#" if bar.is_enforcer else "-"
        cells[left : left + width] = [*edge, *body, *[""] * shortfall]
    for kind, sign in _MARKS.items():
        for mark in chart.marks:
            if (mark.kind, mark.lane) == (kind, lane) and begin <= mark.moment < end:
                marks[column(mark.moment)] = sign
    is_lowest = lane == len(chart.lanes) - 1
    if is_lowest and chart.threshold is not None and begin <= chart.threshold < end:
        marks[column(chart.threshold)] = "!"
    return "".join(cells), "".join(marks)
