"""Read an instance's grid as a table: which columns hold the sizes, their counts and the target."""

from dataclasses import dataclass

from reductions.numbers.rationals import is_number
from reductions.sources import Source
from reductions.support.errors import InputError
from verifier.files.grids.heads import means
from verifier.files.grids.sheets import Cell, are_row_numbers, is_summary
from verifier.files.items.grid import Grid
from verifier.files.items.labels import number_role
from verifier.files.readings import (
    Doubt,
    Reading,
    ReadingChoices,
    Support,
    name_or_number,
    position_of,
    title,
)

_MOST_TRIED = 10


@dataclass(frozen=True)
class Columns:
    sizes: list[Cell]
    counts: list[Cell] | None
    targets: list[Cell]
    notes: list[str]


class ColumnKinds:
    """The columns of a grid, sorted by what their heads and their cells allow them to be."""

    def __init__(self, grid: Grid) -> None:
        width = max(map(len, grid.rows))
        self.height = len(grid.rows)
        self.heads = heads = [*(grid.header or ()), *[""] * width][:width]
        self._rows = grid.rows
        self.used = sorted({k for row in grid.rows for k, cell in enumerate(row) if cell.text})
        self.targets = [k for k in self.used if means(heads[k], "target") or heads[k] == "H"]
        self.others = [k for k in self.used if k not in self.targets]
        self.counts = [k for k in self.others if means(heads[k], "count")]
        numeric = {k for row in grid.rows for k, cell in enumerate(row) if is_number(cell.text)}
        self.numeric = [k for k in self.others if k in numeric]
        self.is_labelled = any(heads) or len(self.numeric) < len(self.others)

    def column(self, k: int) -> list[Cell]:
        return [row[k] if k < len(row) else Cell(row[0].line, "") for row in self._rows]

    def texts(self, k: int) -> list[str]:
        return [cell.text for cell in self.column(k)]

    def stated_columns(self, source: type[Source]) -> dict[int, str]:
        """The columns that state the goal or, in other words than `targets`, the capacity."""
        roles = {k: number_role(self.heads[k], source) for k in self.others if self.heads[k][1:]}
        return {
            k: role
            for k, role in roles.items()
            if role and (means(self.heads[k], "goal") or len({*self.texts(k)} - {""}) == 1)
        }

    def numbers_rows(self, k: int) -> bool:
        least = 2 if self.is_labelled else 3
        return self.height >= least and are_row_numbers(self.texts(k))

    def is_evident(self) -> bool:
        """Whether this is a table at all, and not just a list that fills several columns."""
        if len(self.used) == 1 or not self.numeric:
            return False
        if self.targets or self.counts or self._named("size", "likely size"):
            return True
        if len(self.others) == 2 and self.height >= 3:
            ordered = sorted(self.texts(self.others[0]), key=lambda text: (len(text), text))
            if are_row_numbers(ordered):
                return True
        return self.height > 1 and self.is_labelled

    def _named(self, *meanings: str) -> list[int]:
        named = [k for k in self.numeric if means(self.heads[k], *meanings)]
        return [k for k in named if not self.numbers_rows(k)] or named

    def size_columns(self) -> list[int]:
        """The columns that could hold the sizes."""
        free = [k for k in self.numeric if k not in self.counts]
        open_ = [k for k in free if not self.numbers_rows(k) and not means(self.heads[k], "label")]
        named, likely = self._named("size"), self._named("likely size")
        # A column of dates or words under the head "size" is a slip, not a reason to take another.
        spoiled = [k for k in self.others if k not in self.numeric and _is_size(self.heads[k])]
        if len(named) == 1 or (spoiled and not named):
            return named or spoiled[:1]
        if len(likely) == 1 and not open_:
            return likely
        return open_ or [k for k in free[-1:] if not (self.counts and self.numbers_rows(k))]

    def count_columns(self, sizes: int) -> list[int]:
        """The columns that could say how often each size occurs."""
        rest = [k for k in self.numeric if k != sizes]
        named = [k for k in self.counts if k != sizes]
        likely = [k for k in rest if self.may_count(k, sizes)]
        return named or likely or [k for k in rest if not self.numbers_rows(k)] or rest

    def may_count(self, k: int, sizes: int) -> bool:
        # Distinct numbers in front of the sizes are their labels.
        is_label = k < sizes and len(set(self.texts(k))) == self.height
        return means(self.heads[k], "likely count") and not (is_label or self.numbers_rows(k))

    def has_doubtful_counts(self, sizes: int) -> bool:
        return any(self.may_count(k, sizes) for k in self.numeric if k != sizes)


def _is_size(head: str) -> bool:
    return means(head, "size") and head.strip().lower() not in ("items", "numbers")


def pick_columns(table: ColumnKinds, choices: ReadingChoices) -> Columns:
    wants_counts = choices.layout == "pairs" or (bool(table.counts) and not choices.column)
    if choices.column:
        chosen = position_of(table.heads, choices.column, "column")
    elif choices.layout == "pairs" and not any(table.heads) and len(table.numeric) == 2:
        chosen = table.numeric[0]
    else:
        chosen = _size_column(table, choices)
    counts = _count_column(table, chosen) if wants_counts else None
    labels = [k for k in table.others if k not in (chosen, counts)]
    if labels and table.height > 2:
        refuse_footer(table.column(labels[0]))
    note = f"The sizes were read from column {title(table.heads, chosen)}"
    if counts is not None:
        note += f", and how often each occurs from column {title(table.heads, counts)}"
    return Columns(
        table.column(chosen),
        None if counts is None else table.column(counts),
        [cell for k in table.targets if k != chosen for cell in table.column(k) if cell.text],
        [f"{note}.", *unused_notes(table, labels)],
    )


def unused_notes(table: ColumnKinds, columns: list[int]) -> list[str]:
    return [
        f"The numbers in column {title(table.heads, k)} were not used."
        for k in columns[:_MOST_TRIED]
        if k in table.numeric and not table.numbers_rows(k) and not means(table.heads[k], "label")
    ]


def _size_column(table: ColumnKinds, choices: ReadingChoices) -> int:
    found = table.size_columns()
    if len(found) == 1 and (
        choices.layout == "pairs" or table.counts or not table.has_doubtful_counts(found[0])
    ):
        return found[0]
    if not table.numeric:
        raise InputError("no column holds numbers. Add the sizes.")
    options = [
        {"column": name_or_number(table.heads, k)} for k in (found or table.numeric)[:_MOST_TRIED]
    ]
    counted = [{"layout": "pairs", **option} for option in options]
    if table.counts and found:
        options = counted
    elif not choices.layout and (len(table.numeric) == 2 or len(found) == 1):
        options += counted
    if not choices.layout:
        options.append({"layout": "list"})
    if not choices.layout and not any(table.heads) and table.height < len(table.used):
        options.append({"layout": "transposed"})
    titles = ", ".join(
        title(table.heads, k) for k in (found if found[1:] else table.numeric)[:_MOST_TRIED]
    )
    raise Doubt(
        f"it is not clear which of the columns {titles} has the sizes, or counts them.",
        [Reading(option, Support.POSSIBLE) for option in options],
    )


def _count_column(table: ColumnKinds, sizes: int) -> int:
    found = table.count_columns(sizes)
    if len(found) != 1:
        raise InputError(
            f"{len(found)} columns could say how often each size occurs. "
            "Give just one the head 'count'."
        )
    return found[0]


def refuse_footer(labels: list[Cell]) -> None:
    *others, last = labels
    if is_summary(last.text) or (not last.text and all(cell.text for cell in others)):
        raise InputError(
            f"line {last.line}: this row seems to sum up the others. "
            "Remove it or, if it is an item, give it a label like theirs."
        )
