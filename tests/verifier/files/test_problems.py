import pytest

from reductions import InputError, Job, Problem
from verifier import read_problem

EXPECTED = Problem(
    [Job("1", "1.5", d=4), Job("2", 2, b="1/4", r=1, d=9, w=3)], "max-lateness", "decreasing"
)
SETTINGS = {"objective": "max-lateness", "law": "decreasing"}
JOBS = '[{"a": 1.5, "d": 4}, {"name": 2, "a": "2", "rate": "1/4", "release": 1, "due": 9, "W": 3}]'


@pytest.mark.parametrize(
    "content",
    [
        JOBS,
        f'{{"objective": "makespan", "base": 2.0, "threshold": null, "jobs": {JOBS}}}',
        "a,b,r,d,w\n1.5,,,4,\n2,0.25,1,9,3",
        'a,b,r,d,w\n"1,5",0,0,4,1\n2,"0,25",1,9,3',
        'a,b,r,d,w\n1.5,0,0,4,1\n"max(1, 2)",1/4,1,9,3',
        "Plan 7;;\nJob; A; Rate; Release; Due; Weight;\n1;1,5;0;0;4;1;\n;;\n2;2;0,25;1;9;3;\n",
        "# jobs\nname\ta\tb\tr\td\tw\n1\t1.5\t0\t0\t4\t1\n2\t2\t.25\t1\t9\t3",
        "a    b    r d w\n1.5  0    0 4 1\n2    0.25 1 9 3",
        ",a,b,r,d,w\n1,1.5,0,0,4,1\n2,2,0.25,1,9,3",
        "| a | b | r | d | w |\n|--|--|--|--|--|\n| 1.5 | 0 | 0 | 4 | 1 |\n| 2 | 1/4 | 1 | 9 | 3 |",
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_every_form_reads_the_same(file, content, encoding):
    assert (
        read_problem(file(content.replace("\n", "\r\n").encode(encoding)), **SETTINGS) == EXPECTED
    )


def test_names_keep_their_letters(file):
    path = file('name,a,d\n"Łódź, #1",1,1'.encode("cp1250"))
    assert read_problem(path, **SETTINGS, encoding="cp1250").jobs[0].name == "Łódź, #1"


def test_a_comma_with_two_readings(file):
    path = file("a;d\n1,500;2")
    with pytest.raises(InputError, match="line 2: '1,500' .* --comma decimal or --comma thousands"):
        read_problem(path, **SETTINGS)
    assert read_problem(path, **SETTINGS, comma="thousands").jobs[0].a == 1500


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "no row of column names"),
        ("1,2\n3,4", "no row of column names"),
        ("a,d", "no jobs"),
        ("a,deu\n1,2", "line 1: the column 'deu' is not known. Did you mean 'due'"),
        ("a,d,due\n1,2,2", "two columns give d"),
        ("b,d\n1,2", "no column a"),
        ("a,d\n1,5,2", "line 2: the row has 3 cells"),
        ("a,d,w\n1,2", "line 2: the row has 2 cells"),
        ("a,d\n,2", "line 2: 'a' is missing"),
        ("a,d\n1,", "job '1' has no d"),
        ("a,d\n1,2\n-1,2", "line 3: job '2' has a = -1"),
        ("a,d\n1,2026-12-20", "line 2: d is '2026-12-20', which looks like a date"),
        ("a,d\n1,12/20/2026", "looks like a date"),
        ("name,a,d\nx,1,1\nTotal,1,1", "line 3: this row sums up"),
        ("a,d\nx,2", "line 2: job '1', a: .*'x'"),
        ("name,a,d\nx,1,2\nx,1,2", "two jobs are named 'x'"),
        ('{"jobs": [{"a": 1, "d": 1}], "treshold": 1}', "Did you mean 'threshold'"),
        ('{"jobs": [{"a": 1, "d": 1, "wieght": 1}]}', "jobs entry 1: .*Did you mean 'weight'"),
        ('{"jobs": [{"a": 1, "d": 1, "due": 1}]}', "both give d"),
        ('{"jobs": [{"a": 1, "d": 1, "w": null}]}', "w: null is not a number"),
        ('{"jobs": [{"a": true, "d": 1}]}', "true is not a number"),
        ('{"jobs": [{"a": NaN, "d": 1}]}', "'NaN'"),
        ('{"jobs": [3]}', "Give a table"),
        ('{"jobs": {}}', "Give a list"),
        ('{"jobs": []} x', "more after the end"),
        ('{"items": [1, 1]}', "'items' is not known"),
    ],
)
def test_refusals(file, content, message):
    with pytest.raises(InputError, match=f"input.txt: .*{message}"):
        read_problem(file(content), **SETTINGS)


def test_a_table_needs_its_objective_and_law(file):
    with pytest.raises(InputError, match="Add --law increasing.decreasing"):
        read_problem(file("a\n1"), objective="makespan")
