"""Notes on where a scheduling problem may not be what the user meant."""

from reductions import Construction, Problem, Reduction, Schedule
from reductions.numbers.formulas.parse import words_of
from reductions.reduction import all_formulas
from reductions.scheduling.job import KEYS, PARAMETER_WORDS, Varying, step_count
from reductions.scheduling.zero_steps import affected, takes_no_time
from reductions.support.effort import attempt, paced
from reductions.support.errors import quote

_ANALYSIS_STEPS = 20_000


def hard_limits(subject: Reduction | Problem) -> str:
    """What a schedule has to meet whatever it costs. Empty if there is nothing."""
    limits = ["the deadlines"] if "deadline" in subject.outline.given else []
    if agents := len(subject.agents):
        limits.append("the agent's bound" if agents == 1 else "the agents' bounds")
    return " and ".join(limits)


def missed_limit(schedule: Schedule) -> str:
    """One thing that a schedule misses, if it is known not to be a solution."""
    if schedule.exceeded:
        return "an agent's bound"
    return "a deadline" if schedule.missed else "the threshold"


def unused_parameters(subject: Reduction | Problem) -> list[str]:
    """A note for each parameter that was given, but has no bearing on any answer."""
    outline, notes = subject.outline, []
    objective, unread = outline.objective, set(outline.given) - {*outline.objective.measure.reads}
    unread -= {key for x in dict(subject.agents).values() for key in x.objective.measure.reads}
    if "d" in unread:
        notes.append(
            f"The due dates d play no part in {objective}: a job may end after its d. If it may "
            "not, write deadline instead."
        )
    if "w" in unread:
        notes.append(f"The weights w play no part in {objective}.")
    if "cost" in unread:
        notes.append(f'The costs play no part in {objective}. They do in "sum" and "max".')
    if "kind" in outline.given and "last" not in outline.given:
        notes.append("The kinds play no part, as no time depends on last.")
    if subject.resources and "uses" not in outline.given:
        notes.append("The resources play no part, as no job uses one.")
    owners = {job.agent for job in subject.jobs} if subject.agents else set()
    notes += (f"Agent {quote(x)} has no job." for x in dict(subject.agents) if x not in owners)
    if outline.base.strip() != "2" and "b" not in outline.given:
        notes.append("The base plays no part, as no job has a rate b.")
    if outline.is_open and outline.shop == "P":
        notes.append("open plays no part, as no job has more than one step.")
    if isinstance(subject, Reduction):
        used = set().union(*(words_of(formula.text) for formula in all_formulas(subject)))
        for name, text in reversed(subject.premises.named):
            used |= words_of(text) if name in used else set()
            if name not in used:
                is_key = name in (*KEYS, *PARAMETER_WORDS, "count")
                remedy = " If it is a key of a job, move it above [let]." if is_key else ""
                notes.append(f"The named formula {name} plays no part.{remedy}")
    return notes


def waiting_helps(problem: Problem) -> list[str]:
    if problem.waiting:
        return []
    ending = "No job waits here. If jobs may wait, as waiting = true allows, the result can differ."
    if "cost" in problem.features and problem.has_falling_cost:
        return [f"Waiting may help, as some cost may fall. {ending}"]
    plain = (job for job in problem.jobs if job.a is not None)
    points = ((job, problem.timing(job).turning_point()) for job in paced(plain))
    steep = [(job, point) for job, point in points if point is not None]
    if steep:
        job, point = steep[0]
        others = f", and so would {len(steep) - 1:,} more" if len(steep) > 1 else ""
        return [
            f"Waiting would help job {quote(job.name)}, which ends soonest if it starts near "
            f"{float(point):.3g}{others}. {ending}"
        ]
    with attempt(_ANALYSIS_STEPS):
        count = step_count(problem.jobs)
        for job in problem.jobs:
            for number, (_, time) in enumerate(job.route or job.steps[:1], 1):
                is_formula = isinstance(time, Varying) and "t" in words_of(time.text)
                if is_formula and not problem.timing(job, number).facts(count, None).keeps_order:
                    return [
                        f"Waiting may help job {quote(job.name)}, as its time may fall. {ending}"
                    ]
    return []


def zero_steps(problem: Problem, origin: Reduction | Construction | None) -> list[str]:
    if not (jobs := affected(problem.jobs)):
        return []
    if any(map(takes_no_time, jobs)) or isinstance(origin, Construction):
        remedy = "leave such steps out"
    else:
        remedy = "add skip_zero_steps = true" if origin else "give --skip-zero-steps"
    others = f", as {'does' if len(jobs) == 2 else 'do'} {len(jobs) - 1:,} more" if jobs[1:] else ""
    return [
        f"Job {quote(jobs[0].name)} has a step of length 0{others}. Here such a step has to wait "
        "until its machine is free. Some authors skip it, so that it passes a busy machine, and "
        f"the answer can then differ. For their convention, {remedy}."
    ]


def on_problem(problem: Problem, origin: Reduction | Construction | None = None) -> list[str]:
    stated = origin if isinstance(origin, Reduction) else problem
    return unused_parameters(stated) + waiting_helps(problem) + zero_steps(problem, origin)
