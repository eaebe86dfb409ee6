"""The search by loads against a plain enumeration that shares nothing with it."""

import math
import random
from fractions import Fraction
from itertools import product

import pytest
from flint import fmpq

from benchmarks.built_ins import BASIC_CLASSIC
from benchmarks.classics import instance_for
from reductions import BUILT_INS, Job, Problem, Real, UndecidedError
from reductions.scheduling.sequences import Placement
from reductions.support.effort import OutOfSteps, step_limit, unless_undecidable
from tests import oracle
from tests.support import problem_of
from tests.verifier.solvers import filler_problems
from verifier.solvers import search
from verifier.solvers.scheduling import turns
from verifier.solvers.scheduling.goal import Goal
from verifier.solvers.scheduling.loads import bins, cast
from verifier.solvers.scheduling.loads import search as loads
from verifier.solvers.scheduling.loads.figures import Figures, Unsuited
from verifier.solvers.scheduling.loads.probing import settle
from verifier.solvers.scheduling.loads.ranges import Ranges
from verifier.solvers.scheduling.loads.scales import PRODUCTS, SUMS

TINY = Fraction(1, 10**45)


def exact(value):
    return fmpq(value.numerator, value.denominator)


def is_settled_rightly(problem, optimum):
    goal = Goal(problem)
    is_finished = loads.search(goal)
    assert not is_finished or (goal.best and goal.best.value) == optimum
    if optimum is None:
        return is_finished
    assert goal.floor is None or goal.floor <= optimum
    for threshold in (optimum, optimum - TINY):
        goal = Goal(problem, Real(threshold))
        assert not loads.search(goal) or goal.is_reached == (threshold == optimum)
    # With every proposal turned down, no lucky one can hide a rule that cuts off too much.
    for probe in loads.LoadSearch(Goal(problem, Real(optimum)), is_brief=True).probes:
        with unless_undecidable():
            assert probe(exact(optimum), lambda _: False) is None
    return is_finished


@pytest.mark.parametrize(
    ("kind", "count"),
    [("on_machines", 70), ("with_products", 40), ("in_a_shop", 25), ("around_a_moment", 80)],
)
def test_it_equals_enumeration_and_often_finishes(kind, count):
    generator, finished = random.Random(1), 0
    for _ in range(count):
        table = getattr(filler_problems, kind)(generator)
        finished += is_settled_rightly(problem_of(table), oracle.optimum(table))
    assert finished > count // 3


def test_rules_that_feed_each_other_keep_their_numbers_short(monkeypatch):
    """Here a start bounds a lag and that lag the start, each time by a fraction twice as long."""
    apply_rules, lengths = Ranges.apply_rules, [0]

    def watched(self):
        lengths.append(max(x.height_bits() for x in self.low + self.high))
        assert lengths[-1] < 10_000
        apply_rules(self)

    monkeypatch.setattr(Ranges, "apply_rules", watched)
    rates = "1/5", "2/5", "4", "5/7", "5/7", "5/7"
    jobs = [{"p": f"{rate}*t", "r": 3} for rate in rates]
    jobs += [{"p": 2, "deadline": 27}, {"p": 5, "deadline": 16}, {"p": 1, "deadline": 40}]
    table = {"objective": "makespan", "jobs": [{"name": str(k)} | x for k, x in enumerate(jobs)]}
    is_settled_rightly(problem_of(table), oracle.optimum(table))
    assert max(lengths) > cast._SPARE_BITS // 2


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("power", [-900, 0, 900])
def test_a_long_end_of_a_range_is_rounded_outward(sign, power):
    problem = Problem([Job(str(k), p=k) for k in range(1, 7)], "makespan")
    box = Ranges(next(cast.casts_of(Figures(Goal(problem)))), fmpq(21))
    box.low[0], box.high[0] = fmpq(-(2**999)), fmpq(2**999)
    value = sign * fmpq(3**5_000 + 1, 3**5_000) * fmpq(2) ** power / 7
    box.at_least(0, value)
    box.at_most(0, value)
    assert box.low[0] < value < box.high[0] < box.low[0] + abs(value) / 2**100
    assert max(box.low[0].height_bits(), box.high[0].height_bits()) < 1_100


@pytest.mark.parametrize("patience", [1, 200])
@pytest.mark.parametrize(("scale", "load_of"), [(SUMS, sum), (PRODUCTS, math.prod)])
def test_bins_with_ranges_against_every_assignment(scale, load_of, patience, monkeypatch):
    monkeypatch.setattr(bins, "_PATIENCE", patience)
    generator, answers = random.Random(2), set()
    for _ in range(150):
        count, below = generator.randint(2, 4), generator.choice((1, 1, 2))
        sizes = [fmpq(generator.randint(3, 14), below) for _ in range(9 - count)]
        packer, unit = bins.RangePacker(sizes, scale), scale.unit_of(sizes)
        owners = [generator.randrange(count) for _ in sizes]
        widths, ranges = generator.choice(((0,), (0, 1), (0, 1, 2, 9))), []

        def loads_of(owners, sizes=sizes, count=count):
            pairs = list(zip(sizes, owners, strict=True))
            return [fmpq(load_of(x for x, at in pairs if at == k)) for k in range(count)]

        for load, miss in zip(loads_of(owners), (1, -1, 0, 0), strict=False):
            low = max(scale.nothing, load + unit * (miss - generator.choice(widths)))
            ranges.append((low, low + unit * 2 * generator.choice(widths)))

        def fits(loads, ranges=ranges):
            return all(a <= x <= b for x, (a, b) in zip(loads, ranges, strict=True))

        groups = packer.pack(ranges)
        answers.add(groups is None)
        if groups is None:
            assert not any(map(fits, map(loads_of, product(range(count), repeat=len(sizes)))))
        else:
            assert sorted(k for group in groups for k in group) == list(range(len(sizes)))
            assert fits([load_of(sizes[k] for k in group) for group in groups])
    assert answers == {True, False}


@pytest.mark.parametrize("time", ["9 - t", "3 - k", "1/(t - 3)^2", "if(t < 99, 1, -1)"])
def test_times_that_may_be_negative_or_undefined_are_declined(time):
    jobs = [Job(str(k), p=k) for k in range(1, 7)] + [Job("odd", p=time)]
    with pytest.raises(Unsuited):
        Figures(Goal(Problem(jobs, "makespan", machines=2), Real(20)))


def test_a_proposal_that_lacks_a_job_is_an_internal_error():
    goal = Goal(Problem([Job("x", 1), Job("y", 2)], "makespan"), Real(1))
    with pytest.raises(RuntimeError, match="steps of 'y' were not listed"):
        settle(goal, Figures(goal), lambda _, propose: propose([Placement(goal.problem.jobs[0])]))


def hard_packing():
    generator = random.Random(3)
    jobs = [Job(str(k), p=generator.randint(1, 2**60)) for k in range(120)]
    return Problem(jobs, "makespan", machines=3)


def test_a_limit_on_steps_is_passed_on_and_leaves_a_schedule():
    goal = Goal(hard_packing())
    with pytest.raises(OutOfSteps), step_limit(5_000):
        search.pursue(goal)
    assert len(goal.best.sequence) == 120


def test_it_gives_way_at_the_limit_on_memory(monkeypatch):
    monkeypatch.setattr("reductions.support.effort.SEARCH_MEMORY_BYTES", 1_000)
    assert not loads.search(Goal(hard_packing()))
    with pytest.raises(UndecidedError, match="memory"):
        search.find_optimum(hard_packing())


def test_the_first_turn_ends_after_its_share_of_nodes(monkeypatch):
    problem = Problem([Job(str(k), p=k) for k in (3, 5, 7, 9, 11, 13)], "makespan", machines=2)
    assert loads.search(Goal(problem))
    monkeypatch.setattr(loads, "_FIRST_NODES", -8)
    assert not loads.search(Goal(problem))
    assert search.find_optimum(problem).value == 11 + 13


def test_searches_that_take_short_turns_equal_enumeration(monkeypatch):
    monkeypatch.setattr(turns, "_FIRST_STEPS", 5)
    generator = random.Random(4)
    for table in (filler_problems.on_machines(generator) for _ in range(20)):
        goal = Goal(problem_of(table))
        assert turns.search(goal)
        assert (goal.best and goal.best.value) == oracle.optimum(table)


@pytest.mark.parametrize("is_yes", [True, False])
@pytest.mark.parametrize("name", BASIC_CLASSIC)
def test_each_classic_reduction_is_decided_at_a_size_beyond_orders(name, is_yes):
    reduction, generator = BUILT_INS[name], random.Random(5)
    size = 7 if reduction.source == "3-partition" else 22
    problem = reduction.build(instance_for(reduction, size, is_yes, generator))
    with step_limit(20_000):
        assert (search.meet_threshold(problem) is not None) == is_yes


@pytest.mark.parametrize("time", ["2^(t - H)", "1 + abs(t - H)", "if(t > H, 2, 1)", "law"])
@pytest.mark.parametrize("release", [8_610, 8_611])
def test_an_enforcer_that_takes_1_only_at_its_release(time, release):
    # The fillers are even, and the first 14 of them take 8,610 - 28.
    sizes = [*range(600, 650, 2), 28]
    own = {"a": 1, "b": 1} if time == "law" else {"p": time.replace("H", str(release))}
    jobs = [Job(str(k), p=size, on=1) for k, size in enumerate(sizes)]
    jobs.append(Job("v", r=release, on=1, **own))
    problem = Problem(jobs, "makespan", "increasing", machines=2, threshold=sum(sizes) + 1)
    with step_limit(20_000):
        assert (search.meet_threshold(problem) is not None) == (release % 2 == 0)
