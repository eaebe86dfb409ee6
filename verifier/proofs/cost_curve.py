"""The cost F(V) of Theorem 5, derived from a reduction's own formulas."""

import sympy

from reductions import Reduction
from verifier.proofs import algebra
from verifier.proofs.symbols import SQUARES, H, Table, V, h
from verifier.results import Step


def check_cost_curve(reduction: Reduction) -> tuple[Step, ...]:
    table = Table(reduction)
    items, enforcer = (row.values for row in table.rows)
    start, load, squares = sympy.symbols("t x q")

    def run_cost(begin: algebra.Expr, length: algebra.Expr, square: algebra.Expr) -> algebra.Expr:
        return begin * length + (length**2 + square) / 2

    one_more = run_cost(start, load + h, squares + h**2) - run_cost(start, load, squares)
    by_induction = algebra.is_zero(one_more - items["w"] * (start + load + items["a"]))
    time = table.processing_time(enforcer, V)
    cost = (
        run_cost(0, V, squares)
        + enforcer["w"] * (V + time)
        + run_cost(V + time, 2 * H - V, SQUARES - squares)
    )
    curve = SQUARES / 2 + 2 * H**2 + enforcer["w"] * V + time * (enforcer["w"] + 2 * H - V)
    at_target = {V: H}
    return (
        Step(
            f"With load V before the enforcer, the cost is F(V) = {algebra.text(curve)}",
            "induction over the items, and algebra",
            by_induction and algebra.is_zero(cost - curve),
        ),
        Step("F(H) = y", "algebra", algebra.is_zero(curve.xreplace(at_target) - table.threshold)),
        Step("F'(H) = 0", "algebra", algebra.is_zero(sympy.diff(curve, V).xreplace(at_target))),
        Step(
            "F''(V) > 0 for V from 0 to 2H",
            "positive coefficients after a shift",
            table.loads.holds(sympy.diff(curve, V, 2), strictly=True),
        ),
    )
