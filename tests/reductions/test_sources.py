import random
from fractions import Fraction

import pytest

from reductions import InputError, Partition, ThreePartition
from reductions.support.errors import PastLimit
from tests.support import is_yes, splits_into_triples


@pytest.mark.parametrize(
    ("source", "items", "target", "message"),
    [
        (Partition, [], None, "no items"),
        (Partition, "12", None, "Give a list"),
        (Partition, [1, 0], None, "item 2: 0 is not a positive"),
        (Partition, [1, "x"], None, "item 2: 'x' is not a number"),
        (Partition, [1.5, 0.5], None, "item 1 is 1.5, but the items must be whole"),
        (Partition, [1, 2], None, "add up to 3, but the total must be a multiple of 2"),
        (Partition, [1, 1], "x", "the target: 'x'"),
        (Partition, [1] * 100_001, None, "more than 100,000 items"),
        (ThreePartition, [1] * 4, None, "multiple of three items, and this has 4"),
        (
            ThreePartition,
            [4, 5, 6, 4, 6, 6],
            15,
            "add up to 31, but 2 triples with target 15 need 30",
        ),
        (ThreePartition, [3, 4, 5], None, "item 1 is 3, .* H/4 = 3 and H/2 = 6"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_invalid_instances(source, items, target, message):
    with pytest.raises(InputError, match=message):
        source(items, target)


def test_a_solution_uses_every_position_once():
    instance = ThreePartition([5] * 6)
    assert instance.is_solution([[1, 2, 3], [4, 5, 6]])
    assert not instance.is_solution([[1, 2, 3], [1, 2, 3]])
    assert not instance.is_solution([[1, 2], [3, 4, 5, 6]])
    assert not instance.is_solution([[0, 1, 2], [3, 4, 5]])


@pytest.mark.parametrize(
    ("source", "given", "used", "notes"),
    [
        (Partition, [3, 1], (3, 1), 0),
        (Partition, ["0.5", "1/3", "1/6"], (3, 2, 1), 1),
        (Partition, [1, 2], (2, 4), 1),
        (ThreePartition, [5, 5, 5, 5, 5, 6], (10, 10, 10, 10, 10, 12), 1),
        (ThreePartition, [3, 4, 5], (4, 5, 6), 1),
        (ThreePartition, ["0.1", "0.2", "0.7"], (8, 9, 14), 2),
    ],
)
def test_instances_are_brought_inside_with_a_note(source, given, used, notes):
    prepared = source.prepare(given)
    assert (prepared.instance.items, len(prepared.notes)) == (used, notes)
    if notes:
        with pytest.raises(InputError):
            source.prepare(given, strict=True)


def test_preparing_keeps_the_answer_and_shifts_no_more_than_needed():
    generator = random.Random(3)
    answers = set()
    for _ in range(400):
        given = [Fraction(generator.randint(1, 9), 2) for _ in range(6)]
        prepared = ThreePartition.prepare(given)
        answers.add(is_yes(prepared.instance))
        assert is_yes(prepared.instance) == splits_into_triples(given, sum(given) / 2)
        if prepared.shift:
            with pytest.raises(InputError):
                ThreePartition([item - 1 for item in prepared.instance.items])
    assert answers == {True, False}


def test_a_vast_common_denominator_is_refused():
    with pytest.raises(InputError, match="common denominator"):
        Partition.prepare([Fraction(1, n) for n in range(1, 20_000)])


@pytest.mark.parametrize(
    "stated",
    [
        {"items": [10**1500] * 2},
        {"items": [1] * 100_002},
        {"items": [1, 1], "target": 10**3000},
        {"items": [Fraction(1, 10**900 + k) for k in range(3)]},
    ],
)
def test_an_instance_that_is_only_too_large_is_past_a_limit(stated):
    with pytest.raises(PastLimit):
        Partition.prepare(**stated)
