"""Carry a solution from one side to the other. The problem there says whether it is one."""

from collections.abc import Iterator
from contextlib import contextmanager

from reductions.support.effort import unless_undecidable
from verifier.results import Answer
from verifier.verification.findings import Findings
from verifier.verification.link import MapFails


def map_forward(known: Findings) -> None:
    link, solution = known.link, known.source.solution
    if solution is None or not link.has_map("forward"):
        return
    with _users_map(known, "forward"):
        why = f"does not fit these {link.target.parts_noun}"
        for candidate in link.forward(known.instance, known.built, solution):
            if (flaw := link.target.flaw(known.built, candidate)) is None:
                known.witness = candidate
                break
            if known.rejected_witness is None:
                known.rejected_witness, why = candidate, flaw
        else:
            if link.has_own_maps:
                raise MapFails(f"It {why}.", known.rejected_witness)
            known.notes.append(f"The inferred forward map {why}, so the exact search decides.")
    known.facts["forward"] = known.witness is not None


def map_guesses(known: Findings) -> bool:
    """A guess that solves the target needs no search. Says whether there was any to try."""
    was_tried = False
    for candidate in known.link.guesses(known.instance, known.built):
        was_tried = True
        with unless_undecidable():
            if candidate is not None and known.link.target.flaw(known.built, candidate) is None:
                known.witness = candidate
                break
    return was_tried


def map_backward(known: Findings) -> None:
    link, solution, answer = known.link, known.target.solution, known.source.answer
    has_failed = link.has_own_maps and known.facts.get("forward") is False
    if solution is None or not link.has_map("backward") or has_failed:
        return
    found, noun = None, link.target.solution_noun
    with _users_map(known, "backward"):
        candidate = link.backward(known.instance, known.built, solution)
        why = "gives nothing" if candidate is None else link.source.flaw(known.instance, candidate)
        if why is None:
            found = candidate
        elif link.has_own_maps:
            raise MapFails(f"It {why}.", solution)
        elif answer is not Answer.NO:
            known.notes.append(
                f"The inferred backward map does not fit this {noun}. That refutes nothing."
            )
    known.facts["backward"] = found is not None
    if found is not None and answer is Answer.NO:
        raise RuntimeError("the source solver missed a solution that the backward map found")
    if found is not None and answer is Answer.UNKNOWN:
        known.settle_source(found)
        known.notes.append(f"The solution of the source problem was read off the {noun}.")


@contextmanager
def _users_map(known: Findings, direction: str) -> Iterator[None]:
    try:
        yield
    except MapFails as fault:
        known.notes.append(f"The {direction} map fails. {fault}")
        known.map_fault, known.facts["offending_schedule"] = str(fault), fault.offending
