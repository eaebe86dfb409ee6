"""The claims of a certificate about two problems that are given by their rules."""

from functools import cache, partial
from typing import Any

from checker.arithmetic import Arithmetic
from checker.general.questions import Question, entries
from checker.instances import SOURCES, Instance, read_instance
from checker.language.evaluation import Scope
from checker.language.syntax import read_formula
from checker.language.values import read_value
from checker.reading import is_yes, require, table, typed
from checker.rules.clauses import by_clauses
from checker.rules.table import refute_source
from checker.scheduling.theorems import built_in_named


def read_parts(stated: Any, what: str) -> Scope:
    return {name: read_value(value) for name, value in typed(stated, dict, what).items()}


def as_numbers(question: Question) -> Instance:
    """The instance for the rules of the source problems, whose definitions these are."""
    is_known = question.is_in_library and question.name in SOURCES
    require(is_known, "that rule does not show a NO of this problem")
    names, is_product = question.names, question.name == "subset-product"
    items = [int(item) for item in names["items"] if item > 1 or not is_product]
    side = {"problem": question.name, "given": items, "multiply": 1, "add": 0}
    others = {"target": str(+names["H"]), "goal": str(+names.get("W", 0))}
    stated = others | {"values": list(map(int, names.get("values", ())))}
    more = {key: stated[key] for key in SOURCES[question.name].split()}
    return read_instance(
        side | more | {"answer": "no", "evidence": 0}, question.evaluator.do, "any"
    )


def check_answer(question: Question, answer: Any, evidence: Any) -> None:
    rule = typed(evidence, dict, "the evidence").get("rule")
    if is_yes(answer):
        require(rule == "solution", "that rule does not show a YES")
        solution = table(evidence, "the rule solution", "rule solution")["solution"]
        question.check_solution(read_parts(solution, "the solution"))
    elif rule == "clauses":
        by_clauses(question, evidence)
    else:
        refute_source(as_numbers(question), evidence, question.evaluator.do)


def answered(question: Question, side: dict[str, Any]) -> dict[str, Any]:
    check_answer(question, side["answer"], side["evidence"])
    claims = {"name": question.name, "in_library": question.is_in_library}
    return claims | {"definition": question.definition, "answer": side["answer"]}


def read_source(side: Any, do: Arithmetic) -> Question:
    table(side, "the source", "definition instance answer evidence")
    return Question(side["definition"], read_parts(side["instance"], "the instance"), do)


def answered_source(source: Question, side: dict[str, Any], totals: Any) -> dict[str, Any]:
    is_partition = source.is_in_library and source.name == "partition"
    require(totals == "even" or (totals == "any" and is_partition), "totals is not known")
    usual = entries(source.definition, "as_source").values() if totals == "even" else ()
    is_usual = not source.has_empty and all(map(source.value, usual))
    return answered(source, side) | {"instance": side["instance"], "as_assumed": is_usual}


def built_parts(reduction: dict[str, Any], source: Question) -> Scope:
    """A named formula is worked out only if its value is needed."""
    names, value = dict(source.names), source.evaluator.value
    for name, text in entries(reduction, "let").items():
        require(name not in source.given, "let gives a part another meaning")
        names[name] = cache(partial(value, read_formula(text, frozenset(names)), dict(names)))
    for text in assumptions(reduction):
        is_met = value(read_formula(text, frozenset(names)), names)
        require(is_met, "the instance does not meet an assumption")
    build = entries(reduction, "build").items()
    return {name: value(read_formula(text, frozenset(names)), names) for name, text in build}


def assumptions(reduction: dict[str, Any]) -> list[Any]:
    stated = reduction.get("assume", [])
    return [stated] if type(stated) is str else list(typed(stated, list, "assume"))


def general_claims(certificate: Any) -> dict[str, Any]:
    top = table(certificate, "the certificate", "format version digits reduction problems")
    require(top["version"] >= 3, f"version {top['version']} lacks: problems")
    optional = "assume let totals forward backward"
    reduction = table(top["reduction"], "reduction", "name source target build", optional)
    name = typed(reduction["name"], str, "the name")
    require(not built_in_named(name), "the name is a built-in's, but the formulas are not")
    sides = table(top["problems"], "problems", "source target")
    first = sides["source"]
    second = table(sides["target"], "the target", "definition answer evidence")
    do = Arithmetic(typed(top["digits"], int, "digits"))
    source = read_source(first, do)
    target = Question(second["definition"], built_parts(reduction, source), do)
    problems = {"source": answered_source(source, first, reduction.get("totals", "even"))}
    problems["target"] = answered(target, second) | {"build": reduction["build"]}
    claims = {"reduction": name, "built_in": False, "source": first["answer"], "problems": problems}
    claims |= {"totals": "any"} if reduction.get("totals") == "any" else {}
    return claims | {"let": entries(reduction, "let"), "assume": assumptions(reduction)}
