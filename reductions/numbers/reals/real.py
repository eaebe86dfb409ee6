"""Real numbers whose comparisons are never guessed."""

from __future__ import annotations

import math
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from typing import Any

from flint import fmpq

from reductions.numbers.reals import comparison, decimals, exact, expression, identities, intervals
from reductions.numbers.reals.exact import LogRational
from reductions.numbers.reals.expression import Operation, Value
from reductions.support.errors import UndecidedError, check_range
from reductions.support.limits import MAX_DIGITS, PRECISION_BITS

_LARGEST_EXPANDED_POWER = 256


class Real:
    """An immutable real number.

    It works with +, -, *, / and **, also beside int and Fraction. The comparison operators raise
    UndecidedError where `compare` returns None.
    """

    __slots__ = ("_value",)

    _value: Value

    def __init__(self, value: int | Fraction) -> None:
        if isinstance(value, int):
            self._value = fmpq(value)
        elif isinstance(value, Fraction):
            self._value = fmpq(value.numerator, value.denominator)
        else:
            raise TypeError(f"Real takes an int or a Fraction, not {type(value).__name__}")

    @property
    def exact(self) -> str | None:
        """The value as a formula, if it is rational or a rational function of one logarithm."""
        return None if isinstance(self._value, Operation) else exact.formula(self._value)

    def as_fraction(self) -> Fraction | None:
        """The value, if it is known to be rational."""
        if not isinstance(value := self._value, fmpq):
            return None
        top, bottom = int(value.p), int(value.q)
        return Fraction(top) if bottom == 1 else Fraction(top, bottom)

    def bounds(self, digits: int = 30) -> tuple[Decimal | None, Decimal | None]:
        """Decimals below and above that agree to `digits` digits; None if too large to write."""
        check_range("digits", digits, 1, MAX_DIGITS)
        return decimal_bounds(self, digits)

    def compare(self, other: Real | int | Fraction) -> int | None:
        """-1, 0 or 1 as this number is less, equal or greater; None if that is undecided."""
        return comparison.compare(self._value, _value_of(other))

    def _settled(self, other: Real | int | Fraction) -> int:
        sign = comparison.compare(self._value, _value_of(other))
        if sign is None:
            raise UndecidedError(f"two numbers could not be told apart at {PRECISION_BITS:,} bits")
        return sign

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Real | int | Fraction):
            return NotImplemented
        return self is other or self._settled(other) == 0

    def __lt__(self, other: Real | int | Fraction) -> bool:
        return self._settled(other) < 0

    def __le__(self, other: Real | int | Fraction) -> bool:
        return self._settled(other) <= 0

    def __gt__(self, other: Real | int | Fraction) -> bool:
        return self._settled(other) > 0

    def __ge__(self, other: Real | int | Fraction) -> bool:
        return self._settled(other) >= 0

    def __bool__(self) -> bool:
        value = self._value
        return bool(value) if isinstance(value, fmpq) else self._settled(0) != 0

    def __hash__(self) -> int:
        # Irrational numbers have no canonical form, so they share one hash.
        value = self._value
        if isinstance(value, Operation):
            value, _ = identities.cancel(value)
        return hash(value) if isinstance(value, fmpq) else 0

    def __add__(self, other: Real | int | Fraction) -> Real:
        return _combine("+", self._value, _value_of(other))

    def __sub__(self, other: Real | int | Fraction) -> Real:
        return _combine("-", self._value, _value_of(other))

    def __rsub__(self, other: int | Fraction) -> Real:
        return _combine("-", _value_of(other), self._value)

    def __mul__(self, other: Real | int | Fraction) -> Real:
        return _combine("*", self._value, _value_of(other))

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> Real:
        return 0 - self

    def __truediv__(self, other: Real | int | Fraction) -> Real:
        if not other:
            raise ZeroDivisionError("division by zero")
        return _combine("/", self._value, _value_of(other))

    def __rtruediv__(self, other: int | Fraction) -> Real:
        return Real(other) / self

    def __pow__(self, other: Real | int | Fraction) -> Real:
        base, exponent = self._value, _value_of(other)
        if isinstance(exponent, fmpq):
            if isinstance(base, fmpq) and base.p > 0:
                value = exact.power(base, exponent)
                return _wrap(Operation("^", base, exponent) if value is None else value)
            if exponent.q == 1 and abs(exponent.p) <= _LARGEST_EXPANDED_POWER:
                return self._multiplied_out(int(exponent.p))
        sign = self._settled(0)
        if sign > 0:
            return _wrap(Operation("^", base, exponent))
        if sign == 0:
            return Real(0) if _wrap(exponent) > 0 else self._multiplied_out(-1 if other else 0)
        whole = math.floor(other)
        if other != whole:
            raise ArithmeticError("a fractional power of a negative number")
        return (-self) ** whole * (-1 if whole % 2 else 1)

    def __rpow__(self, other: int | Fraction) -> Real:
        return Real(other) ** self

    def _multiplied_out(self, exponent: int) -> Real:
        if exponent < 0:
            return 1 / self._multiplied_out(-exponent)
        if exponent == 0:
            return Real(1)
        half = self._multiplied_out(exponent // 2)
        return half * half * self if exponent % 2 else half * half

    def __floor__(self) -> int:
        if isinstance(self._value, fmpq):
            return int(self._value.floor())
        for bits in comparison.PRECISIONS:
            interval = expression.enclose(self._value, bits)
            lower, upper = intervals.rational_ends(interval, PRECISION_BITS)
            if lower is not None and upper is not None and upper - lower < 1:
                whole = int(upper.floor())
                return whole if self >= whole else whole - 1
        raise UndecidedError(f"a number is too large to round at {PRECISION_BITS:,} bits")

    def __ceil__(self) -> int:
        return -math.floor(-self)

    def __float__(self) -> float:
        """An approximation, for pictures and statistics."""
        lower, upper = self.bounds(17)
        if lower is None:
            return -math.inf
        return math.inf if upper is None else float(lower)

    def __str__(self) -> str:
        return self.exact or f"about {self.bounds(15)[0]}"

    def __repr__(self) -> str:
        return f"<Real {self}>"

    def __reduce__(self) -> tuple[Callable[..., Real], tuple[Any, ...]]:
        return _unpickle, expression.flatten(self._value)


def _unpickle(steps: list[tuple[str, list[expression.Flat]]], result: expression.Flat) -> Real:
    return _wrap(expression.unflatten(steps, result))


def _wrap(value: Value) -> Real:
    real = Real.__new__(Real)
    real._value = value
    return real


def _value_of(number: Real | int | Fraction) -> Value:
    if isinstance(number, Real):
        return number._value
    return fmpq(number) if isinstance(number, int) else Real(number)._value


def _combine(operation: str, x: Value, y: Value) -> Real:
    if not (isinstance(x, Operation) or isinstance(y, Operation)):
        value = exact.combine(operation, x, y)
        if value is not None:
            return _wrap(value)
    if isinstance(x, fmpq) and operation in "+*":
        x, y = y, x
    if isinstance(y, fmpq):
        if y == (0 if operation in "+-" else 1):
            return _wrap(x)
        if operation == "*" and y == 0:
            return _wrap(y)
    return _wrap(Operation(operation, x, y))


def ln(x: Real) -> Real:
    if x <= 0:
        raise ArithmeticError("the logarithm of a number that is not positive")
    value = x._value
    return _wrap(exact.ln(value) if isinstance(value, fmpq) else Operation("ln", value))


def exp(x: Real) -> Real:
    value = x._value
    if isinstance(value, fmpq) and value == 0:
        return Real(1)
    if isinstance(value, LogRational) and (power := exact.as_power(value)):
        return _wrap(power[0]) ** _wrap(power[1])
    return _wrap(Operation("exp", value))


def maximum(x: Real, y: Real) -> Real:
    """The larger number. This needs no verdict, so it succeeds where the comparison does not."""
    sign = comparison.compare_cheaply(x._value, y._value)
    if sign is None:
        return _wrap(Operation("max", x._value, y._value))
    return x if sign >= 0 else y


def minimum(x: Real, y: Real) -> Real:
    sign = x.compare(y)
    if sign is None:
        return -_wrap(Operation("max", (-x)._value, (-y)._value))
    return x if sign <= 0 else y


def at_most(x: Real, y: Real | int) -> bool:
    """Whether x <= y is certain."""
    return x.compare(y) in (-1, 0)


def is_zero(x: Real) -> bool:
    """Whether x is the rational 0: a cheap test for a parameter that was left out."""
    return isinstance(x._value, fmpq) and x._value == 0


def is_tower(x: Real) -> bool:
    """Whether x is so large that only a lower bound on it is known."""
    return comparison.is_tower(x._value)


def size_in_bits(x: Real) -> int:
    """How much precision x calls for: its height if it is rational, else its magnitude."""
    if isinstance(x._value, fmpq):
        return x._value.height_bits()
    lower, _ = rational_bounds(x, comparison.FIRST_PRECISION)
    return 0 if lower is None else math.floor(lower).bit_length()


def rational_bounds(x: Real, bits: int) -> tuple[Real | None, Real | None]:
    """Rationals below and above x, about `bits` bits apart. A short rational bounds itself."""
    if isinstance(x._value, fmpq) and x._value.height_bits() <= bits:
        return x, x
    lower, upper = intervals.rational_ends(expression.enclose(x._value, bits), 4 * bits)
    return None if lower is None else _wrap(lower), None if upper is None else _wrap(upper)


def decimal_bounds(x: Real, digits: int) -> tuple[Decimal | None, Decimal | None]:
    """Like `Real.bounds`, for work that needs more digits than a user may ask for."""
    return decimals.decimal_bounds(x._value, digits)


def float_bounds(x: Real) -> tuple[float, float]:
    """Floats below and above x. They are equal if x is a float."""
    value = x._value
    if isinstance(value, fmpq):
        return _floats_around(value)
    lower, upper = intervals.rational_ends(
        expression.enclose(value, comparison.FIRST_PRECISION), 2_000
    )
    return (
        -math.inf if lower is None else _floats_around(lower)[0],
        math.inf if upper is None else _floats_around(upper)[1],
    )


def _floats_around(value: fmpq) -> tuple[float, float]:
    ratio = int(value.p), int(value.q)
    if ratio[0].bit_length() - ratio[1].bit_length() > 1_000:
        return (2.0**999, math.inf) if value > 0 else (-math.inf, -(2.0**999))
    # Python rounds this quotient correctly, so one step outward is enough.
    nearest = ratio[0] / ratio[1]
    if nearest.as_integer_ratio() == ratio:
        return nearest, nearest
    return math.nextafter(nearest, -math.inf), math.nextafter(nearest, math.inf)


def formula(x: Real) -> str | None:
    """Any value in the formula language, unless that would be unreasonably long."""
    return expression.formula(x._value)
