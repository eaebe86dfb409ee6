"""The gadgets of a built instance: its elements, grouped by what they were made for."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from reductions.general.reduction import GeneralReduction
from reductions.general.structure import graph_of
from reductions.language import Map, Set, Value, written
from reductions.language.values import rank
from verifier.explaining.origins import Origin, Piece, origins
from verifier.views import text
from verifier.views.charts.drawing.networks import Gadget
from verifier.views.reports.document import Block, Heading, Tabular, plain
from verifier.views.reports.general import names
from verifier.views.reports.prose import Verbatim

_MOST_ROWS = 24


@dataclass
class Gadgets:
    """`source` and `target` have what the pictures tint. A copy that stands alone is no gadget."""

    source: dict[Piece, Gadget] = field(default_factory=dict)
    target: dict[Piece, Gadget] = field(default_factory=dict)
    members: dict[str, list[Piece]] = field(default_factory=dict)


def gadgets_of(reduction: GeneralReduction, source: Map, built: Map) -> Gadgets:
    graph, groups = graph_of(reduction.target_problem), dict[Origin, list[Piece]]()
    for part, _ in reduction.target_problem.given:
        if isinstance(built[part], tuple | Set) and not (graph and part == graph.edges):
            for key, origin in origins(reduction, source, built, part).items():
                groups.setdefault(origin, []).append((part, key))
    found, order = Gadgets(), list(dict(reduction.source_problem.given))

    def place(origin: Origin) -> Value:
        return not origin, sorted((order.index(part), rank(key)) for part, key in origin)

    for number, origin in enumerate(sorted(groups, key=place) if any(groups) else ()):
        tag = names.made_for(reduction.source_problem, source, origin)
        found.members.setdefault(tag, []).extend(groups[origin])
        if origin and groups[origin] != [*origin]:
            found.target |= dict.fromkeys(groups[origin], Gadget(number, tag))
            found.source |= dict.fromkeys(origin if len(origin) == 1 else (), Gadget(number))
    return found


def explained(reduction: GeneralReduction, built: Map, gadgets: Gadgets) -> Iterator[Block]:
    if not gadgets.target:
        return
    yield Heading("Which part made which gadget")
    yield plain(
        f"Each row has what the construction's loops made for one part of the {reduction.source} "
        "instance. Places in a list count from 0, as in the formulas."
    )
    rows = [
        [Verbatim(tag or "no single part"), Verbatim(_listed(built, members))]
        for tag, members in list(gadgets.members.items())[:_MOST_ROWS]
    ]
    yield Tabular(["Made for", Verbatim(f"In {reduction.target}")], rows, is_text=True)
    if (more := len(gadgets.members) - len(rows)) > 0:
        yield plain(f"The table is cut off: {more:,} more rows are not shown.")


def _listed(built: Map, members: list[Piece]) -> str:
    by_part: dict[str, list[Value]] = {}
    for part, key in members:
        by_part.setdefault(part, []).append(key)
    said = []
    for part, keys in by_part.items():
        if isinstance(whole := built[part], tuple):
            each = (f"{part}[{key}] = {written(whole[key])}" for key in keys)
            said.append(text.listed(each, len(keys), ", "))
        else:
            said.append(f"{part}: {text.listed(map(written, keys), len(keys), ', ')}")
    return "; ".join(said)
