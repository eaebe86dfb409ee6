"""max(h) and min(h) are unknowns, of which a proof knows some bounds."""

from itertools import product

import pytest

from reductions.numbers.formulas import parse
from tests.verifier.proofs.relatives import changed
from verifier import prove
from verifier.proofs.moments import ALL
from verifier.proofs.setting import meaning_of
from verifier.proofs.symbolic.terms import constant_value, number, of_formula, substituted

WITH_EXTREMES = {
    "a long enforcer": changed(
        "release-lateness-subset-sum",
        {"d": "A + max(h)"},
        {"p": "max(h)", "d": "H + max(h)"},
    ),
    "a spare time below 1": changed("two-machines", threshold="H + 1/(1 + min(h))"),
    "an assumption that is needed": changed(
        "two-machines", threshold="max(H, max(h))", assume=["max(h) <= H"]
    ),
}


@pytest.mark.parametrize("name", WITH_EXTREMES)
def test_what_the_bounds_show(name):
    proof = prove(WITH_EXTREMES[name])
    assert (proof.status, proof.hardness, proof.notes) == ("proved", "np-hard", ())
    assert "highest" not in str(proof.paragraphs)


@pytest.mark.parametrize("threshold", ["max(H, max(h))", "H + min(h) - 1", "H + max(h) - min(h)"])
def test_what_is_false_of_some_items(threshold):
    """The items 1, 3 or 2, 2, 2 have no halves, but meet these thresholds."""
    assert prove(changed("two-machines", threshold=threshold)).status == "not-proved"


def test_an_assumption_that_may_make_the_source_easy_costs_the_hardness():
    proof = prove(changed("two-machines", threshold="H + max(h) - 1", assume=["max(h) <= 1"]))
    assert (proof.status, proof.hardness) == ("proved", None)


@pytest.mark.parametrize("pick", [max, min])
def test_the_bounds_hold(pick):
    scope = changed("two-machines").domain.scope
    over = of_formula(parse(f"{pick.__name__}(h)", scope))
    for items in (x for count in (1, 2, 3) for x in product((1, 2, 7), repeat=count)):
        values = {over: pick(items), ALL.number: len(items), ALL.total: sum(items)}
        terms = {term: number(value) for term, value in values.items()}
        for claim in meaning_of(over).parts[1:]:
            low, high = (constant_value(substituted(side, terms)) for side in claim.terms)
            assert low <= high, (items, claim)
