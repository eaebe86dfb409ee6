import csv
import json
import os
import time

import pytest

from reductions.support.effort import Stopped
from tests.support import EXAMPLES
from tests.test_schemas import check_lines
from verifier.assignments.assignment import load_assignment
from verifier.assignments.handed_in import page_names
from verifier.cli.classroom import grading, grading_apart
from verifier.workers.apart import apart

LATE_JOBS = EXAMPLES / "homework/late-jobs.toml"
CLAIM = "--claim", "partition -> 1 || sum wU"
HONEST = (EXAMPLES / "assignment/honest.toml").read_text()
LOOSE = HONEST.replace('threshold = "H"', 'threshold = "H + 1"')
BRIEF = "--instances", 1, "--max-size", 3, "--jobs", 1


@pytest.fixture
def in_this_process(monkeypatch, brief_hunts):
    monkeypatch.setattr(grading_apart, "apart", lambda work, task, *limits: work(task))


def rows_of(path):
    with open(path, encoding="utf-8-sig", newline="") as file:
        return {row["student"]: row for row in csv.DictReader(file)}


@pytest.mark.slow
def test_no_submission_spoils_anothers_row(cli, tmp_path):
    folder = tmp_path / "class"
    for name in ("ann/deep", "empty", "twice", "__MACOSX"):
        (folder / name).mkdir(parents=True)
    contents = {"ann/deep/mine.toml": HONEST, "=1+<b>\n.toml": "<b>", "huge.toml": "#" * 100_001}
    contents |= {"twice/a.toml": "", "twice/b.toml": "", "notes.txt": "", "__MACOSX/x.toml": ""}
    for name, content in contents.items():
        (folder / name).write_text(content)
    (folder / "link.toml").symlink_to(folder / "ann/deep/mine.toml")
    os.mkfifo(folder / "pipe.toml")
    files = "--csv", tmp_path / "grades.csv", "--feedback", tmp_path / "pages"
    outcome = cli("review", folder, "--assignment", LATE_JOBS, "--jobs", 2, "--json", *files)
    assert (outcome.status, "notes.txt" in outcome.err) == (1, True)
    check_lines("grade", outcome.lines)
    rows = rows_of(tmp_path / "grades.csv")
    assert [(name, row["score"], row["open"]) for name, row in rows.items()] == [
        ("'=1+<b>\\n", "0", "0"),
        ("ann", "10", "0"),
        ("empty", "0", "0"),
        ("huge", "0", "0"),
        ("link", "0", "10"),
        ("pipe", "0", "10"),
        ("twice", "0", "10"),
    ]
    assert (rows["link"]["no_to_no"], rows["link"]["no_to_no_standing"]) == ("", "unsettled")
    pages = {path.stem: path.read_text() for path in (tmp_path / "pages").iterdir()}
    assert (len(pages), "<b>" in pages["1-b"], "&lt;b&gt;" in pages["1-b"]) == (7, False, True)
    assert "10 of 10 marks" in pages["ann"]
    assert "Proved for every size" in pages["ann"]


@pytest.mark.usefixtures("in_this_process")
def test_gradescope_with_a_bare_claim(cli, file, tmp_path):
    file(LOOSE, "mine.toml")
    outcome = cli("review", tmp_path, *CLAIM, "--gradescope", tmp_path / "results.json", *BRIEF)
    results = json.loads((tmp_path / "results.json").read_text())
    assert (outcome.status, results["score"], results["output_format"]) == (1, 8, "text")
    assert [(x["name"], x["score"], x["max_score"], x["status"]) for x in results["tests"]] == [
        ("Well formed", 1, 1, "passed"),
        ("Inside the claim", 3, 3, "passed"),
        ("YES becomes YES", 2, 2, "passed"),
        ("NO becomes NO", 0, 2, "failed"),
        ("Polynomial size", 2, 2, "passed"),
    ]
    assert "On [2], NO became YES" in results["tests"][3]["output"]
    assert "Refuted: NO became YES" in results["output"]


@pytest.mark.usefixtures("in_this_process")
@pytest.mark.parametrize(
    ("hints", "options", "is_given"),
    [("true", (), True), ("false", (), False), ("true", ("--no-hints",), False)],
)
def test_a_hint_is_given_only_if_the_teacher_allows_it(cli, file, hints, options, is_given):
    task = file(LATE_JOBS.read_text().replace("hints = true", f"hints = {hints}"), "task.toml")
    page, results = file("", "page.txt"), file("", "results.json")
    words = "--assignment", task, "--report", page, "--gradescope", results, *BRIEF, *options
    printed = cli("review", file(LOOSE, "mine.toml"), *words).out
    for text in (printed, page.read_text(), json.loads(results.read_text())["output"]):
        assert ('threshold = "H" in place of' in " ".join(text.split())) == is_given


@pytest.mark.usefixtures("in_this_process")
def test_gradescope_neither_passes_nor_fails_what_is_open(cli, file, tmp_path):
    results = tmp_path / "results.json"
    words = *CLAIM, "--gradescope", results, "--time-limit", 0
    assert cli("review", file(LOOSE, "mine.toml"), *words).status == 3
    test = json.loads(results.read_text())["tests"][3]
    assert (test["name"], test["score"]) == ("NO becomes NO (left to the teacher)", 0)
    assert "status" not in test


@pytest.mark.usefixtures("in_this_process")
@pytest.mark.parametrize(("content", "said"), [(None, "No .toml file"), (b"%PDF", "not a text")])
def test_gradescope_always_gets_its_file(cli, file, tmp_path, content, said):
    task = file(LATE_JOBS.read_text().replace("well_formed = 1", ""), "assignment.toml")
    if content:
        file(content, "mine.toml")
    cli("review", tmp_path, "--assignment", task, "--gradescope", tmp_path / "results.json")
    results = json.loads((tmp_path / "results.json").read_text())
    assert (results["score"], said in results["output"]) == (0, True)


@pytest.mark.usefixtures("in_this_process")
def test_a_submission_may_have_the_name_of_a_file_that_was_handed_out(cli, file, tmp_path):
    file(HONEST, "assignment.toml")
    assert "10 of 10 marks" in cli("review", tmp_path, "--assignment", LATE_JOBS, *BRIEF).out


@pytest.mark.usefixtures("in_this_process")
def test_a_built_in_and_standard_input_get_marks_and_reports(cli, tmp_path):
    words = "--assignment", LATE_JOBS, "--report", tmp_path / "page.txt", *BRIEF
    assert cli("review", "two-machines", "-", *words, stdin=HONEST).status == 1
    assert "7 of 10 marks" in (tmp_path / "page-1.txt").read_text()
    assert "10 of 10 marks" in (tmp_path / "page-2.txt").read_text()


@pytest.mark.usefixtures("in_this_process")
@pytest.mark.parametrize(
    ("place", "fault", "status", "marks"),
    [
        ("verifier.api.grade.grade", ZeroDivisionError, 70, ("0", "10")),
        ("verifier.api.grade.grade", MemoryError, 3, ("0", "10")),
        ("verifier.cli.classroom.grading_apart.apart", Stopped, 3, ("0", "10")),
        ("verifier.cli.classroom.grading.mark", Stopped, 3, ("0", "10")),
        ("verifier.views.words.review.render", ZeroDivisionError, 70, ("10", "0")),
    ],
)
def test_a_fault_of_ours_costs_no_marks(cli, file, monkeypatch, place, fault, status, marks):
    def fail(*arguments, **options):
        raise fault("it broke")

    monkeypatch.setattr(place, fail)
    grades = file("", "grades.csv")
    words = "--assignment", LATE_JOBS, "--csv", grades, *BRIEF
    assert cli("review", file(HONEST, "ann.toml"), *words).status == status
    assert (rows_of(grades)["ann"]["score"], rows_of(grades)["ann"]["open"]) == marks


def test_the_rows_keep_their_order_whoever_finishes_first(cli, monkeypatch, tmp_path):
    def backwards(work, tasks, *workers):
        yield from (
            (task, grading_apart.unfinished(task, task.work.student)) for task in tasks[::-1]
        )

    monkeypatch.setattr(grading, "spread", backwards)
    lines = cli("review", EXAMPLES / "assignment", "--assignment", LATE_JOBS, "--json").lines
    students = ["honest", "other-objective", "release-time", "two-machines"]
    assert [line["student"] for line in lines] == students
    assert all(line["student"] in line["parts"][0]["finding"] for line in lines)


def test_a_process_apart_is_bounded():
    with pytest.raises(Stopped, match="time limit"):
        apart(time.sleep, 1_000, 0.2)
    with pytest.raises(Stopped, match="crashed"):
        apart(os._exit, 1, None)
    with pytest.raises(Stopped, match="memory"):
        apart(bytearray, 2**29, None, 2**28)


def test_pages_get_names_that_differ():
    names = page_names(["Ann", "ann", "../ann", "", "NUL", "é" * 300])
    expected = ["Ann", "ann-2", "ann-3", "student", "NUL-2", "é" * 50]
    assert list(names) == [f"{name}.html" for name in expected]


@pytest.mark.parametrize(
    ("words", "said"),
    [
        (("--gradescope", "out.json"), "marks need a task"),
        (("--assignment", LATE_JOBS, *CLAIM), "its own claim"),
        (("--assignment", "absent.toml"), "absent.toml: the file cannot be read"),
        (("--assignment", LATE_JOBS, "--coq", "a.v"), "--coq does not go"),
        (("--assignment", LATE_JOBS, "--report", "a.png"), "feedback is a page"),
        (("--assignment", LATE_JOBS, "--feedback", "."), "exists already"),
        (("--assignment", LATE_JOBS, "--csv", LATE_JOBS), "this is an input"),
        (("theorem1", *CLAIM, "--gradescope", "out.json"), "for one submission"),
        (("mine.py:REDUCTION", "--assignment", LATE_JOBS), "no chain or code"),
        (("absent.toml", "--assignment", LATE_JOBS), "cannot be read"),
        ((".", "--assignment", LATE_JOBS), "no .toml file"),
    ],
)
def test_a_slip_of_the_teachers_is_refused(cli, monkeypatch, tmp_path, words, said):
    monkeypatch.chdir(tmp_path)
    outcome = cli("review", "theorem2", *words)
    assert (outcome.status, said in outcome.err, os.listdir()) == (2, True, [])


@pytest.mark.parametrize("name", ["late-jobs", "half-clique"])
def test_the_folder_for_students_has_the_same_assignment(cli, tmp_path, name):
    path, folder = EXAMPLES / f"homework/{name}.toml", tmp_path / "week"
    assert cli("generate", path, "--exercises", folder).status == 0
    ours, theirs = (load_assignment(str(x)) for x in (path, folder / "assignment.toml"))
    assert vars(theirs) | {"claim": ours.claim} == vars(ours)
    assert " ".join(ours.wording.split()) in " ".join((folder / "sheet.txt").read_text().split())
    assert "[build]" in (folder / "starter.toml").read_text() or name == "late-jobs"
    assert "exists already" in cli("generate", path, "--exercises", folder).err
    assert "--size does not go" in cli("generate", path, "--exercises", "x", "--size", 3).err


def test_a_teachers_words_stay_text_and_comments_stay_private(cli, file, tmp_path):
    text = '# secret\nname = "<i>"\nwording = \'\\input{x}\'\nclaim = "3-sat -> clique"'
    cli("generate", file(text, "task.toml"), "--exercises", tmp_path / "week")
    everything = {path.name: path.read_text() for path in (tmp_path / "week").iterdir()}
    assert "secret" not in "".join(everything.values())
    assert "<i>" not in everything["sheet.html"]
    assert "\\input{x}" not in everything["sheet.tex"]
