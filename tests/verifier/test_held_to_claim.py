"""A verdict covers the theorem that is claimed, and not only the equivalence."""

import csv
import json
import pickle
from dataclasses import replace

import pytest

from reductions import BUILT_INS, Construction, InputError, Job, JobFamily, Problem, UndecidedError
from tests.support import EXAMPLES
from verifier import assert_survives, hunt, load_reduction, prove, report, review, verify

FOLDER = EXAMPLES / "assignment"
CLAIM = "partition -> 1 || sum wU"
HONEST = load_reduction(FOLDER / "honest.toml")
QUICK = {"jobs": 1, "instances": 2}

pytestmark = pytest.mark.usefixtures("brief_hunts")


def released_at(formula):
    return replace(HONEST, jobs=[replace(HONEST.jobs[0], r=formula)], target="1 || sum wU")


def words(text):
    return " ".join(text.split())


@pytest.mark.slow
def test_one_of_four_submissions_leads_to_what_was_set(cli, tmp_path):
    outcome = cli("review", FOLDER, "--claim", CLAIM, "--csv", tmp_path / "g.csv", "--jobs", 1)
    rows = list(csv.DictReader((tmp_path / "g.csv").read_text(encoding="utf-8-sig").splitlines()))
    assert [(row["status"], row["kind"]) for row in rows] == [
        ("proved", ""),
        *[("refuted", "outside-the-claim")] * 3,
    ]
    assert {(row["source"], row["target"]) for row in rows} == {("partition", "1 || sum wU")}
    assert rows[2]["detail"] == "Job v has a release time, and 1 || sum wU has none."
    assert (rows[1]["narrowest"], outcome.status) == ("P2 || Cmax", 1)


@pytest.mark.parametrize(
    ("name", "problem"),
    [
        ("theorem2", "1 | r in {0, R}, p = a*2^(b(t-r)) | Cmax"),
        ("theorem4", "1 | p = a*2^(-bt), d in {d, D} | Lmax"),
    ],
)
def test_the_papers_theorems_are_stated(cli, name, problem):
    assert f"The problem {problem} is NP-hard." in words(cli("prove", name).out)
    claim = json.loads(cli("prove", name, "--json").out)["claim"]
    assert (claim["target"], claim["membership"]) == (problem, "proved")


def test_a_special_case_proves_more_and_is_told_so():
    proof = prove(HONEST, claim="P | r | sum wU")
    needed = dict(proof.claim.needed)
    assert (proof.status, proof.claim.narrowest) == ("proved", "1 | d = d | sum wU")
    assert all("proves more" in needed[x] for x in ("machines", "release-times", "due-dates"))
    assert prove(HONEST).claim.narrowest == "1 | d = d | sum wU"


@pytest.mark.parametrize(
    ("claim", "feature"),
    [
        ("3-partition -> 1 || sum wU", "source"),
        ("3-SAT -> 1 || sum wU", "source"),
        ("1 || sum wU -> partition", "direction"),
        ("partition -> knapsack", "target"),
        ("3-sat -> clique", "source"),
        ("1 || sum U", "weights"),
    ],
)
def test_another_claim_is_refuted(claim, feature):
    result = review(HONEST, claim=claim, **QUICK)
    assert (result.status, result.counterexample.kind) == ("refuted", "outside-the-claim")
    assert (result.claim.fault.feature, result.hardness) == (feature, None)
    assert prove(HONEST, claim=claim).status == "not-proved"
    assert verify(HONEST, [2, 2], claim=claim).failure == "outside-the-claim"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("formula", "is_outside"),
    [
        ("if(m >= 40, 1/2, 0)", lambda x: x.m == 40),
        ("if(m == 777, 1/2, 0)", lambda x: x.m == 777),
        ("if(H > 10^400, 1/2, 0)", lambda x: x.target > 10**400),
    ],
)
def test_a_table_that_leaves_the_problem_late_is_refuted(formula, is_outside):
    found = review(released_at(formula), **QUICK).counterexample
    assert found.kind == "outside-the-claim"
    assert is_outside(found.instance)


def test_membership_that_was_only_tested_is_not_proved(cli, file, monkeypatch):
    monkeypatch.setattr(
        "verifier.proofs.besides.table_conditions.TableConditions._meets", lambda *_: False
    )
    outcome = cli("review", FOLDER / "honest.toml", "--claim", CLAIM, "--instances", 2, "--jobs", 1)
    assert "lies inside 1 || sum wU was only tested" in words(outcome.out)
    assert ("Unsettled" in outcome.out, "is NP-hard" in outcome.out) == (True, False)
    assert outcome.status == 3


def test_a_fixed_count_of_machines_takes_two_instances_to_refute():
    jobs = [JobFamily(each="item", p="h")]
    table = replace(
        BUILT_INS["theorem3"], objective="makespan", threshold="H", machines="m", jobs=jobs
    )
    found = hunt(table, claim="Pm || Cmax", **QUICK).counterexample
    assert (found.kind, found.instance.m) == ("outside-the-claim", 2)
    assert prove(table, claim="P || Cmax", strong=True).status == "proved"


def test_ordinary_hardness_is_not_enough_for_a_strong_claim(cli):
    outcome = cli("review", "theorem4", "--strong", "--jobs", 1)
    assert (outcome.status, "shows only ordinary hardness" in words(outcome.out)) == (3, True)
    assert prove(HONEST, strong=True).status == "not-proved"
    assert "shows only ordinary" in words(cli("prove", FOLDER / "honest.toml", "--strong").out)
    assert prove("theorem3", strong=True).status == "proved"


def two_machines(instance):
    jobs = [Job(str(k), h, r=int(instance.m > 300)) for k, h in enumerate(instance.items)]
    return Problem(jobs, "makespan", machines=2, threshold=instance.target + (instance.m > 300))


def test_python_code_is_only_ever_tested():
    code = Construction("code", source="partition", build=two_machines, target="P2 | r | Cmax")
    result = review(code, **QUICK)
    assert (result.status, result.claim.membership) == ("unsettled", "tested")
    assert (result.claim.narrowest, result.claim.is_sampled) == ("P2 || Cmax", True)
    with pytest.raises(AssertionError, match="has a release time"):
        assert_survives(code, instances=2, claim="P2 || Cmax")


def test_an_altered_built_in_does_not_inherit_the_claim():
    altered = replace(BUILT_INS["theorem1"], base="3")
    assert (altered.target, altered.strong, prove(altered).status) == (None, False, "proved")
    renamed = pickle.loads(pickle.dumps(replace(BUILT_INS["theorem1"], name="mine")))
    assert (renamed.strong, replace(renamed, base="3").target) == (True, None)
    assert replace(BUILT_INS["theorem1"], base="3", target="1 || Cmax").target == "1 || Cmax"


def test_the_command_that_a_refusal_gives_shows_it_again(cli, file):
    path = FOLDER / "release-time.toml"
    assert f"--claim '{CLAIM}'" in cli("review", path, "--claim", CLAIM, "--jobs", 1).out
    outcome = cli("verify", path, file("[2]"), "--claim", CLAIM)
    assert (outcome.status, "job v has a release time" in words(outcome.out)) == (1, True)
    assert cli("prove", path, "--claim", CLAIM).status == 1


@pytest.mark.parametrize("claim", ["partition -> 1 | batch | Cmax", "partition -> cliqeu", "x", 3])
def test_a_claim_that_cannot_be_checked_is_refused(cli, claim):
    with pytest.raises(InputError):
        prove(HONEST, claim=claim)
    outcome = cli("review", FOLDER, "--claim", claim)
    assert (outcome.status, outcome.out, outcome.err.count("argument --claim")) == (2, "", 1)


@pytest.mark.parametrize("kind", ["html", "tex", "txt"])
def test_pages_and_handouts_have_the_claim(tmp_path, kind):
    refused = review(FOLDER / "release-time.toml", claim=CLAIM, **QUICK)
    results = verify(HONEST, [1, 1], claim=CLAIM), prove(HONEST, claim=CLAIM), refused, refused.hunt
    for result in results:
        report(result, path := tmp_path / f"page.{kind}")
        assert "Claim: PARTITION" in words(path.read_text())


def test_a_claim_that_is_not_settled_hides_no_fault_and_passes_nothing(monkeypatch):
    def doubt(*_):
        raise UndecidedError("the notation has no word for this")

    monkeypatch.setattr("reductions.scheduling.named.NamedProblem.fault_in", doubt)
    result = hunt(HONEST, claim=CLAIM, **QUICK)
    assert (result.status, result.claim.membership) == ("undecided", "unknown")
    assert "the notation has no word for this" in " ".join(result.notes)
    loose = replace(HONEST, threshold="H + 1")
    assert hunt(loose, claim=CLAIM, **QUICK).counterexample.kind == "no-became-yes"
