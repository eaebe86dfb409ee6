"""What all the pictures share: colours, and saving to bytes."""

import io
import warnings

import matplotlib
from matplotlib.figure import Figure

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


def to_bytes(figure: Figure, kind: str) -> bytes:
    buffer = io.BytesIO()
    with matplotlib.rc_context({"svg.hashsalt": "reduction-verifier"}), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure.savefig(buffer, format=kind, dpi=130, metadata=_METADATA[kind], facecolor="white")
    return buffer.getvalue()
