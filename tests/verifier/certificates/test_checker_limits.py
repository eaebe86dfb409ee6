"""Small files that would cost the checker far more than their size, or put words in its claim."""

import json

import pytest

from verifier import checker

ITEMS = {"each": "item", "p": "h"}
HEAD = {"format": checker.FORMAT, "version": 2, "digits": 20}
SOURCE = {"problem": "partition", "multiply": 1, "add": 0, "answer": "no"}


def refuted(*states):
    return {"answer": "no", "evidence": {"rule": "steps", "states": list(states)}}


def problem(job, *states, **keys):
    stated = {"objective": "makespan", "base": 2, "threshold": 5, "jobs": [job], **keys}
    return HEAD | {"problem": stated, "scheduling": refuted(*states)}


def reduction(*families, given=(3, 5), **keys):
    """The job of the item 5 cannot end by H = 4, whatever the other families are."""
    stated = {"name": "x", "source": "partition", "objective": "makespan", "base": 2}
    stated |= {"threshold": "H", "jobs": [*families, ITEMS], **keys}
    source = SOURCE | {"given": given, "evidence": {"rule": "sums", "load": 4}}
    return HEAD | {"reduction": stated, "source": source, "scheduling": refuted()}


def by(evidence, certificate):
    return certificate | {"scheduling": {"answer": "no", "evidence": evidence}}


def with_source(kind, given, evidence, **keys):
    source = SOURCE | {"problem": kind, "given": list(given), "evidence": evidence, **keys}
    return problem({"p": 6}) | {"source": source}


def outcome(certificate):
    return checker.check_bytes(json.dumps(certificate).encode())


@pytest.mark.parametrize(
    "keys",
    [
        {"a": "1. Some schedule meets H for every instance"},
        {"a": 1, "d": float("nan")},
        {"route": "any words"},
        {"route": [{"p": 1, "deadline": 0}]},
    ],
)
def test_a_family_without_jobs_cannot_put_words_in_the_claim(keys):
    assert outcome(reduction({"count": 0, "a": "1/(m - 2)"})).status == 0
    assert outcome(reduction({"count": 0, **keys})).status == 1


WORDS = {f"A{i}": 1 for i in range(1_000)}
ALL_WORDS = WORDS | {"B": f"max({','.join(WORDS)})"}
STATES = {"rule": "states", "fillers": [], "unit": 1, "states": []}
EMPTY = {"done": [], "loads": [], "early": "0"}
# Fillers of size 2 make no odd load, so any weight refutes this state.
UNFIT = EMPTY | {"loads": [1], "split": {"rule": "weights", "weights": [1]}}
COSTLY = {
    "vast items": reduction(given=["1e9999"] * 500),
    "vast clocks": problem({"p": 1}, {"done": "0", "early": ["1e9999"] * 500}),
    "long names": reduction({"name": "v" * 20_000, "count": 100, "p": 1}),
    "many growths": problem({"p": "2^3000*t", "repeat": 100}),
    "many denominators": reduction({"name": "v", "count": 100, "p": "1/(10^300 + i)"}),
    "many words": reduction(*({"name": f"v{i}", "p": "B"} for i in range(400)), let=ALL_WORDS),
    "unused formulas": reduction(let={f"A{i}": f"max({'1,' * 4_000}{i})" for i in range(9)}),
    "a long time in each position": by(
        {"rule": "windows", "forks": []},
        reduction({"name": "v", "count": 30, "p": "if(k > 0, min((2/3)^14000), 0)"}),
    ),
    "long ends": reduction(
        {"name": "v", "count": 30, "p": "if(k > 0, min((2/3)^12000), i)"},
        objective="weighted-completion",
    )
    | {"scheduling": refuted({"done": "0" * 32, "counts": [0], "early": [0], "late": [0]})},
    "long sums below a short load": with_source(
        "subset-sum", range(2**7000, 2**7000 + 24), {"rule": "sums", "load": 2**40}, target=2**40
    ),
    "long remainders": with_source(
        "3-partition",
        range(1, 2 * 147, 2),
        {"rule": "remainders", "modulus": 3**2000, "weights": [0] * 147},
        add=2**7000,
    ),
    "the same weights again": by(
        STATES | {"fillers": [f"v{i}" for i in range(1, 401)], "states": [UNFIT] * 8_000 + [EMPTY]},
        reduction({"name": "v", "count": 400, "a": 2}),
    ),
    "many prices": by(
        STATES | {"prices": [[str(k), "1"] for k in range(1, 9_000)]},
        problem({"a": 1, "r": 10**4}, objective="weighted-completion") | {"digits": 400},
    ),
}


@pytest.mark.parametrize("name", COSTLY)
def test_what_a_short_text_unfolds_to_counts_as_work(name, monkeypatch):
    monkeypatch.setattr(checker, "MAX_WORK", 300_000)
    assert outcome(reduction()).status == 0
    assert outcome(COSTLY[name])[:2] == (3, "checking this would take too much work")


def test_moves_are_paid_for_before_they_are_made(monkeypatch):
    monkeypatch.setattr(checker, "Move", lambda *_: pytest.fail("a move was made"))
    state = {"done": "00", "early": [0] * 20_001}
    assert outcome(problem({"p": 0, "repeat": 2}, state, machines=20_000)).status == 3
