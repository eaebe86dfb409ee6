"""A scene as a PNG or PDF file. This is the one place that imports matplotlib."""

import io
import os
import sys
import threading
import warnings
from contextlib import suppress
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from reductions import InputError
from verifier.views.charts.scenes import Area, Scene, Stroke, Words
from verifier.views.reports.prose import with_formulas
from verifier.views.reports.writers.typeset import to_latex

# It fails on a backend that it does not know, and saving a figure needs none.
_backend = None if "matplotlib" in sys.modules else os.environ.pop("MPLBACKEND", None)
try:
    import matplotlib
    from matplotlib.figure import Figure
    from matplotlib.font_manager import findSystemFonts
    from matplotlib.ft2font import FT2Font
    from matplotlib.lines import Line2D
    from matplotlib.patches import Polygon
except UnicodeDecodeError:
    raise InputError(
        "matplotlib cannot start, as a matplotlibrc file is not UTF-8. Save it as UTF-8."
    ) from None
finally:
    if _backend is not None:
        os.environ["MPLBACKEND"] = _backend

if _backend:
    # The user's own plots still get it.
    with suppress(ValueError):
        matplotlib.rcParams["backend"] = _backend

# Without a date, the same picture is the same bytes.
_METADATA: dict[str, dict[str, None]] = {"pdf": {"CreationDate": None}, "png": {}}
# All threads share matplotlib's settings.
_SETTINGS_LOCK = threading.Lock()


def to_image(scene: Scene, kind: str) -> bytes:
    """It is drawn with matplotlib's defaults, in place of the user's settings."""
    defaults, buffer = matplotlib.rcParamsDefault, io.BytesIO()
    settings: Any = {key: defaults[key] for key in defaults if key != "backend"}
    with _SETTINGS_LOCK, warnings.catch_warnings(), matplotlib.rc_context(settings):
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure = Figure(figsize=(scene.width / 72, scene.height / 72))
        for shape in scene.in_layers:
            if isinstance(shape, Words):
                x, y = shape.at[0] / scene.width, 1 - shape.base_line / scene.height
                figure.text(x, y, **_text(shape))
            else:
                figure.add_artist(_artist(shape, scene))
        figure.savefig(buffer, format=kind, dpi=130, metadata=_METADATA[kind], facecolor="white")
    return buffer.getvalue()


def _artist(shape: Stroke | Area, scene: Scene) -> Line2D | Polygon:
    points = [(x / scene.width, 1 - y / scene.height) for x, y in shape.points]
    style: dict[str, Any] = {"color": shape.colour, "snap": False, "zorder": 1}
    if isinstance(shape, Area):
        return Polygon(points, linewidth=0, **style)
    style["linestyle"] = (0, shape.dashes) if shape.dashes else "-"
    xs, ys = zip(*points, strict=True)
    return Line2D(xs, ys, linewidth=shape.width, solid_capstyle="round", **style)


def _text(words: Words) -> dict[str, Any]:
    text, font = words.text, dict[str, Any]()
    if words.is_typeset:
        parts = (x if isinstance(x, str) else f"${to_latex(x)}$" for x in with_formulas(text))
        text = "".join(parts).replace(r"\textstyle\sum", r"\Sigma")
    elif not text.isascii():
        # Where no font has the letters, their code points are better than boxes.
        path = font_for(text)
        text, font = (text, {"font": path}) if path else (ascii(text)[1:-1], {})
    return {
        "s": text,
        **font,
        "size": words.size,
        "color": words.colour,
        "ha": words.align,
        "weight": "bold" if words.is_bold else "normal",
        "parse_math": words.is_typeset,
    }


@lru_cache(maxsize=1024)
def font_for(name: str) -> Path | None:
    """Matplotlib's own font if it has every letter, and else one that is installed, if any."""
    own = Path(matplotlib.get_data_path(), "fonts", "ttf", "DejaVuSans.ttf")
    wanted = set(map(ord, name))
    if wanted <= _letters(own):
        return own
    # Matplotlib's own list is older than a font that was installed since. Short names are regular.
    installed = sorted(map(Path, findSystemFonts()), key=lambda path: (len(path.name), path))
    return next((path for path in installed if wanted <= _letters(path)), None)


@cache
def _letters(path: Path) -> frozenset[int]:
    with suppress(OSError, RuntimeError):
        font = FT2Font(str(path))
        # A font that has even a noncharacter draws a box for everything.
        if font.scalable and not font.get_char_index(0xFFFF):
            return frozenset(font.get_charmap())
    return frozenset()
