"""An instance of a general problem from values that a program gives."""

from collections.abc import Iterable, Mapping
from collections.abc import Set as AbstractSet
from typing import Any

from reductions.general.numbers import has_only_items, is_about_numbers
from reductions.general.problem import GeneralProblem
from reductions.language import Map, Set, Value
from reductions.language.values import weight
from reductions.numbers.rationals import to_fraction
from reductions.sources import Source
from reductions.support.errors import InputError, PastLimit, located, quote
from reductions.support.limits import MAX_NESTING, MAX_VALUE_DIGITS
from verifier.files.general.given import whole_if_so
from verifier.files.general.numbers import from_numbers
from verifier.files.given import Instance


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
    names, parts = {key: name for name, key in problem.keys}, dict[str, Value]()
    for key, value in given.items():
        with located(str(key)):
            weight(parts.setdefault(names.get(key, str(key)), _value(value, 0)))
    return problem.instance(parts)


def _value(value: Any, depth: int) -> Value:
    if depth > MAX_NESTING:
        raise PastLimit(f"it is nested over {MAX_NESTING} deep, the limit. Nest it less.")
    if isinstance(value, str):
        return value
    if isinstance(value, Mapping):
        return Map((_value(k, depth + 1), _value(v, depth + 1)) for k, v in value.items())
    if isinstance(value, Iterable):
        parts = (_value(part, depth + 1) for part in value)
        return Set(parts) if isinstance(value, AbstractSet) else tuple(parts)
    return whole_if_so(to_fraction(value, MAX_VALUE_DIGITS))
