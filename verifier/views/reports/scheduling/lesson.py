"""Walk through a reduction from items to jobs, on one instance's own numbers."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from reductions import Problem, Real, Reduction, Schedule
from reductions.scheduling.job import has_fixed_time
from reductions.sources.selection import Selection
from reductions.support.errors import counted, shorten
from verifier.explaining.study import Study, study_of
from verifier.links import link_of
from verifier.results import Answer, Counterexample, Failure, Proof, StepKind, Verification
from verifier.views import text
from verifier.views.charts import schedules
from verifier.views.charts.models import Cast
from verifier.views.problems import numbers
from verifier.views.reports.cells import number, whole
from verifier.views.reports.document import (
    Block,
    Heading,
    Picture,
    Tabular,
    Voice,
    facts,
    notes,
    say,
    without_fourth_dot,
)
from verifier.views.reports.prose import Verbatim
from verifier.views.reports.scheduling import parts, reasons, statement
from verifier.views.reports.scheduling.map_back import map_back
from verifier.views.words import claim, verification
from verifier.views.words import proof as proof_view

# A longer size would not fit its bar, which then shows the job's name.
_LARGEST_SHOWN_SIZE = 99_999

VOICE: Voice = say


def on_instance(result: Verification) -> Iterator[Block]:
    source, scheduling = result.source.answer, result.scheduling.answer
    kind = result.reduction.source.upper()
    evidence = f", by {result.scheduling.evidence}" if result.scheduling.evidence else ""
    answers = f"{kind} is {source.upper()}, and the scheduling problem is {scheduling.upper()}"
    yield say(f"{answers}{evidence}. {verification.verdict(result)}", is_verdict=True)
    yield from facts(claim.facts(result.claim))
    yield from _walk(study_of(result))


def on_counterexample(reduction: Any, found: Counterexample) -> Iterator[Block]:
    if (result := found.verification) is None or found.kind is Failure.OUTSIDE_CLAIM:
        yield from (Heading("The instance"), *statement.instance(found.instance))
        yield from construction(reduction)
        return
    if found.best is not None:
        side = replace(result.scheduling, schedule=found.best, optimum=found.best.value)
        result = replace(result, scheduling=side)
    yield from _walk(study_of(result))


def on_reduction(
    reduction: Any, proof: Proof | None, sample: Verification | None, with_steps: bool
) -> Iterator[Block]:
    study = sample and study_of(sample)
    yield from construction(reduction)
    yield from _cost_function(study) if study else ()
    yield from parts.proof_blocks(proof, with_steps=with_steps) if proof else ()
    yield from _example(study) if study else ()


def construction(reduction: Any) -> Iterator[Block]:
    if isinstance(reduction, Reduction):
        yield Heading(f"The construction: {reduction.outline.notation}")
        yield from statement.construction(reduction)


def _walk(study: Study) -> Iterator[Block]:
    result, schedule = study.result, study.schedule
    problem = result.scheduling.problem
    if problem is not None and problem.threshold is not None:
        yield from reasons.reason(study, problem, problem.threshold, _cast(study))
    yield Heading("The instance")
    yield from _instance(study)
    yield from notes(result.notes)
    if problem is None or problem.threshold is None:
        return
    yield from construction(result.reduction)
    if not isinstance(result.reduction, Reduction):
        yield Heading(f"The construction: {problem.outline.notation}")
        yield from statement.model(problem)
    yield from _jobs(problem, problem.threshold)
    yield from _cost_function(study)
    yield from _pinning(study, problem, problem.threshold)
    if schedule is not None:
        yield from _schedule(study, problem, schedule, problem.threshold)
        # A schedule that misses has nothing to map back to items that have a solution.
        if result.failure is not Failure.YES_BECAME_NO:
            yield from map_back(study, problem, schedule)
        yield from parts.playground(problem, schedule, _cast(study))
    # A proof that stops before it starts says nothing, and one that fails adds nothing to a fault.
    if study.proof and any(step.holds for step in study.proof.steps) and not result.failure:
        # A proof that falls short of the claim above must not be called one.
        held = study.proof.held_to(link_of(result.reduction).examined_claim())
        proof = study.proof if held.status == "proved" else held
        yield from (*parts.proof_blocks(proof), say(proof_view.conclusion(proof)))


def _schedule(
    study: Study, problem: Problem, schedule: Schedule, threshold: Real
) -> Iterator[Block]:
    is_miss = schedule.missed or schedule.value.compare(threshold) == 1
    title = "A schedule that misses" if is_miss else "The schedule"
    yield Heading("The best schedule" if study.is_best else title)
    yield from _outcome(study, problem, schedule, threshold)
    if is_miss:
        yield from parts.first_break(problem, schedule, _cast(study))


def scheduling_side(result: Verification) -> Iterator[Block]:
    """The jobs and their schedule, whatever the source."""
    study = study_of(result)
    problem, schedule = result.scheduling.problem, study.schedule
    if problem is not None and problem.threshold is not None:
        yield from _jobs(problem, problem.threshold)
        if schedule is not None:
            yield from _schedule(study, problem, schedule, problem.threshold)
            yield from parts.playground(problem, schedule, _cast(study))


def _example(study: Study) -> Iterator[Block]:
    problem, schedule = study.result.scheduling.problem, study.schedule
    if problem is not None and problem.threshold is not None and schedule is not None:
        yield Heading("An example")
        yield from _instance(study)
        yield from _jobs(problem, problem.threshold)
        yield from _outcome(study, problem, schedule, problem.threshold)


def _cast(study: Study) -> Cast:
    sizes = study.item_sizes
    are_short = max(sizes.values(), default=0) <= _LARGEST_SHOWN_SIZE
    return Cast(study.enforcers, {name: str(x) for name, x in sizes.items()} if are_short else {})


def _instance(study: Study) -> Iterator[Block]:
    source = study.result.source
    yield from statement.instance(source.instance)
    if source.groups is not None:
        yield say(f"Yes: {numbers.groups(source, ' + ', '; ', 330)}.")
    elif source.answer is Answer.NO:
        is_choice = isinstance(source.instance, Selection)
        yield say(f"No, there is no such {'choice' if is_choice else 'split'}.")


def _jobs(problem: Problem, threshold: Real) -> Iterator[Block]:
    machines = f" for {problem.machines:,} machines" if problem.machines > 1 else ""
    yield say(
        f"Here the reduction makes {counted(len(problem.jobs), 'job')}{machines}, ",
        f"and the threshold is y = {number(threshold)}.",
    )
    yield from statement.amounts(problem)
    yield statement.job_table(problem)


def _cost_function(study: Study) -> Iterator[Block]:
    """F(V), its derivatives and its plot, if the load before one enforcer settles the cost."""
    problem, source = study.result.scheduling.problem, study.result.source
    if problem is None or problem.threshold is None or study.cost_at is None:
        return
    if not problem.measure.is_sum or has_fixed_time(study.shifts[0].job):
        return
    yield Heading("The cost F(V), by the load V in front of the enforcer")
    steps = study.proof.steps if study.proof else ()
    yield from (say(f"{step.claim}.") for step in steps if step.kind is StepKind.COST)
    items = text.listed(map(whole, source.items), len(source.items), ", ", 60)
    wide, close = schedules.cost_curves(study, study.cost_at, problem.threshold)
    caption = (
        f"F(V) for the items {items}. Here H = {whole(source.target)}, the threshold is "
        f"y = {number(problem.threshold)}, and F(H) = {number(study.cost_at(source.target))}."
    )
    yield Picture(wide, without_fourth_dot(caption))
    yield from (say(f"{step.claim}.") for step in steps if step.kind is StepKind.WELL)
    below, at, above = (study.cost_at(source.target + step) for step in (-1, 0, 1))
    margins = f"F(H - 1) - F(H) = {number(below - at)} and F(H + 1) - F(H) = {number(above - at)}"
    yield Picture(close, without_fourth_dot(f"A close-up around V = H. Here {margins}."))


def _pinning(study: Study, problem: Problem, threshold: Real) -> Iterator[Block]:
    if not study.shifts:
        return
    yield Heading("Why an enforcer cannot move" if study.is_proved else "Can an enforcer move?")
    # The report on a NO began with this.
    if study.result.scheduling.answer is not Answer.NO and (why := reasons.what_pins(study)):
        yield say(why)
    yield say(
        "Suppose that the items could be cut anywhere. Here one unit of load is moved across an "
        "enforcer, from where a solution would have it."
    )

    def excess(value: Real) -> str:
        sign = value.compare(threshold)
        return "undecided" if sign is None else number(value - threshold) if sign > 0 else "meets y"

    rows = [
        [Verbatim(shorten(job.name, 14)), load, number(start), number(takes), excess(value)]
        for job, load, _, start, takes, value in study.shifts
    ]
    head = ["enforcer", "load in front", "starts", "takes", f"{problem.measure.symbol} above y"]
    yield Tabular(head, rows, key_columns=2)
    intended = next(shift for shift in study.shifts if shift.is_intended)
    if curve := schedules.processing_curve(problem, intended.job, intended.start):
        name = shorten(intended.job.name)
        yield Picture(curve, Verbatim(f"The time that job {name} takes, against its start."))


def _outcome(
    study: Study, problem: Problem, schedule: Schedule, threshold: Real
) -> Iterator[Block]:
    yield say(reasons.cost(study, "This schedule", problem, schedule, threshold))
    yield from parts.schedule_blocks(problem, schedule, _cast(study))
