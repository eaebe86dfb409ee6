"""A chart in LaTeX's picture environment, so that a handout is one file and needs no package."""

from verifier.views.charts.drawing import WIDE, Chart, scene_of
from verifier.views.charts.scenes import Area, Scene, Stroke, Words
from verifier.views.reports.writers.latex_text import escaped, is_printed
from verifier.views.reports.writers.typeset import latex_line

# In points. An instance shares its page with its question and its parts.
_TALLEST, _TALLEST_INSTANCE = 570, 430


def to_picture(chart: Chart, room: float) -> str:
    """Its strokes are PDF's own, as the environment has no thick or round ones."""
    scene = scene_of(chart, WIDE, is_printed)
    tallest = _TALLEST_INSTANCE if isinstance(chart, Scene) else _TALLEST
    scale = min(0.9, room / scene.width, tallest / scene.height)
    figures = (_figure(x, scene.height) for x in scene.shapes if not isinstance(x, Words))
    drawn = "\n".join([f"q {scale:.4f} 0 0 {scale:.4f} 0 0 cm 1 j", *figures, "Q"])
    size = f"({scene.width},{scene.height})"
    return "\n".join(
        [
            rf"{{\footnotesize\unitlength={scale:.4f}bp\begin{{picture}}{size}",
            rf"\put(0,0){{\pdfliteral{{{drawn}}}}}",
            *(_words(x, scene.height, scale) for x in scene.shapes if isinstance(x, Words)),
            r"\end{picture}}",
        ]
    )


def _shares(colour: str) -> list[str]:
    return [f"{int(colour[k : k + 2], 16) / 255:.2f}" for k in (1, 3, 5)]


def _figure(shape: Stroke | Area, height: float) -> str:
    first, *rest = (f"{x:.2f} {height - y:.2f}" for x, y in shape.points)
    path = " ".join([f"{first} m", *(f"{point} l" for point in rest)])
    colour = " ".join(_shares(shape.colour))
    if isinstance(shape, Area):
        return f"{colour} rg {path} f"
    dashes = " ".join(f"{shape.width * each:g}" for each in shape.dashes)
    return f"{colour} RG {shape.width:.2f} w {0 if dashes else 1} J [{dashes}] 0 d {path} S"


def _words(words: Words, height: float, scale: float) -> str:
    font = rf"\font\f=cmss10 at {1.1 * scale * words.size:.2f}pt\f"
    text = latex_line(words.text) if words.is_typeset else escaped(words.text)
    content = rf"\textcolor[rgb]{{{','.join(_shares(words.colour))}}}{{{font}\smash{{{text}}}}}"
    anchor = {"left": "l", "right": "r"}.get(words.align, "")
    place = f"({words.at[0]:.2f},{height - words.base_line:.2f})"
    return rf"\put{place}{{\makebox(0,0)[{anchor}]{{{content}}}}}"
