"""Jobs and schedules of the wider model. The expected times are worked out on paper."""

import pickle
import random
from fractions import Fraction

import pytest

from reductions import InputError, Job, Problem, Real, UndecidedError
from reductions.scheduling.sequences import Placement
from reductions.scheduling.usage import Usage

B = {"B": {"objective": "makespan", "threshold": 3}}


def times(problem, sequence):
    schedule = problem.evaluate(sequence.split())
    return [
        (x.as_fraction(), y.as_fraction())
        for x, y in zip(schedule.starts, schedule.completions, strict=True)
    ]


def test_a_job_waits_for_its_predecessors():
    problem = Problem([Job("a", 3), Job("b", 1, after=["a"])], "makespan", machines=2)
    assert times(problem, "a@1 b@2") == [(0, 3), (3, 4)]
    with pytest.raises(InputError, match="starts 'b' before 'a' has ended"):
        problem.evaluate(["b", "a"])


def test_a_time_sees_its_machine_and_the_kind_before_it():
    time = "[2, 5][machine - 1] + (0 if last == 'red' else 1) + position*t"
    jobs = [Job("a", p=time, kind="red"), Job("b", p=time), Job("c", p="7 if last == 'b' else 1")]
    problem = Problem(jobs, "makespan", machines=2)
    assert times(problem, "a@1 b@1 c@1") == [(0, 3), (3, 11), (11, 18)]
    assert times(problem, "a@1 b@2 c@1") == [(0, 3), (0, 6), (3, 4)]
    assert pickle.loads(pickle.dumps(problem)) == problem


def test_a_list_of_times_may_have_the_start():
    problem = Problem([Job("a", p="[t + 1, 2*t, 9][machine - 1]", r=4)], "makespan", machines=3)
    assert [times(problem, f"a@{k}")[0][1] for k in (1, 2, 3)] == [9, 12, 13]
    with pytest.raises(InputError, match="has no place 1"):
        Problem([Job("a", p="[t][machine - 1]")], "makespan", machines=2).evaluate(["a@2"])


def test_a_step_keeps_to_its_set_of_machines():
    problem = Problem([Job("a", 2, on=2), Job("b", 1, on="{2, 3}")], "makespan", machines=3)
    assert problem.evaluate(["a", "b"]).machines == (2, 3)
    with pytest.raises(InputError, match="puts 'b' on machine 1"):
        problem.evaluate(["a", "b@1"])
    assert Job("a", 1, on=[2, 2]).on == 2


def test_a_step_takes_the_first_gap_in_which_its_resources_last():
    jobs = [Job("a", 2, r=2, uses={"x": 2}), Job("b", 2, uses={"x": 1}), Job("c", 3, uses={"x": 1})]
    jobs.append(Job("zero", 0, r=3, uses={"x": 2}))
    problem = Problem(jobs, "makespan", machines=4, resources={"x": 2})
    assert times(problem, "a@1 b@2 c@3 zero@4") == [(2, 4), (0, 2), (4, 7), (3, 3)]


def test_a_usage_is_the_sum_of_its_uses():
    dice, usage, levels = random.Random(0), Usage(Real(30)), [0] * 13
    for _ in range(40):
        (start, end), amount = sorted(dice.sample(range(13), 2)), dice.randint(0, 2)
        usage = usage.with_use(Real(amount), Real(start), Real(end))
        levels[start:end] = [level + amount for level in levels[start:end]]
        changes = [(t, x) for t, x in enumerate(levels) if not t or x != levels[t - 1]]
        assert list(zip(usage.moments, usage.levels, strict=True)) == changes


def test_no_wait_puts_a_job_off():
    jobs = [Job("a", route=[(1, 1), (2, 5)]), Job("b", route=[(1, "1 + t"), (2, 1)])]
    problem = Problem(jobs, "makespan", machines=2, no_wait=True)
    assert times(problem, "a a b b") == [(0, 1), (1, 6), (Fraction(5, 2), 6), (6, 7)]
    with pytest.raises(InputError, match="has to pause, which no_wait forbids"):
        problem.evaluate(["a", "b", "b", "a"])


def test_jobs_that_chase_each_other_with_changing_times_are_undecided():
    jobs = [Job("a", route=[(1, 1), (2, "1 + t/9"), (1, 1)]), Job("b", p=5, on=1)]
    with pytest.raises(UndecidedError, match="may never settle"):
        Problem(jobs, "makespan", machines=2, no_wait=True).evaluate(["a", "a", "b", "a"])


def test_an_interrupted_step_takes_what_those_before_it_leave():
    problem = Problem([Job("a", 2, r=1), Job("b", 4)], "sum wC", preemptive=True)
    schedule = problem.evaluate(["a", "b"])
    assert (schedule.pieces, schedule.value) == ((((1, 3),), ((0, 1), (3, 6))), 9)
    stated = problem.evaluate(["b@1:0..2;4..6", "a@1:2"])
    assert (stated.value, stated.sequence) == (10, ("b@1:0..2;4..6", "a@1:2..4"))


@pytest.mark.parametrize(
    ("entries", "settings", "message"),
    [
        ("a@1:0 b", {}, "job 'a' at 0: it is not free before 1"),
        ("a@1:1..2;3..4 b", {}, "may not be interrupted"),
        ("a@1:1..2 b", {}, "it takes 2"),
        ("a@1:3..4;1..2 b", {"preemptive": True}, "pieces in order"),
        ("a@1 b@1:0..2", {"preemptive": True}, "at 1, what it needs is in use"),
        ("a@1 b@2:2", {}, "at 2, what it needs is in use"),
        ("a@1:1;2 b", {}, "the times are unclear"),
        ("a@1:soon b", {}, "in the sequence, 'a@1:soon'"),
        ("a@1:5 b", {"objective": "sum"}, "without waiting it starts as soon as it can, at 1"),
    ],
)
def test_stated_times_have_to_keep_the_rules(entries, settings, message):
    shared = {"uses": {"x": 1}, "cost": "abs(C - 9)"}
    settings = {"objective": "makespan", "machines": 2, "resources": {"x": 1}} | settings
    problem = Problem([Job("a", 2, r=1, **shared), Job("b", 2, **shared)], **settings)
    with pytest.raises(InputError, match=message):
        problem.evaluate(entries.split())


def test_a_name_that_looks_like_stated_times_is_a_name():
    problem = Problem([Job("a", 1), Job("a@1:7", 1)], "makespan", machines=2)
    assert problem.evaluate(["a", "a@1:7"]).value == 1


@pytest.mark.parametrize(
    ("placed", "message"),
    [
        ([(1, 2), (2, 2)], "a machine that it may not use"),
        ([(1, 1), (2, 1)], "a machine that it may not use"),
        ([(2, 2), (1, 1)], "once each, in order"),
        ([(1, 1)], "once each, in order"),
    ],
)
def test_the_evaluation_takes_no_search_at_its_word(placed, message):
    job = Job("a", route=[(1, 1), ({2, 3}, 1)])
    with pytest.raises(RuntimeError, match=message):
        Problem([job], "makespan", machines=3).run(Placement(job, *each) for each in placed)


def test_each_agent_counts_its_own_jobs():
    problem = Problem([Job("a", 2, cost="C^2"), Job("b", 2, agent="B")], "sum", agents=B)
    first, second = problem.evaluate(["a", "b"]), problem.evaluate(["b", "a"])
    assert (first.value, first.agent_values, first.exceeded) == (4, (("B", 4),), ("B",))
    assert (first.missed, second.value, second.missed) == (("b",), 16, ())


def test_a_cost_without_a_value_names_its_job():
    with pytest.raises(InputError, match="job 'a', cost at C = 2: .* division by zero"):
        Problem([Job("a", 2, cost="1/(C - 2)")], "sum").evaluate(["a"])


@pytest.mark.parametrize(
    ("keys", "settings", "message"),
    [
        ({"after": ["b"]}, {}, "circle.*'a' after 'b' after 'a'"),
        ({"after": "a"}, {}, "circle.*'a' after 'a'"),
        (
            {"after": ["bb"]},
            {},
            "job 'a': it comes after 'bb', which is not a job. Did you mean 'b'",
        ),
        ({"after": {"b": 1}}, {}, "after: this is a table. Give a list of names"),
        ({"uses": {"x": 3}}, {"resources": {"x": 2}}, "uses 3 of 'x', but there is only 2"),
        ({"uses": {"x": 1}}, {}, "uses 'x', which is not a resource. Add it to resources"),
        ({"uses": {"x": -1}}, {}, "resource 'x': the amount -1 is negative"),
        ({"uses": 3}, {}, "Give each resource an amount"),
        ({}, {"resources": [1]}, "resources: this is a list"),
        ({"agent": "B"}, {}, "job 'a': agent 'B' has no bound. Add 'B' to agents"),
        ({}, {"agents": {"B": {"objective": "Cmax"}}}, "agent 'B': it has no bound"),
        ({}, {"agents": {"B": {"threshold": 1}}}, "agent 'B': 'objective' is missing"),
        ({}, {"agents": ["B"]}, "agents is a list"),
        ({"agent": "B"}, {"agents": {"B": {"objective": "Lmax", "threshold": 1}}}, "'a' has no d"),
        ({}, {"objective": "max"}, "job 'a' has no cost, which max needs"),
        ({"cost": "t"}, {}, "cost: .*the name 't'"),
        ({"kind": [1]}, {}, "kind: this is a list"),
        ({"on": []}, {}, "the set of machines is empty"),
        ({"on": [1, 4]}, {"machines": 3}, "is on machine 4, but the problem has 3"),
        ({}, {"no_wait": "yes"}, "no_wait is 'yes'"),
    ],
)
def test_refusals(keys, settings, message):
    with pytest.raises(InputError, match=message):
        Problem(
            [Job("a", 1, **keys), Job("b", 1, after=["a"])], **{"objective": "Cmax", **settings}
        )
