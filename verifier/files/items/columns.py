"""Read an instance's grid as a table: which columns hold the sizes, values, counts and target."""

from fractions import Fraction

from reductions.numbers.rationals import is_number
from reductions.sources import Source
from reductions.support.errors import InputError
from verifier.files.grids.heads import means
from verifier.files.grids.sheets import Cell, are_row_numbers, is_summary
from verifier.files.items.grid import Grid
from verifier.files.items.labels import number_role
from verifier.files.items.numbers import Found, number_in, repeated
from verifier.files.readings import (
    MOST_LISTED,
    Doubt,
    ReadingChoices,
    name_or_number,
    offered,
    position_of,
    title,
)


class Columns:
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

    def title(self, k: int) -> str:
        return title(self.heads, k)

    def numbers(self, k: int, counts: int | None, noun: str = "size") -> tuple[Fraction, ...]:
        if counts is None:
            return tuple(number_in(cell, noun=noun) for cell in self.column(k))
        return repeated(self.column(k), self.column(counts), noun)

    def stated(self, roles: dict[int, str]) -> list[tuple[str, Cell]]:
        return [(role, cell) for k, role in roles.items() for cell in self.column(k) if cell.text]

    def passed_over(self, columns: list[int], *, may_have_footer: bool) -> list[str]:
        """Notes on these unused columns. The first has the labels, which may show a footer."""
        if columns and may_have_footer:
            *others, last = self.column(columns[0])
            if is_summary(last.text) or (not last.text and all(cell.text for cell in others)):
                raise InputError(
                    f"line {last.line}: this row seems to sum up the others. "
                    "Remove it or, if it is an item, give it a label like theirs."
                )
        return [
            f"The numbers in column {self.title(k)} were not used."
            for k in columns[:MOST_LISTED]
            if k in self.numeric and not self.numbers_rows(k) and not means(self.heads[k], "label")
        ]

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

    def count_column(self, sizes: int) -> int:
        """The one that says how often each size occurs."""
        rest = [k for k in self.numeric if k != sizes]
        named = [k for k in self.counts if k != sizes]
        found = named or self.likely_counts(sizes)
        found = found or [k for k in rest if not self.numbers_rows(k)] or rest
        if len(found) != 1:
            raise InputError(
                f"{len(found)} columns could say how often each size occurs. "
                "Give just one the head 'count'."
            )
        return found[0]

    def likely_counts(self, sizes: int) -> list[int]:
        likely = [k for k in self.numeric if k != sizes and means(self.heads[k], "likely count")]
        # Distinct numbers in front of the sizes are their labels.
        labels = [k for k in likely if k < sizes and len(set(self.texts(k))) == self.height]
        return [k for k in likely if k not in labels and not self.numbers_rows(k)]


def _is_size(head: str) -> bool:
    return means(head, "size") and head.strip().lower() not in ("items", "numbers")


def sizes_in(table: Columns, choices: ReadingChoices) -> Found:
    wants_counts = choices.layout == "pairs" or (bool(table.counts) and not choices.column)
    if choices.column:
        chosen = position_of(table.heads, choices.column, "column")
    elif choices.layout == "pairs" and not any(table.heads) and len(table.numeric) == 2:
        chosen = table.numeric[0]
    else:
        chosen = _size_column(table, choices)
    counts = table.count_column(chosen) if wants_counts else None
    labels = [k for k in table.others if k not in (chosen, counts)]
    unused = table.passed_over(labels, may_have_footer=table.height > 2)
    note = f"The sizes were read from column {table.title(chosen)}"
    if counts is not None:
        note += f", and how often each occurs from column {table.title(counts)}"
    targets = table.stated({k: "target" for k in table.targets if k != chosen})
    return Found(table.numbers(chosen, counts), targets, [f"{note}.", *unused])


def _size_column(table: Columns, choices: ReadingChoices) -> int:
    found = table.size_columns()
    if len(found) == 1 and (
        choices.layout == "pairs" or table.counts or not table.likely_counts(found[0])
    ):
        return found[0]
    if not table.numeric:
        raise InputError("no column holds numbers. Add the sizes.")
    options = [
        {"column": name_or_number(table.heads, k)} for k in (found or table.numeric)[:MOST_LISTED]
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
    titles = ", ".join(map(table.title, (found if found[1:] else table.numeric)[:MOST_LISTED]))
    raise Doubt(
        f"it is not clear which of the columns {titles} has the sizes, or counts them.",
        [offered(**option) for option in options],
    )


def sizes_and_values_in(table: Columns, source: type[Source], choice: str | None) -> Found:
    roles = dict.fromkeys(table.targets, "target") | _other_roles(table, source)
    columns = [k for k in table.others if k not in roles]
    sizes, values = _size_and_value(table, columns, choice)
    rest = [k for k in columns if k not in (sizes, values)]
    named = [k for k in rest if k in table.counts]
    doubtful = [k for k in table.likely_counts(sizes) if k in rest]
    if named[1:] or (doubtful and not named):
        raise InputError(
            f"column {table.title((named or doubtful)[-1])} may say how often each item "
            "occurs. Give just one column the head 'count', or remove this one."
        )
    notes = [
        f"The sizes were read from column {table.title(sizes)}, and the values from column "
        f"{table.title(values)}.",
        *(f"Column {table.title(k)} says how often each item occurs." for k in named),
        *table.passed_over([k for k in rest if k not in named], may_have_footer=table.height > 1),
    ]
    counts = named[0] if named else None
    items = table.numbers(sizes, counts)
    return Found(items, table.stated(roles), notes, table.numbers(values, counts, "value"))


def _other_roles(table: Columns, source: type[Source]) -> dict[int, str]:
    """The columns that state the goal or, in other words than `targets`, the capacity."""
    return {
        k: role
        for k in table.others
        if table.heads[k][1:]
        and (role := number_role(table.heads[k], source))
        and (means(table.heads[k], "goal") or len({*table.texts(k)} - {""}) == 1)
    }


def _size_and_value(table: Columns, columns: list[int], choice: str | None) -> tuple[int, int]:
    heads = table.heads
    loads, profits = ([k for k in columns if means(heads[k], x)] for x in ("load", "profit"))
    free = [k for k in columns if k in table.numeric and k not in table.counts]
    free = [k for k in free if not means(heads[k], "label", "item")]
    if len(free) > 2 and are_row_numbers(table.texts(free[0])):
        del free[0]
    if choice:
        sizes = position_of(heads, choice, "column")
        values = [k for k in profits if k != sizes] or [k for k in free if k != sizes]
        if len(values) == 1:
            return sizes, values[0]
    elif len(loads) == len(profits) == 1:
        return loads[0], profits[0]
    elif len(free) > 1 and len(profits) < 2 and (profits or len(free) == 2):
        tried = (loads or [k for k in free if k not in profits])[:MOST_LISTED]
        raise Doubt(
            "it is not clear which column has the sizes, and which the values.",
            [offered(column=name_or_number(heads, k)) for k in tried],
        )
    raise InputError(
        "each item needs one size and one value. Give one column the head 'size' and one the "
        "head 'value', or write two lines such as 'sizes: 3 4' and 'values: 5 6'."
    )
