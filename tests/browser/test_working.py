"""Editing, reviewing, instances and files, with Python running."""

import io
import json
import re

import openpyxl
import pytest
from playwright.sync_api import expect

import verifier
from tests.browser.visitor import link_to
from tests.support import EXAMPLES, LOOSE

HOSTILE = "<img src=x onerror=window.hacked=1></script><script>window.hacked=1</script>"


def test_the_first_verdict_takes_less_than_30_megabytes(first_files, site):
    sizes = {name: (site / (name or "index.html")).stat().st_size for name in first_files}
    assert any(name.endswith("sympy.zip") for name in sizes)
    assert sum(sizes.values()) < 30_000_000


def test_a_proof_gives_its_files(user, tmp_path):
    expect(user.review().locator(".verdict")).to_contain_text("strongly NP-hard")
    assert "<h1>Review of Theorem 3</h1>" in user.download("Report")
    assert "\\begin{document}" in user.download("LaTeX")
    assert "\\begin{proof}" in user.download("Proof in LaTeX")
    assert user.download("Coq").endswith("Print Assumptions reduction_correct.\n")
    expect(user.page.locator("#notice")).to_contain_text("verifier prove table.toml --coq")
    (tmp_path / "table.toml").write_text(user.table())
    assert verifier.load_reduction(tmp_path / "table.toml") == verifier.load_reduction("theorem3")


def test_an_error_is_marked_and_the_construction_follows_the_text(user):
    page, table = user.page, LOOSE.read_text()
    user.write(f'# \N{GRINNING FACE}\n{table}\n[let]\nX = "H + wrong"\n')
    expect(page.locator(".cm-lintRange-error")).to_have_text("wrong")
    expect(page.locator("#fault")).to_contain_text("has no meaning here")
    user.write(f'{table}\n[let]\nX = "H/977"\n')
    expect(page.locator("#construction mfrac").first).to_contain_text("977")
    expect(page.locator(".cm-lintRange-error, #fault *")).to_have_count(0)


def test_a_counterexample_opens_and_its_certificate_is_checked(user, tmp_path):
    page = user.page
    user.drop("loose.toml", LOOSE.read_bytes())
    expect(page.locator("#construction h1")).to_have_text(verifier.load_reduction(LOOSE).name)
    expect(user.review().locator(".badge")).to_have_text("Refuted")
    (path := tmp_path / "certificate.json").write_text(certificate := user.download("Certificate"))
    checked = verifier.check(path)
    assert (checked.valid, checked.source, checked.scheduling) == (True, "no", "yes")
    user.press("Open the counterexample")
    expect(user.outcome("instance").locator(".badge")).to_have_text("Refuted by this instance")
    assert tuple(json.loads(page.input_value("#instance"))) == checked.given
    badge = page.locator("#certificate-outcome .badge")
    user.drop("good.json", certificate.encode())
    expect(badge).to_have_text("Valid")
    user.drop("bad.json", re.sub(r'("threshold": ?)"', r'\1"-99 + ', certificate).encode())
    expect(badge).to_have_text("Invalid")


def test_a_review_waits_for_a_file_that_is_being_opened(user):
    user.drop("loose.toml", LOOSE.read_bytes())
    expect(user.review().locator(".badge")).to_have_text("Refuted")


def test_a_repair_is_suggested_on_request(user):
    user.write(LOOSE.read_text())
    expect(user.review()).not_to_contain_text("2*H + 1")
    user.press("Suggest a repair")
    expect(user.outcome("review")).to_contain_text("2*H + 1")


def test_a_verdict_is_marked_once_the_table_changes(user):
    user.write(LOOSE.read_text())
    panel = user.review()
    expect(panel.locator(".stale")).to_be_hidden()
    user.write(LOOSE.read_text() + "\n")
    expect(panel.locator(".stale")).to_be_visible()


def workbook(*items):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for item in items:
        book.active.append([item])
    book.save(file)
    return file.getvalue()


@pytest.mark.parametrize(
    ("reduction", "name", "content", "answer"),
    [
        ("theorem3", None, "4 4 4 4 4 6", "no"),
        ("two-machines", "items.xlsx", workbook(5, 1, 6, 2), "yes"),
        ("3-sat-to-clique", "formula.cnf", b"p cnf 3 2\n1 -2 3 0\n-1 2 3 0\n", "yes"),
    ],
    ids=["typed", "workbook", "formula"],
)
def test_an_instance_is_solved_and_drawn(user, reduction, name, content, answer):
    page = user.page
    page.select_option("#catalogue", reduction)
    if name:
        user.drop(name, content)
    else:
        page.get_by_role("tab", name="Instance").click()
        page.fill("#instance", content)
        user.press("Try it")
    panel = user.outcome("instance")
    expect(panel.locator(".badge")).to_have_text("The answers agree")
    assert json.loads(user.download("JSON"))["source"]["answer"] == answer
    widths = panel.locator("img").evaluate_all(
        "(images) => Promise.all(images.map((x) => x.decode().then(() => x.naturalWidth)))"
    )
    assert min(widths) > 0
    assert "reduction-verifier certificate" in user.download("Certificate")


def test_what_cannot_be_done_is_said(user):
    user.drop("mine.py", b"raise SystemExit")
    expect(user.page.locator("#notice")).to_contain_text("verifier review mine.py:REDUCTION")
    user.drop("items.txt", b"4 4 four")
    expect(user.page.locator("#instance-outcome .fault")).to_contain_text("four")


def test_a_file_that_needs_an_option_gets_it(user):
    user.page.select_option("#catalogue", "two-machines")
    user.drop("items.txt", b"3\n1\n4\n2\n")
    user.page.get_by_label("Options for reading it").fill("--layout list")
    user.press("Try with these options")
    user.outcome("instance")
    assert json.loads(user.download("JSON"))["source"]["items"] == [3, 1, 4, 2]


def test_stop_reports_what_is_known(user):
    user.page.select_option("#catalogue", "vertex-cover-to-set-cover")
    user.page.select_option("#instances", "1000")
    user.press("Review")
    expect(user.page.locator("#activity")).to_have_text(re.compile("^(Trying|Finding)"))
    # Without the timer that would replace the worker, as this machine may be slow.
    user.page.evaluate("""() => {
      const usual = setTimeout;
      window.setTimeout = () => {};
      document.getElementById("stop").click();
      window.setTimeout = usual;
    }""")
    expect(user.outcome("review").locator(".verdict")).to_contain_text("hunt was not complete")
    expect(user.page.locator("#activity")).to_have_text("Ready")


def test_stop_ends_work_that_never_looks_up(newcomer):
    user = newcomer()
    stuck = "postMessage({ isReady: true }); onmessage = () => { for (;;); };"
    user.context.route(
        "**/worker.js", lambda x: x.fulfill(body=stuck, content_type="text/javascript"), times=1
    )
    user.arrive().press("Review")
    expect(user.page.locator("#activity")).to_have_text("Working")
    user.press("Stop")
    expect(user.page.locator("#review-outcome")).to_have_text("Stopped, so this is undecided.")
    user.write(LOOSE.read_text())
    expect(user.review().locator(".badge")).to_have_text("Refuted")


def test_a_part_that_does_not_come_is_reported(newcomer):
    user = newcomer()
    user.context.route("**/runtime.bin", lambda route: route.fulfill(status=404))
    user.arrive()
    expect(user.page.locator("#notice")).to_contain_text("runtime.bin could not be fetched (404)")


def test_a_link_stays_text(user):
    table = LOOSE.read_text().replace('name = "', f'name = "{HOSTILE}')
    assignment = f'name = "{HOSTILE}"\nclaim = "3-sat -> clique"\nwording = "{HOSTILE}"'
    for work, places in (
        ({"table": table}, ["#construction h1"]),
        ({"table": f'"{HOSTILE}" = 1', "assignment": assignment}, ["#assignment h1"]),
    ):
        user.arrive(link_to(**work, instance=HOSTILE))
        for place in places:
            expect(user.page.locator(place)).to_contain_text(HOSTILE)
        user.review()
        assert (
            user.page.evaluate("[window.hacked, document.querySelector('[onerror]')]") == [None] * 2
        )


def test_an_assignment_goes_from_a_file_to_a_link_to_marks(user):
    page = user.page
    page.select_option("#instances", "10")
    user.drop(
        "week.toml",
        b"# The answer is d = H.\n" + (EXAMPLES / "homework/late-jobs.toml").read_bytes(),
    )
    expect(page.locator("#assignment")).to_contain_text("The task")
    user.press("Share")
    link = page.get_by_label("The link").input_value()
    assert "The answer is" not in page.evaluate("JSON.stringify(localStorage)")
    user.press("Leave the assignment")
    expect(page.locator("#assignment-tab")).to_be_hidden()
    page.goto(link)
    expect(page.locator("#assignment h1")).to_be_visible()
    assert 'threshold = ""' in user.table()
    for name, marks in (("honest", "10 of 10"), ("release-time", "7 of 10")):
        user.write((EXAMPLES / f"assignment/{name}.toml").read_text())
        expect(user.review().locator(".verdict").first).to_contain_text(f"{marks} marks")
