"""Walk through a reduction on one instance's own numbers."""

from collections.abc import Iterator

from reductions import Problem, Real, Reduction, Schedule
from reductions.numbers.reals import at_most
from reductions.scheduling.job import has_fixed_time
from reductions.sources.selection import Selection
from reductions.support.errors import counted, shorten
from verifier.explaining.study import Study
from verifier.results import Answer, Pattern
from verifier.views import text, verification
from verifier.views.charts import schedules
from verifier.views.reports import parts, statement
from verifier.views.reports.cells import number, whole
from verifier.views.reports.document import Block, Heading, Paragraph, Picture, Table, say
from verifier.views.reports.map_back import map_back

_REASONS = {
    Pattern.RELEASE_TIMES: (
        "The normal times leave less than a unit of load to spare. With less load in front of an "
        "enforcer, the machine waits for its release. With more, it starts late and is stretched."
    ),
    Pattern.FIXED_WINDOWS: (
        "The jobs leave less than a unit of load to spare. With less load in front of an enforcer, "
        "the machine waits for its release. With more, it ends too late for the threshold."
    ),
    Pattern.DUE_DATES: (
        "With more load in front of it, an enforcer ends too late for the threshold. With less, "
        "it starts sooner and so takes longer, by more than the jobs behind it have to spare."
    ),
    Pattern.CONVEX_WELL: (
        "The cost depends only on the load V in front of the enforcer. It is convex in V, and "
        "V = H is the only whole load at which it meets the threshold."
    ),
}


def lesson(study: Study) -> Iterator[Block]:
    result, schedule = study.result, study.schedule
    problem = result.scheduling.problem
    yield Paragraph([_summary(study)], is_verdict=True)
    yield from _instance(study)
    if problem is None or problem.threshold is None:
        return
    if isinstance(result.reduction, Reduction):
        yield Heading(f"The construction: {result.reduction.outline.notation}")
        yield from statement.construction(result.reduction)
    else:
        yield Heading(f"The construction: {problem.outline.notation}")
        yield statement.model(problem.outline)
    machines = f" for {problem.machines:,} machines" * (problem.machines > 1)
    yield say(
        f"Here it makes {counted(len(problem.jobs), 'job')}{machines}, ",
        f"and y = {number(problem.threshold)}.",
    )
    yield statement.job_table(problem)
    yield from _pinning(study, problem, problem.threshold)
    if schedule is not None:
        yield from _outcome(study, problem, schedule, problem.threshold)
        yield from map_back(study, problem, schedule)
        yield from parts.playground(problem, schedule, study.enforcers)
    # A proof that stops before it starts says nothing, and one that fails adds nothing to a fault.
    if study.proof and any(step.holds for step in study.proof.steps) and not result.failure:
        yield from parts.proof_blocks(study.proof)


def _summary(study: Study) -> str:
    result = study.result
    source, scheduling = result.source.answer, result.scheduling.answer
    kind = result.reduction.source.upper()
    evidence = f", by {result.scheduling.evidence}" if result.scheduling.evidence else ""
    answers = f"{kind} is {source.upper()}, and the scheduling problem is {scheduling.upper()}"
    return f"{answers}{evidence}. {verification.verdict(result)}"


def _instance(study: Study) -> Iterator[Block]:
    yield Heading("The instance")
    yield from statement.instance(study.result.source.instance, whole, 330)
    yield from source_answer(study)
    yield from parts.notes(study.result.notes)


def source_answer(study: Study) -> Iterator[Block]:
    source = study.result.source
    if source.groups is not None:
        yield say(f"Yes: {text.groups(source, ' + ', '; ', 330)}.")
    elif source.answer is Answer.NO:
        is_choice = isinstance(source.instance, Selection)
        yield say(f"No, there is no such {'choice' if is_choice else 'split'}.")


def _pinning(study: Study, problem: Problem, threshold: Real) -> Iterator[Block]:
    if not study.shifts:
        return
    proof, symbol = study.proof, problem.measure.symbol
    is_proved = proof is not None and proof.status == "proved"
    yield Heading("Why an enforcer cannot move" if is_proved else "Can an enforcer move?")
    if is_proved and proof is not None and proof.pattern in _REASONS:
        yield say(_REASONS[proof.pattern])
    yield say(
        "Suppose that the items could be cut anywhere. Here one unit of load is moved across an "
        "enforcer, from where a solution would have it."
    )

    def excess(value: Real) -> str:
        sign = value.compare(threshold)
        return "undecided" if sign is None else number(value - threshold) if sign > 0 else "meets y"

    rows = [
        [shorten(job.name, 14), load, number(start), number(takes), excess(value)]
        for job, load, _, start, takes, value in study.shifts
    ]
    yield Table(["enforcer", "load in front", "starts", "takes", f"{symbol} above y"], rows)
    intended = next(shift for shift in study.shifts if shift.is_intended)
    if curve := schedules.processing_curve(problem, intended.job, intended.start):
        yield Picture(
            curve, f"The time that {shorten(intended.job.name)} takes, against its start."
        )
    if study.cost_at and problem.measure.is_sum and not has_fixed_time(intended.job):
        wide, close = schedules.cost_curves(study, study.cost_at, threshold)
        yield Picture(wide, "The cost F(V), against the load V in front of the enforcer.")
        yield Picture(close, "A close-up around V = H.")


def _outcome(
    study: Study, problem: Problem, schedule: Schedule, threshold: Real
) -> Iterator[Block]:
    optimum, has_deadlines = study.result.scheduling.optimum, "deadline" in problem.outline.given
    cost = f"{problem.measure.symbol} is {number(schedule.value)}"
    is_above = schedule.value.compare(threshold) == 1
    if schedule.missed:
        yield Heading("An attempt")
        yield say(f"It misses {counted(len(schedule.missed), 'deadline')}, so it does not count.")
    elif is_above:
        is_best = optimum is not None and at_most(schedule.value, optimum)
        standing = "It is not known to be the best."
        if is_best:
            standing = f"No schedule {'that meets the deadlines ' * has_deadlines}does better."
        elif optimum is not None and optimum.compare(schedule.value) == -1:
            standing = f"The best is {number(optimum)}."
        yield Heading("The best attempt" if is_best else "An attempt")
        miss = number(schedule.value - threshold)
        yield say(f"Its {cost}, which is {miss} above the threshold. {standing}")
    else:
        is_met = at_most(schedule.value, threshold)
        yield Heading("The schedule" if is_met else "An attempt")
        yield say(
            f"Its {cost}{', which meets the threshold' * is_met}.",
            " Every deadline is met." * has_deadlines,
        )
    yield from parts.schedule_blocks(problem, schedule, study.enforcers)
    if schedule.missed or is_above:
        yield from parts.first_break(problem, schedule, study.enforcers)
