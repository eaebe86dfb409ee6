"""Rational values as int or Fraction, which are several times quicker than a Real."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from reductions.numbers import reals
from reductions.numbers.reals import Real

# An int, a Fraction, or a Real that is not known to be rational. Their operators mix.
Value = Any


def plain(value: Real) -> Value:
    fraction = value.as_fraction()
    return (
        value if fraction is None else fraction.numerator if fraction.denominator == 1 else fraction
    )


def real(value: Value) -> Real:
    return value if isinstance(value, Real) else Real(value)


def later(x: Value, y: Value) -> Value:
    if isinstance(x, Real) or isinstance(y, Real):
        return plain(reals.maximum(real(x), real(y)))
    return x if x >= y else y


def at_most(x: Value, y: Value) -> bool:
    """Whether x <= y is certain."""
    if isinstance(x, Real) or isinstance(y, Real):
        return reals.at_most(real(x), real(y))
    return bool(x <= y)


def rounded(value: Value, bits: int, *, up: bool = False) -> int | Fraction | None:
    """A rational on that side of the value, or None if it is beyond any."""
    if not isinstance(value, Real):
        exact: int | Fraction = value
        return exact
    end = reals.rational_bounds(value, bits)[up]
    return None if end is None else plain(end)


def common_unit(values: Sequence[Any]) -> Fraction:
    """The largest number of which all these rationals are whole multiples, or 1 if all are 0."""
    above = math.gcd(*(x.numerator for x in values))
    return Fraction(above or 1, math.lcm(*(x.denominator for x in values)))
