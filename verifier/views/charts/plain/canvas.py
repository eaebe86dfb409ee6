"""Shapes in SVG, with styles as matplotlib spells them. Lengths are in points, and y runs down."""

import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any
from xml.etree.ElementTree import Element, SubElement, tostring

from verifier.views.charts.scenes import INK, Point, length

Style = Mapping[str, Any]

TYPE = 9
_DASHES: dict[str, Sequence[float]] = {":": (1, 1.65), "--": (3.7, 1.6)}
_HATCHES = {"/": "M-1 1L1 -1M0 4L4 0M3 5L5 3", "x": "M0 4L4 0M0 0L4 4"}
_MARKERS: dict[str, Sequence[Point]] = {
    "^": [(0, -1), (1, 1), (-1, 1)],
    "v": [(0, 1), (1, -1), (-1, -1)],
    "D": [(0, -1.3), (1.3, 0), (0, 1.3), (-1.3, 0)],
    "o": [(math.cos(k * math.pi / 8), math.sin(k * math.pi / 8)) for k in range(16)],
}
_ANCHORS = {"left": "start", "center": "middle", "right": "end"}
# From the point that is given down to the base line, in ems.
_DROPS = {"baseline": 0, "center": 0.35, "bottom": -0.2, "top": 0.8}


class Canvas:
    def __init__(self, width: float, height: float) -> None:
        self._root = Element("svg", xmlns="http://www.w3.org/2000/svg")
        self._root.attrib |= {"width": f"{width:g}pt", "height": f"{height:g}pt"}
        self._root.set("viewBox", f"0 0 {width:g} {height:g}")
        self._root.set("font-family", "'DejaVu Sans', Verdana, sans-serif")
        self._group, self._height = self._root, height
        self._add("rect", width=width, height=height, fill="white")
        self._hatches: dict[tuple[str, str], str] = {}

    def _add(self, tag: str, inside: Element | None = None, **attributes: object) -> Element:
        written = {
            name.replace("_", "-"): f"{value:.2f}" if isinstance(value, float) else str(value)
            for name, value in attributes.items()
            if value is not None
        }
        return SubElement(self._group if inside is None else inside, tag, written)

    @contextmanager
    def between(self, left: float, right: float) -> Iterator[None]:
        """What is drawn meanwhile is cut off at both sides."""
        window = f"{left:.2f} 0 {right - left:.2f} {self._height:.2f}"
        self._group = self._add(
            "svg", x=left, width=right - left, height=self._height, viewBox=window
        )
        yield
        self._group = self._root

    def line(self, points: Sequence[Point], style: Style) -> None:
        width, pattern = style.get("lw", style.get("linewidth", 1.5)), style.get("ls", "-")
        if pattern:
            dashes = _DASHES.get(pattern, ()) if isinstance(pattern, str) else pattern[1]
            self._add(
                "polyline",
                points=_listed(points),
                fill="none",
                stroke=style.get("color", INK),
                stroke_width=width,
                stroke_dasharray=" ".join(f"{width * each:g}" for each in dashes) or None,
                stroke_linecap=style.get("solid_capstyle"),
                stroke_linejoin="round",
            )
        radius = style.get("ms", style.get("markersize", 6)) / 2
        for x, y in points if "marker" in style else ():
            corners = [(x + radius * u, y + radius * v) for u, v in _MARKERS[style["marker"]]]
            self.polygon(corners, {"facecolor": style["color"], "edgecolor": style.get("mec")})

    def polygon(self, corners: Sequence[Point], style: Style) -> None:
        edge, width = style.get("edgecolor"), style.get("linewidth", style.get("lw", 1))
        outline: Style = {"points": _listed(corners), "stroke": edge, "stroke_width": width}
        self._add("polygon", fill=style["facecolor"], **outline)
        if hatch := style.get("hatch"):
            self._add("polygon", fill=f"url(#{self._hatch(hatch[0], str(edge))})", **outline)

    def box(self, one: Point, opposite: Point, style: Style) -> None:
        self.polygon([one, (opposite[0], one[1]), opposite, (one[0], opposite[1])], style)

    def _hatch(self, sign: str, colour: str) -> str:
        if (sign, colour) not in self._hatches:
            name = self._hatches[sign, colour] = f"hatch{len(self._hatches)}"
            tile = self._add("pattern", id=name, width=4, height=4, patternUnits="userSpaceOnUse")
            self._add("path", tile, d=_HATCHES[sign], stroke=colour, stroke_width=0.6)
        return self._hatches[sign, colour]

    def text(self, at: Point, words: str, **style: Any) -> None:
        size = style.get("size", TYPE)
        x, y = at[0], at[1] + size * _DROPS[style.get("va", "baseline")]
        if plate := style.get("bbox"):
            half = length(words, size) / 2 + plate["pad"]
            self.box((x - half, y - size), (x + half, y + 0.3 * size), plate)
        self._add(
            "text",
            x=x,
            y=y,
            font_size=size,
            font_weight=style.get("weight"),
            fill=style.get("color", INK),
            text_anchor=_ANCHORS[style.get("ha", "left")],
            transform=f"rotate(-90 {x:.2f} {y:.2f})" if style.get("is_upright") else None,
        ).text = words

    def to_bytes(self) -> bytes:
        return tostring(self._root, encoding="unicode").encode(errors="backslashreplace")


def _listed(points: Sequence[Point]) -> str:
    return " ".join(f"{x:.2f},{y:.2f}" for x, y in points)
