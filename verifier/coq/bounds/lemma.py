"""A check by bounds as a Coq lemma about every instance."""

from textwrap import indent

import sympy

from verifier.coq.bounds.atoms import Atoms
from verifier.coq.bounds.inequalities import Steps
from verifier.coq.script import Script, block
from verifier.proofs.bounds.checks import MAX_DEGREE, Bounded
from verifier.proofs.moments import ALL
from verifier.proofs.symbolic.claims import Claim
from verifier.proofs.symbolic.terms import ONE, Term, call, number
from verifier.proofs.table import Table


def by_bounds(check: Bounded, table: Table) -> tuple[str, list[str]]:
    """The lemma's text after its name, and its arguments, with a hole for each hypothesis."""
    within, bounds = check.within, table.bounds
    assert bounds is not None
    own = ["h", "i"] if within.of_items else ["i"] if within.indices else []
    facts = [*table.question.facts.conjuncts(), *within.claims]
    lines = ["intros."]
    least = {"H": number(table.reduction.domain.source.least_target)}
    least["m"] = number(bounds.least_m(*within.premise)) if within.premise else ONE
    if any(part.head == "over" for term in check.part.terms for part in term.walk()):
        lines.append(
            "edestruct (moments_of items) as (Q & ? & ? & the_moments); [eassumption.. | lra |]."
        )
        least["Q"] = ONE
    if check.part is not check.goal:
        place = check.goal.parts.index(check.part)
        lines.append("right. " * place + ("left." if check.goal.parts[place + 1 :] else ""))
    if within.indices is None:
        lines.append(_shifted(check.part, table, least | dict.fromkeys(own, ONE), {}))
    elif (last := sympy.expand(bounds.expr(within.indices[1]))).is_Integer:
        for index in map(number, range(within.indices[0], int(last) + 1)):
            lines.append(f"destruct (first_or_later {index} i) as [-> | ?]; ")
            lines[-1] += "[is_whole | is_whole | lra | |]."
            lines.append(block(_shifted(check.part, table, least, {"i": index})))
        lines.append("exfalso. lra.")
    else:
        size = number(bounds.least_m(*within.indices)) + Term("i'")
        order = {"H": least["H"], "i": number(within.indices[0])}
        lines.append(_shifted(check.part, table, order | least | {"m": size}, {}))
    given = "".join(f"  {fact} ->\n" for fact in facts)
    body = indent("\n".join(lines), "  ")
    names = ["items", "m", "H", *own]
    text = (
        f" items ({' '.join(names[1:])} : R) (fit : Forall (fits 1) items) :\n{given}"
        f"  {check.goal}.\nProof.\n{body}\nQed.\n"
    )
    return text, [*names, "fit", *"_" * len(facts)]


def _is_linear(term: Term) -> bool:
    if not term.is_polynomial:
        return False
    value = sympy.expand(Steps(Script(), Atoms()).form(term).value)
    return all(part.is_Atom for part in value.as_coefficients_dict())


def _folded(term: Term) -> Term:
    """With each high power of a variable marked, as the proof has only bounded it."""
    is_high = term.head == "pow" and int(term.parts[1].head) > MAX_DEGREE
    varies = is_high and any(part.head in ("m", "H", "h", "i") for part in term.walk())
    return call("high_pow" if varies else term.head, *map(_folded, term.parts))


def _shifted(claim: Claim, table: Table, least: dict[str, Term], fixed: dict[str, Term]) -> str:
    """The proof, with each variable written as its least value plus one that ranges from 0 up."""
    if claim.kind == "whole":
        return "is_whole."
    script, names = Script(), dict(fixed)
    for name, value in least.items():
        script.add(f"from_least {name} {value.tight} {name}'.")
        names[name] = value + Term(f"{name}'")
    known = {x.terms[0]: x.terms[1] for x in table.question.facts.conjuncts() if x.kind == "="}
    moments = known[ALL.number], known[ALL.total], Term("Q")
    steps = Steps(script, Atoms(), tuple(moment.replaced(names) for moment in moments))
    left, right = (_folded(side).replaced(names) for side in claim.terms)
    if _is_linear(right - left):
        return script.ending("lra.")
    if claim.kind == "=":
        return script.ending(f"exact {steps.equal(left, right)}.")
    strictly = claim.kind == "<"
    fact = steps.positive(right - left, strictly=strictly)
    return script.ending(f"exact ({'lt' if strictly else 'le'}_by _ _ {fact}).")
