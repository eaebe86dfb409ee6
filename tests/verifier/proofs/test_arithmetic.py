"""Arithmetic with cases shows only what is true. The oracle is evaluation on a grid."""

import math
import operator
import random
from fractions import Fraction
from itertools import product

import pytest
from flint import fmpq_mpoly_ctx

from verifier.proofs.cases import facts
from verifier.proofs.cases.checks import check
from verifier.proofs.symbolic.claims import Claim, at_most, either, equal, less, whole
from verifier.proofs.symbolic.terms import ONE, TWO, ZERO, Term, call, number

x, n = Term("x"), Term("n")
# As in Coq, the inverse of 0 is some number.
VALUES = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": lambda a, b: a / b if b else Fraction(7) * a,
    "max": max,
    "min": min,
    "negate": operator.neg,
    "abs": abs,
    "floor": lambda a: Fraction(math.floor(a)),
    "ceil": lambda a: Fraction(math.ceil(a)),
    "if_less": lambda a, b, yes, no: yes if a < b else no,
    "if_at_most": lambda a, b, yes, no: yes if a <= b else no,
    "if_equal": lambda a, b, yes, no: yes if a == b else no,
}
ARITIES = dict.fromkeys(("negate", "abs", "floor", "ceil"), 1) | {k: 4 for k in VALUES if "if" in k}
RELATIONS = {"<": operator.lt, "<=": operator.le, "=": operator.eq}
GRID = [{"x": Fraction(a, 2), "n": Fraction(b)} for a, b in product(range(-6, 7), range(-3, 4))]


def value(term, point):
    if not term.parts:
        return point[term.head] if term.head in point else Fraction(term.head)
    return VALUES[term.head](*(value(part, point) for part in term.parts))


def holds(claim, point):
    return RELATIONS[claim.kind](*(value(term, point) for term in claim.terms))


def random_term(dice, depth):
    if depth == 0 or dice.random() < 0.3:
        return dice.choice([x, n, n, ZERO, ONE, TWO])
    head = dice.choice(list(VALUES))
    return call(head, *(random_term(dice, depth - 1) for _ in range(ARITIES.get(head, 2))))


def test_what_is_shown_holds_at_every_point():
    dice, shown = random.Random(16), 0
    for _ in range(150):
        goal, *given = (
            Claim(dice.choice(list(RELATIONS)), (random_term(dice, 2), random_term(dice, 1)))
            for _ in range(3)
        )
        points = [point for point in GRID if all(holds(claim, point) for claim in given)]
        if points and check(goal, [whole(n), *given]):
            shown += 1
            assert all(holds(goal, point) for point in points), (goal, given)
    assert shown > 15


@pytest.mark.parametrize(
    ("goal", "given", "is_true"),
    [
        (at_most(ONE, n), [whole(n), less(ZERO, n)], True),
        (at_most(ONE, x), [less(ZERO, x)], False),
        (either(), [whole(n), equal(TWO * n, ONE)], True),
        (at_most(TWO * call("ceil", n / TWO), n + ONE), [whole(n)], True),
        (at_most(TWO * call("ceil", n / TWO), n), [whole(n)], False),
        (equal(x / x, ONE), [less(x, ZERO)], True),
        (equal(x / x, ONE), [at_most(ZERO, x)], False),
        (at_most(x, x * x), [at_most(ONE, x)], True),
        (at_most(x, x * x), [at_most(ZERO, x)], False),
        (less(ONE, call("^", TWO, x)), [less(ZERO, x)], True),
        (less(ONE, call("^", TWO, x)), [at_most(ZERO, x)], False),
        (at_most(ONE + x, call("^", TWO, x)), [less(ZERO, x)], False),
        (less(ONE, call("sqrt", TWO)), [], True),
        (less(number(3) / TWO, call("sqrt", TWO)), [], False),
        (less(ZERO, call("ln", TWO)), [], True),
        (less(ZERO, call("ln", x)), [less(ZERO, x)], False),
        (at_most(TWO, call("exp", x)), [at_most(ONE, x)], True),
    ],
    ids=str,
)
def test_claims_at_the_edge(goal, given, is_true):
    assert (check(goal, given) is not None) == is_true


def test_a_rule_is_refused_where_it_does_not_hold():
    (z,) = fmpq_mpoly_ctx.get(("x", 1), "degrevlex").gens()
    weak, strict, half = (
        facts.given(*each, "a hypothesis") for each in [(z, "<="), (z, "<"), (z / 2, "<")]
    )
    for misuse in (
        weak.weakened,
        lambda: weak.squeezed(weak),
        lambda: strict.divided(weak),
        lambda: strict.divided(facts.given(z + 1, "<", "another")),
        lambda: weak.rounded({0: "whole"}),
        lambda: half.rounded({0: "whole"}),
    ):
        with pytest.raises(RuntimeError, match="does not hold"):
            misuse()
