"""A document or a chart in each kind of file. A writer is loaded only when it is needed."""

from importlib.util import find_spec

from reductions import UndecidedError
from verifier.views.charts.drawing import WIDE, Chart, scene_of
from verifier.views.reports.document import Document

PAGE_KINDS = ("html", "tex", "txt")


def written(document: Document, kind: str) -> str:
    if kind == "txt":
        from verifier.views.reports.writers.terminal import to_text

        return to_text(document) + "\n"
    if kind == "tex":
        from verifier.views.reports.writers.latex import to_tex

        return to_tex(document)
    from verifier.views.reports.writers.html import to_html

    return to_html(document, is_fragment=kind == "fragment")


def drawn(chart: Chart, kind: str) -> bytes:
    if kind == "svg":
        from verifier.views.reports.writers.svg import to_svg

        return to_svg(scene_of(chart, WIDE, stands_alone=True))
    if find_spec("matplotlib") is None:
        raise UndecidedError("this picture needs the package matplotlib, which is not installed")
    from verifier.views.reports.writers import images

    return images.to_image(scene_of(chart, WIDE, images.font_for, stands_alone=True), kind)
