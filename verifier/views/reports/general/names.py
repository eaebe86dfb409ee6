"""How a report calls the parts of an instance."""

from collections.abc import Mapping

from reductions.general.problem import GeneralProblem
from reductions.general.structure import formula_of, graph_of
from reductions.language import Map, Value, written
from reductions.language.values import COLLECTIONS, elements
from reductions.support.errors import shorten
from verifier.explaining.origins import Origin, Piece
from verifier.views.text import printable


def short(value: Value, room: int = 24) -> str:
    """Without quotes and outer brackets, as in gate,0,3."""
    text = _joined(value, is_outer=True)
    return printable(shorten(text, room) if room > 20 or len(text) <= room else f"{text[:room]}...")


def _joined(value: Value, *, is_outer: bool = False) -> str:
    if not isinstance(value, COLLECTIONS) or isinstance(value, Map):
        return value if isinstance(value, str) else written(value, 5000)
    inner = ",".join(map(_joined, elements(value)[:30]))
    if isinstance(value, tuple):
        return inner if is_outer and inner else f"({inner})"
    return f"{{{inner}}}"


def labels(values: Mapping[Value, str]) -> dict[Value, str]:
    """These, unless two values would look alike, as 1 and "1" do."""
    if len(set(values.values())) == len(values):
        return dict(values)
    return {value: printable(written(value)) for value in values}


def variable(name: Value) -> str:
    return f"x{name}" if isinstance(name, int) else short(name)


def piece(problem: GeneralProblem, instance: Map, which: Piece) -> str:
    """Such as "clause 0", "vertex a" or "b in U"."""
    (part, key), graph, formula = which, graph_of(problem), formula_of(problem)
    if formula and part == formula.variables:
        return f"variable {variable(key)}"
    if graph and part in (graph.vertices, graph.edges):
        noun = "vertex" if part == graph.vertices else "arc" if graph.is_directed else "edge"
        return f"{noun} {short(key)}"
    if not isinstance(instance[part], tuple):
        return f"{f'({short(key)})' if isinstance(key, tuple) else short(key)} in {part}"
    is_plural = problem.is_in_library and part.endswith("s")
    return f"{part[:-1]} {key}" if is_plural else f"{part}[{key}]"


def made_for(problem: GeneralProblem, instance: Map, origin: Origin) -> str:
    return " and ".join(sorted(piece(problem, instance, which) for which in origin))
