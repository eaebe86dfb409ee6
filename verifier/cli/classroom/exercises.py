"""generate --exercises: a folder of sheets, and an answer key outside it."""

import argparse
import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any, TypeVar

from reductions import BUILT_INS, InputError
from reductions.sources import SOURCES
from reductions.support.errors import counted, located
from verifier import load_reduction
from verifier.api.exercises import exercises
from verifier.assignments.assignment import is_assignment, load_assignment
from verifier.cli import options
from verifier.cli.console import Console, Status
from verifier.cli.outputs import Outputs
from verifier.cli.progress import watched
from verifier.files.roster import read_roster
from verifier.files.text import read_text
from verifier.files.writing.whole import check_new_folder, write_folder
from verifier.views.teaching import assignment as assignment_view
from verifier.views.teaching import exercises as view
from verifier.views.text import printable

Item = TypeVar("Item")

_MOST_STUDENTS = 5_000
_OF_INSTANCES = ("reduction", "size", "answer", "max_target")


def names_assignment(word: str) -> bool:
    with located(word):
        return word.endswith(".toml") and is_assignment(read_text(word).content)


def write_assignment(arguments: argparse.Namespace, console: Console) -> None:
    unused = "students", "key", "flaws", *_OF_INSTANCES
    options.refuse(arguments, unused, "does not go with an assignment. Leave it out.")
    check_new_folder(arguments.exercises)
    files = assignment_view.files(load_assignment(arguments.source))
    write_folder(arguments.exercises, files)
    console.block(printable(f"{arguments.exercises}: {', '.join(files)}."))


def write_flaws(arguments: argparse.Namespace, console: Console) -> None:
    from verifier.api.flaws import flawed
    from verifier.views.teaching import flaws

    options.refuse(arguments, _OF_INSTANCES, "does not go with --flaws. Leave it out.")
    handout = _Handout(arguments, console)
    made = _all(flawed(load_reduction(arguments.source), len(handout.students), arguments.seed))
    handout.write(flaws.files(made, handout.students), flaws.answer_key(made, handout.students))


def write_exercises(
    source: str, reduction: Any, arguments: argparse.Namespace, console: Console
) -> None:
    handout = _Handout(arguments, console)
    if source not in SOURCES:
        raise InputError(
            f"exercises are lists of numbers, and there are none for {source}. Start "
            f"from one of {', '.join(SOURCES)}, add --flaws, or leave out --exercises."
        )
    reduction = reduction or next(each for each in BUILT_INS.values() if each.source == source)
    settings = {name: getattr(arguments, name) for name in ("size", "answer", "seed", "max_target")}
    made = _all(exercises(reduction, handout.students, **settings))
    handout.write(view.files(made), view.answer_key(made))


def _all(exercises: Iterable[Item]) -> list[Item]:
    made = []
    with watched("Making the exercises") as effort:
        for exercise in exercises:
            if effort.interrupted:
                raise KeyboardInterrupt
            made.append(exercise)
    return made


class _Handout:
    """For whom the exercises are, and where they go. That is checked before any is made."""

    def __init__(self, arguments: argparse.Namespace, console: Console) -> None:
        self._folder, self._console = Path(arguments.exercises), console
        if os.path.lexists(self._folder):
            raise InputError(f"{self._folder}: this exists already. Name a new folder.")
        self._key = key = arguments.key or f"{self._folder}-key.csv"
        # An earlier class's answers may exist nowhere else. A device or a pipe holds none.
        if os.path.isfile(key):
            raise InputError(
                f"{key}: this exists already. Remove it, or name a new file with --key."
            )
        # So the key replaces no input either.
        self._outputs = Outputs(console, (), key)
        self.students, self._notes = _students(arguments.students, arguments.count)

    def write(self, files: dict[str, str], key: str) -> None:
        write_folder(self._folder, files)
        self._outputs.write(self._key, lambda: key)
        if self._console.status is Status.HOLDS:
            count = counted(len(self.students), "exercise")
            lines = [f"{count}: {self._folder}. Answers: {self._key}."]
            lines += [f"Note: {note}" for note in self._notes]
            self._console.block("\n".join(map(printable, lines)))


def _students(path: str | None, count: int) -> tuple[list[str], list[str]]:
    notes: list[str] = []
    if path is None:
        names = [f"student {number}" for number in range(1, min(count, _MOST_STUDENTS + 1) + 1)]
    else:
        names, notes = read_roster(path)
    if not 1 <= len(names) <= _MOST_STUDENTS:
        raise InputError(f"a class has 1 to {_MOST_STUDENTS:,} students. Give that many.")
    return names, notes
