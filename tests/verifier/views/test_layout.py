"""What a reader of a report needs: explained symbols, answers, and plain formulas."""

import pytest
import sympy

import verifier
from reductions import Job, Problem
from verifier.proofs.wording.shortest import shortest
from verifier.views.reports.document import Document, Tabular
from verifier.views.reports.writers.latex import to_tex


def text_of(result, folder):
    verifier.report(result, folder / "report.txt")
    return " ".join((folder / "report.txt").read_text().split())


@pytest.mark.parametrize(
    "formula",
    [
        "-(H - V)*(V - A - 1)",
        "-3*(H - V)*(V - A - 1)/2",
        "-(H - V)**2*(V - A - 1)",
        "-(H + V)*(V - A - 1)**3",
        "-(H + V)*(H + A)/(V - A - 1)",
    ],
)
def test_a_factor_takes_in_the_leading_minus(formula):
    written = shortest(sympy.sympify(formula))
    assert not written.startswith("-")
    assert sympy.cancel(sympy.sympify(written) - sympy.sympify(formula)) == 0


def test_a_minus_that_no_factor_can_take_stays():
    assert shortest(sympy.sympify("-(H - V)**2")) == "-(H - V)^2"


@pytest.mark.parametrize(("release", "law"), [(0, "a*2^(-b*t)"), (1, "a*2^(-b*(t - r))")])
def test_the_law_names_a_release_time_only_if_there_is_one(release, law, tmp_path):
    problem = Problem([Job("x", 1, b=1, r=release)], "makespan", "decreasing")
    assert f"takes {law}." in text_of(verifier.solve(problem), tmp_path)


def test_a_normal_time_without_a_rate_is_explained(tmp_path):
    result = verifier.solve(Problem([Job("x", 3)], "makespan"))
    assert "normal time a always takes that long" in text_of(result, tmp_path)


def test_a_proof_names_its_problem_and_answers_its_example(tmp_path):
    text = text_of(verifier.prove("two-machines"), tmp_path)
    assert "The construction: P2 || Cmax" in text
    assert "Yes: " in text.partition("An example")[2]


def test_a_long_table_in_a_handout_can_break_between_pages():
    tex = to_tex(Document("Long", [Tabular(["head"], [[f"row{k}"] for k in range(36)])]))
    assert tex.count(r"\begin{tabular}") == tex.count("head") == 2
    assert [line for line in tex.split() if line[:3] == "row"] == [f"row{k}" for k in range(36)]
