"""What a solution marks in an instance, by the types of its parts."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from reductions.general.problem import GeneralProblem
from reductions.general.structure import domain_of
from reductions.general.types import MapOf, Order, Several, Type
from reductions.language import Map, Set, Value
from verifier.explaining.origins import Piece
from verifier.views.charts.drawing.pills import Look
from verifier.views.reports.general.names import short

_PLACES = re.compile(r"range\(len\((\w+)\)\)")
# Their tours return to the start. Of a user's order, that is not known.
_ROUND_TRIPS = ("hamiltonian-cycle", "directed-hamiltonian-cycle", "travelling-salesman")


@dataclass
class Marks:
    """`meanings` has a sentence for each given part that is marked; `subsets` the subset's name."""

    looks: dict[Piece, Look] = field(default_factory=dict)
    steps: set[tuple[Value, Value]] = field(default_factory=set)
    meanings: dict[str, str] = field(default_factory=dict)
    subsets: dict[str, str] = field(default_factory=dict)

    def look(self, part: str | None, key: Value) -> Look:
        return self.looks.get((str(part), key), Look())


def marks_of(problem: GeneralProblem, instance: Map, solution: Map | None) -> Marks:
    """Each given part shows the first part of the solution that speaks of it."""
    marks = Marks()
    for name, kind in problem.find if solution else ():
        assert solution is not None
        part = _marked_part(kind, instance)
        if part is None or part in marks.meanings:
            continue
        value = solution[name]
        marks.looks |= {(part, key): look for key, look in _looks(kind, value)}
        if isinstance(kind, Order):
            is_round = problem.is_in_library and problem.name in _ROUND_TRIPS
            marks.steps |= {*zip(value, value[1:] + value[:is_round], strict=False)}
            meaning = f"The small numbers give the order of {name}."
        elif isinstance(kind, MapOf):
            meaning = f"The fill and the badge give the value of {name}."
        elif isinstance(kind, Several) and isinstance(kind.element, Several):
            meaning = f"The fill and the badge give the group in {name}."
        else:
            marks.subsets[part], meaning = name, f"What is in {name} is dark."
        marks.meanings[part] = meaning
    return marks


def _marked_part(kind: Type, instance: Map) -> str | None:
    """The set whose elements, or the list whose places, this type speaks of."""
    if isinstance(kind, MapOf):
        kind = kind.key
    elif isinstance(kind, Several) and isinstance(kind.element, Several):
        # Groups of vertices may overlap, which one fill could not show.
        kind = kind.element.element if _PLACES.match(str(domain_of(kind.element.element))) else kind
    elif isinstance(kind, Several | Order):
        kind = kind.element
    name = str(domain_of(kind))
    if match := _PLACES.fullmatch(name):
        return match[1] if isinstance(instance.get(match[1]), tuple) else None
    return name if isinstance(instance.get(name), Set) else None


def _looks(kind: Type, value: Value) -> Iterator[tuple[Value, Look]]:
    if isinstance(kind, Order):
        yield from ((key, Look(badge=str(place))) for place, key in enumerate(value, 1))
    elif isinstance(kind, MapOf):
        classes = {x: place for place, x in enumerate(Set(value.values()).ordered)}
        yield from ((key, Look(badge=short(x, 6), group=classes[x])) for key, x in value.items())
    elif isinstance(kind, Several) and isinstance(kind.element, Several):
        found: dict[Value, Look] = {}
        for place, group in enumerate(value.ordered):
            for key in group:
                look = found.get(key, Look(group=place))
                found[key] = replace(look, badge=f"{look.badge},{place + 1}".lstrip(","))
        yield from found.items()
    else:
        yield from (
            (key, Look(is_chosen=True)) for key in (value if isinstance(kind, Several) else [value])
        )
