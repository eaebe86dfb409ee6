"""The library's problems whose parts are lists of numbers, beyond the five with solvers."""

import pytest

from reductions.general import library
from tests.reductions.general.definitions import SOLUTIONS
from verifier import hunt, verify
from verifier.problems.general.problem import General

NAMES = (
    "even-odd-partition",
    "equal-cardinality-partition",
    "numerical-3-dimensional-matching",
    "numerical-matching-with-target-sums",
)


@pytest.fixture
def to_partition(file):
    def written(source):
        head = f'name = "x"\nsource = "{source}"\ntarget = "partition"\n'
        return file(f'{head}[build]\nitems = "items"', "x.toml")

    return written


@pytest.mark.parametrize("name", NAMES)
def test_a_hunt_gets_both_answers_with_small_and_large_numbers(name):
    problem = library.load(name)
    size = 6 if "partition" in name else 3
    planted = list(filter(None, General(problem).supply().planted((size, 10**9), 0, 48)))
    answers = [any(True for _ in SOLUTIONS[name](**instance)) for instance in planted]
    assert min(answers.count(True), answers.count(False)) >= 12
    misses = list(General(problem).supply().near_misses((size, 10**9)))
    assert {any(True for _ in SOLUTIONS[name](**instance)) for instance in misses} == {False}
    assert not any(map(problem.outside_source, planted))
    largest = sorted(max(map(sum, instance.values())) for instance in planted)
    assert largest[len(largest) // 3] < 200
    assert 10**5 < largest[-1] <= 10**9


def test_only_the_matchings_are_strongly_hard():
    assert [name in library.STRONGLY_HARD for name in NAMES] == [False, False, True, True]


def test_a_counterexample_is_shrunk_though_no_item_can_go_alone(file):
    head = 'name = "x"\nsource = "even-odd-partition"\ntarget = "even-odd-partition"\n'
    path = file(f'{head}[build]\nitems = "items if H < 40 else [1, 3]"', "x.toml")
    found = hunt(path, jobs=1, instances=4).counterexample
    # 40 is the least H that fails.
    assert (found.kind, sum(found.items)) == ("yes-became-no", 80)


@pytest.mark.parametrize(
    "text",
    [
        "1 2 4 7",
        "size\n1\n2\n4\n7\n",
        "[1, 2, 4, 7]",
        '{"items": [1, 2, 4, 7], "target": 7, "problem": "Even-Odd Partition"}',
    ],
)
def test_a_plain_list_is_an_instance(cli, file, to_partition, text):
    (line,) = cli("verify", to_partition(NAMES[0]), file(text, "x.txt"), "--json").lines
    assert line["source"]["instance"] == {"items": [1, 2, 4, 7]}
    assert (line["source"]["answer"], line["target"]["answer"]) == ("no", "yes")


def test_a_program_may_give_a_plain_list(to_partition):
    assert verify(to_partition(NAMES[1]), [1, 4, 2, 3]).verdict == "agree"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("2 1 4 7", "(rising), which fails for j = 1"),
        ("1 2 9", "(pairs)"),
        ("1 2 4 8", "(even)"),
        ("1.5 2 4 7.5", "Give a whole number"),
        ('{"items": [1, 2, 4, 7], "target": 8}', "the other parts make it 7"),
    ],
)
def test_a_list_is_never_sorted_or_scaled(cli, file, to_partition, text, message):
    outcome = cli("verify", to_partition(NAMES[0]), file(text, "x.txt"))
    assert (outcome.status, message in " ".join(outcome.err.split())) == (2, True), outcome.err
