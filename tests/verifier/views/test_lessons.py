"""What a report teaches, and in which order."""

import re
from dataclasses import replace
from math import log
from xml.etree import ElementTree

import pytest

from reductions import BUILT_INS, Job, Problem
from tests.support import LOOSE, altered
from verifier import hunt, prove, review, solve, verify
from verifier.api.report import document_of, render
from verifier.explaining import attempts
from verifier.views.reports.document import Heading, Picture
from verifier.views.reports.prose import math, with_formulas
from verifier.views.reports.writers import images
from verifier.views.reports.writers.typeset import to_latex

TOO_TIGHT = replace(BUILT_INS["flow-shop-three"], threshold="4*H - 1")
CHINESE = Problem([Job("\u0416", p=1), Job("\u8f66\u524a", p=2)], "makespan")


def words_of(result):
    return " ".join(render(result, "txt").split())


def headings(result):
    return [block.text for block in document_of(result).blocks if isinstance(block, Heading)]


@pytest.mark.parametrize(
    ("name", "items", "parts"),
    [
        ("theorem4", [3, 5], ["nearest sums that they make are 3 and 5", "With more load"]),
        (
            "two-machines",
            [1, 1, 4],
            ["are 2 and 4", "Cmax = 4, which is 1 above the threshold y = 3"],
        ),
        ("late-jobs", [1, 3], ["construction below, take a schedule that meets the threshold."]),
        ("job-shop-two", [4, 4, 4, 4, 4, 6], ["no split into triples", "has to end by 52"]),
    ],
)
def test_a_no_gives_its_reason_first(name, items, parts):
    result = verify(name, items)
    assert headings(result)[:2] == ["Why the answer is NO", "The instance"]
    reason = words_of(result).partition("The instance")[0]
    assert [part for part in parts if part not in reason] == []


def test_a_solution_that_is_no_says_so_first():
    words = words_of(solve(Problem([Job("a", p=2), Job("b", p=3)], "makespan", threshold=4)))
    assert "Can the threshold y = 4 be met? NO. Cmax is 5" in words.partition("The problem")[0]
    assert "has to end by 4 and is 1 too late" in words.partition("The problem")[0]


@pytest.mark.parametrize(
    "make",
    [
        lambda: verify("theorem1", [4, 4, 5, 4, 4, 5]),
        lambda: verify("open-shop-three", [1, 1, 4]),
        lambda: verify("two-machines", [1, 1]),
        lambda: prove("theorem4"),
        lambda: hunt(LOOSE),
        lambda: solve(Problem([Job("load", p=1), Job("enforcer", p=1)], "makespan")),
    ],
)
def test_a_term_is_defined_once_and_beside_its_first_use(make):
    result = make()
    blocks = render(result, "txt").split("\n\n")
    for term in ("enforcer", "load"):
        uses = [k for k, block in enumerate(blocks) if re.search(rf"\b{term}s?\b", block, re.I)]
        definitions = [k for k in uses if blocks[k].startswith(f"{term.title()}: ")]
        is_used = bool(uses) and hasattr(result, "reduction")
        assert len(definitions) == is_used
        assert all(k <= uses[0] + 2 for k in definitions)


@pytest.mark.parametrize("run", [review, hunt])
def test_yes_became_no_is_stated_without_doubt_and_with_the_best_cost(run):
    words = words_of(run(TOO_TIGHT))
    assert words.index("Why the reduction fails") < words.index("The instance")
    assert "The best schedule has Cmax = 4, which is 1 above the threshold y = 3" in words
    doubts = ("refutes nothing", "attempt", "may not be", "solve the instance", "was not checked")
    assert [doubt for doubt in doubts if doubt in words] == []


def test_a_refutation_shows_the_hunts_best_schedule_and_each_note_once(monkeypatch):
    monkeypatch.setattr(attempts, "ATTEMPT_STEPS", 0)
    items, *others = TOO_TIGHT.jobs
    items = replace(items, route=[("1", "h"), ("2", "0"), ("3", "h")])
    result = hunt(replace(TOO_TIGHT, jobs=[items, *others]))
    notes = {*result.notes, *result.counterexample.verification.notes}
    words = words_of(result)
    assert {words.count(note) for note in notes} == {1}
    assert "The best schedule has" in words
    assert "A step of length 0 needs its machine too." in words


def test_a_cost_that_is_not_known_to_be_the_best_says_so(monkeypatch):
    monkeypatch.setattr(attempts, "ATTEMPT_STEPS", 0)
    result = verify(TOO_TIGHT, [1, 1])
    words = words_of(replace(result, scheduling=replace(result.scheduling, optimum=None)))
    assert "It may not be the best, but even the best misses the threshold." in words
    assert "The best schedule" not in words


@pytest.mark.parametrize("run", [prove, review])
def test_an_example_has_its_cost_and_the_threshold(run):
    example = words_of(run("two-machines")).partition("An example")[2]
    half = re.search(r"H = (\d+)", example)[1]
    assert f"Cmax = {half}, which meets the threshold y = {half}." in example


@pytest.mark.parametrize(
    "make",
    [
        lambda: verify("theorem5", [3, 5]),
        lambda: prove("theorem5"),
        lambda: review("theorem5-rational"),
        lambda: verify(altered("theorem5", threshold="sum(h^2)/2 + 9*H^2"), [3, 5]),
    ],
)
def test_the_cost_function_its_derivative_and_its_plot_stand_together(make):
    blocks = document_of(make()).blocks
    place = next(k for k, x in enumerate(blocks) if getattr(x, "caption", "").startswith("F(V)"))
    cost, slope = (block.parts[0] for block in blocks[place - 2 : place])
    assert (cost[:7], slope[:8], blocks[place].chart.y_label) == ("F(V) = ", "F'(V) = ", "F(V)")


@pytest.mark.parametrize(
    ("words", "latex"),
    [
        ("P2 || Cmax", r"P2\,{\Vert}\,C_{\mathrm{max}}"),
        (
            "1 | p = a*2^(-bt) | sum wC",
            r"1\,{\mid}\,p = a\cdot {2}^{-bt}\,{\mid}\,{\textstyle\sum} wC",
        ),
        (
            "F3 | missing steps | Lmax",
            r"F3\,{\mid}\,\mbox{missing steps}\,{\mid}\,L_{\mathrm{max}}",
        ),
        ("y = 1.5...e-40", r"y = 1.5\ldots \cdot {10}^{-40}"),
    ],
)
def test_notation_is_typeset(words, latex):
    assert "".join(map(to_latex, with_formulas(words))) == latex


def test_a_fraction_too_long_for_a_line_stays_text():
    product = "*".join(f"(H + {k})" for k in range(14))
    assert [isinstance(math(text), str) for text in (product, f"1/({product})")] == [False, True]


@pytest.mark.slow
@pytest.mark.parametrize("waiting", [False, True])
def test_only_the_steps_about_the_cost_are_marked_so(waiting):
    steps = prove(altered("theorem5-rational", waiting=waiting)).steps
    marked = [(step.claim[:5], step.kind) for step in steps if step.kind not in ("check", "lemma")]
    assert marked == [
        *(("F(V) ", "cost"), ("F'(V)", "cost"), ("F''(V", "well")),
        *(("F(H) ", "well"), ("F(H -", "well"), ("F(H -", "well")),
    ]


def test_the_cost_is_drawn_between_whole_loads_too():
    """With the items 1 and 1, F(V) = 3 + V + 2(3 - V) 2^-V / (2 ln 2 + 1)."""
    blocks = document_of(verify("theorem5", [1, 1])).blocks
    curve = next(x.chart for x in blocks if getattr(x, "caption", "").startswith("F(V)"))
    assert len(curve.points) > 20
    for load, cost in curve.points:
        assert cost == pytest.approx(3 + load + 2 * (3 - load) * 2**-load / (2 * log(2) + 1))


def labels(result):
    chart = next(block.chart for block in document_of(result).blocks if isinstance(block, Picture))
    return sorted(bar.labels()[0] for bar in chart.bars)


def test_a_bar_shows_its_items_size_if_that_is_short():
    assert labels(verify("two-machines", [30, 70, 40])) == ["30", "40", "70"]
    assert labels(verify("two-machines", [10**9, 10**9])) == ["1", "2"]


def test_a_picture_for_a_browser_keeps_names_as_text():
    assert "\u8f66\u524a" in ElementTree.fromstring(render(solve(CHINESE), "svg")).itertext()


def test_a_name_that_no_font_has_gets_a_stand_in(monkeypatch):
    drawn = []
    monkeypatch.setattr(images, "findSystemFonts", list)
    monkeypatch.setattr(images, "font_for", images.font_for.__wrapped__)
    monkeypatch.setattr(images, "to_image", lambda scene, _: drawn.extend(scene.shapes))
    render(solve(CHINESE), "png")
    texts = [getattr(shape, "text", "") for shape in drawn]
    assert [name in texts for name in ("\u0416", "#2", "\u8f66\u524a")] == [True, True, False]
    assert "No installed font" in " ".join(texts)
    assert r"{\#2}" in render(solve(CHINESE), "tex")


def test_an_installed_font_serves_where_the_usual_one_lacks_a_letter(monkeypatch):
    folder = images.font_for("a").parent
    monkeypatch.setattr(images, "findSystemFonts", lambda: [*folder.iterdir()])
    assert images.font_for.__wrapped__("\N{MATHEMATICAL SCRIPT CAPITAL A}").name.startswith("STIX")
    assert images.font_for.__wrapped__("\u8f66") is None
