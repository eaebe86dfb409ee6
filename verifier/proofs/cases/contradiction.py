"""Search for a contradiction among the signs of some polynomials.

Equations are solved and put in, inequalities between whole numbers are rounded, and then a sum of
the facts is sought that cancels. A thorough search also eliminates the real variables, and adds
products of facts.
"""

import math
import operator
from collections.abc import Hashable, Iterable, Iterator, Mapping
from functools import reduce
from itertools import combinations_with_replacement, product

from flint import fmpq

from reductions.support.effort import spend
from verifier.proofs.cases.facts import (
    Fact,
    Polynomial,
    Rational,
    Sign,
    anything,
    constant,
    constant_term,
    content,
    degrees_of,
    require_short,
)
from verifier.proofs.cases.simplex import cancelling

_MOST_PRODUCTS = 1_500
_MOST_MONOMIALS = 2_000
_BITS = 16


class _Found(Exception):
    """Its argument is the impossible fact."""


def contradiction(
    facts: Iterable[Fact], wholes: Mapping[int, Hashable], ring: Polynomial, *, thorough: bool
) -> Fact | None:
    system = _System(wholes, ring)
    try:
        for fact in facts:
            system.add(fact)
        system.solve_equations()
        system.combine(list(system.inequalities.values()))
        if thorough:
            system.eliminate_reals()
            for columns in _products(list(system.inequalities.values())):
                system.combine(columns)
    except _Found as found:
        impossible: Fact = found.args[0]
        return impossible
    return None


class _System:
    def __init__(self, wholes: Mapping[int, Hashable], ring: Polynomial) -> None:
        self._wholes, self._ring = wholes, ring
        self._one = constant(ring.constant(1))
        self._equations: list[Fact] = []
        self._is_solving = True
        self._sums: dict[str, Fact | None] = {}
        # The strongest one for each polynomial, up to its constant term.
        self.inequalities: dict[str, Fact] = {}

    def add(self, fact: Fact) -> None:
        spend(3 + len(fact.value))
        if fact.value.is_constant():
            require_short(fact.value)
            shift = fact.shift
            if shift < 0 or (shift > 0 and fact.sign is Sign.ZERO):
                fact = fact.scaled(-fmpq(1) if shift > 0 else 1) + self._one.scaled(abs(shift))
            if fact.is_impossible:
                raise _Found(fact)
            return
        fact = fact.primitive
        shift, is_whole = fact.shift, fact.degrees.keys() <= self._wholes.keys()
        if fact.sign is Sign.ZERO:
            if is_whole and shift.q != 1:
                self._add_both_ways(fact)
            else:
                self._equations.append(fact)
            return
        key, opposite_key = fact.keys
        if is_whole and (shift.q != 1 or fact.sign is Sign.STRICT):
            if shift.q != 1:
                fact += self._one.scaled(shift.ceil() - shift)
            fact = fact.rounded(self._wholes)
        old = self.inequalities.get(key)
        if old is None or _weakness(fact) < _weakness(old):
            self.inequalities[key] = fact
            opposite = self.inequalities.get(opposite_key) if self._is_solving else None
            is_tight = opposite is not None and opposite.value == -fact.value
            if opposite and is_tight and fact.sign is opposite.sign is Sign.WEAK:
                self._equations.append(fact.squeezed(opposite))

    def _add_both_ways(self, equation: Fact) -> None:
        self.add(equation.weakened())
        self.add(equation.scaled(-1).weakened())

    def _take(self, k: int) -> list[Fact]:
        """Remove the facts that have this variable."""
        taken = [f for f in self._equations if k in f.degrees]
        self._equations = [f for f in self._equations if f not in taken]
        keys = [key for key, f in self.inequalities.items() if k in f.degrees]
        return taken + [self.inequalities.pop(key) for key in keys]

    def solve_equations(self) -> None:
        while choice := self._next_equation():
            equation, k, slope = choice
            self._equations.remove(equation)
            for fact in self._take(k):
                while degree := fact.degrees.get(k):
                    x = self._ring.gen(k)
                    lead = _coefficient(fact.value, k, degree) * x ** (degree - 1)
                    fact = (fact if slope.value == 1 else slope * fact) + anything(-lead) * equation
                self.add(fact if slope.value.is_constant() else self._reduced(fact))
        self._is_solving = False
        while self._equations:
            self._add_both_ways(self._equations.pop())

    def _next_equation(self) -> tuple[Fact, int, Fact] | None:
        """An equation, a variable in which it is linear, and the fact that its slope is positive.

        The choice keeps what is known of whole numbers, and of positive ones, as far as it can.
        """
        options = []
        for equation in self._equations:
            for k, degree in equation.degrees.items():
                if degree == 1:
                    slope = equation.value.derivative(k)
                    is_negative = slope.leading_coefficient() < 0
                    alike = sum((c < 0) == is_negative for c in equation.value.coeffs())
                    is_whole = k in self._wholes
                    rank = not slope.is_constant(), is_whole, is_whole and slope**2 != 1, alike
                    options.append((rank, equation, k, slope))
            spend(len(equation.value))
        for _, equation, k, slope in sorted(options, key=operator.itemgetter(0)):
            for side in (1, -1):
                known = self._sign_of(side * slope)
                if known and known.sign is Sign.STRICT:
                    self._equations[self._equations.index(equation)] = turned = equation.scaled(
                        side
                    )
                    return turned, k, known
        return None

    def _sign_of(self, value: Polynomial) -> Fact | None:
        """That it is not negative, if it is a known fact or a polynomial in known lower bounds."""
        if value.is_constant():
            return constant(value) if constant_term(value) > 0 else None
        scale = content(value - constant_term(value))
        known = self.inequalities.get(_key(value / scale))
        if known and (room := constant_term(value / scale - known.value)) >= 0:
            return (known + self._one.scaled(room) if room else known).scaled(scale)
        shifted, bounds = list(self._ring.gens()), {}
        for k in degrees_of(value):
            if (bound := self.inequalities.get(_key(shifted[k]))) is None:
                return None
            bounds[k], shifted[k] = bound, 2 * shifted[k] - bound.value
        if value.leading_coefficient() < 0 or _divisor_count(value.monoms()) > _MOST_MONOMIALS:
            return None
        terms = list(value.compose(*shifted).terms())
        spend(5 + len(terms))
        if any(coefficient < 0 for _, coefficient in terms):
            return None
        total = []
        for powers, coefficient in terms:
            factors = [bounds[k] for k in bounds for _ in range(powers[k])]
            total.append(reduce(operator.mul, factors or [self._one]).scaled(coefficient))
        return reduce(operator.add, total)

    def _implied(self, value: Polynomial) -> Fact | None:
        """That it is not negative, as a sum of known facts."""
        if (key := str(value)) not in self._sums:
            facts = [self._one, *self.inequalities.values()]
            vectors = [*(_vector(fact.value) for fact in facts), _vector(-value)]
            self._sums[key] = None
            if weights := cancelling(vectors, [len(facts)]):
                scale = weights.pop(len(facts))
                parts = (facts[k].scaled(weight / scale) for k, weight in weights.items())
                self._sums[key] = reduce(operator.add, parts)
        return self._sums[key]

    def _reduced(self, fact: Fact) -> Fact:
        """Without its factors that are known to be positive."""
        if fact.value.total_degree() > 1:
            spend(10 + len(fact.value))
            for factor, power in fact.value.factor()[1]:
                known = self._sign_of(factor) or self._sign_of(-factor)
                is_proper = factor.total_degree() < fact.value.total_degree()
                if known and known.sign is Sign.STRICT and is_proper:
                    for _ in range(power):
                        fact = fact.divided(known)
        return fact

    def eliminate_reals(self) -> None:
        """Fourier and Motzkin's method, where the slopes have known signs and few facts result."""
        while options := list(self._eliminations()):
            k, lower, upper = min(options, key=lambda each: len(each[1]) * len(each[2]))
            self._take(k)
            for (low, rise), (high, fall) in product(lower, upper):
                self.add(fall * low + rise * high)
        for fact in list(self.inequalities.values()):
            if (reduced := self._reduced(fact)) is not fact:
                self.inequalities.pop(fact.keys[0], None)
                self.add(reduced)
        for fact in list(self.inequalities.values()):
            if opposite := self._sign_of(-fact.value):
                self.add(fact + opposite)

    def _eliminations(
        self,
    ) -> Iterator[tuple[int, list[tuple[Fact, Fact]], list[tuple[Fact, Fact]]]]:
        facts = list(self.inequalities.values())
        for k in range(self._ring.nvars()):
            own = [fact for fact in facts if k in fact.degrees]
            if k in self._wholes or not own or any(fact.degrees[k] > 1 for fact in own):
                continue
            lower, upper = [], []
            for fact in own:
                slope = fact.value.derivative(k)
                if rise := self._sign_of(slope):
                    lower.append((fact, rise))
                elif fall := self._sign_of(-slope) or self._implied(-slope):
                    upper.append((fact, fall))
                elif rise := self._implied(slope):
                    lower.append((fact, rise))
                else:
                    break
            else:
                if len(lower) * len(upper) <= len(own) + 6:
                    yield k, lower, upper

    def combine(self, facts: list[Fact]) -> None:
        facts = [self._one, *facts]
        strict = [k for k, fact in enumerate(facts) if fact.sign is Sign.STRICT]
        if weights := cancelling([_vector(fact.value) for fact in facts], strict):
            self.add(reduce(operator.add, (facts[k].scaled(x) for k, x in weights.items())))


def _products(facts: list[Fact]) -> Iterator[list[Fact]]:
    """The facts with products of them: first those that bring no new monomial, and then more."""
    monomials = {powers for fact in facts for powers in fact.value.monoms()}
    if _divisor_count(monomials) > _MOST_MONOMIALS:
        return
    allowed = {_packed(each) for p in monomials for each in product(*(range(k + 1) for k in p))}
    curved = {1 << _BITS * k for p in monomials if sum(p) > 1 for k, power in enumerate(p) if power}
    wider = allowed | set(map(sum, combinations_with_replacement(curved, 2)))
    keys = [sorted(_vector(fact.value), reverse=True) for fact in facts]
    for support in [allowed, wider][: 1 + (wider != allowed)]:
        found = list(zip(facts, keys, range(len(facts)), strict=True))
        for fact, own, last in found:
            spend(1 + len(facts) // 8)
            for k in range(last, len(facts) if len(found) < _MOST_PRODUCTS else 0):
                if all(x + y in support for x in own for y in keys[k]):
                    both = fact * facts[k]
                    found.append((both, sorted(_vector(both.value), reverse=True), k))
        yield [fact for fact, _, _ in found]


def _divisor_count(monomials: Iterable[Iterable[int]]) -> int:
    return sum(math.prod(int(k) + 1 for k in powers) for powers in monomials)


def _packed(powers: Iterable[int]) -> int:
    """A monomial as one number, so that multiplying is adding."""
    return sum(int(power) << _BITS * k for k, power in enumerate(powers) if power)


def _vector(value: Polynomial) -> dict[int, Rational]:
    spend(len(value) // 2)
    return {_packed(powers): coefficient for powers, coefficient in value.terms()}


def _coefficient(value: Polynomial, k: int, degree: int) -> Polynomial:
    """That of the highest power of a variable."""
    return value // value.context().gen(k) ** degree


def _key(value: Polynomial) -> str:
    return str(value - constant_term(value))


def _weakness(fact: Fact) -> tuple[Rational, bool]:
    return fact.shift, fact.sign is not Sign.STRICT
