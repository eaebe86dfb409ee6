"""The law that a user writes as a formula in the start t and the position k."""

from functools import reduce

from reductions.numbers.formulas.evaluate import checked, work_out
from reductions.numbers.reals import ZERO, Real, at_most, maximum, minimum
from reductions.scheduling.job import Varying
from reductions.scheduling.laws import NO_INVERSE, Facts, Timing
from reductions.scheduling.shapes import Exponential, Linear, Rough, Shape, roughly, shape_of
from reductions.support.effort import unless_undecidable
from reductions.support.errors import InputError, UndecidedError, located, quote, shorten

_MOST_POSITIONS = 200
_NOTHING = Facts(None, None, False, False)


class FormulaTiming(Timing):
    is_fixed, never_shortens = False, False

    def __init__(self, time: Varying, release: Real) -> None:
        self._time, self._release = time, release
        self._shapes: dict[int, Shape] = {}
        self.uses_position = any(step == "k" for step in time.steps if isinstance(step, str))

    @property
    def uses_start(self) -> bool:
        return any(step == "t" for step in self._time.steps if isinstance(step, str))

    def may_vanish(self, position: int) -> bool:
        shape = self._shape(position)
        return shape is None or (roughly(shape).sign != 1 and roughly(shape).trend not in (0, 1))

    def start_for(self, end: Real, position: int) -> Real:
        shape = self._shape(position)
        if not isinstance(shape, Linear) or any(shape.jumps()):
            raise UndecidedError(NO_INVERSE)
        if any(piece.slope <= -1 for piece in shape.pieces):
            raise UndecidedError(NO_INVERSE)
        piece = next(x for x in reversed(shape.pieces) if x.start + x.value <= end)
        return (end - piece.offset) / (1 + piece.slope)

    def at(self, start: Real, position: int = 1) -> Real:
        text, value = self._time.text, work_out(self._time.steps, {"t": start, "k": Real(position)})
        if isinstance(value, Real) and value >= ZERO:
            return value
        with located(f"at t = {shorten(str(start))} and k = {position}"):
            raise InputError(
                f"the time {quote(text)} is {shorten(str(checked(text, value)))}, which is "
                "negative. Correct it, or put it in max(..., 0)."
            )

    def best_start(self, ready: Real, position: int) -> Real:
        shape, text = self._shape(position), quote(self._time.text)
        if isinstance(shape, Rough) and shape.sign is not None and shape.trend not in (0, 1):
            # A start after the end that an immediate start gives is of no use.
            if not (time := self.at(ready, position)):
                return ready
            shape = shape_of(self._time.steps, ready, position, ready + time)
            shape = shape if isinstance(shape, Linear) else None
        if isinstance(shape, Linear):
            start, is_reached = shape.best_start(ready)
            if not is_reached:
                raise UndecidedError(
                    f"the time {text} has no best start: the closer to t = {shorten(str(start))} "
                    "the better, but not there. Swap < and <= in it, or do not allow waiting"
                )
            return start
        if isinstance(shape, Exponential) and (turn := shape.turning_point()) is not None:
            return maximum(ready, turn)
        if shape is None or roughly(shape).trend not in (0, 1):
            raise UndecidedError(
                f"the time {text} is beyond analysis, so its best start is not known. With "
                "waiting, a time has to be piecewise linear, one exponential, or rising"
            )
        return ready

    def facts(self, positions: int, horizon: Real | None) -> Facts:
        positions = positions if self.uses_position else 1
        if positions > _MOST_POSITIONS:
            return _NOTHING
        each = [self._facts_at(position, horizon) for position in range(1, positions + 1)]
        least = [facts.least for facts in each if facts.least is not None]
        greatest = [facts.greatest for facts in each if facts.greatest is not None]
        return Facts(
            reduce(minimum, least) if len(least) == positions else None,
            reduce(maximum, greatest) if len(greatest) == positions else None,
            all(facts.never_shortens for facts in each),
            all(facts.keeps_order for facts in each),
        )

    def _facts_at(self, position: int, horizon: Real | None) -> Facts:
        shape = self._shape(position)
        if isinstance(shape, Linear):
            least, greatest = shape.extreme(-1, horizon), shape.extreme(1, horizon)
            least = None if least is None or least < ZERO else least
            return Facts(least, greatest, shape.rises_at_least(0), shape.rises_at_least(-1))
        if shape is None or roughly(shape).sign is None:
            return _NOTHING
        trend, first = roughly(shape).trend, self.at(self._release, position)
        rises = trend in (0, 1)
        turn = shape.turning_point() if isinstance(shape, Exponential) else None
        keeps_order = rises or (turn is not None and at_most(turn, self._release))
        return Facts(
            first if rises else ZERO, first if trend in (0, -1) else None, rises, keeps_order
        )

    def _shape(self, position: int) -> Shape:
        position = position if self.uses_position else 1
        if position not in self._shapes:
            shape = None
            # A comparison that cannot be settled leaves the formula unrecognised.
            with unless_undecidable():
                shape = shape_of(self._time.steps, self._release, position)
            self._shapes[position] = shape
        return self._shapes[position]
