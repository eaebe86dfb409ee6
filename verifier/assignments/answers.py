"""Mark the answer to an exercise. It is worked out afresh, so no key is needed."""

import json
import os
import re
from enum import StrEnum
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

from reductions import InputError, UndecidedError
from reductions.sources import Source, source_named
from reductions.sources.domain import Domain
from reductions.support.effort import step_limit
from reductions.support.errors import PastLimit, located, quote
from reductions.support.keys import checked_table
from verifier.assignments.handed_in import MOST_BYTES
from verifier.files import json_values
from verifier.files.instance_files import scan
from verifier.files.items.scanning import BadInput
from verifier.files.readings import ReadingChoices
from verifier.files.reductions.loading import load_reduction
from verifier.files.text import read_text
from verifier.hunting.trial import confirmed, try_instance
from verifier.links import link_of
from verifier.problems.numbers.problem import Numbers
from verifier.results import Answer, Failure
from verifier.verification.link import Link

_NUMBERED = re.compile(r"exercise\W?0*(\d{1,9})", re.IGNORECASE)
_STEPS = 2_000_000
_SHOWN = {
    Failure.YES_BECAME_NO: "it is a YES, and what is built of it is a NO",
    Failure.NO_BECAME_YES: "it is a NO, and what is built of it is a YES",
    Failure.INVALID_CONSTRUCTION: "nothing valid is built of it",
}


class Outcome(StrEnum):
    RIGHT = "right"
    WRONG = "wrong"
    UNSETTLED = "unsettled"
    MISSING = "missing"


class Marked(NamedTuple):
    place: str
    exercise: str
    outcome: Outcome
    finding: str


class Exercises:
    """A folder that `generate` wrote. Each has a table with a flaw, or else an instance."""

    def __init__(self, folder: str, reduction: Any = None) -> None:
        self._link = None if reduction is None else link_of(reduction)
        self._tasks: dict[int, tuple[str, Link | Source]] = {}
        for path in sorted(Path(folder).glob("exercise-*")):
            if path.suffix in (".toml", ".json") and (match := _NUMBERED.fullmatch(path.stem)):
                self._tasks[int(match[1])] = path.stem, self._task(path)
        if not self._tasks:
            raise InputError(f"{folder}: it has no exercises. Name a folder that generate wrote.")

    def _task(self, path: Path) -> Link | Source:
        if path.suffix == ".toml":
            return link_of(load_reduction(path))
        with located(str(path)):
            stated = json_values.only_value(read_text(path).content)
            if not isinstance(stated, dict) or not isinstance(stated.get("type"), str):
                raise InputError("this is no exercise. Name a folder that generate wrote.")
            problem = self._link.source if self._link else _problem(stated["type"])
            instance: Source = problem.read(stated, strict=True)[0].instance  # type: ignore[assignment]
            return instance

    @property
    def names(self) -> list[str]:
        return [name for name, _ in self._tasks.values()]

    def mark(self, place: str) -> Marked:
        """The name of the file, or of a folder above it, says which exercise it answers."""
        numbers = _NUMBERED.findall(place)
        if not numbers or int(numbers[-1]) not in self._tasks:
            doubt = f"Its name does not say which exercise it answers, as {self.names[0]} would."
            return Marked(place, "", Outcome.UNSETTLED, doubt)
        name, task = self._tasks[int(numbers[-1])]
        if os.path.islink(place) or not os.path.isfile(place):
            return Marked(place, name, Outcome.UNSETTLED, "This is no plain file.")
        try:
            if os.path.getsize(place) > MOST_BYTES:
                raise PastLimit(f"an answer may have {MOST_BYTES:,} bytes")
            with step_limit(_STEPS):
                if isinstance(task, Link):
                    return Marked(place, name, *_of_counterexample(task, place))
                return Marked(place, name, *self._of_solution(task, place))
        except (PastLimit, UndecidedError, MemoryError) as limit:
            said = f"A limit was reached: {str(limit).removesuffix('.')}."
            return Marked(place, name, Outcome.UNSETTLED, said)
        except InputError as error:
            return Marked(place, name, Outcome.UNSETTLED, f"It cannot be read: {error}")

    def _of_solution(self, instance: Source, place: str) -> tuple[Outcome, str]:
        value = json_values.only_value(read_text(place).content)
        given = checked_table(value, ("answer", "groups", "sequence"), ("answer",))
        if (said := str(given["answer"]).lower()) not in ("yes", "no"):
            raise InputError(f'the answer is {quote(given["answer"])}. Write "yes" or "no".')
        has_solution = _problem(instance.kind).decide(instance) is not None
        if has_solution != (said == "yes"):
            return Outcome.WRONG, f"The items have {'a' if has_solution else 'no'} solution."
        if not has_solution:
            return Outcome.RIGHT, "The items have no solution. The reason is not marked."
        if "groups" not in given:
            return Outcome.WRONG, "The items have a solution, but none is given."
        if not instance.is_solution(groups := _positions(given["groups"])):
            return Outcome.WRONG, f"The positions {json.dumps(groups)} are no solution."
        if "sequence" not in given and self._link is None:
            return Outcome.RIGHT, "The groups are a solution."
        return self._of_schedule(instance, given.get("sequence"))

    def _of_schedule(self, instance: Source, sequence: object) -> tuple[Outcome, str]:
        opening = "The groups are a solution"
        if self._link is None:
            return Outcome.UNSETTLED, f"{opening}. To mark the sequence, add --reduction."
        if sequence is None:
            return Outcome.WRONG, f"{opening}, but no sequence is given."
        if not isinstance(sequence, list) or not all(isinstance(x, str) for x in sequence):
            raise InputError(f'the sequence is {quote(sequence)}. Write it like ["2", "v", "1"].')
        problem = self._link.build(instance)
        if flaw := self._link.target.flaw(problem, problem.evaluate(sequence)):
            return Outcome.WRONG, f"{opening}, but the sequence {flaw}."
        return Outcome.RIGHT, f"{opening}, and the sequence meets the threshold."


def _problem(kind: str) -> Numbers:
    return Numbers(Domain(source_named(kind)))


def _positions(groups: Any) -> list[list[int]]:
    """The JSON reader keeps a number as text."""
    is_nested = isinstance(groups, list) and all(isinstance(group, list) for group in groups)
    if not is_nested or not all(re.fullmatch("[0-9]{1,9}", str(x)) for g in groups for x in g):
        raise InputError("the groups are no lists of positions. Write them like [[1, 3], [2]].")
    return [list(map(int, group)) for group in groups]


def _of_counterexample(link: Link, place: str) -> tuple[Outcome, str]:
    source = link.reduction.source_problem or link.reduction.source
    entries = list(islice(scan(place, source, ReadingChoices(), None, None, None, strict=True), 2))
    if len(entries) != 1:
        raise InputError(f"it has {'several instances' if entries else 'none'}. Give one instance.")
    if isinstance(entries[0], BadInput):
        raise InputError(entries[0].message)
    try:
        instance = link.source.read(entries[0], strict=True)[0].instance
        link.source.require(instance)
    except PastLimit:
        raise
    except InputError as error:
        return Outcome.WRONG, f"The reduction does not speak of this instance: {error}"
    if found := confirmed(link, instance, is_smallest=False):
        shown = _SHOWN.get(found.kind, found.detail.removesuffix("."))
        return Outcome.RIGHT, f"This is a counterexample: {shown}."
    trial = try_instance(link, instance)
    if trial.answer is Answer.UNKNOWN or trial.failure:
        raise UndecidedError("the instance is too hard to decide")
    return Outcome.WRONG, f"It is a {trial.answer.upper()}, and so is what is built of it."
