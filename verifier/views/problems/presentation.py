"""All that the views of a verification, a hunt and a review ask of a problem."""

import json
from typing import Any

from reductions.support.errors import counted, shorten
from verifier.files.json_values import Json
from verifier.problems.protocol import DecisionProblem, Extent
from verifier.results import AnySide, Counterexample

# Each is a label and a text.
Facts = list[tuple[str, str]]

_ROOM = 1_500


class Presentation:
    """As it stands, this shows any problem from what `stated` gives. A subclass says more."""

    # Its key in a verification's JSON, if it is the target.
    key = "target"
    # That of its offending solution in a counterexample's JSON.
    candidate_key = "solution"
    # Clauses for the two answers.
    has_solution, has_none = "the instance has a solution", "the instance has no solution"

    def __init__(self, problem: DecisionProblem) -> None:
        self.problem = problem

    @property
    def heading(self) -> str:
        return self.problem.name

    def summary(self, side: AnySide, digits: int) -> str:
        """What follows the answer on its line."""
        return counted(self.problem.size(side.instance), self.problem.parts_noun.removesuffix("s"))

    def details(self, side: AnySide, digits: int) -> Facts:
        return [] if side.solution is None else [("Solution", _plain(side.solution))]

    def as_json(self, side: AnySide, digits: int) -> Json:
        stated = {} if side.instance is None else self.problem.stated(side.instance)
        return {**stated, "answer": side.answer, "solution": side.solution}

    def as_file(self, instance: Any) -> str:
        return json.dumps(self.problem.stated(instance))

    def beside_instance(self, instance: Any) -> Json:
        """What a counterexample's JSON has at its top, besides the `instance`."""
        return self.problem.stated(instance)

    def in_short(self, instance: Any) -> str:
        return shorten(self.as_file(instance), 140)

    def as_source(self, found: Counterexample) -> Facts:
        """Its instance in a counterexample, and any solution."""
        facts = [("Instance", shorten(self.as_file(found.instance), _ROOM))]
        return facts + (self.details(found.verification.source, 0) if found.verification else [])

    def as_target(self, found: Counterexample, digits: int) -> Facts:
        """What shows the failure on its side of a counterexample."""
        offending = found.verification and found.verification.offending_schedule
        return [] if offending is None else [("In the target", _plain(offending))]

    def candidate_json(self, candidate: Any) -> Any:
        return candidate

    def small_ones(self, total: int) -> str:
        return f"every instance with a size up to {total}"

    def reach(self, extent: Extent) -> str:
        return f"a size up to {extent[0]:,}"


def _plain(solution: Any) -> str:
    return shorten(json.dumps(solution), _ROOM)
