"""A limit ends a proof without an answer, and leaves no trace in the next one."""

import pytest

from reductions.support import effort
from tests.verifier.proofs.relatives import changed
from verifier import prove
from verifier.proofs import patterns
from verifier.views.words.proof import what_is_missing


@pytest.mark.parametrize("steps", [0, 300, 3_000])
@pytest.mark.parametrize("name", ["theorem3", "release-lateness-subset-sum"])
def test_the_callers_limit_on_steps_is_no_verdict(name, steps, tmp_path):
    reduction = changed(name, name=f"in {steps} steps")
    with effort.tracked() as work, effort.step_limit(steps):
        proof = prove(reduction, coq=tmp_path / "proof.v")
    assert (proof.status, proof.coq) == ("not-proved", "no-file")
    assert what_is_missing(proof).startswith("The proof was not finished")
    assert work.steps < steps + 1_000
    assert prove(reduction).status == "proved"


def test_its_own_limit_ends_in_not_proved(monkeypatch):
    monkeypatch.setattr(patterns, "_LOADS_STEPS", 100)
    proof = prove(changed("late-jobs", name="with few steps"))
    assert what_is_missing(proof) == "The proof was not finished: the search would be long."


def test_a_proof_takes_the_same_steps_whatever_was_proved_before():
    counts = set()
    for name in ("once", "twice"):
        with effort.tracked() as work:
            prove(changed("two-machines-completion", name=name))
        counts.add(work.steps)
    assert len(counts) == 1
