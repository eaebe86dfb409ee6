"""Say whether a reduction is right: proved, refuted or unsettled."""

from dataclasses import replace

from reductions import Construction, Reduction, UndecidedError
from reductions.support import effort
from verifier.api.hunt import USUAL_INSTANCES, carry_out
from verifier.api.linking import NoThreshold, lacks_threshold, with_threshold
from verifier.api.prove import check_coq_file, exported, proof_of
from verifier.files.reductions.loading import load_with_notes
from verifier.files.text import FilePath
from verifier.hunting.hunter import USUAL_TARGET, Plan
from verifier.links import link_of
from verifier.results import Review

_CROSS_CHECKS = 10
_USUAL_STEPS = 4_000_000


def review(
    reduction: Reduction | Construction | FilePath,
    *,
    seed: int = 0,
    instances: int = USUAL_INSTANCES,
    max_size: int | None = None,
    max_target: int = USUAL_TARGET,
    jobs: int | None = None,
    scheduler: str | None = None,
    campaign: FilePath | None = None,
    coq: FilePath | None = None,
    time_limit: float | None = None,
    claim: str | None = None,
    strong: bool = False,
    hints: bool = True,
) -> Review:
    """Try to prove it, and then hunt: briefly if it is proved, and in full if not.

    If a table is still unsettled, z3 tries all numbers with up to 6 items, or up to `max_size`.

    The arguments are those of `prove` and `hunt`. The time limit is for all together, and the
    proof may take half of it. Without one, the hunt stops after about a minute's work.

    `claim`, such as "partition -> 1 || sum wU", takes the place of the reduction's own. With
    `strong`, only a proof of strong hardness will do. A refutation comes with a diagnosis and,
    with `hints`, a search for a small edit that passes.
    """
    subject, notes = load_with_notes(reduction)
    time_left = effort.countdown(time_limit)
    check_coq_file(coq)
    try:
        with effort.time_limit(time_left(1 / 2)):
            settled, more = with_threshold(subject)
    except UndecidedError as error:
        from verifier.api.diagnose import without_threshold

        with effort.time_limit(time_left(1)):
            return without_threshold(subject, str(error), may_search=type(error) is NoThreshold)
    link, notes = link_of(settled).held_to(claim, strong=strong), notes + more
    with effort.time_limit(time_left(1 / 2)):
        proof = proof_of(link)
    is_proved = proof.shows_equivalence and proof.keeps_to_claim
    if coq is not None:
        with effort.time_limit(time_left(9 / 10)):
            proof = exported(proof, coq)
    is_about_numbers = isinstance(subject, Reduction) and subject.source_problem is None
    is_open_table = is_about_numbers and not proof.shows_equivalence
    seconds = time_left(3 / 4 if is_open_table else 1)
    plan = Plan(seed, instances, max_size, max_target, jobs, scheduler, campaign, seconds)
    if is_proved:
        jobs = 1 if jobs is None and scheduler is None else jobs
        plan = replace(plan, instances=min(instances, _CROSS_CHECKS), jobs=jobs)
    if time_limit is None:
        plan = replace(plan, steps=steps_for(plan.instances))
    hunted = carry_out(plan, link)
    if is_proved and hunted.counterexample:
        found = hunted.counterexample.instance
        raise RuntimeError(f"the reduction was proved, but it fails on {found}")
    result = Review(proof=replace(proof, notes=(*notes, *proof.notes)), hunt=hunted)
    with effort.time_limit(time_left(1)):
        if is_open_table and not hunted.counterexample:
            from verifier.links.to_scheduling.all_numbers import for_all_numbers

            result = for_all_numbers(link, result, max_size)
        if result.counterexample is None:
            return result
        from verifier.api.diagnose import diagnosis_of

        found = diagnosis_of(result, link, plan, hints=hints, was_open=lacks_threshold(subject))
        return replace(result, diagnosis=found)


def steps_for(instances: int) -> int:
    """What a hunt may take without a time limit. One that is longer than usual may take more."""
    return _USUAL_STEPS * max(USUAL_INSTANCES, instances) // USUAL_INSTANCES
