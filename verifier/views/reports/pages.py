"""A document in each of the kinds that hold its words."""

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
