"""Reductions written in Python: their imports, their loops, their crashes and their threads."""

import csv
import os
import sys
import threading
from dataclasses import replace

import flint
import pytest

from reductions import Construction, InputError, Job, UndecidedError
from reductions.construction import run_users_code
from reductions.support.effort import step_limit, time_limit, tracked
from tests.support import EXAMPLES, LOOSE
from verifier import hunt, load_reduction, review, verify
from verifier.cli import judging_apart
from verifier.cli.commands import hunt as hunt_command

pytestmark = pytest.mark.usefixtures("brief_hunts")

SCRIPT = (EXAMPLES / "construction.py").read_text()
untraced = pytest.mark.skipif(sys.gettrace() is not None, reason="a debugger or coverage traces")

STATEFUL = """
from __future__ import annotations
import dataclasses, functools, threading
from reductions import Construction, Problem
from parts import jobs

@dataclasses.dataclass(frozen=True)
class Builder:
    lock: object

    @functools.cache
    def __call__(self, instance):
        from helper import SLACK
        with self.lock:
            limit = 2 * instance.target + 1 + SLACK
            return Problem(jobs.of(instance), "makespan", "increasing", threshold=limit)

REDUCTION = Construction("mine", source="partition", build=Builder(threading.Lock()))
"""
JOBS = """
from reductions import Job

def of(instance):
    items = [Job(str(k), item) for k, item in enumerate(instance.items, 1)]
    return [*items, Job("v", 1, b=instance.target, r=instance.target)]
"""


def submission(folder, slack):
    """Theorem 2, which is right with no slack."""
    (folder / "parts").mkdir(parents=True)
    (folder / "parts/jobs.py").write_text(JOBS)
    (folder / "helper.py").write_text(f"SLACK = {slack}")
    (folder / "mine.py").write_text(STATEFUL)
    return f"{folder / 'mine.py'}:REDUCTION"


def rows_of(path):
    with open(path, newline="") as table:
        return list(csv.DictReader(table))


def test_each_file_has_its_own_helpers_and_leaves_no_trace(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "helper", csv)
    path = list(sys.path)
    right, wrong = (load_reduction(submission(tmp_path / str(k), k)) for k in (0, 1))
    verdicts = [verify(each, [2]).verdict for each in (right, wrong)]
    assert verdicts == ["agree", "disagree"]
    assert (sys.path, sys.modules["helper"], "parts" in sys.modules) == (path, csv, False)
    assert not list(tmp_path.rglob("__pycache__"))


def test_a_file_with_unpicklable_state_runs_in_workers(tmp_path):
    place = submission(tmp_path, 0)
    (tmp_path / "helper.py").write_text(
        "import os\nopen(f'{__file__}.{os.getpid()}.ran', 'w').close()\nSLACK = 0"
    )
    assert hunt(place, jobs=2, instances=10, max_size=4).status == "survived"
    assert len(list(tmp_path.glob("*.ran"))) > 1


def test_a_construction_that_cannot_be_sent_runs_here():
    shortcut, lock = load_reduction(f"{EXAMPLES / 'construction.py'}:REDUCTION"), threading.Lock()
    reduction = replace(shortcut, build=lambda instance: lock and shortcut.build(instance))
    assert hunt(reduction, jobs=2, instances=10).status == "survived"


def test_an_edit_to_a_helper_starts_the_campaign_afresh(tmp_path):
    place = submission(tmp_path, 0)
    options = {"campaign": tmp_path / "c.json", "instances": 0}
    assert hunt(place, **options).status == "survived"
    assert hunt(place, **options, time_limit=0).status == "survived"
    (tmp_path / "helper.py").write_text("SLACK = 1")
    assert hunt(place, **options).status == "refuted"


def test_two_constructions_of_one_name_have_a_campaign_each(file, tmp_path):
    other = "OTHER = Construction(REDUCTION.name, source='partition', build=lambda instance: 0)"
    path, options = file(SCRIPT + other, "two.py"), {"campaign": tmp_path / "c", "instances": 0}
    statuses = [hunt(f"{path}:{name}", **options).status for name in ("REDUCTION", "OTHER")]
    assert statuses == ["survived", "refuted"]


def test_a_file_keeps_its_working_folder_to_itself(file, tmp_path):
    start = "import os\nos.chdir(os.path.dirname(__file__))\n"
    text = SCRIPT.replace("    half =", "    open('moves.py').close()\n    half =")
    before = os.getcwd()
    assert verify(f"{file(start + text, 'moves.py')}:REDUCTION", [1, 1]).verdict == "agree"
    assert os.getcwd() == before


@untraced
@pytest.mark.parametrize(
    "loop",
    [
        "while True: pass",
        "while 1: continue",
        "import itertools\nany(False for _ in itertools.count())",
        "while True:\n try:\n  while True: pass\n except Exception: pass",
        "es = []\nwhile True:\n try:\n  while True: pass\n except BaseException as e: es += [e]",
        "def f():\n while True: pass\nwhile True:\n try: f()\n except: pass",
        "while True:\n try:\n  while True: pass\n finally: continue",
        "try:\n while True: pass\nexcept: pass",
        "try:\n while True: pass\nexcept: raise ValueError",
    ],
)
def test_every_limit_ends_a_loop(loop):
    def run():
        run_users_code("it", lambda: exec(loop, {}))

    with pytest.raises(UndecidedError, match="would be long"), step_limit(100):
        run()
    with pytest.raises(UndecidedError, match="time limit"), time_limit(0.01):
        run()
    with tracked() as effort, time_limit(None):
        threading.Timer(0.01, setattr, (effort, "interrupted", True)).start()
        with pytest.raises(UndecidedError, match="interrupted"):
            run()
    assert sys.gettrace() is None


@untraced
def test_a_stopped_loop_may_tidy_up():
    lock = threading.Lock()
    with pytest.raises(UndecidedError), step_limit(10):
        run_users_code("it", lambda: exec("with lock:\n while True:\n  x = 1", {"lock": lock}))
    assert not lock.locked()


@untraced
def test_the_time_limit_covers_a_files_top_level(cli, file):
    place = f"{file('while True: pass', 'top.py')}:R"
    outcome = cli("verify", place, "-", "--time-limit", 0, stdin="1 1")
    assert (outcome.status, outcome.err) == (3, "Undecided: the time limit was reached.\n")


def test_no_memory_is_no_fault_of_the_reduction_but_any_other_exception_is():
    def raising(error):
        def build(instance):
            raise error

        return Construction("x", source="partition", build=build)

    assert verify(raising(MemoryError), [1, 1]).verdict == "undecided"
    with pytest.raises(InputError, match="raised GeneratorExit"):
        verify(raising(GeneratorExit), [1, 1])


def test_no_submission_loses_the_rest_of_a_gradebook(cli, file, tmp_path):
    texts = ["import os; os._exit(0)", "raise KeyboardInterrupt", "import absent"]
    places = [f"{file(text, f'{k}.py')}:R" for k, text in enumerate(texts)]
    places += [submission(tmp_path / "loose", 1), LOOSE]
    cli("hunt", *places, "--csv", tmp_path / "g.csv", "--report", tmp_path / "r.txt")
    rows = rows_of(tmp_path / "g.csv")
    assert [row["status"] for row in rows] == [*["undecided"] * 2, "error", *["refuted"] * 2]
    assert "killed or crashed" in rows[0]["detail"]
    assert (rows[3]["reduction"], rows[3]["items"]) == ("mine", "[2]")
    assert (tmp_path / "r-4.txt").exists()


@pytest.mark.slow
def test_a_review_in_another_process_keeps_its_diagnosis(file):
    text = f"from verifier import load_reduction\nR = load_reduction({str(LOOSE)!r})"
    settings = {"jobs": 1, "instances": 1, "hints": False, "time_limit": None}
    result = judging_apart.judge_apart(review, f"{file(text, 'table.py')}:R", settings)
    assert result.diagnosis.direction == "backward"


def test_a_submission_that_cannot_be_stopped_is_killed(cli, file, monkeypatch):
    monkeypatch.setattr(judging_apart, "_SPARE_SECONDS", 0.5)
    place = f"{file('import time; time.sleep(10**6)', 'sleeps.py')}:R"
    outcome = cli("hunt", place, "theorem2", "--time-limit", 0, "--json")
    assert (outcome.status, [line["status"] for line in outcome.lines]) == (3, ["undecided"] * 2)


def test_a_fault_of_ours_costs_a_gradebook_one_row(cli, tmp_path, monkeypatch):
    monkeypatch.setattr(
        hunt_command, "hunt", lambda table, **_: 1 / 0 if table.name == "Theorem 1" else hunt(table)
    )
    assert cli("hunt", "theorem1", LOOSE, "--csv", tmp_path / "g.csv").status == 70
    assert [row["status"] for row in rows_of(tmp_path / "g.csv")] == ["error", "refuted"]


def test_two_threads_leave_standard_output_as_it_was(capsys):
    before = sys.stdout
    first_in, second_in, first_out = (threading.Event() for _ in range(3))

    def first():
        run_users_code("it", lambda: (first_in.set(), second_in.wait()))
        first_out.set()

    thread = threading.Thread(target=first)
    thread.start()
    first_in.wait()
    print("ours")
    run_users_code("it", lambda: (second_in.set(), first_out.wait(), print("theirs")))
    thread.join()
    assert sys.stdout is before
    assert tuple(capsys.readouterr()) == ("ours\n", "theirs\n")


def test_threads_leave_the_precision_as_it_was_and_get_all_their_digits():
    before, interval, results = flint.ctx.prec, sys.getswitchinterval(), []

    def work(digits):
        for _ in range(100):
            lower, upper = Job("x", "sqrt(2)").a.bounds(digits)
            results.append(str(lower)[:digits] == str(upper)[:digits] and str(lower)[:11])

    threads = [threading.Thread(target=work, args=(digits,)) for digits in (20, 200, 20, 200)]
    sys.setswitchinterval(1e-6)
    try:
        for thread in threads:
            thread.start()
        for thread in threads:
            thread.join()
    finally:
        sys.setswitchinterval(interval)
    assert (flint.ctx.prec, results) == (before, ["1.414213562"] * 400)
