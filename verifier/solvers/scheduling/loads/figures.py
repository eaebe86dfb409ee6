"""A problem's numbers as plain rationals, and its times as straight lines."""

import math
from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import Any, NamedTuple

from flint import fmpq

from reductions.numbers.reals import Real, rational_bounds
from reductions.scheduling.job import Job, Varying, step_count
from reductions.scheduling.shapes import Exponential, Linear, shape_of
from reductions.support.effort import spend
from reductions.support.errors import UndecidedError
from reductions.support.limits import EXACT_BITS
from verifier.solvers.scheduling.goal import Goal

# FLINT's rationals, which are ten times as quick as Fraction.
Rational = Any
ZERO: Rational = fmpq(0)
ONE: Rational = fmpq(1)
# For rounding a number that is not rational. It decides only how sharp a relaxation is.
_BITS = 512


class Unsuited(UndecidedError):
    """The method does not apply, or gives way to the next."""


class Line(NamedTuple):
    """The time offset + slope * t, which never falls and is not negative from the release on."""

    offset: Rational
    slope: Rational = ZERO


class Jump(NamedTuple):
    """One fixed time up to a moment, and another from then on. `is_late` is for the moment."""

    moment: Rational
    before: Rational
    after: Rational
    is_late: bool


class Piece(NamedTuple):
    """For starts from `first` to `last`, the time is at least offset + slope * t."""

    first: Rational
    last: Rational | None
    offset: Rational
    slope: Rational


class Curve(NamedTuple):
    """Any other time: it is at least `least`, and every start lies in a piece that holds for it."""

    least: Rational
    pieces: tuple[Piece, ...]


class Task(NamedTuple):
    """A job. Machines count from 0, and `d` is 0 unless the objective reads it."""

    r: Rational
    d: Rational
    w: Rational
    deadline: Rational | None
    machines: tuple[int | None, ...]
    times: tuple[Line | Jump | Curve, ...]


class Figures:
    """Each start is a release, an end or a jump's moment. So every start and end is a multiple
    of `tick` and at most `horizon`, and every value is a multiple of `grain`.

    With a curve, `tick` and `grain` are 0, and only a threshold can give a horizon.
    """

    def __init__(self, goal: Goal) -> None:
        self.problem, self.measure, self.twins = goal.problem, goal.problem.measure, goal.twins
        is_sloped = self.measure.is_linear or self.measure.is_tardiness
        if not (is_sloped or self.measure.is_lateness or self.measure.counts_late_jobs):
            raise Unsuited("another objective")
        self.threshold = None if goal.threshold is None else _rounded(goal.threshold, up=True)
        self.step_count = step_count(self.problem.jobs)
        self.tasks = tasks = [self._task(job) for job in self.problem.jobs]
        self.start = min(task.r for task in tasks)
        self.tick = self.grain = ZERO
        if not any(isinstance(time, Curve) for task in tasks for time in task.times):
            self._find_lattice()
            return
        ends = [[] if self.threshold is None else self._ends(x, self.threshold) for x in tasks]
        if not all(ends):
            raise Unsuited("a job that may end at any time")
        self.horizon: Rational = max(*map(min, ends), *(task.r for task in tasks))

    def _find_lattice(self) -> None:
        tasks = self.tasks
        times = [time for task in tasks for time in task.times]
        lines = [time for time in times if isinstance(time, Line)]
        jumps = [time for time in times if isinstance(time, Jump)]
        factors = [ONE + line.slope for line in lines if line.slope]
        if sum(factor.height_bits() for factor in factors) > EXACT_BITS // 4:
            raise Unsuited("the ends are too long to stay fractions")
        moments = [task.r for task in tasks] + [jump.moment for jump in jumps]
        lengths = [line.offset for line in lines] + [x for jump in jumps for x in jump[1:3]]
        self.horizon = (max(moments) + sum(map(abs, lengths))) * math.prod(factors)
        self.tick = common_unit(moments + lengths) / math.prod(factor.q for factor in factors)
        self.grain = common_unit([self.tick, *(task.d for task in tasks)])
        if self.measure.is_sum:
            weight = common_unit(task.w for task in tasks)
            self.grain = weight if self.measure.counts_late_jobs else weight * self.grain

    def _task(self, job: Job) -> Task:
        spend(len(job.steps))
        route = job.route or job.steps[:1]
        times = tuple(self._time(job, number) for number in range(1, len(route) + 1))
        pins = (step.pinned for step in route)
        machines = tuple(0 if self.problem.machines == 1 else on and on - 1 for on in pins)
        return Task(
            rational(job.r),
            rational(self.measure.due_date(job)),
            rational(job.w) if self.measure.is_sum else ONE,
            None if job.deadline is None else rational(job.deadline),
            machines * job.repeat,
            times * job.repeat,
        )

    def _time(self, job: Job, number: int) -> Line | Jump | Curve:
        timing, time = self.problem.timing(job, number), job.steps[number - 1].p
        if timing.is_fixed and (length := timing.at(job.r)).as_fraction() is not None:
            return Line(rational(length))
        shape = None
        if isinstance(time, Varying) and not timing.uses_position:
            shape = shape_of(time.steps, job.r, 1)
        simple = _line_or_jump(shape) if isinstance(shape, Linear) else None
        # A step that waits for a drop just after a moment would start off every lattice.
        is_off = isinstance(simple, Jump) and not simple.is_late and simple.after < simple.before
        if simple is not None and not (is_off and self.problem.waiting):
            return simple
        # A time that may be negative is left to the search that reports it.
        if (least := timing.facts(self.step_count, None).least) is None:
            raise Unsuited("a time that is not understood")
        least, release = max(ZERO, _rounded(least)), rational(job.r)
        if isinstance(shape, Linear):
            return Curve(least, tuple(_pieces(shape)))
        # A time that rises exponentially lies above its tangent at the release.
        slope = ZERO
        if isinstance(shape, Exponential) and shape.rate > 0:
            slope = _rounded((timing.at(job.r) - shape.floor) * shape.rate)
        elif timing.sign > 0:
            slope = _rounded(timing.at(job.r) * timing.relative_slope())
        slope = max(ZERO, slope)
        return Curve(least, (Piece(release, None, least - slope * release, slope),))

    def _ends(self, task: Task, limit: Rational) -> list[Rational]:
        """Moments by which the job ends if the value is at most the limit, as no sum falls."""
        ends = [] if task.deadline is None else [task.deadline]
        if self.measure.is_lateness:
            return [*ends, task.d + limit]
        if self.measure.counts_late_jobs:
            return [*ends, task.d] if task.w > limit else ends
        return [*ends, task.d + limit / task.w] if task.w else ends

    def latest_end(self, task: Task, limit: Rational) -> Rational:
        return down_to(min([self.horizon, *self._ends(task, limit)]), self.tick)

    def extreme_values(self) -> tuple[Rational, Rational]:
        """No schedule that ends by the horizon has a value outside these."""
        dues = [task.d for task in self.tasks]
        if self.measure.is_lateness:
            return -max(dues), self.horizon - min(dues)
        most = ONE if self.measure.counts_late_jobs else max(ZERO, self.horizon - min(dues))
        return ZERO, most * sum(task.w for task in self.tasks)


def _line_or_jump(shape: Linear) -> Line | Jump | None:
    if len(shape.pieces) > 2:
        return None
    first, last = (tuple(map(rational, shape.pieces[k])) for k in (0, -1))
    (start, value, offset, slope), (moment, at_moment, after, later_slope) = first, last
    is_straight = value == offset + slope * start
    if len(shape.pieces) == 1 and is_straight:
        return Line(offset, slope) if min(value, slope) >= 0 else None
    is_level = not slope and not later_slope and (is_straight or len(shape.pieces) == 1)
    if is_level and min(value, after) >= 0 and at_moment in (value, after):
        return Jump(moment, value, after, at_moment == after)
    return None


def _pieces(shape: Linear) -> Iterator[Piece]:
    lasts = [*(rational(piece.start) for piece in shape.pieces[1:]), None]
    for piece, last in zip(shape.pieces, lasts, strict=True):
        first, value, offset, slope = map(rational, piece)
        if value < offset + slope * first:
            yield Piece(first, first, value, ZERO)
        yield Piece(first, last, offset, slope)


def _rounded(value: Real, *, up: bool = False) -> Rational:
    end = value if value.as_fraction() is not None else rational_bounds(value, _BITS)[up]
    if end is None:
        raise Unsuited("a number beyond any fraction")
    return rational(end)


def rational(value: Real) -> Rational:
    fraction = value.as_fraction()
    if fraction is None:
        raise Unsuited("a number that is not a fraction")
    return fmpq(fraction.numerator, fraction.denominator)


def real(value: Rational) -> Real:
    return Real(Fraction(int(value.p), int(value.q)))


def common_unit(values: Iterable[Rational]) -> Rational:
    """The largest number of which all these are whole multiples, or 1 if all are 0."""
    above, below = 0, 1
    for value in values:
        above, below = math.gcd(above, int(value.p)), math.lcm(below, int(value.q))
        if below.bit_length() > EXACT_BITS // 4:
            raise Unsuited("the common denominator is too long")
    return fmpq(above or 1, below)


def down_to(value: Rational, unit: Rational) -> Rational:
    return (value / unit).floor() * unit if unit else value


def up_to(value: Rational, unit: Rational) -> Rational:
    return (value / unit).ceil() * unit
