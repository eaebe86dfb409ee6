"""Exact real numbers. Nothing outside this package uses python-flint's intervals."""

from reductions.numbers.reals.real import (
    Real,
    at_most,
    decimal_bounds,
    exp,
    float_bounds,
    formula,
    is_tower,
    is_zero,
    ln,
    maximum,
    minimum,
    rational_bounds,
    size_in_bits,
)

ZERO = Real(0)
ONE = Real(1)

__all__ = [
    "ONE",
    "ZERO",
    "Real",
    "at_most",
    "decimal_bounds",
    "exp",
    "float_bounds",
    "formula",
    "is_tower",
    "is_zero",
    "ln",
    "maximum",
    "minimum",
    "rational_bounds",
    "size_in_bits",
]
