"""CP-SAT's models of two problems about graphs, as one would write them by hand."""

from typing import Any

from benchmarks.peers.cpsat import _solver, library
from reductions.language import Map
from reductions.language.values import elements


def _answer(model: Any, seconds: float) -> bool | None:
    status = _solver(seconds).solve(model)
    return None if status == library().UNKNOWN else bool(status != library().INFEASIBLE)


def cpsat_independent_set(instance: Map, seconds: float) -> bool | None:
    model = library().CpModel()
    chosen = {v: model.new_bool_var("") for v in elements(instance["V"])}
    for u, v in map(elements, elements(instance["E"])):
        model.add_bool_or(~chosen[u], ~chosen[v])
    model.add(sum(chosen.values()) >= instance["k"])
    return _answer(model, seconds)


def cpsat_colouring(instance: Map, seconds: float) -> bool | None:
    model = library().CpModel()
    has = {v: [model.new_bool_var("") for _ in range(3)] for v in elements(instance["V"])}
    for colours in has.values():
        model.add_exactly_one(colours)
    for u, v in map(elements, elements(instance["E"])):
        for one, other in zip(has[u], has[v], strict=True):
            model.add_bool_or(~one, ~other)
    return _answer(model, seconds)
