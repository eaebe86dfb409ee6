"""Prove a reduction for every size."""

import os
from contextlib import suppress
from dataclasses import replace

from reductions import Construction, Reduction
from reductions.support import effort
from verifier.api.linking import linked
from verifier.coq import running
from verifier.coq.export import coq_file, left_unchecked
from verifier.coq.script import NotExportable
from verifier.files.text import FilePath
from verifier.files.writing.whole import check_writable, write_whole
from verifier.links import link_of
from verifier.proofs.argument import out_of_reach, stopped
from verifier.results import CoqStatus, Failure, Proof, Step, StepKind
from verifier.verification.link import Link

_HUNTED, _HUNT_STEPS = 30, 400_000
_DIRECTIONS = {Failure.YES_BECAME_NO: "if", Failure.NO_BECAME_YES: "only-if"}


def prove(
    reduction: Reduction | Construction | FilePath,
    *,
    time_limit: float | None = None,
    coq: FilePath | None = None,
    claim: str | None = None,
    strong: bool = False,
) -> Proof:
    """Check the hypotheses of a lemma on the reduction's formulas, for all m, H and i.

    A reduction that is not proved may still be right, and a limit on time or steps ends in "not
    proved" too. If it is proved and `coq` names a file, the proof is written there for Coq, and Coq
    checks it if it is installed. `claim` and `strong` are as for `review`.
    """
    check_coq_file(coq)
    with effort.time_limit(time_limit):
        link, notes, _ = linked(reduction, claim, time_limit, strong=strong)
        proof = proof_of(link)
        proof = replace(proof, notes=(*notes, *proof.notes))
        return proof if coq is None else exported(proof, coq)


def with_false_direction(proof: Proof) -> Proof:
    """A hypothesis that fails need not belong to the direction that is false, if either is."""
    if proof.pattern is None or proof.shows_equivalence or proof.steps[-1].kind is StepKind.STOPPED:
        return proof
    from verifier.api.hunt import carry_out
    from verifier.hunting.hunter import USUAL_TARGET, Plan
    from verifier.views.words.hunt import false_direction

    plan = Plan(0, _HUNTED, None, USUAL_TARGET, 1, None, None, None, _HUNT_STEPS)
    found = None
    with suppress(effort.Stopped, effort.OutOfSteps):
        found = carry_out(plan, link_of(proof.reduction)).counterexample
    if found is None or found.kind not in _DIRECTIONS:
        return proof
    direction = _DIRECTIONS[found.kind]
    words = false_direction(proof.reduction, direction, found)
    return replace(proof, false_direction=direction, paragraphs=(("False", words),))


def check_coq_file(path: FilePath | None) -> None:
    if path is not None:
        running.check_name(path)
        check_writable(path)


def exported(proof: Proof, path: FilePath) -> Proof:
    status, note = _export(proof, path)
    return replace(proof, coq=status, notes=(*proof.notes, note))


def proof_of(link: Link) -> Proof:
    proof, claim = None, link.claim
    try:
        with effort.announced("Checking the proof"):
            proof = link.proof()
            claim = link.examined_claim()
    except (effort.Stopped, effort.OutOfSteps) as limit:
        proof = proof or _not_proved(link.reduction, stopped(limit))
    if proof is None:
        step = out_of_reach(link.why_unproved, "The reduction is a table of formulas")
        proof = _not_proved(link.reduction, step)
    notes = (*link.remarks(None), *proof.notes)
    return replace(proof, reduction=link.reduction, notes=notes).held_to(claim)


def _export(proof: Proof, path: FilePath) -> tuple[CoqStatus, str]:
    name = os.fspath(path)
    if proof.status != "proved" or isinstance(proof.reduction, Construction):
        return CoqStatus.NO_FILE, f"{name} was not written, as there is no proof."
    try:
        with effort.announced("Writing the proof for Coq"):
            text = coq_file(proof.reduction)
    except (NotExportable, effort.Stopped, effort.OutOfSteps) as error:
        return CoqStatus.NO_FILE, f"{name} was not written: {error}."
    try:
        with effort.announced("Running Coq"):
            is_accepted = running.is_accepted(text)
    except running.Refused as error:
        return CoqStatus.NO_FILE, f"{name} was not written, as Coq refused it: {error}"
    except effort.Stopped as stop:
        write_whole(path, text)
        return (
            CoqStatus.STOPPED,
            f"{name} was written, but Coq did not finish: {stop}. Run coqc on it.",
        )
    write_whole(path, text)
    if is_accepted:
        return (
            CoqStatus.CHECKED,
            " ".join(
                [
                    f"The proof is in {name}. Its module Statement says what is proved.",
                    *left_unchecked(text),
                ]
            ),
        )
    return CoqStatus.NOT_INSTALLED, (
        f"{name} was written, but not checked, as Coq or its Interval library is not installed. "
        f"On Debian or Ubuntu, run '{running.INSTALL}', and then coqc on the file."
    )


def _not_proved(reduction: Reduction | Construction, step: Step) -> Proof:
    return Proof(reduction=reduction, pattern=None, steps=(step,), hardness=None)
