"""How large a number can be, as a power of the input's length n."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from enum import IntEnum
from fractions import Fraction


@dataclass(frozen=True)
class Bound:
    """A quantity is O(n^peak) on each turn of the loops around it, and O(n^mean) on average.

    The average shows that a loop over the literals of each clause takes n turns, and not n^2.
    """

    peak: float
    mean: float

    def __or__(self, other: Bound) -> Bound:
        """That of a sum, or of either."""
        return Bound(max(self.peak, other.peak), max(self.mean, other.mean))

    def __and__(self, other: Bound) -> Bound:
        """That of a quantity which obeys both."""
        return Bound(min(self.peak, other.peak), min(self.mean, other.mean))

    def __mul__(self, other: Bound) -> Bound:
        return Bound(self.peak + other.peak, min(self.mean + other.peak, self.peak + other.mean))

    @property
    def flat(self) -> Bound:
        return Bound(self.peak, self.peak)

    @property
    def is_polynomial(self) -> bool:
        # Far above this, a float would lose a logarithm.
        return self.peak < 10**6


CONSTANT, LINEAR, ENDLESS = Bound(0, 0), Bound(1, 1), Bound(math.inf, math.inf)
# Every power of log n is below every power of n, so this rounds up.
_LOGARITHM = Bound(2**-10, 2**-10)
_LARGEST_CONSTANT = 1000


class Field(IntEnum):
    WHOLE = 0
    RATIONAL = 1
    REAL = 2


@dataclass(frozen=True)
class Number:
    """x is at most `high` and -x at most `low`. A word is log n digits.

    `words` covers a numerator and a denominator, but of a real only the digits before the point.
    """

    high: Bound
    low: Bound
    words: Bound
    field: Field = Field.WHOLE
    is_never_negative: bool = False
    # It is one of a few values that do not depend on the input.
    is_fixed: bool = False
    # A constant that |x| never passes.
    most: float = math.inf

    def __post_init__(self) -> None:
        if self.is_never_negative:
            object.__setattr__(self, "low", CONSTANT)
        if self.field is Field.WHOLE and self.magnitude.is_polynomial:
            object.__setattr__(self, "words", CONSTANT)
        if self.most > _LARGEST_CONSTANT:
            object.__setattr__(self, "most", math.inf)

    @property
    def magnitude(self) -> Bound:
        return self.high | self.low

    def __or__(self, other: Number) -> Number:
        return Number(
            self.high | other.high,
            self.low | other.low,
            self.words | other.words,
            max(self.field, other.field),
            self.is_never_negative and other.is_never_negative,
            self.is_fixed and other.is_fixed,
            max(self.most, other.most),
        )


def constant(value: int | Fraction) -> Number:
    field = Field.WHOLE if value.denominator == 1 else Field.RATIONAL
    return Number(
        CONSTANT, CONSTANT, CONSTANT, field, value >= 0, True, math.ceil(max(value, -value))
    )


def counting(up_to: Bound) -> Number:
    return Number(up_to, CONSTANT, ENDLESS, is_never_negative=True)


def calculated(head: str, *operands: Number) -> Number:
    result = ARITHMETIC[head](*operands)
    if all(x.is_fixed for x in operands):
        return replace(result, high=CONSTANT, low=CONSTANT, words=CONSTANT, is_fixed=True)
    return replace(result, is_fixed=False)


def _sum(x: Number, y: Number) -> Number:
    return replace(x | y, most=x.most + y.most)


def _negated(x: Number) -> Number:
    return replace(x, high=x.low, low=x.high, is_never_negative=False)


def _product(x: Number, y: Number) -> Number:
    high, low = x.magnitude * y.magnitude, x.magnitude * y.magnitude
    if y.is_never_negative or x.is_never_negative:
        signed, factor = (x, y) if y.is_never_negative else (y, x)
        high, low = signed.high * factor.high, signed.low * factor.high
    return replace(x | y, high=high, low=low, most=max(x.most, 1) * max(y.most, 1))


def _inverse(x: Number) -> Number:
    """A real may be nearer to 0 than its digits say."""
    is_whole = x.field is Field.WHOLE
    size = CONSTANT if is_whole or x.is_fixed else ENDLESS
    words = ENDLESS if x.field is Field.REAL and not x.is_fixed else x.words
    field = max(x.field, Field.RATIONAL)
    return Number(size, size, words, field, x.is_never_negative, most=1 if is_whole else math.inf)


def _quotient(x: Number, y: Number) -> Number:
    return _product(x, _inverse(y))


def _rounded(x: Number) -> Number:
    return replace(x, field=Field.WHOLE)


def _remainder(x: Number, y: Number) -> Number:
    """It lies between 0 and y."""
    return replace(y, words=_quotient(x, y).words | y.words, field=max(x.field, y.field))


def _power(x: Number, y: Number) -> Number:
    base = x if y.is_never_negative else x | _inverse(x)
    size = ENDLESS
    if y.most < math.inf and base.magnitude.is_polynomial:
        size = Bound(base.magnitude.peak * y.most, base.magnitude.peak * y.most)
    field = base.field if y.field is Field.WHOLE else Field.REAL
    return Number(size, size, base.words * y.magnitude, field, x.is_never_negative)


def _logarithm(x: Number) -> Number:
    if x.field is Field.REAL:
        return Number(ENDLESS, ENDLESS, ENDLESS, Field.REAL)
    size = x.words * _LOGARITHM
    return Number(size, size, CONSTANT, Field.REAL, x.field is Field.WHOLE)


def _root(x: Number) -> Number:
    return Number(Bound(x.high.peak / 2, x.high.peak / 2), CONSTANT, x.words, Field.REAL, True)


ARITHMETIC: dict[str, Callable[..., Number]] = {
    "+": _sum,
    "-": lambda x, y: _sum(x, _negated(y)),
    "negate": _negated,
    "*": _product,
    "/": _quotient,
    "//": lambda x, y: _rounded(_quotient(x, y)),
    "^": _power,
    "sqrt": _root,
    "exp": lambda x: Number(ENDLESS, CONSTANT, x.magnitude, Field.REAL, True),
    "abs": lambda x: replace(x, high=x.magnitude, is_never_negative=True),
    **dict.fromkeys(("%", "mod"), _remainder),
    **dict.fromkeys(("floor", "ceil"), _rounded),
    **dict.fromkeys(("ln", "log2"), _logarithm),
}
