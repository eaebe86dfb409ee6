"""Each feature through each search that declares it, against plain enumeration."""

import random
from functools import cache
from itertools import islice

import pytest

from reductions import Job, Problem, Real, UndecidedError
from reductions.scheduling.features import SHOPS, WIDER_MODEL
from tests import oracle, wider_oracle
from tests.support import enumerated_optimum, is_close, problem_of
from verifier.solvers import search
from verifier.solvers.optimising import compiled, padding
from verifier.solvers.scheduling import every_schedule
from verifier.solvers.scheduling.clauses import search as clauses
from verifier.solvers.scheduling.goal import Goal, applies
from verifier.solvers.scheduling.loads import search as loads
from verifier.solvers.scheduling.reach import shortfall_of_orders

METHODS = (*search.methods(), clauses)
OBJECTIVES = [*oracle.OBJECTIVES]
BY_CLASS = {name.title().replace("-", ""): name for name in OBJECTIVES}


def each_job(key, make):
    return lambda stated, dice: [job.update({key: make(dice)}) for job in stated["jobs"]]


def retimed(key, make):
    def change(stated, dice):
        for job in stated["jobs"]:
            job[key] = make(job.pop("a"), dice)

    return change


def setting(**settings):
    return lambda stated, dice: stated.update(settings)


def rated(law):
    def change(stated, dice):
        stated["law"] = law
        for job in stated["jobs"][:2]:
            job["b"] = f"1/{dice.randint(4, 9)}"

    return change


def routes(a, dice):
    return [{"on": dice.randint(1, 2), "p": p} for p in (a, dice.randint(1, 5))]


def few(stated, dice):
    del stated["jobs"][3:]


# What turns a plain problem into one with the feature.
CHANGES = {
    "a": [],
    "p": [retimed("p", lambda a, dice: a)],
    "route": [retimed("route", lambda a, dice: [{"p": a}])],
    "on": [each_job("on", lambda dice: 1)],
    "r": [each_job("r", lambda dice: dice.choice([2, 2, 2, 2, 2, 7]))],
    "d": [],
    "w": [],
    "threshold": [setting(threshold=0)],
    "base": [setting(base=3)],
    "open": [setting(open=True)],
    "b": [rated("increasing")],
    "increasing": [rated("increasing"), setting(base=3)],
    "decreasing": [rated("decreasing")],
    "deadline": [each_job("deadline", lambda dice: dice.choice([9, 30, 30, 30]))],
    "formulas": [retimed("p", lambda a, dice: f"{a} + {dice.choice(['t/4', 'k'])}")],
    "waiting": [retimed("p", lambda a, dice: f"if(t < 3, {a} + 4, 1)"), setting(waiting=True)],
    "machines": [setting(machines=2)],
    "repeat": [few, each_job("repeat", lambda dice: 2)],
    "several steps": [few, retimed("route", routes), setting(machines=2)],
} | {name: [] for name in BY_CLASS}
# The mechanisms that may give a problem each of the other features.
WIDER = {name: [name] for name in ("after", "machine sets", "machine times", "set-ups")}
WIDER |= {name: [name] for name in ("resources", "agents", "no_wait", "preemptive")}
WIDER |= {
    "uses": ["resources", "twins"],
    "agent": ["agents", "twins"],
    "kind": ["set-ups", "falling"],
}
WIDER |= {name: ["falling", "waiting"] for name in ("cost", "SumOfCosts", "MaxOfCosts")}


@cache
def cases(feature):
    """Problems with the feature, and their optima, or else what z3 can judge a schedule by."""
    if feature in WIDER:
        dice = random.Random(feature)
        drawn = (
            wider_oracle.random_problem(dice, *WIDER[feature], most_steps=4) for _ in range(99)
        )
        pairs = ((problem_of(stated), stated) for stated in drawn)
        return list(islice((pair for pair in pairs if feature in pair[0].features), 5))
    found, objectives = [], [BY_CLASS[feature]] if feature in BY_CLASS else OBJECTIVES
    for seed, objective in enumerate(2 * objectives):
        dice = random.Random(f"{feature} {seed}")
        # Jobs of one ratio and one due date are what the search by runs needs.
        jobs = [{"a": a, "w": 2 * a, "d": 9} for a in dice.sample(range(1, 7), 3)]
        jobs.insert(0, {"a": dice.randint(1, 6), "w": 3, "d": dice.randint(1, 9)})
        stated = {"objective": objective, "jobs": jobs}
        for number, job in enumerate(jobs):
            job["name"] = str(number)
        for change in CHANGES[feature]:
            change(stated, dice)
        if "law" not in stated:
            found.append((problem_of(stated), oracle.optimum(stated)))
        elif objective in OBJECTIVES[:3]:
            found.append((problem := problem_of(stated), enumerated_optimum(problem)))
    return found


def is_optimum(schedule, expected):
    if isinstance(expected, dict):
        return wider_oracle.is_best(expected, schedule)
    if schedule is None or expected is None:
        return schedule is expected
    if isinstance(expected, oracle.Fraction):
        return schedule.value == Real(expected)
    return is_close(schedule.value, expected)


@pytest.fixture
def any_size(monkeypatch):
    monkeypatch.setattr(loads, "_FEWEST_STEPS", 0)
    monkeypatch.setattr(padding, "_FEW_JOBS", 0)
    monkeypatch.setattr(compiled, "_TINY", 0)
    monkeypatch.setattr(compiled, "_TINY_WITH_FILLERS", 0)


def test_every_feature_that_some_search_declares_has_its_problems():
    assert {*CHANGES} == SHOPS
    assert frozenset().union(*(x.SUPPORTS for x in METHODS)) == {*CHANGES, *WIDER} == WIDER_MODEL
    for feature in WIDER_MODEL:
        assert cases(feature)
        assert all(feature in problem.features for problem, _ in cases(feature)), feature


@pytest.mark.usefixtures("any_size")
@pytest.mark.parametrize("method", METHODS, ids=lambda each: each.__name__[17:])
def test_a_search_is_right_on_all_that_it_declares(method):
    finished = 0
    for feature in method.SUPPORTS:
        for problem, expected in cases(feature):
            goal = Goal(problem)
            if not applies(method, goal):
                continue
            if method.search(goal):
                finished += 1
            else:
                # What it leaves behind must not mislead the next.
                (search.pursue if shortfall_of_orders(problem) else every_schedule.search)(goal)
            assert is_optimum(goal.best, expected), (feature, problem)
            assert goal.floor is None or goal.best is None or goal.floor <= goal.best.value
    assert finished


@pytest.mark.parametrize("feature", [*CHANGES, *WIDER])
def test_the_last_resort_is_right_on_everything(feature):
    for problem, expected in cases(feature)[:5]:
        if shortfall_of_orders(problem):
            with pytest.raises(UndecidedError, match="enumeration tries only the orders"):
                every_schedule.search(Goal(problem))
            continue
        every_schedule.search(goal := Goal(problem))
        assert is_optimum(goal.best, expected)


@pytest.mark.usefixtures("any_size")
@pytest.mark.parametrize("start", ["1/2", "1/3", "sqrt(2)/2"])
@pytest.mark.parametrize("method", METHODS, ids=lambda each: each.__name__[17:])
def test_a_known_schedule_that_is_less_than_a_unit_late_hides_no_optimum(method, start):
    """A user's map may state starts. Each optimum is the mean load, which 3 + 3 = 2 + 2 + 2 has."""
    jobs = [Job(name, time) for name, time in zip("abcde", (3, 3, 2, 2, 2), strict=True)]
    chained = [*jobs[:4], Job("e", 2, after=["d"])]
    on_two = [f"a@1:{start}", "b@1", "c@2", "d@2", "e@2"]
    for problem, sequence, optimum in (
        (Problem(jobs, "makespan"), [f"a@1:{start}", *"bcde"], 12),
        (Problem(jobs, "makespan", machines=2), on_two, 6),
        (Problem(chained, "makespan", machines=2), on_two, 6),
    ):
        goal = Goal(problem)
        goal.best = problem.evaluate(sequence)
        if applies(method, goal) and method.search(goal):
            assert goal.best.value == optimum
        assert goal.floor is None or goal.floor <= optimum
