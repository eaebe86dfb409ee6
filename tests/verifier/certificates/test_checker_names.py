"""A name in a table means to the checker what it means to the product."""

import json
import random
import re
from contextlib import suppress
from fractions import Fraction

import pytest

from reductions import InputError, JobFamily, Knapsack, Real, Reduction
from tests.verifier.certificates.general_cases import LEAVES, random_formula
from tests.verifier.certificates.wider_tampering import KEPT
from verifier import certify, checker, load_reduction, verify

GRAPH = {"V": [1, 2, 3, 4], "E": [[1, 2], [1, 3], [1, 4], [2, 3]], "k": 3}
KNAPSACK = Knapsack(items=[3, 5], target=4, values=[7, 9], goal=8)
START = 11


def stated(source, family, let):
    head = {"name": "x", "source": source, "objective": "makespan", "base": "2", "threshold": "0"}
    return head | {"let": let, "jobs": [{"name": "j", **family}]}


def checkers_times(table):
    do = checker.Arithmetic(20)
    source = checker.Instance("knapsack", [3, 5], Fraction(4), [7, 9], 8)
    if table["source"] == "clique":
        source = checker.read_source(KEPT["clique-yes"]["source"], do)
    formulas = checker.formulas_for(source, do, is_wider=True)
    formulas.define(table["let"])
    times = (job.steps[0].time for job in checker.Problem(table, formulas).jobs.values())
    return [time(do, Fraction(START), 1) if callable(time) else time for time in times]


def products_times(table):
    reduction = Reduction(**table | {"jobs": [JobFamily(**table["jobs"][0])]})
    problem = reduction.build(GRAPH if table["source"] == "clique" else KNAPSACK)
    return [problem.timing(job, 1).at(Real(START), 1).as_fraction() for job in problem.jobs]


@pytest.mark.parametrize(
    ("source", "family", "let", "times"),
    [
        # A named formula sees no variable of a loop, and such a variable hides it.
        ("clique", {"each": "k in [5, 6]", "p": "x"}, {"x": "k + 1"}, [4, 4]),
        ("clique", {"p": "sum(x for k in V)"}, {"x": "k + 1"}, [16]),
        ("clique", {"each": "t in [5]", "p": "x + t"}, {"x": "t + 1"}, [START + 6]),
        ("clique", {"each": "k in V for j in range(x - 1)", "p": "j"}, {"x": "k"}, [0, 1] * 4),
        ("clique", {"each": "x in [5, 6]", "p": "x"}, {"x": "9"}, [5, 6]),
        ("clique", {"p": "len(V) + len"}, {"len": "3"}, [7]),
        # Only a number ranges over the items, and only by the items' own names.
        ("knapsack", {"each": "h in [[1, 2], [30]]", "p": "sum(h)"}, {}, [3, 30]),
        ("knapsack", {"each": "v in [[1, 2], [30]]", "p": "max(v)"}, {}, [2, 30]),
        ("knapsack", {"each": "items in [[70]]", "p": "sum(h)"}, {}, [8]),
        ("knapsack", {"each": "item", "p": "sum(items[:i])"}, {}, [3, 8]),
        ("knapsack", {"each": "item", "p": "len(range(sum(v)))"}, {}, [16, 16]),
        ("knapsack", {"each": "item", "p": "sum(x)"}, {"x": "h*v"}, [66, 66]),
    ],
)
def test_a_table_gives_both_the_same_times(source, family, let, times):
    table = stated(source, family, let)
    assert checkers_times(table) == products_times(table) == times


def test_random_tables_whose_names_clash_give_both_the_same_times():
    rng, compared = random.Random(5), 0
    leaves = LEAVES | {"N": "1; 2; H; h; i; z; sum(h*v); max(h); x", "L": "items; [2, 0, 1]"}
    for _ in range(250):
        name = rng.choice(["H", "h", "i", "z", "items"])
        time = re.sub(r"\b[xy]\b", name, f"abs({random_formula(rng, 'N', 2, leaves)})")
        family = {"each": rng.choice(["item", f"{name} in [1, 2]"]), "p": time}
        table = stated("knapsack", family, {"z": rng.choice(["H + 1", "sum(h)", "len(items)"])})
        with suppress(InputError, checker.Rejected):
            assert checkers_times(table) == products_times(table), table
            compared += 1
    assert compared > 100


def test_the_largest_of_a_jobs_own_row_is_not_taken_over_the_items():
    family, let = {"each": "item", "p": "max(rows[i - 1])[0]"}, {"rows": "[[[x]] for x in (1, 2)]"}
    table = stated("knapsack", family, let)
    assert products_times(table) == [1, 2]
    with pytest.raises(checker.Undefined):
        checkers_times(table)


def test_a_part_of_the_source_wins_over_a_jobs_number(tmp_path):
    (tmp_path / "pick.toml").write_text(
        'name = "pick"\nquestion = "Is there one?"\n[given]\ni = "integer"\n'
        '[find]\nx = "element of range(i)"\n[rules]\nlarge = "x > 5"\n'
    )
    (tmp_path / "mine.toml").write_text(
        'name = "Mine"\nsource = "pick.toml"\nobjective = "makespan"\nthreshold = "7"\n'
        '[[jobs]]\nname = "j"\ncount = "2"\np = "i"\n'
    )
    certificate = json.loads(certify(verify(load_reduction(tmp_path / "mine.toml"), {"i": 4})))
    assert ("reduction" in certificate, certificate["scheduling"]["answer"]) == (True, "no")


def test_a_long_sum_fits_the_stack():
    formulas = checker.Formulas(checker.Arithmetic(20), (), {})
    assert formulas.value(" + ".join("1" * 700)) == 700
