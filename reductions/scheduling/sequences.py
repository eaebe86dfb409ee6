"""A schedule as a list of steps in words, as `evaluate` and `solve --sequence` take it.

An entry is a job's name, for its next step. `name@2` puts that step on machine 2, and in an open
shop `name@2/3` says that it is the job's step 3. Behind the machine, `:7` states its start, and
`:0..3;5..7` the pieces in which it runs.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from reductions.numbers.formulas import to_real
from reductions.numbers.reals import Real, formula
from reductions.scheduling.job import Job, step_count
from reductions.support.errors import InputError, counted, located, quote, suggest

_PLACED = re.compile(r"(.*)@([0-9]{1,9})(?:/([0-9]{1,9}))?(?::([^@]+))?", re.DOTALL)


class Misordered(InputError):
    """The steps cannot run in this order."""


class Placement(NamedTuple):
    """Steps and machines count from 1. Without a machine, the one that is free soonest serves."""

    job: Job
    step: int = 1
    machine: int | None = None
    # If they are stated: its start, or the start and the end of each piece.
    times: tuple[Real, ...] = ()


def entry_of(placement: Placement, machines: int, is_open: bool) -> str:
    job, step, machine, times = placement
    if times or (is_open and len(job.steps) > 1):
        entry = f"{job.name}@{machine}{f'/{step}' if is_open and len(job.steps) > 1 else ''}"
        texts = ["".join((formula(time) or str(time)).split()) for time in times]
        pieces = ("..".join(texts[first : first + 2]) for first in range(0, len(texts), 2))
        return f"{entry}:{';'.join(pieces)}" if times else entry
    # In an open shop, a bare name such as "x@1" would be read as a place for the job "x".
    is_clear = machines == 1 and not (is_open and "@" in job.name)
    return job.name if is_clear else f"{job.name}@{machine}"


def read_sequence(
    sequence: Iterable[str], jobs: Sequence[Job], machines: int, is_open: bool
) -> Iterator[Placement]:
    by_name = {job.name: job for job in jobs}
    routes = {job.name: job.steps for job in jobs}
    left = {name: dict.fromkeys(range(1, len(steps) + 1)) for name, steps in routes.items()}
    has_places = machines > 1 or is_open
    entries = [_parts(entry, by_name, has_places) for entry in sequence]
    for name, machine, step, times in entries:
        steps = routes[name]
        if not left[name]:
            uses = sum(entry[0] == name for entry in entries)
            remedy = "each job once" if len(steps) == 1 else "it once for each step"
            raise InputError(f"the sequence has {quote(name)} {uses} times. List {remedy}.")
        if machine is not None and not 1 <= machine <= machines:
            raise InputError(
                f"the sequence puts {quote(name)} on machine {machine}, but the problem has "
                f"{counted(machines, 'machine')}. Name one of those."
            )
        first = len(steps) - len(left[name]) + 1
        fitting = (
            number
            for number in (left[name] if is_open else [first])
            if step in (None, number)
            and (machine is None or machine in steps[number - 1].machines(machines))
        )
        if (number := next(fitting, None)) is None:
            raise InputError(
                f"the sequence puts {quote(name)} on machine {machine}, but no such step of it "
                "may come next. Follow its route."
            )
        del left[name][number]
        yield Placement(by_name[name], number, machine or steps[number - 1].pinned, times)
    for name, numbers in left.items():
        if numbers:
            remedy = "each job once" if len(routes[name]) == 1 else "it once for each step"
            raise InputError(f"the sequence leaves out {quote(name)}. List {remedy}.")


def check_placements(placements: Sequence[Placement], jobs: Sequence[Job], is_open: bool) -> None:
    """A user's sequence has passed `read_sequence`, so a fault here is one of a search or a map."""
    numbers: dict[str, list[int]] = {job.name: [] for job in jobs}
    for job, step, machine, _ in placements:
        numbers[job.name].append(step)
        on = job.step(step).on if job.route else job.on
        if on and machine and machine != on and (isinstance(on, int) or machine not in on):
            raise RuntimeError(f"a step of {job.name!r} was put on a machine that it may not use")
    for job in jobs:
        own, count = numbers[job.name], step_count([job])
        if (sorted(own) if is_open else own) != [*range(1, count + 1)]:
            raise RuntimeError(f"the steps of {job.name!r} were not listed once each, in order")


def check_precedence(placements: Sequence[Placement]) -> None:
    last = {at.job.name: place for place, at in enumerate(placements)}
    for place, at in enumerate(placements):
        for name in at.job.after or ():
            if last[name] > place:
                raise Misordered(
                    f"the sequence starts {quote(at.job.name)} before {quote(name)} has ended, "
                    "which it has to come after. Move it behind."
                )


def _parts(
    entry: str, jobs: dict[str, Job], has_places: bool
) -> tuple[str, int | None, int | None, tuple[Real, ...]]:
    match = _PLACED.fullmatch(entry) if isinstance(entry, str) and "@" in entry else None
    if match and match[1] in jobs and ((has_places and not match[4]) or entry not in jobs):
        with located(f"in the sequence, {quote(entry)}"):
            times = _times(match[4]) if match[4] else ()
        return match[1], int(match[2]), int(match[3]) if match[3] else None, times
    if entry not in jobs:
        remedy = suggest(str(entry), jobs) if len(jobs) <= 20 else "Use the problem's names."
        raise InputError(f"the sequence has {quote(entry)}, which is not a job. {remedy}")
    return entry, None, None, ()


def _times(text: str) -> tuple[Real, ...]:
    pieces = [piece.split("..") for piece in text.split(";")]
    if [*map(len, pieces)] != [1] and any(len(piece) != 2 for piece in pieces):
        raise InputError(
            "the times are unclear. Give a start, as in :7, or pieces, as in :0..3;5..7."
        )
    return tuple(to_real(time) for piece in pieces for time in piece)
