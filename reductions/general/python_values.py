"""Python's lists, sets, dicts and numbers as the values of formulas."""

from collections.abc import Iterable, Mapping
from collections.abc import Set as AbstractSet
from typing import Any

from reductions.general.problem import GeneralProblem
from reductions.language import Map, Set, Value
from reductions.language.values import weight
from reductions.numbers.rationals import to_fraction, whole_if_so
from reductions.support.errors import PastLimit, located
from reductions.support.limits import MAX_NESTING, MAX_VALUE_DIGITS


def instance_in(given: Mapping[Any, Any], problem: GeneralProblem) -> Map:
    """The keys are those of a JSON file."""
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
