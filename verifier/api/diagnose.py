"""What a review adds to a refutation, and what it says of a threshold that stays open."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import chain
from typing import Any

from reductions import Reduction
from reductions.numbers.reals import formula
from reductions.reduction import without_claim
from reductions.support.effort import Stopped
from verifier.api.hunt import carry_out
from verifier.api.prove import proof_of
from verifier.api.unexamined import without_hunt, without_proof
from verifier.diagnosis.edits import Edit, assumptions, line, nearby
from verifier.diagnosis.hints import find_hint
from verifier.diagnosis.reasons import diagnosed
from verifier.diagnosis.threshold import Derivation
from verifier.hunting.hunter import Plan
from verifier.hunting.trial import confirmed, try_building
from verifier.links import link_of
from verifier.results import Diagnosis, Failure, Review
from verifier.verification.link import Link

# The hunt that an edit has to survive.
_INSTANCES, _STEPS = 15, 600_000
_OF_ANSWERS = (Failure.YES_BECAME_NO, Failure.NO_BECAME_YES)


def diagnosis_of(
    result: Review, link: Link, plan: Plan, *, hints: bool, was_open: bool
) -> Diagnosis:
    found, subject = result.counterexample, result.reduction
    assert found is not None
    diagnosis = diagnosed(subject, found)
    brief = replace(plan, instances=_INSTANCES, jobs=1, scheduler=None, campaign=None)
    brief = replace(brief, time_limit=None, steps=_STEPS, with_notes=False)

    def link_for(edited: Any) -> Link:
        # An altered built-in has dropped its claim. No edit changes the two problems.
        if isinstance(subject, Reduction):
            edited = replace(edited, target=subject.target, strong=subject.strong)
        return replace(link_of(edited), other_claim=link.other_claim)

    def reviewed(other: Link) -> Review:
        hunted = carry_out(brief, other)
        if hunted.counterexample:
            return without_proof(hunted)
        return Review(proof=proof_of(other), hunt=hunted)

    with suppress(Stopped):
        if was_open and found.kind in _OF_ANSWERS and isinstance(subject, Reduction):
            pair = Derivation(subject).inseparable(by_names=True)
            diagnosis = replace(diagnosis, inseparable=pair)
        if hints and not (link.other_claim and link.other_claim.fault):
            edits = chain(nearby(subject), _derived(subject, was_open), assumptions(subject))
            diagnosis = replace(
                diagnosis, hint=find_hint(edits, found.instance, link_for, reviewed)
            )
    return diagnosis


def _derived(subject: Any, was_open: bool) -> Iterator[Edit]:
    if isinstance(subject, Reduction) and not was_open and (text := Derivation(subject).formula()):
        words = f'write {line("threshold", text)} in place of "{subject.threshold}"'
        yield Edit(words, replace(subject, threshold=text))


def without_threshold(subject: Any, reason: str, *, may_search: bool) -> Review:
    """It is refuted if it builds no valid problem, or if no threshold could do."""
    found = pair = None
    if may_search and isinstance(subject, Reduction):
        with suppress(Stopped):
            bare = without_claim(subject)
            link = link_of(replace(bare, threshold="0"))
            small = link.source.supply().small[:1]
            if small and try_building(link, small[0]).failure:
                found = confirmed(link, small[0], is_smallest=False)
            elif pair := Derivation(subject).inseparable(by_names=False):
                link = link_of(replace(bare, threshold=formula(pair.yes_cost) or "0"))
                found = confirmed(link, pair.no, is_smallest=False)
    note = f"{reason[0].upper()}{reason[1:]}."
    if found and pair:
        note = "The counterexample has the least threshold that the YES instance would allow."
    hunted = without_hunt(subject, *(() if found and not pair else [note]), found=found)
    diagnosis = Diagnosis("backward" if pair else None, "", inseparable=pair) if found else None
    return replace(without_proof(hunted), diagnosis=diagnosis)
