"""A picture as strokes, areas and words. Lengths are in points, and y runs down."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from verifier.views.text import letters

Point = tuple[float, float]

INK, GREY, WHITE, DARK = "#1a1a1a", "#6b6b6b", "#ffffff", "#005a8c"
# From Okabe and Ito's palette for colour-blind readers. Shapes and hatching repeat each contrast.
BLUE, ORANGE, VERMILION, GREEN, SKY = "#0072B2", "#E69F00", "#D55E00", "#009E73", "#BFE0F3"
TYPE = 10.0


@dataclass(frozen=True)
class Stroke:
    """Its ends are round, unless it has `dashes`: the lengths of a dash and a gap, in widths."""

    points: Sequence[Point]
    width: float
    colour: str = INK
    dashes: tuple[float, ...] = ()


@dataclass(frozen=True)
class Area:
    points: Sequence[Point]
    colour: str


@dataclass(frozen=True)
class Words:
    """`align` is "left", "center" or "right". Only words of our own may be typeset."""

    at: Point
    text: str
    size: float = TYPE
    colour: str = INK
    align: str = "center"
    is_bold: bool = False
    is_typeset: bool = False

    @property
    def span(self) -> tuple[float, float]:
        width = length(self.text, self.size) * (1.12 if self.is_bold else 1)
        start = self.at[0] - width * {"left": 0, "center": 0.5, "right": 1}[self.align]
        return start, start + width

    @property
    def base_line(self) -> float:
        return self.at[1] + 0.35 * self.size


Shape = Stroke | Area | Words


@dataclass(frozen=True)
class Scene:
    width: float
    height: float
    shapes: Sequence[Shape]

    @property
    def in_layers(self) -> list[Shape]:
        """Later shapes cover earlier ones, and words cover all."""
        return sorted(self.shapes, key=lambda shape: isinstance(shape, Words))


def length(text: str, size: float = TYPE) -> float:
    slim, broad = (sum(map(text.count, chars)) for chars in (" ,.:'()iljtf-", "MWmw@%"))
    return size * (0.64 * letters(text) - 0.28 * slim + 0.34 * broad)


def moved(shapes: Iterable[Shape], right: float, down: float) -> Iterator[Shape]:
    for shape in shapes:
        if isinstance(shape, Words):
            yield replace(shape, at=(shape.at[0] + right, shape.at[1] + down))
        else:
            yield replace(shape, points=[(x + right, y + down) for x, y in shape.points])


def _corners(shapes: Iterable[Shape]) -> Iterator[Point]:
    for shape in shapes:
        if isinstance(shape, Words):
            yield from ((x, shape.at[1] + s * shape.size) for x in shape.span for s in (0.7, -0.7))
        else:
            half = shape.width / 2 if isinstance(shape, Stroke) else 0
            yield from ((x + s, y + s) for x, y in shape.points for s in (half, -half))


def stacked(*groups: Iterable[Shape], gap: float = 8) -> Iterator[Shape]:
    """Each group below the one before."""
    top = 0.0
    for shapes in filter(None, map(list, groups)):
        heights = [y for _, y in _corners(shapes)]
        yield from moved(shapes, 0, top - min(heights))
        top += max(heights) - min(heights) + gap


def framed(shapes: Iterable[Shape], margin: float = 3) -> Scene:
    """The smallest scene that holds these."""
    listed = list(shapes)
    xs, ys = zip(*[*_corners(listed)] or [(0.0, 0.0)], strict=True)
    width, height = (math.ceil(max(x) - min(x) + 2 * margin) for x in (xs, ys))
    return Scene(width, height, list(moved(listed, margin - min(xs), margin - min(ys))))
