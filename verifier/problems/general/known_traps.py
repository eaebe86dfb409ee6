"""Graphs and formulas that chance seldom gives, and on which reductions are known to fail."""

from collections.abc import Iterator
from itertools import combinations, pairwise, product

# The vertices count from 0.
Graph = tuple[int, list[tuple[int, int]]]


def _path(first: int, count: int) -> list[tuple[int, int]]:
    return list(pairwise(range(first, first + count)))


def _cycle(first: int, count: int) -> list[tuple[int, int]]:
    return [*_path(first, count), (first + count - 1, first)]


def _families(n: int) -> list[Graph]:
    half = n // 2
    return [
        (n, [*_cycle(0, n - 1), *((n - 1, v) for v in range(n - 1))]),  # a wheel
        (n, _path(0, n)),
        (n, _cycle(0, n)),
        (n, [(0, v) for v in range(1, n)]),  # a star
        (n, list(combinations(range(n), 2))),
        (n, list(product(range(half), range(half, n)))),  # complete bipartite
        (n, [*_cycle(0, 3), *_cycle(2, n - 2)]),  # two cycles that share a vertex
        (n + 1, [*_cycle(0, 3), *_cycle(3, n - 2)]),  # and two apart
        (n + 1, [*_cycle(0, 3), *_cycle(3, n - 2), (2, 3)]),  # and with a bridge
    ]


_PETERSEN = [*_cycle(0, 5), *((v, v + 5) for v in range(5))]
_PETERSEN += [(5 + v, 5 + (v + 2) % 5) for v in range(5)]
# Moser's spindle needs four colours, and has no clique of four.
_SPINDLE = [*_cycle(0, 3), (1, 3), (2, 3), (0, 4), (0, 5), *_cycle(4, 3), (3, 6)]

SHAPES: list[Graph] = [*_families(6), *_families(5), (7, _SPINDLE), (10, _PETERSEN)]
SHAPES += [*_families(7), _families(8)[0]]


def long_clauses(width: int) -> Iterator[tuple[tuple[tuple[int, int], ...], ...]]:
    """One clause, with single literals that make all of it false, or all but each one."""
    clause = tuple((x, 1 if x % 3 else -1) for x in range(1, width + 1))
    for spared in range(width + 1):
        yield (clause, *(((x, -sign),) for x, sign in clause if x != spared))
