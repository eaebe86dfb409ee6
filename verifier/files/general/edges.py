"""From the edges that a file lists to the parts of a graph, and back."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from reductions.general.problem import GeneralProblem
from reductions.general.structure import Graph, graph_of
from reductions.language import Map, Set, Value, written
from reductions.support.errors import InputError, quote
from verifier.files.general.lines import at_lines, whole

_THOUSANDS = re.compile(r"[+-]?[1-9][0-9]{0,2}\.000")


class Edge(NamedTuple):
    line: int
    ends: tuple[Value, Value]
    weight: str | None = None


def graph(problem: GeneralProblem) -> Graph:
    shape = graph_of(problem)
    assert shape is not None
    return shape


def graph_parts(
    problem: GeneralProblem, vertices: Set, edges: Sequence[Edge], notes: list[str]
) -> dict[str, Value]:
    shape = graph(problem)
    noun = "arc" if shape.is_directed else "edge"
    found: dict[Value, int | None] = {}
    doubled = []
    for line, ends, text in edges:
        key = ends if shape.is_directed else Set(ends)
        if len(key) == 1:
            raise InputError(
                f"line {line}: the edge joins {written(ends[0])} to itself, but {problem.name} "
                "has no loops, and dropping one could change the answer. Remove or correct it."
            )
        if shape.weights and text is None:
            raise InputError(
                f"line {line}: {problem.name} needs the {shape.weights} of the {noun} "
                f"{written(key)}. Add it after the two ends."
            )
        weight = whole(text, line, shape.weights) if shape.weights and text else None
        doubled += [line] if key in found else []
        if found.setdefault(key, weight) != weight:
            raise InputError(
                f"line {line}: the {noun} {written(key)} has the {shape.weights} {quote(weight)} "
                f"here, and {quote(found[key])} above. Keep one."
            )
    if doubled:
        notes.append(f"An {noun} that is listed again counts once: {at_lines(doubled)}.")
    if shape.weights and (pointed := [x for x in edges if _THOUSANDS.fullmatch(x.weight or "")]):
        notes.append(
            f"The point in {pointed[0].weight} was read as a decimal point, and not as a mark of "
            f"thousands: {at_lines([x.line for x in pointed])}."
        )
    if not shape.weights and any(edge.weight for edge in edges):
        notes.append(f"The weights of the {noun}s play no part in {problem.name}.")
    parts = {shape.vertices: vertices, shape.edges: Set(found), shape.weights: found}
    return {name: Map(x.items()) if x is found else x for name, x in parts.items() if name}


def one_way(lines: Sequence[int], form: str) -> str:
    """The note for lines that look like edges, in a problem that has arcs."""
    return f"An edge {form} was read as one arc, from its first end: {at_lines(lines)}."


def edge_rows(shape: Graph, instance: Map, numbers: dict[Value, int]) -> Iterator[str]:
    for edge in instance[shape.edges].ordered if shape.edges else instance[shape.weights]:
        ends = [numbers[end] for end in (edge if shape.is_directed else edge.ordered)]
        weight = [instance[shape.weights][edge]] if shape.weights else []
        yield " ".join(map(str, ends + weight))
