"""A fault that both sides share must not end in a verdict."""

import random
from dataclasses import astuple

import pytest

from benchmarks.measure import triples
from reductions import Construction, Job, Problem, UndecidedError
from reductions.support import effort
from tests.support import THEOREM_CASES
from verifier import generate, hunt, verify
from verifier.certificates import document
from verifier.links.to_scheduling import second_opinion, second_witness
from verifier.solvers import search
from verifier.solvers.numbers import choosing
from verifier.solvers.numbers.packing import Packer
from verifier.solvers.numbers.subset_sums import SubsetSums

YES = [5, 5, 7, 5, 5, 7, 5, 6, 6]
NO = [4, 4, 4, 4, 4, 6]


@pytest.fixture
def faulty_packing(monkeypatch):
    """It forgets each pattern that uses a size twice."""
    patterns = Packer.patterns
    monkeypatch.setattr(
        Packer, "patterns", lambda *given: [p for p in patterns(*given) if len({*p}) == len(p)]
    )


@pytest.mark.usefixtures("faulty_packing")
def test_a_fault_in_the_shared_packing_is_caught(cli, file, monkeypatch):
    outcome = cli("theorem3", file(str(YES)), "--independent")
    assert (outcome.status, "agree" in outcome.out) == (70, False)
    with pytest.raises(RuntimeError, match="the checker's rules find a split"):
        verify("theorem3", YES)
    monkeypatch.setattr(second_witness, "_STEPS", 0)
    monkeypatch.setattr(second_witness, "_MOST_JOBS", 0)
    result = verify("theorem3", YES, independent=True)
    assert (result.verdict, result.source.answer) == ("agree", "no")
    assert astuple(result.confirmed) == (False, False, False)


@pytest.mark.usefixtures("faulty_packing")
def test_the_fault_is_caught_under_a_proof():
    with pytest.raises(RuntimeError, match="find a split"):
        verify("theorem1", YES * 6)


@pytest.mark.parametrize(
    ("name", "instance", "holder", "method"),
    [
        ("release-completion", {"items": [3, 5, 9], "target": 8}, SubsetSums, "find"),
        ("linear-lateness", {"items": [4, 6, 3], "target": 12}, choosing, "with_product"),
        (
            "knapsack-completion",
            {"items": [3, 4, 5], "values": [4, 5, 7], "target": 7, "goal": 9},
            choosing,
            "with_value",
        ),
    ],
)
def test_a_wrong_no_of_each_source_is_caught(name, instance, holder, method, monkeypatch):
    monkeypatch.setattr(holder, method, lambda *_: None)
    monkeypatch.setattr(search, "pursue", lambda _: None)
    with pytest.raises(RuntimeError, match="the checker's rules find (a split|items)"):
        verify(name, instance)


def always_yes(instance):
    return Problem([Job("x", 1, b=1), Job("y", 2)], "makespan", "increasing", threshold=4)


def test_a_wrong_no_of_the_search_is_caught_by_each_witness(monkeypatch):
    construction = Construction("x", source="partition", build=always_yes)
    monkeypatch.setattr(search, "pursue", lambda _: None)
    with pytest.raises(RuntimeError, match="a schedule that will do"):
        verify(construction, [1, 3])
    monkeypatch.setattr(second_witness, "_MOST_JOBS", 0)
    with pytest.raises(RuntimeError, match="plain enumeration"):
        verify(construction, [1, 3], independent=True)


def test_a_wrong_yes_is_caught_by_the_enumeration(monkeypatch):
    monkeypatch.setattr(search, "meet_threshold", lambda p: p.evaluate(j.name for j in p.jobs))
    with pytest.raises(RuntimeError, match="answered YES, but the plain enumeration"):
        verify("theorem4", [1, 3], independent=True)


def test_the_enumeration_concurs_on_ties_and_near_ties():
    cases = [(c["theorem"], c["items"]) for c in THEOREM_CASES if len(c["items"]) <= 4]
    cases += [(f"theorem{k}", [10**50, 10**50 + miss]) for k in (2, 4, 5) for miss in (0, 2)]
    for name, items in [*cases, ("theorem3", NO)]:
        assert verify(name, items, independent=True).confirmed.enumeration, (name, items)


def test_numbers_that_are_too_long_or_too_large_get_no_opinion():
    jobs = [Job(name, 1, b=10**9) for name in "xy"]
    tower = Problem(jobs, "makespan", "increasing", threshold=5)
    assert second_opinion.compare_optimum(tower, 20) is None
    assert second_opinion.compare_optimum(always_yes(None), 2_000) is None


def test_a_number_that_cannot_be_written_is_not_taken_for_another():
    """Both once counted as 10^10000, so that the two jobs seemed to miss the threshold."""
    jobs = [Job(name, "exp(100000)") for name in "xy"]
    problem = Problem(jobs, "makespan", threshold="3*exp(100000)")
    assert second_opinion.compare_optimum(problem, 20) is None


@pytest.mark.parametrize("known", [(), ("x",), ("x", "x"), ("x", "y"), ("y", "x")])
def test_the_enumeration_does_not_trust_the_solvers_order(known):
    problem = Problem([Job("x", 1), Job("y", 2)], "makespan", threshold="5/2")
    assert second_opinion.compare_optimum(problem, 20, known) == 1


def test_the_output_says_what_was_confirmed(cli, file, monkeypatch):
    path = file(str(NO))
    confirmed = cli("theorem3", path, "--independent", "--json").json["confirmed"]
    assert confirmed == {"source": True, "scheduling": True, "enumeration": True}
    assert "Confirmed     both NOs, by the checker's rules\n" in cli("theorem3", path).out
    assert "onfirmed" not in cli("theorem3", file(str(YES), "yes.json")).out
    monkeypatch.setattr(second_witness, "_MOST_JOBS", 0)
    assert "Not confirmed both NOs, by the checker's rules" in cli("theorem3", path).out


def test_the_sources_no_is_confirmed_under_a_proof_and_long_work_is_left_out():
    result = verify("theorem3", triples(150, 10**9, False, random.Random(47)))
    assert result.scheduling.evidence == "proof"
    assert astuple(result.confirmed) == (True, False, None)


def test_a_hunt_does_not_pay_for_it(monkeypatch):
    monkeypatch.setattr(second_witness, "confirm", None)
    assert hunt("theorem2", instances=4, jobs=1).status == "survived"


def test_a_confirmation_that_has_no_chance_is_given_up_early():
    instance = next(generate("partition", size=30, answer="near-miss", max_target=10**6))
    result = verify("two-machines", instance)
    with effort.tracked() as used, effort.step_limit(150_000), pytest.raises(UndecidedError):
        document.confirm_no(result, "scheduling")
    assert used.steps < 50_000
