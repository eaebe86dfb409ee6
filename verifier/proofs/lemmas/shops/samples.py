"""Terms worked out on a few YES instances. That only guides a search."""

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction

from reductions import Real
from reductions.sources import Source
from reductions.support.effort import spend
from verifier.proofs.besides.validity import solved_instances
from verifier.proofs.moments import ALL, HALVES
from verifier.proofs.symbolic.algebra import Unsupported
from verifier.proofs.symbolic.terms import CHOICES, Term, applied
from verifier.proofs.table import Table

# A value for each sample.
Values = tuple[Fraction, ...]

_COUNT = 8
_OVER = {"sum": sum, "product": math.prod, "highest": max, "lowest": min}


class Samples:
    """The first of `HALVES` is a solution's first group."""

    def __init__(self, table: Table) -> None:
        self._known: dict[Term, Values] = {}
        self._samples: list[tuple[Source, dict[Term, Fraction]]] = []
        for instance, (group, *_) in solved_instances(table.reduction, _COUNT):
            names = {Term(name): Fraction(x) for name, x in instance.named_values.items()}
            chosen = [instance.items[k - 1] for k in group]
            others = [x for k, x in enumerate(instance.items, 1) if k not in group]
            for load, items in zip((ALL, *HALVES), (instance.items, chosen, others), strict=True):
                names |= {load.number: Fraction(len(items)), load.total: Fraction(sum(items))}
            self._samples.append((instance, names))
        if not self._samples:
            raise Unsupported("no YES instance was found")

    def __call__(self, term: Term) -> Values:
        if term not in self._known:
            self._known[term] = tuple(_value(term, *sample) for sample in self._samples)
        return self._known[term]


def _value(term: Term, instance: Source, names: dict[Term, Fraction]) -> Fraction:
    spend()
    if term in names or term.head.isdecimal():
        return names[term] if term in names else Fraction(term.head)
    if term.head == "over":
        function, _, body = term.parts
        each = (_value(body, instance, names | {Term("h"): Fraction(h)}) for h in instance.items)
        return Fraction(_OVER[function.head](each))  # type: ignore[operator]
    if term.head in CHOICES:
        x, y, then, otherwise = term.parts
        holds = _value(Term(CHOICES[term.head], (x, y)), instance, names)
        return _value(then if holds else otherwise, instance, names)
    value: Real = applied(term.head, *(Real(_value(x, instance, names)) for x in term.parts))
    if (rational := value.as_fraction()) is None:
        raise Unsupported("in a shop, the lemmas are for rational numbers")
    return rational


def plus(one: Values, other: Values) -> Values:
    return tuple(x + y for x, y in zip(one, other, strict=True))


def latest(options: Iterable[Values]) -> Values:
    return tuple(map(max, zip(*options, strict=True)))


def is_within(one: Values, other: Values) -> bool:
    return all(x <= y for x, y in zip(one, other, strict=True))


def leading(values: Sequence[Values]) -> list[int]:
    """The places of those that are the first to be largest on some sample."""
    places = range(len(values))
    return sorted({max(places, key=column.__getitem__) for column in zip(*values, strict=True)})
