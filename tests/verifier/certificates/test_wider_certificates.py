"""Certificates for precedence, resources, set-ups, costs, agents and preemption."""

import json
import random
from dataclasses import replace

import pytest

from reductions import Job, JobFamily, Problem, Reduction, UndecidedError
from tests.verifier.certificates import timetables, wider_tampering
from verifier import certify, check, checker, load_reduction, solve, verify
from verifier.certificates import claims, document, metering
from verifier.certificates.evidence import moments
from verifier.certificates.failures import Contradiction, TooLarge
from verifier.certificates.same_claim import require_same_problem
from verifier.certificates.statements import listing
from verifier.files.writing.read_back import Unwritable
from verifier.results import Answer, SchedulingSide

TABLES = {name: x for name, x in wider_tampering.KEPT.items() if "reduction" in x}
SQUARE = {"V": [1, 2, 3, 4], "E": [[1, 2], [2, 3], [3, 4], [1, 4]], "k": 3}


def table(name, **changes):
    stated = TABLES[name]["reduction"] | changes
    return Reduction(**stated | {"jobs": [JobFamily(**family) for family in stated["jobs"]]})


def plain(value):
    if isinstance(value, dict):
        return plain(value["set"]) if "set" in value else {x: plain(y) for x, y in value.items()}
    return list(map(plain, value)) if isinstance(value, list) else value


def shown(text):
    outcome = checker.check_bytes(text.encode())
    assert outcome.status == 0, outcome.reason
    return outcome.claims


def problem_of(stated):
    return Problem(**stated | {"jobs": [Job(**job) for job in stated["jobs"]]})


@pytest.mark.parametrize("name", TABLES)
def test_each_mechanism_is_certified_and_confirmed(name, file):
    source, scheduling = TABLES[name]["source"], TABLES[name]["scheduling"]
    result = verify(table(name), source.get("given") or plain(source["instance"]))
    checked = check(file(certify(result)))
    assert (checked.source, checked.scheduling) == (source["answer"], scheduling["answer"])
    assert checked.claim.endswith(" disagree." if "disagreement" in name else " agree.")
    assert result.confirmed.scheduling is (True if scheduling["answer"] == "no" else None)


def test_a_graph_of_ten_vertices():
    """Three sides of a graph hold no clique of four."""
    edges = tuple((u, v) for u in range(10) for v in range(u) if (u - v) % 3 and (u + v) % 4)
    problem = table("clique-no").build({"V": (*range(10),), "E": edges, "k": 4})
    assert shown(no_for(problem))["scheduling"] == "no"


def test_a_source_problem_of_the_users_own(tmp_path):
    (tmp_path / "pick.toml").write_text(
        'name = "pick"\nquestion = "Is there an element?"\n[given]\nV = "set"\n'
        '[find]\nx = "element of V"\n[rules]\nlarge = "x > 5"\n'
    )
    (tmp_path / "mine.toml").write_text(
        'name = "Theorem 1"\nsource = "pick.toml"\nobjective = "makespan"\n'
        'threshold = "len(V) - 1"\n[[jobs]]\neach = "u in V"\np = "0 if u > 5 else 1"\n'
    )
    text = certify(verify(load_reduction(tmp_path / "mine.toml"), {"V": [1, 2]}))
    lines = checker.check_bytes(text.encode()).as_text()
    assert "is not the library's" in lines
    assert "own reduction 'Theorem 1 (altered)'" in lines


def test_optima_agree_with_every_timetable(file):
    kinds = set()
    for seed in range(300, 330):
        stated = timetables.random_problem(random.Random(seed), most_steps=3)
        if any(job["cost"] in timetables.FALLING for job in stated["jobs"]):
            continue
        best, result = timetables.optimum(stated), check(file(certify(solve(problem_of(stated)))))
        assert result.infeasible if best is None else result.optimum[0] < best <= result.optimum[1]
        kinds.add(result.infeasible)
    assert kinds == {True, False}


def test_the_jobs_are_listed_where_the_checker_cannot_build_them():
    """The checker refuses this pattern."""
    reduction = table("clique-no", threshold="len([u for [(u, v)] in [[e] for e in E]]) - 3")
    claims = shown(certify(verify(reduction, SQUARE)))
    assert ("reduction" in claims, claims["source"], claims["scheduling"]) == (False, "no", "no")


def test_a_formula_may_have_the_name_of_a_key_of_the_evidence():
    reduction = table("clique-no", let={"lemmas": "[[k],[k]]"})
    assert shown(certify(verify(reduction, SQUARE)))["let"] == {"lemmas": "[[k],[k]]"}


def test_a_named_problem_is_claimed_where_the_checker_knows_it():
    jobs = [{"each": "u in V", "p": "1", "d": "k"}]
    result = verify(table("clique-no", jobs=jobs, threshold="0", target="1 || sum U"), SQUARE)
    assert shown(certify(result))["named_problem"] == "1 || sum U"


def test_a_named_problem_of_the_wider_model_is_checked_but_not_claimed():
    result = verify(table("clique-no", target="1 | prec, p = 1 | sum U"), SQUARE)
    assert "named_problem" not in shown(certify(result))
    with pytest.raises(UndecidedError, match="lies outside the claim"):
        certify(verify(table("clique-no", target="1 | p = 1 | sum U"), SQUARE))


DECAYING = [Job("x", 2, b=1), Job("y", 1, after=["x"])]


def test_times_that_vary_get_a_yes_but_no_no():
    problem = Problem(DECAYING, "makespan", "decreasing", threshold=3)
    claims = shown(certify(solve(problem)))
    assert (claims["scheduling"], "optimum" in claims) == ("yes", False)
    with pytest.raises(UndecidedError, match="no rule for a NO of the wider model"):
        certify(solve(replace(problem, threshold=2)))


def test_a_refusal_gives_its_reason():
    jobs = [Job("x", p="sqrt(2)"), Job("y", p=1, after=["x"])]
    with pytest.raises(UndecidedError, match="does not work out clauses for an irrational time"):
        certify(solve(Problem(jobs, "makespan", threshold=2)))
    jobs = [Job("x", p=1, cost="abs(C - 4)"), Job("y", p=1, r=5, cost=0)]
    early = Problem(jobs, "sum", threshold=2)
    with pytest.raises(UndecidedError, match="allow more schedules than the problem does"):
        certify(solve(early))


def no_for(problem):
    return document.for_problem(SchedulingSide(problem=problem, answer=Answer.NO), None)


SHOP = Problem(
    [Job("x", route=[(1, 3), (2, 2)]), Job("y", route=[(1, 1), (2, 4)])],
    "makespan",
    machines=2,
    threshold=6,
)


def test_a_shop_gets_version_4_only_where_the_older_rule_is_slow(monkeypatch):
    assert json.loads(no_for(SHOP))["version"] == 2
    monkeypatch.setattr(claims, "_STEPS_FOR_A_SHOP", 0)
    monkeypatch.setattr(metering, "_WORK_AT_ONCE", 1)
    written = json.loads(no_for(SHOP))
    assert (written["version"], "model" in written) == (4, False)


def test_a_shop_with_long_times_goes_back_to_the_older_rule(monkeypatch):
    monkeypatch.setattr(claims, "_STEPS_FOR_A_SHOP", 0)
    monkeypatch.setattr(metering, "_WORK_AT_ONCE", 1)
    jobs = [*SHOP.jobs, Job("z", p=10**9, on=3, r=1), Job("w", p=1, on=1)]
    jobs[1] = Job("y", route=[(1, 1), (2, 10**9)])
    problem = replace(SHOP, jobs=jobs, machines=3, threshold=10**9 + 2)
    assert json.loads(no_for(problem))["version"] == 2


@pytest.mark.parametrize("preemptive", [False, True])
def test_a_wrong_no_is_a_contradiction(preemptive):
    jobs = [
        Job("x", p=2),
        Job("y", p=1, r=1, deadline=2 + (not preemptive)),
        Job("z", p=1, after=["y"]),
    ]
    with pytest.raises(Contradiction):
        no_for(Problem(jobs, "makespan", threshold=4, preemptive=preemptive))


def test_a_long_search_for_a_proof_is_given_up(monkeypatch):
    result = verify(table("clique-no"), SQUARE)
    monkeypatch.setattr(moments, "_MOST_STEPS", 5)
    with pytest.raises(TooLarge):
        certify(result)


MIX = {
    "objective": "sum",
    "machines": 3,
    "resources": {"crew": 3},
    "agents": {"B": {"objective": "makespan", "threshold": 9}},
    "jobs": [
        {"name": "x", "p": "1 + (last == 'red')", "kind": "red", "cost": "C", "uses": {"crew": 1}},
        {"name": "y", "p": "machine", "on": [1, 2], "after": ["x"], "cost": "2*C"},
        {"name": "z", "p": 1, "agent": "B", "cost": "C"},
    ],
}


@pytest.mark.parametrize(
    ("job", "change"),
    [
        (None, {"no_wait": True}),
        (None, {"resources": {"crew": 2}}),
        (None, {"resources": {"crew": 3, "tools": 1}}),
        (None, {"agents": {"B": {"objective": "makespan", "threshold": 8}}}),
        (None, {"agents": {"B": {"objective": "weighted-completion", "threshold": 9}}}),
        (0, {"kind": "blue"}),
        (0, {"uses": {"crew": 2}}),
        (0, {"cost": "C + 1"}),
        (0, {"agent": "B"}),
        (1, {"after": []}),
        (1, {"on": [1, 3]}),
        (1, {"on": 1}),
        (1, {"p": "3 - machine"}),
        (2, {"p": "machine"}),
    ],
)
def test_a_text_that_gives_the_checker_another_problem_is_noticed(job, change):
    statement = listing(problem := problem_of(MIX))
    require_same_problem(problem, statement.read(checker.Arithmetic(20)), statement.stated)
    (statement.stated if job is None else statement.stated["jobs"][job]).update(change)
    with pytest.raises(Unwritable, match="as the checker reads"):
        statement.rebuilt(checker.Arithmetic(20))
