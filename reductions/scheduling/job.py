"""One job of a scheduling problem, and its steps."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from reductions.numbers.formulas import Evaluator, Scope, Steps, parse, to_real
from reductions.numbers.formulas.evaluate import Unfinished
from reductions.numbers.formulas.text import text_of
from reductions.numbers.rationals import Number, is_number
from reductions.numbers.reals import ONE, ZERO, Real, is_zero
from reductions.support.errors import InputError, PastLimit, check_name, located, quote, shorten
from reductions.support.limits import MAX_JOB_STEPS, MAX_STEPS

# The paper's parameters, and then all that a job can be given.
PARAMETERS = ("a", "b", "r", "d", "w")
KEYS = ("a", "b", "p", "on", "route", "repeat", "r", "d", "deadline", "w")
DEFAULTS = {"b": 0, "r": 0, "w": 1, "repeat": 1}
PARAMETER_WORDS = {"rate": "b", "release": "r", "due": "d", "weight": "w"}
TIME_NAMES = ("t", "k")


@dataclass(frozen=True)
class Varying:
    """A time that depends on its start t, or on its position k on its machine."""

    text: str
    steps: Steps = field(compare=False, repr=False)

    def __str__(self) -> str:
        return self.text


Time = Real | Varying


class Step(NamedTuple):
    """`on` is None if any machine will do. `p` is None if the job's a and b give the time."""

    on: int | None
    p: Time | None


@dataclass(frozen=True, init=False, slots=True)
class Job:
    """A job with release time r, due date d, weight w, and perhaps a deadline.

    Its time is given in one of three ways: by a and the rate b under the problem's law; by a
    formula p in its start t and its position k; or by a route of steps, each `{"on": ..., "p":
    ...}`. `on` names a machine from 1, and `repeat` runs the steps so many times.
    """

    name: str
    a: Real | None = field(compare=False)
    b: Real
    r: Real
    d: Real | None
    w: Real
    p: Time | None = field(compare=False)
    deadline: Real | None
    on: int | None
    route: tuple[Step, ...] | None
    repeat: int
    # A fixed time makes the same job, whether it is given as a or as p.
    _time: Time | None = field(init=False, repr=False)

    def __init__(
        self,
        name: str,
        a: Real | Number | None = None,
        *,
        b: Real | Number = ZERO,
        r: Real | Number = ZERO,
        d: Real | Number | None = None,
        w: Real | Number = ONE,
        p: Time | Number | None = None,
        deadline: Real | Number | None = None,
        on: Real | Number | None = None,
        route: Iterable[Mapping[str, Any] | tuple[Any, Any]] | None = None,
        repeat: Real | Number = 1,
    ) -> None:
        check_name(name)
        object.__setattr__(self, "name", name)
        for key, value in zip(KEYS, (a, b, p, on, route, repeat, r, d, deadline, w), strict=True):
            if value is not None or key in DEFAULTS:
                value = _checked(name, key, value)
            object.__setattr__(self, key, value)
        object.__setattr__(self, "_time", self.p if a is None else self.a)
        if a is None or p is not None or route is not None or repeat != 1:
            with located(f"job {quote(name)}"):
                check_time_keys(a, not is_zero(self.b), p, on, route)
                if len(self.route or [p]) * self.repeat > MAX_JOB_STEPS:
                    raise PastLimit(f"it passes the limit of {MAX_JOB_STEPS:,} steps. Use fewer.")

    @property
    def steps(self) -> tuple[Step, ...]:
        return (self.route or (Step(self.on, self.p),)) * self.repeat

    @property
    def normal(self) -> Real:
        """a, or a fixed p. Only for a job of one step whose time is no formula in t and k."""
        time = self.a if self.a is not None else self.steps[0].p
        assert isinstance(time, Real)
        return time


def check_time_keys(a: object, has_rate: bool, p: object, on: object, route: object) -> None:
    given = [key for key, value in (("a", a), ("p", p), ("route", route)) if value is not None]
    if not given:
        raise InputError(
            "'a' is missing, and so are 'p' and 'route'. Give the time by one of them."
        )
    if len(given) > 1:
        raise InputError(f"{given[0]} and {given[1]} both give the time. Keep one.")
    if has_rate and a is None:
        raise InputError(f"the rate b goes with a, not with {given[0]}. Put it in the formula p.")
    if on is not None and route is not None:
        raise InputError("on stands beside a route. Name the machine in each step instead.")


def route_pairs(route: object) -> list[tuple[Any, Any]]:
    """The `on` and the `p` of each step, however they were written."""
    example = '[{ on = "1", p = "4" }, { on = "2", p = "7" }]'
    if isinstance(route, str | Mapping) or not isinstance(route, Iterable):
        raise InputError(f"this is {quote(route)}. Give a list of steps, such as {example}.")
    pairs = []
    for number, step in enumerate(route, 1):
        if isinstance(step, Mapping) and "p" in step and step.keys() <= {"on", "p"}:
            pairs.append((step.get("on"), step["p"]))
        elif isinstance(step, tuple) and len(step) == 2:
            pairs.append((step[0], step[1]))
        else:
            raise InputError(f"step {number} needs p, and may only have on besides: {example}.")
    if not pairs:
        raise InputError(f"the route is empty. Give at least one step, as in {example}.")
    return pairs


def whole_number(value: object, what: str) -> int:
    # A number that is not held as a fraction may still be whole, as sqrt(2)^2 and 2^(10^30) are.
    number = value if type(value) is int else to_real(value)
    if isinstance(number, Real) and number.as_fraction() is None and number > MAX_STEPS:
        raise PastLimit(f"{what} is over {MAX_STEPS:,}, which is past the limit. Use fewer.")
    if number < 1 or number != (whole := math.floor(number)):
        raise InputError(f"{what} is {quote(value)}. Give a whole number from 1 up.")
    return whole


def to_time(value: object) -> Time:
    if isinstance(value, str) and not is_number(value):
        value = Evaluator({}, {}).partly(parse(value, Scope(TIME_NAMES)))
    if isinstance(value, Unfinished):
        return Varying(text_of(value.steps), value.steps)
    time = value if isinstance(value, Varying) else to_real(value)
    if isinstance(time, Real) and time < ZERO:
        raise InputError(f"the time is {shorten(str(time))}, which is negative. Make it 0 or more.")
    return time


def _checked(name: str, key: str, value: Any) -> Any:
    if key in ("b", "r", "w") and (value is ZERO or value is ONE):
        return value
    try:
        value = _READERS.get(key, to_real)(value)
    except InputError as error:
        raise type(error)(f"job {quote(name)}, {key}: {error}") from None
    if key in ("a", "b", "r", "w") and value < ZERO:
        raise InputError(
            f"job {quote(name)} has {key} = {shorten(str(value))}, but {key} may not be negative. "
            "Make it 0 or more."
        )
    return value


def _route(value: object) -> tuple[Step, ...]:
    return tuple(
        Step(None if on is None else _machine(on), to_time(p)) for on, p in route_pairs(value)
    )


def _machine(value: object) -> int:
    return whole_number(value, "the machine")


_READERS: dict[str, Any] = {
    "p": to_time,
    "on": _machine,
    "route": _route,
    "repeat": lambda value: whole_number(value, "the count"),
}


def has_fixed_time(job: Job) -> bool:
    if job.a is None:
        return all(isinstance(step.p, Real) for step in job.route or [Step(None, job.p)])
    return is_zero(job.b) or is_zero(job.a)
