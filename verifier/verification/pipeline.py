"""The stages of a verification, in order: in full for `verify`, and two short ways for a hunt."""

from reductions.support.effort import Stages, attempt, unless_undecidable
from verifier.results import Answer
from verifier.verification import answers
from verifier.verification.findings import Findings
from verifier.verification.maps import map_backward, map_forward, map_guesses


def verify_in_full(known: Findings, *, independent: bool, optimum: bool) -> None:
    stage, link = Stages(known.notes.append), known.link
    name, noun = link.target.name, link.target.solution_noun
    with stage(f"Building the {name} problem"):
        answers.build(known)
        known.notes += link.remarks(known.built)
    with stage("Solving the source problem"):
        answers.settle_source(known)
    if known.built is None:
        return
    with stage("Checking the claim"):
        answers.check_claim(known)
    with stage(f"Mapping the solution to a {noun}"):
        map_forward(known)
    with stage(f"Searching for a {noun}"):
        answers.settle_target(known, independent=independent)
    with stage(f"Mapping the {noun} to a solution"):
        map_backward(known)
    for activity, work in link.closing_stages(independent=independent, optimum=optimum):
        with stage(activity):
            work(known)


def _is_outside_claim(known: Findings) -> bool:
    """If that is not settled, the answers may still refute the reduction."""
    with unless_undecidable():
        return not answers.check_claim(known)
    return False


def verify_quickly(known: Findings) -> None:
    """Search only without a witness, or to give a user's backward map another solution."""
    answers.build(known)
    if _is_outside_claim(known):
        return
    answers.settle_source(known)
    map_forward(known)
    has_own_map = known.link.has_own_maps and known.link.has_map("backward")
    if not answers.take_witness(known) or has_own_map:
        answers.settle_by_search(known)
    map_backward(known)


def verify_by_guesses(known: Findings, search_steps: int) -> bool:
    """For an instance of any size, whose guesses are a solution or almost one.

    Only a fault has to be shown in full. Says whether any candidate was looked at.
    """
    answers.build(known)
    if _is_outside_claim(known):
        return True
    source, instance = known.link.source, known.instance
    solutions = (each for each in source.guesses(instance) if source.flaw(instance, each) is None)
    if is_solved := (solution := next(solutions, None)) is not None:
        known.settle_source(solution)
        map_forward(known)
    is_tried = known.witness is not None or map_guesses(known)
    if known.witness is not None:
        if not is_solved:
            answers.settle_source(known)
        answers.take_witness(known)
    elif is_solved or source.is_easy(instance):
        with attempt(search_steps):
            if not is_solved:
                answers.settle_source(known)
            answers.settle_by_search(known)
        # A solution that could not be carried over says nothing, unless the search has ended.
        return known.target.answer is not Answer.UNKNOWN or (is_tried and not is_solved)
    return is_tried
