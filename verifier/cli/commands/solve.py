"""Solve a scheduling problem from a JSON file, a table, a workbook or a benchmark file."""

import argparse
import re
import sys
import time
from contextlib import suppress
from dataclasses import replace
from functools import partial
from io import BufferedReader
from typing import Any, cast

import verifier
from reductions import InputError, Objective, Problem
from reductions.scheduling.job import has_fixed_time, step_count
from reductions.scheduling.relations import Agent
from reductions.support.effort import Stopped
from reductions.support.errors import quote
from verifier import solve
from verifier.api.solve import GRACE_SECONDS
from verifier.cli import options
from verifier.cli.console import Console, Status
from verifier.cli.interrupts import cut_off_after
from verifier.cli.outputs import Outputs
from verifier.cli.progress import watched
from verifier.files.jobs.benchmark_formats import FORMATS
from verifier.files.jobs.given import SETTINGS
from verifier.files.jobs.problems import read_with_notes
from verifier.files.readings import COMMAS, ReadingChoices
from verifier.files.text import name_of
from verifier.views import json_lines
from verifier.views.words import solution

EXAMPLE = "jobs.csv --objective max-lateness --law decreasing"

_QUOTED = r'"((?:[^"]|"")*+)"'
# About what it takes to write one step of a schedule. The search leaves that much of a time limit.
_TEXT_SECONDS, _JSON_SECONDS = 2e-6, 1e-5
_SLOWER_IF_IRRATIONAL = 12


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("problem", metavar="PROBLEM", help=options.INPUT_HELP)
    methods = "exact, enumerate, local-search, or a heuristic from C1 to S3 (default: exact)"
    add("--method", default="exact", metavar="NAME", help=methods)
    add("--sequence", metavar="NAMES", help="evaluate this order, such as 2,1,v or a@1,b@2")
    add("--optimum", action="store_true", help="find the best schedule, even with a threshold")
    options.add_time_limit(parser, "reading and searching")
    add = parser.add_argument_group(
        "for a table, or in place of what a JSON file says"
    ).add_argument
    add("--objective", metavar="NAME", help=f"{', '.join(Objective)}; or Cmax, Lmax, sumwC, ...")
    add("--threshold", metavar="FORMULA", help="ask whether a schedule costs at most this")
    add("--law", metavar="NAME", help="increasing or decreasing, if a job has a rate")
    add("--base", metavar="FORMULA", help="the base of the law's power (default: 2)")
    machines = "how many there are (default: the highest that a table names)"
    add("--machines", type=options.whole_number(1), metavar="N", help=machines)
    flag = partial(add, action="store_true", default=None)
    flag("--open", help="a job's steps may run in any order")
    flag("--waiting", help="a step may start later than it could")
    flag("--skip-zero-steps", help="a step of length 0 needs no machine")
    flag("--no-wait", help="a job has no pause between its steps")
    flag("--preemptive", help="a step may be interrupted")
    for noun, words, meaning in (
        ("resource", ("NAME", "SIZE"), "how much there is of it"),
        ("agent", ("NAME", "OBJECTIVE", "BOUND"), "what its jobs have to meet"),
    ):
        repeated = partial(add, action="append", nargs=len(words), metavar=words, dest=f"{noun}s")
        repeated(f"--{noun}", help=f"{meaning}; once for each {noun}")
    options.add_output(parser, "--digits", "--certificate", "--report")
    reading = parser.add_argument_group("where a file has several readings")
    add = reading.add_argument
    add("--format", metavar="NAME", help=f"one of {', '.join(FORMATS)}, wt40, wt50, ...")
    add("--instance", metavar="NAME", help="an instance of a benchmark file, by name or number")
    add("--comma", choices=COMMAS[1:], help="what a comma between digits is")
    add("--sheet", metavar="NAME", help="a sheet of a workbook, by name or number")
    options.add(reading, "--encoding")


def run(arguments: argparse.Namespace, console: Console) -> None:
    place = name_of(arguments.problem)
    outputs = Outputs(console, [arguments.problem], arguments.certificate, report=arguments.report)
    settings = _settings(arguments)
    try:
        choices = options.reading_choices(arguments)
        problem, notes, seconds_left = _read_in_time(arguments, settings, choices)
        with watched(place):
            result = solve(
                problem,
                method=arguments.method,
                sequence=_entries(arguments.sequence, problem),
                optimum=arguments.optimum,
                time_limit=seconds_left,
            )
    except InputError as error:
        console.bad_input(place, str(error))
        return
    except Stopped as error:
        console.record(Status.UNDECIDED)
        note = f"Reading the problem was not finished: {error}."
        if console.as_json:
            console.json(place, solution.unread(arguments.method, note))
        else:
            console.block(f"Undecided. {note}")
        return
    result = replace(result, notes=(*notes, *result.notes))
    console.record(Status.HOLDS if result.is_complete else Status.UNDECIDED)
    if console.as_json:
        console.json(place, json_lines.solution(result, options.digits(arguments)))
    else:
        console.block(solution.render(result, options.digits(arguments)))
    digits, limit = arguments.digits or options.JSON_DIGITS, arguments.time_limit
    outputs.write(
        arguments.certificate, lambda: verifier.certify(result, digits=digits, time_limit=limit)
    )
    outputs.write_report(result)


def _settings(arguments: argparse.Namespace) -> dict[str, Any]:
    settings = {key: getattr(arguments, key) for key in SETTINGS}
    for noun in ("resource", "agent"):
        named: dict[str, Any] = {}
        for name, *words in settings[f"{noun}s"] or ():
            if name in named:
                raise InputError(f"--{noun} has {quote(name)} twice. Keep one.")
            named[name] = dict(zip(Agent._fields, words, strict=True)) if words[1:] else words[0]
        settings[f"{noun}s"] = named or None
    return settings


def _read_in_time(
    arguments: argparse.Namespace, settings: dict[str, Any], choices: ReadingChoices
) -> tuple[Problem, tuple[str, ...], float | None]:
    """The problem, the notes on its file, and what is left of the time limit for solving it."""
    limit = arguments.time_limit
    if limit is None:
        return *read_with_notes(arguments.problem, settings, choices), None
    if arguments.problem == "-":
        # The clock starts once there is something to read.
        with suppress(AttributeError, OSError, ValueError):
            cast(BufferedReader, sys.stdin.buffer).peek(1)
    started = time.monotonic()
    with cut_off_after(max(limit, GRACE_SECONDS), Stopped("the time limit was reached")):
        problem, notes = read_with_notes(arguments.problem, settings, choices)
        # Every output names the model, which takes a pass over the jobs.
        _ = problem.outline
    writing = step_count(problem.jobs) * (_JSON_SECONDS if arguments.json else _TEXT_SECONDS)
    if not all(map(has_fixed_time, problem.jobs)):
        writing *= _SLOWER_IF_IRRATIONAL
    return problem, notes, max(0, started + limit - writing - time.monotonic())


def _entries(sequence: str | None, problem: Problem) -> list[str] | None:
    """Split at commas, or at spaces if there is no comma. A name may be quoted as in CSV."""
    if sequence is None:
        return None
    names = {job.name for job in problem.jobs}
    if names == {sequence}:
        return [sequence]
    gap = "," if "," in re.sub(rf"(?<![^\s,]){_QUOTED}", "", sequence) else r"\s"
    parts = re.findall(rf"\s*+(?:{_QUOTED})?([^{gap}]*+)", sequence)
    entries = [quoted.replace('""', '"') + rest.rstrip() for quoted, rest in parts]
    known = names | {entry for entry in entries if entry.rpartition("@")[0] in names}
    strays = set(entries) - known
    for name in (job.name for job in problem.jobs):
        if "," in name and name.split(",")[0].strip() in strays:
            raise InputError(
                f"the name {quote(name)} has a comma. Put it in double quotes, and the whole "
                "sequence in single ones, as in --sequence '\"a,b\",c'."
            )
    return [entry if entry in known else entry.strip() for entry in entries if entry]
