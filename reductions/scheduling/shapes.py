"""What can be shown about a time as a function of its start t, from some first start on.

A formula is recognised as piecewise linear, or as one exponential. Failing that, only its sign and
its trend are followed. Each rule is an identity or an implication, and none samples.
"""

from __future__ import annotations

import math
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from typing import NamedTuple

from reductions.numbers.formulas import OPERATIONS, Steps, fold
from reductions.numbers.formulas.parse import COMPARISONS
from reductions.numbers.reals import ONE, ZERO, Real, exp, ln
from reductions.support.effort import spend

_MOST_PIECES = 200
_CHOICES = (*COMPARISONS, "min", "max", "abs")
_ROUNDINGS = ("floor", "ceil", "mod")


class Piece(NamedTuple):
    """The time is `value` at `start`, and offset + slope * t from there up to the next piece."""

    start: Real
    value: Real
    offset: Real
    slope: Real

    def line(self, moment: Real) -> Real:
        return self.offset + self.slope * moment


@dataclass(frozen=True)
class Linear:
    """Piecewise linear, with jumps. Fixed, linear, step and V-shaped times are all of this kind."""

    pieces: Sequence[Piece]

    def from_moment(self, moment: Real) -> Piece:
        piece = self.pieces[bisect_right(self.pieces, moment, key=lambda each: each.start) - 1]
        if piece.start == moment:
            return piece
        return piece._replace(start=moment, value=piece.line(moment))

    def jumps(self) -> Iterator[Real]:
        """Onto each piece's first point, and off it."""
        yield from (new.value - old.line(new.start) for old, new in pairwise(self.pieces))
        yield from (piece.line(piece.start) - piece.value for piece in self.pieces)

    def rises_at_least(self, slope: int) -> bool:
        is_steep_enough = all(piece.slope >= slope for piece in self.pieces)
        return is_steep_enough and all(jump >= 0 for jump in self.jumps())

    def extreme(self, sign: int, horizon: Real | None) -> Real | None:
        """A bound from above (1) or below (-1) up to the horizon; None if there is none."""
        pieces = [each for each in self.pieces if horizon is None or each.start <= horizon]
        if not pieces or (horizon is None and sign * pieces[-1].slope > 0):
            return None
        ends = [*(each.start for each in pieces[1:]), horizon]
        values = [
            value
            for piece, end in zip(pieces, ends, strict=True)
            for value in (piece.value, piece.line(piece.start), piece.line(end or piece.start))
        ]
        return max(values) if sign > 0 else min(values)

    @property
    def constant(self) -> Real | None:
        first, *others = self.pieces
        return None if others or first.slope or first.value != first.offset else first.value

    def best_start(self, ready: Real) -> tuple[Real, bool]:
        """A start from `ready` on with the soonest end; or, with False, one only approached."""
        pieces = [self.from_moment(ready), *(each for each in self.pieces if each.start > ready)]
        starts, approached = [], []
        for piece, end in zip(pieces, [*(each.start for each in pieces[1:]), None], strict=True):
            starts.append((piece.start + piece.value, piece.start))
            if piece.slope == -1 or (piece.slope < -1 and end is None):
                # The end is level here, or falls for ever until the time is negative.
                inside = piece.start + 1 if end is None else (piece.start + end) / 2
                if piece.slope < -1:
                    return max(inside, 1 - piece.offset / piece.slope), True
                starts.append((piece.offset, inside))
            else:
                edge = piece.start if end is None or piece.slope > -1 else end
                approached.append((edge + piece.line(edge), edge))
        if approached and min(approached)[0] < min(starts)[0]:
            return min(approached)[1], False
        return min(starts)[1], True


class Exponential(NamedTuple):
    """floor + scale * exp(rate * t), with a positive scale and a floor that is not negative."""

    floor: Real
    scale: Real
    rate: Real

    def turning_point(self) -> Real | None:
        """Where the slope passes -1, if the time falls."""
        return ln(-self.rate * self.scale) / -self.rate if self.rate < 0 else None


class Rough(NamedTuple):
    """It has a value at every start. None is for what is not known.

    `sign` is 1 if it is positive, and 0 if it is not negative. `trend` is 1 if it never falls, -1
    if it never rises, and 0 for both.
    """

    sign: int | None
    trend: int | None


# None is for a formula that may have no value.
Shape = Linear | Exponential | Rough | None


def shape_of(steps: Steps, first_start: Real, position: int, last: Real | None = None) -> Shape:
    """With a `last` start, t stays at that from there on, so that a sawtooth has few pieces."""

    def constant(value: Real) -> Shape:
        return Linear([Piece(first_start, value, value, ZERO)])

    level = [] if last is None else [Piece(last, last, last, ZERO)]
    start = Linear([Piece(first_start, first_start, ZERO, ONE), *level])
    names = {"t": start, "C": start, "k": constant(Real(position))}
    return fold(steps, constant, {name: partial(_apply, name) for name in OPERATIONS}, names, ())


def _apply(name: str, *operands: Shape) -> Shape:
    spend(5)
    if name == "if" and isinstance(operands[0], Linear) and operands[0].constant is not None:
        return operands[1] if operands[0].constant else operands[2]
    if any(operand is None for operand in operands):
        return None
    linear = [operand for operand in operands if isinstance(operand, Linear)]
    try:
        exact = _linear(name, linear) if len(linear) == len(operands) else None
        return exact or _exponential(name, operands) or _rough(name, operands)
    except ArithmeticError:
        return None


def _linear(name: str, operands: Sequence[Linear]) -> Linear | None:
    starts = sorted(piece.start for operand in operands for piece in operand.pieces)
    starts = [start for k, start in enumerate(starts) if k == 0 or start != starts[k - 1]]
    pieces: list[Piece] = []
    while starts:
        spend(5)
        start = starts.pop(0)
        parts = [operand.from_moment(start) for operand in operands]
        if not _keeps_lines(name, parts, is_bounded=bool(starts)) or len(pieces) == _MOST_PIECES:
            return None
        turn = _next_turn(name, parts)
        if turn is not None and turn > start and (not starts or turn < starts[0]):
            starts.insert(0, turn)
        # The result is a line here, so two inner points give it.
        step = (starts[0] - start) / 3 if starts else ONE
        first, second = (
            OPERATIONS[name](*(part.line(start + k * step) for part in parts)) for k in (1, 2)
        )
        slope = (second - first) / step
        value = OPERATIONS[name](*(part.value for part in parts))
        pieces.append(Piece(start, value, first - slope * (start + step), slope))
    return Linear(pieces)


def _keeps_lines(name: str, parts: Sequence[Piece], *, is_bounded: bool) -> bool:
    is_level = [not part.slope for part in parts]
    if name in ("*", "/"):
        return is_level[1] or (name == "*" and is_level[0])
    if name in _ROUNDINGS and is_bounded:
        return all(is_level[1:])
    return all(is_level) or name in (*_CHOICES, "+", "-", "negate", "if")


def _next_turn(name: str, parts: Sequence[Piece]) -> Real | None:
    """Where the two sides of a choice cross, or where a rounding next jumps."""
    x = parts[0]
    if name in _CHOICES:
        y = parts[1] if len(parts) > 1 else Piece(x.start, ZERO, ZERO, ZERO)
        return None if x.slope == y.slope else (y.offset - x.offset) / (x.slope - y.slope)
    if name not in _ROUNDINGS or not x.slope:
        return None
    unit = parts[1].offset if name == "mod" else ONE
    count = x.line(x.start) / unit
    following = math.floor(count) + 1 if x.slope / unit > 0 else math.ceil(count) - 1
    return (following * unit - x.offset) / x.slope


def _exponential(name: str, operands: Sequence[Shape]) -> Exponential | None:
    values = [x.constant if isinstance(x, Linear) else None for x in operands]
    last = operands[-1]
    if name in ("^", "exp") and isinstance(last, Linear) and len(last.pieces) == 1:
        (line,), base = last.pieces, exp(ONE) if name == "exp" else values[0]
        if base is not None and base > 0 and line.value == line.line(line.start):
            return Exponential(ZERO, base**line.offset, line.slope * ln(base))
    for own, other in zip(operands, reversed(values), strict=True):
        if isinstance(own, Exponential) and other is not None and other > 0:
            if name == "+":
                return own._replace(floor=own.floor + other)
            if name == "*" or (name == "/" and own is not last):
                factor = other if name == "*" else 1 / other
                return Exponential(own.floor * factor, own.scale * factor, own.rate)
            if name == "/" and not own.floor:
                return Exponential(ZERO, other / own.scale, -own.rate)
    return None


def roughly(shape: Shape) -> Rough:
    assert shape is not None
    if isinstance(shape, Exponential):
        return Rough(1, shape.rate.compare(0))
    if isinstance(shape, Rough):
        return shape
    least = shape.extreme(-1, None)
    rises = shape.rises_at_least(0)
    falls = all(p.slope <= 0 for p in shape.pieces) and all(jump <= 0 for jump in shape.jumps())
    sign = None if least is None or least < 0 else int(least > 0)
    return Rough(sign, rises - falls if rises or falls else None)


def _rough(name: str, operands: Sequence[Shape]) -> Rough | None:
    x, y = roughly(operands[-2 if len(operands) > 1 else 0]), roughly(operands[-1])
    if name in ("-", "negate", "/"):
        y = y._replace(trend=y.trend and -y.trend)
    trends = {y.trend} if len(operands) == 1 else {x.trend, y.trend}
    trend = None if len(trends - {0}) > 1 else next(iter(trends - {0}), 0)
    signs = [sign for sign in (x.sign, y.sign) if sign is not None]
    weaker = min(signs) if len(signs) == 2 else None
    if name == "^":
        return _rough_power(operands[0], operands[1])
    if (name in ("/", "mod", "ln", "log2") and y.sign != 1) or (name == "sqrt" and not signs):
        return None
    return {
        "+": Rough(None if weaker is None else max(signs), trend),
        "*": Rough(weaker, None if weaker is None else trend),
        "/": Rough(weaker, None if weaker is None else trend),
        "min": Rough(weaker, trend),
        "max": Rough(max(signs, default=None), trend),
        "if": Rough(weaker, None),
        "exp": Rough(1, trend),
        "sqrt": y,
        "ceil": y,
        "floor": Rough(weaker and 0, trend),
        "abs": y if signs else Rough(0, None),
        "mod": Rough(0, None),
        **dict.fromkeys(("-", "negate", "ln", "log2"), Rough(None, trend)),
    }.get(name, Rough(None, None))


def _rough_power(base: Shape, exponent: Shape) -> Rough | None:
    power = exponent.constant if isinstance(exponent, Linear) else None
    sign, trend = roughly(base)
    if power is not None and (sign == 1 or (sign == 0 and power > 0)):
        return Rough(sign, trend and trend * (1 if power > 0 else -1))
    if power is not None and power > 0 and not OPERATIONS["mod"](power, Real(2)):
        return Rough(0, None)
    return Rough(1, None) if sign == 1 else None
