"""The shape of a cost, over all completions from 0 on."""

from fractions import Fraction
from itertools import pairwise
from typing import Any, NamedTuple

from checker.arithmetic import Arithmetic, Polynomial, bits, plus, times
from checker.language.values import Unsupported
from checker.scheduling.model import Cost

LINEAR = ("x",)


class Onward(Arithmetic):
    """Arithmetic on polynomials in x, for every x above 0 and below the least of `turns`."""

    def __init__(self, parent: Arithmetic) -> None:
        self.parent, self.turns = parent, list[Fraction]()

    def spend(self, work: int) -> None:
        self.parent.spend(work)

    def refuse(self, *_: Any, **__: Any) -> Any:
        raise Unsupported("the shape of a cost that is not made of lines and rising polynomials")

    floor = ln = exp = enclosed = refuse

    def polynomial(self, x: Any) -> Polynomial:
        if type(x) is Fraction:
            return {(): x} if x else {}
        return x if type(x) is dict else self.refuse()

    def apply(self, name: str, x: Any, y: Any) -> Any:
        if name == "truediv":
            y = 1 / y if type(y) is Fraction else self.refuse()
        x, y = self.polynomial(x), self.polynomial(y)
        size = sum(len(term) + bits(q) // 100 + 1 for term, q in (*x.items(), *y.items()))
        self.spend(10 + size**2)
        if name == "sub":
            y = times(y, {(): Fraction(-1)})
        found = plus(x, y) if name in ("add", "sub") else times(x, y)
        return found if any(found) else found.get((), Fraction(0))

    def sign(self, x: Any) -> int:
        if not (x := self.polynomial(x)).keys() <= {(), LINEAR}:
            self.refuse()
        value, slope = x.get((), Fraction(0)), x.get(LINEAR, Fraction(0))
        if value * slope < 0:
            self.turns.append(-value / slope)
        return super().sign(value or slope)


class Stretch(NamedTuple):
    """Strictly between `start` and the next stretch's, the cost at start + x is `curve`."""

    start: Fraction
    curve: Polynomial

    @property
    def is_line(self) -> bool:
        return self.curve.keys() <= {(), LINEAR}

    @property
    def falls(self) -> bool:
        return any(term and factor < 0 for term, factor in self.curve.items())

    def at(self, moment: Fraction) -> Fraction:
        terms = (q * (moment - self.start) ** len(term) for term, q in self.curve.items())
        return sum(terms, Fraction(0))


def stretches(cost: Cost, do: Arithmetic) -> list[Stretch]:
    """Each is a line or never falls, and the last never falls."""
    found, start = list[Stretch](), Fraction(0)
    while True:
        onward = Onward(do)
        curve = cost(onward, plus({(): start}, {LINEAR: Fraction(1)}))
        found.append(last := Stretch(start, onward.polynomial(curve)))
        if last.falls and not (last.is_line and onward.turns):
            onward.refuse()
        if not onward.turns:
            return found
        start += min(onward.turns)


def never_falls(cost: Cost, do: Arithmetic) -> bool:
    found = stretches(cost, do)
    limits = [each.at(each.start) for each in found[:1]]
    for before, after in pairwise(found):
        limits += [before.at(after.start), cost(do, after.start), after.at(after.start)]
    limits.insert(0, cost(do, Fraction(0)))
    rises = all(do.compare(x, y) <= 0 for x, y in pairwise(limits))
    return rises and not any(each.falls for each in found)
