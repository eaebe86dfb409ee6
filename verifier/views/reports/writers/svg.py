"""A scene as SVG. Its words stay text, which the viewer sets in any font that it has."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element, SubElement, fromstring, tostring

from verifier.views.charts.scenes import Area, Scene, Stroke, Words
from verifier.views.reports.prose import with_formulas
from verifier.views.reports.writers.typeset import to_mathml
from verifier.views.text import printable

_ANCHORS = {"left": "start", "center": "middle", "right": "end"}
# How far an index or an exponent lies below the base line, in ems.
_SCRIPTS = {"msub": 0.2, "msup": -0.4}
_DEFAULTS = {
    "xmlns": "http://www.w3.org/2000/svg",
    "xml:space": "preserve",
    "font-family": "'DejaVu Sans', Verdana, sans-serif",
    "fill": "none",
    "stroke-linecap": "round",
    "stroke-linejoin": "round",
}


def to_svg(scene: Scene) -> bytes:
    size = {"width": f"{scene.width}pt", "height": f"{scene.height}pt"}
    root = Element("svg", _DEFAULTS | size, viewBox=f"0 0 {scene.width} {scene.height}")
    _add(root, "rect", width=scene.width, height=scene.height, fill="white")
    for shape in scene.in_layers:
        if isinstance(shape, Words):
            _words(root, shape)
        else:
            _figure(root, shape)
    return bytes(tostring(root, encoding="utf-8", xml_declaration=True))


def _add(parent: Element, tag: str, **attributes: object) -> Element:
    written = {
        name.replace("_", "-"): f"{value:.2f}" if isinstance(value, float) else str(value)
        for name, value in attributes.items()
        if value is not None
    }
    return SubElement(parent, tag, written)


def _figure(root: Element, shape: Stroke | Area) -> None:
    points = " ".join(f"{x:.2f},{y:.2f}" for x, y in shape.points)
    if isinstance(shape, Area):
        _add(root, "polygon", points=points, fill=shape.colour)
        return
    line = _add(root, "polyline", points=points, stroke=shape.colour, stroke_width=shape.width)
    if dashes := " ".join(f"{shape.width * each:g}" for each in shape.dashes):
        line.attrib |= {"stroke-dasharray": dashes, "stroke-linecap": "butt"}


def _words(root: Element, words: Words) -> None:
    text = _add(
        root,
        "text",
        x=words.at[0],
        y=words.base_line,
        font_size=words.size,
        font_weight="bold" if words.is_bold else None,
        fill=words.colour,
        text_anchor=_ANCHORS[words.align],
    )
    if not words.is_typeset:
        text.text = printable(words.text)
        return
    before = 0.0
    for run, is_italic, drop in _runs(words.text):
        _add(
            text,
            "tspan",
            dy=(drop - before) * words.size or None,
            font_size=0.75 * words.size if drop else None,
            font_style="italic" if is_italic else None,
        ).text = run
        before = drop


def _runs(label: str) -> Iterator[tuple[str, bool, float]]:
    """Its letters, each run with whether it is italic and how far it lies below the base line."""
    for part in with_formulas(label):
        if isinstance(part, str):
            yield part, False, 0
        else:
            yield from _math_runs(fromstring(f"<mrow>{''.join(to_mathml(part))}</mrow>"), 0)


def _math_runs(element: Element, drop: float) -> Iterator[tuple[str, bool, float]]:
    if element.text:
        is_infix = element.get("form") == "infix"
        yield f" {element.text} " if is_infix else element.text, element.tag == "mi", drop
    for place, child in enumerate(element):
        yield from _math_runs(child, _SCRIPTS.get(element.tag, drop) if place else drop)
