"""What a counterexample shows about a reduction between general problems."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import groupby
from typing import Any

from reductions import InputError
from reductions.general.reduction import GeneralReduction
from reductions.general.types import Integer
from reductions.language import Map, Set, Value, written
from reductions.support.effort import attempt
from verifier.diagnosis.edits import line
from verifier.explaining.origins import Origin, keys_of, origins
from verifier.results import Counterexample, Failure
from verifier.solvers.general.search import solve
from verifier.views.reports.general.names import made_for

_STEPS = 40_000
# How far a bound is moved, to see whether it alone is at fault.
_SHIFTS = (1, -1, 2, -2)


def reason(reduction: GeneralReduction, found: Counterexample) -> str:
    assert found.verification is not None
    sides: Any = found.verification.source, found.verification.target
    source, target = sides
    if found.kind is Failure.YES_BECAME_NO:
        ways = [_by_forward(reduction, source.instance, source.solution, target.instance)]
        ways.append(_by_one_rule(reduction, target.instance))
    else:
        ways = [_by_gadgets(reduction, source.instance, target.instance, target.solution)]
        ways.append(_by_backward(reduction, source.instance, target.solution))
    said: list[str] = []
    for way in (*ways, _by_bounds(reduction, target.instance, target.solution is None)):
        with suppress(InputError), attempt(_STEPS):
            said += filter(None, [next(way, None)])
    return " ".join(said)


def _by_forward(
    reduction: GeneralReduction, source: Map, solution: Map, built: Map
) -> Iterator[str]:
    if reduction.forward is not None:
        flaw = reduction.target_problem.flaw(built, reduction.carry_forward(source, solution))
        yield f"[forward] {flaw}."


def _by_backward(reduction: GeneralReduction, source: Map, solution: Map) -> Iterator[str]:
    if reduction.backward is not None:
        flaw = reduction.source_problem.flaw(source, reduction.carry_backward(source, solution))
        yield f"From it, [backward] {flaw}."


def _by_one_rule(reduction: GeneralReduction, built: Map) -> Iterator[str]:
    """Without a forward map, a candidate that meets all the rules but one shows what is asked."""
    problem = reduction.target_problem
    for rule in reversed(problem.rules) if reduction.forward is None else ():
        others = tuple(each for each in problem.rules if each is not rule)
        if near := solve(replace(problem, rules=others, is_in_library=False), built):
            yield (
                f"A try that meets {'the other rules' if others else 'no rule'} "
                f"{problem.flaw(built, near)}."
            )


def _by_bounds(reduction: GeneralReduction, built: Map, is_lost: bool) -> Iterator[str]:
    problem, formulas = reduction.target_problem, dict(reduction.parts)
    for name in (name for name, kind in problem.given if isinstance(kind, Integer)):
        for shift in _SHIFTS:
            moved = problem.instance({**built, name: built[name] + shift})
            if (solve(problem, moved) is not None) == is_lost:
                yield (
                    f"{line(name, str(formulas[name]))} is {written(built[name])} here, and with "
                    f"{written(moved[name])} the answer would be {'YES' if is_lost else 'NO'}."
                )


def _by_gadgets(
    reduction: GeneralReduction, source: Map, built: Map, solution: Map
) -> Iterator[str]:
    """The gadgets are what the loops of the build made for one part of the source."""
    problem = reduction.source_problem
    for part, _ in reduction.target_problem.given:
        if not isinstance(built[part], Set | tuple):
            continue
        origin_of, keys = origins(reduction, source, built, part), set(keys_of(built[part]))
        gadgets: dict[Origin, list[Value]] = defaultdict(list)
        for key, origin in origin_of.items():
            gadgets[origin].append(key)
        for name, chosen in solution.items():
            if not isinstance(chosen, Set | tuple) or not keys >= set(chosen) or not origin_of:
                continue
            if isinstance(chosen, tuple):
                yield from (
                    f"Nothing makes {name} {x}"
                    for x in _detours(reduction, source, chosen, origin_of, gadgets)
                )
                continue
            taken = {x: [key for key in own if key in chosen] for x, own in gadgets.items() if x}
            for full, two in ((x, own) for x, own in taken.items() if own[1:]):
                for empty in (
                    x for x, own in taken.items() if not own and _parts(x) == _parts(full)
                ):
                    yield (
                        f"Nothing stops {written(two[0])} and {written(two[1])}, which were both "
                        f"made for {made_for(problem, source, full)}, from both being in {name}. "
                        f"So it needs none of those for {made_for(problem, source, empty)}."
                    )


def _parts(origin: Origin) -> list[str]:
    return sorted(part for part, _ in origin)


def _detours(
    reduction: GeneralReduction,
    source: Map,
    tour: tuple[Value, ...],
    origin_of: dict[Value, Origin],
    gadgets: dict[Origin, list[Value]],
) -> Iterator[str]:
    runs = [origin for origin, _ in groupby(tour, origin_of.__getitem__)]
    # A cycle may end in the gadget in which it began.
    runs = runs[:-1] if runs[1:] and runs[0] == runs[-1] else runs
    for origin in (origin for origin in runs if origin and runs.count(origin) > 1):
        members = ", ".join(map(written, gadgets[origin][:4]))
        made = made_for(reduction.source_problem, source, origin)
        yield f"pass what was made for {made} in one go. It visits {members} apart."
