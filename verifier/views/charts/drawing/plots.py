"""Lines between two axes: a curve, and the ratios of the paper's Table 1."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from verifier.results import Cell, Tables
from verifier.views.charts.drawing import axes
from verifier.views.charts.drawing.axes import Axis, Ticks
from verifier.views.charts.drawing.styles import (
    CIRCLE,
    DASHED,
    DIAMOND,
    DOTTED,
    LIMIT,
    SQUARE,
    UP,
    Marker,
    Pen,
)
from verifier.views.charts.models import Curve
from verifier.views.charts.scenes import (
    BLUE,
    GREEN,
    INK,
    ORANGE,
    VERMILION,
    WHITE,
    Point,
    Shape,
    stacked,
)

_HEIGHT = 135
_OBJECTIVES = {"C": "Cmax", "L": "Lmax", "S": "sum wC"}
_RULES = {"1": (BLUE, CIRCLE), "2": (ORANGE, SQUARE), "3": (VERMILION, UP)}
_ON_RATIOS = (
    "Ratio to the optimum at n = 10, and else to the best of the three rules.",
    "Bars are three standard errors.",
)


class _Series(NamedTuple):
    """Each of the `bars` runs between two points."""

    label: str
    points: Sequence[Point]
    pen: Pen | None
    marker: Marker | None = None
    bars: Sequence[tuple[Point, Point]] = ()

    def sample(self) -> list[Shape]:
        return [shape for style in (self.pen, self.marker) if style for shape in style.sample()]


def curve(chart: Curve, width: float) -> Iterator[Shape]:
    ends = [] if chart.level is None else [(chart.points[k][0], chart.level) for k in (0, -1)]
    series = [
        _Series(chart.level_label, ends, LIMIT),
        _Series("", chart.points, Pen(BLUE, 1.5)),
        _Series(chart.dots_label, chart.dots, None, Marker(CIRCLE, ORANGE, INK)),
    ]
    return _plot([each for each in series if each.points], chart.x_label, chart.y_label, width)


def ratios(result: Tables, width: float) -> Iterator[Shape]:
    """Each heuristic's ratio by size, ours beside the paper's."""
    sizes, plots = sorted({cell.n for cell in result.cells}), []
    ticks: Ticks = dict(enumerate(map(str, sizes)))
    for letter, objective in _OBJECTIVES.items():
        if cells := [x for x in result.cells if x.table == 1 and x.heuristic[0] == letter]:
            series = list(_ratios(cells, sizes))
            plots.append(_plot(series, "n", f"mean ratio of {objective}", width, ticks))
    return stacked(*plots, axes.notes(_ON_RATIOS, width), gap=14)


def _ratios(cells: Sequence[Cell], sizes: list[int]) -> Iterator[_Series]:
    for rule in sorted({cell.heuristic for cell in cells}):
        colour, corners = _RULES[rule[1:]]
        own = [(sizes.index(cell.n), cell) for cell in cells if cell.heuristic == rule]
        ours, paper = [(x, c.mean) for x, c in own], [(x, c.paper) for x, c in own]
        bars = [((x, c.mean - 3 * e), (x, c.mean + 3 * e)) for x, c in own if (e := c.stderr)]
        yield _Series(f"{rule}, ours", ours, Pen(colour, 1.5), Marker(corners, colour), bars)
        hollow = Marker(corners, WHITE, colour)
        yield _Series(f"{rule}, paper", paper, Pen(colour, 1.5, DOTTED), hollow)
    searched = sorted({sizes.index(cell.n): cell.local_search for cell in cells}.items())
    yield _Series("local search", searched, Pen(GREEN, 1.5, DASHED), Marker(DIAMOND, GREEN))


def _plot(
    series: Sequence[_Series], x_label: str, y_label: str, width: float, ticks: Ticks | None = None
) -> Iterator[Shape]:
    ends = [end for each in series for bar in each.bars for end in bar]
    xs, ys = zip(*ends, *(point for each in series for point in each.points), strict=True)
    up = Axis(*_around(ys), _HEIGHT, 0)
    heights = up.ticks(22)
    across = Axis(*_around([*(ticks or xs)]), axes.margin_for(heights.values()), width)

    def placed(points: Sequence[Point]) -> list[Point]:
        return [(across.place(x), up.place(y)) for x, y in points]

    shapes = [
        *axes.axis_beside(up, across.start, heights, y_label),
        *axes.axis_below(across, _HEIGHT, ticks or across.ticks(65), x_label),
    ]
    for each in series:
        if each.pen:
            shapes.append(each.pen.line(*placed(each.points)))
            for bar in map(placed, each.bars):
                caps = (((x - 3, y), (x + 3, y)) for x, y in bar)
                shapes += (Pen(each.pen.colour, 1).line(*line) for line in (bar, *caps))
        if each.marker:
            shapes += (shape for point in placed(each.points) for shape in each.marker.at(*point))
    entries = [(x.sample(), axes.own_words(x.label, align="left")) for x in series if x.label]
    return stacked(axes.legend(entries, width), shapes, gap=3)


def _around(values: Sequence[float]) -> tuple[float, float]:
    margin = (max(values) - min(values)) / 20
    # Floats cannot tell closer values apart, so those count as one.
    if margin <= 1e-12 * abs(values[0]):
        margin = abs(values[0]) / 20 or 1
    return min(values) - margin, max(values) + margin
