"""What the types of a problem's given parts say about it, such as that it has a graph."""

from dataclasses import dataclass

from reductions.general.problem import GeneralProblem
from reductions.general.types import Atom, Element, Integer, MapOf, Row, Several, Type


@dataclass(frozen=True)
class Graph:
    """Names of parts. A graph with no part for its `edges` has a weight for every pair."""

    vertices: str
    edges: str | None
    is_directed: bool
    weights: str | None = None
    vertex_weights: str | None = None

    @property
    def parts(self) -> set[str | None]:
        return {self.vertices, self.edges, self.weights, self.vertex_weights}


@dataclass(frozen=True)
class Formula:
    variables: str
    clauses: str

    @property
    def parts(self) -> set[str | None]:
        return {self.variables, self.clauses}


def domain_of(kind: Type | None) -> str | None:
    """For an element of V, "V"."""
    return str(kind.domain).strip() if isinstance(kind, Element) else None


def integers(problem: GeneralProblem) -> list[str]:
    return [name for name, kind in problem.given if isinstance(kind, Integer)]


def is_plain_set(kind: Type) -> bool:
    """A set of any values, to whose elements the other parts refer."""
    return kind == Several(Atom(), is_set=True)


def plain_sets(problem: GeneralProblem) -> list[str]:
    return [name for name, kind in problem.given if is_plain_set(kind)]


def role_of(kind: Type) -> str:
    return kind.role if isinstance(kind, Several) else ""


def has_numbers(kind: Type) -> bool:
    match kind:
        case Several(inner) | MapOf(_, inner):
            return has_numbers(inner)
        case Row(parts):
            return any(map(has_numbers, parts))
    return isinstance(kind, Integer)


def end_of(pair: Type) -> Type | None:
    """The type of both ends of an edge or an arc."""
    match pair:
        case Several(end, size=2):
            return end
        case Row((end, other)) if end == other:
            return end
    return None


def graph_of(problem: GeneralProblem) -> Graph | None:
    """The first graph among the given parts."""
    sets = plain_sets(problem)
    maps = [
        (name, kind.key)
        for name, kind in problem.given
        if isinstance(kind, MapOf) and isinstance(kind.value, Integer)
    ]

    def weights_on(part: str) -> str | None:
        return next((name for name, key in maps if domain_of(key) == part), None)

    for name, kind in problem.given:
        if isinstance(kind, Several) and kind.is_set:
            vertices, is_directed = domain_of(end_of(kind.element)), isinstance(kind.element, Row)
            if vertices in sets:
                return Graph(vertices, name, is_directed, weights_on(name), weights_on(vertices))
    for name, key in maps:
        if isinstance(key, Several) and (vertices := domain_of(end_of(key))) in sets:
            return Graph(vertices, None, False, name, weights_on(vertices))
    return None


def formula_of(problem: GeneralProblem) -> Formula | None:
    for name, kind in problem.given:
        match kind:
            case Several(Several(Row((variable, _))), role="clauses"):
                if (variables := domain_of(variable)) in plain_sets(problem):
                    return Formula(str(variables), name)
    return None
