import random
import re
from dataclasses import replace

import pytest
import sympy

from benchmarks.measure import triples
from reductions import BUILT_INS, JobFamily, Partition
from reductions.numbers.formulas import Scope, parse
from tests.support import CORRECT, EXAMPLES, LOOSE, WRONG, altered, is_close
from verifier import certify, checker, generate, load_reduction, prove, verify
from verifier.links.to_scheduling import closing
from verifier.proofs.bounds.checks import H, m
from verifier.proofs.patterns import by_calculus, by_loads
from verifier.proofs.symbolic import algebra
from verifier.proofs.symbolic.algebra import Floor, Ln, Power
from verifier.proofs.symbolic.claims import at_most, less
from verifier.proofs.symbolic.ranges import ALWAYS
from verifier.proofs.symbolic.terms import ONE, ZERO, Term, call, number, of_formula
from verifier.proofs.table import Table
from verifier.results import LEMMA

WINDOWS = load_reduction(EXAMPLES / "reductions/correct/release-lateness.toml")
WELL = "sum(h^2)/2 + H^2*(3 + 2/(2*ln(2) + 1))"
RATIONAL = BUILT_INS["theorem5-rational"].threshold


def windows(items=None, enforcers=None, **top):
    first, second = WINDOWS.jobs
    jobs = [replace(first, **items or {}), replace(second, **enforcers or {})]
    return replace(WINDOWS, jobs=jobs, **top)


VARIANTS = {
    "base 3": altered("theorem1", base="3"),
    "base e": altered("theorem2", base="exp(1)"),
    "base H + 1": altered("theorem2", base="H + 1"),
    "another spelling": altered(
        "theorem1", enforcers={"r": "(H + 1)*i - 1"}, threshold="sum(h) + m"
    ),
    "no last enforcer": altered("theorem1", enforcers={"count": "m - 1"}, threshold="m*H + m - 1"),
    "a longer enforcer": altered(
        "theorem1", enforcers={"a": "5", "r": "i*H + 5*(i - 1)"}, threshold="m*(H + 5)"
    ),
    "growing enforcers": altered(
        "theorem1", enforcers={"a": "i", "r": "i*H + i*(i - 1)/2"}, threshold="m*H + m*(m + 1)/2"
    ),
    "a very gentle enforcer": altered("theorem1", enforcers={"b": "1/(1000*m*H^2)"}),
    "times scaled by 10": altered("theorem2", {"a": "10*h"}, {"r": "10*H"}, threshold="20*H + 1"),
    "times scaled by 1/H": altered("theorem2", {"a": "h/H"}, {"r": "1"}, threshold="3"),
    "a later origin": altered("theorem2", {"r": "7"}, {"r": "H + 7"}, threshold="2*H + 8"),
    "slack in the makespan": altered("theorem1", threshold="m*H + m + 0.99"),
    "two enforcers": altered(
        "theorem2", enforcers={"count": "2", "r": "i*H + i - 1"}, threshold="2*H + 2"
    ),
    "lateness for the makespan": altered(
        "theorem2", {"d": "2*H + 1"}, {"d": "2*H"}, threshold="0", objective="max-lateness"
    ),
    "due dates, base 3": altered(
        "theorem3",
        {"d": "m*H + (m - 1)/3"},
        {"b": "1/(i*H + (i - 1)/3)", "d": "i*H + i/3"},
        base="3",
    ),
    "due dates, doubled": altered(
        "theorem3",
        {"a": "2*h", "d": "2*m*H + m - 1"},
        {"a": "2", "b": "1/(2*i*H + i - 1)", "d": "2*i*H + i"},
    ),
    "due dates, longer": altered(
        "theorem3",
        {"d": "m*H + 2*(m - 1)"},
        {"a": "4", "b": "1/(i*H + 2*(i - 1))", "d": "i*H + 2*i"},
    ),
    "due dates, shifted": altered(
        "theorem3", {"d": "m*H + (m - 1)/2 - 5"}, {"d": "i*H + i/2 - 5"}, threshold="5"
    ),
    "due dates, no last enforcer": altered("theorem3", enforcers={"count": "m - 1"}),
    "room for the enforcers": altered("theorem3", enforcers={"d": "i*H + i/2 + 1/4"}),
    "due dates, base e": altered(
        "theorem3",
        {"d": "m*H + (m - 1)/exp(1)"},
        {"b": "1/(i*H + (i - 1)*exp(-1))", "d": "i*H + i*exp(-1)"},
        base="exp(1)",
    ),
    "room for the items": altered("theorem3", {"d": "m*H + m/2"}),
    "slack in the lateness": altered("theorem3", threshold="1/(100*m*H)"),
    "room for the enforcer": altered("theorem4", enforcers={"d": "H + 1"}),
    "slack below the gap": altered("theorem4", threshold="1/(3*H)"),
    "an irrational tie": altered(
        "theorem4", {"d": "2*H + 1/sqrt(2)"}, {"b": "1/(2*H)", "d": "H + 2^-0.5"}
    ),
    "an enforcer of length 3": altered("theorem4", {"d": "2*H + 3/2"}, {"a": "3", "d": "H + 3/2"}),
    "a steeper enforcer": altered("theorem4", {"d": "2*H + 1/4"}, {"b": "2/H", "d": "H + 1/4"}),
    "a well with slack": altered("theorem5", threshold=f"{WELL} + 0.35"),
    "a rational well with slack": altered("theorem5-rational", threshold=f"{RATIONAL} + 1/10"),
    "a well in base 3": altered(
        "theorem5",
        enforcers={"a": "3*H/(2*ln(3) + 1)"},
        base="3",
        threshold="sum(h^2)/2 + H^2*(3 + 2/(2*ln(3) + 1))",
    ),
    "a well in base 4": altered(
        "theorem5", enforcers={"a": "2*H/(ln(4) + 1)", "b": "1/(2*H)"}, base="4"
    ),
    "a well, rescaled": altered(
        "theorem5",
        {"a": "3*h", "w": "h/2"},
        {"a": "6*H/(2*ln(2) + 1)", "b": "1/(3*H)", "w": "H/2"},
        threshold=f"3/2*({WELL})",
    ),
    "wider windows": windows({"d": "m*H + m - 3/4"}, {"r": "i*H + i - 5/4", "d": "i*H + i + 1/8"}),
    "growing windows": windows(
        {"d": "m*H + m*(m - 1)/2"},
        {"a": "i", "r": "i*H + i*(i - 1)/2", "d": "i*H + i*(i + 1)/2"},
    ),
    "windows with an irrational slack": windows({"d": "m*H + m - 1 + ln(5/2)"}),
    "max and floor": altered("theorem2", enforcers={"b": "max(H, 1/2)", "r": "floor(H)"}),
}

ITEMS, ENFORCER = BUILT_INS["theorem2"].jobs
POLE = "(2*m - 3)/(m - 1)"
FAILURES = [
    ("within reach", altered("theorem2", threshold="sum(h^3)")),
    ("within reach", altered("theorem2", threshold="(H + m)^8*(H + 1)^8*m")),
    ("within reach", altered("theorem2", threshold="max(H, 5)")),
    ("within reach", altered("theorem2", threshold="H/0")),
    ("within reach", altered("theorem2", threshold="+".join("H" * 400))),
    ("has a value", altered("theorem2", enforcers={"b": "(H - 5)/(H - 5)"})),
    ("within reach", altered("theorem2", threshold="2*H + (m + H + ln(2) + ln(3) + ln(5))^8")),
    ("within reach", altered("theorem2", threshold="2*H + 1 + 1/10^5000")),
    # The enforcers' pole at m = 1 cancels in the sum of their lengths, which should be empty there.
    (
        "ends in time",
        altered(
            "theorem1",
            threshold="m*H + 2*m - 3",
            enforcers={"count": "m - 1", "a": POLE, "r": f"i*H + (i - 1)*{POLE}"},
        ),
    ),
    (
        "ends in time",
        windows(
            {"d": "m*H + 2*m - 3"},
            {"a": POLE, "r": f"i*H + (i - 1)*{POLE}", "d": f"i*H + i*{POLE}"},
        ),
    ),
    ("has a value", altered("theorem2", enforcers={"b": "ln(H - 1)"})),
    ("base is above 1", altered("theorem2", base="H")),
    ("is negative", altered("theorem2", enforcers={"w": "9 - H"})),
    (
        "within reach",
        replace(BUILT_INS["theorem2"], jobs=[ITEMS, ENFORCER, JobFamily(name="z", a="0")]),
    ),
    ("same name", altered("theorem2", enforcers={"name": "7"})),
    ("count of enforcers", altered("theorem1", enforcers={"count": "m + 1"})),
    ("fixed time", altered("theorem2", {"a": "h + 1"})),
    ("fixed time", altered("theorem2", {"b": "1/H"})),
    ("released together", altered("theorem2", {"r": "i - 1"})),
    ("scale s is positive", altered("theorem2", {"a": "0"})),
    ("starts at T(i)", altered("theorem1", enforcers={"a": "1/i"})),
    ("same moment", windows({"d": "m*H + m + h"})),
    ("ends in time", altered("theorem2", threshold="2*H")),
    ("ends in time", altered("theorem3", enforcers={"d": "i*H"})),
    ("starts at T(i)", altered("theorem2", enforcers={"r": "H - 1"})),
    ("released at T(i)", altered("theorem2", enforcers={"r": "H - 1", "b": "0"})),
    ("released before the items", altered("theorem2", {"r": "2*H"})),
    (
        "Every job has to end",
        windows(
            enforcers={"count": "m", "d": "i*H + i + (m - i)/(2*m) + 1/4"},
            items={"d": "m*H + m + 1/m + 1/8"},
        ),
    ),
    ("less than s", altered("theorem2", threshold="2*H + 2")),
    ("is stretched", altered("theorem2", enforcers={"b": "1/H"}, threshold="2*H + 1.001")),
    ("wait for its release", windows(enforcers={"r": "i*H + i - 1/2"})),
    ("before T(i) + s", windows(enforcers={"d": "i*H + i + 1"})),
    (
        "can end",
        windows(
            {"d": "2*H + 1/100"},
            {"count": "2", "a": "1/100", "r": "i*(H + 1/100) - 0.9", "d": "i*(H + 1/100) + 0.9"},
            source="partition",
        ),
    ),
    ("wait longer", windows(enforcers={"r": "i*H + i - 2"})),
    ("never idle", altered("theorem4", enforcers={"r": "1/2"})),
    ("starts at T(i)", altered("theorem3", enforcers={"b": "1/(i*H)"})),
    ("is late", altered("theorem4", enforcers={"d": "H + 2"})),
    ("overdraws", altered("theorem4", threshold="1/(2*H)")),
    (
        "at most 1/i",
        altered(
            "theorem3",
            {"d": "m*H + (m - 1)"},
            {"a": "64", "b": "6/(i*H + i - 1)", "d": "i*H + i"},
            base="2",
        ),
    ),
    (
        "out of turn",
        altered("theorem3", enforcers={"d": "i*H + i/2 + 1/4"}, threshold="1/(99*m*H)"),
    ),
    ("1/2 after T(i) is late", altered("theorem3", enforcers={"d": "i*H + i/2 + 3/4"})),
    ("in proportion", altered("theorem5", {"w": "1"})),
    ("F''(V)", altered("theorem5", enforcers={"b": "0"}, threshold=f"{WELL} + 9*H^2")),
    ("at most y", altered("theorem5", threshold=f"{WELL} - 1/10^30")),
    ("are above y", altered("theorem5", threshold=f"{WELL} + 0.38")),
]


@pytest.mark.slow
@pytest.mark.parametrize("path", CORRECT + WRONG, ids=lambda path: path.stem)
def test_the_examples(path):
    proof = prove(path)
    assert proof.status == ("proved" if path in CORRECT else "not-proved")
    assert [step.method for step in proof.steps].count(LEMMA) == (path in CORRECT)


@pytest.mark.slow
@pytest.mark.parametrize("name", VARIANTS)
def test_the_mathematics_is_matched_and_not_the_spelling(name, monkeypatch):
    proof = prove(VARIANTS[name])
    assert proof.status == "proved", proof.steps[-1]
    monkeypatch.setattr(closing, "_OPTIMISED_JOBS", 0)
    for answer in ("yes", "near-miss"):
        for bound in (20, 10**6):
            (instance,) = generate(proof.reduction.source, size=3, answer=answer, max_target=bound)
            assert verify(proof.reduction, instance, independent=True).verdict == "agree"


@pytest.mark.slow
@pytest.mark.parametrize(("claim", "reduction"), FAILURES, ids=[claim for claim, _ in FAILURES])
def test_each_obligation_can_fail(claim, reduction):
    proof = by_calculus(reduction).proof
    assert (proof.status, proof.hardness) == ("not-proved", None)
    assert claim in proof.steps[-1].claim
    assert [step.holds for step in proof.steps] == [True] * (len(proof.steps) - 1) + [False]


@pytest.mark.parametrize(
    ("reduction", "hardness", "claim"),
    [
        ("theorem1", "strongly-np-hard", "All parameters are integers"),
        ("theorem2", "np-hard", "only two release times: 0 and H"),
        ("theorem3", "strongly-np-hard", "All parameters are rational"),
        ("theorem4", "np-hard", "only two due dates: 2*H + 1/2 and H + 1/2"),
        ("theorem5", None, "Some parameters are irrational"),
        ("theorem5", None, "more than 0.37 above F(H)"),
        ("theorem5-rational", "np-hard", "F(H - 1) and F(H + 1) are above y"),
        (altered("theorem1", enforcers={"b": "2^H"}), None, "not shown to be rational and short"),
    ],
)
def test_what_is_concluded(reduction, hardness, claim):
    proof = prove(reduction)
    assert (proof.status, proof.hardness) == ("proved", hardness)
    assert any(claim in step.claim for step in proof.steps)


def test_theorem_3_does_not_claim_two_due_dates():
    assert not any("two due dates" in step.claim for step in prove("theorem3").steps)


@pytest.mark.parametrize(
    "reduction",
    [
        BUILT_INS["theorem5"],
        VARIANTS["a well, rescaled"],
        altered(
            "theorem5",
            {"a": "(H + 1)*h"},
            {"a": "(H + 1)*2*H/(2*ln(2) + 1)", "b": "1/(H*(H + 1))"},
            threshold=f"(H + 1)*({WELL})",
        ),
    ],
)
def test_the_printed_cost_is_the_schedules(reduction):
    from reductions.numbers.formulas import to_real

    proof = prove(reduction)
    value = reduction.build(Partition([3, 2, 5])).evaluate(["1", "v", "2", "3"]).value
    words = dict(proof.paragraphs)["Preliminaries"]
    (a,) = re.findall(r"with a = (.*?)\. ", words)
    texts = [step.claim for step in proof.steps] + [words]
    formulas = re.findall(r"F\(V\) = (.*?)(?: is the|\.$)", "\n".join(texts))
    assert len(formulas) == 2
    for formula in (re.sub(r"\ba\b", f"({a})", each) for each in formulas):
        filled = formula.replace("sum(h^2)", "38").replace("H", "5").replace("V", "3")
        assert is_close(value, str(to_real(filled).bounds(70)[0]))


@pytest.mark.parametrize(
    ("name", "pattern"),
    [
        ("growing enforcers", "pinned by release times"),
        ("growing windows", "fixed windows"),
        ("windows with an irrational slack", "fixed windows"),
        ("room for the enforcer", "pinned by due dates"),
        ("a well with slack", "a convex well"),
    ],
)
def test_each_lemma_by_calculus_proves_what_loads_cannot(name, pattern):
    assert prove(VARIANTS[name]).pattern == pattern
    assert by_loads(VARIANTS[name]).proof.status == "not-proved"


TWO, TINY = sympy.Integer(2), sympy.Rational(1, 10**40)


@pytest.mark.parametrize(
    ("expr", "is_positive"),
    [
        ((H - 500) ** 2 - 1, False),  # The samples all miss where these fail.
        ((H - 7) ** 2, False),
        ((H - 3 * m - 17) ** 2, False),
        (Floor(H / 7) - H / 7 + sympy.Rational(5, 6), False),
        (Power(TWO, H / 100) - H / 50, False),
        (H / 20 + 1 - Ln(H) + 1 / H, False),
        (1 / (2 * H - 11) ** 3 + 1, False),
        (algebra.ln(1 + TINY), True),
        ((H - 3) ** 2 + 1, True),
        (Power(TWO, 1 / H) - 1 - 1 / (2 * H), True),
        (1 - Power(TWO, -1 / H), True),
        (1 + 1 / H + TINY - Power(TWO, 1 / (2 * H)), True),
        (H + TINY - 1 - Ln(H), True),
        (Floor(H / 2) + 1 - H / 2, True),
    ],
    ids=str,
)
def test_signs_are_proved_and_never_sampled(expr, is_positive):
    assert (
        Table(BUILT_INS["theorem2"]).bounds.domain(ALWAYS).holds(expr, strictly=True) == is_positive
    )


def test_one_entry_decides_by_bounds_or_else_by_cases():
    table, size = Table(BUILT_INS["theorem2"]), Term("H")
    power = less(ONE + ONE / (number(2) * size), call("^", number(2), ONE / size))
    choice = less(ZERO, call("max", size - number(5), ONE))
    assert table.show(power) is None
    assert not table.show_within(ALWAYS, power).by_cases
    assert table.show_within(ALWAYS, choice).by_cases
    assert table.show_within(ALWAYS, less(ONE, size)) is None


@pytest.mark.parametrize("name", ["H - 5", "t", "i"])
def test_bounds_let_no_pole_cancel_and_know_nothing_of_other_names(name):
    table, x = Table(BUILT_INS["theorem2"]), of_formula(parse(name, Scope(("H", "t", "i"), ())))
    assert table.show_within(ALWAYS, less(ZERO, x / x)) is None
    assert table.show_within(ALWAYS, at_most(ZERO, x)) is None


@pytest.mark.parametrize("name", ["theorem1", "theorem3"])
def test_a_large_no_is_settled_by_proof_and_its_certificate_checks(name):
    result = verify(name, triples(50, 10**9, False, random.Random(40)))
    assert (result.verdict, result.scheduling.answer, result.scheduling.evidence) == (
        "agree",
        "no",
        "proof",
    )
    assert checker.check_bytes(certify(result).encode()).claims["scheduling"] == "no"


def test_without_a_proof_or_when_independent_a_large_no_is_searched():
    (instance,) = generate("partition", size=60, answer="near-miss")
    assert verify("theorem2", instance).scheduling.evidence == "proof"
    assert verify("theorem2", instance, independent=True).scheduling.evidence == "search"
    assert verify(LOOSE, instance).verdict == "disagree"


def test_the_command(cli):
    outcome = cli("prove", "--json")
    assert (outcome.status, [line["status"] for line in outcome.lines]) == (0, ["proved"] * 6)
    assert set(outcome.lines[0]["steps"][0]) == {"claim", "method", "holds"}
    outcome = cli("prove", LOOSE, "--steps")
    assert outcome.status == 3
    assert "[FAILS: false]" in outcome.out
    assert "Not proved, as it is wrong. Use review" in outcome.words
    assert "only prove --coq has Coq check its use" in cli("prove", "theorem1").words
    assert cli("prove", "theorem1", "--time-limit", 0).status == 3
    assert cli("prove", "theorem1", "missing.toml").status == 2
