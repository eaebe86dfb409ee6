"""Standard output and standard error, and the exit status that the results add up to."""

import sys
from enum import IntEnum

from verifier.files.json_values import Json
from verifier.views import json_lines
from verifier.views.text import printable


class Status(IntEnum):
    HOLDS = 0
    REFUTED = 1
    BAD_INPUT = 2
    UNDECIDED = 3
    INTERNAL_ERROR = 70


_PRECEDENCE = (Status.HOLDS, Status.UNDECIDED, Status.REFUTED, Status.BAD_INPUT)


class OutputError(Exception):
    """Standard output could not be written."""


class Console:
    def __init__(self, *, as_json: bool = False) -> None:
        self.as_json = as_json
        self.status = Status.HOLDS
        self._has_printed = False

    def record(self, status: Status) -> None:
        self.status = max(self.status, status, key=_PRECEDENCE.index)

    def line(self, text: str) -> None:
        try:
            print(text, flush=True)
        except OSError as error:
            raise OutputError(error.strerror) from error

    def json(self, place: str, fields: Json) -> None:
        self.line(json_lines.dump({"input": place, **fields}))

    def block(self, text: str, heading: str = "") -> None:
        """A result for a reader, set apart from the one before."""
        gap = "\n" if self._has_printed else ""
        self.line(f"{gap}== {printable(heading)}\n{text}" if heading else gap + text)
        self._has_printed = True

    def bad_input(self, place: str, message: str) -> None:
        self.record(Status.BAD_INPUT)
        full = f"{place}: {message}" if place and not message.startswith(f"{place}: ") else message
        warn(full)
        if self.as_json:
            self.json(place, {"error": full})


def warn(message: str) -> None:
    try:
        if sys.stderr:
            print("\n".join(map(printable, message.split("\n"))), file=sys.stderr, flush=True)
    except OSError:
        # There is nowhere left to say it. The exit status still does.
        return
