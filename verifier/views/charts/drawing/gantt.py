"""A schedule as bars on a time axis, in as many rows as it needs."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import cycle, pairwise

from verifier.views.charts.drawing import axes
from verifier.views.charts.drawing.axes import TYPE, Axis, Entry
from verifier.views.charts.drawing.styles import (
    DASHED,
    DIAMOND,
    DOTTED,
    DOWN,
    LIMIT,
    UP,
    Fill,
    Marker,
    Pen,
)
from verifier.views.charts.models import (
    DEADLINE,
    DUE,
    NEXT_STEP,
    PRECEDES,
    RELEASE,
    RESUMES,
    Bar,
    CanWrite,
    Gantt,
    Resource,
    Tie,
    shown_name,
)
from verifier.views.charts.scenes import (
    BLUE,
    GREEN,
    GREY,
    INK,
    ORANGE,
    SKY,
    VERMILION,
    WHITE,
    Area,
    Point,
    Shape,
    Words,
    length,
    stacked,
)

# The height of a bar, and the distance between two lanes.
_BAR, _LANE = 20.0, 42.0
# Pale tints tell jobs or groups of jobs apart. Their labels say the same.
_TINTS = (SKY, "#BFE8DA", "#F8F2A8", "#EBCFDF", "#DDDDDD", "#C9CDF2", "#E0EDB8", WHITE)
_GROUP_TINTS = tuple(_TINTS[k] for k in (0, 2, 3, 1, 5, 6, 7))
_JOB = Fill(SKY, Pen(BLUE, 0.8))
_ENFORCER = Fill(ORANGE, Pen(INK, 1.1), slopes=(1,))
_SET_UP = Fill(WHITE, Pen(GREY, 0.5), slopes=(1, -1))
_LATE = Fill(WHITE, Pen(VERMILION, 2))
_USE = Fill("#E4E4E4", Pen(GREY, 0.6))
_PLATE = Fill(WHITE, Pen(WHITE, 0.1))
_WAIT = Pen(INK, 1.5, DOTTED)
_TIES = {NEXT_STEP: Pen(GREY, 0.8), PRECEDES: Pen(INK, 0.7), RESUMES: Pen(BLUE, 1.2, (3, 1.2))}
# For each kind of mark: how many bars below the middle of its lane it stands, and its shape.
_MARKS = {
    RELEASE: (0.75, Marker(UP, GREEN)),
    DUE: (-0.75, Marker(DOWN, VERMILION)),
    DEADLINE: (-0.75, Marker(DIAMOND, INK)),
}
_STAND_INS = (
    "#3 is the problem's third job. No installed font has the letters of such a job's name."
)


def schedule(chart: Gantt, width: float, can_write: CanWrite) -> Iterator[Shape]:
    names = [*chart.lanes, *(shown_name(each.name, can_write) for each in chart.resources)]
    left, spans = axes.margin_for(filter(None, names)), chart.rows(round(width / 32))
    rows = (
        _Row(chart, Axis(*span, left, width), can_write).shapes(names, is_last=span == spans[-1])
        for span in spans
    )
    notes = [*chart.remarks, *([_STAND_INS] if chart.has_stand_ins(can_write) else [])]
    return stacked(axes.legend(_entries(chart, can_write), width), *rows, axes.notes(notes, width))


def _entries(chart: Gantt, can_write: CanWrite) -> Iterator[Entry]:
    has_sizes = any(bar.size for bar in chart.bars)
    kinds, groups = {bar.is_enforcer for bar in chart.bars}, chart.groups(can_write)
    item = "item, with its size" if has_sizes else "item" if True in kinds else "job"
    tints = zip(groups, _GROUP_TINTS, strict=False)
    entries: list[tuple[object, str, Fill | Pen | Marker]] = [
        (False in kinds and not groups, item, _JOB),
        *((True, name, replace(_JOB, colour=tint)) for name, tint in tints),
        (True in kinds, "enforcer", _ENFORCER),
        (chart.has_set_ups, "set-up", _SET_UP),
        (chart.has_late, "late*", _LATE),
        (chart.has_waits, "waits", _WAIT),
        *((chart.has_tie(kind), kind, pen) for kind, pen in _TIES.items()),
        (chart.resources, "resource in use", _USE),
        *((chart.has(kind), kind, marker) for kind, (_, marker) in _MARKS.items()),
        (chart.threshold is not None, "threshold", LIMIT),
    ]
    for is_used, label, style in entries:
        if is_used:
            yield style.sample(), Words((0, 0), label, TYPE, align="left")


def _tints(chart: Gantt) -> dict[str, str]:
    if groups := chart.groups().values():
        return {name: x for own, x in zip(groups, _GROUP_TINTS, strict=False) for name in own}
    names = dict.fromkeys(bar.name for bar in chart.bars if not bar.is_enforcer)
    return dict(zip(names, cycle(_TINTS if any(bar.step for bar in chart.bars) else [SKY])))


def _room_for(label: str) -> float:
    return length(label, TYPE) + 3


class _Row:
    """The stretch of time that one axis shows. The middle of its first lane is at y = 0."""

    def __init__(self, chart: Gantt, time: Axis, can_write: CanWrite) -> None:
        self._chart, self._time, self._can_write = chart, time, can_write
        self._tints = _tints(chart)
        # For each lane, where the last label above it ends.
        self._written_to = [-math.inf] * len(chart.lanes)

    def shapes(self, names: Sequence[str], *, is_last: bool) -> Iterator[Shape]:
        chart, time = self._chart, self._time
        yield from (x for tie in chart.ties if tie.kind != PRECEDES for x in self._tie(tie))
        # A short enforcer, and the rim of a late job, must not be covered by a neighbour.
        for bar in sorted(chart.bars, key=lambda bar: (bar.is_enforcer, bar.is_late)):
            yield from self._bar(bar)
        yield from (shape for bar in chart.bars for shape in self._label(bar))
        yield from (x for tie in chart.ties if tie.kind == PRECEDES for x in self._tie(tie))
        for lane, resource in enumerate(chart.resources, len(chart.lanes)):
            yield from self._use(resource, _LANE * lane)
        for kind, lane, moment in chart.marks:
            if time.low <= moment <= time.high:
                below, marker = _MARKS[kind]
                yield from marker.at(time.place(moment), _LANE * lane + _BAR * below)
        bottom = _LANE * (chart.depth - 1) + _BAR * (1.2 if chart.has_tie(RESUMES) else 1)
        if chart.threshold is not None and time.low <= chart.threshold <= time.high:
            yield LIMIT.line(*((time.place(chart.threshold), y) for y in (bottom, -0.9 * _BAR)))
        for lane, name in enumerate(names):
            if name:
                yield Words((time.start - 5, _LANE * lane), name, TYPE, align="right")
        yield from axes.axis_below(time, bottom, time.ticks(55), chart.axis if is_last else "")

    def _span(self, start: float, end: float) -> tuple[float, float] | None:
        """Where this row shows that time, if it does."""
        left, right = max(start, self._time.low), min(end, self._time.high)
        if left > right or (left == right and start < end):
            return None
        return self._time.place(left), self._time.place(right)

    def _bar(self, bar: Bar) -> Iterator[Shape]:
        y = _LANE * bar.lane
        if bar.ready < bar.start and (wait := self._span(bar.ready, bar.start)):
            yield _WAIT.line(*((x, y) for x in wait))
        if (span := self._span(bar.start, bar.end)) is None:
            return
        left, right = span
        fill = _ENFORCER if bar.is_enforcer else replace(_JOB, colour=self._tints[bar.name])
        fill = replace(fill, edge=_LATE.edge) if bar.is_late else fill
        # The shortest enforcer still gets enough width to show its colour.
        extra = max(0, 4 - (right - left)) / 2 if bar.is_enforcer else 0
        yield from fill.box(left - extra, right + extra, y, _BAR)
        if bar.set_up_end is not None and (set_up := self._span(bar.start, bar.set_up_end)):
            yield from _SET_UP.box(*set_up, y, 0.9 * _BAR)

    def _label(self, bar: Bar) -> Iterator[Shape]:
        """The fullest that fits. It stands beside the set-up, or else on a plate."""
        if (span := self._span(bar.start, bar.end)) is None:
            return
        # A font for one script may lack digits, and so write only the bare name.
        labels = list(filter(self._can_write, bar.labels(self._can_write)))
        work = self._span(bar.work_start, bar.end)
        if work and labels and work[1] - work[0] >= _room_for(labels[-1]):
            span = work
        (left, right), y, has_lanes = span, _LANE * bar.lane, len(self._chart.lanes) > 1
        middle = (left + right) / 2
        for label in labels:
            half = _room_for(label) / 2
            is_ample = has_lanes and right - left >= 3 * half
            if is_ample if bar.is_enforcer else right - left >= 2 * half:
                if bar.is_enforcer or span != work:
                    yield from _PLATE.box(middle - half, middle + half, y, TYPE + 2)
                yield Words((middle, y), label, TYPE)
                return
            above = min(max(middle, self._time.start + half), self._time.end - half)
            if bar.is_enforcer and above - half > self._written_to[bar.lane]:
                self._written_to[bar.lane] = above + half
                yield Words((above, y - 1.25 * _BAR), label, TYPE)
                return

    def _tie(self, tie: Tie) -> Iterator[Shape]:
        path = _path(tie, self._time)
        if shown := _between(self._time.start, self._time.end, path):
            yield _TIES[tie.kind].line(*shown)
        if tie.kind == PRECEDES and shown[-1:] == path[-1:]:
            (x0, y0), (x, y) = path[max(-4, -len(path))], path[-1]
            barbs = (math.atan2(y0 - y, x0 - x) + turn for turn in (0.45, -0.45))
            yield Area([(x, y), *((x + 5 * math.cos(a), y + 5 * math.sin(a)) for a in barbs)], INK)

    def _use(self, resource: Resource, y: float) -> Iterator[Shape]:
        """The upper line is all that there is."""
        floor, full, ends = y + 0.75 * _BAR, 1.5 * _BAR, (self._time.start, self._time.end)
        yield _USE.edge.line(*((x, floor) for x in ends))
        yield replace(_USE.edge, dashes=DASHED).line(*((x, floor - full) for x in ends))
        for level in resource.levels:
            if span := self._span(level.start, level.end):
                (left, right), height = span, full * level.share
                yield from _USE.box(left, right, floor - height / 2, height)
                fitting = [x for x in resource.labels(level) if _room_for(x) <= right - left]
                at = (left + right) / 2, floor - 6 - (height if level.share < 0.45 else 0)
                yield from (Words(at, label, TYPE) for label in fitting[:1])


def _path(tie: Tie, time: Axis) -> list[Point]:
    """It runs from left to right: straight between two lanes, and else round the bars."""
    one, other, width = tie.first, tie.second, time.end - time.start
    y, to = _LANE * one.lane, _LANE * other.lane
    left, right = time.place(one.end), time.place(other.start)
    if tie.kind != NEXT_STEP:
        left -= min(width / 60, (left - time.place(one.start)) / 3)
        right += min(width / 60, (time.place(other.end) - right) / 3)
    if y != to:
        edge = math.copysign(_BAR / 2, to - y)
        return [(left, y + edge), (right, to - edge)]
    if tie.kind == RESUMES:
        near, far = y + _BAR / 2, y + 0.92 * _BAR
        return [(left, near), (left, far), (right, far), (right, near)]
    rise = _BAR * (0.45 + 0.65 * min(1, 1.6 * (right - left) / width))
    turns = (math.pi * k / 24 for k in range(25))
    return [
        (left + (right - left) * (1 - math.cos(x)) / 2, y - _BAR / 2 - rise * math.sin(x))
        for x in turns
    ]


def _between(left: float, right: float, path: Sequence[Point]) -> list[Point]:
    """The part of a path from left to right that lies between these."""
    kept = []
    for (x0, y0), (x1, y1) in pairwise(path):
        for x, y in ((x0, y0), (x1, y1)) if x1 >= left and x0 <= right else ():
            cut = min(max(x, left), right)
            kept.append((cut, y if cut == x else y0 + (y1 - y0) * (cut - x0) / (x1 - x0)))
    return list(dict.fromkeys(kept))
