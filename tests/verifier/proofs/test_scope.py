"""What the lemmas do not declare is not proved, although the rest of the table is a right one."""

from dataclasses import asdict, dataclass, fields, replace

import pytest

from reductions import BUILT_INS, Job, JobFamily, Partition, Reduction, family, sources
from reductions.numbers.formulas import parse
from verifier import prove
from verifier.proofs import scope
from verifier.proofs.symbolic import terms
from verifier.proofs.symbolic.algebra import Unsupported

both_methods = pytest.mark.parametrize("name", ["theorem2", "two-machines"])


def as_subclass(value, subclass, **more):
    return subclass(**{each.name: getattr(value, each.name) for each in fields(value)}, **more)


def reason(reduction):
    proof = prove(reduction)
    assert (proof.status, proof.hardness) == ("not-proved", None)
    return proof.steps[-1].reason


@both_methods
def test_a_source_with_another_question(name, monkeypatch):
    class EqualCounts(Partition):
        def is_solution(self, groups):
            return super().is_solution(groups) and len(groups[0]) == len(groups[1])

    assert prove(name).status == "proved"
    monkeypatch.setitem(sources.SOURCES, "partition", EqualCounts)
    assert "no lemma starts from" in reason(replace(BUILT_INS[name]))


@both_methods
def test_a_new_key_of_a_job(name, monkeypatch):
    @dataclass(frozen=True, kw_only=True)
    class WithSetUp(JobFamily):
        set_up: str | None = None

    def table(**more):
        jobs = [WithSetUp(**asdict(job), **more) for job in BUILT_INS[name].jobs]
        return replace(BUILT_INS[name], jobs=jobs)

    assert prove(table()).status == "proved"
    assert reason(table(set_up="1")) == "no lemma covers 'set_up'"
    monkeypatch.setattr(family, "KEYS", (*family.KEYS, "set_up"))
    monkeypatch.setattr("reductions.building.Job", lambda name, set_up, **keys: Job(name, **keys))
    assert reason(table(set_up="2")) == "no lemma covers 'set_up'"


@both_methods
def test_a_new_setting(name):
    @dataclass(frozen=True, kw_only=True)
    class WithSpeeds(Reduction):
        speeds: tuple = ()

    assert prove(as_subclass(BUILT_INS[name], WithSpeeds)).status == "proved"
    assert "'skip_zero_steps'" in reason(replace(BUILT_INS[name], skip_zero_steps=True))
    assert "'speeds'" in reason(as_subclass(BUILT_INS[name], WithSpeeds, speeds=(1, 2)))


@both_methods
def test_a_table_that_builds_its_problem_another_way(name):
    class Tighter(Reduction):
        def build(self, instance):
            return Reduction.build(replace(BUILT_INS[name], threshold="0"), instance)

    assert "'build'" in reason(as_subclass(BUILT_INS[name], Tighter))


def test_a_law_that_is_not_listed(monkeypatch):
    monkeypatch.delitem(scope.LAWS, "increasing")
    assert "'increasing'" in reason(BUILT_INS["theorem2"])


def test_a_function_that_is_not_listed(monkeypatch):
    monkeypatch.setattr(terms, "FUNCTIONS", ())
    with pytest.raises(Unsupported, match="the function floor"):
        terms.of_formula(parse("floor(H)", BUILT_INS["theorem2"].domain.scope))
