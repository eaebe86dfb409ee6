"""The kept certificates of the wider model, and a spoilt one for each check."""

import json
from pathlib import Path

from tests.verifier.certificates.tampering import GONE, spoilt
from tests.verifier.certificates.tampering import tampered as plain

PATHS = sorted(Path(__file__).parent.glob("version-4/wider/*.json"))
KEPT = {path.stem: json.loads(path.read_text()) for path in PATHS}
HEAD = {"format": "reduction-verifier certificate", "version": 4, "digits": 20, "model": "wider"}


def tampered(name, **changes):
    return spoilt(KEPT[name], **changes)


def listed(jobs, evidence, threshold, answer, **settings):
    problem = {"objective": "makespan", "base": 2, "threshold": threshold, **settings}
    problem["jobs"] = [{"name": name, **job} for name, job in zip("xyz", jobs, strict=False)]
    claim = {"answer": answer, "evidence": evidence}
    return json.dumps(HEAD | {"problem": problem, "scheduling": claim}).encode()


def row(job, step=1, machine=1, **times):
    return {"job": job, "step": step, "machine": machine, **times}


def yes(jobs, rows=None, threshold=99, **settings):
    """By default, each job is one step on machine 1, in the listed order."""
    rows = rows or [row(name) for name in "xyz"[: len(jobs)]]
    return listed(jobs, {"rule": "schedule", "schedule": rows}, threshold, "yes", **settings)


def no(jobs, threshold=0, **settings):
    evidence = {"rule": "moments", "loads": [], "crowds": [], "lemmas": [[0, 1]]}
    return listed(jobs, evidence, threshold, "no", **settings)


def edges(**keys):
    return tampered("clique-yes", **{f"reduction__jobs__1__{key}": x for key, x in keys.items()})


UNIT, TWO_STEPS = {"p": 1}, {"route": [{"on": 1, "p": 1}, {"on": 2, "p": 1}]}
CREW, USER = {"resources": {"crew": 3}, "machines": 2}, {"p": 2, "uses": {"crew": 2}}
LOADS, CROWDS = "scheduling__evidence__loads", "scheduling__evidence__crowds"
UNPROVED = "a hint names no clause"


def late(cost, **settings):
    return yes([{"p": 1, "cost": cost}], [row("x", start=3)], objective="sum", **settings)


def shaped(cost):
    return no([{"p": 1, "cost": cost}], objective="sum", waiting=True)


def pushed(time, threshold=99, **settings):
    """Job x holds the crew from 5 to 8, and job y does not fit in front if it starts at 0."""
    jobs = [USER | {"p": 3, "r": 5}, {"uses": USER["uses"], **time}]
    return yes(jobs, [row("x"), row("y", 1, 2)], threshold, **CREW, **settings)


def with_agent(objective, threshold):
    agents = {"B": {"objective": objective, "threshold": threshold}}
    return yes([UNIT, UNIT | {"agent": "B"}], agents=agents)


REJECTIONS = [
    # The head.
    (tampered("clique-no", model="widest"), 1, "the model is not known"),
    (tampered("resource-yes", version=3), 1, "version 3 lacks: model"),
    (plain("shop-moments-no", version=3), 1, "version 3 lacks the rule moments"),
    (tampered("resource-yes", model=GONE), 1, "reduction must have the keys"),
    (plain("theorem5-yes", version=4, model="wider"), 1, "the name is a built-in's"),
    (tampered("clique-no", reduction__source="sat"), 1, "from the other problem"),
    (tampered("clique-no", source__instance__k=2), 1, UNPROVED),
    (tampered("clique-yes", reduction__assume=["k > 3"]), 1, "does not meet the assumption"),
    (
        tampered("clique-no", target={"machines": "1", "properties": [], "objective": "sum U"}),
        1,
        "because of a key of the wider model",
    ),
    # The jobs.
    (tampered("clique-yes", reduction__let={"a b": 1}), 1, "name that is malformed"),
    (edges(p="1" + " + 0" * 30_000), 3, "a formula is too long"),
    (edges(p="z"), 1, "a name that has no meaning"),
    (edges(p="e"), 1, "where a number should be"),
    (edges(p="-1"), 1, "a fixed time is negative"),
    (edges(p=GONE, route="[1]"), 1, "not a list of pairs"),
    (edges(on="{1, 2}"), 1, "on is not whole, or out of range"),
    (edges(each="e in E] + [1"), 1, "each is not a loop"),
    (edges(each="e in []", d="Some schedule"), 1, "a formula is malformed"),
    (edges(each="item"), 1, "the source has no items"),
    (edges(count=2), 1, "each stands beside count"),
    (edges(name="vertex"), 1, "two jobs have one name"),
    (edges(d=GONE), 1, "a job has no d"),
    (edges(after="[('vertex', 9)]"), 1, "comes after one that is not there"),
    (edges(after="('edge', e)"), 1, "runs in a circle"),
    (edges(uses="[1]"), 1, "amounts are not a map"),
    (edges(uses="{'crew': 1}"), 1, "a resource that is not there"),
    (edges(agent="B"), 1, "an agent has no bound"),
    (
        tampered("earliness-no", source__definition__let__C="1"),
        1,
        "C is also a part of the source",
    ),
    (yes([]), 1, "there are no jobs"),
    (yes([UNIT], resources={"crew": -1}), 1, "an amount is negative"),
    (yes([UNIT | {"kind": [1]}]), 1, "neither text nor an integer"),
    (yes([UNIT], objective="sum"), 1, "a job has no cost"),
    (with_agent("profit", 9), 1, "the objective is not known"),
    (yes([UNIT], preemptive=True, machines=2), 3, "unless times and machines are fixed"),
    (yes([{"p": "1 + t"}], preemptive=True), 3, "unless times and machines are fixed"),
    (yes([{"p": "2^(1/2)"}, {"p": "len([t])"}]), 3, "t inside more than arithmetic"),
    # A schedule.
    (yes([UNIT | {"after": ["y"]}, UNIT]), 1, "before one that it comes after"),
    (yes([{"p": 1, "on": [2, 3]}], machines=3), 1, "a machine that it may not use"),
    (yes([USER | {"uses": {"crew": 4}}], **CREW), 1, "more of a resource than there is"),
    (yes([USER, USER], [row("x"), row("y", 1, 2)], 3, **CREW), 1, "'y' ends too late"),
    (
        yes([USER | {"r": 1}, USER], [row("x"), row("y", 1, 2)], 4, **CREW),
        1,
        "'y' ends too late",
    ),
    (pushed({"p": "10 if t < 1 else 1"}), 3, "gets past a busy resource"),
    (pushed({"p": "0 if t == 7 else 6"}), 3, "gets past a busy resource"),
    (pushed({"a": 16, "b": 2}, law="decreasing"), 3, "gets past a busy resource"),
    (with_agent("makespan", 1), 1, "'y' ends too late"),
    (with_agent("weighted-completion", 1), 1, "costs more than the threshold"),
    (
        yes(
            [UNIT | {"agent": "B"}],
            None,
            -1,
            agents={"B": {"objective": "makespan", "threshold": 1}},
        ),
        1,
        "costs more than the threshold",
    ),
    (
        yes(
            [TWO_STEPS, {"p": 3}],
            [row("y", 1, 2), row("x"), row("x", 2, 2)],
            machines=2,
            no_wait=True,
        ),
        1,
        "a job pauses",
    ),
    (late("abs(C - 4)"), 1, "no job may wait"),
    (late("5 if C < 4 else 0"), 1, "no job may wait"),
    (late("C + (C == 2)*0 if C != 3 else 9"), 3, "C inside more than arithmetic"),
    (late("9 if C == 2 else C"), 1, "no job may wait"),
    (yes([{"p": "max(9 - 3*t, 0)"}], [row("x", start=3)], 3), 1, "no job may wait"),
    (yes([{"p": 2}], [row("x", length=1), row("x")]), 1, "a row must have the keys"),
    (yes([{"p": 2}], [row("x", length=2), row("x")], preemptive=True), 1, "not a part of"),
    (yes([{"p": 2}], [row("x", length=-1), row("x")], preemptive=True), 1, "not a part of"),
    (yes([{"p": 2}], [row("x", length=1)], preemptive=True), 1, "a step is missing"),
    # No schedule.
    (no([{"p": "1 + t"}]), 1, "moments does not support: varying-time"),
    (no([{"a": 1, "b": 1}], law="increasing"), 1, "moments does not support: b"),
    (no([{"p": "2^(1/2)"}]), 3, "an irrational time"),
    (no([{"p": "machine - 2"}]), 1, "a step's time is negative"),
    (no([{"p": 10**9}, UNIT]), 3, "too much work"),
    (no([UNIT], preemptive=True, open=True), 3, "preemption in an open shop"),
    (no([UNIT], preemptive=True, resources={"crew": 1}), 3, "or with resources"),
    *((shaped(cost), 3, "the shape of a cost") for cost in ("-C", "(C - 3)^2", "1/C", "floor(C)")),
    *((shaped(cost), 3, "the shape of a cost") for cost in ("min(C^2, 4)", "C*2^(1/2)")),
    (tampered("clique-no", reduction__threshold="len(E) - 2"), 1, UNPROVED),
    (tampered("clique-no", reduction__jobs__1__after="[]"), 1, "does not follow from its hints"),
    (tampered("clique-no", **{LOADS: [[0, 6]]}), 1, "a load is not two moments"),
    (tampered("clique-no", **{LOADS: [[6, 0, 1]]}), 1, "a load is not two moments"),
    (tampered("resource-no", **{LOADS: [[0, 2, 1, 2]]}), 1, "a load is not two moments"),
    (tampered("preemptive-no", **{CROWDS: [[0]]}), 1, "a crowd names no step"),
    (tampered("preemptive-no", **{CROWDS: [[1, 2]]}), 1, "do not all need one machine"),
    (tampered("resource-no", **{CROWDS: [[1, 2]]}), 1, "do not all need one machine"),
    (
        tampered("clique-no", scheduling__evidence={"rule": "steps", "states": []}),
        1,
        "steps does not support: after",
    ),
]
