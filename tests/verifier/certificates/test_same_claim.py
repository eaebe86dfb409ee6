"""What a writer does not know gives no file, and never a valid certificate of another claim."""

import json
from dataclasses import dataclass, replace

import pytest

from reductions import (
    BUILT_INS,
    Construction,
    InputError,
    Job,
    JobFamily,
    Partition,
    Problem,
    Reduction,
    UndecidedError,
)
from reductions.numbers.formulas import to_real
from reductions.sources import SOURCES
from verifier import certify, checker, solve, verify
from verifier.certificates.document import confirm_no
from verifier.files.writing import documents as formats
from verifier.files.writing.documents import problem_file, reduction_file
from verifier.views import json_lines

JOBS = (Job("x", 1), Job("y", 3))


@dataclass(frozen=True, init=False, slots=True)
class JobWithSetup(Job):
    setup: int

    def __init__(self, name, a, *, setup=0):
        Job.__init__(self, name, a)
        object.__setattr__(self, "setup", setup)


class FastProblem(Problem):
    def run_step(self, job, step, ready, position):
        start, end = super().run_step(job, step, ready, position)
        return start, (start + end) / 2


class EvenOdd(Partition):
    """One item of each pair goes to each half."""

    def is_solution(self, groups):
        pairs = sorted((position + 1) // 2 for position in groups[0])
        return super().is_solution(groups) and pairs == list(range(1, self.m // 2 + 1))


def with_attribute(value, **more):
    for name, part in more.items():
        object.__setattr__(value, name, part)
    return value


def plain(jobs=JOBS, kind=Problem):
    return kind(jobs, "makespan", "increasing", threshold=1)


STRANGE = {
    "JobWithSetup": lambda: plain([JobWithSetup("x", 1, setup=2), JOBS[1]]),
    "FastProblem": lambda: plain(kind=FastProblem),
    "'speeds'": lambda: with_attribute(plain(), speeds=(2,)),
    "'objective'": lambda: with_attribute(plain(), objective="makespan"),
}


def verified(problem):
    return verify(Construction("C", source="partition", build=lambda _: problem), [1, 3])


def with_problem(result, problem):
    return replace(result, scheduling=replace(result.scheduling, problem=problem))


def test_the_plain_problem_is_certified_and_confirmed():
    result = verified(plain())
    assert result.confirmed.scheduling
    assert checker.check_bytes(certify(result).encode()).status == 0


@pytest.mark.parametrize("word", STRANGE)
def test_a_made_up_key_or_setting_gets_no_file_and_no_confirmation(word):
    problem = STRANGE[word]()
    result = with_problem(verified(plain()), problem)
    for write in (
        lambda: problem_file(problem),
        lambda: certify(result),
        lambda: certify(replace(solve(plain()), problem=problem)),
        lambda: confirm_no(result, "scheduling"),
    ):
        with pytest.raises(UndecidedError, match=f"cannot state .*{word}"):
            write()


@pytest.mark.parametrize("word", ["JobWithSetup", "FastProblem", "'speeds'"])
def test_neither_second_witness_speaks_for_a_made_up_problem(word):
    construction = Construction("C", source="partition", build=lambda _: STRANGE[word]())
    result = verify(construction, [1, 3], independent=True)
    assert (result.confirmed.source, result.confirmed.scheduling) == (True, False)
    assert result.confirmed.enumeration is False
    assert json_lines.verification(result, 10)["scheduling"]["problem"] is None


def test_a_new_job_key_is_written_but_certified_only_at_its_default(monkeypatch):
    result = verified(plain())
    monkeypatch.setattr(formats, "Job", JobWithSetup)
    unused, used = (plain([JobWithSetup("x", 3, setup=setup)]) for setup in (0, 2))
    assert problem_file(used)["jobs"] == [{"name": "x", "a": 3, "setup": 2}]
    with pytest.raises(UndecidedError, match="setup"):
        certify(with_problem(result, used))
    assert checker.check_bytes(certify(solve(unused)).encode()).status == 0


@pytest.mark.parametrize("key", ["r", "deadline", "waiting", "a"])
def test_a_writer_that_forgets_a_key_writes_nothing(key, monkeypatch):
    keys = formats._keys
    monkeypatch.setattr(
        formats,
        "_keys",
        lambda *a, **k: {name: x for name, x in keys(*a, **k).items() if name != key},
    )
    problem = Problem([Job("x", 3, r=1, deadline=9)], "makespan", waiting=True)
    family = JobFamily(each="item", a="h", r="1", deadline="9")
    reduction = replace(BUILT_INS["theorem2"], jobs=[family], waiting=True)
    for write in (lambda: problem_file(problem), lambda: reduction_file(reduction)):
        with pytest.raises(UndecidedError, match=f"cannot state .*'{key}'"):
            write()


def test_a_new_setting_of_a_reduction_is_written_and_gets_no_certificate(monkeypatch):
    @dataclass(frozen=True)
    class Speedy(Reduction):
        speed: str = "1"

    keys = {"source": "partition", "objective": "makespan", "threshold": "H", "machines": "2"}
    result = verify(Speedy("S", speed="2", jobs=[JobFamily(each="item", p="h")], **keys), [1, 3])
    assert result.confirmed.scheduling is False
    with pytest.raises(UndecidedError, match="class Speedy"):
        certify(result)
    monkeypatch.setattr(formats, "Reduction", Speedy)
    assert reduction_file(result.reduction)["speed"] == "2"
    for ask in (lambda: certify(result), lambda: confirm_no(result, "scheduling")):
        with pytest.raises(UndecidedError, match="'speed', for which the checker has no rule"):
            ask()


def test_a_value_that_no_file_can_hold_is_refused():
    with pytest.raises(UndecidedError, match="class float"):
        problem_file(with_attribute(plain(), base=2.5))


def test_a_subclass_with_another_question_gets_no_certificate(monkeypatch):
    with pytest.raises(InputError, match="EvenOdd has its own is_solution"):
        verify("theorem2", EvenOdd([1, 1, 1, 3]))
    for items in ([1, 1, 1, 3], [1, 3]):
        result = verify("theorem2", items)
        result = replace(result, source=replace(result.source, instance=EvenOdd(items)))
        with pytest.raises(UndecidedError, match="the question of EvenOdd"):
            certify(result)
    monkeypatch.setitem(SOURCES, "partition", EvenOdd)
    result = verify(replace(BUILT_INS["theorem2"]), [1, 3])
    assert (result.confirmed.source, result.confirmed.scheduling) == (False, False)


def test_another_instance_gets_no_certificate():
    result = verify("theorem2", [1, 3])
    for instance in (Partition([2, 2]), with_attribute(Partition([1, 3]), parts=3)):
        with pytest.raises(UndecidedError, match="of the instance"):
            certify(replace(result, source=replace(result.source, instance=instance)))


SHOP = Reduction(
    "Shop",
    source="partition",
    objective="weighted-tardiness",
    law="increasing",
    threshold="0",
    machines="2",
    jobs=[
        JobFamily(each="item", a="h", b="1/H", d="ln(H)"),
        JobFamily(name="v", route=[("1", "0"), ("2", "H")], d="0", deadline="99"),
    ],
)
CHANGES = [
    (0, {"a": 2}),
    (0, {"b": 1}),
    (0, {"r": 1}),
    (0, {"w": 2}),
    (0, {"on": 1}),
    (0, {"repeat": 2}),
    (0, {"name": "other"}),
    (0, {"d": "ln(2) + 1/10^15"}),
    (0, {"deadline": 50}),
    (2, {"deadline": None}),
    (2, {"route": [(2, 2)]}),
    (2, {"route": [(1, 0), (2, 3)]}),
    (2, {"route": [(2, 0), (2, 2)]}),
    *((None, {key: True}) for key in ("open", "waiting")),
    *((None, {key: 3}) for key in ("machines", "base", "threshold")),
    (None, {"law": "decreasing"}),
    (None, {"objective": "weighted-late-jobs"}),
]


@pytest.mark.parametrize(("place", "changes"), CHANGES, ids=str)
def test_jobs_that_differ_from_the_formulas_get_no_certificate(place, changes):
    result = verify(SHOP, [1, 3])
    problem = result.scheduling.problem
    assert problem.jobs[0].d == to_real("ln(2)")
    assert json.loads(certify(result))["scheduling"]["answer"] == "no"
    if place is not None:
        jobs = list(problem.jobs)
        jobs[place] = replace(jobs[place], **changes)
        changes = {"jobs": jobs}
    with pytest.raises(UndecidedError, match="as the checker reads"):
        certify(with_problem(result, replace(problem, **changes)))
