"""Whether a reduction takes polynomial time, and how large an instance it builds."""

import math
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import NamedTuple

from reductions.general import library
from reductions.general.problem import GeneralProblem
from reductions.general.reduction import GeneralReduction
from reductions.general.scope import Named
from reductions.general.types import Element, Integer, MapOf, Order, Row, Several, Type
from reductions.language import Expression
from reductions.language.bounds.analysis import LABEL, Analysis, Shapes, Unbounded
from reductions.language.bounds.magnitudes import CONSTANT, LINEAR, Field
from reductions.language.bounds.shapes import Shape, listing, mapping, row
from reductions.support.errors import shorten


class GrowthKind(StrEnum):
    POLYNOMIAL = "polynomial"
    PSEUDO_POLYNOMIAL = "pseudo-polynomial"
    NOT_SHOWN = "not-shown"


@dataclass(frozen=True)
class Growth:
    """An input of length n gives O(n^degree) parts. `reason` is the formula at fault.

    An element of a given set is one part, and a number is one for each log n digits. With
    `in_unary`, n counts the source's numbers in unary. That is polynomial for a source that is
    strongly NP-hard, and pseudo-polynomial for any other.
    """

    degree: int | None
    kind: GrowthKind
    reason: str = ""
    in_unary: bool = False


class Formulas(NamedTuple):
    """What a reduction works out. Each part is named by its place in the file."""

    source_problem: GeneralProblem
    assumptions: tuple[Expression, ...]
    let: Named
    parts: Named
    # A job may have any real number, where an instance of a general problem has only whole ones.
    allows_reals: bool = False


class _AtFault(Exception):
    """Its message is the part of a formula that has no bound, with its place."""


def growth_of(reduction: GeneralReduction | Formulas) -> Growth:
    """It covers the time of `assume`, [let] and [build], on instances that may be a source."""
    if isinstance(reduction, GeneralReduction):
        parts = tuple((f"[build] {name}", formula) for name, formula in reduction.parts)
        reduction = Formulas(reduction.source_problem, reduction.assumptions, reduction.let, parts)
    try:
        return Growth(_Run(reduction, in_unary=False).degree(), GrowthKind.POLYNOMIAL)
    except _AtFault as fault:
        reason = str(fault)
    try:
        degree = _Run(reduction, in_unary=True).degree()
    except _AtFault as fault:
        return Growth(None, GrowthKind.NOT_SHOWN, str(fault))
    source = reduction.source_problem
    if source.is_in_library and source.name in library.STRONGLY_HARD:
        return Growth(degree, GrowthKind.POLYNOMIAL, in_unary=True)
    return Growth(degree, GrowthKind.PSEUDO_POLYNOMIAL, reason, in_unary=True)


@contextmanager
def _blaming(place: str, formula: Expression) -> Iterator[None]:
    try:
        yield
    except (Unbounded, RecursionError) as error:
        start, end = error.node.span if isinstance(error, Unbounded) else (0, 0)
        text = " ".join(formula.text[start:end].split()) or str(formula)
        raise _AtFault(f"{shorten(text, 80)} in {place}") from None


def _may_be_irrational(shape: Shape) -> bool:
    inside = (*shape.many.parts, *shape.many.values) if shape.many else ()
    is_real = shape.number is not None and shape.number.field is Field.REAL
    return is_real or any(map(_may_be_irrational, inside))


class _Run:
    def __init__(self, reduction: Formulas, *, in_unary: bool) -> None:
        self._reduction, self._analysis = reduction, Analysis(in_unary=in_unary)
        self._given = self._source(reduction.source_problem)
        self._lets: dict[str, Shape] = {}

    def degree(self) -> int:
        reduction, end = self._reduction, len(self._reduction.let)
        # An assumption is worked out only if those before it hold.
        for formula in reduction.assumptions:
            self._shape("assume", formula, end)
            with _blaming("assume", formula):
                known = self._analysis.assuming(formula.tree, self._given | self._lets)
            for name in formula.tree.names:
                (self._lets if name in self._lets else self._given)[name] = known[name]
        for at in range(end):
            self._let(at)
        shapes = {place: self._shape(place, each, end) for place, each in reduction.parts}
        for place, shape in shapes.items():
            if reduction.allows_reals and _may_be_irrational(shape):
                raise _AtFault(f"the digits of {place}, which may be irrational")
        return math.ceil(max(shape.size.peak for shape in shapes.values()))

    def _shape(self, place: str, formula: Expression, before: int) -> Shape:
        lets = enumerate(self._reduction.let[:before])
        used = {name: self._let(at) for at, (name, _) in lets if name in formula.tree.names}
        with _blaming(place, formula):
            return self._analysis.shape(formula.tree, self._given | used)

    def _let(self, place: int) -> Shape:
        name, formula = self._reduction.let[place]
        if name not in self._lets:
            self._lets[name] = self._shape(f"[let] {name}", formula, place)
        return self._lets[name]

    def _source(self, problem: GeneralProblem) -> dict[str, Shape]:
        names: dict[str, Shape] = {}
        for name, kind in problem.given:
            names[name] = self._typed(kind, names).within(LINEAR)
        facts = [formula for _, formula in (*problem.conditions, *problem.as_source)]
        names = self._assuming(facts, names)
        for name, formula in problem.let:
            with _blaming(f"{problem.name}, [let] {name}", formula):
                names[name] = self._analysis.shape(formula.tree, names)
        return self._assuming(facts, names)

    def _assuming(self, facts: list[Expression], names: dict[str, Shape]) -> dict[str, Shape]:
        for fact in facts:
            if fact.tree.names <= names.keys():
                names = self._analysis.assuming(fact.tree, names)
        return names

    def _typed(self, kind: Type, names: Shapes) -> Shape:
        match kind:
            case Integer(least):
                number = self._analysis.given_number
                return Shape(replace(number, is_never_negative=least is not None))
            case Element(domain):
                with suppress(Unbounded):
                    return self._analysis.many(self._analysis.shape(domain.tree, names)).element
            case Row(parts):
                return row([self._typed(part, names) for part in parts])
            case MapOf(key, value):
                pairs = listing(LINEAR, self._typed(Row((key, value)), names))
                return mapping(self._analysis.many(pairs))
            case Several(element, _, size):
                return listing(LINEAR if size is None else CONSTANT, self._typed(element, names))
            case Order(element):
                return listing(LINEAR, self._typed(element, names))
        return LABEL
