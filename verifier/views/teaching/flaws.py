"""Sheets on which a student has to find a flaw, and their key."""

import json
from collections.abc import Iterator, Sequence

from reductions import Reduction
from verifier.assignments.flawed import Flawed
from verifier.files.writing.toml import reduction_text
from verifier.links import link_of
from verifier.views.problems import both_shown
from verifier.views.reports.document import Block, Code, Document, Heading, Sides, plain
from verifier.views.reports.general import construction
from verifier.views.reports.pages import written
from verifier.views.reports.prose import Verbatim
from verifier.views.reports.scheduling import statement
from verifier.views.spreadsheet import to_csv
from verifier.views.teaching.exercises import stem_of
from verifier.views.words import heading

_HEADS = ("exercise", "student", "change", "kind", "counterexample")


def files(made: Sequence[Flawed], students: Sequence[str]) -> dict[str, str]:
    contents = {}
    for number, (each, student) in enumerate(zip(made, students, strict=True), 1):
        stem = stem_of(number, len(made))
        sheet = Document(Verbatim(f"Find the flaw, for {student}"), [*_sheet(each, stem)])
        contents[f"{stem}.toml"] = reduction_text(each.reduction)
        contents[f"{stem}.txt"] = written(sheet, "txt")
    return contents


def _sheet(flawed: Flawed, stem: str) -> Iterator[Block]:
    reduction = flawed.reduction
    link = link_of(reduction)
    yield plain(f"This reduction from {link.source.name} to {link.label} is wrong.")
    if isinstance(reduction, Reduction):
        if problem := reduction.source_problem:
            yield Sides([construction.problem_panel(problem)])
        else:
            yield plain(f"{link.source.name}: {reduction.domain.source.question}")
        yield from (Heading("The reduction"), *statement.construction(reduction))
    else:
        yield construction.problems(reduction)
        yield from (Heading("The reduction"), *construction.formulas(reduction))
    stated = json.loads(both_shown(reduction)[0].as_file(flawed.counterexample.instance))
    keys = stated if isinstance(stated, dict) else ["items"]
    form = ", ".join(f"{json.dumps(key)}: ..." for key in keys)
    yield Heading("Tasks")
    yield plain(f"1. Find an instance whose answer it does not keep ({heading.domain(reduction)}).")
    yield plain("2. Say which direction fails, and why.")
    yield from (plain(f"3. Hand the instance in as {stem}.json:"), Code([f"{{{form}}}"]))


def answer_key(made: Sequence[Flawed], students: Sequence[str]) -> str:
    def row(number: int, each: Flawed, student: str) -> list[object]:
        found = each.counterexample
        instance = both_shown(each.reduction)[0].as_file(found.instance)
        return [stem_of(number, len(made)), student, each.change, found.kind, instance]

    pairs = enumerate(zip(made, students, strict=True), 1)
    return to_csv(_HEADS, (row(number, *pair) for number, pair in pairs))
