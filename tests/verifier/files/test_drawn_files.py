"""Seeded files, written in many styles. Each is read as what it was written from, or refused.

A damaged one may be read as anything, but nothing other than a refusal may be raised.
"""

import csv
import io
import json
import random
import re
import tomllib
from contextlib import suppress
from functools import cache

import pytest

from reductions import InputError, Job, Problem, UndecidedError
from reductions.support.effort import step_limit
from tests.support import ROOT
from verifier import load_reduction, read_problem
from verifier.assignments.answers import Exercises, Outcome
from verifier.files.roster import read_roster
from verifier.files.writing.toml import reduction_text, toml_text
from verifier.links import link_of

NAMES = [
    ["A", "B", "C", "D", "E"],
    ["1", "2", "3", "4", "5"],
    ["0", "1", "2", "3", "4"],
    ["J1", "J2", "J3", "J10", "J11"],
    ["1.1", "1.2", "1.10", "2.1", "2.2"],
    ["dig", "pipes", "wires", "fill", "none"],
    ["mix", "mix well", "well", "bake, then cool", "Größe"],
]
SLIPS = ["", "0", "-1", "1e999", "9" * 5000, "1/0", "0,5", "1.500", "x", "last", "C", "-", "M0"]
SLIPS += ["{}", "[", '"', ",", ";", "\t", " ", "\n", "#", "=", "|", "\N{SUPERSCRIPT TWO}", "Total"]


def damaged(text, dice):
    for _ in range(dice.randint(1, 3)):
        start, end = dice.choice([*re.finditer(r"\w+|\W|$", text)]).span()
        text = text[:start] + dice.choice([*SLIPS, text[start:end] * 2]) + text[end:]
    return text


def as_text(rows, dice, styles=(",", ";", "\t", "markdown", "aligned")):
    style = dice.choice(styles)
    if style == "markdown":
        return "\n".join(f"| {' | '.join(row)} |" for row in [rows[0], ["---"] * 2, *rows[1:]])
    if style == "aligned":
        rows = [[f'"{cell}"' if " " in cell else cell for cell in row] for row in rows]
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)
    text, quoting = io.StringIO(), dice.choice([csv.QUOTE_MINIMAL] * 3 + [csv.QUOTE_ALL])
    csv.writer(text, delimiter=style, quoting=quoting).writerows(rows)
    return text.getvalue()


def wider_table(dice):
    """A table's text, the options for it, and its problem."""
    names = dice.choice(NAMES)[: dice.randint(2, 5)]
    keys = dice.sample(["after", "kind", "uses", "cost", "agent", "on", "d"], dice.randint(1, 4))
    settings = {"objective": "sum" if "cost" in keys else "makespan", "machines": 3}
    settings |= {"resources": {"crew": 3, "R2": 2}} if "uses" in keys else {}
    settings |= {"agents": {agent: {"objective": "makespan", "threshold": 9} for agent in "B7"}}
    gap = dice.choice([", ", ",", ";", " ", " and ", " & ", "+", "/"])
    gap = "; " if "mix" in names else gap
    use = dice.choice(["{1} {0}", "{0}={1}", "{0}: {1}"]).format
    between, nothing = dice.choice([", ", ",", "; "]), dice.choice(["", "", "-"])
    jobs, rows = [], []
    for number, name in enumerate(names):
        after = [each for each in names[:number] if "," not in each and dice.random() < 0.6]
        uses = {x: dice.randint(1, 2) for x in dice.sample(["crew", "R2"], dice.randint(0, 2))}
        on = dice.sample([1, 2, 3], dice.randint(1, 2))
        agent = dice.choice([None, "B", "7"]) if number else None
        job = {
            "name": name,
            "p": f"{number + 1} if last == 'red' else 9" if "kind" in keys else dice.randint(1, 30),
            "kind": dice.choice([None, "red", "dark blue", 2]),
            "cost": dice.choice(["C", "2*C", "max(0, C - 4)", "abs(C-3)", 0]),
            "d": dice.choice([None, 7, 40]),
        }
        cells = {key: "" if value is None else str(value) for key, value in job.items()}
        job |= {"after": after, "uses": uses, "on": on, "agent": agent}
        cells |= {
            "after": gap.join(after) or nothing,
            "uses": between.join(use(*pair) for pair in uses.items()) or nothing,
            "on": " ".join(f"M{machine}" for machine in on),
            "agent": agent or nothing,
        }
        jobs.append(Job(**{key: job[key] for key in ("name", "p", *keys)}))
        rows.append([cells[key] for key in ("name", "p", *keys)])
    spelled = dice.choice([str, str.capitalize])
    rows.insert(0, [*map(spelled, ["job", "time", *keys])])
    if dice.random() < 0.2:
        rows = [*zip(*rows, strict=True)]
    title = dice.choice(["", "", "Week 3 project\n"])
    return title + as_text(rows, dice), settings, Problem(jobs, **settings)


def benchmark(dice):
    """A file's text, its format, and its problem."""
    n, m = dice.randint(2, 6), dice.randint(2, 4)
    times = [[dice.randint(1, 99) for _ in range(m)] for _ in range(n)]
    orders = [dice.sample(range(1, m + 1), m) for _ in range(n)]
    routes = [[*zip(*pair, strict=True)] for pair in zip(orders, times, strict=True)]
    shop = [{"route": route} for route in routes]
    flow = [{"route": [*enumerate(row, 1)]} for row in times]
    due = [(row[0], dice.randint(1, 10), dice.randint(0, 300)) for row in times]
    late = [dict(zip("pwd", row, strict=True)) for row in due]
    first, across = dice.randint(0, 1), [*zip(*times, strict=True)]
    pairs = [[x for on, p in route for x in (on - 1 + first, p)] for route in routes]
    name, rows, jobs = dice.choice(
        [
            ("job-shop", [[n, m], *pairs], shop),
            ("taillard-job-shop", [[n, m], ["Times"], *times, ["Machines"], *orders], shop),
            ("taillard-flow-shop", [[n, m, 873654221, 1278, 1232], *across], flow),
            ("jobs-in-rows", [[n, m], *times], flow),
            ("jobs-in-columns", [[n, m], *across], flow),
            ("parallel", [[m], [n], *([p] for p in across[0])], [{"p": p} for p in across[0]]),
            ("tardiness-rows", [[n], *due], late),
            (f"wt{n}", [*zip(*due, strict=True)], late),
        ]
    )
    gap, lead = dice.choice([" ", "   ", "\t", ",", ";"]), dice.choice(["", "", "# from a book\n"])
    text = lead + "\n".join(gap.join(map(str, row)) for row in rows)
    settings = {"objective": "sumwT"} if jobs is late else {"objective": "Cmax", "machines": m}
    return text, name, Problem([Job(str(k), **job) for k, job in enumerate(jobs, 1)], **settings)


def roster(dice):
    """A roster's text, and its names."""
    people = [("Ann", "Lee"), ("Zoë", "O'Neil"), ("Bo", "Last"), ("José", "de la Cruz")]
    people = dice.sample(people, dice.randint(1, 4))
    names = [" ".join(person) for person in people]
    columns = dice.choice(
        [
            [["Name", *names]],
            [["First name", *(x for x, _ in people)], ["Surname", *(x for _, x in people)]],
        ]
    )
    columns += dice.sample(
        [
            ["ID", *(f"#{k}" for k in range(len(names)))],
            ["Email", *("a@b.example" for _ in names)],
            ["Remarks", *(dice.choice(["", "late, twice", "ill\nin May"]) for _ in names)],
        ],
        dice.randint(0, 3),
    )
    dice.shuffle(columns)
    rows = [*zip(*columns, strict=True)]
    has_breaks = any("\n" in cell for row in rows for cell in row)
    text = as_text(rows, dice, (",", ";", "\t", *([] if has_breaks else ["markdown"])))
    return dice.choice(["", "", "Algorithms, spring\n\n", "sep=,\n"]) + text, names


WIDER_BUILT_INS = ["clique-late-jobs", "equal-halves-max-cost", "path-set-ups", "sat-machine-sets"]
WIDER_BUILT_INS += ["three-machines-resource", "two-agents-open-shop"]
JOB_KEYS = ["after", "kind", "uses", "cost", "agent", "each", "on", "route", "count", "name", "p"]
TOP_KEYS = ["resources", "agents", "no_wait", "preemptive", "machines", "let", "assume", "target"]
TOML_VALUES = [0, -1, 1.5, True, "", "x", "[]", "{}", "[1]", "[[]]", "(1, 2)", "'a'", "{'crew': 9}"]
TOML_VALUES += [[], [1], ["x"], [[1]], [{}], [{"p": []}], {}, {"x": 1}, {"x": {}}, {"x": [1]}]
TOML_VALUES += [{"": "1"}, {"x\\": True}, {"B": {"objective": 1, "threshold": []}}, "range(10^9)"]
TOML_VALUES += ["u in 3", "u, u in E", "u in", "u in V if u", "u in range(10^9)", "V", "last", "C"]


def altered_reduction(name, dice):
    document = tomllib.loads((ROOT / f"reductions/classic/{name}.toml").read_text())
    table = dice.choice([document, *document["jobs"] * 2, *document.get("agents", {}).values()])
    key = dice.choice(
        [
            *(x for x in table if x != "source"),
            *(TOP_KEYS if table is document else JOB_KEYS),
        ]
    )
    if isinstance(table.get(key), str) and dice.random() < 0.4:
        table[key] = damaged(table[key], dice)
    elif key != "jobs":
        table[key] = dice.choice(TOML_VALUES)
    return toml_text(document)


def check_wider_table(dice, file):
    text, settings, problem = wider_table(dice)
    with suppress(InputError):
        read_problem(file(damaged(text, dice)), **settings)
    assert read_problem(file(text), **settings) == problem, text


def check_benchmark(dice, file):
    text, name, problem = benchmark(dice)
    with suppress(InputError):
        read_problem(file(damaged(text, dice)), format=dice.choice([None, name]))
    try:
        named = read_problem(file(text), format=name)
    except InputError as error:
        raise AssertionError(text) from error
    assert named == problem, text
    assert read_problem(file(text)) == problem, text


def check_roster(dice, file):
    text, names = roster(dice)
    with suppress(InputError):
        read_roster(file(damaged(text, dice)))
    assert read_roster(file(text))[0] == names, text


@cache
def some_instance(name):
    supply = link_of(load_reduction(name)).source.supply(max_size=4)
    return next(filter(None, supply.planted((4, 20), 0, 20)))


def check_reduction(dice, file):
    name = dice.choice(WIDER_BUILT_INS)
    path, instance = file(altered_reduction(name, dice), "altered.toml"), some_instance(name)
    with suppress(UndecidedError), step_limit(50_000):
        reduction = load_reduction(path)
        text = reduction_text(reduction)
        assert reduction_text(load_reduction(file(text, "again.toml"))) == text
        link_of(reduction).build(instance)


def check_answer(dice, file):
    items = [1, 2, 3, 4]
    task = file(json.dumps({"type": "partition", "items": items}), "exercise-1.json")
    groups = [dice.choices(range(6), k=dice.randint(0, 3)) for _ in range(dice.randint(0, 3))]
    if dice.random() < 0.5:
        order = dice.sample([1, 2, 3, 4], 4)
        groups = [order[:2], order[2:]]
    is_right = sorted(map(sorted, groups)) == [[1, 4], [2, 3]]
    text = json.dumps({"answer": dice.choice(["yes", "YES"]), "groups": groups})
    exercises = Exercises(str(task.parent))
    exercises.mark(str(file(damaged(text, dice), "ann-exercise-1.txt")))
    marked = exercises.mark(str(file(text, "ann-exercise-1.txt")))
    assert marked.outcome is (Outcome.RIGHT if is_right else Outcome.WRONG), text


@pytest.mark.parametrize(
    ("check", "count", "least_read"),
    [
        (check_wider_table, 100, 75),
        (check_benchmark, 80, 50),
        (check_roster, 100, 100),
        (check_reduction, 40, 2),
        (check_answer, 60, 60),
    ],
)
def test_drawn_files_are_read_rightly_or_refused(file, check, count, least_read):
    read = 0
    for seed in range(count):
        with suppress(InputError):
            check(random.Random(seed), file)
            read += 1
    assert read >= least_read
