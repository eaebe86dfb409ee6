"""Decide a comparison of formulas throughout a range, by an identity or by the sign of its gap."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cached_property, partial
from itertools import product
from typing import NamedTuple

import sympy

from reductions import Partition, ThreePartition
from reductions.numbers.reals import Real, exp
from reductions.sources.even_split import EvenSplit
from reductions.support.effort import spend
from verifier.proofs.bounds.signs import Domain, Point, sign_at
from verifier.proofs.symbolic import algebra
from verifier.proofs.symbolic.algebra import Expr, Floor, Power, Unsupported
from verifier.proofs.symbolic.claims import Claim
from verifier.proofs.symbolic.polynomials import as_term
from verifier.proofs.symbolic.ranges import ALWAYS, EACH_ITEM, Range
from verifier.proofs.symbolic.terms import ARITHMETIC, ONE, Term, applied, call

m, H, i, h = sympy.symbols("m H i h")
SQUARES = sympy.Symbol("sum(h^2)")
SUM_OF_SQUARES = call("over", Term("sum"), Term("h"), Term("h") * Term("h"))

SOURCES = (Partition, ThreePartition)
MAX_DEGREE = 16
METHODS = (
    "algebra",
    "positive coefficients after a shift",
    "bounds on powers and floors, then positive coefficients after a shift",
)
_m, _H, _i, _h, _squares = sympy.symbols("_m _H _i _h _squares")
_FALSE_SIGNS = {"<": (-1, 0), "<=": (-1,), "=": (-1, 1)}


class Bounded(NamedTuple):
    """`goal` holds `within` a range, as its `part` does: itself, or one of its alternatives."""

    goal: Claim
    part: Claim
    within: Range
    method: str


class Bounds:
    """Terms in sympy's form, for one table. Raises Unsupported for any that it cannot read."""

    def __init__(self, source: type[EvenSplit], formulas: Iterable[tuple[Term, Range]]) -> None:
        self._source = source
        self._groups = sympy.Integer(source.fixed_groups) if source.fixed_groups else m
        self._item_count = source.items_per_m * m
        self._domains: dict[Range, Domain] = {}
        self._values: dict[tuple[Term, Range, bool], Expr] = {}
        self._positive: dict[tuple[Expr, Range, bool], bool] = {}
        # Powers with these exponents are bounded, and not multiplied out.
        self._high: set[Expr] = set()
        self._is_guarding = True
        for term, within in formulas:
            try:
                self.expr(term, within)
            except algebra.TooLarge:
                self._high |= set(map(sympy.Integer, range(algebra.LOW_POWER + 1, MAX_DEGREE + 1)))
                self._values.clear()
                self.expr(term, within)
        # What the lemmas make of formulas of a manageable size is manageable too.
        self._is_guarding = False

    def check(self, goal: Claim, within: Range) -> Bounded | None:
        """None says nothing."""
        for part in goal.parts if goal.kind == "or" else [goal]:
            if method := self._method(part, within):
                return Bounded(goal, part, within, method)
        return None

    def _method(self, claim: Claim, within: Range) -> str:
        pieces = self.domain(within).pieces
        if not pieces:
            return METHODS[0]
        if claim.kind == "whole":
            return METHODS[0] if is_whole(self.expr(claim.terms[0], within, checked=True)) else ""
        gap = self.gap(claim, within)
        if claim.kind != "<" and algebra.is_zero(gap):
            return METHODS[0]
        if claim.kind == "=":
            indices = [piece.get(i, i) for piece in pieces]
            cases = (x.is_Integer and algebra.is_zero(gap.xreplace({i: x})) for x in indices)
            return METHODS[0] if all(cases) else ""
        if not self._is_positive(gap, within, strictly=claim.kind == "<"):
            return ""
        return METHODS[1 if all(part.is_Symbol for part in algebra.generators(gap)) else 2]

    def gap(self, claim: Claim, within: Range) -> Expr:
        """The right side less the left."""
        if len(claim.terms) != 2:
            raise Unsupported("a claim is no comparison")
        left, right = (self.expr(side, within, checked=True) for side in claim.terms)
        return right - left

    def false_at(self, goal: Claim, within: Range) -> Point | None:
        """A point of some instance, whatever the table assumes, at which the claim is false."""
        parts = goal.parts if goal.kind == "or" else [goal]
        gaps = [(self.gap(part, within), part.kind) for part in parts]
        names = algebra.variables(sympy.Tuple(*(gap for gap, _ in gaps)))
        for point in self._examples_in(within):
            with suppress(ArithmeticError):
                if set(names) <= set(point) and all(
                    sign_at(gap, point) in _FALSE_SIGNS[kind] for gap, kind in gaps
                ):
                    return {name: point[name] for name in names}
        return None

    def tidy(self, term: Term, within: Range = ALWAYS) -> Term:
        """In lowest terms, with each max and min decided. A pole may cancel, so this is a guess."""
        return as_formula(sympy.cancel(self.expr(term, within)))

    def _is_positive(self, expr: Expr, within: Range, *, strictly: bool = True) -> bool:
        if (key := (expr, within, strictly)) not in self._positive:
            domain = self.domain(within)
            if any(not set(algebra.variables(expr)) <= set(piece) for piece in domain.pieces):
                raise Unsupported("a formula has a name that is not bounded")
            self._positive[key] = domain.holds(algebra.tidy(expr), strictly=strictly)
        return self._positive[key]

    def domain(self, within: Range) -> Domain:
        """It may have more than the range does."""
        if within not in self._domains:
            self._domains[within] = Domain(self._pieces(within), (_H, _m, _i))
        return self._domains[within]

    def _pieces(self, within: Range) -> Sequence[Point]:
        least = self.least_m(*within.premise) if within.premise else 1
        instance = {m: least + _m, H: self._source.least_target + _H}
        instance |= {SQUARES: 1 + _squares, h: 1 + _h}
        if within.indices is None:
            return [{**instance, i: 1 + _i} if within.of_items else instance]
        first, last = within.indices[0], sympy.expand(self.expr(within.indices[1]))
        if (last - m).is_Integer and first - (last - m) >= 1:
            return [{**instance, i: first + _i, m: self.least_m(*within.indices) + _i + _m}]
        if last.is_Integer and last <= 8:
            return [{**instance, i: sympy.Integer(k)} for k in range(first, int(last) + 1)]
        return [{**instance, i: first + _i}]

    def least_m(self, least: int, term: Term) -> int:
        """The least m for which a term such as m - 1 is at least this."""
        spare = sympy.expand(self.expr(term) - m)
        return max(1, int(least - spare)) if spare.is_Integer else 1

    @cached_property
    def _examples(self) -> list[Point]:
        """An even count of equal items, each h, makes a YES instance."""
        count = self._item_count
        equal = {m: m, h: h, H: count * h / self._groups, SQUARES: count * h**2}
        return [
            {name: value.xreplace(point) for name, value in equal.items()}
            for size, item in product((2, 4, 6, 1_000, 10**12), (1, 2, 3, 4, 5, 1_000, 10**12))
            for point in [{m: sympy.Integer(size), h: sympy.Integer(item)}]
        ]

    def _examples_in(self, within: Range) -> Iterable[Point]:
        least, premise = within.premise or (1, ONE)
        first, last = within.indices or (1, ONE)
        for point in self._examples:
            size, end = (self.expr(term).xreplace(point) for term in (premise, last))
            if size.is_Integer and end.is_Integer and size >= least and end >= first:
                yield from ({**point, i: index} for index in {sympy.Integer(first), end})

    def expr(self, term: Term, within: Range = ALWAYS, *, checked: bool = False) -> Expr:
        """If `checked`, each part is shown to have a value, so that no pole can cancel unseen."""
        if (key := (term, within, checked)) not in self._values:
            self._values[key] = self._converted(term, within, checked)
        return self._values[key]

    def _converted(self, term: Term, within: Range, checked: bool) -> Expr:
        spend(5)
        value = partial(self.expr, within=within, checked=checked)
        match term.head, term.parts:
            case name, ():
                return algebra.number(Fraction(name)) if name.isdecimal() else sympy.Symbol(name)
            case "over", (Term("sum"), _, body):
                return self._total(self.expr(body, EACH_ITEM, checked=checked))
            case "inverse", (x,):
                return value(ONE / x)
            case "pow", (x, n):
                return value(call("^", x, n))
        operations = self._operations(within, checked)
        if term.head not in operations:
            raise Unsupported("a product over the items, or an if that varies, is not handled")
        parts = [value(part) for part in term.parts]
        # Arithmetic on irrational constants stays symbolic, so that it can still cancel.
        is_arithmetic = term.head in ARITHMETIC
        if all(x.is_Rational if is_arithmetic else not algebra.variables(x) for x in parts):
            return algebra.constant(applied(term.head, *map(algebra.value_of, parts)))
        result = operations[term.head](*parts)
        if self._is_guarding:
            algebra.manageable(result, MAX_DEGREE)
        return result if is_arithmetic and term.head != "/" else algebra.tidy(result)

    def _total(self, term: Expr) -> Expr:
        curvature = sympy.cancel(sympy.diff(term, h, 2) / 2)
        if (
            term.has(i)
            or curvature.has(h)
            or any(part.has(h) for part in algebra.generators(term) if part != h)
        ):
            raise Unsupported("only sums of 1, h and h^2 are handled")
        rest = sympy.cancel(term - curvature * h**2)
        linear = sympy.diff(rest, h) * self._groups * H
        return curvature * SQUARES + linear + rest.xreplace({h: sympy.S.Zero}) * self._item_count

    def _operations(self, within: Range, checked: bool) -> dict[str, Callable[..., Expr]]:
        def signed(expr: Expr, *signs: int) -> Expr:
            if checked and not any(self._is_positive(sign * expr, within) for sign in signs):
                raise Unsupported("a formula was not shown to have a value")
            return expr

        def power(base: Expr, exponent: Expr) -> Expr:
            if not exponent.is_Integer or abs(exponent) > MAX_DEGREE or abs(exponent) in self._high:
                return Power(signed(base, 1), exponent)
            return (base if exponent >= 0 else signed(base, 1, -1)) ** exponent

        def larger(x: Expr, y: Expr) -> Expr:
            for first, second in ((x, y), (y, x)):
                if self._is_positive(first - second, within, strictly=False):
                    return first
            raise Unsupported("a min or max does not always choose the same side")

        return {name: partial(applied, name) for name in ARITHMETIC} | {
            "/": lambda x, y: x / signed(y, 1, -1),
            "^": power,
            "ln": lambda x: algebra.ln(signed(x, 1)),
            "log2": lambda x: algebra.ln(signed(x, 1)) / algebra.ln(sympy.Integer(2)),
            "exp": lambda x: Power(algebra.constant(exp(Real(1))), x),
            "sqrt": lambda x: power(x, sympy.S.Half),
            "floor": _floor,
            "ceil": lambda x: -_floor(-x),
            "min": lambda x, y: -larger(-x, -y),
            "max": larger,
            "abs": lambda x: larger(x, -x),
        }


def as_formula(expr: Expr) -> Term:
    return as_term(expr, {SQUARES: SUM_OF_SQUARES}.get)


def is_whole(expr: Expr) -> bool:
    """Whether the expression is evidently a whole number in every instance."""
    parts = algebra.generators(expr)
    expanded = sympy.expand(expr)
    if expanded.has(algebra.Constant) or not all(
        p.is_Symbol or isinstance(p, Floor) for p in parts
    ):
        return False
    numerator, denominator = algebra.quotient(sympy.cancel(expanded))
    return bool(denominator == 1) and all(
        (rational := value.as_fraction()) is not None and rational.denominator == 1
        for value in algebra.coefficients(numerator, parts).values()
    )


def _floor(expr: Expr) -> Expr:
    """A name that is not among the instance's may be any real number."""
    is_known = set(algebra.variables(expr)) <= {m, H, i, h, SQUARES}
    return expr if is_known and is_whole(algebra.tidy(expr)) else Floor(expr)
