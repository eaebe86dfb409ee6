import csv
import shutil
from dataclasses import replace
from itertools import islice
from pathlib import Path

import pytest

import verifier
from reductions import BUILT_INS, Construction
from reductions.sources import SOURCES
from reductions.sources.domain import Domain
from tests.support import EXAMPLES, LOOSE, is_yes
from verifier import check, hunt, review, verify
from verifier.api import review as review_module
from verifier.problems.numbers.probes import Probes
from verifier.proofs.aims.breaking_points import breaking_points
from verifier.solvers.numbers.subset_sums import SubsetSums

pytestmark = pytest.mark.usefixtures("brief_hunts")

MANY_ITEMS = EXAMPLES / "reductions/deep/slack-grows-with-m.toml"
MANY_DIGITS = EXAMPLES / "reductions/deep/slack-at-forty-digits.toml"
UNSETTLED = Path(__file__).with_name("unsettled.toml")
QUICK = ("--instances", 4, "--jobs", 1)


def changed(name, threshold):
    original = BUILT_INS[name]
    return replace(original, threshold=threshold.format(f"({original.threshold})"))


def deep_hunt(reduction, **options):
    """Sixty of each answer are enough for the probes to reach the top of their ladder."""
    return hunt(reduction, **{"jobs": 1, "instances": 60, **options})


@pytest.mark.slow
def test_a_fault_from_twenty_items_on_is_found_and_certified(cli, tmp_path):
    outcome = cli("review", MANY_ITEMS, *QUICK, "--json", "--certificate", tmp_path / "c.json")
    (line,) = outcome.lines
    # A slack of m/20 first reaches one unit at m = 20.
    assert (outcome.status, line["status"]) == (1, "refuted")
    assert len(line["counterexample"]["items"]) == 20
    assert "from 20 items on" in line["notes"][0]
    checked = check(tmp_path / "c.json")
    assert (checked.valid, checked.source, checked.scheduling) == (True, "no", "yes")


@pytest.mark.slow
def test_a_fault_at_forty_digits_is_found_and_certified(cli, tmp_path):
    outcome = cli("review", MANY_DIGITS, *QUICK, "--json", "--certificate", tmp_path / "c.json")
    found = outcome.lines[0]["counterexample"]
    # ln(2)/(2H) is 10^-40 at H = 3.4657e39.
    assert (len(found["items"]), 3465 * 10**36 < found["target"] < 3550 * 10**36) == (6, True)
    assert check(tmp_path / "c.json").valid
    assert verify(MANY_DIGITS, found["items"]).verdict == "disagree"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "threshold", "kind", "size"),
    [
        ("many-machines", "{} + floor(m/31)", "no-became-yes", 31),
        # An item of 4 is left for the end, and the machine is idle for as long.
        ("theorem1", "{} + m/5", "no-became-yes", 20),
        ("many-machines", "{} - floor(m/30)", "yes-became-no", 30),
        ("release-lateness-subset-sum", "{} + floor(m/40)", "no-became-yes", 40),
        ("two-machines", "{} + floor(H/10^90)", "no-became-yes", 2),
        ("two-machines", "{} + 0*sqrt(25 - m)", "invalid-construction", 26),
    ],
)
def test_faults_beyond_the_search_need_no_proof_to_point_at_them(name, threshold, kind, size):
    table = changed(name, threshold)
    # As Python code it has no formulas for a proof to read.
    code = Construction("code", source=table.source, build=table.build, assume=table.assume)
    found = deep_hunt(code).counterexample
    assert (found.kind, found.instance.m) == (kind, size)


def test_a_failed_hypothesis_leads_past_the_ladder():
    reduction = changed("theorem2", "{} + m/700")
    assert (700, 1401) in breaking_points(reduction, 2_000, 10**900)
    assert hunt(reduction, jobs=1, instances=4).counterexample.instance.m == 700
    assert breaking_points(BUILT_INS["theorem2"], 2_000, 10**900) == []


def test_verify_reproduces_a_counterexample_that_no_search_would_find():
    reduction = changed("many-machines", "{} + if(m > 59, 1, 0)")
    probes = Probes(reduction.domain, 0, None, None).aimed_at([(60, 10**40)])
    *_, near_miss = islice(probes, 4)
    result = verify(reduction, near_miss, time_limit=60)
    assert (result.failure, result.scheduling.evidence) == ("no-became-yes", "witness")
    assert result.offending_schedule.value == near_miss.target + 1


def test_limits_that_are_given_hold_for_the_probes():
    few = deep_hunt(MANY_ITEMS, max_size=19)
    assert (few.status, few.tried.probed_size) == ("survived", 19)
    assert few.tried.probed_target > 10**299
    short = hunt(MANY_DIGITS, jobs=1, instances=12, max_target=10**30)
    assert (short.status, 10**29 < short.tried.probed_target <= 10**30) == ("survived", True)


@pytest.mark.parametrize("source", SOURCES.values(), ids=SOURCES)
def test_probes_show_their_solutions_and_include_the_edges(source):
    probes = list(islice(Probes(Domain(source), 0, 3, None).aimed_at([]), 90))
    shown = [each for each in probes if any(map(each.is_solution, each.cuts_in_order()))]
    assert 10 < len(shown) < len(probes) - 10
    if source.fixed_groups:
        assert all(map(is_yes, shown[:20]))
        assert any(max(each.items) > each.target > 10**200 for each in probes)
    assert any(each.m == 1 for each in probes)
    assert any(each.m == 3 and len(set(each.items)) == 1 for each in probes)


def test_the_miss_visits_the_first_a_middle_and_the_last_triple():
    instance = SOURCES["3-partition"]([4] * 5 + [6] + [4, 4, 5] * 5)
    loads = [[sum(instance.items[k - 1] for k in g) for g in c] for c in instance.cuts_in_order()]
    assert loads.pop() == [13] * 5 + [12, 10, 4]
    assert {each.index(12) for each in loads} == {0, 1, 2, 3, 5, 6}
    assert {each.index(14) for each in loads} == {0, 1, 2, 3, 5, 6}


def test_a_long_near_miss_is_a_no_by_its_remainders():
    sizes = [101 * (7**k + 10**90) + 2 * (k < 3) for k in range(100)]
    share = sum(sizes[:40])
    assert SubsetSums(sizes).find(share + 1) is None


def test_a_failure_on_odd_totals_gets_a_note():
    # On [1, 2], H is 3/2 and the threshold 2.
    rounded_up = hunt(changed("two-machines", "ceil({})"), jobs=1, instances=2)
    assert rounded_up.status == "survived"
    assert "odd totals that are taken as they are: [1, 2] with H = 1.5" in rounded_up.notes[0]
    assert hunt("two-machines", jobs=1, instances=2).notes == ()


def test_a_campaign_keeps_its_probes(tmp_path):
    first = hunt("theorem2", jobs=1, instances=5, campaign=tmp_path / "c.json")
    again = hunt("theorem2", jobs=1, instances=5, campaign=tmp_path / "c.json", time_limit=0)
    assert (first.tried.probes, again.tried, again.status) == (10, first.tried, "survived")


def test_the_three_verdicts(cli):
    proved, refuted, unsettled = (
        cli("review", name, *QUICK) for name in ("theorem2", LOOSE, UNSETTLED)
    )
    assert (proved.status, refuted.status, unsettled.status) == (0, 1, 3)
    assert "Proved for every size, for even totals" in proved.out
    assert "Refuted: NO became YES" in refuted.out
    assert "Unsettled" in unsettled.out
    assert "This is testing, not a proof" in " ".join(unsettled.out.split())


def test_the_function_and_a_limit():
    result = review("theorem1", instances=2)
    assert (result.status, result.hardness, result.counterexample) == (
        "proved",
        "strongly-np-hard",
        None,
    )
    assert all(step.holds for step in result.steps)
    stopped = review(LOOSE, time_limit=0)
    assert (stopped.status, "time limit" in stopped.notes[0]) == ("unsettled", True)


def test_a_proof_and_a_counterexample_together_are_no_verdict(cli, monkeypatch):
    proof = verifier.prove("theorem2")
    monkeypatch.setattr(review_module, "proof_of", lambda *_, **__: proof)
    outcome = cli("review", LOOSE)
    assert (outcome.status, outcome.out) == (70, "")
    assert "was proved, but it fails" in outcome.err


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "phrases"),
    [
        ("theorem2", ["Proved for every size", "The construction", "Coq has not checked"]),
        (LOOSE, ["Refuted: NO became YES", "The construction", "<figure"]),
        (UNSETTLED, ["Unsettled", "The construction", "Every instance that was not tried"]),
    ],
)
def test_the_report_has_what_a_referee_attaches(cli, tmp_path, name, phrases):
    cli("review", name, *QUICK, "--report", tmp_path / "r.html")
    page = (tmp_path / "r.html").read_text(encoding="utf-8")
    assert [
        each for each in [*phrases, "Not checked:", "Domain: for even"] if each not in page
    ] == []


@pytest.mark.slow
def test_a_folder_gives_a_gradebook(cli, tmp_path):
    folder = tmp_path / "class"
    for student, source in (("a", LOOSE), ("b", EXAMPLES / "template.toml")):
        (folder / student).mkdir(parents=True)
        shutil.copy(source, folder / student / "mine.toml")
    (folder / "c.toml").write_text("name =")
    (folder / "d.py").write_text("raise SystemExit('this was run')")
    (folder / ".e.toml").write_text("")
    code = f"{EXAMPLES / 'construction.py'}:REDUCTION"
    outcome = cli("review", folder, code, *QUICK, "--csv", tmp_path / "grades.csv")
    rows = list(csv.DictReader((tmp_path / "grades.csv").read_text().splitlines()))
    assert [(row["status"], row["items"], row["hardness"]) for row in rows] == [
        ("refuted", "[2]", ""),
        ("proved", "", "np-hard"),
        ("error", "", ""),
        ("unsettled", "", ""),
    ]
    assert (outcome.status, len(outcome.out.splitlines())) == (2, 4)
    assert "only .toml files are read" in outcome.err
    (tmp_path / "empty").mkdir()
    assert "has no .toml file" in cli("review", tmp_path / "empty").err


def test_the_coq_file_is_written_only_for_a_proof(cli, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", "")
    outcome = cli("review", "theorem2", LOOSE, *QUICK, "--json", "--coq", tmp_path / "p.v")
    assert [line["coq"] for line in outcome.lines] == ["not-installed", "no-file"]
    assert [path.name for path in tmp_path.glob("*.v")] == ["p_1.v"]


def test_a_fault_that_needs_one_item_to_be_nearly_the_total():
    """With items N and 1 and H = W = N, y has N to spare, and b's weight adds N^2/10^9."""
    items, long_job = BUILT_INS["knapsack-completion"].jobs
    jobs = [items, replace(long_job, w="1/10^9")]
    result = hunt(replace(BUILT_INS["knapsack-completion"], jobs=jobs), instances=30, jobs=1)
    assert result.counterexample.kind == "yes-became-no"
