"""Prices for time that make the checker's bound on a weighted sum as high as it can be.

That is a linear program in the worth of the time up to each moment, and in each job's charge. Its
floats only propose: the checker accepts any prices.
"""

from collections import defaultdict
from decimal import Decimal
from itertools import pairwise
from typing import Any

import highspy
import numpy

from reductions.support.effort import spend
from verifier.checker import ZERO, Prices, Runs

_PIECES = 250
_MOST_ITERATIONS = 100
_LARGEST = Decimal("1e100")


def find_prices(runs: Runs) -> list[list[str]]:
    """Each piece's last moment and its price. There are none if the numbers do not suit floats."""
    ends, weight = _plain_schedule(runs), sum(job.weight for job in runs.anchors.values())
    if not (1 / _LARGEST < ends[-1] < _LARGEST and 1 / _LARGEST < weight < _LARGEST):
        return []
    # Pieces are short where jobs are, and go on past the end.
    stops = [*map(float, ends), 1.25 * float(ends[-1])]
    marks = numpy.interp(numpy.linspace(0, len(ends), _PIECES), range(len(stops)), stops)
    moments = sorted({Decimal(f"{mark:.5g}") for mark in marks} - {ZERO})
    pieces = Prices([[str(moment), "0"] for moment in moments], {}, runs.do)
    worth = _best_worth(runs, pieces, ends[-1], Decimal(weight))
    if worth is None:
        return []
    lengths = [float((later - sooner) / ends[-1]) for sooner, later in pairwise(pieces.moments)]
    rates = numpy.diff(worth) / lengths * float(weight)
    return [[str(x), f"{max(0.0, rate):.6g}"] for x, rate in zip(moments, rates, strict=True)]


def _plain_schedule(runs: Runs) -> list[Decimal]:
    """0, and the jobs' ends if the next is always the one that is soonest done for its weight."""
    left, ends = list(runs.anchors.values()), [ZERO]
    while left and ends[-1] < _LARGEST:
        now = ends[-1]
        waits = {job: max(ZERO, job.release.low - now) + job.time_below(now, now) for job in left}
        job = min(left, key=lambda job: (not job.weight, waits[job] / (job.weight or 1)))
        left.remove(job)
        ends.append(now + waits[job])
    return ends


def _best_worth(runs: Runs, pieces: Prices, span: Decimal, weight: Decimal) -> Any:
    """In units of `span` and `weight`. The columns are the moments, and then the jobs."""
    moments, model = pieces.moments, highspy.Highs()
    count, jobs = len(moments), list(runs.anchors.values())
    model.setOptionValue("output_flag", False)
    # Prices from the middle of the optimal ones bound partial schedules better than a vertex.
    model.setOptionValue("solver", "ipm")
    model.setOptionValue("run_crossover", "off")
    model.setOptionValue("ipm_iteration_limit", _MOST_ITERATIONS)
    costs = numpy.array([0.0] * (count - 1) + [1.0] + [-1.0] * len(jobs))
    model.addVars(len(costs), numpy.zeros(len(costs)), numpy.full(len(costs), highspy.kHighsInf))
    model.changeColsCost(len(costs), numpy.arange(len(costs)), costs)
    model.changeColBounds(0, 0, 0)

    def at_most(row: dict[int, float], limit: float) -> None:
        model.addRow(-highspy.kHighsInf, limit, len(row), list(row), list(row.values()))

    def add_worth(row: dict[int, float], piece: int, moment: Decimal, sign: int) -> None:
        share = 0.0
        if piece + 1 < count:
            share = float((moment - moments[piece]) / (moments[piece + 1] - moments[piece]))
            row[piece + 1] += sign * share
        row[piece] += sign * (1 - share)

    for piece in range(count):
        spend(2 * len(jobs))
        if piece:
            at_most({piece - 1: 1, piece: -1}, 0)
        for number, job in enumerate(jobs):
            for start, end, other in pieces.corners(job, piece):
                row = defaultdict(float, {count + number: 1.0})
                add_worth(row, piece, start, 1)
                add_worth(row, other, end, -1)
                at_most(row, float(job.weight / weight * end / span))
    model.run()
    spend(model.getNumRow())
    worth = numpy.array(model.getSolution().col_value[:count])
    return worth if len(worth) == count and numpy.isfinite(worth).all() else None
