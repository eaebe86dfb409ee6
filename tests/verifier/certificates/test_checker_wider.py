"""The checker alone, on the wider model."""

import json
import random
from collections import Counter
from fractions import Fraction

import pytest

from tests.support import ROOT
from tests.verifier.certificates.tampering import GONE, damaged
from tests.verifier.certificates.timetables import FALLING, optimum, random_problem
from tests.verifier.certificates.wider_tampering import (
    CREW,
    KEPT,
    PATHS,
    REJECTIONS,
    TWO_STEPS,
    USER,
    edges,
    late,
    listed,
    no,
    pushed,
    row,
    tampered,
    yes,
)
from verifier import checker
from verifier.certificates.evidence.moments import refute_by_moments
from verifier.certificates.failures import Contradiction, Uncovered
from verifier.solvers.sat.solver import solver_for

CASES = json.loads((ROOT / "tests/cases/wider.json").read_text())
ENDINGS = {"no": ("no", "no"), "yes": ("yes", "yes"), "disagreement": ("no", "yes")}


def read(stated):
    formulas = checker.formulas_for(None, checker.Arithmetic(20), is_wider=True)
    return checker.Problem({"base": 2} | stated, formulas)


def answer(stated, threshold):
    """NO if the checker accepts a proof, and YES if it accepts the schedule of a model."""
    threshold = None if threshold is None else Fraction(threshold)
    try:
        evidence = refute_by_moments(read(stated), threshold)
    except Contradiction:
        return "yes"
    except Uncovered:
        return "open"
    checker.refute_schedules(read(stated), threshold, evidence)
    return "no"


def may_be_open(stated):
    """Whole moments need not suffice where a cost falls, unless it is part of the one sum."""
    falls = any(
        "abs" in (x := job.get("cost", "")) or "- C" in x or x in FALLING for job in stated["jobs"]
    )
    is_one_sum = stated["objective"] == "sum" and "agents" not in stated
    is_straight = all(job.get("cost") != "C*C" for job in stated["jobs"])
    return falls and not (is_one_sum and is_straight and not stated.get("preemptive"))


@pytest.mark.parametrize("path", PATHS, ids=lambda path: path.stem)
def test_kept_certificates_stay_valid(path):
    outcome = checker.check_file(str(path))
    fields, expected = outcome.as_json(), ENDINGS.get(path.stem.split("-")[-1], (None, None))
    assert (outcome.status, fields["source"], fields["scheduling"]) == (0, *expected)


@pytest.mark.parametrize(
    ("data", "status", "reason"), REJECTIONS, ids=[case[2] for case in REJECTIONS]
)
def test_each_tampered_certificate_is_rejected(data, status, reason):
    outcome = checker.check_bytes(data)
    assert reason in outcome.reason
    assert (outcome.status, outcome.claims) == (status, {})


def test_damage_at_random_gives_a_verdict_and_no_fault():
    rng, kept, statuses = random.Random(1), list(KEPT.values()), set()
    for _ in range(150):
        outcome = checker.check_bytes(json.dumps(damaged(rng.choice(kept), kept, rng)).encode())
        assert outcome.as_text().isascii()
        statuses.add(outcome.status)
    assert statuses >= {0, 1}


@pytest.mark.parametrize(
    ("name", "line"),
    [
        ("clique-no", "The source problem is the library's clique."),
        ("clique-no", "'edge', for each e in E: p = 1, d = k*(k + 1)/2, after = [('vertex', u)"),
        ("clique-no", "A job starts only when those in its after have ended."),
        ("earliness-no", "has total cost at most"),
        ("resource-no", "At no moment do the running steps use more than {'power': H}."),
        ("preemptive-no", "A step may be interrupted."),
        ("no-wait-optimum", "Each step of a job starts as the one before it ends."),
        ("agents-disagreement", "agent 'B' have to have weighted-completion at most Q."),
        ("agents-disagreement", "'b', for each item: p = h, agent = B"),
        ("agents-infeasible", "meets every deadline and the bound of every agent."),
    ],
)
def test_the_claim_holds_all_that_it_depends_on(name, line):
    assert line in checker.check_bytes(tampered(name)).as_text()


def test_a_formula_starts_no_line_of_the_claim():
    changes = {"threshold": "m # The answers\n + 0", "let": {"z": "1 # disagree.\n + 0"}}
    data = tampered("resource-yes", **{f"reduction__{key}": x for key, x in changes.items()})
    plain = checker.check_bytes(tampered("resource-yes", reduction__let={"z": 1})).as_text()
    assert checker.check_bytes(data).as_text().count("\n") == plain.count("\n") > 5


@pytest.mark.parametrize(
    ("job", "line"),
    [
        ({"p": 5, "kind": "a, deadline = 1"}, "p = 5, kind = 'a, deadline = 1'"),
        ({"p": 5, "kind": "1"}, "p = 5, kind = '1'"),
        ({"p": 5, "kind": 1, "on": [1]}, "p = 5, on = [1], kind = 1"),
        ({"p": "5 #, deadline = 1"}, "p = '5 #, deadline = 1'"),
        ({"p": 'len(["a, deadline = 1"])'}, 'p = len(["a, deadline = 1"])'),
        ({"p": 5, "uses": {"a}, r = 1": 0}}, "p = 5, uses = {'a}, r = 1': 0}"),
    ],
)
def test_no_text_passes_for_another_key_of_a_job(job, line):
    text = checker.check_bytes(yes([job], resources={"a}, r = 1": 1})).as_text()
    assert f"'x': {line}\n" in text


def test_a_cost_that_does_not_count_is_still_a_formula():
    assert checker.check_bytes(yes([{"p": 5, "cost": "0, deadline = 1"}])).status == 1


def test_the_claim_explains_only_the_names_that_are_the_steps():
    """Here k is the size of the clique."""
    text = checker.check_bytes(edges(p="1 + 0*(k + t)")).as_text()
    assert "In a step's time, t is its start. No time" in text


@pytest.mark.parametrize(
    ("time", "settings", "end"),
    [
        ({"p": "6 + t"}, {}, 22),
        ({"p": "max(6 - t, 1)"}, {}, 9),
        ({"p": "10 if t < 1 else 1"}, {"waiting": True}, 9),
        ({"a": 16, "b": "1/8"}, {"law": "decreasing"}, 16),
    ],
)
def test_a_step_that_cannot_slip_in_starts_behind_the_busy_resource(time, settings, end):
    statuses = [checker.check_bytes(pushed(time, y, **settings)).status for y in (end, end - 1)]
    assert statuses == [0, 1]


def test_long_lists_of_machines_and_resources_count_as_work(monkeypatch):
    monkeypatch.setattr(checker, "MAX_WORK", 150_000)
    job = {"p": 0, "on": "range(1, 4001)", "repeat": 900}
    for data in (
        yes([job], [row("x", step, 4_000) for step in range(1, 901)], machines=4_000),
        no([{"p": 0, "repeat": 40}], -1, resources="{x: 1 for x in range(4000)}"),
    ):
        assert checker.check_bytes(data).reason == "checking this would take too much work"


@pytest.mark.slow
def test_the_clauses_have_a_model_exactly_where_some_timetable_will_do():
    seen = Counter()
    for seed in range(100):
        stated = random_problem(random.Random(seed), most_steps=3 + (seed % 7 == 0))
        best = optimum(stated)
        expected = {None: "no"} if best is None else {best: "yes", best - Fraction(1, 2): "no"}
        for threshold, truth in expected.items():
            found = answer(stated, threshold)
            assert found == truth or (found == "open" and may_be_open(stated)), (stated, threshold)
            seen[found] += 1
        seen.update(key for key, value in stated.items() if value)
    keys = "yes no waiting preemptive no_wait open resources agents"
    assert min(seen[key] for key in keys.split()) >= 8


def test_the_clauses_rule_out_no_timetable_between_whole_moments():
    """Two unit jobs that want to end at 4 are best at 3.5 and 4.5, if the largest cost counts."""
    jobs = [{"name": name, "p": 1, "cost": "abs(C - 4)"} for name in "xy"]
    stated = {"objective": "max", "waiting": True, "jobs": jobs}
    assert [answer(stated, y) for y in (0, Fraction(1, 2))] == ["no", "open"]
    agents = {"B": {"objective": "sum", "threshold": "1/2"}}
    stated |= {"objective": "sum", "agents": agents, "jobs": [jobs[0], jobs[1] | {"agent": "B"}]}
    assert answer(stated, Fraction(1, 2)) == "open"


@pytest.mark.parametrize(
    ("job", "best"),
    [
        ({"p": 2, "cost": "abs(3*C - 7)"}, 0),
        ({"p": 2, "cost": "abs(C - 6)", "deadline": "5/2"}, Fraction(7, 2)),
        ({"p": 2, "cost": "0 if C == 5/2 else 1"}, 0),
        ({"p": 2, "cost": "0 if C > 40 and not C > 41 or C < 1 or C < 0 else 1"}, 0),
        ({"p": "1/3", "r": "1/2", "cost": "-(0 - C)/2"}, Fraction(5, 12)),
    ],
)
def test_the_grid_has_every_moment_at_which_a_cost_can_be_least(job, best):
    stated = {"objective": "sum", "waiting": True, "jobs": [job]}
    assert answer(stated, best) != "no"
    assert answer(stated, best - Fraction(1, 100)) == "no"


@pytest.mark.parametrize("case", CASES)
def test_the_recorded_optima_are_those_of_the_clauses(case):
    stated, best = case["problem"], case["optimum"]
    expected = {None: "no"} if best is None else {best: "yes", best - 1: "no"}
    for threshold, truth in expected.items():
        found = answer(stated, threshold)
        assert found == truth or (found == "open" and may_be_open(stated))


def test_no_hint_rules_out_a_timetable():
    for seed in range(200, 240):
        stated = random_problem(rng := random.Random(seed), most_steps=3)
        if (best := optimum(stated)) is None:
            continue
        moments = checker.Moments(read(stated), Fraction(best))
        machines = range(1, stated["machines"] // moments.lanes + 1)
        for first in range(4):
            for last in range(first, 7):
                moments.add_load([first, last, *rng.choices(machines, k=2)])
        for machine in machines if moments.lanes == 1 else ():
            if tied := [k for k, run in enumerate(moments.runs, 1) if [*run.on] == [machine - 1]]:
                moments.add_crowd(tied * 2)
                moments.add_crowd(tied[:1])
        with solver_for(moments.clauses()) as solver:
            assert solver.solve() is not None, stated


CLEANING = {"p": "2 + 3*(last != 'red')", "kind": "red"}
INTERRUPTED = [row("x", length=1), row("y"), row("z"), row("x")]
# Each has this value, worked out by hand.
SCHEDULES = [
    ([{"p": 2, "on": None}], [row("x", 1, 2)], {"machines": 2}, 2),
    ([CLEANING, CLEANING], None, {}, 7),
    ([{"p": "[5, 2][machine - 1]", "on": "{1, 2}"}], [row("x", 1, 2)], {"machines": 3}, 2),
    ([{"p": 2}, {"p": "t + position"}, {"p": "[7, 8][t - 6] if k == 3 else 0"}], None, {}, 13),
    ([{"p": 2}, {"p": 1, "after": ["x"]}], [row("x"), row("y", 1, 2)], {"machines": 2}, 3),
    ([USER, USER, USER | {"p": 0}], [row("x"), row("y", 1, 2), row("z")], CREW, 4),
    ([USER | {"r": 2}, USER], [row("x"), row("y", 1, 2)], CREW, 4),
    ([USER, USER | {"uses": {"crew": 1}}], [row("x"), row("y", 1, 2)], CREW, 2),
    (
        [USER, {"a": 1, "b": 1, "uses": {"crew": 2}}],
        [row("x"), row("y", 1, 2)],
        CREW | {"law": "increasing"},
        6,
    ),
    (
        [TWO_STEPS, {"p": 3}],
        [row("y", 1, 2), row("x", start=2), row("x", 2, 2)],
        {"machines": 2, "no_wait": True},
        4,
    ),
    ([{"p": 3}, {"p": 1, "r": 1}, {"p": 0, "deadline": 0}], INTERRUPTED, {"preemptive": True}, 4),
    ([{"p": 2, "cost": "C^2"}, {"p": 1, "cost": "sqrt(C + 1)"}], None, {"objective": "sum"}, 6),
]


@pytest.mark.parametrize(("jobs", "rows", "settings", "value"), SCHEDULES)
def test_a_schedule_has_its_value(jobs, rows, settings, value):
    statuses = [
        checker.check_bytes(yes(jobs, rows, y, **settings)).status
        for y in (value, f"{value} - 1/9")
    ]
    assert statuses == [0, 1]


@pytest.mark.parametrize("cost", ["C^2", "C + (9 if C > 2 else 0)", "min(max(C - 1, 0), 2)", 7])
def test_a_start_may_be_stated_where_no_cost_falls(cost):
    assert checker.check_bytes(late(cost)).status == 0


def test_an_agent_without_jobs_costs_0_under_a_sum_and_has_no_largest_cost():
    bounds = ({"B": {"objective": x, "threshold": -1}} for x in ("sum", "max"))
    stated = [{"objective": "makespan", "jobs": [{"p": 1}], "agents": x} for x in bounds]
    assert [answer(each, 5) for each in stated] == ["no", "yes"]


def test_the_rule_steps_reads_a_time_in_the_whole_language():
    """The job is released at 2, and then takes 5."""
    jobs, evidence = [{"p": "5 if 1 < t < 9 else 1", "r": 2}], {"rule": "steps"}
    evidence["states"] = [{"done": "0", "early": [0], "late": [0]}]
    assert [checker.check_bytes(listed(jobs, evidence, y, "no")).status for y in (6, 7)] == [0, 1]


def built(*families, **settings):
    question = checker.read_source(KEPT["clique-yes"]["source"], do := checker.Arithmetic(20))
    formulas = checker.formulas_for(question, do, is_wider=True)
    formulas.define({"twice": "2*k", "more": "twice - k"})
    stated = {"source": "clique", "objective": "makespan", "base": 2, "jobs": [*families]}
    return checker.Problem(stated | settings, formulas).jobs


def test_a_table_builds_a_job_for_each_turn():
    pairs = {
        "name": "pair",
        "each": "u in V for text in V if u + 1 < text",
        "p": "more + 2*text + i",
    }
    last = {"name": "last", "route": "[(1, 4), ({1, 2}, k)]", "after": "('pair', (1, 4))"}
    jobs = built(pairs, last, machines=2)
    assert [job.steps[0].time for job in jobs.values()] == [10, 13, 14, 4]
    assert (jobs["last"].after, jobs["last"].places) == (("pair#2",), [(0,), (0, 1)])


def test_equal_elements_share_an_identity_but_are_not_equal_jobs():
    jobs = built({"each": "x in [7, 7]", "p": "i"}, {"name": "z", "p": 1, "after": "[('', 7)]"})
    assert jobs["z"].after == ("#1", "#2")
    assert jobs["#1"].kind != jobs["#2"].kind


def test_listed_jobs_are_not_linked_to_a_general_source():
    problem = {"objective": "makespan", "base": 2, "threshold": 1, "jobs": [{"name": "x", "p": 1}]}
    evidence = {"rule": "sequence", "sequence": ["x"]}
    data = tampered("clique-yes", reduction=GONE, problem=problem, scheduling__evidence=evidence)
    assert checker.check_bytes(data).as_text().endswith("shows nothing about a reduction.")
