"""A document as one LaTeX file that needs only the packages of a basic installation."""

import re
from dataclasses import replace

from verifier.views.charts.scenes import Scene
from verifier.views.reports.document import (
    Block,
    Code,
    Definition,
    Document,
    Heading,
    Panel,
    Paragraph,
    Picture,
    Sides,
    Steps,
    Tabular,
    code_lines,
)
from verifier.views.reports.prose import Verbatim
from verifier.views.reports.writers import widths
from verifier.views.reports.writers.latex_pictures import to_picture
from verifier.views.reports.writers.latex_text import escaped
from verifier.views.reports.writers.typeset import latex_line
from verifier.views.text import printable

_PREAMBLE = r"""\documentclass[11pt]{article}
\usepackage[a4paper,margin=24mm]{geometry}
\usepackage{amsmath,amssymb,array,color}
% Pictures are in PDF's own strokes, for which each engine has another name.
\ifdefined\pdfextension\providecommand{\pdfliteral}{\pdfextension literal}\fi
\providecommand{\pdfliteral}[1]{\special{pdf:content #1}}
\setlength{\parindent}{0pt}
\setlength{\parskip}{0.6em}
\setlength{\extrarowheight}{3pt}
\setlength{\lineskip}{4pt}
\raggedright
\begin{document}"""
# How many ems of a table fit a line, in normal and in small type.
_ROOM, _SMALL_ROOM = 44, 54
_MOST_ROWS = 20
# A line in points, and in letters of Code.
_LINE, _COLUMNS = 455, 95


def to_tex(document: Document) -> str:
    title = rf"{{\LARGE\bfseries {latex_line(document.title)}\par}}"
    return "\n\n".join(
        filter(None, [_PREAMBLE, title, *map(_block, document.blocks), "\\end{document}\n"])
    )


def _tabular(table: Tabular) -> str:
    head, *rows = (" & ".join(map(latex_line, row)) + r" \\" for row in (table.head, *table.rows))
    ems, kinds = widths.of_columns(table), ""
    is_small = sum(ems) > _ROOM
    for width, column in zip(ems, zip(table.head, *table.rows, strict=True), strict=True):
        side = r"\raggedleft" if kinds else r"\raggedright"
        if is_small or any(map(widths.is_broken, column)):
            kinds += rf">{{{side}\arraybackslash}}p{{{0.9 * width - 1:.1f}em}}"
        else:
            kinds += "r" if kinds else "l"
    size = r"\footnotesize" if is_small else ""
    # Rows with fractions need more room.
    gap = r"\noalign{\vskip 4pt}" if any(r"\frac" in row for row in rows) else ""
    begin = rf"{{{size}\begin{{tabular}}{{@{{}}{kinds}}}"
    return "\n".join(
        [begin, rf"{head} \hline {gap}", *(row + gap for row in rows), r"\end{tabular}}"]
    )


def _text_table(table: Tabular) -> str:
    """Each row is a paragraph, so that a page may end after any."""
    shares = [0.22] * (len(table.head) - 1)
    head, *rows = (
        r"\hfill".join(
            rf"\parbox[t]{{{share:.2f}\linewidth}}{{\raggedright\strut {_broken(str(cell))}\strut}}"
            for share, cell in zip([*shares, 0.96 - sum(shares)], row, strict=True)
        )
        for row in (table.head, *table.rows)
    )
    lines = [rf"{{\bfseries {head}}}\par\nobreak\hrule\nobreak", *(rf"{row}\par" for row in rows)]
    return "\n".join([r"\par\medskip{\small\parskip=1pt", *lines, "}"])


def _broken(words: str) -> str:
    """A user's words, of which a long one may be broken anywhere."""
    pieces = enumerate(re.split(r"(\S{14,})", printable(words)))
    return "".join(
        r"\allowbreak{}".join(map(escaped, x)) if k % 2 else escaped(x) for k, x in pieces
    )


def _panel(panel: Panel, share: float) -> str:
    title = _broken(panel.headline)
    blocks = (_block(block, share) for block in panel.blocks)
    body = "\n\n".join([rf"\textbf{{{title}}}\par\nobreak\smallskip\hrule\nobreak\small", *blocks])
    opening = rf"\begin{{minipage}}[t]{{{share}\linewidth}}\raggedright\parskip=0.5em"
    return rf"{opening} {body}\end{{minipage}}"


def _sides(sides: Sides) -> str:
    """One above the other if a picture would get too small, or the two too long for a page."""
    blocks = [block for panel in sides.panels for block in panel.blocks]
    scenes = [x.chart for x in blocks if isinstance(x, Picture) and isinstance(x.chart, Scene)]
    if any(scene.width > 360 or scene.height > 480 for scene in scenes):
        return "\n\n".join(_panel(panel, 1) for panel in sides.panels)
    return r"\hfill".join(_panel(panel, 0.48) for panel in sides.panels)


def _block(block: Block, share: float = 1) -> str:
    """`share` is the part of a line that it may fill."""
    if isinstance(block, Sides):
        return _sides(block)
    if isinstance(block, Code):
        lines = (part for line in block.lines for part in code_lines(line, int(_COLUMNS * share)))
        body = r"\\".join(rf"\mbox{{}}{escaped(x).replace(' ', '~')}" for x in lines)
        return rf"{{\ttfamily\footnotesize\frenchspacing {body}\par}}"
    if isinstance(block, Tabular) and block.is_text:
        return _text_table(block)
    if (
        isinstance(block, Paragraph)
        and all(isinstance(x, Verbatim) for x in block.parts)
        and not block.is_verdict
    ):
        return _broken("".join(map(str, block.parts)))
    if isinstance(block, Heading):
        return rf"\section*{{{latex_line(block.text)}}}"
    if isinstance(block, Paragraph):
        line = latex_line(*block.parts)
        return rf"{{\bfseries {line}\par}}" if block.is_verdict else line
    if isinstance(block, Definition):
        return rf"\textbf{{{block.term.capitalize()}}}: {latex_line(block.meaning)}"
    if isinstance(block, Tabular) and len(block.rows) > _MOST_ROWS:
        # A tabular cannot break across pages, so a long one would leave a page nearly empty.
        half = len(block.rows) // 2
        halves = (block.rows[:half], block.rows[half:])
        return "\n\n".join(_block(replace(block, rows=rows)) for rows in halves)
    if isinstance(block, Tabular):
        return "\n\n".join(map(_tabular, widths.split(block, _SMALL_ROOM)))
    if isinstance(block, Steps):
        items = (
            rf"\item {latex_line(*claim)}\\{{\small\itshape {latex_line(method)}}}"
            for claim, method in block.steps
        )
        return "\n".join(
            [r"\begin{enumerate}\setlength{\itemsep}{0pt}", *items, r"\end{enumerate}"]
        )
    if isinstance(block, Picture):
        words = (_broken if isinstance(block.chart, Scene) else latex_line)(block.caption)
        caption = rf"{{\small\itshape {words}}}"
        opening = r"\begin{minipage}{\linewidth}\centering"
        drawn = to_picture(block.chart, _LINE * share)
        return "\n".join([opening, drawn + r"\\", caption, r"\end{minipage}"])
    return ""
