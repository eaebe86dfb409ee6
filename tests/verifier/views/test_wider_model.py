"""What a reader is told of machines, routes, deadlines and the sources that choose items."""

import csv
import json
from dataclasses import replace

import pytest

from benchmarks.built_ins import BASIC
from reductions import BUILT_INS, Job, Knapsack, Problem, SubsetProduct, SubsetSum
from tests.verifier.views.problems import SHOP, WAITING
from verifier import generate, solve, verify
from verifier.api.report import render
from verifier.results import SolveStatus
from verifier.views.words import solution, verification

CLASSIC = [name for name in BASIC if not name.startswith("theorem")]
INFEASIBLE = Problem([Job("a", p=2, deadline=2), Job("b", p=3, deadline=4)], "makespan")


def explained(result):
    return " ".join(render(result, "txt").split())


@pytest.mark.slow
@pytest.mark.parametrize("name", CLASSIC)
@pytest.mark.parametrize("answer", ["yes", "near-miss"])
def test_an_explanation_fits_and_solves_only_a_yes(name, answer):
    reduction = BUILT_INS[name]
    size = 2 if reduction.source == "3-partition" else 4
    text = render(verify(name, next(generate(reduction, size=size, answer=answer))), "txt")
    words = " ".join(text.split())
    assert text.isascii()
    assert max(map(len, text.splitlines())) <= 80
    assert reduction.outline.notation in words
    assert ("One machine" in words) == (reduction.machines == "1")
    is_solved = any(map(words.__contains__, ("solve the instance", "1 is a sol", "2 is a sol")))
    assert is_solved == (answer == "yes")
    assert ("above the threshold" in words) == (answer != "yes")


@pytest.mark.parametrize(
    ("name", "make", "parts"),
    [
        (
            "two-machines",
            lambda: [1, 1, 4],
            ["on machine", "has to end by 3 and is 1 too late", "4 H + 1"],
        ),
        (
            "within-intervals",
            lambda: [1, 2],
            ["H = 1.5", "for even and odd totals", "Let A = sum(h)."],
        ),
        (
            "deadline-completion",
            lambda: SubsetSum([3, 5, 9], 8),
            ["Yes: 3 + 5.", "where H < sum(h)", "Every deadline is met"],
        ),
        (
            "deadline-completion",
            lambda: SubsetSum([3, 5], 4),
            ["no such choice", "No schedule that meets the deadlines does better"],
        ),
        (
            "linear-lateness",
            lambda: SubsetProduct([2, 3, 5], 10),
            ["Yes: 2 * 5.", "t is the start"],
        ),
        (
            "knapsack-completion",
            lambda: Knapsack([3, 4, 5], 7, values=[4, 5, 1], goal=9),
            ["Values v: 4, 5, 1", "3 + 4 (size 7, value 9)"],
        ),
        ("many-machines", lambda: [4, 4, 5, 4, 4, 5], ["The number of machines is m."]),
        ("open-shop-three", lambda: [1, 1], ["in any order", "step 3, time h H"]),
    ],
)
def test_what_an_explanation_says(name, make, parts):
    words = explained(verify(name, make()))
    assert [part for part in parts if part not in words] == []


def test_a_lane_and_a_line_for_each_machine():
    result = solve(SHOP, sequence=["x", "y", "x", "y"])
    words = " ".join(solution.render(result, 10).split())
    assert "Machine 1 x:1, y:2 Machine 2 y:1, x:2" in words
    assert "job step machine start takes end deadline x 1 1 0 1 1 x 2 2 3 2 5 6 y 1" in words
    lanes = [line for line in render(result, "txt").splitlines() if line.startswith("  M")]
    assert [["x:1" in lane, "x:2" in lane] for lane in lanes] == [[True, False], [False, True]]


def test_a_term_stands_at_the_step_that_ends_its_job():
    job = Job("o", route=[(1, 1), (2, 2)], w=10)
    result = solve(
        Problem([job], "weighted-completion", machines=2, open=True), sequence=["o@2", "o@1"]
    )
    assert "w*C o 2 2 0 2 2 o 1 1 2 1 3 30" in explained(result)


def test_waiting_and_late_jobs_are_shown():
    result = solve(WAITING)
    assert "Late jobs     s" in solution.render(result, 10)
    words = explained(result)
    for part in ("~~~|", "s*", "s 2 4 1 5 4", "1 job ends after its due date: s.", "D deadline"):
        assert part in words


def test_the_chosen_items_in_the_terminal():
    result = verify("linear-lateness", SubsetProduct([2, 3, 5], 15))
    assert "Chosen        3*5\n" in verification.render(result, 10)
    assert "Yes: no items." in explained(verify("linear-lateness", SubsetProduct([2, 3], 1)))


@pytest.mark.parametrize("kind", ["html", "tex", "svg"])
def test_an_infeasible_problem_has_a_report(kind):
    assert "deadline" in str(render(solve(INFEASIBLE), kind))


def test_infeasible_is_told_apart_from_not_found():
    result = solve(INFEASIBLE)
    assert "job b, which has a deadline of 4 and is 1 too late" in explained(result)
    words = explained(replace(result, status=SolveStatus.UNKNOWN))
    assert ("There may still be one" in words, "infeasible" in words) == (True, False)


def test_a_no_that_breaks_at_a_deadline():
    reduction = BUILT_INS["two-machines"]
    jobs = [replace(reduction.jobs[0], deadline="H")]
    words = explained(verify(replace(reduction, jobs=jobs, threshold="9*H"), [1, 1, 4]))
    assert "It misses 1 deadline" in words
    assert "which has a deadline of 3 and is 1 too late" in words
    assert "which meets the threshold" not in words


def test_a_no_without_a_known_optimum_gets_it_from_a_short_search():
    result = verify("two-machines", [1, 1, 4])
    side = replace(result.scheduling, schedule=None, optimum=None)
    words = explained(replace(result, scheduling=side))
    assert "Cmax = 4, which is 1 above the threshold y = 3. No schedule does better." in words


def test_many_machines_and_steps_are_cut():
    jobs = [Job(f"j{k}", p=1, on=k + 1, repeat=20) for k in range(30)]
    order = [job.name for job in jobs for _ in job.steps]
    text = render(solve(Problem(jobs, "makespan", machines=40), sequence=order), "txt")
    assert "96 of the 600 steps, from the start, on 12 of the 40 machines" in text
    assert len(text.splitlines()) < 120


@pytest.mark.parametrize(
    "name",
    [
        "deadline-completion",
        "linear-lateness",
        "knapsack-completion",
        "within-intervals",
        "flow-shop-three",
    ],
)
def test_exercises_carry_the_whole_instance(cli, tmp_path, name):
    folder, source = tmp_path / "e", BUILT_INS[name].source
    words = ("generate", source, "--reduction", name, "--size", 4, "--count", 4, "--seed", 2)
    assert cli(*words, "--exercises", folder).status == 0
    with open(tmp_path / "e-key.csv", newline="") as table:
        key = list(csv.DictReader(table))
    assert sorted(row["answer"] for row in key) == ["no", "no", "yes", "yes"]
    for row in key:
        path = folder / f"{row['exercise']}.json"
        stated, sheet = json.loads(path.read_text()), path.with_suffix(".txt").read_text()
        instance = BUILT_INS[name].domain.source(**{k: x for k, x in stated.items() if k != "type"})
        assert verify(name, instance).scheduling.answer == row["answer"]
        if source == "knapsack":
            assert f"H = {stated['target']} and W = {stated['goal']}" in sheet
            assert row["values"] == str(stated["values"])
            assert row["values"].strip("[]") in sheet
