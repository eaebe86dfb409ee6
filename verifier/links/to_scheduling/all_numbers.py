"""The middle verdict: all instances with a few items, whatever their numbers."""

from contextlib import suppress
from dataclasses import replace

from reductions import Reduction, Schedule
from reductions.sources import Source
from reductions.support import effort
from reductions.support.errors import counted
from verifier.hunting.shrinking import shrink
from verifier.hunting.trial import confirmed, inquire, try_instance
from verifier.proofs.all_numbers.search import reach_of
from verifier.results import Counterexample, HuntStatus, Review
from verifier.verification.link import Link

_USUAL_ITEMS = 6
_STEPS, _SHRINKING_STEPS = 1_000_000, 500_000


def for_all_numbers(link: Link, review: Review, max_size: int | None) -> Review:
    """The review of a table, with how far it holds, or with a counterexample that was missed."""
    reduction: Reduction = link.reduction
    per_m = reduction.domain.source.items_per_m

    def solve(instance: Source) -> Schedule | None:
        return inquire(link, instance).result.scheduling.solution

    with effort.announced("Trying all numbers for a few items"), effort.step_limit(_STEPS):
        reach = reach_of(reduction, max_size or _USUAL_ITEMS // per_m, solve)
    obstacle, hunt = reach.obstacle, review.hunt
    if reach.suspect is not None:
        found, obstacle = None, "z3 suspected an instance, which was not seen to fail"
        with suppress(effort.Stopped):
            found = confirmed(link, reach.suspect, is_smallest=False)
        if found is not None:
            note = "The hunt missed this. It was found with z3, and confirmed without it."
            found, notes = _shrunk(link, found), (note, *hunt.notes)
            hunt = replace(hunt, status=HuntStatus.REFUTED, counterexample=found, notes=notes)
            return replace(review, hunt=hunt)
    if obstacle:
        place = f" beyond {counted(reach.items, 'item')}" if reach.items else ""
        note = f"The check for all numbers says nothing{place}: {obstacle}."
        hunt = replace(hunt, notes=(*hunt.notes, note))
    return replace(review, hunt=hunt, holds_up_to=reach.items)


def _shrunk(link: Link, found: Counterexample) -> Counterexample:
    def still_fails(each: Source) -> bool:
        return link.source.admits(each) and try_instance(link, each).failure == found.kind

    last, source = found.instance, link.source
    with suppress(effort.Stopped):
        with effort.attempt(_SHRINKING_STEPS):
            for smaller in shrink(source, source.supply(), found.instance, still_fails, False):
                last = smaller
        return confirmed(link, last, is_smallest=False) or found
    return found
