"""Write a result as a page, a handout, a chart or an explanation."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

from reductions import InputError, Reduction, UndecidedError
from reductions.reduction import links_of
from reductions.support.effort import attempt
from verifier.api.verify import verify
from verifier.files.text import FilePath
from verifier.files.writing.whole import report_kind, write_whole
from verifier.links import link_of
from verifier.results import Hunt, Proof, Result, Review, Solution, Tables, Verification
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
    reduction = getattr(result, "reduction", None)
    if documents.is_general(reduction) and not (chart and _ends_in_general_table(reduction)):
        from verifier.views.reports.general.sheet import sheet

        if (chart := sheet(document)) is None:
            raise UndecidedError("there is no instance to draw")
    if chart is None:
        raise UndecidedError("there is no schedule to draw")
    return drawn(chart, kind)


def _ends_in_general_table(reduction: Any) -> bool:
    last = links_of(reduction)[-1]
    return isinstance(last, Reduction) and last.source_problem is not None


def document_of(result: Result, *, with_steps: bool = False) -> Document:
    if isinstance(result, Verification):
        document = documents.of_verification(result)
    elif isinstance(result, Solution):
        document = documents.of_solution(result)
    elif isinstance(result, Tables):
        document = documents.of_tables(result)
    elif isinstance(result, Proof):
        document = documents.of_proof(result, _example(result), with_steps=with_steps)
    elif result.counterexample is None:
        document = documents.of_judgement(result, _example(result), with_steps=with_steps)
    else:
        document = documents.of_judgement(_with_links(result), None, with_steps=with_steps)
    return with_definitions(document)


def _with_links(result: Hunt | Review) -> Hunt | Review:
    """A hunt settles only the ends of a chain, and a report shows each link."""
    hunt, found = result.hunt if isinstance(result, Review) else result, result.counterexample
    if found and found.verification and link_of(found.verification.reduction).parts:
        with suppress(InputError), attempt(_EXAMPLE_STEPS):
            links = verify(found.verification.reduction, found.instance).links
            found = replace(found, verification=replace(found.verification, links=links))
    hunt = replace(hunt, counterexample=found)
    return replace(result, hunt=hunt) if isinstance(result, Review) else hunt


def _example(result: Proof | Hunt | Review) -> Verification | None:
    reduction = result.reduction
    if documents.is_general(reduction):
        return _general_example(reduction)
    if result.status == "proved":
        source = reduction.domain.source
        with suppress(InputError):
            return verify(reduction, source.from_numbers(source.example))
    return None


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
