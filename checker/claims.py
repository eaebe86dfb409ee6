"""The claims of a certificate."""

from typing import Any

from checker.arithmetic import Arithmetic
from checker.general.answers import answered_source, general_claims, read_source
from checker.general.questions import Question
from checker.instances import Instance, read_instance
from checker.language.formulas import Formulas, item_names
from checker.reading import is_yes, list_of, rational_of, require, table, typed
from checker.rules.table import (
    NO_SCHEDULE,
    SOME_SCHEDULE,
    SOURCE_NO,
    SOURCE_YES,
    check_schedule,
    refute_schedules,
    rule_for,
)
from checker.scheduling.model import SETTINGS, WIDER_SETTINGS
from checker.scheduling.problems import Problem
from checker.scheduling.targets import check_target
from checker.scheduling.theorems import is_built_in
from checker.versions import FORMAT, LATEST, WORDS, words_lacked


def source_claims(
    side: dict[str, Any], instance: Instance, do: Arithmetic, version: int = LATEST
) -> dict[str, Any]:
    claim, evidence = SOURCE_YES if is_yes(side["answer"]) else SOURCE_NO, side["evidence"]
    rule_for(claim, instance.features, evidence, version)(instance, evidence, do)
    target = int(instance.target) if instance.target.denominator == 1 else str(instance.target)
    claims = {"source_problem": instance.problem, "given": side["given"], "items": instance.items}
    claims |= {"values": instance.values, "goal": instance.goal} if instance.values else {}
    return claims | {"target": target, "source": side["answer"]}


def formulas_for(source: Instance | Question | None, do: Arithmetic, *, is_wider: bool) -> Formulas:
    """Without a source, the jobs are listed."""
    if isinstance(source, Instance):
        return source.formulas(do, is_whole=is_wider)
    names = source.names if source else {}
    return Formulas(do, item_names(names), names, is_whole=is_wider)


def reduction_claims(stated: dict[str, Any], kind: str, formulas: Formulas) -> dict[str, Any]:
    """Give the named formulas their meaning, and see that the reduction speaks of the instance."""
    require(stated["source"] == kind, "the reduction is from the other problem")
    totals = stated.get("totals", "even")
    require(totals == "even" or (totals, kind) == ("any", "partition"), "totals is not known")
    let, assume = stated.get("let", {}), list_of(stated.get("assume", []), str, "assume")
    formulas.define(let)
    for text in assume:
        require(formulas.holds(text), f"the instance does not meet the assumption {text[:80]}")
    claims = {"reduction": typed(stated["name"], str, "the name"), "let": let, "assume": assume}
    return claims | {"totals": totals if kind == "partition" else None}


def scheduling_claims(top: dict[str, Any], stated: Any, problem: Problem) -> dict[str, Any]:
    claims: dict[str, Any] = {}
    version = top["version"]
    if "scheduling" in top:
        side = table(top["scheduling"], "a scheduling claim", "answer evidence")
        threshold, evidence = problem.formulas.value(stated["threshold"]), side["evidence"]
        claim = SOME_SCHEDULE if is_yes(side["answer"]) else NO_SCHEDULE
        rule_for(claim, problem.features, evidence, version)(problem, threshold, evidence)
        claims |= {"threshold": stated["threshold"], "scheduling": side["answer"]}
    if "optimum" in top:
        rule = "schedule" if "schedule" in typed(top["optimum"], dict, "optimum") else "sequence"
        optimum = table(top["optimum"], "optimum", f"lower upper {rule} evidence")
        check_schedule(problem, rational_of(optimum["upper"]), rule, optimum[rule], version)
        refute_schedules(problem, rational_of(optimum["lower"]), optimum["evidence"], version)
        claims["optimum"] = {"lower": optimum["lower"], "upper": optimum["upper"]}
    if "infeasible" in top:
        refute_schedules(problem, None, top["infeasible"], version)
        claims["infeasible"] = True
    require(claims, "nothing is claimed about the schedules")
    return claims


def check_claims(certificate: Any) -> dict[str, Any]:
    """Raise Rejected, or return what was checked."""
    is_ours = isinstance(certificate, dict) and certificate.get("format") == FORMAT
    require(is_ours, "this is not a certificate of reduction-verifier", 2)
    version = certificate.get("version")
    require(type(version) is int and version in WORDS, "this checker lacks that version", 2)
    if "problems" in certificate:
        return general_claims(certificate)
    what, head, keys = "the certificate", "format version digits", "objective base jobs"
    settings = SETTINGS
    if is_wider := "model" in certificate:
        require(certificate["model"] == "wider", "the model is not known")
        head, settings = f"{head} model", f"{SETTINGS} {WIDER_SETTINGS}"
    if is_linked := "reduction" in certificate:
        top = table(certificate, what, f"{head} reduction source scheduling", "target")
        keys, optional = f"name source threshold {keys}", f"{settings} totals assume let"
        stated = table(top["reduction"], "reduction", keys, optional)
    else:
        # A target speaks of the question with its threshold, and of no other.
        if "target" in certificate:
            top = table(certificate, what, f"{head} problem target scheduling", "source")
        else:
            claimed = "source scheduling optimum infeasible"
            top = table(certificate, what, f"{head} problem", claimed)
        keys = f"{keys} threshold" if "scheduling" in top else keys
        stated = table(top["problem"], "problem", keys, f"{settings} threshold")
    arithmetic = Arithmetic(typed(top["digits"], int, "digits"))
    claims: dict[str, Any] = {}
    source: Instance | Question | None = None
    if is_wider and "definition" in typed(top.get("source", {}), dict, "source"):
        source = read_source(top["source"], arithmetic)
        claims["general_source"] = answered_source(source, top["source"], "even")
        claims["source"], kind = top["source"]["answer"], source.name
    elif "source" in top:
        totals = stated.get("totals") if is_linked else "any"
        source = read_instance(top["source"], arithmetic, totals)
        claims |= source_claims(top["source"], source, arithmetic, version)
        kind = source.problem
    formulas = formulas_for(source if is_linked else None, arithmetic, is_wider=is_wider)
    if is_linked:
        claims |= reduction_claims(stated, kind, formulas)
    problem = Problem(stated, formulas)
    if is_wider:
        claims["wider"] = {key: stated[key] for key in WIDER_SETTINGS.split() if stated.get(key)}
    if is_linked:
        claims["built_in"] = built_in = is_built_in(stated)
        is_honest = built_in is None or (built_in and not is_wider)
        require(is_honest, "the name is a built-in's, but the formulas are not")
    claims |= {key: stated.get(key) for key in ("objective", "law", "base")}
    claims |= {"machines": problem.machines, "open": problem.open, "waiting": problem.waiting}
    claims |= {"jobs": len(problem.jobs), "definition": stated["jobs"]}
    claims["of_step"] = sorted(problem.step_names)
    if "target" in top:
        threshold = formulas.value(stated["threshold"])
        claims["named_problem"] = check_target(top["target"], problem, threshold)
    claims |= scheduling_claims(top, stated, problem)
    lacked = words_lacked(version, top, formulas)
    require(not lacked, f"version {version} lacks: {', '.join(lacked)}")
    return claims
