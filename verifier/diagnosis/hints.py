"""Search the nearby edits of a refuted reduction for one that passes."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from itertools import islice
from typing import Any

from reductions import InputError
from reductions.support.effort import Stopped, announced, attempt, spend, tracked
from verifier.diagnosis.edits import Edit
from verifier.hunting.trial import try_instance, try_probe
from verifier.results import Answer, Hint, HuntStatus, Review
from verifier.verification.link import Link

# The steps of the whole search but for its reviews, of one instance, and of making one edit.
_STEPS, _STEPS_AN_INSTANCE, _STEPS_AN_EDIT = 600_000, 20_000, 300
_MOST_REVIEWS, _SCREENED = 4, 40


@announced("Looking for an edit that passes")
def find_hint(
    edits: Iterable[Edit],
    counterexample: Any,
    link_for: Callable[[Any], Link],
    review: Callable[[Link], Review],
) -> Hint | None:
    """An edit has to pass every instance that refuted another, then small ones, and a review."""
    refuting, left, reviews = [counterexample], _STEPS, 0
    with suppress(Stopped):
        for edit in edits:
            link, passes = link_for(edit.reduction), False
            with tracked() as effort, suppress(InputError), attempt(left):
                before = effort.steps
                spend(_STEPS_AN_EDIT)
                passes = _passes(link, refuting)
            left -= effort.steps - before
            if passes:
                reviews += 1
                with suppress(InputError):
                    result = review(link)
                    if result.hunt.status is HuntStatus.SURVIVED:
                        return Hint(edit.words, edit.reduction, result.status, result.tried)
                    refuting += [result.counterexample.instance] if result.counterexample else []
            if left <= 0 or reviews == _MOST_REVIEWS:
                break
    return None


def _passes(link: Link, refuting: list[Any]) -> bool:
    for instance in filter(link.source.admits, refuting):
        trial = try_instance(link, instance, _STEPS_AN_INSTANCE)
        if trial.failure or (trial.answer is Answer.UNKNOWN and try_probe(link, instance).failure):
            return False
    small = link.source.supply().small
    for instance in islice(small, 0, None, 1 + len(small) // _SCREENED):
        if try_instance(link, instance, _STEPS_AN_INSTANCE).failure:
            refuting.insert(0, instance)
            return False
    return True
