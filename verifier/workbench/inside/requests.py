"""What the page may ask for. Each request has all that it needs, so a worker can be replaced."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import verifier
from reductions import InputError, Reduction, UndecidedError
from reductions.support import effort
from reductions.support.errors import located
from verifier import checker
from verifier.api.grade import grade
from verifier.api.report import document_of
from verifier.assignments.assignment import is_assignment
from verifier.assignments.grades import Grade
from verifier.assignments.starter import starter, students_copy
from verifier.files.json_values import Json
from verifier.files.reductions.loading import defines_problem
from verifier.files.text import read_text
from verifier.results import CoqStatus, Review, Verdict, Verification
from verifier.views import json_lines
from verifier.views.problems import both_shown
from verifier.views.reports.document import Block, Document, Heading
from verifier.views.reports.prose import Verbatim
from verifier.views.reports.scheduling import statement
from verifier.views.reports.writers.amsthm import theorem_and_proof
from verifier.views.reports.writers.html import to_html
from verifier.views.reports.writers.latex import to_tex
from verifier.views.teaching import grades
from verifier.views.words import review as review_view
from verifier.views.words import verification
from verifier.workbench.inside.work import (
    File,
    Work,
    as_judged,
    as_written,
    assignment_in,
    reading_options,
    saved,
    table_in,
)

# Passes on a verdict, while its page is still being drawn.
Early = Callable[[Json], object]

_DIGITS = 30
# Examples of these sizes make clear pictures.
_VERTICES, _ELEMENTS = 5, 3


def construction(work: Work) -> Json:
    reduction = as_written(work)
    blocks: list[Block]
    if isinstance(reduction, Reduction):
        blocks = [Heading(reduction.outline.notation), *statement.construction(reduction)]
    else:
        from verifier.views.reports.general import construction as general

        blocks = [*general.formulas(reduction), Heading("The two problems")]
        blocks.append(general.problems(reduction))
    page = to_html(Document(Verbatim(reduction.name), blocks), is_fragment=True)
    return {"page": page}


def sheet(work: Work) -> Json:
    from verifier.views.teaching import assignment as view

    if (assignment := assignment_in(work)) is None:
        raise InputError("there is no assignment. Open its file.")
    return {
        "page": to_html(view.sheet(assignment), is_fragment=True),
        "starter": starter(assignment),
        "copy": students_copy(assignment),
    }


def review(work: Work, early: Early, instances: int, hints: bool) -> Json:
    """Hints take longer than most refutations, so the page asks for them only when told to."""
    if assignment := assignment_in(work):
        may_hint = assignment.hints and not hints
        assignment = replace(assignment, hints=assignment.hints and hints)
        return _graded(grade(assignment, table_in(work), instances=instances), early, may_hint)
    result = verifier.review(as_written(work), instances=instances, jobs=1, hints=hints)
    stated = json_lines.dump(json_lines.review(result))
    verdict = {"status": result.status, "words": review_view.verdict(result), "json": stated}
    early(verdict | _offers(result, not hints))
    return _reports(lambda: document_of(result))


def _graded(graded: Grade, early: Early, may_hint: bool) -> Json:
    result, stated = graded.review, json_lines.dump(grades.as_json(graded))
    verdict = {"status": "marked", "words": f"{grades.summary(graded)}.", "json": stated}
    early(verdict | (_offers(result, may_hint) if result else {}))
    return _reports(lambda: grades.feedback(graded, review=document_of(result) if result else None))


def _offers(result: Review, may_hint: bool) -> Json:
    if (found := result.counterexample) is None:
        return {"hasProof": result.status == "proved"}
    return {
        "canHint": may_hint,
        "counterexample": both_shown(result.reduction)[0].as_file(found.instance),
        "canCertify": bool(found.verification and found.verification.verdict is Verdict.DISAGREE),
    }


def verify(work: Work, early: Early, instance: File) -> Json:
    result = _verified(work, instance)
    early(
        {
            "status": "disagree" if result.failure else result.verdict,
            "words": verification.verdict(result),
            "json": json_lines.dump(json_lines.verification(result, _DIGITS)),
            "canCertify": result.verdict is not Verdict.UNDECIDED,
        }
    )
    return _reports(lambda: document_of(result))


def _reports(write: Callable[[], Document]) -> Json:
    # What was known at a Stop is still to be shown.
    with effort.tracked(effort.Effort()):
        document = write()
        return {"page": to_html(document), "latex": to_tex(document)}


def example(work: Work, answer: str) -> Json:
    """A small instance, which also shows how one is written."""
    reduction = as_judged(work)
    problem = getattr(reduction, "source_problem", None)
    size = problem and (_VERTICES if "V" in problem.formula_names else _ELEMENTS)
    (instance,) = verifier.generate(reduction, size=size, answer=answer)
    return {"text": both_shown(reduction)[0].as_file(instance)}


def certificate(work: Work, instance: File) -> Json:
    return {"text": verifier.certify(_verified(work, instance))}


def coq(work: Work) -> Json:
    proof = verifier.prove(as_judged(work), coq="proof.v")
    if proof.coq is CoqStatus.NO_FILE:
        raise UndecidedError(proof.notes[-1].removesuffix("."))
    return {"text": Path("proof.v").read_text(encoding="utf-8")}


def fragment(work: Work) -> Json:
    return {"text": theorem_and_proof(verifier.prove(as_judged(work)))}


def check(file: File) -> Json:
    outcome = checker.check_file(saved(file))
    status = {0: "valid", 1: "invalid"}.get(outcome.status, "not checked")
    return {"status": status, "words": outcome.as_text()}


def identify(file: File) -> Json:
    """What a dropped file is. A table comes back as text, whatever its code page."""
    path = saved(file)
    if path.lower().endswith(".toml"):
        with located(path):
            text = read_text(path).content
        with suppress(InputError):
            if is_assignment(text):
                return {"kind": "assignment", "text": text}
        return {"kind": "problem" if defines_problem(path) else "table", "text": text}
    if path.lower().endswith(".py"):
        raise InputError(
            f"{path}: a browser runs no reduction that is written in Python. If you trust it, run: "
            f"python -m verifier review {path}:REDUCTION"
        )
    is_certificate = checker.FORMAT.encode() in Path(path).read_bytes()
    return {"kind": "certificate" if is_certificate else "instance"}


def _verified(work: Work, file: File) -> Verification:
    reduction = as_judged(work)
    source = getattr(reduction, "source_problem", None) or reduction.source
    first, *others = verifier.read_instances(saved(file), source, **reading_options(file))
    result = verifier.verify(reduction, first)
    notes = [note for note in first.notes if note not in result.notes]
    notes += ["There are several instances, and this is only the first."] if others else []
    return replace(result, notes=(*notes, *result.notes))
