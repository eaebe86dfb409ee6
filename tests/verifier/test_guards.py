"""Guards that no ordinary use trips."""

import csv
import runpy
import signal
import sys
from dataclasses import replace

import pytest

from reductions import Construction, InputError, Job, Problem, UndecidedError
from reductions.numbers.formulas import to_real
from reductions.numbers.reals import formula
from reductions.support import effort
from tests.support import EXAMPLES, altered
from verifier import certify, checker, generate, prove, read_instances, read_problem, solve, verify
from verifier.api.report import render
from verifier.certificates.evidence import states
from verifier.cli.commands import verify as verify_command
from verifier.results import Answer

YES = EXAMPLES / "partition-yes.json"


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Construction("", source="partition", build=print), "name that is text"),
        (lambda: generate("partition", answer="ye"), "Did you mean 'yes'"),
        (lambda: generate("partition", count=0), "Give 1 or more"),
    ],
)
def test_bad_arguments(call, message):
    with pytest.raises(InputError, match=message):
        call()


def test_bad_files(file):
    with pytest.raises(InputError, match="the targets 4 and 9 differ"):
        read_instances(file("H = 9\n2\n4\n4\n4"), "partition", layout="bpplib")
    with pytest.raises(InputError, match="line 2: .* Shorten the cell"):
        read_problem(file(f'name,a\n"{"x" * 200_000}",1'), objective="makespan", law="increasing")


def test_a_time_limit_that_is_no_number(cli):
    assert "not a number of seconds" in cli("theorem2", YES, "--time-limit", "soon").err


def test_a_value_whose_formula_would_be_vast_has_none():
    value = to_real("sqrt(2)")
    for _ in range(40):
        value = value / (value + 1)
    assert formula(value) is None


def test_an_attempt_gives_up_on_its_own_steps_but_passes_the_callers_limits_on():
    with effort.attempt(0):
        effort.spend()
        pytest.fail("the step limit did not strike")
    with pytest.raises(effort.Stopped), effort.time_limit(0), effort.attempt(None):
        effort.spend()
    with pytest.raises(effort.OutOfSteps), effort.step_limit(5), effort.attempt(10):
        effort.spend(7)


def test_a_proof_that_is_stopped_is_not_remembered_as_a_failure(monkeypatch):
    def stop(*_):
        raise effort.Stopped("interrupted")

    reduction = altered("theorem2", base="17")
    with monkeypatch.context() as patch:
        patch.setattr("verifier.proofs.patterns.check_validity", stop)
        assert "interrupted" in prove(reduction).steps[0].method
    assert prove(reduction).status == "proved"


def test_constants_and_poles_that_the_algebra_cannot_take():
    long_constant = "sqrt(" + "+".join(f"sqrt({10**60 + k})" for k in range(40)) + ")"
    assert "too long" in prove(altered("theorem2", threshold=long_constant)).steps[-1].method
    assert prove(altered("theorem2", enforcers={"b": "1/(1 - 1/H)"})).status == "not-proved"


def test_a_formula_too_long_to_typeset_stays_text():
    text = "2*H + 1" + " + 0" * 60
    assert text.replace("*", "{*}") in render(
        verify(altered("theorem2", threshold=text), [1, 1]), "tex"
    )


def test_certificates_that_are_beyond_the_limits(monkeypatch):
    too_large = pytest.raises(UndecidedError, match="too large")
    with too_large:
        certify(solve(Problem([Job("1", "10^2000")], "makespan", "increasing")))
    with too_large:
        certify(verify(altered("theorem2", threshold="(" * 300 + "2*H + 1" + ")" * 300), [1, 3]))
    (instance,) = generate("3-partition", size=5, answer="near-miss")
    result = verify("theorem1", instance)
    for module, name in ((states, "_MAX_STATES"), (checker, "MAX_WORK")):
        with monkeypatch.context() as patch, too_large:
            patch.setattr(module, name, 1)
            certify(result)


def test_a_false_no_gets_no_certificate():
    result = verify("theorem2", [1, 1])
    with pytest.raises(RuntimeError, match="the checker's rules find a schedule"):
        certify(replace(result, scheduling=replace(result.scheduling, answer=Answer.NO)))


def test_an_invalid_construction_gets_no_certificate(cli, file, tmp_path):
    text = (EXAMPLES / "template.toml").read_text().replace('a = "3"', 'a = "-3"')
    outcome = cli("hunt", file(text, "r.toml"), "--certificate", tmp_path / "c.json")
    assert (outcome.status, (tmp_path / "c.json").exists()) == (1, False)
    assert "shows two answers that differ" in outcome.err


@pytest.mark.parametrize(
    ("words", "during", "results"),
    [
        (("theorem2", YES, YES, "--json"), "verifier.problems.numbers.problem.solve_source", 1),
        (("prove", "theorem1", "theorem2", "--json"), "verifier.proofs.patterns.find_proof", 1),
        (
            ("hunt", "theorem2", "theorem4", "--json", "--csv", "g.csv"),
            "verifier.hunting.hunter.try_instance",
            1,
        ),
        (
            ("theorem2", YES, YES, "--json", "--certificate", "c"),
            "verifier.certificates.document.for_verification",
            1,
        ),
        (
            ("generate", "partition", "--exercises", "e"),
            "verifier.problems.numbers.problem.solve_source",
            0,
        ),
    ],
    ids=["verify", "prove", "hunt", "certificate", "exercises"],
)
def test_ctrl_c_reports_the_current_result_and_ends_the_run(
    cli, monkeypatch, tmp_path, words, during, results
):
    def interrupted(*_):
        signal.raise_signal(signal.SIGINT)
        effort.spend()

    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(during, interrupted)
    outcome = cli(*words)
    assert (outcome.status, len(outcome.lines)) == (3, results)
    assert [path.name for path in tmp_path.iterdir()] == ["g.csv"] * ("--csv" in words)
    if "--csv" in words:
        rows = csv.DictReader((tmp_path / "g.csv").read_text().splitlines())
        assert [row["status"] for row in rows] == ["undecided", "error"]


def test_ctrl_c_while_loading(monkeypatch):
    class Interrupting:
        def __getattr__(self, name):
            raise KeyboardInterrupt

    monkeypatch.setitem(sys.modules, "verifier.cli.main", Interrupting())
    monkeypatch.setattr("os._exit", sys.exit)
    with pytest.raises(SystemExit, match="3"):
        runpy.run_module("verifier", run_name="__main__")


def test_running_out_of_memory_is_undecided_and_debugging_shows_an_error(cli, monkeypatch):
    def fail(*_, **__):
        raise error

    monkeypatch.setattr(verify_command, "verify", fail)
    error = MemoryError()
    assert cli("theorem2", YES).status == 3
    error = KeyError("a bug")
    monkeypatch.setenv("REDUCTION_VERIFIER_DEBUG", "1")
    with pytest.raises(KeyError):
        cli("theorem2", YES)
