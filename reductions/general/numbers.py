"""The five problems of `reductions.sources` are in the library too. This carries values across."""

from typing import Any

from reductions.general.problem import GeneralProblem
from reductions.general.types import Integer, Several
from reductions.language import Map, Set
from reductions.sources import SOURCES, Groups, Source


def is_about_numbers(problem: GeneralProblem) -> bool:
    return problem.is_in_library and problem.name in SOURCES


def has_only_items(problem: GeneralProblem) -> bool:
    """Then a plain list of numbers is an instance, as for PARTITION."""
    return problem.given == (("items", Several(Integer(1), is_set=False)),)


def stated(problem: GeneralProblem, instance: Map) -> dict[str, Any]:
    """As `Source.prepare` takes it."""
    return {problem.key(name): value for name, value in instance.items()}


def instance_of(problem: GeneralProblem, source: Source) -> Map:
    return Map((name, source.stated[problem.key(name)]) for name, _ in problem.given)


def solution_of(problem: GeneralProblem, groups: Groups) -> Map:
    """Places count from 0, and positions from 1."""
    places = [Set(position - 1 for position in group) for group in groups]
    return Map([("S", Set(places) if SOURCES[problem.name].fixed_groups is None else places[0])])


def groups_of(problem: GeneralProblem, instance: Map, solution: Map) -> Groups:
    chosen, others = solution["S"], Set(range(len(instance["items"]))) - solution["S"]
    groups = chosen.ordered if SOURCES[problem.name].fixed_groups is None else (chosen, others)
    return tuple(tuple(place + 1 for place in sorted(group)) for group in groups)
