"""Mark one submission, in a new process. No earlier one can then change its count of steps."""

from dataclasses import replace
from typing import Any, NamedTuple

from reductions import InputError, UndecidedError
from reductions.support.effort import attempt, time_limit
from verifier.assignments.assignment import Assignment, Part
from verifier.assignments.grades import Grade, refused, unsettled
from verifier.assignments.handed_in import HandedIn
from verifier.cli import judging_apart, options
from verifier.files.text import decode_reduction
from verifier.views.reports.document import Document
from verifier.views.reports.pages import written
from verifier.views.teaching import grades
from verifier.workers.apart import apart

# Steps end every search long before. These are for work that counts none.
_MOST_SECONDS, _MOST_MEMORY = 1_800, 4 * 2**30
_PAGE_STEPS = 3_000_000


class Task(NamedTuple):
    """`settings` are the options of `grade`. A page of feedback is made in each of `kinds`."""

    number: int
    work: HandedIn
    assignment: Assignment
    settings: dict[str, Any]
    kinds: tuple[str, ...] = ()
    encoding: str | None = None
    time_limit: float | None = None


class Marked(NamedTuple):
    """`review` is the review as text. `error` is an internal one, if there was any."""

    grade: Grade
    pages: dict[str, str]
    review: str = ""
    error: str = ""


def mark(task: Task) -> Marked:
    work = task.work
    if work.fault:
        return without_review(task, refused(task.assignment, Part.WELL_FORMED, work.fault))
    if work.doubt:
        return without_review(task, unsettled(task.assignment, work.doubt))
    seconds = judging_apart.patience(task.time_limit) or _MOST_SECONDS
    try:
        return apart(_mark_here, task, seconds, _MOST_MEMORY)
    except UndecidedError as error:
        return unfinished(task, str(error))


def unfinished(task: Task, reason: str) -> Marked:
    said = f"The marking was not finished: {reason}."
    return without_review(task, unsettled(task.assignment, said))


def without_review(task: Task, grade: Grade) -> Marked:
    return Marked(replace(grade, review=None), _pages(task, grade, None))


def _pages(task: Task, grade: Grade, review: Document | None) -> dict[str, str]:
    document = grades.feedback(grade, task.work.student, review)
    return {kind: written(document, kind) for kind in task.kinds}


def _mark_here(task: Task) -> Marked:
    try:
        return _shown(task, _graded(task))
    except MemoryError:
        reason, error = "it needs too much memory", ""
    except Exception as fault:
        reason, error = "there was an internal error", repr(fault)
    return unfinished(task, reason)._replace(error=error)


def _graded(task: Task) -> Grade:
    from verifier.api.grade import grade

    try:
        text = decode_reduction(task.work.content, task.encoding)
    except InputError as error:
        return refused(task.assignment, Part.WELL_FORMED, f"It cannot be read: {error}")
    with time_limit(task.time_limit):
        return grade(task.assignment, text.content, **task.settings)


def _shown(task: Task, grade: Grade) -> Marked:
    """The marks stand, even if the review cannot be shown."""
    from verifier.api.report import document_of
    from verifier.views.words.review import render

    if (review := grade.review) is None:
        return without_review(task, grade)
    try:
        with attempt(_PAGE_STEPS):
            pages = _pages(task, grade, document_of(review)) if task.kinds else {}
            text = render(review, task.work.place, options.TERMINAL_DIGITS)
            return Marked(replace(grade, review=None), pages, text)
    except Exception as fault:
        return without_review(task, grade)._replace(error=repr(fault))
    return without_review(task, grade)
