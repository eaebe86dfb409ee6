"""What a review says of a table of the wider model: its claim, its growth, and equal items."""

from dataclasses import replace

import pytest

from reductions import InputError, JobFamily, Reduction
from reductions.general.table_growth import growth_of_table
from tests.support import ROOT
from verifier import hunt, prove, review, verify
from verifier.links import link_of

QUICK = {"jobs": 1, "instances": 2, "max_size": 3}
VERTICES = JobFamily(name="v", each="u in V", p="1")


def table(*jobs, source="clique", **keys):
    return Reduction("x", source=source, objective="Cmax", threshold="1", jobs=jobs, **keys)


@pytest.mark.parametrize(
    ("reduction", "kind", "degree"),
    [
        (table(VERTICES), "polynomial", 1),
        (table(JobFamily(each="u in V for v in V", p="k")), "polynomial", 2),
        (table(replace(VERTICES, p="1 + ({last, u} in E)", kind="u")), "polynomial", 2),
        (table(replace(VERTICES, p="machine + i"), machines="len(V)^2"), "polynomial", 3),
        (table(replace(VERTICES, repeat="k")), "polynomial", 2),
        (table(replace(VERTICES, p="own + t"), let={"own": "machine"}), "polynomial", 1),
        (table(JobFamily(name="v", count="2^k", p="1")), "not-shown", None),
        (table(replace(VERTICES, route="[(1, 1)]*2^k", p=None)), "not-shown", None),
        (table(replace(VERTICES, p="own"), let={"own": "machine + 2^2^k"}), "not-shown", None),
        # No file can hold such numbers, until they are rounded.
        (table(replace(VERTICES, p="sqrt(k)")), "not-shown", None),
        (table(replace(VERTICES, route="[(1, log2(i + 1))]", p=None)), "not-shown", None),
        (table(replace(VERTICES, p="floor(sqrt(k))/i")), "polynomial", 1),
        (
            table(JobFamily(each="item", p="1", repeat="h"), source="even-odd-partition"),
            "pseudo-polynomial",
            2,
        ),
    ],
)
def test_the_growth_of_a_table(reduction, kind, degree):
    growth = growth_of_table(reduction)
    assert (growth.kind, growth.degree) == (kind, degree)


@pytest.mark.parametrize("assume", [[], ["k <= 3"]])
def test_no_hardness_is_promised_from_what_may_be_an_easy_domain(assume):
    ((_, said),) = link_of(table(VERTICES, assume=assume)).facts()
    assert ("its assumptions leave clique as hard as it is" in said) == bool(assume)


def test_a_verdict_has_the_growth(cli, file):
    head = 'name = "x"\nsource = "even-odd-partition"\nobjective = "Cmax"\nthreshold = "H"\n'
    path = file(f'{head}[[jobs]]\nname = "v"\ncount = "H"\np = "1"', "x.toml")
    (line,) = cli("hunt", path, "--jobs", 1, "--instances", 1, "--max-size", 2, "--json").lines
    assert line["growth"]["kind"] == "pseudo-polynomial"


TWO = Reduction(
    "x",
    source="partition",
    target="P2 | res 1.1 | Cmax",
    machines="2",
    resources="{'crew': 2}",
    objective="Cmax",
    threshold="H",
    jobs=[JobFamily(each="item", p="h", uses="{'crew': 1}")],
)


@pytest.mark.usefixtures("brief_hunts")
def test_membership_with_a_new_key_is_tested_and_never_proved():
    result = review(TWO, **QUICK)
    assert (result.status, result.claim.membership) == ("unsettled", "tested")
    assert (result.claim.narrowest, result.claim.is_sampled) == (TWO.target, True)


@pytest.mark.parametrize(
    "changes",
    [
        {"preemptive": True},
        {"jobs": [JobFamily(each="item", p="h*machine")]},
        {"jobs": [JobFamily(each="item", p="h + (last == 'none')")]},
        {"jobs": [JobFamily(each="item", p="h", after="[('', i - 1)] if i > 1 else []")]},
        {"agents": {"B": {"objective": "Cmax", "threshold": "H"}}},
        {"source": "equal-cardinality-partition", "machines": "m"},
    ],
)
def test_no_new_key_slips_past_a_claim(changes):
    plain = replace(TWO, target="P2 || Cmax", resources=None, jobs=[JobFamily(each="item", p="h")])
    assert prove(replace(plain, **changes)).claim.membership == "refuted"


def test_a_plain_table_is_proved_inside_a_wider_problem_only_where_it_is():
    assert prove("two-machines", claim="Q | prec, res, s | max f(C) : sum C").status == "proved"
    for claim in ("P2 | pmtn | Cmax", "P2 || sum f(C)", "Q2 | p = 1 | Cmax", "P2 || sum Y"):
        assert prove("two-machines", claim=claim).claim.membership == "refuted"


@pytest.mark.parametrize(
    ("slack", "is_noted"), [("len(set(items)) < m", True), ("len(items) > 2", False)]
)
def test_a_failure_on_equal_items_alone_is_noted(slack, is_noted):
    jobs = [JobFamily(each="item", p="h")]
    result = hunt(replace(TWO, threshold=f"H + ({slack})", jobs=jobs), **QUICK)
    assert result.counterexample.items == (1, 1, 4)
    assert any("No failure was found with distinct" in note for note in result.notes) == is_noted


def test_a_users_problem_does_not_meet_a_claim_under_the_librarys_name(file):
    own = (ROOT / "reductions/general/library/clique.toml").read_text()
    file(own.replace("len(S) >= k", "len(S) >= 0"), "mine.toml")
    text = (ROOT / "reductions/classic/clique-late-jobs.toml").read_text()
    path = file(text.replace('"clique"', '"mine.toml"'), "table.toml")
    graph, target = {"V": [1, 2], "E": [[1, 2]], "k": 2}, "1 | prec | sum U"
    assert verify("clique-late-jobs", graph, claim=f"Max Clique -> {target}").claim.fault is None
    assert verify(path, graph, claim=target).claim.fault is None
    assert "another definition" in verify(path, graph, claim=f"clique -> {target}").claim.fault.text
    with pytest.raises(InputError, match="Name the scheduling problem alone"):
        verify(path, graph, claim=f"mine.toml -> {target}")
