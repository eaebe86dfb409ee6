import csv
import math
import os
import signal
import statistics
import sys
import threading
import time
from collections import Counter
from dataclasses import astuple

import pytest

from reductions import InputError, Objective
from verifier import hunt, solve, tables, workers
from verifier.experiments import trials
from verifier.experiments.published import FIGURES
from verifier.experiments.recipes import draw
from verifier.solvers import search
from verifier.views.spreadsheet import to_csv
from verifier.views.words.tables import render


@pytest.fixture(scope="module")
def small_run():
    return tables(seed=5, instances=3, jobs=1)


def cell_of(result, table, n, heuristic, row=0):
    return [c for c in result.cells if (c.table, c.n, c.heuristic) == (table, n, heuristic)][row]


@pytest.mark.slow
def test_every_cell_of_the_paper_is_there(small_run):
    assert Counter(cell.table for cell in small_run.cells) == {
        1: 36,
        2: 9,
        3: 9,
        4: 9,
        5: 27,
        6: 27,
        7: 27,
    }
    assert cell_of(small_run, 4, 10, "S1").paper == 1.250
    assert cell_of(small_run, 6, 50, "L3").paper == 1.061


def test_table_1_as_copied_is_the_mean_of_its_rows_but_for_the_papers_slips():
    slips = {
        (objective.value, size, column)
        for objective, sizes in FIGURES.items()
        for size, (overall, *rows) in sizes.items()
        for column in range(3)
        if abs(overall[column] - statistics.fmean(row[column] for row in rows)) > 1
    }
    assert slips == {("makespan", 50, 2), ("makespan", 100, 2)}


@pytest.mark.parametrize(("table", "n"), [(3, 10), (6, 50)])
def test_a_cell_recomputed_in_exact_arithmetic(small_run, table, n):
    ratios = []
    for number in range(3):
        problem = draw(Objective.MAX_LATENESS, n, 1, 5, number).problem()
        lift = max(job.d for job in problem.jobs)
        values = [solve(problem, method=rule).schedule.value for rule in ("L1", "L2", "L3")]
        reference = solve(problem).schedule.value if n == 10 else min(values)
        ratios.append(float((values[2] + lift) / (reference + lift)))
    cell = cell_of(small_run, table, n, "L3", row=1)
    stderr = statistics.stdev(ratios) / math.sqrt(3)
    assert (cell.mean, cell.stderr) == pytest.approx((statistics.fmean(ratios), stderr))
    assert cell.agrees == (abs(cell.mean - cell.paper) <= 3 * math.sqrt(2) * stderr + 0.0005)


@pytest.fixture
def small_sizes(monkeypatch):
    """The tables' n = 50 has 12 jobs, so that its optima are quick."""

    def smaller(objective, size, *others):
        return draw(objective, 10 if size == 10 else 12, *others)

    monkeypatch.setattr(trials, "draw", smaller)
    return smaller


def test_exact_adds_the_ratios_to_the_optimum_and_changes_nothing_else(small_sizes, monkeypatch):
    monkeypatch.setattr(search, "_TRIAL_STEPS", 10)
    plain, exact = (tables(seed=5, instances=2, jobs=1, exact=n) for n in (10, 50))
    assert [astuple(c)[:10] for c in plain.cells] == [astuple(c)[:10] for c in exact.cells]
    assert {(c.n, c.unsolved) for c in exact.cells} == {(10, 0), (50, 0), (100, None), (500, None)}
    assert all(cell.exact_mean == cell.mean for cell in plain.cells if cell.n == 10)
    ratios = []
    for number in range(2):
        problem = small_sizes(Objective.WEIGHTED_COMPLETION, 50, 1, 5, number).problem()
        rule, best = (solve(problem, method=method).schedule.value for method in ("S2", "exact"))
        ratios.append(float(rule / best))
    cell = cell_of(exact, 7, 50, "S2", row=1)
    assert cell.exact_mean == pytest.approx(statistics.fmean(ratios))
    assert cell.exact_mean > cell.mean
    assert "proved for all 18 of these" in render(exact)
    assert "true optima" not in render(plain)


def test_an_instance_that_runs_out_of_steps_counts_with_its_bound(
    small_sizes, monkeypatch, cli, tmp_path
):
    monkeypatch.setattr(trials, "SEARCH_STEPS", 1)
    words = ("tables", "--exact", 50, "--instances", 1, "--jobs", 1)
    cells = [line for line in cli(*words, "--json").lines if line["n"] == 50]
    assert {(cell["row"] == "all", cell["unsolved"]) for cell in cells} == {(False, 1), (True, 3)}
    cell = next(cell for cell in cells if (cell["table"], cell["heuristic"]) == (7, "S1"))
    problem = small_sizes(Objective.WEIGHTED_COMPLETION, 50, 0, 0, 0).problem()
    ratio = float(solve(problem, method="S1").schedule.value / solve(problem).schedule.value)
    assert cell["exact_mean"] / (1 + cell["largest_gap"]) <= ratio < cell["exact_mean"]
    outcome = cli(*words, "--report", tmp_path / "r.html")
    assert outcome.status == 0
    for text in (outcome.words, (tmp_path / "r.html").read_text()):
        assert "For 9 of these 9 instances the optimum was not proved" in text


@pytest.mark.parametrize("exact", [20, 50.0, True])
def test_exact_is_one_of_the_sizes(exact):
    with pytest.raises(InputError, match="Give one of the tables' sizes"):
        tables(exact=exact)


def test_the_recipes_keep_to_their_intervals():
    columns = draw(Objective.MAX_LATENESS, 500, 1, 0, 0).columns
    total = sum(columns["a"])
    assert (
        total / 4
        < min(columns["d"])
        < total / 3
        < 2 * total / 3
        < max(columns["d"])
        <= 3 * total / 4
    )
    columns = draw(Objective.MAKESPAN, 500, 0, 0, 0).columns
    assert 0.15 < max(columns["a"]) <= 100 / 499
    assert 0.0009 < max(columns["b"]) <= 0.001


@pytest.mark.slow
def test_processes_give_the_same_cells(small_run):
    assert tables(seed=5, instances=3, jobs=2) == small_run


@pytest.mark.slow
def test_a_dask_cluster_that_loses_a_worker_gives_the_same_cells(small_run):
    from distributed import LocalCluster

    with LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_port=0,
        silence_logs=50,
    ) as cluster:
        unfinished = []

        def stop_one_part_way():
            scheduler = cluster.scheduler
            most = 0
            # A task that is done is in memory, or else already fetched and forgotten.
            while len(tasks := list(scheduler.tasks.values())) >= most:
                most = len(tasks)
                if any(task.state == "memory" for task in tasks):
                    break
                time.sleep(0.005)
            waiting = [t for t in list(scheduler.tasks.values()) if t.state != "memory"]
            os.kill(cluster.workers[0].pid, signal.SIGTERM)
            unfinished.extend(waiting)

        stopper = threading.Thread(target=stop_one_part_way, daemon=True)
        stopper.start()
        result = tables(seed=5, instances=3, scheduler=cluster.scheduler_address)
        stopper.join(10)
        remote = hunt("theorem2", instances=10, scheduler=cluster.scheduler_address)
    assert remote.tried == hunt("theorem2", instances=10, jobs=1).tried
    assert unfinished
    assert result == small_run


def test_a_scheduler_that_is_missing(monkeypatch):
    import socket

    monkeypatch.setattr(workers, "_CONNECT_SECONDS", 0.2)
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{unused.getsockname()[1]}"
        with pytest.raises(InputError, match="no Dask scheduler answers"):
            tables(instances=1, scheduler=address)
        monkeypatch.setitem(sys.modules, "distributed", None)
        with pytest.raises(InputError, match="pip install"):
            tables(instances=1, scheduler=address)


def empty_cluster():
    from distributed import LocalCluster

    return LocalCluster(
        n_workers=0, host="127.0.0.1", dashboard_address=None, scheduler_port=0, silence_logs=50
    )


def test_a_scheduler_without_workers_says_so(cli, monkeypatch, caplog):
    monkeypatch.setattr(workers, "_WORKERLESS_SECONDS", 0)
    with empty_cluster() as cluster:
        outcome = cli("tables", "--instances", 1, "--scheduler", cluster.scheduler_address)
        result = hunt("theorem2", scheduler=cluster.scheduler_address)
    assert (outcome.status, result.status) == (3, "undecided")
    assert "has no workers" in caplog.text
    assert "has no workers" in result.notes[0]


def test_a_cluster_that_closes_leaves_what_is_known():
    with empty_cluster() as cluster:

        def close_once_there_is_work():
            while not cluster.scheduler.tasks:
                time.sleep(0.005)
            cluster.close()

        closer = threading.Thread(target=close_once_there_is_work, daemon=True)
        closer.start()
        result = hunt("theorem2", scheduler=cluster.scheduler_address)
        closer.join()
    assert (result.status, result.tried.enumerated_total) == ("undecided", 14)
    assert "no longer answers" in result.notes[0] or "lost a task" in result.notes[0]


@pytest.mark.parametrize("options", [{"instances": 0}, {"jobs": 0}])
def test_counts_start_at_1(options):
    with pytest.raises(InputError, match="Give 1"):
        tables(**options)


def test_the_command(cli, tmp_path, small_run, monkeypatch):
    monkeypatch.setattr("verifier.cli.commands.tables.tables", lambda **options: small_run)
    outcome = cli("tables", "--csv", tmp_path / "c.csv", "--report", tmp_path / "r.png", "--json")
    with open(tmp_path / "c.csv", newline="") as file:
        rows = list(csv.DictReader(file))
    assert outcome.status == 0
    assert [float(row["mean"]) for row in rows] == [line["mean"] for line in outcome.lines]
    assert (tmp_path / "r.png").read_bytes().startswith(b"\x89PNG")
    differing = sum(not line["agrees"] for line in outcome.lines)
    assert f"{differing} of 144 cells differ from the paper" in cli("tables").words
    assert cli("tables", "--report", tmp_path / "r.doc").status == 2


def test_a_stopped_run_writes_no_file(cli, tmp_path):
    outcome = cli("tables", "--time-limit", 0, "--jobs", 1, "--csv", tmp_path / "c.csv")
    assert (outcome.status, list(tmp_path.iterdir())) == (3, [])


def test_a_cell_is_never_a_formula():
    assert to_csv(["x"], [["=1+1"], [" @a"], ["a\nb"], [-1]]).splitlines() == [
        "x",
        "'=1+1",
        "' @a",
        r"a\nb",
        "-1",
    ]
