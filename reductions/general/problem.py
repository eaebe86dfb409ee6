"""A problem as its verifier: an instance is a YES if some value of `find` meets every rule."""

from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from reductions.general.scope import Named, check_new_name, conditions, entries, formulas
from reductions.general.types import (
    MapOf,
    Order,
    Several,
    Type,
    Typing,
    has_empty_collection,
    is_finite,
    read_type,
)
from reductions.language import Expression, Map, Value, written
from reductions.language.costs import Meter
from reductions.language.tree import Node, listed_turns, variables_of
from reductions.language.values import Fault, to_json
from reductions.support.errors import (
    InputError,
    PastLimit,
    check_name,
    located,
    quote,
    shorten,
    suggest,
)
from reductions.support.keys import checked_table

Parts = tuple[tuple[str, Type], ...]

_REQUIRED = ("name", "given", "find", "rules")
_TEXTS = ("question", "convention")
_OPTIONAL = (*_TEXTS, "let", "conditions", "as_source", "keys")


@dataclass(frozen=True)
class GeneralProblem:
    """An instance is a Map from the names in `given`, and a solution one from those in `find`.

    Every instance meets the `conditions`. Only a reduction's source has to meet `as_source`.
    `keys` has the names of parts that a JSON file spells otherwise.
    """

    name: str
    given: Parts
    let: Named
    conditions: Named
    as_source: Named
    find: Parts
    rules: Named
    keys: tuple[tuple[str, str], ...] = ()
    question: str = ""
    convention: str = ""
    # Only then is it known to be hard, and may a special solver serve it.
    is_in_library: bool = False
    # The tables of its file.
    document: Mapping[str, Any] = field(default_factory=dict, compare=False, repr=False)

    @property
    def formula_names(self) -> tuple[str, ...]:
        return tuple(name for name, _ in (*self.given, *self.let))

    def names(self, instance: Map) -> dict[str, Value]:
        names, meter = dict(instance), Meter()
        for name, formula in self.let:
            with located(f"{self.name}, [let] {name}"):
                names[name] = formula.value(names, meter=meter)
        return names

    def instance(self, parts: Mapping[str, Value]) -> Map:
        """Raises InputError unless these make an instance. A named formula may be among them."""
        found: dict[str, Value] = {}
        typing = Typing(found)
        for name, kind in self.given:
            if name not in parts:
                raise InputError(f"{quote(self.key(name))} is missing. Add it.")
            with _about(self.key(name)):
                found[name] = typing.checked(kind, parts[name])
        names = self.names(instance := Map(found.items()))
        for name in sorted(parts.keys() - found.keys()):
            if name not in names:
                remedy = suggest(name, [self.key(each) for each in found])
                raise InputError(f"{self.name} has no part {quote(name)}. {remedy}")
            if parts[name] != names[name]:
                raise InputError(
                    f"{self.key(name)} is {written(parts[name])}, but the other parts make it "
                    f"{written(names[name])}. Correct it, or leave it out."
                )
        if broken := self._broken(self.conditions, names):
            raise InputError(f"{self.name} needs {broken}. Give an instance that meets that.")
        return instance

    def outside_source(self, instance: Map) -> str | None:
        """What a source is assumed to meet, and this instance does not."""
        for name, kind in self.given:
            if has_empty_collection(kind, instance[name]):
                return f"that {name} is not empty, and holds nothing empty"
        return self._broken(self.as_source, self.names(instance))

    def flaw(self, instance: Map, candidate: Mapping[str, Value]) -> str | None:
        """None for a solution. Raises InputError if a rule has no value: the file is at fault."""
        try:
            solution = self.solution(instance, candidate)
        except PastLimit:
            raise
        except InputError as error:
            return f"gives no solution: {error}".removesuffix(".")
        broken = self._broken(self.rules, self.names(instance) | solution)
        shown = ", ".join(f"{name} = {written(value, 120)}" for name, value in solution.items())
        return broken and f"gives {shown}, but {self.name} needs {broken}"

    def solution(self, instance: Map, candidate: Mapping[str, Value]) -> Map:
        """The candidate in the types of `find`. It need not meet the rules."""
        typing, found = Typing(self.names(instance)), []
        for name, kind in self.find:
            with _about(name):
                found.append((name, typing.checked(kind, candidate[name])))
        return Map(found)

    def _broken(self, checks: Named, names: Mapping[str, Value]) -> str | None:
        meter = Meter()
        for name, formula in checks:
            with located(f"{self.name}, {quote(name)}"):
                if not formula.value(names, meter=meter):
                    return f"{formula} ({name}){_example(formula, names)}"
        return None

    def key(self, name: str) -> str:
        return dict(self.keys).get(name, name)

    def stated(self, instance: Map) -> dict[str, Any]:
        return {self.key(name): to_json(instance[name]) for name, _ in self.given}


@contextmanager
def _about(name: str) -> Iterator[None]:
    try:
        yield
    except Fault as fault:
        raise InputError(f"{name}: {fault}") from None


def _example(formula: Expression, names: Mapping[str, Value]) -> str:
    """For all(... for ...), the first turn on which it fails."""
    tree = formula.tree
    if tree.head != "all" or (listing := tree.parts[0]).head != "for":
        return ""
    own = variables_of(listing.loops)
    *outer, last = listing.loops
    last = last._replace(conditions=(*last.conditions, Node("not", listing.parts)))
    try:
        turns = formula.value(names, listed_turns((*outer, last), own))
    except InputError:
        # Too many fail to list them, and that must not hide that the rule is broken.
        return ""
    pairs = zip(own, turns[0], strict=True)
    return ", which fails for " + ", ".join(f"{name} = {written(value)}" for name, value in pairs)


def read_problem(document: Mapping[str, Any], *, is_in_library: bool = False) -> GeneralProblem:
    top = checked_table(dict(document), (*_REQUIRED, *_OPTIONAL), _REQUIRED)
    for key in ("name", *_TEXTS):
        with located(key):
            check_name(top.get(key, key))
    given = _parts(top, "given", (), grows=True)
    names = [name for name, _ in given]
    let = formulas(top, "let", names, taken=names)
    names += [name for name, _ in let]
    find = _parts(top, "find", names, grows=False)
    for name, kind in find:
        if not _can_be_found(kind):
            raise InputError(
                f"[find] {name}: there are endless such values. Write a type such as "
                '"subset of V", "order of V" or "map from V to range(1, 4)".'
            )
    keys = _keys(top, names)
    if not (rules := conditions(top, "rules", [*names, *dict(find)])):
        raise InputError("[rules] is empty. Add a formula that a solution has to meet.")
    return GeneralProblem(
        name=top["name"],
        given=given,
        let=let,
        conditions=conditions(top, "conditions", names),
        as_source=conditions(top, "as_source", names),
        find=find,
        rules=rules,
        keys=keys,
        question=top.get("question", ""),
        convention=top.get("convention", ""),
        is_in_library=is_in_library,
        document=top,
    )


def _keys(top: Mapping[str, Any], names: Collection[str]) -> tuple[tuple[str, str], ...]:
    found: dict[str, str] = {}
    for name, key in entries(top, "keys"):
        with located(f"[keys] {shorten(name)}"):
            if name not in names:
                raise InputError(f"the problem has no such part. {suggest(name, names)}")
            if not isinstance(key, str) or key in (*found.values(), *set(names) - {name}):
                raise InputError(f"it is {quote(key)}. Give text that names no other part.")
            found[name] = key
    return tuple(found.items())


def _parts(top: Mapping[str, Any], heading: str, names: Collection[str], *, grows: bool) -> Parts:
    found: dict[str, Type] = {}
    for name, text in entries(top, heading):
        with located(f"[{heading}] {shorten(name)}"):
            check_new_name(name, names)
            found[name] = read_type(text, (*names, *(found if grows else ())))
    if not found:
        raise InputError(f'[{heading}] is empty. Add a line such as V = "set".')
    return tuple(found.items())


def _can_be_found(kind: Type) -> bool:
    if isinstance(kind, MapOf):
        return is_finite(kind.value)
    is_subset = isinstance(kind, Several) and kind.is_set and is_finite(kind.element)
    return is_subset or isinstance(kind, Order) or is_finite(kind)
