"""A review shares its time or its steps among its stages, and always reports what it did."""

from dataclasses import replace
from itertools import count
from types import SimpleNamespace

import pytest

from reductions import BUILT_INS, Construction, InputError, Job, Problem
from reductions.support import effort
from tests.support import LOOSE, ROOT
from verifier import hunt, load_reduction, review
from verifier.api import review as review_module
from verifier.hunting import budget
from verifier.hunting.trial import try_instance
from verifier.links import link_of
from verifier.views.words.review import what_was_checked

pytestmark = pytest.mark.usefixtures("brief_hunts")

TABLE = BUILT_INS["two-machines"]


@pytest.fixture
def ticking(monkeypatch):
    """A clock that moves on by a thousandth of a second whenever it is read."""
    clock = SimpleNamespace(monotonic=(tick / 1_000 for tick in count()).__next__)
    for module in (effort, budget):
        monkeypatch.setattr(module, "time", clock)


def costly(steps, is_costly=lambda instance: True, table=TABLE):
    def build(instance):
        effort.spend(steps if is_costly(instance) else 0)
        return table.build(instance)

    return Construction("costly", source=table.source, build=build)


def test_an_endless_proof_leaves_time_for_the_hunt(ticking, monkeypatch):
    def endless(*_):
        while True:
            effort.spend(0)

    monkeypatch.setattr("verifier.proofs.patterns.find_proof", endless)
    result = review(LOOSE, jobs=1, time_limit=20)
    assert (result.status, result.counterexample.items) == ("refuted", (2,))


@pytest.mark.parametrize("limit", [0, 0.003, 0.02, 0.1, 0.4, 1, 3])
@pytest.mark.parametrize("table", [replace(TABLE, assume=["H > 1"]), LOOSE])
def test_any_time_limit_leaves_a_result(ticking, table, limit):
    result = review(table, jobs=1, time_limit=limit)
    assert result.status == "refuted" or any("time limit" in note for note in result.notes)


def test_a_time_limit_is_checked_first():
    with pytest.raises(InputError, match="time limit is -1"):
        review(TABLE, time_limit=-1)


def test_each_stage_has_its_turn_under_a_time_limit(ticking):
    tried = hunt(TABLE, jobs=1, max_size=4, time_limit=6).tried
    assert tried.largest_size > 0 < tried.probes < 240


def test_without_a_limit_the_steps_are_shared():
    # The allowance is that of 40 such instances, and there are 40 small ones alone.
    result = review(costly(review_module._USUAL_STEPS // 40), jobs=1, max_size=4)
    tried = result.tried
    assert (result.status, result.hunt.status) == ("unsettled", "undecided")
    assert 20 <= tried.yes + tried.no <= 30
    assert (tried.enumerated_total, tried.largest_size > 0, tried.probes > 8) == (5, True, True)
    assert "give it a time limit, or run hunt" in result.notes[0]


@pytest.mark.slow
def test_workers_do_not_change_where_it_stops(monkeypatch):
    monkeypatch.setattr(review_module, "_USUAL_STEPS", 30_000)
    table = replace(BUILT_INS["flow-shop-three"], threshold="4*H*min(i)")
    alone, together = (review(table, jobs=jobs, max_size=4).hunt for jobs in (1, 2))
    assert (alone.status, alone.tried) == ("undecided", together.tried)


def test_a_stage_that_is_cheap_leaves_its_share_to_the_others():
    only_small = costly(review_module._USUAL_STEPS // 60, lambda instance: sum(instance.items) <= 8)
    assert review(only_small, jobs=1, instances=2, max_size=4).hunt.status == "survived"


def test_a_planted_fault_is_found_and_shrunk_although_the_small_ones_are_slow():
    table = replace(TABLE, threshold="H + if(H > 1000, 1, 0)")
    slow = costly(review_module._USUAL_STEPS // 30, lambda instance: instance.target < 5, table)
    found = review(slow, jobs=1, max_size=4).counterexample
    assert (found.kind, found.is_smallest, found.instance.m <= 2) == ("no-became-yes", False, True)


def test_a_campaign_goes_on_from_stages_that_were_cut_short(tmp_path):
    slow, options = (
        costly(review_module._USUAL_STEPS // 40),
        {"jobs": 1, "instances": 15, "max_size": 4},
    )
    path = tmp_path / "campaign.json"
    assert review(slow, campaign=path, **options).hunt.status == "undecided"
    resumed = hunt(slow, campaign=path, **options)
    assert (resumed.status, resumed.tried) == ("survived", hunt(slow, **options).tried)


@pytest.mark.slow
def test_assumptions_that_leave_only_large_instances():
    table = replace(TABLE, assume=["m >= 30"])
    result = review(table, jobs=1, instances=4)
    assert result.status == "proved"
    assert "8 were probed" in dict(what_was_checked(result))["Tests"]
    assert review(replace(table, threshold="H + 1"), jobs=1, instances=4).status == "refuted"


def test_a_key_of_a_job_under_let_is_pointed_out():
    assert "move it above [let]" in review(replace(TABLE, let={"r": "H"}), jobs=1).notes[0]


# Each is true, but a value has at most 4,000 digits. So it is settled up to H = 3, or 2 vertices.
@pytest.mark.parametrize(
    ("name", "assumption", "covered"),
    [
        ("theorem2", "len([10^(1000*H)]) > 0", 7),
        ("path-set-ups", "len([10^(1500*len(V))]) > 0", 2),
    ],
)
def test_an_instance_whose_assumption_is_past_a_limit_is_not_called_tried(
    name, assumption, covered
):
    supply = link_of(replace(BUILT_INS[name], assume=[assumption])).source.supply()
    assert supply.total_covered(len(supply.small)) == covered


def test_nor_is_it_between_general_problems(file):
    text = (ROOT / "reductions/general/catalogue/partition-to-bin-packing.toml").read_text()
    path = file(f'assume = ["10^(500*sum(items)) > 0"]\n{text}', "assuming.toml")
    assert hunt(path, instances=0, jobs=1).tried.enumerated_total == 7


def test_a_time_that_is_past_a_limit_refutes_nothing():
    def build(_):
        return Problem([Job("x", p="len([10^(5000*machine)])")], "makespan", threshold=1)

    construction = Construction("x", source="partition", build=build, forward=lambda *_: ["x"])
    result = hunt(construction, instances=0, jobs=1)
    assert (result.status, result.counterexample) == ("undecided", None)


def test_items_that_are_too_long_for_the_next_link_refute_nothing(file):
    text = 'name = "x"\nsource = "partition"\ntarget = "partition"\n'
    path = file(f'{text}[build]\nitems = "[10^1500*x for x in items]"', "scaled.toml")
    link = link_of(load_reduction(f"{path}+theorem2"))
    assert try_instance(link, link.source.supply().small[0]) == ("unknown", None)
