"""What surrounds a chart: its axes, its legend and its notes."""

import math
import textwrap
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from verifier.views.charts.drawing.styles import SAMPLE, Pen
from verifier.views.charts.scenes import GREY, INK, Point, Shape, Words, length, moved

TYPE = 9
RULE = Pen(INK, 0.8)
_TICK, _LINE, _GAP = 3.5, 14, 14

# The name of each value that has a tick.
Ticks = Mapping[float, str]
# What a legend shows and says.
Entry = tuple[Iterable[Shape], Words]


class Axis(NamedTuple):
    """The values from `low` to `high` lie from `start` to `end` in the scene."""

    low: float
    high: float
    start: float
    end: float

    def place(self, value: float) -> float:
        return self.start + (value - self.low) / (self.high - self.low) * (self.end - self.start)

    def ticks(self, room: float) -> Ticks:
        """Round numbers about this far apart, each with as many decimals as any of them needs."""
        span, most = self.high - self.low, max(3, abs(self.end - self.start) / room)
        unit = 10.0 ** math.floor(math.log10(span / most))
        step = next(unit * k for k in (1, 2, 5, 10) if span / (unit * k) <= most or k == 10)
        first, last = math.ceil(self.low / step - 1e-9), math.floor(self.high / step + 1e-9)
        decimals = max(0, -math.floor(math.log10(step) + 1e-9))
        values = (k * step for k in range(first, last + 1))
        return {x: f"{x:.{decimals}f}".replace("-", "\N{MINUS SIGN}") for x in values}


def own_words(text: str, at: Point = (0, 0), align: str = "center") -> Words:
    return Words(at, text, TYPE, align=align, is_typeset=True)


def margin_for(names: Iterable[str]) -> float:
    return max((length(name, TYPE) + 2 * _TICK for name in names), default=0)


def axis_below(axis: Axis, y: float, ticks: Ticks, label: str = "") -> Iterator[Shape]:
    yield RULE.line((axis.start, y), (axis.end, y))
    for value, name in ticks.items():
        x = axis.place(value)
        yield from (RULE.line((x, y), (x, y + _TICK)), Words((x, y + _TICK + 7), name, TYPE))
    if label:
        yield own_words(label, ((axis.start + axis.end) / 2, y + _TICK + 7 + _LINE))


def axis_beside(axis: Axis, x: float, ticks: Ticks, label: str) -> Iterator[Shape]:
    yield RULE.line((x, axis.start), (x, axis.end))
    for value, name in ticks.items():
        y = axis.place(value)
        yield RULE.line((x - _TICK, y), (x, y))
        yield Words((x - 2 * _TICK, y), name, TYPE, align="right")
    yield own_words(label, (0, axis.end - _LINE), "left")


def legend(entries: Iterable[Entry], width: float) -> Iterator[Shape]:
    """In as many centred lines as it needs."""
    lines: list[list[Shape]] = []
    filled: list[float] = []
    for sample, words in entries:
        room = SAMPLE + 5 + length(words.text, TYPE) + _GAP
        if not lines or filled[-1] + room > width + _GAP:
            lines.append([])
            filled.append(0)
        lines[-1] += moved([*sample, *moved([words], SAMPLE + 5, 0)], filled[-1], 0)
        filled[-1] += room
    for number, (shapes, used) in enumerate(zip(lines, filled, strict=True)):
        yield from moved(shapes, (width + _GAP - used) / 2, number * _LINE)


def notes(texts: Sequence[str], width: float) -> Iterator[Shape]:
    lines = (line for text in texts for line in textwrap.wrap(text, int(width / 5)))
    for number, line in enumerate(lines):
        yield Words((width / 2, 12 * number), line, TYPE, GREY)
