"""DIMACS graphs: "e" begins an edge, "a" an arc, and "n" the weight of a vertex."""

import re

from reductions.general.problem import GeneralProblem
from reductions.language import Map, Set, Value
from reductions.support.errors import InputError, counted, quote
from verifier.files.general.edges import Edge, edge_rows, graph, graph_parts, one_way
from verifier.files.general.given import Found
from verifier.files.general.lines import (
    COMMENT,
    DIMACS_COMMENT,
    Line,
    comments,
    counts,
    numbered,
    numbering,
    stated_numbers,
    whole,
)

# In an edge list, "p q" and "e 1" are edges, and "a 1 5" is a rare way to give one a weight.
MARK = re.compile(
    r"^[^\S\n]*+(?:p[^\S\n]++[a-z]{2,}+|[ea][^\S\n]++[0-9]++)[^\S\n]++[0-9]",
    re.MULTILINE | re.IGNORECASE,
)
# Under the last three, as in the PACE challenges, an edge has no letter.
_KINDS = ("edge", "edges", "col", "clq", "graph", "arc", "arcs", "sp", "td", "tw", "ds")


def read(lines: list[Line], problem: GeneralProblem) -> Found:
    shape = graph(problem)
    parts, notes = stated_numbers(lines, problem)
    head, rows = _rows(lines)
    edges = [edge for letter in ("e", "a", "") for edge in rows[letter]]
    vertices = _vertices(head, sorted([*edges, *rows["n"]]), notes)
    _check_directions(rows["e" if shape.is_directed else "a"], problem, notes)
    if shape.is_directed and rows[""]:
        notes.append(one_way([edge.line for edge in rows[""]], "without a letter"))
    parts |= graph_parts(problem, vertices, sorted(edges), notes)
    distinct = len(parts[shape.edges or str(shape.weights)])
    if head and head[2] not in (len(edges), distinct, 2 * distinct):
        notes.append(
            f"The p line has {counted(head[2], 'edge')}, but the file has {len(edges):,}. Those "
            "in the file were read."
        )
    if shape.vertex_weights:
        parts[shape.vertex_weights] = tuple(
            (ends[0], whole(str(text), line, "weight")) for line, ends, text in rows["n"]
        )
    elif rows["n"]:
        notes.append(
            f"The weights of the vertices, in the n lines, play no part in {problem.name}."
        )
    return parts, notes


def _rows(lines: list[Line]) -> tuple[tuple[int, int, int] | None, dict[str, list[Edge]]]:
    """The p line's place and counts, and the other lines by their letters."""
    head = None
    rows: dict[str, list[Edge]] = {letter: [] for letter in ("e", "a", "n", "")}
    for line, text in lines:
        if DIMACS_COMMENT.match(text) or COMMENT.match(text) or (line, text) == (lines[-1][0], "0"):
            continue
        words = text.lower().split()
        letter, *rest = ["", *words] if head and text[0].isdigit() else words
        if letter == "p" and not head and rest and rest[0] in _KINDS:
            head = line, *counts(words, line, "p edge 3 2")
        elif letter in rows and (len(rest) == 2 or (len(rest) == 3 and letter in ("e", "a"))):
            u, v, *weight = [rest[0], *rest] if letter == "n" else rest
            ends = whole(u, line, "vertex"), whole(v, line, "vertex")
            rows[letter].append(Edge(line, ends, *weight))
        else:
            raise InputError(
                f"line {line}: {quote(text)} is no line of a DIMACS graph. Write one line like "
                "'p edge 3 2', edges like 'e 1 2', arcs like 'a 1 2', and c before a comment."
            )
    return head, rows


def _vertices(head: tuple[int, int, int] | None, edges: list[Edge], notes: list[str]) -> Set:
    met: dict[Value, int] = {end: edge.line for edge in reversed(edges) for end in edge.ends}
    first = 0 if 0 in met else 1
    if head:
        vertices = numbered(first, head[1] + first - 1, head[0], "vertices")
    else:
        last = max(met, default=0)
        vertices = numbered(first, last, met.get(last, 1), "vertices")
        notes.append(f"There is no p line. The vertices were taken to be {first} to {last:,}.")
    for vertex in sorted(met.keys() - vertices, key=met.__getitem__):
        raise InputError(
            f"line {met[vertex]}: the vertex {quote(vertex)} is not among the "
            f"{len(vertices):,} that are numbered from {first}. Correct it, or the p line."
        )
    if head and not first:
        notes.append(f"There is a vertex 0, so the vertices were taken to be 0 to {head[1] - 1:,}.")
    return vertices


def _check_directions(foreign: list[Edge], problem: GeneralProblem, notes: list[str]) -> None:
    """Edges where arcs are wanted, or the reverse. Those listed both ways have one meaning."""
    pairs = {edge.ends for edge in foreign}
    if lone := next((edge for edge in foreign if edge.ends[::-1] not in pairs), None):
        if graph(problem).is_directed:
            raise InputError(
                f"line {lone.line}: 'e {lone.ends[0]} {lone.ends[1]}' is an edge, but "
                f"{problem.name} has arcs, and it may stand for one or for two. Begin each arc "
                "with a, and list both directions where both are meant."
            )
        notes.append(f"The arcs were read as edges, as {problem.name} has no directions.")


def write(problem: GeneralProblem, instance: Map) -> list[str]:
    shape = graph(problem)
    numbers = numbering(instance[shape.vertices])
    rows = list(edge_rows(shape, instance, numbers))
    kind = "arc" if shape.is_directed else "edge"
    weights = instance[shape.vertex_weights] if shape.vertex_weights else {}
    return [
        *comments("c", problem, instance, "vertex", numbers),
        f"p {kind} {len(numbers)} {len(rows)}",
        *(f"n {numbers[vertex]} {weight}" for vertex, weight in weights.items()),
        *(f"{kind[0]} {row}" for row in rows),
    ]
