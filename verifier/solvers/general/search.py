"""The solutions of a general problem. The plain evaluator holds each one against the rules."""

import random
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial

from reductions.general import numbers
from reductions.general.problem import GeneralProblem
from reductions.language import Map, Set
from reductions.sources import SOURCES
from reductions.support.errors import InputError, PastLimit, UndecidedError
from verifier.solvers.general.compiler import Compiled, compile_rules
from verifier.solvers.general.tours import tours
from verifier.solvers.sat.circuit import columns
from verifier.solvers.sat.solver import solver_for
from verifier.solvers.source import solve_source

_FEW_ITEMS = 24


def solve(problem: GeneralProblem, instance: Map) -> Map | None:
    return next(solutions(problem, instance), None)


def solutions(problem: GeneralProblem, instance: Map) -> Iterator[Map]:
    """Unlike ones first. There are none exactly if the answer is NO."""
    try:
        yield from _special(problem, instance) or by_rules(problem, instance)
    except PastLimit as refusal:
        raise UndecidedError(str(refusal).removesuffix(".")) from None


def by_rules(problem: GeneralProblem, instance: Map, *, plain: bool = False) -> Iterator[Map]:
    """All of them. `plain` asks the solver that is written in Python."""
    compiled, is_no = compile_rules(problem, instance), True
    for solution in _accepted(partial(problem.flaw, instance), compiled, plain):
        is_no = False
        yield solution
    if is_no and compiled.undefined:
        # A NO must not come of a slip in a rule, so the evaluator gets to meet it.
        doubtful = compiled._replace(clauses=compiled.undefined)
        yield from _accepted(partial(problem.flaw, instance), doubtful, plain)


def _accepted(
    flaw_of: Callable[[Map], str | None], compiled: Compiled, plain: bool
) -> Iterator[Map]:
    unknowns, dice, share = compiled.unknowns, random.Random(0), 0.0
    with solver_for(compiled.clauses, plain=plain) as solver:
        prefer: list[int] = []
        while (model := solver.solve(prefer)) is not None:
            candidate = compiled.candidate(model)
            if (flaw := flaw_of(candidate)) is None:
                yield candidate
                # Then as many true as can be, as few, and any share between.
                share = {0.0: 1.0, 1.0: 1e-9}.get(share) or dice.random()
                prefer = [x if dice.random() < share else -x for x in unknowns]
            elif compiled.is_whole:
                raise RuntimeError(f"the clauses have a model that {flaw}")
            solver.add([-x if x in model else x for x in unknowns])


def _special(problem: GeneralProblem, instance: Map) -> Iterator[Map] | None:
    if problem.is_in_library and "hamiltonian" in problem.name and len(instance["V"]) >= 3:
        return _held(problem, instance, tours(instance, is_cycle=problem.name.endswith("cycle")))
    if numbers.is_about_numbers(problem) and not _has_columns(problem, instance):
        # What the exact solvers do not take, such as no items at all, is left to the rules.
        with suppress(InputError):
            prepared = SOURCES[problem.name].prepare(**numbers.stated(problem, instance))
            groups = None if prepared.is_uneven else solve_source(prepared.instance)
            found = [] if groups is None else [numbers.solution_of(problem, groups)]
            return _with_others(problem, instance, list(_held(problem, instance, iter(found))))
    return None


def _held(problem: GeneralProblem, instance: Map, candidates: Iterator[Map]) -> Iterator[Map]:
    for candidate in candidates:
        if flaw := problem.flaw(instance, candidate):
            raise RuntimeError(f"the solver of {problem.name} {flaw}")
        yield candidate


def _with_others(problem: GeneralProblem, instance: Map, found: list[Map]) -> Iterator[Map]:
    if found:
        yield found[0]
        if problem.name == "partition":
            other_half = Set(range(len(instance["items"]))) - found[0]["S"]
            yield from _held(problem, instance, iter([Map([("S", Set(other_half))])]))
        yield from (each for each in by_rules(problem, instance) if each != found[0])


def _has_columns(problem: GeneralProblem, instance: Map) -> bool:
    """Many items whose digits never carry are a small formula, and beyond the exact solvers."""
    if problem.name != "subset-sum" or len(instance["items"]) <= _FEW_ITEMS:
        return False
    *_, (rest, _) = columns([[(0, item)] for item in instance["items"]], 0)
    return all(item < 2**8 for ((_, item),) in rest)
