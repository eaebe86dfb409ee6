"""Results as JSON values. docs/commands.md describes the fields."""

import json
from collections.abc import Iterable
from dataclasses import asdict

from verifier.files.json_values import Json
from verifier.links import link_of
from verifier.results import Claimed, Hunt, Proof, Review, Solution, SolveStatus, Step, Verification
from verifier.views.json_numbers import real
from verifier.views.problems import both_shown
from verifier.views.problems.scheduling import schedule_fields, sequence_and_value
from verifier.views.words import heading

_DIGITS = 30


def dump(value: Json) -> str:
    return json.dumps(value)


def _steps(checked: Iterable[Step]) -> list[Json]:
    return [{"claim": s.claim, "method": s.method, "holds": s.holds} for s in checked]


def _claim(claim: Claimed | None) -> Json | None:
    if claim is None:
        return None
    return {
        "source": claim.source,
        "target": claim.target,
        "strong": claim.strong,
        "membership": None if claim.target is None else claim.membership,
        "fault": claim.fault and claim.fault._asdict(),
        "narrowest": claim.narrowest,
        "needed": dict(claim.needed),
        "steps": _steps(claim.steps),
    }


def verification(result: Verification, digits: int) -> Json:
    source, target = both_shown(result.reduction)
    # From a general problem, the scheduling side goes under both names.
    is_general = getattr(result.reduction, "source_problem", None) is not None
    keys = [target.key, "target"] if is_general else [target.key]
    return {
        "reduction": result.reduction.name,
        "verdict": result.verdict,
        "failure": result.failure,
        "claim": _claim(result.claim),
        "model": heading.model(result.reduction, result.target.instance),
        "notes": result.notes,
        "source": source.as_json(result.source, digits),
        **dict.fromkeys(keys, target.as_json(result.target, digits)),
        **({"links": [verification(x, digits) for x in result.links]} if result.links else {}),
        "forward": result.forward,
        "backward": result.backward,
        "confirmed": asdict(result.confirmed) | dict.fromkeys(keys, result.confirmed.scheduling),
        "steps": _steps(result.steps),
    }


def solution(result: Solution, digits: int) -> Json:
    schedule = result.schedule
    optimum = real(schedule.value if schedule else None, digits)
    if result.status in (SolveStatus.FEASIBLE, SolveStatus.UNKNOWN):
        lower = (real(result.lower_bound, digits) or {}).get("lower")
        optimum = {"exact": None, "lower": lower, "upper": optimum and optimum["upper"]}
    return {
        "method": result.method,
        "status": result.status,
        **sequence_and_value(schedule, digits),
        "optimum": optimum,
        "threshold": real(result.problem.threshold, digits),
        "answer": result.answer,
        "misses_threshold_by": real(result.misses_threshold_by, digits),
        "model": result.problem.outline.model,
        "notes": result.notes,
        **schedule_fields(result.problem, schedule, digits),
    }


def proof(result: Proof) -> Json:
    return {
        "reduction": result.reduction.name,
        "status": result.status,
        "pattern": result.pattern,
        "hardness": result.hardness,
        "claim": _claim(result.claim),
        "coq": result.coq,
        "domain": heading.domain(result.reduction),
        "model": heading.model(result.reduction),
        "steps": _steps(result.steps),
        "paragraphs": dict(result.paragraphs),
        "false_direction": result.false_direction,
        "notes": result.notes,
    }


def hunt(result: Hunt) -> Json:
    found, counterexample = result.counterexample, None
    if found is not None:
        source, target = both_shown(result.reduction)
        offending = found.verification and found.verification.offending_schedule
        counterexample = {
            **source.beside_instance(found.instance),
            "instance": source.problem.stated(found.instance),
            "link": found.link,
            "kind": found.kind,
            "smallest": found.is_smallest,
            "sequence": None,
            target.candidate_key: None if offending is None else target.candidate_json(offending),
            "detail": found.detail or None,
        }
    return {
        "reduction": result.reduction.name,
        "status": result.status,
        "domain": heading.tested_domain(result),
        "model": heading.model(result.reduction),
        "claim": _claim(result.claim),
        "growth": link_of(result.reduction).growth(),
        "counterexample": counterexample,
        "tried": asdict(result.tried),
        "notes": result.notes,
    }


def review(result: Review) -> Json:
    both = hunt(result.hunt) | proof(result.proof)
    # A review has the counterexample itself.
    del both["false_direction"]
    return both | {
        "status": result.status,
        "holds_up_to": result.holds_up_to,
        "threshold": result.threshold,
        "diagnosis": _diagnosis(result),
        "claim": _claim(result.claim),
        "notes": result.notes,
    }


def _diagnosis(result: Review) -> Json | None:
    if (diagnosis := result.diagnosis) is None:
        return None
    hint, pair = diagnosis.hint, diagnosis.inseparable
    source = both_shown(result.reduction)[0].problem
    return {
        "direction": diagnosis.direction,
        "reason": diagnosis.reason or None,
        "hint": hint
        and {"edit": hint.edit, "status": hint.status, "yes": hint.tried.yes, "no": hint.tried.no},
        "inseparable": pair
        and {
            "yes": {"instance": source.stated(pair.yes), "optimum": real(pair.yes_cost, _DIGITS)},
            "no": {"instance": source.stated(pair.no), "optimum": real(pair.no_cost, _DIGITS)},
            "shared": pair.shared,
        },
    }
