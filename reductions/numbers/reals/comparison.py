"""Comparison: exact, or by enclosures that do not overlap, or undecided."""

from flint import fmpq

from reductions.numbers.reals import exact, identities, intervals
from reductions.numbers.reals.expression import Operation, Value, depth, enclose
from reductions.support.limits import PRECISION_BITS

FIRST_PRECISION = 128
PRECISIONS = (FIRST_PRECISION, 1_024, 8_192, PRECISION_BITS)
_SHORT_CHAIN = 200
_ZERO = fmpq(0)


def compare(x: Value, y: Value) -> int | None:
    """The sign of x - y, or None if it cannot be settled."""
    if isinstance(x, fmpq) and isinstance(y, fmpq):
        # Flint's own order of fractions takes several times as long.
        numerator = (x - y).p
        return (numerator > 0) - (numerator < 0)
    if x is y:
        return 0
    sign = _separate(x, y, PRECISIONS[:2])
    if sign is not None or (is_tower(x) and is_tower(y)):
        return sign
    difference: Value | None = None
    if not (isinstance(x, Operation) or isinstance(y, Operation)):
        difference = exact.combine("-", x, y)
    if difference is None:
        difference, sign = identities.cancel(Operation("-", x, y))
    return _separate(difference, _ZERO, PRECISIONS) if sign is None else sign


def compare_cheaply(x: Value, y: Value) -> int | None:
    """Like `compare`, but along a long chain it does no more than the chain's next link costs."""
    if depth(x) > _SHORT_CHAIN or depth(y) > _SHORT_CHAIN:
        return _separate(x, y, PRECISIONS[:1])
    return compare(x, y)


def is_tower(x: Value) -> bool:
    return isinstance(x, Operation) and intervals.is_tower(enclose(x, FIRST_PRECISION))


def _separate(x: Value, y: Value, precisions: tuple[int, ...]) -> int | None:
    for bits in precisions:
        sign = intervals.order(enclose(x, bits), enclose(y, bits))
        if sign is not None:
            return sign
    return None
