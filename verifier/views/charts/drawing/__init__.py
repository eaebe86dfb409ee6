"""Lay a chart out as a scene. Its width does not change the size of the type."""

from dataclasses import replace

from verifier.results import Tables
from verifier.views.charts.drawing import gantt, plots
from verifier.views.charts.models import CanWrite, Curve, Gantt
from verifier.views.charts.scenes import Scene, framed

Chart = Gantt | Curve | Tables | Scene

# Widths in points, for a phone and for anything else.
NARROW, WIDE = 260, 512


def scene_of(
    chart: Chart, width: float, can_write: CanWrite = bool, *, stands_alone: bool = False
) -> Scene:
    """Unless it stands alone, its caption has its remarks."""
    if isinstance(chart, Gantt):
        shown = chart if stands_alone else replace(chart, remarks=())
        return framed(gantt.schedule(shown, width, can_write))
    if isinstance(chart, Curve):
        return framed(plots.curve(chart, width))
    return framed(plots.ratios(chart, width)) if isinstance(chart, Tables) else chart
