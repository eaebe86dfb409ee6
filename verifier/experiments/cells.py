"""The means of the trials, each beside the figure that the paper has."""

import math
import statistics
from collections.abc import Iterator, Sequence

from reductions import Objective
from verifier.experiments.published import FIGURES, TABLE_NUMBERS
from verifier.experiments.recipes import ROWS, SIZES
from verifier.experiments.trials import Trial
from verifier.results import Cell

_PAPER_ROUNDING = 0.0005

# The ratios of each instance in one row of a table.
_Row = Sequence[Sequence[float]]


def cells_of(results: dict[tuple[Objective, int, int], list[Trial]]) -> Iterator[Cell]:
    for objective in ROWS:
        for size in SIZES:
            rows = {
                k: results[objective, size, k] for k in range(3) if (objective, size, k) in results
            }
            overall, *by_row = FIGURES[objective][size]
            number = TABLE_NUMBERS[objective][size != SIZES[0]]
            for row, trials in rows.items():
                yield from _row_cells(
                    number, size, ROWS[objective][row], objective, by_row[row], [trials]
                )
            if len(rows) == 3:
                yield from _row_cells(1, size, "all", objective, overall, list(rows.values()))


def _row_cells(
    table: int,
    size: int,
    label: str,
    objective: Objective,
    figures: Sequence[int],
    trials: Sequence[Sequence[Trial]],
) -> Iterator[Cell]:
    rows = [[trial.ratios for trial in row] for row in trials]
    exact = [[trial.exact for trial in row if trial.exact] for row in trials]
    gaps = [trial.gap for row in trials for trial in row if trial.gap is not None]
    local_search, local_search_stderr = _estimate(rows, 3)
    for column, (rule, figure) in enumerate(
        zip(objective.measure.heuristics, figures, strict=True)
    ):
        mean, stderr = _estimate(rows, column)
        exact_mean, exact_stderr = _estimate(exact, column) if exact[0] else (None, None)
        paper = figure / 1000
        # The difference of two such samples has sqrt(2) times the standard error of one.
        allowed = None if stderr is None else 3 * math.sqrt(2) * stderr + _PAPER_ROUNDING
        yield Cell(
            table=table,
            n=size,
            row=label,
            heuristic=rule,
            paper=paper,
            mean=mean,
            stderr=stderr,
            agrees=None if allowed is None else abs(mean - paper) <= allowed,
            local_search=local_search,
            local_search_stderr=local_search_stderr,
            exact_mean=exact_mean,
            exact_stderr=exact_stderr,
            exact_local_search=_estimate(exact, 3)[0] if exact[0] else None,
            unsolved=len(gaps) if exact[0] else None,
            largest_gap=max(gaps, default=None),
        )


def _estimate(rows: Sequence[_Row], column: int) -> tuple[float, float | None]:
    """The mean of the rows' means, and its standard error."""
    samples = [[ratios[column] for ratios in row] for row in rows]
    mean = statistics.fmean(map(statistics.fmean, samples))
    if len(samples[0]) == 1:
        return mean, None
    variance = math.fsum(statistics.variance(sample) / len(sample) for sample in samples)
    return mean, math.sqrt(variance) / len(samples)
