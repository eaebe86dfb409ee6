"""How a job's time depends on its start. Each law is one class, and other code asks it."""

from typing import ClassVar, NamedTuple

from reductions.numbers.reals import ONE, ZERO, Real, at_most, ln, maximum
from reductions.support.choices import Choice
from reductions.support.errors import UndecidedError

NO_INVERSE = (
    "with no_wait, a step has to end at a given moment, and the start for that is known only if "
    "its end rises with its start, in straight pieces without jumps"
)


class Facts(NamedTuple):
    """What holds of a time at every start and position that were asked about.

    `least` is None unless the time is shown to have a value there, and not a negative one.
    """

    least: Real | None
    greatest: Real | None
    never_shortens: bool
    # A later start never gives a sooner end.
    keeps_order: bool


class Timing:
    """The time of one step. Here it is fixed at a, and a law overrides what it changes."""

    is_fixed: ClassVar[bool] = True
    never_shortens: ClassVar[bool] = True
    # The paper's laws take a * base^(sign * b * (t - r)). That is convex, so tangents lie below it.
    sign: ClassVar[int] = 0
    uses_position = False

    @property
    def uses_start(self) -> bool:
        return not self.is_fixed

    def __init__(self, a: Real, b: Real = ZERO, r: Real = ZERO, base: Real = ONE) -> None:
        self._a, self._b, self._r, self._base = a, b, r, base

    def at(self, start: Real, position: int = 1) -> Real:
        return self._a

    def best_start(self, ready: Real, position: int) -> Real:
        """The start, from `ready` on, that gives the soonest end."""
        turn = self.turning_point()
        return ready if turn is None else maximum(ready, turn)

    def may_vanish(self, position: int) -> bool:
        """False only if a later start is shown never to bring a time down to 0."""
        return False

    def start_for(self, end: Real, position: int) -> Real:
        """The one start that gives this end, which is no sooner than some start would give."""
        if not self.is_fixed:
            raise UndecidedError(NO_INVERSE)
        return end - self._a

    def facts(self, positions: int, horizon: Real | None) -> Facts:
        """For the positions up to this one, and the starts from the release up to the horizon."""
        least = self._a if self.never_shortens else ZERO
        greatest = None if self.sign > 0 else self._a
        return Facts(least, greatest, self.never_shortens, self.turning_point() is None)

    def least(self, earliest: Real, latest: Real) -> Real:
        """The least time on this range of starts, under one of the paper's laws."""
        return self.at(earliest if self.never_shortens else latest)

    def relative_slope(self) -> Real:
        """p'(t) / p(t) under one of the paper's laws, where it is the same at every t."""
        return ZERO if self.is_fixed else self.sign * self._b * ln(self._base)

    def turning_point(self) -> Real | None:
        """The start until which waiting would end the step sooner, under one of those laws."""
        return None


class Increasing(Timing):
    is_fixed, sign = False, 1

    def at(self, start: Real, position: int = 1) -> Real:
        return self._a * self._base ** (self._b * (start - self._r))


class Decreasing(Timing):
    is_fixed, never_shortens, sign = False, False, -1

    def at(self, start: Real, position: int = 1) -> Real:
        return self._a * self._base ** (self._b * (self._r - start))

    def turning_point(self) -> Real | None:
        # As ln(base) <= base - 1, most jobs need no logarithm.
        if at_most(self._a * self._b * (self._base - ONE), ONE):
            return None
        decay = -self.relative_slope()
        steepness = self._a * decay
        return None if at_most(steepness, 1) else self._r + ln(maximum(steepness, ONE)) / decay


class Law(Choice):
    """p(t) = a * base^(b(t - r)) if increasing, and a * base^(-b(t - r)) if decreasing."""

    INCREASING = "increasing"
    DECREASING = "decreasing"

    @property
    def timing(self) -> type[Timing]:
        return Increasing if self is Law.INCREASING else Decreasing

    def formula(self, base: str, delay: str = "*(t - r)") -> str:
        rate = "-b" if self.timing.sign < 0 else "b"
        return f"a*{base if base.isdigit() else f'({base})'}^({rate}{delay})"
