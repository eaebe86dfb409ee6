"""Whether what a job costs is the term of a named objective, however it is spelled."""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from reductions.numbers.reals import ONE, ZERO, Real, maximum, minimum
from reductions.scheduling.job import Job
from reductions.scheduling.objectives import Measure
from reductions.support.effort import spend
from reductions.support.errors import InputError, UndecidedError, quote

_DELAYS = (0, 1, 2, 3, 4, 5, 6, 7, 8, 10**2, 10**3, 10**6)
# No named term has more straight pieces, even with those that samples see across its bends.
_MOST_SLOPES = 5


class Fit(NamedTuple):
    """A due date, the weights of lateness and of earliness, and the job's time."""

    d: Real
    w: Real
    v: Real
    p: Real


def _late(fit: Fit, end: Real) -> Real:
    return maximum(ZERO, end - fit.d)


def _early(fit: Fit, end: Real) -> Real:
    return maximum(ZERO, fit.d - end)


# By the letters of a symbol that are not weights.
_TERMS: dict[str, Callable[[Fit, Real], Real]] = {
    "C": lambda fit, end: fit.w * end,
    "L": lambda fit, end: end - fit.d,
    "T": lambda fit, end: fit.w * _late(fit, end),
    "U": lambda fit, end: fit.w if end > fit.d else ZERO,
    "Y": lambda fit, end: fit.w * minimum(fit.p, _late(fit, end)),
    "ET": lambda fit, end: fit.v * _early(fit, end) + fit.w * _late(fit, end),
}


class Term:
    """A job's cost from its earliest end on. `time` is None unless it is one fixed, whole piece."""

    def __init__(self, job: Job, measure: Measure, first: Real, time: Real | None) -> None:
        self._job, self._measure, self._first, self._time = job, measure, first, time

    def can_fall(self) -> bool:
        if not self._measure.may_fall(self._job):
            return False
        ends = self._samples if self._bends is None else self._telling_ends(self._bends)
        values = list(map(self._at, ends))
        if any(y < x for x, y in pairwise(values)) or self._drops():
            return True
        if self._bends is None:
            raise self._unknown()
        return False

    def fit(self, symbol: str) -> Fit | None:
        """The parameters that make it this objective's term. None if there are none."""
        letters = "".join(filter(str.isupper, symbol))
        if letters == "Y" and self._time is None:
            raise UndecidedError("late work is checked only for jobs that are one fixed piece")
        if self._bends is None:
            slopes = [self._slope(x, y) for x, y in pairwise(self._samples)]
            if sum(x != y for x, y in pairwise(slopes)) < _MOST_SLOPES:
                raise self._unknown()
            return None
        for fit in self._guesses(symbol, letters, self._bends):
            ends = self._telling_ends([*self._bends, fit.d, fit.d + fit.p])
            if all(self._at(end) == _TERMS[letters](fit, end) for end in ends):
                return fit
        return None

    def is_only(self, fit: Fit) -> bool:
        """Whether no other due date gives the same term."""
        return bool(fit.w or fit.v) and fit.d > self._first

    def _guesses(self, symbol: str, letters: str, bends: Sequence[Real]) -> Iterator[Fit]:
        """Weights show at the two ends. A due date is a bend, or where a line would reach 0."""
        ends, p = self._telling_ends(bends), self._time or ZERO
        last, rise, fall = self._at(ends[-1]), self._slope(*ends[-2:]), -self._slope(*ends[1:3])
        w = {"U": last, "Y": last / p if p else ONE}.get(letters, rise) if "w" in symbol else ONE
        v = maximum(ZERO, fall) if "v" in symbol else w
        crossings = [ends[-1] - last / rise] if rise else []
        if w >= 0:
            for d in (*reversed(bends), *crossings, *(x - p for x in bends), -ONE - p):
                yield Fit(d, w, v, p)

    def _telling_ends(self, bends: Sequence[Real]) -> list[Real]:
        """Each bend, and two points on each line."""
        spend(5 * len(bends))
        marks = [self._first]
        for bend in sorted(bends):
            marks += [bend] if bend > marks[-1] else []
        stretches = pairwise([*marks, marks[-1] + 3])
        return [x + (y - x) * third / 3 for x, y in stretches for third in range(3)]

    def _drops(self) -> bool:
        """At a bend, where samples on either side may miss it."""
        ends = [] if self._bends is None else self._telling_ends(self._bends)
        for place in range(0, len(ends), 3):
            here, x, y = map(self._at, ends[place : place + 3])
            behind = ends[place + 3 : place + 4]
            if 2 * x - y < here or any(self._at(end) < 2 * y - x for end in behind):
                return True
        return False

    @cached_property
    def _bends(self) -> list[Real] | None:
        return self._measure.bends(self._job)

    @property
    def _samples(self) -> list[Real]:
        return [self._first + delay for delay in _DELAYS]

    def _slope(self, x: Real, y: Real) -> Real:
        return (self._at(y) - self._at(x)) / (y - x)

    def _at(self, end: Real) -> Real:
        try:
            return ZERO + self._measure.term(self._job, end)
        except InputError:
            raise self._unknown() from None

    def _unknown(self) -> UndecidedError:
        return UndecidedError(f"the cost of job {quote(self._job.name)} is beyond analysis")
