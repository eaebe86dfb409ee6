"""A document as one LaTeX file that needs only the packages of a basic installation."""

from dataclasses import replace

from verifier.results import Tables
from verifier.views.reports.document import (
    Block,
    Document,
    Heading,
    Inline,
    Line,
    Paragraph,
    Picture,
    Steps,
    Table,
)
from verifier.views.reports.latex_pictures import picture
from verifier.views.reports.latex_text import escaped
from verifier.views.reports.typeset import to_latex

_PREAMBLE = r"""\documentclass[11pt]{article}
\usepackage[a4paper,margin=24mm]{geometry}
\usepackage{amsmath,amssymb,array,color}
\definecolor{sky}{RGB}{191,224,243}
\definecolor{blue}{RGB}{0,114,178}
\definecolor{orange}{RGB}{230,159,0}
\definecolor{red}{RGB}{213,94,0}
\definecolor{green}{RGB}{0,158,115}
\setlength{\parindent}{0pt}
\setlength{\parskip}{0.6em}
\setlength{\extrarowheight}{3pt}
\setlength{\lineskip}{4pt}
\raggedright
\begin{document}"""
_LONGEST_CELL, _WRAPPED = 40, r">{\raggedleft\arraybackslash}p{18em}"
_MOST_ROWS = 20


def to_tex(document: Document) -> str:
    title = rf"{{\LARGE\bfseries {escaped(document.title)}\par}}"
    return "\n\n".join(
        filter(None, [_PREAMBLE, title, *map(_block, document.blocks), "\\end{document}\n"])
    )


def _inline(part: Inline) -> str:
    return escaped(part) if isinstance(part, str) else rf"$\displaystyle {to_latex(part)}$"


def _line(parts: Line) -> str:
    return "".join(map(_inline, parts))


def _block(block: Block) -> str:
    if isinstance(block, Heading):
        return rf"\section*{{{escaped(block.text)}}}"
    if isinstance(block, Paragraph):
        return (
            rf"{{\bfseries {_line(block.parts)}\par}}" if block.is_verdict else _line(block.parts)
        )
    if isinstance(block, Table) and len(block.rows) > _MOST_ROWS:
        # A tabular cannot break across pages, so a long one would leave a page nearly empty.
        half = len(block.rows) // 2
        halves = (block.rows[:half], block.rows[half:])
        return "\n\n".join(_block(replace(block, rows=rows)) for rows in halves)
    if isinstance(block, Table):
        head, *rows = (" & ".join(map(_inline, row)) + r" \\" for row in (block.head, *block.rows))
        columns = list(zip(block.head, *block.rows, strict=True))
        widths = [max(len(c) if isinstance(c, str) else 0 for c in column) for column in columns]
        # A long route wraps, and a table with many columns is set smaller.
        kinds = (_WRAPPED if width > _LONGEST_CELL else "r" for width in widths[1:])
        size = r"\footnotesize" * (sum(min(w, _LONGEST_CELL) + 2 for w in widths) > 78)
        begin = rf"{{{size}\begin{{tabular}}{{@{{}}l{''.join(kinds)}}}"
        # Rows with fractions need more room.
        gap = r"\noalign{\vskip 4pt}" * any(
            not isinstance(cell, str) for row in block.rows for cell in row
        )
        return "\n".join(
            [begin, rf"{head} \hline {gap}", *(row + gap for row in rows), r"\end{tabular}}"]
        )
    if isinstance(block, Steps):
        items = (
            rf"\item {_line(claim)}\\{{\small\itshape {escaped(method)}}}"
            for claim, method in block.steps
        )
        return "\n".join(
            [r"\begin{enumerate}\setlength{\itemsep}{0pt}", *items, r"\end{enumerate}"]
        )
    if isinstance(block, Picture) and not isinstance(block.chart, Tables):
        caption = rf"{{\small\itshape {escaped(block.caption)}}}"
        opening = r"\begin{minipage}{\linewidth}\centering"
        return "\n".join([opening, picture(block.chart) + r"\\", caption, r"\end{minipage}"])
    return ""
