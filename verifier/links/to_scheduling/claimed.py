"""What is known of a claim about scheduling, for all instances at once."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import chain
from typing import Any

from reductions import InputError, Problem, Reduction
from reductions.scheduling.named import narrowest
from reductions.sources import planting
from reductions.support.effort import attempt
from verifier.results import Claimed, Membership
from verifier.verification.link import Link

_SAMPLES = ((2, 40), (3, 10**3), (7, 10**6), (12, 10**30))
# Of a general source. The first planted ones of each size are few regular shapes.
_GENERAL_SAMPLES, _LATE = ((3, 40), (5, 10**3), (7, 10**6), (8, 10**6)), 400
_STEPS = 20_000


def samples(link: Link) -> Iterator[tuple[Any, Problem]]:
    """A few instances of the domain, with what is built of them."""
    supply = link.source.supply()
    if getattr(link.reduction, "source_problem", None):
        rounds = (supply.planted(extent, _LATE, 4) for extent in _GENERAL_SAMPLES)
        planted: Iterable[Any] = filter(None, chain.from_iterable(rounds))
    else:
        source = link.reduction.domain.source
        planted = (planting.plant(source, size, "yes", H, _spread) for size, H in _SAMPLES)
        planted = chain(supply.small[:1], planted)
    for instance in filter(link.source.admits, planted):
        built = None
        with suppress(InputError), attempt(_STEPS):
            built = link.target.read(link.build(instance), strict=True)[0].instance
        if isinstance(built, Problem):
            yield instance, built


def _spread(low: int, high: int) -> int:
    return low + (high - low) * 3 // 7


def examined(link: Link, claimed: Claimed) -> Claimed:
    reduction, named = link.reduction, link.reduction.named_target
    if isinstance(reduction, Reduction):
        from verifier.proofs.besides import membership

        if named is not None and claimed.fault is None:
            steps = membership.check_membership(reduction, named)
            is_proved = all(step.holds for step in steps)
            standing = Membership.PROVED if is_proved else Membership.UNKNOWN
            claimed = replace(claimed, steps=steps, membership=standing)
        with attempt(None):
            claimed = replace(claimed, narrowest=str(membership.proved_narrowest(reduction)))
            if claimed.membership is Membership.PROVED:
                claimed = replace(claimed, needed=membership.what_was_needed(reduction, named))
    is_open = named is not None and claimed.membership is Membership.UNKNOWN
    sampled = list(samples(link)) if is_open or claimed.narrowest is None else []
    if sampled and claimed.narrowest is None:
        with attempt(None):
            label = str(narrowest(built for _, built in sampled))
            claimed = replace(claimed, narrowest=label, is_sampled=True)
    if is_open:
        for instance, built in sampled:
            with attempt(_STEPS):
                if fault := link.outside(built):
                    text = f"for {link.source.in_words(instance)}, {fault.text}"
                    return claimed.refuted(fault._replace(text=text))
    return claimed
