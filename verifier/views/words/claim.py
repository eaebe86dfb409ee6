"""A reduction's claim, in the words that every view shares."""

from reductions.sources import SOURCES
from verifier.results import Claimed, Hardness, Membership
from verifier.views.problems.presentation import Facts

_STANDING = {
    Membership.PROVED: "Every instance that is built lies inside it: proved for every size.",
    Membership.TESTED: "Nothing that was built was found outside it. That is tested, not proved.",
    Membership.CHECKED: "This instance lies inside it.",
    Membership.UNKNOWN: "It was not shown that what is built lies inside it.",
    Membership.REFUTED: "The reduction does not keep to it.",
}


def statement(claim: Claimed) -> str:
    source = claim.source.upper() if claim.source in SOURCES else claim.source
    sense = ", in the strong sense" if claim.strong else ""
    return f"{source} reduces to {claim.target}{sense}"


def facts(claim: Claimed | None) -> Facts:
    if claim is None or claim.is_implied:
        return []
    said = []
    if claim.target is not None:
        standing = _STANDING[claim.membership]
        if claim.strong and claim.membership is Membership.TESTED:
            standing += " No test speaks of the strong sense."
        said.append(("Claim", f"{statement(claim)}. {standing}"))
    if claim.narrowest not in (None, claim.target):
        extent = "a few sample instances" if claim.is_sampled else "every instance that is built"
        said.append(("Narrowest", f"{claim.narrowest} holds {extent}."))
    if claim.needed:
        said.append(("Needed", " ".join(sentence for _, sentence in claim.needed)))
    return said


def sentence(fault_text: str) -> str:
    return f"{fault_text[0].upper()}{fault_text[1:]}."


def shortfall(claim: Claimed, hardness: Hardness | None) -> str:
    """Why a proof that the answers correspond does not prove the claim."""
    if claim.fault is not None:
        return f"The reduction is outside its claim: {claim.fault.text}."
    if claim.target is None or claim.membership is Membership.PROVED:
        shown = "only ordinary hardness" if hardness else "no hardness"
        return f"The claim is of strong hardness, and the proof shows {shown}."
    how = "only tested" if claim.membership is Membership.TESTED else "not shown"
    missing = "".join(f" Not shown: {step.claim}." for step in claim.steps if not step.holds)
    return f"That every instance lies inside {claim.target} was {how}.{missing}"
