"""A chart is laid out once, as a scene, and only a PNG or PDF file needs matplotlib."""

import sys
from dataclasses import replace
from xml.etree import ElementTree

import pytest

from reductions import Job, Problem, UndecidedError
from tests.support import EXAMPLES
from verifier import read_problem, solve, verify
from verifier.api.report import document_of, render
from verifier.results import Cell, Tables
from verifier.views.charts.drawing import NARROW, WIDE, scene_of
from verifier.views.charts.models import Curve
from verifier.views.charts.scenes import Words
from verifier.views.reports.document import Picture
from verifier.views.reports.pages import drawn

SVG = "{http://www.w3.org/2000/svg}"
BARS = Problem([Job("<b>&", 3), Job("y", 1)], "makespan")
PIECES = [Job("long", 6, d=9), Job("urgent", 2, r=2, d=4)]
PROJECT = {"objective": "makespan", "machines": 2, "resources": {"crew": 3}}
RESULTS = {
    "v1, 6*, enforcer": lambda: verify("theorem3", [4, 4, 4, 4, 4, 6]),
    "M3, u:2, next step, threshold": lambda: verify("flow-shop-three", [1, 2, 3, 4]),
    "crew, 3 of 3, must end before": lambda: solve(
        read_problem(EXAMPLES / "project.csv", **PROJECT)
    ),
    "long, urgent, interrupted": lambda: solve(Problem(PIECES, "max-lateness", preemptive=True)),
    "clique: YES, 3": lambda: verify(
        "clique-to-independent-set", {"V": [1, 2, 3], "E": [[1, 2]], "k": 2}
    ),
    "<b>&, y, time": lambda: solve(BARS),
}


@pytest.fixture
def without_matplotlib(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)


def words(svg):
    return {"".join(each.itertext()) for each in ElementTree.fromstring(svg).iter(f"{SVG}text")}


@pytest.mark.parametrize("expected", RESULTS)
def test_a_picture_has_its_words_without_matplotlib(without_matplotlib, expected):
    assert set(expected.split(", ")) <= words(render(RESULTS[expected](), "svg"))


def test_a_page_has_all_its_pictures_without_matplotlib(without_matplotlib):
    assert render(verify("theorem5", [1, 2, 3, 4]), "html").count("data:image/svg") == 2 * 4


def test_another_kind_of_picture_is_refused(without_matplotlib):
    with pytest.raises(UndecidedError, match="needs the package matplotlib"):
        render(solve(BARS), "png")


def test_bars_and_ticks_stand_at_their_times():
    picture = ElementTree.fromstring(render(solve(BARS, sequence=["<b>&", "y"]), "svg"))
    ticks = {x.text: float(x.get("x")) for x in picture.iter(f"{SVG}text")}
    *_, first, second = (
        sorted({float(point.split(",")[0]) for point in each.get("points").split()})
        for each in picture.iter(f"{SVG}polygon")
    )
    assert (first, second) == ([ticks["0.0"], ticks["3.0"]], [ticks["3.0"], ticks["4.0"]])
    assert ticks["3.0"] - ticks["0.0"] == pytest.approx(3 * (ticks["4.0"] - ticks["3.0"]), abs=0.1)


@pytest.mark.parametrize("width", [NARROW, WIDE])
def test_what_crosses_rows_is_cut_at_their_ends(width):
    """The arrow from the first job to the last, and the wait before that, span several rows."""
    jobs = [*(Job(f"j{k}", p=1) for k in range(39)), Job("last", p=1, r=99, after=["j0"])]
    result = solve(Problem(jobs, "makespan"), sequence=[job.name for job in jobs])
    chart = next(x.chart for x in document_of(result).blocks if isinstance(x, Picture))
    assert width <= scene_of(chart, width).width < width + 25


def test_our_labels_are_typeset_and_a_users_are_not():
    curve = Curve("V - H, in units of 1e-31", "Cmax", [(0, 0), (1, 1)])
    assert {"V \N{MINUS SIGN} H, in units of 10\N{MINUS SIGN}31", "Cmax"} <= words(
        drawn(curve, "svg")
    )
    result = solve(Problem([Job("V - H", p=1)], "makespan"))
    assert "V - H" in words(render(result, "svg"))
    assert "{V {-} H}" in render(result, "tex")


@pytest.mark.parametrize("heights", [(0, 0), (5, 5), (1, 1 + 2e-16), (0, 1e12), (-1e-9, 1e-9)])
def test_a_curve_of_any_height_has_ticks_that_differ(heights):
    shapes = scene_of(Curve("x", "y", list(enumerate(heights))), WIDE).shapes
    ticks = [x.text for x in shapes if isinstance(x, Words) and x.align == "right"]
    assert len(ticks) == len(set(ticks)) > 1


def test_tables_that_were_stopped_are_drawn_as_far_as_they_came():
    figures = {"paper": 1.1, "mean": 1.2, "local_search": 1, "local_search_stderr": None}
    cell = Cell(table=1, n=10, row="all", heuristic="L2", stderr=None, agrees=None, **figures)
    result = Tables(seed=0, instances=1, cells=(cell,), is_complete=False)
    assert {"L2, ours", "L2, paper", "mean ratio of Lmax"} <= words(render(result, "svg"))
    assert "L2, ours" in render(result, "tex")
    assert render(replace(result, cells=()), "png").startswith(b"\x89PNG")
