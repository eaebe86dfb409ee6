"""How many altered built-ins a review settles."""

from collections import Counter
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from typing import Any

from benchmarks.built_ins import BASIC
from benchmarks.measure import Settings, heading, row
from reductions import BUILT_INS, JobFamily, Reduction
from reductions.scheduling.job import route_pairs
from verifier import review

CHANGES = ("({}) + 1", "({}) - 1/2", "2*({})", "({})/2", "({}) + 1/10^9", "({})*(1 - 1/10^9)")
_KEYS = ("a", "b", "p", "r", "d", "w", "deadline", "count")
_INSTANCES = 30


def alterations(name: str, changes: Sequence[str] = CHANGES) -> Iterator[Reduction]:
    """The built-in with each change made to each formula in turn, named after what was done."""
    original = BUILT_INS[name]
    for change in changes:
        for key in ("threshold", "base") if original.law else ("threshold",):
            shared: dict[str, Any] = {key: change.format(getattr(original, key))}
            yield replace(original, name=f"{name}: {key} = {change.format(key)}", **shared)
        for index, family in enumerate(original.jobs):
            for key, altered in _of_family(family, change):
                jobs = [*original.jobs[:index], altered, *original.jobs[index + 1 :]]
                label = f"{name}: {family.each or family.name} {key} = {change.format(key)}"
                yield replace(original, name=label, jobs=jobs)


def _of_family(family: JobFamily, change: str) -> Iterator[tuple[str, JobFamily]]:
    for key in _KEYS:
        old = getattr(family, key)
        is_idle = (key, old) == ("w", "1") or (key == "b" and family.a is None)
        if old is not None and not is_idle and (old != "0" or "+" in change):
            new: dict[str, Any] = {key: change.format(old)}
            yield key, replace(family, **new)
    steps = list(route_pairs(family.route or ())) if family.route else []
    for k, (on, time) in enumerate(steps):
        route = [*steps[:k], (on, change.format(time)), *steps[k + 1 :]]
        yield f"p{k + 1}", replace(family, route=route)


def _status(reduction: Reduction) -> str:
    """A review raises an error if a reduction is both proved and refuted."""
    return review(reduction, instances=_INSTANCES, jobs=1, hints=False).status


def settled(_: Settings) -> None:
    statuses, unsettled = ("refuted", "proved", "unsettled"), []
    heading("Built-in", "Alterations", *map(str.capitalize, statuses))
    with ProcessPoolExecutor() as pool:
        for name in BASIC:
            altered = list(alterations(name))
            found = list(pool.map(_status, altered))
            row(name, len(found), *map(Counter(found).__getitem__, statuses))
            unsettled += [x.name for x, y in zip(altered, found, strict=True) if y == "unsettled"]
    print("\nUnsettled:", *unsettled, sep="\n- ")
