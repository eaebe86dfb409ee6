import json
import signal
from decimal import Decimal

import pytest

from reductions import InputError
from reductions.catalogue import THEOREMS
from tests.support import EXAMPLES, SCHEDULING_CASES

PROBLEM = EXAMPLES / "problem.json"
OPTIMUM = Decimal(SCHEDULING_CASES[0]["optimum"])


def test_the_json_fields(cli):
    outcome = cli("solve", PROBLEM, "--json")
    line = outcome.json
    assert (outcome.status, line["status"], line["answer"]) == (0, "optimal", None)
    assert line["sequence"] == ["seal", "scan", "clean"]
    assert Decimal(line["optimum"]["lower"]) < OPTIMUM < Decimal(line["optimum"]["upper"])
    assert line["optimum"] == line["value"]
    assert line["schedule"][1]["completion"]["exact"] == "3/2"


def test_a_sequence_job_by_job(cli):
    outcome = cli("solve", PROBLEM, "--sequence", "clean, scan,seal")
    assert outcome.status == 0
    assert "clean 0 8 8 8 scan 8 1/256 2049/256 2049/256" in outcome.words
    assert cli("solve", PROBLEM, "--sequence", "clean,scan").status == 2


def test_a_no_and_a_heuristic_exit_with_0_and_a_limit_with_3(cli):
    assert cli("solve", PROBLEM, "--threshold", 4, "--json").json["answer"] == "no"
    assert cli("solve", PROBLEM, "--threshold", 4).status == 0
    assert cli("solve", PROBLEM, "--threshold", 5, "--method", "l1").status == 0
    outcome = cli("solve", PROBLEM, "--time-limit", 0, "--json")
    optimum = outcome.json["optimum"]
    assert (outcome.status, outcome.json["status"], optimum["exact"]) == (3, "feasible", None)
    assert Decimal(optimum["lower"]) < OPTIMUM <= Decimal(optimum["upper"])


def test_a_negative_threshold_and_a_row_that_is_a_comment(cli):
    words = ("solve", "-", "--objective", "max-lateness", "--law", "increasing", "--json")
    line = cli(*words, "--threshold", "-1/2", stdin="#,a,d\n#1,1,0\n2,1,2").json
    assert (line["sequence"], line["answer"]) == (["2"], "yes")
    assert "'#1,1,0' went unread" in line["notes"][0]


def test_a_table(cli):
    words = ("solve", EXAMPLES / "jobs.csv", "--law", "increasing", "--json")
    assert "--objective" in cli(*words).json["error"]
    assert len(cli(*words, "--objective", "makespan").json["sequence"]) == 4


@pytest.mark.parametrize("name", THEOREMS)
@pytest.mark.parametrize("items", [[4, 5, 6, 4, 6, 5], [8, 8, 8, 8, 8, 10]])
def test_the_problem_that_verify_prints_can_be_solved(cli, name, items):
    side = cli(name, "-", "--json", stdin=items).json["scheduling"]
    solved = cli("solve", "-", "--json", stdin=json.dumps(side["problem"])).json
    assert (solved["answer"], solved["optimum"]) == (side["answer"], side["optimum"])


@pytest.mark.parametrize(
    ("sequence", "names"),
    [
        ('"Smith, J",x', ["Smith, J", "x"]),
        ('x, "Smith, J"', ["x", "Smith, J"]),
        ('"Smith, J" x', ["Smith, J", "x"]),
        ('"Smith, J"@1,"a,b@1"', ["Smith, J", "a,b"]),
        ('"say ""when"", then",x', ['say "when", then', "x"]),
        ('5" pipe,6" pipe', ['5" pipe', '6" pipe']),
        ('" x ",x', [" x ", "x"]),
        ("the only job", ["the only job"]),
    ],
)
def test_a_sequence_may_quote_its_names(cli, sequence, names):
    jobs = json.dumps([{"name": name, "a": 1} for name in sorted(names)])
    words = "--objective", "Cmax", "--json", "--sequence", sequence
    assert cli("solve", "-", *words, stdin=jobs).json["sequence"] == names


def test_a_comma_in_a_bare_name_is_explained(cli):
    words = "--objective", "Cmax", "--sequence", "Smith, J,x"
    outcome = cli("solve", "-", *words, stdin='job,p\n"Smith, J",1\nx,2')
    assert "'Smith, J' has a comma. Put it in double quotes" in outcome.err


TWO_JOBS = '{"objective": "weighted-completion", "jobs": [{"p": 3}, {"p": 1}]}'


@pytest.mark.parametrize(
    ("threshold", "answer", "above", "words"),
    [
        # In this order the jobs end at 3 and 4. In the other they end at 1 and 4.
        ("11/2", "unknown", "3/2", "this sequence misses it by 3/2. Another may meet it."),
        ("2", "no", "5", "this sequence misses it by 5. The lower bound shows"),
        ("7", "yes", None, "YES, it is met"),
    ],
)
def test_a_sequence_beside_the_threshold(cli, threshold, answer, above, words):
    command = "solve", "-", "--sequence", "1,2", "--threshold", threshold
    shown, line = cli(*command, stdin=TWO_JOBS), cli(*command, "--json", stdin=TWO_JOBS).json
    assert (shown.status, words in shown.words, "unknown" in shown.words) == (0, True, False)
    assert (line["status"], line["answer"]) == ("feasible", answer)
    assert (line["misses_threshold_by"] or {}).get("exact") == above


def test_a_sequence_that_misses_deadlines(cli):
    jobs = json.dumps([{"p": 2, "deadline": "3/2"}] * 7)
    outcome = cli("solve", "-", "--objective", "Cmax", "--sequence", "1 2 3 4 5 6 7", stdin=jobs)
    assert outcome.status == 2
    assert "job '2' ends at 4, which misses its deadline of 3/2 by 5/2;" in outcome.err
    assert "in all 7 jobs miss theirs. Another sequence may" in outcome.err


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs a timer")
def test_the_time_limit_ends_the_reading_even_if_a_reader_hides_that(cli, monkeypatch):
    def read(*_):
        try:
            while True:
                pass
        except Exception:
            raise InputError("the workbook is damaged.") from None

    monkeypatch.setattr("verifier.cli.commands.solve.read_with_notes", read)
    monkeypatch.setattr("verifier.cli.commands.solve.GRACE_SECONDS", 0.01)
    outcome = cli("solve", PROBLEM, "--time-limit", 0, "--json")
    monkeypatch.undo()
    assert (outcome.status, outcome.json["status"]) == (3, "unknown")
    assert "Reading the problem was not finished" in outcome.json["notes"][0]
    assert outcome.json.keys() == cli("solve", PROBLEM, "--json").json.keys()


def test_a_very_long_sequence_is_written_whole_and_wrapped(cli):
    outcome = cli("solve", "-", "--objective", "Cmax", "--method", "C1", stdin="p\n" + "1\n" * 2500)
    assert ", ".join(map(str, range(1, 2501))) in outcome.words
    assert 75 < max(map(len, outcome.out.splitlines())) <= 80
