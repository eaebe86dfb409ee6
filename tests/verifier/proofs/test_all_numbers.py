"""All numbers with a few items: what z3 is told, against enumeration; and what a review says."""

import csv
import random
import sys
from dataclasses import asdict, dataclass, fields, replace
from fractions import Fraction
from itertools import combinations_with_replacement, product

import pytest

from benchmarks.alterations import alterations
from reductions import BUILT_INS, InputError, JobFamily, Partition, Reduction, sources
from reductions.numbers.formulas import parse
from reductions.scheduling.schedule import meets
from reductions.scheduling.sequences import Placement
from reductions.sources.domain import evaluator_for, instances_up_to
from reductions.support import effort
from tests import oracle
from tests.support import ROOT, altered, is_yes
from tests.verifier.proofs.shops import items, job, shop
from verifier import review, solve, verify
from verifier.files.writing.documents import problem_file
from verifier.proofs.all_numbers import search, support
from verifier.proofs.all_numbers.instances import AnyInstance
from verifier.proofs.all_numbers.problems import AnyProblem
from verifier.proofs.all_numbers.solver import Allowance, Solver
from verifier.proofs.all_numbers.timetable import Timetable
from verifier.solvers.search import meet_threshold

QUICK = {"instances": 2, "jobs": 1, "max_size": 3}
# Right, but no lemma knows the remainder.
OPEN = replace(
    BUILT_INS["two-machines"], threshold="H + mod(2*H*m, 2)*first", let={"first": "min(i)"}
)


def unknown(reduction, m):
    solver = Solver(Allowance(10**9))
    return AnyInstance(reduction, m, solver), solver


def reach(reduction, most=3):
    return search.reach_of(reduction, most, lambda x: meet_threshold(reduction.build(x)))


def pinned(instance, concrete):
    values = instance.values
    claims = [
        f"(= {values.shared[key].text} {values.number(x).text})"
        for key, x in concrete.named_values.items()
    ]
    for key, column in concrete.columns.items():
        claims += [
            f"(= {item[key].text} {x})" for item, x in zip(values.items, column, strict=True)
        ]
    return claims


def as_table(problem, threshold):
    """A table that builds this problem from any instance."""
    jobs = [{k: x if k == "route" else str(x) for k, x in job.items()} for job in problem["jobs"]]
    rest = {key: value for key, value in problem.items() if key != "jobs"}
    families = [JobFamily(**job) for job in jobs]
    return Reduction("any", source="partition", threshold=str(threshold), jobs=families, **rest)


@pytest.mark.slow
def test_the_timetable_agrees_with_enumeration():
    dice, exact = random.Random(1), 0
    for _ in range(60):
        problem = oracle.random_problem(dice)
        problem["jobs"] = problem["jobs"][:3]
        best = oracle.optimum(problem)
        answers = []
        for threshold in (10**6,) if best is None else (best, best - Fraction(1, 10**50)):
            instance, solver = unknown(table := as_table(problem, threshold), 1)
            timetable = Timetable(AnyProblem(table, instance.values, solver))
            answers.append(bool(instance.example(timetable.meets_threshold())))
        assert best is None or answers[0], problem
        exact += not answers[-1]
    # Steps of length 0 that tie may be allowed an order that no schedule has, but seldom.
    assert exact >= 58


@pytest.mark.slow
def test_an_order_of_the_steps_is_judged_as_it_is_run():
    dice, verdicts = random.Random(2), []
    for _ in range(40):
        problem = oracle.random_problem(dice) | {"waiting": False}
        if (best := oracle.optimum(problem)) is None:
            continue
        table = as_table(problem, best - dice.choice((0, Fraction(1, 10**50))))
        built = table.build(Partition([2]))
        schedule = solve(built, optimum=True).schedule
        instance, solver = unknown(table, 1)
        claim = AnyProblem(table, instance.values, solver).is_met_like(schedule, built)
        verdicts.append(Fraction(table.threshold) == best)
        assert bool(instance.example(claim)) == verdicts[-1] == meets(schedule, built.threshold)
        assert bool(instance.example(f"(not {claim})")) != verdicts[-1]
    assert 10 < sum(verdicts) < len(verdicts) - 10


@pytest.mark.parametrize(
    "text",
    [
        "floor(H/3) + ceil((1 - H)/4) - abs(2 - H)",
        "mod(sum(h), 4) + mod(-H, 3/2) + mod(7, H - 2)",
        "max(h) - min(h*i) + prod(h + 1) + max(H, 3) + min(H, 3)",
        "floor(H/(-2/3)) + floor(H*H/6) + floor(if(H < 3, H/2, H/3))",
        "if(H != 2, 1/(H - 2), 5) + if(H >= 3, H^2, (H - 1)^(-2))",
        "if(H == 1, 1/0, 2^m) + if(m > 1, 1, 1/0) + sum(1/(h - 3))",
        "sqrt(H - 2) + exp(H - 3) + log2(H) + 2^(H - 2) + (H - 3)^H + ln(2)",
    ],
)
def test_a_formula_may_have_its_value_and_a_rational_one_no_other(text):
    table = BUILT_INS["two-machines"]
    formula = parse(text, table.domain.scope)
    for sizes in ([1, 1], [1, 3], [3, 3], [2, 6], [5, 9]):
        instance, _ = unknown(table, 2)
        value, claims = instance.values.of(formula), pinned(instance, Partition(sizes))
        try:
            expected = evaluator_for(Partition(sizes)).value(formula)
        except InputError:
            assert instance.example(*claims, value.fault)
            continue
        is_right = (
            f"(and (not {value.fault}) (= {value.text} {instance.values.number(expected).text}))"
        )
        assert instance.example(*claims, is_right)
        assert "sqrt" in text or not instance.example(*claims, f"(not {is_right})")


@pytest.mark.parametrize(
    "name",
    ["two-machines", "within-intervals", "many-machines", "job-shop-return", "late-jobs"],
)
def test_the_source_problems_agree_with_enumeration(name):
    table = replace(BUILT_INS[name], assume=())
    source, answers = table.domain.source, set()
    small = [x for x in instances_up_to(source, source.small_total) if len(x.items) <= 6]
    sides = ([x for x in small if is_yes(x) == answer] for answer in (True, False))
    for concrete in (x for side in sides for x in random.Random(3).choices(side, k=6)):
        instance, _ = unknown(table, concrete.m)
        claims = pinned(instance, concrete)
        assert instance.example(*claims) == concrete
        assert bool(instance.example(*claims, instance.is_no)) != is_yes(concrete)
        answers.add(is_yes(concrete))
    assert answers == {True, False}


def test_products_agree_with_enumeration():
    table = replace(BUILT_INS["linear-lateness"], assume=())
    for sizes, target in product(combinations_with_replacement((2, 3), 2), (1, 4, 5, 6)):
        concrete, (instance, _) = table.domain.source(sizes, target), unknown(table, 2)
        assert bool(instance.example(*pinned(instance, concrete), instance.is_no)) != is_yes(
            concrete
        )


@pytest.mark.slow
@pytest.mark.parametrize("name", ["flow-shop-release", "job-shop-return", "step-improvement"])
def test_an_altered_table_holds_as_far_as_is_said(name):
    def fails(table, instance):
        try:
            problem = problem_file(table.build(instance))
        except InputError:
            return True
        best = oracle.optimum(problem)
        return (best is not None and best <= oracle.number(problem["threshold"])) != is_yes(
            instance
        )

    outcomes = set()
    for table in alterations(name, ("({}) + 1", "({}) - 1/2")):
        found = reach(table, 2)
        small = instances_up_to(table.domain.source, 6)
        covered = (x for x in small if x.m <= (found.items or 0) and table.domain.admits(x))
        assert not any(fails(table, x) for x in covered), table.name
        assert found.items == 2 or fails(table, found.suspect), table.name
        outcomes.add(found.suspect is None)
    assert False in outcomes


@pytest.mark.slow
def test_a_review_says_how_far_and_on_whose_word(cli, file, tmp_path, brief_hunts):
    text = (ROOT / "reductions/classic/two-machines.toml").read_text()
    path = file(text.replace('threshold = "H"', 'threshold = "H*min(i)"'), "x.toml")
    words = "review", path, "--instances", 2, "--jobs", 1
    outcome = cli(*words, "--json", "--csv", tmp_path / "grades.csv")
    assert (outcome.status, outcome.json["status"], outcome.json["holds_up_to"]) == (
        3,
        "unsettled",
        6,
    )
    (row,) = csv.DictReader((tmp_path / "grades.csv").read_text().splitlines())
    assert "By z3, it holds for all numbers with up to 6 items" in row["detail"]
    said = cli(*words, "--max-size", 2).words
    assert "with up to 2 items. That rests on the word of the solver z3" in said
    assert cli("review", "two-machines", *words[2:], "--json").json["holds_up_to"] is None


@pytest.mark.parametrize(
    ("threshold", "kind"),
    [
        ("H + if(max(h) == 7919*min(h) + 12, H, 0)", "no-became-yes"),
        ("H - if(7*H + 5 == 6913583, 1, 0)*if(min(h) == 1234, 1, 0)", "yes-became-no"),
        ("H + 0/(H - 987654)", "invalid-construction"),
    ],
)
def test_a_fault_that_needs_special_numbers(threshold, kind, brief_hunts):
    result = review(replace(BUILT_INS["two-machines"], threshold=threshold), **QUICK)
    found = result.counterexample
    assert (result.status, found.kind, result.holds_up_to) == ("refuted", kind, None)
    assert sum(found.items) == 2 * 987654 or max(found.items) == 7919 * min(found.items) + 12
    assert any("found with z3" in note for note in result.notes)


def test_a_suspect_that_does_not_fail_refutes_nothing(brief_hunts):
    # z3 is not told that the logarithm undoes the power.
    result = review(replace(OPEN, threshold="H + if(m > 1, ln(exp(H)) - H, 0)"), **QUICK)
    assert (result.status, result.holds_up_to) == ("unsettled", 1)
    assert "beyond 1 item: z3 suspected an instance" in result.notes[-1]


def test_a_fault_that_depends_on_the_order_of_the_items():
    falling = "H - if(sum(h*i) < (m + 1)*H, 1, 0)"
    found = reach(replace(OPEN, threshold=falling))
    assert found.items == 2
    assert is_yes(found.suspect)
    assert list(found.suspect.items) != sorted(found.suspect.items)


TIED = replace(OPEN, jobs=[JobFamily(each="item", route=[("1", "h")])])


def test_a_route_of_one_step_keeps_to_its_machine():
    assert reach(TIED).suspect.m == 2
    assert verify(TIED, [1, 1]).failure == "yes-became-no"


def test_a_schedule_on_the_wrong_machines_is_refused():
    built = TIED.build(Partition([1, 1]))
    with pytest.raises(RuntimeError, match="machine that it may not use"):
        built.run(Placement(job, 1, k) for k, job in enumerate(built.jobs, 1))


def test_nothing_is_said_of_no_instances():
    assert reach(replace(OPEN, assume=["m > 3"])).items is None
    assert reach(replace(OPEN, assume=["m == 2"])).items == 3


def test_a_step_that_may_be_skipped():
    table = replace(BUILT_INS["job-shop-return"], skip_zero_steps=True)
    assert reach(table).items == 3
    assert reach(replace(table, assume=["H <= sum(h)"])).items is None


def with_skipped_steps(of_items, middle="1", threshold="2*H + 1"):
    jobs = items(of_items), job("v", f"2: H; 1: {middle}; 2: H")
    return shop("x", "partition", 2, threshold, *jobs, skip_zero_steps=True)


@pytest.mark.parametrize("time", ["max(1, min(t, 1))", "k/k"])
def test_a_varying_step_that_is_skipped_for_special_numbers(time):
    table = with_skipped_steps("1: h", f"if(H == 7, 0, {time})", "2*H + if(H == 7, 0, 1)")
    assert verify(table, [6, 8]).failure == "no-became-yes"
    found = reach(table, 2)
    assert (found.items, found.suspect.target) == (None, 7)
    assert reach(with_skipped_steps("1: h", time), 2).items == 2


@pytest.mark.parametrize("machine", ["h", "if(H == 7, 3, 1)", "1 + 0/(H - 7)"])
def test_a_skipped_step_on_no_machine(machine):
    table = with_skipped_steps(f"1: h; {machine}: 0")
    with pytest.raises(InputError):
        table.build(Partition([7, 7]))
    assert reach(table, 2).items is None
    assert reach(with_skipped_steps("1: h; 2: 0"), 2).items == 2


@dataclass(frozen=True, kw_only=True)
class WithSetUp(JobFamily):
    set_up: str | None = None


@dataclass(frozen=True, kw_only=True)
class WithSpeeds(Reduction):
    speeds: tuple = ()


@pytest.mark.parametrize(
    ("table", "why"),
    [
        (replace(OPEN, jobs=[WithSetUp(**asdict(OPEN.jobs[0]), set_up="1")]), "'set_up'"),
        (
            WithSpeeds(**{x.name: getattr(OPEN, x.name) for x in fields(OPEN)}, speeds=(1,)),
            "speeds",
        ),
        (altered("job-shop-return", no_wait=True), "'no_wait'"),
        (altered("job-shop-return", preemptive=True), "'preemptive'"),
        (altered("job-shop-return", {"after": "['v']"}), "'after'"),
        (altered("job-shop-return", {"p": "h*machine"}), "'machine'"),
        (altered("job-shop-return", {"on": "{1, 2}"}), "machine sets"),
        (altered("job-shop-return", {"each": "x in items", "p": "x"}), "'each'"),
        (altered("job-shop-return", enforcers={"route": "[(1, H), (2, H)]"}), "as a formula"),
        (replace(OPEN, machines="min(2, H + 1)"), "may depend on m alone"),
        (replace(OPEN, threshold="H + 0*len({x for x in items})"), "only formulas of arithmetic"),
        (replace(OPEN, threshold="H + 0*10^2000"), "too long"),
        (altered("job-shop-two", enforcers={"repeat": "40"}), "up to 60 steps"),
    ],
)
def test_what_is_not_declared_is_declined(table, why):
    found = reach(table)
    assert (found.items, found.suspect, why in found.obstacle) == (None, None, True)


def test_a_new_source_objective_or_feature_is_declined(monkeypatch):
    monkeypatch.setattr(support, "_FEATURES", support._FEATURES - {"machines"})
    assert "'machines'" in reach(OPEN).obstacle
    monkeypatch.setattr(support, "_MEASURES", set())
    assert "'Cmax'" in reach(OPEN).obstacle
    monkeypatch.setitem(sources.SOURCES, "partition", type("Other", (Partition,), {}))
    assert "this source problem" in reach(replace(OPEN)).obstacle


def test_a_problem_of_another_shape_is_declined(monkeypatch):
    three = replace(OPEN, machines="3")
    monkeypatch.setattr(search, "AnyProblem", lambda _, *rest: AnyProblem(three, *rest))
    assert "change with the numbers" in reach(OPEN).obstacle


def test_each_limit_keeps_what_was_shown(monkeypatch):
    with effort.time_limit(0):
        assert reach(OPEN) == (None, None, "the time limit was reached")
    monkeypatch.setattr(search, "_UNITS", 100_000)
    found = reach(OPEN, 12)
    assert (1 < found.items < 12, found.obstacle) == (True, "z3 reached its limit on work")
    assert reach(OPEN, 12) == found
    monkeypatch.setattr(search, "_MOST_SCHEDULES", 0)
    assert reach(OPEN) == (1, None, "the YES instances need too many different schedules")


def test_without_z3(monkeypatch, brief_hunts):
    monkeypatch.setitem(sys.modules, "z3", None)
    result = review(OPEN, **QUICK)
    assert (result.status, result.hunt.status, result.holds_up_to) == (
        "unsettled",
        "survived",
        None,
    )
    assert "z3-solver" in result.notes[-1]
