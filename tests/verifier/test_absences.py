"""Without Numba, HiGHS, threads or processes, the commands give the same answers."""

import json
import subprocess
import sys

import pytest

from benchmarks.built_ins import BASIC
from reductions import BUILT_INS
from tests.support import EXAMPLES, ROOT, enumerated_optimum, is_close
from verifier import generate, solve
from verifier.experiments.recipes import draw
from verifier.files.writing.documents import problem_file
from verifier.solvers.optimising.loading import CompiledModule
from verifier.solvers.search import meet_threshold

REFUSING = "def refuse(*_, **__): raise {}\n{} = refuse"
BLOCKS = {
    "numba": 'sys.modules["numba"] = None',
    "highs": 'sys.modules["highspy"] = None',
    "threads": REFUSING.format('RuntimeError("no new thread")', "threading.Thread.start"),
    "processes": REFUSING.format('OSError(38, "no fork")', "subprocess.Popen._execute_child"),
}
# The plain methods would finish these small problems before anything absent is asked for.
SCRIPT = """
import subprocess, sys, threading
{block}
from verifier.certificates.evidence import splits, states
from verifier.cli.main import main
from verifier.solvers import search
from verifier.solvers.numbers import cover
search._TRIAL_STEPS = cover._FIRST_NODES = splits._QUICK_STEPS = states._FEW_JOBS = 0
for words in {commands!r}:
    assert main([*words, "--json"]) == 0, words
"""


def without(thing, *commands):
    script = SCRIPT.format(block=BLOCKS[thing], commands=[[*map(str, each)] for each in commands])
    outcome = subprocess.run(
        [sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True, timeout=600
    )
    assert (outcome.returncode, outcome.stderr) == (0, "")
    return [json.loads(line) for line in outcome.stdout.splitlines()]


def saved(file, problem):
    return file(json.dumps(problem_file(problem)), f"{problem.objective}.json")


@pytest.mark.slow
@pytest.mark.parametrize("thing", ["numba", "threads"])
def test_an_optimum_and_local_search(thing, file):
    problem = draw("max-lateness", 8, 2, 0, 0).problem()
    path = saved(file, problem)
    exact, local = without(thing, ["solve", path], ["solve", path, "--method", "local-search"])
    assert exact["status"] == "optimal"
    assert is_close(problem.evaluate(exact["sequence"]).value, enumerated_optimum(problem))
    assert tuple(local["sequence"]) == solve(problem, method="local-search").schedule.sequence


def test_a_timetable_without_numba(file):
    # Each job takes 2, so the heaviest go first and those of weight 3, 2 and 1 are 2, 4, 6 late.
    path = file("p,d,w\n" + "".join(f"2,4,{weight}\n" for weight in range(1, 6)), "jobs.csv")
    (line,) = without("numba", ["solve", path, "--objective", "weighted-tardiness"])
    assert (line["status"], line["value"]["exact"]) == ("optimal", "20")


def test_three_partition_and_certificates_without_highs(file, tmp_path):
    problem = saved(file, draw("weighted-completion", 5, 1, 0, 0).problem())
    proofs = tmp_path / "no.json", tmp_path / "optimum.json"
    yes, no, _, *checks = without(
        "highs",
        ["theorem3", file("4 5 6 4 6 5 5 5 5", "yes.txt")],
        ["theorem3", file("4 4 4 4 5 6 6 6 6", "no.txt"), "--certificate", proofs[0]],
        ["solve", problem, "--certificate", proofs[1]],
        ["check", *proofs],
    )
    assert (yes["source"]["answer"], no["source"]["answer"]) == ("yes", "no")
    assert [check["valid"] for check in checks] == [True, True]


@pytest.mark.slow
@pytest.mark.parametrize("thing", ["threads", "processes"])
def test_a_gradebook(thing):
    mine = f"{EXAMPLES / 'construction.py'}:REDUCTION"
    lines = without(thing, ["hunt", "theorem2", mine, "--jobs", 2, "--instances", 2])
    assert [line["status"] for line in lines] == ["survived"] * 2


@pytest.mark.parametrize("name", BASIC)
def test_a_built_in_is_decided_with_nothing_compiled(name, monkeypatch):
    monkeypatch.setattr(CompiledModule, "is_loaded", lambda _: True)
    monkeypatch.setattr(CompiledModule, "load", lambda _: pytest.fail("Numba was loaded"))
    reduction = BUILT_INS[name]
    size = 3 if reduction.source == "3-partition" else 10
    (instance,) = generate(reduction, size=size, answer="near-miss", seed=1)
    assert meet_threshold(reduction.build(instance)) is None
