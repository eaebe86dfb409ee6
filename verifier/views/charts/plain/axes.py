"""One plot. It keeps what it is told, and draws that once its place is known."""

import math
from collections.abc import Callable, Sequence
from contextlib import nullcontext
from typing import Any

from verifier.views.charts.models import ticks
from verifier.views.charts.plain.canvas import TYPE, Canvas, Style
from verifier.views.charts.scenes import INK, Point, length

_Draw = Callable[[Canvas, list[Point]], None]
_RULE = {"color": INK, "lw": 0.8}
_TICK, _LINE = 3.5, 14


class _Spines:
    def __init__(self) -> None:
        self.has_left = True

    def __getitem__(self, hidden: Sequence[str]) -> "_Spines":
        self.has_left = "left" not in hidden
        return self

    def set_visible(self, _is_visible: bool) -> None:
        """Sides are only ever picked to be hidden."""


class Axes:
    def __init__(self) -> None:
        self.spines = _Spines()
        self.labelled: list[Style] = []
        self._shapes: list[tuple[float, list[Point], _Draw]] = []
        self._settings: dict[str, Any] = {"xlabel": "", "ylabel": "", "nbins": 6}

    def _keep(self, points: Sequence[Point], draw: _Draw, style: Style, layer: float) -> None:
        self._shapes.append((style.get("zorder", layer), list(points), draw))
        if "label" in style:
            self.labelled.append(style)

    def plot(self, xs: Sequence[float], ys: Sequence[float], form: str = "", **style: Any) -> None:
        if form:
            style |= {"ls": form} if form in (":", "--") else {"marker": form, "ls": ""}
        points = list(zip(xs, ys, strict=True))
        self._keep(points, lambda canvas, at: canvas.line(at, style), style, 2)

    def hlines(self, y: float, left: float, right: float, **style: Any) -> None:
        pattern = style.get("linestyles", "-")
        self.plot([left, right], [y, y], color=style["colors"], lw=style["lw"], ls=pattern)

    def axhline(self, y: float, **style: Any) -> None:
        self.plot([-math.inf, math.inf], [y, y], **style)

    def bar(self, left: float, height: float, width: float, bottom: float, **style: Any) -> None:
        corners = (left, bottom), (left + width, bottom + height)
        self._keep(corners, lambda canvas, at: canvas.box(at[0], at[1], style), style, 1)

    def barh(self, y: float, width: float, height: float, left: float, **style: Any) -> None:
        self.bar(left, height, width, y - height / 2, **style)

    def text(self, x: float, y: float, words: str, **style: Any) -> None:
        self._keep([(x, y)], lambda canvas, at: canvas.text(at[0], words, **style), style, 3)

    def annotate(self, _words: str, tip: Point, behind: Point, **style: Any) -> None:
        """The head of an arrow."""

        def draw(canvas: Canvas, at: list[Point]) -> None:
            (x, y), (u, v) = at
            angle = math.atan2(v - y, u - x)
            barbs = [
                (x + 4 * math.cos(angle + a), y + 4 * math.sin(angle + a)) for a in (-0.5, 0.5)
            ]
            canvas.polygon([(x, y), *barbs], {"facecolor": style["arrowprops"]["color"]})

        self._keep([tip, behind], draw, style, 3)

    def set(self, **settings: Any) -> None:
        self._settings |= settings

    locator_params = tick_params = ticklabel_format = set

    def set_xlabel(self, words: str, **_style: Any) -> None:
        self.set(xlabel=words)

    def set_ylabel(self, words: str, **_style: Any) -> None:
        self.set(ylabel=words)

    def set_yticks(self, places: Sequence[float], names: Sequence[str]) -> None:
        self.set(yticks=dict(zip(places, names, strict=True)))

    def get_yticklabels(self) -> tuple[()]:
        """Text is never read as mathematics here, so no label needs to be told."""
        return ()

    @property
    def room_below(self) -> float:
        return _TICK + _LINE * (2 if self._settings["xlabel"] else 1)

    def _range(self, axis: int) -> Point:
        if stated := self._settings.get("xy"[axis] + "lim"):
            return stated[0], stated[1]
        found = [p[axis] for _, points, _ in self._shapes for p in points if math.isfinite(p[axis])]
        margin = (max(found) - min(found)) / 20 or abs(found[0]) / 20 or 1
        return min(found) - margin, max(found) + margin

    def draw(self, canvas: Canvas, right: float, top: float, bottom: float) -> None:
        settings, (x0, x1), (y0, y1) = self._settings, self._range(0), self._range(1)
        across = _named(settings.get("xticks") or ticks(x0, x1, settings["nbins"]))
        up = settings["yticks"] if "yticks" in settings else _named(ticks(y0, y1))
        left = 10 + max((length(name, TYPE) for name in up.values()), default=0)
        left += _LINE * bool(settings["ylabel"])

        def placed(x: float, y: float) -> Point:
            share = (x - x0) / (x1 - x0) if math.isfinite(x) else float(x > 0)
            return left + share * (right - left), bottom - (y - y0) / (y1 - y0) * (bottom - top)

        for _, points, draw in sorted(self._shapes, key=lambda shape: shape[0]):
            is_cut = any(not x0 <= x <= x1 for x, _ in points)
            with canvas.between(left, right) if is_cut else nullcontext():
                draw(canvas, [placed(*point) for point in points])
        canvas.line([(left, bottom), (right, bottom)], _RULE)
        for value, name in across.items():
            x, _ = placed(value, y0)
            canvas.line([(x, bottom), (x, bottom + _TICK)], _RULE)
            canvas.text((x, bottom + _TICK + 3), name, ha="center", va="top")
        for value, name in up.items():
            _, y = placed(x0, value)
            canvas.text((left - _TICK - 3, y), name, ha="right", va="center")
            if self.spines.has_left:
                canvas.line([(left - _TICK, y), (left, y)], _RULE)
        if self.spines.has_left:
            canvas.line([(left, top), (left, bottom)], _RULE)
        canvas.text(((left + right) / 2, bottom + 2 * _LINE), settings["xlabel"], ha="center")
        canvas.text((11, (top + bottom) / 2), settings["ylabel"], ha="center", is_upright=True)


def _named(values: Sequence[float]) -> dict[float, str]:
    """Each with as many decimals as any of them needs."""
    decimals = max((len(f"{x:.12f}".rstrip("0").partition(".")[2]) for x in values), default=0)
    return {x: f"{x:.{decimals}f}".replace("-", "\N{MINUS SIGN}") for x in values}
