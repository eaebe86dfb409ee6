"""The document for each kind of result."""

from collections.abc import Iterator
from dataclasses import replace

from reductions import Construction, Reduction
from verifier.explaining.attempts import least_overdue
from verifier.explaining.study import Study
from verifier.remarks import hard_limits
from verifier.results import (
    Answer,
    Claimed,
    Counterexample,
    Hunt,
    Proof,
    Review,
    Solution,
    SolveStatus,
    Tables,
)
from verifier.views.charts.models import Cast
from verifier.views.reports.cells import number, whole
from verifier.views.reports.document import (
    Block,
    Document,
    Heading,
    Paragraph,
    Picture,
    Tabular,
    say,
)
from verifier.views.reports.prose import Verbatim
from verifier.views.reports.scheduling import parts, statement
from verifier.views.reports.scheduling.lesson import cost_function, example, lesson
from verifier.views.words import claim, diagnosis, heading, verification
from verifier.views.words import hunt as hunt_view
from verifier.views.words import proof as proof_view
from verifier.views.words import review as review_view
from verifier.views.words import tables as tables_view


def _verdict(words: str) -> Paragraph:
    return replace(say(words), is_verdict=True)


def _claim(claimed: Claimed | None) -> list[Block]:
    return [say(f"{label}: {fact}") for label, fact in claim.facts(claimed)]


def of_verification(study: Study) -> Document:
    result = study.result
    source, scheduling = result.source.answer, result.scheduling.answer
    kind = result.reduction.source.upper()
    evidence = f", by {result.scheduling.evidence}" if result.scheduling.evidence else ""
    answers = f"{kind} is {source.upper()}, and the scheduling problem is {scheduling.upper()}"
    verdict = _verdict(f"{answers}{evidence}. {verification.verdict(result)}")
    return Document(
        Verbatim(result.reduction.name), [verdict, *_claim(result.claim), *lesson(study)]
    )


def of_solution(result: Solution) -> Document:
    problem, schedule, heading = result.problem, result.schedule, "The schedule"
    if result.status is SolveStatus.INFEASIBLE:
        schedule, heading = least_overdue(problem), "A schedule that misses"
    blocks: list[Block] = [_verdict(_standing(result))]
    if schedule is not None and (schedule.missed or result.answer is Answer.NO):
        blocks += parts.first_break(problem, schedule, Cast(), "The schedule below")
    blocks += [
        *parts.notes(result.notes),
        Heading("The problem"),
        *statement.model(problem),
        *statement.amounts(problem),
        statement.job_table(problem),
    ]
    if schedule is not None:
        blocks += [Heading(heading), *parts.schedule_blocks(problem, schedule, Cast())]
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


def of_proof(proof: Proof, sample: Study | None, *, with_steps: bool) -> Document:
    blocks: list[Block] = [_verdict(proof_view.conclusion(proof)), *parts.notes(proof.notes)]
    blocks += [*_claim(proof.claim), *_construction(proof.reduction)]
    blocks += cost_function(sample) if sample else ()
    blocks += parts.proof_blocks(proof, with_steps=with_steps)
    blocks += example(sample) if sample else ()
    return Document(Verbatim(proof.reduction.name), blocks)


def of_hunt(result: Hunt, study: Study | None) -> Document:
    found = result.counterexample
    if found is None:
        blocks: list[Block] = [
            _verdict(hunt_view.headline(result)),
            *(say(f"{label}: {fact.removesuffix('.')}.") for label, fact in heading.scope(result)),
            say(hunt_view.coverage(result)),
            *parts.notes(result.notes),
        ]
    else:
        verdict, *others = _refutation(result, found, study)
        blocks = [verdict, *_claim(result.claim), *others]
    return Document(Verbatim(result.reduction.name), blocks)


def _refutation(result: Hunt, found: Counterexample, study: Study | None) -> list[Block]:
    # The meaning may quote a user's own error.
    words = Verbatim(f"{hunt_view.headline(result)} {hunt_view.meaning(result.reduction, found)}")
    # A note may name a convention that the verdict rests on, so it stays beside it.
    opening = [_verdict(words), *parts.notes(result.notes)]
    if study is not None:
        return [*opening, *(block for block in lesson(study) if block not in opening)]
    instance = statement.instance(found.instance, whole, 330)
    return [*opening, Heading("The instance"), *instance, *_construction(result.reduction)]


def _construction(reduction: Reduction | Construction) -> Iterator[Block]:
    if isinstance(reduction, Reduction):
        yield Heading(f"The construction: {reduction.outline.notation}")
        yield from statement.construction(reduction)


def of_review(result: Review, study: Study | None, *, with_steps: bool) -> Document:
    """`study` is of the counterexample, or of an example for the proof."""
    facts = [*heading.scope(result), *review_view.what_was_checked(result)]
    scope = [say(f"{label}: {fact.removesuffix('.')}.") for label, fact in facts]
    title = Verbatim(f"Review of {result.reduction.name}")
    if result.counterexample is not None:
        hunt = replace(result.hunt, notes=result.notes)
        blocks = _refutation(hunt, result.counterexample, study)
        blocks[1:1] = (say(Verbatim(f"{label}: {fact}")) for label, fact in diagnosis.facts(result))
        return Document(title, [*blocks, Heading("What the verdict covers"), *scope])
    blocks = [_verdict(review_view.verdict(result)), *parts.notes(result.notes)]
    blocks += [Heading("What was and was not checked"), *scope, *_construction(result.reduction)]
    blocks += cost_function(study) if study else ()
    if any(step.holds for step in result.steps):
        blocks += parts.proof_blocks(result.proof, with_steps=with_steps)
    blocks += example(study) if study else ()
    return Document(title, blocks)


def of_tables(result: Tables) -> Document:
    blocks: list[Block] = [
        _verdict(tables_view.summary(result)),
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
