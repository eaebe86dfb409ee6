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
EXACT_TITLE = "Against true optima, beyond the paper's n = 10"
EXACT_HEADS = ("row", "n", "rule", "ratio", "stderr", "local search", "unsolved")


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


def _exact_cells(result: Tables) -> list[Cell]:
    """Tables 2 to 4 have the optima already."""
    return [cell for cell in result.cells if cell.unsolved is not None and cell.n > 10]


def exact_rows(result: Tables) -> list[list[str]]:
    """Each objective's rows, and then their mean."""
    cells = sorted(_exact_cells(result), key=lambda c: (c.heuristic[0], c.n, c.table == 1))
    return [
        [
            cell.row,
            str(cell.n),
            cell.heuristic,
            f"{cell.exact_mean:.4f}",
            "-" if cell.exact_stderr is None else f"{cell.exact_stderr:.4f}",
            f"{cell.exact_local_search:.4f}" if cell.heuristic.endswith("1") else "",
            str(cell.unsolved) if cell.heuristic.endswith("1") else "",
        ]
        for cell in cells
    ]


def exact_summary(result: Tables) -> str:
    cells = [c for c in _exact_cells(result) if c.table != 1 and c.heuristic.endswith("1")]
    total, unsolved = len(cells) * result.instances, sum(cell.unsolved or 0 for cell in cells)
    if not unsolved:
        return f"The optimum was proved for all {total:,} of these instances."
    gap = max(cell.largest_gap or 0 for cell in cells)
    return (
        f"For {unsolved:,} of these {total:,} instances the optimum was not proved within the "
        "limits on steps and memory. They count with a lower bound, so a ratio may be too high. "
        f"The best order found for each is at most {100 * gap:.2g}% above its bound."
    )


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
    blocks.append([text.wrapped(summary(result))])
    if exact := exact_rows(result):
        blocks.append([EXACT_TITLE, *text.table([EXACT_HEADS, *exact])])
        blocks.append([text.wrapped(exact_summary(result))])
    return text.paragraphs(*blocks)


def csv_text(result: Tables) -> str:
    return to_csv([field.name for field in fields(Cell)], map(astuple, result.cells))
