"""The searches of the wider model, against z3, stored optima and values worked out on paper."""

import json
import random
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, permutations
from pathlib import Path

import pytest

from reductions import Job, Problem, Real, UndecidedError
from reductions.numbers.formulas import to_real
from reductions.support.effort import step_limit
from tests import wider_oracle
from tests.support import problem_of
from verifier import read_problem, solve
from verifier.solvers import search
from verifier.solvers.sat import solver
from verifier.solvers.sat.plain import Plain
from verifier.solvers.scheduling import every_schedule
from verifier.solvers.scheduling.clauses import encoding
from verifier.solvers.scheduling.clauses import search as clauses
from verifier.solvers.scheduling.goal import Goal, applies
from verifier.solvers.scheduling.reach import Shortfall, shortfall_of_orders
from verifier.solvers.scheduling.wider.lists import ListSearch
from verifier.solvers.scheduling.wider.simplex import minimise

# Their optima come from a CP-SAT model.
CASES = json.loads((Path(__file__).parents[2] / "cases/wider.json").read_text())
MIXES = [
    *((name,) for name in wider_oracle.MECHANISMS),
    ("falling", "waiting", "agents"),
    ("falling", "waiting", "set-ups"),
    ("no_wait", "resources"),
    ("no_wait", "t"),
    ("preemptive", "open"),
    ("preemptive", "resources"),
    ("preemptive", "routes"),
    ("twins", "machine sets"),
    ("twins", "zeros", "after"),
]


@pytest.mark.parametrize("number", range(len(CASES)))
def test_the_stored_optima(number, tmp_path):
    (path := tmp_path / "problem.json").write_text(json.dumps(CASES[number]["problem"]))
    solution, optimum = solve(problem := read_problem(path)), CASES[number]["optimum"]
    assert solution.status == ("infeasible" if optimum is None else "optimal")
    if optimum is not None:
        assert solution.schedule.value == optimum
        assert problem.evaluate(solution.schedule.sequence) == solution.schedule


def by_lists(goal):
    return shortfall_of_orders(goal.problem) is not Shortfall.TURNS and ListSearch(goal).run()


def by_clauses(goal):
    return applies(clauses, goal) and clauses.search(goal)


@pytest.mark.parametrize("mix", MIXES, ids=" ".join)
def test_any_mix_against_z3(mix):
    for seed in range(3):
        stated = wider_oracle.random_problem(random.Random(f"{mix} {seed}"), *mix, most_steps=4)
        best = search.find_optimum(problem := problem_of(stated))
        assert wider_oracle.is_best(stated, best), stated
        value = best.value if best else Real(99)
        for method in (by_lists, by_clauses):
            for threshold in (None, value, value - Fraction(1, 7)):
                if method(goal := Goal(problem, threshold)):
                    is_met = best is not None and (threshold is None or threshold == value)
                    assert (goal.best and goal.best.value) == (value if is_met else None), stated


def optimum(jobs, objective, *law, **settings):
    solution = solve(Problem(jobs, objective, *law, **settings))
    assert solution.status == "optimal"
    return solution.schedule.value


def test_an_agents_bound_can_put_the_best_start_between_two_whole_moments():
    jobs = [Job("a", 1, cost="abs(C - 9)"), Job("b", 1, w=2, agent="B", after=["a"])]
    agents = {"B": {"objective": "weighted-completion", "threshold": 9}}
    # b ends by 9/2, so a ends by 7/2.
    assert optimum(jobs, "sum", waiting=True, agents=agents) == Fraction(11, 2)
    assert not by_clauses(Goal(Problem(jobs, "sum", waiting=True, agents=agents)))


def test_so_can_a_largest_cost():
    jobs = [Job(name, 1, cost="abs(C - 5)") for name in "ab"]
    assert optimum(jobs, "max", waiting=True) == Fraction(1, 2)


def test_without_waiting_a_falling_cost_gets_no_idle_time():
    jobs = [Job("a", 1, cost="abs(C - 9)"), Job("b", 3, cost="0")]
    assert optimum(jobs, "sum") == 5
    assert optimum(jobs, "sum", waiting=True) == 0


def test_interrupted_steps_share_a_resource_by_turns():
    jobs = [Job(str(k), 1, on=k, uses={"crew": 1}) for k in (1, 2, 3)]
    settings = {"machines": 3, "resources": {"crew": 2}}
    assert optimum(jobs, "makespan", **settings) == 2
    assert optimum(jobs, "makespan", preemptive=True, **settings) == Fraction(3, 2)


def test_a_preemptive_open_shop_ends_with_its_longest_job_or_machine():
    dice = random.Random(0)
    rows = [[dice.randint(1, 9) for _ in range(3)] for _ in range(4)]
    jobs = [Job(str(k), route=list(enumerate(row, 1))) for k, row in enumerate(rows)]
    # Gonzalez and Sahni's theorem.
    longest = max(map(sum, [*rows, *zip(*rows, strict=True)]))
    assert optimum(jobs, "makespan", machines=3, open=True, preemptive=True) == longest


def test_irrational_times_with_precedence_a_law_and_a_resource():
    jobs = [Job("a", 1, b=1, uses={"x": 1}), Job("b", "sqrt(2)", uses={"x": 1})]
    jobs.append(Job("c", 1, b="1/2", after=["a", "b"]))
    found = optimum(jobs, "makespan", "increasing", machines=2, resources={"x": 1})
    assert found == to_real("1 + sqrt(2) + 2^((1 + sqrt(2))/2)")


def test_irrational_times_with_waiting():
    jobs = [Job("a", "sqrt(2)", cost="abs(C - 5)"), Job("b", "sqrt(3)", cost="abs(C - 5)")]
    assert optimum(jobs, "sum", waiting=True) == to_real("sqrt(2)")
    assert optimum(jobs, "max", waiting=True) == to_real("sqrt(2)/2")


@pytest.mark.parametrize(
    ("jobs", "settings", "reason"),
    [
        ([Job("a", 2), Job("b", 2)], {"preemptive": True, "machines": 2}, "on another machine"),
        ([Job("a", p="1 + t")], {"preemptive": True}, "only for times without t, k and last"),
        ([Job("a", p="1 + t", on=1, repeat=2)], {"preemptive": True, "open": True}, "fixed times"),
        ([Job("a", 1, repeat=2)], {"preemptive": True, "no_wait": True}, "may be interrupted"),
        ([Job("a", 1, cost="abs(C - 3)")], {"preemptive": True}, "need not exist"),
        ([Job("a", 1, cost="(C - 3)^2")], {"waiting": True}, "not piecewise linear"),
        ([Job("a", 1, cost="-C")], {"waiting": True}, "falls for ever"),
        ([Job("a", 1, cost="if(C <= 3, 5, C)")], {"waiting": True}, "Swap < and <="),
        ([Job("a", p="1 + t", cost="abs(C - 9)")], {"waiting": True}, "only for times without t"),
        ([Job("a", p="max(9 - 2*t, 1)", repeat=2)], {"no_wait": True}, "give a sooner end"),
        (
            [Job("a", 1, repeat=2, uses={"x": 1}, cost="abs(C - 9)")],
            {"no_wait": True, "machines": 2, "resources": {"x": 1}},
            "not defined for a cost that may fall",
        ),
        (
            [Job(name, route=[(1, "2^(t/9)"), (2, 5)]) for name in "ab"],
            {"no_wait": True, "machines": 2},
            "in straight pieces",
        ),
    ],
)
def test_what_is_beyond_the_methods_is_undecided_with_a_reason(jobs, settings, reason):
    problem = Problem(jobs, "makespan" if jobs[0].cost is None else "sum", threshold=-1, **settings)
    with pytest.raises(UndecidedError, match=reason):
        search.find_optimum(problem)
    assert solve(replace(problem, threshold=None)).status in ("unknown", "feasible")


@pytest.mark.parametrize(
    ("time", "other", "waiting"),
    [("max(0, 5 - t)", {"p": 10}, True), ("if(t < 2, 10, 1)", {"p": 3, "r": 5}, False)],
)
def test_a_falling_time_that_may_slip_past_a_resource_is_undecided(time, other, waiting):
    jobs = [
        Job("x", p=time, on=1, uses={"c": 1}),
        Job("y", on=2, w=0, deadline=10, uses={"c": 1}, **other),
    ]
    problem = Problem(jobs, "sum wC", machines=2, resources={"c": 1}, waiting=waiting, threshold=5)
    solution = solve(problem)
    assert solution.answer == "unknown"
    assert "might get past a busy resource" in solution.notes[-1]


def test_one_that_cannot_is_decided():
    jobs = [
        Job("x", 8, b=1, on=1, uses={"c": 1}),
        Job("y", 2, r=1, on=2, deadline=3, uses={"c": 1}),
    ]
    assert optimum(jobs, "makespan", "decreasing", machines=2, resources={"c": 1}) == 4


def test_turns_are_tried_only_for_a_few_hundred_steps():
    jobs = [Job(str(k), 1, on=1 + k % 2, uses={"c": 1}) for k in range(301)]
    with pytest.raises(UndecidedError, match="up to 300 steps"):
        search.find_optimum(Problem(jobs, "Cmax", machines=2, resources={"c": 1}, preemptive=True))


def test_steps_of_length_0_are_skipped_or_refused(file):
    route = [{"on": 2, "p": 2}, {"on": 1, "p": "[0, 3][machine - 1]"}, {"on": 2, "p": 2}]
    stated = {"objective": "Cmax", "machines": 2, "skip_zero_steps": True}
    path = file(json.dumps(stated | {"jobs": [{"route": route}, {"p": 4, "on": 1}]}))
    assert solve(read_problem(path)).schedule.value == 4
    with pytest.raises(ValueError, match="cannot skip a whole job"):
        read_problem(file(json.dumps(stated | {"jobs": [{"p": 0}, {"p": 1, "after": ["1"]}]})))


def test_a_fault_in_a_case_counts_only_where_a_schedule_meets_it():
    jobs = [Job("a", 1), Job("b", p="{'a': 2}[last]", after=["a"])]
    assert optimum(jobs, "makespan") == 3
    with pytest.raises(ValueError, match="job 'b', on machine 1 with last = 'none'"):
        solve(Problem([jobs[0], Job("b", p="{'a': 2}[last]")], "makespan"))


def test_an_agent_without_jobs_and_a_problem_with_only_agents():
    def agents(objective):
        return {"B": {"objective": objective, "threshold": -1}}

    for objective, is_met in (("makespan", True), ("weighted-completion", False)):
        for method in (by_lists, by_clauses):
            assert method(
                goal := Goal(Problem([Job("a", 1)], "makespan", agents=agents(objective)))
            )
            assert (goal.best is not None) == is_met
    alone = Problem([Job("a", 1, d=9, agent="B")], "makespan", agents=agents("max-lateness"))
    for method in (by_lists, by_clauses):
        assert method(goal := Goal(alone))
        assert goal.best.value == 0


def clique_problem(vertices, edges, k):
    jobs = [Job(f"v{u}", 1, d=len(vertices) + len(edges)) for u in vertices]
    jobs += (Job(f"e{e}", 1, d=k * (k + 1) // 2, after=[f"v{u}" for u in e]) for e in edges)
    return Problem(jobs, "weighted-late-jobs", threshold=len(edges) - k * (k - 1) // 2)


def test_many_unit_jobs_take_few_steps():
    dice, vertices = random.Random(1), range(10)
    edges = [edge for edge in combinations(vertices, 2) if dice.random() < 0.5]
    for k in (4, 5):
        has_clique = any({*combinations(x, 2)} <= {*edges} for x in combinations(vertices, k))
        with step_limit(300_000):
            found = search.meet_threshold(clique_problem(vertices, edges, k))
        assert (found is not None) == has_clique == (k == 4)


def no_wait_flow_shop():
    dice = random.Random(2)
    rows = [[dice.randint(1, 9) for _ in range(3)] for _ in range(5)]

    def delay(x, y):
        return max(sum(x[: k + 1]) - sum(y[:k]) for k in range(3))

    best = min(sum(map(delay, order, order[1:])) + sum(order[-1]) for order in permutations(rows))
    jobs = [Job(str(k), route=list(enumerate(row, 1))) for k, row in enumerate(rows)]
    return Problem(jobs, "makespan", machines=3, no_wait=True), best


@pytest.mark.parametrize("engine", [None, Plain])
def test_the_search_by_clauses_writes_them_when_it_has_the_time(engine, monkeypatch):
    if engine:
        monkeypatch.setattr(solver, "_best_engine", lambda: engine)
    problem, best = no_wait_flow_shop()
    method = clauses.ClauseSearch(goal := Goal(problem))
    assert not method.run(10)
    assert method.is_of_use
    assert method.run()
    method.close()
    assert goal.best.value == best


@pytest.mark.parametrize("plain", [False, True])
def test_a_paused_solver_goes_on(plain):
    holes = range(6)
    pigeons = [[1 + 6 * pigeon + hole for hole in holes] for pigeon in range(7)]
    apart = [[-x[hole], -y[hole]] for x, y in combinations(pigeons, 2) for hole in holes]
    with solver.solver_for(pigeons + apart, plain=plain) as engine:
        with pytest.raises(solver.Paused):
            engine.solve(pause=0)
        assert engine.solve() is None


def test_long_times_are_left_to_the_other_search():
    for size in (10**6, 10**30):
        problem = Problem(
            [Job("a", size), Job("b", size + 1, after=["a"], w=2), Job("c", size)], "sum wC"
        )
        assert not by_clauses(Goal(problem))
        assert search.find_optimum(problem).value == size + 2 * (2 * size + 1) + 3 * size + 1


def test_a_model_that_is_no_schedule_is_an_internal_error(monkeypatch):
    monkeypatch.setattr(encoding.Encoding, "_add_machines", lambda self: None)
    with pytest.raises(RuntimeError, match="no schedule that suits"):
        clauses.search(Goal(Problem([Job("a", 2), Job("b", 3)], "makespan"), Real(4)))


def test_a_bound_on_whole_times_is_whole():
    goal = Goal(Problem([Job(name, 3) for name in "abc"], "makespan", machines=2))
    goal.raise_floor(Real(Fraction(9, 2)))
    assert goal.floor == 5
    goal = Goal(Problem([Job(name, "3/2") for name in "abc"], "makespan", machines=2))
    goal.raise_floor(Real(Fraction(9, 4)))
    assert goal.floor == Fraction(9, 4)


def test_a_linear_program():
    rows = [({"x": 1, "y": 2}, 4), ({"x": 3, "y": 1}, 6)]
    assert minimise(rows, {"x": 1, "y": 1}) == {"x": Fraction(8, 5), "y": Fraction(6, 5)}
    assert minimise([*rows, ({"x": -1, "y": -1}, -2)], {"x": 1}) is None


@pytest.mark.slow
def test_a_job_shop_of_fifty_steps_is_proved_optimal():
    problem = read_problem(
        Path(__file__).parents[2] / "cases/shops/slow-job-shop.csv", objective="Cmax"
    )
    with step_limit(2_000_000):
        # CP-SAT has this optimum too.
        assert search.find_optimum(problem).value == 630


@pytest.mark.parametrize("seed", range(20))
def test_preemptive_shops_with_equal_jobs_against_every_order(seed):
    dice, jobs = random.Random(seed), []
    for number in range(3):
        if number != 1 or seed % 2:
            keys = {"route": [(dice.randint(1, 2), dice.randint(0, 4)) for _ in range(2)]}
            keys |= {"r": dice.choice([0, 0, 3]), "deadline": dice.choice([None, None, 9])}
            keys |= {"after": dice.choice([[], [], ["0"]]) if number else []}
        jobs.append(Job(str(number), **keys))
    problem = Problem(jobs, "makespan", machines=2, preemptive=True)
    every_schedule.search(plain := Goal(problem))
    best = search.find_optimum(problem)
    assert (best and best.value) == (plain.best and plain.best.value)
