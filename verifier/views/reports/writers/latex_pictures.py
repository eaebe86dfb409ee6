"""Charts in LaTeX's own picture environment, so that a handout is one file and needs no package."""

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise

from verifier.views.charts.models import (
    DEADLINE,
    DUE,
    GROUP_TINTS,
    NEXT_STEP,
    PRECEDES,
    RELEASE,
    RESUMES,
    STAND_INS,
    Curve,
    Gantt,
    Point,
    Resource,
    height_of,
    shown_name,
    ticks,
)
from verifier.views.charts.scenes import Scene, Stroke
from verifier.views.reports.writers.latex_text import escaped, is_printed
from verifier.views.reports.writers.typeset import latex_line

# Lengths are in points.
_WIDTH, _LEFT, _HEIGHT, _ROW = 400.0, 50.0, 120.0, 58.0
_LETTER = 5.0
_LANE = 38.0
_SET_UP, _USE = "#9A9A9A", "#DADADA"
_TIES = {
    NEXT_STEP: "0.5 G 0.4 w",
    PRECEDES: "0 G 0 g 0.4 w",
    RESUMES: "0 0.45 0.7 RG 0.8 w [2 1] 0 d",
}
_MARKS = {
    RELEASE: (18.5, r"\textcolor{green}{$\blacktriangle$}"),
    DUE: (42.0, r"\textcolor{red}{$\blacktriangledown$}"),
    DEADLINE: (42.0, r"$\blacklozenge$"),
}


def picture(chart: Gantt | Curve) -> str:
    if isinstance(chart, Gantt):
        height = _ROW + _LANE * (chart.depth - 1)
        rows = [_environment(height, _gantt_row(chart, *row)) for row in chart.rows(16)]
        return "\\\\\n".join([*rows, _gantt_legend(chart)])
    return _environment(_HEIGHT + 46, _curve(chart))


def scene(chart: Scene, room: float) -> str:
    """Its strokes are PDF's own, as the environment has no thick or round ones."""
    scale = min(0.9, room / chart.width, 430 / chart.height)
    strokes, words = [], []
    for shape in chart.shapes:
        colour = [f"{int(shape.colour[k : k + 2], 16) / 255:.2f}" for k in (1, 3, 5)]
        if isinstance(shape, Stroke):
            first, *rest = (f"{x:.2f} {chart.height - y:.2f}" for x, y in shape.points)
            path = " ".join([f"{first} m", *(f"{point} l" for point in rest)])
            strokes.append(f"{' '.join(colour)} RG {shape.width:.2f} w {path} S")
        else:
            font = rf"\font\f=cmss10 at {1.1 * scale * shape.size:.2f}pt\f"
            content = rf"\textcolor[rgb]{{{','.join(colour)}}}{{{font} {escaped(shape.text)}}}"
            anchor = {"left": "l", "right": "r"}.get(shape.align, "")
            words.append(_put(shape.at[0], chart.height - shape.at[1], content, anchor))
    drawn = "\n".join([f"q {scale:.4f} 0 0 {scale:.4f} 0 0 cm 1 J 1 j", *strokes, "Q"])
    begin = rf"{{\unitlength={scale:.4f}bp\begin{{picture}}({chart.width},{chart.height})"
    return "\n".join([begin, rf"\put(0,0){{\pdfliteral{{{drawn}}}}}", *words, r"\end{picture}}"])


def _environment(height: float, commands: Iterator[str]) -> str:
    return "\n".join(
        [rf"\begin{{picture}}({_WIDTH},{height})\footnotesize", *commands, r"\end{picture}"]
    )


def _put(x: float, y: float, content: str, anchor: str = "") -> str:
    return rf"\put({x:.2f},{y:.2f}){{\makebox(0,0)[{anchor}]{{{content}}}}}"


def _box(x: float, y: float, width: float, height: float, colour: str) -> str:
    return _put(x, y, _coloured(colour, rf"\rule{{{width:.2f}pt}}{{{height:.2f}pt}}"), "bl")


def _coloured(colour: str, content: str = r"$\blacksquare$") -> str:
    """The colour is a name, or is written as in #BFE0F3."""
    if not colour.startswith("#"):
        return rf"\textcolor{{{colour}}}{{{content}}}"
    parts = ",".join(str(int(colour[k : k + 2], 16)) for k in (1, 3, 5))
    return rf"\textcolor[RGB]{{{parts}}}{{{content}}}"


def _linear(low: float, high: float, start: float, length: float) -> Callable[[float], float]:
    return lambda value: start + (value - low) / (high - low) * length


def _tick(value: float) -> str:
    return f"${value:.7g}$"


def _gantt_row(chart: Gantt, begin: float, end: float) -> Iterator[str]:
    x, free_from = _linear(begin, end, 0, _WIDTH), [-_WIDTH] * len(chart.lanes)
    lifts = [_LANE * lane for lane in reversed(range(chart.depth))]
    yield _box(0, 14, _WIDTH, 0.4, "black")
    for moment in ticks(begin, end, 8):
        yield _box(x(moment), 11, 0.4, 3, "black") + _put(x(moment), 9, _tick(moment), "t")
    yield from (
        _put(-4, y + 30, name, "r") for name, y in zip(chart.lanes, lifts, strict=False) if name
    )
    for lane, resource in enumerate(chart.resources, len(chart.lanes)):
        yield from _use(resource, lifts[lane], x)
    groups = zip(chart.groups().values(), GROUP_TINTS, strict=False)
    tints = {name: tint for own, tint in groups for name in own}
    for bar in chart.bars:
        y, waits = (
            lifts[bar.lane],
            range(
                int(x(max(min(bar.ready, end), begin))), int(x(min(max(bar.start, begin), end))), 3
            ),
        )
        yield from (_box(dot, y + 29.5, 1, 1, "black") for dot in waits)
        if bar.end < begin or bar.start >= end:
            continue
        left, right = x(max(bar.start, begin)), x(min(bar.end, end))
        rim = 1.2 if bar.is_late else 0.4
        width, middle = max(right - left, 2 * rim + 0.7), (left + right) / 2
        yield _box(left, y + 22, width, 16, "red" if bar.is_late else "black")
        yield _box(
            left + rim,
            y + 22 + rim,
            width - 2 * rim,
            16 - 2 * rim,
            "orange" if bar.is_enforcer else tints.get(bar.name, "sky"),
        )
        if (work := min(x(bar.work_start), right) - left) > 2 * rim:
            yield _box(left + rim, y + 22 + rim, work - 2 * rim, 16 - 2 * rim, _SET_UP)
            if width - work > 3 * _LETTER:
                width, middle = width - work, middle + work / 2
        for label in bar.labels(is_printed):
            half = _LETTER * (len(label) + 1) / 2
            if width >= 2 * half and (len(chart.lanes) > 1 or not bar.is_enforcer):
                yield _put(middle, y + 30, escaped(label))
                break
            if bar.is_enforcer and middle - half > free_from[bar.lane]:
                yield _put(middle, y + 47, escaped(label), "b")
                free_from[bar.lane] = middle + half
                break
    for tie in chart.ties:
        path = [(x(p), lifts[0] + 30 - _LANE * q / height_of(1)) for p, q in tie.path(end - begin)]
        yield from _tie(tie.kind, path)
    for kind, lane, moment in chart.marks:
        if begin <= moment <= end:
            yield _put(x(moment), lifts[lane] + _MARKS[kind][0], _MARKS[kind][1])
    if chart.threshold is not None and begin <= chart.threshold <= end:
        dashes = range(14, int(lifts[0]) + 44, 6)
        yield from (_box(x(chart.threshold) - 0.5, y, 1, 4, "red") for y in dashes)


def _tie(kind: str, path: Sequence[Point]) -> Iterator[str]:
    """In PDF's own strokes, which can be cut off at the ends of the row."""
    (x0, y0), (x1, y1) = path[max(-4, -len(path))], path[-1]
    if x1 < 0 or path[0][0] > _WIDTH:
        return
    first, *rest = (f"{x:.2f} {y:.2f}" for x, y in path)
    drawn = [_TIES[kind], f"{first} m", *(f"{point} l" for point in rest), "S"]
    if kind == PRECEDES:
        angle = math.atan2(y0 - y1, x0 - x1)
        barbs = ((math.cos(angle + turn), math.sin(angle + turn)) for turn in (0.4, -0.4))
        drawn += [f"{rest[-1]} m", *(f"{x1 + 4 * x:.2f} {y1 + 4 * y:.2f} l" for x, y in barbs), "f"]
    frame = f"q 0.99626 0 0 0.99626 0 0 cm 0 0 {_WIDTH} 999 re W n"
    yield rf"\put(0,0){{\pdfliteral{{{frame} {' '.join(drawn)} Q}}}}"


def _use(resource: Resource, lift: float, x: Callable[[float], float]) -> Iterator[str]:
    floor, height = lift + 19, 24
    yield _put(0, floor + height + 1.5, escaped(shown_name(resource.name, is_printed)), "bl")
    yield from (_box(left, floor + height, 3, 0.4, _SET_UP) for left in range(0, int(_WIDTH), 5))
    for level in resource.levels:
        left, right = max(x(level.start), 0), min(x(level.end), _WIDTH)
        if left < right:
            yield _box(left, floor, max(right - left - 0.5, 0.3), height * level.share, _USE)
            fitting = (
                each for each in resource.labels(level) if _LETTER * (len(each) + 1) <= right - left
            )
            yield _put((left + right) / 2, floor + 6, escaped(next(fitting, "")))


def _line(one: Point, other: Point) -> str:
    (x0, y0), (x1, y1) = one, other
    return (
        rf"\qbezier({x0:.2f},{y0:.2f})({(x0 + x1) / 2:.2f},{(y0 + y1) / 2:.2f})({x1:.2f},{y1:.2f})"
    )


def _gantt_legend(chart: Gantt) -> str:
    entries = (
        (True, latex_line(chart.axis)),
        *(
            (True, f"{_coloured(tint)} {escaped(name)}")
            for name, tint in zip(chart.groups(is_printed), GROUP_TINTS, strict=False)
        ),
        (
            any(bar.is_enforcer for bar in chart.bars),
            r"\textcolor{orange}{$\blacksquare$} enforcer",
        ),
        (chart.has_stand_ins(is_printed), escaped(STAND_INS)),
        (chart.has_late, r"\textcolor{red}{$\square$} late*"),
        (chart.has_waits, r"$\cdots$ waits"),
        (chart.has_tie(NEXT_STEP), rf"\textcolor[gray]{{0.5}}{{$\diagdown$}} {NEXT_STEP}"),
        (chart.has_tie(PRECEDES), rf"$\curvearrowright$ {PRECEDES}"),
        (chart.has_tie(RESUMES), rf"\textcolor{{blue}}{{$\sqcup$}} {RESUMES}"),
        (chart.has_set_ups, f"{_coloured(_SET_UP)} set-up"),
        (chart.resources, f"{_coloured(_USE)} resource in use"),
        *((chart.has(kind), f"{sign} {kind}") for kind, (_, sign) in _MARKS.items()),
        (chart.threshold is not None, r"\textcolor{red}{dashed:} threshold"),
    )
    return (
        r"{\footnotesize "
        + r"\qquad ".join(rf"\mbox{{{entry}}}" for is_used, entry in entries if is_used)
        + "}"
    )


def _curve(chart: Curve) -> Iterator[str]:
    xs = [point[0] for point in chart.points]
    ys = [point[1] for point in chart.points + chart.dots] + (
        [] if chart.level is None else [chart.level]
    )
    margin = (max(ys) - min(ys)) / 12 or abs(ys[0]) or 1
    low, high, last = min(ys) - margin, max(ys) + margin, max(xs[-1], xs[0] + 1e-300)
    x, y = _linear(xs[0], last, _LEFT, _WIDTH - _LEFT), _linear(low, high, 28, _HEIGHT)
    yield _box(_LEFT, 28, _WIDTH - _LEFT, 0.4, "black") + _box(_LEFT, 28, 0.4, _HEIGHT, "black")
    for value in ticks(xs[0], last):
        yield _box(x(value), 25, 0.4, 3, "black") + _put(x(value), 23, _tick(value), "t")
    for value in ticks(low, high, 5):
        yield _box(_LEFT - 3, y(value), 3, 0.4, "black") + _put(
            _LEFT - 5, y(value), _tick(value), "r"
        )
    yield _put((_LEFT + _WIDTH) / 2, 5, latex_line(chart.x_label))
    yield _put(_LEFT, _HEIGHT + 34, latex_line(chart.y_label), "bl")
    legend = [rf"$\bullet$ {latex_line(chart.dots_label)}"] if chart.dots else []
    if chart.level is not None:
        legend.append(rf"\textcolor{{red}}{{dashed:}} {latex_line(chart.level_label)}")
        yield from (
            _box(left, y(chart.level), 4, 0.8, "red") for left in range(int(_LEFT), int(_WIDTH), 7)
        )
    yield _put(_WIDTH, _HEIGHT + 34, r"\quad ".join(legend), "br")
    for ends in pairwise((x(p), y(q)) for p, q in chart.points):
        yield rf"{{\color{{blue}}\thicklines{_line(*ends)}}}%"
    yield from (_put(x(p), y(q), r"$\bullet$") for p, q in chart.dots)
