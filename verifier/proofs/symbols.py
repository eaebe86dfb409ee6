"""A reduction's formulas over symbols, and the domains on which claims about them are proved."""

import math
import operator
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import permutations, product
from typing import NamedTuple

import sympy

from reductions import JobFamily, Law, Objective, Reduction
from reductions.numbers.formulas import OPERATIONS, Formula, fold
from reductions.numbers.reals import Real, exp
from reductions.scheduling.job import PARAMETERS
from reductions.sources import source_named
from reductions.sources.even_split import EvenSplit
from verifier.proofs import algebra
from verifier.proofs.algebra import Expr, Floor, Power, Unsupported
from verifier.proofs.signs import Domain, Point

m, H, i, h, V = sympy.symbols("m H i h V")
SQUARES = sympy.Symbol("sum(h^2)")

_MAX_DEGREE = 16
_MAX_TERMS = 200
_MAX_STEPS = 400
_m, _H, _i, _h, _squares, _load = sympy.symbols("_m _H _i _h _squares _load")


class Condition(NamedTuple):
    """Something that must be positive, or not zero, for the algebra to handle a formula.

    With a sign among `undefined_at`, the formula has no value at all.
    """

    expr: Expr
    may_be_negative: bool
    domain: Domain
    undefined_at: tuple[int, ...]


@dataclass
class Row:
    """A family of jobs. Claims on `domain` hold for each of its jobs in every instance."""

    family: JobFamily
    count: Expr
    domain: Domain
    values: dict[str, Expr] = field(default_factory=dict)


class Table:
    def __init__(self, reduction: Reduction) -> None:
        self.reduction = reduction
        _require_papers_model(reduction)
        self.law = Law(reduction.law or "increasing").timing
        self.measure = Objective(reduction.objective).measure
        self.source = source = source_named(reduction.source)
        self.groups = sympy.Integer(source.fixed_groups) if source.fixed_groups else m
        self.item_count = source.items_per_m * m
        self._instance = {m: 1 + _m, H: source.least_target + _H, SQUARES: 1 + _squares}
        # An even count of equal items, each h, makes a YES instance.
        self._examples = [
            {name: value.xreplace(point) for name, value in self._of_equal_items().items()}
            for size, item in product((2, 4, 6, 1_000, 10**12), (1, 2, 3, 4, 5, 1_000, 10**12))
            for point in [{m: sympy.Integer(size), h: sympy.Integer(item)}]
        ]
        self.domain = _domain([self._instance], self._examples)
        self.conditions: list[Condition] = []
        self.base = self.convert(reduction.formula("base"), self.domain)
        self.threshold = self.convert(reduction.formula("threshold"), self.domain)
        self.rows = [self._row(family) for family in reduction.jobs]

    def _of_equal_items(self) -> Point:
        return {m: m, h: h, H: self.item_count * h / self.groups, SQUARES: self.item_count * h**2}

    @property
    def loads(self) -> Domain:
        """Every instance, with every real V from 0 to 2H."""
        whole = 2 * self._instance[H]
        ends = (whole * _load / (1 + _load), whole)
        examples = [{**point, V: k * point[H]} for point in self._examples for k in range(3)]
        return _domain([{**self._instance, V: end} for end in ends], examples)

    def indices(self, first: int, last: Expr) -> Domain:
        """Every instance, with every i from `first` to `last`, or more than that."""
        spare = sympy.expand(last - m)
        examples = [
            {**point, i: index}
            for point in self._examples
            if (end := last.xreplace(point)).is_Integer and end >= first
            for index in (sympy.Integer(first), end)
        ]
        if spare.is_Integer and first - spare >= 1:
            return _domain(
                [{**self._instance, i: first + _i, m: first - spare + _i + _m}], examples
            )
        if last.is_Integer and last <= 8:
            indices = range(first, int(last) + 1)
            return _domain([{**self._instance, i: sympy.Integer(k)} for k in indices], examples)
        return _domain([{**self._instance, i: first + _i}], examples)

    def processing_time(self, values: dict[str, Expr], start: Expr) -> Expr:
        exponent = self.law.sign * values["b"] * (start - values["r"])
        return algebra.tidy(values["a"] * Power(self.base, exponent))

    def _items(self) -> Domain:
        examples = [{**point, i: sympy.S.One} for point in self._examples]
        return _domain([{**self._instance, i: 1 + _i, h: 1 + _h}], examples)

    def _row(self, family: JobFamily) -> Row:
        formulas = family.formulas(self.reduction.domain.scope)
        formula = formulas.get("count")
        if family.each:
            row = Row(family, self.item_count, self._items())
        else:
            count = sympy.S.One if formula is None else self.convert(formula, self.domain)
            row = Row(family, count, self.indices(1, count))
        # A time p that uses neither t nor k is a fixed a.
        formulas["a"] = formulas.get("a") or formulas["p"]
        for key in filter(formulas.__contains__, PARAMETERS):
            row.values[key] = self.convert(formulas[key], row.domain)
        return row

    def convert(self, formula: Formula, domain: Domain) -> Expr:
        require_short(formula)
        names = {"m": m, "H": H, "i": i, "h": h}
        sums: list[Expr] = []
        for function, body in formula.aggregates:
            if function != "sum":
                raise Unsupported(f"{function} over the items is not handled")
            operations = self._operations(self._items())
            sums.append(self._total(fold(body, algebra.number, operations, names, sums)))
        operations = self._operations(domain)
        return algebra.tidy(fold(formula.steps, algebra.number, operations, names, sums))

    def _total(self, term: Expr) -> Expr:
        curvature = sympy.cancel(sympy.diff(term, h, 2) / 2)
        if (
            term.has(i)
            or curvature.has(h)
            or any(part.has(h) for part in algebra.generators(term) if part != h)
        ):
            raise Unsupported("only sums of 1, h and h^2 are handled")
        rest = sympy.cancel(term - curvature * h**2)
        linear = sympy.diff(rest, h) * self.groups * H
        return curvature * SQUARES + linear + rest.xreplace({h: sympy.S.Zero}) * self.item_count

    def _operations(self, domain: Domain) -> dict[str, Callable[..., Expr]]:
        def require(expr: Expr, *undefined_at: int, may_be_negative: bool = False) -> Expr:
            if algebra.variables(expr):
                self.conditions.append(Condition(expr, may_be_negative, domain, undefined_at))
            elif not (algebra.value_of(expr) if may_be_negative else algebra.value_of(expr) > 0):
                raise ArithmeticError("an operation outside its domain")
            return expr

        def power(base: Expr, exponent: Expr) -> Expr:
            if not (exponent.is_Integer and abs(exponent) <= _MAX_DEGREE):
                is_root = exponent.is_Rational and not exponent.is_Integer
                return Power(require(base, *[-1] * is_root), exponent)
            return (base if exponent >= 0 else require(base, 0, may_be_negative=True)) ** exponent

        def larger(x: Expr, y: Expr) -> Expr:
            for first, second in ((x, y), (y, x)):
                if domain.holds(algebra.tidy(first - second), strictly=False):
                    return first
            raise Unsupported("a min or max does not always choose the same side")

        symbolic: dict[str, Callable[..., Expr]] = {
            "+": operator.add,
            "-": operator.sub,
            "*": operator.mul,
            "/": lambda x, y: x / require(y, 0, may_be_negative=True),
            "^": power,
            "negate": operator.neg,
            "ln": lambda x: algebra.ln(require(x, -1, 0)),
            "log2": lambda x: algebra.ln(require(x, -1, 0)) / algebra.ln(sympy.Integer(2)),
            "exp": lambda x: Power(algebra.constant(exp(Real(1))), x),
            "sqrt": lambda x: power(x, sympy.S.Half),
            "floor": _floor,
            "ceil": lambda x: -_floor(-x),
            "min": lambda x, y: -larger(-x, -y),
            "max": larger,
            "abs": lambda x: larger(x, -x),
        }
        return {
            name: _guarded(name, symbolic.get(name, partial(_unsupported, name)))
            for name in OPERATIONS
        }


def require_short(formula: Formula) -> None:
    if len(formula.steps) + sum(len(each.body) for each in formula.aggregates) > _MAX_STEPS:
        raise Unsupported("a formula is too long")


def uses_only(reduction: Reduction, *more: str) -> bool:
    """Whether its jobs have the paper's parameters and a time p, and nothing else but `more`."""
    return set(reduction.outline.given) <= {"p", *PARAMETERS, *more}


def has_distinct_names(reduction: Reduction) -> bool:
    """Whether no two jobs can have the same name, however many each family makes."""
    return not any(_may_clash(*pair) for pair in permutations(reduction.jobs, 2))


def _may_clash(one: JobFamily, other: JobFamily) -> bool:
    is_numbered, also = (bool(each.each or each.count is not None) for each in (one, other))
    digits = "" if not is_numbered else "[0-9]*" if also else "[0-9]+"
    is_alike = re.fullmatch(re.escape(one.name or "") + digits, other.name or "") is not None
    return is_alike and (is_numbered or not also)


def _require_papers_model(reduction: Reduction) -> None:
    source = reduction.domain.source
    if reduction.outline.machines != 1 or not uses_only(reduction):
        raise Unsupported("the lemmas are for one machine, the paper's laws and no deadlines")
    if not (issubclass(source, EvenSplit) and source.has_whole_target):
        raise Unsupported("the lemmas are for 3-PARTITION, and for PARTITION with even totals")


def _unsupported(name: str, *_: Expr) -> Expr:
    raise Unsupported(f"{name} of a value that varies is not handled")


def _domain(pieces: Sequence[Point], examples: Sequence[Point]) -> Domain:
    return Domain(pieces, (_H, _m, _i), examples)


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
    return expr if is_whole(algebra.tidy(expr)) else Floor(expr)


def _guarded(name: str, operation: Callable[..., Expr]) -> Callable[..., Expr]:
    """Work out constants as Reals, and refuse what would make sympy's algebra explode."""

    def apply(*operands: Expr) -> Expr:
        # Arithmetic on irrational constants stays symbolic, so that it can still cancel.
        is_arithmetic = name in ("+", "-", "*", "/", "negate")
        if all(x.is_Rational if is_arithmetic else not algebra.variables(x) for x in operands):
            return algebra.constant(OPERATIONS[name](*map(algebra.value_of, operands)))
        return manageable(operation(*operands))

    return apply


def manageable(expr: Expr) -> Expr:
    if _degree(expr) > _MAX_DEGREE or _terms(expr) > _MAX_TERMS:
        raise Unsupported("a formula has too high a degree, or too many terms")
    return expr


def _degree(expr: Expr) -> int:
    """An estimate from above, as if it were put over one denominator."""
    degrees = [_degree(part) for part in expr.args]
    if expr.is_Pow:
        return degrees[0] * abs(int(expr.exp))
    if expr.is_Mul:
        return sum(degrees)
    if expr.is_Add:
        return max(degrees) + sum(_degree(sympy.denom(part)) for part in expr.args)
    return 0 if expr.is_Rational else 1 + sum(degrees) // 2


def _terms(expr: Expr) -> int:
    """About how many terms it has when multiplied out. sympy cannot be stopped while it does so."""
    counts = [_terms(part) for part in expr.args]
    if expr.is_Pow:
        return math.comb(counts[0] + abs(int(expr.exp)) - 1, counts[0] - 1)
    if expr.is_Add:
        return sum(counts) * math.prod(map(_terms, {sympy.denom(part) for part in expr.args}))
    return math.prod(counts)
