"""Precedence, kinds, resources, costs and agents in every kind of file, and keys that we lack."""

import csv
import io
import json
from fractions import Fraction

import pytest

from reductions import InputError, Job, Problem
from tests.support import EXAMPLES
from tests.verifier.files.test_workbooks import workbook
from verifier import load_reduction, read_problem, solve

CREW = {"resources": {"crew": 3}}
BOUND = {"agents": {"B": {"objective": "makespan", "threshold": 6}}}
TABLE = """name = "x"
source = "partition"
objective = "makespan"
threshold = "H"
{top}
[[jobs]]
each = "item"
p = "h"
{job}
"""


@pytest.fixture
def read(file):
    def problem(text, objective="makespan", **settings):
        return read_problem(file(text), objective=objective, **settings)

    return problem


@pytest.fixture(params=["csv", "across", "xlsx", "json"])
def saved(request, file):
    """Write jobs in one of the kinds of file."""

    def write(jobs):
        if request.param == "json":
            return file(json.dumps(jobs), "jobs.json")
        heads = list(dict.fromkeys(key for job in jobs for key in job))
        rows = [heads, *([_cell(job.get(key, "")) for key in heads] for job in jobs)]
        if request.param == "xlsx":
            return file(workbook(jobs=rows), "jobs.xlsx")
        text = io.StringIO()
        csv.writer(text).writerows(zip(*rows, strict=True) if request.param == "across" else rows)
        return file(text.getvalue(), "jobs.csv")

    return write


def _cell(value):
    if isinstance(value, dict):
        return ", ".join(f"{amount} {name}" for name, amount in value.items())
    return ", ".join(map(str, value)) if isinstance(value, list) else value


def test_every_key_in_every_kind_of_file(saved):
    jobs = [
        {"name": "J1", "p": 2, "kind": 3, "on": [1, 3], "uses": {"crew": 2}, "cost": "abs(C - 4)"},
        {"name": "J2", "p": "1 if last == 3 else 2", "kind": "red", "after": ["J1"], "cost": 0},
        {"name": "J3", "p": 4, "after": ["J1", "J2"], "agent": "B"},
    ]
    settings = {"objective": "sum", "machines": 3, **CREW, **BOUND}
    expected = Problem([Job(**job) for job in jobs], **settings)
    assert read_problem(saved(jobs), **settings) == expected


@pytest.mark.parametrize(
    ("second", "settings", "message"),
    [
        ({"after": ["J1"]}, {}, "runs in a circle.*'J1' after 'J2'|'J2' after 'J1'"),
        ({"after": ["J9"]}, {}, "job 'J2': it comes after 'J9', which is not a job"),
        ({"uses": {"crew": 4}}, CREW, "job 'J2': it uses 4 of 'crew', but there is only 3"),
        ({"uses": {"crwe": 1}}, CREW, "'crwe', which is not a resource. Did you mean 'crew'"),
        ({"uses": {"crew": 1}}, {}, "'crew', which (has no size. Add --resource|is not a res)"),
        ({"agent": "C"}, BOUND, "job 'J2': agent 'C' has no bound"),
        ({"agent": 2}, {}, "job 'J2': agent '2' has no bound"),
        ({"batch": 2}, {}, "'batch' is not supported. The model has no batches"),
        ({"Set-up time": 2}, {}, "'Set-up time' is not supported. Give each job a kind"),
        ({"q_j": 2}, {}, "'q_j' is not supported. Give d = -q"),
        ({"aftr": 2}, {}, "'aftr' is not known. Did you mean 'after'"),
    ],
)
def test_refusals_in_every_kind_of_file(saved, second, settings, message):
    jobs = [{"name": "J1", "p": 2, "after": ["J2"]}, {"name": "J2", "p": 1, **second}]
    with pytest.raises(InputError, match=message):
        read_problem(saved(jobs), objective="makespan", **settings)


@pytest.mark.parametrize(
    "cell", ['"1,2"', '"1, 2"', "1 2", "1;2", '"[1, 2]"', "\"['1', '2']\"", "2.0;1.0"]
)
def test_lists_of_predecessors(read, cell):
    problem = read(f"job,p,After\n1,1\n2,1,-\n3,1,{cell}")
    assert [job.after for job in problem.jobs] == [None, None, ("1", "2")]


def test_a_name_with_a_space_or_a_comma_is_one_predecessor(read):
    text = 'job,p,after\nmix it,1,\n"a, b",1,mix it\nc,1,"a, b"\nd,1,mix it; c'
    assert [job.after for job in read(text).jobs][1:] == [("mix it",), ("a, b",), ("c", "mix it")]


@pytest.mark.parametrize(("names", "slip"), [("AB", "Z"), (["mixing", "bake"], "mixxing")])
def test_a_lone_slip_in_a_predecessor_is_no_remark(read, names, slip):
    with pytest.raises(InputError, match=f"'{slip}', which is not a job"):
        read(f"job,p,after\n{names[0]},1,\n{names[1]},1,{slip}")


@pytest.mark.parametrize("cell", ['"{1, 3}"', '"1,3"', "M1 M3", "1;3", "3 or 1", "[1|3]"])
def test_a_choice_of_machines(read, cell):
    problem = read(f'job,p,machine\nA,"1,5",{cell}\nB,2,2')
    assert (problem.jobs[0].on, problem.jobs[0].a, problem.machines) == ({1, 3}, Fraction(3, 2), 3)


def test_a_choice_among_machines_that_count_from_0(read):
    problem = read("job,machine,time\nA,0 2,3\nA,1,4")
    assert [step.on for step in problem.jobs[0].steps] == [{1, 3}, 2]


@pytest.mark.parametrize(
    "columns",
    [
        "crew;Crane (units)\nA;1;1,5;1",
        "uses\nA;1;1.5 crew, crane",
        "uses\nA;1;3/2 crew, 1 of crane",
        'uses\nA;1;"crew=3/2; crane: 1"',
        "crew;uses\nA;1;1.5;crane",
    ],
)
def test_uses(read, columns):
    (job,) = read(f"job;p;{columns}", resources={"crew": 3, "crane": 1}).jobs
    assert dict(job.uses) == {"crew": Fraction(3, 2), "crane": 1}


@pytest.mark.parametrize(
    ("text", "resources", "message"),
    [
        ("p,uses\n1,2", {"x": 2, "y": 2}, "line 2: uses is '2', but not of which resource"),
        ("p,crew,uses\n1,2,1 crew", {"crew": 2}, "line 2: the use of a resource is given twice"),
        ("p;uses\n1;1,5 crew", {"crew": 2}, "Write decimals with a point"),
        ("p,R\n1,2", {"R": 2}, "'R' could give r, or the use of the resource"),
        ("p,crew\n1,2", None, "If it is a resource, give its size with --resource"),
        ("p,crew\n1,x", {"crew": 2}, "line 2: job '1', uses: resource 'crew'"),
    ],
)
def test_unclear_uses(read, text, resources, message):
    with pytest.raises(InputError, match=message):
        read(text, resources=resources)


def test_a_numeric_kind_is_a_number(read):
    problem = read("job,p,kind\nA,1,2.5\nB,1 if last == 'none' else 2*last,7")
    assert problem.evaluate(["A", "B"]).value == 6


def test_a_shop_has_a_relation_once_for_each_job(read):
    problem = read("job,machine,time,after,uses\nA,1,3,,2\nA,2,4,,\nB,2,1,A,\nB,1,1,A,", **CREW)
    assert [(job.after, job.uses) for job in problem.jobs] == [
        (None, (("crew", 2),)),
        (("A",), None),
    ]


@pytest.mark.parametrize("head", ["kind", "agent", "after", "cost", "uses", "family", "place"])
def test_a_column_of_remarks_is_passed_over(cli, head):
    text = f"job,p,{head}\nA,1,last\nB,2,machine-1\nC,3,after lunch\nD,4,(position)"
    line = cli("solve", "-", "--objective", "Cmax", "--json", stdin=text).json
    assert line["value"]["exact"] == "10"
    assert any(head in note and "was not used" in note for note in line["notes"])
    assert ("not supported" in " ".join(line["notes"])) == (head == "family")


def test_jobs_may_be_named_as_the_relations_are(read):
    problem = read("job,cost,kind,after\np,1,2,3")
    assert [job.name for job in problem.jobs] == ["cost", "kind", "after"]


def test_the_options(cli):
    options = (
        "--objective",
        "Cmax",
        "--machines",
        2,
        "--resource",
        "crew",
        3,
        "--agent",
        "B",
        "Cmax",
    )
    # To end at 6, pipes and wires would need both machines from 3 to 5, and leave the fence none.
    assert "7, optimal" in cli("solve", EXAMPLES / "project.csv", *options, 6).words
    twice = cli("solve", EXAMPLES / "project.csv", *options, 6, "--resource", "crew", 1)
    assert (twice.status, "--resource has 'crew' twice" in twice.err) == (2, True)


@pytest.mark.parametrize(
    ("table", "flag", "without", "with_it"),
    [
        ("p,r,d\n4,0,5\n1,1,2", "--preemptive", "1", "0"),
        ("job,M1,M2,r,d\nA,1,3,0,4\nB,1,1,0,5\nC,3,-,0,5", "--no-wait", "0", "1"),
    ],
)
def test_the_flags(cli, table, flag, without, with_it):
    values = [
        cli("solve", "-", "--objective", "Lmax", "--json", *flags, stdin=table).json["value"]
        for flags in ([], [flag])
    ]
    assert [value["exact"] for value in values] == [without, with_it]


def test_an_option_that_no_column_answers_gets_a_note(cli):
    options = "--objective", "Cmax", "--resource", "crew", 3, "--agent", "B", "Cmax", 1
    said = cli("solve", "-", *options, stdin="p,owner\n2,B").words
    assert "The resources play no part" in said
    assert "Agent 'B' has no job" in said


def test_an_option_replaces_only_the_resource_that_it_names(read):
    text = json.dumps({"resources": {"crew": 1, "crane": 2}, "jobs": [{"p": 1}]})
    assert dict(read(text, **CREW).resources) == {"crew": 3, "crane": 2}


@pytest.mark.parametrize(
    "key",
    [
        "batching",
        "rejection",
        "time_lags",
        "delay",
        "transport",
        "blocking",
        "permutation",
        "speeds",
        "setup_matrix",
        "maintenance",
        "tails",
        "families",
        "precedence",
        "pmtn",
    ],
)
def test_keys_of_the_field_are_no_typing_errors(file, read, key):
    message = f"the key '{key}' is not supported"
    for top, job in ((f"{key} = 1", ""), ("", f"{key} = 1")):
        with pytest.raises(InputError, match=message):
            load_reduction(file(TABLE.format(top=top, job=job), "x.toml"))
    step = {"route": [{"p": 1, key: 1}]}
    for problem in ({key: 1, "jobs": [{"p": 1}]}, [{"p": 1, key: 1}], [step]):
        with pytest.raises(InputError, match=message):
            read(json.dumps(problem))


@pytest.mark.parametrize(
    ("key", "time", "ends"),
    [("speed", "6/[1, 2][machine - 1]", 3), ("setup", "4 + (0 if last == 'x' else 2)", 6)],
)
def test_the_advised_formulas_work(read, key, time, ends):
    with pytest.raises(InputError) as refusal:
        read(json.dumps([{"p": 1, key: 1}]))
    assert time in str(refusal.value)
    assert solve(read(json.dumps([{"p": time}]), machines=2)).schedule.value == ends


@pytest.mark.parametrize("cell", ["A+B", "A & B", "A and B", "A or B", "A/B", "A -> B"])
def test_joined_predecessors_are_no_remark(read, cell):
    with pytest.raises(InputError, match="job 'C': it comes after .* which is not a job"):
        read(f"job,p,after\nA,1,\nB,1,\nC,1,{cell}")


@pytest.mark.parametrize("cell", ["2 crew,1 R2", "1 R2,2 crew", "R2,2 crew", "R2=1,crew=2"])
def test_a_comma_without_a_space_parts_uses(read, cell):
    (job,) = read(f"p;uses\n1;{cell}", resources={"crew": 3, "R2": 1}).jobs
    assert dict(job.uses) == {"crew": 2, "R2": 1}


def test_a_data_frame_pads_the_number_of_an_agent(read):
    problem = read("job,p,agent\nA,1,7.0\nB,2,", agents={"7": BOUND["agents"]["B"]})
    assert [job.agent for job in problem.jobs] == ["7", None]


@pytest.mark.parametrize(
    ("text", "place"),
    [
        ("job  p  kind  agent\nA    1  2     B\nB    2        7", "line 3: .* under 'kind'"),
        ("job    J1  J2\ntime   30  4\nagent      B", "line 3: .* under 'J1'"),
    ],
)
def test_a_blank_among_spaces_shifts_no_cell(read, text, place):
    with pytest.raises(InputError, match=place):
        read(text, **BOUND)


@pytest.mark.parametrize(
    "text",
    [
        'job  p  after  agent\nA    1\nB    2\nC    3  "A, B"',
        '"job" "p" "after"\n"A" 1 ""\n"B" 2 ""\n"C" 3 "A B"',
        'job    A  B  C\ntime   1  2  3\nafter  -  -  "A B"',
        "job,A,B,C\ntime,1,2,3\nafter,,,A; B",
        "job\tA\tB\tC\ntime\t1\t2\t3\nafter\t\t\tA;B",
    ],
)
def test_the_marks_within_a_cell_part_no_cells(read, text):
    assert read(text).jobs == (Job("A", 1), Job("B", 2), Job("C", 3, after=["A", "B"]))


def test_a_row_of_formulas_is_no_title(read):
    problem = read("job,mix,bake\ntime,(t + 1),(t + 2)\non,M1,M2\nd,7,9")
    assert problem.jobs == (Job("mix", p="t + 1", on=1, d=7), Job("bake", p="t + 2", on=2, d=9))


@pytest.mark.parametrize(
    "text",
    [
        "job,machine,p\nA,0,1 if machine == 0 else 9\nB,1,2",
        "job,machine,p\nA,Lathe,1 if machine == 'Lathe' else 9\nA,Mill,2",
        "job,M0,M1\nA,2*machine,3",
    ],
)
def test_machines_are_not_renumbered_behind_a_formula(read, text):
    with pytest.raises(InputError, match="line 2: a time depends on machine"):
        read(text)


@pytest.mark.parametrize(
    ("tested", "kind", "is_met"),
    [("'red'", "Red", False), ("'2'", 2, False), (1, "", False), (2, 2, True), ("'1'", "", True)],
)
def test_a_kind_that_no_job_has_gets_a_note(cli, tested, kind, is_met):
    table = f"p,kind\n1 if last == {tested} else 9,{kind}"
    said = cli("solve", "-", "--objective", "Cmax", stdin=table).words
    assert (f"compares last with {tested}, but no job" in said) != is_met


@pytest.mark.parametrize("other", ["RED", "red.", "\N{FULLWIDTH LATIN SMALL LETTER R}ed"])
def test_two_spellings_of_a_kind_get_a_note(cli, other):
    table = f"p,kind\n1 if last == 'red' else 9,red\n2,{other}"
    assert "are two kinds" in cli("solve", "-", "--objective", "Cmax", stdin=table).words


@pytest.mark.parametrize(("ending", "has_note"), [("", True), (",", False)])
def test_a_row_with_a_comma_too_many_gets_a_note(cli, ending, has_note):
    table = f"job,p,after,notes\nA,1,,{ending}\nB,1,,{ending}\nC,1,A,B,"
    said = cli("solve", "-", "--objective", "Cmax", stdin=table).words
    assert ("Line 4 has more cells than heads" in said) == has_note
