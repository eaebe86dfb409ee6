"""Instances in JSON: a set or a tuple is a list, and a map is a list of pairs."""

import json
import re
from collections import Counter
from collections.abc import Iterator
from functools import partial
from typing import Any

from reductions.general import library
from reductions.general.problem import GeneralProblem
from reductions.general.renaming import renamed
from reductions.general.structure import formula_of, plain_sets
from reductions.general.types import Row, Several, Type
from reductions.language import Map, Set, Value, written
from reductions.language.values import to_json, weight
from reductions.numbers.rationals import to_fraction, whole_if_so
from reductions.support.errors import InputError, PastLimit, UndecidedError, located, quote, suggest
from reductions.support.limits import MAX_NESTING, MAX_VALUE_DIGITS
from verifier.files import json_values
from verifier.files.general.given import Entry, Found
from verifier.files.items.given import KIND_KEYS
from verifier.files.items.json_form import QUIET_KEYS

MARK = re.compile(r"\A(?:\s++|(?:#|//)[^\n]*+)*+[\[{]")


class _Numeral(str):
    """Here 1 and "1" are different names."""


def entries(text: str, problem: GeneralProblem) -> Iterator[Entry]:
    values = list(json_values.each_value(text, json_values.decoder(_Numeral)))
    for line, value in values:
        place = f"line {line}" if len(values) > 1 else ""
        if isinstance(value, json_values.BrokenJson):
            yield "", partial(_parts, value, problem)
        elif isinstance(value, list) and value and isinstance(value[0], dict):
            for number, member in enumerate(value, 1):
                inner = f"{place}, instance {number}" if place else f"instance {number}"
                yield inner, partial(_parts, member, problem)
        else:
            yield place, partial(_parts, value, problem)


def _parts(table: Any, problem: GeneralProblem) -> Found:
    if isinstance(table, InputError):
        raise table
    keys = [problem.key(name) for name, _ in problem.given]
    if not isinstance(table, dict):
        example = ", ".join(f'"{key}": ...' for key in keys)
        raise InputError(f"{quote(table)} is no instance of {problem.name}. Write {{{example}}}.")
    names = {key: name for name in problem.formula_names for key in (name, problem.key(name))}
    parts: dict[str, Value] = {}
    for key, value in table.items():
        if key in names:
            if names[key] in parts:
                raise InputError(f"{quote(key)} gives {names[key]} a second time. Keep one.")
            with located(key):
                weight(parts.setdefault(names[key], _value(value)))
        elif key in KIND_KEYS:
            if problem.name not in (value, library.spelled(str(value))):
                raise InputError(
                    f"the instance is marked as {quote(value)}, but this reduction starts from "
                    f"{problem.name}. Use another reduction, or remove the mark."
                )
        elif key not in QUIET_KEYS:
            raise InputError(f"{problem.name} has no part {quote(key)}. {suggest(key, keys)}")
    for name, kind in problem.given:
        with located(problem.key(name)):
            _check_lists(kind, parts.get(name))
    return parts, [*_repeats(problem, parts), *_signed_literals(problem, parts)]


def _value(value: Any, depth: int = 0) -> Value:
    if isinstance(value, _Numeral):
        is_plain = len(value) < 20 and value.isdigit()
        return int(value) if is_plain else whole_if_so(to_fraction(value, MAX_VALUE_DIGITS))
    if isinstance(value, str):
        return value
    if depth > MAX_NESTING:
        raise PastLimit(f"the brackets are nested over {MAX_NESTING} deep, the limit. Use fewer.")
    if isinstance(value, list):
        return tuple(_value(part, depth + 1) for part in value)
    if isinstance(value, dict):
        return Map((key, _value(part, depth + 1)) for key, part in value.items())
    raise InputError(f"it has {quote(value)}. Give a number, text in quotes, or a list.")


def _check_lists(kind: Type, value: Value) -> None:
    """The types alone would take a table for its keys, and [1, 1, 2] for the edge {1, 2}."""
    if isinstance(kind, Row) and isinstance(value, tuple):
        for inner, part in zip(kind.parts, value, strict=False):
            _check_lists(inner, part)
    if isinstance(kind, Several) and isinstance(value, Map):
        raise InputError("it is a table. Give a list in [ ].")
    if isinstance(kind, Several) and isinstance(value, tuple):
        if kind.size is not None and len(value) > kind.size:
            raise InputError(f"it has {written(value)}. Give {kind.size} different elements there.")
        for part in value:
            _check_lists(kind.element, part)


def _repeats(problem: GeneralProblem, parts: dict[str, Value]) -> Iterator[str]:
    for name, kind in problem.given:
        listed = parts.get(name)
        if isinstance(kind, Several) and kind.is_set and isinstance(listed, tuple):
            has_sets = isinstance(kind.element, Several) and kind.element.is_set
            met = Counter(Set(x) if has_sets and isinstance(x, tuple) else x for x in listed)
            if again := [value for value, count in met.items() if count > 1]:
                more = f", as do {len(again) - 1:,} more" if again[1:] else ""
                yield f"{name} is a set, so {written(again[0])} counts once in it{more}."


def _signed_literals(problem: GeneralProblem, parts: dict[str, Value]) -> list[str]:
    """Clauses such as [1, -2, 3] become pairs, unless -2 could be the name of a variable."""
    if (shape := formula_of(problem)) is None:
        return []
    clauses, names = parts.get(shape.clauses), parts.get(shape.variables)
    if not all(isinstance(x, tuple) for x in (names, clauses)) or not (clauses and names):
        return []
    is_plain = all(isinstance(c, tuple) and all(isinstance(x, int) for x in c) for c in clauses)
    if not (is_plain and any(clauses) and all(isinstance(x, int) and x > 0 for x in names)):
        return []
    parts[shape.clauses] = tuple(tuple((abs(x), 1 if x > 0 else -1) for x in c) for c in clauses)
    return ["A number in a clause was read as a literal, and -x as the opposite of x."]


def write(problem: GeneralProblem, instance: Map) -> list[str]:
    """Names that JSON would merge, such as {1, 2} and (1, 2), become text."""
    names = Set(name for part in plain_sets(problem) for name in instance[part])
    alike = Counter(json.dumps(to_json(name)) for name in names)
    texts: dict[Value, Value] = {}
    for name in names.ordered:
        if alike[json.dumps(to_json(name))] > 1 and not isinstance(name, str):
            texts[name] = written(name, 10**9)
            while texts[name] in names:
                texts[name] += "'"
    renaming = dict.fromkeys(plain_sets(problem), texts)
    parts = renamed(problem, problem.given, instance, renaming)
    text = json.dumps(problem.stated(parts), ensure_ascii=False)
    try:
        back = problem.instance(next(entries(text, problem))[1]()[0])
    except InputError as error:
        raise UndecidedError(f"JSON cannot hold this instance ({error})") from None
    if any(len(back[name]) != len(x) for name, x in instance.items() if isinstance(x, Set)):
        raise UndecidedError("JSON cannot tell all the parts of this instance apart")
    return [text]
