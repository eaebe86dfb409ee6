"""The checker alone. These tests cover every one of its branches."""

import ast
import io
import json
import random
import runpy
import subprocess
import sys
import traceback
from decimal import Decimal
from fractions import Fraction
from itertools import combinations
from pathlib import Path

import pytest

from reductions import BUILT_INS, Real
from reductions.catalogue import THEOREMS
from reductions.numbers.formulas import to_real
from reductions.numbers.reals import exp
from tests.support import random_formula, subset_sums
from tests.verifier.certificates import general_tampering, wider_tampering
from tests.verifier.certificates.tampering import GONE, KEPT, PATHS, tampered
from verifier import checker
from verifier.files.writing.documents import reduction_file

FOLDER = Path(__file__).with_name("version-1")
CLAIMS = {
    "disagreement": ("yes", "no"),
    "optimum": (None, "no"),
    "optimum-lateness": (None, None),
    "optimum-releases": (None, None),
    "theorem1-no": ("no", "no"),
    "theorem3-weights": ("no", "no"),
    "theorem3-yes": ("yes", "yes"),
    "theorem4-no": ("no", "no"),
    "theorem5-rational-no": ("no", "no"),
    "theorem5-yes": ("yes", "yes"),
    # Version 4.
    "shop-moments-no": (None, "no"),
    # Version 3.
    "target-listed": ("yes", "yes"),
    "target-shop": ("yes", "yes"),
    "target-two-due-dates": ("no", "no"),
    "target-two-releases": ("yes", "yes"),
    # Version 2.
    "deadline-no": ("no", "no"),
    "flow-shop-yes": ("yes", "yes"),
    "infeasible": (None, None),
    "job-shop-no": ("no", "no"),
    "knapsack-no": ("no", "no"),
    "knapsack-yes": ("yes", "yes"),
    "late-jobs-yes": ("yes", "yes"),
    "odd-total-disagreement": ("no", "yes"),
    "open-shop-no": ("no", "no"),
    "optimum-positions": (None, None),
    "optimum-prices": (None, None),
    "optimum-steep": (None, None),
    "optimum-waiting": (None, None),
    "product-no": ("no", "no"),
    "product-yes": ("yes", "yes"),
    "remainders-partition": ("no", "no"),
    "remainders-triples": ("no", "no"),
    "subset-sum-yes": ("yes", "yes"),
    "tardiness-no": ("no", "no"),
    "two-machines-no": ("no", "no"),
    "waiting-no": ("no", "no"),
    "windows": (None, None),
}


def no(**changes):
    return tampered("theorem4-no", **{"reduction__name": "mine", **changes})


def yes(**changes):
    return tampered("theorem5-yes", **{"reduction__name": "mine", **changes})


def with_threshold(text):
    return yes(reduction__threshold=text)


def listed(jobs, threshold, states, objective="makespan", law="increasing", fillers=()):
    """A NO for an explicit problem, written out by hand."""
    problem = {"objective": objective, "law": law, "base": 2, "threshold": threshold, "jobs": jobs}
    evidence = {"rule": "states", "fillers": list(fillers), "unit": 1, "states": states}
    head = {"format": checker.FORMAT, "version": 1, "digits": 20, "problem": problem}
    return json.dumps({**head, "scheduling": {"answer": "no", "evidence": evidence}}).encode()


ROOT = {"done": [], "loads": [], "early": "0"}
STATE = "scheduling__evidence__states__0"
LONG = [2 * 3**k for k in range(100)] + [1, 1]
FORKS = KEPT["windows"]["infeasible"]["forks"]
PRICES = "optimum__evidence__prices"
TENFOLD = {"scheduling__evidence__unit": 10}
REJECTIONS = [
    (b"", 2, "empty, cut short"),
    (no()[:-9], 2, "empty, cut short"),
    (b"[" * 10**6, 2, "not JSON"),
    (b" " * 20_000_001, 2, "more than 20,000,000 bytes"),
    (b"{}", 2, "not a certificate"),
    (b'{"a": 1, "a": 1}', 2, "repeated"),
    (b"9" * 10**6, 2, "more than 4,000 digits"),
    (no(version=5), 2, "version"),
    (no(version=True), 2, "version"),
    (no(scheduling=GONE), 1, "must have the keys"),
    (no(trusted=True), 1, "must have the keys"),
    (no(digits=20.0), 1, "must be of type int"),
    (no(digits=10**9), 1, "digits must be from"),
    (no(source__given__0="1e999999999"), 1, "malformed or vast"),
    (no(source__problem="clique"), 1, "source problem is not known"),
    (no(source__add=1), 1, "do not keep the answer"),
    (no(source__multiply=0), 1, "do not keep the answer"),
    (no(source__given=["1.5", "2.5"]), 1, "not whole, positive"),
    (no(source__given=[3, 4]), 1, "do not fit"),
    (tampered("theorem3-yes", source__add=0), 1, "outside (H/4, H/2)"),
    (yes(source__answer="maybe"), 1, "neither yes nor no"),
    (yes(source__evidence__groups=[[1, 2, 3], [1, 2, 3]]), 1, "each item once"),
    (yes(source__evidence__groups=[[1, 2], [3, 4, 5, 6]]), 1, "misses H"),
    (no(source__given=[4, 4]), 1, "no obstacle"),
    (no(source__evidence__load=1), 1, "no obstacle"),
    (no(source__evidence={"rule": "the solver said so"}), 1, "does not show a source's NO"),
    (no(source__evidence={"rule": ["sums"]}), 1, "the rule must be of type str"),
    (no(**{f"{STATE}__split": {"rule": "parity"}}), 1, "rule for a split"),
    (no(source__evidence={"rule": "parity"}, version=2), 1, "H is whole"),
    (no(source__evidence={"rule": "parity"}), 1, "version 1 lacks the rule parity"),
    (no(reduction__threshold="abs(0)"), 1, "version 1 lacks: abs"),
    (no(source__evidence={"rule": "weights", "weights": [1]}), 1, "one for each size"),
    (
        tampered("theorem1-no", source__evidence={"rule": "weights", "weights": [4, 5, 6]}),
        1,
        "can carry",
    ),
    (tampered("theorem1-no", source__evidence__sizes=[5]), 1, "left open"),
    (tampered("theorem1-no", source__evidence__sizes=[5, 6, 6]), 1, "left over"),
    (no(reduction__source="3-partition"), 1, "from the other problem"),
    (tampered("theorem4-no", reduction__threshold="-1"), 1, "the name is a built-in's"),
    (tampered("theorem4-no", reduction__base="3"), 1, "the name is a built-in's"),
    (tampered("theorem4-no", reduction__name="theorem 2"), 1, "the name is a built-in's"),
    (no(reduction__objective="tardiness"), 1, "objective is not known"),
    (no(reduction__law="linear"), 1, "law is not known"),
    (no(reduction__base="1"), 1, "base is not above 1"),
    (no(reduction__jobs=[]), 1, "no jobs"),
    (no(reduction__jobs__1__a="-1"), 1, "negative"),
    (no(reduction__jobs__1__name="1"), 1, "two jobs have one name"),
    (no(reduction__jobs__0__each="pair"), 1, "each must be"),
    (no(reduction__jobs__1__count="1/2"), 1, "a count is not whole"),
    (with_threshold("__import__"), 1, "strange character"),
    (with_threshold("h"), 1, "means nothing there"),
    (with_threshold("1 if 1 else 2"), 1, "malformed"),
    (with_threshold("exit(1)"), 1, "means nothing there"),
    (with_threshold("ln(1, 2)"), 1, "unknown function"),
    (with_threshold("1 +"), 1, "malformed"),
    (with_threshold("0^-1"), 1, "undefined"),
    (with_threshold("1/0"), 1, "divides by zero"),
    (with_threshold("ln(0)"), 1, "logarithm"),
    (with_threshold("9^9^9^9"), 1, "too large to bound"),
    (with_threshold("(exp(20000)^8)^8"), 1, "vast"),
    (with_threshold("floor(sqrt(2)*sqrt(2))"), 1, "floor cannot be settled"),
    (with_threshold("max(2, sqrt(2)*sqrt(2))"), 1, "cannot be told apart"),
    (with_threshold("-" * 2000 + "1"), 3, "nested too deeply"),
    (no(source__given=LONG, source__evidence__load=sum(LONG) // 2), 3, "too much work"),
    (with_threshold("105"), 1, "costs more than"),
    (yes(scheduling__evidence__rule="hope"), 1, "does not show a scheduling YES"),
    (yes(scheduling__evidence__sequence__0="v"), 1, "each job once"),
    (tampered("theorem3-yes", scheduling__evidence__sequence=["v1", "1", "2", "3"]), 1, "too late"),
    (no(scheduling__answer="unknown"), 1, "neither yes nor no"),
    (no(scheduling__evidence__unit=0), 1, "unit is not positive"),
    (no(scheduling__evidence__fillers=["1", "1"]), 1, "repeated or unknown"),
    (no(scheduling__evidence__fillers=["1", "v"]), 1, "not fixed and whole"),
    (no(scheduling__evidence__unit=2), 1, "not fixed and whole"),
    (no(scheduling__evidence__states=[]), 1, "empty schedule"),
    (no(**{f"{STATE}__early": "1"}), 1, "empty schedule"),
    (no(**{f"{STATE}__loads": [9]}), 1, "impossible"),
    (no(**{f"{STATE}__cuts": {"v": [-1]}}), 1, "cut is outside"),
    (no(**{f"{STATE}__cuts": {"nobody": []}}), 1, "not left"),
    (listed([{"name": "x", "a": "10^5000"}], 1, [ROOT], fillers="x"), 3, "too long a number"),
    (no(**{f"{STATE}__cuts": {}}), 1, "leaves job 'v' open"),
    (no(reduction__threshold="0.1"), 1, "leaves job 'v' open"),
    (listed([{"name": "x", "a": 2}], 2, [ROOT], fillers="x"), 1, "may meet the threshold"),
    (tampered("optimum", scheduling=GONE, optimum=GONE), 1, "nothing is claimed"),
    (tampered("optimum", optimum__lower="7.83"), 1, "open"),
    (tampered("optimum-lateness", optimum__lower="9"), 1, "open"),
    (tampered("optimum-releases", optimum__lower="999"), 1, "open"),
    (tampered("theorem1-no", reduction__name="", reduction__threshold="99"), 1, "open"),
    (listed([{"name": k, "a": 1} for k in "xy"], 9, [ROOT], "weighted-completion"), 1, "open"),
    (tampered("theorem5-rational-no", **{f"{STATE}__cuts": {}}), 1, "open"),
    (tampered("optimum", optimum__upper="7.82"), 1, "costs more than"),
    # Without its late end a state claims dominance, which needs every job to be monotone.
    (
        listed(
            [{"name": "x", "a": 2}, {"name": "y", "a": 8, "b": 1}],
            "4.5",
            [{**ROOT, "late": "0"}, {"done": ["x"], "loads": [], "early": "0"}],
            law="decreasing",
        ),
        1,
        "state 2 leaves job 'y' open",
    ),
]


def changed(name, reason, **changes):
    return tampered(name, **changes), 1, reason


STATES, ROWS = "scheduling__evidence__states", "scheduling__evidence__schedule"
EVIDENCE = "scheduling__evidence"
ITEM, OTHER = "reduction__jobs__0", "reduction__jobs__1"
FLOW = KEPT["flow-shop-yes"]["scheduling"]["evidence"]["schedule"]
REJECTIONS += [
    changed("target-shop", "a word that is not known", target__properties=["prmu"]),
    changed("target-shop", "because of the number of machines", target__machines="F3"),
    changed("target-shop", "version 2 lacks: target", version=2),
    changed("target-listed", "must have the keys", infeasible={}),
    # Assumptions, named formulas and scaling.
    changed("deadline-no", "does not meet the assumption H > 7", reduction__assume=["H > 7"]),
    changed("deadline-no", "not one comparison", reduction__assume=["1 < H < 99"]),
    changed("deadline-no", "already in use", reduction__let__H="1"),
    changed("deadline-no", "already in use", reduction__let={"Q": "A", "A": "sum(h)"}),
    changed("deadline-no", "totals is not known", reduction__totals="any"),
    changed("odd-total-disagreement", "do not fit", reduction__totals=GONE),
    changed("product-no", "do not keep the answer", source__multiply=2),
    changed("product-no", "do not fit", source__given__0=1),
    changed("knapsack-no", "do not fit", source__values=[4]),
    changed("subset-sum-yes", "do not keep the answer", source__add=1),
    changed("subset-sum-yes", "misses H", source__multiply=4),
    changed("theorem4-no", "the name is a built-in's", reduction__assume=["H > 1"]),
    changed("theorem4-no", "the name is a built-in's", reduction__machines=2),
    # The source problems.
    changed("knapsack-yes", "or the goal", source__goal=10),
    changed("knapsack-yes", "or the goal", source__target=6),
    changed("product-yes", "misses H", source__target=6),
    changed("product-yes", "does not show a source's YES", source__evidence__rule="hope"),
    changed("product-no", "some items multiply", source__target=12),
    changed("product-no", "support: subset-product", source__evidence={"rule": "sums", "load": 8}),
    changed("knapsack-no", "support: knapsack", source__evidence={"rule": "products"}),
    changed("knapsack-no", "left open", source__goal=9),
    changed("knapsack-no", "left open", source__evidence__price=-1),
    changed("deadline-no", "support: subset-sum", source__evidence={"rule": "parity"}),
    changed(
        "deadline-no", "support: no-rest", source__target=17, source__evidence={"rule": "cases"}
    ),
    changed("remainders-partition", "no obstacle", source__evidence__modulus=11),
    changed("remainders-partition", "not positive", source__evidence__modulus=0),
    changed(
        "remainders-triples",
        "no obstacle",
        source__evidence={"rule": "remainders", "modulus": 1, "weights": [1]},
    ),
    changed("remainders-triples", "one weight for each", source__evidence__weights=[1]),
    # Jobs.
    changed("deadline-no", "just one of a, p and route", **{f"{ITEM}__a": "h"}),
    changed("deadline-no", "fixed time is negative", **{f"{ITEM}__p": "-h"}),
    changed("deadline-no", "unknown name", **{f"{ITEM}__p": "t*x"}),
    changed("job-shop-no", "route is empty", **{f"{ITEM}__route": []}),
    changed("job-shop-no", "on is not whole, or out of range", reduction__machines=1),
    (no(reduction__law=GONE), 1, "there is no law"),
    # Schedules.
    changed("flow-shop-yes", "a step is missing", **{ROWS: FLOW[:-1]}),
    changed("flow-shop-yes", "out of its turn", **{ROWS: FLOW[::-1]}),
    changed("flow-shop-yes", "may not use", **{f"{ROWS}__0__machine": 3}),
    changed("flow-shop-yes", "must have the keys", **{f"{ROWS}__0__start": 0}),
    changed("product-yes", "may not use", reduction__machines=1),
    changed("product-yes", "time is negative", **{f"{ITEM}__p": "-t"}),
    changed("knapsack-yes", "misses its deadline", **{f"{OTHER}__deadline": "P"}),
    changed("late-jobs-yes", "costs more", reduction__threshold="H - 1"),
    changed("optimum-waiting", "must have the keys", problem__waiting=False),
    changed("optimum-waiting", "costs more", optimum__schedule__0__start=3),
    # That there is no schedule.
    changed("two-machines-no", "empty schedule", **{f"{STATES}__0": GONE}),
    changed("two-machines-no", "leaves a way open", **{f"{STATES}__3": GONE}),
    changed("two-machines-no", "leaves a way open", **{f"{STATES}__3__early": [6, 0]}),
    changed("two-machines-no", "leaves a way open", reduction__threshold="H + 1"),
    changed("two-machines-no", "impossible", reduction__machines=3),
    changed("two-machines-no", "or complete", **{f"{STATES}__3__done": "1111"}),
    changed("two-machines-no", "does not show a scheduling NO", **{f"{EVIDENCE}__rule": "hope"}),
    changed(
        "two-machines-no",
        "states does not support: machines",
        **{EVIDENCE: KEPT["theorem4-no"]["scheduling"]["evidence"]},
    ),
    (no(reduction__waiting=True), 1, "states does not support: waiting"),
    changed("job-shop-no", "leaves a way open", reduction__open=True),
    changed("waiting-no", "leaves a way open", reduction__threshold="3*H + 1"),
    changed("optimum-steep", "empty schedule", problem__waiting=True),
    changed("infeasible", "empty schedule", problem__jobs__1__deadline=5),
    changed("infeasible", "no-threshold", infeasible=KEPT["theorem4-no"]["scheduling"]["evidence"]),
    changed("windows", "left open", infeasible__forks=[]),
    changed("windows", "left open", infeasible__forks=FORKS[:-1]),
    changed("windows", "left open", problem__jobs__3__deadline=11),
    changed("windows", "left open", problem__jobs=[{"p": 9}], infeasible__forks=[]),
    changed("windows", "left over", infeasible__forks=[*FORKS, [2, 1]]),
    changed("windows", "left over", problem__jobs__2__deadline="4.9"),
    changed("windows", "job 1 may run among", infeasible__forks__0=[1, 2]),
    changed("windows", "job 3 may run among", infeasible__forks__0=[3, 1, 2, 4]),
    # The sixth fork rests on its own case's windows, which are gone when it comes again.
    changed("windows", "job 4 may run among", infeasible__forks__6=FORKS[5]),
    changed("windows", "two or more different", infeasible__forks__0=[3]),
    changed("windows", "two or more different", infeasible__forks__0=[1, 3, 3]),
    changed("windows", "two or more different", infeasible__forks__0=[0, 3]),
    changed("windows", "that have limits", problem__jobs__0__deadline=GONE),
    changed("windows", "type int", infeasible__forks__0=["1", 3]),
    changed("windows", "support: machines", problem__machines=2),
    changed("windows", "support: several-steps", problem__jobs__0__repeat=2),
    changed("optimum-prices", "open at load 0", **{PRICES: GONE}),
    changed("optimum-prices", "open at load 0", problem__jobs__0__w=0),
    changed("optimum-prices", "type list", **{PRICES: None}),
    changed("optimum-prices", "a moment and a price", **{f"{PRICES}__0": ["1"]}),
    changed("optimum-prices", "malformed", **{f"{PRICES}__0__1": "NaN"}),
    changed("optimum-prices", "price negative", **{f"{PRICES}__0__1": "-1"}),
    changed("optimum-prices", "piece is empty", **{f"{PRICES}__0__0": "0"}),
    changed("optimum-prices", "piece is empty", **{f"{PRICES}__1__0": "1000"}),
    changed("optimum-prices", "need a sum", problem__objective="makespan"),
    (no(scheduling__evidence__prices=[["1", "1"]]), 1, "need a sum"),
    (tampered("theorem5-rational-no", scheduling__evidence__prices=[["1", "1"]]), 1, "no fillers"),
]


@pytest.mark.parametrize("path", PATHS, ids=lambda path: path.stem)
def test_kept_certificates_stay_valid(path):
    name, outcome = path.stem, checker.check_file(str(path))
    assert path.parent.name == f"version-{KEPT[name]['version']}"
    fields = outcome.as_json()
    assert (outcome.status, fields["valid"]) == (0, True)
    assert (fields["source"], fields["scheduling"]) == CLAIMS[name]
    assert outcome.as_text().startswith("VALID")


@pytest.mark.parametrize(
    ("data", "status", "reason"), REJECTIONS, ids=[case[2] for case in REJECTIONS]
)
def test_each_tampered_certificate_is_rejected(data, status, reason):
    outcome = checker.check_bytes(data)
    assert reason in outcome.reason
    assert (outcome.status, outcome.claims, outcome.as_json()["valid"]) == (status, {}, False)


def test_every_rejection_in_the_checker_has_a_tampered_certificate(monkeypatch):
    tripped, original = set(), checker.require

    def recording(condition, *arguments):
        if not condition:
            tripped.add(traceback.extract_stack(limit=2)[0].lineno)
        original(condition, *arguments)

    monkeypatch.setattr(checker, "require", recording)
    for data, _, _ in (*REJECTIONS, *general_tampering.REJECTIONS, *wider_tampering.REJECTIONS):
        checker.check_bytes(data)
    monkeypatch.setattr(checker, "MAX_VARIABLES", 20)
    checker.check_bytes(general_tampering.MANY_VARIABLES)
    nodes = ast.walk(ast.parse(Path(checker.__file__).read_text()))
    calls = [node for node in nodes if isinstance(node, ast.Call)]
    assert tripped == {call.lineno for call in calls if getattr(call.func, "id", "") == "require"}


def test_the_claim_holds_all_that_it_depends_on():
    outcome = checker.check_bytes(no(source__multiply=10, source__evidence__load=40, **TENFOLD))
    fields, text = outcome.as_json(), outcome.as_text()
    assert (fields["given"], fields["items"], fields["target"]) == ([3, 5], [30, 50], 40)
    assert (fields["law"], fields["base"]) == ("decreasing", "2")
    assert fields["definition"] == KEPT["theorem4-no"]["reduction"]["jobs"]
    for part in ("of [30, 50] is NO", "made from [3, 5]", "c = 2", "b = 1/H", "no job waits"):
        assert part in text
        assert part in fields["claim"]


@pytest.mark.parametrize(
    ("name", "fields", "parts"),
    [
        (
            "knapsack-no",
            {"values": [4, 5, 7], "goal": 10, "assume": ["H < sum(h)", "W <= sum(v)"]},
            "H = 7|[4, 5, 7]|W = 10|assumes W <= sum(v)|P = sum(h)*sum(v)|deadline = H + P",
        ),
        (
            "subset-sum-yes",
            {"items": [3, 5, 9], "let": {"A": "sum(h)", "Q": "(A^2 + sum(h^2))/2"}},
            "with H = 8|from [1.5, 2.5, 4.5] by multiplying by 2|The answers agree",
        ),
        ("odd-total-disagreement", {"totals": "any", "target": "1/2"}, "odd totals|disagree"),
        ("open-shop-no", {"machines": 3, "open": True}, "3 machines|any order|{on: 3, p: H}"),
        ("job-shop-no", {"open": False}, "the given order|repeat = m"),
        ("waiting-no", {"waiting": True}, "may wait|p = if(t < 2*H, 2*h, h)|t is a step's start"),
        ("infeasible", {"infeasible": True}, "No schedule of the 2 jobs meets every deadline."),
        ("optimum-steep", {"law": "decreasing"}, "least makespan within the deadlines"),
    ],
)
def test_the_claim_holds_the_wider_model(name, fields, parts):
    outcome = checker.check_bytes(tampered(name))
    assert fields.items() <= outcome.as_json().items()
    assert all(part in outcome.as_text() for part in parts.split("|"))


def test_a_long_list_is_cut_in_the_text_alone():
    given = [1] * 200 + [1_000]
    certificate = json.loads(listed([{"name": "x", "a": 2}], 1, [ROOT]))
    source = {"given": given, "evidence": {"rule": "sums", "load": 600}}
    certificate["source"] = KEPT["theorem4-no"]["source"] | source
    fields = checker.check_bytes(json.dumps(certificate).encode()).as_json()
    assert (fields["items"], "201 numbers, which --json lists" in fields["claim"]) == (given, True)


def test_a_name_from_the_catalogue_claims_nothing():
    outcome = checker.check_bytes(tampered("two-machines-no"))
    assert outcome.claims["built_in"] is None
    assert "the certificate's own reduction 'Two identical machines'" in outcome.as_text()


def test_named_formulas_stand_in_brackets_and_may_be_pythons_keywords():
    instance = checker.Instance("knapsack", [2, 5], Fraction(6), [3, 7], 9)
    formulas = instance.formulas(checker.Arithmetic(20))
    formulas.define({"lambda": "h + 1", "None_2": "prod(lambda) - max(v) + min(h*i)"})
    assert formulas.value("2*lambda + None_2*W", h=Fraction(4)) == 10 + (18 - 7 + 2) * 9


def test_unlinked_problems_neither_agree_nor_disagree():
    jobs = [{"name": f"\x1b{k}", "a": 1, "w": 2} for k in range(101)]
    certificate = json.loads(listed(jobs, 1, [ROOT])) | {"source": KEPT["theorem4-no"]["source"]}
    text = checker.check_bytes(json.dumps(certificate).encode()).as_text()
    assert ("agree" in text, "\x1b" in text) == (False, False)
    for part in ("Nothing links", "and 1 more", "w plays no part in makespan"):
        assert part in text


def test_derivations_written_by_hand():
    jobs = [{"name": "x", "a": 2, "w": 2}, {"name": "y", "a": 1}]
    for data in (
        listed(jobs[:1], "1.9", [ROOT], fillers="x"),
        listed(jobs[:1], "3.9", [{**ROOT, "cost": "2"}], "weighted-completion", fillers="x"),
        listed(jobs, "6.9", [ROOT], "weighted-completion"),
        no(reduction__jobs__0__a="h + 0*sum(h)"),
    ):
        assert "VALID. " in checker.check_bytes(data).as_text()


@pytest.mark.parametrize("name", THEOREMS)
def test_the_checkers_copy_of_each_built_in_is_the_real_one(name):
    stated = reduction_file(BUILT_INS[name])
    assert checker.is_built_in(stated) is checker.is_built_in({**stated, "name": name}) is True


def value_of(text, digits=40):
    return checker.Formulas(checker.Arithmetic(digits), (), {}).value(text)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("-2^2 + +2^3^2", 508),
        ("0.1 + 2e-1", Fraction(3, 10)),
        ("log2(8) + ln(1) + exp(0) + sqrt(0)", 4),
        ("exp(1)^-2/exp(-2)", 1),
        ("(4/9)^1.5", Fraction(8, 27)),
        ("ln(2)/(2*ln(2) + 1) + 1/(4*ln(2) + 2)", Fraction(1, 2)),
        ("2^(7/3)/2^(1/3) + ln(22/13) - ln(11/13) - ln(2)", 4),
        ("abs(-2) + abs(1/2) + mod(-7, 3) + mod(7/2, -2)", 4),
        ("if(1 < 1, 1/0, 2) + if(1 <= 1, 3, ln(0)) + if(2 > 1, 4, 0) + if(1 >= 2, 0, 5)", 14),
        ("if(ln(4) == 2*ln(2), 1, 0) + if(ln(2) != 1, 2, 0)", 3),
        ("min(3, 1, 2) + max(1, sqrt(2), 2) + ceil(ln(2)) + floor(-1/2)", 3),
    ],
)
def test_exact_values(text, value):
    assert value_of(text) == value


def test_enclosures_contain_arbs():
    generator = random.Random(30)
    texts = [random_formula(generator, 4)[0] for _ in range(150)]
    texts += [
        f"{f}({shift}2^-{k})"
        for k in range(1, 200, 3)
        for f, shift in (("exp", ""), ("exp", "-"), ("ln", "1 + "))
    ]
    texts += [
        "2^(1/10^9)",
        "exp(-10^6)",
        "3^30000*3^30000/3^30001",
        "2^-80000",
        "(1 + sqrt(2) + sqrt(3) + ln(5))^4",
    ]
    for text in texts:
        for digits in (70, 19):
            try:
                low, high, _, _ = checker.Arithmetic(digits).enclosed(value_of(text, digits))
            except checker.Rejected:
                assert digits == 19 or "max" in text
            else:
                assert Real(Fraction(low)) <= to_real(text) <= Real(Fraction(high)), text


def test_powers_past_the_cap_are_bounded_from_below():
    assert Real(Fraction(checker.Arithmetic(20).exp_below(Decimal(10**6)))) < exp(Real(10**6))


def test_subset_sums_by_both_methods():
    generator = random.Random(31)
    for largest in (20, 10**12):
        for _ in range(100):
            sizes = [generator.randint(1, largest) for _ in range(generator.randint(1, 6))]
            splits, sums = checker.Splits(sizes, checker.Arithmetic(20)), subset_sums(sizes)
            for total in sums:
                for low, high in ((total, total), (total + 1, total + 1), (total + 1, total + 4)):
                    assert splits.reaches(low, high) == any(low <= s <= high for s in sums)


def test_every_group_is_listed_once():
    generator = random.Random(34)
    for _ in range(100):
        sizes = sorted((generator.randint(1, 6) for _ in range(6)), reverse=True)
        splits, load = checker.Splits(sizes, checker.Arithmetic(20)), generator.randint(1, 20)
        groups = {g for count in range(7) for g in combinations(sizes, count) if sum(g) == load}
        assert splits.groups(load) == splits.all_groups([load, load]) == sorted(groups)


def test_the_command_line(tmp_path, capsys, monkeypatch):
    good, bad = str(FOLDER / "theorem4-no.json"), tmp_path / "bad\x1b.json"
    bad.write_bytes(no(source__given=[4, 4]))
    assert checker.main([good, str(bad)]) == 1
    output = capsys.readouterr().out
    assert "PARTITION of [3, 5] is NO." in output
    assert "\\x1b.json': INVALID: sums" in output
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(no().decode().encode("utf-16"))))
    assert checker.main(["-", "--json", str(tmp_path / "missing"), str(bad)]) == 2
    lines = [json.loads(line) for line in capsys.readouterr().out.splitlines()]
    assert [(line["valid"], "error" in line) for line in lines] == [
        (True, False),
        (False, True),
        (False, False),
    ]
    monkeypatch.setattr(sys, "argv", ["checker.py", good])
    with pytest.raises(SystemExit, match="0"):
        runpy.run_path(checker.__file__, run_name="__main__")
    monkeypatch.setattr(checker, "check_claims", None)
    assert checker.main([good]) == 70


def test_a_copy_runs_alone_and_prints_what_the_command_prints(tmp_path, cli):
    (tmp_path / "checker.py").write_bytes(Path(checker.__file__).read_bytes())
    (tmp_path / "bad.json").write_bytes(with_threshold("105"))
    files = [*PATHS, tmp_path / "bad.json"]
    command = [sys.executable, "-I", "-S", "-O", "checker.py", *files, "--json"]
    alone = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    installed = cli("check", *files, "--json")
    assert (alone.returncode, alone.stdout) == (installed.status, installed.out)
    assert [line["valid"] for line in installed.lines] == [True] * len(KEPT) + [False]
