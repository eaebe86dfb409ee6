"""What all the pictures share: colours, settings, and saving to bytes."""

import io
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from verifier.views.charts.library import HAS_MATPLOTLIB, Figure, matplotlib
from verifier.views.reports.prose import with_formulas
from verifier.views.reports.writers.typeset import to_latex

# From Okabe and Ito's palette for colour-blind readers. Shapes and hatching repeat each contrast.
BLUE, ORANGE, VERMILION, GREEN, SKY = "#0072B2", "#E69F00", "#D55E00", "#009E73", "#BFE0F3"
INK, GREY = "#1a1a1a", "#6b6b6b"
# Widths in inches, for a phone and for anything else.
NARROW, WIDE = 3.7, 7.2

# Without dates or random ids, the same picture is the same bytes.
_METADATA: dict[str, dict[str, None]] = {
    "svg": {"Date": None, "Creator": None, "Format": None, "Type": None},
    "pdf": {"CreationDate": None},
    "png": {},
}

_SETTINGS_LOCK = threading.RLock()


@contextmanager
def own_settings() -> Iterator[None]:
    """Matplotlib's defaults in place of the user's, which all threads share."""
    if not HAS_MATPLOTLIB:
        yield
        return
    settings: Any = {
        key: matplotlib.rcParamsDefault[key]
        for key in matplotlib.rcParamsDefault
        if key != "backend"
    }
    settings["svg.hashsalt"] = "reduction-verifier"
    with _SETTINGS_LOCK, warnings.catch_warnings(), matplotlib.rc_context(settings):
        warnings.filterwarnings("ignore", "Glyph .* missing")
        yield


def typeset(label: str) -> str:
    """One of our own labels, with its mathematics in matplotlib's notation."""
    if not HAS_MATPLOTLIB:
        return label
    parts = (x if isinstance(x, str) else f"${to_latex(x)}$" for x in with_formulas(label))
    return "".join(parts).replace(r"\textstyle\sum", r"\Sigma")


def to_bytes(figure: Figure, kind: str, *, keeps_text: bool) -> bytes:
    """Text that an SVG file keeps as text is set by the viewer, in any font that it has."""
    buffer = io.BytesIO()
    if not HAS_MATPLOTLIB:
        figure.savefig(buffer)
        return buffer.getvalue()
    with own_settings(), matplotlib.rc_context({"svg.fonttype": "none" if keeps_text else "path"}):
        figure.savefig(buffer, format=kind, dpi=130, metadata=_METADATA[kind], facecolor="white")
    return buffer.getvalue()
