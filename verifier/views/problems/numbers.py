"""How a problem about numbers is shown."""

import json
import math
from collections.abc import Callable, Sequence

from reductions.numbers.rationals import brief, number_text, whole_text
from reductions.sources import Source
from reductions.sources.selection import Selection
from reductions.sources.subset_product import SubsetProduct
from reductions.support.errors import counted, shorten
from verifier.files.json_values import Json
from verifier.files.writing.documents import rational
from verifier.problems.numbers.problem import Numbers
from verifier.problems.protocol import Extent
from verifier.results import Answer, AnySide, Counterexample, SourceSide
from verifier.views import text
from verifier.views.problems.presentation import Facts, Presentation

# The command that reproduces a counterexample has all of it.
_ROOM = 1_500


class NumbersShown(Presentation):
    problem: Numbers
    has_solution, has_none = "the items have a solution", "the items have no solution"

    def summary(self, side: AnySide, digits: int) -> str:
        instance: Source = side.instance  # type: ignore[assignment]
        values = instance.named_values.items()
        named = ", ".join(f"{name} = {brief(value)}" for name, value in values if name != "m")
        findings = dict(zip((Answer.YES, Answer.NO), instance.findings, strict=True))
        finding = f": {findings[side.answer]}" if side.answer in findings else ""
        return f"{counted(len(instance.items), 'item')}, {named}{finding}"

    def details(self, side: AnySide, digits: int) -> Facts:
        if not isinstance(side, SourceSide) or side.groups is None:
            return []
        label = "Chosen" if isinstance(side.instance, Selection) else "Groups"
        return [(label, groups(side, room=190))]

    def as_json(self, side: AnySide, digits: int) -> Json:
        if not isinstance(side, SourceSide):
            return super().as_json(side, digits)
        given, stated = [*map(rational, side.given)], self.problem.stated(side.instance)
        return {"given": given, **stated, "answer": side.answer, "groups": side.groups}

    def as_file(self, instance: Source) -> str:
        """The items alone, if they imply the rest."""
        return json.dumps(instance.items if instance.numbers == instance.items else instance.stated)

    def in_short(self, instance: Source) -> str:
        items = text.listed(map(brief, instance.items), len(instance.items), ", ", 60)
        facts = _beside_items(instance) if instance.numbers != instance.items else []
        return f"[{items}]" + shorten("".join(f", {name} = {value}" for name, value in facts), 80)

    def as_source(self, found: Counterexample) -> Facts:
        items = text.listed(map(str, found.items), len(found.items), ", ", _ROOM)
        facts = [("Items", f"[{items}]"), *_beside_items(found.instance)]
        if found.verification and found.verification.source.groups is not None:
            facts.append(("Solution", groups(found.verification.source)))
        return facts

    def small_ones(self, total: int) -> str:
        return f"every sorted list in the domain with a total up to {total}"

    def reach(self, extent: Extent) -> str:
        size, target = extent
        magnitude = brief(target) if target < 10**9 else f"about {text.magnitude(target)}"
        unit = self.problem.domain.source.size_unit
        return f"up to {counted(size, unit)} and H up to {magnitude}"


def _beside_items(instance: Source) -> Facts:
    values = [("Values", str(list(column))) for column in list(instance.columns.values())[1:]]
    named = [(name, number_text(x)) for name, x in instance.named_values.items() if name != "m"]
    return values + named


def groups(source: SourceSide, plus: str = "+", between: str = "  ", room: int = 10**9) -> str:
    """A solution: the sums of its groups, or its chosen items. Little room cuts what is long."""
    write, found = whole_text if room > 10**6 else brief, source.groups or ()
    instance = source.instance
    if found and isinstance(instance, Selection):
        chosen, sums = combined(instance, found[0], write, plus, room), totals(instance, found[0])
        both = ", ".join(f"{noun} {write(total)}" for noun, total in sums.items() if len(sums) > 1)
        return f"{chosen} ({both})" if both else chosen
    return text.listed(
        (combined(instance, g, write, plus, room // 2) for g in found), len(found), between, room
    )


def combined(
    instance: Source, group: Sequence[int], write: Callable[[int], str], plus: str, room: int
) -> str:
    """The items at these positions, added or multiplied as the source problem does."""
    sign = plus.replace("+", "*") if isinstance(instance, SubsetProduct) else plus
    return (
        text.listed((write(instance.items[k - 1]) for k in group), len(group), sign, room)
        or "no items"
    )


def totals(instance: Source, group: Sequence[int]) -> dict[str, int]:
    columns = [[column[k - 1] for k in group] for column in instance.columns.values()]
    if isinstance(instance, SubsetProduct):
        return {"product": math.prod(columns[0])}
    nouns = ("sum",) if len(columns) == 1 else ("size", "value")
    return dict(zip(nouns, map(sum, columns), strict=True))
