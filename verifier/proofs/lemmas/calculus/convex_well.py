"""The lemma in which the cost depends only on the load before one enforcer, and is least at H."""

import math
from collections.abc import Sequence
from fractions import Fraction

import sympy

from reductions.numbers.rationals import number_text
from verifier.proofs.argument import Argument, Obligation
from verifier.proofs.bounds.checks import SUM_OF_SQUARES, as_formula
from verifier.proofs.lemmas.calculus.frame import SOLUTION_MEETS, Frame, at, has_frame, hypothesis
from verifier.proofs.symbolic import algebra
from verifier.proofs.symbolic.claims import at_most, equal, every, less
from verifier.proofs.symbolic.ranges import ALWAYS, EACH_ITEM
from verifier.proofs.symbolic.terms import ONE, TWO, ZERO, H, Term, call, h, number
from verifier.proofs.table import Table
from verifier.results import Pattern, StepKind

V = Term("V")


def suits(table: Table) -> bool:
    return has_frame(table) and table.measure.is_linear


class Well:
    """The cost F(V) with the load V in front of the enforcer, and its parts.

    `a` may be a letter, to stand for the enforcer's normal time.
    """

    def __init__(self, frame: Frame, a: Term | None = None) -> None:
        self.frame, s, t0 = frame, frame.s, frame.t0
        self.share = frame.common(frame.of_items["w"] / h)
        self.a, self.w = a or at(frame.a, ONE), at(frame.w, ONE)
        self.growth = at(frame.b, ONE) * s * call("ln", frame.table.base)
        total = TWO * H
        self.alone = self.share * (t0 * total + s * (total * total + SUM_OF_SQUARES) / TWO)

    def start(self, load: Term) -> Term:
        return self.frame.t0 + self.frame.s * load

    def time(self, load: Term) -> Term:
        return self.a * self.frame.p(self.start(load), ONE).parts[1]

    def delayed(self, load: Term) -> Term:
        return self.w + self.share * (TWO * H - load)

    def F(self, load: Term) -> Term:
        return self.alone + self.w * self.start(load) + self.time(load) * self.delayed(load)

    def bend(self, load: Term) -> Term:
        """F'' is this times a power."""
        inner = self.growth * (self.a * self.delayed(load)) - TWO * (self.a * self.share)
        return self.growth * inner

    def derivative(self, order: int, load: Term = V) -> Term:
        cost = self.frame.bounds.expr(self.F(V))
        return as_formula(sympy.diff(cost, sympy.Symbol("V"), order)).replaced({"V": load})

    @property
    def rises(self) -> list[Term]:
        return [self.F(side) - self.F(H) for side in (H - ONE, H + ONE)]

    def short_bound(self, terms: Sequence[Term], *, above: bool = False) -> Fraction | None:
        """A short number below, or above, these positive terms. Samples only suggest which."""
        bounds, sign = self.frame.bounds, -1 if above else 1
        exprs = [bounds.expr(term) for term in terms]
        values = []
        for expr in exprs:
            for size in (1, 2, 3, 10**6):
                point = dict.fromkeys(algebra.variables(expr), sympy.S.One)
                point[sympy.Symbol("H")] = sympy.Integer(size)
                values.append(float(algebra.value_of(expr.xreplace(point))))
        nearest = max(values) if above else min(values)
        if not 1e-100 < nearest < 1e100:
            return None
        unit = Fraction(10) ** (math.floor(math.log10(nearest)) - 1)
        for share in (0.999, 0.5, 0.1):
            bound = sign * math.floor(sign * Fraction(nearest * share**sign) / unit) * unit
            claims = (less(*(number(bound), term)[::sign]) for term in terms)
            if all(bounds.check(claim, ALWAYS) for claim in claims):
                return bound
        return None


def check(argument: Argument, table: Table) -> Frame:
    frame = Frame(argument, table)
    argument.pattern, well, read, y = Pattern.CONVEX_WELL, Well(frame), frame.read, table.y
    argument.witnesses |= {"share": well.share, "Q": SUM_OF_SQUARES}
    weights = equal(frame.of_items["w"], well.share * h)
    argument.show(
        "There are two groups and one enforcer, released with the items, and each item's weight "
        "is in proportion to its size",
        table,
        hypothesis("well.two_groups", ALWAYS, equal(frame.G, TWO)),
        hypothesis("well.one_enforcer", ALWAYS, equal(frame.K, ONE)),
        hypothesis("well.never_idle", ALWAYS, equal(at(frame.r, ONE), frame.t0)),
        hypothesis("well.weights_in_proportion", EACH_ITEM, weights),
    )
    argument.kind = StepKind.COST
    argument.holds(
        f"F(V) = {read(well.F(V))} is the cost of any schedule with load V before the enforcer",
        "induction over the items, as in the lemma",
    )
    level = ", so F'(H) = 0" if frame.is_zero(well.derivative(1, H)) else ""
    argument.holds(f"F'(V) = {read(well.derivative(1))}{level}", "algebra")

    argument.kind = StepKind.WELL
    argument.aim = "the cost is convex in the load in front of the enforcer"
    first, last = well.bend(ZERO), well.bend(TWO * H)
    argument.show(
        f"F''(V) > 0 for V from 0 to 2H, as it is {read(well.derivative(2))}"
        + (", so the minimum is at H" if level else ""),
        table,
        Obligation(every(less(ZERO, first), less(ZERO, last)), ALWAYS),
        hypothesis("well.bends_at_first", ALWAYS, at_most(ZERO, first)),
        hypothesis("well.bends_at_last", ALWAYS, at_most(ZERO, last)),
    )

    argument.aim = SOLUTION_MEETS
    relation = "= y" if frame.is_zero(y - well.F(H)) else "is at most y"
    bottom = hypothesis("well.bottom_meets", ALWAYS, at_most(well.F(H), y))
    argument.show(f"F(H) {relation}, the threshold", table, bottom)

    argument.aim = "any load other than H in front of the enforcer costs more than the threshold"
    if (gap := well.short_bound(well.rises)) is not None:
        argument.witnesses["gap"] = number(gap)
        argument.show(
            f"F(H - 1) and F(H + 1) are more than {number_text(gap)} above F(H)",
            table,
            *(Obligation(less(number(gap), rise), ALWAYS) for rise in well.rises),
        )
    argument.show(
        "F(H - 1) and F(H + 1) are above y",
        table,
        hypothesis("well.left_side_misses", ALWAYS, less(y, well.F(H - ONE))),
        hypothesis("well.right_side_misses", ALWAYS, less(y, well.F(H + ONE))),
    )
    argument.kind = StepKind.CHECK
    return frame.finish()
