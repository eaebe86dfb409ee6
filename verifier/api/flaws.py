"""Altered copies of a reduction, each known to be wrong by a counterexample."""

import random
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from typing import Any

from reductions import InputError, Reduction
from reductions.general.reduction import GeneralReduction, read_reduction
from reductions.reduction import without_claim
from reductions.support.effort import attempt
from reductions.support.errors import counted, quote
from verifier.assignments.flawed import Flawed
from verifier.diagnosis.edits import Edit, nearby
from verifier.hunting.shrinking import shrink
from verifier.hunting.trial import Trial, built, confirmed, try_instance
from verifier.links import link_of
from verifier.results import Answer, Counterexample, Failure
from verifier.verification.link import Link

_SMALL, _PLANTED, _SAMPLES = 40, 16, 6
_STEPS_FOR_ONE = 100_000
# So many edits in a row may give nothing new.
_PATIENCE = 150


def flawed(reduction: Any, count: int, seed: int) -> Iterator[Flawed]:
    """Any two build different problems. A second edit is made only once single ones run out."""
    if not isinstance(reduction, Reduction | GeneralReduction):
        raise InputError(
            "only a table or a [build] can be altered, and no chain or code. Name one."
        )
    made = 0
    for made, each in enumerate(islice(_wrong_ones(_bare(reduction), seed), count), 1):
        yield each._replace(reduction=_renamed(each.reduction, f"Exercise {made}"))
    if made < count:
        raise InputError(
            f"only {counted(made, 'altered table')} of {quote(reduction.name)} could be shown to "
            "be wrong. Ask for fewer, or start from another reduction."
        )


def _wrong_ones(original: Any, seed: int) -> Iterator[Flawed]:
    """To build nothing valid is too plain a flaw, so those come last."""
    link = link_of(original)
    instances = _kept_by(link, seed)
    samples = instances[:: -(1 + len(instances) // _SAMPLES)]
    seen, invalid, misses = {_what_is_built(link, samples)}, [], 0
    for words, altered in _edits(original, random.Random(seed)):
        if (misses := misses + 1) > _PATIENCE:
            break
        if (mark := _what_is_built(other := link_of(altered), samples)) in seen:
            continue
        seen.add(mark)
        if (found := _counterexample(other, link, instances)) is None:
            continue
        if found.kind is Failure.INVALID_CONSTRUCTION:
            invalid.append(Flawed(altered, words, found))
        else:
            misses = 0
            yield Flawed(altered, words, found)
    yield from invalid


def _renamed(reduction: Any, name: str) -> Any:
    if isinstance(reduction, Reduction):
        return replace(reduction, name=name)
    return read_reduction({**reduction.document, "name": name})


def _bare(reduction: Reduction | GeneralReduction) -> Any:
    """A claim or a map could fail where the answers do not, and would give the flaw away."""
    problems = reduction.source_problem, getattr(reduction, "target_problem", None)
    if not all(each.is_in_library for each in problems if each):
        raise InputError("a problem has a file of its own. Use problems of the library.")
    if isinstance(reduction, Reduction):
        return without_claim(reduction)
    keys = reduction.document.items()
    return read_reduction({key: x for key, x in keys if key not in ("forward", "backward")})


def _kept_by(link: Link, seed: int) -> list[Any]:
    """Instances that a student could find, whose answers the original is seen to keep."""
    supply, kept = link.source.supply(seed), []
    small = supply.small
    planted = (x for size in (3, 4) for x in supply.planted((size, 60), 0, _PLANTED) if x)
    later = small[_SMALL :: 1 + len(small) // _SMALL]
    for instance in dict.fromkeys([*small[:_SMALL], *later, *planted]):
        if (trial := _trial(link, instance)).failure:
            raise InputError(
                f"{quote(link.reduction.name)} is wrong as it stands, on "
                f"{link.source.in_words(instance)}. Start from a correct reduction."
            )
        kept += [instance] if _is_kept(trial) else []
    return kept


def _edits(original: Any, dice: random.Random) -> Iterator[Edit]:
    single = list(nearby(original))
    dice.shuffle(single)
    yield from single
    further = {}
    for first in single:
        further[first.words] = list(nearby(first.reduction))
        dice.shuffle(further[first.words])
    while any(further.values()):
        for words, others in further.items():
            if others:
                second = others.pop()
                yield Edit(f"{words}; then {second.words}", second.reduction)


def _what_is_built(link: Link, samples: list[Any]) -> str:
    made = (built(link, instance) for instance in samples)
    return repr([None if each is None else link.target.stated(each) for each in made])


def _counterexample(link: Link, original: Link, instances: list[Any]) -> Counterexample | None:
    def failure_on(instance: Any) -> Failure | None:
        return _trial(link, instance).failure if link.source.admits(instance) else None

    def is_due_to_the_edit(instance: Any) -> bool:
        return failure_on(instance) is failure and _is_kept(_trial(original, instance))

    failure = None
    with attempt(_STEPS_FOR_ONE):
        smallest, failure = next(((x, y) for x in instances if (y := failure_on(x))), (None, None))
    if failure is None:
        return None
    with attempt(_STEPS_FOR_ONE):
        for each in shrink(link.source, link.source.supply(), smallest, is_due_to_the_edit, False):
            smallest = each
    return confirmed(link, smallest, is_smallest=False)


def _trial(link: Link, instance: Any) -> Trial:
    return try_instance(link, instance, _STEPS_FOR_ONE // 10)


def _is_kept(trial: Trial) -> bool:
    return trial.answer is not Answer.UNKNOWN and trial.failure is None
