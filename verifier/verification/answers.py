"""Build the target's instance, and settle the answer of each side."""

from dataclasses import replace

from reductions.support.effort import attempt, spend
from reductions.support.errors import located, quote
from verifier.results import Answer, Evidence, Membership, Verdict
from verifier.verification.findings import Findings
from verifier.verification.maps import map_guesses

# Where a witness or a proof could serve, search is tried only up to this size and this many steps.
_SEARCHED_SIZE = 50
_SEARCH_STEPS = 100_000


def build(known: Findings) -> None:
    link = known.link
    if not known.is_admitted:
        link.source.require(known.instance)
    with located(f"the reduction {quote(link.reduction.name)}"):
        known.target, _ = link.target.read(link.build(known.instance), strict=True)


def check_claim(known: Findings) -> bool:
    """False if what was built lies outside it."""
    if (claim := known.link.claim) is None or claim.target is None:
        return True
    fault = known.link.outside(known.built)
    checked = replace(claim, membership=Membership.CHECKED)
    known.facts["claim"] = checked if fault is None else claim.refuted(fault)
    return fault is None


def settle_source(known: Findings) -> None:
    if known.source.answer is Answer.UNKNOWN:
        spend(0)
        known.settle_source(known.link.source.decide(known.instance))


def settle_target(known: Findings, *, independent: bool) -> None:
    """Search, unless that is long and a witness or a proof can serve."""
    target = known.link.target
    if not independent and (take_witness(known) or known.source.answer is Answer.NO):
        with attempt(_SEARCH_STEPS if target.size(known.built) <= _SEARCHED_SIZE else 0):
            spend()
            settle_by_search(known)
            return
        if known.witness is not None:
            return
        if take_proof(known):
            known.settle_target(None, Evidence.PROOF)
            known.notes.append(
                f"The {target.name} problem was not solved. Its NO follows from the source's NO by "
                "the proof for every size, which Coq did not check in this run. --independent "
                "searches instead."
            )
            return
        map_guesses(known)
        if take_witness(known):
            return
    settle_by_search(known)


def take_witness(known: Findings) -> bool:
    if known.witness is not None:
        known.settle_target(known.witness, Evidence.WITNESS)
        if known.source.answer is Answer.NO:
            known.facts["offending_schedule"] = known.witness
    return known.witness is not None


def take_proof(known: Findings) -> bool:
    proof = known.link.proof(in_words=False)
    if proof is None or not proof.shows_equivalence:
        return False
    known.facts["steps"] = proof.steps
    return True


def settle_by_search(known: Findings) -> None:
    target = known.link.target
    found = target.decide(known.built)
    if found is None and known.witness is not None:
        raise RuntimeError(f"the search missed a {target.solution_noun} that the forward map found")
    known.settle_target(found, Evidence.SEARCH)
    if known.result.verdict is Verdict.DISAGREE:
        known.facts["offending_schedule"] = known.rejected_witness if found is None else found
