"""The paper's tables beside ours, for the terminal and as CSV."""

from dataclasses import astuple, fields
from itertools import groupby

from verifier.results import Cell, Tables
from verifier.views import text
from verifier.views.spreadsheet import to_csv

TITLES = {
    1: "the mean over all three rows",
    2: "Cmax against the optimum, by the interval for a",
    3: "Lmax against the optimum, by the interval for d",
    4: "sum wC against the optimum, by the interval for w",
    5: "Cmax against the best heuristic, by the interval for a",
    6: "Lmax against the best heuristic, by the interval for d",
    7: "sum wC against the best heuristic, by the interval for w",
}
HEADS = ("row", "n", "rule", "paper", "ours", "stderr", "agrees", "local search")


def rows(cells: list[Cell]) -> list[list[str]]:
    """One table's rows. Local search is shown once for each set of instances."""
    return [
        [
            cell.row,
            str(cell.n),
            cell.heuristic,
            f"{cell.paper:.3f}",
            f"{cell.mean:.3f}",
            "-" if cell.stderr is None else f"{cell.stderr:.4f}",
            {True: "yes", False: "NO", None: "-"}[cell.agrees],
            f"{cell.local_search:.3f}" if cell.heuristic.endswith("1") else "",
        ]
        for cell in cells
    ]


def by_table(result: Tables) -> dict[int, list[Cell]]:
    return {number: list(cells) for number, cells in groupby(result.cells, lambda cell: cell.table)}


def summary(result: Tables) -> str:
    differing = sum(cell.agrees is False for cell in result.cells)
    if result.instances == 1:
        finding = "One instance gives no standard error, so nothing was compared."
    else:
        finding = (
            f"{differing} of {len(result.cells)} cells differ from the paper by more than three "
            "standard errors of the difference plus its rounding. The rules and the instances "
            "follow the paper's text, and none was tuned to match a table."
        )
    cut = "" if result.is_complete else " The run was stopped, so some cells are missing."
    return f"Seed {result.seed}, {result.instances:,} instances a row. {finding}{cut}"


def render(result: Tables) -> str:
    blocks = [
        [f"Table {number}: {TITLES[number]}", *text.table([HEADS, *rows(cells)])]
        for number, cells in by_table(result).items()
    ]
    return text.paragraphs(*blocks, [text.wrapped(summary(result))])


def csv_text(result: Tables) -> str:
    return to_csv([field.name for field in fields(Cell)], map(astuple, result.cells))
