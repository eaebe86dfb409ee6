"""Every small instance, by the rising total of its numbers."""

from collections.abc import Iterator
from functools import lru_cache

from reductions.sources import Source
from reductions.sources.domain import Domain, membership


@lru_cache(maxsize=16)
def small_instances(domain: Domain) -> tuple[Source, ...]:
    """Each with its items in rising order. Of equal totals, those with fewer items come first."""
    return tuple(filter(domain.admits, _up_to(domain.source, domain.source.small_total)))


def _up_to(source: type[Source], most: int) -> Iterator[Source]:
    shapes = ((total, n) for total in range(1, most + 1) for n in range(1, total + 1))
    return (source.from_numbers(each) for shape in shapes for each in source.lists_of(*shape))


def total_covered(domain: Domain, done: int) -> int:
    """The total up to which every instance is among the first `done`."""
    if not done:
        return 0
    small = small_instances(domain)
    total = sum(small[done].numbers) - 1 if done < len(small) else domain.source.small_total
    # Where an assumption is not settled, the instance is never tried, but may be in the domain.
    for instance in _up_to(domain.source, total) if domain.assumptions else ():
        if membership(domain, instance) is None:
            return sum(instance.numbers) - 1
    return total
