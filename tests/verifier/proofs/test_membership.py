"""That a table stays inside a named problem at every size."""

import random
from dataclasses import dataclass, replace
from itertools import islice

import pytest

from benchmarks.built_ins import BASIC
from reductions import BUILT_INS, InputError, JobFamily, Partition, Reduction, UndecidedError
from reductions.scheduling.named import read_named_problem
from reductions.sources.domain import instances_up_to
from tests.reductions.test_named_inside import tables_with_problems
from verifier.problems.numbers.probes import Probes
from verifier.proofs.aims.leaving_points import leaving_points
from verifier.proofs.besides.membership import check_membership, proved_narrowest, what_was_needed


def table(item=(), *others, **keys):
    rows = [{"each": "item", **dict(item)}]
    rows += [{"name": name, **row} for name, row in zip("uw", others, strict=False)]
    jobs = [
        JobFamily(**{"d": "H", **({} if row.keys() & {"a", "route"} else {"p": "H"}), **row})
        for row in rows
    ]
    defaults = {"source": "partition", "objective": "Lmax", "threshold": "1", "law": "decreasing"}
    return Reduction("x", jobs=jobs, **defaults | keys)


def is_proved(reduction, label):
    return all(step.holds for step in check_membership(reduction, read_named_problem(label)))


@pytest.mark.parametrize(
    ("name", "label"),
    [
        ("theorem1", "1 | r, p = a*2^(b(t-r)) | Cmax"),
        ("theorem2", "1 | r in {0, R}, p = a*2^(b(t-r)) | Cmax"),
        ("theorem3", "1 | p = a*2^(-bt) | Lmax"),
        ("theorem4", "1 | p = a*2^(-bt), d in {d, D} | Lmax"),
        ("theorem5", "1 | p = a*2^(-bt) | sum wC"),
        ("late-jobs", "1 | d = d | sum wU"),
        ("within-intervals", "1 | r in {0, R}, d in {d, D} | Lmax"),
        ("many-machines", "P || Cmax"),
        ("flow-shop-release", "F2 | r in {0, R} | Cmax"),
        ("flow-shop-three", "F3 | missing steps | Cmax"),
        ("job-shop-two", "J2 || Cmax"),
        ("open-shop-three", "O3 || Cmax"),
        ("step-improvement", "1 | p(t), waiting | Cmax"),
    ],
)
def test_the_narrowest_problem_of_a_built_in(name, label):
    assert str(proved_narrowest(BUILT_INS[name])) == label


ROUTE = [("N", "1"), ("N - 1", "h")]


@pytest.mark.parametrize(
    ("reduction", "label", "holds"),
    [
        (table({"r": "sum(h) - 2*H"}), "1 || Lmax", True),
        (table({"p": "1", "r": "h + i"}), "1 | r, p = 1 | Lmax", True),
        (table({"p": "1", "r": "h/2"}), "1 | r, p = 1 | Lmax", False),
        (table({"p": "1", "r": "h^(-1)"}), "1 | r, p = 1 | Lmax", False),
        (table({"p": "1", "r": "0.5"}), "1 | r, p = 1 | Lmax", False),
        (table({"p": "1", "r": "H"}, totals="any"), "1 | r, p = 1 | Lmax", False),
        (table({"p": "1", "r": "h/2"}), "1 | r, p = p | Lmax", True),
        (table({"route": [(1, 1), (2, 1)], "repeat": "2"}, machines="2"), "J2|p=1|Lmax", True),
        (table({"route": [(1, 1)], "repeat": "h"}, machines="2"), "J2|p=1|Lmax", False),
        (table({"route": [(1, 1), ("1 + mod(i, 2)", 1)]}, machines="2"), "J2|p=1|Lmax", False),
        (table({"r": "max(0, h - 2*H)"}), "1 || Lmax", True),
        (table({"r": "max(0, h - H)"}), "1 || Lmax", False),
        (table({"r": "if(i > m, 1, 0)"}), "1 || Lmax", True),
        (table({"r": "if(i >= m, 1, 0)"}), "1 || Lmax", False),
        (table({"r": "if(i >= m, H, 0)"}, {"r": "sum(h)/2"}), "1 | r in {0, R} | Lmax", True),
        (table({"r": "1"}, {"r": "H"}), "1 | r in {0, R} | Lmax", False),
        (table({}, {"count": "1", "r": "i*H"}), "1 | r in {0, R} | Lmax", True),
        (table({}, {"count": "2", "r": "i*H"}), "1 | r in {0, R} | Lmax", False),
        (table({"d": "max(h)"}, {"d": "max( h )"}), "1 | d = d | Lmax", True),
        (table({"d": "max(h)"}, {"d": "min(h)"}), "1 | d = d | Lmax", False),
        (table({"d": "if(h > 3, H, m)"}, {"d": "m"}), "1 | d in {d, D} | Lmax", True),
        (table({"d": "if(h > 3, H, m)"}, {"d": "1"}), "1 | d in {d, D} | Lmax", False),
        (table({"d": "h"}), "1 | d in {d, D} | Lmax", False),
        (table({"d": "0*h"}), "1 || Cmax", True),
        (table({"deadline": "H"}, objective="Cmax"), "1 | d = d | Cmax", True),
        (table({"deadline": "H"}, {}, objective="Cmax"), "1 | d = d | Cmax", False),
        (table({"w": "h/h"}, objective="sum wU"), "1 || sum U", True),
        (table({"w": "h"}, objective="sum wU"), "1 || sum U", False),
        (table({"w": "h"}, objective="sum wU", threshold="H - H"), "1 || Lmax", True),
        (table({"w": "h - 1"}, objective="sum wU", threshold="0"), "1 || Lmax", False),
        (table({"p": "h - h + 1"}), "1 | p = 1 | Lmax", True),
        (table({"p": "h"}), "1 | p = p | Lmax", False),
        (table({"p": "if(t < H, 9, h) + 0*k", "r": "H"}), "1 | r | Lmax", True),
        (table({"p": "if(t <= H, 9, h)", "r": "H"}), "1 | r | Lmax", False),
        (table({"p": "if(k > 99, 9, h)"}), "1 | p(t) | Lmax", False),
        (table({"a": "h", "b": "m - m"}, base="H + 1"), "1 || Lmax", True),
        (table({"a": "h", "b": "1"}, base="H + 1"), "1 | p = a*c^(-bt) | Lmax", False),
        (table({"a": "h", "b": "1"}, base="3"), "1 | p = a*c^(-bt) | Lmax", True),
        (table({"a": "h", "b": "1"}, base="3"), "1 | p = a*2^(-bt) | Lmax", False),
        (table({"a": "h", "b": "1", "r": "1"}), "1 | r, p = a*2^(-bt) | Lmax", False),
        (table({"p": "h*2^(H*(t - H))/3", "r": "H"}), "1 | r, p = a*2^(b(t-r)) | Lmax", True),
        (table({"p": "h/2^t"}), "1 | p = a*2^(bt) | Lmax", False),
        (table({"p": "h*2^(-t)"}), "1 | p = a*2^(bt) | Lmax", False),
        (table({"p": "h*2^(t*t)"}), "1 | p = a*2^(bt) | Lmax", False),
        (table({"p": "t*2^t"}), "1 | p = a*2^(bt) | Lmax", False),
        (table({"a": "1", "b": "1/H"}, waiting=True), "1 | p(t) | Lmax", True),
        (table({"a": "h", "b": "1"}, waiting=True), "1 | p(t) | Lmax", False),
        (table({"p": "h*t"}), "1 | p(t), waiting | Lmax", True),
        (table({"p": "if(t < H, 9, 1)"}), "1 | p(t), waiting | Lmax", False),
        (table(), "1 | pmtn | Lmax", False),
        (table(machines="sum(h)/H"), "Pm || Lmax", True),
        (table(machines="if(m < 40, 2, 3)"), "Pm || Lmax", False),
        (table({"route": ROUTE}, machines="N", let={"N": "2"}), "F2 || Lmax", True),
        (table({"route": ROUTE}, machines="N", let={"N": "m + 1"}), "F || Lmax", False),
        (table({"r": "if(H < 2*H - 9, 0, 1)"}, assume=["H > 9"]), "1 || Lmax", True),
        (table({"r": "if(m < 40, 0, 1)"}, assume=["m < 40"]), "1 || Lmax", False),
        (table({"r": "1/0"}), "1 || Lmax", False),
    ],
)
def test_what_is_shown(reduction, label, holds):
    assert is_proved(reduction, label) == holds


def test_a_step_says_what_could_not_be_shown():
    named = read_named_problem("1 | d = d | Lmax")
    read, shown, missing = check_membership(table({"r": "H"}, {"d": "sum(h)/2"}), named)
    assert (read.method, shown.method) == ("read from the table", "arithmetic with cases")
    assert missing.claim == "As 1 | d = d | Lmax asks, no job has a release time"
    assert (read.holds, shown.holds, missing.holds) == (True, True, False)


@dataclass(frozen=True, kw_only=True)
class Batched(JobFamily):
    batch: str | None = None


def test_an_unknown_key_is_never_inside():
    reduction = replace(table(), jobs=[Batched(each="item", p="h", d="H", batch="2")])
    assert not is_proved(reduction, "R | r | Lmax")
    with pytest.raises(UndecidedError, match="'batch'"):
        proved_narrowest(reduction)


@pytest.mark.slow
def test_no_instance_leaves_the_problem_that_was_proved():
    dice, instances = random.Random(3), list(islice(instances_up_to(Partition, 8), 0, None, 3))
    cases = [reduction for reduction, _ in tables_with_problems(120)]
    texts = "0 1 H m h i h-h H/H min(i,2) if(h>1,H,0) if(m>2,1,0) floor(h/3) max(h) sum(h)-H"
    for _ in range(40):
        row = {key: dice.choice(texts.split()) for key in dice.sample("prdw", 3)}
        other = {"count": dice.choice("12m"), dice.choice("rd"): dice.choice(["i", "H", "i*H - H"])}
        cases.append(table(row, other, objective="sum wT", threshold=dice.choice("01")))
    built = 0
    for reduction in cases:
        named = proved_narrowest(reduction)
        assert is_proved(reduction, str(named))
        for instance in instances:
            try:
                problem = reduction.build(instance)
            except InputError:
                continue
            built += 1
            assert named.fault_in(problem) is None, reduction
    assert built > 500


def test_what_was_needed():
    def needed(name, label):
        return dict(what_was_needed(BUILT_INS[name], read_named_problem(label)))

    assert needed("late-jobs", "P | r, res | sum wU") == {
        "machines": "It needs one machine, where the claim has any number of identical machines, "
        "so it proves more.",
        "objective": "It needs sum wU, as claimed.",
        "release-times": "It needs no release times, where the claim has release times that may "
        "all differ, so it proves more.",
        "due-dates": "It needs a common due date, where the claim has due dates that may all "
        "differ, so it proves more.",
        "times": "It needs fixed times, as claimed.",
        "resources": "It needs no resources, where the claim has resources, so it proves more.",
    }
    two = "1 | r in {0, R}, p = a*2^(b(t-r)) | Cmax"
    assert all(text.endswith("as claimed.") for text in needed("theorem2", two).values())
    assert needed("theorem1", two)["release-times"].startswith("It was not shown to keep to two")


@pytest.mark.parametrize(
    "release",
    [
        *["if(m >= 40, 1, 0)", "floor(m/450)", "if(m == 77, 1, 0)", "if(H > 10^20, 1, 0)"],
        *["floor(H*10^-50)", "if(sum(h) == 2*10^9, 1, 0)", "if(H^2 == 10^14, 1, 0)"],
        *["if(m == 17, if(H == 5000, 1, 0), 0)", "if(h == 12345, 1, 0)", "floor(log2(H)/190)"],
    ],
)
def test_a_table_that_leaves_late_is_caught_at_one_of_the_points(release):
    reduction, named = table({"r": release}), read_named_problem("1 || Lmax")
    makers = Probes(reduction.domain, 0, None, None).makers
    made = (make(*point) for point in leaving_points(reduction, 500, 10**60) for make in makers)
    assert not is_proved(reduction, str(named))
    assert any(named.fault_in(reduction.build(instance)) for instance in filter(None, made))


@pytest.mark.parametrize("name", BASIC)
def test_each_built_in_stays_inside_its_target(name):
    reduction = BUILT_INS[name]
    assert is_proved(reduction, reduction.target)
    assert reduction.strong == (reduction.source == "3-partition")


@pytest.mark.parametrize(
    ("name", "printed"),
    [
        ("theorem1", r"$1|r_i, p_i(t) = a_i 2^{b_i(t-r_i)}|C_{\max}$"),
        ("theorem2", r"$1|r_i \in \{0, R\}, p_i(t) = a_i 2^{b_i(t-r_i)} | C_{\max}$"),
        ("theorem3", r"$1|p_i(t) = a_i 2^{-b_i t} | L_{\max}$"),
        ("theorem4", r"$1|p_i(t) = a_i 2^{-b_i t}, d_i \in \{d, D\}|L_{\max}$"),
        ("theorem5", r"$1|p_i(t) = a_i 2^{-b_i t}|\sum w_i C_i$"),
    ],
)
def test_the_theorems_claim_what_the_paper_prints(name, printed):
    assert BUILT_INS[name].named_target == read_named_problem(printed)


def test_what_was_needed_says_no_more_than_the_table_shows():
    def needed(name):
        table = BUILT_INS[name]
        return " ".join(dict(what_was_needed(table, table.named_target)).values())

    # Every job of this one is released at 1.
    assert "It needs two release times at most" in needed("linear-lateness")
    assert "It allows waiting, as claimed." in needed("step-improvement")
