"""Where a hypothesis that could not be shown turns false. That is the place to hunt."""

from bisect import bisect_left
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial

import sympy

from reductions import Reduction
from reductions.support.effort import attempt, spend
from verifier.proofs.bounds.checks import SQUARES, H, h, i, m
from verifier.proofs.patterns import by_calculus
from verifier.proofs.symbolic import algebra

_STEPS = 50_000


def breaking_points(reduction: Reduction, max_size: int, max_target: int) -> list[tuple[int, int]]:
    """Pairs of m and H: as one of them grows, the first at which it fails, and one further on."""
    expr, points = by_calculus(reduction).argument.shortfall, []
    if expr is None or not set(algebra.variables(expr)) <= {m, H, i, h, SQUARES}:
        return []
    source = reduction.domain.source

    def fails(size: int, target: int) -> bool:
        count = source.items_per_m * size
        item = sympy.Rational(target * (source.fixed_groups or size), count)
        point = {
            m: sympy.Integer(size),
            H: sympy.Integer(target),
            h: item,
            SQUARES: count * item**2,
        }
        for index in {1, size // 2 or 1, size} if expr.has(i) else [1]:
            spend(10)
            with suppress(ArithmeticError):
                value = algebra.value_of(expr.xreplace({**point, i: sympy.Integer(index)}))
                if value.compare(0) in (-1, 0):
                    return True
        return False

    def least_target(size: int) -> int:
        return min(max_target, source.smallest_target(size, "near-miss"))

    with attempt(_STEPS):
        points += [
            (x, least_target(x)) for x in _onset(lambda x: fails(x, least_target(x)), max_size)
        ]
        points += [(x, max_target) for x in _onset(lambda x: fails(x, max_target), max_size)]
        for size in (2, min(50, max_size)):
            points += [(size, x) for x in _onset(partial(fails, size), max_target)]
    return list(dict.fromkeys(points))


def _onset(fails: Callable[[int], bool], most: int) -> Iterator[int]:
    """Sampled at powers of 2, and then narrowed to a thousandth. Nothing if it fails at once."""
    last = most.bit_length()
    exponents = sorted({*range(1, min(last, 24)), *range(24, last, 1 + last // 60), last})
    below = None
    for exponent in exponents:
        above = min(most, 2**exponent)
        if not fails(above):
            below = exponent
        elif below is not None:
            bits = range(below, exponent)
            low = 2 ** (below - 1 + bisect_left(bits, True, key=lambda k: fails(2**k)))
            between = range(low, min(most, 2 * low) + 1, max(1, low >> 10))
            first = between[bisect_left(between, True, hi=len(between) - 1, key=fails)]
            yield from (first, min(most, 2 * first))
            return
