"""The instances in a file, for a problem of either kind. Only a general one loads its readers."""

import os
from collections.abc import Iterator
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from reductions.numbers.rationals import Number, to_fraction
from reductions.sources import source_named, source_spelled
from reductions.support.errors import InputError, located, quote, suggest
from verifier.files.items.given import Expected, stated_number
from verifier.files.items.scanning import BadInput, scan_instances
from verifier.files.readings import ReadingChoices
from verifier.files.reductions.loading import read_problem_file
from verifier.files.text import FilePath, name_of

if TYPE_CHECKING:
    from reductions.general.problem import GeneralProblem


def read_instances(
    path: FilePath,
    source: "FilePath | GeneralProblem",
    *,
    target: Number | None = None,
    goal: Number | None = None,
    k: Number | None = None,
    layout: str | None = None,
    comma: str | None = None,
    column: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> list[Any]:
    """The instances in a file. `source` is a problem's name, such as "3-sat", or its file.

    `target`, `goal` and `k` complete a file, and have to agree with one that has its own. The other
    keywords settle a file that has two readings, as the options of the same names do.
    """
    numbers = stated_number("target", target), stated_number("goal", goal), _whole(k)
    choices = ReadingChoices(layout, comma, column, encoding, sheet)
    instances = []
    for entry in scan(path, _problem(source), choices, *numbers):
        if isinstance(entry, BadInput):
            raise InputError(f"{entry.place}: {entry.message}")
        instances.append(entry)
    return instances


def scan(
    path: FilePath,
    source: "str | GeneralProblem",
    choices: ReadingChoices,
    target: Fraction | None,
    goal: Fraction | None,
    k: int | None,
    *,
    strict: bool = False,
) -> Iterator[Any]:
    """Each is a BadInput, or has a `place` and `notes`. A name stands for a number problem."""
    if not isinstance(source, str):
        from verifier.files.general import formats, given

        return formats.scan(path, given.Wanted(source, k, target, goal, strict), choices)
    if k is not None:
        return iter([BadInput(name_of(path), f"{source.upper()} has no k. Leave out --k.")])
    return scan_instances(path, Expected(source_named(source), target, goal), choices)


def _whole(k: Number | None) -> int | None:
    with located("k"):
        if k is not None and to_fraction(k).denominator != 1:
            raise InputError(f"it is {quote(k)}. Give a whole number.")
        return None if k is None else int(to_fraction(k))


def _problem(source: "FilePath | GeneralProblem") -> "str | GeneralProblem":
    if isinstance(source, str) and source_spelled(source):
        return source
    from reductions.general import library
    from reductions.general.problem import GeneralProblem

    if isinstance(source, GeneralProblem):
        return source
    text = os.fspath(source) if isinstance(source, os.PathLike) else str(source)
    if text.endswith(".toml"):
        with located(text):
            return read_problem_file(text)
    if name := library.spelled(text):
        return name if source_spelled(name) else library.load(name)
    remedy = suggest(text, library.NAMES)
    raise InputError(f"{quote(source)} is not a known source problem. {remedy}")
