"""A review for the terminal, and the sentences that its report shares."""

from dataclasses import replace

from reductions import Construction, Reduction
from reductions.support.errors import counted
from verifier.results import CoqStatus, HuntStatus, Review
from verifier.views import text
from verifier.views.words import diagnosis, heading, hunt, proof

_Z3S_WORD = (
    "That rests on the word of the solver z3, and on this program's translation of the table for "
    "it. Neither Coq nor a certificate backs it."
)


def verdict(result: Review) -> str:
    if result.counterexample is not None:
        return hunt.verdict(result.hunt)
    if result.status == "proved":
        return proof.conclusion(result.proof)
    rest = "" if result.hunt.status is HuntStatus.SURVIVED else " The hunt was not complete."
    if result.proof.shows_equivalence:
        return f"Unsettled. {proof.short_of_claim(result.proof, result.claim)}{rest}"
    if _is_only_testable(result) and not rest:
        return _passed(result)
    few = f" By z3, it holds {for_few_items(result)}." if result.holds_up_to else ""
    return f"Unsettled: it was neither proved nor refuted.{few}{rest}"


def for_few_items(result: Review) -> str:
    assert result.holds_up_to is not None
    return f"for all numbers with up to {counted(result.holds_up_to, 'item')}"


def _is_only_testable(result: Review) -> bool:
    return not isinstance(result.reduction, Reduction | Construction)


def _passed(result: Review) -> str:
    reduction, tried = result.reduction, result.tried
    maps = [name for name in ("forward", "backward") if getattr(reduction, name) is not None]
    with_maps = {0: "", 1: f", with its {''.join(maps)} map", 2: ", with both maps"}[len(maps)]
    tests = "all tests that were decided" if tried.undecided else "all tests"
    return (
        f"Passed {tests}, on {tried.yes:,} YES and {tried.no:,} NO instances{with_maps}. "
        "That is no proof, so it stays unsettled."
    )


def what_was_checked(result: Review) -> list[tuple[str, str]]:
    facts = [] if result.counterexample else [("Proof", _proof(result))]
    if result.holds_up_to:
        facts.append(("Few items", f"The answers correspond {for_few_items(result)}. {_Z3S_WORD}"))
    facts.append(("Tests", _tests(result)))
    return [*facts, ("Not checked", _not_checked(result))]


def _proof(result: Review) -> str:
    if isinstance(result.reduction, Construction):
        return "None was tried, as Python code can only be tested."
    if not result.proof.shows_equivalence:
        return proof.what_is_missing(result.proof)
    steps = f"All {len(result.steps)} checks hold, by the lemma '{result.proof.pattern}'."
    return f"{steps} Coq accepted the proof." if result.proof.coq is CoqStatus.CHECKED else steps


def _tests(result: Review) -> str:
    if result.proof.shows_equivalence and result.proof.keeps_to_claim:
        tried = result.tried
        if not tried.yes + tried.no:
            return f"No instance was solved as a cross-check, and {tried.probes:,} were probed."
        return (
            f"As a cross-check, {tried.yes:,} YES and {tried.no:,} NO instances kept their answers."
        )
    if result.counterexample is not None:
        return "The counterexample was run again from the start, in exact arithmetic."
    return hunt.coverage(result.hunt)


def _not_checked(result: Review) -> str:
    if result.counterexample is not None:
        smaller = (
            "" if result.counterexample.is_smallest else " A smaller counterexample may exist."
        )
        return f"Whether the problem is hard all the same, by another reduction.{smaller}"
    said = "Instances outside the domain, and whether the table says what its author meant."
    if _is_only_testable(result) or getattr(result.reduction, "source_problem", None):
        return "Every instance that was not tried."
    if not result.proof.shows_equivalence:
        larger = " and has more items" if result.holds_up_to else ""
        return (
            f"Every instance that was not tried{larger}, and whether the reduction takes "
            "polynomial time."
        )
    if result.proof.coq is CoqStatus.CHECKED:
        return said
    return f"{said} Coq has not checked this use of the lemma; --coq asks it to."


def render(result: Review, place: str, digits: int, *, with_steps: bool = False) -> str:
    if result.counterexample is not None:
        hunted = replace(result.hunt, notes=result.notes, claim=result.claim)
        return hunt.render(hunted, place, digits, diagnosis.facts(result))
    opening = [heading.title(result.reduction)], [text.wrapped(verdict(result))]
    return text.paragraphs(
        *opening[:: -1 if _is_only_testable(result) else 1],
        *(proof.in_words(result.proof) if result.proof.shows_equivalence else ()),
        proof.step_lines(result.proof) if with_steps else [],
        text.labelled([*heading.scope(result), *what_was_checked(result)]),
        text.notes(result.notes),
    )
