"""Make instances with a chosen answer."""

import random
from collections.abc import Iterator
from itertools import islice
from typing import Any

from reductions import Construction, Reduction
from reductions.sources import planting, source_named, source_spelled
from reductions.sources.domain import Domain
from reductions.sources.source import Source, check_item_count
from reductions.support.errors import InputError, check_range, quote

_TRIES = 2_000


def generate(
    source: str | Reduction | Construction,
    *,
    size: int | None = None,
    answer: str = "yes",
    seed: int = 0,
    count: int = 1,
    max_target: int | None = None,
) -> Iterator[Any]:
    """Instances whose answer is known from how they are built.

    `source` names a source problem, or is a reduction, whose assumptions the instances then meet.
    `size` is the paper's m. `answer` is "yes", "no", or "near-miss" for a NO that misses by one.
    H is at most `max_target` and near it.

    An instance of a general problem is a mapping. It lies at the border of YES and NO, and its
    answer is found by search. `size` counts its first set, or its longest list.
    """
    if (general := _general(source)) is not None:
        from verifier.problems.general.generating import with_answer

        planting.check_answer(answer)
        for name, value in (("the count", count), ("the size", size), ("the target", max_target)):
            check_range(name, 1 if value is None else value, 1)
        return islice(with_answer(general, answer == "yes", size, seed, max_target), count)
    if isinstance(source, Reduction | Construction):
        domain = source.domain
    else:
        domain = Domain(source_named(source))
    kind = domain.source
    planting.check_answer(answer)
    m = size if size is not None else kind.usual_size
    check_range("the size", m, 1)
    check_range("the count", count, 1)
    check_item_count(m * kind.items_per_m)
    largest = max_target if max_target is not None else kind.usual_target(m)
    planting.check_request(kind, m, answer, largest)
    draw = random.Random(seed).randint

    def inside() -> Source:
        drawn = (planting.plant(kind, m, answer, largest, draw) for _ in range(_TRIES))
        for instance in filter(domain.admits, drawn):
            return instance
        raise InputError(
            f"none of {_TRIES:,} {answer.upper()} instances of size {m} meets "
            f"{' and '.join(map(quote, domain.assumptions))}. "
            "Correct the assumptions, or try another size or target."
        )

    return (inside() for _ in range(count))


def _general(source: object) -> Any:
    """The general problem with its assumptions, or None for one of the five about numbers."""
    is_name = isinstance(source, str) and not source_spelled(source)
    if not (is_name or getattr(source, "source_problem", None)):
        return None
    from reductions.general import library
    from verifier.links import link_of
    from verifier.problems.general.problem import General

    if not is_name:
        return link_of(source).source
    name = library.spelled(str(source))
    return General(library.load(name)) if name else None
