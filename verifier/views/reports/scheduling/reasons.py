"""Why an answer is NO, or a reduction fails: what a report says before anything else."""

import math
from collections.abc import Iterator
from itertools import islice

from reductions import Problem, Real, Schedule, SubsetSum
from reductions.numbers.reals import at_most
from reductions.sources.even_split import EvenSplit
from reductions.support.errors import counted
from verifier.explaining.study import Study
from verifier.remarks import hard_limits
from verifier.results import Answer, Failure, Pattern, StepKind
from verifier.views import steps, text
from verifier.views.charts.models import Cast
from verifier.views.problems import numbers
from verifier.views.reports.cells import number, whole
from verifier.views.reports.document import Block, Heading, say
from verifier.views.reports.scheduling import parts, statement
from verifier.views.reports.scheduling.map_back import uneven_loads

_ROOM = 120
_PINS = {
    Pattern.RELEASE_TIMES: (
        "The normal times leave less than a unit of load to spare. With less load in front of an "
        "enforcer, the machine waits for its release. With more, it starts late and is stretched."
    ),
    Pattern.FIXED_WINDOWS: (
        "The jobs leave less than a unit of load to spare. With less load in front of an enforcer, "
        "the machine waits for its release. With more, it ends too late for the threshold."
    ),
    Pattern.DUE_DATES: (
        "With more load in front of it than a solution has, an enforcer ends too late for the "
        "threshold. With less, it starts sooner and so takes longer, by more than the jobs behind "
        "it have to spare."
    ),
    Pattern.CONVEX_WELL: (
        "The cost depends only on the load V in front of the enforcer. It is convex in V, and "
        "V = H is the only whole load at which it meets the threshold."
    ),
}


def what_pins(study: Study) -> str:
    """Why the enforcers cannot move, if a proof says so."""
    pattern = study.proof.pattern if study.proof and study.is_proved else None
    return _PINS.get(pattern, "") if pattern else ""


def reason(study: Study, problem: Problem, threshold: Real, cast: Cast) -> Iterator[Block]:
    result, limit = study.result, f"the threshold y = {number(threshold)}"
    if limits := hard_limits(problem):
        limit += f" and {limits}"
    if result.failure is Failure.YES_BECAME_NO:
        yield Heading("Why the reduction fails")
        yield say(_items(study), f" So some schedule should meet {limit}, but none does.")
    elif result.failure is Failure.NO_BECAME_YES:
        yield Heading("Why the reduction fails")
        yield say(_items(study), f" So no schedule should meet {limit}, but one does.")
    elif result.source.answer is result.scheduling.answer is Answer.NO:
        yield Heading("Why the answer is NO")
        yield say(_items(study))
        yield say(_only_if(study, limit))
    else:
        return
    if (schedule := study.schedule) is not None:
        subject = "The best schedule" if study.is_best else "The schedule shown below"
        loads = uneven_loads(study, problem, schedule)
        grouping = f" Its groups of items have the loads {loads}." if loads else ""
        yield say(cost(study, subject, problem, schedule, threshold), grouping)
        if result.scheduling.answer is Answer.NO:
            yield from islice(parts.first_break(problem, schedule, cast), 1)


def _only_if(study: Study, limit: str) -> str:
    if study.proof is None or not study.is_proved:
        return f"An exact search shows that no schedule meets {limit} either."
    said = f"A schedule can meet {limit} only by grouping the items into a solution."
    if pins := what_pins(study):
        return f"{said} {pins}"
    (why,) = (step.reason for step in study.proof.steps if step.kind is StepKind.LEMMA)
    return f"{said} To see why, with the jobs of the construction below, {why}" if why else said


def _items(study: Study) -> str:
    source = study.result.source
    instance, count = source.instance, len(source.items)
    items = text.listed(map(whole, source.items), count, ", ", _ROOM)
    given = f"The items are {items}, with {statement.targets(instance, whole)}."
    if source.answer is Answer.YES:
        return f"{given} They have a solution: {numbers.groups(source, ' + ', '; ', _ROOM)}."
    said = f"{given} They have no solution: {instance.findings[1]}."
    is_halving = isinstance(instance, EvenSplit) and instance.fixed_groups == 2
    if (is_halving or isinstance(instance, SubsetSum)) and instance.target < sum(source.items):
        sums = study.subset_sums_near([math.floor(instance.target), math.ceil(instance.target)])
        if len(sums) == 2:
            said += f" The nearest sums that they make are {' and '.join(map(whole, sums))}."
    return said


def cost(study: Study, subject: str, problem: Problem, schedule: Schedule, threshold: Real) -> str:
    """The schedule's cost beside the threshold, and whether any schedule does better."""
    has_deadlines = "deadline" in problem.outline.given
    said = f"{subject} has {problem.measure.symbol} = {number(schedule.value)}"
    limit = f"the threshold y = {number(threshold)}"
    if schedule.missed:
        late, over = steps.past_deadline(steps.runs_of(problem, schedule)), len(schedule.exceeded)
        bounds = "an agent's bound" if over == 1 else f"{over:,} agents' bounds"
        kinds = ((counted(len(late), "deadline"), late), (bounds, over))
        missed = " and ".join(words for words, are_any in kinds if are_any)
        return f"{said}, against {limit}. It misses {missed}, so it does not count."
    if at_most(schedule.value, threshold):
        return f"{said}, which meets {limit}.{' Every deadline is met.' if has_deadlines else ''}"
    if schedule.value.compare(threshold) is None:
        return f"{said}, which is too close to {limit} to compare."
    said += f", which is {number(schedule.value - threshold)} above {limit}."
    if study.is_best:
        limits = hard_limits(problem)
        return f"{said} No schedule{limits and f' that meets {limits}'} does better."
    if study.optimum is not None and study.optimum.compare(schedule.value) == -1:
        return f"{said} It is not the best, which has {number(study.optimum)}."
    if study.result.scheduling.answer is Answer.NO:
        return f"{said} It may not be the best, but even the best misses the threshold."
    return f"{said} It may not be the best."
