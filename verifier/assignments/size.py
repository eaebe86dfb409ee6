"""Whether what a reduction builds has polynomial size. Only the formulas can show that.

Each analysis gives a bound from above, so none of them ever refutes.
"""

from contextlib import suppress
from dataclasses import replace

from reductions import InputError, Reduction
from reductions.general import library
from reductions.general.growth import Growth, GrowthKind, growth_of
from reductions.general.reduction import GeneralReduction
from reductions.general.table_growth import growth_of_table
from reductions.reduction import is_arithmetic
from verifier.assignments.grades import Finding, Standing
from verifier.proofs.besides import growth as of_terms
from verifier.proofs.symbolic.algebra import Unsupported
from verifier.proofs.symbolic.terms import of_formula
from verifier.results import Hardness

_POLYNOMIAL = "By its formulas, what it builds has polynomial size"
_OF_PLAIN_JOBS = set("mHWhivtk")
_OF_THE_NUMBERS = {"H", "W", "h", "v", "over"}


def of_size(
    reduction: Reduction | GeneralReduction, hardness: Hardness | None, *, strong: bool
) -> Finding:
    """`hardness` is what a proof has shown already."""
    if hardness is Hardness.STRONG or (hardness and not strong):
        return _polynomial(is_strong=strong)
    if isinstance(reduction, GeneralReduction):
        return _by_growth(growth_of(reduction), strong)
    if reduction.source_problem is not None:
        return _by_growth(growth_of_table(reduction), strong)
    with suppress(Unsupported):
        if is_arithmetic(reduction):
            return _by_terms(reduction, strong)
    try:
        table = replace(reduction, totals="even", _own_source=library.load(reduction.source))
    except InputError:
        return _not_shown("a formula is beyond the analysis")
    return _by_growth(growth_of_table(table), strong)


def _polynomial(*, is_strong: bool) -> Finding:
    numbers = ", and its numbers are bounded by a polynomial in the source's" if is_strong else ""
    return Finding(Standing.PROVED, f"{_POLYNOMIAL}{numbers}.")


def _not_shown(reason: str) -> Finding:
    return Finding(Standing.UNSETTLED, f"The size was not shown to be polynomial: {reason}.")


def _unless_strong(strong: bool) -> Finding:
    if not strong:
        return _polynomial(is_strong=False)
    lacking = "no polynomial bound on its numbers was found, and strong hardness needs one"
    return Finding(Standing.UNSETTLED, f"{_POLYNOMIAL}, but {lacking}.")


def _by_growth(growth: Growth, strong: bool) -> Finding:
    if growth.kind is GrowthKind.POLYNOMIAL:
        return _unless_strong(strong)
    if growth.kind is GrowthKind.PSEUDO_POLYNOMIAL:
        return _not_shown(f"the bound on {growth.reason} is only pseudo-polynomial")
    return _not_shown(f"no bound was found for {growth.reason}")


def _by_terms(table: Reduction, strong: bool) -> Finding:
    source, scope = table.domain.source, table.domain.scope
    formulas = [(key, key, formula) for key, formula in table.shared_formulas.items()]
    for number, family in enumerate(table.jobs, 1):
        formulas += [(f"[[jobs]] {number}, {x}", x, y) for x, y in family.formulas(scope).items()]
    item_names = " ".join(name for name in source.item_names if name != "i")
    are_small = source.is_strongly_hard
    for place, key, formula in formulas:
        if not _OF_PLAIN_JOBS.issuperset(formula.names):
            raise Unsupported("a formula has a name of the wider model")
        term = of_formula(formula, item_names)
        growth = of_terms.growth_of([term])
        if growth is of_terms.Growth.UNKNOWN:
            return _not_shown(f"{place} may be irrational, or have too many digits")
        is_small = growth is of_terms.Growth.POLYNOMIAL
        are_small &= is_small
        if key in ("count", "repeat"):
            if not is_small:
                return _not_shown(f"{place} may be exponential")
            if not source.is_strongly_hard and any(x.head in _OF_THE_NUMBERS for x in term.walk()):
                return _not_shown(f"the bound on {place} is only pseudo-polynomial")
    return _polynomial(is_strong=True) if strong and are_small else _unless_strong(strong)
