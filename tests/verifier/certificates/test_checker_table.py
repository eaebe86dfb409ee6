"""A rule is used only for what it declares, and only in the versions that have it."""

import json
import re

import pytest

from tests.support import ROOT
from tests.verifier.certificates.tampering import GONE, KEPT, tampered
from verifier import checker
from verifier.certificates.evidence.steps import refute_by_steps
from verifier.certificates.evidence.windows import refute_by_windows

FORMAT = (ROOT / "docs/certificate-format.md").read_text()
SECOND = [name for name in KEPT if KEPT[name]["version"] == 2]


def rules_of(certificate):
    parts = [part for part in certificate.values() if isinstance(part, dict)]
    return {part.get("evidence", part).get("rule") for part in parts} - {None}


def test_each_rule_has_a_kept_certificate_and_is_dated_as_the_format_says():
    assert set().union(*map(rules_of, KEPT.values())) == set(checker.RULES)
    for name, rule in checker.RULES.items():
        marked = re.search(rf"(?:rule |\n\| )`{name}` \((\d)\)", FORMAT)
        assert rule.since == (int(marked[1]) if marked else 1), name


@pytest.mark.parametrize("name", SECOND)
def test_a_certificate_of_version_2_is_invalid_as_version_1(name):
    status, reason, _ = checker.check_bytes(tampered(name, version=1))
    assert (status, reason.startswith("version 1 lacks")) == (1, True)


@pytest.mark.parametrize("name", [name for name in KEPT if KEPT[name]["version"] == 1])
def test_a_certificate_of_version_1_is_valid_as_version_2(name):
    assert checker.check_bytes(tampered(name, version=2)).status == 0


ROWS = [
    {"job": name, "step": 1, "machine": 1}
    for name in KEPT["theorem5-yes"]["scheduling"]["evidence"]["sequence"]
]
BEST = [{"job": name, "step": 1, "machine": 1} for name in KEPT["optimum"]["optimum"]["sequence"]]
NEWER = {
    "machines": {"reduction__machines": 1},
    "open": {"reduction__open": False},
    "waiting": {"reduction__waiting": False},
    "totals": {"reduction__totals": "even"},
    "assume": {"reduction__assume": []},
    "let": {"reduction__let": {}},
    "no-law": {"reduction__law": GONE, "reduction__jobs__1__b": "0", "reduction__threshold": 999},
    "weighted-tardiness": {
        "reduction__objective": "weighted-tardiness",
        **{f"reduction__jobs__{k}__d": 0 for k in (0, 1)},
    },
    "p": {"reduction__jobs__0__a": GONE, "reduction__jobs__0__p": "h"},
    "on": {"reduction__jobs__0__on": 1},
    "repeat": {"reduction__jobs__0__repeat": 1},
    "deadline": {"reduction__jobs__0__deadline": 999},
    "mod": {"reduction__jobs__0__r": "mod(2, 1)"},
    "if": {"reduction__jobs__0__r": "if(1 < 2, 0, 1)"},
    "prod-of-items": {"reduction__threshold": "999*prod(h)"},
    "min-of-items": {"reduction__threshold": "max(999, min((h)))"},
    "max-of-items": {"reduction__base": "2 + 0*max(min(h, 2))"},
    "the rule schedule": {"scheduling__evidence": {"rule": "schedule", "schedule": ROWS}},
}
CASES = {word: ("theorem5-yes", {"reduction__name": "mine", **NEWER[word]}) for word in NEWER}
CASES["prices"] = "theorem5-rational-no", {"scheduling__evidence__prices": []}
CASES["rule schedule"] = "optimum", {"optimum__sequence": GONE, "optimum__schedule": BEST}


@pytest.mark.parametrize("word", CASES)
def test_each_addition_of_version_2_needs_that_version(word):
    name, changes = CASES[word]
    assert checker.check_bytes(tampered(name, **changes, version=2)).status == 0
    status, reason, _ = checker.check_bytes(tampered(name, **changes))
    assert (status, reason.startswith("version 1 lacks"), reason.endswith(word)) == (1, True, True)


@pytest.mark.parametrize("name", KEPT)
@pytest.mark.parametrize("place", ["JOB_KEYS", "SETTINGS", "OBJECTIVES"])
def test_no_rule_supports_what_the_checker_has_merely_learnt_to_read(name, place, monkeypatch):
    certificate = json.loads(tampered(name))
    stated = certificate.get("reduction") or certificate["problem"]
    certificate.pop("target", None)
    monkeypatch.setattr(checker, "BUILT_INS", {})
    if place == "OBJECTIVES":
        monkeypatch.setitem(checker.OBJECTIVES, "novelty", "")
        stated["objective"] = "novelty"
    else:
        monkeypatch.setattr(checker, place, f"{getattr(checker, place)} novelty")
        (stated["jobs"][0] if place == "JOB_KEYS" else stated)["novelty"] = 1
    status, reason, _ = checker.check_bytes(json.dumps(certificate).encode())
    assert (status, reason.endswith("does not support: novelty")) == (1, True)


def test_no_evidence_is_sought_by_a_rule_that_lacks_support():
    stated = {"objective": "makespan", "base": 2, "jobs": [{"p": 2, "deadline": 1}]}
    problem = checker.Problem(stated, checker.Formulas(checker.Arithmetic(20), (), {}))
    assert refute_by_windows(problem, None) == {"rule": "windows", "forks": []}
    problem.features.add("novelty")
    assert refute_by_windows(problem, None) is None
    with pytest.raises(checker.Rejected, match="steps does not support: novelty"):
        refute_by_steps(problem, None)


def test_a_new_source_problem_has_no_rule(monkeypatch):
    monkeypatch.setitem(checker.SOURCES, "novelty", "target")
    for name in ("subset-sum-yes", "deadline-no"):
        data = tampered(name, source__problem="novelty", reduction__source="novelty")
        assert checker.check_bytes(data).reason.endswith("does not support: novelty")


def test_the_released_ways_to_the_rules_stay():
    certificate = KEPT["theorem4-no"]
    instance = checker.read_instance(certificate["source"], checker.Arithmetic(20), "even")
    problem = checker.Problem(certificate["reduction"], instance.formulas(checker.Arithmetic(20)))
    assert (instance.is_split, checker.is_as_in_the_paper(problem)) == (True, True)
    with pytest.raises(checker.Rejected, match="no obstacle"):
        checker.refute_source(instance, {"rule": "sums", "load": 3}, problem.arithmetic)
