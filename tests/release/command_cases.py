"""What docs/commands.md promised. Each case runs in a copy of inputs/."""

import csv
import io
import json
import os
import re
import runpy
import shlex
import subprocess
import sys
import tomllib
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from functools import partial
from pathlib import Path
from unittest import mock

import reductions
import verifier
from tests.release import witnesses
from tests.release.comparison import in_order, starting_with

CHECKOUT = Path(verifier.__file__).parents[1]
BUILT_INS = ("theorem1", "theorem2", "theorem3", "theorem4", "theorem5", "theorem5-rational")
COMMANDS = ("verify", "solve", "check", "prove", "hunt", "generate", "tables")
HEURISTICS = [letter + digit for letter in "CLS" for digit in "123"]
CELL_FIELDS = (
    *("table", "n", "row", "heuristic", "paper", "mean", "stderr", "agrees"),
    *("local_search", "local_search_stderr"),
)
# The recorder keeps the release's own files from these commands, for later releases to read.
KEPT_FILES = {
    "yes.json": "theorem3 3-partition-yes.json --certificate",
    "no.json": "theorem1 3-partition-no.json --certificate",
    "logarithm.json": "theorem5 partition-no.json --certificate",
    "optimum.json": "solve problem.json --digits 12 --certificate",
    "threshold.json": "solve problem.json --threshold 1 --certificate",
    "refutation.json": "hunt loose-threshold.toml --jobs 1 --certificate",
    "python.json": "verify constructions.py:RIGHT partition-yes.json --certificate",
    "campaign.json": "hunt loose-threshold.toml --jobs 1 --campaign",
}
_MARKS = {
    ".html": b"<html",
    ".tex": b"\\documentclass",
    ".txt": b" ",
    ".svg": b"<svg",
    ".png": b"\x89PNG",
    ".pdf": b"%PDF",
}


def run(line, stdin="", out=None):
    """`python -m verifier`, in this process for speed, and with no private name."""
    out, err = out or io.StringIO(), io.StringIO()
    with (
        mock.patch.object(sys, "argv", ["verifier", *shlex.split(line)]),
        mock.patch.object(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin.encode()))),
        mock.patch.object(os, "_exit", sys.exit),
        redirect_stdout(out),
        redirect_stderr(err),
    ):
        try:
            runpy.run_module("verifier", run_name="__main__")
        except SystemExit as end:
            return int(end.code or 0), out.getvalue(), err.getvalue()
    return 0, out.getvalue(), err.getvalue()


def as_problem_file(problem):
    def formula(real):
        return real.exact or str(real.bounds(75)[0])

    jobs = [
        {"name": job.name}
        | {key: formula(getattr(job, key)) for key in "abrdw" if getattr(job, key) is not None}
        for job in problem.jobs
    ]
    head = {"objective": problem.objective, "law": problem.law, "base": formula(problem.base)}
    if problem.threshold is not None:
        head["threshold"] = formula(problem.threshold)
    return head | {"jobs": jobs}


def _built(name, items):
    reduction = verifier.load_reduction(name)
    kinds = {"partition": reductions.Partition, "3-partition": reductions.ThreePartition}
    return as_problem_file(reduction.build(kinds[reduction.source](items)))


def _option(line, name, default=None):
    words = shlex.split(line)
    return words[words.index(name) + 1] if name in words else default


def _without_wording(result):
    for key in {"error", "reason", "explanation"} & result.keys():
        result[key] = witnesses.text(result[key])
    if "notes" in result:
        result["notes"] = witnesses.notes(result["notes"])
    if "steps" in result:
        result["steps"] = witnesses.steps(result["steps"])


def _check_verification(result, line):
    source, side = result["source"], result["scheduling"]
    source["groups"] = witnesses.groups(source["groups"], source["items"], source["target"])
    if side["sequence"] is None:
        return
    value = witnesses.run(side["problem"], side["sequence"])[2]
    own = witnesses.encloses(side["value"], value, int(_option(line, "--digits", 30)))
    if side["answer"] == "yes":
        side["sequence"] = witnesses.meets_threshold(side["problem"], side["sequence"])
        side["value"] = own
    else:
        side["sequence"] = "has that value"


def _check_solution(result, line):
    keys = ("objective", "law", "base", "threshold", "comma", "encoding")
    path = shlex.split(line)[1]
    problem = verifier.read_problem(
        "problem.json" if path == "-" else path, **{key: _option(line, f"--{key}") for key in keys}
    )
    starts, ends, value = witnesses.run(as_problem_file(problem), result["sequence"])
    digits = int(_option(line, "--digits", 30))
    witnesses.encloses(result["value"], value, digits)
    assert [row["name"] for row in result["schedule"]] == result["sequence"]
    for row, start, end in zip(result["schedule"], starts, ends, strict=True):
        witnesses.encloses(row["start"], start, digits)
        witnesses.encloses(row["completion"], end, digits)
    # A rule or a given order leaves no choice.
    if result["method"] not in (*HEURISTICS, "sequence"):
        result["sequence"] = "has that value"
    if result["method"] != "sequence":
        result["schedule"] = "the sequence's own"


def planted(tried, max_size, max_target):
    """Other instances may be planted, so only the ranges that were asked for must hold."""
    assert 0 < tried["largest_size"] <= max_size, tried
    assert 0 < tried["largest_target"] <= max_target, tried
    drawn = ("yes", "no", "largest_size", "largest_target")
    return tried | {key: type(tried[key]).__name__ for key in drawn}


def _check_hunt(result, line):
    found = result["counterexample"]
    if "--max-size" in line:
        limits = (int(_option(line, name)) for name in ("--max-size", "--max-target"))
        result["tried"] = planted(result["tried"], *limits)
    if found is None:
        return
    found["detail"] = witnesses.text(found["detail"])
    if found["sequence"] is not None:
        problem = _built(result["input"], found["items"])
        if found["kind"] in ("no-became-yes", "backward-map-fails"):
            found["sequence"] = witnesses.meets_threshold(problem, found["sequence"])
        else:
            found["sequence"] = (
                f"has the value {float(witnesses.run(problem, found['sequence'])[2])}"
            )


def json_output(line, stdin=""):
    status, out, _ = run(f"{line} --json", stdin)
    results = [json.loads(row) for row in out.splitlines()]
    for result in results:
        _without_wording(result)
        if "verdict" in result:
            _check_verification(result, line)
        elif "schedule" in result:
            _check_solution(result, line)
        elif "tried" in result:
            _check_hunt(result, line)
    return {"status": status, "lines": results}


def without_jobs(line, stdin=""):
    """For a long list of jobs, which other cases pin on small instances."""
    output = json_output(line, stdin)
    for result in output["lines"]:
        problem = result["scheduling"]["problem"]
        problem["jobs"] = len(problem["jobs"])
    return output


def at_a_limit(line, *keys):
    """How far the work gets before a limit is no promise, but its fields and its status are."""
    status, out, _ = run(f"{line} --time-limit 0 --json")
    results = [json.loads(row) for row in out.splitlines()]
    lines = [dict.fromkeys(result) | {key: result[key] for key in keys} for result in results]
    return {"status": status, "lines": lines}


def terminal(line):
    status, out, err = run(line)
    return {"status": status, "out": witnesses.text(out)} | (
        {"err": witnesses.text(err)} if status == 2 else {}
    )


def options(command):
    status, out, _ = run(f"{command} --help")
    return {"status": status, "options": in_order(sorted(set(re.findall(r"--[a-z-]+", out))))}


def is_report(path):
    return _MARKS[Path(path).suffix] in Path(path).read_bytes()


def reported(line, *paths):
    return {"status": run(line)[0], "written": [is_report(path) for path in paths]}


def table(path):
    with open(path, newline="", encoding="utf-8-sig") as file:
        reader = csv.DictReader(file)
        return {"columns": starting_with(reader.fieldnames), "rows": list(reader)}


def certified(line):
    return {"status": run(f"{line} new.json")[0], "check": json_output("check new.json")}


def forged_certificate():
    certificate = json.loads(Path("kept/yes.json").read_text())
    certificate["scheduling"]["evidence"]["sequence"].reverse()
    return json_output("check -", json.dumps(certificate))


def every_built_in_is_proved():
    output = json_output("prove")
    by_name = {result["input"]: result for result in output["lines"]}
    return {"status": output["status"], "order": in_order(by_name), "lines": by_name}


def gradebook():
    files = "theorem2 loose-threshold.toml late-release.toml pole.toml missing.toml"
    status, _, _ = run(f"hunt {files} --instances 0 --jobs 1 --csv grades.csv")
    grades = table("grades.csv")
    for row in grades["rows"]:
        row["detail"] = witnesses.text(row["detail"]) if row["status"] == "error" else "any"
    return {"status": status} | grades


def campaign():
    line = "hunt theorem2 --max-size 4 --max-target 50 --jobs 1 --campaign new.json --instances"
    first = json_output(f"{line} 2")
    return [first, Path("new.json").exists(), json_output(f"{line} 4")]


def exercises(line, key, reduction):
    status, _, _ = run(f"generate {line} --exercises week")
    answers = table(key)
    for row in answers["rows"]:
        items = json.loads(row["items"])
        if row["groups"]:
            groups = [list(map(int, group.split("+"))) for group in row["groups"].split(";")]
            assert sorted(item for group in groups for item in group) == sorted(items), row
            assert len({sum(group) for group in groups}) == 1, row
            row["groups"] = f"{len(groups)} groups that solve it"
        value = witnesses.run(_built(reduction, items), row["sequence"].split())[2]
        row["sequence"] = f"has the value {float(value):.12g}"
    files = sorted(Path("week").iterdir())
    instances = [json.loads(path.read_text()) for path in files if path.suffix == ".json"]
    names = in_order(path.name for path in files)
    return {"status": status, "files": names, "instances": instances, "key": answers}


def cells():
    line = "tables --seed 3 --instances 2 --jobs 1 --json --csv cells.csv --report cells.txt"
    status, out, _ = run(line)
    results = [json.loads(row) for row in out.splitlines()]
    written = table("cells.csv")
    for row, result in zip(written["rows"], results, strict=True):
        assert all(row[key].lower() == str(result[key]).lower() for key in CELL_FIELDS), row
    return {
        "status": status,
        "fields": in_order(results[0]),
        "columns": written["columns"],
        "report": is_report("cells.txt"),
        "cells": [[result[key] for key in CELL_FIELDS] for result in results],
    }


@contextmanager
def _cluster():
    from distributed import LocalCluster

    with LocalCluster(
        n_workers=1, threads_per_worker=1, processes=False, dashboard_address=None
    ) as cluster:
        yield cluster.scheduler_address


def on_a_cluster():
    with _cluster() as address:
        hunted = json_output(f"hunt loose-threshold.toml --scheduler {address}")
        status, out, _ = run(f"tables --instances 1 --json --scheduler {address}")
    return [hunted, status, [json.loads(row) for row in out.splitlines()[::36]]]


def internal_error():
    class Broken(io.StringIO):
        def write(self, text):
            raise RuntimeError("planted")

    with mock.patch.dict(os.environ, REDUCTION_VERIFIER_DEBUG=""):
        status, _, err = run("generate partition", out=Broken())
    with mock.patch.dict(os.environ, REDUCTION_VERIFIER_DEBUG="1"):
        try:
            debugged = run("generate partition", out=Broken())[2]
        except RuntimeError:
            debugged = "Traceback"
    return {"status": status, "tracebacks": ["Traceback" in said for said in (err, debugged)]}


def own_process(line):
    done = subprocess.run(
        [sys.executable, "-m", "verifier", *shlex.split(line)],
        env=os.environ | {"PYTHONPATH": str(CHECKOUT)},
        capture_output=True,
        text=True,
        timeout=120,
    )
    verdicts = [json.loads(row)["verdict"] for row in done.stdout.splitlines()]
    return {"status": done.returncode, "verdicts": verdicts}


def installed_files():
    scripts = tomllib.loads((CHECKOUT / "pyproject.toml").read_text())["project"]["scripts"]
    schemas = sorted(path.name for path in (CHECKOUT / "verifier/schemas").glob("*.json"))
    return {"scripts": in_order(scripts), "schemas": in_order(schemas)}


_TABLE = "solve jobs.csv --objective"
_JSON_LINES = [
    *(f"theorem{k} 3-partition-yes.json 3-partition-no.json" for k in (1, 3)),
    *(f"theorem{k} partition-yes.json partition-no.json" for k in (2, 4, 5, "5-rational")),
    "verify theorem3 3-partition-no.json --independent --optimum --digits 8 --explain",
    "verify release-lateness.toml 3-partition-no.json",
    "verify late-release.toml 3-partition-yes.json",
    "verify loose-threshold.toml partition-no.json missing.json",
    *(f"verify constructions.py:{name} partition-yes.json" for name in ("RIGHT", "BAD_FORWARD")),
    "theorem2 many.jsonl",
    "theorem2 many.jsonl --strict",
    "theorem2 commas.txt columns.csv",
    *(f"theorem2 counted.txt --layout {layout}" for layout in ("list", "count")),
    "theorem1 bpplib.txt --layout bpplib",
    *(f"theorem2 commas.txt --comma {comma}" for comma in ("separator", "decimal", "thousands")),
    "theorem2 columns.csv --column 2",
    "theorem2 code-page-sizes.csv --encoding cp1250 --column długość",
    "solve problem.json",
    "solve problem.json --method enumerate --digits 5",
    "solve problem.json --sequence seal,clean,scan",
    "solve problem.json --threshold -1/2",
    "solve problem.json --threshold 20 --optimum",
    "solve problem.json --objective makespan --law increasing --base 11/10",
    "solve code-page.csv --objective makespan --law decreasing --encoding cp1250 --comma decimal",
    *(f"{_TABLE} makespan --law increasing --method C{k}" for k in "123"),
    *(f"{_TABLE} max-lateness --law decreasing --method L{k}" for k in "123"),
    *(f"{_TABLE} weighted-completion --law decreasing --method S{k}" for k in "123"),
    f"{_TABLE} weighted-completion --law increasing --method local-search",
    *(f"solve problem.json --method L1 --threshold {value}" for value in (4, 5)),
    "solve jobs.csv",
    *(f"check kept/{name}" for name in KEPT_FILES if name != "campaign.json"),
    "check problem.json",
    "prove release-lateness.toml loose-threshold.toml constructions.py:RIGHT",
    "hunt theorem2 theorem3 --instances 0 --jobs 1",
    "hunt theorem4 --seed 5 --instances 3 --max-size 5 --max-target 1000 --jobs 1",
    "hunt loose-threshold.toml late-release.toml pole.toml --jobs 1 --digits 5",
    "hunt constructions.py:BAD_FORWARD constructions.py:BAD_BACKWARD --jobs 1",
    "hunt loose-threshold.toml --jobs 1 --campaign kept/campaign.json",
    *(f"generate {source}" for source in ("partition", "3-partition")),
    *(
        f"generate {source} --answer {answer} --size 4 --seed 7 --count 2 --max-target {target}"
        for source in ("partition", "3-partition")
        for answer in ("yes", "no", "near-miss")
        for target in ("500", "1e20")
    ),
]
_TERMINAL_LINES = [
    *("", "--help", "--version", "no-such-command", "verify theorem9 partition-no.json"),
    "theorem2 partition-no.json --no-such-option",
    "theorem2 partition-no.json --digits 4",
    "theorem2 partition-yes.json --explain",
    "theorem2 partition-no.json --certificate missing/certificate.json",
    "theorem2 partition-no.json --time-limit -1",
    "verify late-release.toml 3-partition-yes.json",
    "solve problem.json",
    "solve problem.json --sequence scan",
    "solve problem.json --method no-such-method",
    "check kept/no.json",
    "prove theorem2",
    "prove loose-threshold.toml",
    "hunt loose-threshold.toml --jobs 1",
    "generate partition",
    "generate partition --size 0",
    "tables --instances 0",
]
_REPORTS = {
    **{f"theorem2 partition-no.json --report r{ending}": [f"r{ending}"] for ending in _MARKS},
    "solve problem.json --report r.txt": ["r.txt"],
    "prove theorem2 --report r.tex": ["r.tex"],
    "hunt loose-threshold.toml --jobs 1 --report r.txt": ["r.txt"],
    "theorem2 partition-no.json partition-yes.json --report r.txt": ["r-1.txt", "r-2.txt"],
}
_LIMITS = {
    "theorem3 3-partition-no.json": ("verdict",),
    "solve problem.json": ("status",),
    "prove theorem1": ("status",),
    "hunt theorem2 --jobs 1": ("status",),
    "tables --jobs 1": (),
}
_EXERCISES = {
    "partition --count 2 --seed 1": ("week-key.csv", "theorem2"),
    "3-partition --students students.txt --reduction theorem3 --key key.csv --size 2": (
        "key.csv",
        "theorem3",
    ),
}

CASES = {
    **{f"{line} --json": partial(json_output, line) for line in _JSON_LINES},
    **{f"in text: {line}": partial(terminal, line) for line in _TERMINAL_LINES},
    **{f"{name} --help": partial(options, name) for name in (*COMMANDS, *BUILT_INS)},
    **{line: partial(reported, line, *paths) for line, paths in _REPORTS.items()},
    **{f"{line} at a limit": partial(at_a_limit, line, *keys) for line, keys in _LIMITS.items()},
    **{f"exercises: {line}": partial(exercises, line, *rest) for line, rest in _EXERCISES.items()},
    **{line: partial(certified, line) for line in KEPT_FILES.values() if "--certificate" in line},
    "an instance from standard input": partial(json_output, "theorem4 -", "2 2"),
    "a problem from standard input": lambda: json_output(
        "solve -", Path("problem.json").read_text()
    ),
    "evidence by witness": partial(without_jobs, "theorem2 -", str([1] * 60)),
    "evidence by proof": partial(without_jobs, "theorem2 -", str([2] * 61)),
    "evidence by search": partial(without_jobs, "theorem2 - --independent", str([1] * 60)),
    "a large optimum": partial(without_jobs, "theorem2 - --optimum", str([2] * 17)),
    "a forged certificate": forged_certificate,
    "every built-in is proved": every_built_in_is_proved,
    "a gradebook": gradebook,
    "a campaign": campaign,
    "the cells of the tables": cells,
    "on a cluster": on_a_cluster,
    "an internal error": internal_error,
    "a process": partial(own_process, "verify late-release.toml 3-partition-yes.json --json"),
    "Ctrl-C": partial(own_process, "verify constructions.py:INTERRUPTED partition-no.json --json"),
    "installed files": installed_files,
}
