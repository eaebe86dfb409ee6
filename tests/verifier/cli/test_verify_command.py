import json
import signal
from decimal import Decimal

import pytest

from tests.support import COUNTEREXAMPLES, EXAMPLES, LOOSE, WRONG
from verifier.cli.commands import verify as command

YES, NO = (EXAMPLES / f"3-partition-{answer}.json" for answer in ("yes", "no"))


def test_a_no_shows_how_far_it_misses(cli):
    outcome = cli("theorem3", NO)
    assert (outcome.status, outcome.err) == (0, "")
    assert (
        "Scheduling NO 8 jobs, threshold 0: the best Lmax is 0.02738303824... (search)"
        in outcome.words
    )
    assert outcome.out.endswith("The answers agree.\n")
    assert "Misses by 4 " in cli("theorem1", NO).words


def test_the_json_fields(cli):
    line = cli("theorem4", "-", "--json", stdin="0.5 1 1.5").json
    zero = {"exact": "0", "lower": "0", "upper": "0"}
    assert (line["input"], line["reduction"], line["verdict"]) == (
        "standard input",
        "Theorem 4",
        "agree",
    )
    groups = line["source"].pop("groups")
    assert sorted(groups) == [[1, 2], [3]]
    assert line["source"] == {
        "given": ["0.5", 1, "1.5"],
        "items": [1, 2, 3],
        "target": 3,
        "answer": "yes",
    }
    side = line["scheduling"]
    assert (side["answer"], side["evidence"]) == ("yes", "search")
    assert side["threshold"] == side["value"] == side["optimum"] == zero
    assert side["problem"]["jobs"][3] == {"name": "v", "a": 1, "b": "1/3", "d": "7/2"}
    assert sorted(side["sequence"]) == ["1", "2", "3", "v"]


def test_cut_off_digits_never_look_like_more_of_the_whole_part(cli):
    words = ("theorem5", EXAMPLES / "partition-no.json", "--digits")
    assert "threshold 5.972...e3:" in cli(*words, 4).words
    assert "threshold 5972.3...:" in cli(*words, 5).words


def test_digits(cli):
    known = Decimal("0.0273830382408233368395954789133648374101428496008452042842814")
    optimum = cli("theorem3", NO, "--json", "--digits", 50).json["scheduling"]["optimum"]
    lower, upper = Decimal(optimum["lower"]), Decimal(optimum["upper"])
    assert optimum["exact"] is None
    assert lower < known < upper
    assert upper - lower < Decimal("1e-52")


@pytest.mark.parametrize("path", WRONG, ids=lambda path: path.stem)
def test_each_wrong_reduction_is_refuted(cli, path):
    items, answer = COUNTEREXAMPLES[path.stem]
    outcome = cli("verify", path, "-", stdin=items)
    assert outcome.status == 1
    assert f"disagree: {answer.upper()} became" in outcome.out


def test_theorem_5_reports_its_symbolic_checks(cli):
    steps = cli("theorem5", "-", "--json", stdin=[27, 27]).json["steps"]
    claims = " ".join(step["claim"] for step in steps if step["holds"])
    assert all(part in claims for part in ("F(V) =", "F(H) = y", "F'(H) = 0", "F''(V) > 0"))


def test_one_bad_input_does_not_stop_the_rest(cli, file):
    lines = file('[1, 1]\n{"items": [1,\n[0]\n[2]\n')
    outcome = cli("verify", LOOSE, lines, "--json", "missing.json")
    assert outcome.status == 2
    assert [line.get("verdict") for line in outcome.lines] == [
        "agree",
        None,
        None,
        "disagree",
        None,
    ]
    assert outcome.lines[2]["input"].endswith("line 3")
    assert outcome.lines[2]["error"] in outcome.err
    assert "4 inputs: 1 agree, 1 disagree, 2 bad." in cli("verify", LOOSE, lines).out


def test_statuses(cli):
    assert cli("theorem3", YES, "--time-limit", 0).status == 3
    assert (
        cli("theorem3", YES, "--time-limit", 0, "--json").json["scheduling"]["answer"] == "unknown"
    )
    assert cli("theorem3", "-", stdin="1 2 3").status == 0
    assert cli("theorem3", "-", "--strict", stdin="1 2 3").status == 2
    assert "error" in cli("verify", "missing.toml", YES, "--json").json


def test_ctrl_c_while_a_file_is_written_ends_the_run(cli, monkeypatch, tmp_path):
    monkeypatch.setattr(
        "verifier.api.report.render", lambda *_, **__: signal.raise_signal(signal.SIGINT)
    )
    outcome = cli("theorem3", YES, NO, "--json", "--report", tmp_path / "r.txt")
    assert (outcome.status, len(outcome.lines), list(tmp_path.iterdir())) == (3, 1, [])


def test_an_internal_error_is_no_verdict(cli, monkeypatch):
    monkeypatch.setattr(command, "verify", lambda *args, **kwargs: 1 / 0)
    outcome = cli("theorem3", YES)
    assert (outcome.status, outcome.out) == (70, "")
    assert "Traceback" not in outcome.err


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ([], "usage:"),
        (["theorm3"], "Did you mean 'theorem3'"),
        (["theorem3"], "INSTANCE"),
        (["theorem3", YES, "--digits", "0"], "too small"),
        (["theorem3", YES, "--digits", "1001"], "too large"),
        (["theorem3", YES, "--digits", "x"], "not a whole number"),
        (["theorem3", YES, "--time-limit", "nan"], "number of seconds"),
        (["generate", "3-partition", "--size", "1", "--answer", "no"], "at least 2"),
        (["generate", "partition", "--max-target", "2"], "too small"),
        (["generate", "partition", "--size", "1e9"], "100,000 items"),
        (["generate", "partition", "--max-target", "9e999"], "1,000 digits"),
    ],
)
def test_usage_errors(cli, words, message):
    outcome = cli(*words)
    assert (outcome.status, outcome.out) == (2, "")
    assert message in outcome.err


def test_a_users_text_cannot_steer_the_terminal(cli, file):
    text = LOOSE.read_text().replace("Theorem 2", r"\u001b[2J\n").replace('"v"', r'"\u0007"')
    outcome = cli("verify", file(text, "r.toml"), "-", stdin="1 1")
    assert r"\x1b[2J\n" in outcome.out
    assert outcome.out.replace("\n", "").isprintable()


def test_large_results_fit_a_screen(cli):
    instance = cli("generate", "3-partition", "--size", 500).out
    lines = cli("theorem3", "-", stdin=instance).out.splitlines()
    assert len(lines) <= 24
    assert max(map(len, lines)) <= 80


@pytest.mark.parametrize(
    ("source", "theorem"), [("partition", "theorem2"), ("3-partition", "theorem1")]
)
@pytest.mark.parametrize("answer", ["yes", "no", "near-miss"])
def test_generate_feeds_verify(cli, source, theorem, answer):
    words = ("generate", source, "--size", 3, "--answer", answer, "--count", 4, "--seed", 7)
    made = cli(*words).out
    assert made == cli(*words).out != cli(*words[:-1], 8).out
    assert len(json.loads(made.splitlines()[0])["items"]) == (3 if source == "partition" else 9)
    answers = [line["source"]["answer"] for line in cli(theorem, "-", "--json", stdin=made).lines]
    assert answers == [answer.replace("near-miss", "no")] * 4


@pytest.mark.parametrize("theorem", ["theorem1", "theorem2", "theorem3", "theorem4", "theorem5"])
@pytest.mark.parametrize("answer", ["yes", "no"])
def test_solve_reads_the_problem_that_was_built(cli, tmp_path, theorem, answer):
    source = "partition" if theorem in ("theorem4", "theorem5") else "3-partition"
    path = tmp_path / "built.json"
    assert cli(theorem, EXAMPLES / f"{source}-{answer}.json", "--problem", path).status == 0
    assert cli("solve", path, "--json").json["answer"] == answer


def test_a_problem_file_never_replaces_an_input_and_each_instance_gets_one(cli, file):
    path = file("[1, 2, 3]\n[1, 1, 4]\n", "two.json")
    assert "this is an input" in cli("theorem4", path, "--problem", path).err
    cli("theorem4", path, "--problem", path.with_name("p.json"))
    answers = [cli("solve", path.with_name(f"p-{k}.json"), "--json").json["answer"] for k in (1, 2)]
    assert answers == ["yes", "no"]


def test_a_problem_that_cannot_be_stated_is_not_written(cli, tmp_path, monkeypatch):
    monkeypatch.setattr("reductions.numbers.reals.formula", lambda value: None)
    outcome = cli("theorem3", NO, "--problem", tmp_path / "p.json")
    assert (outcome.status, list(tmp_path.iterdir())) == (3, [])
    assert "is too long" in outcome.err


def test_the_name_of_an_output_is_no_pattern(cli, file, tmp_path):
    other = file("another's", "built1.json")
    cli("theorem2", "-", "--problem", tmp_path / "built[1].json", stdin="1 1")
    assert other.read_text() == "another's"
    assert "jobs" in (tmp_path / "built[1].json").read_text()


def test_a_code_page_is_not_forced_on_a_reduction_in_utf_8(cli, file):
    table = 'name = "Größe"\nsource = "partition"\nobjective = "makespan"\nthreshold = "2*H"\n'
    table += '[[jobs]]\neach = "item"\np = "h"'
    assert "Größe" in cli("verify", "-", file("1 1"), "--encoding", "cp1250", stdin=table).out
