"""Nothing that is printed says more than was checked."""

import gc
import re
import subprocess
import sys

import pytest

from reductions import Construction, Job, Problem
from reductions.scheduling import problem as scheduling_module
from tests.support import EXAMPLES, FAULTS, LOOSE, ROOT, altered
from verifier import check, generate, hunt, load_reduction, prove, solve, verify
from verifier.api.report import render
from verifier.proofs.patterns import by_calculus
from verifier.results import Claimed, Membership
from verifier.views.words import claim as claim_words
from verifier.views.words.hunt import _shell_word

pytestmark = pytest.mark.usefixtures("brief_hunts")


def quick_hunt(reduction):
    return hunt(reduction, jobs=1, instances=2)


def test_a_certificate_names_the_items_that_it_is_about():
    scaled, honest = (check(FAULTS / f"{name}.json") for name in ("hidden-multiply", "honest"))
    assert (scaled.given, scaled.items, honest.items) == ((1, 3), (10, 30), (1, 3))
    assert "PARTITION of [10, 30] is NO" in scaled.claim
    assert "disagree" in honest.claim


@pytest.mark.parametrize(
    ("reduction", "hardness"),
    [
        (FAULTS / "base-e.toml", "strongly-np-hard"),
        (FAULTS / "scale-2m.toml", "np-hard"),
        (altered("theorem1", enforcers={"b": "3^i"}), "np-hard"),
        (FAULTS / "tower-rate.toml", None),
        (altered("theorem2", enforcers={"b": "2^(2^m)"}), None),
        (altered("theorem2", enforcers={"b": "2^(m/2)"}), None),
        (altered("theorem2", base="2^H"), None),
        ("theorem5", None),
    ],
)
def test_hardness_is_claimed_only_where_it_follows(reduction, hardness):
    proof = prove(reduction)
    text = " ".join(render(proof, "txt").split())
    assert (proof.status, proof.hardness) == ("proved", hardness)
    assert ("NP-hard" in text, "No hardness is claimed" in text) == (bool(hardness), not hardness)


@pytest.mark.parametrize(
    "reduction",
    [
        FAULTS / "pole.toml",
        altered("theorem2", enforcers={"b": "2 + (-1)^m"}),
        # These fail only where no instance is: m items add up to at least m, and h is below 2H.
        altered("theorem2", {"w": "2*H - h"}),
        altered("theorem2", enforcers={"w": "sum(h^2) - H"}),
        altered("theorem1", {"w": "3*m - i"}),
        altered("theorem2", threshold="2*H + 1 + min(1/(H - 2)^2, 0)"),
    ],
)
def test_what_is_true_is_never_called_false(reduction):
    proof = by_calculus(load_reduction(reduction)).proof
    assert proof.status == "not-proved"
    assert proof.steps[-1].method.startswith("not shown")


@pytest.mark.parametrize(
    "reduction",
    [
        FAULTS / "sqrt-zero.toml",
        FAULTS / "sign-change.toml",
        altered("theorem2", enforcers={"w": "2*H - m"}),
    ],
)
def test_cases_show_what_is_true_and_beyond_bounds(reduction):
    proof = by_calculus(load_reduction(reduction)).proof
    assert proof.status == "proved"
    assert "arithmetic with cases" in {step.method for step in proof.steps}


@pytest.mark.parametrize(
    ("rate", "point"),
    [("ln(H - 1)", "H = 1"), ("1/(H - 5)^2", "H = 5"), ("sqrt(3 - m)", "m = 4")],
)
def test_what_is_false_gets_its_point(rate, point):
    assert prove(altered("theorem2", enforcers={"b": rate})).steps[-1].method == f"false at {point}"


def test_a_pole_does_not_end_a_report():
    assert prove(FAULTS / "pole.toml").status == "not-proved"
    assert "The map back" in render(verify(FAULTS / "pole.toml", [1, 1]), "txt")


def test_a_note_says_when_waiting_would_help():
    path = FAULTS / "needs-no-waiting.toml"
    for result in (verify(path, [1, 3]), prove(path), quick_hunt(path)):
        assert "may wait" in " ".join(result.notes)
        assert "may wait" in " ".join(render(result, "txt").split())
    for name in ("theorem3", "theorem4", "theorem5"):
        assert prove(name).notes == quick_hunt(name).notes == ()


@pytest.mark.parametrize("command", [["prove"], ["hunt", "--instances", 1, "--jobs", 1]])
def test_a_verdict_names_its_domain_and_its_model(cli, command):
    words = (*command, FAULTS / "odd-total.toml")
    line = cli(*words, "--json").json
    assert (line["domain"], "no inserted idle time" in line["model"]) == ("for even totals", True)
    assert re.search("(?=.*for even totals)(?=.*no inserted idle time)", cli(*words).words)


def test_a_verification_says_which_items_and_which_evidence_it_rests_on():
    assert "not to the given ones" in verify(FAULTS / "odd-total.toml", [1, 2]).notes[0]
    (instance,) = generate("partition", size=60, answer="near-miss")
    assert "was not solved" in verify("theorem2", instance).notes[0]


def too_long(instance):
    return Problem([Job("v", 10**20_000)], "makespan", "increasing", threshold=0)


def too_deep(instance):
    return too_deep(instance)


@pytest.mark.parametrize("build", [too_long, too_deep])
def test_a_limit_in_python_code_refutes_nothing(build, request):
    # A collection at the bottom of the stack would make other libraries' callbacks fail.
    request.addfinalizer(gc.enable)
    gc.disable()
    assert quick_hunt(Construction("x", source="partition", build=build)).status == "undecided"


def test_too_many_jobs_refute_nothing(monkeypatch):
    monkeypatch.setattr(scheduling_module, "MAX_JOBS", 60)
    result = hunt(FAULTS / "many-fillers.toml", jobs=1, instances=10)
    assert (result.counterexample, result.tried.undecided > 0) == (None, True)
    assert result.tried.largest_target <= 60
    assert "Nothing is known of the" in result.notes[0]


@pytest.mark.parametrize(
    ("reduction", "note"),
    [
        (FAULTS / "ignored-due-date.toml", "due dates d play no part"),
        (altered("theorem2", {"d": "H"}), "due dates d play no part"),
        (altered("theorem4", {"w": "h"}), "weights w play no part"),
        (altered("theorem2", enforcers={"b": "0"}, base="3"), "base plays no part"),
    ],
)
def test_a_parameter_that_plays_no_part_gets_a_note(reduction, note):
    verified = verify(reduction, [2, 2])
    solved = solve(verified.scheduling.problem)
    for result in (verified, solved, prove(reduction), quick_hunt(reduction)):
        assert note in " ".join(result.notes)


def test_a_heading_names_no_law_if_no_job_has_a_rate(cli):
    assert "->  1 || sum wC" in cli("prove", FAULTS / "ignored-due-date.toml").out


@pytest.mark.parametrize(
    "command", [["prove"], ["hunt", "--jobs", 1], ["verify", EXAMPLES / "partition-no.json"]]
)
def test_a_reduction_file_in_a_code_page(cli, file, command):
    text = re.sub('(?m)^name = "Theorem.*', 'name = "Теорема"', LOOSE.read_text())
    words = [command[0], file(text.encode("cp1251"), "r.toml"), *command[1:], "--json"]
    assert "--encoding" in cli(*words).json["notes"][0]
    line = cli(*words, "--encoding", "cp1251").json
    assert (line["reduction"], line["notes"]) == ("Теорема", [])
    assert load_reduction(file(text, "r.toml"), encoding="cp1251").name == "Теорема"


def test_the_reproducing_line_is_quoted_for_the_shell_at_hand(cli):
    assert _shell_word(r"C:\my files\a&b.toml", "nt") == r'"C:\my files\a&b.toml"'
    assert _shell_word(r"work\a.toml", "nt") == r"work\a.toml"
    assert _shell_word("my file.toml", "posix") == "'my file.toml'"
    # The echo of cmd.exe keeps the quotes.
    line = cli("theorem2", "-", "--json", stdin='"[2, 4]" \r\n').json
    assert line["source"]["items"] == [2, 4]


@pytest.mark.slow
def test_the_callers_decimal_settings_change_nothing(tmp_path):
    script = """
import decimal, sys
decimal.DefaultContext.prec = 2
for signal in decimal.DefaultContext.traps:
    decimal.DefaultContext.traps[signal] = True
decimal.setcontext(decimal.DefaultContext)
from verifier.cli.main import main
path = sys.argv[1]
assert main(["theorem5", sys.argv[2], "--certificate", path, "--report", path + ".txt"]) == 0
assert main(["solve", sys.argv[3], "--certificate", path + "2"]) == 0
sys.exit(main(["check", path, path + "2"]))
"""
    inputs = (EXAMPLES / "partition-no.json", EXAMPLES / "problem.json")
    command = [sys.executable, "-c", script, tmp_path / "c", *inputs]
    outcome = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=False)
    assert (outcome.returncode, outcome.stderr) == (0, "")


@pytest.mark.parametrize("strong", [False, True])
def test_tests_do_not_vouch_for_the_strong_sense(strong):
    claim = Claimed(source="3-sat", target="clique", strong=strong, membership=Membership.TESTED)
    ((_, said),) = claim_words.facts(claim)
    assert ("No test speaks of the strong sense" in said) is strong
