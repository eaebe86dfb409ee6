"""Charts as plain numbers, so that matplotlib, LaTeX and the terminal draw the same thing."""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

Point = tuple[float, float]


class Bar(NamedTuple):
    name: str
    start: float
    end: float
    is_enforcer: bool


@dataclass(frozen=True)
class Gantt:
    """The bars run from `begin` to `end` on the axis. Any beyond that are cut off."""

    bars: list[Bar]
    releases: list[float]
    dues: list[float]
    threshold: float | None
    begin: float
    end: float
    axis: str

    def rows(self, bars_a_row: int) -> list[Point]:
        """Equal stretches of time, one for each row of the picture."""
        count = max(1, -(-len(self.bars) // bars_a_row))
        step = (self.end - self.begin) / count
        return [(self.begin + k * step, self.begin + (k + 1) * step) for k in range(count)]


@dataclass(frozen=True)
class Curve:
    """A line, with marked points on it and perhaps a level across it."""

    x_label: str
    y_label: str
    points: list[Point]
    dots: list[Point] = field(default_factory=list)
    dots_label: str = ""
    level: float | None = None
    level_label: str = ""


def ticks(low: float, high: float, most: int = 6) -> list[float]:
    """Round numbers from low to high."""
    unit = 10.0 ** math.floor(math.log10((high - low) / most))
    step = next(unit * k for k in (1, 2, 5, 10) if (high - low) / (unit * k) <= most)
    return [
        k * step for k in range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)
    ]
