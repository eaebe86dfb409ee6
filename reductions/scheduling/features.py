"""What a problem uses, read off its data, and the sets of features that methods declare.

No key is listed in `features_of`. So a new key or objective is a feature at once, which no method
supports until it says so.
"""

from collections.abc import Iterator, Sequence
from dataclasses import fields
from functools import cache
from inspect import Parameter, getattr_static, signature
from operator import attrgetter
from typing import Any

from reductions.numbers.reals import Real
from reductions.scheduling.job import ByCase, Job, Varying, has_fixed_time

Features = frozenset[str]

# A fixed time may be given in any of these ways, and `open` changes nothing for one step.
_SPELLINGS = frozenset({"a", "b", "p", "on", "route", "repeat", "open", "base"})
FIXED_TIMES = _SPELLINGS | {"r", "d", "w", "threshold"}
LAWS = frozenset({"increasing", "decreasing"})
# An objective goes by the name of its class.
PAPERS_OBJECTIVES = frozenset({"Makespan", "MaxLateness", "WeightedCompletion"})
SUMS = frozenset({"WeightedCompletion", "WeightedTardiness", "WeightedLateJobs"})

PAPERS_MODEL = FIXED_TIMES | LAWS | PAPERS_OBJECTIVES
# The paper's model with any objective under which no job gains from ending later.
PLAIN_MODEL = PAPERS_MODEL | SUMS
ONE_MACHINE = PLAIN_MODEL | {"deadline", "formulas", "waiting"}
SHOPS = ONE_MACHINE | {"machines", "several steps"}
WIDER_MODEL = SHOPS | {"after", "resources", "uses", "agents", "agent", "no_wait", "preemptive"}
WIDER_MODEL |= {"machine sets", "machine times", "set-ups", "kind"}
WIDER_MODEL |= {"cost", "SumOfCosts", "MaxOfCosts"}
# What it means that a time has this name.
_OF_NAMES = {"t": "formulas", "k": "formulas", "machine": "machine times", "last": "set-ups"}


def features_of(problem: Any, base: type) -> Features:
    """Each key that is not at its default, each method that a subclass replaces, and a few more."""
    jobs: Sequence[Job] = problem.jobs
    used = {*_used([problem], base), *_used(jobs, Job), type(problem.measure).__name__}
    used -= {"jobs", "objective", "law", "name"}
    if "b" in used and not all(job.a is None or has_fixed_time(job) for job in jobs):
        used.add(str(problem.law))
    if used & {"route", "repeat"} and any(job.repeat > 1 or (job.route or ())[1:] for job in jobs):
        used.add("several steps")
    for job in jobs if used & {"p", "on", "route"} else ():
        for on, p in job.route or [(job.on, job.p)]:
            if isinstance(on, frozenset):
                used.add("machine sets")
            if isinstance(p, Varying):
                used.add("formulas")
            elif isinstance(p, ByCase):
                used.update(_OF_NAMES[name] for name in p.names)
    # These are given, but have no bearing.
    if "set-ups" not in used:
        used.discard("kind")
    if "several steps" not in used:
        used.discard("no_wait")
    is_plain = problem.waiting and used.isdisjoint({*_OF_NAMES.values(), "cost"})
    if is_plain and all(problem.timing(job).turning_point() is None for job in jobs):
        used.remove("waiting")
    return frozenset(used)


def _used(values: Sequence[Any], base: type) -> Iterator[str]:
    kinds = set(map(type, values))
    for kind in kinds:
        own = values if len(kinds) == 1 else [each for each in values if type(each) is kind]
        for key, default in _defaults(kind, base).items():
            column = map(attrgetter(key), own)
            if any(x is not default and not _is_default(x, default) for x in column):
                yield key
        yield from (f"{kind.__name__}.{name}" for name in replaced_methods(kind, base))


@cache
def _defaults(kind: type, base: type) -> dict[str, Any]:
    """A field without a default is in use unless it is None."""
    given = {**signature(kind).parameters, **signature(base).parameters}
    keys = (each.name for each in fields(kind) if not each.name.startswith("_"))
    defaults = {key: given[key].default if key in given else None for key in keys}
    return {key: None if x is Parameter.empty else x for key, x in defaults.items()}


def _is_default(value: object, default: object) -> bool:
    if value is None or default is None:
        return False
    # A number that is not plainly its default counts as in use, which is always safe.
    ours, theirs = (x.as_fraction() if isinstance(x, Real) else x for x in (value, default))
    return ours is not None and ours == theirs


def replaced_methods(kind: type, base: type) -> list[str]:
    """Those that a subclass has its own of. What the base class promises need not hold for them."""
    if kind is base:
        return []
    keys = {each.name for each in fields(base)}
    methods = (name for name in vars(base) if name not in keys and not name.startswith("__"))
    return [name for name in methods if getattr_static(kind, name) is not vars(base)[name]]
