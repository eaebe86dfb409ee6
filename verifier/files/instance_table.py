"""Find the column of sizes in a table."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from reductions.errors import InputError, quote
from reductions.rationals import is_number
from verifier.files.given import ITEM_KEYS
from verifier.files.lines import is_summary

_SIZE_HEADS = {*ITEM_KEYS, "size", "h_i", "hi", "item size"}
_LIKELY_SIZE_HEADS = {"value", "values", "weight", "weights", "length", "lengths"}
_TARGET_HEADS = {"target", "bound", "capacity"}
_LABEL_HEADS = {"id", "i", "index", "no", "nr", "row", "label", "name", "position"}
_COUNT_HEADS = {"count", "quantity", "qty", "demand", "multiplicity", "copies", "frequency"}


class Cell(NamedTuple):
    line: int
    text: str


class Columns(NamedTuple):
    sizes: list[Cell]
    targets: list[Cell]
    note: str


def head_word(head: str) -> str:
    """A column head without its case, its unit or its full stop."""
    return re.split(r"[(\[]", head)[0].strip(" .:\"'").lower()


def names_sizes(head: str) -> bool:
    return head_word(head) in _SIZE_HEADS | _LIKELY_SIZE_HEADS | {"item", "number"}


def pick_columns(
    header: Sequence[str] | None, rows: Sequence[Sequence[Cell]], choice: str | None
) -> Columns | None:
    """The sizes and any targets; None if the rows are just a list laid out in a grid."""
    width = max(map(len, rows))
    heads = [*(header or ()), *[""] * width][:width]
    columns = [
        [row[k] if k < len(row) else Cell(row[0].line, "") for row in rows] for k in range(width)
    ]
    used = [k for k in range(width) if any(cell.text for cell in columns[k])]
    targets = [k for k in used if head_word(heads[k]) in _TARGET_HEADS or heads[k] == "H"]
    if len(used) == 1 and choice is None:
        return None
    others = [k for k in used if k not in targets]
    chosen = _chosen(heads, choice) if choice else _evident(heads, columns, others, bool(targets))
    if chosen is None:
        return None
    labels = [columns[k] for k in others if k != chosen]
    if len(rows) > 2 and labels:
        _refuse_footer(labels[0])
    return Columns(
        columns[chosen],
        [cell for k in targets if k != chosen for cell in columns[k] if cell.text],
        f"The sizes were read from column {_title(heads, chosen)}.",
    )


def _refuse_footer(labels: list[Cell]) -> None:
    *others, last = labels
    if is_summary(last.text) or (not last.text and all(cell.text for cell in others)):
        raise InputError(
            f"line {last.line}: this row seems to sum up the others. Remove it, or label it."
        )


def _title(heads: list[str], index: int) -> str:
    return quote(heads[index]) if heads[index] else str(index + 1)


def _chosen(heads: list[str], choice: str) -> int:
    for fold in (str, str.lower):
        matches = [k for k, head in enumerate(heads) if fold(head) == fold(choice.strip())]
        if len(matches) == 1:
            return matches[0]
    if choice in map(str, range(1, len(heads) + 1)):
        return int(choice) - 1
    titles = ", ".join(_title(heads, k) for k in range(min(len(heads), 10)))
    raise InputError(f"there is no single column {quote(choice)}. Use one of: {titles}.")


def _evident(
    heads: list[str], columns: list[list[Cell]], used: list[int], has_target: bool
) -> int | None:
    for k in used:
        if head_word(heads[k]) in _COUNT_HEADS:
            raise InputError(
                f"column {quote(heads[k])} seems to repeat items. List each item on its own row, "
                "or name the column of sizes with --column to ignore it."
            )
    numeric = [k for k in used if any(is_number(cell.text) for cell in columns[k])]
    height = len(columns[0])
    least_height = 2 if any(heads) or len(numeric) < len(used) else 3
    counting = [k for k in numeric if height >= least_height and _counts_rows(columns[k])]
    sizes = [k for k in numeric if k not in counting and head_word(heads[k]) not in _LABEL_HEADS]
    for names in (_SIZE_HEADS, _LIKELY_SIZE_HEADS):
        named = [k for k in numeric if head_word(heads[k]) in names]
        named = [k for k in named if k not in counting] or named
        if len(named) == 1 and (names is _SIZE_HEADS or not sizes or sizes == named):
            return named[0]
    is_table = has_target or (height > 1 and (any(heads) or len(numeric) < len(used)))
    is_numbered = len(used) == 2 and height >= 3 and _counts_rows(columns[used[0]], any_order=True)
    if not numeric or not (is_table or is_numbered):
        return None
    if len(sizes) > 1:
        titles = ", ".join(_title(heads, k) for k in sizes[:10])
        raise InputError(
            f"columns {titles} could each hold the sizes. Name one with --column, or use "
            "--layout list to take every number."
        )
    return sizes[0] if sizes else numeric[-1]


def _counts_rows(column: list[Cell], *, any_order: bool = False) -> bool:
    texts = [cell.text.rstrip(".)") for cell in column if cell.text]
    if any_order:
        texts.sort(key=lambda text: (len(text), text))
    return are_row_numbers(texts, len(column))


def are_row_numbers(texts: list[str], rows: int) -> bool:
    return any(texts == [str(start + k) for k in range(rows)] for start in (0, 1))
