"""Weights that make some vectors cancel, by the simplex method in exact arithmetic."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence

from flint import fmpq

from reductions.support.effort import spend
from verifier.proofs.cases.facts import Rational

Vector = Mapping[int, Rational]
# The largest gain picks the next column for this many pivots, and then Bland's rule, which ends.
_GREEDY_PIVOTS = 60


def cancelling(vectors: Sequence[Vector], wanted: Collection[int]) -> dict[int, Rational] | None:
    """Positive weights by position, one of them for a `wanted` vector, under which the sum is 0."""
    rows = _without_lone_signs(vectors)
    used = {column for row in rows for column in row}
    gains = {column: fmpq(1) for column in wanted if column in used}
    solved: dict[int, dict[int, Rational]] = {}
    while rows and gains:
        if row := rows.pop():
            column = min(row)
            _pivot(row, column, [*rows, *solved.values(), gains])
            solved[column] = row
    pivots = 0
    while rising := [column for column, gain in gains.items() if gain > 0]:
        pivots += 1
        column = max(rising, key=gains.__getitem__) if pivots <= _GREEDY_PIVOTS else min(rising)
        blocking = [basic for basic, row in solved.items() if row.get(column, 0) > 0]
        if not blocking:
            weights = {basic: -row[column] for basic, row in solved.items() if column in row}
            return {**weights, column: fmpq(1)}
        row = solved.pop(min(blocking))
        _pivot(row, column, [*solved.values(), gains])
        solved[column] = row
    return None


def _without_lone_signs(vectors: Sequence[Vector]) -> list[dict[int, Rational]]:
    """The rows, less each vector with an entry that no other can cancel."""
    rows: dict[int, dict[int, Rational]] = defaultdict(dict)
    for column, vector in enumerate(vectors):
        for key, entry in vector.items():
            rows[key][column] = entry
    pending = set(rows)
    spend(sum(map(len, vectors)) // 5)
    while pending:
        row = rows[pending.pop()]
        if len({entry > 0 for entry in row.values()}) == 1:
            for column in list(row):
                pending.update(vectors[column])
                for key in vectors[column]:
                    del rows[key][column]
    return sorted(filter(None, rows.values()), key=len, reverse=True)


def _pivot(row: dict[int, Rational], column: int, others: list[dict[int, Rational]]) -> None:
    lead = row[column]
    for key in row:
        row[key] /= lead
    for other in others:
        if factor := other.get(column):
            spend(1 + len(row) // 10)
            for key, entry in row.items():
                if value := other.get(key, 0) - factor * entry:
                    other[key] = value
                else:
                    del other[key]
