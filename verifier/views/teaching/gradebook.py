"""Many hunts or reviews: a line for each on the terminal, and a row in a CSV file."""

from collections.abc import Sequence

from verifier.results import Failure, Hunt, Review
from verifier.views import text
from verifier.views.problems import both_shown
from verifier.views.spreadsheet import to_csv
from verifier.views.words import heading, hunt, proof, review

Judged = Hunt | Review
# A reduction as the user named it, with its result or the message that refused it.
Row = tuple[str, Judged | str]

_HEADS = ("input", "reduction", "status", "kind", "items", "yes", "no", "undecided", "detail")


def as_csv(rows: Sequence[Row], with_hardness: bool) -> str:
    heads = (*_HEADS, *(["hardness"] if with_hardness else []), "source", "target", "narrowest")
    cells = (_cells(*row) for row in rows)
    return to_csv(heads, ([row.get(head, "") for head in heads] for row in cells))


def _cells(place: str, result: Judged | str) -> dict[str, object]:
    if isinstance(result, str):
        return {"input": place, "status": "error", "detail": result}
    found, tried = result.counterexample, result.tried
    cells: dict[str, object] = {"input": place, "reduction": result.reduction.name}
    cells |= {"status": str(result.status), "yes": tried.yes, "no": tried.no}
    if claimed := result.claim:
        cells |= {"source": claimed.source, "target": claimed.target or claimed.narrowest or ""}
        cells["narrowest"] = claimed.narrowest or ""
    detail = [f"Tested {domain}."] if (domain := heading.tested_domain(result)) else []
    if found is not None:
        source, _ = both_shown(result.reduction)
        cells |= {"kind": found.kind.value, "items": source.as_file(found.instance)}
        detail = [hunt.meaning(result.reduction, found)]
    elif isinstance(result, Review) and result.status == "proved":
        cells["hardness"], detail = str(result.hardness or ""), [proof.conclusion(result.proof)]
    elif isinstance(result, Review) and result.proof.shows_equivalence:
        detail = [proof.short_of_claim(result.proof, result.claim)]
    elif isinstance(result, Review) and result.holds_up_to:
        detail.append(f"By z3, it holds {review.for_few_items(result)}.")
    return cells | {"undecided": tried.undecided, "detail": " ".join([*detail, *result.notes])}


def one_line(place: str, result: Judged | str, width: int) -> str:
    status = "error" if isinstance(result, str) else result.status
    return f"{text.printable(place):{width}}  {status:9}  {text.printable(_finding(result))}"


def _finding(result: Judged | str) -> str:
    if isinstance(result, str):
        return "see the message above"
    if (found := result.counterexample) is not None:
        source, _ = both_shown(result.reduction)
        if found.kind is Failure.OUTSIDE_CLAIM:
            return f"outside its claim: {found.detail}"
        return f"{hunt.FAILURES[found.kind]}: {source.in_short(found.instance)}"
    if isinstance(result, Review) and result.status == "proved":
        named = (result.claim.target or result.claim.narrowest) if result.claim else None
        hardness = result.hardness or "no hardness claimed"
        return ", ".join(filter(None, [hardness, heading.domain(result.reduction), named]))
    if isinstance(result, Review) and result.proof.shows_equivalence:
        return proof.short_of_claim(result.proof, result.claim)
    tried = result.tried
    counts = f"{tried.yes:,} YES, {tried.no:,} NO, {tried.undecided:,} undecided"
    said = f"{counts} {heading.tested_domain(result) or ''}".rstrip()
    if isinstance(result, Review) and result.holds_up_to:
        return f"{said}; by z3, it holds {review.for_few_items(result)}"
    return said
