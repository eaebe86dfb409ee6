"""A proof for the terminal."""

from verifier.results import LEMMA, Hardness, Proof, Step
from verifier.views import text


def conclusion(proof: Proof) -> str:
    if proof.status != "proved":
        return (
            f"Not proved: step {len(proof.steps)} could not be shown. That does not make the "
            "reduction wrong. Use hunt to look for a counterexample."
        )
    if proof.hardness is None:
        return (
            "Proved for every size. With these parameters it shows hardness only where real "
            "numbers count as input; it does not give a reduction between finite inputs."
        )
    strength = "strongly NP-hard" if proof.hardness is Hardness.STRONG else "NP-hard"
    return f"Proved for every size. The scheduling problem is {strength}."


def how(step: Step) -> str:
    if not step.holds:
        return f"FAILS: {step.method}"
    return step.method if step.method == LEMMA else f"checked: {step.method}"


def step_lines(proof: Proof) -> list[str]:
    lines = []
    for number, step in enumerate(proof.steps, 1):
        lines += [
            text.wrapped(f"{step.claim}.", f"{number:2}. "),
            text.wrapped(f"[{how(step)}]", "    "),
        ]
    return lines


def render(proof: Proof) -> str:
    head = [text.title(proof.reduction), *([f"Pattern: {proof.pattern}"] if proof.pattern else [])]
    return text.paragraphs(head, step_lines(proof), [text.wrapped(conclusion(proof))])
