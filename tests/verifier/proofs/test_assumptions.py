"""An assumption that a proof cannot use is left aside, and the others are still used."""

import pytest

from tests.verifier.proofs.relatives import changed
from verifier import prove
from verifier.proofs import patterns

NEEDED = "H < sum(h)"
UNUSABLE = [
    "max(h) <= H",
    "min(h) >= 2",
    "sum(h^3) > H",
    "prod(h + 1) > 2",
    "sum(i*h) > 1",
    "(0 - 1)^m < 0",
    "H^500 > 1",
    "H == 123457",
    "+".join("H" * 300) + " > 0",
]


def test_the_table_that_is_used_below_needs_its_assumption():
    assert prove(changed("release-lateness-subset-sum", assume=[])).status == "not-proved"


@pytest.mark.parametrize("text", UNUSABLE, ids=lambda text: text[:20])
def test_one_that_cannot_be_used_is_left_aside(text):
    reduction = changed("release-lateness-subset-sum", assume=[text, NEEDED])
    proof = prove(reduction)
    assert (proof.status, proof.hardness, proof.reduction) == ("proved", "np-hard", reduction)
    assert text[:10] in proof.notes[0]
    assert NEEDED not in proof.notes[0]


@pytest.mark.parametrize("name", ["two-machines", "many-machines", "theorem1"])
def test_the_result_is_that_of_the_table_without_it(name):
    with_it, without = prove(changed(name, assume=["max(h) <= H"])), prove(name)
    assert (with_it.steps, with_it.hardness) == (without.steps, without.hardness)


def test_what_holds_only_by_the_one_left_aside_is_not_proved():
    # This says that H < sum(h), in a way that the proof cannot read.
    proof = prove(
        changed("release-lateness-subset-sum", assume=["H + max(h^2) < sum(h) + max(h^2)"])
    )
    assert (proof.status, "leaves that aside" in proof.notes[0]) == ("not-proved", True)


def test_one_that_is_used_still_bears_on_the_hardness():
    proof = prove(changed("many-machines", assume=["max(h) <= H", "m < 5"]))
    assert (proof.status, proof.hardness) == ("proved", None)


def test_one_that_excludes_every_yes_instance_is_reported():
    proof = prove(changed("two-machines", assume=["max(h) <= H", "H > sum(h)"]))
    assert proof.status == "not-proved"
    assert proof.steps[-1].claim == "Some YES instance meets the assumptions"


def test_one_that_only_fails_in_the_search_is_left_aside_too(monkeypatch):
    monkeypatch.setattr(patterns, "with_usable_assumptions", lambda reduction, **_: reduction)
    proof = prove(changed("release-lateness-subset-sum", assume=[NEEDED, "max(2*h) <= 7*H"]))
    assert (proof.status, "max(2*h)" in proof.notes[0]) == ("proved", True)
