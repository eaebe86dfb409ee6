from dataclasses import replace
from fractions import Fraction

import mpmath
import pytest

from reductions import BUILT_INS, InputError, JobFamily, Partition, ThreePartition
from reductions.catalogue import THEOREMS
from tests.support import EXAMPLES, altered, enumerate_values, source_of
from verifier import load_reduction

TRIPLES = ThreePartition([4, 5, 6, 4, 6, 5])


@pytest.mark.parametrize("name", THEOREMS)
def test_a_built_in_is_its_file(name):
    assert load_reduction(EXAMPLES / f"reductions/correct/{name}.toml") == BUILT_INS[name]


def test_theorem_3_builds_the_papers_jobs():
    jobs = BUILT_INS["theorem3"].build(TRIPLES).jobs
    assert [job.name for job in jobs] == ["1", "2", "3", "4", "5", "6", "v1", "v2"]
    assert (jobs[2].a, jobs[2].d) == (6, Fraction(61, 2))
    assert (jobs[7].a, jobs[7].b, jobs[7].d) == (1, Fraction(2, 61), 31)


@pytest.mark.parametrize("name", THEOREMS)
def test_the_backward_map_works_for_exactly_the_schedules_that_meet_the_threshold(name):
    reduction = BUILT_INS[name]
    lists = (
        [[3, 1, 1, 2, 2, 1], [2, 2, 2, 2], [7, 7]]
        if reduction.source == "partition"
        else [TRIPLES.items]
    )
    for items in lists:
        instance = source_of(reduction)(items)
        problem = reduction.build(instance)
        with mpmath.workdps(40):
            limit = mpmath.mpf(str(problem.threshold.bounds(40)[1])) + mpmath.mpf("1e-20")
            meeting = [s for s, value in enumerate_values(problem, 40).items() if value <= limit]
        assert meeting
        for sequence in meeting:
            groups = reduction.backward(instance, sequence)
            assert sorted(sum(groups, ())) == list(range(1, len(items) + 1))
            assert {sum(items[k - 1] for k in group) for group in groups} == {instance.target}
        assert reduction.backward(instance, [job.name for job in problem.jobs]) is None


def test_any_number_of_other_jobs_may_stand_between_two_groups():
    table = altered("theorem2", enforcers={"count": "3"})
    assert table.forward(Partition([1, 1]), [[1], [2]]) == ("1", "v1", "v2", "v3", "2")


def test_the_forward_map():
    groups = [[4, 5, 6], [1, 2, 3]]
    assert BUILT_INS["theorem1"].forward(TRIPLES, groups) == (
        "4",
        "5",
        "6",
        "v1",
        "1",
        "2",
        "3",
        "v2",
    )
    assert altered("theorem1", enforcers={"count": "m + 1"}).forward(TRIPLES, groups) is None
    with pytest.raises(InputError, match="do not solve"):
        BUILT_INS["theorem1"].forward(TRIPLES, [[1, 2, 4], [3, 5, 6]])


def test_the_maps_need_one_job_for_each_item():
    twice = replace(
        BUILT_INS["theorem2"], jobs=[JobFamily(each="item", a="h", name=n) for n in "xy"]
    )
    assert twice.forward(Partition([1, 1]), [[1], [2]]) is None
    assert twice.backward(Partition([1, 1]), ["x1", "y1", "x2", "y2"]) is None


@pytest.mark.parametrize(
    ("enforcers", "message"),
    [
        ({"count": "m/4"}, "'m/4' is 1/2, but a count must be a whole number"),
        ({"count": "1 - m"}, "from 0 up"),
        ({"count": "2^2^H"}, "more than 400,000 jobs"),
        ({"a": "1 - i"}, "job 'v2' has a = -1"),
        ({"b": "1/(i - 2)^2"}, r"\[\[jobs\]\] 2: job 'v2', b: .* division by zero"),
    ],
)
def test_formulas_that_fail_on_an_instance(enforcers, message):
    with pytest.raises(InputError, match=message):
        altered("theorem1", enforcers=enforcers).build(TRIPLES)


def test_the_other_source_problem_is_refused():
    with pytest.raises(InputError, match="instance of 3-PARTITION"):
        BUILT_INS["theorem2"].build(TRIPLES)
