"""Steps of length 0, which need their machine under one convention and pass it under the other.

A problem always follows the first. The second is had by leaving such steps out.
"""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from reductions.numbers.formulas.parse import words_of
from reductions.numbers.reals import ZERO, Real, is_zero
from reductions.scheduling.job import KEYS, NO_KIND, ByCase, Job, Step, Varying
from reductions.support.effort import spend
from reductions.support.errors import InputError, PastLimit, quote


def _is_zero(step: Step) -> bool:
    time = step.p
    if isinstance(time, ByCase) and step.pinned and "last" not in time.names:
        with suppress(InputError):
            time = time.at(step.pinned, NO_KIND)
    return isinstance(time, Real) and time.compare(ZERO) == 0


def _lap(job: Job) -> Sequence[Step]:
    return job.route or [Step(job.on, job.p if job.a is None else job.a)]


def takes_no_time(job: Job) -> bool:
    return all(map(_is_zero, _lap(job)))


def affected(jobs: Sequence[Job]) -> list[Job]:
    """Those with a step of length 0, except any that can be over at time 0 and disturb nothing."""
    having = [job for job in jobs if any(map(_is_zero, _lap(job)))]
    times = (step.p for job in jobs for step in _lap(job) if isinstance(step.p, Varying | ByCase))
    if having and any(words_of(time.text) & {"k", "position", "last"} for time in times):
        return having
    awaited = {name for job in jobs for name in job.after or ()} if having else ()
    return [x for x in having if x.name in awaited or not (takes_no_time(x) and _is_best_first(x))]


def _is_best_first(job: Job) -> bool:
    return is_zero(job.r) and job.after is None and job.cost is None


def without_zero_steps(jobs: Sequence[Job]) -> tuple[Job, ...]:
    changed = {}
    for job in affected(jobs):
        spend(5)
        if takes_no_time(job):
            raise PastLimit(
                f"job {quote(job.name)} has only steps of length 0, and skip_zero_steps cannot "
                "skip a whole job. Leave it out: it would end at its release time."
            )
        route = [step for step in _lap(job) if not _is_zero(step)]
        keys: dict[str, Any] = {key: getattr(job, key) for key in KEYS} | {"route": route}
        changed[job.name] = Job(job.name, **keys)
    return tuple(changed.get(job.name, job) for job in jobs)
