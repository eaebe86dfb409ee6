"""Why a reduction fails, the edit that is offered, and a threshold that is left open."""

from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import permutations

import pytest

from reductions import BUILT_INS, JobFamily, Partition, Reduction, UndecidedError
from reductions.general import catalogue
from reductions.general.reduction import read_reduction
from tests.support import ROOT
from verifier import hunt, load_reduction, prove, report, review, verify
from verifier.diagnosis import edits, rewording
from verifier.diagnosis.fitting import fitted
from verifier.diagnosis.threshold import Derivation
from verifier.links import link_of
from verifier.views import json_lines
from verifier.views.words import diagnosis

pytestmark = pytest.mark.usefixtures("brief_hunts")
EXAMPLES = ROOT / "examples/reductions"
WRONG = ROOT / "examples/general-wrong"
MIDDLE = """name = "A job in the middle"
source = "partition"
objective = "max-lateness"
threshold = "0"
[[jobs]]
each = "item"
p = "h"
d = "2*H + 1"
[[jobs]]
name = "v"
p = "1"
r = "H"
d = "H + 1"
"""


def reviewed(reduction, **settings):
    return review(reduction, instances=4, jobs=1, **settings)


@pytest.mark.parametrize(
    ("old", "new", "direction", "reason", "edit"),
    [
        (
            'r = "H"',
            'r = "H - 1"',
            "backward",
            'r = "H - 1" (here 0) lets job v start at 0, so the items in front of it add up to 0, '
            "and not to H = 1.",
            'for job v, write r = "H" in place of "H - 1"',
        ),
        ('r = "H"\n', "", "backward", "Job v has no release time", 'for job v, add r = "H"'),
        (
            '"2*H + 1"',
            '"2*H"',
            "forward",
            'ends at 3, after its d = "2*H" (here 2).',
            'for the items\' jobs, write d = "2*H + 1" in place of "2*H"',
        ),
        (
            'r = "H"\nd = "H + 1"',
            'r = "H + 1"\nd = "H + 1"',
            "forward",
            'r = "H + 1" (here 2) holds job v back, so its machine stands idle for 1.',
            'for job v, write r = "H" in place of "H + 1"',
        ),
        (
            '"H + 1"',
            '"H + 2"',
            "backward",
            'With d = "H + 2" (here 3), job v can afford to end at 3',
            'for job v, write d = "H + 1" in place of "H + 2"',
        ),
        (
            "threshold",
            "preemptive = true\nthreshold",
            "backward",
            "in pieces",
            "write preemptive = false",
        ),
    ],
)
def test_a_slip_is_explained_and_undone(file, old, new, direction, reason, edit):
    found = reviewed(file(MIDDLE.replace(old, new), "mine.toml")).diagnosis
    assert (found.direction, found.hint.edit, found.hint.status) == (direction, edit, "proved")
    assert reason in found.reason
    assert found.hint.reduction == load_reduction(file(MIDDLE, "right.toml"))


def test_the_command_shows_it_and_hints_can_be_turned_off(cli, file, tmp_path):
    path = file(MIDDLE.replace('r = "H"', 'r = "H - 1"'), "mine.toml")
    shown = cli("review", path, "--jobs", 1, "--report", tmp_path / "page.html")
    for words in (shown.words, (tmp_path / "page.html").read_text()):
        assert "The backward one fails: every schedule that meets the threshold" in words
        assert "With that it is proved for every size." in words
    quiet = cli("review", path, "--jobs", 1, "--no-hints", "--json").json
    assert (quiet["threshold"], quiet["diagnosis"]["hint"]) == ("0", None)
    assert "lets job v start at 0" in quiet["diagnosis"]["reason"]


def test_a_hint_keeps_to_the_claim(file):
    path = file(MIDDLE.replace('r = "H"\n', ""), "mine.toml")
    assert reviewed(path, claim="partition -> 1 || Lmax").diagnosis.hint is None


def test_a_release_that_holds_a_job_back_and_a_rate_that_stretches_it():
    late = reviewed(EXAMPLES / "wrong/late-release.toml", hints=False).diagnosis
    assert (
        'r = "i*H + i" (here 4) holds job v1 back, so its machine stands idle for 1' in late.reason
    )
    table = BUILT_INS["theorem4"]
    slow = replace(table, jobs=[table.jobs[0], replace(table.jobs[1], b="2/H")])
    assert 'With b = "2/H"' in reviewed(slow, hints=False).diagnosis.reason


def test_idle_time_and_a_forgotten_weight_are_not_blamed_on_a_release(file):
    text = MIDDLE.replace("max-lateness", "sum wU").replace('threshold = "0"', 'threshold = "H"')
    reason = reviewed(file(text, "mine.toml"), hints=False).diagnosis.reason
    assert "lets job v start" not in reason
    assert "No w is given, so its weight is 1." in reason
    loose = reviewed(EXAMPLES / "wrong/loose-threshold.toml", hints=False).diagnosis
    assert loose.reason.startswith("The machine can afford to stand idle for 1 before job v")


def test_uneven_machines():
    found = reviewed(replace(BUILT_INS["two-machines"], threshold="H + 1")).diagnosis
    assert "The items on the machines add up to" in found.reason
    assert found.hint.edit == 'write threshold = "H" in place of "H + 1"'


def test_a_threshold_that_is_far_off_is_derived():
    found = reviewed(replace(BUILT_INS["two-machines-completion"], threshold="2*H^2")).diagnosis
    assert found.hint.edit == 'write threshold = "sum(h^2)/2 + H^2" in place of "2*H^2"'


@pytest.mark.slow
def test_a_missing_gadget():
    found = reviewed(WRONG / "no-triangles.toml").diagnosis
    assert "which were both made for clause" in found.reason
    assert "if x != y and x[0] == y[0]}" in found.hint.edit
    assert "That is no proof" in diagnosis._hint(found.hint)


@pytest.mark.slow
def test_a_missing_assumption():
    found = reviewed(WRONG / "isolated-vertices.toml").diagnosis
    assert found.direction == "forward"
    assert 'k = "k" is 0 here, and with 1 the answer would be YES' in found.reason
    assert "all(any(u in e for e in E) for u in V)" in found.hint.edit


def test_a_tour_that_leaves_its_gadget_and_a_precedence_that_is_too_weak():
    def reason(path):
        return reviewed(path, hints=False).diagnosis.reason

    assert "in one go" in reason(WRONG / "no-middle-vertex.toml")
    assert "lets 3 jobs be on time behind only vertex-1" in reason(
        EXAMPLES / "wider-wrong/one-end-only.toml"
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    ("k", "words"), [("len(V) - k + 1", "[backward] gives"), ("len(V) - k - 1", "[forward] gives")]
)
def test_the_maps_show_which_rule_breaks(k, words, tmp_path):
    document = catalogue.load("independent-set-to-vertex-cover").document
    result = reviewed(read_reduction({**document, "build": {**document["build"], "k": k}}))
    assert words in result.diagnosis.reason
    assert 'write k = "len(V) - k"' in result.diagnosis.hint.edit
    report(result, tmp_path / "page.html")
    assert "Hint: Under [build]" in (tmp_path / "page.html").read_text()


@pytest.mark.parametrize(
    ("text", "amount", "expected"),
    [
        *[("H", 1, "H + 1"), ("H + 1", -1, "H"), ("H - 1", -1, "H - 2"), ("3", -1, "2")],
        *[("2*(H + 1)", 1, "2*(H + 1) + 1"), ("H + 2^-1", 1, "H + 2^-1 + 1")],
        *[
            ("h if h > 1 else h + 1", 1, "(h if h > 1 else h + 1) + 1"),
            ("m + H*-1", 1, "m + H*-1 + 1"),
        ],
    ],
)
def test_one_more_or_less(text, amount, expected):
    assert rewording.shifted(text, amount) == expected


def test_other_rewordings():
    assert {"i*H", "i*H - 1", "(i - 1)*H + 1", "H + 1"} <= {*rewording.reworded("i*H + 1")}
    assert {"[u for u in V]", "[u for u in V if u <= 3]"} <= {
        *rewording.reworded("[u for u in V if u < 3]")
    }
    assert "'a-b'" not in str(set(rewording.reworded("'a+b'")))


@pytest.mark.parametrize("name", ["theorem3", "flow-shop-three", "two-agents-open-shop"])
def test_each_edit_is_another_valid_table(name):
    made = [edit.reduction for edit in edits.nearby(BUILT_INS[name])]
    assert len(made) > 20
    assert BUILT_INS[name] not in made


def test_a_fit_is_exact_and_needs_values_to_spare():
    xs = range(1, 12)
    terms = [
        ("1", [1] * 11),
        ("x", [*xs]),
        ("x + x", [2 * x for x in xs]),
        ("x^2", [x * x for x in xs]),
    ]
    assert fitted([Fraction(x * (x - 1), 2) + 3 for x in xs], terms) == "x^2/2 + 3 - x/2"
    assert fitted([x**3 for x in xs], terms) is None
    assert fitted([1, 4, 9], [(text, column[:3]) for text, column in terms]) is None


@pytest.mark.parametrize(
    "name",
    ["theorem1", "theorem5", "deadline-completion", "many-machines-completion", "job-shop-two"],
)
def test_a_derived_threshold_is_the_published_one(name):
    table = BUILT_INS[name]
    derived = replace(table, threshold=Derivation(replace(table, threshold="?")).formula())
    source = link_of(table).source
    instances = list(filter(None, source.supply(seed=7).planted((9, 10**12), 0, 10)))
    assert len(instances) > 4
    assert all(derived.build(x).threshold == table.build(x).threshold for x in instances)


@pytest.mark.slow
def test_from_a_graph_it_is_fitted_to_the_optima():
    table = replace(BUILT_INS["path-set-ups"], threshold="?")
    assert Derivation(table).formula() == "len(V)"


def test_every_command_takes_an_open_threshold(cli, file):
    text = MIDDLE.replace('"max-lateness"', '"makespan"').replace('"0"', '"?"')
    path = file(text.replace('d = "2*H + 1"\n', "").replace("\nd =", "\ndeadline ="), "open.toml")
    line = cli("review", path, "--json", "--jobs", 1).json
    assert (line["status"], line["threshold"], line["diagnosis"]) == ("proved", "2*H + 1", None)
    assert verify(path, [1, 2, 3]).scheduling.problem.threshold == 7
    assert '"2*H + 1"' in prove(path).notes[0]
    assert hunt(path, instances=0, jobs=1).status == "survived"
    assert (
        verify(f"subset-sum-to-partition + {path}", {"items": [1, 2], "target": 2}).verdict
        == "agree"
    )


def test_an_open_threshold_is_never_taken_for_a_number():
    table = replace(BUILT_INS["within-intervals"], threshold="?")
    assert not link_of(table).proof().shows_equivalence
    with pytest.raises(UndecidedError, match="still open"):
        link_of(table).build(Partition([1, 1]))


def on_machines(count, **more):
    jobs = [JobFamily(each="item", p="h")]
    settings = {"source": "partition", "objective": "makespan", "threshold": "?"} | more
    return Reduction("x", jobs=jobs, machines=str(count), **settings)


def best_on_three(items):
    orders = permutations(items)
    return min(
        max(sum(order[:x]), sum(order[x:y]), sum(order[y:]))
        for order in orders
        for y in range(len(items) + 1)
        for x in range(y + 1)
    )


@pytest.mark.parametrize(("count", "optimum"), [(1, sum), (3, best_on_three)])
def test_two_instances_show_that_no_threshold_will_do(count, optimum):
    result = reviewed(on_machines(count), hints=False)
    pair = result.diagnosis.inseparable
    assert result.status == "refuted"
    assert [verify("two-machines", x).source.answer for x in (pair.yes, pair.no)] == ["yes", "no"]
    assert (pair.yes.m, pair.yes.target) == (pair.no.m, pair.no.target)
    assert optimum(pair.no.items) == pair.no_cost <= pair.yes_cost == optimum(pair.yes.items)
    assert "can separate YES from NO" in dict(diagnosis.facts(result))["No threshold"]
    stated = json_lines.review(result)["diagnosis"]
    assert stated["inseparable"]["no"]["instance"]["items"] == pair.no.items


def test_a_threshold_that_is_no_fit_leaves_it_unsettled(cli, file, monkeypatch):
    monkeypatch.setattr(Derivation, "formula", lambda self: None)
    path = file(MIDDLE.replace('"0"', '"?"').replace("middle", "centre"), "open.toml")
    shown = cli("review", path, "--json")
    assert (shown.status, shown.json["status"], shown.json["threshold"]) == (3, "unsettled", None)
    assert (
        "the threshold is still open"
        in cli("review", path, "--report", path.with_suffix(".html")).words
    )
    for command in (["prove", path], ["hunt", path], ["verify", path, "-"]):
        shown = cli(*command, stdin="[1, 1]")
        assert shown.status == 3
        assert "the threshold is still open" in " ".join((shown.out + shown.err).split())


def test_an_open_table_that_builds_no_problem_is_refuted():
    table = replace(on_machines(1), jobs=[JobFamily(each="item", p="0 - h")])
    assert reviewed(table).counterexample.kind == "invalid-construction"


@pytest.mark.parametrize("judge", [hunt, prove, partial(verify, instance=[1, 1])])
def test_an_open_threshold_is_derived_within_the_time_limit(judge, file):
    text = 'target = "1 | r | Lmax"\n' + MIDDLE.replace('"0"', '"?"').replace("middle", "gap")
    notes = judge(file(text, "open.toml"), time_limit=0).notes
    assert "The threshold was not derived: the time limit was reached." in notes


@pytest.mark.slow
def test_a_table_from_ones_own_problem_gets_a_hint_under_its_claim(file):
    own = (ROOT / "reductions/general/library/clique.toml").read_text()
    file(own.replace('name = "clique"', 'name = "mine"'), "mine.toml")
    text = (ROOT / "reductions/classic/clique-late-jobs.toml").read_text()
    text = text.replace('"clique"', '"mine.toml"').replace('1)/2"', '1)/2 + 1"', 1)
    hint = review(file(text, "table.toml"), jobs=1, instances=1, max_size=2).diagnosis.hint
    assert (hint.reduction.target, hint.reduction.threshold) == (
        "1 | prec, p = 1 | sum U",
        "len(E) - k*(k - 1)/2",
    )
