"""Tables that are made to slip past one step of a proof."""

import pytest

from reductions import InputError, Partition, ThreePartition
from tests.verifier.proofs.relatives import changed, table
from verifier import prove, verify

POLE_IN_A_FIXED_COUNT = table(
    "partition",
    "makespan",
    "4*H",
    {"p": "h"},
    {"name": "v", "count": "2*(m - 3)/(m - 3)", "p": "3*H + 0*i"},
    machines="2",
)
POLE_IN_A_ROW = changed("weighted-tardiness", {}, {"count": "(m - 1)^2/(m - 1)"})


@pytest.mark.parametrize(
    ("reduction", "instance"),
    [(POLE_IN_A_FIXED_COUNT, Partition([1, 1, 2])), (POLE_IN_A_ROW, ThreePartition([4, 5, 6]))],
)
def test_a_count_needs_a_value_also_where_it_might_be_0(reduction, instance):
    with pytest.raises(InputError, match="division by zero"):
        reduction.build(instance)
    proof = prove(reduction)
    assert proof.status == "not-proved"
    assert proof.steps[-1].claim == "Every formula has a value in every instance"


@pytest.mark.parametrize(("name", "key"), [("two-machines", "on"), ("theorem2", "deadline")])
def test_no_key_is_overlooked_because_its_formula_is_named_none(name, key):
    reduction = changed(name, {key: "None"}, let={"None": "1"})
    assert verify(reduction, Partition([2, 2])).verdict == "disagree"
    assert prove(reduction).status == "not-proved"


def test_a_sum_of_quotients_has_an_exponential_denominator():
    # It is the least common multiple of the items' divisors.
    assert prove(changed("many-machines", {"d": "sum(1/(abs(h) + 1))"})).hardness == "np-hard"
    assert prove(changed("many-machines", {"d": "sum(h/H)"})).hardness == "strongly-np-hard"


def test_the_problem_that_is_called_hard_has_a_key_whose_formula_is_named_none():
    reduction = table(
        "partition", "makespan", "H", {"p": "h", "deadline": "None"}, let={"None": "H"}
    )
    assert reduction.outline.notation == "1 | deadlines | Cmax"
