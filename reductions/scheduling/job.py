"""One job of a scheduling problem, and its steps."""

import math
from collections.abc import Collection, ItemsView, Iterable, Mapping, Sequence, Set
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

from reductions.numbers.formulas import Evaluator, Formula, Scope, Steps, to_real
from reductions.numbers.formulas.evaluate import Unfinished
from reductions.numbers.formulas.parse import STEP_NAMES
from reductions.numbers.formulas.text import text_of
from reductions.numbers.rationals import Number, is_number, to_fraction, whole_if_so, whole_text
from reductions.numbers.reals import ONE, ZERO, Real, is_zero
from reductions.support.errors import InputError, PastLimit, check_name, located, quote, shorten
from reductions.support.limits import MAX_JOB_STEPS, MAX_STEPS
from reductions.table_formulas import parse_in_table

# The paper's parameters, and then all that a job can be given.
PARAMETERS = ("a", "b", "r", "d", "w")
KEYS: tuple[str, ...] = ("a", "b", "p", "on", "route", "repeat", "r", "d", "deadline", "w")
KEYS += ("after", "kind", "uses", "cost", "agent")
DEFAULTS = {"b": 0, "r": 0, "w": 1, "repeat": 1}
PARAMETER_WORDS = {"rate": "b", "release": "r", "due": "d", "weight": "w"}
TIME_NAMES = ("t", "k")
# What `last` is for the first step on a machine.
NO_KIND = "none"

Kind = str | int | Fraction
# One machine, a choice of two or more, or None for any.
Machines = int | frozenset[int] | None
# Of each resource, by its name.
Amounts = tuple[tuple[str, Real], ...]


@dataclass(frozen=True)
class Varying:
    """A time in its start t or its position k on its machine, or a cost in the completion C."""

    text: str
    steps: Steps = field(compare=False, repr=False)

    def __str__(self) -> str:
        return self.text


@dataclass(frozen=True)
class ByCase:
    """A time that depends on its machine, or on the kind of the step before it there."""

    text: str

    @cached_property
    def _formula(self) -> Formula:
        return parse_in_table(self.text, Scope(TIME_NAMES, of_step=STEP_NAMES))

    @property
    def names(self) -> frozenset[str]:
        return self._formula.names

    def at(self, machine: int, last: Kind) -> Real | Varying:
        time = to_time(Evaluator({}, {}).partly(self._formula, machine=Real(machine), last=last))
        assert not isinstance(time, ByCase)
        return time

    def __reduce__(self) -> tuple[Any, ...]:
        return ByCase, (self.text,)

    def __str__(self) -> str:
        return self.text


Time = Real | Varying | ByCase


class Step(NamedTuple):
    """`on` is None if any machine will do. `p` is None if the job's a and b give the time."""

    on: Machines
    p: Time | None

    def machines(self, count: int) -> Sequence[int]:
        """Those that may run it, of so many."""
        if self.on is None:
            return range(1, count + 1)
        return [self.on] if isinstance(self.on, int) else sorted(self.on)

    @property
    def pinned(self) -> int | None:
        return self.on if isinstance(self.on, int) else None


@dataclass(frozen=True, init=False, slots=True)
class Job:
    """A job with release time r, due date d, weight w, and perhaps a deadline.

    Its time is given in one of three ways: by a and the rate b under the problem's law; by a
    formula p in its start t and its position k; or by a route of steps, each `{"on": ..., "p":
    ...}`. `on` names a machine from 1, or a set of them, and `repeat` runs the steps so many times.

    `after` names the jobs that have to end before it starts. `kind` is what `last` means in the
    next time on its machine; by default, its name. `uses` maps resources to amounts. `cost` is a
    formula in its completion C, and `agent` names the agent whose objective counts it.
    """

    name: str
    a: Real | None = field(compare=False)
    b: Real
    r: Real
    d: Real | None
    w: Real
    p: Time | None = field(compare=False)
    deadline: Real | None
    on: Machines
    route: tuple[Step, ...] | None
    repeat: int
    after: tuple[str, ...] | None = field(repr=False)
    kind: Kind | None = field(repr=False)
    uses: Amounts | None = field(repr=False)
    cost: Real | Varying | None = field(repr=False)
    agent: str | None = field(repr=False)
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
        on: Real | Number | Collection[int] | None = None,
        route: Iterable[Mapping[str, Any] | tuple[Any, Any]] | None = None,
        repeat: Real | Number = 1,
        after: Iterable[str] | None = None,
        kind: Kind | None = None,
        uses: Mapping[str, Real | Number] | Amounts | None = None,
        cost: Real | Varying | Number | None = None,
        agent: str | None = None,
    ) -> None:
        check_name(name)
        object.__setattr__(self, "name", name)
        values = a, b, p, on, route, repeat, r, d, deadline, w, after, kind, uses, cost, agent
        for key, value in zip(KEYS, values, strict=True):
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

    def step(self, number: int) -> Step:
        """From 1."""
        return self.route[(number - 1) % len(self.route)] if self.route else Step(self.on, self.p)

    @property
    def seen_as(self) -> Kind:
        """What `last` is behind it."""
        return self.name if self.kind is None else self.kind

    @property
    def normal(self) -> Real:
        """a, or a fixed p. Only for a job of one step whose time is no formula in t and k."""
        time = self.a if self.a is not None else self.steps[0].p
        assert isinstance(time, Real)
        return time


def step_count(jobs: Iterable[Job]) -> int:
    """Without listing them, as a route may be repeated very often."""
    return sum(len(job.route or [1]) * job.repeat for job in jobs)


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


def _partly(value: object, scope: Scope) -> Real | Varying:
    if isinstance(value, str) and not is_number(value):
        value = Evaluator({}, {}).partly(parse_in_table(value, scope))
    if isinstance(value, Unfinished):
        return Varying(text_of(value.steps), value.steps)
    return value if isinstance(value, Varying) else to_real(value)


def to_time(value: object) -> Time:
    if isinstance(value, str) and not is_number(value):
        by_case = ByCase(value)
        value = by_case if by_case.names & {"machine", "last"} else value
    if isinstance(value, ByCase):
        return value
    time = _partly(value, Scope(TIME_NAMES, of_step=STEP_NAMES))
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


def _machine(value: object) -> int | frozenset[int]:
    if isinstance(value, str) and value.lstrip().startswith(("{", "[")):
        value = Evaluator({}, {}).partly(parse_in_table(value, Scope(), is_any=True))
    if not isinstance(value, Set | list | tuple | range):
        return whole_number(value, "the machine")
    machines = frozenset(whole_number(each, "the machine") for each in value)
    if not machines:
        raise InputError("the set of machines is empty. Name at least one.")
    return min(machines) if len(machines) == 1 else machines


def _name(value: object) -> str:
    """A whole number stands for the name that it spells, as jobs are numbered by default."""
    name = whole_text(value) if type(value) is int else value
    check_name(name)
    return str(name)


def _predecessors(value: object) -> tuple[str, ...] | None:
    if isinstance(value, Mapping) or not isinstance(value, Iterable | int):
        raise InputError(f'this is {quote(value)}. Give a list of names, such as ["x", "y"].')
    names = [value] if isinstance(value, str | int) else value
    return tuple(sorted(set(map(_name, names)))) or None


def _kind(value: object) -> Kind:
    if isinstance(value, str):
        return value
    number = value.as_fraction() if isinstance(value, Real) else None
    if number is None and (isinstance(value, Real | bool) or not isinstance(value, Number)):
        raise InputError(f"this is {quote(value)}. Give plain text or a rational number.")
    return whole_if_so(to_fraction(value) if number is None else number)


def amounts_of(value: object) -> Amounts:
    pairs = value.items() if isinstance(value, Mapping) else value
    if not isinstance(pairs, ItemsView | tuple):
        raise InputError(
            f'this is {quote(value)}. Give each resource an amount, as in {{"crew": 2}}.'
        )
    found = {}
    for key, given in pairs:
        with located(f"resource {quote(name := _name(key))}"):
            found[name] = to_real(given)
            if found[name] < ZERO:
                raise InputError(f"the amount {quote(given)} is negative. Make it 0 or more.")
    return tuple(sorted(found.items()))


_READERS: dict[str, Any] = {
    "p": to_time,
    "on": _machine,
    "route": _route,
    "repeat": lambda value: whole_number(value, "the count"),
    "after": _predecessors,
    "kind": _kind,
    "uses": lambda value: amounts_of(value) or None,
    "cost": lambda value: _partly(value, Scope(("C",))),
    "agent": _name,
}


def has_fixed_time(job: Job) -> bool:
    if job.a is None:
        return all(isinstance(step.p, Real) for step in job.route or [Step(None, job.p)])
    return is_zero(job.b) or is_zero(job.a)
