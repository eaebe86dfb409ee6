import pytest

from reductions import InputError, Job, Objective, Problem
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
        ("p,duration,d\n1,2,2", "two columns give a"),
        ("job,p,deadline\nA,1,2", "'deadline'.* rename it to d"),
        ("job,1,2\np,1,2\ndeadline,3,4", "'deadline'.* rename it to d"),
        ('[{"a": 1, "deadline": 2}]', "'deadline'.* rename it to d"),
        ("p,d,machine\n1,2,left", "the machine is 'left'"),
        ("job,p,d,price\nA,1,2,3\nB,1,2,n/a", "'price' is not known"),
        ("p,d,slope\n1,2,ln(2)", "'slope' is not known"),
        ("job,prc,d\nA,1,2", "'prc' is not known"),
        ("p,d,note\n1,5,2", "'note' is not known"),
        ("job,id,p,d\nx,1,2,3\ny,1,2,3", "'id' repeats"),
        ("p (min),d (h)\n1,2", "in minutes and .* in hours"),
        ("job,a,b\np,1,2\nd,3,4", "both the first row and the first column"),
        ("job,1,2\np,4,2\nw,3", "line 3: the row has 2 cells"),
        ("job,1,2\np,4,-2\nd,3,3", "column 3: job '2' has a = -2"),
        ("b,d\n1,2", "no column a"),
        ("a,d\n1,5,2", "line 2: the row has 3 cells"),
        ("a,d,w\n1,2", "line 2: the row has 2 cells"),
        ("a,d\n,2", "line 2: job '1': 'a' is missing"),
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


@pytest.mark.parametrize("content", ["a,b\n1,1/2", '[{"a": 1, "rate": 2}]'])
def test_a_rate_needs_its_law(file, content):
    with pytest.raises(InputError, match="job '1' has a rate.* Add --law increasing.decreasing"):
        read_problem(file(content), objective="makespan")


@pytest.mark.parametrize(
    "content",
    [
        "job,a,b,r,d\n1,4,0,0,8\n2,2,,1,12",
        "Name,p,r,d\n1,4,0,8\n2,2,1,12",
        "job_id,processing_time,release_date,due_date\n1,4,0,8\n2,2,1,12",
        "jobId;Duration (min);releaseTime;Due Date [minutes]\n1;4;0;8\n2;2;1;12",
        "task\t$p_j$\trj\td_{j}\n1\t4\t0\t8\n2\t2\t1\t12",
        "j,Processing time p_j,r(j),Due date (d)\n1,4,0,8\n2,2,1,12",
        "Job ID  Processing Time  Release Date  Due Date\n1 4 0 8\n2 2 1 12",
        "job,a,r,d,Remarks,owner\n1,4,0,8,rush,Ann\n2,2,1,12,2nd try",
        "job,1,2\na,4,2\nr,0,1\nd,8,12",
        "Table 3: the jobs\njobs 1 2\np_j 4 2\nr_j 0 1\nd_j 8 12",
        "Due date,8,12\nDuration,4,2\nArrival,,1\ncolour,red,blue",
        "| job | 1 | 2 |\n|--|--|--|\n| p | 4 | 2 |\n| r | 0 | 1 |\n| d | 8 | 12 |",
        '[{"jobId": 1, "p": 4, "dueDate": 8}, {"duration": 2, "r_j": 1, "d": 12}]',
    ],
)
def test_the_words_and_shapes_of_the_field(file, content):
    problem = read_problem(file(content), objective="Lmax")
    assert problem.jobs == (Job("1", 4, d=8), Job("2", 2, r=1, d=12))


@pytest.mark.parametrize("content", ["job,A,B,C\np,1,2,3\nd,4,5,6", "job,p,d\nA,1,4\nB,2,5\nC,3,6"])
def test_jobs_may_be_named_like_parameters(file, content):
    jobs = read_problem(file(content), objective="Lmax").jobs
    assert jobs == (Job("A", 1, d=4), Job("B", 2, d=5), Job("C", 3, d=6))


def test_an_unused_column_has_a_note(cli):
    line = cli("solve", "-", "--objective", "Lmax", "--json", stdin="p,d,Remarks\n4,1,rush").json
    assert line["value"]["exact"] == "3"
    assert "'Remarks' gives no parameter" in " ".join(line["notes"])


@pytest.mark.parametrize(
    ("objective", "names"),
    [
        ("makespan", "Cmax|C_max|C_{max}|$C_\\max$|cmax|MAKESPAN"),
        ("max-lateness", "Lmax|L_max|max_lateness|Maximum lateness"),
        ("weighted-completion", "sum wC|sumwC|sum w_j C_j|\N{N-ARY SUMMATION}wjCj|sum(w*C)"),
    ],
)
def test_the_names_of_objectives(objective, names):
    assert {Objective(name) for name in names.split("|")} == {objective}


@pytest.mark.parametrize("name", ["sum C", "Tmax", "sum T", "", 3])
def test_other_objectives_are_not_taken_for_ours(name):
    with pytest.raises(InputError, match="not a known objective"):
        Objective(name)


@pytest.mark.parametrize(
    "head", ["tardiness_unit_time_cost", "Unit cost", "late penalty per day", "Penalty", "wt"]
)
def test_the_words_for_a_weight(file, head):
    assert read_problem(file(f"p,d,{head}\n1,2,3"), objective="sumwT").jobs[0].w == 3


def test_a_quoted_cell_may_break_its_line(file):
    path = file('name,a,note\r\n"cut\r\n# 2",4,"one, ""two""\n\nthree"\r\nweld,2,')
    assert read_problem(path, objective="Cmax").jobs == (Job("cut # 2", 4), Job("weld", 2))
