"""An instance of a general problem from values that a program gives."""

from collections.abc import Iterable, Mapping
from typing import Any

from reductions.general.numbers import has_only_items, is_about_numbers
from reductions.general.problem import GeneralProblem
from reductions.general.python_values import instance_in
from reductions.language import Map
from reductions.sources import Source
from reductions.support.errors import InputError, quote
from verifier.files.general.numbers import from_numbers
from verifier.files.items.given import Instance


def instance_from(given: Any, problem: GeneralProblem, strict: bool) -> Map:
    """A mapping has the keys of a JSON file. Numbers may also be given as for any reduction."""
    if is_about_numbers(problem):
        if isinstance(given, Instance):
            return from_numbers(problem, given, strict=strict)
        if isinstance(given, Source):
            given = given.stated
    is_list = isinstance(given, Iterable) and not isinstance(given, Mapping | str)
    if is_list and (is_about_numbers(problem) or has_only_items(problem)):
        given = {"items": list(given)}
    if not isinstance(given, Mapping):
        keys = ", ".join(problem.key(name) for name, _ in problem.given)
        raise InputError(f"the instance is {quote(given)}. Give a mapping with {keys}.")
    return instance_in(given, problem)
