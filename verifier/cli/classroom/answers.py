"""check --exercises: a row for each answer that was handed in."""

import argparse
import os
from collections.abc import Iterator
from pathlib import Path

from reductions import InputError
from verifier.assignments.answers import Exercises, Marked, Outcome
from verifier.assignments.handed_in import files_below
from verifier.cli.console import Console, Status
from verifier.cli.outputs import Outputs
from verifier.files.reductions.loading import load_reduction
from verifier.views.spreadsheet import to_csv
from verifier.views.text import printable

_HEADS = ("input", "exercise", "outcome", "finding")
_STATUSES = {Outcome.RIGHT: Status.HOLDS, Outcome.UNSETTLED: Status.UNDECIDED}


def run(arguments: argparse.Namespace, console: Console) -> None:
    reduction = arguments.reduction and load_reduction(arguments.reduction)
    exercises = Exercises(arguments.exercises, reduction or None)
    places = [place for word in arguments.files for place in _places(word)]
    outputs = Outputs(console, places, arguments.csv)
    rows = [exercises.mark(place) for place in places]
    if any(map(os.path.isdir, arguments.files)):
        answered = {row.exercise for row in rows}
        lacking = (name for name in exercises.names if name not in answered)
        rows += [Marked("", x, Outcome.MISSING, "No answer was handed in.") for x in lacking]
    for row in rows:
        console.record(_STATUSES.get(row.outcome, Status.REFUTED))
        if console.as_json:
            console.json(row.place, dict(zip(_HEADS[1:], row[1:], strict=True)))
        else:
            console.line(printable(f"{row.place or row.exercise}: {row.outcome}. {row.finding}"))
    outputs.write(arguments.csv, lambda: to_csv(_HEADS, rows))


def _places(word: str) -> Iterator[str]:
    try:
        if os.path.isdir(word):
            yield from map(str, files_below(Path(word)))
        else:
            os.lstat(word)
            yield word
    except OSError as error:
        raise InputError(f"{word}: it cannot be read ({error.strerror}). Check the path.") from None
