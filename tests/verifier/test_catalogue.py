"""The new source problems, and the classic reductions from end to end."""

import math
import random
from dataclasses import replace
from fractions import Fraction
from itertools import combinations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reductions import (
    BUILT_INS,
    Construction,
    InputError,
    Job,
    Knapsack,
    Problem,
    SubsetProduct,
    SubsetSum,
    classic,
    strategies,
)
from reductions.catalogue import THEOREMS
from reductions.sources import planting
from reductions.sources.partition import PartitionOfAnyTotal
from tests.support import CLASSIC_WRONG, FAULTS, ROOT, is_yes
from verifier import generate, hunt, load_reduction, prove, verify
from verifier.solvers import choosing
from verifier.solvers.source import solve_source

SELECTIONS = [SubsetSum, SubsetProduct, Knapsack]


def has_solution(instance):
    """By trying every subset."""
    places = range(len(instance.items))
    subsets = [subset for count in range(len(places) + 1) for subset in combinations(places, count)]
    sizes = [[instance.items[k] for k in subset] for subset in subsets]
    if isinstance(instance, SubsetProduct):
        return instance.target in map(math.prod, sizes)
    if not isinstance(instance, Knapsack):
        return instance.target in map(sum, sizes)
    worths = (sum(instance.values[k] for k in subset) for subset in subsets)
    return any(
        sum(s) <= instance.target and w >= instance.goal for s, w in zip(sizes, worths, strict=True)
    )


@pytest.mark.parametrize("source", [*SELECTIONS, PartitionOfAnyTotal])
@pytest.mark.parametrize("answer", planting.ANSWERS)
def test_planted_instances_have_their_answers(source, answer):
    generator = random.Random(1)
    for size in range(source.smallest_size(answer), 8):
        least = source.smallest_target(size, answer)
        for bound in [*range(least, least + 40), 1_000, 10**6, 10**40]:
            for draw in (generator.randint, min, max):
                instance = planting.plant(source, size, answer, bound, draw)
                assert (instance.m, instance.target <= bound) == (size, True)
                assert has_solution(instance) == (answer == "yes"), instance


@pytest.mark.parametrize("branching", [0, 100_000])
def test_the_source_solvers_agree_with_every_subset(monkeypatch, branching):
    monkeypatch.setattr(choosing, "_BRANCHING_STEPS", branching - 10**3)
    generator = random.Random(2)
    for _ in range(400):
        items, values = ([generator.randint(2, 12) for _ in range(7)] for _ in range(2))
        target, goal = generator.randint(1, 60), generator.randint(1, 60)
        for instance in (
            SubsetSum(items, target),
            SubsetProduct(items, target * generator.choice([1, 6, 48])),
            Knapsack(items, target, values=values, goal=goal),
        ):
            groups = solve_source(instance)
            assert (groups is not None) == has_solution(instance), instance
            assert groups is None or sorted(sum(groups, ())) == list(range(1, 8))


def test_every_small_instance_is_listed_once():
    lists = [each for count in (1, 2) for each in Knapsack.lists_of(6, count)]
    # Four positive numbers add up to 6 in ten ways, and six do in one.
    assert len(lists) == len(set(lists)) == 11
    assert set(SubsetProduct.lists_of(6, 2)) == {(2, 2, 2), (2, 3, 1)}
    assert set(SubsetSum.lists_of(4, 2)) == {(1, 1, 2), (1, 2, 1)}


@pytest.mark.parametrize("name", ["subset_sums", "subset_products", "knapsacks"])
@settings(max_examples=30)
@given(data=st.data(), answer=st.sampled_from(planting.ANSWERS))
def test_the_public_strategies(name, data, answer):
    assert has_solution(data.draw(getattr(strategies, name)(answer))) == (answer == "yes")


@pytest.mark.parametrize(
    ("name", "instance", "message"),
    [
        ("release-completion", [3, 5], "needs a target"),
        ("release-completion", {"items": [3, 5], "target": 8}, "assumes 'H < sum"),
        ("release-completion", {"items": [3, 5], "target": 0}, "not a positive"),
        ("release-completion", {"items": [3, 5], "target": 3, "goal": 1}, "has no 'goal'"),
        ("two-machines", {"items": [3, 5], "values": [1, 1]}, "has no 'values'"),
        ("linear-lateness", {"items": [1, 4], "target": 4}, "item 1 is 1"),
        ("linear-lateness", {"items": [2, 4], "target": "1/2"}, "whole number"),
        ("knapsack-completion", {"items": [3, 5], "target": 3, "goal": 1}, "a value for each"),
        (
            "knapsack-completion",
            {"items": [3, 5], "values": [1], "target": 3, "goal": 1},
            "1 value",
        ),
        ("knapsack-completion", SubsetSum([3, 5], 3), "marked as 'subset-sum'"),
    ],
)
def test_bad_instances(name, instance, message):
    with pytest.raises(InputError, match=message):
        verify(name, instance)


def test_decimals_are_scaled_with_the_target_and_the_goal():
    stated = {"items": ["1.5", 2], "values": ["0.1", "0.3"], "target": "1.5", "goal": "0.2"}
    result = verify("knapsack-completion", stated)
    assert result.source.instance == Knapsack([3, 4], 3, values=[1, 3], goal=2)
    assert (result.verdict, result.source.answer, len(result.notes)) == ("agree", "no", 2)


def test_an_odd_total_may_be_taken_as_it_is(cli):
    line = cli("within-intervals", "-", "--json", stdin="[1, 2]").json
    assert (line["source"]["items"], Fraction(line["source"]["target"])) == ([1, 2], 1.5)
    assert (line["verdict"], line["scheduling"]["answer"]) == ("agree", "no")


@pytest.mark.parametrize("name", classic.NAMES)
def test_each_classic_reduction_keeps_both_answers(name):
    reduction = BUILT_INS[name]
    size = 2 if reduction.source == "3-partition" else 4
    for answer in planting.ANSWERS:
        for instance in generate(reduction, size=size, answer=answer, count=3, max_target=10**30):
            result = verify(reduction, instance, independent=True)
            expected = is_yes(instance) if size == 2 else has_solution(instance)
            assert result.source.answer == result.scheduling.answer == ("no", "yes")[expected]
            if expected and name != "open-shop-three":
                assert result.forward, result.notes
                sequence = reduction.forward(instance, result.source.groups)
                assert instance.is_solution(reduction.backward(instance, sequence))


@pytest.mark.usefixtures("brief_hunts")
@pytest.mark.parametrize("name", ["flow-shop-three", "knapsack-completion", "linear-lateness"])
def test_a_hunt_decides_large_numbers_and_stays_inside_the_assumptions(name):
    result = hunt(name, jobs=1, instances=8)
    assert (result.status, result.tried.undecided, result.notes) == ("survived", 0, ())
    assert result.tried.largest_target > 10**12


@pytest.mark.parametrize(
    ("path", "items"), [*zip(CLASSIC_WRONG, [(1, 1, 1), (1,), (4, 4, 4, 4, 4, 6)], strict=True)]
)
def test_each_wrong_one_has_a_smallest_counterexample(path, items):
    found = hunt(path, jobs=1).counterexample
    assert (found.items, found.is_smallest, prove(path).status) == (items, True, "not-proved")


def test_a_counterexample_has_its_other_keys_and_is_shrunk(cli, file):
    text = (ROOT / "reductions/classic/knapsack-completion.toml").read_text()
    path = file(text.replace('"H + P"', '"H + P + floor(H/1000)"'), "mine.toml")
    found = cli("hunt", path, "--json", "--jobs", 1).json["counterexample"]
    instance = Knapsack(found["items"], found["target"], values=found["values"], goal=found["goal"])
    assert (has_solution(instance), instance.m <= 2, instance.target < 2000) == (False, True, True)
    stated = cli("hunt", path, "--jobs", 1).out.partition("echo '")[2].partition("'")[0]
    assert cli("verify", path, "-", stdin=stated).status == 1


@pytest.mark.usefixtures("brief_hunts")
@pytest.mark.parametrize("name", THEOREMS)
def test_the_theorems_hold_with_waiting(name):
    reduction = replace(THEOREMS[name], waiting=True)
    assert hunt(reduction, jobs=1, instances=4).status == "survived"
    assert prove(reduction).status == "proved"


def test_a_reduction_that_needs_no_waiting_is_refuted_with_it():
    reduction = replace(load_reduction(FAULTS / "needs-no-waiting.toml"), waiting=True)
    assert hunt(reduction, jobs=1).counterexample.kind == "no-became-yes"
    assert prove(reduction).status == "not-proved"


@pytest.mark.usefixtures("brief_hunts")
def test_an_assumption_that_nothing_meets(monkeypatch):
    monkeypatch.setattr("verifier.hunting.planted._TRIES", 4)
    reduction = replace(BUILT_INS["two-machines"], assume=["H > sum(h)"])
    for call in (lambda: hunt(reduction, jobs=1, instances=2), lambda: list(generate(reduction))):
        with pytest.raises(InputError, match="meets 'H > sum"):
            call()
    rare = hunt(replace(reduction, assume=["H < 4"]), jobs=1, instances=10)
    assert "The assumptions ruled out" in rare.notes[0]


def test_generate_takes_a_reduction(cli):
    for words in (["linear-lateness"], ["subset-product", "--reduction", "linear-lateness"]):
        lines = cli("generate", *words, "--answer", "no", "--count", 9).lines
        assert [math.prod(line["items"]) % line["target"] for line in lines] == [0] * 9
    assert "starts from partition" in cli("generate", "knapsack", "--reduction", "theorem2").err
    assert "Did you mean 'knapsack'" in cli("generate", "knapsak").err


@pytest.mark.usefixtures("brief_hunts")
def test_a_construction_in_the_wider_model():
    def build(instance):
        jobs = [Job(str(k), item) for k, item in enumerate(instance.items, 1)]
        jobs.append(Job("v", sum(instance.items) - 2 * instance.target, on=1))
        return Problem(
            jobs, "makespan", machines=2, threshold=sum(instance.items) - instance.target
        )

    def forward(instance, groups):
        return ["v", *(f"{k}@{machine}" for machine in (1, 2) for k in groups[machine - 1])]

    def backward(instance, sequence):
        return [[int(entry[:-2]) for entry in sequence if entry.endswith("@1") and entry != "v@1"]]

    maps = {"build": build, "forward": forward, "backward": backward}
    reduction = Construction("x", source="subset-sum", assume=["2*H <= sum(h)"], **maps)
    assert hunt(reduction, jobs=1, instances=4, max_size=6).status == "survived"
    assert hunt(replace(reduction, assume=()), jobs=1).counterexample.kind == "invalid-construction"


def test_the_list_and_the_manual_have_every_built_in(cli):
    lines, manual = cli("list", "--json").lines, (ROOT / "docs/catalogue.md").read_text()
    assert [line["name"] for line in lines] == list(BUILT_INS)
    assert len(cli("list").out.splitlines()) == len(BUILT_INS)
    for line in lines[len(THEOREMS) :]:
        problem = line["problem"].replace("|", "\\|")
        assert f"`{problem}` | {line['source'].upper()} | {line['origin']} |" in manual
