import csv
import json
import subprocess
from xml.etree import ElementTree

import pytest
from IPython.core.interactiveshell import InteractiveShell

from reductions import BUILT_INS, Job, Problem, ThreePartition
from tests.support import CORRECT, EXAMPLES, LOOSE, WRONG, altered, is_yes, program, with_names
from tests.verifier.views.problems import WAITING, wide_reduction
from verifier import generate, hunt, load_reduction, prove, report, solve, tables, verify
from verifier.api.report import document_of, render
from verifier.views.reports.prose import math, with_formulas
from verifier.views.reports.writers.typeset import to_latex, to_mathml

NO = EXAMPLES / "3-partition-no.json"
SPECIALS = r"\input{/dev/null} #1 $x_2^3$ & 100% ~ <|> [a] -- `q' \"é ł Ж" + "\n\x00"


@pytest.mark.slow
@pytest.mark.parametrize("path", CORRECT + WRONG, ids=lambda path: path.stem)
@pytest.mark.parametrize(
    ("size", "answer", "bound"), [(2, "yes", 30), (3, "near-miss", 10**60), (20, "yes", 1000)]
)
def test_an_explanation_is_ascii_within_80_columns(path, size, answer, bound):
    (instance,) = generate(load_reduction(path).source, size=size, answer=answer, max_target=bound)
    text = render(verify(path, instance), "txt")
    assert text.isascii()
    assert max(map(len, text.splitlines())) <= 80
    assert len(text.splitlines()) < 260


def test_the_explanation_of_a_no(cli):
    outcome = cli("theorem3", NO, "--explain")
    assert outcome.status == 0
    for part in (
        "v1 1 1/13 13.5",
        "v1 H - 1 12 0.5273830... 0.02738303...",
        "v1 H 13 1/2 meets y",
        "It first breaks at job 6 (size 6), which has to end by 26.5 and is 0.02738303... too late",
        "4 + 4 + 4 H - 1",
        "A close-up",
        "|----4-----|",
    ):
        assert part in outcome.words
    assert cli("theorem3", NO, "--explain", "--json").json["explanation"] == outcome.out.rstrip()


def test_an_attempt_is_not_called_the_best_and_a_wrong_reduction_is_not_explained_away():
    (instance,) = generate("3-partition", size=15, answer="near-miss")
    text = " ".join(render(verify("theorem1", instance), "txt").split())
    assert "It may not be the best, but even the best misses the threshold" in text
    text = " ".join(render(verify(LOOSE, [3, 5]), "txt").split())
    assert "Can an enforcer move?" in text
    assert "v H - 1 4 1 meets y" in text


@pytest.mark.parametrize(
    ("formula", "latex"),
    [
        ("1/(i*H + (i - 1)/2)", r"\frac{1}{i\,H + \frac{i - 1}{2}}"),
        ("H - (m - 1)", r"H - (m - 1)"),
        ("(-2)^m - 2^-m", r"{(-2)}^{m} - {2}^{-m}"),
        ("(2^3)^m*(1/2)", r"{({2}^{3})}^{m}\cdot \frac{1}{2}"),
        ("m - -H*2", r"m - (-H\cdot 2)"),
        ("sum(h + 1)*H", r"({\textstyle\sum} (h + 1))\,H"),
        ("abs(t - 3)*mod(k, 2)", r"\left|t - 3\right|\,\operatorname{mod}(k, 2)"),
        ("prod(h) - max(h)", r"{\textstyle\prod} h - (\max\nolimits_i h)"),
        ("A*big_sum", r"A\cdot \mathit{big\_sum}"),
        (
            "if(t <= H, 2, 1)",
            r"\begin{cases}2 & \text{if } t \le H\\ {}1 & \text{otherwise}\end{cases}",
        ),
    ],
)
def test_typesetting_keeps_the_meaning(formula, latex):
    assert to_latex(math(formula)) == latex
    markup = "".join(to_mathml(math(formula)))
    assert markup.count("<mfrac>") == latex.count("frac")
    assert {each.tag for each in ElementTree.fromstring(f"<p>{markup}</p>")} == {"math"}


@pytest.mark.slow
@pytest.mark.parametrize(
    "make",
    [
        lambda: verify("theorem1", [4, 4, 4, 4, 4, 6]),
        lambda: verify("theorem3", next(generate("3-partition", size=40))),
        lambda: verify("theorem5", [10**400 - 1, 10**400 + 1]),
        lambda: verify(with_names(SPECIALS), [3, 5]),
        lambda: solve(Problem([Job("[x]", 0), Job("*", 0)], "makespan", "increasing")),
        lambda: prove("theorem5-rational"),
        lambda: hunt(altered("theorem2", enforcers={"a": "ceil(sqrt(min(1, H))) - 2"})),
        lambda: tables(instances=1, jobs=1),
        lambda: verify("job-shop-two", [4, 4, 4, 4, 4, 6]),
        lambda: solve(WAITING),
        lambda: verify(wide_reduction(), [1, 1]),
    ],
    ids=[
        "no",
        "large",
        "long numbers",
        "special characters",
        "solve",
        "prove",
        "hunt",
        "tables",
        "shop",
        "waiting",
        "wide",
    ],
)
def test_a_handout_compiles(make, tmp_path):
    command = [
        program("pdflatex"),
        "-halt-on-error",
        "-interaction=nonstopmode",
        "-no-shell-escape",
        "h.tex",
    ]
    report(make(), tmp_path / "h.tex")
    outcome = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert outcome.returncode == 0, outcome.stdout[-1500:]
    assert "Overfull \\hbox" not in outcome.stdout
    assert (tmp_path / "h.pdf").stat().st_size > 10_000
    assert r"\input" not in (tmp_path / "h.tex").read_text(encoding="ascii")


@pytest.mark.parametrize(
    ("kind", "start"), [("svg", b"<?xml"), ("png", b"\x89PNG"), ("pdf", b"%PDF")]
)
def test_the_chart_alone_from_each_command(cli, tmp_path, kind, start):
    commands = [
        ("theorem3", NO),
        ("solve", EXAMPLES / "problem.json"),
        ("prove", "theorem2"),
        ("hunt", LOOSE),
    ]
    for words in commands:
        path = tmp_path / f"{words[0]}.{kind}"
        assert cli(*words, "--report", path).err == ""
        assert path.read_bytes().startswith(start)


def test_reports_that_are_refused_or_numbered(cli, tmp_path):
    assert "no kind of report" in cli("theorem3", NO, "--report", tmp_path / "r.doc").err
    assert (
        "two outputs"
        in cli(
            "theorem3", NO, "--report", tmp_path / "r.txt", "--certificate", tmp_path / "r.txt"
        ).err
    )
    assert "no schedule to draw" in cli("prove", LOOSE, "--report", tmp_path / "r.svg").err
    assert cli("theorem3", NO, NO, "--report", tmp_path / "r.txt").status == 0
    assert sorted(path.name for path in tmp_path.iterdir()) == ["r-1.txt", "r-2.txt"]


def test_the_readmes_picture_is_what_the_tool_draws():
    made = render(verify("theorem3", [4, 4, 4, 4, 4, 6]), "svg")
    assert made == (EXAMPLES.parent / "docs/schedule.svg").read_bytes()


@pytest.mark.slow
def test_the_notebook_runs_and_each_cell_displays(monkeypatch, tmp_path):
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    shell = InteractiveShell()
    shell.display_formatter.active_types = ["text/plain", "text/html"]
    cells = json.loads((EXAMPLES / "tour.ipynb").read_text())["cells"]
    pages = []
    for cell in cells:
        if cell["cell_type"] == "code":
            outcome = shell.run_cell("".join(cell["source"]))
            outcome.raise_error()
            if type(outcome.result) is tuple:
                assert outcome.result == ("refuted", (2,), 'for job v, add r = "H"')
            else:
                pages.append(shell.display_formatter.format(outcome.result)[0]["text/html"])
    assert all("<table" in page and "<script" not in page for page in pages)
    assert "NO became YES" in pages[-1]


def test_a_notebook_table_keeps_markup_as_text_and_is_cut_short():
    page = Problem([Job(f"<b>{k}", 1) for k in range(99)], "makespan", "increasing")._repr_html_()
    assert ("<b>" not in page, "&lt;b&gt;0" in page, "69 more" in page) == (True, True, True)


def test_exercises_differ_and_the_key_is_right_and_apart(cli, file, tmp_path):
    names = file("\n".join(["=Ada", *(f"Student {k}" for k in range(11))]))
    words = ("generate", "3-partition", "--students", names, "--seed", 4, "--reduction", "theorem3")
    assert cli(*words, "--exercises", tmp_path / "a").status == 0
    assert cli(*words, "--exercises", tmp_path / "b", "--key", tmp_path / "k.csv").status == 0
    assert (tmp_path / "a-key.csv").read_text() == (tmp_path / "k.csv").read_text()
    with open(tmp_path / "k.csv", newline="") as table:
        key = list(csv.DictReader(table))
    lists = [
        json.loads((tmp_path / "a" / f"{row['exercise']}.json").read_text())["items"] for row in key
    ]
    assert [row["answer"] for row in key] == [
        "yes" if is_yes(ThreePartition(each)) else "no" for each in lists
    ]
    assert {row["cost"] for row in key if row["answer"] == "yes"} == {"0"}
    assert ([row["answer"] for row in key].count("yes"), key[0]["student"]) == (6, "'=Ada")
    assert (
        len({tuple(sorted(each)) for each in lists})
        == 12
        == len(list((tmp_path / "a").iterdir())) / 2
    )
    assert BUILT_INS["theorem3"].jobs[1].b in (tmp_path / "a/exercise-01.txt").read_text()


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (("--exercises", "."), "exists already"),
        (("--key", "k.csv"), "Add --exercises"),
        (("--exercises", "e", "--reduction", "theorem2"), "starts from partition"),
        (
            ("--exercises", "e", "--count", 9, "--size", 1, "--answer", "yes", "--max-target", 3),
            "too few",
        ),
        (("--exercises", "e", "--count", 10**9), "1 to 5,000"),
        (("--exercises", "no/e", "--key", "k.csv"), "could not be made"),
    ],
)
def test_exercises_that_are_refused(cli, tmp_path, monkeypatch, words, message):
    monkeypatch.chdir(tmp_path)
    outcome = cli("generate", "3-partition", *words)
    assert (outcome.status, list(tmp_path.iterdir())) == (2, [])
    assert message in outcome.err


@pytest.mark.parametrize("digits", [5, 30, 400])
def test_a_close_up_survives_long_numbers(digits):
    """With H - 1 in front, the enforcer takes 2^(1/H)/2, so the last job is ln(2)/(2H) late."""
    result = verify("theorem4", [10**digits - 1, 10**digits + 1])
    close_up = next(
        block.chart
        for block in document_of(result).blocks
        if getattr(block, "caption", "").startswith("A close-up")
    )
    assert max(bar.end for bar in close_up.bars) == pytest.approx(3.4657, abs=1e-3)
    assert close_up.axis.endswith(f"1e{-digits - 1}")
    assert "A close" in render(result, "tex")


def test_a_refuted_reduction_is_not_called_possibly_right():
    words = render(verify(LOOSE, [2]), "txt")
    assert "disagree" in words
    assert "does not make" not in " ".join(words.split())


@pytest.mark.parametrize(
    ("sentence", "picked"),
    [
        ("by Y/H/2 or S/2 + V*t, at a cost", ["Y/H/2", "S/2 + V*t"]),
        ("and/or a long name, as in Big/(H + 1)*2 (or max(H, 2)).", ["Big/(H + 1)*2", "max(H, 2)"]),
        (
            "A job's a, on M1, has sum wC = 1.5... and F'(V) > 0.",
            ["a", "sum wC = 1.5...", "F'(V) > 0"],
        ),
        ("job 'x H y' waits if waiting = true, and y = 7/3.", ["y = 7/3"]),
        ("3-PARTITION is NP-hard, and H*2 + ? stays text", []),
    ],
)
def test_a_formula_in_a_sentence_is_typeset_whole_or_not_at_all(sentence, picked):
    assert [part.text for part in with_formulas(sentence) if not isinstance(part, str)] == picked
