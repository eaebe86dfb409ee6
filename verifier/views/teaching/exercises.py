"""Exercise sheets, and their answer key."""

import json
from collections.abc import Sequence

from reductions import Reduction
from reductions.numbers.rationals import number_text
from reductions.sources.selection import Selection
from verifier.remarks import hard_limits
from verifier.results import Exercise
from verifier.views import text
from verifier.views.problems import numbers
from verifier.views.reports.document import Block, Document, Heading, say
from verifier.views.reports.scheduling import statement
from verifier.views.reports.writers.terminal import to_text
from verifier.views.spreadsheet import to_csv
from verifier.views.words import heading


def stem_of(number: int, count: int) -> str:
    return f"exercise-{number:0{len(str(count))}}"


def files(exercises: Sequence[Exercise]) -> dict[str, str]:
    """For each student, a sheet and the instance. Neither gives the answer away."""
    contents = {}
    for number, exercise in enumerate(exercises, 1):
        student, result = exercise.student, exercise.result
        stem, source = stem_of(number, len(exercises)), result.source
        instance = {"type": result.reduction.source, **source.instance.stated}
        contents[f"{stem}.json"] = json.dumps(instance, default=str) + "\n"
        contents[f"{stem}.txt"] = (
            to_text(Document(f"Exercise for {student}", _sheet(exercise))) + "\n"
        )
    return contents


def _sheet(exercise: Exercise) -> list[Block]:
    reduction, source = exercise.result.reduction, exercise.result.source
    problem = exercise.result.scheduling.problem
    order = ", with the order on each machine," if problem and problem.machines > 1 else ""
    limits = hard_limits(problem) if problem else ""
    return [
        Heading(f"Your {reduction.source.upper()}"),
        *statement.instance(source.instance, number_text, 10**9),
        Heading("The reduction"),
        say(heading.title(reduction).replace("\n", " ")),
        *(statement.construction(reduction) if isinstance(reduction, Reduction) else ()),
        Heading("Tasks"),
        say("1. Write down the jobs and the threshold y for your items."),
        say("2. Do the items have a solution? Give one, or say why there is none."),
        say(
            f"3. Give a schedule{order} that meets {limits and f'{limits} and '}",
            "y, or else your best one and how far it misses.",
        ),
    ]


def answer_key(exercises: Sequence[Exercise]) -> str:
    def row(number: int, exercise: Exercise) -> dict[str, object]:
        source, side = exercise.result.source, exercise.result.scheduling
        threshold = side.problem.threshold if side.problem else None
        # Elsewhere the items imply the target.
        stated = (
            source.instance.stated
            if isinstance(source.instance, Selection)
            else {"items": source.items}
        )
        return {
            "exercise": stem_of(number, len(exercises)),
            "student": exercise.student,
            **{key: str(list(x) if isinstance(x, tuple) else x) for key, x in stated.items()},
            "answer": source.answer,
            "groups": numbers.groups(source, between="; "),
            "scheduling": side.answer,
            "threshold": "" if threshold is None else text.number(threshold, 10),
            "optimum": "" if side.optimum is None else text.number(side.optimum, 10),
            "sequence": " ".join(side.schedule.sequence) if side.schedule else "",
            "cost": text.number(side.schedule.value, 10) if side.schedule else "",
        }

    rows = [row(*each) for each in enumerate(exercises, 1)]
    return to_csv(list(rows[0]), (list(each.values()) for each in rows))
