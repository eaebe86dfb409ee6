"""Hamiltonian cycles and paths: choose a successor for each vertex, and forbid short cycles as met.

The rules speak of places in the tour, which takes n^3 clauses and hides the graph from the solver.
"""

from collections.abc import Iterator

from reductions.language import Map
from verifier.solvers.sat.circuit import Circuit
from verifier.solvers.sat.solver import solver_for


def tours(instance: Map, *, is_cycle: bool) -> Iterator[Map]:
    """For three vertices or more. A path is a cycle through one more vertex."""
    vertices = instance["V"].ordered
    number, count = {v: place for place, v in enumerate(vertices)}, len(vertices) + (not is_cycle)
    pairs = {(number[u], number[v]) for u, v in instance["E" if "E" in instance else "A"] if u != v}
    if "E" in instance:
        pairs |= {(v, u) for u, v in pairs}
    if not is_cycle:
        pairs |= {pair for v in range(count - 1) for pair in ((v, count - 1), (count - 1, v))}
    circuit = Circuit()
    taken = {pair: circuit.unknown() for pair in sorted(pairs)}
    ends: list[list[int]] = [[] for _ in range(2 * count)]
    for (u, v), unknown in taken.items():
        ends[u].append(unknown)
        ends[count + v].append(unknown)
    no_return = [-circuit.all((taken[u, v], taken[v, u])) for u, v in taken if (v, u) in taken]
    with solver_for(
        circuit.clauses(circuit.all([*map(circuit.one_of, ends), *no_return]))
    ) as solver:
        while (model := solver.solve()) is not None:
            cycles = _cycles({u: v for (u, v), unknown in taken.items() if unknown in model})
            for inside in map(set, cycles if cycles[1:] else ()):
                solver.add(x for (u, v), x in taken.items() if u in inside and v not in inside)
            if not cycles[1:]:
                tour = tuple(vertices[v] for v in cycles[0] if v < len(vertices))
                # A backward map must not rely on where a cycle starts, or on its direction.
                turns = (0, 1, len(tour) // 2 + 1) if is_cycle else (0,)
                for each in (tour[turn:] + tour[:turn] for turn in dict.fromkeys(turns)):
                    yield Map([("tour", each)])
                    if "E" in instance:
                        yield Map([("tour", each[::-1])])
                solver.add(-unknown for unknown in taken.values() if unknown in model)


def _cycles(successor: dict[int, int]) -> list[list[int]]:
    """Each starts at its highest vertex."""
    cycles = []
    while successor:
        cycles.append(cycle := [max(successor)])
        while (vertex := successor.pop(cycle[-1])) != cycle[0]:
            cycle.append(vertex)
    return cycles
