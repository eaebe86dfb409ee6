"""Scheduling as a decision problem: an instance is a Problem with a threshold."""

from contextlib import suppress
from dataclasses import dataclass

from reductions import InputError, Problem, Schedule
from reductions.scheduling.schedule import meets
from verifier.files.json_values import Json
from verifier.files.writing.documents import problem_file
from verifier.files.writing.read_back import Unwritable
from verifier.problems.protocol import DecisionProblem
from verifier.remarks import missed_limit
from verifier.results import SchedulingSide
from verifier.solvers import search
from verifier.solvers.scheduling.fillers import has_papers_shape


@dataclass(frozen=True)
class Scheduling(DecisionProblem):
    name, solution_noun, parts_noun = "scheduling", "schedule", "jobs"
    unbuilt = SchedulingSide()

    def read(self, given: object, *, strict: bool) -> tuple[SchedulingSide, list[str]]:
        if not isinstance(given, Problem) or given.threshold is None:
            raise InputError("build did not return a Problem with a threshold. Make it return one.")
        return SchedulingSide(problem=given), []

    def stated(self, instance: Problem) -> Json:
        """Empty if no file can hold it."""
        with suppress(Unwritable):
            return problem_file(instance)
        return {}

    def flaw(self, instance: Problem, candidate: Schedule) -> str | None:
        if meets(candidate, instance.threshold):
            return None
        return f"misses {missed_limit(candidate)}"

    def decide(self, instance: Problem) -> Schedule | None:
        return search.meet_threshold(instance)

    def size(self, instance: Problem) -> int:
        return len(instance.jobs)

    def is_easy(self, instance: Problem) -> bool:
        return has_papers_shape(instance)
