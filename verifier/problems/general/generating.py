"""Instances of a general problem with a chosen answer, from those that a hunt plants."""

from collections.abc import Iterator

from reductions.language import Map
from reductions.support.effort import attempt
from reductions.support.errors import InputError, check_range
from verifier.problems.general.problem import General

_LARGEST_SIZE, _USUAL_MAGNITUDE = 30, 1_000
# The first planted instances are the same for every seed.
_FIRST, _AT_ONCE, _ROUNDS, _STEPS = 400, 8, 25, 200_000


def with_answer(
    problem: General, is_yes: bool, size: int | None, seed: int, magnitude: int | None
) -> Iterator[Map]:
    """Endless. Each answer is found by the solver."""
    supply = problem.supply(seed)
    size = size or (usual := supply.usual_size) - usual % 2
    check_range("the size", size, 1, _LARGEST_SIZE)
    extent = size, magnitude or _USUAL_MAGNITUDE

    def has_answer(instance: Map | None) -> bool:
        with attempt(_STEPS):
            is_sized = instance is not None and supply.extent(instance)[0] == size
            return bool(instance and is_sized and (problem.decide(instance) is not None) == is_yes)
        return False

    def found() -> Iterator[Map]:
        start, misses = _FIRST, 0
        while misses < _ROUNDS:
            # One of each round, as the others are its near relatives.
            instance = next(filter(has_answer, supply.planted(extent, start, _AT_ONCE)), None)
            start, misses = start + _AT_ONCE, 0 if instance else misses + 1
            yield from [instance] if instance else ()
        raise InputError(
            f"no {'YES' if is_yes else 'NO'} instance of size {size} was found for {problem.name}, "
            f"{problem.domain_text}. Try another size or target."
        )

    return found()
