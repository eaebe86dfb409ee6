"""How wide a part of a report is, roughly and in ems, so that tables and formulas fit a page."""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from xml.etree.ElementTree import Element, fromstring

from verifier.views.reports.document import Tabular
from verifier.views.reports.prose import Inline, with_formulas
from verifier.views.reports.writers.typeset import to_mathml
from verifier.views.text import letters, printable

_LETTER, _PADDING = 0.64, 1.2
# A longer cell is broken into lines.
WIDEST_CELL = 17.0


def of_mathml(markup: str) -> float:
    return _of_element(fromstring(markup))


def _of_element(element: Element) -> float:
    widths = [_of_element(child) for child in element]
    if element.tag in ("mfrac", "mtable"):
        return max(widths) + 0.4
    if element.tag in ("msup", "msub"):
        return widths[0] + 0.8 * widths[1]
    text = element.text or ""
    if element.tag == "mo":
        return 0.6 if text in "()|," else 1.4
    extra = {"msqrt": 1.0, "mtd": 0.8, "mspace": 0.2}.get(element.tag, 0)
    return sum(widths) + extra + sum(0.95 if char in "HMWm" else 0.62 for char in text)


def _of_words(words: str) -> float:
    return _LETTER * letters(printable(words)) + 0.4 * sum(map(words.count, "MWmw@%"))


@lru_cache(maxsize=4096, typed=True)
def _of_cell(cell: Inline) -> tuple[float, float]:
    """On one line, and at its narrowest."""
    whole, pieces = 0.0, [0.0]
    for part in with_formulas(cell):
        if isinstance(part, str):
            whole += _of_words(part)
            pieces += [min(_of_words(word), WIDEST_CELL) for word in part.split()]
        else:
            widths = list(map(of_mathml, to_mathml(part)))
            whole += sum(widths)
            pieces += widths
    return whole, max(pieces)


def of_columns(table: Tabular) -> list[float]:
    """A head may always be broken into lines, and its type is bold."""

    def of_column(head: Inline, *cells: Inline) -> float:
        widths = (max(min(whole, WIDEST_CELL), least) for whole, least in map(_of_cell, cells))
        return _PADDING + max([1.15 * _of_cell(head)[1], *widths])

    return [of_column(*column) for column in zip(table.head, *table.rows, strict=True)]


def is_broken(cell: Inline) -> bool:
    return _of_cell(cell)[0] > WIDEST_CELL


def split(table: Tabular, room: float) -> Iterator[Tabular]:
    """Tables that each fit the room, if any can. Each repeats the columns that name a row."""
    widths, keys = of_columns(table), list(range(table.key_columns))
    groups: list[list[int]] = [[]]
    for column in range(len(keys), len(widths)):
        if groups[-1] and sum(widths[k] for k in (*keys, *groups[-1], column)) > room:
            groups.append([])
        groups[-1].append(column)
    for group in groups:
        rows = [[row[k] for k in keys + group] for row in table.rows]
        yield replace(table, head=[table.head[k] for k in keys + group], rows=rows)
