"""Search for a counterexample to a reduction."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from reductions import Construction, InputError, Reduction
from reductions.support import effort
from reductions.support.errors import check_range, quote
from verifier.api.linking import linked
from verifier.files.text import FilePath
from verifier.hunting import notes as hunt_notes
from verifier.hunting.campaign import CampaignFile
from verifier.hunting.hunter import USUAL_TARGET, Hunter, Plan
from verifier.hunting.repeats import on_equal_items
from verifier.hunting.trial import confirmed
from verifier.results import Claimed, Counterexample, Failure, Hunt, HuntStatus, Membership, Tried
from verifier.verification.link import Link

USUAL_INSTANCES = 120

_LARGEST_SIZE = 200
_PER_LINK = 30
_OF_MAPS = (Failure.FORWARD_MAP, Failure.BACKWARD_MAP)


def hunt(
    reduction: Reduction | Construction | FilePath,
    *,
    seed: int = 0,
    instances: int = USUAL_INSTANCES,
    max_size: int | None = None,
    max_target: int = USUAL_TARGET,
    jobs: int | None = None,
    scheduler: str | None = None,
    campaign: FilePath | None = None,
    time_limit: float | None = None,
    claim: str | None = None,
    strong: bool = False,
) -> Hunt:
    """Try every small instance, `instances` planted ones of each answer, and as many probes.

    Planted ones are solved, and have up to 12 items or 6 triples and H up to 10^30. Probes are
    tested on a few schedules, and have up to 200 and 10^300. If `max_size` or `max_target` is
    given, it holds for both. `jobs` and `scheduler` are as for `tables`. With a `campaign` file,
    progress is kept there, and a later call goes on from it. `claim` is as for `review`.
    """
    link, notes, time_left = linked(reduction, claim, time_limit, strong=strong)
    plan = Plan(seed, instances, max_size, max_target, jobs, scheduler, campaign, time_left)
    return carry_out(plan, link, notes)


def carry_out(plan: Plan, link: Link, reading_notes: Sequence[str] = ()) -> Hunt:
    """Whatever limit is reached, the result says what was tried."""
    plans = plan.shared_by(1 + len(link.parts))
    result = _hunted(next(plans), link, reading_notes)
    found = result.counterexample
    if found and found.kind in _OF_MAPS and (bare := link.without_maps()):
        # A fault of the construction comes first.
        other = _hunted(next(plans), bare, reading_notes)
        if other.counterexample:
            return replace(other, reduction=link.reduction)
        tried = other.tried
        note = "Whether the construction itself is right was not settled."
        if other.status is HuntStatus.SURVIVED:
            counts = f"{tried.yes:,} YES and {tried.no:,} NO instances"
            note = f"Only the map fails. The construction itself has passed so far, on {counts}."
        return replace(result, notes=(note, *result.notes))
    for number, part in enumerate(() if found else link.parts, 1):
        own = carry_out(replace(next(plans), instances=min(plan.instances, _PER_LINK)), part)
        if own.counterexample:
            note = f"This is link {number} of the chain. On the chain's own instances, it passed."
            found = replace(own.counterexample, link=number)
            return replace(own, counterexample=found, notes=(note, *own.notes))
        counts = f"{own.tried.yes:,} YES and {own.tried.no:,} NO instances"
        result = replace(result, notes=(*result.notes, f"Link {number} alone passed on {counts}."))
    return result


def _hunted(plan: Plan, link: Link, reading_notes: Sequence[str]) -> Hunt:
    supply = link.source.supply(plan.seed, plan.max_size, plan.given_target)
    size = plan.max_size if plan.max_size is not None else supply.usual_size
    check_range("instances", plan.instances, 0, 10**9)
    check_range("max_size", size, 2, _LARGEST_SIZE)
    supply.check_request((size, plan.max_target))
    check_range("jobs", 1 if plan.jobs is None else plan.jobs, 1)

    settings = plan.seed, size, plan.max_target
    limits = plan.max_size or 0, plan.given_target or 0
    hunter = Hunter(link, supply, plan, CampaignFile(plan.campaign, link, settings, limits))
    covered, doubts = hunter.coverage.solved, []
    notes: list[str] = []
    with effort.time_limit(plan.time_limit):
        try:
            hunter.run()
        except effort.Stopped as stop:
            doubts.append(f"The hunt was not finished: {stop}.")
        if plan.with_notes and not doubts and not covered.counterexample:
            notes += link.notes_on_survival(plan.steps and plan.steps // 4)
    found = None
    if covered.counterexample:
        instance = supply.from_numbers(covered.counterexample)
        found = confirmed(link, instance, is_smallest=covered.is_smallest)
        if found is None:
            doubts.append(f"{covered.counterexample} failed once, but not when it was tried again.")
    tried = hunter.coverage.tried(supply)
    met_any = tried.yes + tried.no + tried.undecided + hunter.coverage.probed.done
    if link.source.assumptions and not doubts and not met_any:
        raise InputError(
            f"none of the instances that were tried meets "
            f"{' and '.join(map(quote, link.source.assumptions))}. "
            "Correct the assumptions, loosen them, or raise --max-size or --max-target."
        )
    is_clean = not doubts and tried.yes > 0 and tried.no > 0
    unrefuted = HuntStatus.SURVIVED if is_clean else HuntStatus.UNDECIDED
    notes += hunt_notes.on_coverage(link, hunter.coverage, found)
    if plan.with_notes:
        notes += link.notes_on_hunt(found, plan.time_limit and plan.time_limit / 10)
    notes += on_equal_items(link, found, plan.time_limit and plan.time_limit / 5)
    return Hunt(
        reduction=link.reduction,
        claim=_claim(link, found, tried, plan.time_limit and plan.time_limit / 10),
        status=HuntStatus.REFUTED if found else unrefuted,
        counterexample=found,
        tried=tried,
        notes=(*reading_notes, *doubts, *notes),
    )


def _claim(
    link: Link, found: Counterexample | None, tried: Tried, seconds: float | None
) -> Claimed | None:
    """A hunt says only what it tested."""
    claim = link.claim
    with suppress(effort.Stopped), effort.time_limit(seconds):
        claim = link.examined_claim()
    if claim is None or claim.target is None:
        return claim
    seen = found and found.verification and found.verification.claim
    if seen and seen.fault:
        return claim.refuted(seen.fault)
    is_tested = tried.yes + tried.no + tried.probes > 0
    membership = Membership.TESTED if is_tested and not found else Membership.UNKNOWN
    return replace(claim, membership=membership, fault=None, steps=())
