"""The document for each kind of result. A lesson adds what depends on the kind of reduction."""

from collections.abc import Iterable
from typing import Any, Protocol

from verifier.explaining.attempts import least_overdue
from verifier.remarks import hard_limits
from verifier.results import (
    Answer,
    Counterexample,
    Hunt,
    Proof,
    Review,
    Solution,
    SolveStatus,
    Tables,
    Verification,
)
from verifier.views.charts.models import Cast
from verifier.views.reports.cells import number
from verifier.views.reports.document import (
    Block,
    Document,
    Heading,
    Paragraph,
    Picture,
    Tabular,
    Voice,
    facts,
    notes,
    plain,
    say,
)
from verifier.views.reports.prose import Verbatim
from verifier.views.reports.scheduling import lesson as on_items
from verifier.views.reports.scheduling import parts, statement
from verifier.views.words import claim, diagnosis, heading
from verifier.views.words import hunt as hunt_view
from verifier.views.words import proof as proof_view
from verifier.views.words import review as review_view
from verifier.views.words import tables as tables_view


class _Lesson(Protocol):
    """The modules `scheduling.lesson` and `general.lesson` have these."""

    VOICE: Voice

    def on_instance(self, result: Verification) -> Iterable[Block]: ...

    def on_counterexample(self, reduction: Any, found: Counterexample) -> Iterable[Block]: ...

    def on_reduction(
        self, reduction: Any, proof: Proof | None, sample: Verification | None, with_steps: bool
    ) -> Iterable[Block]: ...


def is_general(reduction: Any) -> bool:
    """Whether it, or this chain, starts from a problem that is given by its rules."""
    return getattr(reduction, "source_problem", None) is not None


def _lesson_on(reduction: Any) -> _Lesson:
    if not is_general(reduction):
        return on_items
    from verifier.views.reports.general import lesson

    return lesson


def of_verification(result: Verification) -> Document:
    blocks = _lesson_on(result.reduction).on_instance(result)
    return Document(Verbatim(result.reduction.name), list(blocks))


def of_proof(proof: Proof, sample: Verification | None, *, with_steps: bool) -> Document:
    lesson = _lesson_on(proof.reduction)
    blocks = [
        lesson.VOICE(proof_view.conclusion(proof), is_verdict=True),
        *notes(proof.notes, lesson.VOICE),
        *facts(claim.facts(proof.claim), lesson.VOICE),
        *lesson.on_reduction(proof.reduction, proof, sample, with_steps),
    ]
    return Document(Verbatim(proof.reduction.name), blocks)


def of_judgement(
    result: Hunt | Review, sample: Verification | None, *, with_steps: bool
) -> Document:
    reduction, found = result.reduction, result.counterexample
    lesson, title, proof = _lesson_on(reduction), reduction.name, None
    if isinstance(result, Review):
        title, verdict = f"Review of {title}", review_view.verdict(result)
        why, checked = diagnosis.facts(result), review_view.what_was_checked(result)
        proof = result.proof if any(step.holds for step in result.steps) else None
    else:
        verdict, why = hunt_view.verdict(result), []
        checked = [] if found else [("Tests", hunt_view.coverage(result))]
    # A refutation may quote a user's own error.
    blocks = [(plain if found else lesson.VOICE)(verdict, is_verdict=True), *facts(why, plain)]
    # A note may name a convention that the verdict rests on, so it stays beside it.
    blocks += notes(result.notes, lesson.VOICE)
    scope = facts([*heading.scope(result), *checked], lesson.VOICE)
    if found is None:
        blocks += [Heading("What was and was not checked"), *scope]
        blocks += lesson.on_reduction(reduction, proof, sample, with_steps)
    else:
        blocks += [x for x in lesson.on_counterexample(reduction, found) if x not in blocks]
        blocks += [Heading("What the verdict covers"), *scope]
    return Document(Verbatim(title), blocks)


def of_solution(result: Solution) -> Document:
    problem, schedule, title = result.problem, result.schedule, "The schedule"
    if result.status is SolveStatus.INFEASIBLE:
        schedule, title = least_overdue(problem), "A schedule that misses"
    blocks: list[Block] = [say(_standing(result), is_verdict=True)]
    if schedule is not None and (schedule.missed or result.answer is Answer.NO):
        blocks += parts.first_break(problem, schedule, Cast(), "The schedule below")
    blocks += [
        *notes(result.notes),
        Heading("The problem"),
        *statement.model(problem),
        *statement.amounts(problem),
        statement.job_table(problem),
    ]
    if schedule is not None:
        blocks += [Heading(title), *parts.schedule_blocks(problem, schedule, Cast())]
        blocks += parts.playground(problem, schedule, Cast())
    return Document(problem.outline.notation, blocks)


def _standing(result: Solution) -> str:
    problem, method = result.problem, result.method
    words = ""
    if problem.threshold is not None and result.answer is not None:
        limit = f"the threshold y = {number(problem.threshold)}"
        words = f"Can {limit} be met? {result.answer.upper()}. "
        if (above := result.misses_threshold_by) is not None and result.answer is Answer.UNKNOWN:
            words = f"This sequence misses {limit} by {number(above)}. Another may meet it. "
    if result.status is SolveStatus.INFEASIBLE:
        limits = hard_limits(problem)
        return f"{words}The problem is infeasible: no schedule meets {limits} ({method})."
    if result.schedule is None:
        words += f"No schedule was found before a limit ({method}). There may still be one."
    else:
        words += f"{problem.measure.symbol} is {number(result.schedule.value)} ({method})."
        is_optimal = result.status is SolveStatus.OPTIMAL
        words += " This is optimal." if is_optimal else " It may not be the best."
    if result.status is not SolveStatus.OPTIMAL and result.lower_bound is not None:
        words += f" No schedule costs less than {number(result.lower_bound)}."
    return words


def of_tables(result: Tables) -> Document:
    blocks: list[Block] = [
        say(tables_view.summary(result), is_verdict=True),
        Picture(result, "Table 1: each heuristic's mean ratio, ours beside the paper's."),
    ]
    for table, cells in tables_view.by_table(result).items():
        blocks.append(Heading(f"Table {table}: {tables_view.TITLES[table]}"))
        blocks.append(Tabular(tables_view.HEADS, tables_view.rows(cells), key_columns=3))
    if exact := tables_view.exact_rows(result):
        blocks.append(Heading(tables_view.EXACT_TITLE))
        blocks.append(Paragraph([tables_view.exact_summary(result)]))
        blocks.append(Tabular(tables_view.EXACT_HEADS, exact, key_columns=3))
    return Document("The experiments of Janiak and Kovalyov, rerun", blocks)
