"""generate --exercises: a folder of sheets, and an answer key outside it."""

import argparse
import os
from pathlib import Path

from reductions import BUILT_INS, InputError
from reductions.sources import SOURCES
from reductions.support.errors import counted, located, quote
from verifier import load_reduction
from verifier.api.exercises import exercises
from verifier.assignments.assignment import is_assignment, load_assignment
from verifier.cli.console import Console, Status
from verifier.cli.outputs import Outputs
from verifier.cli.progress import watched
from verifier.files.roster import read_roster
from verifier.files.text import read_text
from verifier.files.writing import check_new_folder, write_folder
from verifier.views import assignment as assignment_view
from verifier.views import exercises as view
from verifier.views.text import printable

_MOST_STUDENTS = 5_000


def names_assignment(word: str) -> bool:
    with located(word):
        return word.endswith(".toml") and is_assignment(read_text(word).content)


def write_assignment(arguments: argparse.Namespace, console: Console) -> None:
    for name in ("students", "key", "reduction", "size", "answer", "max_target"):
        if getattr(arguments, name) is not None:
            option = name.replace("_", "-")
            raise InputError(f"an assignment is the same for all students. Leave --{option} out.")
    check_new_folder(arguments.exercises)
    files = assignment_view.files(load_assignment(arguments.source))
    write_folder(arguments.exercises, files)
    console.block(printable(f"{arguments.exercises}: {', '.join(files)}."))


def write_exercises(arguments: argparse.Namespace, console: Console) -> None:
    folder = Path(arguments.exercises)
    if os.path.lexists(folder):
        raise InputError(f"{folder}: this exists already. Name a new folder.")
    key = arguments.key or f"{folder}-key.csv"
    # An earlier class's answers may exist nowhere else. A device or a pipe holds none.
    if os.path.isfile(key):
        raise InputError(f"{key}: this exists already. Remove it, or name a new file with --key.")
    outputs = Outputs(console, filter(None, (arguments.students, arguments.reduction)), key)
    if arguments.source not in SOURCES:
        raise InputError(
            f"exercises are lists of numbers, and there are none for {arguments.source}. Start "
            f"from one of {', '.join(SOURCES)}, or leave out --exercises."
        )
    default = next(name for name, each in BUILT_INS.items() if each.source == arguments.source)
    reduction = load_reduction(arguments.reduction or default)
    if reduction.source != arguments.source:
        raise InputError(f"{quote(reduction.name)} starts from {reduction.source}. Generate that.")
    students, notes = _students(arguments.students, arguments.count)
    settings = {name: getattr(arguments, name) for name in ("size", "answer", "seed", "max_target")}
    made = []
    with watched("Making the exercises") as effort:
        for exercise in exercises(reduction, students, **settings):
            if effort.interrupted:
                raise KeyboardInterrupt
            made.append(exercise)
    write_folder(folder, view.files(made))
    outputs.write(key, lambda: view.answer_key(made))
    if console.status is Status.HOLDS:
        summary = f"{counted(len(made), 'exercise')}: {folder}. Answers: {key}."
        console.block("\n".join(map(printable, [summary, *(f"Note: {note}" for note in notes)])))


def _students(path: str | None, count: int) -> tuple[list[str], list[str]]:
    notes: list[str] = []
    if path is None:
        names = [f"student {number}" for number in range(1, min(count, _MOST_STUDENTS + 1) + 1)]
    else:
        names, notes = read_roster(path)
    if not 1 <= len(names) <= _MOST_STUDENTS:
        raise InputError(f"a class has 1 to {_MOST_STUDENTS:,} students. Give that many.")
    return names, notes
