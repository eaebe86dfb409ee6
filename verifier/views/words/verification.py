"""A verification for the terminal."""

from dataclasses import replace

from verifier.results import (
    AnySide,
    Confirmed,
    Failure,
    StepKind,
    Verdict,
    Verification,
)
from verifier.views import text
from verifier.views.problems import both_shown
from verifier.views.problems.presentation import Facts, Presentation
from verifier.views.words import claim, heading

_REFUTES = " This instance refutes the reduction."


def render(result: Verification, digits: int) -> str:
    reduction, (source, target) = result.reduction, both_shown(result.reduction)
    sides: list[tuple[Presentation, AnySide]] = [(source, result.source), (target, result.target)]
    left = max(14, *(len(shown.heading) + 2 for shown, _ in sides))
    width = 3 + max(len(side.answer) for _, side in sides)
    answers, details = [], []
    for shown, side in sides:
        summary = "the problem was not built"
        if side.instance is not None:
            summary = shown.summary(side, digits)
            details += shown.details(side, digits)
        answers.append(
            text.wrapped(summary, f"{shown.heading:{left}}{side.answer.upper():{width}}")
        )
    for number, link in enumerate(result.links, 1):
        change = f"{link.source.answer.upper()} -> {link.target.answer.upper()}"
        details.append((f"Link {number}", f"{link.reduction.name}: {change}. {verdict(link)}"))
    details += _maps(result) + _confirmations(result.confirmed, target.problem.name)
    details += claim.facts(result.claim)
    if model := heading.model(reduction, result.target.instance):
        details.append(("Model", model))
    # Of the proof's steps, a screen has room for Theorem 5's claims about its cost F.
    steps = [
        text.wrapped(step.claim, "Checked       " if step.holds else "Not shown     ")
        for step in result.steps
        if step.kind in (StepKind.COST, StepKind.WELL)
    ]
    return text.paragraphs(
        [heading.title(reduction)],
        answers,
        text.labelled(details),
        steps,
        text.notes(result.notes),
        [text.wrapped(verdict(result))],
    )


def _maps(result: Verification) -> Facts:
    maps = [
        f"{name} {'works' if worked else 'does not work'}"
        for name, worked in (("forward", result.forward), ("backward", result.backward))
        if worked is not None
    ]
    return [("Witness maps", ", ".join(maps))] if maps else []


def _confirmations(confirmed: Confirmed, target: str) -> Facts:
    lines = []
    sides = {"the source's NO": confirmed.source, f"the {target} NO": confirmed.scheduling}
    for is_done in (True, False):
        names = [name for name, outcome in sides.items() if outcome is is_done]
        subject = "both NOs" if len(names) == 2 else "".join(names)
        parts = [f"{subject}, by the checker's rules"] if subject else []
        if confirmed.enumeration is is_done:
            parts.append(f"the {target} answer, by enumeration")
        if line := "; ".join(parts):
            lines.append(
                ("Confirmed", line) if is_done else ("Not confirmed", f"{line} (out of reach)")
            )
    return lines


def verdict(result: Verification) -> str:
    if result.claim and result.claim.fault:
        answers = verdict(replace(result, claim=None)).removesuffix(_REFUTES)
        return f"{answers} The reduction is outside its claim: {result.claim.fault.text}.{_REFUTES}"
    for number, link in enumerate(result.links, 1):
        if link.failure:
            return f"Link {number} fails. {verdict(link)}"
    if result.failure in (Failure.FORWARD_MAP, Failure.BACKWARD_MAP):
        direction = "forward" if result.forward is False else "backward"
        return f"The {direction} map fails. This instance refutes the reduction with its maps."
    if result.verdict is Verdict.AGREE:
        return "The answers agree."
    if result.verdict is Verdict.UNDECIDED:
        return "Undecided: not both answers are known."
    change = f"{result.source.answer.upper()} became {result.target.answer.upper()}"
    return f"The answers disagree: {change}.{_REFUTES}"
