"""A user's texts and files, as the product reads them. None is ever run."""

import base64
import re
import shlex
from collections.abc import Mapping
from functools import partial
from typing import Any

from reductions import InputError
from reductions.general.problem import GeneralProblem, read_problem
from reductions.support.errors import located, quote
from reductions.table_file import parse_toml
from verifier.assignments.assignment import Assignment, read_assignment
from verifier.assignments.submission import held_to_claim
from verifier.files.reductions.loading import reduction_in
from verifier.files.text import decode
from verifier.files.writing.toml import toml_text
from verifier.files.writing.whole import write_whole
from verifier.links.claims import wrong_ends

# The `table`, and perhaps an `assignment` and `problems` by the names of their files.
Work = Mapping[str, Any]
# Its `name`, its `text` or its bytes in `base64`, and perhaps `options` for reading it.
File = Mapping[str, str]

_OPTIONS = ("--k", "--target", "--goal", "--layout", "--comma", "--column", "--sheet", "--encoding")
# A browser knows a file by its name alone.
_PROBLEM_PATH = re.compile(r"(?:[^\s>]*[/\\])?([\w.-]+\.toml)")


class InTable(InputError):
    """The table's own text is at fault."""


def table_in(work: Work) -> str:
    return decode(work["table"].encode(errors="replace")).content


def as_written(work: Work) -> Any:
    try:
        return reduction_in(table_in(work), partial(_problem, work))
    except InputError as error:
        raise InTable(str(error)) from None


def as_judged(work: Work) -> Any:
    """Under an assignment, it is held to that claim."""
    reduction, assignment = as_written(work), assignment_in(work)
    if assignment is None or wrong_ends(assignment.ends, reduction):
        return reduction
    return held_to_claim(reduction, assignment)


def assignment_in(work: Work) -> Assignment | None:
    if not work.get("assignment"):
        return None
    with located("the assignment"):
        document = parse_toml(work["assignment"])
        if isinstance(claim := document.get("claim"), str) and ".toml" in claim[:1000]:
            names = _PROBLEM_PATH.sub(
                lambda path: saved({"name": path[1], "text": _text(work, path[1])}), claim[:1000]
            )
            return read_assignment(toml_text(document | {"claim": names}))
        return read_assignment(work["assignment"])


def _problem(work: Work, path: str) -> GeneralProblem:
    return read_problem(parse_toml(_text(work, re.split(r"[/\\]", path)[-1])))


def _text(work: Work, name: str) -> str:
    if name not in work.get("problems", ()):
        raise InputError(f"the file {quote(name)} is not here yet. Open it, or drop it here.")
    return str(work["problems"][name])


def reading_options(file: File) -> dict[str, Any]:
    """They are written as on the command line, as the product's messages name them so."""
    try:
        words = shlex.split(file.get("options", ""))
        pairs = dict(zip(words[::2], words[1::2], strict=True))
    except ValueError:
        raise InputError("each option needs one value, as in --sheet 'My items'.") from None
    for option in pairs.keys() - set(_OPTIONS):
        raise InputError(f"{quote(option)} is no option here. Use one of: {', '.join(_OPTIONS)}.")
    return {option.removeprefix("--"): value for option, value in pairs.items()}


def saved(file: File) -> str:
    """Its path in the working folder. The name keeps its ending, which says how it is read."""
    name = re.sub(r"[^A-Za-z0-9_.-]+", "_", file["name"])[-80:].lstrip(".-") or "file"
    write_whole(name, file["text"] if "text" in file else base64.b64decode(file["base64"]))
    return name
