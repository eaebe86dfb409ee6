"""Write a result as a page, a handout, a chart or an explanation."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

from reductions import InputError, Reduction, UndecidedError
from reductions.support.effort import attempt
from verifier.api.verify import verify
from verifier.explaining.study import Study, study
from verifier.files.text import FilePath
from verifier.files.writing.whole import report_kind, write_whole
from verifier.links import link_of
from verifier.results import (
    Counterexample,
    Failure,
    Hunt,
    Proof,
    Result,
    Review,
    Solution,
    Tables,
    Verification,
)
from verifier.views.charts.models import Curve
from verifier.views.reports import documents
from verifier.views.reports.document import Document, Picture
from verifier.views.reports.pages import PAGE_KINDS, drawn, written
from verifier.views.reports.terms import with_definitions

_EXAMPLE_STEPS, _EXAMPLE_SIZE = 300_000, 55


def report(result: Result, path: FilePath) -> None:
    """Write a page (.html), a handout (.tex), text (.txt), or the chart (.svg, .png or .pdf).

    Raises UndecidedError if a chart is asked for and the result has nothing to draw.
    """
    write_whole(path, render(result, report_kind(path)))


def render(result: Result, kind: str, *, with_steps: bool = False) -> str | bytes:
    document = document_of(result, with_steps=with_steps)
    if kind in (*PAGE_KINDS, "fragment"):
        return written(document, kind)
    pictures = (block.chart for block in document.blocks if isinstance(block, Picture))
    chart = next((each for each in pictures if not isinstance(each, Curve)), None)
    if _is_general(result) and not (chart and _ends_in_general_table(result)):
        from verifier.views.reports.general.sheet import sheet

        if (chart := sheet(document)) is None:
            raise UndecidedError("there is no instance to draw")
    if chart is None:
        raise UndecidedError("there is no schedule to draw")
    return drawn(chart, kind)


def _ends_in_general_table(result: Any) -> bool:
    last = getattr(result.reduction, "links", [result.reduction])[-1]
    return isinstance(last, Reduction) and last.source_problem is not None


def document_of(result: Result, *, with_steps: bool = False) -> Document:
    return with_definitions(_document(result, with_steps=with_steps))


def _is_general(result: Result) -> bool:
    """Whether it is about a reduction, or a chain, from a problem that is given by its rules."""
    if isinstance(result, Solution | Tables):
        return False
    return getattr(result.reduction, "source_problem", None) is not None


def _general_document(result: Any) -> Document:
    from verifier.views.reports.general import documents as general

    if isinstance(result, Verification):
        return general.of_verification(result)
    if isinstance(result, Proof):
        return general.of_proof(result, _general_example(result.reduction))
    sample = None if result.counterexample else _general_example(result.reduction)
    if isinstance(result, Review):
        return general.of_review(replace(result, hunt=_with_links(result.hunt)), sample)
    return general.of_hunt(_with_links(result), sample)


def _with_links(hunt: Hunt) -> Hunt:
    """A hunt settles only the ends of a chain, and a report shows each link."""
    found = hunt.counterexample
    if found and found.verification and link_of(found.verification.reduction).parts:
        with suppress(InputError), attempt(_EXAMPLE_STEPS):
            links = verify(found.verification.reduction, found.instance).links
            found = replace(found, verification=replace(found.verification, links=links))
    return replace(hunt, counterexample=found)


def _general_example(reduction: Any) -> Verification | None:
    """A small planted YES: the richest whose target still makes a clear picture."""
    link, sized = link_of(reduction), list[tuple[tuple[int, int], Any]]()
    with attempt(_EXAMPLE_STEPS):
        for size in (3, 5, 6):
            if any(load > _EXAMPLE_SIZE for (load, _), _ in sized):
                break
            with suppress(InputError):
                planted = link.source.supply(max_size=size).planted((size, 12), 0, 8)
                for instance in filter(None, planted):
                    if link.source.decide(instance) is not None:
                        own, built = link.source.size(instance), link.build(instance)
                        load = max(4 * own, link.target.size(built))
                        sized.append(((max(load, _EXAMPLE_SIZE), -own), instance))
    with suppress(InputError), attempt(_EXAMPLE_STEPS):
        return verify(reduction, min(sized, key=lambda pair: pair[0])[1]) if sized else None
    return None


def _document(result: Result, *, with_steps: bool) -> Document:
    if _is_general(result):
        return _general_document(result)
    if isinstance(result, Verification):
        return documents.of_verification(study(result))
    if isinstance(result, Solution):
        return documents.of_solution(result)
    if isinstance(result, Proof):
        return documents.of_proof(result, _example(result), with_steps=with_steps)
    if isinstance(result, Tables):
        return documents.of_tables(result)
    failure = _failure(result.counterexample)
    if isinstance(result, Review):
        return documents.of_review(result, failure or _example(result.proof), with_steps=with_steps)
    return documents.of_hunt(result, failure)


def _failure(found: Counterexample | None) -> Study | None:
    if found is None or (result := found.verification) is None:
        return None
    if found.kind is Failure.OUTSIDE_CLAIM:
        return None
    if found.best is not None:
        side = replace(result.scheduling, schedule=found.best, optimum=found.best.value)
        result = replace(result, scheduling=side)
    return study(result)


def _example(proof: Proof) -> Study | None:
    if proof.status == "proved":
        source = proof.reduction.domain.source
        with suppress(InputError):
            return study(verify(proof.reduction, source.from_numbers(source.example)))
    return None
