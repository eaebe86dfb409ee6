"""Results for a reduction on which no proof, or no hunt, was tried."""

from typing import Any

from verifier.results import Counterexample, Hunt, HuntStatus, Proof, Review, Tried


def without_hunt(reduction: Any, *notes: str, found: Counterexample | None = None) -> Hunt:
    status = HuntStatus.REFUTED if found else HuntStatus.UNDECIDED
    tried = Tried(0, 0, 0, 0, 0, 0)
    return Hunt(reduction=reduction, status=status, counterexample=found, tried=tried, notes=notes)


def without_proof(hunted: Hunt) -> Review:
    proof = Proof(reduction=hunted.reduction, pattern=None, steps=(), hardness=None)
    return Review(proof=proof, hunt=hunted)
