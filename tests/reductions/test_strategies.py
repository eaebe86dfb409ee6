import random
from collections import Counter
from itertools import combinations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reductions import InputError, Partition, ThreePartition
from reductions.sources import planting
from reductions.strategies import partitions, three_partitions
from tests.support import is_yes, subset_sums


def splits_within_one(items, target):
    if not items:
        return True
    first, *rest = items
    return any(
        splits_within_one([x for k, x in enumerate(rest) if k not in pair], target)
        for pair in combinations(range(len(rest)), 2)
        if abs(first + rest[pair[0]] + rest[pair[1]] - target) <= 1
    )


@pytest.mark.parametrize("source", [Partition, ThreePartition])
@pytest.mark.parametrize("answer", planting.ANSWERS)
def test_planted_instances_have_their_answer_at_every_small_target(source, answer):
    draw = random.Random(5).randint
    for size in range(source.smallest_size(answer), 6):
        for bound in [*range(source.smallest_target(size, answer), 700), 10**40]:
            instance = planting.plant(source, size, answer, bound, draw)
            assert (instance.m, is_yes(instance)) == (size, answer == "yes")
            assert instance.target <= bound
            if answer == "near-miss" and source is Partition:
                assert instance.target + 1 in subset_sums(instance.items)
            elif answer == "near-miss":
                assert splits_within_one(instance.items, instance.target)


@pytest.mark.slow
@pytest.mark.parametrize("strategy", [partitions, three_partitions])
@given(data=st.data(), answer=st.sampled_from(planting.ANSWERS))
def test_strategies_keep_their_word(strategy, data, answer):
    instance = data.draw(strategy(answer, min_size=2, max_size=4, max_target=10**6))
    assert is_yes(instance) == (answer == "yes")
    assert 2 <= instance.m <= 4
    assert instance.target <= 10**6


@pytest.mark.parametrize("strategy", [partitions, three_partitions])
def test_a_mix_has_both_answers_and_all_magnitudes(strategy):
    seen = Counter()

    @settings(max_examples=200)
    @given(strategy())
    def count(instance):
        seen.update([is_yes(instance), "large" if instance.target > 10**15 else "small"])

    count()
    assert min(seen[key] for key in (True, False, "large", "small")) >= 25


def test_impossible_requests():
    with pytest.raises(InputError, match="that small"):
        three_partitions("no", max_size=1)
    with pytest.raises(InputError, match="near-miss"):
        partitions("nearmiss")
