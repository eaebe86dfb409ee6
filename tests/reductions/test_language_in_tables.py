"""A table of jobs may use the whole language."""

import json
import random
from dataclasses import replace

import pytest

from reductions import BUILT_INS, InputError, JobFamily, Partition, Reduction
from reductions.language import Expression, Set
from reductions.numbers.formulas import Evaluator, Scope
from reductions.table_formulas import parse_in_table
from tests.reductions.language.random_formulas import formula
from verifier import certify, check, prove, report, review, verify

ITEMS = [3, 1, 4, 2]
LET = {"A": "sum(h)", "big": "[x for x in items if x > 1]", "own": "h", "is_odd": "h % 2 == 1"}


def table(p, **keys):
    jobs = [JobFamily(each="item", p=p)]
    settings = {"objective": "makespan", "threshold": "H", "machines": "2", "let": LET} | keys
    return Reduction("mine", source="partition", jobs=jobs, **settings)


@pytest.mark.parametrize(
    "text",
    [
        "h if h > 1 else 7",
        "h if 1 < h <= 3 and not i == 1 or i == 2 else 0",
        "h // 2 + h % 3",
        "len(items) + sum(items) + max(items) - min(items)",
        "sum(x*x for x in items if x > 1 if x < 4)",
        "sum(x for x in items if x < h)",
        "len([j for j in range(5) if j < h])",
        "sum(h*j for j in [1, 2])",
        "len([0 for x in items for j in range(3) if j == h])",
        "sum(own for x in items)",
        "sum(own + h for h in items)",
        "sum(sum(x*y for y in items) for x in items)",
        "max(x for x in items if x <= h)",
        "sum(items[:i]) + items[-1]",
        "sorted(items)[i - 1]",
        "len(big) + big[0] + sum(big)",
        "len([A for A in big if A > own])",
        "len([x for x in items if 4*x > A])",
        "1 if h in big else 5",
        "1 if is_odd else 2",
        "items[i] if i < m else 0",
        "{1: 5, 2: 6, 3: 7, 4: 8}[h]",
        "(h > 2) + len({h, 1})",
        "min(h, 2, len(items)) if all(x > 0 for x in items) else 9",
    ],
)
def test_a_time_is_what_python_makes_it(text):
    built = table(text).build(Partition(ITEMS))
    for i, (h, job) in enumerate(zip(ITEMS, built.jobs, strict=True), 1):
        names = {"h": h, "i": i, "m": 4, "items": ITEMS, "A": 10, "big": [3, 4, 2], "own": h}
        assert job.p == eval(text, names | {"is_odd": h % 2 == 1})


def test_random_formulas_mean_in_a_table_what_they_mean_elsewhere():
    names = {"k": 2, "L": (3, -1, 0, 3), "S": Set((0, 1, 5)), "rows": ((1, 2), (), (4,))}
    scope, dice = Scope(given=tuple(names), is_general=True), random.Random(0)
    evaluator, compared = Evaluator({f"@{name}": x for name, x in names.items()}, {}), 0
    for _ in range(400):
        text = formula(dice, dice.choice(["number", "list", "set", "map"]), 3)
        try:
            expected = Expression(text, names).value(names)
        except InputError:
            continue
        assert evaluator.partly(parse_in_table(text, scope, is_any=True)) == expected, text
        compared += 1
    assert compared > 250


@pytest.mark.parametrize("text", ["sum(len(E))", "1 + min(len(E))", "len([sum(2) for e in E])"])
def test_without_items_a_sum_of_one_number_is_refused(text):
    scope, evaluator = Scope(given=("E",), is_general=True), Evaluator({"@E": (1, 2)}, {})
    with pytest.raises(InputError, match="the number 2 has no elements"):
        evaluator.partly(parse_in_table(text, scope))


def test_a_sum_over_the_items_keeps_its_meaning_inside_a_comprehension():
    built = table("len([x for x in items if 4*x > sum(h)]) + 0*h").build(Partition(ITEMS))
    assert [job.p for job in built.jobs] == [2] * 4


@pytest.mark.parametrize("rows", ["[[1], [2]]", "[[[1]], [[2]]]", "{(1), (2)}"])
def test_a_list_of_lists_is_not_taken_for_the_brackets_of_print(rows):
    built = table("len(rows)", let={"rows": rows}).build(Partition(ITEMS))
    assert [job.p for job in built.jobs] == [2] * 4


@pytest.mark.slow
def test_what_comes_to_arithmetic_is_proved_and_the_rest_is_tested(brief_hunts, tmp_path):
    plain = table("h", threshold="sum(x for x in items)/2", let={}, assume=["1 <= m <= H + H"])
    assert prove(replace(plain, assume=()), coq=tmp_path / "a.v").status == "proved"
    assert verify(plain, ITEMS).verdict == "agree"
    result = review(table("sorted(items)[i - 1]"), jobs=1, instances=2)
    assert (result.status, result.hunt.status) == ("unsettled", "survived")
    report(result, tmp_path / "page.html")
    assert "sorted(items)" in (tmp_path / "page.html").read_text()
    wrong = review(table("items[0]"), jobs=1, instances=2).counterexample
    assert (wrong.kind, wrong.is_smallest) == ("no-became-yes", False)


def test_a_certificate_lists_the_jobs(tmp_path):
    for reduction in (table("sorted(items)[i - 1]"), replace(BUILT_INS["two-machines"], let=LET)):
        result = verify(reduction, [1, 1, 4])
        (path := tmp_path / "c.json").write_text(text := certify(result))
        assert (check(path).valid, "problem" in json.loads(text)) == (True, True)
        assert result.confirmed.scheduling


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"p": "big"}, "gives the list .3, 4, 2.. Give a number"),
        ({"p": "items[9]"}, "has no place 9"),
        ({"p": "len([t])"}, "t and k cannot stand in a collection"),
        ({"p": "len(itms)"}, "Did you mean 'items'"),
        ({"p": "h", "threshold": "len([h])"}, "'h' has no meaning here"),
        ({"p": "h", "assume": ["m > 9 or H > 9"]}, "does not meet that"),
    ],
)
def test_a_fault_is_named(keys, message):
    with pytest.raises(InputError, match=message):
        table(**keys).build(Partition(ITEMS))


def test_named_formulas_that_double_are_refused():
    let = {"a0": "len(items)"} | {f"a{n + 1}": f"a{n} + a{n}" for n in range(60)}
    with pytest.raises(InputError, match="too long"):
        table("a60", let=let)


@pytest.mark.slow
@pytest.mark.parametrize("p", ["h + 1 if 1000 < h < 1002 else h", "if(h == 1001, h + 1, h)"])
def test_a_fault_at_one_constant_is_found(p, brief_hunts):
    assert 1001 in review(table(p, let={}), jobs=1, instances=20).counterexample.items
