"""The part of matplotlib that `drawing.py` uses, for SVG alone. A browser has no matplotlib."""

from verifier.views.charts.plain.axes import Axes
from verifier.views.charts.plain.figure import Figure, Line2D, Patch

__all__ = ["Axes", "Figure", "Line2D", "Patch"]
