"""The general method proves what is right, nothing that is wrong, and says why in words."""

from dataclasses import replace

import pytest

from benchmarks.built_ins import BASIC
from reductions import BUILT_INS, JobFamily
from reductions.catalogue import THEOREMS
from tests.support import EXAMPLES, FAULTS, ROOT, altered
from tests.verifier.proofs.relatives import RELATIVES, changed, table
from verifier import generate, prove, verify
from verifier.api.report import render
from verifier.proofs.lemmas.loads import method as loads
from verifier.proofs.patterns import by_calculus, by_loads
from verifier.views.words.proof import what_is_missing

CLASSIC = [name for name in BASIC if name not in THEOREMS and "shop" not in name]
FOLDERS = ("classic-wrong", "wrong", "deep")
REFUTED = sorted(path for name in FOLDERS for path in (EXAMPLES / "reductions" / name).glob("*"))
# With ALL_PROOFS=1, the tests of Coq prove and check all the others.
QUICK = [
    "a released enforcer under the weighted sum",
    "two jobs for an item, with two due dates",
    "a third family at the end",
    "two machines from SUBSET SUM",
    "a deadline, shifted",
    "a window, scaled by 1/H",
    "late jobs from KNAPSACK",
    "many squares with slack",
    "windows by deadlines from 3-PARTITION",
]


@pytest.mark.slow
@pytest.mark.parametrize("name", CLASSIC)
def test_the_catalogue_is_proved_as_its_page_says(name):
    proof = prove(name)
    strength = "strongly NP-hard" if BUILT_INS[name].source == "3-partition" else "NP-hard"
    assert (proof.status, proof.hardness) == ("proved", strength.lower().replace(" ", "-"))
    assert [heading for heading, _ in proof.paragraphs][-3:] == ["If", "Only if", "Hardness"]
    assert "spell out" not in str(proof.paragraphs)
    rows = (ROOT / "docs/catalogue.md").read_text().splitlines()
    assert next(row for row in rows if f"[{name}]" in row).endswith(f"| Proved; {strength} |")


@pytest.mark.slow
@pytest.mark.parametrize("name", QUICK)
def test_a_relative_is_proved_and_search_agrees(name):
    reduction = RELATIVES[name]
    assert prove(reduction).status == "proved"
    for answer in ("yes", "near-miss"):
        (instance,) = generate(reduction, size=2 if "3" in reduction.source else 4, answer=answer)
        assert verify(reduction, instance, independent=True).verdict == "agree"


def test_the_textbooks_ceilings():
    assert prove(FAULTS / "textbook-ceil.toml").status == "proved"


@pytest.mark.slow
@pytest.mark.parametrize("path", REFUTED, ids=lambda path: path.stem)
def test_nothing_wrong_is_proved(path):
    proof = prove(path)
    assert (proof.status, proof.hardness) == ("not-proved", None)


ONLY_IF, IF = "meets the threshold only if", "some schedule meets the threshold"
TWO = BUILT_INS["two-machines"]
FAILURES = [
    ("within reach", replace(BUILT_INS["job-shop-two"], objective="weighted-completion")),
    ("within reach", changed("two-machines", {"p": "h + i"})),
    ("within reach", changed("two-machines", {"p": "h*k"})),
    ("within reach", changed("two-machines", {"p": "h + t"})),
    ("within reach", changed("two-machines", {"p": "if(t < h, h, 1)"})),
    ("within reach", changed("two-machines", {"p": "h^3"})),
    ("within reach", changed("two-machines", machines="m")),
    ("within reach", changed("two-machines", machines="6")),
    ("within reach", changed("two-machines", threshold="max(h^2)")),
    ("within reach", changed("two-machines", threshold="prod(h + 1)")),
    ("within reach", changed("two-machines", threshold="(m + H + ln(2) + ln(3) + ln(5))^14")),
    ("within reach", replace(TWO, jobs=[JobFamily(name="v", p="1")])),
    ("within reach", replace(TWO, jobs=[JobFamily(name=f"v{k}x", p="1") for k in range(8)])),
    ("within reach", changed("weighted-tardiness", more=[JobFamily(name="z", p="0", d="0")])),
    ("same name", changed("two-machines", more=[JobFamily(name="1", p="0")])),
    ("has a value", changed("two-machines", threshold="H + 0/(H - 7)")),
    ("is negative", changed("two-machines", {"w": "5 - h"})),
    ("is negative", changed("linear-two-machines", assume=[])),
    ("meets the assumptions", changed("two-machines", assume=["H > sum(h)"])),
    ("in time if its last", changed("two-machines", {"deadline": "h"})),
    ("m machines", changed("many-machines", machines="m + 2")),
    (IF, changed("two-machines", threshold="H - 1/10^30")),
    (IF, changed("two-machines", threshold="min(H, 10^9)")),
    (IF, changed("many-machines", threshold="H - floor(m/10^6)")),
    (IF, changed("weighted-tardiness", {}, {"d": "i*H"})),
    (ONLY_IF, changed("two-machines", threshold="H + H/10^30")),
    (ONLY_IF, changed("two-machines", totals="any", threshold="ceil(H)")),
    (ONLY_IF, changed("two-machines-completion", threshold="H^2 + sum(h^2)/2 + 1")),
    (ONLY_IF, changed("release-lateness-subset-sum", assume=[])),
    (ONLY_IF, changed("linear-lateness", assume=[])),
    (ONLY_IF, changed("late-jobs", {"d": "H + 1"})),
    (ONLY_IF, changed("many-machines-completion", threshold="(m*H^2 + sum(h^2))/2 + 1")),
    (ONLY_IF, changed("weighted-tardiness", {}, {"w": "1"})),
]


@pytest.mark.parametrize(("claim", "reduction"), FAILURES, ids=[claim for claim, _ in FAILURES])
def test_each_step_can_fail(claim, reduction):
    proof = by_loads(reduction).proof
    assert (proof.status, proof.hardness, proof.paragraphs) == ("not-proved", None, ())
    assert claim in proof.steps[-1].claim


def test_a_proof_that_would_take_coq_too_long_is_not_given(monkeypatch):
    monkeypatch.setattr(loads, "_LARGEST", 10)
    assert "in a minute" in prove(replace(TWO, name="long")).steps[-1].method


def test_a_proof_stands_without_its_wording(monkeypatch):
    monkeypatch.setattr("verifier.proofs.wording.loads.few_enforcers.told", lambda *_, **__: 1 / 0)
    proof = prove(replace(TWO, name="wordless"))
    assert (proof.status, proof.paragraphs[0][0]) == ("proved", "Proof")


def test_a_reduction_that_needs_no_waiting_says_so():
    steep = {"name": "v", "p": "if(t < H, 9*H, 1)", "deadline": "H + 1"}
    reduction = table("partition", "makespan", "2*H + 2", {"p": "h"}, steep)
    assert prove(reduction).status == "proved"
    assert "Waiting may help" in prove(reduction).notes[0]
    assert prove(replace(reduction, waiting=True)).status == "not-proved"


def test_the_hunt_still_learns_where_a_proof_breaks():
    assert (
        by_calculus(altered("theorem2", threshold="2*H + 1 + m/20")).argument.shortfall is not None
    )


@pytest.mark.parametrize(
    ("reduction", "hardness", "words"),
    [
        (RELATIVES["many machines, scaled by 2^m"], "np-hard", "a known mistake"),
        (FAULTS / "scale-2m.toml", "np-hard", "a known mistake"),
        ("linear-lateness", "np-hard", "SUBSET-PRODUCT can be solved in time polynomial"),
        (changed("many-machines", {"p": "2^H*h"}, threshold="2^H*H"), None, "not shown to be"),
        (RELATIVES["two machines, scaled by a root"], None, "not shown to be"),
        (changed("many-machines", assume=["m > 1"]), "strongly-np-hard", "as hard without them"),
        (changed("many-machines", assume=["m < 5"]), None, "could make the source problem easy"),
        (changed("two-machines", assume=["H < 100*m"]), None, "could make the source problem easy"),
        (changed("two-machines", assume=["2^(2^m) > 1"]), None, "could make the source"),
    ],
)
def test_the_hardness_that_follows(reduction, hardness, words):
    proof = prove(reduction)
    assert (proof.status, proof.hardness) == ("proved", hardness)
    assert words in dict(proof.paragraphs)["Hardness"]


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("theorem3", "so it takes 1/2, and it ends exactly at its due date i*H + i/2"),
        ("theorem1", "its stretch would be at least 2^H - 1 > 0"),
        ("release-completion", "these bounds exceeds y by V - H > 0."),
        ("step-improvement", "at 4*H - V or later"),
        ("linear-lateness", "end at Y + Y/V or later"),
    ],
)
def test_the_proof_is_told_with_the_tables_formulas(cli, name, words):
    assert words in cli("prove", name).words
    assert words in " ".join(render(prove(name), "txt").split())


@pytest.mark.slow
@pytest.mark.parametrize("command", [["prove"], ["review", "--instances", 1]])
def test_the_checks_are_listed_only_for_those_who_ask(cli, tmp_path, command):
    for option in ([], ["--steps"]):
        outcome = cli(*command, "two-machines", *option, "--report", tmp_path / "r.txt")
        for text in (outcome.out, (tmp_path / "r.txt").read_text()):
            assert ("Only if" in text, "[checked: " in text) == (True, bool(option))
    assert len(cli(*command, "two-machines", "--json").json["steps"]) > 5


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("classic-wrong/rounded-down-window", "that a schedule meets the threshold only if some"),
        ("wrong/loose-threshold", "that a schedule with too little load in front of an enforcer"),
        ("wrong/late-release", "that a solution's groups, with the enforcers between them, meet"),
        ("classic-wrong/job-shop-free-separators", "No lemma applies: from 3-PARTITION, a shop"),
    ],
)
def test_what_could_not_be_shown_is_said_in_words(name, words):
    assert words in what_is_missing(prove(EXAMPLES / f"reductions/{name}.toml"))
