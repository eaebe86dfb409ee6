"""What a correct reduction shows: that depends on how many jobs it makes, and on its numbers."""

import sympy

from reductions import Objective, objectives
from verifier.proofs import algebra
from verifier.proofs.algebra import Constant, Expr, Floor, Ln, Power, text
from verifier.proofs.argument import Argument
from verifier.proofs.frame import Frame, at, is_common
from verifier.proofs.symbols import is_whole
from verifier.results import Hardness


def check_hardness(argument: Argument, frame: Frame) -> Hardness | None:
    table = frame.table
    jobs = sympy.expand(table.item_count + frame.count)
    argument.require(
        f"There are {text(jobs)} jobs, a polynomial number", "algebra", jobs.is_polynomial()
    )
    _note_two_values(argument, frame)
    stated = [table.base, table.threshold, *(v for row in table.rows for v in row.values.values())]
    values = [sympy.cancel(value) for value in stated]
    if not all(map(_is_rational, values)):
        is_irrational = any(_is_irrational(value) for value in values)
        kind = (
            "Some parameters are irrational"
            if is_irrational
            else "The parameters are not shown to be rational and short"
        )
        argument.require(
            f"{kind}, so an instance may have no finite description", "read from the formulas", True
        )
        return None
    kind = "integers" if all(map(is_whole, values)) else "rational"
    argument.require(f"All parameters are {kind}", "read from the formulas", True)
    argument.require(
        "Their numerators and denominators are bounded by a polynomial in m and H",
        "each is built from polynomials by division and rounding",
        True,
    )
    return Hardness.STRONG if table.reduction.source == "3-partition" else Hardness.ORDINARY


def _note_two_values(argument: Argument, frame: Frame) -> None:
    """The side claims of Theorems 2 and 4, wherever they hold."""
    keys = {"r": "release times"}
    if objectives.needs_due_dates(Objective(frame.table.reduction.objective)):
        keys["d"] = "due dates"
    for key, noun in keys.items():
        of_items, of_enforcers = frame.items.values[key], frame.enforcers.values[key]
        of_enforcers = at(of_enforcers, 1) if frame.count == 1 else of_enforcers
        if (
            is_common(of_items)
            and is_common(of_enforcers)
            and not algebra.is_zero(of_items - of_enforcers)
        ):
            claim = f"There are only two {noun}: {text(of_items)} and {text(of_enforcers)}"
            argument.require(claim, "algebra", True)


def _is_rational(expr: Expr) -> bool:
    """Whether it is rational, and quick to work out. A floor may hold one logarithm."""
    if isinstance(expr, Floor):
        names = {constant.name for constant in expr.atoms(Constant)}
        is_logarithm = len(names) <= 1 and all(name.startswith("ln(") for name in names)
        return is_logarithm and not expr.has(Power, Ln)
    return not isinstance(expr, Constant | Power | Ln) and all(map(_is_rational, expr.args))


def _is_irrational(expr: Expr) -> bool:
    """Whether one small instance gives a rational function of a logarithm that is not constant."""
    try:
        point = dict.fromkeys(algebra.variables(expr), sympy.Integer(3))
        value = algebra.value_of(expr.xreplace(point))
    except ArithmeticError:
        return False
    return value.exact is not None and value.as_fraction() is None
