"""Certificates for the catalogue, the other source problems, and problems of the wider model."""

import json
import random
from dataclasses import replace
from fractions import Fraction

import pytest

from benchmarks.built_ins import BASIC_CLASSIC
from reductions import BUILT_INS, Job, JobFamily, Problem, Reduction, UndecidedError
from reductions.sources import source_named
from reductions.sources.planting import plant
from tests import oracle
from tests.support import CLASSIC_WRONG, altered, problem_of
from tests.verifier.certificates.tampering import KEPT, damaged
from verifier import certify, check, checker, hunt, solve, verify
from verifier.certificates import claims
from verifier.certificates.evidence import steps
from verifier.files.writing.documents import problem_file
from verifier.links import link_of
from verifier.verification.findings import Findings

ONE_OF_EACH_SOURCE = {
    "partition": "theorem2",
    "3-partition": "theorem3",
    "subset-sum": "release-completion",
    "subset-product": "linear-lateness",
    "knapsack": "knapsack-completion",
}


def claims_of(text):
    outcome = checker.check_bytes(text.encode())
    assert outcome.status == 0, outcome.reason
    return outcome.claims


@pytest.mark.parametrize("answer", ["yes", "near-miss"])
@pytest.mark.parametrize("name", BASIC_CLASSIC)
def test_each_classic_reduction(name, answer):
    reduction, draw = BUILT_INS[name], random.Random(43).randint
    size = 2 if reduction.source == "3-partition" else 3 if reduction.open else 5
    planted = (plant(reduction.domain.source, size, answer, 5_000, draw) for _ in range(99))
    shown = claims_of(certify(verify(reduction, next(filter(reduction.domain.admits, planted)))))
    assert shown["source"] == shown["scheduling"] == ("yes" if answer == "yes" else "no")


@pytest.mark.parametrize("path", CLASSIC_WRONG, ids=lambda path: path.stem)
def test_a_hunts_counterexample(path):
    shown = claims_of(certify(hunt(path, jobs=1).counterexample.verification))
    assert (shown["source"], shown["scheduling"]) in (("no", "yes"), ("yes", "no"))


@pytest.mark.slow
def test_optima_and_infeasible_problems(file):
    generator, kinds = random.Random(44), set()
    for _ in range(30):
        stated = oracle.random_problem(generator)
        optimum, result = oracle.optimum(stated), check(file(certify(solve(problem_of(stated)))))
        assert result.infeasible == (optimum is None)
        assert result.infeasible or result.optimum[0] < optimum <= result.optimum[1]
        kinds.add(result.infeasible)
    assert len(kinds) == 2


def test_waiting_under_the_papers_law():
    """The job starts at log2(8 ln 2) and then takes 1/ln 2, which makes 3.913928."""
    problem = Problem([Job("x", 8, b=1)], "makespan", "decreasing", waiting=True)
    bounds = claims_of(certify(solve(problem), digits=8))["optimum"].values()
    assert [round(Fraction(bound), 5) for bound in bounds] == [Fraction("3.91393")] * 2


@pytest.mark.parametrize("kind", ONE_OF_EACH_SOURCE)
def test_large_planted_nos_take_little_work(kind):
    draw = random.Random(45).randint
    for size, target, answer in [(300, 10**300, "near-miss"), (200, 10**5, "no")] * 3:
        instance = plant(source_named(kind), size, answer, target, draw)
        source = Findings(
            link_of(BUILT_INS[ONE_OF_EACH_SOURCE[kind]]), instance, strict=False
        ).source
        do = checker.Arithmetic(20)
        evidence = claims.source_claim(source, do)["evidence"]
        checker.refute_source(claims.instance_of(source, do), evidence, do)
        assert do.work < 2_000_000


@pytest.mark.parametrize("target", [1, 17, 18])
def test_a_target_at_or_past_the_edge(target):
    jobs = [JobFamily(each="item", p="h")]
    reduction = Reduction("x", source="subset-sum", objective="makespan", threshold="H", jobs=jobs)
    shown = claims_of(certify(verify(reduction, {"items": [3, 5, 9], "target": target})))
    assert shown["source"] == ("yes" if target == 17 else "no")


@pytest.mark.parametrize(
    ("changes", "version"),
    [
        ({}, 1),
        ({"enforcers": {"name": "if max(h)"}}, 1),
        ({"threshold": "max(2*H + 1, min(0, (1)))"}, 1),
        ({"threshold": "2*H + 1 + 0*max((h + 1)*min(1, 2))"}, 2),
        ({"threshold": "abs(2*H + 1)"}, 2),
        ({"assume": ["H > 0"]}, 2),
        ({"let": {"a": "1"}}, 2),
        ({"items": {"a": None, "p": "h"}}, 2),
    ],
)
def test_version_1_is_written_where_it_suffices(changes, version):
    for items in ([3, 5], [4, 4]):
        certificate = json.loads(
            certify(verify(altered("theorem2", target=None, **changes), items))
        )
        assert certificate["version"] == version


def test_a_table_of_steps_that_is_too_large(monkeypatch):
    monkeypatch.setattr(steps, "_MAX_STATES", 2)
    with pytest.raises(UndecidedError, match="too large"):
        certify(verify("two-machines", [2, 4, 5, 5]))


@pytest.mark.slow
def test_no_damaged_or_spliced_reduction_is_accepted_with_a_false_claim():
    names = "two-machines-no deadline-no knapsack-no knapsack-yes product-no product-yes waiting-no"
    real = [KEPT[name] for name in f"{names} late-jobs-yes subset-sum-yes flow-shop-yes".split()]
    generator, accepted = random.Random(46), 0
    for _ in range(1_500):
        certificate = damaged(generator.choice(real), real, generator)
        status, _, shown = checker.check_bytes(json.dumps(certificate).encode())
        if status or certificate in real:
            continue
        accepted += 1
        stated = {**certificate["reduction"], "name": "x"}
        families = [JobFamily(**{"name": "unnamed"} | job) for job in stated["jobs"]]
        reduction = Reduction(**{**stated, "jobs": families})
        keys = ("items", "target", "values", "goal")
        instance = {key: shown[key] for key in keys if key in shown}
        known = Findings(link_of(reduction), instance, strict=True)
        problem = reduction.build(known.instance)
        optimum = oracle.optimum(problem_file(replace(problem, threshold=None)))
        is_met = optimum is not None and optimum <= problem.threshold
        assert is_met == (shown["scheduling"] == "yes"), certificate
        assert verify(reduction, instance).source.answer == shown["source"], certificate
    assert accepted > 50
