"""How a line, a box or a point is drawn. Each can also draw a sample of itself, for a legend."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from verifier.views.charts.scenes import VERMILION, Area, Point, Shape, Stroke

SAMPLE = 18.0
DOTTED, DASHED = (1, 1.65), (3.7, 1.6)
UP, DOWN = ((0, -1), (1, 1), (-1, 1)), ((0, 1), (1, -1), (-1, -1))
SQUARE = ((-0.9, -0.9), (0.9, -0.9), (0.9, 0.9), (-0.9, 0.9))
DIAMOND = ((0, -1.3), (1.3, 0), (0, 1.3), (-1.3, 0))
CIRCLE = tuple((math.cos(k * math.pi / 8), math.sin(k * math.pi / 8)) for k in range(16))
_RADIUS, _HATCHING = 2.8, 5


@dataclass(frozen=True)
class Pen:
    colour: str
    width: float
    dashes: tuple[float, ...] = ()

    def line(self, *points: Point) -> Stroke:
        return Stroke(points, self.width, self.colour, self.dashes)

    def around(self, *corners: Point) -> Stroke:
        return self.line(*corners, corners[0])

    def sample(self) -> Iterator[Shape]:
        yield self.line((0, 0), (SAMPLE, 0))


LIMIT = Pen(VERMILION, 1.5, DASHED)


@dataclass(frozen=True)
class Fill:
    """It is hatched in the colour of its edge, with each of the `slopes` 1 and -1 that it has."""

    colour: str
    edge: Pen
    slopes: tuple[int, ...] = ()

    def box(self, left: float, right: float, middle: float, height: float) -> Iterator[Shape]:
        top, bottom = middle - height / 2, middle + height / 2
        corners = (left, top), (right, top), (right, bottom), (left, bottom)
        yield Area(corners, self.colour)
        for slope in self.slopes:
            for k in range(1, math.ceil((right - left + height) / _HATCHING)):
                centre = left - height / 2 + k * _HATCHING
                ends = max(left, centre - height / 2), min(right, centre + height / 2)
                points = [(x, middle - slope * (x - centre)) for x in ends]
                yield Stroke(points, 0.6, self.edge.colour)
        yield self.edge.around(*corners)

    def sample(self) -> Iterator[Shape]:
        return self.box(0, SAMPLE, 0, 7)


@dataclass(frozen=True)
class Marker:
    corners: Sequence[Point]
    colour: str
    edge: str | None = None

    def at(self, x: float, y: float) -> Iterator[Shape]:
        corners = [(x + _RADIUS * u, y + _RADIUS * v) for u, v in self.corners]
        yield from (Area(corners, self.colour), Pen(self.edge or self.colour, 0.9).around(*corners))

    def sample(self) -> Iterator[Shape]:
        return self.at(SAMPLE / 2, 0)
