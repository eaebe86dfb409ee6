"""What a time that is given as a formula really depends on. Its letters alone do not tell."""

from collections.abc import Iterator
from itertools import product
from math import floor

from reductions.numbers.formulas import to_real
from reductions.numbers.formulas.evaluate import work_out
from reductions.numbers.reals import ZERO, Real, ln
from reductions.scheduling.formula_timing import FormulaTiming
from reductions.scheduling.job import Varying
from reductions.scheduling.named.rules import ANY_BASE, FIXED_BASE, Exponent
from reductions.scheduling.shapes import Exponential, Linear, Shape, shape_of
from reductions.support.errors import UndecidedError, quote

_DELAYS = (0, 1, 2, 10, 1_000)
_MOST_PLACES = 12


class FormulaTime:
    """From its job's release on, and in the positions up to `positions`.

    A shape settles a question either way. Samples can only show a difference.
    """

    def __init__(self, time: Varying, release: Real, positions: int) -> None:
        self._time, self._release, self._positions = time, release, positions
        self._names = {step for step in time.steps if isinstance(step, str)}
        self._places = _telling_places(time, positions) if "k" in self._names else [1]

    def at(self, delay: int = 0, position: int = 1) -> Real | None:
        value = work_out(self._time.steps, {"t": self._release + delay, "k": Real(position)})
        return value if isinstance(value, Real) else None

    def depends_on_start(self) -> bool:
        if "t" not in self._names:
            return False
        levels = list(map(_is_level, self._shapes()))
        if False in levels:
            return True
        if all(levels) and "k" not in self._names:
            return False
        samples = product(_DELAYS, self._places)
        return any(self.at(x, k) != self.at(0, k) for x, k in samples) or self._unknown()

    def depends_on_position(self) -> bool:
        samples = product(_DELAYS, self._places)
        return "k" in self._names and (
            any(self.at(x, k) != self.at(x) for x, k in samples) or self._unknown()
        )

    def follows(self, exponent: Exponent) -> bool:
        """For a time that depends on its start."""
        shape = next(self._shapes())
        if isinstance(shape, Linear) and not _is_level(shape):
            return False
        if not isinstance(shape, Exponential):
            x, y, z = map(self.at, range(3))
            is_other = x is None or y is None or z is None or x * z != y * y
            return not (is_other or self._unknown())
        if shape.floor or shape.rate * exponent.law.timing.sign < 0:
            return False
        # Any exponential has this form if a and b may be any reals, which no file could hold.
        a = self.at() if exponent.from_release else shape.scale
        base = "2" if exponent.base in (FIXED_BASE, ANY_BASE) else exponent.base
        b = shape.rate / ln(to_real(base))
        is_written = a is not None and None not in (a.exact, b.as_fraction())
        return (is_written and "k" not in self._names) or self._unknown()

    def gains_by_waiting(self) -> bool:
        timing = FormulaTiming(self._time, self._release)
        if "t" not in self._names or timing.facts(self._positions, None).keeps_order:
            return False
        for shape in self._shapes():
            turn = shape.turning_point() if isinstance(shape, Exponential) else None
            if isinstance(shape, Linear) and not shape.rises_at_least(-1):
                return True
            if turn is not None and turn > self._release:
                return True
        return self._unknown()

    def _shapes(self) -> Iterator[Shape]:
        return (shape_of(self._time.steps, self._release, k) for k in self._places)

    def _unknown(self) -> bool:
        raise UndecidedError(f"the time {quote(self._time.text)} is beyond analysis")


def _telling_places(time: Varying, positions: int) -> list[int]:
    """The first few, the last, and those that the formula may single out by a constant."""
    constants = (step.as_fraction() for step in time.steps if isinstance(step, Real))
    near = sorted(
        {floor(x) + more for x in constants if x and 3 <= x < positions for more in (0, 1)}
    )
    return sorted({1, 2, 3, positions, *near[:_MOST_PLACES]})


def _is_level(shape: Shape) -> bool | None:
    if isinstance(shape, Linear):
        return not any(piece.slope for piece in shape.pieces) and not any(shape.jumps())
    return shape.rate == ZERO if isinstance(shape, Exponential) else None
