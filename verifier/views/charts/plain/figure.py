"""A whole picture: a legend, a column of plots, and notes. A scene has only lines and words."""

from collections.abc import Sequence
from typing import IO, Any

from verifier.views.charts.plain.axes import Axes
from verifier.views.charts.plain.canvas import TYPE, Canvas, Style
from verifier.views.charts.scenes import GREY, Point, length

_LINE, _SAMPLE, _GAP = 14, 18, 12


class Patch(dict[str, Any]):
    """The style of an area, for a legend."""


class Line2D(dict[str, Any]):
    """The style of a line, with its points as shares of the figure."""

    def __init__(self, xs: Sequence[float], ys: Sequence[float], **style: Any) -> None:
        super().__init__(style, points=list(zip(xs, ys, strict=True)))

    set = dict.update


class _Column(list[Axes]):
    def __getitem__(self, _all_rows: Any) -> Any:
        return self


class Figure:
    def __init__(self, figsize: Point, **_layout: Any) -> None:
        self._width, self._height = 72 * figsize[0], 72 * figsize[1]
        self._plots, self._lines = _Column(), list[Line2D]()
        self._words: list[tuple[Point, str, Style]] = []
        self._legend: list[Sequence[Style]] = []
        self._notes: list[str] = []

    def subplots(self, rows: int = 1, *, squeeze: bool = True) -> Any:
        self._plots += [Axes() for _ in range(rows)]
        return next(iter(self._plots)) if squeeze else self._plots

    def add_artist(self, line: Line2D) -> None:
        self._lines.append(line)

    def text(self, x: float, y: float, words: str, **style: Any) -> None:
        self._words.append(((x, y), words, style))

    def supxlabel(self, notes: str, **_style: Any) -> None:
        self._notes = notes.splitlines()

    def legend(self, *, ncols: int, handles: Sequence[Style] = (), **_style: Any) -> "Figure":
        entries = handles or [style for plot in self._plots for style in plot.labelled]
        self._legend = [entries[k : k + ncols] for k in range(0, len(entries), ncols)]
        return self

    def get_texts(self) -> tuple[()]:
        """As for `Axes.get_yticklabels`."""
        return ()

    def savefig(self, file: IO[bytes]) -> None:
        canvas = Canvas(self._width, self._height)
        for line in self._lines:
            canvas.line(list(map(self._placed, line["points"])), line)
        for at, words, style in self._words:
            canvas.text(self._placed(at), words, **style)
        for number, row in enumerate(self._legend):
            self._draw_legend(canvas, row, _LINE * (number + 0.7))
        top, bottom = 6.0 + _LINE * len(self._legend), self._height - _LINE * len(self._notes)
        for number, note in enumerate(self._notes):
            at = self._width / 2, bottom + _LINE * (number + 0.6)
            canvas.text(at, note, ha="center", color=GREY)
        room = bottom - top - sum(plot.room_below + 3 for plot in self._plots)
        for plot in self._plots:
            end = top + room / len(self._plots)
            plot.draw(canvas, self._width - _GAP, top, end)
            top = end + plot.room_below + 3
        file.write(canvas.to_bytes())

    def _placed(self, shares: Point) -> Point:
        return shares[0] * self._width, (1 - shares[1]) * self._height

    def _draw_legend(self, canvas: Canvas, row: Sequence[Style], y: float) -> None:
        widths = [_SAMPLE + 5 + length(entry["label"], TYPE) + _GAP for entry in row]
        x = max(2, (self._width - sum(widths) + _GAP) / 2)
        for entry, width in zip(row, widths, strict=True):
            if isinstance(entry, Patch):
                canvas.box((x, y - 3.5), (x + _SAMPLE, y + 3.5), entry)
            else:
                is_mark = "marker" in entry
                canvas.line(
                    [(x + _SAMPLE / 2, y)] if is_mark else [(x, y), (x + _SAMPLE, y)], entry
                )
            canvas.text((x + _SAMPLE + 5, y), entry["label"], va="center")
            x += width
