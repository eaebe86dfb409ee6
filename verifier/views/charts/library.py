"""The one place that imports matplotlib, which fails on a backend that it does not know."""

import os
import sys
from contextlib import suppress
from importlib.util import find_spec
from typing import TYPE_CHECKING

from reductions import InputError

__all__ = ["Axes", "FT2Font", "Figure", "Line2D", "Patch", "findSystemFonts", "matplotlib"]

HAS_MATPLOTLIB = find_spec("matplotlib") is not None

# Saving a figure needs no backend.
_backend = None if "matplotlib" in sys.modules else os.environ.pop("MPLBACKEND", None)
try:
    if TYPE_CHECKING or HAS_MATPLOTLIB:
        import matplotlib
        from matplotlib.axes import Axes
        from matplotlib.figure import Figure
        from matplotlib.font_manager import findSystemFonts
        from matplotlib.ft2font import FT2Font
        from matplotlib.lines import Line2D
        from matplotlib.patches import Patch
    else:
        from verifier.views.charts.plain import Axes, Figure, Line2D, Patch

        matplotlib = findSystemFonts = FT2Font = None
except UnicodeDecodeError:
    raise InputError(
        "matplotlib cannot start, as a matplotlibrc file is not UTF-8. Save it as UTF-8."
    ) from None
finally:
    if _backend is not None:
        os.environ["MPLBACKEND"] = _backend

if _backend and HAS_MATPLOTLIB:
    # The user's own plots still get it.
    with suppress(ValueError):
        matplotlib.rcParams["backend"] = _backend
