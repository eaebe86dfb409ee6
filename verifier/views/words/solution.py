"""A solution for the terminal."""

from collections.abc import Callable
from functools import partial

from reductions import Real
from reductions.support.errors import counted
from verifier.files.json_values import Json
from verifier.remarks import hard_limits
from verifier.results import Answer, Solution, SolveStatus
from verifier.views import steps, text
from verifier.views.problems.scheduling import schedule_facts

_MOST_ROWS = 30


def render(result: Solution, digits: int) -> str:
    problem, schedule, number = result.problem, result.schedule, partial(text.number, digits=digits)
    facts = [(problem.measure.symbol, f"{standing(result, number)} ({result.method})")]
    if result.status is not SolveStatus.OPTIMAL and result.lower_bound is not None:
        facts.append(("Lower bound", number(result.lower_bound)))
    if problem.threshold is not None:
        facts.append(("Threshold", f"{number(problem.threshold)}: {outcome(result, number)}"))
    table = []
    if schedule is not None:
        facts += schedule_facts(problem, schedule, digits, ", ")
        if result.method == "sequence" or len(schedule.names) <= _MOST_ROWS:
            runs = steps.in_reading_order(problem, steps.runs_of(problem, schedule))
            table = text.table(steps.job_by_job(problem, runs, number))
    return text.paragraphs(
        [f"{counted(len(problem.jobs), 'job')}   {problem.outline.notation}"],
        text.labelled([*facts, ("Model", problem.outline.model)]),
        table,
        text.notes(result.notes),
    )


def outcome(result: Solution, number: Callable[[Real], str]) -> str:
    """That one sequence misses the threshold says nothing of the others."""
    if result.answer is Answer.YES:
        return "YES, it is met"
    above, is_refuted = result.misses_threshold_by, result.answer is Answer.NO
    if above is None or result.method in ("exact", "enumerate"):
        return "NO, no schedule meets it" if is_refuted else "unknown whether it can be met"
    others = "The lower bound shows that every other does too"
    if not is_refuted:
        others = "Another may meet it"
    return f"this sequence misses it by {number(above)}. {others}."


def unread(method: str, note: str) -> Json:
    """The JSON fields, where a limit came before the problem was read."""
    empty = ("sequence", "value", "threshold", "answer", "misses_threshold_by", "schedule")
    return {
        "method": method,
        "status": SolveStatus.UNKNOWN,
        "optimum": dict.fromkeys(("exact", "lower", "upper")),
        "model": "not read",
        "notes": [note],
        **dict.fromkeys(empty),
    }


def standing(result: Solution, number: Callable[[Real], str]) -> str:
    if result.schedule is not None:
        shown = "optimal" if result.status is SolveStatus.OPTIMAL else "not shown to be optimal"
        return f"{number(result.schedule.value)}, {shown}"
    if result.status is SolveStatus.INFEASIBLE:
        return f"infeasible: no schedule meets {hard_limits(result.problem)}"
    return "unknown: no schedule was found before a limit"
