"""A view says no more than is known, and a user's text stays text in it."""

import json
import shlex
from dataclasses import replace

import pytest

from reductions import BUILT_INS, JobFamily, Reduction
from reductions.general.problem import read_problem
from reductions.general.reduction import read_reduction
from tests.support import LOOSE
from verifier import hunt, prove, review, verify
from verifier.api.report import render
from verifier.results import Exercise
from verifier.views.reports.writers.amsthm import theorem_and_proof
from verifier.views.teaching import exercises
from verifier.views.words import hunt as hunt_view
from verifier.views.words import review as review_view
from verifier.views.words import verification

CLEAR_SCREEN = "\x1b[2J"


def said(result):
    return " ".join(render(result, "txt").split())


def own_reduction(name, built):
    parts = {"given": {"V": "set", "k": "integer"}, "find": {"S": "subset of V"}}
    problem = read_problem({"name": name, **parts, "rules": {"enough": "len(S) >= k"}})
    ends = {"source": "own.toml", "target": "own.toml"}
    return read_reduction(
        {"name": "own", **ends, "build": {"V": "V", "k": built}}, lambda _: problem
    )


def test_the_page_of_one_instance_calls_no_claim_proved_that_prove_does_not():
    """PARTITION shows no strong hardness."""
    right = BUILT_INS["two-machines"]
    assert "Proved for every size" in said(verify(right, [1, 1]))
    words = said(verify(replace(right, strong=True), [1, 1]))
    assert "Proved for every size" not in words
    assert "The claim is of strong hardness, and the proof shows only ordinary" in words


def test_a_theorem_without_hardness_names_its_domain():
    statement = theorem_and_proof(prove("theorem5")).partition(r"\end{theorem}")[0]
    assert "with the same answer, for even totals." in statement


def test_the_page_of_a_refutation_names_what_it_assumed():
    assert "Domain: for even totals. Model: one machine" in said(hunt(LOOSE, jobs=1))


def test_an_undecided_test_was_not_passed():
    result = review("clique-to-independent-set", instances=1, max_size=3, jobs=1)
    for undecided, words in ((0, "Passed all tests, on"), (1, "all tests that were decided, on")):
        tried = replace(result.tried, undecided=undecided)
        assert words in review_view.verdict(replace(result, hunt=replace(result.hunt, tried=tried)))


def test_an_exercise_asks_for_an_agents_bound_too():
    jobs = [JobFamily(each="item", p="h"), JobFamily(name="v", p="1", agent="B")]
    agents = {"B": {"objective": "makespan", "threshold": "H + 1"}}
    settings = {"objective": "makespan", "threshold": "2*H + 1", "agents": agents}
    result = verify(Reduction("x", source="partition", jobs=jobs, **settings), [1, 1])
    sheet = exercises.files([Exercise("Ada", result)])["exercise-1.txt"]
    assert "meets the agent's bound and y" in " ".join(sheet.split())


def test_a_problems_name_does_not_act_on_a_terminal():
    result = verify(own_reduction(CLEAR_SCREEN, "k"), {"V": [1], "k": 1})
    assert "\x1b" not in verification.render(result, 10)


@pytest.mark.parametrize("name", ["it's", "'; echo ran; '"])
def test_a_name_does_not_end_the_quotes_of_the_command_that_reproduces(name):
    reduction = own_reduction("own", "k + 1")
    instance = {"V": [name], "k": 1}
    found = hunt(reduction, jobs=1).counterexample
    found = replace(found, instance=verify(reduction, instance).source.instance)
    echo, stated, pipe, *_ = shlex.split(hunt_view.command(reduction, found, "own.toml"))
    assert (echo, json.loads(stated)["V"], pipe) == ("echo", [name], "|")
