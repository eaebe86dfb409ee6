"""A vertex, a literal or a number, as a solution marks it."""

from collections.abc import Iterator
from dataclasses import dataclass

from verifier.views.charts.scenes import DARK, INK, WHITE, Point, Shape, Stroke, Words, length

RADIUS = 10.0
# For gadgets. A tag says the same.
TINTS = ("#fde8bd", "#d3eee3", "#ecd9e6", "#d9eaf7", "#f4f0b8", "#e4e4e4", "#dcdcf7", "#f9dccf")
# For the values of a map, such as colours. They differ in lightness, and a badge says the same.
_CLASSES = ("#b34700", "#f0e442", "#56b4e9", "#007a59", "#e0a3c6", "#333333", "#e69f00", "#cccccc")


@dataclass(frozen=True)
class Look:
    """How a solution marks something: as chosen, or with a badge and the fill of its class."""

    is_chosen: bool = False
    badge: str = ""
    group: int | None = None

    @property
    def fill(self) -> str:
        if self.group is not None and self.group < len(_CLASSES):
            return _CLASSES[self.group]
        return DARK if self.is_chosen else WHITE


def reach(text: str) -> float:
    """From the middle of a pill with this text to the middle of a round end."""
    return max(0.0, length(text) / 2 + 3.5 - RADIUS)


def pill(at: Point, text: str, look: Look, half: float | None = None) -> Iterator[Shape]:
    (x, y), half = at, reach(text) if half is None else half
    # A stroke of no length is not drawn everywhere.
    ends = (x - half - 0.01, y), (x + half + 0.01, y)
    yield Stroke(ends, 2 * RADIUS)
    yield Stroke(ends, 2 * RADIUS - 2, look.fill)
    is_dark = int(look.fill[3:5], 16) < 0x88
    yield Words(at, text, colour=WHITE if is_dark else INK)
    if look.badge:
        spare = max(0.01, length(look.badge, 7.5) / 2 - 3)
        x, y = x + half + RADIUS - 1 + spare, y - RADIUS + 1
        ends = (x - spare, y), (x + spare, y)
        yield from (Stroke(ends, 11), Stroke(ends, 9.8, WHITE), Words((x, y), look.badge, 7.5))
