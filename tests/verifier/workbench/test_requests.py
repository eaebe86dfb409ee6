"""What the browser's worker answers, asked here in plain Python."""

import base64
import io
import json
import sys
import zipfile

import pytest

from reductions import BUILT_INS, Reduction
from reductions.general import catalogue as general
from reductions.support.effort import spend
from tests.support import EXAMPLES, LOOSE
from verifier import load_reduction
from verifier.workbench.inside import answering
from verifier.workbench.inside.fetching import NotFetched, OnDemand
from verifier.workbench.starting_points import catalogue

TABLE = (EXAMPLES / "reductions/correct/theorem3.toml").read_text()
GENERAL = (EXAMPLES / "general/3-sat-independent-set.toml").read_text()
HALF = {"half-clique.toml": (EXAMPLES / "general/problems/half-clique.toml").read_text()}


def ask(kind, *, stops=False, **given):
    """The reply, together with any verdict that came before it."""
    news = []
    reply = answering.answer(json.dumps({"kind": kind, **given}), news.append, lambda: stops)
    verdicts = [each["verdict"] for each in map(json.loads, news) if "verdict" in each]
    return {**(verdicts[0] if verdicts else {}), **json.loads(reply)}


def upload(name, content):
    return {"name": name, "base64": base64.b64encode(content.encode()).decode()}


@pytest.mark.parametrize(
    ("table", "old", "new"),
    [
        (TABLE, '"i*H + i/2"', '"i*H + «q»/2"'),
        (TABLE, '"i*H + i/2"', '"i*H + «(»i/2"'),
        (TABLE, '"m*H + (m - 1)/2"', '"m*H + (m - 1)/2 + m*H + (m - 1)/2 + 0*m*H + «zz» + 1 + 2"'),
        (TABLE, "count", "«cuont»"),
        (TABLE, "law =", "# No lwa here\n«lwa» ="),
        (TABLE, '"max-lateness"', '"«mx-lateness»"'),
        (TABLE, 'threshold = "0"', '«threshold = "0»'),
        (TABLE, 'threshold = "0"', 'threshold = "0" «0»'),
        (TABLE, 'a = "1"', 'a = "«hh»"'),
        (TABLE, 'each = "item"', 'each = "«items»"'),
        (TABLE, "[[jobs]]\neach", '[let]\nA = "1"\nB = "A + «y»"\n[[jobs]]\neach'),
        (TABLE, 'name = "Theorem 3"\nsource = "3-partition"', '«name = "Theorem 3"»'),
        (GENERAL, "len(", "«lenn»("),
        (GENERAL, "\nk =", "\n«kk» ="),
        (GENERAL, '"independent-set"', '"«missing.toml»"'),
    ],
)
def test_an_error_is_placed(table, old, new):
    marked = table.replace(old, new)
    reply = ask("construction", work={"table": marked.replace("«", "").replace("»", "")})
    assert reply["span"] == [marked.index("«"), marked.index("»") - 1], reply["error"]


@pytest.mark.parametrize("table", ["", "\n\n", "[", 'a = """', "[[jobs]]", "\ud800", "\0"])
def test_any_text_gets_an_error_with_a_place(table):
    reply = ask("construction", work={"table": table})
    assert 0 <= reply["span"][0] <= reply["span"][1] <= len(table)


def test_each_starting_point_is_its_built_in_and_is_typeset(file):
    entries = catalogue()
    assert [each["name"] for each in entries] == [*BUILT_INS, *general.NAMES]
    for entry in entries:
        read, built_in = (
            load_reduction(file(entry["table"], "x.toml")),
            load_reduction(entry["name"]),
        )
        assert (read, read.target) == (built_in, built_in.target)
        assert not isinstance(read, Reduction) or read.strong == built_in.strong
        assert "<h1>" in ask("construction", work=entry).get("page", ""), entry["name"]


def test_a_table_names_no_file_but_those_that_were_opened(file):
    path = file(HALF["half-clique.toml"], "half-clique.toml")
    table = (EXAMPLES / "general/clique-half-clique.toml").read_text()
    work = {"table": table.replace("problems/half-clique.toml", str(path))}
    assert "is not here yet" in ask("construction", work=work)["error"]
    assert "page" in ask("construction", work=work | {"problems": HALF})


def test_a_file_is_never_run_nor_written_elsewhere(tmp_path):
    script = f"open({str(tmp_path / 'ran')!r}, 'w')"
    assert "runs no reduction" in ask("identify", file=upload("x.py", script))["error"]
    instance = upload(str(tmp_path / "x.py"), script)
    assert "error" in ask("verify", work={"table": TABLE}, instance=instance)
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("path", "kind"),
    [
        ("template.toml", "table"),
        ("general/problems/half-clique.toml", "problem"),
        ("homework/late-jobs.toml", "assignment"),
        ("partition-no.json", "instance"),
    ],
)
def test_a_file_is_identified(path, kind):
    assert ask("identify", file=upload(path, (EXAMPLES / path).read_text()))["kind"] == kind


def test_an_assignment_may_have_a_problem_of_its_own():
    work = {"table": "", "assignment": (EXAMPLES / "homework/half-clique.toml").read_text()}
    assert "'half-clique.toml' is not here yet" in ask("sheet", work=work)["error"]
    reply = ask("sheet", work=work | {"problems": HALF})
    assert 'target = "half-clique.toml"' in reply["starter"]
    assert "hints = false" in reply["copy"]
    assert ask("sheet", work=work | {"problems": HALF, "assignment": reply["copy"]}) == reply
    assert "there is no assignment" in ask("sheet", work={"table": ""})["error"]


def test_under_an_assignment_an_instance_is_held_to_its_claim():
    work = {"table": (EXAMPLES / "assignment/release-time.toml").read_text()}
    assignment = {"assignment": (EXAMPLES / "homework/late-jobs.toml").read_text()}
    instance = {"name": "instance", "text": "1 1"}
    assert ask("verify", work=work, instance=instance)["status"] == "agree"
    assert ask("verify", work=work | assignment, instance=instance)["status"] == "disagree"


@pytest.mark.slow
@pytest.mark.parametrize("is_allowed", [True, False])
def test_an_assignment_decides_whether_a_repair_is_offered(is_allowed):
    table = (EXAMPLES / "assignment/honest.toml").read_text()
    assignment = f'name = "A"\nclaim = "partition -> 1 || sum wU"\nhints = {json.dumps(is_allowed)}'
    work = {"table": table.replace('threshold = "H"', 'threshold = "H + 1"')}
    work["assignment"] = assignment
    plain, hinted = (ask("review", work=work, instances=5, hints=x) for x in (False, True))
    assert (plain["canHint"], hinted["canHint"]) == (is_allowed, False)
    assert (plain["page"] != hinted["page"]) == is_allowed


def test_a_stopped_review_is_unsettled_and_has_its_page():
    reply = ask("review", work={"table": LOOSE.read_text()}, instances=120, hints=False, stops=True)
    assert reply["status"] == "unsettled"
    assert "The hunt was not complete" in reply["page"]


@pytest.mark.parametrize("kind", ["coq", "fragment"])
def test_no_proof_gives_no_file(kind):
    assert ask(kind, work={"table": LOOSE.read_text()})["error"].startswith("Undecided: ")


@pytest.mark.parametrize("table", [TABLE, GENERAL], ids=["numbers", "general"])
@pytest.mark.parametrize("answer", ["yes", "no"])
def test_an_example_has_its_answer(table, answer):
    text = ask("example", work={"table": table}, answer=answer)["text"]
    reply = ask("verify", work={"table": table}, instance={"name": "instance", "text": text})
    assert json.loads(reply["json"])["source"]["answer"] == answer


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ("", "Give --k."),
        ("--k 2", "The answers agree."),
        ("--k", "each option needs one value"),
        ("--sheet 'open", "each option needs one value"),
        ("--path 2", "'--path' is no option here"),
    ],
)
def test_options_complete_a_file(options, said):
    table = (EXAMPLES / "general/independent-set-vertex-cover.toml").read_text()
    graph = upload("path.col", "p edge 3 2\ne 1 2\ne 2 3\n") | {"options": options}
    reply = ask("verify", work={"table": table}, instance=graph)
    assert said in reply.get("error", reply.get("words"))


def test_only_the_first_of_several_instances_is_tried_and_that_is_said():
    instance = upload("two.jsonl", "[4, 4, 5, 4, 4, 5]\n[4, 4, 4, 4, 4, 6]\n")
    said = json.loads(ask("verify", work={"table": TABLE}, instance=instance)["json"])
    assert said["source"]["answer"] == "yes"
    assert any("only the first" in note for note in said["notes"])


@pytest.mark.parametrize(
    ("error", "start"),
    [
        (MemoryError(), "Undecided: the browser ran out of memory"),
        (NotFetched("z3 could not be fetched"), "Undecided: z3 could not be fetched"),
        (KeyError("x"), "Internal error, which is no verdict: KeyError"),
    ],
)
def test_a_failure_is_no_verdict(monkeypatch, error, start):
    def fail():
        spend()
        raise error

    monkeypatch.setitem(answering._OTHERS, "check", fail)
    (said,) = ask("check").values()
    assert said.startswith(start)


def test_a_part_is_fetched_when_it_is_imported_and_again_if_that_failed(monkeypatch, tmp_path):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
        archive.writestr("fetched_late.py", "VALUE = 7")
    replies = [buffer.getvalue(), None]
    finder = OnDemand({"part": ["fetched_late"]}, lambda _: replies.pop(), str(tmp_path))
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "meta_path", [finder, *sys.meta_path])
    with pytest.raises(NotFetched):
        __import__("fetched_late")
    assert __import__("fetched_late").VALUE == 7
