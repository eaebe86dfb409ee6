"""Benchmark files in the layouts in which they are published, with numbers of our own."""

import random
import re
import shlex

import pytest

from reductions import InputError, Job, Problem
from verifier import read_problem
from verifier.files.jobs import number_lines


def problem(rows, objective="Cmax", **settings):
    return Problem([Job(str(k), **row) for k, row in enumerate(rows, 1)], objective, **settings)


def shop(*routes, **settings):
    machines = max(on for route in routes for on, _ in route)
    return problem([{"route": route} for route in routes], machines=machines, **settings)


ROUTES = [(2, 7), (1, 4), (3, 9)], [(1, 5), (3, 8), (2, 0)]
JOB_SHOP, OPEN_SHOP = shop(*ROUTES), shop(*ROUTES, open=True)
FLOW_SHOP = shop([(1, 7), (2, 4), (3, 9)], [(1, 5), (2, 8), (3, 6)])
SQUARE = shop([(1, 7), (2, 4)], [(1, 5), (2, 8)])
PARALLEL = problem([{"p": p} for p in (7, 4, 9)], machines=2)
JOBS = [(17, 2, 30), (14, 10, 0), (9, 3, 25), (21, 1, 44)]
TARDINESS = problem([dict(zip("pwd", job, strict=True)) for job in JOBS], "sumwT")

PAIRS = "2 3\n1 7 0 4 2 9\n0 5 2 8 1 0\n"
RULE = " +++++++++++++++++++++++++++++\n"
LIBRARY = (
    "This file contains a set of 2 instances.\n o one is from\n   Some Journal\n   34, 391-401.\n"
    f"{RULE}\n instance one\n\n{RULE} Someone's 1x2 instance (Table 1, instance 5)\n"
    f" 1 2\n 0 3 1 4\n{RULE}\n instance two\n\n{RULE} A 2 x 3 instance\n{PAIRS}{RULE} +++ EOF +++\n"
)
TAILLARD_JOB = (
    "Nb of jobs, Nb of Machines, Time seed, Machine seed, Upper bound, Lower bound\n"
    "    2    3 123456789 987654321   21   20\nTimes\n 7 4 9\n 5 8 0\nMachines\n 2 1 3\n 1 3 2\n"
)
TAILLARD_OPEN = (
    "number of jobs, number of machines, time seed, machine seed, upper bound, lower bound :\n"
    "  2  3  123456789  987654321  21  20\nprocessing times :\n7 4 9\n5 8 0\n"
    "machines :\n2 1 3\n1 3 2\n"
)
TAILLARD_FLOW = (
    "number of jobs, number of machines, initial seed, upper bound and lower bound :\n"
    "   2   2   123456789   19   19\nprocessing times :\n 7 5\n 4 8\n"
)
FILES = [
    (PAIRS, "job-shop", JOB_SHOP),
    (f"#++++\n# instance two\n#++++\n# a 2x3 instance\n{PAIRS}", "job-shop", JOB_SHOP),
    ("2 3\n2 7 1 4 3 9 -1 -1\n1 5 3 8 2 0 -1 -1", "job-shop", JOB_SHOP),
    ("2,3,,,,\n1,7,0,4,2,9\n0,5,2,8,1,0", "job-shop", JOB_SHOP),
    ("2 3\n0 7 1 4 2 9\n0 5 1 8 2 6", "job-shop", FLOW_SHOP),
    ("2 2\n1 7\n0 5 1 8", "job-shop", shop([(2, 7)], [(1, 5), (2, 8)])),
    (TAILLARD_JOB, "taillard-job-shop", JOB_SHOP),
    ("2\t3\n7\t4\t9\n5\t8\t0\n2\t1\t3\n1\t3\t2", "taillard-job-shop", JOB_SHOP),
    ("2 3\nMachines\n1 0 2\n0 2 1\nTimes\n7 4 9\n5 8 0", "taillard-job-shop", JOB_SHOP),
    ("Times\n7 4 9\n5 8 0\nMachines\n2 1 3\n1 3 2", "taillard-job-shop", JOB_SHOP),
    (TAILLARD_OPEN, "taillard-open-shop", OPEN_SHOP),
    (TAILLARD_FLOW, "taillard-flow-shop", SQUARE),
    (TAILLARD_FLOW.partition("\n")[2], "taillard-flow-shop", SQUARE),
    ("2 3\n7 4 9\n5 8 6", "jobs-in-rows", FLOW_SHOP),
    ("My shop\n2\n3\n7;4;9\n5;8;6", "jobs-in-rows", FLOW_SHOP),
    ("jobs machines\n2 3\ntimes\n7 4 9 # first\n5 8 6", "jobs-in-rows", FLOW_SHOP),
    ("2 3\n7 5\n4 8\n9 6", "jobs-in-columns", FLOW_SHOP),
    ("# machines, jobs\n3 2\n7 5\n4 8\n9 6", "jobs-in-columns", FLOW_SHOP),
    ("2\n3\n7\n4\n9", "parallel", PARALLEL),
    ("3 2\n7 4 9", "parallel", PARALLEL),
    ("4\n17 2 30\n14 10 0\n9 3 25\n21 1 44", "tardiness-rows", TARDINESS),
    ("4\np d w\n17 30 2\n14 0 10\n9 25 3\n21 44 1", "tardiness-rows", TARDINESS),
    ("4\n17 14 9 21\n2 10 3 1\n30 0 25 44", "wt4", TARDINESS),
    ("17 14 9\n21\n2 10 3\n1\n30 0 25\n44", "wt4", TARDINESS),
]


@pytest.mark.parametrize(("content", "name", "expected"), FILES)
def test_each_format_is_found_and_named(cli, file, content, name, expected):
    path = file(content.replace("\n", " \r\n").encode("utf-8-sig"))
    assert read_problem(path) == read_problem(path, format=name) == expected
    notes = cli("solve", path, "--json").json["notes"]
    assert notes[0].startswith(f"The file was read as --format {name}:")


def advised(cli, path, *options):
    """The result of each choice that the question advises, typed as it stands."""
    outcome = cli("solve", path, *options)
    assert outcome.status == 2
    choices = re.findall(r'(?:--(?:format|instance) (?:"[^"]+"|[\w-]+) ?)+', outcome.err)
    return {
        choice.strip(): cli("solve", path, *options, *shlex.split(choice), "--json").json["value"]
        for choice in choices
    }


@pytest.mark.parametrize(
    ("content", "options", "values"),
    [
        ("2 2\n9 7\n5 1", (), {"--format jobs-in-rows": 17, "--format jobs-in-columns": 17}),
        ("2\n9 7\n5 1", (), {"--format jobs-in-rows": 17, "--format jobs-in-columns": 17}),
        (
            "number of jobs, ...\n2 2\nprocessing times\n2 2\n2 2\nmachines\n1 2\n1 2",
            (),
            {"--format taillard-job-shop": 6, "--format taillard-open-shop": 4},
        ),
        ("9 7\n5 1", ("--open",), {"--format jobs-in-rows": 16, "--format jobs-in-columns": 16}),
        (
            "3 2\n1 1\n3 5",
            (),
            {"--format jobs-in-rows": 11, "--format jobs-in-columns": 11, "--format wt2": 0},
        ),
        ("2\n3 9 2\n4 12 1", (), {"--format tardiness-rows": 9 * 5 + 12 * 3}),
        ("5\n2\n3\n4", ("--machines", 1), {"--format parallel": 7}),
        ("3 4 5 6 7", ("--machines", 2), {"--format times": 13, "--format parallel": 11}),
        ("2 4\n1 3\n2 4\n3 5\n4 6", (), {"--format parallel": 9}),
        ("1 7 0 4\n0 5 1 8", (), {"--format job-shop": 15}),
        (LIBRARY, (), {"--instance one": 7, "--instance two": 22}),
        (TAILLARD_FLOW * 2 + TAILLARD_FLOW.replace("7", "9"), (), {"--instance 3": 18}),
    ],
)
def test_several_readings_are_named_and_each_works(cli, file, content, options, values):
    found = {k: int(value["exact"]) for k, value in advised(cli, file(content), *options).items()}
    assert values.items() <= found.items()


def test_the_objective_rules_out_formats_without_due_dates(file):
    assert read_problem(file("17 14 9 21\n2 10 3 1\n30 0 25 44"), objective="sumwT") == TARDINESS
    with pytest.raises(InputError, match="--format tardiness-rows .* or --format wt3"):
        read_problem(file("17 2 30\n14 10 0\n9 3 25"), objective="sumwT")
    with pytest.raises(InputError, match="confirm this reading with --format tardiness-rows"):
        read_problem(file("2\n17 2 30\n14 10 40"), objective="Lmax")


def test_the_options_complete_a_format(file):
    assert read_problem(file(TAILLARD_JOB), open=True) == OPEN_SHOP
    assert read_problem(file(TAILLARD_OPEN), format="taillard-job-shop") == JOB_SHOP
    assert read_problem(file(LIBRARY), instance=2) == read_problem(file(LIBRARY), instance="TWO")


@pytest.mark.parametrize(("count", "width"), [(40, 20), (50, 20), (100, 20), (40, 15)])
@pytest.mark.parametrize("runs_on", [False, True])
def test_many_instances_of_weighted_tardiness(file, count, width, runs_on):
    draw = random.Random(count).randint
    lists = [[draw(1, top) for _ in range(count)] for top in (100, 10, 2000) * 5]
    blocks = [[number for numbers in lists for number in numbers]] if runs_on else lists
    rows = (block[k : k + width] for block in blocks for k in range(0, len(block), width))
    path = file("\n".join("".join(f"{number:6}" for number in row) for row in rows))
    with pytest.raises(InputError, match="5 instances.* --instance 1 or"):
        read_problem(path)
    jobs = read_problem(path, instance=4).jobs
    assert [[job.a for job in jobs], [job.w for job in jobs], [job.d for job in jobs]] == lists[
        9:12
    ]


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ("3 3\n1 7 0 4 2 9\n0 5 2 8 1 0", {}, "job-shop, see line 3: .* after 2 of 3 rows"),
        (PAIRS + "0 1 1 1 2 1", {}, "line 4: the jobs that were counted end above"),
        (PAIRS.replace("2 9", "3 9"), {"format": "job-shop"}, "line 2: .* none is number 3"),
        (PAIRS.replace("2 9", "2"), {"format": "job-shop"}, "line 2: each step needs a machine"),
        (PAIRS.replace("2 9", "2 9x"), {}, "line 2: '9x' is not a number"),
        (PAIRS.replace("2 9", "2 -9"), {}, "line 2: .* negative"),
        ("2 2\n1,5;2\n3;4", {}, "line 2: '1,5' is not a number"),
        (PAIRS, {"format": "jobshop"}, "Did you mean 'job-shop'"),
        (PAIRS, {"format": "taillard-flow-shop"}, "line 1: two counts, a seed"),
        (PAIRS, {"format": "parallel"}, "line 1: neither number counts the 12 times"),
        (PAIRS, {"format": "wt40"}, "after 14 of an instance's 120 numbers"),
        (PAIRS, {"objective": "Lmax"}, "need due dates"),
        (LIBRARY, {"instance": "three"}, "no single instance 'three'"),
        ("p\n1", {"instance": 2}, "only one instance"),
        ('[{"p": 1}]', {"format": "job-shop"}, "JSON has no other format"),
        ("burst\n2\n3\n7\n4\n9", {}, "'burst' is not known"),
        ("p w dew\n17 2 30\n14 10 0\n9 3 25", {"objective": "sumwT"}, "'dew' is not known"),
        ("999999999 999999999\n1 2 3", {}, "fit no format"),
    ],
)
def test_refusals(file, content, options, message):
    with pytest.raises(InputError, match=message):
        read_problem(file(content), **options)


def test_the_limit_on_numbers(file, monkeypatch):
    monkeypatch.setattr(number_lines, "_MOST_NUMBERS", 10)
    with pytest.raises(InputError, match="limit of 10 numbers"):
        read_problem(file(PAIRS))


# What is left of a matrix of two rows is a list for parallel machines.
@pytest.mark.parametrize("content", [each for each, name, _ in FILES if name != "jobs-in-rows"])
def test_a_file_that_lost_its_last_line_is_not_read_unasked(file, content):
    with pytest.raises(InputError):
        read_problem(file(content.rstrip().rpartition("\n")[0]))
