"""Pages in a real browser."""

import json
from contextlib import contextmanager

import pytest
from playwright.sync_api import sync_playwright

from reductions import Job, Problem
from tests.support import EXAMPLES, LOOSE, program, with_names
from verifier import generate, hunt, prove, read_problem, report, solve, verify
from verifier.files.formats import problem_file

MARKUP = '</script><img src=x onerror="window.ran=1"><b>&amp;$\\frac{'
QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
]


@pytest.fixture(scope="module")
def browser():
    path = program("chromium")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=QUIET)


@pytest.fixture
def opened(browser, tmp_path):
    """A result's page, which must raise no error and ask for nothing."""

    @contextmanager
    def open_page(result, width=1000):
        path, trouble = tmp_path / "page.html", []
        report(result, path)
        page = browser.new_page(viewport={"width": width, "height": 800}, offline=True)
        page.on("console", lambda message: trouble.append(message.text))
        page.on("pageerror", trouble.append)
        page.on(
            "request",
            lambda request: (
                request.url.startswith((path.as_uri(), "data:")) or trouble.append(request.url)
            ),
        )
        page.goto(path.as_uri())
        yield page
        assert page.evaluate("[...document.images].every((image) => image.naturalWidth > 0)")
        page.close()
        assert trouble == []

    return open_page


RESULTS = {
    "theorem1 no": lambda: verify("theorem1", [4, 4, 4, 4, 4, 6]),
    "theorem3 large": lambda: verify(
        "theorem3", next(generate("3-partition", size=20, answer="near-miss"))
    ),
    "theorem5 long numbers": lambda: verify("theorem5", [10**400 - 1, 10**400 + 1]),
    "proof": lambda: prove("theorem5-rational"),
    "hunt": lambda: hunt(LOOSE),
    "tower": lambda: solve(
        Problem([Job(str(k), 9, b=9) for k in range(5)], "makespan", "increasing")
    ),
}


@pytest.mark.parametrize("name", RESULTS)
def test_a_page_fits_a_phone_and_has_formulas_and_charts(opened, name):
    with opened(RESULTS[name](), width=380) as page:
        assert page.evaluate("document.documentElement.scrollWidth") <= 380
        assert page.locator("math").count() >= 1
        assert page.locator("figure img").count() >= 1


@pytest.mark.parametrize(
    "make",
    [
        lambda: verify("theorem3", [4, 4, 4, 4, 4, 6]),
        lambda: verify("theorem5", [18, 12, 22, 22]),
        lambda: verify(with_names(MARKUP + ","), [3, 1, 2, 4]),
        lambda: solve(read_problem(EXAMPLES / "jobs.csv", objective="makespan", law="increasing")),
    ],
    ids=["lateness", "weighted", "odd names", "makespan"],
)
def test_reordering_gives_the_cost_that_solve_gives(opened, cli, file, make):
    result = make()
    problem = result.problem if hasattr(result, "problem") else result.scheduling.problem
    path = file(json.dumps(problem_file(problem)))
    with opened(result) as page:
        jobs, orders = page.locator("#order button"), []

        def check():
            orders.append(page.locator("#sequence").text_content())
            exact = cli("solve", path, "--sequence", orders[-1], "--json").json["value"]["lower"]
            shown = page.locator("#cost").text_content()
            assert float(shown.removeprefix("\N{ALMOST EQUAL TO} ")) == pytest.approx(
                float(exact), rel=1e-9
            )

        check()
        jobs.first.focus()
        page.keyboard.press("End")
        page.keyboard.press("ArrowLeft")
        check()
        jobs.last.drag_to(jobs.first)
        check()
        page.click("#reset")
        check()
        assert len(set(orders)) == 3
        assert orders[0] == orders[3]
        assert "approximate" in page.locator("#playground").text_content()


def test_markup_in_names_stays_text(opened):
    with opened(verify(with_names(MARKUP), [3, 5])) as page:
        assert page.title() == page.locator("h1").text_content() == MARKUP
        assert MARKUP in page.locator("#order button").all_text_contents()
        assert (page.evaluate("window.ran"), page.locator("b").count()) == (None, 0)
