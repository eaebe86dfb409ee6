"""The sheet of an assignment."""

import re
from collections.abc import Iterator

from verifier.assignments.assignment import Assignment, Part
from verifier.assignments.starter import starter, students_copy
from verifier.links.claims import GeneralClaim
from verifier.views.reports.document import (
    Block,
    Code,
    Document,
    Heading,
    Sides,
    Tabular,
    plain,
    say,
)
from verifier.views.reports.general.construction import problem_panel
from verifier.views.reports.pages import PAGE_KINDS, written
from verifier.views.reports.prose import Verbatim
from verifier.views.teaching.grades import TITLES, number

_WITH_A_THRESHOLD = (
    "is a list of jobs and a threshold. It is a YES if some schedule has a value of at most the "
    "threshold."
)
_ASKED = {
    Part.WELL_FORMED: "The file can be read, and builds a valid problem from each instance.",
    Part.INSIDE_CLAIM: "It is between the two problems, and uses nothing that the target lacks.",
    Part.YES_TO_YES: "If the source has a solution, so has what you build.",
    Part.NO_TO_NO: "If the source has no solution, neither has what you build.",
    Part.POLYNOMIAL_SIZE: "What you build is polynomial in the length of the source's instance.",
    Part.MAPS: "[forward] and [backward] turn every solution into one of the other problem.",
}


def sheet(assignment: Assignment) -> Document:
    source, ends = assignment.source, assignment.ends
    assert source is not None
    paragraphs = filter(None, map(str.split, re.split(r"\n\s*\n", assignment.wording)))
    blocks: list[Block] = [plain(" ".join(words)) for words in paragraphs]
    sense = ", in a way that shows strong NP-hardness." if assignment.strong else "."
    target = Verbatim(ends.target) if isinstance(ends, GeneralClaim) else str(ends.target)
    blocks += [Heading("The task"), say("Reduce ", Verbatim(source.name), " to ", target, sense)]
    problems = [source, ends.end] if isinstance(ends, GeneralClaim) else [source]
    blocks.append(Sides([problem_panel(each) for each in problems]))
    if not isinstance(ends, GeneralClaim):
        blocks.append(say(f"An instance of {ends.target} {_WITH_A_THRESHOLD}"))
    blocks += [*_assumptions(assignment), Heading("Marks"), *_marks(assignment)]
    blocks += [
        Heading("What to hand in"),
        plain("One file, made from starter.toml:"),
        Code(starter(assignment).splitlines()),
        plain("To try it first, run this in the folder of the assignment:"),
        Code(["python -m verifier review starter.toml --assignment assignment.toml"]),
    ]
    return Document(Verbatim(assignment.name), blocks)


def _assumptions(assignment: Assignment) -> Iterator[Block]:
    assert assignment.source is not None
    usual = [formula.text for _, formula in assignment.source.as_source]
    if granted := [" ".join(text.split()) for text in (*usual, *assignment.assume)]:
        yield from (plain("You may assume that the source's instance meets:"), Code(granted))


def _marks(assignment: Assignment) -> Iterator[Block]:
    asked = dict(_ASKED)
    if assignment.strong:
        asked[Part.POLYNOMIAL_SIZE] += " Its numbers are bounded by a polynomial in the source's."
    rows = [
        [TITLES[part], str(number(marks)), Verbatim(asked[part])]
        for part, marks in assignment.marks.items()
    ]
    yield Tabular(["Part", "Marks", "What is asked"], rows, is_text=True)
    how = "is proved, or passes all tests" if assignment.tested_is_enough else "is proved"
    yield plain(
        f"There are {number(assignment.total)} marks. The program gives those of a part that "
        f"{how}, and refuses those of one that it refutes. The teacher decides the others."
    )


def files(assignment: Assignment) -> dict[str, str]:
    """All that a student gets."""
    document = sheet(assignment)
    pages = {f"sheet.{kind}": written(document, kind) for kind in PAGE_KINDS}
    own = {"starter.toml": starter(assignment), "assignment.toml": students_copy(assignment)}
    return {**assignment.problem_files, **pages, **own}
