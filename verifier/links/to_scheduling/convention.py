"""What the scheduling answer would be if steps of length 0 needed no machine."""

from dataclasses import replace

from reductions import InputError, Problem
from reductions.scheduling.features import SHOPS
from reductions.scheduling.zero_steps import affected, takes_no_time, without_zero_steps
from reductions.support.effort import attempt
from verifier.results import Answer, Verdict
from verifier.solvers import search
from verifier.verification.findings import Findings

_STEPS = 100_000


def answer_if_skipped(problem: Problem) -> Answer:
    if not problem.features <= SHOPS and any(map(takes_no_time, problem.jobs)):
        # Such a job may tie others together, or have a cost of its own.
        return Answer.UNKNOWN
    with attempt(_STEPS):
        try:
            return Answer.YES if _is_met_if_skipped(problem) else Answer.NO
        except InputError:
            # A time may have no value at a start that only the other convention allows.
            pass
    return Answer.UNKNOWN


def _is_met_if_skipped(problem: Problem) -> bool:
    measure, threshold = problem.measure, problem.threshold
    assert threshold is not None
    # Such a job ends at its release time, whatever the others do.
    for job in filter(takes_no_time, problem.jobs):
        term = measure.term(job, job.r)
        if job.deadline is not None and job.r > job.deadline:
            return False
        if measure.is_sum:
            threshold -= term
        elif term > threshold:
            return False
    jobs = without_zero_steps([job for job in problem.jobs if not takes_no_time(job)])
    if not jobs:
        return not measure.is_sum or threshold >= 0
    return search.meet_threshold(replace(problem, jobs=jobs, threshold=threshold)) is not None


def compare_conventions(known: Findings) -> None:
    problem: Problem = known.built
    if known.result.verdict is not Verdict.UNDECIDED and affected(problem.jobs):
        other = answer_if_skipped(problem)
        if other is Answer.UNKNOWN:
            finding = "it was not settled whether the verdict would change"
        elif other is known.target.answer:
            finding = "the verdict would be the same"
        else:
            finding = f"the scheduling answer would be {other.upper()}, so the verdict would change"
        known.notes.append(f"If steps of length 0 were skipped, {finding}.")
