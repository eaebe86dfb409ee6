"""Give the elements of an instance's plain sets other names."""

from collections.abc import Mapping
from functools import partial

from reductions.general.problem import GeneralProblem, Parts
from reductions.general.structure import plain_sets
from reductions.general.types import Atom, Element, MapOf, Order, Row, Several, Type
from reductions.language import Map, Value
from reductions.language.values import elements

# For each plain set, the new name of each element that gets one.
Renaming = Mapping[str, Mapping[Value, Value]]


def renumbered(problem: GeneralProblem, instance: Map) -> tuple[Map, Renaming]:
    """With the names 1, 2, ... in their order, and the renaming that undoes that."""
    back, count = {}, 0
    for name in plain_sets(problem):
        back[name] = dict(enumerate(instance[name].ordered, count + 1))
        count += len(back[name])
    return renamed(problem, problem.given, instance, undone(back)), back


def undone(renaming: Renaming) -> Renaming:
    return {name: {new: old for old, new in each.items()} for name, each in renaming.items()}


def renamed(problem: GeneralProblem, parts: Parts, values: Map, renaming: Renaming) -> Map:
    """An instance or a solution, with `given` or `find` as the parts."""
    kinds = dict(problem.given)
    return Map((x, _renamed(kind, values[x], x, renaming, kinds)) for x, kind in parts)


def _renamed(
    kind: Type, value: Value, part: str, renaming: Renaming, kinds: Mapping[str, Type]
) -> Value:
    """By its type, as {1, 2} may be both a vertex and an edge."""
    within = partial(_renamed, part=part, renaming=renaming, kinds=kinds)
    match kind:
        case Atom():
            return renaming.get(part, {}).get(value, int(value) if type(value) is bool else value)
        case Element(domain) if isinstance(whole := kinds.get(str(domain)), Several):
            return _renamed(whole.element, value, str(domain), renaming, kinds)
        case Several() | Order():
            return type(value)(within(kind.element, each) for each in elements(value))
        case Row():
            return tuple(map(within, kind.parts, value))
        case MapOf():
            return Map((within(kind.key, k), within(kind.value, v)) for k, v in value.items())
    return value
