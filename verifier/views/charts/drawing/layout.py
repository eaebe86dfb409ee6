"""Where the vertices of a graph go. The same graph always gets the same places."""

from collections.abc import Sequence
from typing import Any

import networkx
import numpy as np

from verifier.views.charts.drawing.pills import RADIUS
from verifier.views.charts.scenes import Point

Pairs = Sequence[tuple[int, int]]
_Array = Any

_EDGE, _GAP, _PHONE = 52.0, 13.0, 250.0
# An edge between gadgets is longer than one within, and a gadget's parts stay near each other.
_BETWEEN, _WITHIN = 1.75, 1.25


def places(halves: Sequence[float], edges: Pairs, gadgets: Sequence[int | None]) -> list[Point]:
    """For vertices that are pills of these half lengths, numbered from 0.

    A ring and a few spring layouts are evened out, and the one that is easiest to read is taken.
    """
    if len(halves) < 2:
        return [(0.0, 0.0)] * len(halves)
    gadgets = [gadget if gadgets.count(gadget) > 1 else None for gadget in gadgets]
    graph = networkx.empty_graph(len(halves))
    for u, v in edges:
        graph.add_edge(u, v, length=1 if gadgets[u] == gadgets[v] else _BETWEEN)
    pairs = np.array([(u, v) for u, v in graph.edges if u != v], dtype=int).reshape(-1, 2)
    for v, gadget in enumerate(gadgets):
        for u in range(v):
            if gadget is not None and gadgets[u] == gadget and not graph.has_edge(u, v):
                graph.add_edge(u, v, length=_WITHIN * max(1, gadgets.count(gadget) / 4))
    wanted = networkx.floyd_warshall_numpy(graph, weight="length")
    wanted[np.isinf(wanted)] = max(1.0, 0.6 * wanted[np.isfinite(wanted)].max()) + 0.4
    starts = [networkx.spring_layout(graph, seed=k) for k in range(10 if len(graph) < 40 else 3)]
    options = [_evened(np.array(list(start.values())), wanted) for start in starts]
    if len(graph) <= 12 and all(gadget is None for gadget in gadgets):
        ring = np.array(list(networkx.circular_layout(graph).values()), dtype=float)
        options.append(ring[:, ::-1] * -max(0.6, len(graph) / 7))
    sizes = np.array(halves)
    edge = _EDGE * (1.45 if len(graph) <= 6 else 1.1 if len(graph) <= 12 else 1)
    # Many edges need room between the vertices.
    edge *= min(1.7, max(1, len(pairs) / len(graph) / 1.6))
    options = [_parted(_turned(x * edge, sizes), sizes) for x in options]
    best = min(options, key=lambda points: _clutter(points, pairs))
    return [(round(float(x), 1), round(float(y), 1)) for x, y in best]


def _evened(points: _Array, wanted: _Array) -> _Array:
    """Stress majorisation. NetworkX has its like only with SciPy."""
    weights = 1 / (wanted + np.eye(len(points))) ** 2
    np.fill_diagonal(weights, 0)
    inverse = np.linalg.pinv(np.diag(weights.sum(1)) - weights)
    for _ in range(80):
        pull = weights * wanted / (np.linalg.norm(points[:, None] - points, axis=2) + 1e-9)
        points = inverse @ (np.diag(pull.sum(1)) - pull) @ points
    return points


def _turned(points: _Array, halves: _Array) -> _Array:
    """Its long side lies across if that fits a phone, and else runs down. Pills need more width."""
    (xx, xy), (_, yy) = np.cov(points.T)
    angle = np.arctan2(round(2 * xy, 3), round(xx - yy, 3)) / 2
    points = points @ np.array([[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]])
    stretch = 1 + 1.2 * halves.mean() / _EDGE
    if np.ptp(points[:, 0]) * stretch > _PHONE:
        points = points[:, ::-1]
    return points * (stretch, 1)


def _parted(points: _Array, halves: _Array) -> _Array:
    """Pills that come too near each other are pushed apart."""
    count, least = len(points), 2 * RADIUS + _GAP
    points = points + 0.01 * np.array([np.cos(range(count)), np.sin(range(count))]).T
    for _ in range(200):
        apart = points[:, None] - points
        across = np.maximum(abs(apart[..., 0]) - halves[:, None] - halves, 0)
        short = np.maximum(least - np.hypot(across, apart[..., 1]), 0) * (1 - np.eye(count))
        if short.max() < 1:
            break
        directions = apart / (np.linalg.norm(apart, axis=2, keepdims=True) + 1e-9)
        points = points + 0.3 * (directions * short[..., None]).sum(1)
    return points


def _clutter(points: _Array, pairs: _Array) -> int:
    """Crossings, and the edges that would have to bend round a vertex."""
    starts, ways = points[pairs[:, 0]], points[pairs[:, 1]] - points[pairs[:, 0]]
    offsets = points - starts[:, None]
    sides = ways[:, None, 0] * offsets[..., 1] - ways[:, None, 1] * offsets[..., 0]
    straddles = sides[:, pairs[:, 0]] * sides[:, pairs[:, 1]] < -1e-3
    squares = (ways**2).sum(1)[:, None]
    along = (offsets * ways[:, None]).sum(2) / squares
    grazes = (along > 0.01) & (along < 0.99) & (sides**2 < (RADIUS + 3) ** 2 * squares)
    return int((straddles & straddles.T).sum() // 2 + 3 * grazes.sum())
