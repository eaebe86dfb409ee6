"""What was found of each part of a submission, and what that earns."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum
from typing import NamedTuple

from verifier.assignments.assignment import Assignment, Part
from verifier.results import Review


class Standing(StrEnum):
    """A part is NOT_EXAMINED if the file is unreadable, or is about other problems."""

    PROVED = "proved"
    TESTED = "tested"
    REFUTED = "refuted"
    UNSETTLED = "unsettled"
    NOT_EXAMINED = "not-examined"


class Finding(NamedTuple):
    standing: Standing
    text: str

    @property
    def has_passed(self) -> bool:
        return self.standing in (Standing.PROVED, Standing.TESTED)


class Mark(NamedTuple):
    """One that `is_open` was neither given nor refused, and is left to the teacher."""

    part: Part
    finding: Finding
    earned: Decimal
    out_of: Decimal
    is_open: bool


@dataclass(frozen=True)
class Grade:
    """`findings` also has the parts that earn nothing. `review` is None if none was made."""

    assignment: Assignment
    findings: Mapping[Part, Finding]
    review: Review | None = None

    @property
    def marks(self) -> list[Mark]:
        return [self._mark(*each) for each in self.assignment.marks.items()]

    def _mark(self, part: Part, out_of: Decimal) -> Mark:
        finding = self.findings[part]
        is_enough = self.assignment.tested_is_enough or part is Part.WELL_FORMED
        is_short = finding.standing is Standing.TESTED and not is_enough
        earned = out_of if finding.has_passed and not is_short else Decimal(0)
        is_open = is_short or finding.standing is Standing.UNSETTLED
        return Mark(part, finding, earned, out_of, is_open)

    @property
    def score(self) -> Decimal:
        return sum((mark.earned for mark in self.marks), Decimal(0))

    @property
    def open(self) -> Decimal:
        return sum((mark.out_of for mark in self.marks if mark.is_open), Decimal(0))


def refused(assignment: Assignment, part: Part, reason: str) -> Grade:
    """For a fault that leaves nothing to examine."""
    why = "cannot be read" if part is Part.WELL_FORMED else "is about other problems"
    findings = dict.fromkeys(Part, Finding(Standing.NOT_EXAMINED, f"The submission {why}."))
    return Grade(assignment, findings | {part: Finding(Standing.REFUTED, reason)})


def unsettled(assignment: Assignment, reason: str) -> Grade:
    return Grade(assignment, dict.fromkeys(Part, Finding(Standing.UNSETTLED, reason)))
