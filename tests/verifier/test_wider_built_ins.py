"""The built-ins of the wider model, and the wrong reductions beside them."""

import json
from dataclasses import replace

import pytest

from benchmarks.built_ins import WIDER
from reductions import BUILT_INS, InputError
from reductions.general.table_growth import growth_of_table
from tests.reductions.general.definitions import SOLUTIONS
from tests.support import EXAMPLES, is_yes
from tests.test_schemas import check_lines
from verifier import generate, read_problem, verify
from verifier.api.report import render
from verifier.files.writing.documents import problem_file

SIZES = {"even-odd-earliness": 4, "equal-halves-max-cost": 4, "clique-late-jobs": 4}
SIZES |= {"job-shop-preemptive": 3, "two-agents-open-shop": 4, "path-set-ups": 4}


def plain_answer(reduction, instance):
    if reduction.source_problem is None:
        return is_yes(instance)
    return any(True for _ in SOLUTIONS[reduction.source](**instance))


@pytest.mark.slow
@pytest.mark.parametrize("answer", ["yes", "near-miss"])
@pytest.mark.parametrize("name", WIDER)
def test_each_keeps_both_answers_and_its_claim(name, answer, file):
    reduction, expected = BUILT_INS[name], "yes" if answer == "yes" else "no"
    for instance in generate(reduction, size=SIZES.get(name, 2), answer=answer, count=1):
        assert plain_answer(reduction, instance) == (answer == "yes")
        result = verify(reduction, instance)
        assert (result.source.answer, result.target.answer) == (expected, expected)
        assert result.claim.membership == "checked"
    built = result.target.instance
    assert read_problem(file(json.dumps(problem_file(built)))) == built
    assert reduction.name in " ".join(render(result, "txt").split())


def test_each_mechanism_has_one():
    tables = [BUILT_INS[name] for name in WIDER]
    built = [
        x.build(next(generate(x, size=SIZES.get(n, 2)))) for n, x in zip(WIDER, tables, strict=True)
    ]
    wanted = {"after", "machine times", "machine sets", "set-ups", "uses", "agents", "no_wait"}
    wanted |= {"preemptive", "SumOfCosts", "MaxOfCosts"}
    assert set().union(*(problem.features for problem in built)) >= wanted
    assert any(isinstance(family.route, str) for table in tables for family in table.jobs)
    assert {growth_of_table(x).kind for x in tables if x.source_problem} == {"polynomial"}


def test_the_no_wait_shop_needs_its_mechanism():
    lax = replace(BUILT_INS["target-sums-no-wait"], no_wait=False)
    instance = {"X": [1, 3], "Y": [1, 3], "targets": [3, 5]}
    assert verify(lax, instance).failure == "no-became-yes"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "instance"),
    [
        ("interrupted-window", {"items": [2], "target": 1}),
        ("one-end-only", {"V": [1, 2, 3, 4], "E": [[1, 2], [1, 3], [1, 4]], "k": 3}),
        ("two-agents-equal-items", {"items": [1, 1, 4], "target": 3}),
    ],
)
def test_each_wrong_one_is_refuted(cli, name, instance):
    outcome = cli("hunt", EXAMPLES / f"reductions/wider-wrong/{name}.toml", "--jobs", 1, "--json")
    check_lines("hunt", outcome.lines)
    found = outcome.json["counterexample"]
    assert (outcome.status, found["kind"]) == (1, "no-became-yes")
    assert {key: found.get("instance", found)[key] for key in instance} == instance
    assert ("No failure was found with distinct items" in outcome.out) == ("equal" in name)


def test_generate_gives_instances_that_verify_reads(cli):
    words = "generate", "path-set-ups", "--size", 4, "--answer", "no", "--count", 3
    made = cli(*words)
    assert [len(line["V"]) for line in made.lines] == [4] * 3
    assert made.out == cli(*words).out != cli(*words, "--seed", 1).out
    lines = cli("verify", "path-set-ups", "-", "--json", stdin=made.out).lines
    assert [line["scheduling"]["answer"] for line in lines] == ["no"] * 3
    (line,) = cli("generate", "N3DM", "--size", 3, "--max-target", 50).lines
    assert (len(line["X"]), sum(line["X"]) <= 50) == (3, True)


def test_what_cannot_be_generated_is_refused(cli, tmp_path):
    with pytest.raises(InputError, match="no YES instance of size 3 was found"):
        next(generate(BUILT_INS["even-odd-earliness"], size=3))
    with pytest.raises(InputError, match="the size"):
        generate("clique", size=1000)
    for words in (["clique-late-jobs"], ["vertex-cover"]):
        outcome = cli("generate", *words, "--exercises", tmp_path / "new")
        assert (outcome.status, "exercises are lists of numbers" in outcome.err) == (2, True)
    assert not (tmp_path / "new").exists()


def test_a_chain_from_partition_meets_the_assumption():
    assert verify("partition-to-even-odd-partition + even-odd-earliness", [1, 1]).failure is None
