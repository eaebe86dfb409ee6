"""review with an assignment: marks for each submission, a gradebook, and feedback."""

import argparse
import os
from collections.abc import Iterator
from contextlib import closing
from dataclasses import replace
from functools import partial
from pathlib import Path

from reductions import InputError
from reductions.support.effort import Stopped, report_share, time_limit
from verifier.assignments import handed_in
from verifier.assignments.assignment import Assignment, load_assignment, of_claim
from verifier.assignments.grades import Grade
from verifier.assignments.handed_in import HandedIn
from verifier.cli import options
from verifier.cli.classroom.grading_apart import Marked, Task, mark, unfinished
from verifier.cli.console import Console, Status, warn
from verifier.cli.outputs import Outputs
from verifier.cli.progress import watched
from verifier.files.reductions.loading import load_reduction, places_in
from verifier.files.text import read_bytes
from verifier.files.writing.toml import reduction_text
from verifier.files.writing.whole import check_new_folder, report_kind, write_folder
from verifier.views import text
from verifier.views.reports.pages import PAGE_KINDS
from verifier.views.teaching import grades
from verifier.workers import spread

_SETTINGS = ("seed", "instances", "max_size", "max_target")
_NOT_FOR_MARKS = ("campaign", "certificate", "coq", "steps")


def run(arguments: argparse.Namespace, console: Console) -> None:
    assignment = _assignment(arguments)
    works = list(_works(arguments, assignment))
    if arguments.gradescope is not None and len(works) > 1:
        raise InputError("--gradescope is for one submission. Name one file, or its folder.")
    kind = None if arguments.report is None else report_kind(arguments.report)
    if kind not in (None, *PAGE_KINDS):
        raise InputError(f"{arguments.report}: feedback is a page. End it in .html, .tex or .txt.")
    if arguments.feedback is not None:
        check_new_folder(arguments.feedback)
    inputs = [arguments.assignment or "", *(work.place for work in works)]
    outputs = Outputs(console, inputs, arguments.csv, arguments.gradescope, arguments.report)
    settings = {key: getattr(arguments, key) for key in _SETTINGS}
    kinds = tuple(x for x in PAGE_KINDS if x == kind or (x == "html" and arguments.feedback))
    # A hint is slow to find, and a row has no room for one.
    is_shown = bool(kinds or arguments.gradescope) or not (works[1:] or console.as_json)
    assignment = replace(assignment, hints=assignment.hints and arguments.hints and is_shown)
    shared = assignment, settings, kinds, arguments.encoding, arguments.time_limit
    tasks = [Task(number, work, *shared) for number, work in enumerate(works)]

    marked, width = [], max(len(text.printable(work.place)) for work in works)
    with watched("Marking") as effort, time_limit(None):
        for work, result in zip(works, _in_order(tasks, arguments), strict=True):
            marked.append(result)
            report_share(len(marked) / len(works))
            console.record(_status(result.grade))
            if result.error:
                warn(f"{work.place}: internal error, which is no verdict: {result.error}")
            if console.as_json:
                console.json(work.place, {"student": work.student, **grades.as_json(result.grade)})
            elif len(works) > 1:
                console.line(grades.one_line(work.place, result.grade, width))
            else:
                console.block(text.paragraphs([grades.render(result.grade)], [result.review]))
        # What is known is still written.
        was_interrupted, effort.interrupted = effort.interrupted, False

    rows = [(x.place, x.student, y.grade) for x, y in zip(works, marked, strict=True)]
    outputs.write(arguments.csv, lambda: grades.as_csv(assignment, rows))
    first = marked[0]
    outputs.write(arguments.gradescope, lambda: grades.for_gradescope(first.grade, first.review))
    if arguments.feedback is not None:
        names = handed_in.page_names(work.student for work in works)
        pages = {name: each.pages["html"] for name, each in zip(names, marked, strict=True)}
        write_folder(arguments.feedback, pages)
    for number, each in enumerate(marked if kind else (), 1):
        page = partial(each.pages.__getitem__, str(kind))
        outputs.write(arguments.report, page, number if len(marked) > 1 else None)
    if was_interrupted:
        raise KeyboardInterrupt
    for each in marked:
        if each.error:
            raise RuntimeError(each.error)


def _assignment(arguments: argparse.Namespace) -> Assignment:
    reason = "does not go with marks. Review the file alone for that."
    options.refuse(arguments, _NOT_FOR_MARKS, reason)
    if arguments.assignment is None:
        if arguments.claim is None:
            raise InputError("marks need a task. Add --assignment FILE, or --claim TEXT.")
        return of_claim(arguments.claim, strong=arguments.strong)
    if arguments.claim is not None or arguments.strong:
        raise InputError("an assignment has its own claim. Leave --claim and --strong out.")
    return load_assignment(arguments.assignment)


def _works(arguments: argparse.Namespace, assignment: Assignment) -> Iterator[HandedIn]:
    given = {"assignment.toml", *assignment.problem_files}
    for word in arguments.reductions:
        if not os.path.isdir(word):
            yield _named(word)
        elif arguments.gradescope is not None:
            yield handed_in.of_one_student(Path(word), given)
        else:
            works = handed_in.of_a_class(word, given)
            yield from (x for x in works if not _is_same(x.place, arguments.assignment))
            if others := handed_in.passed_over(word):
                listed = text.listed(others, len(others), ", ")
                warn(f"{word}: only .toml files are read, and not {listed}.")


def _is_same(place: str, other: str | None) -> bool:
    return other is not None and os.path.abspath(place) == os.path.abspath(other)


def _named(word: str) -> HandedIn:
    """A file, standard input or a built-in."""
    if os.path.isfile(word):
        return handed_in.from_file(Path(word), Path(word).stem)._replace(place=word)
    if word == "-":
        return handed_in.of_content(word, "", read_bytes(word))
    if places_in(word)[1:] or word.rpartition(":")[0].endswith(".py"):
        raise InputError(f"{word}: only a .toml file gets marks, and no chain or code. Name one.")
    return HandedIn(word, word, reduction_text(load_reduction(word)).encode())


def _in_order(tasks: list[Task], arguments: argparse.Namespace) -> Iterator[Marked]:
    """A result for each task, even if the run is stopped."""
    waiting: dict[int, Marked] = {}
    turn = 0
    try:
        with closing(spread(mark, tasks, arguments.jobs, arguments.scheduler)) as results:
            for task, result in results:
                waiting[task.number] = result
                while turn in waiting:
                    yield waiting.pop(turn)
                    turn += 1
    except Stopped as stop:
        yield from (waiting.get(x.number) or unfinished(x, str(stop)) for x in tasks[turn:])


def _status(grade: Grade) -> Status:
    if grade.score + grade.open < grade.assignment.total:
        return Status.REFUTED
    return Status.UNDECIDED if grade.open else Status.HOLDS
