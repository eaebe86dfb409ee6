"""How a general problem is shown."""

from typing import Any

from reductions.general.numbers import is_about_numbers
from reductions.general.structure import has_numbers, is_plain_set, role_of
from reductions.general.types import Type
from reductions.language import Map, written
from reductions.language.values import COLLECTIONS, to_json
from reductions.support.errors import counted, shorten
from verifier.files.json_values import Json
from verifier.problems.general.problem import General
from verifier.problems.protocol import Extent
from verifier.results import Answer, AnySide, Counterexample
from verifier.views.problems.presentation import Facts, Presentation

_ROOM = 1_500


class GeneralShown(Presentation):
    problem: General

    def __init__(self, problem: General) -> None:
        super().__init__(problem)
        self._given = problem.problem.given
        subject = "the source" if problem.reduction else "what is built of it"
        self.has_solution, self.has_none = f"{subject} has a solution", f"{subject} has no solution"

    def summary(self, side: AnySide, digits: int) -> str:
        return self._sizes(side.instance)

    def _sizes(self, instance: Any) -> str:
        return ", ".join(self._size(name, kind, instance[name]) for name, kind in self._given)

    def _size(self, name: str, kind: Type, value: Any) -> str:
        if not isinstance(value, COLLECTIONS):
            return f"{name} = {shorten(str(value))}"
        if name == "V":
            return f"{len(value):,} {'vertex' if len(value) == 1 else 'vertices'}"
        plural = role_of(kind) or (name if name in ("items", "sets", "jobs") else "")
        return counted(len(value), plural[:-1]) if plural else f"{len(value):,} in {name}"

    def details(self, side: AnySide, digits: int) -> Facts:
        label = "Solution" if self.problem.reduction else "In the target"
        return [] if side.solution is None else [(label, _parts(side.solution, 190))]

    def as_json(self, side: Any, digits: int) -> Json:
        return {
            "problem": self.problem.name,
            "instance": None if side.instance is None else self.problem.stated(side.instance),
            "answer": "undecided" if side.answer is Answer.UNKNOWN else side.answer,
            "solution": None if side.solution is None else self.candidate_json(side.solution),
        }

    def candidate_json(self, candidate: Map) -> Json:
        return {name: to_json(value) for name, value in candidate.items()}

    def beside_instance(self, instance: Any) -> Json:
        return {}

    def in_short(self, instance: Map) -> str:
        return shorten(self.problem.in_words(instance), 140)

    def as_source(self, found: Counterexample) -> Facts:
        facts = [
            (shorten(name, 13), written(found.instance[name], _ROOM)) for name, _ in self._given
        ]
        return facts + (self.details(found.verification.source, 0) if found.verification else [])

    def as_target(self, found: Counterexample, digits: int) -> Facts:
        side: Any = found.verification and found.verification.target
        if side is None or side.instance is None:
            return []
        return [
            ("Built", _parts({x: side.instance[x] for x, _ in self._given}, 300)),
            *self.details(side, 0),
        ]

    def small_ones(self, total: int) -> str:
        if is_about_numbers(self.problem.problem):
            return f"every sorted list in the domain with a total up to {total}"
        return f"every one with {self.reach((total, 0))}, apart from names, order and repeats" + (
            f", and with numbers up to {total}" if self._has_free_numbers else ""
        )

    @property
    def _has_free_numbers(self) -> bool:
        bounded = {
            x
            for _, each in self.problem.problem.as_source
            for x in each.tree.names
            if len(each.tree.names) > 1
        }
        return any(has_numbers(kind) and name not in bounded for name, kind in self._given)

    def reach(self, extent: Extent) -> str:
        bases = [name for name, kind in self._given if is_plain_set(kind)]
        if bases == ["V"]:
            return f"up to {extent[0]} {'vertex' if extent[0] == 1 else 'vertices'}"
        if is_about_numbers(self.problem.problem):
            return f"m up to {extent[0]}"
        return f"up to {counted(extent[0], 'element')} in {' and '.join(bases) or 'a list'}"


def _parts(values: Any, room: int) -> str:
    return ", ".join(f"{name} = {written(value, room)}" for name, value in values.items())
