"""The classic reductions from end to end."""

import math
from dataclasses import replace

import pytest

from benchmarks.built_ins import BASIC_CLASSIC
from reductions import (
    BUILT_INS,
    Construction,
    InputError,
    Job,
    Knapsack,
    Problem,
    classic,
)
from reductions.catalogue import THEOREMS
from reductions.sources import planting
from tests.support import CLASSIC_WRONG, FAULTS, ROOT, is_yes
from verifier import generate, hunt, load_reduction, prove, verify


@pytest.mark.parametrize("name", BASIC_CLASSIC)
def test_each_classic_reduction_keeps_both_answers(name):
    reduction = BUILT_INS[name]
    size = 2 if reduction.source == "3-partition" else 4
    for answer in planting.ANSWERS:
        for instance in generate(reduction, size=size, answer=answer, count=3, max_target=10**30):
            result = verify(reduction, instance, independent=True)
            expected = is_yes(instance)
            assert result.source.answer == result.scheduling.answer == ("no", "yes")[expected]
            if expected and name != "open-shop-three":
                assert result.forward, result.notes
                sequence = reduction.forward(instance, result.source.groups)
                assert instance.is_solution(reduction.backward(instance, sequence))


@pytest.mark.slow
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


@pytest.mark.slow
def test_a_counterexample_has_its_other_keys_and_is_shrunk(cli, file):
    text = (ROOT / "reductions/classic/knapsack-completion.toml").read_text()
    path = file(text.replace('"H + P"', '"H + P + floor(H/1000)"'), "mine.toml")
    found = cli("hunt", path, "--json", "--jobs", 1).json["counterexample"]
    instance = Knapsack(found["items"], found["target"], values=found["values"], goal=found["goal"])
    assert (is_yes(instance), instance.m <= 2, instance.target < 2000) == (False, True, True)
    stated = cli("hunt", path, "--jobs", 1).out.partition("echo '")[2].partition("'")[0]
    assert cli("verify", path, "-", stdin=stated).status == 1


@pytest.mark.slow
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
    monkeypatch.setattr("verifier.problems.numbers.planted._TRIES", 4)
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


@pytest.mark.slow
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
    assert len(cli("list").out.split("\n\n")[0].splitlines()) == 1 + len(BUILT_INS)
    for line in lines[len(THEOREMS) :]:
        problem = str(BUILT_INS[line["name"]].named_target).replace("|", "\\|")
        assert f"`{problem}` | {line['source'].upper()} | {line['origin']} |" in manual


def test_a_classic_is_found_by_its_title_and_not_by_its_origin():
    assert all(BUILT_INS[name] in classic.titled(BUILT_INS[name].name) for name in classic.NAMES)
    assert classic.titled("Theorem 3") == []
