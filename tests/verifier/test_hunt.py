import csv
import hashlib
import json
import os
import shutil
import subprocess
import sys
from collections import Counter
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.alterations import CHANGES, alterations
from reductions import (
    BUILT_INS,
    Construction,
    InputError,
    Job,
    Partition,
    Problem,
    ThreePartition,
    UndecidedError,
)
from reductions.catalogue import THEOREMS
from reductions.sources import source_named
from reductions.sources.domain import Domain
from reductions.support.effort import Stopped
from tests.support import COUNTEREXAMPLES, EXAMPLES, LOOSE, ROOT, WRONG, altered, is_yes, source_of
from verifier import assert_survives, check, hunt, load_reduction, prove, verify
from verifier.hunting import batches, hunter, trial
from verifier.problems.numbers.plain_splits import plain_split
from verifier.problems.numbers.planted import planted_round
from verifier.problems.numbers.supply import small_instances

SHORTCUT = load_reduction(f"{EXAMPLES / 'construction.py'}:REDUCTION")
TINY = EXAMPLES / "reductions/wrong/tiny-slack.toml"


def quick_hunt(reduction, **options):
    return hunt(reduction, **{"jobs": 1, "instances": 20, **options})


@pytest.mark.parametrize("path", WRONG, ids=lambda path: path.stem)
def test_each_wrong_reduction_is_refuted_by_a_short_counterexample(path):
    result = hunt(path, jobs=1)
    found, (known, answer) = result.counterexample, COUNTEREXAMPLES[path.stem]
    assert (result.status, found.kind) == (
        "refuted",
        "yes-became-no" if answer == "yes" else "no-became-yes",
    )
    assert is_yes(source_of(result.reduction)(found.items)) == (answer == "yes")
    assert len(found.items) <= len(known)
    assert sum(found.items) <= 2 * sum(known)
    assert found.is_smallest == (sum(found.items) <= 40)


@pytest.mark.slow
@pytest.mark.parametrize(
    "reduction", ["theorem3", EXAMPLES / "template.toml", SHORTCUT], ids=["3", "toml", "py"]
)
def test_a_correct_reduction_survives_a_hundred_of_each_answer(reduction):
    tried = assert_survives(reduction).tried
    assert min(tried.yes, tried.no) >= 120
    assert (tried.undecided, tried.largest_size in (6, 12), tried.largest_target > 10**29) == (
        0,
        True,
        True,
    )


@pytest.mark.usefixtures("brief_hunts")
@pytest.mark.parametrize(
    "reduction",
    [
        altered("theorem4", threshold="10^-28"),
        altered("theorem1", threshold="m*H + m - floor(m/6)*min(1, floor(H/10^20))"),
        altered("theorem2", threshold="2*H + 1 - floor(m/12)*min(1, floor(H/10^25))"),
        altered("theorem2", {"r": "max(0, i - 11)*min(1, floor(h/1000))*3*H"}),
    ],
    ids=["tiniest slack", "most triples and large H", "most items and large H", "a late position"],
)
def test_faults_in_the_far_corners_are_found(reduction):
    result = hunt(reduction, jobs=1)
    assert (result.status, result.counterexample.is_smallest) == ("refuted", False)


def test_every_small_instance_is_listed():
    # The numbers of integer partitions of 2, 4, ..., 14.
    assert len(small_instances(Domain(Partition))) == 2 + 5 + 11 + 22 + 42 + 77 + 135
    refusals = [
        each
        for each in small_instances(Domain(ThreePartition))
        if each.m == 2 and each.target <= 19 and not is_yes(each)
    ]
    assert (len(refusals), refusals[0].items) == (8, (4, 4, 4, 4, 4, 6))


@pytest.mark.parametrize(("kind", "size"), [("partition", 12), ("3-partition", 5)])
def test_planted_instances_alternate_and_keep_their_limits(kind, size):
    instances = planted_round(Domain(source_named(kind)), size, 10**9, 1, 0)
    assert [is_yes(each) for each in instances] == [True, False] * 120
    assert max(each.m for each in instances) == size
    assert 10**8 < max(each.target for each in instances) <= 10**9


@pytest.mark.parametrize(
    ("kind", "size", "digest"),
    [("partition", 12, "9da560b12d6706ea"), ("3-partition", 6, "62e60f5e2f2c4114")],
)
def test_a_seed_gives_the_same_instances_everywhere(kind, size, digest):
    # Python 3.11, 3.12 and 3.13 each gave these. Saved campaigns go on by position among them.
    items = [
        list(each.items) for each in planted_round(Domain(source_named(kind)), size, 10**30, 7, 0)
    ]
    assert hashlib.sha256(str(items).encode()).hexdigest()[:16] == digest


@pytest.mark.parametrize(
    ("kind", "large"),
    [
        ("partition", [2 * 3**k for k in range(40)]),
        # The target is a multiple of 4, so the four odd items fit nowhere, which shows only late.
        ("3-partition", [1000 + 4 * k + (k < 4) for k in range(59)] + [1272]),
    ],
)
def test_the_plain_search_for_drawing_is_right_or_gives_up(kind, large):
    for each in small_instances(Domain(source_named(kind))):
        groups = plain_split(each)
        assert (groups is not None) == is_yes(each)
        if groups:
            assert sorted(k for group in groups for k in group) == list(range(len(each.items)))
            assert {sum(each.items[k] for k in group) for group in groups} == {each.target}
    with pytest.raises(UndecidedError):
        plain_split(source_named(kind)(large))


@settings(max_examples=2, suppress_health_check=[])
@given(st.integers(1000, 2000))
def test_the_assertion_works_inside_a_property_test(seed):
    assert assert_survives("theorem2", seed=seed, instances=1).tried.largest_size >= 1


def test_smallest_is_not_claimed_where_the_order_of_the_items_may_matter():
    reduction = altered("theorem2", {"w": "i"}, threshold="2*H + 2")
    assert quick_hunt(reduction).counterexample.is_smallest is False


def own_order_only(instance, sequence):
    cut = sequence.index("v")
    return [range(1, cut + 1), range(cut + 1, len(sequence))]


@pytest.mark.parametrize(
    ("change", "kind", "detail"),
    [
        (
            {"build": lambda instance: 1 / 0},
            "invalid-construction",
            "build raised ZeroDivisionError",
        ),
        ({"build": lambda instance: None}, "invalid-construction", "did not return a Problem"),
        ({"build": lambda instance: Job("v", -1)}, "invalid-construction", "may not be negative"),
        ({"forward": lambda instance, groups: ["v"]}, "forward-map-fails", "leaves out"),
        (
            {"forward": lambda instance, groups: ["v", *groups[0], *groups[1]]},
            "forward-map-fails",
            "misses the threshold",
        ),
        (
            {"forward": lambda instance, groups: sys.exit()},
            "forward-map-fails",
            "raised SystemExit",
        ),
        ({"backward": own_order_only}, "backward-map-fails", "no solution"),
        (
            {"backward": lambda instance, sequence: [["1"], [2]]},
            "backward-map-fails",
            "raised TypeError",
        ),
    ],
)
def test_a_python_construction_can_fail_in_each_way(change, kind, detail):
    found = quick_hunt(replace(SHORTCUT, **change)).counterexample
    assert (found.kind, found.is_smallest) == (kind, False)
    assert detail in found.detail


def test_a_map_that_fails_refutes_in_verify_too(cli, file):
    script = (EXAMPLES / "construction.py").read_text().replace("sequence[:cut]", "sequence[:0]")
    place = f"{file(script + 'print(1)', 'mine.py')}:REDUCTION"
    outcome = cli("verify", place, "-", "--json", stdin="1 1")
    assert (outcome.status, outcome.json["failure"]) == (1, "backward-map-fails")
    assert (
        "The backward map fails. This instance refutes"
        in cli("verify", place, "-", stdin="1 1").words
    )
    assert prove(place).status == "not-proved"
    with pytest.raises(InputError, match="Give a function"):
        Construction("x", source="partition", build=None)


@pytest.mark.usefixtures("brief_hunts")
@pytest.mark.skipif(sys.gettrace() is not None, reason="a debugger or coverage is tracing")
def test_an_endless_loop_in_a_python_construction_is_stopped(monkeypatch):
    monkeypatch.setattr(trial, "_STEPS", 10_000)

    def endless(instance):
        while instance.items == (2,):
            pass
        return SHORTCUT.build(instance)

    reduction = replace(SHORTCUT, build=endless)
    assert quick_hunt(reduction, instances=1).tried.undecided >= 1
    assert verify(reduction, [2], time_limit=0.1).verdict == "undecided"


def test_a_table_that_is_no_valid_problem():
    found = quick_hunt(altered("theorem2", enforcers={"w": "1/(1000 - H)"})).counterexample
    assert (found.kind, len(found.items)) == ("invalid-construction", 1)


def test_a_run_without_one_of_the_answers_is_no_pass(monkeypatch):
    def only_yes_is_decided(instance):
        problem = BUILT_INS["theorem1"].build(instance)
        tie = [Job("x", "sqrt(3 + 2*sqrt(2))")]
        return (
            problem
            if is_yes(instance)
            else Problem(tie, "makespan", "increasing", threshold="1 + sqrt(2)")
        )

    result = quick_hunt(
        Construction("x", source="3-partition", build=only_yes_is_decided), instances=2, max_size=2
    )
    assert (result.status, result.tried.no, len(result.notes)) == ("undecided", 0, 1)
    assert result.tried.yes > 200 > result.tried.undecided > 0


def test_a_reduction_that_is_always_too_hard_is_given_up(monkeypatch):
    monkeypatch.setattr(trial, "_STEPS", 3)
    result = quick_hunt("theorem2")
    assert (result.status, result.tried.undecided) == ("undecided", 20)
    with pytest.raises(AssertionError, match="too hard"):
        assert_survives("theorem2")


@pytest.mark.slow
@pytest.mark.usefixtures("brief_hunts")
def test_processes_give_the_same_result():
    assert quick_hunt(TINY, jobs=2) == quick_hunt(TINY)
    assert quick_hunt(SHORTCUT, jobs=2).tried == quick_hunt(SHORTCUT).tried


@pytest.mark.usefixtures("brief_hunts")
def test_a_campaign_that_is_interrupted_goes_on(tmp_path, monkeypatch):
    path, calls, original = tmp_path / "campaign.json", [], batches.try_batch

    def third_is_interrupted(batch):
        calls.append(batch)
        if len(calls) == 3:
            raise Stopped("interrupted")
        return original(batch)

    monkeypatch.setattr(batches, "try_batch", third_is_interrupted)
    assert quick_hunt("theorem2", campaign=path).status == "undecided"
    resumed = quick_hunt("theorem2", campaign=path)
    assert (resumed.status, len(calls)) == ("survived", 5 + 4)  # Four are of probes.
    assert resumed.tried == quick_hunt("theorem2").tried
    found = quick_hunt(TINY, campaign=path).counterexample
    assert quick_hunt(TINY, campaign=path, time_limit=0).counterexample == found


def test_a_version_1_campaign_opens_and_is_not_taken_at_its_word(tmp_path, file):
    path = Path(shutil.copy(Path(__file__).with_name("campaign-version-1.json"), tmp_path))
    assert quick_hunt("theorem2", campaign=path, time_limit=0).status == "survived"
    further = quick_hunt("theorem2", campaign=path, instances=25).tried
    assert (further.yes, further.no) == (211 + 5, 123 + 5)
    path.write_text(path.read_text().replace('"counterexample": []', '"counterexample": [1, 1]'))
    assert quick_hunt("theorem2", campaign=path).status == "undecided"
    other = file("[1, 2]")
    with pytest.raises(InputError, match="not a campaign file"):
        quick_hunt("theorem2", campaign=other)
    assert other.read_text() == "[1, 2]"


@pytest.mark.parametrize(
    "options",
    [{"instances": -1}, {"max_size": 1}, {"max_target": 5}, {"max_target": 10**1000}, {"jobs": 0}],
)
def test_settings_out_of_range(options):
    with pytest.raises(InputError):
        quick_hunt("theorem2", **options)


def test_the_assertion_shows_the_counterexample():
    with pytest.raises(AssertionError, match=r"(?s)NO became YES.*Smallest +\[2\]"):
        assert_survives(LOOSE)


# Correct, but outside the lemmas. docs/benchmarks.md says why for each kind.
NEITHER = {"theorem1: threshold = (threshold) + 1", "theorem3: v count = (count) + 1"}


@pytest.mark.slow
@pytest.mark.usefixtures("brief_hunts")
@pytest.mark.parametrize("name", THEOREMS)
def test_altered_built_ins_are_refuted_or_proved_and_never_both(name, monkeypatch):
    monkeypatch.setattr(hunter, "shrink", lambda *_: ())
    outcomes = {}
    # The benchmark has every change for every built-in.
    changes = (CHANGES[0], CHANGES[4]) if name in ("theorem1", "theorem2") else CHANGES[:1]
    for reduction in alterations(name, changes):
        is_refuted = quick_hunt(reduction, instances=25, max_size=4).status == "refuted"
        is_proved = prove(reduction).status == "proved"
        assert not (is_refuted and is_proved), reduction.name
        outcomes[reduction.name] = "refuted" if is_refuted else "proved" if is_proved else "neither"
    print(name, dict(Counter(outcomes.values())))
    assert {label for label, outcome in outcomes.items() if outcome == "neither"} <= NEITHER


@pytest.mark.usefixtures("brief_hunts")
def test_a_gradebook_has_a_row_for_each_submission(cli, file, tmp_path):
    formula = file(LOOSE.read_text().replace('"Theorem 2,', '"=1+1'), "formula.toml")
    cunning = file("open('ran', 'w')", "x.py").with_name("x.py:name")
    cunning.write_text("name = ")
    words = ("hunt", formula, cunning, "theorem2", "--instances", 5, "--jobs", 1)
    outcome = cli(*words, "--csv", tmp_path / "g.csv", "--certificate", tmp_path / "c.json")
    with open(tmp_path / "g.csv", newline="") as table:
        rows = list(csv.DictReader(table))
    assert (outcome.status, len(outcome.out.splitlines())) == (2, 3)
    assert [row["status"] for row in rows] == ["refuted", "error", "survived"]
    assert (rows[0]["items"], rows[0]["reduction"][:5]) == ("[2]", "'=1+1")
    assert "not valid TOML" in rows[1]["detail"]
    assert [check(path).scheduling for path in tmp_path.glob("c-*.json")] == ["yes"]
    line = cli("hunt", LOOSE, "--json").json
    assert (line["counterexample"]["items"], line["counterexample"]["kind"]) == (
        [2],
        "no-became-yes",
    )
    assert {"yes", "no", "undecided"} <= set(line["tried"])


def test_a_python_constructions_certificate_claims_only_the_two_answers(cli, file, tmp_path):
    script = (EXAMPLES / "construction.py").read_text().replace("threshold=0", "threshold=1")
    assert (
        cli(
            "hunt", f"{file(script, 'mine.py')}:REDUCTION", "--certificate", tmp_path / "c.json"
        ).status
        == 1
    )
    words = cli("check", tmp_path / "c.json").words
    assert "nothing says where they come from" in words
    assert "agree" not in words
    assert "reduction" not in json.loads((tmp_path / "c.json").read_text())


@pytest.mark.skipif(os.name != "posix", reason="needs a POSIX shell")
def test_the_printed_command_reproduces_it_and_the_folder_stays_clean(tmp_path):
    shutil.copy(TINY, tmp_path / "my file.toml")
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    options = {"cwd": tmp_path, "capture_output": True, "text": True, "check": False}
    options["env"] = {**os.environ, "PYTHONPATH": str(ROOT), "PATH": path}
    output = subprocess.run([sys.executable, "-m", "verifier", "hunt", "my file.toml"], **options)
    again = subprocess.run(output.stdout.splitlines()[-1], shell=True, **options)
    assert (output.returncode, output.stderr, again.returncode) == (1, "", 1)
    assert [each.name for each in tmp_path.iterdir()] == ["my file.toml"]
    assert verify(TINY, [1, 1]).failure is None
