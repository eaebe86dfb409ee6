"""Problems with machines, routes, deadlines and times as formulas."""

import io
import json
from itertools import permutations

import pytest
from openpyxl import Workbook

from benchmarks.built_ins import BASIC
from reductions import BUILT_INS, InputError, Job, Problem
from reductions.sources import SOURCES
from reductions.support.limits import MAX_JOB_STEPS, MAX_MACHINES, MAX_STEPS
from tests.support import EXAMPLES
from verifier import read_problem, verify

FLOW_SHOPS = [
    "job,M1,M2\nA,3,6\nB,5,2",
    "job,p1,p2\nA,3,6\nB,5,2",
    "Week 2\nJob;Machine 1 (min);Machine 2 (min)\nA;3,0;6\nB;5;2",
    "job  M1  M2\nA 3 6\nB 5 2",
    "job,machine,time\nA,1,3\nA,2,6\nB,1,5\nB,2,2",
    "job,mach,dur\nA,0,3\nA,1,6\nB,M0,5\nB,M1,2",
    "job,M1,M2\nA,\N{FULLWIDTH DIGIT THREE},6\nB,5,2",
    "job,Stage 1,Stage 2\nA,3,6\nB,5,2",
    "job,M0,M1\nA,3,6\nB,5,2",
    "Unnamed: 0,job,M1,M2\n0,A,3,6\n1,B,5,2",
    "Job/Machine,Lathe,Mill\nA,3,6\nB,5,2",
    "job,machine,time\nA,Lathe,3\nA,Mill,6\nB,lathe,5\nB,Mill,2",
    "job_id,task_id,machine_id,duration\nA,1,1,6\nA,0,0,3\nB,0,0,5\nB,1,1,2",
    "job,Machine A,Machine B\nA,3,6\nB,5,2",
    "Job/Machine,1,2\nA,3,6\nB,5,2",
    "jobs \\ machines;0;1\nA;3;6\nB;5;2",
    "Machine/Job,A,B\n1,3,5\n2,6,2",
    "job,M1,M2,Total\nA,3,6,9\nB,5,2,7\nTotal,8,8,16",
    "job,M1,M2\nSum (min),8,8\nA,3,6\nB,5,2\nAverage,4,4.0",
    "job;M1;M2\nA;3,0;6\nB;5;2\n\N{GREEK CAPITAL LETTER SIGMA};8,0;",
    "job,A,B,Totals\nM1,3,5,8\nM2,6,2,8\nTotal,9,7,16",
    '"job","Machine\n1","Machine 2\n(min)"\nA,3,6\nB,5,2',
]
JOB_SHOPS = [
    "job,machine,time,d\nA,2,3,9\nB,1,t + 1,\nA,1,6,",
    "job,step,on,p,due\nA,20,M1,6,9\nA,3,M2,3,9\nB,1,Machine 1,t + 1,",
    "job,operation,machine,duration,d\nA,cut,2,3,\nA,drill,1,6,9\nB,cut,1,t + 1,",
    '{"machines": 2, "jobs": [{"name": "A", "d": 9, "route": [{"on": 2, "p": 3}, '
    '{"machine": "M1", "time": 6}]}, {"name": "B", "on": 1, "p": "t + 1"}]}',
]
TIMES = [
    'a,p,b,deadline\n4,,1/2,9\n,"max(1, 5 - t)",,\n,6/k,,',
    'processing time,rate,deadline\n4,1/2,9\n"max(1, 5 - t)",0,\n6/k,,',
    'p b deadline\n4 1/2 9\n"max(1, 5 - t)" 0 ""\n6/k 0 ""',
    "job;1;2;3\np;4;max(1, 5 - t);6/k\nb;0,5;;\ndeadline;9;;",
    '[{"p": 4, "b": 0.5, "deadline": 9}, {"p": "max(1, 5 - t)"}, {"p": "6/k"}]',
]


def read(path, **options):
    return read_problem(path, objective="makespan", **options)


@pytest.mark.parametrize("content", FLOW_SHOPS)
@pytest.mark.parametrize("is_open", [False, True])
def test_flow_shops_and_open_shops(file, content, is_open):
    jobs = Job("A", route=[(1, 3), (2, 6)]), Job("B", route=[(1, 5), (2, 2)])
    assert read(file(content), open=is_open) == Problem(jobs, "Cmax", machines=2, open=is_open)


@pytest.mark.parametrize("heads", ["job,M1,M2", "machine,M1,M2", "j,$p_{1j}$,$p_{2j}$"])
@pytest.mark.parametrize("names", ["A,B,C", "1,2,3", "J1,J2,J3"])
def test_a_row_for_each_machine(file, heads, names):
    corner, first, second = heads.split(",")
    jobs = read(file(f"{corner},{names}\n{first},3,5,1\n{second},6,2,2")).jobs
    assert [job.name for job in jobs] == names.split(",")
    assert [job.route for job in jobs] == [((1, x), (2, y)) for x, y in ((3, 6), (5, 2), (1, 2))]


@pytest.mark.parametrize("content", JOB_SHOPS)
def test_job_shops(file, content):
    jobs = Job("A", route=[(2, 3), (1, 6)], d=9), Job("B", p="t + 1", on=1)
    assert read(file(content)) == Problem(jobs, "Cmax", machines=2)


@pytest.mark.parametrize("content", TIMES)
def test_times_as_formulas(file, content):
    jobs = Job("1", 4, b="1/2", deadline=9), Job("2", p="max(1, 5 - t)"), Job("3", p="6/k")
    assert read(file(content), law="increasing").jobs == jobs


def test_a_fixed_time_is_the_same_as_a_or_as_p():
    assert {Job("x", 4), Job("x", p=4)} == {Job("x", 4)}
    assert len({Job("x", 4), Job("x", p=5), Job("x", p="t")}) == 3


def test_a_workbook_with_a_sheet_of_remarks(file):
    book, data = Workbook(), io.BytesIO()
    book.active.append(["Read me"])
    sheet = book.create_sheet("jobs")
    for row in (["job", "M1", "M2"], ["x", 0, "max(1, t)"], ["y", None, 2]):
        sheet.append(row)
    book.save(data)
    jobs = Job("x", route=[(1, 0), (2, "max(1, t)")]), Job("y", route=[(2, 2)])
    assert read(file(data.getvalue(), "shop.xlsx")).jobs == jobs


@pytest.mark.parametrize(
    "content", ["job,P1,P2\na,4,2\nb,1,3", "job,P1,P2\np,4,2\nb,1,3", "job,a,b\nP1,4,1\nP2,2,3"]
)
def test_jobs_may_be_named_like_columns_of_machines(file, content):
    assert read(file(content), law="increasing").jobs == (Job("P1", 4, b=1), Job("P2", 2, b=3))


def test_the_options_replace_what_a_file_says(file):
    path = file('{"machines": 2, "open": true, "waiting": true, "jobs": [{"p": 1}]}')
    for options, expected in (
        ({}, (2, True, True)),
        ({"machines": 3, "open": False, "waiting": False}, (3, False, False)),
    ):
        problem = read(path, **options)
        assert (problem.machines, problem.open, problem.waiting) == expected


@pytest.mark.parametrize(
    ("content", "options", "value", "note"),
    [
        # Johnson's rule gives C, A, B.
        ((EXAMPLES / "flow-shop.csv").read_text(), (), "12", "given 2 machines"),
        ("M1,M2\n2,2\n2,2", (), "6", "a flow shop"),
        ("M1,M2\n2,2\n2,2", ("--open",), "4", "an open shop"),
        ("p\n3\n3\n2\n2\n2", ("--machines", 2), "6", ""),
        ('p\n"max(1, 9 - 2*t)"', (), "9", ""),
        ('p\n"max(1, 9 - 2*t)"', ("--waiting",), "5", ""),
        ("job,p\nx,3\ny,4", ("--machines", 2, "--sequence", "x@2,y@2"), "7", ""),
        ("job,p\nx,3\ny,4", ("--machines", 2, "--sequence", "x@2 y@1"), "4", ""),
    ],
)
def test_the_command(cli, content, options, value, note):
    line = cli("solve", "-", "--objective", "Cmax", "--json", *options, stdin=content).json
    assert line["value"]["exact"] == value
    assert note in " ".join(line["notes"])


def test_the_advice_on_deadlines_works(file):
    with pytest.raises(InputError, match="rename it to d. If not, add d, or use --objective make"):
        read_problem(file("p,deadline\n1,2"), objective="weighted-tardiness")
    assert read_problem(file("p,d\n1,2"), objective="weighted-tardiness").jobs[0].d == 2
    assert read(file("p,deadline\n1,2")).jobs[0].deadline == 2


@pytest.mark.parametrize("name", BASIC)
def test_the_problem_that_verify_prints_is_read_back(cli, file, name):
    source = SOURCES[BUILT_INS[name].source]
    instance = source.from_numbers(source.example)
    words = "verify", name, "-", "--json", "--time-limit", 1
    printed = cli(*words, stdin=json.dumps(instance.stated)).json["scheduling"]["problem"]
    built = verify(name, instance, time_limit=1).scheduling.problem
    assert read_problem(file(json.dumps(printed))) == built


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ("p,machine\n1,3", {"machines": 2}, "on machine 3, but the problem has 2"),
        ("M1,M3\n1,3", {"machines": 2}, "on machine 3, but the problem has 2"),
        ('[{"p": 1, "on": 2}]', {}, "on machine 2, but the problem has 1"),
        ('[{"route": [{"on": 2, "p": 1}]}]', {}, "on machine 2, but the problem has 1"),
        ("p,machine\n1,-1", {}, "line 2: the machine is '-1'"),
        ('[{"p": 1, "on": 0}]', {}, "the machine is '0'"),
        ("p,machine\n1,1.5", {}, "line 2: the machine is '1.5'"),
        ("p,machine\n1,1e999", {}, "line 2: machine '1e999' is past the limit"),
        ("job,M1,M2\nA,3,6\nB,5,2\nTotal,8,9", {}, "line 4: .* if it is a job, rename it"),
        ("job,M1,M2\nA,3,6\nB,5,2\nTotal,4,4", {}, "line 4: .* if it is a job, rename it"),
        ("job,M1,M2\nA,3,6\nB,5,2\n,8,8", {}, "line 4: .* move it up"),
        ("job,M1,M2\nJ1,3,6\nJ2,5,2\nAll,8,8", {}, "line 4: .* move it up"),
        ("M1,M2\n3,6\n5,2\n1,2\n9,10", {}, "line 5: .* move it up"),
        ("job,M1,M2\ncut,3,6\nweld,5,2\ndry,1,2\nload,9,10", {}, "line 5: .* move it up"),
        ("job,M1,M2,Total\nA,3,6,9\nB,5,2,8", {}, "line 3: the total '8' is not the sum"),
        ('job,p\n"a\nb\nc",1\nd,x', {}, "line 5: job 'd'"),
        ("M2,M1\n1,2", {}, "out of order"),
        ('[{"route": []}]', {}, "the route is empty"),
        ("job,M1,M2\nx,,-", {}, "line 2: the route is empty"),
        ('[{"route": [{"on": 1}]}]', {}, "route, step 1: 'p' is missing"),
        ('[{"route": [[1, 2]]}]', {}, "step 1 needs p"),
        ("job,p,route\nx,1,M1-M2", {}, "cannot hold routes"),
        ("p\n1", {"threshold": "t + 1"}, "threshold: .*'t'"),
        ('{"threshold": "t", "jobs": [{"p": 1}]}', {}, "threshold: .*'t'"),
        ("p,deadline\n1,t", {}, "deadline: .*'t'"),
        ("p,deadline\n1,2026-12-20", {}, "looks like a date"),
        ("a,p\n1,2", {}, "line 2: .*a and p both give the time"),
        ('[{"a": 1, "p": "t"}]', {}, "a and p both give the time"),
        ("p,b\nt + 1,2", {"law": "increasing"}, "the rate b goes with a"),
        ("p,M1,M2\n1,2,3", {}, "'p' cannot stand beside it"),
        ("p,d\nmax(1, t),3", {}, "quote any that has a comma"),
        ("p,speed\n1,t + 1", {}, "'speed' is not supported"),
        ("p,wear\n1,t + 1", {}, "'wear' is not known"),
        ("job,burst,priority\nP1,5,1\nP2,3,2", {}, "'burst' is not known"),
        ("job,machine,p\nx,1,2\n,2,3", {}, "line 3: the job is not named"),
        ("id,job,machine,p\n1,x,1,2\n2,x,2,3", {}, "'job' repeats"),
        ("job,machine,p\nx,1,2\nx,2,", {}, "line 3: the step has 0 times"),
        ("job,machine,p,d\nx,1,2,5\nx,2,3,6", {}, "line 3: job 'x' has d = '6' here"),
        ("job,step,p\nx,1,2\nx,1,3", {}, "line 3: job 'x' has step '1' twice"),
        ("job,step,p\nx,1,2\nx,,3", {}, "line 3: the step is ''"),
        ("job,M1 (min),M2 (h)\nx,1,2", {}, "one unit"),
        ('{"open": "yes", "jobs": [{"p": 1}]}', {}, "Write true or false"),
        ('{"machines": 0, "jobs": [{"p": 1}]}', {}, "machines is '0'"),
    ],
)
def test_refusals(file, content, options, message):
    with pytest.raises(InputError, match=f"input.txt: .*{message}"):
        read(file(content), **options)


FULL_JOBS = MAX_STEPS // MAX_JOB_STEPS


@pytest.mark.parametrize(
    ("write", "limit"),
    [
        (lambda n: json.dumps({"machines": n, "jobs": [{"p": 1}]}), MAX_MACHINES),
        (lambda n: f"p,machine\n1,{n}", MAX_MACHINES),
        (lambda n: f"M1,M{n}\n1,1", MAX_MACHINES),
        (lambda n: json.dumps([{"p": 1, "repeat": n}]), MAX_JOB_STEPS),
        (lambda n: f"M1,M2,repeat\n1,1,{n}", MAX_JOB_STEPS // 2),
        (lambda n: f"job,machine,p,repeat\nx,1,1,{n}\nx,2,1,", MAX_JOB_STEPS // 2),
        (lambda n: "p,repeat" + f"\n1,{MAX_JOB_STEPS}" * n, FULL_JOBS),
        (lambda n: json.dumps([{"p": 1, "repeat": MAX_JOB_STEPS}] * n), FULL_JOBS),
    ],
)
def test_each_limit_from_both_sides(file, write, limit):
    assert read(file(write(limit))).jobs
    with pytest.raises(InputError, match="limit"):
        read(file(write(limit + 1)))


def test_a_last_job_may_be_as_long_as_the_others_together(file):
    assert len(read(file("job,M1,M2\nA,3,6\nB,5,2\nC,8,8")).jobs) == 3


NAMES = ["A", "B", "D", "P", "R", "W", "a", "b", "d", "p", "q", "time", "due", "job", "M1", "P2"]


def read_or_answer(path, meant):
    """The jobs, by way of the option if the file is a question, and whether it was one."""
    try:
        return read(path, law="increasing").jobs, False
    except InputError as error:
        if f"--format {meant}" not in str(error):
            raise
    return read(path, format=meant).jobs, True


@pytest.mark.parametrize("is_turned", [False, True])
@pytest.mark.parametrize("heads", [("M1", "M2"), ("p1", "p2"), ("p", "d"), ("duration", "due")])
def test_names_are_not_taken_for_heads(file, heads, is_turned):
    # In the first row, words that could be heads are heads.
    for names in permutations(NAMES[:6] if is_turned else NAMES, 2):
        rows = [("job", *heads), (names[0], "3", "6"), (names[1], "5", "2")]
        path = file("\n".join(map(",".join, zip(*rows, strict=True) if is_turned else rows)))
        jobs, is_asked = read_or_answer(path, "jobs-in-columns" if is_turned else "jobs-in-rows")
        assert tuple(job.name for job in jobs) == names
        assert not is_asked or is_turned or not {*names} <= {*NAMES[:6]}


@pytest.mark.parametrize(
    "content", ["job,1,2\n1,3,6\n2,5,2", ",0,1\n0,3,6\n1,5,2", "job,1,2\nA,3,6\nD,5,2"]
)
def test_heads_that_only_count_are_a_question(file, content):
    with pytest.raises(InputError, match="--format jobs-in-rows .* or --format jobs-in-columns"):
        read(file(content))
    jobs = read(file(content), format="jobs-in-rows").jobs
    assert [job.route for job in jobs] == [((1, 3), (2, 6)), ((1, 5), (2, 2))]


def test_unknown_heads_do_not_make_heads_of_the_names(file):
    path = file("job,Cutting,Sewing\nA,3,6\nD,5,2")
    with pytest.raises(InputError, match="--format jobs-in-rows .F2"):
        read(path)
    assert read(path, format="jobs-in-rows").jobs[1].route == ((1, 5), (2, 2))
    with pytest.raises(InputError, match="'Cut' is not known. .* add --format jobs-in-rows"):
        read(file("job,Cut,Sew\nx,3,6\ny,5,2"))


@pytest.mark.parametrize(
    ("content", "objective", "key"),
    [
        ("job,1,2,3\nP,3,6,2\nD,5,9,4", "Lmax", "d"),
        ("job,x,y,z\nA,3,6,2\nD,5,9,4", "Lmax", "d"),
        ("job,A,B,C\nP,3,6,2\nW,5,9,4", "sumwC", "w"),
        ("job,1,2,3\nP,3,6,2\nR,5,9,4", "Cmax", "r"),
    ],
)
def test_capitals_that_are_plainly_heads(file, content, objective, key):
    jobs = read_problem(file(content), objective=objective).jobs
    assert [(job.a, getattr(job, key)) for job in jobs] == [(3, 5), (6, 9), (2, 4)]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("job,M1,M2\nA,3,6\nB,5,2\nMax,5,6", "'Max' seems to be no job"),
        ("job,p\nA,3\nB,5\nmachines,2", "'machines' seems to be no job"),
        ("job,machine 1,time 1,machine 2,time 2\nA,1,3,2,4", "Give a row for each step"),
        ("id,task,machine,time\n1,1,1,3\n2,1,2,4", "'task' repeats"),
        ("job,machine,time\nA,any,3\nA,Mill,4", "the machine is 'any'"),
    ],
)
def test_rows_and_columns_that_are_not_what_they_seem(file, content, message):
    with pytest.raises(InputError, match=message):
        read(file(content))


def test_a_job_may_be_called_max(file):
    assert len(read(file("job,p\nAnn,3\nBo,5\nMax,4")).jobs) == 3


@pytest.mark.parametrize("content", ["J1,1,2\nJ2,5,2", "job,O1,O2\nx,3,6\ny,1,2\nJ3,5,2"])
def test_a_job_whose_times_count_up_is_no_row_of_heads(file, content):
    with pytest.raises(InputError):
        read(file(content))
