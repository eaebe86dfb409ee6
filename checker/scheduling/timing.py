"""Bounds on when a step ends, over a range of starts."""

import math
from collections.abc import Callable
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from functools import cache
from heapq import heappop, heappush
from typing import Any, NamedTuple

from checker.arithmetic import INFINITY, ZERO, Arithmetic, Irrational, Number
from checker.reading import Exact, Rejected, exact
from checker.scheduling.model import Job, Varying
from checker.scheduling.problems import Problem

NEVER = math.inf  # It is only ever compared, which is exact.
Limit = Exact | float


def limit_of(job: Job, problem: Problem, threshold: Number | None) -> Limit:
    do = problem.arithmetic
    limit = NEVER if job.deadline is None else do.above(job.deadline)
    if threshold is not None and not problem.is_sum:
        limit = min(limit, do.above(do.apply("add", threshold, job.d)))
    return limit


class Moving(NamedTuple):
    """value + slope * x, where x is how far the start is into a piece of time."""

    value: Number
    slope: Number


class Along(Arithmetic):
    """Arithmetic for all x with 0 < x < width at once. Without a width, x has no limit.

    It refuses a choice that is not the same throughout, and notes the x of a `turn` if it can.
    A slope that depends on x is an enclosure of all its values.
    """

    def __init__(self, parent: Arithmetic, width: Exact | None) -> None:
        vars(self).update(vars(parent))
        self.parent, self.width = parent, width
        self.turn: Fraction | None = None

    def spend(self, work: int) -> None:
        self.parent.spend(work)

    def named(self, low: Decimal, high: Decimal, name: str = "") -> Irrational:
        return self.parent.named(low, high, name)

    def exp_above(self, x: Decimal) -> Decimal:
        return super().exp_above(x) if x <= 20_000 else INFINITY

    def at(self, x: Moving, *, is_last: bool) -> Number:
        """The limit at the piece's end, or else an enclosure of the values up to there."""
        if self.width is None:
            raise Rejected("a time is not a line")
        width = Fraction(self.width)
        offset = width if is_last else self.named(ZERO, self.enclosed(width).high)
        return super().apply("add", x.value, self.apply("mul", x.slope, offset))

    def apply(self, name: str, x: Any, y: Any) -> Any:
        do = super().apply
        if not isinstance(x, Moving) and not isinstance(y, Moving):
            return Fraction(0) if name == "mul" and 0 in (x, y) else do(name, x, y)
        x, y = (z if isinstance(z, Moving) else Moving(z, Fraction(0)) for z in (x, y))
        value = do(name, x.value, y.value)
        if name in ("add", "sub"):
            slope = do(name, x.slope, y.slope)
        else:
            is_level = y.slope == 0 or (name == "mul" and x.slope == 0)
            factor = self.apply(name, x.slope, y.value if is_level else self.at(y, is_last=False))
            if name == "mul":
                slope = do("add", factor, self.apply("mul", x.value, y.slope))
            else:
                divisor = y.value if is_level else self.at(y, is_last=False)
                slope = do("sub", factor, do(name, self.apply("mul", value, y.slope), divisor))
        return value if slope == 0 else Moving(value, slope)

    def sign(self, x: Any) -> int:
        if not isinstance(x, Moving):
            return super().sign(x)
        first, last = self.sign(x.value), self.sign(self.at(x, is_last=True))
        if first * last >= 0:
            return first or last
        if isinstance(x.value, Fraction) and isinstance(x.slope, Fraction):
            self.turn = -x.value / x.slope
        raise Rejected("a choice changes within the piece")

    def choose(self, x: Any, by_sign: Callable[[int], Any]) -> Any:
        """Where an enclosure leaves the sign open, the result encloses every outcome."""
        if isinstance(x, Irrational) and x.low <= 0 <= x.high:
            outcomes = [by_sign(sign) for sign in (-1, 0, 1)]
            if not any(isinstance(outcome, Moving) for outcome in outcomes):
                lows, highs, _, _ = zip(*map(self.enclosed, outcomes), strict=True)
                return self.named(min(lows), max(highs))
        return super().choose(x, by_sign)

    def power(self, x: Any, y: Any) -> Any:
        if isinstance(x, Irrational) and x.low == 0 and isinstance(y, Fraction) and y > 0:
            return self.named(ZERO, self.enclosed(super().power(Fraction(x.high), y)).high)
        return super().power(x, y)

    def floor(self, x: Any) -> Fraction:
        if not isinstance(x, Moving):
            return super().floor(x)
        whole = self.floor(x.value)
        whole -= self.sign(self.apply("sub", x, whole)) < 0
        # Each of these refuses if x passes that number.
        for edge in (whole, whole + 1):
            self.sign(self.apply("sub", x, edge))
        return whole

    def ln(self, x: Any) -> Any:
        if not isinstance(x, Moving):
            return super().ln(x)
        return Moving(self.ln(x.value), self.apply("truediv", x.slope, self.at(x, is_last=False)))

    def exp(self, x: Any, name: str = "") -> Any:
        if not isinstance(x, Moving):
            return super().exp(x, name)
        slope = self.apply("mul", x.slope, self.exp(self.at(x, is_last=False)))
        return Moving(self.exp(x.value), slope)


class Piece(NamedTuple):
    """A start x into it ends at `value` + `slope` * x or later; without a slope, `value`."""

    value: Exact
    slope: Exact | None
    is_tight: bool
    turn: Exact | None = None


class Timing:
    """When a step ends. It ends at `growth` * start + `least` or later, and a line just then."""

    def __init__(self, time: Number | Varying, do: Arithmetic) -> None:
        self.time, self.do = time, do
        self.piece, self.ends = cache(self._piece), cache(self._ends)
        self.soonest = cache(self._soonest)
        self.growth: Exact = 1
        self.least: Exact = 0
        self.is_line = False
        with suppress(Rejected, ArithmeticError):
            value, slope = self.end(Along(do, None), Moving(Fraction(0), Fraction(1)), 0)
            if do.below(slope) >= 1 and do.below(value) >= 0:
                self.growth, self.least, self.is_line = do.below(slope), do.below(value), True

    def end(self, do: Along, start: Any, position: int) -> Moving:
        time = self.time(do, start, position) if callable(self.time) else self.time
        end = do.apply("add", start, time)
        return end if isinstance(end, Moving) else Moving(end, Fraction(0))

    def _ends(self, early: Exact, late: Exact, position: int) -> tuple[Exact, Limit]:
        """The earliest and the latest end, for a start from `early` to `late`."""
        do, start = self.do, Fraction(early)
        starts = do.named(do.enclosed(start).low, do.enclosed(Fraction(late)).high)
        end = self.end(Along(do, None), start if early == late else starts, position).value
        return max(early, do.below(end)), do.above(end)

    def _piece(self, low: Exact, high: Exact, position: int) -> Piece:
        """For the starts strictly between the two, or for the one start if they are equal."""
        do, along = self.do, Along(self.do, high - low)
        tolerance = Fraction(1 + low, 10 ** (do.up.prec - 8))
        do.spend(100)
        with suppress(Rejected, ArithmeticError):
            if low < high:
                value, slope = self.end(along, Moving(Fraction(low), Fraction(1)), position)
                is_tight = do.above(slope) <= do.below(slope) + tolerance / (high - low)
                return Piece(do.below(value), do.below(slope), is_tight)
        first, turn = low, None if along.turn is None else exact(low + along.turn)
        with suppress(Rejected, ArithmeticError):
            first = self.ends(low, high, position)[0]
        return Piece(first, None, high - low <= tolerance, turn)

    def _soonest(self, ready: Exact, position: int, limit: Limit) -> Exact:
        """At most the end for every start from `ready` on.

        The pieces always cover those starts, so the least of their bounds holds. Its piece is cut
        until that bound is tight, or above the limit.
        """
        heap: list[tuple[Exact, Exact, Limit, Piece]] = []

        def add(low: Exact, high: Any) -> None:
            if high > ready or low == ready:
                piece = (
                    Piece(low, None, False) if high == NEVER else self.piece(low, high, position)
                )
                first, bound = max(low, ready), piece.value
                if piece.slope is not None:
                    bound += piece.slope * ((first if piece.slope >= 0 else high) - low)
                bound = max(first, bound)
                heappush(heap, (bound, low, high, piece))

        add(0, 0)
        add(0, NEVER)
        for count in range(200 + 10 * self.do.up.prec):
            bound, low, high, (_, slope, is_tight, turn) = heap[0]
            rises = slope is not None and slope >= 0
            if is_tight or bound > limit or (rises and low >= ready):
                break
            self.do.spend(10)
            heappop(heap)
            if isinstance(high, float):
                cut = exact(Fraction(low * low or 256 << int(ready).bit_length()))
            elif low < ready and (rises or (turn is not None and count > 20)):
                cut = ready
            else:
                cut = exact(Fraction(low + high, 2)) if turn is None else turn
            for ends in ((low, cut), (cut, cut), (cut, high)):
                add(*ends)
        return heap[0][0]
