"""A polynomial of any degree is one, and only what is seen to be exponential is called so."""

import pytest

from tests.support import altered
from tests.verifier.proofs.relatives import changed
from verifier import prove
from verifier.views.words.proof import render


def with_rate(rate):
    return altered("theorem1", enforcers={"b": rate})


POLYNOMIALS = ["H^17", "H^(34/2)", "H^9*H^9", "m*H^16", "(m + H)^40", "1/H^17", "H^1000000"]


@pytest.mark.parametrize(
    "reduction",
    [
        *map(with_rate, [*POLYNOMIALS, "H^(m - m + 20)", "H*2^m/2^m"]),
        changed("many-machines", {"p": "H^17*h"}, threshold="H^18"),
        changed("many-machines", {"d": "H^6000 + 1^m + sqrt(4)"}),
        changed("many-machines", {"d": "floor(H/ln(2))"}),
    ],
    ids=lambda reduction: reduction.jobs[-1].b,
)
def test_a_polynomial_shows_strong_hardness(reduction):
    proof = prove(reduction)
    assert (proof.status, proof.hardness) == ("proved", "strongly-np-hard")


@pytest.mark.parametrize("rate", ["2^m", "H^m", "3^i", "1/2^m", "H^17*2^(m^2)"])
def test_an_exponential_number_shows_ordinary_hardness(rate):
    proof = prove(with_rate(rate))
    assert (proof.hardness, "known mistake" in proof.paragraphs[-1][1]) == ("np-hard", True)


@pytest.mark.parametrize("due", ["4^m/2^(2*m)", "min(H, 2^m)", "floor(1/2^m)"])
def test_a_bound_that_was_not_found_is_not_called_exponential(due):
    proof = prove(changed("many-machines", {"d": due}))
    said = proof.paragraphs[-1][1]
    assert (proof.hardness, "a limit of this program" in said) == ("np-hard", True)
    assert "exponential" not in said


@pytest.mark.parametrize("due", ["H^(1/2)", "H^H", "floor(ln(2)*H + ln(3))", "floor(ln(2)*2^H)"])
def test_any_other_number_shows_no_hardness(due):
    proof = prove(changed("many-machines", {"d": due}))
    assert (proof.status, proof.hardness) == ("proved", None)


def test_past_the_limit_on_degrees_the_limit_is_named():
    proof = prove(changed("many-machines", {"p": "H^200*h"}, threshold="H^201"))
    assert proof.status == "not-proved"
    assert "this program's limit" in " ".join(render(proof).split())


def test_a_choice_whose_sides_turn_out_to_be_constants():
    """The weight is exp(0), which is 1."""
    proof = prove(changed("two-machines", {"w": "exp(if(H - H < 1, 0, 3))"}))
    assert (proof.status, proof.hardness) == ("proved", "np-hard")
