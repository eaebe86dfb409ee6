"""Numbers, problems and reductions as their files give them.

A file's keys are the arguments of the class. What is written is read back, and compared.
"""

import json
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from fractions import Fraction
from functools import cache
from inspect import signature
from typing import Any

from reductions import (
    InputError,
    Job,
    JobFamily,
    Problem,
    Real,
    Reduction,
    UndecidedError,
    classic,
)
from reductions.catalogue import THEOREMS
from reductions.numbers import reals
from reductions.numbers.formulas import plain_text
from reductions.numbers.rationals import number_text
from reductions.reduction import without_claim
from reductions.scheduling.job import ByCase, Varying
from reductions.sources import Source
from verifier.files.json_values import Json
from verifier.files.writing.read_back import Unwritable, require_same

# Python's JSON reader refuses much longer integers.
_LONGEST_INTEGER_BITS = 13_000
# A campaign knows its reduction by a digest of the file, so the order of the keys has to stay.
_REDUCTION_HEAD = ("name", "source", "objective", "law", "base")


def rational(value: Fraction | int) -> int | str:
    is_short = value.denominator == 1 and value.numerator.bit_length() <= _LONGEST_INTEGER_BITS
    return value.numerator if is_short else number_text(value)


def instance_file(instance: Source) -> Json:
    """The instance as an instance file would give it."""
    return {"type": instance.kind, **instance.stated, "target": rational(instance.target)}


def problem_file(problem: Problem) -> Json:
    """The problem as a problem file would give it. A formula that is too long is None."""
    return dict(_written(stated_problem(problem)))


def stated_problem(problem: Problem) -> Json:
    """The keys of its file, with the numbers as they are held. Raises Unwritable if one is lost."""
    head = _keys(problem, Problem)
    head |= {"resources": dict(problem.resources)} if problem.resources else {}
    head |= _agents(problem)
    rows = list(map(_row, problem.jobs))
    with _read_back("the problem"):
        jobs = [Job(**row) for row in rows]
        require_same(problem, Problem(jobs, **head), "the problem")
    return {**head, "jobs": rows}


def problem_text(problem: Problem) -> str:
    """A problem file with a line for each job."""
    settings = problem_file(problem)
    jobs = settings.pop("jobs")
    steps = [step for job in jobs for step in job.get("route", ())]
    if any(None in row.values() for row in (settings, *jobs, *steps)):
        raise UndecidedError("the formula for one of its numbers is too long")
    rows = ",\n  ".join(map(json.dumps, jobs))
    return f'{json.dumps(settings).removesuffix("}")}, "jobs": [\n  {rows}\n]}}\n'


def reduction_file(reduction: Reduction) -> Json:
    """The reduction as a reduction file would give it. Raises Unwritable if something is lost.

    A built-in's own claim is left out, as stored campaigns know it by the table alone.
    """
    if reduction.target is not None and any(
        (x, x.target, x.strong) == (reduction, reduction.target, reduction.strong)
        for x in (*THEOREMS.values(), *classic.titled(reduction.name))
    ):
        reduction = without_claim(reduction)
    keys = _keys(reduction, Reduction)
    head = {key: keys.pop(key) for key in _REDUCTION_HEAD if key in keys} | keys
    head = {key: x if key == "name" else _plain(x) for key, x in head.items()}
    head |= _agents(reduction)
    if "let" in head:
        head["let"] = dict(head["let"])
    families = list(map(_family, reduction.jobs))
    with _read_back("the reduction"):
        jobs = [JobFamily(**family) for family in families]
        # A source problem of the user's own has a file to itself.
        read = Reduction(jobs=jobs, _own_source=reduction._own_source, **head)
        require_same(reduction, read, "the reduction")
    return dict(_written({**head, "jobs": families}))


@contextmanager
def _read_back(what: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise Unwritable(f"{what}, as reading it back fails ({error})") from None


def _keys(subject: object, kind: type) -> Json:
    """Each argument of the class that is not at its default, but for the jobs."""
    return {
        key: value
        for key, default in _defaults(kind).items()
        if (value := getattr(subject, key)) is not default and not _is_default(value, default)
    }


@cache
def _defaults(kind: type) -> Json:
    """A file always states its base, so that has no default here."""
    parameters = (x for x in signature(kind).parameters.items() if not x[0].startswith("_"))
    return {key: None if key == "base" else x.default for key, x in parameters if key != "jobs"}


def _is_default(value: object, default: object) -> bool:
    if value is None or default is None:
        return False
    if isinstance(value, Real):
        return (fraction := value.as_fraction()) is not None and default == fraction
    return (plain_text(value) if isinstance(value, str) else value) == default


def _agents(subject: Problem | Reduction) -> Json:
    agents = {name: agent._asdict() for name, agent in dict(subject.agents).items()}
    return {"agents": agents} if agents else {}


def _row(job: Job) -> Json:
    row = _keys(job, Job) | ({"uses": dict(job.uses)} if job.uses else {})
    if job.route:
        del row["route"]
        row["route"] = _route(job.route)
    return row


def _family(family: JobFamily) -> Json:
    keys = _keys(family, JobFamily)
    row = {key: x if key in ("name", "agent") else _plain(x) for key, x in keys.items()}
    if family.steps:
        del row["route"]
        row["route"] = _route(map(tuple, _plain(family.route)))
    return row


def _route(steps: Iterable[Any]) -> list[Json]:
    return [{"p": p} if on is None else {"on": on, "p": p} for on, p, *_ in steps]


def _plain(value: Any) -> Any:
    """Formulas on one line, in ASCII."""
    if isinstance(value, tuple):
        return list(map(_plain, value))
    return plain_text(value) if type(value) is str else value


def _written(value: Any) -> Any:
    if isinstance(value, Real):
        fraction = value.as_fraction()
        if fraction is None or fraction.denominator > 1:
            return reals.formula(value)
        return rational(fraction)
    if isinstance(value, str | int | None):
        return value
    if isinstance(value, dict):
        return {key: _written(part) for key, part in value.items()}
    if isinstance(value, list | tuple):
        return list(map(_written, value))
    if type(value) in (Varying, ByCase):
        return value.text
    if isinstance(value, frozenset):
        return sorted(value)
    raise Unwritable(f"a value of the class {type(value).__name__}")
