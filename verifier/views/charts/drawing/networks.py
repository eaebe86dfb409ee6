"""A graph as a scene."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import networkx
import numpy as np

from verifier.views.charts.drawing.layout import places
from verifier.views.charts.drawing.pills import RADIUS, TINTS, Look, pill, reach
from verifier.views.charts.scenes import (
    DARK,
    GREY,
    WHITE,
    Point,
    Scene,
    Shape,
    Stroke,
    Words,
    framed,
    length,
)

_HALO, _TAG = 2 * RADIUS + 11, 8.5
_ALONG = np.linspace(0, 1, 41)[:, None]


@dataclass(frozen=True)
class Gadget:
    """`number` picks its tint."""

    number: int
    tag: str = ""


@dataclass(frozen=True)
class Vertex:
    label: str
    look: Look = field(default_factory=Look)
    gadget: Gadget | None = None


@dataclass(frozen=True)
class Line:
    """An edge or an arc, between the vertices at these places."""

    ends: tuple[int, int]
    is_chosen: bool = False
    label: str = ""
    gadget: Gadget | None = None


def network(vertices: Sequence[Vertex], lines: Sequence[Line], *, is_directed: bool) -> Scene:
    halves = [reach(vertex.label) for vertex in vertices]
    tagged = [v.gadget.number if v.gadget and v.gadget.tag else None for v in vertices]
    drawing = _Drawing(vertices, places(halves, [line.ends for line in lines], tagged), halves)
    pairs = {line.ends for line in lines}
    curves = [drawing.curve(*x.ends, has_twin=x.ends[::-1] in pairs) for x in lines]
    shapes = list(drawing.halos(lines, curves))
    for line, curve in sorted(zip(lines, curves, strict=True), key=lambda x: x[0].is_chosen):
        shapes += drawing.edge(line, curve, is_directed=is_directed)
    for line, curve in zip(lines, curves, strict=True):
        shapes += drawing.weight(line.label, curve) if line.label else ()
    for vertex, at in zip(vertices, drawing.at, strict=True):
        shapes += pill(at, vertex.label, vertex.look)
    return framed([*shapes, *drawing.tags(lines, curves)])


class _Drawing:
    def __init__(self, vertices: Sequence[Vertex], at: list[Point], halves: list[float]) -> None:
        self.vertices, self.at, self.halves = vertices, at, halves
        self._centres, self._written = np.array(at).reshape(-1, 2), list[Point]()

    def _distances(self, points: Sequence[Point]) -> np.ndarray:
        """From each point to the middle line of each pill."""
        apart = abs(np.array(points)[:, None] - self._centres)
        return np.array(np.hypot(np.maximum(apart[..., 0] - self.halves, 0), apart[..., 1]))

    def curve(self, u: int, v: int, *, has_twin: bool) -> list[Point]:
        """It bends round other vertices, as a line through one would read as two edges."""
        start, end = self._centres[u], self._centres[v]
        if u == v:
            x, y = start[0] - self.halves[u] - RADIUS, start[1] - RADIUS
            turns = (0.8 + 2 * math.pi * t for t in _ALONG[:, 0])
            return [(x + 10 * math.cos(turn), y + 10 * math.sin(turn)) for turn in turns]
        normal = (end - start)[::-1] * (1, -1) / np.linalg.norm(end - start)
        bends = (7, 13, 20, 28) if has_twin else (0, 6, -6, 12, -12, 19, -19, 27, -27, 36, -36)
        straight = start + _ALONG * (end - start)
        options = (straight + 4 * bend * _ALONG * (1 - _ALONG) * normal for bend in bends)

        def room(points: list[Point]) -> float:
            others = np.delete(self._distances(points), [u, v], axis=1)
            return float(others.min(initial=RADIUS + 4))

        return max(([*map(tuple, option.tolist())] for option in options), key=room)

    def edge(self, line: Line, curve: list[Point], *, is_directed: bool) -> Iterator[Shape]:
        width, colour = (3.0, DARK) if line.is_chosen else (1.0, GREY)
        if not is_directed:
            yield Stroke(_plain(curve), width, colour)
            return
        outside = self._distances(curve)[:, line.ends[1]] > RADIUS + width / 2
        last = max(3, int(np.flatnonzero(outside).max(initial=3)))
        (x, y), before = curve[last], curve[last - 3]
        angle = math.atan2(y - before[1], x - before[0])
        left, right = (
            (x - 7 * math.cos(angle + a), y - 7 * math.sin(angle + a)) for a in (0.4, -0.4)
        )
        yield Stroke(_plain(curve[: last + 1]), width, colour)
        yield Stroke([left, (x, y), right], max(1.4, width - 0.5), colour)

    def weight(self, label: str, curve: list[Point]) -> Iterator[Shape]:
        def room(point: Point) -> float:
            return min([18, *(math.dist(point, other) for other in self._written)])

        x, y = max((curve[k] for k in (20, 15, 25, 12, 28)), key=room)
        self._written.append((x, y))
        half = max(0.01, length(label, _TAG) / 2 - 3)
        yield from (Stroke([(x - half, y), (x + half, y)], 11, WHITE), Words((x, y), label, _TAG))

    def halos(self, lines: Sequence[Line], curves: list[list[Point]]) -> Iterator[Shape]:
        for line, curve in zip(lines, curves, strict=True):
            first, second = (self.vertices[end].gadget for end in line.ends)
            if line.gadget:
                yield Stroke(_plain(curve), 9, TINTS[line.gadget.number % len(TINTS)])
            elif first and first == second and first.tag:
                yield Stroke(_plain(curve), _HALO - 6, TINTS[first.number % len(TINTS)])
        for vertex, (x, y), half in zip(self.vertices, self.at, self.halves, strict=True):
            if vertex.gadget:
                ends = (x - half - 0.01, y), (x + half + 0.01, y)
                yield Stroke(ends, _HALO, TINTS[vertex.gadget.number % len(TINTS)])

    def tags(self, lines: Sequence[Line], curves: list[list[Point]]) -> Iterator[Shape]:
        """One for each connected part of a gadget, beside it and where it covers least."""
        graph = networkx.empty_graph(len(self.vertices))
        gadgets = [vertex.gadget for vertex in self.vertices]
        graph.add_edges_from((u, v) for u, v in (x.ends for x in lines) if gadgets[u] == gadgets[v])
        inked = [point for curve in curves for point in curve[::2]]
        for members in map(sorted, networkx.connected_components(graph)):
            if (gadget := gadgets[members[0]]) and gadget.tag:
                half = length(gadget.tag, _TAG) / 2
                x, y = self._spot(members, half, inked)
                self._written += [(x + share * half, y) for share in (-1, -0.5, 0, 0.5, 1)]
                tint = TINTS[gadget.number % len(TINTS)]
                yield Stroke([(x - half + 1, y), (x + half - 1, y)], 13, tint)
                yield Words((x, y), gadget.tag, _TAG)

    def _spot(self, members: list[int], half: float, inked: list[Point]) -> Point:
        def cost(spot: Point) -> float:
            row = [(spot[0] + share * half, spot[1]) for share in (-1, -0.5, 0, 0.5, 1)]
            distances = self._distances(row).min(0)
            strangers = np.delete(distances, members)
            near = [abs(np.array(x).reshape(-1, 2) - spot) for x in (inked, self._written)]
            crossed, covered = ((x < (half + 4, 7 * k)).all(1).sum() for k, x in enumerate(near, 1))
            crowding = np.maximum(RADIUS + 8 - distances, 0).sum()
            return float(
                crossed + 20 * covered + 9 * crowding + np.maximum(34 - strangers, 0).sum()
            )

        spots = [
            (x + across * (self.halves[v] + half + RADIUS + 8), y + down * (RADIUS + 12))
            for across, down in [(0, -1), (0, 1), (-1, 0), (1, 0), *_CORNERS]
            for v in members
            for x, y in [self.at[v]]
        ]
        return min(spots, key=cost)


_CORNERS = [(across, down) for across in (-0.7, 0.7) for down in (-0.9, 0.9)]


def _plain(curve: list[Point]) -> list[Point]:
    """With no more points than its shape needs."""
    detour = sum(map(math.dist, curve, curve[1:])) - math.dist(curve[0], curve[-1])
    return [curve[0], curve[-1]] if detour < 1e-6 else [*curve[:-1:2], curve[-1]]
