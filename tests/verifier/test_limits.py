"""Each limit of docs/commands.md that is cheap to reach, from both sides."""

import json
from decimal import Context, Decimal

import pytest

import verifier


@pytest.fixture
def solve(cli):
    def run(*jobs, options=(), **keys):
        problem = {"objective": "makespan", "jobs": jobs, **keys}
        return cli("solve", "-", *options, stdin=json.dumps(problem))

    return run


@pytest.mark.parametrize(("past", "status"), [(0, 0), (1, 2)])
def test_the_last_value_is_taken_and_the_next_is_refused(past, status, cli, solve):
    items = [10 ** (999 + past) + k for k in (0, 2, 4, 8)]
    outcomes = [
        solve({"p": 3}, {"p": 4}, machines=100_000 + past),
        solve({"p": "t+" * 4_999 + "11" + "1" * past}),
        solve({"p": "sqrt(2)"}, options=("--digits", 1_000 + past)),
        cli("two-machines", "-", stdin=items),
    ]
    assert [outcome.status for outcome in outcomes] == [status] * 4


def test_the_most_digits_are_right(solve):
    shown = solve({"p": "sqrt(2)"}, options=("--digits", 1_000)).out
    assert f"{str(Context(1_100).sqrt(Decimal(2)))[:1_001]}..." in "".join(shown.split())


@pytest.mark.parametrize("digits", [130, 400, 999])
def test_long_items_are_verified_independently(digits):
    result = verifier.verify("theorem4", [10**digits, 10**digits + 2, 4, 10], independent=True)
    assert (result.verdict, result.scheduling.answer) == ("agree", "no")
