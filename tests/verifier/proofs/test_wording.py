"""A printed proof is true as written, blames the right direction, and can be pasted into LaTeX."""

import re
import subprocess
from itertools import pairwise

import pytest
import sympy

from reductions import BUILT_INS
from tests.support import EXAMPLES, ROOT, program, with_names
from tests.verifier.proofs.relatives import RELATIVES
from tests.verifier.proofs.test_prove import VARIANTS
from verifier import prove
from verifier.api.report import render
from verifier.views.reports.writers.amsthm import theorem_and_proof
from verifier.views.reports.writers.typeset import latex_runs

H, V, i, m = sympy.symbols("H V i m")
# The items 3, 2 and 5 of PARTITION. The formulas from 3-PARTITION use only m and H.
POINT = {H: 5, m: 3, i: 2, V: sympy.Rational(7, 3)}
RELATION = re.compile(r" (<=|>=|<|>|=) ")
HOLDS = {
    "=": lambda gap: abs(gap) < 1e-30,
    "<": lambda gap: gap > 1e-30,
    ">": lambda gap: gap < -1e-30,
    "<=": lambda gap: gap > -1e-30,
    ">=": lambda gap: gap < 1e-30,
}


def words_of(reduction):
    return " ".join(text for heading, text in prove(reduction).paragraphs if heading != "Hardness")


def expression(text, names):
    text = text.replace("sum(h^2)", "38").replace("F''", "F2").replace("F'", "F1")
    return sympy.sympify(text.replace("^", "**"), {"ln": sympy.log, **names}, rational=True)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("reduction", "least"),
    [
        (BUILT_INS["theorem1"], 5),
        (BUILT_INS["theorem3"], 3),
        (BUILT_INS["theorem5"], 8),
        (BUILT_INS["theorem5-rational"], 9),
        (VARIANTS["a well, rescaled"], 8),
        (VARIANTS["slack in the lateness"], 5),
        (VARIANTS["wider windows"], 4),
    ],
    ids=lambda value: getattr(value, "name", ""),
)
def test_each_comparison_of_formulas_is_true(reduction, least):
    """sympy reads the printed text, and finds the derivatives of the printed F for itself."""
    names, checked = {"y": expression(reduction.threshold, {})}, 0
    for _, run in latex_runs(words_of(reduction).replace("sum(h^2)", "38")):
        sides, signs = RELATION.split(run)[::2], RELATION.findall(run)
        defined = re.fullmatch(r"([auTfF])(?:\(([iV])\))?", sides[0])
        if signs == ["="] and defined and defined[1] not in names:
            value = expression(sides[1], names)
            names[defined[1]] = (
                sympy.Lambda(sympy.Symbol(defined[2]), value) if defined[2] else value
            )
            if defined[1] == "F":
                names |= {f"F{k}": sympy.Lambda(V, value.diff(V, k)) for k in (1, 2)}
        elif signs and not re.search(r"^[im] |^(?!F').*\bV\b|\b[bejhkMnpqtx]\b", run):
            values = [expression(side, names).subs(POINT) for side in sides]
            for sign, (left, right) in zip(signs, pairwise(values), strict=True):
                assert HOLDS[sign](sympy.N(right - left, 50)), run
            checked += 1
    assert checked >= least


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "phrase"),
    [
        ("deadline-completion", "take a schedule that meets every deadline and the threshold"),
        ("two-machines", "That is after y = H, by V - H > 0."),
        ("within-intervals", "by V - H > 0 if 2*H is even"),
        ("release-lateness-subset-sum", "So the last of them ends after their due date A + 1, by"),
        ("release-lateness-subset-sum", "so H <= A. Run"),
        ("step-improvement", "The others have the total size 2*H - V."),
        ("weighted-tardiness", "behind the last of these jobs, and have the load m*H - (m - 1)*H"),
        ("theorem3", "the model lets none wait"),
        ("theorem5-rational", "> 0.38 for every H, as a > 0.82*H."),
        ("flow-shop-three", "that means V2 <= -1."),
        ("flow-shop-three", "as soon as it can, in the same orders, none ends later"),
        ("flow-shop-release", "Taken as blocks, the chosen items and the other items end"),
        ("job-shop-two", "Each of these m gaps has a load of at most H."),
        ("job-shop-two", "two items or fewer add up to less than H, and four or more to more"),
        ("flow-shop-three", "If there are no such items, that follows from (1)."),
        ("open-shop-three", "start on a machine only when all have left the last"),
        ("theorem2", "If V <= H - 1, it is before the release time."),
        ("theorem3", "Here 0 < f(i) < 1, as 0 < ln(2) < 2*i*H + i - 1."),
        ("theorem4", "As V < 2*H, the last job is then an item"),
        ("theorem4", "their load. So the load in front"),
        ("theorem5", "whose integral is the second margin in the case that H is 1"),
        ("linear-lateness", "The other items, if any, end at"),
        ("weighted-tardiness", "so let m >= 2"),
        ("many-machines-completion", "Let S be the sum of h^2 over the items of one machine."),
        ("within-intervals", "ends at ceil(A/2) + 1 or later"),
    ],
)
def test_a_step_comes_with_its_reason(name, phrase):
    assert phrase in words_of(name)


@pytest.mark.parametrize("name", ["theorem1", "theorem3", "job-shop-two", "late-jobs"])
def test_no_value_is_said_twice_and_no_solution_is_presumed(name):
    twice = r"at ([^,]+), which is (no later than )?(y = |\w+ due date )\1[.,]"
    assert not re.search(f"{twice}|a solution's schedule", words_of(name))


def test_theorem_3_holds_whatever_the_order_of_the_enforcers():
    words = words_of("theorem3")
    assert "takes at least 1/2 - f(i)*e" in words
    assert "in whatever order they run" in words


@pytest.mark.parametrize("kind", ["txt", "tex", "html"])
def test_theorem_5_gives_its_cost_and_points_to_the_rational_version(kind):
    text = " ".join(render(prove("theorem5"), kind).split())
    for words in ("so the minimum is at", "The margins at", "0.37", "rational for a version"):
        assert words in text


def test_the_costs_are_computed():
    """With the items 1, 2, 4 and H = 3, the order 1, 2, v, 4 has the ends 1, 3, 4 and 8."""
    (costs,) = re.findall(
        r"cost at most (.*?), job v costs nothing, and the other items cost at most (.*?)\. ",
        words_of("deadline-completion"),
    )
    names = {"H": 3, "A": 7, "S": 5}
    values = [expression(text.replace("sum(h^2)", "21"), names) for text in costs]
    assert values == [1 * 1 + 2 * 3, 4 * 8]


def test_items_that_have_no_room_on_several_machines():
    words = words_of(RELATIVES["a third machine that one job fills"])
    assert "these items have the total size V > H" in words
    assert "beside job z, has room for 0" in words
    assert "so take job z on machine 1" in words
    assert "spell out" not in words


@pytest.mark.slow
def test_a_step_that_is_not_spelled_out_says_so():
    assert "too long to spell out" in words_of(RELATIVES["tardiness with heavier enforcers"])


@pytest.mark.parametrize(
    ("name", "direction"),
    [("late-release", "if"), ("loose-threshold", "only-if"), ("rate-without-offset", "only-if")],
)
def test_the_direction_that_is_false_is_blamed(cli, name, direction):
    outcome = cli("prove", EXAMPLES / f"reductions/wrong/{name}.toml", "--json")
    assert (outcome.status, outcome.json["false_direction"]) == (3, direction)
    assert (
        f"'{direction.replace('-', ' ')}' direction is false" in outcome.json["paragraphs"]["False"]
    )


def test_without_a_counterexample_no_direction_is_called_false(cli, monkeypatch):
    monkeypatch.setattr("verifier.api.prove._HUNT_STEPS", 20_000)
    outcome = cli("prove", ROOT / "tests/verifier/unsettled.toml")
    assert "direction is false" not in outcome.words
    assert "That does not make the reduction wrong. Use hunt" in outcome.words


@pytest.mark.slow
def test_a_fragment_compiles_with_real_mathematics(cli, tmp_path):
    names = ["theorem3", "theorem5", "step-improvement", "weighted-tardiness"]
    assert cli("prove", *names, "--fragment", tmp_path / "f.tex").status == 0
    texts = [(tmp_path / f"f-{k}.tex").read_text() for k in range(1, 5)]
    assert r"\[F(V) = " in texts[1]
    assert not re.search(r"\{\*\}|\\char94|\$[<>]\$|documentclass", "".join(texts))
    odd = theorem_and_proof(prove(with_names("\\end{proof}]$%\n#")))
    preamble = r"\documentclass{article}\usepackage{amsmath,amssymb,amsthm}"
    preamble += r"\newtheorem{theorem}{Theorem}\begin{document}"
    (tmp_path / "all.tex").write_text("\n".join([preamble, *texts, odd, r"\end{document}"]))
    command = [program("pdflatex"), "-interaction=nonstopmode", "-halt-on-error", "all.tex"]
    assert subprocess.run(command, cwd=tmp_path, capture_output=True).returncode == 0


def test_no_fragment_is_written_without_a_proof(cli, tmp_path):
    wrong = EXAMPLES / "reductions/wrong/late-release.toml"
    outcome = cli("prove", wrong, "--fragment", tmp_path / "f.tex")
    assert (outcome.status, list(tmp_path.iterdir())) == (3, [])
    assert "there is no proof" in outcome.err
