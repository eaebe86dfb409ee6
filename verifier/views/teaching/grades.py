"""A grade for the terminal, for a gradebook, for Gradescope, and as a page of feedback."""

import json
from collections.abc import Sequence
from decimal import Decimal

from verifier.assignments.assignment import Assignment, Part
from verifier.assignments.grades import Grade, Mark, Standing
from verifier.files.json_values import Json
from verifier.views import text
from verifier.views.reports.document import Document, Heading, Tabular, plain
from verifier.views.reports.prose import Verbatim
from verifier.views.spreadsheet import to_csv

TITLES = {
    Part.WELL_FORMED: "Well formed",
    Part.INSIDE_CLAIM: "Inside the claim",
    Part.YES_TO_YES: "YES becomes YES",
    Part.NO_TO_NO: "NO becomes NO",
    Part.POLYNOMIAL_SIZE: "Polynomial size",
    Part.MAPS: "The maps",
}
_LEFT = "left to the teacher"


def number(marks: Decimal) -> int | float:
    """Marks have at most two decimals, so this is written as it was typed."""
    return int(marks) if marks == int(marks) else float(marks)


def summary(grade: Grade) -> str:
    said = f"{number(grade.score)} of {number(grade.assignment.total)} marks"
    return f"{said}, and {number(grade.open)} {_LEFT}" if grade.open else said


def _earned(mark: Mark) -> str:
    return f"{'?' if mark.is_open else number(mark.earned)} of {number(mark.out_of)}"


def _said(mark: Mark) -> str:
    standing, words = mark.finding
    left = f", and {_LEFT}" if mark.is_open else ""
    return f"{standing.replace('-', ' ').capitalize()}{left}. {words}"


def render(grade: Grade) -> str:
    rows = [text.wrapped(_said(x), f"{TITLES[x.part]:18}{_earned(x):10}  ") for x in grade.marks]
    return text.paragraphs([text.wrapped(f"{grade.assignment.name}: {summary(grade)}.")], rows)


def one_line(place: str, grade: Grade, width: int) -> str:
    lost = [TITLES[x.part] for x in grade.marks if x.finding.standing is Standing.REFUTED]
    refuted = f"; refuted: {', '.join(lost)}" if lost else ""
    return f"{text.printable(place):{width}}  {summary(grade)}{refuted}"


def as_json(grade: Grade) -> Json:
    parts = [
        {
            "part": mark.part,
            "standing": mark.finding.standing,
            "score": number(mark.earned),
            "out_of": number(mark.out_of),
            "open": mark.is_open,
            "finding": mark.finding.text,
        }
        for mark in grade.marks
    ]
    return {"assignment": grade.assignment.name, **_totals(grade), "parts": parts}


def _totals(grade: Grade) -> Json:
    totals = {"score": grade.score, "open": grade.open, "out_of": grade.assignment.total}
    return {key: number(value) for key, value in totals.items()}


def as_csv(assignment: Assignment, rows: Sequence[tuple[str, str, Grade]]) -> str:
    """Each row has the place of a file, its student and its grade. An open mark is left empty."""
    heads = ["input", "student", "score", "open", "out_of"]
    heads += [f"{part}{ending}" for part in assignment.marks for ending in ("", "_standing")]

    def cells(place: str, student: str, grade: Grade) -> list[object]:
        row: list[object] = [place, student, *_totals(grade).values()]
        for mark in grade.marks:
            row += ["" if mark.is_open else number(mark.earned), mark.finding.standing]
        causes = (x for x in grade.marks if x.finding.standing is not Standing.NOT_EXAMINED)
        lost = [x.finding.text for x in causes if x.earned < x.out_of]
        unmarked = [x.text for x in grade.findings.values() if x.standing is Standing.REFUTED]
        return [*row, " ".join(dict.fromkeys([*lost, *unmarked]))]

    return to_csv([*heads, "detail"], (cells(*row) for row in rows))


def for_gradescope(grade: Grade, review: str) -> str:
    """Its results.json. All is marked as plain text, as the default for `output` is HTML."""
    tests = []
    for mark in grade.marks:
        test = {
            "name": TITLES[mark.part] + (f" ({_LEFT})" if mark.is_open else ""),
            "score": number(mark.earned),
            "max_score": number(mark.out_of),
            "output": text.wrapped(_said(mark)),
        }
        status = {} if mark.is_open else {"status": "passed" if mark.earned else "failed"}
        tests.append(test | status)
    opening = [text.wrapped(f"{grade.assignment.name}: {summary(grade)}.")]
    output = text.paragraphs(opening, map(text.wrapped, _unmarked_faults(grade)), [review])
    formats = dict.fromkeys(("output_format", "test_output_format", "test_name_format"), "text")
    results = {"score": number(grade.score), "output": output, **formats, "tests": tests}
    return json.dumps(results, indent=1) + "\n"


def _unmarked_faults(grade: Grade) -> list[str]:
    """Those that keep the marked parts from being examined."""
    if all(mark.finding.standing is Standing.NOT_EXAMINED for mark in grade.marks):
        return [x.text for x in grade.findings.values() if x.standing is Standing.REFUTED]
    return []


def feedback(grade: Grade, student: str = "", review: Document | None = None) -> Document:
    rows = [[TITLES[x.part], Verbatim(_earned(x)), Verbatim(_said(x))] for x in grade.marks]
    blocks = [
        plain(f"{summary(grade)}.", is_verdict=True),
        *map(plain, _unmarked_faults(grade)),
        Tabular(["Part", "Marks", "Finding"], rows, is_text=True),
        *((Heading(review.title), *review.blocks) if review else ()),
    ]
    return Document(Verbatim(": ".join(filter(None, [grade.assignment.name, student]))), blocks)
