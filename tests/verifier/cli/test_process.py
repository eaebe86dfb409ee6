"""What shows only in a process of its own: imports, signals, terminals and pipes."""

import json
import os
import signal
import subprocess
import sys

import pytest

from tests.support import EXAMPLES, ROOT
from verifier import generate

COMMAND = [sys.executable, "-m", "verifier"]
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and terminals")


def run(*words, **options):
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True, **options}
    return subprocess.run([*COMMAND, *map(str, words)], cwd=ROOT, check=False, **options)


@pytest.fixture
def hard(file):
    """Among the hardest for the source solver: many triples, and few solutions."""
    (instance,) = generate("3-partition", size=200, max_target=10**5)
    return file(json.dumps(instance.items))


def test_a_textbook_run_imports_no_heavy_library():
    outcome = run(
        "theorem3",
        EXAMPLES / "3-partition-no.json",
        env={**os.environ, "PYTHONPROFILEIMPORTTIME": "1"},
    )
    imported = {line.rpartition("|")[2].strip() for line in outcome.stderr.splitlines()}
    assert "flint" in imported
    assert imported.isdisjoint({"sympy", "numpy", "numba", "hypothesis", "rich", "mpmath"})
    assert imported.isdisjoint({"z3", "reductions.general"})


@pytest.mark.slow
def test_the_output_does_not_depend_on_hashing():
    outputs = {
        run(
            "theorem5",
            EXAMPLES / "partition-no.json",
            "--json",
            env={**os.environ, "PYTHONHASHSEED": seed},
        ).stdout
        for seed in "12"
    }
    assert len(outputs) == 1


def test_a_time_limit_reports_what_is_known(hard):
    outcome = run("theorem1", hard, "--time-limit", 0.5, "--json")
    line = json.loads(outcome.stdout)
    assert (outcome.returncode, line["verdict"], line["source"]["answer"]) == (
        3,
        "undecided",
        "unknown",
    )


@posix_only
def test_progress_shows_on_a_terminal_and_ctrl_c_reports_what_is_known(hard):
    ours, theirs = os.openpty()
    with subprocess.Popen(
        [*COMMAND, "theorem1", str(hard), str(hard), "--json", "--time-limit", "60"],
        cwd=ROOT,
        stdout=subprocess.PIPE,
        stderr=theirs,
        env={**os.environ, "TERM": "xterm"},
    ) as process:
        os.close(theirs)
        shown = b""
        while b"Solving the source problem" not in shown:
            shown += os.read(ours, 4096)
        process.send_signal(signal.SIGINT)
        line = json.loads(process.communicate()[0])
    os.close(ours)
    assert (process.returncode, line["verdict"]) == (3, "undecided")
    assert "interrupted" in line["notes"][-1]
    assert len(line["scheduling"]["problem"]["jobs"]) == 800


@posix_only
def test_a_closed_pipe_is_no_traceback():
    reading, writing = os.pipe()
    os.close(reading)
    outcome = run("generate", "partition", stdout=writing)
    os.close(writing)
    assert (outcome.returncode, outcome.stderr) == (
        2,
        "The output could not be written: Broken pipe.\n",
    )


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
def test_a_full_disk_is_no_traceback():
    words = ("theorem2", EXAMPLES / "partition-no.json")
    with open("/dev/full", "w") as full:
        outcomes = [run(*words, stdout=full), run(*words, "--certificate", "/dev/full")]
    for outcome in outcomes:
        assert (outcome.returncode, outcome.stderr.count("\n")) == (2, 1)
        assert "No space left" in outcome.stderr


def test_a_console_that_lacks_a_character(file):
    path = file("1 1", "\N{GREEK SMALL LETTER PI}.txt")
    outcome = run("theorem2", path, path, env={**os.environ, "PYTHONIOENCODING": "ascii"})
    assert outcome.returncode == 0
    assert r"\u03c0.txt" in outcome.stdout
