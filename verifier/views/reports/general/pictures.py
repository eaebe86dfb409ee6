"""The picture that fits an instance: a graph, or rows for its clauses, sets, triples or numbers."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import islice
from string import ascii_uppercase
from typing import NamedTuple

from reductions.general.problem import GeneralProblem
from reductions.general.structure import Formula, Graph, domain_of, formula_of, graph_of
from reductions.general.types import Element, Integer, Several, Type
from reductions.general.types import Row as RowType
from reductions.language import Map, Set, Value
from reductions.language.values import elements
from verifier.explaining.origins import Piece, keys_of
from verifier.views.charts.drawing.networks import Gadget, Line, Vertex, network
from verifier.views.charts.drawing.pills import Look
from verifier.views.charts.drawing.rows import Row, rows_of_pills
from verifier.views.charts.scenes import Scene, length
from verifier.views.reports.document import Picture
from verifier.views.reports.general import names
from verifier.views.reports.general.marks import Marks
from verifier.views.reports.prose import Verbatim

_MOST_VERTICES, _MOST_EDGES, _CUT_VERTICES = 60, 250, 30
_MOST_ROWS, _MOST_CELLS, _MOST_WEIGHTS = 20, 12, 21
_LETTERS = [letter + "'" * turn for turn in range(3) for letter in ascii_uppercase]


@dataclass(frozen=True)
class Subject:
    problem: GeneralProblem
    instance: Map
    marks: Marks
    gadgets: Mapping[Piece, Gadget]


class Drawn(NamedTuple):
    """`parts` are the given ones that it shows."""

    block: Picture
    parts: set[str | None]


def picture(subject: Subject) -> Drawn | None:
    """None if its types suggest no picture, or it has nothing to show."""
    problem, instance = subject.problem, subject.instance
    if graph := graph_of(problem):
        return _graph(subject, graph) if instance[graph.vertices] else None
    if formula := formula_of(problem):
        return _formula(subject, formula) if instance[formula.clauses] else None
    if problem.is_in_library and "equations" in instance:
        return _equations(subject) if instance["equations"] else None
    for part, kind in problem.given:
        if isinstance(kind, Several) and _is_flat(kind.element) and instance[part]:
            return _collection(subject, part, kind.element)
    return None


def _graph(subject: Subject, shape: Graph) -> Drawn:
    instance, marks = subject.instance, subject.marks
    every, edges = (
        instance[shape.vertices].ordered,
        elements(instance[shape.edges or shape.weights]),
    )
    shown, said = every, []
    if shape.edges is None and len(edges) > _MOST_WEIGHTS:
        edges = [edge for edge in edges if _is_step(edge, marks)]
        said.append("Every two vertices are joined, but only the edges of a tour are drawn.")
    if len(every) > _MOST_VERTICES or len(edges) > _MOST_EDGES:
        shown = every[: _CUT_VERTICES if len(edges) < 8 * len(every) else 16]
        said.append(
            f"The picture is cut off: it has the first {len(shown)} of {len(every):,} vertices, "
            "and only what joins those."
        )
    place = {vertex: number for number, vertex in enumerate(shown)}
    edges = [edge for edge in edges if all(end in place for end in edge)]
    labels = names.labels({vertex: names.short(vertex) for vertex in shown})
    key = ""
    if max(map(length, labels.values())) > max(21, min(75, 1_100 / len(shown))):
        # Such names would crowd the picture.
        key = "; ".join(f"{_LETTERS[place[v]]} is {label}" for v, label in labels.items())
        labels = dict(zip(shown, _LETTERS, strict=False))
    weights = instance[shape.weights] if shape.weights and len(edges) <= _MOST_WEIGHTS else {}
    vertices = [
        Vertex(labels[v], marks.look(shape.vertices, v), subject.gadgets.get((shape.vertices, v)))
        for v in shown
    ]
    lines = [
        Line(
            (place[elements(edge)[0]], place[elements(edge)[1]]),
            _is_step(edge, marks) or marks.look(shape.edges, edge).is_chosen,
            marks.look(shape.edges, edge).badge
            or (names.short(weights[edge], 8) if weights else ""),
            subject.gadgets.get((str(shape.edges), edge)),
        )
        for edge in edges
    ]
    said += (marks.meanings[x] for x in (shape.vertices, shape.edges) if x and x in marks.meanings)
    said += ["Its steps are the thick lines."] if marks.steps else []
    said += [f"The letters stand for names: {key}."] if key else []
    scene = network(vertices, lines, is_directed=shape.is_directed)
    parts = {shape.vertices, shape.edges, shape.weights if weights else None}
    return _captioned(scene, ["The graph.", *said], parts)


def _is_step(edge: Value, marks: Marks) -> bool:
    ends = tuple(elements(edge))
    return ends in marks.steps or (isinstance(edge, Set) and ends[::-1] in marks.steps)


def _formula(subject: Subject, shape: Formula) -> Drawn:
    marks, part = subject.marks, shape.variables
    labels = names.labels({x: names.variable(x) for x in subject.instance[part]})

    def literal(x: Value, sign: int) -> tuple[str, Look]:
        look = marks.look(part, x)
        if part in marks.subsets:
            look = Look(is_chosen=look.is_chosen == (sign == 1))
        return ("\N{NOT SIGN}" if sign < 0 else "") + labels[x], look

    clauses = subject.instance[shape.clauses]
    cells = ([literal(*each) for each in clause] for clause in clauses)
    rows, said = _rows(subject, shape.clauses, cells)
    joiner = "\N{LOGICAL OR}" if subject.problem.is_in_library else ""
    if name := marks.subsets.get(part):
        said.append(f"A literal is dark if it holds when just the variables in {name} are true.")
    elif part in marks.meanings:
        said.append(marks.meanings[part])
    scene = rows_of_pills([replace(row, joiner=joiner) for row in rows])
    return _captioned(scene, ["The clauses.", *said], shape.parts)


def _equations(subject: Subject) -> Drawn:
    marks, equations = subject.marks, subject.instance["equations"]
    labels = names.labels({x: names.variable(x) for x in subject.instance["X"]})
    cells = (
        [
            (labels[x] if a == 1 else f"{a} \N{MIDDLE DOT} {labels[x]}", marks.look("X", x))
            for x, a in terms.items()
            if a
        ]
        for terms, _ in equations
    )
    rows, said = _rows(subject, "equations", cells)
    rows = [
        replace(row, joiner="+", remark=f"= {names.short(total)}   {row.remark}".rstrip())
        for row, (_, total) in zip(rows, equations, strict=False)
    ]
    said += marks.meanings.values()
    return _captioned(rows_of_pills(rows), ["The equations.", *said], {"equations"})


def _is_flat(kind: Type) -> bool:
    """Whether it is a number, or a few plain things side by side."""
    inner = kind.parts if isinstance(kind, RowType) else [getattr(kind, "element", None)]
    return isinstance(kind, Integer) or all(isinstance(x, Element | Integer) for x in inner)


def _collection(subject: Subject, part: str, kind: Type) -> Drawn:
    instance, marks = subject.instance, subject.marks
    whole, are_numbers = instance[part], isinstance(kind, Integer)
    # Lists of numbers that are as long go beside it, as the values of a knapsack do.
    beside = [
        name
        for name, other in subject.problem.given
        if are_numbers and isinstance(other, Several) and isinstance(other.element, Integer)
        if name != part and isinstance(whole, tuple) and not other.is_set
        if len(instance[name]) == len(whole)
    ]
    inner = kind.parts if isinstance(kind, RowType) else [getattr(kind, "element", kind)]
    domains = list(map(domain_of, inner))
    labels = {x: names.labels({v: names.short(v) for v in instance.get(x) or ()}) for x in domains}

    def cells(key: Value, value: Value) -> Iterator[tuple[str, Look]]:
        parts = [value, *(instance[x][key] for x in beside)] if are_numbers else elements(value)
        for place, each in enumerate(parts):
            domain = domains[min(place, len(domains) - 1)]
            look = marks.look(part, key) if part in marks.meanings else marks.look(domain, each)
            yield labels[domain].get(each) or names.short(each, 26), look

    rows, said = _rows(subject, part, ([*x] for x in map(cells, keys_of(whole), elements(whole))))
    said += islice((marks.meanings[x] for x in (part, *domains) if x in marks.meanings), 1)
    said.insert(0, f"{', then '.join([part, *beside])}, row by row.")
    return _captioned(rows_of_pills(rows, are_numbers=are_numbers), said, {part, *beside})


def _rows(
    subject: Subject, part: str, cells: Iterator[list[tuple[str, Look]]]
) -> tuple[list[Row], list[str]]:
    whole, rows, said = subject.instance[part], [], []
    for key, row in zip(keys_of(whole)[:_MOST_ROWS], cells, strict=False):
        name = names.piece(subject.problem, subject.instance, (part, key))
        gadget = subject.gadgets.get((part, key))
        if len(row) > _MOST_CELLS:
            row[_MOST_CELLS - 1 :] = [("...", Look())]
            said = ["Long rows are cut off."]
        rows.append(
            Row(
                name if isinstance(whole, tuple) else "",
                row,
                subject.marks.look(part, key).is_chosen,
                gadget.number if gadget else None,
                f"for {gadget.tag}" if gadget and gadget.tag else "",
            )
        )
    if len(whole) > len(rows):
        said.append(f"The picture is cut off: it has the first {len(rows)} of {len(whole):,}.")
    return rows, said


def _captioned(scene: Scene, said: list[str], parts: set[str | None]) -> Drawn:
    return Drawn(Picture(scene, Verbatim(" ".join(said))), parts)
