"""Rerun Tables 1 to 7 of the paper."""

import logging
from contextlib import closing, suppress

from reductions.support import effort
from reductions.support.errors import InputError, check_range, quote
from verifier.experiments.cells import cells_of
from verifier.experiments.recipes import ROWS, SIZES
from verifier.experiments.trials import Batch, run_batch
from verifier.results import Tables
from verifier.solvers.optimising import compiled, padding
from verifier.workers import spread
from verifier.workers.processes import WorkersLost

MAX_INSTANCES = 100_000

_BATCH_SIZE = 20


def tables(
    *,
    seed: int = 0,
    instances: int = 100,
    jobs: int | None = None,
    scheduler: str | None = None,
    time_limit: float | None = None,
    exact: int = SIZES[0],
) -> Tables:
    """Run `instances` random instances for each row and size, and compare with the paper.

    The work is spread over `jobs` processes, by default one for each core, or over the Dask
    cluster at `scheduler`. The same seed gives the same result either way. Up to `exact` jobs,
    the heuristics are also compared with true optima.
    """
    check_range("instances", instances, 1, MAX_INSTANCES)
    if type(exact) is not int or exact not in SIZES:
        sizes = ", ".join(map(str, SIZES))
        raise InputError(f"exact is {quote(exact)}. Give one of the tables' sizes: {sizes}.")
    rows = {
        (objective, size, row): [
            Batch(objective, size, row, seed, part, size <= exact)
            for part in _parts(instances, 1 if SIZES[0] < size <= exact else _BATCH_SIZE)
        ]
        for size in SIZES
        for objective in ROWS
        for row in range(3)
    }
    batches = [batch for row in rows.values() for batch in row]
    done = {}
    with effort.time_limit(time_limit), suppress(effort.Stopped):
        if scheduler is None:
            # Compile here, so that the workers find it done.
            compiled.FAST.load()
            if exact > SIZES[0]:
                padding.FAST.load()
        try:
            with closing(spread(run_batch, batches, jobs, scheduler)) as finished:
                for batch, trials in finished:
                    done[batch] = trials
                    effort.report_share(len(done) / len(batches))
        except WorkersLost as loss:
            logging.getLogger("verifier").warning("The run was not finished: %s.", loss)
    results = {
        key: [trial for batch in row for trial in done[batch]]
        for key, row in rows.items()
        if all(batch in done for batch in row)
    }
    cells = sorted(cells_of(results), key=lambda cell: cell.table)
    return Tables(
        seed=seed, instances=instances, cells=tuple(cells), is_complete=len(done) == len(batches)
    )


def _parts(count: int, size: int) -> list[range]:
    return [range(count)[k : k + size] for k in range(0, count, size)]
