import csv
import json
import math
import os
import tomllib
from fractions import Fraction
from itertools import combinations, permutations

import pytest

from tests.support import EXAMPLES, LOOSE
from tests.test_schemas import check_lines
from verifier import load_reduction

HONEST = (EXAMPLES / "assignment/honest.toml").read_text()


@pytest.fixture(autouse=True)
def in_a_new_folder(tmp_path, monkeypatch, brief_hunts):
    monkeypatch.chdir(tmp_path)


def key_of(folder):
    with open(f"{folder}-key.csv", newline="") as file:
        return list(csv.DictReader(file))


def subsets(things):
    return [part for size in range(len(things) + 1) for part in combinations(things, size)]


def test_each_table_fails_on_its_key_by_plain_enumeration(cli, file):
    words = "generate", file(HONEST, "right.toml"), "--flaws", "--count", 30, "--exercises"
    assert cli(*words, "week").status == 0
    built = set()
    for row in (key := key_of("week")):
        table, items = load_reduction(f"week/{row['exercise']}.toml"), row["counterexample"]
        problem = table.build(table.domain.source.from_numbers(items := json.loads(items)))
        is_yes = any(2 * sum(part) == sum(items) for part in subsets(items))
        assert row["kind"] == ("yes-became-no" if is_yes else "no-became-yes")
        if problem.machines == 1:
            assert (least_late_weight(problem) <= problem.threshold.as_fraction()) != is_yes
        sample = table.build(table.domain.source.from_numbers([3, 10, 29, 100]))
        built.add(str((sample.jobs, sample.threshold, sample.machines)))
    assert (len(built), any("; then" in row["change"] for row in key)) == (30, True)
    cli(*words, "again")
    assert key_of("again") == key


def least_late_weight(problem):
    def cost(order):
        now, late = Fraction(0), 0
        for job in order:
            now = max(now, job.r.as_fraction()) + job.p.as_fraction()
            if job.deadline is not None and now > job.deadline.as_fraction():
                return math.inf
            late += job.w.as_fraction() * (now > job.d.as_fraction())
        return late

    return min(map(cost, permutations(problem.jobs)))


def test_a_general_reduction_loses_its_maps_and_its_key_gets_full_marks(cli, tmp_path):
    cli("generate", "independent-set-to-vertex-cover", "--flaws", "--count", 2, "--exercises", "w")
    (tmp_path / "in").mkdir()
    for row in key_of("w"):
        table = tomllib.loads((tmp_path / f"w/{row['exercise']}.toml").read_text())
        assert (table["name"][:8], "forward" in table) == ("Exercise", False)
        (tmp_path / f"in/{row['exercise']}.json").write_text(row["counterexample"])
    assert '{"V": ..., "E": ..., "k": ...}' in (tmp_path / "w/exercise-1.txt").read_text()
    outcome = cli("check", "in", "--exercises", "w", "--json")
    assert (outcome.status, [line["outcome"] for line in outcome.lines]) == (0, ["right"] * 2)
    check_lines("answer", outcome.lines)


@pytest.mark.parametrize(
    ("words", "said"),
    [
        ((LOOSE, "--exercises", "w"), "wrong as it stands"),
        (("3-sat-to-sat", "--exercises", "w"), "only 0 altered tables"),
        (("theorem2", "--exercises", "w", "--size", 3), "--size does not go with --flaws"),
        (("theorem2",), "Add --exercises"),
        (("subset-sum-to-partition + theorem2", "--exercises", "w"), "no chain or code"),
        ((EXAMPLES / "general/clique-half-clique.toml", "--exercises", "w"), "a file of its own"),
    ],
)
def test_what_cannot_be_altered_is_refused(cli, words, said):
    outcome = cli("generate", *words, "--flaws")
    assert (outcome.status, said in outcome.err, os.listdir()) == (2, True, [])


def outcome_of(cli, file, task, ending, answer, *options):
    os.mkdir("week")
    file(task, f"week/exercise-01.{ending}")
    outcome = cli("check", file(answer, "ann_Exercise-1.json"), "--exercises", "week", *options)
    return outcome.out.partition(": ")[2].partition(".")[0], outcome.status


@pytest.mark.parametrize(
    ("answer", "outcome", "status"),
    [
        # The best split of a NO leaves H + 1 late for [1, 3], and H + 2 for [1, 5].
        ("1 3", "right", 0),
        ("[1, 5]", "wrong", 1),
        ("[2, 2]", "wrong", 1),
        ("[1, 2]", "wrong", 1),
        ("[2]", "wrong", 1),
        ("[1, 5]\n[1, 3]", "unsettled", 3),
        ("no idea", "unsettled", 3),
        ("1 " * 60_000, "unsettled", 3),
    ],
    ids=range(8),
)
def test_a_counterexample_is_marked(cli, file, answer, outcome, status):
    task = HONEST.replace('threshold = "H"', 'threshold = "H + 1"\nassume = "m > 1"')
    assert outcome_of(cli, file, task, "toml", answer) == (outcome, status)


def test_an_instance_that_is_not_decided_is_not_called_wrong(cli, file):
    task = f'{HONEST}[[jobs]]\nname = "v"\ncount = "H"\np = "0"\nd = "0"'
    assert outcome_of(cli, file, task, "toml", "[10000000, 10000000]") == ("unsettled", 3)


YES, NO = (json.dumps({"type": "partition", "items": x}) for x in ([1, 2, 3], [1, 5]))
SOLVED, ON = {"answer": "yes", "groups": [[1, 2], [3]]}, ("--reduction", "theorem2")


@pytest.mark.parametrize(
    ("task", "answer", "options", "outcome"),
    [
        (YES, SOLVED, (), "right"),
        (YES, {"answer": "no"}, (), "wrong"),
        (YES, {"answer": "yes"}, (), "wrong"),
        (YES, SOLVED | {"groups": [[1], [2, 3]]}, (), "wrong"),
        (YES, SOLVED | {"groups": [[3], [3]]}, (), "wrong"),
        (YES, SOLVED | {"groups": [[0, 9]]}, (), "wrong"),
        (YES, SOLVED | {"groups": [1, 2]}, (), "unsettled"),
        (YES, {"answer": "perhaps"}, (), "unsettled"),
        (NO, {"answer": "NO"}, ON, "right"),
        (NO, SOLVED, (), "wrong"),
        (YES, SOLVED | {"sequence": [3, "v", 1, 2]}, ON, "right"),
        (YES, SOLVED | {"sequence": [1, "v", 3, 2]}, ON, "wrong"),
        (YES, SOLVED, ON, "wrong"),
        (YES, SOLVED | {"sequence": "3 v 1 2"}, ON, "unsettled"),
        (YES, SOLVED | {"sequence": [3, "v", 1, 2]}, (), "unsettled"),
    ],
)
def test_a_solution_is_marked(cli, file, task, answer, options, outcome):
    assert outcome_of(cli, file, task, "json", json.dumps(answer), *options)[0] == outcome


def test_a_folder_of_answers_has_a_row_for_each_file_and_each_exercise(cli, file):
    cli("generate", "partition", "--exercises", "week", "--count", 3, "--answer", "no")
    os.mkdir("in")
    for name in ("exercise-2.json", "=mine.json"):
        file('{"answer": "no"}', f"in/{name}")
    os.symlink("exercise-2.json", "in/exercise-3.json")
    assert cli("check", "in", "--exercises", "week", "--csv", "marks-key.csv").status == 1
    assert [(row["exercise"], row["outcome"]) for row in key_of("marks")] == [
        ("", "unsettled"),
        ("exercise-2", "right"),
        ("exercise-3", "unsettled"),
        ("exercise-1", "missing"),
    ]
    for words, said in (
        (("in", "--exercises", "."), "has no exercises"),
        (("in", "--exercises", "in"), "is no exercise"),
        (("absent", "--exercises", "week"), "cannot be read"),
        (("in", "--csv", "x.csv"), "Add --exercises"),
        (("in", "--exercises", "week", "--reduction", "theorem1"), "3-PARTITION"),
    ):
        outcome = cli("check", *words)
        assert (outcome.status, said in outcome.err) == (2, True), words
