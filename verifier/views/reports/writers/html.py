"""A document as one self-contained page, or as a fragment for a notebook."""

import base64
import re
from functools import cache

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup, escape

from verifier.views.charts.drawing import NARROW, WIDE, scene_of
from verifier.views.charts.scenes import Scene
from verifier.views.reports.document import Document, Panel, Picture, Tabular
from verifier.views.reports.prose import Inline, Line, with_formulas
from verifier.views.reports.writers import widths
from verifier.views.reports.writers.playground import for_script
from verifier.views.reports.writers.svg import to_svg
from verifier.views.reports.writers.typeset import to_mathml
from verifier.views.text import printable

# How many ems of a table fit a phone, and a sheet of paper, in type that can still be read.
_PHONE, _SHEET = 35, 56


def to_html(document: Document, *, is_fragment: bool = False) -> str:
    template = _environment().get_template("fragment.html" if is_fragment else "page.html")
    return template.render(document=document, is_fragment=is_fragment)


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader(__package__),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(
        line=_line,
        inline=lambda part: _line([part]),
        printable=printable,
        kind=lambda block: type(block).__name__,
        width=lambda table: round(sum(widths.of_columns(table)), 1),
        basis=_basis,
        is_broken=widths.is_broken,
    )
    environment.globals.update(
        image=_image, layouts=_layouts, for_script=for_script, NARROW=NARROW, WIDE=WIDE
    )
    return environment


def _line(line: Line) -> Markup:
    pieces = [piece for part in with_formulas(*line) for piece in _pieces(part)]
    # A browser would break a line between a formula and the comma behind it.
    return Markup(re.sub(r"</math></span>([.,;:?)]+)", r"</math>\1</span>", "".join(pieces)))


def _pieces(part: Inline) -> list[str]:
    if isinstance(part, str):
        return [escape(printable(part))]
    return [
        f'<span class="math" style="--width: {widths.of_mathml(piece):.0f}">{piece}</span>'
        for piece in to_mathml(part)
    ]


def _layouts(table: Tabular) -> dict[str, list[Tabular]]:
    """The table in parts, by the class that says where they are shown."""
    narrow, wide = (list(widths.split(table, room)) for room in (_PHONE, _SHEET))
    return {"tables": wide} if narrow == wide else {"tables wide": wide, "tables narrow": narrow}


def _basis(panel: Panel) -> int:
    """The pixels below which it would rather have a line of its own."""
    charts = [block.chart for block in panel.blocks if isinstance(block, Picture)]
    return round(max([280, *(x.width for x in charts if isinstance(x, Scene))]))


def _image(picture: Picture, width: float) -> str:
    data = to_svg(scene_of(picture.chart, width))
    return f"data:image/svg+xml;base64,{base64.b64encode(data).decode()}"
