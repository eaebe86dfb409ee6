"""The paper's nine heuristics, exactly as printed. Each sorts once or twice."""

from collections.abc import Mapping, Sequence
from typing import Any

from reductions import InputError, Problem, Real
from reductions.scheduling.job import PARAMETERS
from reductions.support.effort import spend
from reductions.support.errors import quote
from verifier.solvers.scheduling.goal import Goal

# A rule of two keys takes jobs alternately for the end of a front part, by the first key, and for
# the start of a back part, which ends up ordered by the second. "-" is for a falling order.
RULES = {
    "C1": ("r",),
    "C2": ("r", "-b"),
    "C3": ("r", "a"),
    "L1": ("d",),
    "L2": ("a/(b+d)",),
    "L3": ("b", "d"),
    "S1": ("a/w",),
    "S2": ("-w", "b"),
    "S3": ("a/w", "b"),
}

# A column of values for each parameter: exact ones, or floats in the experiments.
Columns = Mapping[str, Sequence[Any]]


class _Key:
    """A Real for sorting. Numbers that cannot be told apart count as a tie."""

    __slots__ = ("value",)

    def __init__(self, value: Real) -> None:
        self.value = value

    def __lt__(self, other: "_Key") -> bool:
        spend(0)
        return self.value.compare(other.value) == -1


def columns_of(problem: Problem) -> Columns:
    columns = {key: [getattr(job, key) for job in problem.jobs] for key in PARAMETERS}
    return {**columns, "a": [job.normal for job in problem.jobs]}


def apply_rule(name: str, problem: Problem) -> list[int]:
    if any("d" in key for key in RULES[name]):
        for job in problem.jobs:
            if job.d is None:
                raise InputError(f"job {quote(job.name)} has no d, which {name} needs. Add it.")
    return order_by(name, columns_of(problem))


def offer_heuristics(goal: Goal) -> None:
    """Those for its objective, until one reaches the goal."""
    for rule in goal.problem.measure.heuristics if goal.problem.is_plain else ():
        if not goal.is_reached:
            goal.offer(apply_rule(rule, goal.problem))


def order_by(name: str, columns: Columns) -> list[int]:
    """The positions of the jobs in the order that the rule gives."""
    first, *second = RULES[name]
    by_front = _sorted(columns, first.lstrip("-"), falling=first[0] == "-")
    if not second:
        return by_front
    by_back = _sorted(columns, second[0].lstrip("-"), falling=second[0][0] != "-")
    queues = (iter(by_front), iter(by_back))
    parts: tuple[list[int], list[int]] = ([], [])
    taken = set()
    for turn in range(len(by_front)):
        job = next(job for job in queues[turn % 2] if job not in taken)
        taken.add(job)
        parts[turn % 2].append(job)
    return parts[0] + parts[1][::-1]


def _sorted(columns: Columns, key: str, *, falling: bool) -> list[int]:
    """Ties go to the job listed first, and a ratio with a zero denominator sorts last."""
    if key in columns:
        values = dict(enumerate(columns[key]))
    else:
        sums = (b + d for b, d in zip(columns["b"], columns["d"], strict=True))
        pairs = zip(columns["a"], columns["w"] if key == "a/w" else sums, strict=True)
        values = {index: a / below for index, (a, below) in enumerate(pairs) if below != 0}
    keys: dict[int, Any] = {k: _Key(v) if isinstance(v, Real) else v for k, v in values.items()}
    undefined = [index for index in range(len(columns["a"])) if index not in values]
    return sorted(keys, key=keys.__getitem__, reverse=falling) + undefined
