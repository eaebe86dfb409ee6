"""Compare what the checker reads in a certificate with what is held in memory.

The checker vouches for the text. This shows that the text is about the user's own problems.
"""

from collections.abc import Callable, Iterable
from contextlib import suppress
from fractions import Fraction
from itertools import product
from typing import Any

from reductions import (
    InputError,
    Job,
    Knapsack,
    Partition,
    Problem,
    Real,
    SubsetProduct,
    SubsetSum,
    ThreePartition,
)
from reductions.numbers.reals import ZERO, decimal_bounds
from reductions.scheduling.job import NO_KIND, ByCase
from reductions.scheduling.named import NamedProblem, read_named_problem
from reductions.sources import Source
from reductions.sources.partition import PartitionOfAnyTotal
from reductions.support.effort import spend
from verifier import checker
from verifier.files.json_values import Json
from verifier.files.writing.documents import stated_problem
from verifier.files.writing.read_back import Unwritable, require_same

# The classes whose questions the checker asks. A subclass may ask another under the same name.
_SOURCES: tuple[Any, ...] = (
    *(Partition, PartitionOfAnyTotal, ThreePartition),
    *(SubsetSum, SubsetProduct, Knapsack),
)
_KEYS = f"objective base threshold jobs {checker.SETTINGS} {checker.WIDER_SETTINGS}"
_DIGITS = 30
_SAMPLED_ENDS = (1, 4, 23, 1_000)


def require_known_source(instance: Source) -> None:
    if type(instance) not in _SOURCES:
        raise Unwritable(f"the question of {type(instance).__name__}")


def require_same_instance(instance: Source, read: checker.Instance) -> None:
    keys = {"items": read.items, "target": read.target}
    if read.values:
        keys |= {"values": read.values, "goal": read.goal}
    require_same(instance, type(instance)(**keys), "the instance")


def require_known_problem(problem: Problem) -> None:
    """The keys of its file hold all of it, and the checker knows each."""
    stated = stated_problem(problem)
    _require_known(stated, _KEYS.split())
    keys = {key for row in stated["jobs"] for key in row}
    _require_known(keys, f"name {checker.JOB_KEYS} {checker.WIDER_JOB_KEYS}".split())
    objectives = problem.objective, *(agent.objective for _, agent in problem.agents)
    _require_known(objectives, checker.OBJECTIVES)
    _require_known([problem.law], (None, *checker.LAWS))


def _require_known(words: Iterable[object], known: Iterable[object]) -> None:
    if unknown := sorted(map(str, set(words).difference(known))):
        raise Unwritable(f"{unknown[0]!r}, for which the checker has no rule")


def require_same_problem(problem: Problem, read: checker.Problem, stated: Json) -> None:
    """`read` is what the checker made of `stated`, a reduction or a list of jobs."""
    _require_known(stated, f"{_KEYS} name source totals assume let".split())
    threshold = read.formulas.value(stated["threshold"]) if "threshold" in stated else None
    settings = ("objective", "law", "machines", "open", "waiting", "no_wait", "preemptive")
    # A loop's jobs have other names there, so jobs are matched by their order.
    has_loop = any(family.get("each", "item") != "item" for family in stated["jobs"])
    is_same = (
        all(getattr(problem, key) == getattr(read, key) for key in settings)
        and _agrees(problem.base, read.base)
        and _agrees(problem.threshold, threshold)
        and len(problem.jobs) == len(read.jobs)
        and (has_loop or [job.name for job in problem.jobs] == list(read.jobs))
        and _has_same_agents(problem, read)
        and _has_same_resources(problem, read)
    )
    if not is_same:
        raise Unwritable("the problem, as the checker reads other jobs or settings in it")
    names = dict(zip((job.name for job in problem.jobs), read.jobs, strict=True))
    lasts: dict[Any, None] = {(NO_KIND, checker.NO_LABEL): None}
    if "set-ups" in problem.features or "set-ups" in read.features:
        lasts |= {(job.seen_as, read.jobs[names[job.name]].label): None for job in problem.jobs}
    for job in problem.jobs:
        twin = read.jobs[names[job.name]]
        is_same = (
            _is_same_job(job, twin, has_due_date="d" in problem.measure_of(job).reads)
            and (job.agent, sorted(map(names.__getitem__, job.after or ())))
            == (twin.agent, [*twin.after])
            and _has_same_steps(problem, job, read, twin, lasts)
            and _has_same_cost(problem, job, read, twin)
        )
        if not is_same:
            raise Unwritable(f"job {job.name!r}, as the checker reads another job in it")


def stated_target(named: NamedProblem, read: checker.Problem, stated: Json) -> Json:
    """The claim as a certificate has it, once the checker has found its jobs to lie inside."""
    target = dict(zip(("machines", "properties", "objective"), named.fields, strict=True))
    try:
        label = checker.check_target(target, read, read.formulas.value(stated["threshold"]))
    except checker.Rejected as rejection:
        raise Unwritable(f"the target, as for the checker {rejection}") from None
    if read_named_problem(label) != named:
        raise Unwritable("the target, as the checker reads another problem in it")
    return target


def _is_same_job(job: Job, read: checker.Job, *, has_due_date: bool) -> bool:
    pairs: list[tuple[Any, Any]] = [(job.b, read.b), (job.r, read.r), (job.w, read.w)]
    pairs.append((job.deadline, read.deadline))
    if has_due_date:
        pairs.append((job.d, read.d))
    if job.a is not None and read.a is not None:
        pairs.append((job.a, read.a))
    return len(job.steps) == len(read.steps) and all(_agrees(*pair) for pair in pairs)


def _has_same_steps(
    problem: Problem, job: Job, read: checker.Problem, twin: checker.Job, lasts: Iterable[Any]
) -> bool:
    """`lasts` has each kind with its label. A time in t or k is a formula of the user's own."""
    for number, step in enumerate(job.route or job.steps[:1]):
        machines, time = step.machines(problem.machines), twin.steps[number].time
        places = read.places(twin, number)
        if len(places) != len(machines) or (step.on and [x + 1 for x in places] != [*machines]):
            return False
        if isinstance(step.p, Real) and not callable(time) and not _agrees(step.p, time):
            return False
        has_cases = isinstance(step.p, ByCase) or {"machine-times", "set-ups"} & read.features
        for machine, (kind, label) in product(machines, lasts) if has_cases else ():
            spend(2)
            held = _if_defined(step.p.at, machine, kind) if isinstance(step.p, ByCase) else step.p
            if isinstance(held, Real) or (held is None and step.p):
                case = read.arithmetic, Fraction(0), 1, machine, label
                if not _agrees(held, _if_defined(time, *case) if callable(time) else time):
                    return False
    return True


def _has_same_cost(problem: Problem, job: Job, read: checker.Problem, twin: checker.Job) -> bool:
    """A cost is a formula of the user's own. A few values show a name that was read otherwise."""
    if "cost" not in (measure := problem.measure_of(job)).reads:
        return twin.cost is None
    held = (_if_defined(measure.term, job, Real(end)) for end in _SAMPLED_ENDS)
    return all(
        x is None or _agrees(x, _if_defined(read.term, twin, Fraction(end)))
        for x, end in zip(held, _SAMPLED_ENDS, strict=True)
    )


def _if_defined(function: Callable[..., Any], *values: Any) -> Any:
    with suppress(InputError, checker.Rejected):
        return function(*values)
    return None


def _has_same_agents(problem: Problem, read: checker.Problem) -> bool:
    return dict(problem.agents).keys() == read.agents.keys() and all(
        agent.objective == read.agents[name][0] and _agrees(agent.threshold, read.agents[name][1])
        for name, agent in problem.agents
    )


def _has_same_resources(problem: Problem, read: checker.Problem) -> bool:
    """A table's resources get other names, so each is known by its size and its uses."""
    uses, zero = [dict(job.uses or ()) for job in problem.jobs], Fraction(0)
    left = [
        [size, *(job.uses.get(key, zero) for job in read.jobs.values())]
        for key, size in read.resources.items()
    ]
    for name, size in problem.resources:
        spend(len(left) + len(uses))
        held = [size, *(own.get(name, ZERO) for own in uses)]
        if (match := next((x for x in left if all(map(_agrees, held, x))), None)) is None:
            return False
        left.remove(match)
    return not left


def _agrees(held: Real | None, read: checker.Number | None) -> bool:
    """Rationals are equal. The two sides enclose any other number, and the enclosures overlap."""
    if held is None or read is None:
        return held is None and read is None
    if isinstance(read, Fraction) and (fraction := held.as_fraction()) is not None:
        return fraction == read
    low, high = (read, read) if isinstance(read, Fraction) else (read.low, read.high)
    lower, upper = decimal_bounds(held, _DIGITS)
    return (lower is None or lower <= high) and (upper is None or low <= upper)
