"""Proofs about shops: what is proved holds by enumeration, and what is not covered is declined."""

from dataclasses import replace
from itertools import islice

import pytest

from benchmarks.alterations import alterations
from reductions import BUILT_INS, InputError
from reductions.sources.domain import instances_up_to
from tests import oracle
from tests.support import altered, is_yes
from tests.verifier.proofs.shops import BUILT_IN_SHOPS, SHOPS, items, job, shop
from verifier import prove
from verifier.files.writing.documents import problem_file
from verifier.proofs.lemmas.shops import few_steps
from verifier.proofs.patterns import examine

RETURN, LAPS = BUILT_INS["job-shop-return"], BUILT_INS["job-shop-two"]


def fails(table, instance):
    try:
        problem = problem_file(table.build(instance))
    except InputError:
        return True
    best = oracle.optimum(problem)
    return (best is not None and best <= oracle.number(problem["threshold"])) != is_yes(instance)


def words(table, heading):
    return " ".join(dict(prove(table).paragraphs)[heading].split())


@pytest.mark.parametrize("name", BUILT_IN_SHOPS)
def test_the_built_ins(name):
    proof, has_laps = prove(name), name == "job-shop-two"
    assert (proof.status, proof.pattern, proof.hardness) == (
        "proved",
        "laps in a shop" if has_laps else "windows in a shop",
        "strongly-np-hard" if has_laps else "np-hard",
    )


@pytest.mark.slow
@pytest.mark.parametrize("name", SHOPS)
def test_other_shops_are_proved_in_words(name):
    proof = prove(SHOPS[name])
    assert proof.status == "proved"
    assert "On machine" in dict(proof.paragraphs)["If"]


@pytest.mark.slow
@pytest.mark.parametrize("name", ["flow-shop-release", "flow-shop-three", "job-shop-return"])
def test_an_altered_shop_that_is_proved_is_right(name):
    tables = list(alterations(name, ("({}) + 1", "({}) - 1/2")))
    proved = [table for table in tables if examine(table).evidence]
    assert 0 < len(proved) < len(tables) / 2
    for table in proved:
        small = (x for x in instances_up_to(table.domain.source, 6) if x.m <= 2)
        assert not any(fails(table, x) for x in filter(table.domain.admits, small)), table.name


WRONG = {
    "two jobs of each item on one machine": (
        replace(RETURN, jobs=[*RETURN.jobs, items("1: h", name="x")]),
        [1, 1, 1],
    ),
    "a unit to spare": (replace(RETURN, threshold="A + 2"), [2, 2, 1]),
    "no forced order": (replace(BUILT_INS["flow-shop-three"], threshold="5*H"), [2]),
    "any order of the steps": (replace(RETURN, open=True), [2, 1]),
    "a step of length 0 that needs its machine": (
        replace(SHOPS["skipped steps"], skip_zero_steps=False),
        [1, 1],
    ),
    "an item that is not through in time": (
        shop("x", "partition", 3, "2*H + 1", items("1: h; 3: h"), job("v", "2: H; 1: 1; 2: H")),
        [1, 1],
    ),
    "laps that end too late": (replace(BUILT_INS["job-shop-two"], threshold="2*H*m - 1"), [1] * 3),
}


@pytest.mark.parametrize("name", WRONG)
def test_a_wrong_shop_is_not_proved(name):
    table, numbers = WRONG[name]
    assert fails(table, table.domain.source.from_numbers(numbers))
    assert examine(table).evidence is None


def test_laps_with_a_unit_to_spare_are_not_proved():
    """With 4, 4, 4, 4, 4, 6 and H = 13, the loads 12 and 14 then fit."""
    table = replace(SHOPS["short laps"], threshold="m*(2*H + 1) + 2")
    assert fails(table, table.domain.source([4, 4, 4, 4, 4, 6]))
    assert "none holds a load above H" in prove(table).steps[-1].claim


def test_a_layout_is_not_taken_on_the_word_of_the_samples():
    table = replace(RETURN, threshold="A + 1 - if(H == 987654, 1, 0)")
    assert (prove(table).status, prove(table).steps[-1].claim[:10]) == ("not-proved", "A solution")


@pytest.mark.parametrize(
    ("table", "why"),
    [
        (replace(RETURN, objective="weighted-completion"), "Cmax and Lmax"),
        (replace(RETURN, source="subset-product"), "add up to H"),
        (replace(RETURN, source="knapsack"), "add up to H"),
        (replace(RETURN, no_wait=True), "'no_wait'"),
        (replace(RETURN, preemptive=True), "'preemptive'"),
        (replace(RETURN, machines="m + 1"), "fixed number"),
        (replace(RETURN, jobs=RETURN.jobs[1:]), "a job for each item"),
        (replace(LAPS, jobs=[*LAPS.jobs, items("1: 0", name="x")]), "only one"),
        (altered("job-shop-return", {"p": "h + 0*t"}), "fixed times"),
        (altered("job-shop-return", {"p": "h*h"}), "linear in h"),
        (altered("job-shop-return", {"r": "h"}), "may differ only"),
        (altered("job-shop-return", {"p": "h + 0*i"}), "may differ only"),
        (altered("job-shop-return", {"on": None}), "name one of the machines"),
        (altered("job-shop-return", {"on": "1 + 2"}), "name one of the machines"),
        (altered("job-shop-return", {"after": "['v']"}), "'after'"),
        (altered("job-shop-return", enforcers={"repeat": "5"}), "12 together"),
        (altered("job-shop-return", enforcers={"route": "[(1, H)]"}), "as a formula"),
        (altered("job-shop-return", enforcers={"r": "sqrt(2)"}), "rational numbers"),
        (altered("job-shop-two", enforcers={"repeat": "m + 1"}), "its route m times"),
        (replace(BUILT_INS["job-shop-two"], open=True), "its route m times"),
        (altered("job-shop-two", {"route": [(1, "h + 1")]}), "multiples of h"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_not_covered_is_declined(table, why):
    proof = examine(table).proof
    assert (proof.status, why in proof.steps[-1].reason) == ("not-proved", True)


@pytest.mark.parametrize(
    ("changes", "claim"),
    [
        ({"assume": []}, "No step takes a negative time"),
        ({"assume": ["H <= A"], "skip_zero_steps": True}, "Only the steps that are written as 0"),
    ],
)
def test_a_time_that_may_be_too_short(changes, claim):
    proof = examine(replace(RETURN, **changes)).proof
    assert (proof.status, proof.steps[-1].claim.startswith(claim)) == ("not-proved", True)


@pytest.mark.parametrize("machine", ["1 + 2", "0", "1/2", "h", "if(H == 7, 3, 1)", "1 + 0/(H - 7)"])
def test_a_skipped_step_on_no_machine(machine):
    def table(on):
        return replace(RETURN, jobs=[items(f"1: h; {on}: 0"), RETURN.jobs[1]], skip_zero_steps=True)

    assert fails(table(machine), RETURN.domain.source([7, 7], 7))
    assert examine(table(machine)).evidence is None
    assert examine(table("2")).evidence


def test_a_window_counts_only_if_its_items_are_shown_to_lie_in_it(monkeypatch):
    monkeypatch.setattr("verifier.proofs.lemmas.shops.windows.lies_between", lambda *_: None)
    assert "was not shown" in examine(replace(RETURN, name="x")).proof.steps[-1].reason


def test_each_order_of_an_open_job_is_a_case():
    def leaves(case):
        is_split = isinstance(case, few_steps.Split)
        return [*leaves(case.first), *leaves(case.second)] if is_split else [case]

    middles = [
        step.number
        for leaf in leaves(examine(BUILT_INS["open-shop-three"]).evidence.cases)
        for (step,) in islice(leaf.pinned.sorting.cuts.values(), 1)
    ]
    assert sorted(middles) == [1, 1, 2, 2, 3, 3]
    assert "Case 6: steps 3, 2 and 1 of job v run in this order" in words(
        "open-shop-three", "Only if"
    )


def test_the_fragment_has_the_routes_and_sets_indices(cli, tmp_path):
    outcome = cli("prove", "flow-shop-three", "--fragment", tmp_path / "x.tex")
    assert "steps that take H on machine 1 and 2*H on machine 2" in outcome.words
    text = (tmp_path / "x.tex").read_text()
    assert ("start at $t_{1}$" in text, "$V_{1} + V_{2} \\le t_{1}$" in text) == (True, True)


def test_the_words_show_each_inequality():
    said = words("flow-shop-release", "Only if")
    for phrase in ("(1): m*H <= t.", "(2): t <= m*H + m - 1.", "(3): m*V <= t.", "Hence V = H"):
        assert phrase in said
    assert "Adding (2) and (3) gives m*V <= m*H + m - 1" in said
    assert "the chosen items from m*H + 1 - n to m*H + 1" in words("flow-shop-release", "If")
    assert "gives V1 + 2*V2 + V3 + V4 <= 2*H - 1" in words("flow-shop-three", "Only if")
