"""The document for each kind of result on a reduction, or a chain, from a general problem."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

from reductions import Reduction
from reductions.general.chain import Chain
from reductions.general.reduction import GeneralReduction
from reductions.reduction import links_of
from reductions.sources import Source
from verifier.explaining.study import study
from verifier.results import Answer, Counterexample, Hunt, Proof, Review, Side, Verification
from verifier.views.reports import documents
from verifier.views.reports.cells import whole
from verifier.views.reports.document import Block, Document, Heading, Paragraph
from verifier.views.reports.general import construction, sides
from verifier.views.reports.general.names import plain
from verifier.views.reports.prose import Verbatim
from verifier.views.reports.scheduling import statement
from verifier.views.reports.scheduling.lesson import scheduling_side
from verifier.views.words import claim, diagnosis, heading, verification
from verifier.views.words import hunt as hunt_view
from verifier.views.words import proof as proof_view
from verifier.views.words import review as review_view


def of_verification(result: Verification) -> Document:
    verdict = plain(f"{_answers(result)} {verification.verdict(result)}", is_verdict=True)
    blocks = [verdict, *_notes(result.notes), *_instances(result, "The instances")]
    blocks += _facts(claim.facts(result.claim))
    return _document(result.reduction.name, blocks, result.reduction)


def of_proof(proof: Proof, sample: Verification | None) -> Document:
    blocks = [plain(proof_view.conclusion(proof), is_verdict=True), *_notes(proof.notes)]
    blocks += [plain(proof_view.what_is_missing(proof))] if proof.status != "proved" else []
    blocks += [*_facts(claim.facts(proof.claim)), *_example(sample)]
    return _document(proof.reduction.name, blocks, proof.reduction)


def of_hunt(result: Hunt, sample: Verification | None) -> Document:
    if (found := result.counterexample) is not None:
        words = f"{hunt_view.headline(result)} {hunt_view.meaning(result.reduction, found)}"
        body = [*_counterexample(result.reduction, found), *_facts(heading.scope(result))]
    else:
        words = hunt_view.headline(result)
        body = [plain(hunt_view.coverage(result)), *_facts(heading.scope(result))]
        body += _example(sample)
    blocks = [plain(words, is_verdict=True), *_notes(result.notes), *body]
    return _document(result.reduction.name, blocks, result.reduction)


def of_review(result: Review, sample: Verification | None) -> Document:
    found = result.counterexample
    blocks: list[Block] = [plain(review_view.verdict(result), is_verdict=True)]
    blocks += [*_facts(diagnosis.facts(result)), *_notes(result.notes)]
    blocks += _counterexample(result.reduction, found) if found else ()
    blocks.append(Heading("What the verdict covers"))
    blocks += _facts([*heading.scope(result), *review_view.what_was_checked(result)])
    blocks += () if found else _example(sample)
    return _document(f"Review of {result.reduction.name}", blocks, result.reduction)


def _document(title: str, blocks: Iterable[Block], reduction: Any) -> Document:
    return Document(Verbatim(title), [*blocks, *_constructions(reduction)])


def _constructions(reduction: Any) -> Iterator[Block]:
    if isinstance(reduction, GeneralReduction):
        yield from (Heading("The construction"), *construction.formulas(reduction))
        yield from (Heading("The two problems"), construction.problems(reduction))
        return
    if isinstance(reduction, Reduction):
        yield Heading(f"The construction: {reduction.outline.notation}")
        yield from statement.construction(reduction)
        return
    for number, link in enumerate(reduction.links, 1):
        title = Heading(Verbatim(f"The construction of link {number}: {link.name}"))
        if isinstance(link, GeneralReduction):
            yield from (title, *construction.formulas(link), construction.problems(link))
        elif isinstance(link, Reduction):
            yield from (title, *statement.construction(link))


def _notes(notes: Iterable[str]) -> list[Block]:
    return [plain(f"Note: {note}") for note in notes]


def _facts(facts: Iterable[tuple[str, str]]) -> list[Block]:
    return [plain(f"{label}: {fact.removesuffix('.')}.") for label, fact in facts]


def _answers(result: Any) -> str:
    first, last = links_of(result.reduction)[0], links_of(result.reduction)[-1]
    target = last.target if isinstance(last, GeneralReduction) else "scheduling"
    said = [
        f"{name} instance is {'undecided' if answer is Answer.UNKNOWN else answer.upper()}"
        for name, answer in ((first.source, result.source.answer), (target, result.target.answer))
    ]
    return f"The {said[0]}, and the {said[1]}."


def _example(sample: Verification | None) -> Iterator[Block]:
    return _instances(sample, "An example") if sample else iter(())


def _counterexample(reduction: Any, found: Counterexample) -> Iterator[Block]:
    title = "The counterexample"
    if found.link:
        reduction, title = reduction.links[found.link - 1], f"{title} to link {found.link}"
    if found.verification is not None:
        yield from _instances(found.verification, title)
    elif isinstance(found.instance, Source):
        yield from (Heading(title), *statement.instance(found.instance, whole, 330))
    else:
        yield from (Heading(title), sides.alone(reduction, Side(instance=found.instance)))


def _instances(result: Any, title: str) -> Iterator[Block]:
    reduction = result.reduction
    if result.links:
        for number, link in enumerate(result.links, 1):
            head, *body = _instances(link, f"{title}, link {number}: {link.reduction.name}")
            if getattr(link.reduction, "source_problem", None):
                body.insert(0, plain(f"{_answers(link)} {verification.verdict(link)}"))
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
        yield from scheduling_side(study(result))
        if result.source.solution and result.target.solution:
            yield plain("No map joins the solution and the schedule, so they need not correspond.")
    else:
        for block in documents.of_verification(study(result)).blocks:
            # A page has one verdict, which is the chain's.
            yield replace(block, is_verdict=False) if isinstance(block, Paragraph) else block
