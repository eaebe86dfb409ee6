"""What a reader is told of precedence, set-ups, resources, agents and interruptions."""

import json
import random
import subprocess
from dataclasses import replace
from fractions import Fraction

import pytest

from reductions import Job, Problem
from tests.support import program
from tests.test_schemas import check_lines
from tests.verifier.views.problems import MARKUP
from tests.wider_oracle import random_problem
from verifier import hunt, load_reduction, prove, report, solve, verify
from verifier.api.report import document_of, render
from verifier.files.writing.documents import problem_text
from verifier.views import json_lines, steps
from verifier.views.charts.models import PRECEDES, RESUMES
from verifier.views.reports.document import Picture
from verifier.views.reports.writers.typeset import latex_line
from verifier.views.words import solution

CLIQUE = """name = "Late jobs"
source = "clique"
objective = "weighted-late-jobs"
threshold = "len(E) - k*(k - 1)/2"

[[jobs]]
name = "vertex"
each = "u in V"
p = "1"
d = "len(V) + len(E)"

[[jobs]]
name = "edge"
each = "e in E"
p = "1"
d = "k*(k + 1)/2"
after = "[('vertex', u) for u in e]"
"""
GRAPH = {"V": [1, 2, 3, 4], "E": [[1, 2], [2, 3], [1, 3], [3, 4]], "k": 3}
CUT = Problem(
    [Job("long", p=4, d=5), Job("urgent", p=1, r=1, d=2)], "max-lateness", preemptive=True
)
SET_UPS = Problem(
    [
        Job("a", p="2 + {'none': 1, 'x': 0, 'y': 3}[last]", kind="x"),
        Job("b", p="1 + {'none': 2, 'x': 4, 'y': 0}[last]", kind="y"),
        Job("c", p=1, kind="x"),
    ],
    "makespan",
)


def two_agents(bound):
    jobs = [Job("own", p=2, w=3), Job("their", p=3, d=1, agent="B")]
    agents = {"B": {"objective": "max-lateness", "threshold": bound}}
    return Problem(jobs, "weighted-completion", agents=agents)


def words(text):
    return " ".join(text.split())


def chart_of(result):
    return next(x.chart for x in document_of(result).blocks if isinstance(x, Picture))


def table_of(result):
    runs = steps.runs_of(result.problem, result.schedule)
    head, *rows = steps.job_by_job(result.problem, runs, str)
    return dict(zip(head, map(list, zip(*rows, strict=True)), strict=True))


def test_an_interruption(cli):
    result = solve(CUT)
    assert "Interrupted long runs 0 to 1, 2 to 5" in words(solution.render(result, 10))
    chart = chart_of(result)
    bars = [(bar.name, bar.start, bar.end) for bar in chart.bars]
    assert bars == [("long", 0, 1), ("urgent", 1, 2), ("long", 2, 5)]
    assert [(tie.kind, tie.first.end, tie.second.start) for tie in chart.ties] == [(RESUMES, 1, 2)]
    assert ">|" in render(result, "txt")
    line = cli("solve", "-", "--json", stdin=problem_text(CUT)).json
    check_lines("solve", [line])
    (pieces,) = (row["pieces"] for row in line["schedule"] if row["name"] == "long")
    assert [(x["start"]["exact"], x["end"]["exact"]) for x in pieces] == [("0", "1"), ("2", "5")]


def test_the_step_that_ends_last_completes_its_job():
    job = Job("x", route=[(1, 2), (2, 1)], d=3)
    problem = Problem([job], "weighted-tardiness", machines=2, open=True, preemptive=True)
    table = table_of(solve(problem, sequence=["x@1:0..1;4..5", "x@2"]))
    assert [table[key] for key in ("step", "end", "w*T")] == [["2", "1"], ["2", "5"], ["", "2"]]


def test_a_set_up_counts_only_kinds_that_can_come_before(monkeypatch):
    result = solve(SET_UPS, sequence="bac")
    # Nothing of kind y can precede b, so its time as the first is its least.
    assert table_of(result)["of it set-up"] == ["0", "3", "0"]
    assert table_of(result)["takes"] == ["3", "5", "1"]
    assert [bar.set_up_end for bar in chart_of(result).bars] == [None, 6, None]
    line = {"input": "-", **json.loads(json.dumps(json_lines.solution(result, 9)))}
    check_lines("solve", [line])
    assert [row["set_up"]["exact"] for row in line["schedule"]] == ["0", "3", "0"]
    monkeypatch.setattr(steps, "_MOST_TRIALS", 5)
    assert "of it set-up" not in table_of(result)


def test_a_time_is_that_on_its_own_machine():
    problem = Problem([Job("x", p="6/machine")], "makespan", machines=3)
    assert table_of(solve(problem))["takes"] == ["2"]


def test_each_term_is_under_its_own_objective(cli):
    result = solve(two_agents(2))
    table = table_of(result)
    assert (table["agent"], table["w*C"], table["lateness"]) == (["B", ""], ["", "15"], ["2", ""])
    assert "B has Lmax = 2, within its bound of 2" in words(solution.render(result, 10))
    assert chart_of(result).groups() == {"no agent": {"own"}, "agent B": {"their"}}
    line = cli("solve", "-", "--json", stdin=problem_text(result.problem)).json
    check_lines("solve", [line])
    assert [(x["name"], x["value"]["exact"]) for x in line["agents"]] == [("B", "2")]


def test_a_bound_that_cannot_be_met_is_no_deadline():
    result = solve(two_agents(1))
    for text in (solution.render(result, 10), render(result, "txt")):
        assert "no schedule meets the agent's bound" in words(text)
        assert "deadline" not in text
    assert "above its bound of 1" in words(render(result, "txt"))


def test_a_reduction_whose_agent_cannot_be_served(cli, file):
    text = """name = "x"\nsource = "partition"\nobjective = "makespan"\nthreshold = "9*H"
        agents.B = { objective = "makespan", threshold = "H" }
        jobs = [{ each = "item", p = "h", agent = "B" }]"""
    for option in ([], ["--explain"]):
        outcome = cli("verify", file(text, "x.toml"), "-", *option, stdin="[1, 1]")
        assert (outcome.status, "deadline" in outcome.out) == (1, False)
        assert "No schedule meets the agent's bound" in outcome.words


def test_the_use_of_a_resource_and_the_wait_for_it():
    jobs = [
        Job(name, p=p, uses={"crew": x}) for name, p, x in (("a", 4, 2), ("b", 1, 1), ("c", 2, 2))
    ]
    problem = Problem(jobs, "makespan", machines=2, resources={"crew": 3})
    result = solve(problem, sequence=["a@1", "b@2", "c@2"])
    assert table_of(result)["waits"] == ["0", "0", "3"]
    (crew,) = chart_of(result).resources
    assert [(x.start, x.end, x.amount) for x in crew.levels] == [
        (0, 1, "3"),
        (1, 4, "2"),
        (4, 6, "2"),
    ]
    assert "=3 of 3=" in render(result, "txt")


def test_a_job_does_not_wait_while_its_predecessor_runs():
    problem = Problem([Job("a", p=4), Job("b", p=1, after=["a"])], "makespan", machines=2)
    assert "waits" not in table_of(solve(problem, sequence=["a@1", "b@2"]))


def test_a_chart_says_what_it_leaves_out():
    names = [f"j{k}" for k in range(9)]
    jobs = [Job(x, p=1, after=names[:k], uses={x: 1}) for k, x in enumerate(names)]
    result = solve(Problem(jobs, "makespan", resources=dict.fromkeys(names, 1)), sequence=names)
    arrows = [(tie.first.name, tie.second.name) for tie in chart_of(result).ties]
    assert arrows == [(f"j{k}", f"j{k + 1}") for k in range(8)]
    for text in (words(render(result, "txt")), render(result, "svg").decode()):
        assert "only the last to end has an arrow" in text
        assert "4 of the 9 resources" in text


@pytest.mark.parametrize(
    "problem",
    [
        CUT,
        Problem(
            [Job("a b", p=2, cost="abs(C - 7/2)"), Job("c", p=1, cost="C")], "sum", waiting=True
        ),
        replace(SET_UPS, machines=2),
    ],
)
def test_a_sequence_can_be_given_back(cli, problem):
    text = problem_text(problem)
    best = cli("solve", "-", "--json", stdin=text).json
    again = cli("solve", "-", "--json", "--sequence", ",".join(best["sequence"]), stdin=text).json
    assert again["schedule"] == best["schedule"]


@pytest.fixture
def clique(file):
    return file(CLIQUE, "clique.toml")


def test_a_table_from_a_graph(cli, clique, tmp_path):
    built = tmp_path / "built.json"
    options = "--json", "--explain", "--problem", built
    line = cli("verify", clique, "-", *options, stdin=json.dumps(GRAPH)).json
    check_lines("verify-general", [line])
    assert line["target"] == line["scheduling"]
    assert cli("solve", built, "--json").json["value"]["exact"] == "1"
    for part in ("S = {1, 2, 3}", "edge (for e in E)", "[('vertex', u) for u in e]", "3-4*"):
        assert part in line["explanation"]
    result = verify(clique, GRAPH)
    arrows = {(x.first.name, x.second.name) for x in chart_of(result).ties if x.kind == PRECEDES}
    assert arrows == {(f"vertex-{w}", f"edge-{u}-{v}") for u, v in GRAPH["E"] for w in (u, v)}
    assert PRECEDES in render(result, "svg").decode()
    assert r"\left|V\right| + \left|E\right|" in render(result, "tex")
    assert "Try another order" not in render(result, "html")


def test_reports_on_a_whole_table_and_on_a_chain(clique, file):
    wrong = load_reduction(file(CLIQUE.replace("for u in e]", "for u in [min(e)]]"), "wrong.toml"))
    refuted = words(render(hunt(wrong, instances=1, jobs=1), "txt"))
    assert "clique: NO" in refuted
    assert "which meets the threshold" in refuted
    assert "An example" in prove(clique)._repr_html_()
    chained = verify(f"vertex-cover-to-clique + {clique}", {**GRAPH, "k": 2})
    assert "The construction of link 2: Late jobs" in render(chained, "txt")
    assert PRECEDES in render(chained, "svg").decode()


def test_a_report_on_a_circle_of_precedence(file):
    circle = CLIQUE.replace("[('vertex', u) for u in e]", "[('edge', e)]")
    said = words(render(hunt(load_reduction(file(circle, "x.toml")), instances=1, jobs=1), "txt"))
    assert "runs in a circle" in said
    assert "[('edge', e)]" in said


def test_a_notebook_shows_bounds_sizes_and_pieces():
    problem = replace(two_agents(2), resources={"<i>": 3})
    assert "3 of &lt;i&gt;; agent B: max-lateness at most 2" in problem._repr_html_()
    assert "agent B: 4, above its bound" in problem.evaluate(["own", "their"])._repr_html_()
    assert "<td>0 to 1, 2 to 5</td>" in CUT.evaluate(["urgent", "long"])._repr_html_()


def test_any_mix_is_drawn_as_it_ran():
    dice = random.Random(0)
    for _ in range(25):
        stated = random_problem(dice, most_steps=4)
        jobs = [Job(**job) for job in stated.pop("jobs")]
        result = solve(Problem(jobs, **stated))
        assert max(map(len, render(result, "txt").splitlines())) <= 80
        if result.schedule is None:
            continue
        chart, table = chart_of(result), table_of(result)
        lengths = sum(bar.end - bar.start for bar in chart.bars)
        assert lengths == pytest.approx(float(sum(map(Fraction, table["takes"]))))
        assert all(Fraction(wait) >= 0 for wait in table.get("waits", ()))
        assert all(tie.first.end <= tie.second.start for tie in chart.ties)
        assert all(0 < x.share <= 1 for each in chart.resources for x in each.levels)


def test_the_new_objectives_are_typeset():
    written = latex_line("F2 | no-wait | max f(C) : sum f(C)")
    assert r"\mbox{no-wait}" in written
    assert written.endswith(r"\mathrm{max}\,f(C):{\textstyle\sum} f(C)$")


def test_names_stay_text(opened, tmp_path):
    name = f"{MARKUP[-18:]}\x1b"
    jobs = [
        Job(name, p="1 if last == 'none' else 2", kind=name, uses={name: 1}, agent=name),
        Job("b", p="2 if last == 'none' else 3", after=[name], on=[1, 2]),
    ]
    agents = {name: {"objective": "makespan", "threshold": 9}}
    problem = Problem(jobs, "makespan", machines=2, resources={name: 2}, agents=agents)
    result = solve(problem, sequence=[f"{name}@1", "b@1"])
    assert "\x1b" not in solution.render(result, 9) + render(result, "txt")
    with opened(result) as page:
        assert page.locator("b").count() == 0
        assert f"Agent {name[:-1]}" in page.inner_text("article")
    assert render(result, "png").startswith(b"\x89PNG")
    report(result, tmp_path / "x.tex")
    command = [program("pdflatex"), "-halt-on-error", "x.tex"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
