"""Whether a reduction that fails on equal items fails on distinct ones too."""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain, islice, zip_longest
from typing import Any

from reductions.support.effort import Stopped, attempt, time_limit
from verifier.hunting.trial import try_instance
from verifier.results import Answer, Counterexample, Failure
from verifier.verification.link import Link

_STEPS, _STEPS_EACH, _SMALL, _PLANTED = 300_000, 30_000, 60, 40
# Where only a large instance fails, a short test of small ones says nothing about repeats.
_MOST_ITEMS = 8


def on_equal_items(link: Link, found: Counterexample | None, seconds: float | None) -> list[str]:
    """Nothing is said unless instances of both answers pass, and none fails."""
    if found is None or found.kind not in (Failure.YES_BECAME_NO, Failure.NO_BECAME_YES):
        return []
    if _are_distinct(found.items) or len(found.items) > _MOST_ITEMS:
        return []
    passed = Counter[Answer]()
    with suppress(Stopped), time_limit(seconds), attempt(_STEPS):
        for instance in _relatives(link, found.instance):
            if (trial := try_instance(link, instance, _STEPS_EACH)).failure:
                return []
            passed[trial.answer] += 1
    if not (passed[Answer.YES] and passed[Answer.NO]):
        return []
    return [
        "This counterexample has equal items. No failure was found with distinct items, in a short "
        f"test of {passed[Answer.YES]:,} YES and {passed[Answer.NO]:,} NO instances. If the "
        'reduction is meant for those, say so: assume = ["len(set(items)) == len(items)"].'
    ]


def _are_distinct(items: tuple[int, ...]) -> bool:
    return len(set(items)) == len(items)


def _relatives(link: Link, instance: Any) -> Iterator[Any]:
    """Small ones with distinct items, and by turns planted ones a little larger than this."""
    supply = link.source.supply()
    size, magnitude = supply.extent(instance)

    def distinct(instances: Any) -> Iterator[Any]:
        return (x for x in instances if x is not None and _are_distinct(link.source.items(x)))

    extents = [(size + 1, 100 * (magnitude + 1)), (size + 2, 10**6 * (magnitude + 1))]
    planted = (islice(distinct(supply.planted(x, 0, _PLANTED)), _PLANTED // 2) for x in extents)
    mixed = zip_longest(islice(distinct(supply.small), _SMALL), chain.from_iterable(planted))
    return (each for pair in mixed for each in pair if each is not None)
