"""A problem as numbers and postfix steps, which the page's script interprets."""

import base64
import hashlib
import math
from collections.abc import Callable
from dataclasses import replace
from functools import cache
from itertools import pairwise
from types import SimpleNamespace
from typing import Any, NamedTuple

from reductions import InputError, Job, Problem, Real, UndecidedError
from reductions.numbers.formulas import Apply, Steps
from reductions.numbers.reals import float_bounds
from reductions.scheduling.features import SHOPS
from reductions.scheduling.job import Varying
from reductions.scheduling.objectives import Measure
from reductions.scheduling.schedule import meets
from reductions.scheduling.shapes import Exponential, Linear, roughly, shape_of
from reductions.support.effort import unless_undecidable
from verifier.files.json_values import Json
from verifier.files.writing.documents import problem_text
from verifier.views import steps
from verifier.views.charts.models import MOST_LANES
from verifier.views.reports.document import Playground
from verifier.views.text import printable

# Numbers, and the names of values and operations.
Program = list[Json | str]

# The script states the evaluation again, for these features.
SUPPORTS = SHOPS
_JOB_NAMES = ("r", "d", "w", "deadline")
_LONGEST_FRACTION_BITS = 900


class Download(NamedTuple):
    name: str
    address: str


def for_script(playground: Playground) -> tuple[Json, Download] | None:
    """None if its numbers are beyond floats, or the best start of some step is beyond analysis."""
    if not playground.problem.features <= SUPPORTS:
        return None
    try:
        return _described(playground), _download(playground.problem)
    except (OverflowError, InputError, UndecidedError):
        return None


def _described(playground: Playground) -> Json:
    problem, schedule = playground.problem, playground.schedule
    runs, places = steps.runs_of(problem, schedule), {j.name: k for k, j in enumerate(problem.jobs)}
    used = set(schedule.machines)
    spare = [k for k in range(1, problem.machines + 1) if k not in used]
    horizon = 4 * max(runs, key=lambda run: float_bounds(run.end)).end + 1
    turns = cache(lambda time, release, position: _turns(time, release, position, horizon))

    def job(each: Job) -> Json:
        values = {key: getattr(each, key) for key in _JOB_NAMES} | {
            "d": steps.due_date(problem, each)
        }
        return {
            "name": printable(each.name),
            "enforcer": each.name in playground.cast.enforcers,
            "size": playground.cast.sizes.get(each.name),
            **{key: None if x is None else _number(x) for key, x in values.items()},
        }

    def step(run: steps.Run) -> Json:
        on, time = run.job.steps[run.step - 1]
        timing, waits = problem.timing(run.job, run.step), []
        if problem.waiting and isinstance(time, Varying):
            positions = range(1, (len(runs) if timing.uses_position else 1) + 1)
            waits = [turns(time, run.job.r, position) for position in positions]
        elif problem.waiting and (turn := timing.turning_point()) is not None:
            waits = [{"starts": [_number(turn)]}]
        return {
            "job": places[run.job.name],
            "number": run.step if steps.has_steps(run.job) else None,
            "on": on,
            "machine": run.machine,
            "time": _time(problem, run),
            "waits": waits,
        }

    described = [step(run) for run in runs]
    return {
        "jobs": [job(each) for each in problem.jobs],
        "steps": described,
        "machines": sorted([*used, *spare[: max(1, MOST_LANES - len(used))]]),
        "mayChangeMachine": problem.machines > 1 and any(s["on"] is None for s in described),
        "isOpen": problem.open and len(runs) > len(problem.jobs),
        "piece": "step" if len(runs) > len(problem.jobs) else "job",
        "term": term_program(problem.measure),
        "isSum": problem.measure.is_sum,
        "threshold": None if problem.threshold is None else _number(problem.threshold),
        "isThresholdAMoment": problem.measure.is_last_end,
        "isMet": _is_met(playground),
    }


def _is_met(playground: Playground) -> bool | None:
    with unless_undecidable():
        return meets(playground.schedule, playground.problem.threshold)
    return None


def _download(problem: Problem) -> Download:
    # A control character cannot be typed in a command, so the file names jobs as the page does.
    jobs = [replace(job, name=printable(job.name)) for job in problem.jobs]
    data = problem_text(replace(problem, jobs=tuple(jobs))).encode()
    # A browser renames a second problem.json, and the command would then read the first.
    name = f"problem-{hashlib.sha256(data).hexdigest()[:6]}.json"
    return Download(name, f"data:application/json;base64,{base64.b64encode(data).decode()}")


def _number(value: Real) -> Json:
    low, high = float_bounds(value)
    if not math.isfinite(low + high):
        raise OverflowError
    fraction = value.as_fraction()
    ratio = () if fraction is None else fraction.as_integer_ratio()
    is_short = ratio and all(x.bit_length() < _LONGEST_FRACTION_BITS for x in ratio)
    return {"low": low, "high": high, "exact": list(map(str, ratio)) if is_short else None}


def _time(problem: Problem, run: steps.Run) -> Program:
    job, timing, time = run.job, problem.timing(run.job, run.step), run.job.steps[run.step - 1].p
    if isinstance(time, Varying):
        return _program(time.steps)
    if timing.is_fixed:
        return [_number(timing.at(job.r))]
    a, base, rate, release = map(_number, (job.normal, problem.base, timing.sign * job.b, job.r))
    return [a, base, rate, "t", release, "-", "*", "^", "*"]


def _program(formula: Steps) -> Program:
    def word(step: Any) -> Json | str:
        if isinstance(step, str | Apply):
            return step if isinstance(step, str) else step.name
        return _number(step if isinstance(step, Real) else Real(step))

    return [word(step) for step in formula]


def _turns(time: Varying, first: Real, position: int, horizon: Real) -> Json:
    """The starts that may be worth waiting for. Any after `until` are not known.

    `limits` are the ends that starts next to a jump approach, and may never reach.
    """
    shape, until = shape_of(time.steps, first, position), None
    if isinstance(shape, Exponential) and (turn := shape.turning_point()) is not None:
        return {"starts": [_number(turn)]}
    if not isinstance(shape, Linear):
        if shape is not None and roughly(shape).trend in (0, 1):
            return {"starts": []}
        shape, until = shape_of(time.steps, first, position, horizon), _number(horizon)
    if not isinstance(shape, Linear):
        raise UndecidedError("the time is beyond analysis")
    starts = [piece.start for piece in shape.pieces]
    # Where the end is level, a start inside a piece can beat the one at its edge.
    inside = [(x + y) / 2 for x, y in pairwise([*starts, starts[-1] + 2])]
    sides = [(piece, piece) for piece in shape.pieces] + list(pairwise(shape.pieces))
    limits = [
        {"start": _number(at.start), "end": _number(at.start + near), "isFromLeft": at is not piece}
        for piece, at in sides
        if (near := piece.line(at.start)) < at.value
    ]
    return {"starts": list(map(_number, sorted(starts + inside))), "limits": limits, "until": until}


def _operator(name: str, *, is_reflected: bool = False) -> Callable[..., "_Traced"]:
    def apply(self: "_Traced", other: object) -> "_Traced":
        x, y = self.program, _program_of(other)
        return _Traced([*y, *x, name] if is_reflected else [*x, *y, name], self.decide)

    return apply


class _Traced:
    """Stands for a number, and records what is done with it."""

    def __init__(self, program: Program, decide: Callable[[Program], bool]) -> None:
        self.program, self.decide = program, decide

    __add__, __radd__ = _operator("+"), _operator("+", is_reflected=True)
    __sub__, __rsub__ = _operator("-"), _operator("-", is_reflected=True)
    __mul__, __rmul__ = _operator("*"), _operator("*", is_reflected=True)
    __truediv__, __pow__ = _operator("/"), _operator("^")
    __lt__, __le__, __gt__, __ge__ = (
        _operator("<"),
        _operator("<="),
        _operator(">"),
        _operator(">="),
    )

    def __bool__(self) -> bool:
        return self.decide(self.program)


def _program_of(value: Any) -> Program:
    return value.program if isinstance(value, _Traced) else _program((value,))


def term_program(measure: Measure, answers: tuple[bool, ...] = ()) -> Program:
    """A job's term in its end C, found by following `measure.term` down each of its branches."""
    asked: list[Program] = []

    def decide(condition: Program) -> bool:
        asked.append(condition)
        return len(asked) <= len(answers) and answers[len(asked) - 1]

    job: Any = SimpleNamespace(**{name: _Traced([name], decide) for name in _JOB_NAMES})
    end: Any = _Traced(["C"], decide)
    value = _program_of(measure.term(job, end))
    if len(asked) == len(answers):
        return value
    then, otherwise = (term_program(measure, (*answers, answer)) for answer in (True, False))
    return [*asked[len(answers)], *then, *otherwise, "if"]
