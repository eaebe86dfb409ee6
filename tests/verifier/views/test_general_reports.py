"""Reports on reductions between formulas, graphs, sets and numbers."""

import math
import re
import subprocess
from functools import cache
from itertools import combinations, pairwise
from xml.etree import ElementTree

import pytest

from reductions import UndecidedError
from reductions.general.problem import read_problem
from reductions.general.reduction import read_reduction
from tests.support import ROOT, program
from tests.verifier.views.test_page import OVERFLOWING
from verifier import hunt, prove, report, review, verify
from verifier.api.report import document_of, render
from verifier.explaining import origins as tracing
from verifier.views.charts.drawing.networks import Line, Vertex, network
from verifier.views.charts.drawing.pills import RADIUS
from verifier.views.charts.scenes import DARK, GREY, WHITE, Stroke, Words
from verifier.views.reports.document import Picture, Sides

RIGHT, WRONG = ROOT / "examples/general", ROOT / "examples/general-wrong"
FORMULA = {"X": [1, 2, 3], "clauses": [[[1, 1], [2, 1], [3, -1]], [[1, -1], [2, 1], [3, 1]]]}
PATH = {"V": ["a", "b", "c"], "E": [["a", "b"], ["b", "c"]], "k": 1}
MARKUP = r"</p><script>alert(1)</script> $x^$ \input{a} & % #"


def made(source, target, build, name="made", own=None, **more):
    document = {"name": name, "source": source, "target": target, "build": build, **more}
    return read_reduction(document, lambda _: own)


def copied(problem, parts):
    return made(problem, problem, {part: part for part in parts})


@cache
def to_independent_set():
    return verify(RIGHT / "3-sat-independent-set.toml", FORMULA)


def with_markup():
    given = {"given": {"N": "set", "F": "list of lists of subsets of N"}, "question": MARKUP}
    rules = {"find": {"x": "N"}, "rules": {"any": "x == x"}}
    own = read_problem({"name": MARKUP, **given, **rules})
    build = {"N": "{(v, '<b>&$') for v in V}", "F": "[]"}
    instance = {"V": ["$a^$", "<i>", "W" * 90, "\x1b[0m"], "E": [["$a^$", "<i>"]], "k": 1}
    return verify(made("clique", "own.toml", build, MARKUP, own), instance)


def large():
    instance = {"V": list(range(70)), "E": [[v, v + 1] for v in range(69)], "k": 69}
    return verify(RIGHT / "vertex-cover-set-cover.toml", instance)


def chained():
    links = RIGHT / "subset-sum-partition.toml", "theorem2"
    return verify(" + ".join(map(str, links)), {"items": [3, 5, 4], "target": 8})


def text_of(result):
    return " ".join(render(result, "txt").split())


def pictures(result):
    sides = next(block for block in document_of(result).blocks if isinstance(block, Sides))
    return [x for panel in sides.panels for x in panel.blocks if isinstance(x, Picture)]


def pills(picture):
    """The text and the fill of each, in the order in which they are drawn."""
    return [
        (words.text, fill.colour)
        for fill, words in pairwise(picture.chart.shapes)
        if isinstance(words, Words) and getattr(fill, "width", 0) == 2 * RADIUS - 2
    ]


def traced(build, let=None):
    """The origins of V, for a build from FORMULA."""
    reduction = made("3-sat", "3-colouring", {"V": build, "E": "[]"}, let=let or {})
    source = verify(copied("3-sat", FORMULA), FORMULA).source.instance
    found = tracing.origins(reduction, source, reduction.build(source), "V")
    return {vertex: sorted(origin) for vertex, origin in found.items()}


C0, C1, X1, X2, X3 = ("clauses", 0), ("clauses", 1), ("X", 1), ("X", 2), ("X", 3)


@pytest.mark.parametrize(
    ("build", "let", "expected"),
    [
        ("{j for j, c in enumerate(clauses)}", {}, {0: [C0], 1: [C1]}),
        ("{j + 5 for j in range(q)}", {"q": "len(clauses)"}, {5: [C0], 6: [C1]}),
        ("W - {3} | {'z'}", {"W": "{x for x in X}"}, {1: [X1], 2: [X2], "z": []}),
        ("[(x, c[0][1]) for x, c in zip(X, clauses)]", {}, {(1, 1): [X1, C0], (2, -1): [X2, C1]}),
        ("X if len(X) > 9 else {0}", {"unused": "1/0"}, {0: []}),
        ("X", {"Y": "X"}, {1: [X1], 2: [X2], 3: [X3]}),
        # These look like the variables, but no loop over those made them.
        ("{1, 2, 3}", {}, {1: [], 2: [], 3: []}),
        ("set(range(len(X)))", {}, {0: [], 1: [], 2: []}),
        ("{y for X in [[1, 2]] for y in X}", {}, {1: [], 2: []}),
        # Both clauses make the literal x2.
        (
            "{l for c in clauses for l in c if l[0] < 3}",
            {},
            {(1, 1): [C0], (1, -1): [C1], (2, 1): []},
        ),
    ],
)
def test_an_origin_is_claimed_only_where_a_loop_gives_it(build, let, expected):
    assert traced(build, let) == expected


def test_a_build_that_is_long_to_trace_gets_no_origins(monkeypatch):
    monkeypatch.setattr(tracing, "_STEPS", 2)
    assert traced("{(x, y) for x in X for y in X}") == {}


def test_the_verdict_comes_first_and_then_questions_gadgets_and_formulas():
    said = text_of(to_independent_set())
    expected = [
        "The 3-sat instance is YES, and the independent-set instance is YES. The answers agree.",
        "Can the variables be set so that each clause of three has a true literal?",
        "Are there k vertices of which no two are joined?",
        "clause 1: V: (1, 1, -1), (1, 2, 1), (1, 3, 1)",
        "k = len(clauses)",
        "T = {x for j, x, s in S if s == 1}",
    ]
    places = [said.index(words) for words in expected]
    assert places == sorted(places)


def test_true_literals_and_chosen_vertices_are_dark():
    result = to_independent_set()
    formula, graph = pictures(result)
    true = result.source.solution["T"]
    # The forward map takes the first true literal of each clause.
    chosen = [
        next((j, x, sign) for x, sign in clause if (x in true) == (sign > 0))
        for j, clause in enumerate(FORMULA["clauses"])
    ]
    assert pills(formula) == [
        (f"{'¬' * (sign < 0)}x{x}", DARK if (x in true) == (sign > 0) else WHITE)
        for clause in FORMULA["clauses"]
        for x, sign in clause
    ]
    dark = {text for text, fill in pills(graph) if fill == DARK}
    assert dark == {",".join(map(str, vertex)) for vertex in chosen}
    assert (len(dark), len(pills(graph))) == (2, 6)


def test_solutions_are_said_to_correspond_only_if_a_map_joins_them():
    assert "what the forward map makes of the other" in text_of(to_independent_set())
    assert "need not correspond" in text_of(verify(copied("clique", PATH), PATH))
    back = made("clique", "clique", {part: part for part in PATH}, backward={"S": "S"})
    assert "what the backward map makes of the other" in text_of(verify(back, PATH))


def test_a_round_trip_is_closed_and_a_path_is_not():
    for problem, steps in (("directed-hamiltonian-cycle", 3), ("directed-hamiltonian-path", 2)):
        ring = {"V": [1, 2, 3], "A": [[1, 2], [2, 3], [3, 1]]}
        shapes = pictures(verify(copied(problem, ring), ring))[0].chart.shapes
        assert sum(getattr(shape, "width", 0) == 3 for shape in shapes) == steps


def test_colours_and_groups_can_be_told_without_colour():
    graph = {"V": ["a", "b", "c"], "E": [["a", "b"], ["b", "c"], ["a", "c"]]}
    for problem, instance, badges in (
        ("3-colouring", graph, "123"),
        ("3-partition", {"items": [4, 5, 6, 5, 5, 5]}, "111222"),
    ):
        shapes = pictures(verify(copied(problem, instance), instance))[0].chart.shapes
        small = [shape.text for shape in shapes if getattr(shape, "size", 0) == 7.5]
        assert "".join(sorted(small)) == badges


def test_chosen_sets_are_dark_and_say_what_made_them():
    _, sets = pictures(verify(RIGHT / "vertex-cover-set-cover.toml", PATH))
    assert pills(sets) == [("{a,b}", WHITE), ("{a,b}", DARK), ("{b,c}", DARK), ("{b,c}", WHITE)]
    assert "for vertex b" in [getattr(shape, "text", "") for shape in sets.chart.shapes]


def test_equations_are_written_as_sums():
    system = {"X": [1, 2, 3], "equations": [[[[1, 2], [2, 0], [3, 1]], 2]]}
    drawn = pictures(verify(copied("integer-programming", system), system))[0]
    assert pills(drawn) == [("2 · x1", DARK), ("x3", WHITE)]
    assert {"+", "= 2"} <= {getattr(shape, "text", "") for shape in drawn.chart.shapes}


def test_names_that_would_look_alike_are_written_in_full():
    graph = {"V": [1, "1"], "E": [], "k": 1}
    assert [x for x, _ in pills(pictures(verify(copied("clique", graph), graph))[0])] == [
        "1",
        "'1'",
    ]


def test_no_edge_runs_through_a_vertex_and_no_vertices_overlap():
    pairs = [*combinations(range(5), 2), *((v, v + 1) for v in range(4, 11)), (0, 11), (2, 8)]
    scene = network(
        [Vertex(str(v % 10)) for v in range(13)], [*map(Line, pairs)], is_directed=False
    )
    centres = [shape.at for shape in scene.shapes if isinstance(shape, Words)]
    assert min(math.dist(*pair) for pair in combinations(centres, 2)) > 2 * RADIUS
    edges = [x.points for x in scene.shapes if isinstance(x, Stroke) and x.colour == GREY]
    for pair, points in zip(pairs, edges, strict=True):
        dots = [
            (a + (c - a) * k / 30, b + (d - b) * k / 30)
            for (a, b), (c, d) in pairwise(points)
            for k in range(31)
        ]
        near = {v for v, at in enumerate(centres) if any(math.dist(at, x) < RADIUS for x in dots)}
        assert near == set(pair)


def test_a_large_instance_says_that_it_is_cut_off():
    result = large()
    graph, sets = pictures(result)
    assert "first 30 of 70 vertices" in graph.caption
    assert "first 20 of 70" in sets.caption
    assert re.search("cut off; 69 in all.*115 more rows", text_of(result))


@pytest.mark.slow
def test_a_refutation_shows_its_counterexample():
    said = text_of(review(WRONG / "isolated-vertices.toml"))
    assert re.search(r"Refuted: YES became NO.*vertex-cover: YES.*dominating-set: NO", said)
    broken = hunt(made("clique", "clique", {"V": "V", "E": "[(0, 'lost')]", "k": "k"}))
    assert re.search(r"not a valid problem.*The counterexample.*V = \{", text_of(broken))
    assert render(broken, "png").startswith(b"\x89PNG")


def test_a_reduction_that_was_only_tested_gets_an_example_and_is_not_called_proved():
    path = RIGHT / "independent-set-vertex-cover.toml"
    for result in (review(path, instances=4, max_size=3, jobs=1), prove(path)):
        said = text_of(result)
        assert re.search("An example.*independent-set: YES.*vertex-cover: YES", said)
        assert not re.search("Proved|(?<![Nn]ot )proved", said)


def test_with_no_instance_there_is_nothing_to_draw():
    reduction = made("clique", "clique", {"V": "V", "E": "E", "k": "k"}, assume="k < 0")
    with pytest.raises(UndecidedError, match="no instance to draw"):
        render(prove(reduction), "svg")


def test_a_chain_is_shown_link_by_link():
    page = chained()._repr_html_()
    assert re.search(r"link 1: .*subset-sum.*partition.*link 2: .*enforcer", page, re.DOTALL)
    assert page.count('class="verdict"') == 1


def test_a_chains_counterexample_shows_the_link_that_fails():
    chain = f"independent-set-to-vertex-cover + {WRONG / 'isolated-vertices.toml'}"
    said = text_of(hunt(chain, jobs=1))
    assert re.search("link 1: .* answers agree.*link 2: .* YES became NO.*dominating-set: NO", said)


@pytest.mark.parametrize("kind", ["html", "tex", "svg", "pdf"])
def test_the_same_result_gives_the_same_bytes(kind):
    assert render(to_independent_set(), kind) == render(to_independent_set(), kind)


def test_a_users_text_stays_text(opened):
    result = with_markup()
    texts = [part.text for part in ElementTree.fromstring(render(result, "svg")).iter()]
    assert f"{MARKUP}: YES" in texts
    assert "\x1b" not in render(result, "txt")
    with opened(result, 360) as page:
        assert page.locator("h1").inner_text() == MARKUP
        assert page.locator("article :is(script, b, i, math)").count() == 0
        assert "list of lists of subsets of N" in page.locator("table").first.inner_text()
        assert page.evaluate(OVERFLOWING) == []
        assert "B is $a^$; C is <i>" in page.locator("figcaption").inner_text()


def test_the_instances_stand_side_by_side_where_there_is_room(opened):
    with opened(to_independent_set()) as page:
        for width, is_beside in ((1000, True), (360, False)):
            page.set_viewport_size({"width": width, "height": 800})
            first, second = (page.locator(".sides section").nth(k).bounding_box() for k in (0, 1))
            assert (first["y"] == second["y"]) is is_beside
            assert page.evaluate(OVERFLOWING) == []


@pytest.mark.slow
@pytest.mark.parametrize("make", [to_independent_set, with_markup, large, chained])
def test_a_handout_compiles(make, tmp_path):
    command = [program("pdflatex"), "-halt-on-error", "-interaction=nonstopmode", "h.tex"]
    report(make(), tmp_path / "h.tex")
    outcome = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert outcome.returncode == 0, outcome.stdout[-1500:]
    assert "Overfull" not in outcome.stdout
    assert r"\input" not in (tmp_path / "h.tex").read_text(encoding="ascii")


@pytest.mark.slow
def test_the_command_reads_dimacs_explains_and_writes_what_it_built(cli, tmp_path):
    built, path = tmp_path / "built.col", RIGHT / "independent-set-vertex-cover.toml"
    graph = "p edge 3 2\ne 1 2\ne 2 1\ne 2 3\n"
    outcome = cli("verify", path, "-", "--k", 2, "--explain", "--problem", built, stdin=graph)
    assert (outcome.status, outcome.words.count("listed again counts once: line 3")) == (0, 1)
    assert "S = {1, 3}" in outcome.words
    assert built.read_text() == "c k = 1\np edge 3 2\ne 1 2\ne 2 3\n"
    refused = cli("verify", path, built, "--problem", tmp_path / "built.cnf")
    assert (refused.status, refused.out) == (2, "")
    assert "no kind of file for vertex-cover" in refused.err


def test_a_part_that_is_a_fraction_is_shown(cli, file):
    rules = '[find]\nb = "range(2)"\n[rules]\nany = "b == 0"\n'
    file(f'name = "shares"\n[given]\nshare = "{{1/2, 1/3}}"\n{rules}', "shares.toml")
    table = 'name = "x"\nsource = "clique"\ntarget = "shares.toml"\n[build]\nshare = "1/2"\n'
    outcome = cli("verify", file(table, "x.toml"), file('{"V": [1], "E": [], "k": 1}', "g.json"))
    assert "share = 1/2" in outcome.out
