"""A step of length 0 needs its machine, unless a file says otherwise; and verdicts say which."""

import json
import random
from dataclasses import replace
from itertools import permutations

import pytest

from reductions import BUILT_INS, Construction, InputError, Job, JobFamily, Problem, UndecidedError
from verifier import certify, check, hunt, prove, read_problem, review, solve, verify
from verifier.links.to_scheduling import convention

pytestmark = pytest.mark.usefixtures("brief_hunts")

QUICK = {"instances": 2, "jobs": 1}


def flow_shop(zero="0", **changes):
    """Gonzalez and Sahni's Lemma 1, with each step that is missing written out."""

    def family(*times, **naming):
        return JobFamily(route=list(enumerate(times, 1)), **naming)

    jobs = [
        family("h", zero, "h", each="item"),
        family("H", "2*H", zero, name="u"),
        family(zero, "2*H", "H", name="v"),
    ]
    return replace(BUILT_INS["flow-shop-three"], jobs=jobs, **changes)


def best_if_skipped(jobs, is_sum):
    """Over every order of the steps. A job is a release time and pairs of machine and time."""
    values = []
    for order in set(permutations(k for k, (_, route) in enumerate(jobs) for _ in route)):
        ends, routes = [r for r, _ in jobs], [iter(route) for _, route in jobs]
        free = {1: 0, 2: 0}
        for k in order:
            machine, time = next(routes[k])
            if time:
                free[machine] = ends[k] = max(free[machine], ends[k]) + time
        values.append(sum(ends) if is_sum else max(ends))
    return min(values)


@pytest.mark.parametrize("seed", range(60))
def test_the_other_convention_against_plain_enumeration(seed):
    dice, is_sum = random.Random(seed), seed % 2 == 0

    def route():
        return [(dice.randint(1, 2), dice.choice([0, 0, 2, 5])) for _ in range(dice.randint(1, 2))]

    jobs = [(dice.choice([0, 1, 3, 9]), route()) for _ in range(3)]
    best = best_if_skipped(jobs, is_sum)
    made = [Job(str(k), r=r, route=steps) for k, (r, steps) in enumerate(jobs)]
    objective = "weighted-completion" if is_sum else "makespan"
    problems = (Problem(made, objective, machines=2, threshold=y) for y in (best - 1, best))
    assert [convention.answer_if_skipped(each) for each in problems] == ["no", "yes"]


def test_a_job_that_takes_no_time_still_has_its_deadline():
    def answer(deadline):
        jobs = [Job("x", 4, deadline=4), Job("mark", 0, r=2, deadline=deadline)]
        return convention.answer_if_skipped(Problem(jobs, "makespan", threshold=4))

    assert (answer(1), answer(2)) == ("no", "yes")


def test_a_time_without_a_value_under_the_other_convention_settles_nothing():
    late = Job("late", route=[(1, 0), (2, "t - 1")])
    problem = Problem([late], "makespan", machines=2, threshold=4)
    assert convention.answer_if_skipped(problem) == "unknown"


@pytest.mark.slow
@pytest.mark.parametrize("zero", ["0", "H - H"])
def test_a_refutation_that_rests_on_the_convention_says_so(zero):
    result = review(flow_shop(zero), **QUICK)
    assert (result.status, result.counterexample.items) == ("refuted", (1, 1))
    assert "add skip_zero_steps = true" in result.notes[-2]
    assert result.notes[-1].startswith("The verdict rests on that convention")
    assert "would be YES, so the verdict would change" in verify(flow_shop(zero), [1, 1]).notes[-1]
    assert "the verdict would be the same" in verify(flow_shop(zero), [1, 3]).notes[-1]
    assert hunt(flow_shop(zero, skip_zero_steps=True), **QUICK).status == "survived"


@pytest.mark.parametrize(
    ("threshold", "finding"),
    [
        ("4*H - 1", "this instance would fail too"),
        ("4*H + if(H > 1, H, 0)", "this instance would pass, but [4] with H = 2 would refute"),
    ],
)
def test_a_refutation_that_does_not_rest_on_it(threshold, finding):
    assert finding in hunt(flow_shop(threshold=threshold), **QUICK).notes[-1]


def test_a_proof_that_rests_on_it():
    # The mark cuts the machine's time in two, but only if it needs the machine.
    mark = JobFamily(name="mark", p="0", r="H", deadline="H")
    jobs = [JobFamily(each="item", p="h"), mark]
    table = replace(BUILT_INS["late-jobs"], objective="makespan", threshold="2*H", jobs=jobs)
    result = review(table, **QUICK)
    assert result.status == "proved"
    assert "a job of length 0 needs its machine" in table.outline.model
    assert "[2] with H = 1 would refute the reduction" in result.notes[-1]
    skipping = replace(table, skip_zero_steps=True)
    assert prove(skipping).status == "not-proved"
    with pytest.raises(InputError, match="cannot skip a whole job"):
        verify(skipping, [1, 1])
    assert any("cannot skip a whole job" in note for note in hunt(skipping, **QUICK).notes)


def test_a_step_that_comes_to_0_only_for_large_numbers():
    cut = JobFamily(name="v", route=[(2, "H"), (1, "Z"), (2, "H")])
    jobs = [JobFamily(each="item", p="h", on="1"), cut]
    changes = {"jobs": jobs, "threshold": "2*H + Z", "let": {"Z": "if(H < 100, 1, 0)"}}
    result = hunt(replace(BUILT_INS["two-machines"], **changes), **QUICK)
    assert result.status == "survived"
    assert result.notes[-1].startswith("The verdict rests on that convention")


def test_python_code_gets_a_remedy_that_it_can_follow():
    code = Construction("code", source="partition", build=flow_shop().build)
    assert "leave such steps out" in hunt(code, **QUICK).notes[-2]


def test_a_comparison_that_is_cut_short_says_so(monkeypatch):
    monkeypatch.setattr(convention, "_STEPS", 1)
    assert "not settled" in verify(flow_shop(), [1, 1]).notes[-1]
    assert "might fail or not" in hunt(flow_shop(), **QUICK).notes[-1]


def test_the_best_cost_is_shown_where_yes_became_no(cli, file, monkeypatch):
    text = 'name = "x"\nsource = "partition"\nobjective = "sum wC"\nthreshold = "m"\n'
    path = file(f'{text}assume = ["max(h) > min(h)"]\n[[jobs]]\neach = "item"\np = "h"', "x.toml")
    # On [1, 1, 2], the shortest first gives 1 + 2 + 4.
    assert "sum wC 7 (the best that any schedule has)" in cli("hunt", path, "--jobs", 1).words
    monkeypatch.setattr("verifier.links.to_scheduling.link.find_optimum", lambda *_, **__: None)
    assert "which need not be the best" in cli("hunt", path, "--jobs", 1).words


def test_labels():
    assert flow_shop().outline.notation == "F3 || Cmax"
    for table in (BUILT_INS["flow-shop-three"], flow_shop(skip_zero_steps=True)):
        assert table.outline.notation == "F3 | missing steps | Cmax"
    jobs = [Job("x", route=[(2, 1), (1, 1)]), Job("y", p=1, on=1)]
    open_shop = Problem(jobs, "makespan", machines=2, open=True)
    assert open_shop.outline.notation == "O2 | missing steps | Cmax"
    assert replace(open_shop, open=False).outline.notation == "J2 || Cmax"


def test_certificates_under_the_other_convention(file):
    checked = check(file(certify(verify(flow_shop(skip_zero_steps=True), [1, 1]))))
    assert (checked.valid, checked.scheduling) == (True, "yes")
    with pytest.raises(UndecidedError):
        certify(verify(flow_shop("H - H", skip_zero_steps=True), [1, 1]))


def test_a_problem_file_or_an_option_chooses(cli, file):
    # x has to wait for y at machine 2, or y for x, unless x may pass.
    routes = {"x": [(1, 2), (2, 0), (3, 2)], "y": [(2, 4)]}
    jobs = [{"name": x, "route": [{"on": k, "p": p} for k, p in r]} for x, r in routes.items()]
    stated = {"objective": "makespan", "machines": 3, "jobs": jobs}
    plain = file(json.dumps(stated), "plain.json")
    waiting = solve(read_problem(plain))
    assert (waiting.schedule.value, "--skip-zero-steps" in waiting.notes[0]) == (6, True)
    assert cli("solve", plain, "--skip-zero-steps", "--json").lines[0]["value"]["exact"] == "4"
    chosen = file(json.dumps(stated | {"skip_zero_steps": True}), "chosen.json")
    assert solve(read_problem(chosen)).schedule.value == 4
    with pytest.raises(InputError, match="true or false"):
        read_problem(plain, skip_zero_steps="yes")
