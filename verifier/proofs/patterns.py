"""Try the lemmas that suit a reduction's table, and draw the conclusions."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache, partial
from typing import Any, NamedTuple

from reductions import Reduction, UndecidedError
from reductions.numbers.formulas import plain_text
from reductions.support.effort import OutOfSteps, Stopped, attempt, step_limit, steps_left
from reductions.support.errors import quote
from verifier.proofs.argument import Argument, Told, Unproved, out_of_reach, stopped
from verifier.proofs.besides.assumptions import (
    assuming,
    with_fewer_assumptions,
    with_usable_assumptions,
)
from verifier.proofs.besides.hardness import check_hardness
from verifier.proofs.besides.validity import check_validity, solved_instances
from verifier.proofs.lemmas.calculus import convex_well, due_dates, little_spare
from verifier.proofs.lemmas.calculus.frame import Frame
from verifier.proofs.lemmas.loads import method as loads
from verifier.proofs.lemmas.shops import method as shops
from verifier.proofs.lemmas.shops.table import Shop
from verifier.proofs.scope import is_shop, require_in_scope
from verifier.proofs.symbolic import algebra, polynomials
from verifier.proofs.table import Table
from verifier.proofs.wording.calculus import convex_well as well_words
from verifier.proofs.wording.calculus import due_dates as due_date_words
from verifier.proofs.wording.calculus import little_spare as spare_words
from verifier.proofs.wording.loads import few_enforcers as few_words
from verifier.proofs.wording.loads import row_of_enforcers as row_words
from verifier.proofs.wording.shops import method as shop_words
from verifier.results import Proof, StepKind

Evidence = Frame | loads.ByFewEnforcers | loads.ByRow | shops.ByFewSteps | shops.ByLaps

_CALCULUS_STEPS, _LOADS_STEPS, _FURTHER_STEPS = 600_000, 1_500_000, 400_000
_WORDING_STEPS = 400_000
_TOO_LONG = "Its formulas are too long to tell in words. The steps have them."
BEYOND_REACH = (*algebra.TOO_HARD, UndecidedError)


class Lemma(NamedTuple):
    """`check` shows its hypotheses, and `in_words` tells the proof from what that returns."""

    suits: Callable[[Table], bool]
    check: Callable[[Argument, Table], Evidence]
    in_words: Callable[[Any], Told]


def _has_fixed_groups(table: Table) -> bool:
    return bool(table.reduction.domain.source.fixed_groups)


# The first lemma of each list that suits a table is tried. Those of the first use no assumption.
_BY_CALCULUS = (
    Lemma(little_spare.suits, little_spare.check, spare_words.in_words),
    Lemma(due_dates.suits, due_dates.check, due_date_words.in_words),
    Lemma(convex_well.suits, convex_well.check, well_words.in_words),
)
_BY_LOADS = (
    Lemma(lambda table: table.is_shop, shops.check, shop_words.in_words),
    Lemma(_has_fixed_groups, loads.by_few_enforcers, few_words.in_words),
    Lemma(lambda table: not _has_fixed_groups(table), loads.by_row, row_words.in_words),
)


class Findings(NamedTuple):
    """A proof, with how it was found. `evidence` is None unless a lemma's hypotheses hold."""

    proof: Proof
    argument: Argument
    evidence: Evidence | None


def find_proof(reduction: Reduction) -> Proof:
    """Raises if a limit of the caller's is passed. Its own limits end in "not proved"."""
    found = examine(reduction)
    if found.evidence is None or found.argument.wording is None:
        return found.proof
    paragraphs, converse = _told(found.argument.wording)
    steps = (
        replace(x, reason=converse) if x.kind is StepKind.LEMMA else x for x in found.proof.steps
    )
    return replace(
        found.proof, steps=tuple(steps), paragraphs=(*paragraphs.items(), *found.proof.paragraphs)
    )


@lru_cache(maxsize=64)
def _told(wording: Callable[[], Told]) -> tuple[dict[str, str], str]:
    """With "only if" as one line. A proof stands even if it is too long to be put into words."""
    with suppress(*algebra.TOO_HARD), attempt(_WORDING_STEPS):
        forward, converse, first = wording()
        paragraphs = {"Preliminaries": first} if first else {}
        paragraphs |= {"If": forward, "Only if": f"Conversely, {converse}"}
        return paragraphs, converse.replace("\n", " ")
    return {"Proof": _TOO_LONG}, ""


def examine(reduction: Reduction) -> Findings:
    """Without the two directions in words, which can take longer than the proof."""
    try:
        require_in_scope(reduction)
    except algebra.Unsupported as error:
        proof = Proof(
            reduction=reduction, pattern=None, steps=(out_of_reach(error),), hardness=None
        )
        return Findings(proof, Argument(), None)
    return _examine(reduction)


@lru_cache(maxsize=64)
def _examine(reduction: Reduction) -> Findings:
    # What is remembered costs no steps, and the outcome must not depend on earlier proofs.
    polynomials.forget()
    found = _by_either(usable := with_usable_assumptions(reduction))
    if found.evidence is None and usable.assume != reduction.assume:
        more = with_usable_assumptions(reduction, extremes=True)
        if more.assume != usable.assume and (second := by_loads(more)).evidence:
            found = second
    proof = replace(found.proof, reduction=reduction)
    if aside := [text for text in reduction.assume if text not in found.proof.reduction.assume]:
        texts = ", ".join(quote(plain_text(text)) for text in aside)
        note = f"The proof cannot use what is assumed in {texts}, and leaves that aside."
        if proof.status == "proved":
            note += " So it covers more instances, and any hardness is that of them all."
            if not solved_instances(reduction, 1):
                note += " No YES instance was found that meets the assumptions: check them."
        proof = replace(proof, notes=(note, *proof.notes))
    return found._replace(proof=proof)


def _by_either(reduction: Reduction) -> Findings:
    """The lemmas that use calculus are tried first, as they are quicker."""
    first = by_calculus(reduction)
    if first.proof.status == "proved":
        return first
    second = by_loads(reduction)
    if second.proof.status == "proved":
        return second
    # A table whose assumptions are shown to exclude every YES instance is not helped out.
    if second.argument.has_instances:
        with attempt(_FURTHER_STEPS):
            for found in map(by_loads, with_fewer_assumptions(reduction)):
                if found.proof.status == "proved":
                    return found
    # The first lemmas say more of a failure, if it got to an inequality or the jobs have rates.
    has_rates = first.argument.has_frame and "b" in reduction.outline.given
    return first if first.argument.shortfall is not None or has_rates else second


@lru_cache(maxsize=64)
def by_calculus(reduction: Reduction) -> Findings:
    return _by(
        () if is_shop(reduction) else _BY_CALCULUS, reduction, assuming(reduction), _CALCULUS_STEPS
    )


def by_loads(reduction: Reduction) -> Findings:
    return _by(_BY_LOADS, reduction, reduction, _LOADS_STEPS)


def _by(lemmas: tuple[Lemma, ...], reduction: Reduction, used: Reduction, steps: int) -> Findings:
    argument, evidence, hardness = Argument(), None, None
    try:
        with step_limit(steps), suppress(Unproved):
            table = Shop(used) if is_shop(used) else Table(used)
            if (lemma := next((each for each in lemmas if each.suits(table)), None)) is None:
                raise algebra.Unsupported("no lemma suits the table")
            check_validity(argument, table)
            evidence = lemma.check(argument, table)
            argument.conclude()
            argument.wording = partial(lemma.in_words, evidence)
            numbers = evidence.numbers if isinstance(evidence, Frame) else table.numbers
            hardness = check_hardness(argument, reduction, numbers)
    except BEYOND_REACH as error:
        # The caller's limit says nothing of the table, and must not be remembered as a failure.
        if isinstance(error, Stopped) or steps_left() < 0:
            raise
        is_long = isinstance(error, OutOfSteps)
        argument.steps.append(stopped(error) if is_long else out_of_reach(error))
    paragraphs, notes = argument.paragraphs, argument.notes
    if not argument.steps[-1].holds:
        aim = argument.aim
        paragraphs = {"Not shown": f"It could not be shown that {aim}."} if aim else {}
        evidence, notes = None, []
    proof = Proof(
        reduction=reduction,
        pattern=argument.pattern,
        steps=tuple(argument.steps),
        hardness=hardness,
        notes=tuple(notes),
        paragraphs=tuple(paragraphs.items()),
    )
    return Findings(proof, argument, evidence)
