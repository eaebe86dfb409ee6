"""Confirm each NO with the checker's rules, as a fault in a solver could spoil both sides alike.

A confirmation that would be long is left out. A contradiction is an internal error.
"""

from dataclasses import replace

from reductions import Problem
from reductions.scheduling.features import LAWS, SHOPS
from reductions.support.effort import attempt
from verifier.results import Answer, SchedulingSide
from verifier.solvers.scheduling.fillers import has_papers_shape
from verifier.verification.findings import Findings

# For finding the evidence of each side. Checking it takes less.
_STEPS = 60_000
# A table over single steps gives up early where it has no chance, so it may have more.
_WIDER_STEPS = 150_000
# Clauses, which a shop gets after that table.
_CLAUSE_STEPS = 600_000
_MOST_JOBS = 2_000
_ENUMERATED_JOBS, _ENUMERATION_STEPS = 8, 120_000


def confirm(known: Findings, *, independent: bool) -> None:
    problem: Problem = known.built

    def learn(**facts: bool) -> None:
        known.facts["confirmed"] = replace(known.result.confirmed, **facts)

    answers = {"source": known.source.answer, "scheduling": known.target.answer}
    # A general problem has a second witness of its own.
    items = getattr(known.instance, "items", ())
    if not isinstance(items, tuple):
        items, answers["source"] = (), Answer.UNKNOWN
    sides = [side for side, answer in answers.items() if answer is Answer.NO]
    # If the time runs out, the result says that these were not done.
    learn(**dict.fromkeys(sides, False))
    if sides and max(len(problem.jobs), len(items)) <= _MOST_JOBS:
        from verifier.certificates import claims, document

        arithmetic = claims.arithmetic_for(known.result)
        for side in sides:
            with attempt(_budget(problem) if side == "scheduling" else _STEPS):
                document.confirm_no(known.result, side, arithmetic)
                learn(**{side: True})
    if independent and answers["scheduling"] is not Answer.UNKNOWN:
        learn(enumeration=False)
        if has_papers_shape(problem) and len(problem.jobs) <= _ENUMERATED_JOBS:
            with attempt(_ENUMERATION_STEPS):
                learn(enumeration=_enumeration_concurs(known.result.scheduling))


def _budget(problem: Problem) -> int:
    if has_papers_shape(problem):
        return _STEPS
    is_for_clauses = "several steps" in problem.features or not problem.features <= SHOPS
    return (
        _CLAUSE_STEPS
        if is_for_clauses and problem.features.isdisjoint((*LAWS, "formulas"))
        else _WIDER_STEPS
    )


def _enumeration_concurs(side: SchedulingSide) -> bool:
    from verifier.certificates.claims import digits_for
    from verifier.certificates.same_claim import require_known_problem
    from verifier.links.to_scheduling.second_opinion import compare_optimum

    problem, answer = side.problem, side.answer
    assert problem is not None
    # It reads a job's a, b, r, d and w, and would pass over anything new.
    require_known_problem(problem)
    sign = compare_optimum(
        problem, digits_for(problem), side.schedule.names if side.schedule else ()
    )
    if sign == (1 if answer is Answer.YES else -1):
        raise RuntimeError(
            f"the solver answered {answer.upper()}, but the plain enumeration clearly does not"
        )
    # An optimum that looks equal to the threshold suits a YES, and says nothing for a NO.
    return sign is not None and (answer is Answer.YES or sign == 1)
