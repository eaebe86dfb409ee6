"""Walk through a reduction, or a chain, from a problem that is given by its rules."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from reductions import Reduction
from reductions.general.chain import Chain
from reductions.general.reduction import GeneralReduction
from reductions.reduction import links_of
from reductions.sources import Source
from verifier.results import Answer, Counterexample, Proof, Side, Verification
from verifier.views.reports.document import Block, Heading, Paragraph, Voice, facts, notes, plain
from verifier.views.reports.general import construction, sides
from verifier.views.reports.prose import Verbatim
from verifier.views.reports.scheduling import lesson as on_items
from verifier.views.reports.scheduling import statement
from verifier.views.words import claim, verification
from verifier.views.words import proof as proof_view

# Nearly every sentence here quotes a user.
VOICE: Voice = plain


def on_instance(result: Verification) -> Iterator[Block]:
    yield plain(_verdict(result), is_verdict=True)
    yield from (*notes(result.notes, plain), *_instances(result, "The instances"))
    yield from (*facts(claim.facts(result.claim), plain), *_constructions(result.reduction))


def on_counterexample(reduction: Any, found: Counterexample) -> Iterator[Block]:
    refuted, title = reduction, "The counterexample"
    if found.link:
        refuted, title = reduction.links[found.link - 1], f"{title} to link {found.link}"
    if found.verification is not None:
        yield from _instances(found.verification, title)
    elif isinstance(found.instance, Source):
        yield from (Heading(title), *statement.instance(found.instance))
    else:
        yield from (Heading(title), sides.alone(refuted, Side(instance=found.instance)))
    yield from _constructions(reduction)


def on_reduction(
    reduction: Any, proof: Proof | None, sample: Verification | None, with_steps: bool
) -> Iterator[Block]:
    if proof and proof.status != "proved":
        yield plain(proof_view.what_is_missing(proof))
    yield from _instances(sample, "An example") if sample else ()
    yield from _constructions(reduction)


def _constructions(reduction: Any) -> Iterator[Block]:
    if isinstance(reduction, GeneralReduction):
        yield from (Heading("The construction"), *construction.formulas(reduction))
        yield from (Heading("The two problems"), construction.problems(reduction))
        return
    if isinstance(reduction, Reduction):
        yield from on_items.construction(reduction)
        return
    for number, link in enumerate(reduction.links, 1):
        title = Heading(Verbatim(f"The construction of link {number}: {link.name}"))
        if isinstance(link, GeneralReduction):
            yield from (title, *construction.formulas(link), construction.problems(link))
        elif isinstance(link, Reduction):
            yield from (title, *statement.construction(link))


def _verdict(result: Any) -> str:
    first, last = links_of(result.reduction)[0], links_of(result.reduction)[-1]
    target = last.target if isinstance(last, GeneralReduction) else "scheduling"
    said = [
        f"{name} instance is {'undecided' if answer is Answer.UNKNOWN else answer.upper()}"
        for name, answer in ((first.source, result.source.answer), (target, result.target.answer))
    ]
    return f"The {said[0]}, and the {said[1]}. {verification.verdict(result)}"


def _instances(result: Any, title: str) -> Iterator[Block]:
    reduction = result.reduction
    if result.links:
        for number, link in enumerate(result.links, 1):
            head, *body = _instances(link, f"{title}, link {number}: {link.reduction.name}")
            if getattr(link.reduction, "source_problem", None):
                body.insert(0, plain(_verdict(link)))
                if number > 1 and link.source.instance != result.links[number - 2].target.instance:
                    body.insert(1, plain("What the link before has built gets numbers as names."))
            yield from (head, *body)
        return
    yield Heading(Verbatim(title))
    if isinstance(reduction, GeneralReduction):
        yield from sides.both(result)
    elif isinstance(reduction, Chain):
        yield sides.alone(reduction, result.source)
    elif getattr(reduction, "source_problem", None):
        yield sides.alone(reduction, result.source)
        yield from on_items.scheduling_side(result)
        if result.source.solution and result.target.solution:
            yield plain("No map joins the solution and the schedule, so they need not correspond.")
    else:
        for block in on_items.on_instance(result):
            # A page has one verdict, which is the chain's.
            yield replace(block, is_verdict=False) if isinstance(block, Paragraph) else block
