"""Pieces of terminal output: ASCII of our own, at most 80 columns, and no control characters."""

import re
import textwrap
import unicodedata
from collections.abc import Iterable, Sequence
from decimal import ROUND_DOWN, Decimal
from itertools import islice

from reductions import Real
from reductions.numbers.rationals import decimal_context
from reductions.numbers.reals import decimal_bounds
from verifier.views.json_numbers import decimal_text

WIDTH = 80
# textwrap is too slow for the sequence of a very large schedule.
_LONG_TEXT = 10_000


def printable(text: str) -> str:
    """A user's text with anything that a terminal would act on written out."""
    if text.isprintable():
        return text
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)


def letters(text: str) -> int:
    """Its width, in Latin letters."""
    return sum(2 if unicodedata.east_asian_width(char) in "WF" else 1 for char in text)


def wrapped(text: str, first: str = "", indent: int | None = None) -> str:
    """`text` after `first`, with later lines indented to match. Numbers are never broken."""
    first = printable(first)
    if len(text) > _LONG_TEXT and indent is None:
        room = max(0, WIDTH - len(first) - 1)
        lines = re.findall(rf"\S.{{0,{room}}}(?= |$)|\S+", printable(text))
        return first + f"\n{' ' * len(first)}".join(lines)
    return textwrap.fill(
        printable(text),
        WIDTH,
        initial_indent=first,
        subsequent_indent=" " * (len(first) if indent is None else indent),
        break_long_words=False,
        break_on_hyphens=False,
    )


def listed(parts: Iterable[str], count: int, separator: str = " ", room: int = 190) -> str:
    """As many of the parts as fit the room, and how many more there are."""
    shown: list[str] = []
    for part in islice(parts, room):
        room -= len(part) + len(separator)
        if shown and room < 0:
            break
        shown.append(part)
    more = f" ... and {count - len(shown):,} more" if len(shown) < count else ""
    return separator.join(shown) + more


def number(value: Real, digits: int, longest_exact: int = 24) -> str:
    """A short rational in full; anything else as its leading digits, cut off and marked so."""
    if value.as_fraction() is not None and len(str(value)) <= max(digits, longest_exact):
        return str(value)
    lower, upper = decimal_bounds(value, digits + 5)
    if lower is None or upper is None:
        if lower is not None:
            return f"above {decimal_text(decimal_context(3, ROUND_DOWN).plus(lower))}"
        return "beyond writing" if upper is None else f"below {decimal_text(upper)}"
    context = decimal_context(digits, ROUND_DOWN)
    shown, other = sorted((context.plus(lower), context.plus(upper)), key=lambda x: x.copy_abs())
    if other.copy_abs() > context.next_plus(shown.copy_abs()) or (lower < 0 < upper):
        return f"between {lower:.3e} and {upper:.3e}"
    mantissa, _, exponent = (
        f"{shown:{'f' if -7 < shown.adjusted() < digits - 1 else 'e'}}".partition("e")
    )
    mark = "" if lower == upper == shown else "..."
    return f"{mantissa}{mark}{f'e{int(exponent)}' if exponent else ''}"


def magnitude(number: int) -> str:
    return f"{Decimal(number):.0e}".replace("+", "")


def labelled(facts: Iterable[tuple[str, str]]) -> list[str]:
    return [wrapped(fact, f"{label:14}") for label, fact in facts]


def notes(texts: Iterable[str]) -> list[str]:
    return [wrapped(text, "Note: ") for text in texts]


def paragraphs(*blocks: Iterable[str]) -> str:
    return "\n\n".join(filter(None, ("\n".join(block) for block in blocks)))


def table(rows: Sequence[Sequence[str]], left_columns: int = 1) -> list[str]:
    """Aligned columns: the first few to the left and the rest to the right."""
    cells = [[printable(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return [
        "  ".join(
            cell.ljust(width) if index < left_columns else cell.rjust(width)
            for index, (cell, width) in enumerate(zip(row, widths, strict=True))
        ).rstrip()
        for row in cells
    ]
